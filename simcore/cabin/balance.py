"""Close the heat and water balances of one step with the plant, and with condensation."""

import math
from typing import NamedTuple

from simcore.cabin.node import Node, driven, inflow_to_reach
from simcore.compiler import inlined, subroutine
from simcore.plant.air_handler import equipment_action, net_heat_w, net_water_kg_s
from simcore.plant.ideal import ideal_action
from simcore.plant.records import Action, Demand, Equipment, Memory
from simcore.plant.search import MOST_TRIALS, narrowed, searching
from simcore.psychrometrics import WATER_J_KGK, humidity_at, saturation_with_slope, vapour_enthalpy


class Gains(NamedTuple):
    """The cabin air left to itself, and what the equipment remembers."""

    heat: Node
    water: Node
    start_c: float
    memory: Memory


class Balance(NamedTuple):
    heat: Node
    water: Node
    action: Action
    condensation_kg_s: float
    condensation_w: float


@inlined
def close_balance(equipment: Equipment | None, demand: Demand, gains: Gains) -> Balance:
    balance = _with_condensation(equipment, demand, gains, 0.0)
    if _oversaturation(balance, demand) > 1e-12:
        return _saturated(equipment, demand, gains, balance)
    return balance


@inlined
def _oversaturation(balance: Balance, demand: Demand) -> float:
    return balance.water.end - humidity_at(balance.heat.end, 1.0, demand.pressure_pa)


@inlined
def _released_j_kg(gains: Gains) -> float:
    return vapour_enthalpy(gains.start_c) - WATER_J_KGK * gains.start_c


@inlined
def _with_condensation(
    equipment: Equipment | None, demand: Demand, gains: Gains, condensation_kg_s: float
) -> Balance:
    released_w = condensation_kg_s * _released_j_kg(gains)
    heat = driven(gains.heat, released_w)
    water = driven(gains.water, -condensation_kg_s)
    if equipment is None:
        action = ideal_action(demand, heat, water)
    else:
        action = equipment_action(equipment, demand, gains.memory, heat, water)
    heat, water = driven(heat, net_heat_w(action)), driven(water, net_water_kg_s(action))
    return Balance(heat, water, action, condensation_kg_s, released_w)


@subroutine
def _saturated(equipment: Equipment | None, demand: Demand, gains: Gains, dry: Balance) -> Balance:
    """Condense what the air cannot hold. The heat that this frees lets it hold more.

    If no answer is found the condensation is NaN, which stops the run.
    """
    all_water_kg_s = -inflow_to_reach(gains.water, 0.0)
    search = searching(0.0, 0.0, all_water_kg_s, -4 * gains.water.end_rise)
    excess = _oversaturation(dry, demand)
    for _ in range(MOST_TRIALS):
        search = narrowed(search, excess)
        balance = _with_condensation(equipment, demand, gains, search.x)
        excess = _oversaturation(balance, demand)
        if abs(excess) < 1e-11:
            return balance
        if search.high - search.low < 1e-6 * search.x + 1e-12:
            return _topped_up(balance, demand, _released_j_kg(gains))
    return Balance(dry.heat, dry.water, dry.action, math.nan, math.nan)


@inlined
def _topped_up(near: Balance, demand: Demand, released_j_kg: float) -> Balance:
    """The plant's answer has only so many digits, so the last are found with its action held."""
    heat, water, condensation_kg_s = near.heat, near.water, near.condensation_kg_s
    for _ in range(3):
        saturated, slope = saturation_with_slope(heat.end, demand.pressure_pa)
        per_kg_s = water.end_rise + slope * heat.end_rise * released_j_kg
        more_kg_s = max((water.end - saturated) / per_kg_s, -condensation_kg_s)
        heat, water = driven(heat, more_kg_s * released_j_kg), driven(water, -more_kg_s)
        condensation_kg_s += more_kg_s
    return Balance(heat, water, near.action, condensation_kg_s, condensation_kg_s * released_j_kg)
