"""A table whose columns are found by meaning, and whose errors name the line."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import timedelta, timezone, tzinfo
from functools import cached_property
from typing import TypeVar

import numpy as np

from simcore.arrays import Array
from simcore.constants import DAY_S
from simcore.errors import InputError
from weather.tables.headers import Heading
from weather.tables.numbers import decimal_mark, is_empty, parse_number
from weather.tables.stamps import Date, parse_clock, parse_date, split_stamp
from weather.tables.units import Unit, choices, conversion, unit_named
from weather.tables.zones import is_other_abbreviation, to_utc
from weather.time_zones import zone_named

Parsed = TypeVar("Parsed")
_LONGEST_QUOTE = 60
_TIME_REMEDY = "Write it as 2026-07-20T14:30+08:00."
_STATED_ORDER = re.compile(r"(dd?[-/.]mm?|mm?[-/.]dd?)[-/.]yy", re.IGNORECASE)


@dataclass(frozen=True)
class Table:
    """Columns under the names that the caller asked for. `"name" in table` tells which exist.

    `warnings` grows as columns are read, so collect it last.
    """

    name: str
    cells: Mapping[str, Sequence[str]]
    lines: Sequence[int]
    headings: Mapping[str, Heading]
    units: Mapping[str, Unit | None]
    header: Sequence[str]
    preamble: Sequence[Sequence[str]]  # the rows above the header
    separator: str
    day_first: bool | None
    day_first_key: str
    rivals: Mapping[str, Sequence[str]]  # the other headers that could have served a column
    warnings: list[str] = field(default_factory=list)

    def __contains__(self, column: str) -> bool:
        return column in self.cells

    def __len__(self) -> int:
        return len(self.lines)

    def error(self, row: int, message: str) -> InputError:
        return InputError(f"{self.name}: line {self.lines[row]}: {message}")

    def warn(self, message: str) -> None:
        if (warning := f"{self.name}: {message}") not in self.warnings:
            self.warnings.append(warning)

    def texts(self, column: str) -> Sequence[str]:
        if column not in self:
            header = ", ".join(filter(None, self.header))[: 4 * _LONGEST_QUOTE]
            raise InputError(
                f'{self.name}: there is no column "{column}" (the header holds: {header}). '
                "Add one, or rename the column that holds it."
            )
        return self.cells[column]

    @np.errstate(over="ignore")  # infinity is refused below
    def numbers(
        self,
        column: str,
        lowest: float = -np.inf,
        highest: float = np.inf,
        missing: Sequence[float] = (),
        unit: str = "",
    ) -> Array:
        """In the unit that the column's name implies, or in `unit`, with NaN for an empty cell.

        `missing` holds codes that stand for an empty cell, where they are out of range.
        """
        texts = self.texts(column)
        heading, wanted = self.headings[column], unit_named(unit) if unit else self.units[column]
        factor, offset = self._conversion(heading, wanted)
        try:
            mark = self._decimal_mark(column)
            if mark == ",":
                raise ValueError
            written = np.array([float(text or "nan") for text in texts])
            values = written * factor + offset
        except ValueError:
            read = self._each(column, texts, lambda text: _number(text, mark, wanted))
            written, converted = np.array(read).T
            values = np.where(np.isnan(converted), written * factor + offset, converted)
        outside = (values < lowest) | (values > highest) | np.isinf(values)
        coded = outside & np.isin(written, missing)
        values[coded] = np.nan
        for row in np.flatnonzero(outside & ~coded)[:1]:
            limits = f"{lowest:g} to {highest:g}" if highest < np.inf else f"{lowest:g} or more"
            remedy = "a finite number" if np.isinf(values[row]) else limits
            if wanted and np.isfinite(values[row]):
                remedy += f" ({wanted.label}), or state another unit in brackets in the header"
            raise self.error(row, f"{heading.text} is {_quoted(texts[row])}. Give {remedy}.")
        return values

    def clocks(self, column: str) -> Array:
        """Times of day as seconds since midnight, with NaN for an empty cell. They may pass 24:00.

        A date in the same cell is left to `days`, and an offset to `times`.
        """

        def clock(text: str) -> float:
            if is_empty(text):
                return math.nan
            day, rest = split_stamp(text)
            if not day and re.fullmatch(r"\d{1,2}", rest):
                raise ValueError("it has no minutes")
            return parse_clock(rest)[0]

        return np.array(self._each(column, self.texts(column), clock, "Write it as 14:30."))

    def days(self, column: str) -> Array:
        """Dates as days since 1970, with NaN for a cell that holds none."""
        return self._days(column, [split_stamp(text)[0] for text in self.texts(column)])

    def times(self, column: str, zone: tzinfo | None, zone_key: str) -> tuple[Array, tzinfo]:
        """Seconds since 1970 in UTC, and the first row's zone.

        Times without an offset are in the zone that the header states, or else in `zone`. If that
        is None, the error points to `zone_key`.
        """
        texts = self.texts(column)
        dates, clocks = zip(*map(split_stamp, texts), strict=True)
        if "" in dates:
            row = dates.index("")
            is_serial = re.fullmatch(r"[2-6]\d{4}([.,]\d+)?", texts[row])
            hint = " If it is a spreadsheet's day number, format the cells as dates."
            message = f"{_quoted(texts[row])} is no date and time. {_TIME_REMEDY}"
            unit = unit_named(self.headings[column].note)
            if unit and unit.kind == "duration":
                message += " Time that has elapsed serves only in log.file and --log."
            raise self.error(row, message + hint * bool(is_serial and not unit))
        if not any(clocks) and len(self) > 1:
            raise self.error(0, f"{_quoted(texts[0])} has no time of day. {_TIME_REMEDY}")
        # Spreadsheets leave the time out at midnight.
        read = self._each(column, clocks, lambda text: _time_of_day(text or "0"), _TIME_REMEDY)
        since_s, offset_s = np.array(read).T
        wall_s = self._days(column, dates) * DAY_S + since_s
        time_s, bare = wall_s - offset_s, np.flatnonzero(np.isnan(offset_s))
        if len(bare):
            zone = self.zone_of(column, zone)
            if zone is None:
                raise self.error(
                    bare[0],
                    f"{_quoted(texts[bare[0]])} has no time zone. "
                    f"Add an offset, or set {zone_key}.",
                )
            time_s[bare], skipped, unsure = to_utc(wall_s[bare], zone)
            for row in bare[skipped[:1]]:
                raise self.error(
                    row,
                    f"{_quoted(texts[row])} does not exist in {zone}, whose clocks went forward. "
                    f"If the table ignores daylight saving, set {zone_key} to a fixed offset "
                    'such as "+01:00".',
                )
            for row in bare[unsure[:1]]:
                self.warn(
                    f"line {self.lines[row]}: {_quoted(texts[row])} came twice in {zone}, "
                    "and was taken as the first, in summer time."
                )
        if zone is None or not np.isnan(offset_s[0]):
            zone = timezone(timedelta(seconds=offset_s[0]))
        return time_s, zone

    def zone_of(self, column: str, otherwise: tzinfo | None) -> tzinfo | None:
        """The zone that the column's header states. Letters such as CST could mean several."""
        heading = self.headings[column]
        try:
            stated = zone_named(heading.note)
        except ValueError as error:
            raise InputError(f'{self.name}: column "{heading.text}": {error}. Mend it.') from None
        if stated is None and otherwise and is_other_abbreviation(heading.note, otherwise):
            self.warn(
                f'"{heading.text}" was read in {otherwise}. If {heading.note} is another clock, '
                "write its offset in the brackets, such as UTC+3."
            )
        return stated or otherwise

    def _each(
        self, column: str, texts: Sequence[str], parse: Callable[[str], Parsed], remedy: str = ""
    ) -> list[Parsed]:
        """Parse each distinct text once. A ValueError is the cause if there is a `remedy`."""
        parsed = {}
        for text in dict.fromkeys(texts):
            try:
                parsed[text] = parse(text)
            except ValueError as error:
                row = texts.index(text)
                cell = f"{self.headings[column].text} is {_quoted(self.cells[column][row])}"
                message = f"{cell}: {error}. {remedy}" if remedy else f"{cell}. {error}"
                raise self.error(row, message) from None
        return [parsed[text] for text in texts]

    def _conversion(self, heading: Heading, wanted: Unit | None) -> tuple[float, float]:
        if wanted is None:
            return 1.0, 0.0
        if not heading.note:
            if heading.unit_assumed and wanted.kind not in {"angle", "share"}:
                self.warn(f'"{heading.text}" states no unit, and was read as {wanted.label}.')
            return 1.0, 0.0
        if found := conversion(unit_named(heading.note), wanted):
            return found
        raise InputError(
            f'{self.name}: column "{heading.text}": "{heading.note}" is no unit of {wanted.kind} '
            f"that is known. Use one of {choices(wanted)}."
        )

    def _decimal_mark(self, column: str) -> str | None:
        return decimal_mark([self.cells[column]]) or self._usual_mark

    @cached_property
    def _usual_mark(self) -> str | None:
        columns = list(self.cells.values())
        if not any("," in "".join(column) for column in columns):
            return "."
        return decimal_mark(columns) or ("," if self.separator == ";" else None)

    def _days(self, column: str, texts: Sequence[str]) -> Array:
        remedy = "Write the date as 2026-07-20."
        dates = self._each(column, texts, lambda text: parse_date(text) if text else None, remedy)
        distinct = dict(zip(texts, dates, strict=True))
        written = {text: date for text, date in distinct.items() if date}
        day_first = self._day_comes_first(column, texts, written)
        for text, date in written.items():
            if date.short_year:
                self.warn(f'years have two digits: "{text}" was read as in {date.year}.')
                break
        if any(date.open_order for date in written.values()):
            remedy = f"It was read with the {'day' if day_first else 'month'} first. {remedy}"

        def number(text: str) -> float:
            return written[text].number(day_first) if text else math.nan

        return np.array(self._each(column, texts, number, remedy), dtype=float)

    def _day_comes_first(
        self, column: str, texts: Sequence[str], dates: Mapping[str, Date]
    ) -> bool:
        if stated := _STATED_ORDER.search(self.headings[column].text):
            return stated[1][0] in "dD"
        if self.day_first is not None:
            return self.day_first
        unsure = {
            text: date for text, date in dates.items() if date.open_order and date.month != date.day
        }
        for date in unsure.values():
            if max(date.month, date.day) > 12:
                return date.month > 12
        for text, date in unsure.items():
            if date.dotted:
                return True
            setting = f", or set {self.day_first_key}" if self.day_first_key else ""
            raise self.error(
                texts.index(text),
                f'in "{text}" the day and the month could be swapped. '
                f"Write dates as 2026-07-20{setting}.",
            )
        return False


def _quoted(text: str) -> str:
    return f'"{text[:_LONGEST_QUOTE]}…"' if len(text) > _LONGEST_QUOTE else f'"{text}"'


def _number(text: str, mark: str | None, wanted: Unit | None) -> tuple[float, float]:
    """The value as written and, if the cell has a unit of its own, in the wanted one."""
    value, ending = parse_number(text, mark)
    if not ending:
        return value, math.nan
    found = conversion(unit_named(ending), wanted) if wanted else None
    if found is None:
        raise ValueError("Write a number alone.")
    return value, value * found[0] + found[1]


def _time_of_day(text: str) -> tuple[float, float]:
    since_s, offset_s = parse_clock(text)
    if since_s > DAY_S:
        raise ValueError("it is past 24:00")
    return since_s, math.nan if offset_s is None else offset_s
