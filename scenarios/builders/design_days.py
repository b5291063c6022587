"""The table `weather.design_days` as sources of weather."""

import math

import numpy as np

from scenarios.schema import design_day as schema
from simcore.arrays import Array
from simcore.psychrometrics import saturation_pressures
from weather.design_day import DesignDay, Figures
from weather.station import Site


def build_design_day(name: str, day: schema.DesignDay) -> DesignDay:
    max_temp_c = _months(day.max_temp_c)
    if day.dew_point_c is not None:
        vapour_pa = saturation_pressures(_months(day.dew_point_c))
    else:
        relative = _months(day.relative_humidity_pct or 0.0) / 100
        vapour_pa = relative * saturation_pressures(max_temp_c)
    elevation_m = math.nan if day.elevation_m is None else day.elevation_m
    figures = Figures(
        max_temp_c,
        _months(day.daily_range_k),
        vapour_pa,
        _months(day.noon_ghi_w_m2),
        _months(day.wind_speed_m_s),
    )
    return DesignDay(Site(name, day.latitude_deg, day.longitude_deg, elevation_m), figures)


def _months(value: schema.Monthly) -> Array:
    return np.array(schema.each_month(value), dtype=float)
