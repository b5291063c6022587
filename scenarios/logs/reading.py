"""The table `log` as measurements."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import tzinfo

import numpy as np

from scenarios.loading import errors_at_key
from scenarios.logs.columns import Column, log_columns
from scenarios.logs.measurements import Measurements, length_text
from scenarios.routes.readers.columns import rows_of
from scenarios.schema.log import Log, key_part
from scenarios.schema.scenario import Design, origin_of
from simcore.arrays import Array, Indices
from simcore.constants import DAY_S
from simcore.errors import InputError, suggestion
from weather.files import InputFile
from weather.tables import Table, read_table
from weather.tables.intervals import GAP_IF_EVEN, row_lengths
from weather.tables.numbers import is_empty
from weather.tables.stamps import split_stamp
from weather.time_zones import time_zone

LONGEST_DAYS = 3660
_CLOCKS = {
    "time": ("timestamp", "datetime", "时间", "время", "zeit"),
    "elapsed_s": ("time_s", "elapsed_time_s", "test_time_s", "run_time_s", "zeit_s"),
    "duration_s": (),
}
_MISSING = (-9999, -999.9, -999, -99.9, -99, 999, 999.9, 9999)
_FIRST_S, _LAST_S = -2.2e9, 7.2e9  # 1900 and 2198
_MOST_REPEATED = 0.25


def read_log(design: Design) -> Measurements:
    settings, vehicle = design.log, design.vehicle
    assert settings is not None and settings.file is not None and vehicle is not None
    columns = log_columns(vehicle.surfaces, vehicle.windows)
    with errors_at_key(design, "log.file"):
        file = origin_of(design).files.file(settings.file).in_encoding(settings.encoding)
    _require_known_columns(design, settings, columns)
    table = _table(file, settings, columns)
    zone_name = settings.timezone or (design.route.timezone if design.route else None)
    table, time_s, zone = _in_order(table, time_zone(zone_name) if zone_name else None)

    values = {name: _values(table, name, columns[name]) for name in columns if name in table}
    for name in [name for name, column in values.items() if np.isnan(column).all()]:
        table.warn(f'the column "{table.headings[name].text}" is empty.')
        del values[name]
    if not values:
        raise InputError(
            f"{file.name}: no column holds a measurement such as cabin_temp_c or heating_w. "
            "Rename the headers, or name them in log.columns."
        )
    for name in values.keys() & table.rivals.keys():
        table.warn(
            f'"{table.headings[name].text}" served as {name}, and not "{table.rivals[name][0]}".'
        )
    edges_s, slots = _intervals(table, time_s, settings.means)
    spread = {name: np.full(len(edges_s) - 1, np.nan) for name in values}
    for name, column in values.items():
        spread[name][slots] = column
    assumed = {name: value for name, value in settings.assumed.items() if name not in spread}
    spread |= {name: np.full(len(edges_s) - 1, float(value)) for name, value in assumed.items()}
    gaps = np.ones(len(edges_s) - 1, dtype=bool)
    gaps[slots] = False
    first_s = float(time_s[0])
    return Measurements(file, edges_s, zone, spread, first_s, gaps, assumed, tuple(table.warnings))


def _require_known_columns(design: Design, settings: Log, columns: Mapping[str, Column]) -> None:
    tables = {f"log.by_file.{key_part(name)}": own for name, own in settings.by_file.items()}
    for place, table in (tables | {"log": dict(settings)}).items():
        for key, known in (("columns", [*columns, *_CLOCKS]), ("assumed", [*columns])):
            for name in (name for name in table.get(key, ()) if name not in known):
                with errors_at_key(design, f"{place}.{key}"):
                    raise InputError(f'a log has no column "{name}". {suggestion(name, known)}')
        for name, value in table.get("assumed", {}).items():
            lowest, highest = columns[name][:2]
            if not lowest <= float(value) <= highest:
                with errors_at_key(design, f"{place}.assumed.{name}"):
                    raise InputError(f"{value} does not fit. Give {lowest:g} to {highest:g}.")


def _table(file: InputFile, settings: Log, columns: Mapping[str, Column]) -> Table:
    """A column's further sensors stand under its name with spaces after it."""
    named = {
        name + " " * index: header
        for name, headers in settings.columns.items()
        for index, header in enumerate(headers)
    }
    synonyms = {name: tuple(column.synonyms.split()) for name, column in columns.items()}
    table = read_table(
        file,
        dict.fromkeys(named, ()) | synonyms | _CLOCKS,
        settings.day_first,
        "log.day_first",
        encoding_key="log.encoding",
        named=named,
        named_key="log.columns",
        clocks=("time",),
    )
    # A unit that the user states overrules the file's row of units.
    headings = dict(table.headings)
    for name, header in named.items():
        if header.endswith(")") and "(" in header and name in headings and table.units[name]:
            headings[name] = headings[name]._replace(note=header[header.rindex("(") + 1 : -1])
    return replace(table, headings=headings)


