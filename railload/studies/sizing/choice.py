"""The smallest unit of a catalogue that meets every criterion."""

import re
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from railload.findings.sizing.checks import failures_text
from railload.studies.sizing.criteria import Criteria, Judged
from railload.studies.sizing.proof import UNMET
from scenarios.catalogue import Catalogue, Unit, fitted_with
from scenarios.schema.scenario import Scenario, origin_of
from simcore.errors import InputError


class Choice(NamedTuple):
    findings: dict[str, Any]
    chosen: Judged | None
    warnings: list[str]


def choose(
    catalogue: Catalogue, given: Scenario, criteria: Criteria, progress: Callable[[float], object]
) -> Choice:
    """Try units from the smallest up. The first to pass has been through the whole year."""
    findings: dict[str, Any] = {
        "name": catalogue.file.name,
        "sha256": catalogue.file.sha256,
        "units": given.sizing.units,
        "allowed_unmet_h": criteria.allowed_h,
        "rejected": [],
        "chosen": None,
    }
    scenario, decided_by = criteria.scenario, list[str]()
    for unit in catalogue.units:
        described = {"name": unit.name, **unit.figures}
        try:
            plan = criteria.plan_with(fitted_with(unit, scenario, given.equipment))
        except InputError as error:  # such as a unit that cannot carry the fresh air
            reason = str(error).removeprefix(f"{origin_of(given).name}: ")
            reason = re.sub(r"^equipment.supply_air_m3_h: (\S+)", r"its \1 m³/h of air", reason)
            findings["rejected"].append(described | {"reason": reason, "checks": []})
            decided_by = ["fresh_air"] if "fresh air" in reason else []
            continue
        judged = criteria.judge(plan, progress, to_the_end=unit is catalogue.units[-1])
        if judged.findings["passed"]:
            judged = judged._replace(
                findings=described | judged.findings | {"decided_by": decided_by}
            )
            findings["chosen"] = judged.findings
            return Choice(findings, judged, list(_assumptions(unit, given)))
        checks, decided_by = judged.findings["checks"], judged.failed
        findings["rejected"].append(described | {"reason": _reason(judged), "checks": checks})
    largest = findings["rejected"][-1]
    reheat = any(map(_lacks_reheat, decided_by)) or largest["reason"].startswith("too humid")
    warning = (
        "No unit of the catalogue meets all criteria. Add larger units, or raise sizing.units."
        + " To hold the humidity in mild weather, add or raise the column reheat_kw." * reheat
    )
    return Choice(findings, None, [warning])


def _lacks_reheat(check: str) -> bool:
    return check in {"summer_cabin_rh_pct", "summer_cabin_humidity_g_kg"}


def _reason(judged: Judged) -> str:
    found, reasons = judged.findings, []
    if "unmet_h" in judged.failed:
        counted = UNMET if judged.plan.scenario.sizing.humidity_counts else UNMET[:2]
        faults = (
            f"{name.replace('_', ' ')} for {found[f'{name}_h']:,.1f} h"
            for name in counted
            if found[f"{name}_h"]
        )
        when = "in all" if found["whole_year"] else f"after {found['departures']} of the departures"
        when = when if found["whole_year"] or found["cabin_in_service"] else "before the run's end"
        reasons.append(f"{' and '.join(faults)} {when}")
    return "; ".join(reasons + failures_text(found["checks"]))


def _assumptions(unit: Unit, scenario: Scenario) -> Iterator[str]:
    equipment = scenario.equipment
    if scenario.hvac.heating_setpoint_c is not None and not unit.heats_in(equipment):
        yield (
            "Neither the catalogue nor the scenario gives a heater, so the choice assumes one of "
            "any size. Add a column heating_kw."
        )
    if unit.joins_a_water_heater(equipment):
        yield "The electricity counts the car's water heater too, and so is an upper bound."
    if "fan_pressure_pa" not in unit.figures and not (equipment and equipment.fan):
        yield (
            "Neither the catalogue nor the scenario gives a fan, so the choice leaves out its "
            "heat and power. Add a column fan_pressure_pa."
        )
