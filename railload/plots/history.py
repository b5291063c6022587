"""One case's rows as plots need them: on a time axis, and few enough to draw."""

from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cached_property
from typing import Any

import numpy as np
from matplotlib import dates
from matplotlib.axes import Axes

from railload.findings.run import hvac_of
from railload.labels import clock_text
from railload.plots import style
from railload.results.records import SURFACE_QUANTITIES, Case, Rows
from railload.results.result import Result, contents_of
from simcore.arrays import Array, Indices, runs_in
from simcore.errors import InputError, suggestion
from weather.time_zones import local_time, time_zone

_DAY_S = 86_400
_MOST_ROWS = 2_000_000
_MOST_DRAWN = 750
_MOST_TRIPS_MARKED = 12
_BLOCKS_S = (10, 60, 300, 900, 3600, 3 * 3600, 6 * 3600, _DAY_S, 7 * _DAY_S, 28 * _DAY_S)


@dataclass(frozen=True)
class History:
    case: Case
    rows: Rows
    hvac: dict[str, Any]

    @property
    def is_shuttle(self) -> bool:
        return bool(self.case.summary.get("trip_count", 1) > 2)

    @cached_property
    def stood_spans(self) -> list[tuple[float, float]]:
        """From and to which dates the car is out of service, where single rows are drawn."""
        stood = self.rows["in_service_share"] < 0.1
        if self.rows_per_block > 1 or stood.all():
            return []
        return [(self.edges[first], self.edges[end]) for first, end in runs_in(stood)]

    @cached_property
    def stops(self) -> list[dict[str, Any]]:
        """Those that lie within the rows, each with the date of its middle.

        Of a shuttle only the first departure and each trip's arrival, or none if those would crowd.
        """
        stops, trips = self.case.stops, self.case.summary.get("trip_count", 1)
        if self.is_shuttle:
            crowded = trips > _MOST_TRIPS_MARKED or self.case.summary["duration_h"] > 25
            ends = [*stops[:1], *(stop for stop in stops if stop.get("ends_trip"))]
            stops = [] if crowded else [stop | {"departure_s": stop["arrival_s"]} for stop in ends]
        start_s = datetime.fromisoformat(self.case.summary["start"]).timestamp()
        first, last = self.edges[[0, -1]]
        dated = [
            stop | {"date": _dates(start_s + (stop["arrival_s"] + stop["departure_s"]) / 2)}
            for stop in stops
        ]
        return [stop for stop in dated if first - 1 / _DAY_S <= stop["date"] <= last + 1 / _DAY_S]

    @cached_property
    def row_s(self) -> float:
        """The length of a whole row. That before a layover's edge or the end may be short."""
        return float(self.rows["duration_s"].max())

    @cached_property
    def rows_per_block(self) -> int:
        """More than one where there are too many rows to tell apart on a page."""
        row_s, count = self.row_s, len(self.rows)
        sizes = (1, *(round(block_s / row_s) for block_s in _BLOCKS_S if block_s > row_s))
        least = -(-count // _MOST_DRAWN)
        return next((size for size in sizes if size >= least), least)

    @cached_property
    def firsts(self) -> Indices:
        """The first row of each block. Blocks keep to the clock, though some rows are short."""
        if self.rows_per_block == 1:
            return np.arange(len(self.rows))
        starts_s = self.rows.time_s - self.rows["duration_s"]
        blocks = (starts_s - starts_s[0] + 1e-3) // (self.rows_per_block * self.row_s)
        return np.flatnonzero(np.diff(blocks, prepend=-1))

    @cached_property
    def edges(self) -> Array:
        """Of the blocks, as matplotlib's dates."""
        starts_s = (self.rows.time_s - self.rows["duration_s"])[self.firsts]
        return _dates(np.append(starts_s, self.rows.time_s[-1]))

    def column(self, name: str) -> Array:
        rows = self.rows
        if name in rows.columns:
            return rows[name]
        of_surfaces = {
            f"{surface}_{quantity}": rows.surface_values[:, s, q]
            for s, surface in enumerate(rows.surfaces)
            for q, quantity in enumerate(SURFACE_QUANTITIES)
        }
        if name not in of_surfaces:
            known = [*rows.columns, *of_surfaces]
            raise InputError(f'the result has no column "{name}". {suggestion(name, known)}')
        return of_surfaces[name]

    def highest(self, values: Array) -> Array:
        return np.maximum.reduceat(values, self.firsts)

    def mean(self, values: Array) -> Array:
        weights = self.rows["duration_s"]
        return np.add.reduceat(values * weights, self.firsts) / np.add.reduceat(
            weights, self.firsts
        )

    def rows_of_highest(self, values: Array) -> Indices:
        blocks = np.split(values, self.firsts[1:])
        return self.firsts + np.array([block.argmax() for block in blocks], dtype=np.int64)

    def set_time_axis(self, ax: Axes) -> None:
        zone = time_zone(self.case.timezone)
        style.set_date_axis(ax, zone)
        ax.set_xlim(self.edges[0], self.edges[-1])
        start = local_time(round(self.rows.time_s[0] - self.rows["duration_s"][0]), zone)
        ax.set_xlabel(f"Time ({self.case.timezone}), from {clock_text(start.isoformat())}")


def chief_stops(stops: list[dict[str, Any]], most: int) -> list[dict[str, Any]]:
    """Both ends and the longest stops between them, in order of importance."""
    between = sorted(stops[1:-1], key=lambda stop: stop["arrival_s"] - stop["departure_s"])
    return [*stops[:1], *stops[1:][-1:], *between][:most]


def _dates(utc_s: Any) -> Array:
    return dates.date2num(local_time(0, UTC)) + np.asarray(utc_s) / _DAY_S


def history_of(result: Result, case: int | None) -> History:
    contents = contents_of(result)
    count = len(contents.cases)
    if count == 0:
        raise InputError(f"this {contents.kind} result holds no journey. Give that of a run.")
    if case is None and count > 1:
        raise InputError(f"the result has {count} cases. Choose a case, from 0 to {count - 1}.")
    index = case or 0
    if not 0 <= index < count:
        raise InputError(f"there is no case {case}. Count from 0 to {count - 1}.")
    chosen = contents.cases[index]
    if chosen.error:
        raise InputError(f"case {index} failed, and has no rows: {chosen.error}")
    row_s = chosen.varied.get(
        "simulation.output_step_s", contents.scenario["simulation"]["output_step_s"]
    )
    if (rows := chosen.summary["duration_h"] * 3600 / row_s) > _MOST_ROWS:
        raise InputError(
            f"the result has {rows:,.0f} rows, and plots take {_MOST_ROWS:,}. "
            "Run it with a longer simulation.output_step_s."
        )
    return History(chosen, contents.read_rows(index), hvac_of(chosen, contents.scenario))
