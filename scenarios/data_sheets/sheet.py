"""From a data sheet's rows to a checked grid."""

import csv
import io
import math
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

import numpy as np

from scenarios.data_sheets.columns import Duty, columns_for
from scenarios.data_sheets.cross_table import read_cross_table
from scenarios.data_sheets.remarks import Remarks, remarks_in
from simcore.arrays import Array, Indices
from simcore.constants import SEA_LEVEL_PRESSURE_PA
from simcore.errors import InputError
from simcore.psychrometrics import humidity_at, wet_bulb
from weather.files import InputFile
from weather.tables import Table, read_table
from weather.tables.cells import grids, is_workbook

MOST_POINTS, MOST_BYTES = 5000, 5_000_000
_COP_LIMITS = {"cooling": (0.5, 15.0), "heat_pump": (0.8, 12.0)}
# Wet bulbs that were worked out and lie this close count as one. Their slope would be noise.
_SAME_WET_BULB_K = 0.5
_MOST_METRIC_EER = 6.0
_DRY_SHARE = 0.98
_ODD_CHANGE = 0.03
_SHEET_NAMES = ("cool|kühl|kälte", "heat|heiz|wärme")
_ROWS_WITH_REMARKS = 300


class SensiblePoint(NamedTuple):
    dry_bulb_c: float  # NaN if the sheet does not say
    wet_bulb_c: float
    total_kw: float
    sensible_kw: float


class DataSheet(NamedTuple):
    """For one unit, by (outdoor, entering). Entering is a cooler's wet bulb, a pump's dry bulb."""

    file: InputFile
    duty: Duty
    outdoor_c: Array
    entering_c: Array  # one NaN where a heat pump's sheet gives none
    capacity_kw: Array
    power_kw: Array
    sensible: tuple[SensiblePoint, ...]
    warnings: tuple[str, ...]
    remarks: Remarks
    from_rh_pct: tuple[float, ...]  # the humidities from which the wet bulbs were worked out


def read_data_sheet(file: InputFile, duty: Duty) -> DataSheet:
    if file.size > MOST_BYTES:
        raise InputError(
            f"{file.name}: a data sheet may have {MOST_BYTES // 10**6} MB. Keep its table alone."
        )
    return _read(InputFile(file.name, file.read()), duty)._replace(file=file)


@lru_cache(64)
def _read(file: InputFile, duty: Duty) -> DataSheet:
    table, remarks = _table(_own_sheet(file, duty), duty)
    if len(table) > MOST_POINTS:
        raise table.error(MOST_POINTS, f"there are over {MOST_POINTS:,} points. Keep fewer.")
    outdoor_c = _filled(table, "outdoor_c", -60, 70).round(6)
    dry_c = np.full(len(table), math.nan)
    if "dry_bulb_c" in table:
        dry_c = _filled(table, "dry_bulb_c", -40, 55).round(6)
    rh_pct = _humidities(table, remarks) if duty == "cooling" else np.empty(0)
    entering_c = _wet_bulbs(table, dry_c, rh_pct) if duty == "cooling" else dry_c
    capacity_kw, power_kw = _figures(table, duty)
    sensible_kw = np.full(len(table), math.nan)
    if duty == "cooling" and "sensible_kw" in table:
        sensible_kw = table.numbers("sensible_kw", 0.01, 2000)
    for row in np.flatnonzero(sensible_kw > 1.01 * capacity_kw)[:1]:
        raise table.error(row, "the sensible capacity is above the total. Check both columns.")

    down_c, rows = np.unique(outdoor_c, return_inverse=True)
    across_c, columns = _grouped(entering_c, _SAME_WET_BULB_K if len(rh_pct) else 0.0)
    if len(down_c) < 2 or (duty == "cooling" and len(across_c) < 2):
        lacking = "outdoor temperature" if len(down_c) < 2 else "entering wet bulb"
        raise InputError(
            f"{file.name}: there is only one {lacking}. Give at least two, or use capacity_kw, "
            "cop and their slopes in place of the table."
        )
    given = np.column_stack([outdoor_c, np.nan_to_num(entering_c), np.nan_to_num(dry_c)])
    figures = np.column_stack([capacity_kw, power_kw])
    _refuse_twins(table, given, figures)
    # Where several dry bulbs share a wet bulb, those that wet the coil count.
    weights = np.where(sensible_kw > _DRY_SHARE * capacity_kw, 1e-9, 1.0)
    cells = np.column_stack([rows, columns])
    grid = _grid(table, duty, cells, down_c, across_c, figures, weights)
    if duty == "cooling":
        for warning in _odd_trends(down_c, across_c, grid[..., 0]):
            table.warn(warning)
    points = np.column_stack([dry_c, entering_c, capacity_kw, sensible_kw])[~np.isnan(sensible_kw)]
    return DataSheet(
        file, duty, down_c, across_c, grid[..., 0], grid[..., 1],
        tuple(SensiblePoint(*point) for point in points.tolist()), tuple(table.warnings),
        remarks, tuple(np.unique(rh_pct).tolist()),
    )  # fmt: skip


