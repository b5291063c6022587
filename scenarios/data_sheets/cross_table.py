"""A cross-table as suppliers print it, turned into a list.

Temperatures run along the top and down the side. Capacity and power stand side by side, one
beneath the other, or in blocks or sheets of their own. A merged cell holds for the empty ones
that follow it.
"""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from scenarios.data_sheets.columns import COLUMNS, axis_named, figure_named
from scenarios.data_sheets.remarks import without_humidity
from simcore.errors import InputError
from weather.files import InputFile
from weather.tables import Table
from weather.tables.cells import Line, grids
from weather.tables.headers import Heading, Wanted
from weather.tables.numbers import is_empty
from weather.tables.units import unit_named

_MOST_LINES, _MOST_COLUMNS, _LONGEST_CELL = 300, 100, 120
_HOTTEST = 140  # °F. A larger number in a title is no temperature
_NUMBER = re.compile(r"(?<![\d.,])[-+]?\d+(?:[.,]\d+)?")
_STARTS_AS_NUMBER = re.compile(r"[-+]?[.,]?\d")
_UNIT_WORD = re.compile(r"°\s?[CF]|(?<=[(\[])[kK] [wW]|[^\s\d()\[\],:@_]+")
# These must not pass for kW, even if the reader cannot convert them.
_OTHER_POWER = re.compile(r"mbh|[km]?btu.*|tons?|hp|kj/.*", re.IGNORECASE)
_UNITS = Wanted(COLUMNS, {}, {}).units


class _Entry(NamedTuple):
    """A cell's text, with the label that says what it is."""

    text: str
    label: str


class _Figure(NamedTuple):
    line: int
    column: str
    entry: _Entry
    place: dict[str, _Entry]  # by the column of each temperature


@dataclass
class _Block:
    """The headers that hold for the rows beneath them."""

    first: int = 0  # column of figures. Those before it are the stub
    axes: list[list[str]] = field(default_factory=list)  # rows of temperatures
    words: list[list[str]] = field(default_factory=list)  # other rows
    stub: list[str] = field(default_factory=list)  # of the latest row, filled from those above


def read_cross_table(file: InputFile, is_dry: bool, at_one_humidity: bool = False) -> Table | None:
    """None if no row of temperatures stands above rows of figures.

    With `is_dry`, entering air of which no more is said is a dry bulb.
    """
    ways: list[tuple[str, str, list[Line]]] = []
    is_cut = False
    for grid in grids(file):
        with suppress(InputError):  # another separator's quotation marks
            lines = list(islice(grid.rows, _MOST_LINES + 1))
            is_cut |= len(lines) > _MOST_LINES or any(any(row[_MOST_COLUMNS:]) for _, row in lines)
            if at_one_humidity:
                lines = [(line, without_humidity(row)) for line, row in lines]
            title = [(0, [grid.sheet])] if grid.sheet else []
            ways.append((grid.sheet, grid.separator, title + _tidy(lines)))
    if len(ways) > 1 and ways[0][0]:
        ways.append(("", "", [line for way in ways for line in way[2]]))
    faults, whole = [], []
    for sheet, separator, lines in ways:
        try:
            if figures := list(_figures(file.name, lines, is_dry)):
                whole.append((sheet, _as_list(file.name, figures, separator)))
        except InputError as error:
            faults.append((sum(len(row) for _, row in lines), error))
    if is_cut and (whole or faults):
        raise InputError(
            f"{file.name}: a cross-table may have {_MOST_LINES} rows and {_MOST_COLUMNS} columns. "
            "Keep this unit's table alone, or give it as a list."
        )
    if whole:
        sheet, table = whole[0] if whole[0][0] else max(whole, key=lambda each: len(each[1]))
        if sum(bool(name) for name, _ in whole) > 1:
            table.warn(f'of several sheets that fit, "{sheet}" was read.')
        return table
    if faults:
        raise max(faults, key=lambda fault: fault[0])[1]
    return None


def _tidy(lines: list[Line]) -> list[Line]:
    """Rows of one length, without the empty columns."""
    rows = [
        [
            unicodedata.normalize("NFKC", cell[:_LONGEST_CELL].replace("º", "°"))
            .replace("−", "-")
            .strip()
            .lstrip("'")
            for cell in row[:_MOST_COLUMNS]
        ]
        for _, row in lines
    ]
    used = sorted({n for row in rows for n, cell in enumerate(row) if cell})
    return [
        (line, [row[n] if n < len(row) else "" for n in used])
        for (line, _), row in zip(lines, rows, strict=True)
        if any(row) and not row[0].startswith("#")
    ]


