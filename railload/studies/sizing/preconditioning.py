"""Bring an empty car that has soaked at the design point to its set point."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from railload.engine.plan import Plan
from railload.studies.sizing.chamber import OFF, STEP_S, SUN_SIDES, Chamber
from simcore.cabin.records import State
from simcore.constants import HOUR_S
from simcore.plant.records import Equipment
from simcore.timeline import Span

LONGEST_H = 48
_NO_HEATING, _NO_COOLING = np.array([[0.0], [-math.inf]]), np.array([[0.0], [math.inf]])
# A set point this far past the real one keeps equipment at full output.
_OUT_OF_REACH_K = 60.0
_CLOSE_ENOUGH_K = 1e-6


class Reached(NamedTuple):
    """When the air reaches the set point, and the surfaces by then. None if it does not."""

    minutes: float | None
    mean_radiant_temp_c: float | None


@dataclass(frozen=True)
class Preconditioning:
    """`sign` is 1 for heating and -1 for cooling."""

    sign: float
    chamber: Chamber
    soaked: State
    target_c: float
    allowed_min: float

    def findings(self, peak_kw: float) -> dict[str, Any]:
        """`peak_kw` is the year's highest sensible load."""
        capacity_w = self._capacity_w(lambda air_c, _: air_c)
        at_peak = self._reached(self._with_output(1000 * peak_kw), LONGEST_H)
        return {
            "soaked_temp_c": float(self.soaked.air[0]),
            "target_temp_c": self.target_c,
            "allowed_min": self.allowed_min,
            "sensible_capacity_kw": capacity_w / 1000,
            "mean_radiant_temp_c": self._at_the_end_c(capacity_w)[1],
            "operative_capacity_kw": self._capacity_w(lambda *both_c: sum(both_c) / 2) / 1000,
            "time_min": {"peak_load": at_peak.minutes},
        }

    def reached_with(self, equipment: Equipment | None, hours: int = LONGEST_H) -> Reached:
        """At full output, for at most `hours`."""
        beyond = np.array([[0.0], [self.target_c + self.sign * _OUT_OF_REACH_K]])
        heating_c, cooling_c = (beyond, _NO_COOLING) if self.sign > 0 else (_NO_HEATING, beyond)
        car = self.chamber.car
        controls = car.controls._replace(heating_c=heating_c, cooling_c=cooling_c)
        flat_out = self.chamber.with_car(replace(car, controls=controls, equipment=equipment))
        return self._reached(flat_out, hours)

    def shortfall_k(self, cabin_c: Any) -> Any:
        return self.sign * (self.target_c - cabin_c)

    def _with_output(self, sensible_w: float) -> Chamber:
        """A constant sensible output, entered as an appliance. The ideal plant only dries."""
        car, exposure, duty = self.chamber.car, self.chamber.exposure, self.chamber.duty
        appliances_w = car.cabin.appliances_w * float(duty.appliances[0])
        both_w = (appliances_w + self.sign * sensible_w) or 1e-9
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
        return Chamber(car, exposure, duty._replace(appliances=np.ones(1)))

    def _reached(self, chamber: Chamber, hours: int) -> Reached:
        state, steps = self.soaked.copy(), round(HOUR_S / STEP_S)
        times_s, shortfalls_k = [0.0], [self.shortfall_k(state.air[0])]
        for hour in range(hours):
            span = Span(hour * HOUR_S, STEP_S, steps)
            means = chamber.advance(state, span)
            shortfalls_k += self.shortfall_k(means["cabin_temp_c"]).tolist()
            times_s += (span.edges_s()[:-1] + STEP_S / 2).tolist()
            if min(shortfalls_k) <= 0:
                after = next(n for n, shortfall_k in enumerate(shortfalls_k) if shortfall_k <= 0)
                time_s = np.interp(0, *np.array([shortfalls_k, times_s])[:, [after, after - 1]])
                surfaces_c = np.interp(time_s, times_s[-steps:], means["mean_radiant_temp_c"])
                return Reached(float(time_s) / 60, float(surfaces_c))
        return Reached(None, None)

    def _at_the_end_c(self, sensible_w: float) -> tuple[float, float]:
        """The air and the surfaces, when the allowed time is up."""
        allowed_s, state = 60 * self.allowed_min, self.soaked.copy()
        span = Span(0.0, STEP_S, int(allowed_s // STEP_S), allowed_s % STEP_S)
        means = self._with_output(sensible_w).advance(state, span)
        return float(state.air[0]), float(means["mean_radiant_temp_c"][-1])

    def _capacity_w(self, judged_c: Callable[[float, float], float]) -> float:
        """By the secant method: the end temperature is all but linear in the output."""

        def shortfall_k(sensible_w: float) -> float:
            return float(self.shortfall_k(judged_c(*self._at_the_end_c(sensible_w))))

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


def preconditioning_tests(plan: Plan) -> dict[str, Preconditioning]:
    """By the name of their criterion. A car that soaks within its set points needs none."""
    sizing, controls = plan.scenario.sizing, plan.car.controls

    def test(sign: float, chamber: Chamber, allowed_min: float) -> Preconditioning:
        target_c = chamber.set_point_c(controls.heating_c if sign > 0 else controls.cooling_c)
        soaked = replace(chamber, duty=OFF).steady_state()
        return Preconditioning(sign, chamber, soaked, target_c, allowed_min)

    summers = (test(-1.0, Chamber.summer(plan, side), sizing.precool_min) for side in SUN_SIDES)
    tests = {
        "precooling": max(summers, key=lambda each: each.soaked.air[0]),
        "preheating": test(1.0, Chamber.winter(plan), sizing.preheat_min),
    }
    return {
        name: each
        for name, each in tests.items()
        if each.shortfall_k(each.soaked.air[0]) > _CLOSE_ENOUGH_K
    }
