"""A train that accelerates, cruises and brakes so as to keep a timetable."""

import math
from itertools import pairwise

import numpy as np

from scenarios.routes.journey import Stop
from scenarios.routes.operation.timing_points import Knot, leg_through
from scenarios.routes.timetable import Timetable, listed
from scenarios.schema.route import Route
from simcore.arrays import Array
from simcore.constants import KMH_PER_M_S
from simcore.errors import InputError
from simcore.motion import Motion, cruising_speed

# Estimates, in m/s²: a hauled train with time in hand, and a multiple unit in a hurry.
_GENTLE_ACCELERATION, _GENTLE_BRAKING, _HARDEST = 0.3, 0.5, 1.2
# A driver pulls away harder sooner than cruise at more than this times the leg's mean speed.
_CRUISE_OVER_MEAN = 4 / 3
_ROUNDING_S = 60.0


def drive(timetable: Timetable, distance_m: Array, route: Route) -> tuple[Motion, tuple[Stop, ...]]:
    """Times count from the first departure."""
    untimed = np.isnan(timetable.departure_s)
    at_speed = timetable.timing_points & (timetable.arrival_s == timetable.departure_s)
    at_speed[[0, -1]] = False
    timed = np.flatnonzero(~untimed & ~at_speed).tolist()
    arrival_s = timetable.arrival_s - timetable.departure_s[0]
    departure_s = timetable.departure_s - timetable.departure_s[0]
    rates_are_open = route.acceleration_m_s2 is None and route.braking_m_s2 is None
    is_rounded = not (np.append(arrival_s[timed], departure_s[timed]) % _ROUNDING_S).any()
    knots, late, missed, behind_s = [(0.0, 0.0, 0.0)], [], [], 0.0
    for here, there in pairwise(timed):
        wait_s = route.min_stop_s if there != timed[-1] else 0.0
        due_s = min(arrival_s[there], departure_s[there] - wait_s)
        start_s, length_m = departure_s[here], distance_m[there] - distance_m[here]
        end_s = due_s
        if rates_are_open and is_rounded:
            latest_s = arrival_s[there] + _ROUNDING_S + min(behind_s, _ROUNDING_S)
            end_s = max(due_s, min(start_s + _brisk_time_s(length_m), latest_s))
        leg = _leg(length_m, end_s - start_s, route)
        if leg is None or leg[1][1] * KMH_PER_M_S > route.max_speed_kmh:
            raise _impossible(timetable, here, there, length_m, leg, route)
        if len(points := here + np.flatnonzero(at_speed[here:there])):
            times_s = np.array([start_s, *arrival_s[points], end_s]) - start_s
            places_m = distance_m[[here, *points, there]] - distance_m[here]
            if through := _through(times_s, places_m, route):
                leg = through
            else:
                missed += [timetable.names[point] for point in points.tolist()]
        knots += [(start_s + t, speed, distance_m[here] + m) for t, speed, m in leg[:-1]]
        knots.append((end_s, 0.0, distance_m[there]))
        if end_s > arrival_s[there]:
            late.append(timetable.names[there])
        behind_s = max(end_s + wait_s - departure_s[there], 0.0)
        arrival_s[there], departure_s[there] = end_s, departure_s[there] + behind_s
    if late:
        timetable.table.warn(
            "whole minutes leave some legs too short to drive, so the train arrives up to "
            f"{2 * _ROUNDING_S:g} s late at {listed(late)}."
        )
    if missed:
        timetable.table.warn(
            f"no train keeps the passing times at {listed(missed)}, so they were not used."
        )
    if knots[-1][0] <= 0:
        raise timetable.table.error(timed[-1], "the journey takes no time. Check the times.")

    time_s, speed_m_s, covered_m = np.array(knots).T.copy()
    motion = Motion(np.maximum.accumulate(time_s), speed_m_s, np.maximum.accumulate(covered_m))
    passes = untimed | at_speed
    arrival_s[passes] = departure_s[passes] = times_at(motion, distance_m[passes])
    if untimed.any():
        timetable.table.warn(
            f"the train passes the stops that have no times: {timetable.named(untimed)}."
        )
    columns = (part.tolist() for part in (distance_m, arrival_s, departure_s, passes))
    return motion, tuple(map(Stop, timetable.names, *columns, timetable.zones))


