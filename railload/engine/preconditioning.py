"""Pre-conditioning that starts just early enough. The car is taken through its run on trial."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from railload.engine.plan import Plan
from railload.engine.start import starting_state
from scenarios.builders.usage import Usage, with_plant
from scenarios.routes.journey import Layover
from simcore.cabin.records import Duty, State
from simcore.constants import HOUR_S
from simcore.timeline import Span, chunks

_LONGEST_S = 6 * HOUR_S
# A plant that modulates comes ever closer to its set point, so this much counts as there.
_REACHED_K = 0.2
# Walls, windows and seats never reach it, so they are judged by where the earliest start gets them.
_RADIANT_K = 1.0


def with_starting_times(plan: Plan, start: State | None) -> Plan:
    """Each automatic layover gets the latest step from which the plant gets the car ready."""
    journey = plan.journey
    layovers = [*filter(None, [journey.night_before]), *journey.layovers]
    if not any(each.is_automatic for each in layovers):
        return plan
    layovers = [_at_the_earliest(each) for each in layovers]
    if journey.night_before and journey.night_before.is_automatic and start is None:
        layovers[0] = _first_morning(plan, layovers[0])
    earliest = _working(plan, layovers)
    state = start.copy() if start else starting_state(earliest)[0]
    now_s, short = 0.0, 0
    for index, layover in enumerate(layovers):
        if layover.is_automatic and layover.end_s > 0 and (window := _window(plan, layover)):
            _advance(earliest, state, now_s, window.start_s)
            state, steps, reached = _latest_start(plan, earliest.usage, state, window)
            layovers[index] = _waiting(layover, window, steps)
            now_s, short = window.end_s, short + (not reached)
    warning = (
        f"Pre-conditioning does not reach the set point before {short} of the departures, though "
        f"it starts on arrival or {_LONGEST_S / HOUR_S:g} h ahead."
    )
    return replace(_working(plan, layovers), warnings=(*plan.warnings, *[warning] * bool(short)))


def _first_morning(plan: Plan, night: Layover) -> Layover:
    """The night before the run is a part of the car's settling, so the trials start there."""
    start_utc_s = plan.journey.start_utc_s
    known_s = plan.climate.earliest_s(start_utc_s) - start_utc_s
    window = _window(plan, replace(night, plant_on_s=max(night.plant_on_s, known_s)))
    if window is None:
        return night
    until_then = Layover(night.start_s - window.start_s, 0.0, 0.0, night.plant)
    earlier = replace(plan.journey, start_utc_s=start_utc_s + window.start_s)
    state = starting_state(replace(_working(plan, [until_then]), journey=earlier))[0]
    waiting, running = (
        each.usage.standing_empty(powered=True, overnight=True)
        for each in (plan, _working(plan, [night]))
    )
    steps = _latest_start(replace(plan, usage=waiting), running, state, window)[1]
    return _waiting(night, window, steps)


def _working(plan: Plan, layovers: Sequence[Layover]) -> Plan:
    return replace(plan, usage=with_plant(plan.usage, plan.scenario, layovers))


def _at_the_earliest(layover: Layover) -> Layover:
    if not layover.is_automatic:
        return layover
    return replace(layover, plant_on_s=max(layover.start_s, layover.end_s - _LONGEST_S))


def _window(plan: Plan, layover: Layover) -> Span | None:
    """The whole steps in which the plant may run."""
    step_s = plan.scenario.simulation.resolved_step_s
    first = math.ceil(layover.plant_on_s / step_s - 1e-9)
    end = math.floor(layover.end_s / step_s + 1e-9)
    return Span(first * step_s, step_s, end - first) if end > first else None


def _waiting(layover: Layover, window: Span, steps: int) -> Layover:
    on_s = window.start_s + steps * window.step_s
    return replace(layover, plant_on_s=on_s if steps < window.steps else layover.end_s)


def _advance(plan: Plan, state: State, from_s: float, to_s: float) -> None:
    simulation = plan.scenario.simulation
    for span in chunks(from_s, to_s, simulation.resolved_step_s, simulation.steps_per_row):
        around = plan.surroundings(span)
        plan.car.advance(state, span, around.exposure, plan.usage.duty(around.edges_s))


def _latest_start(plan: Plan, on: Usage, state: State, window: Span) -> tuple[State, int, bool]:
    """The state at the window's end, the steps that the plant waits, and whether it will do."""
    around = plan.surroundings(window)
    waiting, running = plan.usage.duty(around.edges_s), on.duty(around.edges_s)
    # Boarding chills the cabin however early the plant has started.
    shut = running._replace(doors_open=np.zeros(window.steps))

    def after(before: State, duty: Duty, first: int, end: int) -> State:
        moved, steps = before.copy(), np.arange(first, end)
        if len(steps):
            span = Span(window.start_s + first * window.step_s, window.step_s, len(steps))
            span = span._replace(steps_per_row=len(steps))
            plan.car.advance(moved, span, around.exposure.taken(steps), duty.taken(steps))
        return moved

    best = after(state, shut, 0, window.steps)
    controls, outdoor_c = plan.car.controls, around.exposure.air_c[-1]
    heating_c, cooling_c = (
        np.interp(outdoor_c, *curve) for curve in (controls.heating_c, controls.cooling_c)
    )
    coldest_c, warmest_c = min(heating_c, best.air[3]), max(cooling_c, best.air[3])

    def is_ready(end: State) -> bool:
        air_c, radiant_c = end.air[0], end.air[3]
        return bool(
            heating_c - _REACHED_K <= air_c <= cooling_c + _REACHED_K
            and coldest_c - _RADIANT_K <= radiant_c <= warmest_c + _RADIANT_K
        )

    early, late = 0, window.steps + 1
    while late - early > 1:
        middle = (early + late) // 2
        waited = after(state, waiting, early, middle)
        if is_ready(after(waited, shut, middle, window.steps)):
            early, state = middle, waited
        else:
            late = middle
    reached = early > 0 or is_ready(best)
    return after(state, running, early, window.steps), early, reached
