"""Outdoor air that enters the cabin, in kg of dry air per second."""

import math
from typing import NamedTuple

from simcore.cabin.node import node, rises
from simcore.cabin.records import Cabin, Controls, Outdoors
from simcore.compiler import inlined, subroutine
from simcore.constants import ZERO_CELSIUS_K
from simcore.curves import clamp, stepped
from simcore.plant.fan import airflow, thinning
from simcore.plant.records import Equipment, Fan
from simcore.plant.search import MOST_TRIALS, narrowed, searching
from simcore.psychrometrics import dry_air_density, humidity_at, specific_heat, vapour_pressure

_SOLVED_PPM = 1e-7
# Free cooling ends within twice this below the set point, so that the coil stays off.
_SOLVED_K = 1e-4


class Airing(NamedTuple):
    """What the fresh air of one step depends on."""

    outdoor_c: float
    pressure_pa: float
    passengers: float
    fans: float
    leak_kg_s: float
    co2_ppm: float
    step_s: float


class Warmth(NamedTuple):
    """The heat balance of the cabin's air, without fresh air and plant."""

    start_c: float
    inflow_w: float  # at that temperature
    conductance_w_k: float
    capacity_j_k: float


class Limits(NamedTuple):
    """What the plant is to hold in one step."""

    heating_c: float
    cooling_c: float
    min_relative_humidity: float
    max_relative_humidity: float
    max_humidity: float


class Freshening(NamedTuple):
    """What free cooling in one step depends on."""

    fan: Fan
    supply_kg_s: float
    cabin: Warmth
    outdoor_humidity: float
    now: Airing


class _Stale(NamedTuple):
    excess_ppm: float  # of CO2 over the outdoor air's
    source_ppm_kg_s: float
    air_kg: float


@inlined
def leakage(cabin: Cabin, outdoors: Outdoors, doors_open: float, cabin_c: float) -> float:
    flow = cabin.leakage_at_rest_kg_s + doors_open * cabin.doors_kg_s
    if doors_open * cabin.doors_buoyancy_m3_s > 0.0:
        mean_c = (cabin_c + outdoors.air_c) / 2
        buoyancy = math.sqrt(abs(cabin_c - outdoors.air_c) / (mean_c + ZERO_CELSIUS_K))
        density = dry_air_density(mean_c, outdoors.humidity, outdoors.pressure_pa)
        flow += doors_open * cabin.doors_buoyancy_m3_s * buoyancy * density
    ratio = outdoors.speed_m_s / cabin.leakage_speed_m_s
    if cabin.leakage_exponent != 1.0:
        ratio **= cabin.leakage_exponent
    return flow + cabin.leakage_at_speed_kg_s * ratio


@inlined
def fresh_air(cabin: Cabin, controls: Controls, equipment: Equipment | None, now: Airing) -> float:
    """The largest of the flows that are asked for, as far as the cap and the fan allow."""
    per_person = stepped(controls.fresh_air_kg_s_person, now.outdoor_c)
    flow = max(stepped(controls.fresh_air_kg_s, now.outdoor_c), now.passengers * per_person)
    most = controls.max_fresh_air_kg_s
    if equipment is not None:
        supply_kg_s = equipment.supply_kg_s * thinning(now.pressure_pa)
        flow, most = max(flow, equipment.fresh_share * supply_kg_s), min(most, supply_kg_s)
    flow = min(flow, most)
    if controls.co2_setpoint_ppm < 1e6:
        flow = _flow_for_co2(cabin, controls.co2_setpoint_ppm, now, flow, most)
    return now.fans * flow


@inlined
def _flow_for_co2(
    cabin: Cabin, setpoint_ppm: float, now: Airing, least: float, most: float
) -> float:
    """The least flow between the bounds that leaves CO2 at its set point at the step's end."""
    allowed_ppm = setpoint_ppm - cabin.outdoor_co2_ppm
    source = now.passengers * cabin.passenger_co2_ppm_kg_s
    stale = _Stale(now.co2_ppm - cabin.outdoor_co2_ppm, source, cabin.air_kg)
    if _excess_after(stale, now, least) <= allowed_ppm:
        return least
    if _excess_after(stale, now, most) >= allowed_ppm:
        return most
    holding = clamp(source / allowed_ppm - now.leak_kg_s, least, most)
    search = searching(holding, least, most, -allowed_ppm * now.step_s / cabin.air_kg)
    for _ in range(MOST_TRIALS):
        over_ppm = _excess_after(stale, now, search.x) - allowed_ppm
        if abs(over_ppm) < _SOLVED_PPM:
            break
        search = narrowed(search, over_ppm)
    return search.x


@subroutine
def _excess_after(stale: _Stale, now: Airing, fresh_kg_s: float) -> float:
    change = now.leak_kg_s + fresh_kg_s
    inflow = stale.source_ppm_kg_s - change * stale.excess_ppm
    return node(stale.excess_ppm, inflow, rises(stale.air_kg, change, now.step_s)).end


@inlined
def allows_free_cooling(equipment: Equipment, limits: Limits, outdoors: Outdoors) -> bool:
    """It depends on no state of the cabin, so it cannot switch itself on and off."""
    if equipment.free_cooling_vapour_pa <= 0.0 or not outdoors.air_c < limits.cooling_c < math.inf:
        return False
    humidity, pressure_pa = outdoors.humidity, outdoors.pressure_pa
    wettest = humidity_at(limits.cooling_c, min(limits.max_relative_humidity, 1.0), pressure_pa)
    is_dry = vapour_pressure(humidity, pressure_pa) < equipment.free_cooling_vapour_pa
    return is_dry and humidity < min(wettest, limits.max_humidity)


@subroutine
def free_cooling(case: Freshening, setpoint_c: float, least: float, most: float) -> float:
    """The least flow between the bounds that leaves the cabin at its set point by itself."""
    most = case.now.fans * min(most, case.supply_kg_s * thinning(case.now.pressure_pa))
    target_c, warmest_c = setpoint_c - _SOLVED_K, _temp_after(case, least)
    if warmest_c <= setpoint_c or most <= least:
        return least
    coolest_c = _temp_after(case, most)
    if coolest_c >= target_c:
        return most if coolest_c < warmest_c else least  # a faster fan may outweigh its air
    slope = (coolest_c - warmest_c) / (most - least)
    search = searching(least + (target_c - warmest_c) / slope, least, most, slope)
    for _ in range(MOST_TRIALS):
        over_k = _temp_after(case, search.x) - target_c
        if abs(over_k) < _SOLVED_K:
            break
        search = narrowed(search, over_k)
    return search.x


@subroutine
def _temp_after(case: Freshening, fresh_kg_s: float) -> float:
    fan, supply_kg_s, cabin, outdoor_humidity, now = case
    thin, air_w_k = thinning(now.pressure_pa), fresh_kg_s * specific_heat(outdoor_humidity)
    flow = airflow(fan, supply_kg_s, thin, fresh_kg_s / now.fans, 0.0, fan.runs_on_demand)
    inflow_w = cabin.inflow_w + now.fans * flow.steady_share * flow.power_w
    inflow_w += air_w_k * (now.outdoor_c - cabin.start_c)
    rise = rises(cabin.capacity_j_k, cabin.conductance_w_k + air_w_k, now.step_s)
    return node(cabin.start_c, inflow_w, rise).end
