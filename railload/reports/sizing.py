"""The report of a sizing."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from railload import plots
from railload.findings.blocks import Table
from railload.findings.run import gains_table
from railload.findings.sizing import tables, verdict
from railload.findings.sizing.checks import Findings
from railload.findings.sizing.plain import in_plain_words
from railload.findings.sizing.plant import stated_plant
from railload.reports.inputs import inputs_section
from railload.reports.journey import load_height_in
from railload.reports.page import Chart, Page, Section
from railload.results.result import Result, contents_of
from scenarios.schema.equipment import Equipment

_FEWEST_DAYS_IN_A_CALENDAR = 7


def sizing_page(result: Result) -> Page:
    contents = contents_of(result)
    findings, files = contents.findings, dict(contents.cases[0].inputs)
    if catalogue := findings["catalogue"]:
        files[catalogue["name"]] = catalogue["sha256"]
    return Page(
        kind="Sizing report",
        subtitle=tables.scope_text(findings),
        tiles=list(verdict.tiles(findings)),
        findings=list(verdict.sentences(findings)),
        tables=list(verdict.criteria_tables(findings)),
        warnings=[*dict.fromkeys(map(in_plain_words, findings["warnings"]))],
        sections=[
            Section("The plant", list(tables.plants(findings))),
            Section("Loads", list(_load_blocks(result, findings))),
            Section("Design point", list(_design_blocks(result, findings))),
            Section("Worst days", list(_worst_day_blocks(result, findings))),
            Section("Before departure", list(tables.preconditioning(findings))),
            Section("Fresh air needed", list(tables.fresh_air(findings))),
            inputs_section(
                contents.scenario,
                files,
                {},
                sized=True,
                plant=_found_plant(findings),
                own_keys=findings.get("given", ()),
            ),
        ],
    )


def _found_plant(findings: Findings) -> tuple[str, Findings] | None:
    """The verdict rests on its estimates, whether or not the scenario has equipment."""
    plant = stated_plant(findings)
    if "rated" not in plant or plant is findings["equipment"]:
        return None
    table = Equipment.model_validate(plant["equipment"]).model_dump(mode="json", exclude_none=True)
    return "catalogue" if "name" in plant else "least plant", table


def _load_blocks(result: Result, findings: Findings) -> Iterator[Table | Chart]:
    yield tables.loads(findings)
    caption = (
        "Load-duration curves, over all hours of service. Each load is ranked by itself, so "
        "sensible and latent need not sum to the total."
    )
    yield Chart("duration", caption, [partial(plots.duration_curves, result)], 2.7)
    if len(set(findings["daily_peaks"]["date"])) < _FEWEST_DAYS_IN_A_CALENDAR:
        return
    for load in ("cooling", "heating"):
        if findings[f"{load}_kw"]["max"]:
            caption = (
                f"Each day's highest hour of {load}, the worst ringed. A journey counts on its "
                "day of departure, and a day shows the highest of its directions and years."
            )
            yield Chart(
                f"calendar-{load}", caption, [partial(plots.peak_calendar, result, load)], 2.3
            )


def _design_blocks(result: Result, findings: Findings) -> Iterator[str | Table | Chart]:
    yield from tables.design_point(findings)
    caption = (
        "The steady loads at the design point beside the simulated ones. Any grey bars are the "
        "plant's capacity, which must also cover its fans' heat. At the design point it is that "
        "with the cabin as warm as the plant leaves it."
    )
    yield Chart("design-point", caption, [partial(plots.design_point, result)], 3.4)


def _worst_day_blocks(result: Result, findings: Findings) -> Iterator[Table | Chart]:
    worst = {load: days[0] for load, days in findings["worst_days"].items() if days}
    for load, day in worst.items():
        yield tables.worst_days(findings, load)
        caption = (
            f"The worst day for {load}, {tables.day_text(findings, day)}, by component. Steps are "
            "hourly means, but for the last before an arrival, which may be shorter."
        )
        draw = partial(plots.loads, _only(result, day))
        yield Chart(f"worst-{load}", caption, [draw], load_height_in(contents_of(result).cases[0]))
    yield gains_table(worst)


def _only(result: Result, day: Findings) -> Result:
    """The rows of one day, as a result of one case."""
    contents = contents_of(result)
    rows = contents.read_rows(day["case"]).taken(slice(*day["rows"]))
    return Result(replace(contents, cases=[contents.cases[day["case"]]], read_rows=lambda _: rows))
