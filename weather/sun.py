"""The sun's position, without refraction.

Declination, the equation of time and the distance change slowly, so they are found every six
hours from the sun's mean elements. The tests hold the result to pvlib's SPA within 0.02°. pvlib
itself is not called: importing it takes longer than simulating a year.
"""

import math
from typing import NamedTuple

import numpy as np

from simcore.arrays import Array
from simcore.compiler import compiled, inlined
from simcore.constants import DAY_S

SOLAR_CONSTANT_W_M2 = 1366.1  # pvlib's default
_KNOT_S = 21_600.0
_J2000_S = 946_728_000.0


class Sun(NamedTuple):
    """The unit vector to the sun, and its normal irradiance above the air."""

    east: Array
    north: Array
    up: Array
    extraterrestrial_w_m2: Array


def sun_at(time_s: Array, latitude_deg: Array | float, longitude_deg: Array | float) -> Sun:
    """The sun at times in UTC, from one place or from a place for each time."""
    sun = Sun(*np.empty((4, len(time_s))))
    latitudes, longitudes = (
        angle if isinstance(angle, np.ndarray) else np.full(len(time_s), float(angle))
        for angle in (latitude_deg, longitude_deg)
    )
    _fill_sun(np.ascontiguousarray(time_s, dtype=float), latitudes, longitudes, sun)
    return sun


def mean_sun_height(
    middle_s: Array, span_s: float, latitude_deg: float, longitude_deg: float
) -> tuple[Array, Array]:
    """Over each interval: the mean of `Sun.up` where positive, and the share of time that it is."""
    if span_s == 0:
        up = sun_at(middle_s, latitude_deg, longitude_deg).up
        return np.maximum(up, 0.0), (up > 0).astype(float)
    parts = 2 * math.ceil(span_s / 3600)
    offsets = np.linspace(-span_s / 2, span_s / 2, parts + 1)
    # In the order of time, so that the instants of an interval share their slow terms.
    times_s = np.add.outer(middle_s, offsets).ravel()
    up = sun_at(times_s, latitude_deg, longitude_deg).up.reshape(-1, parts + 1).T.copy()
    above = np.maximum(up[:-1], 0) + np.maximum(up[1:], 0)
    sunlit = above / np.maximum(np.abs(up[:-1]) + np.abs(up[1:]), 1e-12)
    return (sunlit * above / 2).mean(axis=0), sunlit.mean(axis=0)


@compiled
def _fill_sun(time_s: Array, latitude_deg: Array, longitude_deg: Array, sun: Sun) -> None:
    knot_s = latitude = math.inf
    sin_latitude = cos_latitude = 0.0
    before = after = (0.0, 0.0, 0.0, 0.0)
    for i in range(len(time_s)):
        if not knot_s <= time_s[i] < knot_s + _KNOT_S:
            next_knot_s = math.floor(time_s[i] / _KNOT_S) * _KNOT_S
            before = after if next_knot_s == knot_s + _KNOT_S else _slow_terms(next_knot_s)
            knot_s, after = next_knot_s, _slow_terms(next_knot_s + _KNOT_S)
        if latitude_deg[i] != latitude:
            latitude = latitude_deg[i]
            sin_latitude, cos_latitude = (
                math.sin(math.radians(latitude)),
                math.cos(math.radians(latitude)),
            )
        share = (time_s[i] - knot_s) * (1 / _KNOT_S)
        sin_declination = before[0] + share * (after[0] - before[0])
        cos_declination = before[1] + share * (after[1] - before[1])
        days = time_s[i] * (1 / DAY_S)
        hour_angle = 2 * math.pi * (days - math.floor(days) - 0.5) + math.radians(longitude_deg[i])
        hour_angle += before[2] + share * (after[2] - before[2])
        towards_noon = cos_declination * math.cos(hour_angle)
        sun.east[i] = -cos_declination * math.sin(hour_angle)
        sun.north[i] = cos_latitude * sin_declination - sin_latitude * towards_noon
        sun.up[i] = sin_latitude * sin_declination + cos_latitude * towards_noon
        sun.extraterrestrial_w_m2[i] = before[3] + share * (after[3] - before[3])


@inlined
def _slow_terms(time_s: float) -> tuple[float, float, float, float]:
    """Sine and cosine of the declination, the equation of time in radians, and the irradiance."""
    days = (time_s - _J2000_S) / DAY_S
    mean_longitude = math.radians(280.460 + 0.9856474 * days)
    anomaly = math.radians(357.528 + 0.9856003 * days)
    longitude = mean_longitude + math.radians(
        1.915 * math.sin(anomaly) + 0.020 * math.sin(2 * anomaly)
    )
    obliquity = math.radians(23.439 - 4e-7 * days)
    sin_declination = math.sin(obliquity) * math.sin(longitude)
    right_ascension = math.atan2(math.cos(obliquity) * math.sin(longitude), math.cos(longitude))
    equation_of_time = (mean_longitude - right_ascension + math.pi) % (2 * math.pi) - math.pi
    distance_au = 1.00014 - 0.01671 * math.cos(anomaly) - 0.00014 * math.cos(2 * anomaly)
    return (
        sin_declination,
        math.sqrt(1 - sin_declination**2),
        equation_of_time,
        SOLAR_CONSTANT_W_M2 / distance_au**2,
    )