def _figures(name: str, lines: list[Line], is_dry: bool) -> Iterator[_Figure]:
    block, waiting, header_line = _Block(), list[list[str]](), 0
    for line, row in lines:
        if _is_body(block, row):
            if not block.stub:  # these stood between the temperatures and the figures
                block.words += waiting
            elif any(figure_named(" ".join(words)) for words in waiting):
                block.words = [*(words for words in block.words if not _is_title(words)), *waiting]
            waiting = []
            yield from _row_of_figures(name, block, line, row, is_dry)
        elif first := _first_temperature(row):
            header_line = line if block.stub else header_line
            if block.stub or first != block.first:
                block = _Block(first)
            block.words += waiting
            block.axes.append(row)
            waiting = []
        else:
            waiting.append(row)
    if header_line and not block.stub:
        raise InputError(
            f"{name}: line {header_line}: these figures have no temperature beside them. "
            "Write it as a number, or remove the row."
        )


def _is_title(row: list[str]) -> bool:
    return bool(figure_named(" ".join(row))) and sum(map(bool, row)) == 1


def _first_temperature(row: list[str]) -> int:
    """Where the temperatures of a header begin, or 0 if this row is no such header."""
    first = next((n for n, cell in enumerate(row) if _NUMBER.search(cell) and n), 0)
    numbers = [_NUMBER.search(cell) for cell in row[first:] if cell]
    values = {float(number[0].replace(",", ".")) for number in numbers if number}
    is_axis = all(numbers) and len(values) > 1 and max(map(abs, values)) < _HOTTEST
    return first if is_axis and not _STARTS_AS_NUMBER.match(row[0]) else 0


def _is_body(block: _Block, row: list[str]) -> bool:
    stub, cells = row[: block.first], row[block.first :]
    if not block.axes or not any(map(_STARTS_AS_NUMBER.match, cells)):
        return False
    if any(map(_STARTS_AS_NUMBER.match, stub)):
        return True
    is_repeated = any(cells == axis[block.first :] for axis in block.axes)
    return bool(figure_named(" ".join(stub))) and not is_repeated


def _row_of_figures(
    name: str, block: _Block, line: int, row: list[str], is_dry: bool
) -> Iterator[_Figure]:
    stub, first = row[: block.first], block.first
    kept = next((n for n, cell in enumerate(stub) if cell), len(stub))
    block.stub = stub = (block.stub or stub)[:kept] + stub[kept:]
    above = [each for each in (*block.words, *block.axes) if not _is_title(each)]
    corners = [_halves(" ".join(_cell(each, n) for each in above), is_dry) for n in range(first)]
    words = " ".join(cell for cell in stub if not _STARTS_AS_NUMBER.match(cell))
    down = [
        (cell, [cell, corners[n][0], words])
        for n, cell in enumerate(stub)
        if _STARTS_AS_NUMBER.match(cell)
    ]
    # What stands before the only row of temperatures may head the column beneath it instead.
    names_its_row = len(block.axes) > 1 or not _STARTS_AS_NUMBER.match(stub[-1])
    titles = [" ".join(each[:first]) for each in (*block.axes, *reversed(block.words))]
    for n in range(first, len(row)):
        over = [_spanning(each, first, n) for each in reversed(block.words)]
        across = [
            (cell, [cell, *corners[-1][1:], axis[first - 1] * names_its_row, *over])
            for axis in block.axes
            if (cell := _spanning(axis, first, n))
        ]
        labels = [words, *(cell for cell, _ in across), *over, *titles]
        label = next(filter(figure_named, labels), "")
        if not label:
            raise InputError(
                f"{name}: line {line}: no label says what these figures are. Name them as "
                "capacity, sensible capacity or power, above them or beside them."
            )
        if not is_empty(row[n]):
            place = _place(name, line, down, across, is_dry)
            for text, own_label in _shared_cell(row[n], label):
                entry = _Entry(text, " ".join([own_label, label, *over, *titles]))
                yield _Figure(line, figure_named(own_label), entry, place)


def _shared_cell(cell: str, label: str) -> Iterator[tuple[str, str]]:
    """As with "25.5 / 10.5" under "capacity / power"."""
    texts, labels = cell.split("/"), list(filter(figure_named, label.split("/")))
    if len(texts) != len(labels) or len(texts) == 1:
        texts, labels = [cell], [label]
    return zip(map(str.strip, texts), labels, strict=True)


