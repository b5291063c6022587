"""A quick estimate of a plant's unmet hours, from the few days that can have any."""

import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from railload.engine.plan import Plan
from railload.engine.start import starting_state
from railload.studies.sizing.days import Day
from railload.studies.sizing.departures import Calendar, starts_as_told
from railload.studies.sizing.proof import UNMET, Proof
from scenarios.builders.usage import Usage, with_plant
from simcore.arrays import Array
from simcore.cabin.outputs import Step
from simcore.cabin.records import Duty, Exposure, State
from simcore.constants import HOUR_S
from simcore.plant.records import Equipment
from simcore.timeline import Span, chunks

# Which of `UNMET` each season counts.
_COUNTED = {"summer": np.array([1.0, 0.0, 1.0]), "winter": np.array([0.0, 1.0, 0.0])}
_COLUMNS = [Step._fields.index(f"{name}_share") for name in UNMET]
# After this many days in a row with nothing unmet, the milder ones are taken to have none.
_CLEAR_DAYS = 4
_LEAD_IN_S = 4 * HOUR_S
_MOST_STEPS_KEPT = 400_000


class _Scene(NamedTuple):
    """A day with the hours that lead up to it, which do not count as service."""

    start: State
    parts: list[tuple[Span, Exposure, Duty]]


class Rehearsal:
    def __init__(self, calendar: Calendar, days: Sequence[Day]) -> None:
        self._calendar, self._days = calendar, days
        plan = calendar.first
        self._counts = np.array([1.0, 1.0, plan.scenario.sizing.humidity_counts])
        self._step_s = plan.scenario.simulation.resolved_step_s
        steps = plan.journey.duration_s * len(calendar.departures) / len(days) / self._step_s
        self._scene = lru_cache(max(int(_MOST_STEPS_KEPT / steps), 1))(self._staged)
        self._unmet_h: dict[tuple[int, Hashable], Array] = {}
        self._rankings = {
            "summer": [
                _ranked([day.peak_w("cooling") for day in days]),
                _ranked([day.peak_w("cooling_sensible") for day in days]),
                _ranked([day.peak_w("cooling_latent") for day in days]),
                _ranked([_need_of_reheat(day) for day in days]),
            ],
            "winter": [_ranked([day.peak_w("heating") for day in days])],
        }
        self._known: dict[str, list[int]] = {season: [] for season in _COUNTED}

    def unmet_h(
        self, season: str, name: Hashable, equipment: Equipment | None, most_h: float
    ) -> float:
        """A plant is remembered by its `name`. Counting stops beyond `most_h`."""
        counted, found_h = _COUNTED[season] * self._counts, dict[int, float]()
        for ranking in (self._known[season], *self._rankings[season]):
            clear = 0
            for day in ranking:
                if (day, name) not in self._unmet_h:
                    self._unmet_h[day, name] = self._played(day, equipment)
                found_h[day] = float(self._unmet_h[day, name] @ counted)
                if sum(found_h.values()) > most_h:
                    return sum(found_h.values())
                clear = 0 if found_h[day] else clear + 1
                if clear == _CLEAR_DAYS and ranking is not self._known[season]:
                    break
        return sum(found_h.values())

    def learn(self, proof: Proof) -> None:
        """The days on which a whole year found unmet hours are played from now on."""
        unmet_h = np.array([proof.unmet_h[day.case][day.rows].sum(axis=0) for day in self._days])
        for season, counted in _COUNTED.items():
            self._known[season] = [*dict.fromkeys(_ranked(unmet_h @ counted) + self._known[season])]

    def _played(self, day: int, equipment: Equipment | None) -> Array:
        start, parts = self._scene(day)
        car, state = replace(self._days[day].departure.plan.car, equipment=equipment), start.copy()
        seconds = sum(car.advance(state, *part).cabin[:, _COLUMNS].sum(axis=0) for part in parts)
        return np.asarray(seconds) / HOUR_S

    def _staged(self, index: int) -> _Scene:
        day, calendar = self._days[index], self._calendar
        plan, before, rows = day.departure.plan, day.departure.before, day.loads.rows
        ends_s = rows.time_s[day.rows] - plan.journey.start_utc_s
        start_s = max(ends_s[0] - rows["duration_s"][day.rows.start], 0.0)
        parts = list(self._parts(plan, _usage(plan), start_s, ends_s[-1], counts=True))
        if start_s >= self._step_s:
            lead_in = plan, _usage(plan), max(start_s - _LEAD_IN_S, 0.0), start_s
        elif calendar.cycle_days:
            plan = before or plan
            arrival_s = plan.journey.service_spans_s[-1][1]
            lead_in = plan, _usage(plan), max(arrival_s - HOUR_S, 0.0), plan.journey.duration_s
        elif starts_as_told(plan.scenario):
            return _Scene(starting_state(plan)[0], parts)
        else:
            known_s = plan.journey.start_utc_s - plan.climate.earliest_s(plan.journey.start_utc_s)
            lead_in = plan, plan.usage.standing_empty(True), -min(_LEAD_IN_S, known_s), 0.0
        parts[:0] = self._parts(*lead_in, counts=False)
        return _Scene(plan.car.steady_state(*parts[0][1:]), parts)

    def _parts(
        self, plan: Plan, usage: Usage, start_s: float, end_s: float, counts: bool
    ) -> Iterator[tuple[Span, Exposure, Duty]]:
        if not counts:
            start_s = end_s - (end_s - start_s) // self._step_s * self._step_s
        for span in chunks(start_s, end_s, self._step_s, math.ceil(6 * HOUR_S / self._step_s)):
            around = plan.surroundings(span)
            duty = usage.duty(around.edges_s)
            yield span, around.exposure, duty._replace(in_service=duty.in_service * counts)


def _usage(plan: Plan) -> Usage:
    """A plant that comes on just early enough leaves as little unmet as one that stays on."""
    if not any(each.is_automatic for each in plan.journey.layovers):
        return plan.usage
    layovers = [
        replace(each, plant_on_s=each.start_s) if each.is_automatic else each
        for each in plan.journey.layovers
    ]
    return with_plant(plan.usage, plan.scenario, layovers)


def _ranked(severities: Sequence[float] | Array) -> list[int]:
    """The days that have any, the worst first."""
    return [n for n in np.argsort(np.negative(severities)).tolist() if severities[n] > 0]


def _need_of_reheat(day: Day) -> float:
    """A coil takes out about twice as much heat as water. Reheat makes up for the excess."""
    latent_w = day.loads_w("cooling_latent")
    excess_w = 2 * latent_w - day.loads_w("cooling_sensible") + day.loads_w("heating")
    return float(excess_w.max(initial=0.0, where=latent_w > 0))
