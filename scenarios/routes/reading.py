"""The files that the table `route` names, as a journey."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial

from scenarios.loading import errors_at_key
from scenarios.routes.geometry.joining import Shape, shape_of
from scenarios.routes.geometry.stop_places import MisfitError
from scenarios.routes.journey import Journey
from scenarios.routes.operation.one_way import OneWay, run_to_timetable, with_stops
from scenarios.routes.operation.stretches import ends_of, shade_of, tunnels_of
from scenarios.routes.operation.working import at_speed, in_turn, shuttling
from scenarios.routes.readers import gtfs
from scenarios.routes.readers.archives import Archive, is_archive
from scenarios.routes.readers.columns import COLUMNS, ENCODING_KEY
from scenarios.routes.readers.gtfs_feed import Feed
from scenarios.routes.readers.log import run_to_log
from scenarios.routes.readers.map_files import is_map_file, read_map_file
from scenarios.routes.readers.timetable_table import is_timetable, read_timetable
from scenarios.routes.timetable import Timetable, listed
from scenarios.schema.route import Route, Stretch
from scenarios.schema.scenario import Design, origin_of
from simcore.errors import InputError, suggestion
from weather.files import InputFile
from weather.tables import read_table
from weather.time_zones import time_zone

_RECEIVER_FORMATS = {
    "NMEA 0183": rb"(?m)^\$G[A-Z]{4},",
    "FIT": rb"(?s)^.{8}\.FIT",
    "TCX": rb"<TrainingCenterDatabase",
}
_FEED_KEYS = ("trip", "trips", "block")
_DRIVING_KEYS = ("acceleration_m_s2", "braking_m_s2", "min_stop_s")


def read_journey(scenario: Design, route: Route) -> tuple[Journey, tuple[str, ...]]:
    """Also give the keys of `route` that mean nothing to this journey."""
    files = tuple(
        _file(scenario, route, key, name)
        for key, name in (("file", route.file), ("line", route.line))
        if name is not None
    )
    shape = shape_of(read_map_file(files[1]), files[1].name) if files[1:] else None
    one_ways, unused = _one_ways(files[0], shape, route)
    _require_stops(scenario, route, one_ways.values())
    trips = [(name, _with_keys(scenario, route, each)) for name, each in one_ways.items()]
    with errors_at_key(scenario, "route"):
        is_listed = "trips" not in unused and (route.trips or route.block)
        journey = in_turn(trips, route) if is_listed else shuttling(trips[0][1], route)
    if is_listed:
        unused += ("direction", "turnaround.hours", "turnaround.minutes")
    elif not (route.trips_per_day or route.last_departure_time or route.direction == "round-trip"):
        unused += ("turnaround",)
    unused += ("layover_after",) * bool(journey.day_starts_s)
    warnings = (*journey.warnings, *_missed(route, trips))
    return replace(journey, files=files, warnings=warnings), unused


def _with_keys(scenario: Design, route: Route, one_way: OneWay) -> Journey:
    journey = with_stops(one_way, route.stops)
    with errors_at_key(scenario, "route.tunnels"):
        tunnels = tunnels_of(route.tunnels, journey, one_way.end_posts_m)
    with errors_at_key(scenario, "route.shade"):
        shade = shade_of(route, journey, one_way.end_posts_m)
    zone = time_zone(route.timezone) if route.timezone else journey.zone
    with errors_at_key(scenario, "route.speed_factor"):
        return at_speed(
            replace(journey, zone=zone, tunnels=tunnels, shade=shade), route.speed_factor
        )


def _stretches(route: Route) -> dict[str, Stretch]:
    return {
        f"route.{kind}.{name}": stretch
        for kind in ("tunnels", "shade")
        for name, stretch in getattr(route, kind).items()
    }


def _require_stops(scenario: Design, route: Route, one_ways: Collection[OneWay]) -> None:
    known = {stop.name.casefold(): stop.name for each in one_ways for stop in each.journey.stops}
    named = [("route.stops", name) for name in route.stops]
    for key, stretch in _stretches(route).items():
        named += [(key, name) for name in (stretch.from_stop, stretch.to_stop) if name is not None]
        if stretch.start_km is not None and len(one_ways) > 1:
            with errors_at_key(scenario, key):
                raise InputError("each trip counts its own km. Give from_stop and to_stop.")
    for key, name in named:
        if name.casefold() not in known:
            with errors_at_key(scenario, key):
                hint = suggestion(name, list(known.values()))
                raise InputError(f'the route has no stop "{name}". {hint}')


def _missed(route: Route, trips: Sequence[tuple[str, Journey]]) -> Iterator[str]:
    for key, stretch in _stretches(route).items():
        lacking = [name for name, trip in trips if len(ends_of(stretch, trip.stops)) < 2]
        if lacking and stretch.from_stop is not None:
            yield f"{key} was left out of the trips that lack one of its stops: {listed(lacking)}."


def feed_in(file: InputFile) -> Feed | None:
    """Any folder or zip, unless it is a workbook or a KMZ."""
    if not is_archive(file) or is_map_file(file):
        return None
    archive = Archive(file)
    if "[content_types].xml" in archive:
        return None
    if "stop_times.txt" not in archive:
        raise InputError(
            f"{file.name}: this is no GTFS feed, since it has no stop_times.txt. "
            "Name a feed, or a single timetable or log."
        )
    return Feed(archive)


def _file(scenario: Design, route: Route, key: str, name: str) -> InputFile:
    with errors_at_key(scenario, f"route.{key}"):
        return origin_of(scenario).files.file(name).in_encoding(route.encoding)


def _one_ways(
    file: InputFile, shape: Shape | None, route: Route
) -> tuple[dict[str, OneWay], tuple[str, ...]]:
    """The trips by name, by what the file holds, and the keys that mean nothing to such a file."""
    if feed := feed_in(file):
        shapes = cache(partial(gtfs.read_shape, feed))
        return {
            trip.id: _from_feed(timetable, shape, None if shape else shapes(trip.shape), route)
            for timetable, trip in gtfs.read_timetables(feed, route)
        }, ()
    _refuse_receiver_formats(file)
    if not is_map_file(file):
        table = read_table(
            file, COLUMNS, route.day_first, "route.day_first", encoding_key=ENCODING_KEY
        )
        if is_timetable(table):
            return {"": run_to_timetable(read_timetable(table, route), shape, route)}, _FEED_KEYS
    elif track := read_map_file(file).track:
        table = track
    else:
        raise InputError(
            f"{file.name}: this is a line with no times. Give it as route.line, "
            "and a timetable as route.file."
        )
    return {"": run_to_log(table, shape, route)}, (*_FEED_KEYS, *_DRIVING_KEYS)


def _refuse_receiver_formats(file: InputFile) -> None:
    start = file.read(2000)
    for name, sign in _RECEIVER_FORMATS.items():
        if re.search(sign, start):
            raise InputError(
                f"{file.name}: this is a GPS recording in the format {name}, which is not read. "
                "Convert it to GPX, as GPSBabel does."
            )


def _from_feed(
    timetable: Timetable, given: Shape | None, own: Shape | None, route: Route
) -> OneWay:
    if given is not None:
        return run_to_timetable(timetable, given, route)
    if own is not None:
        try:
            return run_to_timetable(timetable, own, route)
        except MisfitError as error:
            timetable.table.warnings.append(f"{error} The shape was not used.")
    return run_to_timetable(gtfs.with_stated_distances(timetable), None, route)