def _halves(corner: str, is_dry: bool) -> list[str]:
    """A corner may name what runs down the side, and then what runs along the top."""
    for mark in re.finditer(r"[\\/]", corner):
        halves = [corner[: mark.start()], corner[mark.end() :]]
        axes = {axis_named(half, is_dry) for half in halves}
        if mark[0] == "\\" or ("outdoor_c" in axes and len(axes - {""}) > 1):
            return halves
    return [corner]


def _cell(row: list[str], n: int) -> str:
    return row[n] if n < len(row) else ""


def _spanning(row: list[str], first: int, n: int) -> str:
    return next((cell for cell in reversed(row[first : n + 1]) if cell), "")


def _place(
    name: str,
    line: int,
    down: Sequence[tuple[str, list[str]]],
    across: Sequence[tuple[str, list[str]]],
    is_dry: bool,
) -> dict[str, _Entry]:
    """Each temperature comes with the labels that could say what it is, the nearest first."""
    place, unnamed = {}, []
    for cell, labels in (*down, *across):
        numbers, label = _NUMBER.findall(cell), " ".join(labels)
        if not numbers:
            raise InputError(f'{name}: line {line}: "{cell}" is no temperature. Write a number.')
        column = next(filter(None, (axis_named(each, is_dry) for each in labels)), "")
        if len(numbers) > 1:  # as in "27/19" or "27 °C, 50 %"
            second = (
                "rh_pct"
                if re.search(r"%|\b(?:rh|r\.? ?f)\b", label, re.IGNORECASE)
                else "wet_bulb_c"
            )
            if column == "outdoor_c":
                place[column] = _Entry(numbers[0], label)
            else:
                place |= {
                    "dry_bulb_c": _Entry(numbers[0], label),
                    second: _Entry(numbers[1], label),
                }
        elif column and column not in place:
            place[column] = _Entry(numbers[0], label)
        else:
            unnamed.append(_Entry(numbers[0], label))
    entering = "dry_bulb_c" if is_dry else "wet_bulb_c"
    if len(unnamed) == 1 and "outdoor_c" not in place:
        place["outdoor_c"] = unnamed.pop()
    elif len(unnamed) == 1 and is_dry and entering not in place:
        place[entering] = unnamed.pop()
    if unnamed or "outdoor_c" not in place:
        raise InputError(
            f"{name}: line {line}: it is not clear what the temperatures along the top and down "
            f'the side are. Label them, as with "outdoor \\ {entering[:3]} bulb" in the corner.'
        )
    return place


def _as_list(name: str, figures: list[_Figure], separator: str) -> Table:
    points: dict[tuple[object, ...], tuple[int, dict[str, _Entry]]] = {}
    for line, column, entry, place in figures:
        key = tuple(sorted((axis, float(at.text.replace(",", "."))) for axis, at in place.items()))
        first_line, point = points.setdefault(key, (line, dict(place)))
        if point.setdefault(column, entry).text != entry.text:
            raise InputError(
                f"{name}: line {line}: a second {column.removesuffix('_kw')} stands at the "
                f"temperatures of line {first_line}. Keep one unit, at its full output."
            )
    entries = {column: entry for _, point in points.values() for column, entry in point.items()}
    if "capacity_kw" not in entries or not entries.keys() & {"power_kw", "cop"}:
        lacking = "power" if "capacity_kw" in entries else "capacity"
        raise InputError(f"{name}: there is no {lacking}. Add it, labelled as such.")
    for line, point in points.values():
        for column in sorted(entries.keys() - point.keys() - {"sensible_kw"})[:1]:
            at = ", ".join(
                f"{key} {point[key].text}" for key in COLUMNS if key[-2:] == "_c" and key in point
            )
            raise InputError(f"{name}: line {line}: there is a hole in {column} at {at}. Fill it.")
    headings = {}
    for position, (column, entry) in enumerate(entries.items()):
        unit = _unit_in(entry.label, column)
        text = "EER" if column == "cop" and "eer" in entry.label.lower() else column
        headings[column] = Heading(position, text, unit, not unit and column.endswith("_kw"))
    cells = {
        column: [point[column].text if column in point else "" for _, point in points.values()]
        for column in entries
    }
    lines = [line for line, _ in points.values()]
    return Table(name, cells, lines, headings, _UNITS, list(entries), [], separator, None, "", {})


def _unit_in(label: str, column: str) -> str:
    wanted = _UNITS[column]
    for word in _UNIT_WORD.findall(label):
        unit = unit_named(word)
        fits = unit and wanted and unit.kind == wanted.kind and unit.label != "K"
        if fits or (column.endswith("_kw") and _OTHER_POWER.fullmatch(word)):
            return str(word)
    return ""
