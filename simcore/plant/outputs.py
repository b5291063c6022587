"""The result columns of real equipment."""

from typing import NamedTuple

from simcore.compiler import inlined
from simcore.constants import HOUR_S, KG_S_PER_M3_H
from simcore.plant.records import Action
from simcore.psychrometrics import relative_humidity


class EquipmentStep(NamedTuple):
    """Further means, which only real equipment has."""

    fan_w: float
    heat_recovery_w: float
    reheat_w: float
    heat_pump_w: float
    cooling_capacity_w: float
    electric_w: float
    supply_air_m3_h: float
    supply_temp_c: float
    supply_rh_pct: float
    supply_humidity_g_kg: float
    cooling_electric_w: float
    heat_pump_electric_w: float
    heater_electric_w: float
    defrost_w: float
    cooling_running_share: float
    heat_pump_running_share: float
    entering_temp_c: float
    entering_wet_bulb_c: float
    cooling_beyond_table_share: float
    heat_pump_beyond_table_share: float
    steam_kg_h: float
    fuel_kg_h: float
    ice_kg_h: float
    ice_left_kg: float
    no_ice_share: float


@inlined
def equipment_step(action: Action, pressure_pa: float) -> EquipmentStep:
    ran = action.operation
    supply_rh = relative_humidity(ran.supply_c, ran.supply_humidity, pressure_pa)
    return EquipmentStep(
        fan_w=ran.fan_w,
        heat_recovery_w=ran.heat_recovery_w,
        reheat_w=ran.reheat_w,
        heat_pump_w=ran.heat_pump_w,
        cooling_capacity_w=ran.cooling_capacity_w,
        electric_w=action.electric_w,
        supply_air_m3_h=ran.supply_kg_s * (1 / KG_S_PER_M3_H),
        supply_temp_c=ran.supply_c,
        supply_rh_pct=100 * min(supply_rh, 1.0),
        supply_humidity_g_kg=1000 * ran.supply_humidity,
        cooling_electric_w=ran.cooling_electric_w,
        heat_pump_electric_w=ran.heat_pump_electric_w,
        heater_electric_w=ran.heater_electric_w,
        defrost_w=ran.defrost_electric_w,
        cooling_running_share=ran.cooling_running,
        heat_pump_running_share=ran.heat_pump_running,
        entering_temp_c=ran.entering_c,
        entering_wet_bulb_c=ran.entering_wet_bulb_c,
        cooling_beyond_table_share=ran.cooling_beyond_table,
        heat_pump_beyond_table_share=ran.heat_pump_beyond_table,
        steam_kg_h=HOUR_S * ran.steam_kg_s,
        fuel_kg_h=HOUR_S * ran.fuel_kg_s,
        ice_kg_h=HOUR_S * ran.ice_kg_s,
        ice_left_kg=ran.ice_left_kg,
        no_ice_share=ran.no_ice,
    )
