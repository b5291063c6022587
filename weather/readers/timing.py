"""Put a record's rows in order, one to each step."""

from dataclasses import replace

import numpy as np

from simcore.arrays import Array, Indices
from simcore.constants import DAY_S, HOUR_S
from simcore.errors import InputError
from weather.readers.hours import COMMON_YEAR, LEAP_YEAR
from weather.readers.record import PLAIN, ReadOptions, Record
from weather.station import LEAP_DAY, YEAR_S, dates_of
from weather.tables.cells import MOST_ROWS, too_large
from weather.tables.intervals import means_between, row_lengths
from weather.tables.units import unit_named

# How far from an even step a stamp may lie, as a share of the step.
_MOST_JITTER = 0.1


def usual_step_s(name: str, time_s: Array) -> float:
    steps_s = np.diff(np.sort(time_s))
    steps_s = np.sort(steps_s[steps_s > 0])
    if not len(steps_s):
        raise InputError(f"{name}: the weather is for one moment only. Give two or more times.")
    return round(float(steps_s[(len(steps_s) - 1) // 2]), 3) or 0.001


def is_spliced(time_s: Array) -> bool:
    """Whether months from different years follow each other, as in a typical year."""
    years = np.diff(time_s) / YEAR_S
    joints = (np.abs(years) > 0.5) & (np.abs(years - np.round(years)) < 2 / 365)
    return bool(joints.sum() >= 2 and len(time_s) > 28 * (1 + joints.sum()))


def in_order(record: Record, options: ReadOptions) -> tuple[Record, float]:
    """The record with a row of NaN for each that is missing, and its step.

    A typical year gets all its rows. Measured weather gets none in a gap too long to fill.
    """
    step_s = record.sun_span_s or usual_step_s(record.name, record.time_s)
    if record.typical:
        grid_s, slots = _year_of_slots(record, step_s, options)
        rows = _once_each(record, slots.astype(float), options)
        return _spread(record, rows, slots[rows], grid_s), step_s

    rows = _once_each(record, record.time_s, options)
    time_s = record.time_s[rows]
    if (np.diff(rows) < 0).any():
        record.warnings.append("its rows were not in order of time, and were sorted")
    steps = np.diff(time_s) / step_s
    is_even = bool((np.abs(steps - np.round(steps)) <= _MOST_JITTER).all())
    if record.sun_span_s and not is_even:
        if record.form != PLAIN or not options.means or _has_sums(record):
            _require_even(record, rows[1:], steps, "Radiation over a span needs")
        return in_order(_evened(record, rows, step_s), options)
    missing = np.maximum(np.round(steps) - 1, 0)
    missing[missing * step_s > options.max_gap_h * HOUR_S] = 0
    if len(rows) + missing.sum() > MOST_ROWS:
        raise too_large(record.name)
    slots = np.append(0, np.cumsum(missing + 1)).astype(np.int64)
    record = _spread(record, rows, slots, np.interp(np.arange(slots[-1] + 1), slots, time_s))
    if not is_even:
        added = np.append(np.repeat(~row_lengths(time_s)[1], np.diff(slots)), False)
        added[slots] = False
        record = replace(record, added=added)
    return record, step_s


def _has_sums(record: Record) -> bool:
    units = (unit_named(column.unit) for column in record.served.values())
    return any(unit and unit.kind == "irradiation" for unit in units)


def _evened(record: Record, rows: Indices, step_s: float) -> Record:
    """Means that end at uneven times, as means over even steps between the same ends."""
    ends_s = record.time_s[rows] + step_s / 2
    lengths_s, gaps = row_lengths(ends_s)
    after_gaps, starts_s = np.flatnonzero(gaps) + 1, ends_s - lengths_s
    edges_s = np.append(starts_s[0], np.insert(ends_s, after_gaps, starts_s[after_gaps]))
    if (count := round((edges_s[-1] - edges_s[0]) / step_s)) > MOST_ROWS:
        raise too_large(record.name)
    even_s, step_s = np.linspace(edges_s[0], edges_s[-1], count + 1, retstep=True)

    def means(values: Array) -> Array:
        return means_between(edges_s, np.insert(values[rows], after_gaps, np.nan), even_s)

    columns = {name: means(values) for name, values in record.columns.items()}
    if "wind_direction" in columns:
        angle = np.radians(record.columns["wind_direction"])
        east, north = means(np.sin(angle)), means(np.cos(angle))
        columns["wind_direction"] = np.degrees(np.arctan2(east, north)) % 360
    time_s = even_s[1:] - step_s / 2
    return replace(record, time_s=time_s, columns=columns, sun_span_s=float(step_s), lines=())


def _require_even(record: Record, rows: Indices, steps: Array, who: str) -> None:
    for row in rows[np.abs(steps - np.round(steps)) > _MOST_JITTER][:1]:
        raise record.error(row, f"the step changes here. {who} even steps: resample the file.")


def _year_of_slots(record: Record, step_s: float, options: ReadOptions) -> tuple[Array, Indices]:
    """The times of one whole year, and each row's place among them by its date and clock."""
    per_day = round(DAY_S / step_s)
    if not 2 <= per_day <= 1440 or abs(per_day * step_s - DAY_S) > 1:
        raise InputError(
            f"{record.name}: a typical year needs a step of a minute or more that divides a day, "
            f"not {step_s:g} s. Resample the file, or leave out {options.called('typical_year')}."
        )
    # A mean that ends at 24:00 belongs to the day that it covers.
    to_local_s = record.utc_offset_s + (record.sun_offset_s if record.sun_span_s else 0.0)
    local_s = record.time_s + to_local_s
    phase_s = local_s[0] % step_s
    steps = (local_s - phase_s) / step_s
    _require_even(record, np.arange(len(steps)), steps, "A typical year needs")
    days, in_day = np.divmod(np.round(steps).astype(np.int64), per_day)
    dates = dates_of(np.arange(days.min(), days.max() + 1))[days - days.min()]
    # Half a day's rows are more than a zone or a stamp at 24:00 can push past 28 February.
    year = LEAP_YEAR if (dates == LEAP_DAY).sum() > per_day / 2 else COMMON_YEAR
    first, end = (np.datetime64(str(y), "D").astype(np.int64) for y in (year, year + 1))
    day_of_date = np.searchsorted(dates_of(np.arange(first, end)), dates)
    grid_s = first * DAY_S + phase_s - to_local_s + step_s * np.arange((end - first) * per_day)
    return grid_s, day_of_date * per_day + in_day


def _once_each(record: Record, when: Array, options: ReadOptions) -> Indices:
    """The rows in order of `when`, without those that merely repeat another."""
    if (np.diff(when) > 0).all():
        return np.arange(len(when))
    order = np.argsort(when, kind="stable")
    again = np.flatnonzero(np.diff(when[order]) == 0) + 1
    values = np.nan_to_num(np.array(list(record.columns.values())), nan=np.inf)
    differs = (values[:, order[again]] != values[:, order[again - 1]]).any(axis=0)
    for place in again[differs][:1]:
        remedy = (
            "A typical year holds each date once."
            if record.typical
            else "Keep one station to a file and one row to a time. If the clocks went back, "
            f"set {options.called('timezone')} to a name such as Europe/Berlin."
        )
        raise record.error(
            order[place],
            f"the time is that of line {record.lines[order[place - 1]]}, with other values. "
            + remedy,
        )
    if len(again):
        record.warnings.append(f"repeated rows were left out: {len(again)}")
    return np.delete(order, again)


def _spread(record: Record, rows: Indices, slots: Indices, time_s: Array) -> Record:
    def spread(values: Array) -> Array:
        column = np.full(len(time_s), np.nan)
        column[slots] = values[rows]
        return column

    columns = {name: spread(values) for name, values in record.columns.items()}
    return replace(record, time_s=time_s, columns=columns, lines=())
