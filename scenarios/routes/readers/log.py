"""A run from a log: times with speeds, positions or both."""

from collections.abc import Sequence
from datetime import datetime, tzinfo

import numpy as np

from scenarios.routes.geometry.heights import FALSE_HEIGHTS, believable_heights
from scenarios.routes.geometry.joining import Shape
from scenarios.routes.geometry.lines import (
    distances_along,
    filled,
    in_space,
    line_through,
    on_the_globe,
    section_of,
)
from scenarios.routes.journey import Journey, Stop
from scenarios.routes.operation.one_way import OneWay
from scenarios.routes.readers import gps_positions, log_speeds
from scenarios.routes.readers.columns import (
    has_values,
    names,
    optional,
    passengers,
    positions,
    rows_of,
)
from scenarios.schema.route import Route
from simcore.arrays import Array, Indices, runs_in
from simcore.constants import DAY_S, KMH_PER_M_S
from simcore.errors import InputError
from simcore.motion import Line, Motion, motion_from_speeds
from weather.tables import Table
from weather.tables.numbers import is_empty
from weather.time_zones import local_time, time_zone

LONGEST_GAP_S = 400 * DAY_S
# A log with more faults than this share is wrong in some way that dropping rows cannot mend.
_MOST_FAULTY = 0.25
_GAP_STEPS, _SHORTEST_GAP_S, _FEWEST_RECORDED = 5, 60.0, 10
_MOST_DISAGREEMENT, _SLACK_M = 1.3, 2000.0


def run_to_log(table: Table, shape: Shape | None, route: Route) -> OneWay:
    """Speeds overrule positions. A `shape` serves a log that has no positions."""
    table, utc_s, zone = _in_order(table, route)
    time_s = utc_s - utc_s[0]
    motion = _from_speeds(table, time_s, route) if has_values(table, "speed_kmh") else None
    if has_values(table, "latitude_deg") or has_values(table, "longitude_deg"):
        # Straight lines between sparse positions cut the curves, and dense km are too rounded.
        is_sparse = np.median(np.diff(time_s)) > _SHORTEST_GAP_S
        if motion is None and is_sparse and has_values(table, "km"):
            motion = _from_distances(table, time_s, route)
        motion, line = _along_positions(table, time_s, motion, route)
        if shape is not None:
            table.warn(f"the log has positions of its own, so {shape.name} was not used.")
    elif shape is not None and (motion is not None or has_values(table, "km")):
        motion = _from_distances(table, time_s, route) if motion is None else motion
        line = _along_shape(table, motion, shape)
    else:
        raise InputError(
            f"{table.name}: the log has no latitude and longitude. Add them, to the first and last "
            "row at least, or give speed_kmh or km and set route.line (--line)."
        )
    counts = passengers(table)
    counted = np.flatnonzero(~np.isnan(counts))
    changes = counted[np.diff(counts[counted], prepend=-1) != 0]
    stops = _stops(motion, time_s, names(table, "station"))
    start_s = _on_the_day(table, float(utc_s[0]), zone, route)
    warnings = (*(shape.warnings if shape else ()), *table.warnings)
    return OneWay(
        Journey(start_s, zone, motion, line, stops, warnings=warnings),
        dict(zip(time_s[changes].tolist(), counts[changes].tolist(), strict=True)),
        {},
        (0.0, float(motion.distance_m[-1])),
    )


def _count(table: Table, rows: Indices, text: str) -> None:
    if len(rows):
        table.warn(f"{text}: {len(rows):,}, from line {table.lines[rows[0]]}.")


def _too_many(faulty: Indices, count: int) -> bool:
    return len(faulty) > max(_MOST_FAULTY * count, 1) or count - len(faulty) < 2


def _in_order(table: Table, route: Route) -> tuple[Table, Array, tzinfo]:
    untimed = np.array([is_empty(text) for text in table.texts("time")])
    if untimed.any():
        _count(table, np.flatnonzero(untimed), "rows with no time were left out")
        table = rows_of(table, np.flatnonzero(~untimed).tolist())
    if len(table) < 2:
        raise InputError(f"{table.name}: a log needs two rows with times at least. Add more.")
    given = time_zone(route.timezone) if route.timezone else None
    time_s, zone = table.times("time", given, "route.timezone (--timezone)")
    rows = np.arange(len(table))
    if np.sign(np.diff(time_s)).sum() < -_MOST_FAULTY * len(table):  # the newest comes first
        rows = rows[::-1]
    kept = rows[gps_positions.in_time_order(time_s[rows])]
    dropped = np.setdiff1d(rows, kept)
    backward = dropped[~np.isin(time_s[dropped], time_s[kept])]
    if _too_many(backward, len(table)) or len(kept) < 2:
        raise table.error(
            (backward if len(backward) else dropped)[0],
            "the time does not go forward here. Sort the rows by time, and check the dates.",
        )
    _count(table, dropped, "rows whose time repeats or goes back were left out")
    if len(dropped) or rows[0]:
        table, time_s = rows_of(table, kept.tolist()), time_s[kept]
    for row in np.flatnonzero(np.diff(time_s) > LONGEST_GAP_S)[:1]:
        raise table.error(row + 1, "this is over a year after the row before. Check both dates.")
    return table, time_s, given or zone