def _own_sheet(file: InputFile, duty: Duty) -> InputFile:
    """Of a workbook with one sheet for cooling and one for heating, this unit's as text."""
    sheets = grids(file) if is_workbook(file) else []
    cooling, heating = (
        [it for it in sheets if re.search(words, it.sheet.lower())] for words in _SHEET_NAMES
    )
    if len(cooling) != 1 or len(heating) != 1:
        return file
    text, written = io.StringIO(), 0
    for line, row in islice((cooling if duty == "cooling" else heating)[0].rows, 2 * MOST_POINTS):
        text.write("\n" * (line - written - 1))
        csv.writer(text).writerow(cell.replace("\n", " ") for cell in row)
        written = line
    return InputFile(file.name, text.getvalue().encode())


def _table(file: InputFile, duty: Duty) -> tuple[Table, Remarks]:
    """A list, or else a cross-table as one. If it is neither, the list's fault is told."""
    try:
        table = read_table(file, columns_for(duty))
        for column in ("outdoor_c", "capacity_kw", "cop" if "cop" in table else "power_kw"):
            table.texts(column)
    except InputError:
        if crossed := _cross_table(file, duty):
            return crossed, _remarks(file, crossed.separator)
        raise
    used = {heading.position for heading in table.headings.values()}
    if unused := [text for n, text in enumerate(table.header) if text and n not in used]:
        table.warn(f"these columns are not used: {', '.join(unused)[:200]}.")
    remarks = _remarks(file, table.separator)
    # A list may hold a net capacity beside the one that is read.
    own = remarks_in([[table.headings["capacity_kw"].text], *table.preamble])
    return table, remarks._replace(is_net=own.is_net) if unused else remarks


def _cross_table(file: InputFile, duty: Duty) -> Table | None:
    """A cooler's entering air is dry bulbs only if it is nothing else, and a humidity is stated."""
    separators = {grid.separator for grid in grids(file)} if duty == "cooling" else ()
    if all(math.isnan(_remarks(file, each).rh_pct) for each in separators):
        return read_cross_table(file, is_dry=duty == "heat_pump")
    with suppress(InputError):
        table = read_cross_table(file, is_dry=False)
        if table and ("wet_bulb_c" in table or ("dry_bulb_c" in table and "rh_pct" in table)):
            return table
    return read_cross_table(file, is_dry=True, at_one_humidity=True)


def _remarks(file: InputFile, separator: str) -> Remarks:
    rows: list[list[str]] = []
    for grid in grids(file):
        if grid.separator == separator:
            with suppress(InputError):  # another separator's quotation marks
                rows += [[grid.sheet], *(row for _, row in islice(grid.rows, _ROWS_WITH_REMARKS))]
    return remarks_in(rows)


def _filled(table: Table, column: str, lowest: float, highest: float) -> Array:
    values = table.numbers(column, lowest, highest)
    for row in np.flatnonzero(np.isnan(values))[:1]:
        raise table.error(row, f"{table.headings[column].text} is empty. Fill the hole.")
    return values


def _humidities(table: Table, remarks: Remarks) -> Array:
    """Of the entering air, or none where wet bulbs are given."""
    if "wet_bulb_c" in table:
        return np.empty(0)
    if "dry_bulb_c" in table and "rh_pct" in table:
        return _filled(table, "rh_pct", 2, 100)
    if "dry_bulb_c" in table and remarks.rh_pct > 0:
        return np.full(len(table), remarks.rh_pct)
    raise InputError(
        f"{table.name}: the entering air is missing. Give wet_bulb_c, or dry_bulb_c and rh_pct. "
        'One humidity for all may stand in a title, as "entering air at 50 % RH".'
    )


