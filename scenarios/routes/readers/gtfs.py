"""A trip of a GTFS feed as a timetable, with its shape if the feed has one."""

from dataclasses import replace
from datetime import datetime, time, tzinfo

import numpy as np

from scenarios.routes.geometry.joining import Shape
from scenarios.routes.geometry.lines import distances_along, measured_line
from scenarios.routes.readers.columns import names, optional, rows_of
from scenarios.routes.readers.gtfs_feed import Feed, by_key
from scenarios.routes.readers.gtfs_trips import Trip, choose_trips
from scenarios.routes.timetable import Timetable
from scenarios.schema.route import MOST_STOPS, Route
from simcore.arrays import Array
from simcore.constants import HOUR_S
from simcore.errors import InputError
from weather.tables import Table
from weather.time_zones import time_zone

_UNITS_M = {"metres": 1.0, "km": 1000.0, "miles": 1609.344, "feet": 0.3048}
# Track over straight line. The range is narrower than from one unit to the next, so one fits.
_LEAST_WINDING, _MOST_WINDING = 0.97, 1.55


def read_timetables(feed: Feed, route: Route) -> list[tuple[Timetable, Trip]]:
    return [
        (_timetable(feed, trip, calls, route), trip) for trip, calls in choose_trips(feed, route)
    ]


def _timetable(feed: Feed, trip: Trip, calls: Table, route: Route) -> Timetable:
    assert route.date is not None
    if len(calls) > MOST_STOPS:
        raise calls.error(MOST_STOPS, f"a trip may have {MOST_STOPS:,} stops. Choose another.")
    zone = _agency_zone(feed, trip)
    # Noon less 12 h is midnight, except on the days when the clocks change.
    zero_s = datetime.combine(route.date, time(12), zone).timestamp() - 12 * HOUR_S
    arrival_s, departure_s = _times(calls)
    stops, zones = _stops(feed, calls, zone)
    for warning in stops.warnings:
        if warning not in calls.warnings:
            calls.warnings.append(warning)
    unknown = np.full(len(calls), np.nan)
    zero_s += _first_headway_start_s(feed, trip, calls, departure_s[0])
    timetable = Timetable(
        calls,
        [
            name or key
            for name, key in zip(names(stops, "stop_name"), stops.texts("stop_id"), strict=True)
        ],
        zero_s + arrival_s,
        zero_s + departure_s,
        zones,
        stops.numbers("stop_lat", -90, 90),
        stops.numbers("stop_lon", -180, 180),
        elevation_m=unknown,
        posts_m=unknown,
        passengers=unknown,
        reverses=[None] * len(calls),
        timing_points=(optional(calls, "pickup_type") == 1)
        & (optional(calls, "drop_off_type") == 1),
    )
    for row in np.flatnonzero(np.isnan(timetable.latitude_deg + timetable.longitude_deg))[:1]:
        raise stops.error(row, f"{timetable.names[row]} has no stop_lat and stop_lon. Add them.")
    return timetable


def read_shape(feed: Feed, shape_id: str) -> Shape | None:
    if not shape_id or "shapes.txt" not in feed.archive:
        return None
    table = feed.rows_with(
        "shapes.txt", "shape_id", {shape_id}, "shape_pt_lat", "shape_pt_lon", "shape_pt_sequence"
    )
    if table is None:
        return None
    latitude, longitude = (
        table.numbers("shape_pt_lat", -90, 90),
        table.numbers("shape_pt_lon", -180, 180),
    )
    for row in np.flatnonzero(np.isnan(latitude + longitude))[:1]:
        raise table.error(row, "the point has no coordinates. Add them, or remove the line.")
    order = np.argsort(table.numbers("shape_pt_sequence"), kind="stable")
    line = measured_line(latitude[order], longitude[order], np.full(len(order), np.nan))
    return Shape(f'shape "{shape_id}"', line, {}) if len(line.distance_m) > 1 else None


