"""A journey: when it starts, how the train moves, and where it stops."""

import math
from dataclasses import dataclass
from datetime import datetime, tzinfo
from typing import NamedTuple

from simcore.arrays import Array
from simcore.motion import NO_TUNNELS, Line, Motion, Track, Tunnels, sample_track
from simcore.schedule import Schedule
from weather.files import InputFile

_AT_A_STOP_M = 3000.0
_NOT_COUNTED = Schedule.constant(math.nan)


class Stop(NamedTuple):
    """Times count in seconds from the journey's start. They are equal where the train passes."""

    name: str
    distance_m: float
    arrival_s: float
    departure_s: float
    passes: bool = False
    zone: tzinfo | None = None  # where the file gives each stop its own
    reverses: bool = False


class Layover(NamedTuple):
    """The car stands empty, with its plant off until `plant_on_s`."""

    start_s: float
    plant_on_s: float
    end_s: float


@dataclass(frozen=True, eq=False)
class Journey:
    """Every other time counts from `start_utc_s`, so replacing that moves the whole journey."""

    start_utc_s: float
    zone: tzinfo  # in which results show their times
    motion: Motion
    line: Line
    stops: tuple[Stop, ...] = ()
    tunnels: Tunnels = NO_TUNNELS
    files: tuple[InputFile, ...] = ()
    warnings: tuple[str, ...] = ()
    layovers: tuple[Layover, ...] = ()
    passengers: Schedule = _NOT_COUNTED  # NaN where the route does not say

    @property
    def duration_s(self) -> float:
        return float(self.motion.time_s[-1])

    @property
    def distance_m(self) -> float:
        return float(self.motion.distance_m[-1])

    @property
    def origin_zone(self) -> tzinfo:
        return (self.stops[0].zone if self.stops else None) or self.zone

    @property
    def service_spans_s(self) -> list[tuple[float, float]]:
        """From each departure to the end of that run: the times between the layovers."""
        starts = [0.0, *(layover.end_s for layover in self.layovers)]
        ends = [*(layover.start_s for layover in self.layovers), self.duration_s]
        return [(start, end) for start, end in zip(starts, ends, strict=True) if end > start]

    def clock(self, elapsed_s: float) -> datetime:
        return datetime.fromtimestamp(round(self.start_utc_s + elapsed_s), self.zone)

    def track(self, edges_s: Array) -> Track:
        """The steps between these times. Before the start the car stands at its origin."""
        return sample_track(self.motion, self.line, self.tunnels, self.start_utc_s, edges_s)

    def place(self, distance_m: float) -> str:
        """Where a distance lies, in words. It is empty on a route without stops."""
        if not self.stops:
            return ""
        nearest = min(self.stops, key=lambda stop: abs(stop.distance_m - distance_m))
        behind = [stop for stop in self.stops if stop.distance_m < distance_m]
        beyond_the_ends = len(behind) in {0, len(self.stops)}
        if abs(nearest.distance_m - distance_m) < _AT_A_STOP_M or beyond_the_ends:
            return f"near {nearest.name}"
        return f"between {behind[-1].name} and {self.stops[len(behind)].name}"
