"""The trips of a GTFS feed, and the choice of one."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

import numpy as np

from scenarios.routes.readers.columns import names, optional, rows_of
from scenarios.routes.readers.gtfs_feed import Feed, by_key
from scenarios.routes.timetable import listed
from scenarios.schema.route import MOST_TRIPS, Route
from simcore.errors import InputError, suggestion
from weather.tables import Table

# Tram, metro, rail, cable tram, funicular and monorail, then the extended codes for the same.
_RAIL_TYPES = {0, 1, 2, 5, 7, 12, *range(100, 200), *range(300, 700), *range(900, 1000), 1400}
_MOST_LISTED_BYTES = 300_000_000
_MOST_SUGGESTED = 20_000
_CALL_COLUMNS = (
    "stop_sequence",
    "stop_id",
    "arrival_time",
    "departure_time",
    "shape_dist_traveled",
    "pickup_type",
    "drop_off_type",
)


class Trip(NamedTuple):
    id: str
    number: str
    route: str
    headsign: str
    service: str
    shape: str
    block: str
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
    extras = "trip_short_name", "trip_headsign", "service_id", "shape_id", "block_id"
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


def rail_trips(feed: Feed, day: date | None, matching: str = "") -> list[dict[str, str]]:
    """For a user to choose from. A very large feed is listed without times."""
    trips = read_trips(feed)
    services = {trip.service for trip in trips}
    running = {service for service in services if day is None or feed.runs(service, day)}
    trips = [trip for trip in trips if trip.is_rail and trip.service in running]
    is_small = feed.archive.size("stop_times.txt") <= _MOST_LISTED_BYTES
    ends = _ends_of_trips(feed) if is_small else {}
    stop_names = by_key(feed.table("stops.txt", "stop_id", "stop_name"), "stop_id", "stop_name")
    listing = []
    for trip in trips:
        entry = {"trip_id": trip.id, "number": trip.number, "route": trip.route}
        entry |= {"from": "", "departure": "", "to": trip.headsign, "arrival": ""}
        if trip.id in ends:
            (_, origin, _, leaves), (_, terminus, arrives, _) = ends[trip.id]
            entry |= {
                "from": stop_names.get(origin.strip(), ""),
                "departure": leaves.strip().zfill(8),
            }
            entry |= {
                "to": stop_names.get(terminus.strip(), ""),
                "arrival": arrives.strip().zfill(8),
            }
        entry["block"] = trip.block
        if matching.casefold() in "\n".join(entry.values()).casefold():
            listing.append(entry)
    return sorted(listing, key=lambda it: (it["route"], it["number"].zfill(12), it["departure"]))


def _ends_of_trips(feed: Feed) -> dict[str, list[tuple[int, str, str, str]]]:
    """Each trip's first and last call, as the first four of `_CALL_COLUMNS`."""
    ends: dict[str, list[tuple[int, str, str, str]]] = {}
    rows = feed.stream("stop_times.txt", "trip_id", *_CALL_COLUMNS[:4])
    for row, (trip, sequence, stop, arrival, departure) in enumerate(rows):
        call = (
            int(sequence) if sequence.isdecimal() and len(sequence) < 18 else row,
            stop,
            arrival,
            departure,
        )
        own = ends.setdefault(trip.strip(), [call, call])
        if call[0] >= own[1][0]:
            own[1] = call
        elif call[0] < own[0][0]:
            own[0] = call
    return ends


def choose_trips(feed: Feed, route: Route) -> list[tuple[Trip, Table]]:
    """Those that the route names, each with a table of its calls in order."""
    trips = read_trips(feed)
    if route.block is not None:
        block, warnings = _running(feed, route.block, _block(feed, trips, route.block), route.date)
        choices = {trip.id: [trip] for trip in block[: MOST_TRIPS + 1]}
        if len(choices) > MOST_TRIPS:
            raise InputError(
                f'{feed.name}: block "{route.block}" has over {MOST_TRIPS:,} trips on one day. '
                "List those of one car in route.trips."
            )
    else:
        choices, warnings = {}, []
        for wanted in route.trips or [route.trip]:
            candidates = _candidates(feed, trips, wanted)
            assert wanted is not None
            if wanted in choices:
                raise InputError(f'{feed.name}: route.trips names "{wanted}" twice. Remove one.')
            choices[wanted], found = _running(feed, wanted, candidates, route.date)
            warnings += found
    table, rows = calls_of(feed, [trip for each in choices.values() for trip in each])
    chosen = [_only_one(feed, *choice, table, rows) for choice in choices.items()]
    for wanted, (trip, _) in zip(choices, chosen, strict=True):
        if not trip.is_rail:
            warnings.append(f'{feed.name}: "{wanted}" is not a train, by its route_type.')
    chosen[0][1].warnings.extend(warnings)
    return chosen


def _running(
    feed: Feed, wanted: str, candidates: list[Trip], day: date | None
) -> tuple[list[Trip], list[str]]:
    """Those that run on the day, or else on the nearest day on which any does."""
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
    running = [trip for trip in candidates if not runs_on or feed.runs(trip.service, runs_on)]
    if runs_on == day:
        return running, []
    instead = f"its times of {runs_on}" if runs_on else "its times"
    return running, [f'{feed.name}: "{wanted}" does not run on {day}, so {instead} were used.']


def _only_one(
    feed: Feed, wanted: str, candidates: list[Trip], table: Table | None, rows: dict[str, list[int]]
) -> tuple[Trip, Table]:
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
            f'{feed.name}: several trips have the number "{wanted}" on that day: '
            f"{listed(leaving)}. Set route.trip (--trip) to one of those ids."
        )
    return candidates[0], calls[0]


def _block(feed: Feed, trips: list[Trip], wanted: str) -> list[Trip]:
    if found := [trip for trip in trips if trip.block and trip.block == wanted]:
        return found
    known = {trip.block for trip in trips[:_MOST_SUGGESTED]} - {""}
    remedy = suggestion(wanted, known) if known else "The feed has none: list them in route.trips."
    raise InputError(f'{feed.name}: no trip has the block_id "{wanted}". {remedy}')


def _candidates(feed: Feed, trips: list[Trip], wanted: str | None) -> list[Trip]:
    """By id, or else by the train's number."""
    listing = f"`railload route {feed.name}` lists the trips."
    if wanted is None:
        raise InputError(
            f"{feed.name}: a GTFS feed needs route.trip: a trip's id or a train's number. "
            + listing
        )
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
