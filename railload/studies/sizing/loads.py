"""Design loads, duration curves and energy over all departures, with the ideal plant."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from railload.engine.plan import Plan
from railload.engine.simulation import simulate
from railload.results.records import Case, Rows
from railload.studies.sizing.chamber import without_passengers_heat
from railload.studies.sizing.departures import Calendar, Departure
from railload.studies.sizing.hours import LOAD_COLUMNS, HourlyLoads, exceeded
from railload.studies.sizing.year import Carried, each_departure
from simcore.arrays import Array

UNAIDED = "heating_without_passengers"
_DESIGN_SHARES_PCT = {"max": 0.0, "0.4": 0.4, "1": 1.0, "2": 2.0}
_CURVE_SHARES_PCT = [tenth / 10 for tenth in range(20)] + [float(n) for n in range(2, 101)]


class Loads(NamedTuple):
    """Of one departure, by the names of `LOAD_COLUMNS` and `UNAIDED`."""

    case: Case
    rows: Rows
    hourly_w: dict[str, Array]
    energy_kwh: dict[str, float]


def ideal_year(calendar: Calendar, progress: Callable[[float], object]) -> list[Loads]:
    year = []
    for loads in each_departure(calendar, calendar.departures, _loads_of):
        year.append(loads)
        progress(len(year) / len(calendar.departures))
    return year


def _loads_of(departure: Departure, carried: Carried) -> Loads:
    plan = departure.plan
    full = _simulated(departure, plan, carried, "full")
    unaided = full
    if max(plan.usage.passengers.values) and plan.scenario.hvac.heating_setpoint_c is not None:
        cold = replace(plan, car=without_passengers_heat(plan.car))
        unaided = _simulated(departure, cold, carried, UNAIDED)
    full.hourly_w[UNAIDED] = unaided.hourly_w["heating"]
    full.energy_kwh[UNAIDED] = unaided.energy_kwh["heating"]
    return full


def _simulated(departure: Departure, plan: Plan, carried: Carried, car_name: str) -> Loads:
    pieces: list[Rows] = []
    hourly = HourlyLoads(departure.hours)
    case = simulate(plan, pieces.append, carried.state(car_name, departure, plan), hourly.add)
    varied = {"departure": departure.day.isoformat(), "direction": departure.direction}
    rows, energy_kwh = Rows.joined(pieces), {n: case.summary[f"{n}_kwh"] for n in LOAD_COLUMNS}
    return Loads(replace(case, varied=varied), rows, hourly.loads_w(rows), energy_kwh)


def design_loads(calendar: Calendar, year: Sequence[Loads]) -> dict[str, Any]:
    """Each load is ranked by itself, so sensible and latent need not sum to the total."""
    hours = np.concatenate([each.hours.weight_h for each in calendar.departures])
    shortest_s = min(each.hours.length_s.min() for each in calendar.departures)
    findings: dict[str, Any] = {
        "service_h": float(hours.sum()),
        "shortest_hour_min": round(float(shortest_s) / 60, 3),
    }
    curves = {"service_pct": _CURVE_SHARES_PCT}
    for name in (*LOAD_COLUMNS, UNAIDED):
        loads_kw = np.concatenate([each.hourly_w[name] for each in year]) / 1000
        design_kw = exceeded(loads_kw, hours, list(_DESIGN_SHARES_PCT.values()))
        findings[f"{name}_kw"] = dict(zip(_DESIGN_SHARES_PCT, design_kw, strict=True))
        curves[f"{name}_kw"] = exceeded(loads_kw, hours, _CURVE_SHARES_PCT)
    total = {name: sum(each.energy_kwh[name] for each in year) for name in year[0].energy_kwh}
    yearly = {name: kwh / calendar.years for name, kwh in total.items()} if calendar.years else None
    return findings | {"duration_curves": curves, "energy_kwh": total, "yearly_energy_kwh": yearly}
