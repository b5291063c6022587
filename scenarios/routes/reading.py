"""The table `route` as a journey."""

import math
from dataclasses import replace

import numpy as np

from scenarios.loading import errors_at_key
from scenarios.routes.geometry.joining import Shape, shape_of
from scenarios.routes.geometry.lines import point_line
from scenarios.routes.geometry.stop_places import MisfitError
from scenarios.routes.journey import Journey
from scenarios.routes.operation.one_way import OneWay, run_to_timetable, tunnels_of, with_stops
from scenarios.routes.operation.working import operated
from scenarios.routes.readers import gtfs
from scenarios.routes.readers.archives import Archive, is_archive
from scenarios.routes.readers.columns import COLUMNS
from scenarios.routes.readers.gtfs_feed import Feed
from scenarios.routes.readers.log import run_to_log
from scenarios.routes.readers.map_files import is_map_file, read_map_file
from scenarios.routes.readers.timetable_table import is_timetable, read_timetable
from scenarios.schema.route import Parked, Route
from scenarios.schema.scenario import Design, origin_of
from simcore.constants import HOUR_S, KMH_PER_M_S
from simcore.errors import InputError
from simcore.motion import motion_from_speeds
from weather.files import InputFile
from weather.tables import read_table
from weather.time_zones import time_zone

_DRIVING_KEYS = ("acceleration_m_s2", "braking_m_s2", "min_stop_s")
_KEYS_OF_A_RUN = tuple(name for name in Route.model_fields if name not in {"parked", "timezone"})


def build_journey(scenario: Design) -> Journey:
    route = scenario.route
    if route is None:
        raise InputError(f"{origin_of(scenario).name}: there is no table [route]. Add one.")
    if route.parked is not None:
        with errors_at_key(scenario, "route.parked.start"):
            return _parked(route, route.parked)

    files = tuple(
        _file(scenario, key, name)
        for key, name in (("file", route.file), ("line", route.line))
        if name is not None
    )
    shape = shape_of(read_map_file(files[1]), files[1].name) if files[1:] else None
    one_way, unused = _one_way(files[0], shape, route)
    with errors_at_key(scenario, "route.stops"):
        journey = with_stops(one_way, route.stops)
    with errors_at_key(scenario, "route.tunnels"):
        tunnels = tunnels_of(route.tunnels, one_way.end_posts_m)
    if route.direction != "round-trip":
        unused += ("turnaround",)
    journey = replace(
        journey,
        zone=time_zone(route.timezone) if route.timezone else journey.zone,
        tunnels=tunnels,
        files=files,
        warnings=(*journey.warnings, *_without_effect(route, unused)),
    )
    with errors_at_key(scenario, "route.speed_factor"):
        return operated(journey, route)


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


def _file(scenario: Design, key: str, name: str) -> InputFile:
    with errors_at_key(scenario, f"route.{key}"):
        return origin_of(scenario).files.file(name)


def _one_way(file: InputFile, shape: Shape | None, route: Route) -> tuple[OneWay, tuple[str, ...]]:
    """The run, by what the file holds, and the keys that mean nothing to such a file."""
    if feed := feed_in(file):
        return _from_feed(feed, shape, route), ()
    if not is_map_file(file):
        table = read_table(file, COLUMNS, route.day_first, "route.day_first")
        if is_timetable(table):
            return run_to_timetable(read_timetable(table, route), shape, route), ("trip",)
    elif track := read_map_file(file).track:
        table = track
    else:
        raise InputError(
            f"{file.name}: this is a line with no times. Give it as route.line, "
            "and a timetable as route.file."
        )
    return run_to_log(table, shape, route), ("trip", *_DRIVING_KEYS)


def _from_feed(feed: Feed, shape: Shape | None, route: Route) -> OneWay:
    timetable, trip = gtfs.read_trip(feed, route)
    if shape is not None:
        return run_to_timetable(timetable, shape, route)
    if own := gtfs.read_shape(feed, trip):
        try:
            return run_to_timetable(timetable, own, route)
        except MisfitError as error:
            timetable.table.warnings.append(f"{error} The shape was not used.")
    return run_to_timetable(gtfs.with_stated_distances(timetable), None, route)


def _parked(route: Route, parked: Parked) -> Journey:
    zone = time_zone(route.timezone) if route.timezone else parked.start.tzinfo
    if zone is None:
        raise InputError(
            "the time has no zone. Add an offset such as +08:00, or set route.timezone."
        )
    start = parked.start if parked.start.tzinfo else parked.start.replace(tzinfo=zone)
    motion = motion_from_speeds(
        np.array([0.0, parked.hours * HOUR_S]), np.full(2, parked.speed_kmh / KMH_PER_M_S)
    )
    elevation_m = math.nan if parked.elevation_m is None else parked.elevation_m
    line = point_line(parked.latitude_deg, parked.longitude_deg, elevation_m, parked.heading_deg)
    warnings = _without_effect(route, _KEYS_OF_A_RUN)
    return Journey(start.timestamp(), zone, motion, line, warnings=warnings)


def _without_effect(route: Route, keys: tuple[str, ...]) -> tuple[str, ...]:
    given = [key for key in keys if getattr(route, key) != Route.model_fields[key].default]
    return tuple(f"route.{key} has no effect on this route." for key in given)
