"""The air's path through real equipment, at a guess of the equipment's own effect on the cabin.

Fresh air passes the heat recovery and mixes with recirculated air. The mixture passes the coil,
the heaters, the humidifier and the fan. A part that is available for a share of the step gives
that share of what it would give in a whole one.
"""

from typing import NamedTuple

from simcore.cabin.node import Node, driven, inflow_to_reach
from simcore.compiler import inlined
from simcore.curves import clamp
from simcore.plant.coil import Entering, most_taken_j_kg, wet_bulb_felt
from simcore.plant.cooling import (
    IDLE,
    Coil,
    Cooling,
    for_drying,
    for_temperature,
    full_output_w,
    net_cooling_w,
)
from simcore.plant.fan import Airflow, airflow, in_thin_air_c, thinning
from simcore.plant.heating import NOT_PUMPED, Duct, Pumped, ducted, heated, pumped
from simcore.plant.ice import most_from_ice_w
from simcore.plant.ideal import water_to_add, water_to_remove
from simcore.plant.records import Demand, Equipment
from simcore.psychrometrics import DRY_AIR_J_KGK, enthalpy, specific_heat, temperature

# A trial may take the cabin far beyond any state that air can have.
_MOST_HUMIDITY = 0.3


class Task(NamedTuple):
    """What stays the same through the trials of one step."""

    heat: Node  # with `steady_fan_w`
    water: Node
    flow: Airflow
    steady_fan_w: float
    wanted_w: float  # beyond that
    wanted_drying_kg_s: float
    condenser_c: float  # the outdoor temperature at sea level that would load it as much
    most_cooling_w: float


class Trial(NamedTuple):
    """Means over the step."""

    air: Entering
    returning: tuple[float, float]  # temperature and humidity
    wet_bulb_c: float
    capacity_w: float
    cooling: Cooling
    pump: Pumped
    recovery_w: float
    reheat_w: float
    heater_w: float
    steam_kg_s: float
    unit_running: float  # the share of the time for which some unit needs the fan
    delivered_w: float  # to compare with `Task.wanted_w`


@inlined
def set_task(
    equipment: Equipment, demand: Demand, melted_kg: float, heat: Node, water: Node
) -> Task:
    cooler, thin = equipment.cooler, thinning(demand.pressure_pa)
    target_c = clamp(heat.end, demand.heating_c, demand.cooling_c)
    on_demand = equipment.fan.runs_on_demand or demand.is_standby
    if on_demand and equipment.humidifier_kg_s > 0.0:
        on_demand = water_to_add(demand, water, target_c) <= 0.0
    fresh_kg_s = demand.fresh_air_kg_s / demand.fans if demand.fans > 0.0 else 0.0
    load_w = inflow_to_reach(heat, target_c)
    flow = airflow(equipment.fan, equipment.supply_kg_s, thin, fresh_kg_s, load_w, on_demand)
    steady_fan_w = demand.fans * flow.steady_share * flow.power_w
    heat = driven(heat, steady_fan_w)
    target_c = clamp(heat.end, demand.heating_c, demand.cooling_c)
    can_cool = cooler.ratings.capacity_w * demand.cooling > 0.0
    return Task(
        heat,
        water,
        flow,
        steady_fan_w,
        inflow_to_reach(heat, target_c),
        water_to_remove(demand, water, target_c) if cooler.holds_humidity else 0.0,
        in_thin_air_c(demand.outdoor_c, cooler.condenser_rise_k, demand.pressure_pa),
        most_from_ice_w(cooler, demand, melted_kg)
        if can_cool and demand.outdoor_c < cooler.cutout_c
        else 0.0,
    )


