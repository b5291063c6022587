"""Pre-conditioning that starts just early enough. The car is taken through its run on trial."""

import math
from dataclasses import replace

import numpy as np

from railload.engine.plan import Plan
from railload.engine.start import starting_state
from scenarios.builders.usage import Usage, with_plant
from scenarios.routes.journey import Layover
from simcore.cabin.records import Duty, State
from simcore.constants import HOUR_S
from simcore.timeline import Span, chunks

LONGEST_S = 6 * HOUR_S
# A plant that modulates comes ever closer to its set point, so this much counts as there.
_REACHED_K = 0.2


def with_starting_times(plan: Plan, start: State | None) -> Plan:
    """Each automatic layover gets the latest step from which the plant reaches its set point."""
    journey = plan.journey
    if not any(each.is_automatic for each in journey.layovers):
        return plan
    night = [journey.night_before] if journey.night_before else []
    layovers = [_leading_by(each, LONGEST_S) for each in (*night, *journey.layovers)]
    earliest = replace(plan, usage=with_plant(plan.usage, plan.scenario, layovers))
    state = start.copy() if start else starting_state(earliest)[0]
    step_s, now_s, short = plan.scenario.simulation.resolved_step_s, 0.0, 0
    for index, layover in enumerate(layovers):
        first = math.ceil(layover.plant_on_s / step_s - 1e-9)
        last = math.floor(layover.end_s / step_s + 1e-9)
        if layover.is_automatic and 0 <= first < last:
            _advance(earliest, state, now_s, first * step_s)
            window = Span(first * step_s, step_s, last - first)
            state, steps, reached = _latest_start(plan, earliest.usage, state, window)
            on_s = (first + steps) * step_s if steps < window.steps else layover.end_s
            layovers[index] = replace(layover, plant_on_s=on_s)
            now_s, short = window.end_s, short + (not reached)
    # The night before the run is given as long as the first within it.
    mornings = (e for e in layovers[1:] if e.is_automatic and e.end_s >= _second_day_s(plan))
    if night and (morning := next(mornings, None)):
        layovers[0] = _leading_by(night[0], morning.end_s - morning.plant_on_s)
    warning = (
        f"Pre-conditioning does not reach the set point before {short} of the departures, though "
        f"it starts on arrival or {LONGEST_S / HOUR_S:g} h ahead."
    )
    return replace(
        plan,
        usage=with_plant(plan.usage, plan.scenario, layovers),
        warnings=(*plan.warnings, warning) if short else plan.warnings,
    )


def _second_day_s(plan: Plan) -> float:
    return min((*plan.journey.day_starts_s[1:2], plan.journey.duration_s))


def _leading_by(layover: Layover, lead_s: float) -> Layover:
    if not layover.is_automatic:
        return layover
    return replace(layover, plant_on_s=max(layover.start_s, layover.end_s - lead_s))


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

    def will_do(before: State, first: int) -> bool:
        controls, outdoor_c = plan.car.controls, around.exposure.air_c[-1]
        cabin_c = after(before, shut, first, window.steps).air[0]
        lowest_c, highest_c = (
            np.interp(outdoor_c, *curve) for curve in (controls.heating_c, controls.cooling_c)
        )
        return bool(lowest_c - _REACHED_K <= cabin_c <= highest_c + _REACHED_K)

    early, late = 0, window.steps + 1
    while late - early > 1:
        middle = (early + late) // 2
        waited = after(state, waiting, early, middle)
        if will_do(waited, middle):
            early, state = middle, waited
        else:
            late = middle
    reached = early > 0 or will_do(state, 0)
    return after(state, running, early, window.steps), early, reached
