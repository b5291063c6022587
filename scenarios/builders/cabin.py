"""The cabin and its controls, from the tables `vehicle`, `occupancy` and `hvac`."""

import math
from collections.abc import Mapping

import numpy as np

from scenarios import standards
from scenarios.loading import errors_at_key
from scenarios.schema.base import Curve
from scenarios.schema.equipment import Cooling
from scenarios.schema.scenario import Scenario
from simcore.arrays import Array
from simcore.cabin.records import Cabin, Controls
from simcore.constants import KG_S_PER_M3_H, KMH_PER_M_S
from simcore.errors import InputError
from simcore.psychrometrics import dry_air_density

# The mass of the cabin's air is that at this state and the pressure of departure.
_CABIN_AIR = (22.0, 0.008)


def build_cabin(scenario: Scenario, pressure_pa: float) -> Cabin:
    vehicle, occupancy, leakage = scenario.vehicle, scenario.occupancy, scenario.vehicle.leakage
    heat = np.array(standards.PASSENGER_HEAT).T.copy()
    for row, given_w in ((1, occupancy.sensible_w), (2, occupancy.latent_w)):
        if given_w is not None:
            heat[row] = given_w
    return Cabin(
        air_kg=vehicle.volume_m3 * dry_air_density(*_CABIN_AIR, pressure_pa),
        appliances_w=vehicle.appliances_w,
        leakage_at_rest_kg_s=leakage.at_rest_m3_h * KG_S_PER_M3_H,
        leakage_at_speed_kg_s=leakage.at_speed_m3_h * KG_S_PER_M3_H,
        leakage_speed_m_s=leakage.speed_kmh / KMH_PER_M_S,
        leakage_exponent=leakage.exponent,
        doors_kg_s=vehicle.doors.air_m3_h * KG_S_PER_M3_H,
        passenger_heat_w=heat,
        passenger_co2_ppm_kg_s=occupancy.co2_l_h * 1000 * KG_S_PER_M3_H,
        outdoor_co2_ppm=scenario.hvac.outdoor_co2_ppm,
    )


def build_controls(scenario: Scenario, most_passengers: float) -> Controls:
    hvac = scenario.hvac
    heating = _curve(hvac.heating_setpoint_c, standards.SETPOINTS, -math.inf)
    cooling = _curve(hvac.cooling_setpoint_c, standards.SETPOINTS, math.inf)
    with errors_at_key(scenario, "hvac.heating_setpoint_c"):
        _require_dead_band(heating, cooling)
    if scenario.equipment and scenario.equipment.cooling:
        with errors_at_key(scenario, "equipment.cooling.min_coil_temp_c"):
            _require_colder_coil(scenario.equipment.cooling, cooling[1].min())
    fixed, per_person, most_m3_h = _fresh_air(scenario, most_passengers)
    to_kg_s = np.array([[1.0], [KG_S_PER_M3_H]])
    return Controls(
        heating_c=heating,
        cooling_c=cooling,
        min_relative_humidity=(hvac.min_relative_humidity_pct or 0.0) / 100,
        max_relative_humidity=(hvac.max_relative_humidity_pct or math.inf) / 100,
        max_humidity=(hvac.max_humidity_g_kg or math.inf) / 1000,
        fresh_air_kg_s=fixed * to_kg_s,
        fresh_air_kg_s_person=per_person * to_kg_s,
        co2_setpoint_ppm=hvac.co2_setpoint_ppm or math.inf,
        max_fresh_air_kg_s=most_m3_h * KG_S_PER_M3_H,
        temp_tolerance_k=hvac.temp_tolerance_k,
        max_co2_ppm=hvac.max_co2_ppm,
    )


def _fresh_air(scenario: Scenario, most_passengers: float) -> tuple[Array, Array, float]:
    """The fixed flow, the flow per person and the cap, in m³/h."""
    hvac, equipment = scenario.hvac, scenario.equipment
    fixed = _curve(hvac.fresh_air_m3_h, {})
    per_person = _curve(hvac.fresh_air_m3_h_person, standards.FRESH_AIR)
    cap_m3_h = math.inf if hvac.max_fresh_air_m3_h is None else hvac.max_fresh_air_m3_h
    scheduled_m3_h = float(max(fixed[1].max(), most_passengers * per_person[1].max()))
    if equipment is None:
        if hvac.co2_setpoint_ppm is not None and math.isinf(cap_m3_h):
            # With no limit a stale cabin would be flushed in one step, however short.
            excess_ppm = hvac.co2_setpoint_ppm - hvac.outdoor_co2_ppm
            holding_m3_h = most_passengers * 1000 * scenario.occupancy.co2_l_h / excess_ppm
            cap_m3_h = max(scheduled_m3_h, holding_m3_h)
        return fixed, per_person, cap_m3_h
    if equipment.recirculated_share is not None and scheduled_m3_h:
        with errors_at_key(scenario, "equipment.recirculated_share"):
            raise InputError(
                "this and hvac both set the fresh air. Remove it, or set the flows of hvac to 0."
            )
    needed_m3_h = min(scheduled_m3_h, cap_m3_h)
    if needed_m3_h > equipment.supply_air_m3_h * (1 + 1e-9):
        with errors_at_key(scenario, "equipment.supply_air_m3_h"):
            raise InputError(
                f"{equipment.supply_air_m3_h:g} cannot carry the {needed_m3_h:g} m³/h of fresh "
                "air. Raise it, or cap the fresh air with hvac.max_fresh_air_m3_h."
            )
    return fixed, per_person, cap_m3_h


def _curve(
    value: float | str | Curve | None, named: Mapping[str, Curve], absent: float = 0.0
) -> Array:
    if isinstance(value, str):
        value = named[value]
    if not isinstance(value, tuple):
        value = ((0.0, absent if value is None else value),)
    return np.array(value, dtype=float).T.copy()


def _require_dead_band(heating: Array, cooling: Array) -> None:
    for outdoor_c in (*heating[0], *cooling[0]):
        heating_c, cooling_c = np.interp(outdoor_c, *heating), np.interp(outdoor_c, *cooling)
        if heating_c > cooling_c:
            raise InputError(
                f"{heating_c:g} °C is above the cooling set point of {cooling_c:g} °C. Lower it."
            )


def _require_colder_coil(cooling: Cooling, setpoint_c: float) -> None:
    if cooling.min_coil_temp_c >= setpoint_c:
        raise InputError(
            f"a coil at {cooling.min_coil_temp_c:g} °C cannot cool the cabin to {setpoint_c:g} °C. "
            "Set it about 10 K below the set point."
        )
