"""The instants that a timetable's clock times mean, through midnights and time zones."""

import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta, timezone, tzinfo
from typing import NamedTuple

import numpy as np

from scenarios.routes.readers.columns import names
from scenarios.schema.route import Route
from simcore.arrays import Array
from simcore.constants import DAY_S, HOUR_S
from simcore.errors import InputError
from weather.tables import Table
from weather.tables.numbers import is_empty
from weather.tables.stamps import parse_clock, split_stamp
from weather.time_zones import local_time, time_zone

_EPOCH = date(1970, 1, 1)
_MOST_DAYS = 999
_NO_TIME = re.compile(r"\W*|pass\w*|origin|terminus|始发站?|终[点到]站?|通过", re.IGNORECASE)
_DAYS_LATER = re.compile(r"(.*\d)\s*[(\[]?\+\s?(\d)\s*(?:d|days?)?[)\]]?")
_DAY_NUMBER = re.compile(r"[^\d-]*(\d{1,3})(?:[.,]0+)?\D*")
# Without a day, a clock that steps back has passed midnight. A wait or a leg that this makes
# very long is more likely a slip of the pen.
_LONGEST_WAIT_S, _LONGEST_LEG_S, _LONG_LEG_S = 12 * HOUR_S, 20 * HOUR_S, 12 * HOUR_S


class _Stamp(NamedTuple):
    row: int
    column: str
    text: str
    clock_s: float  # since midnight
    zone: tzinfo
    dated: float  # days since 1970, or NaN
    later: float  # days after departure, or NaN
    numbered: float  # the cell of a day column, which may count from 0 or from 1, or NaN


def call_times(table: Table, route: Route) -> tuple[Array, Array, list[tzinfo]]:
    """Arrival and departure in UTC, which are both NaN at an untimed stop, and each stop's zone."""
    columns = [column for column in ("arrival", "departure") if column in table] or ["time"]
    zones = _zones(table, route)
    by_column = [_stamps(table, column, zones) for column in columns]
    calls = [_in_order([s[row] for s in by_column if row in s]) for row in range(len(table))]
    for row, which in ((0, "first"), (len(table) - 1, "last")):
        if not calls[row]:
            raise table.error(row, f"the {which} stop has no time. Add it.")
    calls[0], calls[-1] = calls[0][-1:], calls[-1][:1]

    times_s = np.full((len(table), 2), np.nan)
    instants = iter(_instants(table, [stamp for call in calls for stamp in call], route.date))
    local: list[tzinfo] = []
    for row, call in enumerate(calls):
        times_s[row] = [next(instants) for _ in call] or math.nan
        local.append(call[0].zone if call else zones[row] or local[-1])
    return times_s[:, 0], times_s[:, 1], local


def _zones(table: Table, route: Route) -> list[tzinfo | None]:
    """A zone holds until a row gives another."""
    zone, zones = time_zone(route.timezone) if route.timezone else None, []
    for row, name in enumerate(names(table, "timezone")):
        try:
            zone = zone if is_empty(name) else time_zone(name)
        except ValueError as error:
            raise table.error(row, str(error)) from None
        zones.append(zone)
    return zones


def _stamps(table: Table, column: str, zones: Sequence[tzinfo | None]) -> dict[int, _Stamp]:
    written, later = [], np.full(len(table), np.nan)
    for row, cell in enumerate(table.texts(column)):
        text = "" if _NO_TIME.fullmatch(cell) else unicodedata.normalize("NFKC", cell)
        if (marked := _DAYS_LATER.fullmatch(text)) and not split_stamp(text)[0]:
            text, later[row] = marked[1], int(marked[2])
        written.append(text)
    plain = replace(table, cells={column: written})
    clocks_s, own_dates = plain.clocks(column), plain.days(column)
    dated, numbered = _day_column(table, f"{column}_day" if f"{column}_day" in table else "day")
    stamps = {}
    for row in np.flatnonzero(~np.isnan(clocks_s)).tolist():
        extra, clock_s = divmod(clocks_s[row], DAY_S)
        stamps[row] = _Stamp(
            row,
            column,
            table.texts(column)[row],
            clock_s,
            _zone_of(plain, column, row, zones[row]),
            (dated[row] if math.isnan(own_dates[row]) else own_dates[row]) + extra,
            extra or later[row],
            math.nan if extra else numbered[row],
        )
    return stamps


