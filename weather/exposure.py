"""Air, wind, sun and sky on each face of the car."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from simcore.arrays import Array
from simcore.cabin.records import Exposure
from simcore.compiler import compiled, inlined
from simcore.constants import SEA_LEVEL_PRESSURE_PA
from simcore.curves import clamp
from simcore.films import FIXED, FilmLaw, film_radiation, outside_film
from simcore.motion import Track
from simcore.psychrometrics import humidity_at, humidity_ratio, saturation_pressure
from simcore.sunlight import FACINGS, Sunlight, absorb_sun
from weather.climate import Adjustments, Climate, Outdoors
from weather.sky import erbs_beam, perez_sky
from weather.sun import Sun, sun_at


class Faces(NamedTuple):
    """The outside of the car."""

    film: FilmLaw
    sunlight: Sunlight


class Scenery(NamedTuple):
    """What results report of the outdoors, beyond what drives the cabin."""

    relative_humidity: Array
    ghi_w_m2: Array
    air_speed_m_s: Array
    sun_leaving_w: Array


def exposure_along(track: Track, climate: Climate, faces: Faces) -> tuple[Exposure, Scenery]:
    count = len(track.time_s)
    outdoors = climate.along(track)
    exposure = _dark(faces, outdoors.pressure_pa, track.speed_m_s)
    scenery = Scenery(*np.zeros((len(Scenery._fields), count)))
    sun = sun_at(track.time_s, track.latitude_deg, track.longitude_deg)
    _fill_air(track, outdoors, climate.adjustments, faces.film, exposure, scenery)
    _fill_radiation(
        track, outdoors, sun, climate.adjustments.ground_albedo, faces.sunlight, exposure, scenery
    )
    return exposure, scenery


def chamber_exposure(
    faces: Faces,
    air_c: float,
    relative_humidity: float,
    speed_m_s: float,
    beam_w_m2: float = 0.0,
    cosines: Mapping[str, float] | None = None,
) -> Exposure:
    """One step at sea level, with no wind and no sky. The beam meets each facing at its cosine."""
    out = _dark(faces, np.array([SEA_LEVEL_PRESSURE_PA]), np.array([speed_m_s], dtype=float))
    out.air_c[0] = air_c
    out.humidity[0] = humidity_at(air_c, relative_humidity, SEA_LEVEL_PRESSURE_PA)
    out.film_w_m2k[0] = outside_film(faces.film, speed_m_s, air_c)
    out.film_radiation_w_m2k[0] = film_radiation(faces.film, air_c)
    if cosines:
        lit = tuple(cosines.get(facing, 0.0) for facing in FACINGS)
        absorb_sun(faces.sunlight, beam_w_m2, lit, (0.0,) * len(FACINGS), 1.0, out, 0)
    return out


def _dark(faces: Faces, pressure_pa: Array, speed_m_s: Array) -> Exposure:
    count = len(pressure_pa)
    air_c, humidity, film, radiation, sky_loss, cabin_sun = np.zeros((6, count))
    outer, inner = np.zeros((2, count, faces.sunlight.landing_per_m2.shape[-1]))
    return Exposure(
        air_c, humidity, pressure_pa, speed_m_s, film, radiation, sky_loss, outer, inner, cabin_sun
    )


@compiled
def _fill_air(
    track: Track,
    outdoors: Outdoors,
    adjust: Adjustments,
    law: FilmLaw,
    out: Exposure,
    scenery: Scenery,
) -> None:
    for i in range(len(track.time_s)):
        air_c, pressure_pa = outdoors.air_c[i], outdoors.pressure_pa[i]
        relative = min(outdoors.vapour_share[i] * pressure_pa / saturation_pressure(air_c), 1.0)
        relative = clamp(relative + adjust.humidity_offset, 0.0, 1.0)
        air_c += adjust.temp_offset_k
        vapour_pa = relative * saturation_pressure(air_c)
        in_tunnel = track.tunnel_share[i]
        if in_tunnel > 0.0 and not math.isnan(track.tunnel_air_c[i]):
            air_c += in_tunnel * (track.tunnel_air_c[i] - air_c)
            vapour_pa = min(vapour_pa, saturation_pressure(air_c))
            relative = vapour_pa / saturation_pressure(air_c)
        out.air_c[i], out.humidity[i] = air_c, humidity_ratio(vapour_pa, pressure_pa)
        scenery.relative_humidity[i] = relative
        out.film_radiation_w_m2k[i] = film_radiation(law, air_c)

        speed, spread = track.speed_m_s[i], track.speed_spread_m_s[i]
        air_speed = scenery.air_speed_m_s[i] = _air_speed(track, outdoors, i, speed)
        if law.kind == FIXED or spread == 0.0:
            out.film_w_m2k[i] = outside_film(law, air_speed, air_c, pressure_pa)
        else:
            # The film is not linear in speed, so its mean is taken from two speeds. Near rest
            # the slower is rest itself, and the faster moves so as to keep mean and spread.
            below = min(spread, speed)
            above = spread * spread / below
            slow = outside_film(
                law, _air_speed(track, outdoors, i, speed - below), air_c, pressure_pa
            )
            fast = outside_film(
                law, _air_speed(track, outdoors, i, speed + above), air_c, pressure_pa
            )
            out.film_w_m2k[i] = (above * slow + below * fast) / (above + below)


@inlined
def _air_speed(track: Track, outdoors: Outdoors, i: int, speed_m_s: float) -> float:
    """Train and wind as vectors. Wind of unknown direction blows across the line."""
    in_the_open = 1 - track.tunnel_share[i]
    east = speed_m_s * track.course_east[i] - in_the_open * outdoors.wind_east_m_s[i]
    north = speed_m_s * track.course_north[i] - in_the_open * outdoors.wind_north_m_s[i]
    return math.sqrt(east**2 + north**2 + (in_the_open * outdoors.wind_any_way_m_s[i]) ** 2)


@compiled
def _fill_radiation(
    track: Track,
    outdoors: Outdoors,
    sun: Sun,
    albedo: float,
    light: Sunlight,
    out: Exposure,
    scenery: Scenery,
) -> None:
    for i in range(len(track.time_s)):
        in_the_open = 1 - track.tunnel_share[i]
        ghi, up = outdoors.ghi_w_m2[i], sun.up[i]
        scenery.ghi_w_m2[i] = in_the_open * ghi
        out.sky_loss_w_m2[i] = in_the_open * outdoors.sky_loss_w_m2[i]
        if ghi <= 0.0:
            continue

        # Global radiation is kept as it is, and what the beam does not explain is diffuse.
        dni = outdoors.dni_w_m2[i]
        if math.isnan(dni):
            dni = erbs_beam(ghi, up, sun.extraterrestrial_w_m2[i])
        dni = min(dni, ghi / up, sun.extraterrestrial_w_m2[i]) if up > 0.0 else 0.0
        around_sun, upright = perez_sky(ghi - dni * up, dni, up, sun.extraterrestrial_w_m2[i])
        beam, upright = dni + around_sun, upright + albedo * ghi / 2
        east, north = (
            track.forwards[i] * track.course_east[i],
            track.forwards[i] * track.course_north[i],
        )
        ahead = sun.east[i] * east + sun.north[i] * north
        to_the_right = sun.east[i] * north - sun.north[i] * east
        cosines = (up, 0.0, -to_the_right, to_the_right, ahead, -ahead)
        diffuse = (ghi - beam * max(up, 0.0), 0.0, upright, upright, upright, upright)
        beam *= 1 - track.shade_share[i]
        scenery.sun_leaving_w[i] = absorb_sun(light, beam, cosines, diffuse, in_the_open, out, i)
