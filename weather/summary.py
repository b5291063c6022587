"""A station in a few figures, by which a user can tell that it was understood."""

import math
from datetime import timedelta, timezone
from typing import Any

import numpy as np

from simcore.constants import HOUR_S
from simcore.psychrometrics import saturation_pressures
from weather.station import (
    AIR_C,
    DNI,
    GHI,
    PRESSURE_PA,
    VAPOUR_PA,
    WIND_ANY_WAY,
    WIND_EAST,
    WIND_NORTH,
    Station,
)
from weather.time_zones import local_time


def summarise(station: Station) -> dict[str, Any]:
    """Figures over the time served, after repairs. What is unknown is None."""
    rows, site, sound = station.rows, station.site, station.sound
    steps_s = np.diff(rows.time_s)
    steps_s = np.pad(np.where(steps_s > 1.501 * station.step_s, station.step_s, steps_s), 1, "edge")
    hours = ((steps_s[:-1] + steps_s[1:]) / 2 / HOUR_S)[sound]
    air, sun = rows.air[sound], rows.sun[sound]
    wind = np.hypot(air[:, WIND_EAST], air[:, WIND_NORTH]) + air[:, WIND_ANY_WAY]
    relative = air[:, VAPOUR_PA] / saturation_pressures(air[:, AIR_C])
    figures = {
        "latitude_deg": site.latitude_deg if site else math.nan,
        "longitude_deg": site.longitude_deg if site else math.nan,
        "elevation_m": site.elevation_m if site else math.nan,
        "utc_offset_h": station.utc_offset_s / HOUR_S,
        "step_s": station.step_s,
        "mean_temp_c": np.average(air[:, AIR_C], weights=hours),
        "min_temp_c": air[:, AIR_C].min(),
        "max_temp_c": air[:, AIR_C].max(),
        "mean_rh_pct": 100 * np.average(relative, weights=hours),
        "mean_pressure_pa": np.average(air[:, PRESSURE_PA], weights=hours),
        "mean_wind_speed_m_s": np.average(wind, weights=hours),
        "ghi_kwh_m2": sun[:, GHI] @ hours / 1000,
        "dni_kwh_m2": sun[:, DNI] @ hours / 1000,
    }
    zone = timezone(timedelta(seconds=station.utc_offset_s))
    start, end = (
        None if station.typical else local_time(round(time_s), zone)
        for time_s in station.spans.ravel()[[0, -1]]
    )
    return {
        "format": station.form,
        "station": site.name if site else None,
        "typical_year": station.typical,
        "start": start,
        "end": end,
        "rows": int(sound.sum()),
        "quantities": list(station.quantities),
        **{name: None if math.isnan(value) else float(value) for name, value in figures.items()},
        "warnings": list(station.warnings),
    }
