"""The car's state at the start of the run."""

import math
from itertools import compress

from railload.engine.logged import logged_state, starts_as_logged
from railload.engine.plan import FIRST_MINUTE, Plan
from scenarios.builders.walls import masses_of
from simcore.cabin.records import State
from simcore.constants import DAY_S, HOUR_S
from simcore.psychrometrics import DRY_AIR_J_KGK
from simcore.timeline import Span, chunks

# Standing starts from a steady state, whose error falls to e^-7 of a few kelvin in this time.
_TIME_CONSTANTS = 7
# Whole blocks, so that similar cars in a sweep share the weather of their wait.
_BLOCK_S = 6 * HOUR_S
_LONGEST_S = 60 * DAY_S
# Of a long wait at a short step, all but the last steps are taken at this length.
_MOST_SHORT_STEPS, _SETTLING_STEP_S = 20_000, 60.0
# A steady state is that of the first instant. A step's mean would depend on its length.
_INSTANT_S = 0.01


def starting_state(plan: Plan) -> tuple[State, list[str]]:
    simulation, car = plan.scenario.simulation, plan.car
    warnings = []
    if simulation.start_temp_c is not None:
        state = car.uniform_state(simulation.start_temp_c, plan.surroundings(FIRST_MINUTE).exposure)
    elif starts_as_logged(plan):
        state = logged_state(plan)
    else:
        step_s = simulation.resolved_step_s
        wanted_s = 0.0 if simulation.start == "steady" else _settling_time_s(plan)
        start_s = plan.journey.start_utc_s
        steps = math.floor(
            min(wanted_s, start_s - plan.climate.earliest_s(start_s)) / step_s + 1e-9
        )
        state = _after_standing(plan, max(steps, 0), step_s, powered=simulation.start != "soaked")
        if steps * step_s < wanted_s / 2:
            warnings.append(
                f"The weather reaches only {max(steps, 0) * step_s / HOUR_S:.2g} h back from the "
                f"start, so the car starts there in steady state. With {wanted_s / HOUR_S:g} h "
                "it would settle first."
            )
    for index, mass in enumerate(masses_of(plan.scenario.vehicle)):
        if mass.start_temp_c is not None:
            car.body.set_mass_temperature(state, index, mass.start_temp_c)
    return state, warnings


def recovers_at_once(plan: Plan, load: str, start_s: float, end_s: float) -> bool:
    """Whether an ideal plant's cooling or heating takes over a drifted cabin in this interval."""
    if plan.car.equipment:
        return False
    simulation, running = plan.scenario.simulation, getattr(plan.usage, load)
    standby = plan.usage.standby
    switched_on_s = [
        *compress(running.times_s, running.values[1:]),
        *compress(standby.times_s, standby.values[:-1]),
    ]
    if simulation.start == "soaked" or simulation.start_temp_c is not None:
        switched_on_s.append(0.0)
    # A plant that comes on within a step may finish its work in the next.
    return any(start_s - simulation.resolved_step_s < time_s < end_s for time_s in switched_on_s)


def _after_standing(plan: Plan, steps: int, step_s: float, powered: bool) -> State:
    """The empty car at its origin, from a steady state this many steps before the start."""
    usage, car = plan.usage.standing_empty(powered, overnight=True), plan.car

    def stand() -> State:
        start_s = turn_s = -steps * step_s
        if step_s < _SETTLING_STEP_S and plan.scenario.simulation.conduction != "convolution":
            turn_s = -min(steps, _MOST_SHORT_STEPS) * step_s
        around = plan.surroundings(Span(start_s, _INSTANT_S, 1))
        at_first = plan.usage.standing_empty(powered).duty(around.edges_s)
        state = car.steady_state(around.exposure, at_first)
        for from_s, to_s, length_s in ((start_s, turn_s, _SETTLING_STEP_S), (turn_s, 0.0, step_s)):
            for span in chunks(from_s, to_s, length_s, math.ceil(_BLOCK_S / length_s)):
                around = plan.surroundings(span)
                car.advance(state, span, around.exposure, usage.duty(around.edges_s))
        return state

    key = plan.journey, plan.climate, car.when_empty, usage, steps, step_s
    return plan.stages.start(key, plan.faces, stand)


def _settling_time_s(plan: Plan) -> float:
    car, body = plan.car, plan.car.body
    floating_s = body.floating_time_s + DRY_AIR_J_KGK * car.cabin.air_kg / body.loss_w_k
    time_constant_s = max(plan.built.slowest_wall_s, floating_s)
    return min(math.ceil(_TIME_CONSTANTS * time_constant_s / _BLOCK_S) * _BLOCK_S, _LONGEST_S)
