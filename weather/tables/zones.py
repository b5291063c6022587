"""From the clock on the wall to UTC, through the changes to and from daylight saving."""

import re
from datetime import datetime, timedelta, tzinfo
from typing import NamedTuple

import numpy as np

from simcore.arrays import Array
from simcore.constants import DAY_S

_EPOCH = datetime(1970, 1, 1)
_ABBREVIATION = re.compile(r"[A-Z]{2,3}[TKZ]|МСК")


class Placed(NamedTuple):
    time_s: Array
    skipped: list[int]  # rows whose time the clocks jumped over
    unsure: list[int]  # rows in a repeated hour that the table passes only once


def is_other_abbreviation(text: str, zone: tzinfo) -> bool:
    """Whether the text is such as MSK or CET, and not what the zone is called all year."""
    if not _ABBREVIATION.fullmatch(text):
        return False
    return {zone.tzname(datetime(2025, month, 1)) for month in (1, 7)} != {text}


def to_utc(wall_s: Array, zone: tzinfo) -> Placed:
    """A repeated hour is in summer time until the table's clock steps back."""

    def offset_s(wall: float, fold: int = 0) -> float:
        offset = zone.utcoffset((_EPOCH + timedelta(seconds=wall)).replace(fold=fold))
        assert offset is not None
        return offset.total_seconds()

    days, day_of_row = np.unique(wall_s // DAY_S, return_inverse=True)
    early, late = (
        np.array([offset_s(day * DAY_S + since_s, fold) for day in days.tolist()])
        for since_s, fold in ((0, 0), (DAY_S - 1, 1))
    )
    placed = Placed(wall_s - early[day_of_row], [], [])
    for day in np.flatnonzero(early != late):
        rows = np.flatnonzero(day_of_row == day).tolist()
        repeated: list[int] = []
        fold = 0
        for row in rows if wall_s[0] <= wall_s[-1] else reversed(rows):
            before_s, after_s = offset_s(wall_s[row]), offset_s(wall_s[row], 1)
            if before_s < after_s:
                placed.skipped.append(row)
            elif before_s > after_s:
                # A stamp that a logger merely wrote twice is no change of the clocks.
                if repeated and not fold:
                    back_s = wall_s[repeated[-1]] - wall_s[row]
                    fold = int(back_s > 60 or (back_s == 0 and _is_sparse(wall_s, repeated[-1])))
                repeated.append(row)
            placed.time_s[row] = wall_s[row] - (after_s if fold else before_s)
        if not fold:
            placed.unsure.extend(repeated)
    return placed


def _is_sparse(wall_s: Array, row: int) -> bool:
    steps_s = np.abs(np.diff(wall_s[max(row - 2, 0) : row + 3]))
    return bool((steps_s[steps_s > 0] >= 1800).all())