def with_stated_distances(timetable: Timetable) -> Timetable:
    """GTFS names no unit for shape_dist_traveled, so it is the one that fits the stops' places."""
    table = timetable.table
    stated = optional(table, "shape_dist_traveled")
    if np.isnan(stated).all():
        return timetable
    straight_m = distances_along(timetable.latitude_deg, timetable.longitude_deg)[-1]
    is_rising = (np.diff(stated[~np.isnan(stated)]) >= 0).all()
    for unit, unit_m in _UNITS_M.items():
        length_m = unit_m * (stated[-1] - stated[0])
        if is_rising and _LEAST_WINDING * straight_m <= length_m <= _MOST_WINDING * straight_m:
            table.warn(f"shape_dist_traveled was read in {unit}, which fits the stops' places.")
            return replace(timetable, posts_m=unit_m * (stated - stated[0]))
    table.warn("shape_dist_traveled fits the stops' places in no usual unit, and was not used.")
    return timetable


def _zone(name: str, place: str) -> tzinfo:
    try:
        return time_zone(name)
    except ValueError as error:
        raise InputError(f"{place}: {error}") from None


def _agency_zone(feed: Feed, trip: Trip) -> tzinfo:
    table = feed.table("agency.txt", "agency_id", "agency_timezone")
    usual = table.texts("agency_timezone")[0]
    return _zone(by_key(table, "agency_id", "agency_timezone").get(trip.agency, usual), table.name)


def _times(calls: Table) -> tuple[Array, Array]:
    arrival_s, departure_s = calls.clocks("arrival_time"), calls.clocks("departure_time")
    arrival_s = np.where(np.isnan(arrival_s), departure_s, arrival_s)
    departure_s = np.where(np.isnan(departure_s), arrival_s, departure_s)
    arrival_s[0], departure_s[-1] = departure_s[0], arrival_s[-1]
    for row in (0, len(calls) - 1):
        if np.isnan(arrival_s[row]):
            raise calls.error(row, "the trip's first and last stop need a time. Add it.")
    timed = np.flatnonzero(~np.isnan(arrival_s))
    steps_s = np.diff(np.column_stack([arrival_s, departure_s])[timed].ravel())
    for step in np.flatnonzero(steps_s < 0)[:1]:
        raise calls.error(
            timed[(step + 1) // 2],
            "the time goes back here. After midnight write 24:10:00, not 00:10:00.",
        )
    return arrival_s, departure_s


def _stops(feed: Feed, calls: Table, usual: tzinfo) -> tuple[Table, list[tzinfo]]:
    """The row of stops.txt for each call, and its zone. A platform's own zone does not count."""
    table = feed.table(
        "stops.txt",
        "stop_id",
        "stop_name",
        "stop_lat",
        "stop_lon",
        "stop_timezone",
        "parent_station",
    )
    row_of = {key: row for row, key in enumerate(table.texts("stop_id"))}
    for row, key in enumerate(calls.texts("stop_id")):
        if key not in row_of:
            raise calls.error(row, f'stops.txt has no stop "{key}". Add it there.')
    stops = rows_of(table, (row_of[key] for key in calls.texts("stop_id")))
    zone_of = by_key(table, "stop_id", "stop_timezone")
    pairs = zip(names(stops, "parent_station"), names(stops, "stop_timezone"), strict=True)
    zones = [zone_of.get(parent) if parent else own for parent, own in pairs]
    return stops, [_zone(name, table.name) if name else usual for name in zones]


def _first_headway_start_s(feed: Feed, trip: Trip, calls: Table, departure_s: float) -> float:
    """A trip that repeats has times that only count from its start. This moves it to its first."""
    if "frequencies.txt" not in feed.archive:
        return 0.0
    table = feed.rows_with("frequencies.txt", "trip_id", {trip.id}, "start_time")
    starts_s = table.clocks("start_time") if table else np.empty(0)
    if np.isnan(starts_s).all():
        return 0.0
    calls.warn(
        "the trip repeats through the day, and its first run was used. "
        "route.departure_time moves it."
    )
    return float(np.nanmin(starts_s) - departure_s)
