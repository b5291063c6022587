"""Times for the formats that number each day's hours from 1 to 24."""

from collections.abc import Sequence

import numpy as np

from simcore.arrays import Array
from simcore.constants import DAY_S, HOUR_S
from simcore.errors import InputError

LEAP_YEAR, COMMON_YEAR = 2000, 2001


def hour_starts(
    name: str, lines: Sequence[int], year: Array | int, month: Array, day: Array, hour: Array
) -> Array:
    """The start of each row's hour on the file's own clock, in seconds since 1970."""
    sound = (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31) & (hour >= 0) & (hour <= 24)
    if sound.all():
        months = ((year - 1970) * 12 + month - 1).astype(np.int64)
        span = np.arange(months.min(), months.max() + 2).astype("datetime64[M]")
        firsts, index = span.astype("datetime64[D]").astype(float), months - months.min()
        sound = day <= np.diff(firsts)[index]
    for row in np.flatnonzero(~sound)[:1]:
        raise InputError(
            f"{name}: line {lines[row]}: month {month[row]:g}, day {day[row]:g}, hour "
            f"{hour[row]:g} is no time. Mend that line."
        )
    starts_s: Array = (firsts[index] + day - 1) * DAY_S + (hour - 1) * HOUR_S
    return starts_s


def checked_offset_s(name: str, offset_h: float) -> float:
    if not -12 <= offset_h <= 14:
        raise InputError(
            f"{name}: the header's time zone is {offset_h:g}. Give hours from UTC, -12 to 14."
        )
    return offset_h * HOUR_S


def ends_in_hour(starts_s: Array, minute: Array) -> tuple[Array | float, float]:
    """How far into its hour each row's interval ends, and the length of an interval.

    Programs number the minutes of half-hourly rows 30 and 60, 0 and 30, 30 and 0, or all alike.
    """
    firsts = np.flatnonzero(np.diff(starts_s, prepend=-np.inf))
    counts = np.diff(firsts, append=len(starts_s))
    per_hour = int(np.bincount(counts).argmax())
    span_s = HOUR_S / per_hour
    if per_hour == 1:
        return HOUR_S, span_s
    whole_hour = minute[firsts[counts == per_hour][0] :][:per_hour]
    if len(set(whole_hour)) < per_hour or np.isnan(minute).any():
        return (np.arange(1.0, len(minute) + 1) - np.repeat(firsts, counts)) * span_s, span_s
    if 60 * whole_hour[0] < span_s:
        return 60 * (minute - whole_hour[0]) + span_s, span_s
    return 60 * np.where(minute == 0, 60, minute), span_s
