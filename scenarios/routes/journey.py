"""A journey: when it starts, how the train moves, and where it stops."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, tzinfo
from functools import cached_property
from typing import NamedTuple

import numpy as np

from simcore.arrays import Array, Indices
from simcore.motion import NO_TUNNELS, Laps, Line, Motion, Track, Tunnels, sample_track
from simcore.schedule import Schedule
from weather.files import InputFile
from weather.time_zones import local_time

_AT_A_STOP_M = 3000.0
_LONG_WAIT_S = 900.0
_NOT_COUNTED, _NO_SHADE = Schedule.constant(math.nan), Schedule.constant(0.0)


class Stop(NamedTuple):
    """Times count in seconds from the journey's start. They are equal where the train passes."""

    name: str
    distance_m: float
    arrival_s: float
    departure_s: float
    passes: bool = False
    zone: tzinfo | None = None  # where the file gives each stop its own
    reverses: bool = False
    ends_trip: bool = False  # in a journey of several


@dataclass(frozen=True, slots=True)
class Layover:
    """The car stands empty, with its plant as `plant` says until `plant_on_s`."""

    start_s: float
    plant_on_s: float
    end_s: float
    plant: str = "on"
    is_automatic: bool = False  # the run finds `plant_on_s` by trial


class Trips(NamedTuple):
    """Every trip of a journey, as arrays, since a metro's year has 12,000."""

    start_s: Array
    end_s: Array
    laps: Laps
    pattern: Indices  # which of `patterns` it follows
    patterns: tuple[tuple[Stop, ...], ...]  # stops, counted from the trip's own start


@dataclass(frozen=True, eq=False)
class Journey:
    """Every other time counts from `start_utc_s`, so replacing that moves the whole journey."""

    start_utc_s: float
    zone: tzinfo  # in which results show their times
    motion: Motion
    line: Line  # each different trip's once, end to end
    stops: tuple[Stop, ...] = ()  # of the first working day
    tunnels: Tunnels = NO_TUNNELS
    files: tuple[InputFile, ...] = ()
    warnings: tuple[str, ...] = ()
    layovers: tuple[Layover, ...] = ()
    passengers: Schedule = _NOT_COUNTED  # NaN where the route does not say
    shade: Schedule = _NO_SHADE
    chained: Trips | None = None  # None for one trip with no layover
    day_starts_s: tuple[float, ...] = ()  # with `route.days`: when each day's work is due to begin
    night_before: Layover | None = None  # which ends at the start, if the car works every day

    @cached_property
    def duration_s(self) -> float:
        return float(self.motion.time_s[-1])

    @cached_property
    def distance_m(self) -> float:
        return float(self.motion.distance_m[-1])

    @cached_property
    def speed_range_m_s(self) -> tuple[float, float]:
        return float(self.motion.speed_m_s.min()), float(self.motion.speed_m_s.max())

    @property
    def origin_zone(self) -> tzinfo:
        return (self.stops[0].zone if self.stops else None) or self.zone

    @cached_property
    def trips(self) -> Trips:
        zero = np.zeros(1)
        return self.chained or Trips(
            zero, zero + self.duration_s, Laps(zero, zero), np.zeros(1, int), (self.stops,)
        )

    @property
    def service_spans_s(self) -> list[tuple[float, float]]:
        """From each departure to the end of that trip: the times between the layovers."""
        return list(zip(self.trips.start_s.tolist(), self.trips.end_s.tolist(), strict=True))

    @cached_property
    def row_breaks_s(self) -> Array:
        """Where rows start anew, so that none mixes service and standing.

        A shuttle's short turnarounds count as part of its service here, as its stops do.
        """
        shortest_s = _LONG_WAIT_S if len(self.trips.start_s) > 2 else 0.0
        return np.unique(
            [
                (each.start_s, each.end_s)
                for each in self.layovers
                if each.end_s - each.start_s >= shortest_s
                or each.plant_on_s > each.start_s
                or not 0 < each.start_s <= each.end_s < self.duration_s
            ]
        )

    def halts_s(self) -> Array:
        """(call, arrival | departure), for every stop of every trip."""
        trips = self.trips
        own = [
            np.array([(stop.arrival_s, stop.departure_s) for stop in stops]).reshape(-1, 2)
            for stops in trips.patterns
        ]
        return repeated(own, trips.pattern, trips.start_s[:, None])

    def clock(self, elapsed_s: float) -> datetime:
        return local_time(round(self.start_utc_s + elapsed_s), self.zone)

    def track(self, edges_s: Array) -> Track:
        """The steps between these times. Before the start the car stands at its origin."""
        track = sample_track(
            self.motion, self.line, self.trips.laps, self.tunnels, self.start_utc_s, edges_s
        )
        track.shade_share[:] = self.shade.means(edges_s)
        return track

    def along_line_m(self, travelled_m: Array) -> Array:
        """Where on the line the car is after these distances."""
        laps = self.trips.laps
        lap = np.maximum(np.searchsorted(laps.travelled_m, travelled_m - 1e-3) - 1, 0)
        return travelled_m - laps.travelled_m[lap] + laps.line_m[lap]

    def place(self, travelled_m: float) -> str:
        """Where the car is after this distance, in words. It is empty on a route without stops."""
        starts_m = self.trips.laps.travelled_m
        trip = max(int(starts_m.searchsorted(travelled_m)) - 1, 0)
        stops = self.trips.patterns[self.trips.pattern[trip]]
        if not stops:
            return ""
        distance_m = travelled_m - float(starts_m[trip])
        nearest = min(stops, key=lambda stop: abs(stop.distance_m - distance_m))
        behind = [stop for stop in stops if stop.distance_m < distance_m]
        beyond_the_ends = len(behind) in {0, len(stops)}
        if abs(nearest.distance_m - distance_m) < _AT_A_STOP_M or beyond_the_ends:
            return f"near {nearest.name}"
        return f"between {behind[-1].name} and {stops[len(behind)].name}"


def repeated(parts: Sequence[Array], pattern: Indices, offsets: Array | None = None) -> Array:
    """Each trip's part in turn, with that trip's offset added."""
    values = np.concatenate([parts[index] for index in pattern.tolist()])
    if offsets is not None:
        values += np.repeat(offsets, np.array([len(part) for part in parts])[pattern], axis=0)
    return values
