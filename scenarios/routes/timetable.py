"""A train's calls as a file lists them, whether that is a table or a GTFS feed."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import tzinfo

import numpy as np

from simcore.arrays import Array, Mask
from weather.tables import Table

_MOST_NAMED = 4


@dataclass(frozen=True)
class Timetable:
    """One entry for each row of `table`. NaN stands for what the file leaves out."""

    table: Table  # for errors that name a line, and for warnings
    names: Sequence[str]
    arrival_s: Array  # UTC, since 1970
    departure_s: Array
    zones: Sequence[tzinfo]
    latitude_deg: Array
    longitude_deg: Array
    elevation_m: Array
    posts_m: Array
    passengers: Array
    reverses: Sequence[bool | None]
    timing_points: Mask | bool = False  # where nobody boards or alights

    def named(self, chosen: Mask) -> str:
        return listed([self.names[row] for row in np.flatnonzero(chosen).tolist()])


def listed(names: Sequence[str]) -> str:
    more = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + (f" and {more} more" if more > 0 else "")