def _count_gaps(table: Table, time_s: Array, rows: Indices) -> None:
    """Only a recording has gaps. A log that someone typed has rows where the speed changes."""
    steps_s = np.diff(time_s[rows])
    if len(rows) >= _FEWEST_RECORDED and np.median(steps_s) <= _SHORTEST_GAP_S:
        gaps = steps_s > max(_GAP_STEPS * np.median(steps_s), _SHORTEST_GAP_S)
        _count(table, rows[1:][gaps], f"gaps of up to {steps_s.max() / 60:,.0f} min were bridged")


def _from_speeds(table: Table, time_s: Array, route: Route) -> Motion:
    speed_kmh = table.numbers("speed_kmh")
    absurd = np.flatnonzero((speed_kmh < 0) | (speed_kmh > route.max_speed_kmh))
    if _too_many(absurd, int((~np.isnan(speed_kmh)).sum())) and len(absurd):
        raise _absurd(table, absurd[0], speed_kmh[absurd[0]], route)
    speed_kmh[absurd] = np.nan
    unknown = f"speeds that are missing or outside 0 to {route.max_speed_kmh:g} km/h were filled in"
    _count(table, np.flatnonzero(np.isnan(speed_kmh)), unknown)
    _count_gaps(table, time_s, np.arange(len(table)))
    speed_m_s = filled(speed_kmh, time_s) / KMH_PER_M_S
    spikes = log_speeds.spikes(time_s, speed_m_s)
    _count(table, spikes, "speeds that no train could reach and leave so soon were filled in")
    speed_m_s[spikes] = np.nan
    speed_m_s = filled(speed_m_s, time_s)
    jitter = log_speeds.jitter(time_s, speed_m_s)
    _count(table, jitter, "speeds of a few km/h in a standing train were taken as 0")
    speed_m_s[jitter] = 0.0
    leaps = log_speeds.leaps(time_s, speed_m_s)
    _count(table, leaps, "speeds that change faster than a train can were kept, so check them")
    return motion_from_speeds(time_s, speed_m_s)


def _absurd(table: Table, row: int, speed_kmh: float, route: Route) -> InputError:
    return table.error(
        row,
        f"the speed is {speed_kmh:,.0f} km/h, outside 0 to {route.max_speed_kmh:g}. "
        "Check the log, or raise route.max_speed_kmh.",
    )


def _stepwise(table: Table, log_s: Array, time_s: Array, distance_m: Array, route: Route) -> Motion:
    """A steady speed from each time to the next."""
    speed_m_s = np.diff(distance_m) / np.diff(time_s)
    for k in np.flatnonzero((speed_m_s < 0) | (KMH_PER_M_S * speed_m_s > route.max_speed_kmh))[:1]:
        row = min(int(np.searchsorted(log_s, time_s[k + 1])), len(table) - 1)
        raise _absurd(table, row, KMH_PER_M_S * speed_m_s[k], route)
    return Motion(time_s.repeat(2)[1:-1], speed_m_s.repeat(2), distance_m.repeat(2)[1:-1])


def _from_distances(table: Table, time_s: Array, route: Route) -> Motion:
    posts_m = 1000 * table.numbers("km")
    _count(table, np.flatnonzero(np.isnan(posts_m)), "missing km were filled in")
    posts_m = filled(posts_m, time_s)
    return _stepwise(table, time_s, time_s, np.abs(posts_m - posts_m[0]), route)


def _along_shape(table: Table, motion: Motion, shape: Shape) -> Line:
    run_m, drawn_m = motion.distance_m[-1], shape.line.distance_m[-1]
    if run_m > 1.05 * drawn_m + _SLACK_M:
        raise InputError(
            f"{table.name}: the log covers {run_m / 1000:,.0f} km, but {shape.name} only "
            f"{drawn_m / 1000:,.0f} km. Give the whole line, and check the unit of speed."
        )
    return section_of(shape.line, np.array([0.0, min(run_m, drawn_m)]), np.array([0.0, run_m]))


