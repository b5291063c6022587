"""A weather station's checked series, and the part of it that serves a stretch of time."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta, timezone
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from simcore.arrays import Array, Indices, Mask
from simcore.constants import DAY_S

# Columns of `Rows.air`. Pressure is NaN throughout where neither it nor the height is known.
# Wind is the air's velocity; `WIND_ANY_WAY` holds the speed where the direction is unknown.
AIR_C, VAPOUR_PA, PRESSURE_PA, WIND_EAST, WIND_NORTH, WIND_ANY_WAY, SKY_LOSS = range(7)
# Columns of `Rows.sun`. DNI is NaN throughout where a table from the train does not give it.
GHI, DNI = range(2)

# Weather moves a station's usual pressure by less than this from the standard atmosphere's.
MOST_PRESSURE_RATIO = 1.06
# Resampling looks at each row's neighbours, so a window holds a few rows to spare.
_SPARE_ROWS = 3
LEAP_DAY = 31 + 28  # as `dates_of` numbers it
YEAR_S = 365.2425 * DAY_S
ALWAYS = (-math.inf, math.inf)


@dataclass(frozen=True)
class Site:
    name: str
    latitude_deg: float
    longitude_deg: float
    elevation_m: float = math.nan


class Rows(NamedTuple):
    """Air at the instants `time_s` (UTC), and radiation as means over `sun_span_s`."""

    time_s: Array
    air: Array
    sun: Array
    sun_offset_s: float = 0.0  # from `time_s` to the middle of the radiation's interval
    sun_span_s: float = 0.0  # 0 for instants

    def taken(self, rows: slice | Indices, time_s: Array | None = None) -> "Rows":
        times = self.time_s[rows] if time_s is None else time_s
        return self._replace(time_s=times, air=self.air[rows], sun=self.sun[rows])


class Column(NamedTuple):
    """What served for a quantity, as the file calls it."""

    header: str
    unit: str
    unit_assumed: bool = False


class Source(Protocol):
    """A station or a design day."""

    @property
    def name(self) -> str: ...
    @property
    def site(self) -> Site | None: ...
    @property
    def warnings(self) -> Sequence[str]: ...
    @property
    def period(self) -> tuple[float, float]: ...
    @property
    def has_gaps(self) -> bool: ...
    def coverage(self, near_s: float) -> tuple[float, float]: ...
    def spans_around(self, start_s: float, end_s: float) -> Array: ...
    def window(self, start_s: float, end_s: float) -> Rows: ...


@dataclass(frozen=True, eq=False)
class Station:
    """Weather at a site, or with no site as measured on the train.

    A typical year has a row for each step of one whole year, in the zone `utc_offset_s`, and
    serves the same dates of any year. Rows that are not `sound` lie in a long gap: they hold
    numbers, but serve no journey. Neither does a jump over missing rows.
    """

    name: str
    site: Site | None
    rows: Rows
    step_s: float
    sound: Mask
    reach_s: tuple[float, float]  # from a row's time to the ends of the interval that it covers
    typical: bool
    utc_offset_s: float
    form: str
    quantities: Mapping[str, Column]  # those that the file holds
    warnings: tuple[str, ...] = ()

    @cached_property
    def period(self) -> tuple[float, float]:
        """From the first time served to the last. A typical year has no ends."""
        return ALWAYS if self.typical else (float(self.spans[0, 0]), float(self.spans[-1, 1]))

    @cached_property
    def has_gaps(self) -> bool:
        """Within its period."""
        return not self.sound.all() if self.typical else len(self.spans) > 1

    def spans_around(self, start_s: float, end_s: float) -> Array:
        """The start and end of each unbroken time served, true to a day beyond these two."""
        if not self.typical:
            return self.spans
        if not self.has_gaps:
            return np.array([ALWAYS])
        days = np.arange(self._local_day(start_s) - 2, self._local_day(end_s) + 3)
        index, time_s = self._rows_on(days)
        return self._spans(time_s, self.sound[index])

    def coverage(self, near_s: float) -> tuple[float, float]:
        """The unbroken time served that holds `near_s`, or else lies nearest to it."""
        spans = self.spans_around(near_s - YEAR_S, near_s + YEAR_S)
        first_s, last_s = spans[np.maximum(spans[:, 0] - near_s, near_s - spans[:, 1]).argmin()]
        return float(first_s), float(last_s)

    def window(self, start_s: float, end_s: float) -> Rows:
        rows, margin_s = self.rows, abs(self.rows.sun_offset_s)
        if self.typical:
            days = np.arange(self._local_day(start_s) - 1, self._local_day(end_s) + 2)
            rows = rows.taken(*self._rows_on(days))
        first, last = np.searchsorted(rows.time_s, [start_s - margin_s, end_s + margin_s])
        return rows.taken(slice(max(first - _SPARE_ROWS, 0), last + _SPARE_ROWS + 1))

    @cached_property
    def spans(self) -> Array:
        """The start and the end of each unbroken time served, on the file's own calendar."""
        return self._spans(self.rows.time_s, self.sound)

    def long_gaps(self) -> list[tuple[float, float]]:
        """A typical year's gap over New Year is one, and ends in the year after."""
        if self.typical and not self.has_gaps:
            return []
        first_s, last_s = self.rows.time_s[[0, -1]] + self.reach_s
        edges = [first_s, *self.spans.ravel(), last_s]
        if self.typical and not (self.sound[0] and self.sound[-1]):
            edges = [*edges[2:-1], edges[1] + len(self.sound) * self.step_s]
        return [(a, b) for a, b in zip(edges[::2], edges[1::2], strict=True) if a < b]

    @property
    def zone(self) -> timezone:
        return timezone(timedelta(seconds=self.utc_offset_s))

    def clock(self, time_s: float) -> str:
        """A time on the file's own clock. That of a typical year has no year."""
        local = datetime(1970, 1, 1) + timedelta(seconds=round(time_s + self.utc_offset_s))
        return f"{local.day} {local:%b %H:%M}" if self.typical else f"{local:%Y-%m-%dT%H:%M}"

    def _spans(self, time_s: Array, sound: Mask) -> Array:
        joined = sound[:-1] & sound[1:] & (np.diff(time_s) < 1.501 * self.step_s)
        firsts, lasts = (sound & ~np.insert(joined, end, False) for end in (0, len(joined)))
        return np.column_stack([time_s[firsts], time_s[lasts]]) + self.reach_s

    @cached_property
    def _day_of_date(self) -> Indices:
        """The day of the typical year that serves each date. 28 February stands in for the 29th."""
        count = round(len(self.sound) * self.step_s / DAY_S)
        own = dates_of(self._local_day(self.rows.time_s[0]) + np.arange(count))
        return np.searchsorted(own, np.arange(12 * 31), side="right") - 1

    def _local_day(self, time_s: float) -> int:
        return math.floor((time_s + self.utc_offset_s) / DAY_S)

    def _rows_on(self, days: Indices) -> tuple[Indices, Array]:
        """The rows of a typical year that serve these days, and their times on those days."""
        per_day, time_s = round(DAY_S / self.step_s), self.rows.time_s
        index = self._day_of_date[dates_of(days)][:, None] * per_day + np.arange(per_day)
        moved_s = (days - self._local_day(time_s[0])) * DAY_S
        return index.ravel(), (moved_s[:, None] + time_s[:per_day]).ravel()


def dates_of(days: Indices) -> Indices:
    """Number days since 1970 by their month and day, whatever the year."""
    dates = days.astype("datetime64[D]")
    months = dates.astype("datetime64[M]")
    return months.astype(np.int64) % 12 * 31 + (dates - months).astype(np.int64)
