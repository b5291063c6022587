"""How the trips in a file are worked: their speed, direction and departure times."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from itertools import pairwise

import numpy as np

from scenarios.routes.geometry.lines import stretches
from scenarios.routes.journey import Journey
from scenarios.routes.operation.chaining import chained
from scenarios.routes.operation.roster import days_of, roster_of, shuttle_departures_s
from scenarios.routes.timetable import listed
from scenarios.schema import route as schema
from simcore.arrays import Array
from simcore.constants import DAY_S, HOUR_S, KMH_PER_M_S
from simcore.errors import InputError
from simcore.motion import Line, Motion, Tunnels
from simcore.schedule import Schedule
from weather.time_zones import local_time

_SAME_STATION_M = 2000.0


def shuttling(one_way: Journey, route: schema.Route) -> Journey:
    """One trip, or that trip there and back in turn."""
    first = _from_the_far_end(one_way) if route.direction == "return" else one_way
    first = _leaving_at_its_time(first, route)
    departures_s = shuttle_departures_s(first, route)
    comes_back = len(departures_s) * (days_of(route) or 1) > 1
    return _worked([first, _mirrored(first)] if comes_back else [first], departures_s, route)


def in_turn(trips: Sequence[tuple[str, Journey]], route: schema.Route) -> Journey:
    """Named trips, each at its own time, with the waits between them."""
    trips = sorted(trips, key=lambda trip: trip[1].start_utc_s)
    patterns, jumps = [trips[0][1]], []
    for (name, before), (next_name, after) in pairwise(trips):
        if after.start_utc_s < before.start_utc_s + before.duration_s - 1e-3:
            raise InputError(
                f'the trips overlap: "{next_name}" leaves at {after.clock(0):%H:%M:%S}, and '
                f'"{name}" arrives at {before.clock(before.duration_s):%H:%M:%S}. One car cannot '
                "work both: leave one out."
            )
        if _apart_m(before.line, after.line) > _SAME_STATION_M:
            jumps.append(f'"{next_name}"')
        patterns.append(replace(after, line=_without_turning(patterns[-1].line, after.line)))
    departures_s = np.array([each.start_utc_s - patterns[0].start_utc_s for each in patterns])
    if (day_s := departures_s[-1] + patterns[-1].duration_s) > DAY_S and days_of(route):
        raise InputError(
            f"the trips take {day_s / HOUR_S:.4g} h from the first departure to the last arrival, "
            "which overruns the day's 24 h. Leave some out."
        )
    if (days_of(route) or 1) > 1 and (
        _apart_m(patterns[-1].line, patterns[0].line) > _SAME_STATION_M
    ):
        jumps.append(f'"{trips[0][0]}" on the next day')
    warnings = [*dict.fromkeys(text for each in patterns for text in each.warnings)]
    if jumps:
        warnings.append(
            f"The car does not arrive where it leaves from as {listed(jumps)}. It stands where it "
            "arrived, and its empty run is left out."
        )
    patterns[0] = replace(_leaving_at_its_time(patterns[0], route), warnings=tuple(warnings))
    return _worked(patterns, departures_s, route)


def _worked(patterns: Sequence[Journey], departures_s: Array, route: schema.Route) -> Journey:
    roster = roster_of(patterns, departures_s, route)
    return chained(patterns, roster) if roster.layovers else patterns[0]


def _leaving_at_its_time(journey: Journey, route: schema.Route) -> Journey:
    if route.departure_time is None:
        return journey
    local = local_time(journey.start_utc_s, journey.origin_zone)
    leaving = datetime.combine(local.date(), route.departure_time, local.tzinfo)
    return replace(journey, start_utc_s=leaving.timestamp())


def _apart_m(before: Line, after: Line) -> float:
    latitudes = np.array([before.latitude_deg[-1], after.latitude_deg[0]])
    longitudes = np.array([before.longitude_deg[-1], after.longitude_deg[0]])
    return float(stretches(latitudes, longitudes)[1][0])


def _without_turning(before: Line, after: Line) -> Line:
    """The car leaves pointing as it arrived, so its other end leads if it goes back."""
    onwards = (
        before.course_east[-1] * after.course_east[0]
        + before.course_north[-1] * after.course_north[0]
    )
    leading = before.forwards[-1] * (1.0 if onwards >= 0 else -1.0)
    return after._replace(forwards=after.forwards * after.forwards[0] * leading)


def at_speed(journey: Journey, factor: float) -> Journey:
    """Time runs faster while the train moves, so the speed over distance keeps its shape."""
    if factor == 1:
        return journey
    time_s, speed_m_s, distance_m = journey.motion
    top_kmh = factor * speed_m_s.max() * KMH_PER_M_S
    if top_kmh > schema.HIGHEST_SPEED_KMH:
        raise InputError(
            f"{factor:g} takes the train to {top_kmh:.0f} km/h, and the limit is "
            f"{schema.HIGHEST_SPEED_KMH}. Lower it."
        )
    moving = speed_m_s[1:] + speed_m_s[:-1] > 0
    scaled_s = np.append(0.0, np.cumsum(np.diff(time_s) / np.where(moving, factor, 1.0)))

    def scaled(times_s: list[float] | Array) -> list[float]:
        return np.interp(times_s, time_s, scaled_s).tolist()

    arrivals = scaled([stop.arrival_s for stop in journey.stops])
    departures = scaled([stop.departure_s for stop in journey.stops])
    return replace(
        journey,
        motion=Motion(scaled_s, factor * speed_m_s, distance_m),
        stops=tuple(
            stop._replace(arrival_s=arrival_s, departure_s=departure_s)
            for stop, arrival_s, departure_s in zip(
                journey.stops, arrivals, departures, strict=True
            )
        ),
        passengers=Schedule(scaled(journey.passengers.times_s), journey.passengers.values),
        shade=Schedule(scaled(journey.shade.times_s), journey.shade.values),
    )


def _from_the_far_end(journey: Journey) -> Journey:
    """It leaves at the same time by the local clock, with the car's front leading."""
    back = _mirrored(journey)
    local = local_time(journey.start_utc_s, journey.origin_zone)
    return replace(
        back,
        start_utc_s=local.replace(tzinfo=back.origin_zone).timestamp(),
        zone=back.origin_zone if journey.zone == journey.origin_zone else journey.zone,
        line=back.line._replace(forwards=back.line.forwards * back.line.forwards[0]),
    )