def _along_positions(
    table: Table, time_s: Array, motion: Motion | None, route: Route
) -> tuple[Motion, Line]:
    steady = _steady_places(table, time_s, route, has_speeds=motion is not None)
    places = on_the_globe(steady.points_m)
    drawn_m = distances_along(*places)
    if motion is None:
        # Before its first position and after its last, the train stands.
        known_s = np.unique([0.0, *steady.time_s, time_s[-1]])
        motion = _stepwise(
            table, time_s, known_s, np.interp(known_s, steady.time_s, drawn_m), route
        )
        distance_m = drawn_m
    else:
        distance_m = np.interp(steady.time_s, motion.time_s, motion.distance_m)
        shorter_m, longer_m = sorted([distance_m[-1] - distance_m[0], drawn_m[-1]])
        if drawn_m[-1] > 0 and longer_m > _MOST_DISAGREEMENT * shorter_m + _SLACK_M:
            table.warn(
                f"its speeds or km, which were used, give {motion.distance_m[-1] / 1000:,.0f} km, "
                f"but its positions {drawn_m[-1] / 1000:,.0f} km. Check the units."
            )
        distance_m[0], distance_m[-1] = 0.0, motion.distance_m[-1]
    heights_m = np.interp(steady.time_s, time_s, _heights(table, time_s))
    return motion, line_through(distance_m, *places, heights_m)


def _steady_places(
    table: Table, time_s: Array, route: Route, has_speeds: bool
) -> gps_positions.Fixes:
    latitude, longitude = positions(table)
    rows = np.flatnonzero(~np.isnan(latitude))
    if len(rows) < (1 if has_speeds else 2):
        raise InputError(f"{table.name}: too few rows have both latitude and longitude. Add more.")
    _count(
        table, np.flatnonzero(np.isnan(latitude)), "rows with no position were placed by the others"
    )
    raw = gps_positions.Fixes(time_s[rows], in_space(latitude[rows], longitude[rows]))
    kept = gps_positions.believable(raw, route.max_speed_kmh / KMH_PER_M_S)
    dropped = np.delete(rows, kept)
    if not _too_many(dropped, len(rows)):
        _count(table, dropped, "positions that no train could have reached were left out")
        rows, raw = rows[kept], raw.at(kept)
    elif not has_speeds:
        raise table.error(
            dropped[0],
            f"{len(dropped):,} of {len(rows):,} positions, from this one on, are out of a train's "
            "reach. Check the times and the coordinates, or raise route.max_speed_kmh.",
        )
    if not has_speeds:
        _count_gaps(table, time_s, rows)
    return gps_positions.steadied(raw) if len(rows) > 1 else raw


def _heights(table: Table, time_s: Array) -> Array:
    heights_m, false = believable_heights(optional(table, "elevation_m"))
    _count(table, np.flatnonzero(false), FALSE_HEIGHTS)
    return filled(heights_m, time_s)


def _stops(motion: Motion, row_times_s: Array, stations: Sequence[str]) -> tuple[Stop, ...]:
    """Wherever the train stands for a while, or starts or ends at rest."""
    standing = motion.speed_m_s < log_speeds.STANDING_M_S
    stops: list[Stop] = []
    for first, beyond in runs_in(standing):
        arrival_s, departure_s = motion.time_s[[first, beyond - 1]].tolist()
        rows = slice(
            np.searchsorted(row_times_s, arrival_s),
            np.searchsorted(row_times_s, departure_s, "right"),
        )
        name = next(filter(None, stations[rows]), "")
        if (
            departure_s - arrival_s >= log_speeds.SHORTEST_STOP_S
            or name
            or first == 0
            or beyond == len(standing)
        ):
            distance_m = float(motion.distance_m[first])
            stops.append(Stop(name or f"stop {len(stops) + 1}", distance_m, arrival_s, departure_s))
    return tuple(stops)


def _on_the_day(table: Table, start_s: float, zone: tzinfo, route: Route) -> float:
    recorded = local_time(start_s, zone)
    if route.date in {None, recorded.date()}:
        return start_s
    assert route.date is not None
    table.warn(f"the log of {recorded.date()} was moved to route.date, {route.date}.")
    return datetime.combine(route.date, recorded.timetz()).timestamp()
