"""The run that a file describes, and what the scenario adds to it along the way."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from scenarios.routes.geometry.joining import Shape
from scenarios.routes.geometry.stop_places import lay_out
from scenarios.routes.journey import Journey, Stop
from scenarios.routes.operation.driving import drive
from scenarios.routes.operation.reversals import with_reversals
from scenarios.routes.timetable import Timetable
from scenarios.schema.route import AtStop, Route
from simcore.schedule import Schedule


class OneWay(NamedTuple):
    journey: Journey
    passengers: Mapping[float, float]  # the number aboard, from each time on
    reverses: Mapping[int, bool]  # by the index of the stop
    end_posts_m: tuple[float, float]  # how the file counts distance


def run_to_timetable(timetable: Timetable, shape: Shape | None, route: Route) -> OneWay:
    distance_m, line, posts_m = lay_out(timetable, shape)
    motion, stops = drive(timetable, distance_m, route)
    counts = zip(stops[:-1], timetable.passengers.tolist(), strict=False)
    journey = Journey(
        float(timetable.departure_s[0]),
        timetable.zones[0],
        motion,
        line,
        stops,
        warnings=(*(shape.warnings if shape else ()), *timetable.table.warnings),
    )
    return OneWay(
        journey,
        {_boarding_s(stop): count for stop, count in counts if not math.isnan(count)},
        {index: turns for index, turns in enumerate(timetable.reverses) if turns is not None},
        (posts_m[0], posts_m[-1]),
    )


def with_stops(one_way: OneWay, keys: Mapping[str, AtStop]) -> Journey:
    """With the passengers and reversals of the file, and of the keys, which come first."""
    journey, passengers, reverses = one_way.journey, {**one_way.passengers}, {**one_way.reverses}
    by_name: dict[str, list[int]] = {}
    for index, stop in enumerate(journey.stops):
        by_name.setdefault(stop.name.casefold(), []).append(index)
    for name, at_stop in keys.items():
        for index in by_name.get(name.casefold(), ()):
            if at_stop.passengers is not None:
                passengers[_boarding_s(journey.stops[index]) if index else 0.0] = at_stop.passengers
            if at_stop.reverses is not None:
                reverses[index] = at_stop.reverses
    times_s = sorted(time_s for time_s in passengers if 0 < time_s < journey.duration_s)
    counts = passengers.get(0.0, math.nan), *(passengers[time_s] for time_s in times_s)
    return with_reversals(replace(journey, passengers=Schedule(times_s, counts)), reverses)


def _boarding_s(stop: Stop) -> float:
    """In the middle of the wait, so that the way back mirrors the way out."""
    return (stop.arrival_s + stop.departure_s) / 2
