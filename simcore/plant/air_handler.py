"""Real equipment in one step.

What the equipment can do depends on the cabin's state during the step, which depends on what the
equipment does. So the heat delivered is searched for, and for each trial of it the condensate.
Both start from the trend of the steps before, and the first trial is mostly good enough. The
cabin always gets what a trial found, so its balances close however rough the guess was.
"""

import math

from simcore.cabin.node import Node, driven
from simcore.compiler import inlined, subroutine
from simcore.curves import clamp
from simcore.plant.air_path import Task, Trial, mixed, set_task, try_out
from simcore.plant.ice import is_empty, melting
from simcore.plant.ratings import is_beyond
from simcore.plant.records import (
    NO_MEMORY,
    NO_OPERATION,
    Action,
    Demand,
    Equipment,
    Memory,
    Operation,
)
from simcore.plant.search import MOST_TRIALS, narrowed, searching
from simcore.psychrometrics import VAPOUR_J_KGK, enthalpy, temperature, vapour_enthalpy

# How far the cabin's state at the step's end may lie from the guess.
_SOLVED_K, _SOLVED_HUMIDITY = 1e-3, 5e-7
_NO_ANSWER = Action(math.nan, math.nan, math.nan, math.nan, math.nan, NO_OPERATION, NO_MEMORY)


@inlined
def net_heat_w(action: Action) -> float:
    gains_w = action.operation.fan_w + action.operation.heat_recovery_w
    return action.heating_w + gains_w - action.cooling_w


@inlined
def net_water_kg_s(action: Action) -> float:
    return action.humidifier_kg_s - action.condensate_kg_s


@subroutine
def equipment_action(
    equipment: Equipment, demand: Demand, before: Memory, heat: Node, water: Node
) -> Action:
    """If no answer is found the action is NaN, which stops the run."""
    if math.isnan(heat.end + water.end):
        return _NO_ANSWER
    task = set_task(equipment, demand, before.melted_kg, heat, water)
    flow, reach_w = task.flow, abs(task.wanted_w) + task.flow.power_w + 1.0
    # The steepest that the slope can be. A flatter one would let the trend swing.
    steepest = -1 - (1 - flow.fresh_share) * flow.kg_s * water.mean_rise
    drip = searching(before.condensate_kg_s + before.condensate_change_kg_s, 0.0, 0.0, steepest)
    first_w = before.delivered_w + before.delivered_change_w if before.fell_short else task.wanted_w
    delivered = searching(clamp(first_w, -reach_w, reach_w), -reach_w, reach_w, -1.0)
    bulb_c = before.wet_bulb_c + before.wet_bulb_change_k
    for _ in range(MOST_TRIALS):
        drip = searching(clamp(drip.x, 0.0, flow.kg_s), -flow.kg_s, flow.kg_s, drip.slope)
        for _ in range(MOST_TRIALS):
            trial = try_out(equipment, demand, task, delivered.x, max(drip.x, 0.0), bulb_c)
            bulb_c, condensate_kg_s = trial.wet_bulb_c, trial.cooling.condensate_kg_s
            short_kg_s = condensate_kg_s - drip.x
            solved = abs(short_kg_s) * water.end_rise < _SOLVED_HUMIDITY
            if solved:
                break
            # In the long step to a steady state, the trial runs out of digits before the guess.
            solved = (drip.high - drip.low) * water.end_rise < 1e-3 * _SOLVED_HUMIDITY
            if solved:
                condensate_kg_s = max(drip.x, 0.0)
                break
            drip = narrowed(drip, short_kg_s)
        if not solved:
            break
        short_w = trial.delivered_w - delivered.x
        if min(abs(short_w), 100 * (delivered.high - delivered.low)) * heat.end_rise < _SOLVED_K:
            next_kg_s = drip.x - short_kg_s / steepest if condensate_kg_s > 0.0 else 0.0
            return _action(equipment, demand, task, trial, condensate_kg_s, before, next_kg_s)
        delivered = narrowed(delivered, short_w)
    return _NO_ANSWER


