"""The cabin and its controls, from the tables `vehicle`, `occupancy` and `hvac`."""

import math
from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from scenarios import standards
from scenarios.loading import errors_at_key
from scenarios.schema.base import Curve
from scenarios.schema.equipment import Cooling
from scenarios.schema.hvac import STANDBY_COOLING_C, STANDBY_HEATING_C
from scenarios.schema.scenario import Scenario
from simcore.arrays import Array
from simcore.cabin.records import Cabin, Controls
from simcore.comfort import W_M2_PER_MET, draught_w_m2k, sensation_per_w_m2
from simcore.constants import GRAVITY_M_S2, KG_S_PER_M3_H, KMH_PER_M_S
from simcore.errors import InputError
from simcore.psychrometrics import dry_air_density

# The mass of the cabin's air is that at this state and the pressure of departure.
_CABIN_AIR = (22.0, 0.008)
_TO_KG_S = np.array([[1.0], [KG_S_PER_M3_H]])  # of a curve


def build_cabin(scenario: Scenario, pressure_pa: float) -> Cabin:
    vehicle, occupancy, leakage = scenario.vehicle, scenario.occupancy, scenario.vehicle.leakage
    doors, metabolic_w_m2 = vehicle.doors, W_M2_PER_MET * occupancy.metabolic_met
    return Cabin(
        air_kg=vehicle.volume_m3 * dry_air_density(*_CABIN_AIR, pressure_pa),
        appliances_w=vehicle.appliances_w,
        appliances_radiant_share=vehicle.appliances_radiant_share,
        leakage_at_rest_kg_s=leakage.at_rest_m3_h * KG_S_PER_M3_H,
        leakage_at_speed_kg_s=leakage.at_speed_m3_h * KG_S_PER_M3_H,
        leakage_speed_m_s=leakage.speed_kmh / KMH_PER_M_S,
        leakage_exponent=leakage.exponent,
        doors_kg_s=doors.air_m3_h * KG_S_PER_M3_H,
        doors_buoyancy_m3_s=doors.flow_factor
        * doors.area_m2
        * math.sqrt(GRAVITY_M_S2 * doors.height_m),
        passenger_heat_w=_passenger_heat(occupancy.sensible_w, occupancy.latent_w),
        passenger_radiant_share=occupancy.radiant_share,
        passenger_co2_ppm_kg_s=occupancy.co2_l_h * 1000 * KG_S_PER_M3_H,
        outdoor_co2_ppm=scenario.hvac.outdoor_co2_ppm,
        clothing_clo=_curve(occupancy.clothing_clo, {}),
        metabolic_w_m2=metabolic_w_m2,
        draught_w_m2k=draught_w_m2k(scenario.hvac.air_speed_m_s),
        sensation_per_w_m2=sensation_per_w_m2(metabolic_w_m2),
    )


def build_controls(scenario: Scenario, most_passengers: float) -> Controls:
    hvac = scenario.hvac
    with errors_at_key(scenario, "hvac.heating_setpoint_c"):
        heating, cooling = _set_points(hvac.heating_setpoint_c, hvac.cooling_setpoint_c)
    if scenario.equipment and scenario.equipment.cooling:
        with errors_at_key(scenario, "equipment.cooling.min_coil_temp_c"):
            _require_colder_coil(scenario.equipment.cooling, cooling[1].min())
    fixed, per_person, most_m3_h = _fresh_air(scenario, most_passengers)
    standby_heating_c, standby_cooling_c = _standby_set_points(scenario)
    return Controls(
        heating_c=heating,
        cooling_c=cooling,
        standby_heating_c=standby_heating_c,
        standby_cooling_c=standby_cooling_c,
        min_relative_humidity=(hvac.min_relative_humidity_pct or 0.0) / 100,
        max_relative_humidity=(hvac.max_relative_humidity_pct or math.inf) / 100,
        max_humidity=(hvac.max_humidity_g_kg or math.inf) / 1000,
        fresh_air_kg_s=fixed * _TO_KG_S,
        fresh_air_kg_s_person=per_person * _TO_KG_S,
        co2_setpoint_ppm=hvac.co2_setpoint_ppm or math.inf,
        max_fresh_air_kg_s=most_m3_h * KG_S_PER_M3_H,
        temp_tolerance_k=hvac.temp_tolerance_k,
        max_co2_ppm=hvac.max_co2_ppm,
    )


