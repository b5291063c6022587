"""Where the train is at each step, from its speed over time and the line that it follows."""

import math
from typing import NamedTuple

import numpy as np

from simcore.arrays import Array
from simcore.compiler import compiled, inlined
from simcore.constants import DAY_S

YEAR_S = 365.2425 * DAY_S
_ON_A_POINT_M = 1e-3


class Motion(NamedTuple):
    """Speed that is linear between knots. Before the first and after the last the train stands."""

    time_s: Array
    speed_m_s: Array
    distance_m: Array


class Line(NamedTuple):
    """Points in order of the distance travelled. Longitude runs on past ±180°."""

    distance_m: Array
    latitude_deg: Array
    longitude_deg: Array
    elevation_m: Array  # NaN where the route does not say
    # From each point to the next: the course as a unit vector, and -1 where the car's rear leads.
    course_east: Array
    course_north: Array
    forwards: Array


class Laps(NamedTuple):
    """A car that runs over a line again and again. Each trip has an entry."""

    travelled_m: Array  # by the time that it sets out
    line_m: Array  # where on the line it does so


class Tunnels(NamedTuple):
    """In order of the distance travelled, and not overlapping."""

    start_m: Array
    end_m: Array
    air_c: Array  # the year's mean, or NaN where the air is as outside
    swing_k: Array
    warmest_s: Array  # since New Year


class Track(NamedTuple):
    """The train in the middle of each step. Speed and tunnel share are means over the step."""

    time_s: Array  # UTC, since 1970
    distance_m: Array  # along the line
    latitude_deg: Array
    longitude_deg: Array
    elevation_m: Array
    speed_m_s: Array
    speed_spread_m_s: Array  # the standard deviation within the step
    course_east: Array
    course_north: Array
    forwards: Array
    tunnel_share: Array
    tunnel_air_c: Array
    travelled_m: Array
    shade_share: Array  # of the sun's beam


NO_TUNNELS = Tunnels(*np.empty((len(Tunnels._fields), 0)))


def motion_from_speeds(time_s: Array, speed_m_s: Array) -> Motion:
    covered_m = np.diff(time_s) * (speed_m_s[1:] + speed_m_s[:-1]) / 2
    return Motion(time_s, speed_m_s, np.append(0.0, np.cumsum(covered_m)))


def cruising_speed(
    length_m: float, duration_s: float, acceleration_m_s2: float, braking_m_s2: float
) -> float | None:
    """The speed that covers a leg from rest to rest on time, or None if none does."""
    lost_s2_m = (1 / acceleration_m_s2 + 1 / braking_m_s2) / 2
    discriminant = duration_s**2 - 4 * lost_s2_m * length_m
    if discriminant < 0 or duration_s <= 0:
        return None
    return 2 * length_m / (duration_s + math.sqrt(discriminant))


def sample_track(
    motion: Motion, line: Line, laps: Laps, tunnels: Tunnels, start_utc_s: float, edges_s: Array
) -> Track:
    """The unshaded track of the steps between `edges_s`, which count from the journey's start."""
    track = Track(*np.zeros((len(Track._fields), len(edges_s) - 1)))
    knot = max(int(np.searchsorted(motion.time_s, edges_s[0], side="right")) - 1, 0)
    behind_m = motion.distance_m[knot] - _ON_A_POINT_M
    lap = max(int(np.searchsorted(laps.travelled_m, behind_m)) - 1, 0)
    tunnel = int(np.searchsorted(tunnels.end_m, behind_m))
    _fill_track(motion, line, laps, tunnels, float(start_utc_s), edges_s, knot, lap, tunnel, track)
    return track


@compiled
def _fill_track(
    motion: Motion,
    line: Line,
    laps: Laps,
    tunnels: Tunnels,
    start_utc_s: float,
    edges_s: Array,
    knot: int,
    lap: int,
    tunnel: int,
    track: Track,
) -> None:
    last_point, point = len(line.distance_m) - 1, 0
    knot, start_m = _distance_at(motion, knot, edges_s[0])
    for i in range(len(edges_s) - 1):
        start_s, end_s = edges_s[i], edges_s[i + 1]
        middle_s = (start_s + end_s) / 2
        first_knot = knot
        mean, spread = _speed_between(motion, knot, start_s, end_s)
        knot, middle_m = _distance_at(motion, knot, middle_s)
        knot, end_m = _distance_at(motion, knot, end_s)
        track.time_s[i], track.travelled_m[i] = start_utc_s + middle_s, middle_m
        track.speed_m_s[i], track.speed_spread_m_s[i] = mean, spread

        # A train that stands on a point still lies on the stretch by which it came.
        while lap + 1 < len(laps.line_m) and laps.travelled_m[lap + 1] < middle_m - _ON_A_POINT_M:
            lap += 1
        along_m = track.distance_m[i] = middle_m - laps.travelled_m[lap] + laps.line_m[lap]
        if line.distance_m[point] >= along_m - _ON_A_POINT_M:
            point = 0
        while point + 1 < last_point and line.distance_m[point + 1] < along_m - _ON_A_POINT_M:
            point += 1
        ahead = min(point + 1, last_point)
        length_m = line.distance_m[ahead] - line.distance_m[point]
        share = min((along_m - line.distance_m[point]) / length_m, 1.0) if length_m > 0 else 0.0
        track.latitude_deg[i] = _between(line.latitude_deg, point, ahead, share)
        track.longitude_deg[i] = _between(line.longitude_deg, point, ahead, share)
        track.elevation_m[i] = _between(line.elevation_m, point, ahead, share)
        track.course_east[i], track.course_north[i] = (
            line.course_east[point],
            line.course_north[point],
        )
        track.forwards[i] = line.forwards[point]

        while tunnel < len(tunnels.end_m) and tunnels.end_m[tunnel] < start_m - _ON_A_POINT_M:
            tunnel += 1
        step = (start_s, end_s, start_m, end_m)
        track.tunnel_share[i], chief = _in_tunnels(motion, first_knot, tunnels, tunnel, step)
        track.tunnel_air_c[i] = np.nan if chief < 0 else _air_c(tunnels, chief, track.time_s[i])
        start_m = end_m


