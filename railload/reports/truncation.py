"""The report of a truncation study."""

from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from typing import Any

from railload import plots
from railload.findings.blocks import Finding, Table, Tile
from railload.plots.names import label_of, span_text
from railload.plots.truncation import MOST_SPEEDS
from railload.reports.inputs import inputs_section
from railload.reports.page import Chart, Page, Section
from railload.results.records import Case
from railload.results.result import Result, contents_of

Row = Mapping[str, Any]

_MOST_TILES, _MOST_WALLS_DRAWN = 4, 24


def truncation_page(result: Result) -> Page:
    contents = contents_of(result)
    found = contents.findings
    walls = _by_wall(found["terms_needed"])
    speeds = sorted({row["speed_kmh"] for row in found["terms_needed"]})
    needed = {name: max(row["terms"] for row in rows) for name, rows in walls.items()}
    most = sorted(needed, key=lambda name: -needed[name])
    at = f"{speeds[0]:g}" + f" to {speeds[-1]:g}" * (len(speeds) > 1)
    first = contents.cases[0] if contents.cases else Case()
    varied = {key: "differs between the runs" for key in first.varied if "tolerance" not in key}
    return Page(
        kind="Truncation report",
        subtitle=f"{len(walls)} construction{'s' * (len(walls) != 1)} at {at} km/h"
        f" · a step of {span_text(found['step_s'])} · a tolerance of {found['tolerance']:g}",
        tiles=[Tile(name, f"{needed[name]:,}", "terms") for name in most[:_MOST_TILES]],
        findings=list(_verdict(found, most[0], needed[most[0]])),
        warnings=found["warnings"],
        sections=[
            Section("Factors and their truncation", list(_wall_blocks(result, walls, speeds))),
            Section("Step and roots", list(_method_tables(found, speeds[0]))),
            Section("On the journey", [_costs_table(found)] if "term_costs" in found else []),
            inputs_section(contents.scenario, first.inputs, varied),
        ],
    )


def _by_wall(rows: Iterable[Row]) -> dict[str, list[Row]]:
    walls: dict[str, list[Row]] = {}
    for row in rows:
        walls.setdefault(row["construction"], []).append(row)
    return walls


def _verdict(found: Row, slowest: str, terms: int) -> Iterator[Finding]:
    yield Finding(
        f"{terms:,} terms keep δ, the share of U that the series leaves out, below "
        f"{found['tolerance']:g} for every construction and speed. "
        f"The most are needed by {slowest}."
    )
    if "term_costs" in found:
        costs = found["term_costs"][-1], found["switching_cost"], found["step_cost"]
        shares = [cost["conduction_error_pct"] for cost in costs]
        if None not in shares:
            yield Finding(
                "On the journey, the worst error in the walls' heat flow is {:.2g} % of its peak "
                "from automatic truncation, {:.2g} % from switching sets of factors by speed, and "
                "{:.2g} % from the length of the step.".format(*shares)
            )


def _wall_blocks(
    result: Result, walls: dict[str, list[Row]], speeds: list[float]
) -> Iterator[Table | Chart]:
    rows = [
        (
            name,
            f"{row['speed_kmh']:g}",
            f"{row['outside_film_w_m2k']:.1f}",
            f"{row['u_w_m2k']:.4f}",
            f"{row['terms']:,}",
            f"{row['truncation_error']:.1e}",
        )
        for name, own in walls.items()
        for row in own
    ]
    header = ("Construction", "km/h", "Outside film, W/m²K", "U, W/m²K", "Terms needed", "δ then")
    note = f"The first {_MOST_WALLS_DRAWN} are drawn." * (len(walls) > _MOST_WALLS_DRAWN)
    yield Table("", header, rows, note=note)
    some = f" {MOST_SPEEDS} of the {len(speeds)} speeds are drawn." * (len(speeds) > MOST_SPEEDS)
    for number, name in enumerate(list(walls)[:_MOST_WALLS_DRAWN], 1):
        panels = [
            partial(plots.response_factors, result, name, "y"),
            partial(plots.truncation_error, result, name),
        ]
        caption = (
            f"{name}: the factors that pass heat through it, and the error after N terms.{some}"
        )
        yield Chart(f"wall-{number}", caption, panels, 2.3, side_by_side=True)


def _method_tables(found: Row, speed_kmh: float) -> Iterator[Table]:
    steps = _by_wall(row for row in found["steps"] if row["speed_kmh"] == speed_kmh)
    yield Table(
        f"Terms needed at other steps, at {speed_kmh:g} km/h",
        ("Construction", *(span_text(row["step_s"]) for row in next(iter(steps.values())))),
        [
            (name, *(f"{row['terms']:,}" if row["terms"] else "too many" for row in own))
            for name, own in steps.items()
        ],
    )
    yield Table(
        f"Root cut-offs, at {speed_kmh:g} km/h",
        (
            "Construction",
            "Cut-off",
            "Roots",
            "Terms",
            "Faster roots dropped",
            "Summed in closed form",
        ),
        [
            (
                *(str(row[name]) for name in ("construction", "cutoff", "roots", "terms")),
                *(f"{row[name]:.0e}" for name in ("uncorrected_factor_error", "factor_error")),
            )
            for row in found["root_cutoffs"]
            if row["speed_kmh"] == speed_kmh
        ],
        note="The last two columns give the worst error in a factor Y, as a share of U.",
    )


def _costs_table(found: Row) -> Table:
    reference, costs = found["reference"], found["term_costs"]
    names = found["step_cost"]["difference"]
    used = [name for name in names if any(each[name] for each in (reference, *costs))]

    def line(label: str, cost: Row) -> tuple[str, ...]:
        share = cost["conduction_error_pct"]
        differences = (f"{cost['difference'][name]:+z.4f}" for name in used)
        return label, *differences, "" if share is None else f"{share:.2g}"

    figures = (f"{reference[name]:,.4f}" for name in used)
    return Table(
        "What each simplification adds",
        ("", *map(label_of, used), "Worst row of wall flow, % of peak"),
        [
            (f"recursive at {span_text(reference['step_s'])}", *figures, ""),
            line(f"a step of {span_text(found['step_s'])}", found["step_cost"]),
            line("switching sets by speed", found["switching_cost"]),
            line("both, with every term", found["method_cost"]),
            *(line(f"terms = {cost['terms']}", cost) for cost in costs),
        ],
        note="The step's share comes from the same two runs under a fixed outside film, and "
        "switching is the rest. Each count of terms is set against the whole series.",
    )