def _brisk_time_s(length_m: float) -> int:
    """At the hardest rates, with the cruise at `_CRUISE_OVER_MEAN`."""
    return math.ceil(math.sqrt(length_m / _HARDEST / (_CRUISE_OVER_MEAN - 1)) * _CRUISE_OVER_MEAN)


def _leg(length_m: float, duration_s: float, route: Route) -> list[Knot] | None:
    """Time, speed and distance at the start, at each end of the cruise, and at the stop."""
    if length_m == 0 and duration_s >= 0:
        return [(0.0, 0.0, 0.0)] * 4
    if duration_s <= 0:
        return None
    # Ramps are the seconds that one m/s takes, since the time lost is linear in them.
    gentle = 1 / np.array(
        [route.acceleration_m_s2 or _GENTLE_ACCELERATION, route.braking_m_s2 or _GENTLE_BRAKING]
    )
    hard = 1 / np.array([route.acceleration_m_s2 or _HARDEST, route.braking_m_s2 or _HARDEST])
    affordable = 2 * duration_s**2 * (_CRUISE_OVER_MEAN - 1) / (_CRUISE_OVER_MEAN**2 * length_m)
    haste = np.interp(affordable, [hard.sum(), gentle.sum()], [1.0, 0.0])
    up, down = (gentle + haste * (hard - gentle)).tolist()
    speed = cruising_speed(length_m, duration_s, 1 / up, 1 / down)
    if speed is None:
        return None
    return [
        (0.0, 0.0, 0.0),
        (speed * up, speed, speed**2 * up / 2),
        (duration_s - speed * down, speed, length_m - speed**2 * down / 2),
        (duration_s, 0.0, length_m),
    ]


def _through(times_s: Array, places_m: Array, route: Route) -> list[Knot] | None:
    rates = route.acceleration_m_s2 or _HARDEST, route.braking_m_s2 or _HARDEST
    leg = leg_through(times_s, places_m, *rates)
    top_kmh = KMH_PER_M_S * max(speed for _, speed, _ in leg) if leg else math.inf
    return leg if top_kmh <= route.max_speed_kmh else None


def _impossible(
    timetable: Timetable,
    here: int,
    there: int,
    length_m: float,
    leg: list[Knot] | None,
    route: Route,
) -> InputError:
    duration_s = timetable.arrival_s[there] - timetable.departure_s[here]
    mean_kmh = KMH_PER_M_S * length_m / duration_s if duration_s > 0 else 0.0
    if leg is not None or mean_kmh > route.max_speed_kmh:
        needed_kmh = leg[1][1] * KMH_PER_M_S if leg else mean_kmh
        cause, keys = f"that takes {needed_kmh:,.0f} km/h", "raise route.max_speed_kmh"
    else:
        cause = "it cannot start and stop in that time"
        keys = "change route.acceleration_m_s2, braking_m_s2 or min_stop_s"
    return timetable.table.error(
        there,
        f"no train runs the {length_m / 1000:,.1f} km from {timetable.names[here]} to "
        f"{timetable.names[there]} in {duration_s / 60:g} min: {cause}. "
        f"Check the times, the km and the coordinates, or {keys}.",
    )


def times_at(motion: Motion, distance_m: Array) -> Array:
    knot = np.clip(np.searchsorted(motion.distance_m, distance_m) - 1, 0, len(motion.time_s) - 2)
    beyond_m, length_m = distance_m - motion.distance_m[knot], np.diff(motion.distance_m)[knot]
    first, last = motion.speed_m_s[knot], motion.speed_m_s[knot + 1]
    # At a steady acceleration the square of the speed is linear in distance.
    squared = first**2 + (last**2 - first**2) * beyond_m / np.maximum(length_m, 1e-9)
    mean_m_s = (first + np.sqrt(np.maximum(squared, 0))) / 2
    return motion.time_s[knot] + beyond_m / np.maximum(mean_m_s, 1e-9)