@inlined
def _between(values: Array, i: int, j: int, share: float) -> float:
    return values[i] + share * (values[j] - values[i])


@inlined
def _speed_at(motion: Motion, knot: int, time_s: float) -> float:
    length_s = motion.time_s[knot + 1] - motion.time_s[knot]
    if length_s <= 0.0 or motion.speed_m_s[knot] == motion.speed_m_s[knot + 1]:
        return motion.speed_m_s[knot]
    return _between(motion.speed_m_s, knot, knot + 1, (time_s - motion.time_s[knot]) / length_s)


@inlined
def _distance_at(motion: Motion, knot: int, time_s: float) -> tuple[int, float]:
    while knot + 1 < len(motion.time_s) and motion.time_s[knot + 1] <= time_s:
        knot += 1
    elapsed_s = time_s - motion.time_s[knot]
    if knot + 1 == len(motion.time_s) or elapsed_s <= 0.0:
        return knot, motion.distance_m[knot]
    mean_m_s = (motion.speed_m_s[knot] + _speed_at(motion, knot, time_s)) / 2
    return knot, motion.distance_m[knot] + elapsed_s * mean_m_s


@inlined
def _time_at(motion: Motion, knot: int, distance_m: float) -> float:
    """When the train gets there, which is after this knot."""
    while knot + 2 < len(motion.time_s) and motion.distance_m[knot + 1] < distance_m:
        knot += 1
    length_s = motion.time_s[knot + 1] - motion.time_s[knot]
    first, left_m = motion.speed_m_s[knot], distance_m - motion.distance_m[knot]
    if length_s <= 0.0 or left_m <= 0.0:
        return motion.time_s[knot]
    gain = 2 * left_m * (motion.speed_m_s[knot + 1] - first) / length_s
    mean_m_s = (first + math.sqrt(max(first * first + gain, 0.0))) / 2
    return motion.time_s[knot] + (min(left_m / mean_m_s, length_s) if mean_m_s > 0.0 else length_s)


@inlined
def _speed_between(motion: Motion, knot: int, start_s: float, end_s: float) -> tuple[float, float]:
    """Mean and standard deviation."""
    mean = square = 0.0
    while knot + 1 < len(motion.time_s) and motion.time_s[knot] < end_s:
        from_s, to_s = max(start_s, motion.time_s[knot]), min(end_s, motion.time_s[knot + 1])
        if to_s > from_s:
            first, last = _speed_at(motion, knot, from_s), _speed_at(motion, knot, to_s)
            if first == last and from_s == start_s and to_s == end_s:
                return first, 0.0
            weight = (to_s - from_s) / (end_s - start_s)
            mean += weight * (first + last) / 2
            square += weight * (first * first + first * last + last * last) / 3
        knot += 1
    return mean, math.sqrt(max(square - mean * mean, 0.0))


@inlined
def _in_tunnels(
    motion: Motion, knot: int, tunnels: Tunnels, first: int, step: tuple[float, float, float, float]
) -> tuple[float, int]:
    """The share of the step's time spent in tunnels, and the one that has most of it, or -1.

    A share of the distance would put a car that stands at a portal's platform out of doors.
    """
    start_s, end_s, start_m, end_m = step
    total = longest = 0.0
    chief = -1
    for k in range(first, len(tunnels.start_m)):
        if tunnels.start_m[k] > end_m + _ON_A_POINT_M:
            break
        in_m, out_m = tunnels.start_m[k] - _ON_A_POINT_M, tunnels.end_m[k] + _ON_A_POINT_M
        in_s = start_s if in_m <= start_m else _time_at(motion, knot, in_m)
        out_s = end_s if out_m >= end_m else _time_at(motion, knot, out_m)
        share = max(out_s - in_s, 0.0) / (end_s - start_s) if end_s > start_s else 1.0
        total += share
        if share > longest:
            longest, chief = share, k
    return min(total, 1.0), chief


@inlined
def _air_c(tunnels: Tunnels, k: int, utc_s: float) -> float:
    season = math.cos(2 * math.pi * (utc_s - tunnels.warmest_s[k]) / YEAR_S)
    return tunnels.air_c[k] + tunnels.swing_k[k] * season