@inlined
def _action(
    equipment: Equipment,
    demand: Demand,
    task: Task,
    trial: Trial,
    condensate_kg_s: float,
    before: Memory,
    best_condensate_kg_s: float,
) -> Action:
    """Find what a trial takes to drive, and the supply air that it makes."""
    cooler, heater, flow = equipment.cooler, equipment.heater, task.flow
    cooling, pump, end_c = trial.cooling, trial.pump, driven(task.heat, trial.delivered_w).end
    # The trial split its total at the temperature that it guessed.
    cooling_w = cooling.sensible_w - condensate_kg_s * VAPOUR_J_KGK * (end_c - trial.air.cabin_c)
    total_w = cooling_w + condensate_kg_s * vapour_enthalpy(end_c)
    steam_w = trial.steam_kg_s * vapour_enthalpy(end_c)
    fan_share = demand.fans * flow.steady_share + (1 - flow.steady_share) * trial.unit_running
    fan_w, supply_kg_s = fan_share * flow.power_w, fan_share * flow.kg_s

    temp_c, humidity = trial.air.temp_c, trial.air.humidity
    if flow.steady_share < 1.0:
        temp_c, humidity = mixed(demand, trial.returning, supply_kg_s, trial.recovery_w)
    per_kg_s = 1 / supply_kg_s if supply_kg_s > 0.0 else 0.0
    added_w = trial.reheat_w + pump.heat_w + fan_w + steam_w - total_w
    added_w += 0.0 if heater.is_in_cabin else trial.heater_w
    supply_j_kg = enthalpy(temp_c, humidity) + added_w * per_kg_s
    humidity = max(humidity + (trial.steam_kg_s - condensate_kg_s) * per_kg_s, 0.0)

    ice_kg_s, melted_kg = melting(cooler, demand, before.melted_kg, total_w)
    wants_cooling = task.wanted_w < trial.recovery_w or task.wanted_drying_kg_s > 0.0
    cooling_electric_w = cooler.electric_share * cooling.power_w + cooler.auxiliary_share * total_w
    heater_electric_w = heater.electric_share * trial.heater_w
    is_beyond_table = is_beyond(cooler.ratings.table, task.condenser_c, trial.wet_bulb_c)
    operation = Operation(
        fan_w=fan_w,
        heat_recovery_w=trial.recovery_w,
        reheat_w=trial.reheat_w,
        heat_pump_w=pump.heat_w,
        cooling_capacity_w=trial.capacity_w,
        supply_kg_s=supply_kg_s,
        supply_c=temperature(supply_j_kg, humidity),
        supply_humidity=humidity,
        cooling_electric_w=cooling_electric_w,
        heat_pump_electric_w=pump.electric_w,
        heater_electric_w=heater_electric_w,
        defrost_electric_w=pump.defrost_w,
        cooling_running=cooling.running,
        heat_pump_running=pump.running,
        entering_c=trial.air.temp_c,
        entering_wet_bulb_c=trial.wet_bulb_c,
        cooling_beyond_table=cooling.running * is_beyond_table,
        heat_pump_beyond_table=pump.beyond_table,
        steam_kg_s=cooler.steam_kg_j * cooling.power_w + heater.steam_kg_j * trial.heater_w,
        fuel_kg_s=heater.fuel_kg_j * trial.heater_w,
        ice_kg_s=ice_kg_s,
        ice_left_kg=cooler.bunker_kg - (before.melted_kg + melted_kg) / 2,
        no_ice=demand.cooling * wants_cooling * is_empty(cooler, melted_kg),
    )
    memory = Memory(
        melted_kg,
        best_condensate_kg_s,
        best_condensate_kg_s - before.condensate_kg_s if best_condensate_kg_s > 0.0 else 0.0,
        1.0 * (abs(trial.delivered_w - task.wanted_w) > 1e-3),
        trial.delivered_w,
        before.fell_short * (trial.delivered_w - before.delivered_w),
        trial.wet_bulb_c,
        trial.wet_bulb_c - before.wet_bulb_c,
    )
    heating_electric_w = trial.reheat_w + pump.electric_w + heater_electric_w + steam_w
    return Action(
        cooling_w,
        trial.reheat_w + pump.heat_w + trial.heater_w,
        condensate_kg_s,
        trial.steam_kg_s,
        fan_w + cooling_electric_w + heating_electric_w,
        operation,
        memory,
    )