def _mirrored(journey: Journey) -> Journey:
    """The film run backwards: every side of the car faces where it did on the way out."""
    end_s, end_m = journey.duration_s, journey.distance_m
    motion, line = Motion(*_backwards(journey.motion)), Line(*_backwards(journey.line))
    tunnels = Tunnels(*_backwards(journey.tunnels))
    passengers, shade = journey.passengers, journey.shade
    return replace(
        journey,
        motion=Motion(end_s - motion.time_s, motion.speed_m_s, end_m - motion.distance_m),
        line=line._replace(
            distance_m=line.distance_m[0] - line.distance_m,
            course_east=-line.course_east,
            course_north=-line.course_north,
            forwards=-line.forwards,
        ),
        tunnels=tunnels._replace(start_m=end_m - tunnels.end_m, end_m=end_m - tunnels.start_m),
        stops=tuple(
            stop._replace(
                distance_m=end_m - stop.distance_m,
                arrival_s=end_s - stop.departure_s,
                departure_s=end_s - stop.arrival_s,
            )
            for stop in reversed(journey.stops)
        ),
        passengers=Schedule(end_s - passengers.times_s[::-1], passengers.values[::-1]),
        shade=Schedule(end_s - shade.times_s[::-1], shade.values[::-1]),
    )


def _backwards(parts: tuple[Array, ...]) -> list[Array]:
    return [part[::-1].copy() for part in parts]
