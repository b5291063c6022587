"""Trips joined into one journey, in arrays that a year of them leaves small."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from scenarios.routes.journey import Journey, Stop, Trips, repeated
from scenarios.routes.operation.roster import Roster
from simcore.arrays import Array
from simcore.motion import Laps, Line, Motion, Tunnels
from simcore.schedule import Schedule


def chained(patterns: Sequence[Journey], roster: Roster) -> Journey:
    """The line holds each pattern once, however often the car runs over it."""
    pattern = roster.pattern
    lengths_m = np.array([each.distance_m for each in patterns])
    laps = Laps(_before_each(lengths_m[pattern]), _before_each(lengths_m)[pattern])
    tunnels = zip(*(each.tunnels for each in patterns), strict=True)
    moved_by = laps.travelled_m, laps.travelled_m, None, None, None
    return replace(
        patterns[0],
        start_utc_s=roster.start_utc_s,
        motion=_motion(patterns, roster, laps.travelled_m),
        line=_end_to_end([each.line for each in patterns], _before_each(lengths_m)),
        stops=_first_day(patterns, roster, laps.travelled_m),
        tunnels=Tunnels(*map(repeated, tunnels, [pattern] * len(moved_by), moved_by)),
        warnings=(*patterns[0].warnings, *roster.warnings),
        layovers=roster.layovers,
        passengers=_schedule([each.passengers for each in patterns], roster),
        shade=_schedule([each.shade for each in patterns], roster),
        chained=Trips(
            roster.start_s, roster.end_s, laps, pattern, tuple(each.stops for each in patterns)
        ),
        day_starts_s=roster.day_starts_s,
        night_before=roster.night_before,
    )


def _before_each(lengths: Array) -> Array:
    return np.append(0.0, np.cumsum(lengths[:-1]))


def _motion(patterns: Sequence[Journey], roster: Roster, travelled_m: Array) -> Motion:
    """A log may begin or end at speed, so each trip gets a knot at rest at both ends."""
    times, speeds, distances = zip(*(each.motion for each in patterns), strict=True)
    time_s = repeated([np.pad(part, 1, "edge") for part in times], roster.pattern, roster.start_s)
    speed_m_s = repeated([np.pad(part, 1) for part in speeds], roster.pattern)
    distance_m = repeated(
        [np.pad(part, 1, "edge") for part in distances], roster.pattern, travelled_m
    )
    time_s[0] = 0.0
    time_s[-1] = max(time_s[-1], roster.layovers[-1].end_s)
    time_s = np.insert(time_s, [1, -1], [roster.start_s[0], roster.end_s[-1]])
    speed_m_s, distance_m = (np.pad(part, 1, "edge") for part in (speed_m_s, distance_m))
    return Motion(np.maximum.accumulate(time_s), speed_m_s, np.maximum.accumulate(distance_m))


def _end_to_end(lines: Sequence[Line], starts_m: Array) -> Line:
    """A stretch of no length leads from each line to the next."""
    if len(lines) == 1 or all(len(line.distance_m) == 1 for line in lines):
        return lines[0]
    padded = [
        Line(line.distance_m + start_m, *(np.resize(p, len(line.distance_m)) for p in line[1:]))
        for line, start_m in zip(lines, starts_m, strict=True)
    ]
    distance_m, latitude, longitude, elevation, *courses = map(
        np.concatenate, zip(*padded, strict=True)
    )
    return Line(
        np.maximum.accumulate(distance_m),
        latitude,
        np.unwrap(longitude, period=360),
        elevation,
        *(part[:-1] for part in courses),
    )


def _first_day(patterns: Sequence[Journey], roster: Roster, travelled_m: Array) -> tuple[Stop, ...]:
    """Where one trip ends and the next begins, the two calls are one."""
    stops: list[Stop] = []
    for trip in range(roster.trips_per_day):
        later_s, farther_m = float(roster.start_s[trip]), float(travelled_m[trip])
        own = [
            stop._replace(
                distance_m=stop.distance_m + farther_m,
                arrival_s=stop.arrival_s + later_s,
                departure_s=stop.departure_s + later_s,
            )
            for stop in patterns[roster.pattern[trip]].stops
        ]
        own[-1:] = [stop._replace(ends_trip=len(roster.start_s) > 1) for stop in own[-1:]]
        if own and stops and stops[-1].name == own[0].name:
            own[0] = own[0]._replace(arrival_s=stops.pop().arrival_s, ends_trip=True)
        stops += own
    return tuple(stops)


def _schedule(own: Sequence[Schedule], roster: Roster) -> Schedule:
    """A trip's last value holds until the next one leaves."""
    if all(each == own[0] and not len(each.times_s) for each in own):
        return own[0]
    times_s = repeated([np.append(0.0, s.times_s) for s in own], roster.pattern, roster.start_s)
    values = repeated([each.values for each in own], roster.pattern)
    return Schedule(np.maximum.accumulate(times_s[1:]), values)
