"""Step through a journey a chunk at a time."""

import math
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import lru_cache
from typing import Any

import numpy as np

from railload.engine.accounts import Chunk
from railload.engine.logged import with_measured
from railload.engine.plan import Plan
from railload.engine.preconditioning import with_starting_times
from railload.engine.start import starting_state
from railload.engine.summary import Tally
from railload.engine.surroundings import COLUMNS, Surroundings
from railload.results.records import Case, Rows, zone_name
from scenarios.routes.journey import Journey
from simcore.cabin.outputs import Step
from simcore.cabin.records import State
from simcore.errors import InputError
from simcore.lanes import out_of_blocks
from simcore.plant.outputs import EquipmentStep
from simcore.timeline import Span, chunks

_IDEAL_COLUMNS = (*COLUMNS, *Step._fields)
_EQUIPMENT_COLUMNS = (*_IDEAL_COLUMNS, *EquipmentStep._fields)


def simulate(
    plan: Plan,
    take_rows: Callable[[Rows], object],
    state: State | None = None,
    take_chunk: Callable[[Chunk], object] | None = None,
) -> Case:
    """Hand over each chunk of rows as it is done, and return what describes the whole run.

    A `state` takes the place of the scenario's start, and is left as the run ends.
    """
    run = _Run(plan, state)
    for chunk in run.advancing():
        take_rows(run.tallied(chunk))
        if take_chunk:
            take_chunk(chunk)
    return run.described()


def simulate_whole(plan: Plan) -> tuple[Case, Rows]:
    """For a journey whose rows fit in memory."""
    pieces: list[Rows] = []
    return simulate(plan, pieces.append), Rows.joined(pieces)


def simulate_together(plans: Sequence[Plan]) -> list[tuple[Case, Rows]]:
    """Short journeys, a stage at a time, whose code then stays in the processor's caches."""
    runs = [_Run(plan, None) for plan in plans]
    advanced = [(run, list(run.advancing())) for run in runs]
    tallied = [(run, list(map(run.tallied, chunks))) for run, chunks in advanced]
    return [(run.described(), Rows.joined(pieces)) for run, pieces in tallied]


class _Run:
    def __init__(self, plan: Plan, state: State | None) -> None:
        self._plan = plan = with_starting_times(plan, state)
        self._state, self._warnings = starting_state(plan) if state is None else (state, [])
        self._tally = Tally(plan, _columns(plan), self._state)

    def advancing(self) -> Iterator[Chunk]:
        return _advancing(self._plan, self._state)

    def tallied(self, chunk: Chunk) -> Rows:
        self._tally.add(chunk)
        return with_measured(self._plan, chunk.rows)

    def described(self) -> Case:
        plan = self._plan
        return Case(
            summary=self._tally.summary(self._state, [*plan.warnings, *self._warnings]),
            timezone=zone_name(plan.journey.zone),
            stops=_stops(plan.journey),
            inputs={file.name: file.sha256 for file in plan.files},
        )


def _columns(plan: Plan) -> tuple[str, ...]:
    return _EQUIPMENT_COLUMNS if plan.car.equipment else _IDEAL_COLUMNS


def _advancing(plan: Plan, state: State) -> Iterator[Chunk]:
    """Move `state` through the journey."""
    car, names = plan.car, plan.built.panel_names
    for span, around in _chunks_ahead(plan):
        duty = plan.usage.duty(around.edges_s)
        if plan.log:
            duty = plan.log.imposed_on(duty, around.edges_s)
        out = car.advance(state, span, around.exposure, duty)
        durations_s = around.rows[:, :1]
        integrals = (out.cabin, out.equipment) if car.equipment else (out.cabin,)
        rows = Rows(
            plan.journey.start_utc_s + around.row_ends_s,
            _columns(plan),
            np.concatenate([around.rows, *(part / durations_s for part in integrals)], axis=1),
            names,
            out_of_blocks(out.faces)[:, : len(names)] / durations_s[:, :, None],
        )
        _require_finite(plan, rows)
        yield Chunk(rows, out, around.edges_s, duty)


def _chunks_ahead(plan: Plan) -> Iterator[tuple[Span, Surroundings]]:
    """While the time loop works on one chunk, a second thread finds the weather of the next."""
    simulation, end_s = plan.scenario.simulation, plan.journey.duration_s
    step_s, steps_per_row = simulation.resolved_step_s, simulation.steps_per_row
    spans = chunks(0.0, end_s, step_s, steps_per_row, plan.row_breaks_s)
    span = next(spans)
    around = plan.surroundings(span)
    if span.end_s >= end_s:
        yield span, around
        return
    with ThreadPoolExecutor(1) as second:
        for following in spans:
            coming = second.submit(plan.surroundings, following)
            yield span, around
            span, around = following, coming.result()
    yield span, around


@lru_cache(4)  # the cases of a sweep share a journey
def _stops(journey: Journey) -> list[dict[str, Any]]:
    line = journey.line
    along_m = journey.along_line_m(np.array([stop.distance_m for stop in journey.stops]))
    latitudes = np.interp(along_m, line.distance_m, line.latitude_deg).tolist()
    longitudes = np.interp(along_m, line.distance_m, line.longitude_deg).tolist()
    return [
        {
            "name": stop.name,
            "distance_km": stop.distance_m / 1000,
            "latitude_deg": latitude,
            "longitude_deg": math.remainder(longitude, 360),
            "arrival_s": stop.arrival_s,
            "departure_s": stop.departure_s,
            **({"ends_trip": True} if stop.ends_trip else {}),
        }
        for stop, latitude, longitude in zip(journey.stops, latitudes, longitudes, strict=True)
    ]


def _require_finite(plan: Plan, rows: Rows) -> None:
    if not np.isfinite(rows.values).all():
        row, column = np.argwhere(~np.isfinite(rows.values))[0]
        when = plan.journey.clock(rows.time_s[row] - plan.journey.start_utc_s).isoformat()
        raise InputError(
            f"{rows.columns[column]} is not a number at {when}, so the run was stopped. "
            "Look for an extreme value in the input, and report this if there is none."
        )