@inlined
def try_out(
    equipment: Equipment,
    demand: Demand,
    task: Task,
    delivered_w: float,
    condensate_kg_s: float,
    wet_bulb_c: float,
) -> Trial:
    """The last three are the guesses."""
    cooler, flow = equipment.cooler, task.flow
    heat, dried = driven(task.heat, delivered_w), driven(task.water, -condensate_kg_s)
    steam_kg_s = 0.0
    if equipment.humidifier_kg_s > 0.0 and flow.steady_share == 1.0:
        steam_kg_s = min(water_to_add(demand, dried, heat.end), equipment.humidifier_kg_s)
        steam_kg_s *= ducted(demand)
    recirculated_kg_s = (1 - flow.fresh_share) * flow.kg_s * demand.fans
    returning = (
        _returning(heat, recirculated_kg_s * DRY_AIR_J_KGK),
        clamp(_returning(driven(dried, steam_kg_s), recirculated_kg_s), 0.0, _MOST_HUMIDITY),
    )
    recovery_w = _recovered_w(equipment, demand, heat.mean, task.wanted_w)
    temp_c, humidity = mixed(demand, returning, flow.kg_s * demand.fans, recovery_w)
    air = Entering(temp_c, humidity, demand.pressure_pa, heat.end)
    wanted_w, fan_w = task.wanted_w - recovery_w, (1 - flow.steady_share) * flow.power_w

    cooling, capacity_w, reheat_w = IDLE, 0.0, 0.0
    if cooler.ratings.capacity_w > 0.0:
        touching_kg_s = flow.kg_s / flow.speed * (1 - cooler.bypass_factor)
        wet_bulb_c, rated_w, power_w = wet_bulb_felt(
            cooler.ratings, task.condenser_c, air, touching_kg_s, wet_bulb_c
        )
    else:
        wet_bulb_c = touching_kg_s = rated_w = power_w = 0.0
    if task.most_cooling_w > 0.0 and temp_c > cooler.min_coil_c:
        coil = Coil(
            air, touching_kg_s, rated_w, power_w, most_taken_j_kg(air, cooler.min_coil_c),
            task.most_cooling_w, flow.speed, fan_w, cooler.cycling_loss,
        )  # fmt: skip
        capacity_w, surplus_w = full_output_w(coil, flow.speed), max(-wanted_w, 0.0)
        if surplus_w > 0.0:
            cooling = for_temperature(coil, cooler.stages, cooler.least_load, surplus_w)
        if task.wanted_drying_kg_s > cooling.condensate_kg_s:
            most_w = equipment.reheat_w * ducted(demand)
            cooling = for_drying(
                coil, equipment.least_air_share, cooling, task.wanted_drying_kg_s, most_w
            )
            reheat_w = clamp(net_cooling_w(coil, cooling) - surplus_w, 0.0, most_w)
    share = demand.cooling
    cooling = Cooling(
        share * cooling[0], share * cooling[1], share * cooling[2], share * cooling[3]
    )

    pump, heater_w, running = NOT_PUMPED, 0.0, cooling.running
    if wanted_w > 0.0:
        to_limit_w = flow.kg_s * specific_heat(humidity) * (equipment.max_supply_c - temp_c)
        idle_share = 1 - running / demand.fans if running > 0.0 else 1.0
        duct = Duct(air, flow, max(to_limit_w - flow.power_w, 0.0), fan_w * idle_share)
        heat_pump = equipment.heat_pump
        if heat_pump.ratings.capacity_w > 0.0 and demand.outdoor_c > heat_pump.cutout_c:
            pump = pumped(heat_pump, demand, duct, wanted_w)
        heater_w, heating_running = heated(equipment.heater, demand, duct, pump, wanted_w)
        running += idle_share * heating_running
    reheat_w *= share
    return Trial(
        air, returning, wet_bulb_c, share * capacity_w, cooling, pump, recovery_w, reheat_w,
        heater_w, steam_kg_s, running,
        recovery_w + reheat_w + pump.heat_w + heater_w + running * fan_w - cooling.sensible_w,
    )  # fmt: skip


@inlined
def mixed(
    demand: Demand, returning: tuple[float, float], supply_kg_s: float, recovery_w: float
) -> tuple[float, float]:
    """Temperature and humidity of this mean flow of fresh and recirculated air."""
    per_kg_s = 1 / supply_kg_s if supply_kg_s > 0.0 else 0.0
    fresh = min(demand.fresh_air_kg_s * per_kg_s, 1.0)
    humidity = fresh * demand.outdoor_humidity + (1 - fresh) * returning[1]
    enthalpy_j_kg = fresh * enthalpy(demand.outdoor_c, demand.outdoor_humidity)
    enthalpy_j_kg += (1 - fresh) * enthalpy(returning[0], returning[1]) + recovery_w * per_kg_s
    return temperature(enthalpy_j_kg, humidity), humidity


@inlined
def _recovered_w(equipment: Equipment, demand: Demand, cabin_c: float, wanted_w: float) -> float:
    """A bypass holds recovery to what is wanted, and keeps the exhaust from freezing."""
    change_k = equipment.recovery_effectiveness * (cabin_c - demand.outdoor_c)
    change_k = min(change_k, max(cabin_c - equipment.min_exhaust_c, 0.0))
    most_w = demand.fresh_air_kg_s * specific_heat(demand.outdoor_humidity) * change_k
    return clamp(wanted_w, min(most_w, 0.0), max(most_w, 0.0))


@inlined
def _returning(cabin: Node, flow: float) -> float:
    """The state of the recirculated air: the cabin's mean over the step.

    Where the cabin's air passes the coil many times in a step, it is at its final state for most
    of that. The mean would then overshoot and ring. The fourth power stays below the weight at
    which that begins, however much of its start the cabin forgets by itself.
    """
    passes = flow * cabin.end_rise
    remembered = (2 - 2 * cabin.mean_rise / cabin.end_rise) ** 4
    weight = remembered / passes if passes > remembered else 1.0
    return cabin.end + weight * (cabin.mean - cabin.end)
