"""Heat and electricity over the run: in all, and by mode, month, trip, day and consumer."""

from datetime import datetime
from functools import lru_cache
from typing import Any

import numpy as np

from railload.engine.accounts import Account, Chunk, Totals
from railload.engine.plan import Plan
from scenarios.routes.journey import Journey
from simcore.arrays import Array
from simcore.cabin.records import State
from simcore.constants import DAY_S, HOUR_S, JOULES_PER_KWH

_ENERGIES = {
    "cooling_kwh": "cooling_total_w",
    "cooling_sensible_kwh": "cooling_sensible_w",
    "cooling_latent_kwh": "cooling_latent_w",
    "heating_kwh": "heating_w",
    "electric_kwh": "electric_w",
}
_MODES = ("service", "preconditioning", "parked")
_ALL_IN_SERVICE = np.ones((1, 1))
_CONSUMERS = {
    "compressor": "cooling_electric_w",
    "heat_pump": "heat_pump_electric_w",
    "heater": "heater_electric_w",
    "reheat": "reheat_w",
    "fan": "fan_w",
    "humidifier": "humidifier_w",
}


class Energy(Account):
    def __init__(self, plan: Plan, start: State) -> None:
        super().__init__(plan, start)
        self._kinds = ("heating_kwh", "cooling_kwh", "electric_kwh")[: 2 + bool(plan.car.equipment)]
        self._by_mode, self._mode_h = np.zeros((len(_MODES), 3)), np.zeros(len(_MODES))
        self._months, self._days_s, self._marks_s = _calendar(plan.journey)
        self._used_kwh, self._so_far_kwh = np.zeros((len(self._marks_s), 3)), np.zeros(3)
        self._peaks = dict.fromkeys(_MODES, (0.0, 0.0))  # electric power, and when its step ends

    def add(self, chunk: Chunk) -> None:
        traced, edges_s = chunk.steps.traced, chunk.edges_s
        cooling_w = traced("cooling_sensible_w") + traced("cooling_latent_w")
        powers_w = np.array([traced("heating_w"), cooling_w, traced("electric_w")])
        steps_kwh = powers_w * ((edges_s[1:] - edges_s[:-1]) / JOULES_PER_KWH)
        modes = self._add_modes(chunk, steps_kwh)
        if self.plan.car.equipment:
            self._add_peaks(powers_w[2], modes, edges_s[1:])

        first = self._marks_s.searchsorted(edges_s[0], side="right")
        end = self._marks_s.searchsorted(edges_s[-1])
        if end > first:
            within_kwh = _sums_until(self._marks_s[first:end], edges_s, steps_kwh)
            self._used_kwh[first:end] = self._so_far_kwh + within_kwh.T
        self._so_far_kwh += steps_kwh.sum(axis=1)
        # A mark may lie on the last edge, or a hair beyond it.
        self._used_kwh[end : end + 2] = self._so_far_kwh

    def _add_peaks(self, electric_w: Array, modes: Array, ends_s: Array) -> None:
        """A step counts for the mode that has most of it."""
        for mode, own_w in zip(_MODES, electric_w * (modes == modes.max(axis=0)), strict=False):
            if own_w[step := own_w.argmax()] > self._peaks[mode][0]:
                self._peaks[mode] = float(own_w[step]), float(ends_s[step])

    def _add_modes(self, chunk: Chunk, steps_kwh: Array) -> Array:
        """Return each mode's share of each step. Only those count in which the plant is at work."""
        usage, duty = self.plan.usage, chunk.duty
        if not self.plan.journey.layovers:
            self._mode_h[0] += (chunk.edges_s[-1] - chunk.edges_s[0]) / HOUR_S
            self._by_mode[0] += steps_kwh.sum(axis=1)
            return _ALL_IN_SERVICE
        warming = usage.preconditioning.means(chunk.edges_s)
        lengths_h = np.diff(chunk.edges_s) / HOUR_S
        parked = np.maximum(1 - duty.in_service - warming, 0.0)
        self._mode_h += [(share * lengths_h).sum() for share in (duty.in_service, warming, parked)]
        shares = np.stack(
            [duty.in_service, warming, usage.parked_with_plant_on.means(chunk.edges_s)]
        )
        # The loop holds the standby set points in a step that is mostly on standby.
        shares[:, (duty.standby > 0.5) | (shares.sum(axis=0) < 1e-9)] = [[0.0], [0.0], [1.0]]
        self._by_mode += np.einsum("ms,ks->mk", shares / shares.sum(axis=0), steps_kwh)
        return shares

    def summary(self, totals: Totals) -> dict[str, Any]:
        net, journey, mode_h = totals.net, self.plan.journey, self._mode_h.tolist()
        found: dict[str, Any] = {
            name: net[key] / JOULES_PER_KWH for name, key in _ENERGIES.items() if key in net
        }
        found["condensate_kg"] = net["condensate_kg_h"] / HOUR_S
        found["trip_count"] = len(journey.trips.start_s)
        found["by_mode"] = {
            mode: {**self._named(kwh), "duration_h": hours}
            for mode, kwh, hours in zip(_MODES, self._by_mode.tolist(), mode_h, strict=True)
        }
        months_kwh = self._between(np.array([*self._months.values(), journey.duration_s])).tolist()
        found["by_month"] = dict(zip(self._months, map(self._named, months_kwh), strict=True))
        for name, amount in (("km", journey.distance_m / 1000), ("service_h", mode_h[0])):
            found[f"per_{name}"] = (
                {kind: found[kind] / amount for kind in self._kinds} if amount > 0 else None
            )
        return found | (self._electricity(net) if self.plan.car.equipment else {})

    def _electricity(self, net: dict[str, float]) -> dict[str, Any]:
        journey = self.plan.journey
        trips_kwh = self._between(np.column_stack(journey.trips[:2]).ravel())[::2, 2]
        days_kwh = self._between(np.array([0.0, *self._days_s[1:], journey.duration_s]))[:, 2]
        peak_w, peak_s = max(self._peaks.values())
        times_s = {
            "peak": peak_s,
            **{mode: time_s for mode, (power_w, time_s) in self._peaks.items() if power_w},
            "trip": journey.trips.start_s[trips_kwh.argmax()],
            "day": self._days_s[days_kwh.argmax()],
        }
        return {
            "by_consumer": {
                name: {"electric_kwh": net[column] / JOULES_PER_KWH}
                for name, column in _CONSUMERS.items()
            },
            "peak_electric_kw": peak_w / 1000,
            **{f"peak_{mode}_electric_kw": self._peaks[mode][0] / 1000 for mode in _MODES},
            "max_trip_electric_kwh": float(trips_kwh.max()),
            "max_day_electric_kwh": float(days_kwh.max()),
            "most_electricity_at": {
                name: journey.clock(float(time_s)).isoformat() for name, time_s in times_s.items()
            },
        }

    def _between(self, marks_s: Array) -> Array:
        used_kwh: Array = self._used_kwh.take(self._marks_s.searchsorted(marks_s), axis=0)
        return used_kwh[1:] - used_kwh[:-1]

    def _named(self, kwh: list[float]) -> dict[str, float]:
        return dict(zip(self._kinds, kwh, strict=False))


