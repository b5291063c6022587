"""A station in a few figures, by which a user can tell that it was understood."""

import math
from typing import Any

import numpy as np

from simcore.arrays import Array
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


def series_of(station: Station) -> dict[str, Array]:
    """The rows that serve, under pvlib's names, with NaN for what is unknown."""
    air, sun = station.rows.air[station.sound], station.rows.sun[station.sound]
    east, north = air[:, WIND_EAST], air[:, WIND_NORTH]
    saturated_pa = saturation_pressures(air[:, AIR_C], over_water=True)
    direction = np.degrees(np.arctan2(-east, -north)) % 360
    return {
        "temp_air": air[:, AIR_C],
        "relative_humidity": 100 * air[:, VAPOUR_PA] / saturated_pa,
        "pressure": air[:, PRESSURE_PA],
        "ghi": sun[:, GHI],
        "dni": sun[:, DNI],
        "wind_speed": np.hypot(east, north) + air[:, WIND_ANY_WAY],
        "wind_direction": np.where((east == 0) & (north == 0), np.nan, direction),
    }


def summarise(station: Station) -> dict[str, Any]:
    """Figures over the time served, after repairs. What is unknown is None."""
    rows, site, sound = station.rows, station.site, station.sound
    steps_s = np.diff(rows.time_s)
    steps_s = np.pad(np.where(steps_s > 1.501 * station.step_s, station.step_s, steps_s), 1, "edge")
    hours = ((steps_s[:-1] + steps_s[1:]) / 2 / HOUR_S)[sound]
    series = series_of(station)
    figures = {
        "latitude_deg": site.latitude_deg if site else math.nan,
        "longitude_deg": site.longitude_deg if site else math.nan,
        "elevation_m": site.elevation_m if site else math.nan,
        "utc_offset_h": station.utc_offset_s / HOUR_S,
        "step_s": station.step_s,
        "mean_temp_c": np.average(series["temp_air"], weights=hours),
        "min_temp_c": series["temp_air"].min(),
        "max_temp_c": series["temp_air"].max(),
        "mean_rh_pct": np.average(series["relative_humidity"], weights=hours),
        "mean_pressure_pa": np.average(series["pressure"], weights=hours),
        "mean_wind_speed_m_s": np.average(series["wind_speed"], weights=hours),
        "ghi_kwh_m2": series["ghi"] @ hours / 1000,
        "dni_kwh_m2": series["dni"] @ hours / 1000,
    }
    start, end = (
        None if station.typical else local_time(round(time_s), station.zone)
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
        "columns": {name: column._asdict() for name, column in station.quantities.items()},
        **{name: None if math.isnan(value) else float(value) for name, value in figures.items()},
        "warnings": list(station.warnings),
    }