@lru_cache(16)  # the cases of a sweep mostly share these, as they do the set points
def _passenger_heat(sensible_w: float | None, latent_w: float | None) -> Array:
    heat = np.array(standards.PASSENGER_HEAT).T.copy()
    for row, given_w in ((1, sensible_w), (2, latent_w)):
        if given_w is not None:
            heat[row] = given_w
    return heat


@lru_cache(64)
def _set_points(
    heating_c: float | str | Curve | None, cooling_c: float | str | Curve | None
) -> tuple[Array, Array]:
    heating = _curve(heating_c, standards.SETPOINTS, -math.inf)
    cooling = _curve(cooling_c, standards.SETPOINTS, math.inf)
    if isinstance(heating_c, str):
        heating = _lower_of(heating, cooling)
    _require_dead_band(heating, cooling)
    return heating, cooling


def _standby_set_points(scenario: Scenario) -> tuple[float, float]:
    hvac = scenario.hvac
    heating_c, cooling_c = hvac.standby.heating_setpoint_c, hvac.standby.cooling_setpoint_c
    if heating_c is None:
        heating_c = -math.inf if hvac.heating_setpoint_c is None else STANDBY_HEATING_C
        heating_c = heating_c if cooling_c is None else min(heating_c, cooling_c)
    if cooling_c is None:
        cooling_c = (
            math.inf if hvac.cooling_setpoint_c is None else max(STANDBY_COOLING_C, heating_c)
        )
    if heating_c > cooling_c:
        with errors_at_key(scenario, "hvac.standby.heating_setpoint_c"):
            _require_dead_band(_curve(heating_c, {}), _curve(cooling_c, {}))
    return heating_c, cooling_c


def _fresh_air(scenario: Scenario, most_passengers: float) -> tuple[Array, Array, float]:
    """The fixed flow, the flow per person and the cap, in m³/h."""
    hvac, equipment = scenario.hvac, scenario.equipment
    fixed = _curve(hvac.fresh_air_m3_h, {})
    per_person = _curve(hvac.fresh_air_m3_h_person, standards.FRESH_AIR)
    cap_m3_h = math.inf if hvac.max_fresh_air_m3_h is None else hvac.max_fresh_air_m3_h
    scheduled_m3_h = max(*fixed[1].tolist(), most_passengers * max(per_person[1].tolist()))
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
        return np.array(((0.0,), (absent if value is None else value,)), dtype=float)
    return np.array(value, dtype=float).T.copy()


def _lower_of(heating: Array, cooling: Array) -> Array:
    """A standard's curve also rises in summer, when nobody means it to heat."""
    outdoor_c = np.union1d(heating[0], cooling[0])
    excess = np.interp(outdoor_c, *heating) - np.interp(outdoor_c, *cooling)
    if (excess <= 0).all():
        return heating
    before = np.flatnonzero(excess[:-1] * excess[1:] < 0)
    share = excess[before] / (excess[before] - excess[before + 1])
    outdoor_c = np.union1d(outdoor_c, outdoor_c[before] + share * np.diff(outdoor_c)[before])
    lower = np.minimum(np.interp(outdoor_c, *heating), np.interp(outdoor_c, *cooling))
    return np.array([outdoor_c, lower])


def _require_dead_band(heating: Array, cooling: Array) -> None:
    if heating[1].max() <= cooling[1].min():
        return
    for outdoor_c in (*heating[0], *cooling[0]):
        heating_c, cooling_c = np.interp(outdoor_c, *heating), np.interp(outdoor_c, *cooling)
        if heating_c > cooling_c + 1e-9:
            raise InputError(
                f"{heating_c:g} °C is above the cooling set point of {cooling_c:g} °C. Lower it."
            )


def _require_colder_coil(cooling: Cooling, setpoint_c: float) -> None:
    if cooling.min_coil_temp_c >= setpoint_c:
        raise InputError(
            f"a coil at {cooling.min_coil_temp_c:g} °C cannot cool the cabin to {setpoint_c:g} °C. "
            "Set it about 10 K below the set point."
        )
