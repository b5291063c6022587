"""The car's state at the start of the run."""

import math
from itertools import compress

from railload.engine.plan import FIRST_MINUTE, Plan
from scenarios.builders.body import masses_of
from simcore.cabin.records import State
from simcore.constants import DAY_S, HOUR_S
from simcore.psychrometrics import DRY_AIR_J_KGK
from simcore.timeline import Span, chunks

# Standing starts from a steady state, whose error falls to e^-7 of a few kelvin in this time.
_TIME_CONSTANTS = 7
# Whole blocks, so that similar cars in a sweep share the weather of their wait.
_BLOCK_S = 6 * HOUR_S
_LONGEST_S = 60 * DAY_S


def starting_state(plan: Plan) -> tuple[State, list[str]]:
    simulation, car = plan.scenario.simulation, plan.car
    warnings = []
    if simulation.start_temp_c is not None:
        state = car.uniform_state(
            simulation.start_temp_c, plan.surroundings(FIRST_MINUTE, 1).exposure
        )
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
    switched_on_s = list(compress(running.times_s, running.values[1:]))
    if simulation.start == "soaked" or simulation.start_temp_c is not None:
        switched_on_s.append(0.0)
    # A plant that comes on within a step may finish its work in the next.
    return any(start_s - simulation.resolved_step_s < time_s < end_s for time_s in switched_on_s)


def _after_standing(plan: Plan, steps: int, step_s: float, powered: bool) -> State:
    """The empty car at its origin, from a steady state this many steps before the start."""
    usage, car = plan.usage.standing_empty(powered), plan.car

    def stand() -> State:
        if not steps:
            first = Span(0.0, min(step_s, plan.journey.duration_s), 1)
            around = plan.surroundings(first, 1)
            return car.steady_state(around.exposure, usage.duty(around.edges_s))
        state, steps_per_row = None, math.ceil(_BLOCK_S / step_s)
        for span in chunks(-steps * step_s, 0.0, step_s, steps_per_row):
            around = plan.surroundings(span, steps_per_row)
            duty = usage.duty(around.edges_s)
            state = state or car.steady_state(around.exposure, duty)
            car.advance(state, span, around.exposure, duty, steps_per_row)
        assert state is not None
        return state

    key = plan.journey, plan.climate, car.when_empty, usage, steps, step_s
    return plan.stages.start(key, plan.faces, stand)


def _settling_time_s(plan: Plan) -> float:
    car, body = plan.car, plan.car.body
    floating_s = body.floating_time_s + DRY_AIR_J_KGK * car.cabin.air_kg / body.loss_w_k
    time_constant_s = max(plan.built.slowest_wall_s, floating_s)
    return min(math.ceil(_TIME_CONSTANTS * time_constant_s / _BLOCK_S) * _BLOCK_S, _LONGEST_S)
