"""The tables of a GTFS feed, and the days on which its services run."""

import codecs
import csv
import io
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from functools import cached_property, partial
from operator import itemgetter

from scenarios.routes.readers.archives import Archive
from scenarios.routes.readers.columns import ENCODING_KEY, names, rows_of
from simcore.errors import InputError
from weather.files import InputFile
from weather.tables import Table, decode, read_table
from weather.tables.cells import MOST_ROWS, MOST_TABLE_BYTES

_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_LONGEST_LINE = 100_000
_CELL = rb' *+(?:"[^"]*")*+[^,]*+'


class Feed:
    def __init__(self, archive: Archive) -> None:
        self.archive, self.name = archive, archive.file.name
        self._tables: dict[tuple[str, ...], Table] = {}

    def table(self, name: str, *columns: str) -> Table:
        """It is read once, however many trips ask for it."""
        if (key := (name, *columns)) not in self._tables:
            file = self.archive.member(name, MOST_TABLE_BYTES)
            self._tables[key] = read_table(
                file, dict.fromkeys(columns, ()), encoding_key=ENCODING_KEY
            )
        return self._tables[key]

    def optional_table(self, name: str, *columns: str) -> Table | None:
        """None if the file is missing, or holds a header alone."""
        if name not in self.archive:
            return None
        file = self.archive.member(name, MOST_TABLE_BYTES)
        has_rows = len(decode(file.read(10_000), file.name, whole=False).strip().splitlines()) > 1
        return read_table(file, dict.fromkeys(columns, ())) if has_rows else None

    def rows_with(
        self, name: str, key: str, values: Collection[str], *columns: str
    ) -> Table | None:
        """The rows whose `key` is one of `values`, or None. The rest are never held in memory."""
        with self.archive.open(name) as stream:
            lines = iter(partial(stream.readline, _LONGEST_LINE), b"")
            header = next(lines, b"")
            sieved = self._sieved(name, header, lines, key, values)
        if sieved is None:
            table = self.optional_table(name, key, *columns)
        elif sieved:
            file = InputFile(f"{self.name}: {name}", header + b"".join(line for _, line in sieved))
            table = read_table(file, dict.fromkeys((key, *columns), ()))
            table = replace(table, lines=[sieved[line - 2][0] for line in table.lines])
        else:
            table = None
        rows = [row for row, text in enumerate(table.texts(key) if table else ()) if text in values]
        return rows_of(table, rows) if table and rows else None

    def stream(self, name: str, *columns: str) -> Iterator[tuple[str, ...]]:
        """These cells of every row, with no row kept if the file is as GTFS lays down."""
        with self.archive.open(name) as stream:
            text = io.TextIOWrapper(stream, "utf-8-sig", "replace", newline="")
            rows = csv.reader(text, skipinitialspace=True)
            try:
                header = [cell.strip() for cell in next(rows, [])]
                if set(columns) <= set(header):
                    places = [header.index(column) for column in columns]
                    cells, last = itemgetter(*places), max(places)
                    yield from (cells(row) for row in rows if len(row) > last)
                    return
            except csv.Error as error:
                raise InputError(
                    f"{self.name}: {name}: line {rows.line_num}: {error}. Mend the file."
                ) from None
        if table := self.optional_table(name, *columns):
            yield from zip(*(names(table, column) for column in columns), strict=True)

    def _sieved(
        self, name: str, header: bytes, lines: Iterator[bytes], key: str, values: Collection[str]
    ) -> list[tuple[int, bytes]] | None:
        """Numbered lines, or None where only the full table reader can tell the cells apart."""
        cells = re.findall(rb"(%s)," % _CELL, header.removeprefix(codecs.BOM_UTF8) + b",")
        headings = [cell.strip(b'" \r\n') for cell in cells]
        is_plain = all(value.isascii() and not {",", '"'} & set(value) for value in values)
        if key.encode() not in headings or b"\r" in header.rstrip() or not is_plain:
            return None
        before = rb"(?:%s,){%d}" % (_CELL, headings.index(key.encode()))
        cell_in = re.compile(before + rb'[ "]*([^,"]*)').match
        wanted, kept = {value.encode() for value in values}, []
        size = 0
        for number, line in enumerate(lines, 2):
            if (cell := cell_in(line)) and cell[1].rstrip() in wanted:
                kept.append((number, line.rstrip() + b"\n"))
                size += len(line)
                if len(kept) > MOST_ROWS or size > MOST_TABLE_BYTES:
                    raise InputError(
                        f"{self.name}: {name} has too many rows of one {key}. Cut it down."
                    )
        return kept

    def runs(self, service: str, day: date) -> bool:
        if day in (exceptions := self._exceptions.get(service, {})):
            return exceptions[day]
        patterns = self._patterns.get(service, ())
        return any(first <= day <= last and on[day.weekday()] for first, last, on in patterns)

    def nearest_day(self, service: str, day: date) -> date | None:
        """On which it runs. The same day of the week counts as nearer than any other."""
        days = list(self._exceptions.get(service, ()))
        for first, last, _ in self._patterns.get(service, ()):
            within = min(max(day, first), last, date.max - timedelta(days=29))
            days += [max(within, date(1, 2, 1)) + timedelta(days=k) for k in range(-28, 29)]
        running = (other for other in days if self.runs(service, other))
        return min(
            running, key=lambda it: (it.weekday() != day.weekday(), abs(it - day)), default=None
        )

    @cached_property
    def _patterns(self) -> dict[str, list[tuple[date, date, Sequence[bool]]]]:
        table = self.optional_table(
            "calendar.txt", "service_id", "start_date", "end_date", *_WEEKDAYS
        )
        patterns: dict[str, list[tuple[date, date, Sequence[bool]]]] = {}
        if table:
            spans = zip(_dates(table, "start_date"), _dates(table, "end_date"), strict=True)
            weeks = zip(*(table.numbers(day) == 1 for day in _WEEKDAYS), strict=True)
            for service, span, week in zip(table.texts("service_id"), spans, weeks, strict=True):
                patterns.setdefault(service, []).append((*span, week))
        return patterns

    @cached_property
    def _exceptions(self) -> dict[str, dict[date, bool]]:
        table = self.optional_table("calendar_dates.txt", "service_id", "date", "exception_type")
        exceptions: dict[str, dict[date, bool]] = {}
        if table:
            added = (table.numbers("exception_type", 1, 2) == 1).tolist()
            for service, day, runs in zip(
                table.texts("service_id"), _dates(table, "date"), added, strict=True
            ):
                exceptions.setdefault(service, {})[day] = runs
        return exceptions


def by_key(table: Table, key: str, column: str) -> dict[str, str]:
    return dict(zip(names(table, key), names(table, column), strict=True))


def _dates(table: Table, column: str) -> list[date]:
    texts, dates = table.texts(column), {}
    for text in dict.fromkeys(texts):
        try:
            dates[text] = date.fromisoformat(text)
        except ValueError:
            raise table.error(
                texts.index(text), f'{column} is "{text}". Write it as 20260720.'
            ) from None
    return [dates[text] for text in texts]