def _wet_bulbs(table: Table, dry_c: Array, rh_pct: Array) -> Array:
    if "wet_bulb_c" in table:
        bulb_c = _filled(table, "wet_bulb_c", -40, 40).round(6)
        for row in np.flatnonzero(bulb_c > dry_c)[:1]:
            raise table.error(row, "the wet bulb is above the dry bulb. Check both columns.")
        return bulb_c
    shares = (rh_pct / 100).tolist()
    return np.array(
        [
            wet_bulb(
                temp_c, humidity_at(temp_c, share, SEA_LEVEL_PRESSURE_PA), SEA_LEVEL_PRESSURE_PA
            )
            for temp_c, share in zip(dry_c.tolist(), shares, strict=True)
        ]
    )


def _figures(table: Table, duty: Duty) -> tuple[Array, Array]:
    """Capacity and power."""
    capacity_kw, (lowest, highest) = _filled(table, "capacity_kw", 0.05, 2000), _COP_LIMITS[duty]
    if "power_kw" not in table:
        cop = _filled(table, "cop", lowest, highest)
        if "eer" in table.headings["cop"].text.lower() and np.median(cop) > _MOST_METRIC_EER:
            raise table.error(
                0, "this EER looks like Btu/Wh. Divide it by 3.412, or give power_kw."
            )
        return capacity_kw, capacity_kw / cop
    power_kw = _filled(table, "power_kw", 1e-3, 2000)
    cop = capacity_kw / power_kw
    for row in np.flatnonzero((cop < lowest) | (cop > highest))[:1]:
        raise table.error(
            row,
            f"{capacity_kw[row]:g} kW of capacity for {power_kw[row]:g} kW of power is a COP of "
            f"{cop[row]:.3g}, and a real unit has {lowest:g} to {highest:g}. Check both figures, "
            "and state any unit but kW in brackets in the header.",
        )
    return capacity_kw, power_kw


def _grouped(values: Array, within: float) -> tuple[Array, Indices]:
    """The mean of each run of close values, and the run to which each value belongs."""
    distinct, places = np.unique(values, return_inverse=True)
    runs, first = [], -math.inf
    for value in distinct.tolist():
        first = first if value - first <= within else value
        runs.append(first)
    groups = np.unique(runs, return_inverse=True)[1]
    return np.bincount(groups, distinct) / np.bincount(groups), groups[places]


def _refuse_twins(table: Table, given: Array, figures: Array) -> None:
    _, firsts, same = np.unique(given, axis=0, return_index=True, return_inverse=True)
    earlier = firsts[same.ravel()]
    for row in np.flatnonzero((figures != figures[earlier]).any(axis=1))[:1]:
        raise table.error(
            row,
            f"these temperatures also stand in line {table.lines[earlier[row]]}, with other "
            "figures. Keep one unit, at its full output and its own air flow.",
        )


def _grid(
    table: Table,
    duty: Duty,
    cells: Indices,
    down_c: Array,
    across_c: Array,
    figures: Array,
    weights: Array,
) -> Array:
    """(outdoor, entering, capacity | power). Several points in one cell give their mean."""
    rows, columns = cells.T
    for row in range(len(down_c)):
        for column in np.setdiff1d(np.arange(len(across_c)), columns[rows == row])[:1]:
            raise InputError(
                f"{table.name}: there is a hole at {down_c[row]:g} °C outdoors and an entering "
                f"{'wet' if duty == 'cooling' else 'dry'} bulb of {across_c[column]:.3g} °C. Add "
                "that point, or remove all that share one of its temperatures."
            )
    sums = np.zeros((len(down_c), len(across_c), 3))
    np.add.at(
        sums, (rows, columns), weights[:, None] * np.column_stack([figures, np.ones(len(rows))])
    )
    return sums[..., :2] / sums[..., 2:]


def _odd_trends(down_c: Array, across_c: Array, capacity_kw: Array) -> Iterator[str]:
    rises = capacity_kw[1:] > (1 + _ODD_CHANGE) * capacity_kw[:-1]
    falls = capacity_kw[:, 1:] < (1 - _ODD_CHANGE) * capacity_kw[:, :-1]
    for row, column in np.argwhere(rises)[:1]:
        yield (
            f"the capacity rises from {down_c[row]:g} to {down_c[row + 1]:g} °C outdoors, at a wet "
            f"bulb of {across_c[column]:.3g} °C. That is unusual: look for a slip."
        )
    for row, column in np.argwhere(falls)[:1]:
        yield (
            f"the capacity falls from a wet bulb of {across_c[column]:.3g} to "
            f"{across_c[column + 1]:.3g} °C, at {down_c[row]:g} °C outdoors. That is unusual: "
            "look for a slip."
        )
