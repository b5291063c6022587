"""The cabin air in one step: what enters it, and what the plant makes of that."""

import math
from typing import NamedTuple

from simcore.arrays import Array
from simcore.cabin.balance import Balance, Gains, close_balance
from simcore.cabin.node import Node, node, rises
from simcore.cabin.records import Air, Cabin, Controls, Outdoors, Use
from simcore.cabin.ventilation import (
    Airing,
    Freshening,
    Limits,
    Warmth,
    allows_free_cooling,
    free_cooling,
    fresh_air,
    leakage,
)
from simcore.compiler import inlined
from simcore.curves import linear
from simcore.plant.records import Demand, Equipment, Memory
from simcore.psychrometrics import specific_heat, vapour_enthalpy
from simcore.unrolled import assign


class InternalGains(NamedTuple):
    """At the cabin temperature of the step's start."""

    people_w: float
    people_w_k: float  # their heat falls as the cabin warms
    people_kg_s: float
    appliances_w: float
    logged_w: float
    radiant_w: float  # of those of people and appliances


class Conditioned(NamedTuple):
    balance: Balance
    co2: Node
    demand: Demand
    fresh_kg_s: float
    leak_kg_s: float


@inlined
def internal_gains(cabin: Cabin, use: Use, cabin_c: float) -> InternalGains:
    person_w, slope = linear(cabin.passenger_heat_w, 1, cabin_c)
    latent_w = linear(cabin.passenger_heat_w, 2, cabin_c)[0]
    people_w, appliances_w = use.passengers * person_w, use.appliances * cabin.appliances_w
    return InternalGains(
        people_w,
        use.passengers * slope,
        use.passengers * latent_w / vapour_enthalpy(cabin_c),
        appliances_w,
        0.0 if math.isnan(use.logged_heat_w) else use.logged_heat_w,
        cabin.passenger_radiant_share * people_w + cabin.appliances_radiant_share * appliances_w,
    )


@inlined
def condition_air(
    cabin: Cabin,
    controls: Controls,
    equipment: Equipment | None,
    plant_state: Array,
    outdoors: Outdoors,
    use: Use,
    air: Air,
    within: InternalGains,
    body: tuple[float, float],
    step_s: float,
) -> Conditioned:
    """`body` is the source and conductance of the faces, with the sun."""
    leak = leakage(cabin, outdoors, use.doors_open, air.temp_c)
    limits = _limits(controls, outdoors, use)
    air_j_kgk, colder_k = specific_heat(outdoors.humidity), air.temp_c - outdoors.air_c
    heat_w = body[0] - body[1] * air.temp_c - leak * air_j_kgk * colder_k
    warmth = Warmth(
        air.temp_c,
        heat_w + within.people_w + within.appliances_w + within.logged_w,
        body[1] + leak * air_j_kgk - within.people_w_k,
        cabin.air_kg * specific_heat(air.humidity),
    )
    fresh = use.logged_fresh_air_kg_s
    if math.isnan(fresh):
        open_share = max(use.fans - use.standby, 0.0)
        airing = Airing(
            outdoors.air_c, outdoors.pressure_pa, use.passengers, open_share, leak, air.co2_ppm,
            step_s,
        )  # fmt: skip
        fresh = fresh_air(cabin, controls, equipment, airing)
        if equipment is not None:  # noqa: SIM102  numba leaves out only a plain test of None
            if open_share > 0.0 and allows_free_cooling(equipment, limits, outdoors):
                case = Freshening(
                    equipment.fan, equipment.supply_kg_s, warmth, outdoors.humidity, airing
                )
                fresh = free_cooling(case, limits.cooling_c, fresh, controls.max_fresh_air_kg_s)
    exchange = fresh + leak
    dilution = rises(cabin.air_kg, exchange, step_s)
    co2_source = use.passengers * cabin.passenger_co2_ppm_kg_s
    co2 = node(air.co2_ppm, co2_source - exchange * (air.co2_ppm - cabin.outdoor_co2_ppm), dilution)

    fresh_w_k = fresh * air_j_kgk
    warming = rises(warmth.capacity_j_k, warmth.conductance_w_k + fresh_w_k, step_s)
    water_kg_s = within.people_kg_s + exchange * (outdoors.humidity - air.humidity)
    gains = Gains(
        node(air.temp_c, warmth.inflow_w - fresh_w_k * colder_k, warming),
        node(air.humidity, water_kg_s, dilution),
        air.temp_c,
        _recalled(plant_state),
    )
    demand = Demand(
        limits.heating_c, limits.cooling_c, limits.min_relative_humidity,
        limits.max_relative_humidity, limits.max_humidity, outdoors.air_c, outdoors.humidity,
        outdoors.pressure_pa, fresh, use.cooling, use.heating, use.fans, use.standby > 0.5,
        use.refill > 0.0, step_s,
    )  # fmt: skip
    balance = close_balance(equipment, demand, gains)
    if equipment is not None:
        assign(plant_state, 0, balance.action.memory)
    return Conditioned(balance, co2, demand, fresh, leak)


@inlined
def _recalled(state: Array) -> Memory:
    return Memory(state[0], state[1], state[2], state[3], state[4], state[5], state[6], state[7])


@inlined
def _limits(controls: Controls, outdoors: Outdoors, use: Use) -> Limits:
    heating_c = linear(controls.heating_c, 1, outdoors.air_c)[0]
    cooling_c = linear(controls.cooling_c, 1, outdoors.air_c)[0]
    driest, wettest = controls.min_relative_humidity, controls.max_relative_humidity
    most_humidity = controls.max_humidity
    if use.standby > 0.5:
        heating_c, cooling_c = controls.standby_heating_c, controls.standby_cooling_c
        driest, wettest, most_humidity = 0.0, math.inf, math.inf
    if not math.isnan(use.logged_heating_c):
        heating_c, cooling_c = use.logged_heating_c, max(cooling_c, use.logged_heating_c)
    if not math.isnan(use.logged_cooling_c):
        heating_c, cooling_c = min(heating_c, use.logged_cooling_c), use.logged_cooling_c
    if not math.isnan(use.logged_heat_w):
        heating_c = -math.inf
    return Limits(heating_c, cooling_c, driest, wettest, most_humidity)
