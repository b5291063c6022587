"""The table `weather` as a climate along a journey's line."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from itertools import combinations
from math import dist
from pathlib import PurePath
from typing import NamedTuple

import numpy as np

from scenarios.builders.design_days import build_design_day
from scenarios.loading import errors_at_key
from scenarios.schema.scenario import Scenario, origin_of
from scenarios.schema.weather import Weather
from simcore.errors import InputError
from simcore.motion import Line
from weather.blending import blend_along, distances_m
from weather.climate import Adjustments, Climate
from weather.files import InputFile
from weather.readers import NotWeatherError, ReadOptions, read_site, read_station
from weather.route_check import route_warnings
from weather.stand_ins import FARTHEST_NEIGHBOUR_M
from weather.station import Site, Source, Station
from weather.time_zones import time_zone
from weather.warnings import merged_warnings

MOST_FILES = 20_000
# Stations 400 to 500 km apart are usual on a main line.
_FAR_M = 250_000.0
_SAME_PLACE_DEG = 0.01
# What comes in the same download as an EPW.
_COMPANIONS = frozenset({".ddy", ".stat", ".clm", ".wea", ".rain", ".pvsyst"})
_MOST_NAMES_SHOWN = 5
_RESERVES = 2

SiteReader = Callable[[InputFile, ReadOptions], Site | None]


class BuiltClimate(NamedTuple):
    climate: Climate
    files: tuple[InputFile, ...]  # those that count
    warnings: tuple[str, ...]


def build_climate(
    scenario: Scenario,
    line: Line,
    station_in: Callable[[InputFile, ReadOptions], Station] = read_station,
    site_of: SiteReader = read_site,
) -> BuiltClimate:
    """Only the files near the line are read in full. A sweep passes readers that remember."""
    table = scenario.weather
    options = _options(table)
    placed, warnings = _weather_files(scenario, options, site_of)
    files = list(placed)
    days = [build_design_day(name, day) for name, day in table.design_days.items()]
    sites = [*placed.values(), *(day.site for day in days)]
    if len(sites) == 1 and files:  # the first rows alone do not show whether the place moves
        sites = [station_in(files[0], options).site]

    if sites == [None]:
        anchors_m, weights = np.zeros(1), np.ones((1, 1))
    else:
        _require_places(scenario, files, sites)
        blend = blend_along(line, [site for site in sites if site])
        anchors_m, weights = blend.anchors_m, blend.weights
        if blend.farthest_m > _FAR_M:
            warnings.append(
                f"At km {blend.loneliest_m / 1000:.0f} the nearest weather station is "
                f"{blend.farthest_m / 1000:.0f} km away. Add one nearer to the line."
            )

    counts = np.flatnonzero(weights.sum(axis=1)).tolist()
    stations = {index: station_in(files[index], options) for index in counts if index < len(files)}
    for index in _reserves(stations, sites[: len(files)]):
        with suppress(InputError):
            if (reserve := station_in(files[index], options)).site:
                stations[index] = reserve
    used = tuple(files[index] for index in stations)
    counts = [*stations, *(index for index in counts if index >= len(files))]
    sources: list[Source] = list(stations.values())
    if len(sites) > 1:
        _require_places(scenario, used, [source.site for source in sources])
    sources += [days[index - len(files)] for index in counts if index >= len(files)]
    warnings += _twins(sources) + merged_warnings(sources)
    adjustments = Adjustments(
        table.temp_offset_k, table.humidity_offset_pct / 100, table.ground_albedo
    )
    climate = Climate(tuple(sources), anchors_m, weights[counts], adjustments)
    return BuiltClimate(climate, used, (*warnings, *route_warnings(climate, line)))


def _reserves(stations: Mapping[int, Station], sites: Sequence[Site | None]) -> list[int]:
    """The files that do not count on the line, but are nearest to a station that has gaps."""
    broken = [station.site for station in stations.values() if station.site and station.has_gaps]
    if not broken:
        return []
    apart_m = distances_m(broken, [site for site in sites if site])
    nearest = np.argsort(apart_m, kind="stable")[:, : 1 + _RESERVES]
    near = np.take_along_axis(apart_m, nearest, axis=1) <= FARTHEST_NEIGHBOUR_M
    return sorted(set(nearest[near].tolist()) - stations.keys())


def _options(table: Weather) -> ReadOptions:
    return ReadOptions(
        time_zone(table.timezone) if table.timezone else None,
        table.means,
        table.day_first,
        table.typical_year,
        table.max_gap_h,
        table.assumed_relative_humidity_pct,
        table.assumed_sun_pct,
    )


def _weather_files(
    scenario: Scenario, options: ReadOptions, site_of: SiteReader
) -> tuple[dict[InputFile, Site | None], list[str]]:
    """Each file with its site. What else a folder or a pattern turns up is passed over."""
    sites: dict[InputFile, Site | None] = {}
    seen, strays = set(), []
    for pattern in scenario.weather.files:
        with errors_at_key(scenario, "weather.files"):
            found = origin_of(scenario).files.matching(pattern)
            if len(found) > MOST_FILES:
                raise InputError(f'"{pattern}" gives over {MOST_FILES:,} files. Narrow it down.')
        has_weather = False
        for file in found:
            if len(found) > 1 and PurePath(file.name).suffix.lower() in _COMPANIONS:
                continue
            try:
                site, has_weather = site_of(file, options), True
            except NotWeatherError:
                if len(found) == 1:
                    raise
                strays.append(PurePath(file.name).name)
                continue
            if file.source not in seen:
                seen.add(file.source)
                sites[file] = site
        if not has_weather:
            with errors_at_key(scenario, "weather.files"):
                raise InputError(f'"{pattern}" holds no weather file of a known form. Check it.')
    if not strays:
        return sites, []
    names = ", ".join(strays[:_MOST_NAMES_SHOWN]) + ", …" * (len(strays) > _MOST_NAMES_SHOWN)
    return sites, [f"Files in no known form of weather were passed over ({len(strays)}): {names}."]


def _require_places(
    scenario: Scenario, files: Sequence[InputFile], sites: list[Site | None]
) -> None:
    if None in sites:
        with errors_at_key(scenario, "weather.files"):
            raise InputError(
                f"{files[sites.index(None)].name} has no fixed coordinates, so it counts as "
                "measured on the train and cannot be blended. Add the columns latitude and "
                "longitude to it, or use it alone."
            )


def _twins(sources: Sequence[Source]) -> list[str]:
    places = [(s.name, (s.site.latitude_deg, s.site.longitude_deg)) for s in sources if s.site]
    return [
        f"{one} and {other} are for the same place, so their weather is averaged. Keep one."
        for (one, here), (other, there) in combinations(places, 2)
        if dist(here, there) < _SAME_PLACE_DEG
    ]
