"""The fresh air that holds the limits on CO2 and humidity, in steady state and without leakage."""

import math
from typing import Any

import numpy as np

from railload.engine.plan import Plan
from railload.studies.sizing.service import Service
from simcore.constants import KG_S_PER_M3_H, STANDARD_AIR_KG_M3
from simcore.psychrometrics import MOLAR_MASS_RATIO, saturation_pressures

_SERVED_SHARES_PCT = (25, 50, 75, 90, 99)


def fresh_air_needed(plan: Plan, passengers: float, service: Service) -> dict[str, Any] | None:
    """None for a car that carries nobody."""
    if not passengers:
        return None
    return {
        "passengers": passengers,
        "co2": _for_co2(plan, passengers),
        "humidity": _for_humidity(plan, service),
    }


def _for_co2(plan: Plan, passengers: float) -> dict[str, float | None]:
    cabin, limit_ppm = plan.car.cabin, plan.car.controls.max_co2_ppm
    rise_ppm = limit_ppm - cabin.outdoor_co2_ppm
    each_m3_h = cabin.passenger_co2_ppm_kg_s / KG_S_PER_M3_H / rise_ppm if rise_ppm > 0 else None
    return {
        "limit_ppm": limit_ppm,
        "fresh_air_m3_h_person": each_m3_h,
        "fresh_air_m3_h": each_m3_h and each_m3_h * passengers,
    }


def _for_humidity(plan: Plan, service: Service) -> dict[str, Any] | None:
    """What would carry off the passengers' water with no drying by the plant."""
    controls = plan.car.controls
    if math.isinf(controls.max_relative_humidity) and math.isinf(controls.max_humidity):
        return None
    vapour_pa = min(controls.max_relative_humidity, 1) * saturation_pressures(
        service["cabin_temp_c"]
    )
    limit = MOLAR_MASS_RATIO * vapour_pa / (service["pressure_pa"] - vapour_pa)
    room = np.minimum(limit, controls.max_humidity) - service["outdoor_humidity_g_kg"] / 1000
    each_kg_h = service["passengers_water_kg_h"] / np.maximum(service["passengers"], 1e-9)
    each_m3_h = np.full(len(room), np.inf)
    np.divide(each_kg_h, STANDARD_AIR_KG_M3 * room, out=each_m3_h, where=room > 0)
    flows = service.exceeded(each_m3_h, [100 - share for share in _SERVED_SHARES_PCT])
    return {
        "fresh_air_m3_h_person": {
            str(share): flow if math.isfinite(flow) else None
            for share, flow in zip(_SERVED_SHARES_PCT, flows, strict=True)
        },
        "outdoors_too_humid_pct": service.share_pct(np.isinf(each_m3_h)),
    }
