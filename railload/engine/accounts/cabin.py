"""The cabin: its ranges, its hours beyond the limits, its dew and its comfort."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from railload.engine.accounts import Account, Chunk, Totals
from railload.engine.plan import Plan
from railload.labels import hours_text
from simcore.cabin.outputs import IN_SERVICE, OUT_OF_SERVICE, RANGES_OF, Beyond, Comfort, no_ranges
from simcore.cabin.records import State
from simcore.constants import HOUR_S

_LIMITS = {
    "too_warm": "The cabin is too warm",
    "too_cold": "The cabin is too cold",
    "too_humid": "The cabin is above its humidity limit",
    "too_dry": "The cabin is below its lowest humidity",
    "high_co2": "CO₂ is above hvac.max_co2_ppm",
}
_HOURS = {f"{name}_h": f"{name}_share" for name in ("in_service", *_LIMITS, "dew")}
_AIR = [(f"min_{name}", f"max_{name}") for name in RANGES_OF[:3]]
_COLDEST_C, _HOTTEST_C = -80, 90


class CabinAccount(Account):
    def __init__(self, plan: Plan, start: State) -> None:
        super().__init__(plan, start)
        self._dew_s = np.zeros(len(plan.built.panel_names))
        self._ranges, self._comfort = no_ranges(), np.zeros(len(Comfort._fields))
        self._beyond = np.zeros(len(Beyond._fields))

    def add(self, chunk: Chunk) -> None:
        self._dew_s += chunk.steps.dew_s
        self._comfort += chunk.steps.comfort[0]
        self._beyond += chunk.steps.beyond[0]
        ranges = chunk.steps.ranges
        np.minimum(self._ranges[:, 0], ranges[:, 0], out=self._ranges[:, 0])
        np.maximum(self._ranges[:, 1], ranges[:, 1], out=self._ranges[:, 1])

    def summary(self, totals: Totals) -> dict[str, Any]:
        hours = {name: totals.net[column] / HOUR_S for name, column in _HOURS.items()}
        ranges = self._ranges.tolist()
        serving, standing = ranges[IN_SERVICE], ranges[OUT_OF_SERVICE]
        return {
            **_air_ranges(map(min, serving[0], standing[0]), map(max, serving[1], standing[1])),
            **hours,
            "cabin_in_service": _air_ranges(*serving) or None,
            "cabin_out_of_service": _air_ranges(*standing) or None,
            "comfort": self._comfort_in_service(hours["in_service_h"], *serving),
        }

    def _comfort_in_service(
        self, service_h: float, lowest: list[float], highest: list[float]
    ) -> dict[str, Any] | None:
        if lowest[0] > highest[0]:
            return None
        hours = Comfort(*(self._comfort / HOUR_S).tolist())
        over = Beyond(*(self._beyond / HOUR_S).tolist())
        most = dict(zip(RANGES_OF, highest, strict=True))
        beyond = {
            "air": (most["air_k"], over.air_beyond_q1, over.air_beyond_q2),
            "walls": (most["wall_k"], over.walls_beyond_q1, over.walls_beyond_q2),
            "panes": (
                max(most["warm_pane_k"], most["cold_pane_k"]),
                over.panes_beyond_q1,
                over.panes_beyond_q2,
            ),
        }
        return {
            "mean_pmv": hours.pmv / service_h,
            "min_pmv": lowest[RANGES_OF.index("pmv")],
            "max_pmv": most["pmv"],
            "mean_ppd_pct": hours.ppd_pct / service_h,
            "class_a_h": hours.within_a,
            "class_b_h": hours.within_b - hours.within_a,
            "class_c_h": hours.within_c - hours.within_b,
            "beyond_class_c_h": max(round(service_h - hours.within_c, 7), 0.0),
            "en13129": {
                name: {"max_difference_k": most_k, "beyond_q1_h": q1_h, "beyond_q2_h": q2_h}
                for name, (most_k, q1_h, q2_h) in beyond.items()
            },
        }

    def warnings(self, summary: dict[str, Any], totals: Totals) -> list[str]:
        found = [
            f"{text} for {hours_text(summary[f'{name}_h'])}."
            for name, text in _LIMITS.items()
            if summary[f"{name}_h"]
        ]
        if np.count_nonzero(self._dew_s):
            wet = zip(self.plan.built.panel_names, self._dew_s / HOUR_S, strict=True)
            listed = ", ".join(f"{name} {hours_text(hours)}" for name, hours in wet if hours)
            found.append(
                f"Inner faces are below the cabin's dew point "
                f"for {hours_text(summary['dew_h'])}: {listed}. "
                "That judges each face's mean: over a frame it is colder (`railload envelope`)."
            )
        if (condensed_kg := totals.net["condensation_kg_h"] / HOUR_S) > 1e-3:
            found.append(
                f"The cabin air saturates, and {condensed_kg:.3g} kg of water "
                "condense inside the car."
            )
        if summary["min_cabin_temp_c"] < _COLDEST_C or summary["max_cabin_temp_c"] > _HOTTEST_C:
            found.append(
                f"The cabin leaves the range of {_COLDEST_C} to {_HOTTEST_C} °C in which the "
                "model holds. Check the gains and their units, and do not trust this run."
            )
        return found


def _air_ranges(lowest: Iterable[float], highest: Iterable[float]) -> dict[str, float]:
    """Empty where there was no such step."""
    found = {}
    for (min_name, max_name), least, most in zip(_AIR, lowest, highest, strict=False):
        if least <= most:
            found[min_name], found[max_name] = least, most
    return found