def _values(table: Table, name: str, column: Column) -> Array:
    sensors = [
        table.numbers(each, column.lowest, column.highest, _MISSING)
        for each in table.cells
        if each.rstrip(" ") == name
    ]
    return np.sum(sensors, axis=0) / (1 if column.adds_up else len(sensors))


def _in_order(table: Table, zone: tzinfo | None) -> tuple[Table, Array, tzinfo | None]:
    """Times that are plain numbers count from the start of the run, and have no zone."""
    clock = "elapsed_s" if "elapsed_s" in table and "time" not in table else "time"
    untimed = np.array([is_empty(text) for text in table.texts(clock)])
    if untimed.any():
        _count(table, np.flatnonzero(untimed), "rows with no time were left out")
        table = rows_of(table, np.flatnonzero(~untimed).tolist())
    if len(table) < 2:
        raise InputError(f"{table.name}: a log needs two rows with times at least. Add more.")
    first = table.texts(clock)[0]
    if clock == "time" and (split_stamp(first)[0] or ":" in first or "elapsed_s" not in table):
        time_s, zone = table.times("time", zone, "log.timezone")
        for row in np.flatnonzero((time_s < _FIRST_S) | (time_s > _LAST_S))[:1]:
            raise table.error(row, "the year is out of range. Give 1900 to 2197.")
    else:
        time_s, zone = table.numbers("elapsed_s", 0, LONGEST_DAYS * DAY_S), None
        for row in np.flatnonzero(np.isnan(time_s))[:1]:
            raise table.error(row, "the row has no time. Add it, or delete the row.")

    time_s = time_s.round(3)
    time_s, rows = np.unique(time_s, return_index=True)
    repeated = np.setdiff1d(np.arange(len(table)), rows)
    if len(rows) < 2 or len(repeated) > max(_MOST_REPEATED * len(table), 1):
        raise table.error(
            repeated[0],
            f"this time came before, and so did {len(repeated) - 1:,} more. Keep one car to a "
            "file, and write the times with their seconds.",
        )
    _count(table, repeated, "rows whose time came before were left out")
    if (np.diff(rows) < 0).any():
        table.warn("its rows were not in order of time, and were sorted.")
    if time_s[-1] - time_s[0] > LONGEST_DAYS * DAY_S:
        raise table.error(
            rows[-1],
            f"this is over {LONGEST_DAYS:,} days after line {table.lines[rows[0]]}. "
            "Check both dates.",
        )
    return rows_of(table, rows.tolist()), time_s, zone


def _count(table: Table, rows: Indices, text: str) -> None:
    if len(rows):
        table.warn(f"{text}: {len(rows):,}, from line {table.lines[rows[0]]}.")


def _intervals(table: Table, time_s: Array, means: bool) -> tuple[Array, Indices]:
    """The edges of the rows and of the gaps between them, and each row's place among those."""
    steps_s = np.diff(time_s)
    lengths_s, gaps = row_lengths(time_s)
    if means and "duration_s" in table:
        stated_s = table.numbers("duration_s", 0.001, LONGEST_DAYS * DAY_S)
        lengths_s = np.where(np.isnan(stated_s), lengths_s, stated_s)
        gaps = steps_s > GAP_IF_EVEN * lengths_s[1:]
    if means:
        starts_s, ends_s = time_s - lengths_s, time_s
    else:  # a reading stands for the time that is nearer to it than to the next
        starts_s = np.append(time_s[0], time_s[1:] - lengths_s[1:] / 2)
        ends_s = np.append(time_s[:-1] + lengths_s[1:] / 2, time_s[-1])
    after_gaps = np.flatnonzero(gaps) + 1
    longest_s = (starts_s[after_gaps] - ends_s[after_gaps - 1]).max(initial=0.0)
    _count(table, after_gaps, f"gaps between its rows, of up to {length_text(longest_s)}")
    edges_s = np.append(starts_s[0], np.insert(ends_s, after_gaps, starts_s[after_gaps]))
    return edges_s, np.arange(len(time_s)) + np.append(0, np.cumsum(gaps))
