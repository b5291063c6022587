"""The study behind `railload size`."""

import json
import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from railload.engine.plan import Plan, make_plan
from railload.engine.stages import Stages
from railload.results.publishing import publishing, require_result_name
from railload.results.records import Case, Rows
from railload.results.result import Contents, Result
from railload.running import Progress
from railload.studies.sizing.chamber import STEP_S
from railload.studies.sizing.choice import choose
from railload.studies.sizing.days import daily_findings
from railload.studies.sizing.departures import Calendar, plan_departures, simulate_each
from railload.studies.sizing.fresh_air import fresh_air_needed
from railload.studies.sizing.ideal import with_ideal_plant
from railload.studies.sizing.loads import design_loads, energy
from railload.studies.sizing.preconditioning import precooling, preheating
from railload.studies.sizing.service import Service
from railload.studies.sizing.steady import cabin_at_design_point, design_point_loads
from railload.studies.sizing.warnings import of_the_chosen_unit, of_the_departures, of_the_heating
from scenarios.catalogue import read_catalogue
from scenarios.loading import Source, load
from scenarios.schema.scenario import Scenario

# The share of the work that the ideal plant takes where a unit is also proved.
_IDEAL_SHARE = 0.3
_CASES_PER_WRITE = 128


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
    given, stages = load(scenario), Stages(chunks_kept=0)
    catalogue = read_catalogue(given)
    ideal, warnings = with_ideal_plant(given, stages)
    equipped = {"equipment": _for_chamber(given, stages)} if given.equipment else {}
    calendar = plan_departures(ideal, stages)
    ideal_share = _IDEAL_SHARE if catalogue else 1.0
    cases, each_case = _simulate(calendar, _within(progress, 0.0, ideal_share))
    warnings += [*calendar.warnings, *of_the_departures(calendar, cases)]

    service, bare = Service(each_case), _for_chamber(ideal, stages)
    findings: dict[str, Any] = {
        "departures": len(cases),
        "service_h": float(service.hours.sum()),
        **design_loads(service),
        **energy(cases, calendar.years),
        **daily_findings(calendar, each_case),
        "fresh_air": fresh_air_needed(calendar.departures[0].plan, service),
        "design_point": design_point_loads(bare),
        "catalogue": None,
    }
    warnings += of_the_heating(findings, bare)
    if catalogue:
        proving = _within(progress, ideal_share, 1.0)
        choice = choose(catalogue, given, calendar.departures, cases, proving)
        findings["catalogue"] = choice.findings
        warnings += [*catalogue.warnings, *choice.warnings]
        if choice.scenario is not None:
            equipped["chosen"] = _for_chamber(choice.scenario, stages)
            choice.findings["chosen"]["at_design_point"] = cabin_at_design_point(equipped["chosen"])
    findings["precooling"] = precooling(bare, findings["cooling_sensible_kw"]["max"], equipped)
    findings["preheating"] = preheating(bare, findings["heating_kw"]["max"], equipped)
    if "chosen" in equipped:
        warnings += of_the_chosen_unit(findings, equipped["chosen"])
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


def _simulate(calendar: Calendar, progress: Progress) -> tuple[list[Case], list[Rows]]:
    cases, each_case = [], []
    for case, rows in simulate_each(calendar.departures):
        cases.append(case)
        each_case.append(rows)
        progress(len(cases) / len(calendar.departures))
    return cases, each_case


def _for_chamber(scenario: Scenario, stages: Stages) -> Plan:
    """Without the cargo, and with heat stored in the walls whatever method the journey takes."""
    unloaded = {
        f'vehicle.masses."{name}".mass_kg': 0
        for name, mass in scenario.vehicle.masses.items()
        if mass.cargo or mass.start_temp_c is not None
    }
    return make_plan(load(scenario, {"simulation": {"step_s": STEP_S}, **unloaded}), stages)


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
