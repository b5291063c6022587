"""How many terms each wall needs, and what each simplification costs on a journey."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from railload.findings.blocks import Block, Finding, Table
from railload.findings.comparison import HEADINGS

Row = Mapping[str, Any]

_COUNTS_SHOWN = (1, 2, 3, 5, 10, 15, 20, 30, 50, 100, 200, 500, 1000, 2000, 5000)
_MOST_COUNTS_SHOWN = 7


def truncation_blocks(found: Row) -> list[Block]:
    return [*verdict(found), *wall_tables(found), *method_tables(found), *cost_tables(found)]


def terms_by_wall(found: Row) -> dict[str, int]:
    """The most that each needs at any speed, highest first."""
    walls = _by_wall(found["terms_needed"])
    needed = {name: max(row["terms"] for row in rows) for name, rows in walls.items()}
    return dict(sorted(needed.items(), key=lambda item: -item[1]))


def verdict(found: Row) -> Iterator[Finding]:
    slowest, terms = next(iter(terms_by_wall(found).items()))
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


def wall_tables(found: Row) -> Iterator[Table]:
    yield Table(
        f"Terms needed for δ < {found['tolerance']:g}, at a step of {found['step_s']:g} s",
        ("Construction", "km/h", "Outside film,\nW/m²K", "U,\nW/m²K", "Terms", "δ then"),
        [
            (
                row["construction"],
                f"{row['speed_kmh']:g}",
                f"{row['outside_film_w_m2k']:.1f}",
                f"{row['u_w_m2k']:.4f}",
                f"{row['terms']:,}",
                f"{row['truncation_error']:.1e}",
            )
            for row in found["terms_needed"]
        ],
    )
    most = max(20, *terms_by_wall(found).values())
    counts = [count for count in _COUNTS_SHOWN if count < 1.5 * most][-_MOST_COUNTS_SHOWN:]
    yield Table(
        "δ, the share of U that N terms leave out",
        ("Construction", "km/h", *(f"N = {count}" for count in counts)),
        [
            (
                row["construction"],
                f"{row['speed_kmh']:g}",
                *(_error_text(row["truncation_error"], count) for count in counts),
            )
            for row in found["series"]
        ],
    )


def method_tables(found: Row) -> Iterator[Table]:
    speed_kmh = min(row["speed_kmh"] for row in found["terms_needed"])
    steps = _by_wall(row for row in found["steps"] if row["speed_kmh"] == speed_kmh)
    yield Table(
        f"Terms needed at other steps, at {speed_kmh:g} km/h",
        ("Construction", *(f"{row['step_s']:g} s" for row in next(iter(steps.values())))),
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
            "Faster roots\ndropped",
            "Summed in\nclosed form",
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


def cost_tables(found: Row) -> Iterator[Table]:
    if "term_costs" not in found:
        return
    reference, costs = found["reference"], found["term_costs"]
    names = found["step_cost"]["difference"]
    used = [name for name in names if any(each[name] for each in (reference, *costs))]

    def line(label: str, cost: Row) -> tuple[str, ...]:
        share = cost["conduction_error_pct"]
        differences = (f"{cost['difference'][name]:+z.4f}" for name in used)
        return label, *differences, "" if share is None else f"{share:.2g}"

    figures = (f"{reference[name]:,.4f}" for name in used)
    taken = ", ".join(f"{name} {count}" for name, count in found["auto_terms"].items())
    yield Table(
        "What each simplification adds on the journey",
        ("", *(HEADINGS[name] for name in used), "Worst row of wall\nflow, % of peak"),
        [
            (f"recursive at {reference['step_s']:g} s", *figures, ""),
            line(f"a step of {found['step_s']:g} s", found["step_cost"]),
            line("switching sets by speed", found["switching_cost"]),
            line("both, with every term", found["method_cost"]),
            *(line(f"terms = {cost['terms']}", cost) for cost in costs),
        ],
        note="The step's share comes from the same two runs under a fixed outside film, and "
        "switching is the rest. Each count of terms is set against the whole series. "
        f"With their frames, the surfaces take these terms under auto: {taken}.",
    )


def _by_wall(rows: Iterable[Row]) -> dict[str, list[Row]]:
    walls: dict[str, list[Row]] = {}
    for row in rows:
        walls.setdefault(row["construction"], []).append(row)
    return walls


def _error_text(errors: list[float], count: int) -> str:
    error = errors[min(count, len(errors)) - 1]
    return f"{error:.1e}" if error >= 1e-15 else "< 1e-15"
