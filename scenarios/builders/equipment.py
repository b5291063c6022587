"""Real equipment as the time loop needs it."""

import math

from scenarios.builders.fan import pressure_rise_pa
from scenarios.schema import equipment as schema
from scenarios.schema.scenario import Scenario
from simcore.constants import HOUR_S, KG_S_PER_M3_H
from simcore.plant.records import Cooler, Equipment, HeatPump


def equipment_of(scenario: Scenario) -> Equipment | None:
    """None stands for the ideal plant."""
    table = scenario.equipment
    if table is None:
        return None
    supply_m3_h, heater, fan_w = table.supply_air_m3_h, table.heater, 0.0
    if table.fan:
        fan_w = supply_m3_h / HOUR_S * pressure_rise_pa(scenario) / table.fan.efficiency
    return Equipment(
        supply_kg_s=supply_m3_h * KG_S_PER_M3_H,
        fresh_share=0.0 if table.recirculated_share is None else 1 - table.recirculated_share,
        fan_w=fan_w,
        cooler=_cooler(table.cooling) if table.cooling else Cooler(),
        heat_pump=_heat_pump(table.heat_pump) if table.heat_pump else HeatPump(),
        heater_w=1000 * heater.capacity_kw if heater else 0.0,
        heater_is_electric=heater is not None and heater.kind == "electric",
        heater_is_in_cabin=heater is not None and heater.location == "cabin",
        reheat_w=1000 * table.reheat_kw,
        humidifier_kg_s=table.humidifier_kg_h / HOUR_S,
        recovery_effectiveness=table.heat_recovery_effectiveness,
    )


def _cooler(cooling: schema.Cooling) -> Cooler:
    return Cooler(
        capacity_w=1000 * cooling.capacity_kw * cooling.units,
        cop=cooling.cop,
        rated_outdoor_c=cooling.rated_outdoor_c,
        rated_wet_bulb_c=cooling.rated_wet_bulb_c,
        capacity_per_k_outdoor=cooling.capacity_per_k_outdoor,
        capacity_per_k_wet_bulb=cooling.capacity_per_k_wet_bulb,
        cop_per_k_outdoor=cooling.cop_per_k_outdoor,
        cop_per_k_wet_bulb=cooling.cop_per_k_wet_bulb,
        bypass_factor=cooling.bypass_factor,
        # Each unit has its own air, so a second unit is no second stage of the same coil.
        stages=cooling.stages or 0,
        cutout_c=cooling.cutout_temp_c or math.inf,
        min_coil_c=cooling.min_coil_temp_c,
    )


def _heat_pump(pump: schema.HeatPump) -> HeatPump:
    return HeatPump(
        capacity_w=1000 * pump.capacity_kw,
        cop=pump.cop,
        rated_outdoor_c=pump.rated_outdoor_c,
        capacity_per_k_outdoor=pump.capacity_per_k_outdoor,
        cop_per_k_outdoor=pump.cop_per_k_outdoor,
        cutout_c=pump.cutout_temp_c,
    )