def _day_column(table: Table, column: str) -> tuple[Array, Array]:
    """The dates in it, and the day numbers."""
    dated, numbered = np.full((2, len(table)), np.nan)
    if column in table:
        dated = table.days(column)
        for row, text in enumerate(table.texts(column)):
            if math.isnan(dated[row]) and not is_empty(text):
                if not (number := _DAY_NUMBER.fullmatch(text)):
                    raise table.error(row, f'the day is "{text}". Write 0, 1, 2 or a date.')
                numbered[row] = int(number[1])
    return dated, numbered


def _zone_of(table: Table, column: str, row: int, usual: tzinfo | None) -> tzinfo:
    text = table.texts(column)[row]
    offset_s = parse_clock(split_stamp(text)[1])[1]
    if offset_s is None:
        zone = table.zone_of(column, usual)
    else:
        zone = timezone(timedelta(seconds=offset_s))
    if zone is None:
        raise table.error(
            row,
            f'"{text}" has no time zone. Set route.timezone (--timezone) to a name such as '
            '"Asia/Shanghai", or add a column timezone.',
        )
    return zone


def _in_order(call: list[_Stamp]) -> list[_Stamp]:
    """A wait through midnight has two days, and a row's one day could mean either."""
    if len(call) == 2 and call[0].clock_s - call[1].clock_s > _LONGEST_WAIT_S:
        days = [np.nan_to_num([stamp.dated, stamp.numbered], nan=-1).tolist() for stamp in call]
        if days[0] == days[1] and call[0].row > 0:
            return [stamp._replace(dated=math.nan, numbered=math.nan) for stamp in call]
    return call


def _instants(table: Table, stamps: list[_Stamp], leaving: date | None) -> list[float]:
    first = stamps[0]
    if leaving is None and math.isnan(first.dated):
        raise InputError(
            f"{table.name}: the timetable has no date. Set route.date (--date) to the day of "
            "departure, such as 2026-07-20."
        )
    day_zero = leaving or _EPOCH + timedelta(days=first.dated)
    zero_of: dict[str, float] = {}
    instants: list[float] = []
    for index, stamp in enumerate(stamps):
        before_s = instants[-1] if instants else -math.inf
        day = _next_day(stamp, day_zero, before_s) if instants else 0
        stated = stamp.later
        for kind, value in (("dated", stamp.dated), ("numbered", stamp.numbered)):
            if not math.isnan(value):
                stated = value - zero_of.setdefault(kind, value - day)
        if abs(stated) > _MOST_DAYS or day > _MOST_DAYS:
            raise table.error(stamp.row, "this is years from the departure. Check the date.")
        day = day if math.isnan(stated) else int(stated)
        instant = _instant(stamp, day_zero, day, before_s)
        shown = local_time(instant, stamp.zone)
        if (60 * shown.hour + shown.minute) != stamp.clock_s // 60:
            table.warn(
                f"line {table.lines[stamp.row]}: the clocks skip {stamp.text} on that night, "
                f"so it was read as {shown:%H:%M}."
            )
        if instants:
            _check_step(table, stamps[index - 1], stamp, instant - before_s, math.isnan(stated))
        instants.append(instant)
    return instants


def _instant(stamp: _Stamp, day_zero: date, day: int, before_s: float) -> float:
    """Where the clocks go back an hour comes twice, and the first that keeps the order counts."""
    midnight = datetime(day_zero.year, day_zero.month, day_zero.day, tzinfo=stamp.zone)
    wall = midnight + timedelta(days=day, seconds=stamp.clock_s)
    return wall.timestamp() if wall.timestamp() >= before_s else wall.replace(fold=1).timestamp()


def _next_day(stamp: _Stamp, day_zero: date, before_s: float) -> int:
    day = (local_time(before_s, stamp.zone).date() - day_zero).days
    return day + (_instant(stamp, day_zero, day, before_s) < before_s)


def _check_step(table: Table, before: _Stamp, stamp: _Stamp, step_s: float, guessed: bool) -> None:
    order = f"{stamp.column} {stamp.text} comes before {before.column} {before.text}"
    where = "" if before.row == stamp.row else f" of line {table.lines[before.row]}"
    if step_s < 0:
        raise table.error(stamp.row, f"{order}{where}. Check the times and the days.")
    if not guessed or stamp.clock_s >= before.clock_s:
        return
    hours = f"{step_s / HOUR_S:.1f} h"
    if step_s > (_LONGEST_LEG_S if where else _LONGEST_WAIT_S):
        raise table.error(
            stamp.row,
            f"{order}{where}, or else {hours} after it. Mend the time or the zone, "
            f"or write {stamp.text}+1 for one day after the train's departure.",
        )
    if step_s > _LONG_LEG_S:
        table.warn(
            f"line {table.lines[stamp.row]}: {stamp.text} was read as {hours} later. "
            "If the clock has 12 hours, add AM and PM."
        )
