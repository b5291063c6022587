"""The result columns of real equipment."""

from typing import NamedTuple

from simcore.compiler import inlined
from simcore.constants import KG_S_PER_M3_H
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


@inlined
def equipment_step(action: Action, pressure_pa: float) -> EquipmentStep:
    supply_rh = relative_humidity(action.supply_c, action.supply_humidity, pressure_pa)
    return EquipmentStep(
        fan_w=action.fan_w,
        heat_recovery_w=action.heat_recovery_w,
        reheat_w=action.reheat_w,
        heat_pump_w=action.heat_pump_w,
        cooling_capacity_w=action.cooling_capacity_w,
        electric_w=action.electric_w,
        supply_air_m3_h=action.supply_kg_s * (1 / KG_S_PER_M3_H),
        supply_temp_c=action.supply_c,
        supply_rh_pct=100 * min(supply_rh, 1.0),
        supply_humidity_g_kg=1000 * action.supply_humidity,
    )
