"""The trips of a GTFS feed, and the choice of one."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

import numpy as np

from scenarios.routes.readers.columns import names, optional, rows_of
from scenarios.routes.readers.gtfs_feed import Feed, by_key
from scenarios.routes.timetable import listed
from simcore.errors import InputError, suggestion
from weather.tables import Table

# Tram, metro, rail, cable tram, funicular and monorail, then the extended codes for the same.
_RAIL_TYPES = {0, 1, 2, 5, 7, 12, *range(100, 200), *range(300, 700), *range(900, 1000), 1400}
_MOST_LISTED_BYTES = 100_000_000
_MOST_SUGGESTED = 20_000
_CALL_COLUMNS = (
    "stop_sequence",
    "stop_id",
    "arrival_time",
    "departure_time",
    "shape_dist_traveled",
)


class Trip(NamedTuple):
    id: str
    number: str
    route: str
    headsign: str
    service: str
    shape: str
    agency: str
    is_rail: bool


def read_trips(feed: Feed) -> list[Trip]:
    routes = feed.table(
        "routes.txt", "route_id", "agency_id", "route_short_name", "route_long_name", "route_type"
    )
    short, long, agency = (
        by_key(routes, "route_id", name)
        for name in ("route_short_name", "route_long_name", "agency_id")
    )
    kinds = dict(zip(routes.texts("route_id"), routes.numbers("route_type").tolist(), strict=True))
    extras = "trip_short_name", "trip_headsign", "service_id", "shape_id"
    table = feed.table("trips.txt", "trip_id", "route_id", *extras)
    rows = zip(
        table.texts("trip_id"),
        table.texts("route_id"),
        *(names(table, name) for name in extras),
        strict=True,
    )
    return [
        Trip(
            trip,
            number,
            long.get(route) or short.get(route, ""),
            *rest,
            agency.get(route, ""),
            kinds.get(route) in _RAIL_TYPES,
        )  # type: ignore[call-arg]
        for trip, route, number, *rest in rows
    ]


def calls_of(feed: Feed, trips: Sequence[Trip]) -> tuple[Table | None, dict[str, list[int]]]:
    """Rows of stop_times.txt, and for each trip which are its own, in order."""
    table = feed.rows_with("stop_times.txt", "trip_id", {trip.id for trip in trips}, *_CALL_COLUMNS)
    rows: dict[str, list[int]] = {}
    if table is not None:
        ids = table.texts("trip_id")
        for row in np.argsort(optional(table, "stop_sequence"), kind="stable").tolist():
            rows.setdefault(ids[row], []).append(row)
    return table, rows


def rail_trips(feed: Feed, day: date | None) -> list[dict[str, str]]:
    """For a user to choose from. A very large feed is listed without times."""
    trips = [
        trip
        for trip in read_trips(feed)
        if trip.is_rail and (day is None or feed.runs(trip.service, day))
    ]
    is_small = feed.archive.size("stop_times.txt") <= _MOST_LISTED_BYTES
    table, rows = calls_of(feed, trips) if is_small else (None, {})
    stop_names = by_key(feed.table("stops.txt", "stop_id", "stop_name"), "stop_id", "stop_name")
    listing = []
    for trip in trips:
        ends = {"from": "", "departure": "", "to": trip.headsign, "arrival": ""}
        if table is not None and trip.id in rows:
            for row, place, time in (
                (rows[trip.id][0], "from", "departure"),
                (rows[trip.id][-1], "to", "arrival"),
            ):
                ends[place] = stop_names.get(table.texts("stop_id")[row], "")
                ends[time] = table.texts(f"{time}_time")[row].zfill(8)
        listing.append({"trip_id": trip.id, "number": trip.number, "route": trip.route, **ends})
    return sorted(listing, key=lambda it: (it["route"], it["number"].zfill(12), it["departure"]))


def choose_trip(feed: Feed, wanted: str | None, day: date | None) -> tuple[Trip, Table]:
    """By its id, or else by its train's number. The table holds its calls, in order."""
    candidates = _candidates(feed, wanted)
    if day is None:
        first = feed.nearest_day(candidates[0].service, date(1900, 1, 1))
        raise InputError(
            f"{feed.name}: a trip needs a day. Set route.date (--date)"
            + (f', such as {first}, on which "{wanted}" runs.' if first else ".")
        )
    nearest = {
        service: feed.nearest_day(service, day) for service in {trip.service for trip in candidates}
    }
    runs_on = min(
        filter(None, nearest.values()),
        key=lambda it: (it.weekday() != day.weekday(), abs(it - day), it),
        default=None,
    )
    candidates = [trip for trip in candidates if nearest[trip.service] == runs_on]

    table, rows = calls_of(feed, candidates)
    candidates = [trip for trip in candidates if len(rows.get(trip.id, ())) > 1]
    if table is None or not candidates:
        raise InputError(
            f'{feed.name}: stop_times.txt has fewer than two stops for "{wanted}". '
            "Choose another trip."
        )
    calls = [rows_of(table, rows[trip.id]) for trip in candidates]
    workings = {tuple(tuple(names(own, column)) for column in _CALL_COLUMNS[1:4]) for own in calls}
    if len(workings) > 1:
        leaving = [
            f"{trip.id} ({own.texts('departure_time')[0]}, {len(own)} stops)"
            for trip, own in zip(candidates, calls, strict=True)
        ]
        raise InputError(
            f'{feed.name}: several trips have the number "{wanted}" on {runs_on or day}: '
            f"{listed(leaving)}. Set route.trip (--trip) to one of those ids."
        )
    if runs_on != day:
        instead = f"its times of {runs_on}" if runs_on else "its times"
        table.warnings.append(
            f'{feed.name}: "{wanted}" does not run on {day}, so {instead} were used.'
        )
    if not candidates[0].is_rail:
        table.warnings.append(f'{feed.name}: "{wanted}" is not a train, by its route_type.')
    return candidates[0], calls[0]


def _candidates(feed: Feed, wanted: str | None) -> list[Trip]:
    listing = f"`railload route {feed.name}` lists the trips."
    if wanted is None:
        raise InputError(
            f"{feed.name}: a GTFS feed needs route.trip: a trip's id or a train's number. "
            + listing
        )
    trips = read_trips(feed)
    numbered = [
        trip for trip in trips if trip.number and trip.number.casefold() == wanted.casefold()
    ]
    found = [trip for trip in trips if trip.id == wanted][:1]
    found = found or [trip for trip in numbered if trip.is_rail] or numbered
    if not found:
        known = {name for trip in trips[:_MOST_SUGGESTED] for name in (trip.id, trip.number)}
        hint = suggestion(wanted, known)
        remedy = f"{hint} {listing}" if hint.startswith("Did") else listing
        raise InputError(f'{feed.name}: no trip has the id or number "{wanted}". {remedy}')
    return found
