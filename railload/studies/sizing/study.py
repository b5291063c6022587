"""The study behind `railload size`."""

import json
import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from railload.engine.stages import Stages
from railload.results.publishing import publishing, require_result_name
from railload.results.records import Case, Rows
from railload.results.result import Contents, Result
from railload.running import Progress
from railload.studies.sizing.coverage import of_the_calendar
from railload.studies.sizing.criteria import Criteria
from railload.studies.sizing.days import daily_findings, days_of
from railload.studies.sizing.departures import plan_departures
from railload.studies.sizing.fresh_air import fresh_air_needed
from railload.studies.sizing.ideal import with_ideal_plant
from railload.studies.sizing.loads import design_loads, ideal_year
from railload.studies.sizing.omissions import of_the_omissions
from railload.studies.sizing.plants import judge_plants
from railload.studies.sizing.proof import cabin_ranges
from railload.studies.sizing.service import Service
from railload.studies.sizing.warnings import of_the_departures, of_the_loads
from scenarios.catalogue import read_catalogue
from scenarios.loading import Source, load
from scenarios.schema.scenario import Scenario

_IDEAL_SHARE = 0.35  # of the work
_CASES_PER_WRITE = 128
# Enough for the car with and without its passengers' heat to share a departure's weather.
_CHUNKS_KEPT = 4


def size(
    scenario: Source,
    output: str | os.PathLike[str] | None = None,
    *,
    force: bool = False,
    progress: Progress | None = None,
) -> Result:
    """Run the journey on every day of the weather year, and find the plant that it needs.

    `scenario` is anything that `load` takes, and its table `sizing` holds the options. The
    result's `summary` holds the findings, and its cases are the departures with the ideal plant.
    `output` is an HDF5 file, which is replaced only with `force`. `progress` is called with the
    share of the work that is done.
    """
    if output is not None:
        require_result_name(Path(output), force)
    given, stages = load(scenario), Stages(_CHUNKS_KEPT)
    if given.log:  # it holds for its own dates alone
        given = load(given, {"log": None})
    catalogue = read_catalogue(given)
    ideal, warnings = with_ideal_plant(given, stages)
    calendar = plan_departures(ideal, stages)
    criteria = Criteria(calendar, given.rates)
    own = criteria.plan_of(given) if given.equipment else None
    year = ideal_year(calendar, _within(progress, 0.0, _IDEAL_SHARE))
    cases, each_case = [each.case for each in year], [each.rows for each in year]
    days = list(days_of(calendar, year))
    findings: dict[str, Any] = {
        "departures": len(cases),
        "follow_one_another": bool(calendar.cycle_days or calendar.first.journey.day_starts_s),
        "lost_days": [day.isoformat() for day in calendar.lost_days],
        **design_loads(calendar, year),
        **daily_findings(days),
        **cabin_ranges([case.summary for case in cases]),
        "fresh_air": fresh_air_needed(calendar.first, criteria.passengers, Service(each_case)),
        "design_point": criteria.steady.loads(),
        "criteria": list(criteria.binding),
        "given": [
            f"{table}.{key}"
            for table in ("hvac", "sizing")
            for key in sorted(getattr(given, table).model_fields_set)
        ],
    }
    for name, load_name in (("precooling", "cooling_sensible"), ("preheating", "heating")):
        test = criteria.preconditioning.get(name)
        findings[name] = test and test.findings(findings[f"{load_name}_kw"]["max"])
    warnings += [*of_the_omissions(criteria, year), *of_the_calendar(calendar)]
    warnings += [*of_the_departures(year, warnings), *of_the_loads(findings, criteria)]
    proving = _within(progress, _IDEAL_SHARE, 1.0)
    warnings += judge_plants(findings, criteria, days, given, own, catalogue, proving)
    findings["warnings"] = warnings

    path = None if output is None else _write(output, force, given, cases, each_case, findings)
    tables = json.loads(given.model_dump_json(exclude_none=True))
    return Result(Contents("size", tables, cases, each_case.__getitem__, findings, path))


def _within(progress: Progress | None, first: float, last: float) -> Callable[[float], object]:
    """Report a part's progress as that of the whole. It never goes back."""
    reached = 0.0

    def report(share: float) -> None:
        nonlocal reached
        reached = max(reached, share)
        if progress:
            progress(first + reached * (last - first))

    return report


def _write(
    output: str | os.PathLike[str],
    force: bool,
    scenario: Scenario,
    cases: Sequence[Case],
    each_case: Sequence[Rows],
    findings: dict[str, Any],
) -> Path:
    from railload.results.writer import writing_results

    varied = {name: [case.varied[name] for case in cases] for name in cases[0].varied}
    with (
        publishing(output, force) as draft,
        writing_results(draft.path, "size", scenario, len(cases), varied) as writer,
    ):
        for first in range(0, len(cases), _CASES_PER_WRITE):
            writer.write_rows(first, 0, each_case[first : first + _CASES_PER_WRITE])
        writer.write_cases(0, cases)
        writer.write_findings(findings)
    return draft.target
