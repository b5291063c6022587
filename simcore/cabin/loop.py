"""The one time loop. Every conduction method, plant and study goes through it.

Each step takes the means of its inputs and solves faces, air, water and plant together for their
means, which makes the scheme conservative and of second order. The faces meet the air only
through an `Enclosure`, so a further zone would be a further pair of those.
"""

import math

from simcore.arrays import Indices
from simcore.cabin.air import condition_air, internal_gains
from simcore.cabin.faces import Work, close_faces, open_faces, recall_modes
from simcore.cabin.outputs import Integrals
from simcore.cabin.recording import Solved, record
from simcore.cabin.records import (
    LOGGED_COOLING_C,
    LOGGED_FRESH_AIR_KG_S,
    LOGGED_HEAT_W,
    LOGGED_HEATING_C,
    Air,
    Cabin,
    Controls,
    Duty,
    Exposure,
    Outdoors,
    Panels,
    State,
    Use,
)
from simcore.cabin.votes import add_votes
from simcore.compiler import compiled, inlined
from simcore.plant.records import Equipment


@compiled
def advance(
    panels: Panels,
    cabin: Cabin,
    controls: Controls,
    equipment: Equipment | None,
    exposure: Exposure,
    duty: Duty,
    first_step: int,
    end_step: int,
    row_ends: Indices,
    state: State,
    work: Work,
    out: Integrals,
) -> None:
    """Move `state` through a range of steps, and add what happened to the rows of `out`."""
    step_s, row = panels.step_s, 0
    air = Air(state.air[0], state.air[1], state.air[2])
    recall_modes(panels, state.modes, work.past)

    # With max() the compiler knows that no index counts from the end.
    for i in range(max(first_step, 0), end_step):
        while i >= row_ends[row]:
            row += 1
        outdoors, use, sun_w = _outdoors(exposure, i), _use(duty, i), exposure.cabin_sun_w[i]
        within = internal_gains(cabin, use, air.temp_c)
        enclosure = open_faces(panels, state, exposure, duty.logged, i, within.radiant_w, work)
        body = (enclosure.source_w + sun_w, enclosure.conductance_w_k)
        conditioned = condition_air(
            cabin, controls, equipment, state.plant, outdoors, use, air, within, body, step_s
        )
        heat, water = conditioned.balance.heat, conditioned.balance.water
        flows = close_faces(panels, state, enclosure, heat.mean, work, out.faces, row)
        solved = Solved(outdoors, use, air, within, conditioned, flows, sun_w, step_s)
        record(cabin, controls, equipment, solved, state.faces, out, i, row)
        air = Air(heat.end, water.end, conditioned.co2.end)

    state.air[0], state.air[1], state.air[2] = air
    add_votes(cabin, duty.in_service, (first_step, end_step), row_ends, step_s, out)


@inlined
def _outdoors(exposure: Exposure, i: int) -> Outdoors:
    return Outdoors(
        exposure.air_c[i], exposure.humidity[i], exposure.pressure_pa[i], exposure.speed_m_s[i]
    )


@inlined
def _use(duty: Duty, i: int) -> Use:
    logged, is_logged = duty.logged, len(duty.logged) > 0
    return Use(
        duty.passengers[i],
        duty.in_service[i],
        duty.doors_open[i],
        duty.cooling[i],
        duty.heating[i],
        duty.fans[i],
        duty.appliances[i],
        duty.standby[i],
        duty.refill[i],
        logged[i, LOGGED_HEAT_W] if is_logged else math.nan,
        logged[i, LOGGED_HEATING_C] if is_logged else math.nan,
        logged[i, LOGGED_COOLING_C] if is_logged else math.nan,
        logged[i, LOGGED_FRESH_AIR_KG_S] if is_logged else math.nan,
    )
