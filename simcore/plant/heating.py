"""The heat pump with its defrosting, and then the heater."""

import math
from typing import NamedTuple

from simcore.compiler import inlined, subroutine
from simcore.plant.coil import Entering
from simcore.plant.cycling import LEAST_OVER_FAN, load_for, running_share
from simcore.plant.fan import Airflow, in_thin_air_c
from simcore.plant.ratings import HEATS, is_beyond, rating_at, with_less_air
from simcore.plant.records import Demand, Heater, HeatPump
from simcore.psychrometrics import humidity_at, specific_heat

TIMED_DEFROST_SHARE = 3.5 / 60


class Duct(NamedTuple):
    """The supply air as the heaters meet it."""

    air: Entering
    flow: Airflow
    room_w: float  # what brings it to the highest supply temperature
    fan_w: float  # that runs only with them


class Pumped(NamedTuple):
    heat_w: float
    electric_w: float  # with that for defrosting
    defrost_w: float
    running: float
    beyond_table: float


NOT_PUMPED = Pumped(0.0, 0.0, 0.0, 0.0, 0.0)


@subroutine
def pumped(pump: HeatPump, demand: Demand, duct: Duct, wanted_w: float) -> Pumped:
    ratings, available = pump.ratings, ducted(demand)
    outdoor_c = in_thin_air_c(demand.outdoor_c, -pump.evaporator_fall_k, demand.pressure_pa)
    rating = rating_at(ratings, HEATS, outdoor_c, duct.air.temp_c)
    capacity_w = rating.capacity_w * with_less_air(duct.flow.speed)
    power_w, defrost_w = rating.power_w, 0.0
    if demand.outdoor_c <= pump.defrost_below_c:
        capacity_w, power_w, defrost_w = _frosted(pump, demand, capacity_w, power_w)
    if capacity_w <= 0.0:
        return NOT_PUMPED
    most_w = min(capacity_w, duct.room_w)
    least_w = min(max(pump.least_load * capacity_w, LEAST_OVER_FAN * duct.fan_w), most_w)
    load = load_for(wanted_w, least_w, duct.fan_w, pump.cycling_loss)
    steady_w = min(max(wanted_w - duct.fan_w, least_w), most_w)
    running = available * running_share(load, pump.cycling_loss)
    supply_c = duct.air.temp_c + steady_w / (duct.flow.kg_s * specific_heat(duct.air.humidity))
    kept = 1 + pump.cop_per_k_supply * max(supply_c - pump.hot_supply_c, 0.0)
    power_w = power_w / kept if power_w < kept * capacity_w else capacity_w  # a COP of 1 at least
    working = running * steady_w / capacity_w
    return Pumped(
        available * load * steady_w,
        working * (power_w + defrost_w),
        working * defrost_w,
        running,
        running * is_beyond(ratings.table, outdoor_c, duct.air.temp_c),
    )


@inlined
def _frosted(
    pump: HeatPump, demand: Demand, capacity_w: float, power_w: float
) -> tuple[float, float, float]:
    """Capacity, power, and the power to defrost by reversing the cycle.

    This is the empirical model of DOE-2.1E, with the coefficients that EnergyPlus uses.
    """
    coil_c = 0.82 * demand.outdoor_c - 8.589
    frost = max(demand.outdoor_humidity - humidity_at(coil_c, 1.0, demand.pressure_pa), 1e-6)
    if pump.defrost_is_timed:
        defrosting = TIMED_DEFROST_SHARE
        capacity_w *= 0.909 - 107.33 * frost
        power_w *= 0.9 - 36.45 * frost
    else:
        defrosting = frost / (frost + 0.01446)
        capacity_w *= 0.875 * (1 - defrosting)
        power_w *= 0.954 * (1 - defrosting)
    reversed_w = defrosting * pump.ratings.capacity_w / 1.01667
    taken_back_w = 0.01 * reversed_w * max(7.222 - demand.outdoor_c, 0.0)
    return capacity_w - taken_back_w, power_w, reversed_w / pump.ratings.cop


@inlined
def heated(
    heater: Heater, demand: Demand, duct: Duct, pump: Pumped, wanted_w: float
) -> tuple[float, float]:
    """The heater's output, and the share of the time for which it or the pump needs the fan."""
    wanted_w -= pump.heat_w + pump.running * duct.fan_w
    if wanted_w <= 1e-6 or heater.capacity_w <= 0.0:
        return 0.0, pump.running
    most_w = heater.capacity_w
    if heater.is_in_cabin:
        if heater.surface_w_k > 0.0:
            most_w = min(most_w, heater.surface_w_k * (heater.medium_c - duct.air.cabin_c))
        return demand.heating * min(wanted_w, max(most_w, 0.0)), pump.running
    if heater.surface_w_k > 0.0:
        air_w_k = duct.flow.kg_s * specific_heat(duct.air.humidity)
        to_medium_w = air_w_k * (heater.medium_c - duct.air.temp_c) - pump.heat_w
        most_w = min(most_w, to_medium_w * (1 - math.exp(-heater.surface_w_k / air_w_k)))
    most_w, available = max(min(most_w, duct.room_w - pump.heat_w), 0.0), ducted(demand)
    if pump.running > 0.0:
        return available * min(wanted_w, most_w), pump.running
    running = available * load_for(wanted_w, most_w, duct.fan_w, 0.0)
    return running * most_w, running


@inlined
def ducted(demand: Demand) -> float:
    """The share of the step for which the supply air can be heated."""
    return min(demand.heating, demand.fans)
