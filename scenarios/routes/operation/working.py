"""How the run in a file is worked: its speed, direction, departure time and layovers."""

from dataclasses import replace
from datetime import datetime

import numpy as np

from scenarios.routes.journey import Journey, Layover, Stop
from scenarios.schema import route as schema
from simcore.arrays import Array
from simcore.constants import HOUR_S, KMH_PER_M_S
from simcore.errors import InputError
from simcore.motion import Line, Motion, Tunnels
from simcore.schedule import Schedule

_TURNAROUND = schema.Layover.model_construct(hours=1.0)


def operated(one_way: Journey, route: schema.Route) -> Journey:
    journey = _at_speed(one_way, route.speed_factor)
    if route.direction == "return":
        journey = _from_the_far_end(journey)
    if route.departure_time is not None:
        local = datetime.fromtimestamp(journey.start_utc_s, journey.origin_zone)
        leaving = datetime.combine(local.date(), route.departure_time, local.tzinfo)
        journey = replace(journey, start_utc_s=leaving.timestamp())
    if route.direction == "round-trip":
        there = _then_standing(journey, route.turnaround or _TURNAROUND)
        journey = _joined(there, _mirrored(journey))
    if route.layover_before is not None:
        journey = _first_standing(journey, route.layover_before)
    if route.layover_after is not None:
        journey = _then_standing(journey, route.layover_after)
    return journey


def _at_speed(journey: Journey, factor: float) -> Journey:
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

    def scaled(times_s: list[float] | tuple[float, ...]) -> list[float]:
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
        passengers=Schedule(tuple(scaled(journey.passengers.times_s)), journey.passengers.values),
    )


def _from_the_far_end(journey: Journey) -> Journey:
    """It leaves at the same time by the local clock, with the car's front leading."""
    back = _mirrored(journey)
    local = datetime.fromtimestamp(journey.start_utc_s, journey.origin_zone)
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
    return replace(
        journey,
        motion=Motion(end_s - motion.time_s, motion.speed_m_s, end_m - motion.distance_m),
        line=line._replace(
            distance_m=line.distance_m[0] - line.distance_m,
            course_east=-line.course_east,
            course_north=-line.course_north,
            forwards=-line.forwards,
        ),
        tunnels=Tunnels(end_m - tunnels.end_m, end_m - tunnels.start_m, tunnels.air_c),
        stops=tuple(
            stop._replace(
                distance_m=end_m - stop.distance_m,
                arrival_s=end_s - stop.departure_s,
                departure_s=end_s - stop.arrival_s,
            )
            for stop in reversed(journey.stops)
        ),
        passengers=Schedule(
            tuple(end_s - time_s for time_s in reversed(journey.passengers.times_s)),
            journey.passengers.values[::-1],
        ),
    )


def _joined(first: Journey, second: Journey) -> Journey:
    """`second` starts where and when `first` ends, and with the passengers that it ends with."""
    later_s, farther_m = first.duration_s, first.distance_m
    stops = [_moved(stop, later_s, farther_m) for stop in second.stops]
    if stops and first.stops and first.stops[-1].distance_m == stops[0].distance_m:
        stops[0] = stops[0]._replace(arrival_s=first.stops[-1].arrival_s)
        stops[:0] = first.stops[:-1]
    else:
        stops[:0] = first.stops
    return replace(
        first,
        motion=Motion(*_appended(first.motion, second.motion, later_s, 0.0, farther_m)),
        line=_joined_lines(first.line, second.line),
        tunnels=Tunnels(*_appended(first.tunnels, second.tunnels, farther_m, farther_m, 0.0)),
        stops=tuple(stops),
        passengers=Schedule(
            (*first.passengers.times_s, *(later_s + t for t in second.passengers.times_s)),
            (*first.passengers.values, *second.passengers.values[1:]),
        ),
    )


def _joined_lines(first: Line, second: Line) -> Line:
    if len(first.distance_m) == 1:
        return first
    points = (part[1:] for part in second[:4])
    return Line(*_appended(first, (*points, *second[4:]), first.distance_m[-1], *[0.0] * 6))


def _backwards(parts: tuple[Array, ...]) -> list[Array]:
    return [part[::-1].copy() for part in parts]


def _appended(first: tuple[Array, ...], second: tuple[Array, ...], *offsets: float) -> list[Array]:
    return [np.append(a, b + offset) for a, b, offset in zip(first, second, offsets, strict=True)]


def _moved(stop: Stop, later_s: float, farther_m: float = 0.0) -> Stop:
    return stop._replace(
        distance_m=stop.distance_m + farther_m,
        arrival_s=stop.arrival_s + later_s,
        departure_s=stop.departure_s + later_s,
    )


def _standing(table: schema.Layover, start_s: float) -> tuple[Layover, Motion]:
    length_s = table.hours * HOUR_S
    off_s = max(length_s - table.preconditioning_h * HOUR_S, 0.0) if table.plant == "off" else 0.0
    at_rest = Motion(np.array([0.0, length_s]), np.zeros(2), np.zeros(2))
    return Layover(start_s, start_s + off_s, start_s + length_s), at_rest


def _then_standing(journey: Journey, table: schema.Layover) -> Journey:
    end_s = journey.duration_s
    layover, at_rest = _standing(table, end_s)
    return replace(
        journey,
        motion=Motion(*_appended(journey.motion, at_rest, end_s, 0.0, journey.distance_m)),
        layovers=(*journey.layovers, layover),
    )


def _first_standing(journey: Journey, table: schema.Layover) -> Journey:
    layover, at_rest = _standing(table, 0.0)
    later_s, passengers = layover.end_s, journey.passengers
    return replace(
        journey,
        start_utc_s=journey.start_utc_s - later_s,
        motion=Motion(*_appended(at_rest, journey.motion, later_s, 0.0, 0.0)),
        stops=tuple(_moved(stop, later_s) for stop in journey.stops),
        layovers=(layover, *(Layover(*(t + later_s for t in each)) for each in journey.layovers)),
        passengers=Schedule(tuple(t + later_s for t in passengers.times_s), passengers.values),
    )
