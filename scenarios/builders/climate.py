"""The table `weather` as a climate along a journey's line."""

from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import chain
from typing import NamedTuple

import numpy as np

from scenarios.builders.design_days import build_design_day
from scenarios.builders.stations import SiteReader, StationReader, find_places
from scenarios.loading import errors_at_key
from scenarios.schema.scenario import Scenario
from simcore.errors import InputError
from simcore.motion import Line
from weather.blending import blend_along, distances_m
from weather.climate import Adjustments, Climate
from weather.design_day import DesignDay
from weather.files import InputFile
from weather.readers import read_site, read_station
from weather.route_check import route_warnings
from weather.stand_ins import FARTHEST_NEIGHBOUR_M
from weather.station import Site, Source, Station
from weather.warnings import merged_warnings

# Stations 400 to 500 km apart are usual on a main line.
_FAR_M = 250_000.0
_RESERVES = 2


class BuiltClimate(NamedTuple):
    climate: Climate
    files: tuple[InputFile, ...]  # those that count
    warnings: tuple[str, ...]


def build_climate(
    scenario: Scenario,
    line: Line,
    station_in: StationReader = read_station,
    site_of: SiteReader = read_site,
    during_s: tuple[float, float] | None = None,
) -> BuiltClimate:
    """Only the files near the line are read in full. A sweep passes readers that remember.

    Design days are checked against the sun `during_s`, the journey's start and end.
    """
    table = scenario.weather
    warnings: list[str] = []
    places = find_places(scenario, site_of, warnings)
    days = [build_design_day(name, day) for name, day in table.design_days.items()]
    sites = [*(place.site for place in places), *(day.site for day in days)]
    read: dict[int, Sequence[Station]] = {}
    if len(sites) == 1 and places:  # the first rows alone do not show whether the place moves
        read[0] = places[0].stations(station_in, warnings)
        sites = [read[0][0].site]

    if sites == [None]:
        anchors_m, weights = np.zeros(1), np.ones((1, 1))
    else:
        _require_places(scenario, {place.files[0].name: place.site for place in places})
        blend = blend_along(line, [site for site in sites if site])
        anchors_m, weights = blend.anchors_m, blend.weights
        if blend.farthest_m > _FAR_M:
            warnings.append(
                f"At km {blend.loneliest_m / 1000:.0f} the nearest weather station is "
                f"{blend.farthest_m / 1000:.0f} km away. Add one nearer to the line."
            )

    counts = weights.sum(axis=1) > 0
    notes: dict[int, list[str]] = {n: [] for n in range(len(places)) if counts[n] and n not in read}
    with ThreadPoolExecutor(2) as pool:  # half of the reading is in compiled code
        each = pool.map(lambda index: places[index].stations(station_in, notes[index]), notes)
        read.update(zip(notes, each, strict=True))
    warnings += chain.from_iterable(notes.values())
    for index in _reserves(read, sites[: len(places)]):
        with suppress(InputError):
            if (reserve := places[index].stations(station_in, []))[0].site:
                read[index] = reserve
    groups: dict[int, Sequence[Source]] = dict(read)
    groups |= {index: [day] for index, day in enumerate(days, len(places)) if counts[index]}
    sources = tuple(source for group in groups.values() for source in group)
    if len(sources) > 1:
        _require_places(scenario, {source.name: source.site for source in sources})
    shares = [weights[index] / len(group) for index, group in groups.items() for _ in group]
    adjustments = Adjustments(
        table.temp_offset_k, table.humidity_offset_pct / 100, table.ground_albedo
    )
    climate = Climate(sources, anchors_m, np.array(shares), adjustments)
    warnings += [*merged_warnings(sources), *route_warnings(climate, line)]
    if during_s:
        used_days = (source for source in sources if isinstance(source, DesignDay))
        warnings += filter(None, (day.too_sunny(*during_s) for day in used_days))
    files = tuple(file for index in read for file in places[index].files)
    return BuiltClimate(climate, files, tuple(warnings))


def _reserves(read: Mapping[int, Sequence[Station]], sites: Sequence[Site | None]) -> list[int]:
    """The places that do not count on the line, but are nearest to a station that has gaps."""
    broken = [it.site for group in read.values() for it in group if it.site and it.has_gaps]
    if not broken:
        return []
    apart_m = distances_m(broken, [site for site in sites if site])
    nearest = np.argsort(apart_m, kind="stable")[:, : 1 + _RESERVES]
    near = np.take_along_axis(apart_m, nearest, axis=1) <= FARTHEST_NEIGHBOUR_M
    return sorted(set(nearest[near].tolist()) - read.keys())


def _require_places(scenario: Scenario, sites: Mapping[str, Site | None]) -> None:
    for name in (name for name, site in sites.items() if site is None):
        with errors_at_key(scenario, "weather.files"):
            raise InputError(
                f"{name} has no fixed coordinates, so it counts as measured on the train and "
                "cannot be blended. Give its place under weather.stations, or use it alone."
            )