def _sums_until(times_s: Array, edges_s: Array, amounts: Array) -> Array:
    """Of amounts by kind and step, up to each of these times between the first and last edge."""
    steps = edges_s.searchsorted(times_s, side="right") - 1
    cuts, cut_of_time = np.unique(np.append(0, steps), return_inverse=True)
    pieces = np.add.reduceat(amounts, cuts, axis=1)
    before = np.zeros_like(pieces)
    np.cumsum(pieces[:, :-1], axis=1, out=before[:, 1:])
    shares = (times_s - edges_s[steps]) / (edges_s[steps + 1] - edges_s[steps])
    sums: Array = before[:, cut_of_time[1:]] + shares * amounts[:, steps]
    return sums


@lru_cache(4)  # the cases of a sweep share a journey
def _calendar(journey: Journey) -> tuple[dict[str, float], Array, Array]:
    """The starts of months and of days, and every time by which the energy used is noted."""
    months_s = _month_starts_s(journey)
    days_s = np.array(journey.day_starts_s or np.arange(0, journey.duration_s, DAY_S))
    marks_s = [0.0, journey.duration_s, *months_s.values()], days_s, *journey.trips[:2]
    return months_s, days_s, np.unique(np.concatenate(marks_s))


def _month_starts_s(journey: Journey) -> dict[str, float]:
    """By the local clock, under names such as 2026-07. The first starts with the run.

    None starts after the last working day has, so that a year's last night makes no 13th month.
    """
    days_s = journey.day_starts_s
    last_s = days_s[-1] if len(days_s) > 1 else max(journey.duration_s - 1, 0)
    first, last = journey.clock(0), journey.clock(last_s)
    starts = (
        datetime(count // 12, count % 12 + 1, 1, tzinfo=journey.zone)
        for count in range(12 * first.year + first.month - 1, 12 * last.year + last.month)
    )
    return {f"{day:%Y-%m}": max(day.timestamp() - journey.start_utc_s, 0.0) for day in starts}
