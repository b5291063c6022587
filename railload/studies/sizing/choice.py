"""The smallest unit of a catalogue that keeps unmet hours under the limit."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from railload.engine.plan import make_plan
from railload.results.records import Case
from railload.studies.sizing.departures import Departure, simulate_each
from scenarios.catalogue import Catalogue, Unit, fitted_with
from scenarios.schema.scenario import Scenario, origin_of
from simcore.cabin.car import Car
from simcore.errors import InputError

_TOTALS = ("too_warm_h", "too_cold_h", "too_humid_h", "high_co2_h", "electric_kwh")
_LARGER = "Add larger units, or raise sizing.units or sizing.max_unmet_pct."
_REHEAT = (
    "Holding the humidity in mild weather takes reheat: add or raise the column reheat_kw, "
    "or set sizing.humidity_counts = false."
)


class Choice(NamedTuple):
    findings: dict[str, Any]
    scenario: Scenario | None  # with the chosen unit as its equipment
    warnings: list[str]


def choose(
    catalogue: Catalogue,
    scenario: Scenario,
    departures: Sequence[Departure],
    ideal_cases: Sequence[Case],
    progress: Callable[[float], object],
) -> Choice:
    """Try units from the smallest up. The first to last through all departures is proved."""
    sizing, ideal = scenario.sizing, departures[0].plan
    service_h = sum(case.summary["in_service_h"] for case in ideal_cases)
    allowed_h = sizing.max_unmet_pct / 100 * service_h
    counted = ("too_warm_h", "too_cold_h", *["too_humid_h"] * sizing.humidity_counts)
    hardest_first = [departures[n] for n in _by_severity(ideal_cases)]
    findings: dict[str, Any] = {
        "name": catalogue.file.name,
        "sha256": catalogue.file.sha256,
        "units": sizing.units,
        "allowed_unmet_h": allowed_h,
        "rejected": [],
        "chosen": None,
    }
    for unit in catalogue.units:
        described = {"name": unit.name, **unit.figures}
        try:
            fitted = make_plan(fitted_with(unit, ideal.scenario, scenario.equipment), ideal.stages)
        except InputError as error:  # such as a unit that cannot carry the fresh air
            reason = str(error).removeprefix(f"{origin_of(scenario).name}: ")
            findings["rejected"].append(described | {"reason": reason})
            remedy = "The keys of `equipment` come from the catalogue's columns."
            continue
        proof = _trial(fitted.car, hardest_first, counted, allowed_h, progress)
        if proof["unmet_h"] <= allowed_h:
            assert fitted.scenario.equipment is not None
            table = fitted.scenario.equipment.model_dump(mode="json", exclude_unset=True)
            findings["chosen"] = described | proof | {"equipment": table}
            cautions = [
                *(f"{unit.name}: {text}" for text in fitted.warnings if text not in ideal.warnings),
                *_uncounted(unit, proof, ideal_cases, allowed_h),
                *_assumptions(unit, scenario),
            ]
            return Choice(findings, fitted.scenario, cautions)
        findings["rejected"].append(described | {"reason": _failure(proof, counted)})
        remedy = _REHEAT if proof["unmet_h"] == proof["too_humid_h"] else _LARGER
    largest = findings["rejected"][-1]
    warning = (
        f"No unit of the catalogue keeps unmet hours within {allowed_h:,.1f} h. "
        f"The largest, {largest['name']}: {largest['reason'].rstrip('.')}. {remedy}"
    )
    return Choice(findings, None, [warning])


def _by_severity(cases: Sequence[Case]) -> list[int]:
    """Hottest and coldest departures in turn, so that a unit that is too small fails soon."""
    rankings = (
        np.argsort([-case.summary[name] for case in cases], kind="stable").tolist()
        for name in ("cooling_kwh", "heating_kwh")
    )
    return list(dict.fromkeys(chain.from_iterable(zip(*rankings, strict=True))))


def _trial(
    car: Car,
    departures: Sequence[Departure],
    counted: Sequence[str],
    allowed_h: float,
    progress: Callable[[float], object],
) -> dict[str, float]:
    """Totals over the departures, up to the one on which the unit fails."""
    refitted = [each._replace(plan=replace(each.plan, car=car)) for each in departures]
    proof = {"departures": 0, "unmet_h": 0.0, **dict.fromkeys(_TOTALS, 0.0)}
    lowest_c, highest_c = np.inf, -np.inf
    with closing(simulate_each(refitted)) as outcomes:
        for case, _ in outcomes:
            proof["departures"] += 1
            proof["unmet_h"] += sum(case.summary[name] for name in counted)
            for name in _TOTALS:
                proof[name] += case.summary[name]
            lowest_c = min(lowest_c, case.summary["min_cabin_temp_c"])
            highest_c = max(highest_c, case.summary["max_cabin_temp_c"])
            if proof["unmet_h"] > allowed_h:
                break
            progress(proof["departures"] / len(departures))
    return proof | {"min_cabin_temp_c": lowest_c, "max_cabin_temp_c": highest_c}


def _failure(proof: dict[str, float], counted: Sequence[str]) -> str:
    faults = (
        f"{name.removesuffix('_h').replace('_', ' ')} for {proof[name]:,.1f} h"
        for name in counted
        if proof[name]
    )
    return f"{' and '.join(faults)} after {proof['departures']} of the departures"


def _uncounted(
    unit: Unit, proof: dict[str, float], ideal_cases: Sequence[Case], allowed_h: float
) -> Iterator[str]:
    """Hours beyond a limit that the ideal plant holds."""
    for name, limit in (("too_humid_h", "its humidity limit"), ("high_co2_h", "hvac.max_co2_ppm")):
        if proof[name] > allowed_h + sum(case.summary[name] for case in ideal_cases):
            yield (
                f"{unit.name} leaves the cabin above {limit} for {proof[name]:,.0f} h, "
                "which the choice does not count."
            )


def _assumptions(unit: Unit, scenario: Scenario) -> Iterator[str]:
    equipment = scenario.equipment
    if scenario.hvac.heating_setpoint_c is not None and not unit.heats_in(equipment):
        yield (
            "Neither the catalogue nor the table `equipment` gives a heater, so the choice "
            "assumes one of any size. Add a column heating_kw."
        )
    if unit.joins_a_water_heater(equipment):
        yield "The electricity counts the car's water heater too, and so is an upper bound."
    if "fan_pressure_pa" not in unit.figures and not (equipment and equipment.fan):
        yield (
            "Neither the catalogue nor the table `equipment` gives a fan, so the choice leaves "
            "out its heat and power. Add a column fan_pressure_pa."
        )
