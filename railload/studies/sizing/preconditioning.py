"""Bring an empty car that has soaked at the design point to its set point."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from railload.engine.plan import Plan
from railload.studies.sizing.chamber import OFF, STEP_S, SUN_SIDES, Chamber
from simcore.cabin.records import State
from simcore.constants import HOUR_S
from simcore.curves import linear
from simcore.timeline import Span

LONGEST_H = 48
_NO_HEATING, _NO_COOLING = np.array([[0.0], [-math.inf]]), np.array([[0.0], [math.inf]])
# A set point this far past the real one keeps equipment at full output.
_OUT_OF_REACH_K = 60.0
_CLOSE_ENOUGH_K = 1e-6


@dataclass(frozen=True)
class _Task:
    """`sign` is 1 for heating and -1 for cooling."""

    sign: float
    side: str
    soaked: State
    target_c: float

    def chamber(self, plan: Plan) -> Chamber:
        return Chamber.winter(plan) if self.sign > 0 else Chamber.summer(plan, self.side)

    def shortfall_k(self, cabin_c: Any) -> Any:
        return self.sign * (self.target_c - cabin_c)


def precooling(
    ideal: Plan, peak_kw: float, with_equipment: Mapping[str, Plan]
) -> dict[str, Any] | None:
    """None where there is nothing to do. `peak_kw` is the year's highest sensible load."""
    task = max((_task(ideal, -1.0, side) for side in SUN_SIDES), key=lambda t: t.soaked.air[0])
    return _findings(task, ideal, ideal.scenario.sizing.precool_min, peak_kw, with_equipment)


def preheating(
    ideal: Plan, peak_kw: float, with_equipment: Mapping[str, Plan]
) -> dict[str, Any] | None:
    task = _task(ideal, 1.0, "")
    return _findings(task, ideal, ideal.scenario.sizing.preheat_min, peak_kw, with_equipment)


def _task(plan: Plan, sign: float, side: str) -> _Task:
    chamber = Chamber.winter(plan) if sign > 0 else Chamber.summer(plan, side)
    setpoint = plan.car.controls.heating_c if sign > 0 else plan.car.controls.cooling_c
    target_c = float(linear(setpoint, 1, chamber.exposure.air_c[0])[0])
    return _Task(sign, side, replace(chamber, duty=OFF).steady_state(), target_c)


def _findings(
    task: _Task, ideal: Plan, allowed_min: float, peak_kw: float, with_equipment: Mapping[str, Plan]
) -> dict[str, Any] | None:
    if task.shortfall_k(task.soaked.air[0]) <= _CLOSE_ENOUGH_K:
        return None
    chamber = task.chamber(ideal)
    times = {"peak_load": _minutes(task, _with_output(task, chamber, 1000 * peak_kw))}
    for name, plan in with_equipment.items():
        times[name] = _minutes(task, _flat_out(task, task.chamber(plan)))
    return {
        "soaked_temp_c": float(task.soaked.air[0]),
        "target_temp_c": task.target_c,
        "allowed_min": allowed_min,
        "sensible_capacity_kw": _capacity_w(task, chamber, 60 * allowed_min) / 1000,
        "time_min": times,
    }


def _with_output(task: _Task, chamber: Chamber, sensible_w: float) -> Chamber:
    """A constant sensible output, entered as an appliance. The ideal plant only dries."""
    car = chamber.car
    appliances_w = car.cabin.appliances_w * float(chamber.duty.appliances[0])
    both_w = (appliances_w + task.sign * sensible_w) or 1e-9
    radiant_share = car.cabin.appliances_radiant_share * appliances_w / both_w
    car = replace(
        car,
        cabin=car.cabin._replace(appliances_w=both_w, appliances_radiant_share=radiant_share),
        controls=car.controls._replace(
            heating_c=_NO_HEATING,
            cooling_c=_NO_COOLING,
            max_relative_humidity=min(car.controls.max_relative_humidity, 1.0),
        ),
    )
    return Chamber(car, chamber.exposure, chamber.duty._replace(appliances=np.ones(1)))


def _flat_out(task: _Task, chamber: Chamber) -> Chamber:
    beyond = np.array([[0.0], [task.target_c + task.sign * _OUT_OF_REACH_K]])
    heating_c, cooling_c = (beyond, _NO_COOLING) if task.sign > 0 else (_NO_HEATING, beyond)
    controls = chamber.car.controls._replace(heating_c=heating_c, cooling_c=cooling_c)
    return replace(chamber, car=replace(chamber.car, controls=controls))


def _minutes(task: _Task, chamber: Chamber) -> float | None:
    """Until the air reaches the set point, or None if it does not in `LONGEST_H`."""
    state, steps = task.soaked.copy(), round(HOUR_S / STEP_S)
    times_s, shortfalls_k = [0.0], [task.shortfall_k(state.air[0])]
    for hour in range(LONGEST_H):
        span = Span(hour * HOUR_S, STEP_S, steps)
        shortfalls_k += task.shortfall_k(chamber.advance(state, span)["cabin_temp_c"]).tolist()
        times_s += (span.edges_s()[:-1] + STEP_S / 2).tolist()
        if min(shortfalls_k) <= 0:
            after = next(n for n, shortfall_k in enumerate(shortfalls_k) if shortfall_k <= 0)
            share = shortfalls_k[after - 1] / (shortfalls_k[after - 1] - shortfalls_k[after])
            return float(times_s[after - 1] + share * (times_s[after] - times_s[after - 1])) / 60
    return None


def _capacity_w(task: _Task, chamber: Chamber, allowed_s: float) -> float:
    """By the secant method: the end temperature is all but linear in the output."""
    span = Span(0.0, STEP_S, int(allowed_s // STEP_S), allowed_s % STEP_S)

    def shortfall_k(sensible_w: float) -> float:
        state = task.soaked.copy()
        _with_output(task, chamber, sensible_w).advance(state, span)
        return float(task.shortfall_k(state.air[0]))

    before_w, before_k, trial_w = 0.0, shortfall_k(0.0), 100.0
    if before_k <= 0:
        return 0.0
    for _ in range(30):
        trial_k = shortfall_k(trial_w)
        if abs(trial_k) < _CLOSE_ENOUGH_K:
            break
        change_w = trial_k * (trial_w - before_w) / (before_k - trial_k)
        before_w, before_k, trial_w = trial_w, trial_k, trial_w + change_w
    return trial_w
