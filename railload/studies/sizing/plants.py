"""Judge the catalogue's units or the scenario's equipment, and find the least plant."""

from collections.abc import Callable, Sequence
from typing import Any

from railload.engine.plan import Plan
from railload.studies.sizing.choice import choose
from railload.studies.sizing.criteria import Criteria, Judged
from railload.studies.sizing.days import Day
from railload.studies.sizing.least import least_plant
from railload.studies.sizing.rehearsal import Rehearsal
from railload.studies.sizing.shortfalls import of_the_plant
from railload.studies.sizing.warnings import of_the_heating
from scenarios.catalogue import Catalogue
from scenarios.schema.scenario import Scenario


def judge_plants(
    findings: dict[str, Any],
    criteria: Criteria,
    days: Sequence[Day],
    given: Scenario,
    own: Plan | None,
    catalogue: Catalogue | None,
    progress: Callable[[float], object],
) -> list[str]:
    """Add `catalogue`, `equipment` and `least` to the findings, and return the warnings."""
    cases = list({day.case: day.loads.case for day in days}.values())
    criteria.try_hardest_first(cases)
    findings.update(catalogue=None, equipment=None, least=None)
    plants, warnings = {"equipment": own} if own else {}, []
    name, offered = "The equipment", None
    if catalogue:
        choice = choose(catalogue, given, criteria, progress)
        findings["catalogue"], offered = choice.findings, choice.chosen
        warnings += [*catalogue.warnings, *choice.warnings]
        if offered:
            name, plants["chosen"] = choice.findings["chosen"]["name"], offered.plan
    elif own:
        offered = criteria.judge(own, lambda share: progress(share / 2))
        sizes = offered.findings["rated"]
        heating_kw = sizes["heater_kw"] + sizes["heat_pump_kw"]
        findings["equipment"] = offered.findings
        offered.findings.update(cooling_kw=sizes["cooling_kw"], heating_kw=heating_kw)
        if given.equipment and not given.equipment.fan:
            warnings.append(
                "The equipment has no fan, so its heat and power are left out. Give equipment.fan."
            )

    least: Judged | None = None
    if not (catalogue and offered):
        rehearsal, begun = Rehearsal(criteria.calendar, days), 0.5 * bool(offered)
        least = least_plant(
            criteria, rehearsal, own, _highest_loads_kw(findings, criteria),
            lambda share: progress(begun + (1 - begun) * share),
        )  # fmt: skip
        findings["least"] = least.findings
        if least.findings["passed"] and not offered:
            name, plants["least"] = "The least plant", least.plan
    for criterion, test in criteria.preconditioning.items():
        findings[criterion]["time_min"] |= {
            which: test.reached_with(plan.car.equipment).minutes for which, plan in plants.items()
        }
    if stated := offered or (least if "least" in plants else None):
        warnings += of_the_plant(name, stated, criteria, cases, is_own=stated.plan is own)
    return [*warnings, *of_the_heating(findings, offered or least)]


def _highest_loads_kw(findings: dict[str, Any], criteria: Criteria) -> tuple[float, float]:
    def highest_kw(season: str) -> float:
        name, point = f"{season}_kw", findings["design_point"]
        loads_kw = [findings[name]["max"]]
        if "design-point" in criteria.binding:
            loads_kw += [point["at_rest"][name], point["at_top_speed"][name]]
        if f"pre{season}" in criteria.binding and (task := findings[f"pre{season}"]):
            loads_kw.append(task["sensible_capacity_kw"])
        return float(max(loads_kw))

    return highest_kw("cooling"), highest_kw("heating")
