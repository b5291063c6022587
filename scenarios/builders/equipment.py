"""Real equipment as the time loop needs it."""

import math

import numpy as np

from scenarios.builders.fan import fan_power_w
from scenarios.builders.units import cooler_of, heat_pump_of
from scenarios.loading import errors_at_key
from scenarios.routes.journey import Journey, repeated
from scenarios.schema import equipment as schema
from scenarios.schema.scenario import Scenario
from simcore.constants import HOUR_S, KG_S_PER_M3_H
from simcore.errors import InputError, suggestion
from simcore.plant.records import Equipment, Fan, Heater
from simcore.psychrometrics import DRY_AIR_J_KGK, saturation_pressure
from simcore.schedule import Schedule

_MEDIUM_C = {"electric": 0.0, "water": 80.0, "steam": 105.0}
# A fan that slows down is at full speed once the load is such a share of a unit's rating, or
# would move the full air by so many kelvin. Either comes before the unit runs out.
_FULL_SPEED_SHARE, _FULL_SPEED_COOLING_K, _FULL_SPEED_HEATING_K = 0.4, 8.0, 15.0
_WARMEST_RETURN_C = 25.0


def equipment_of(scenario: Scenario) -> Equipment | None:
    """None stands for the ideal plant."""
    table = scenario.equipment
    if table is None:
        return None
    dew_point_c = table.free_cooling_dew_point_c
    equipment = Equipment(
        supply_kg_s=table.supply_air_m3_h * KG_S_PER_M3_H,
        fresh_share=0.0 if table.recirculated_share is None else 1 - table.recirculated_share,
        least_air_share=table.min_air_share,
        max_supply_c=table.max_supply_temp_c,
        cooler=cooler_of(scenario),
        heat_pump=heat_pump_of(scenario),
        heater=heater_of(table.heater) if table.heater else Heater(),
        reheat_w=1000 * table.reheat_kw,
        humidifier_kg_s=table.humidifier_kg_h / HOUR_S,
        recovery_effectiveness=table.heat_recovery_effectiveness,
        min_exhaust_c=table.min_exhaust_temp_c,
        free_cooling_vapour_pa=float(saturation_pressure(dew_point_c)) * table.free_cooling,
    )
    if table.fan is None:
        return equipment
    fan = Fan(fan_power_w(scenario), table.fan.runs == "on-demand")
    return equipment._replace(fan=_slowing(fan, equipment) if table.fan.runs == "variable" else fan)


def refills(scenario: Scenario, journey: Journey) -> Schedule:
    """1 while the car is at a stop where ice is loaded."""
    cooling = scenario.equipment.cooling if scenario.equipment else None
    if cooling is None or cooling.kind != "ice" or not cooling.refill_at:
        return Schedule.constant(0.0)
    trips = journey.trips
    known = dict.fromkeys(
        stop.name for stops in trips.patterns for stop in stops if not stop.passes
    )
    for name in (name for name in cooling.refill_at if name not in known):
        with errors_at_key(scenario, "equipment.cooling.refill_at"):
            raise InputError(f'the train has no stop "{name}". {suggestion(name, known)}')
    loads = [
        np.array([stop.name in cooling.refill_at and not stop.passes for stop in stops])
        for stops in trips.patterns
    ]
    halts_s = journey.halts_s()[repeated(loads, trips.pattern) > 0]
    halts_s[:, 1] += 1  # so that a stop of no length counts
    return Schedule.during(halts_s, 1.0, 0.0)


def _slowing(fan: Fan, equipment: Equipment) -> Fan:
    air_w_k, heater = equipment.supply_kg_s * DRY_AIR_J_KGK, equipment.heater
    heating_k = min(_FULL_SPEED_HEATING_K, max(equipment.max_supply_c - _WARMEST_RETURN_C, 2) / 2)
    ducted_w = equipment.heat_pump.capacity_w or heater.capacity_w * (not heater.is_in_cabin)

    def full_speed_w(rated_w: float, change_k: float) -> float:
        return min(_FULL_SPEED_SHARE * rated_w, air_w_k * change_k) or math.inf

    return fan._replace(
        least_speed=equipment.least_air_share,
        full_speed_cooling_w=full_speed_w(equipment.cooler.capacity_w, _FULL_SPEED_COOLING_K),
        full_speed_heating_w=full_speed_w(ducted_w, heating_k),
    )


def heater_of(heater: schema.Heater) -> Heater:
    medium_c = heater.medium_temp_c or _MEDIUM_C[heater.kind]
    surface_w_k = (heater.surface_m2 or 0.0) * heater.u_w_m2k
    # Without a capacity, this is what the surface gives to air at -70 °C.
    most_w = surface_w_k * (medium_c + 70)
    return Heater(
        capacity_w=most_w if heater.capacity_kw is None else 1000 * heater.capacity_kw,
        is_in_cabin=heater.location == "cabin",
        surface_w_k=surface_w_k,
        medium_c=medium_c,
        electric_share=float(heater.kind == "electric"),
        steam_kg_j=(heater.kind == "steam") / (heater.efficiency * _condensing_j_kg(medium_c)),
        fuel_kg_j=(heater.kind == "water") / (heater.efficiency * heater.fuel_mj_kg * 1e6),
    )


def _condensing_j_kg(steam_c: float) -> float:
    """Watson's rule, through 2,257 kJ/kg at 100 °C. It is within 1 % from 80 to 180 °C."""
    return float(2_257_000 * ((373.95 - steam_c) / 273.95) ** 0.35)
