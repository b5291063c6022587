"""The files that the table `weather` names, gathered by their place and read as stations."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import NamedTuple

from scenarios.loading import errors_at_key
from scenarios.schema.scenario import Scenario, origin_of
from scenarios.schema.weather import Weather
from simcore.errors import InputError
from weather.files import InputFile
from weather.readers import NotOneStationError, NotWeatherError, ReadOptions
from weather.station import Site, Station
from weather.time_zones import time_zone
from weather.warnings import DOUBT

MOST_FILES = 20_000
# What comes in the same download as an EPW.
_COMPANIONS = frozenset({".ddy", ".stat", ".clm", ".wea", ".rain", ".pvsyst"})
_MOST_SHOWN = 5

SiteReader = Callable[[InputFile, ReadOptions], Site | None]
StationReader = Callable[[InputFile | tuple[InputFile, ...], ReadOptions], Station]


class Place(NamedTuple):
    """Files for one site, or with no site for the train."""

    site: Site | None
    files: tuple[InputFile, ...]
    options: ReadOptions

    def stations(self, station_in: StationReader, warnings: list[str]) -> list[Station]:
        """One, unless the files cannot be joined."""
        if len(self.files) == 1:
            return [station_in(self.files[0], self.options)]
        try:
            return [station_in(self.files, self.options)]
        except NotOneStationError as remedy:
            names = " and ".join(file.name for file in self.files[:_MOST_SHOWN])
            warnings.append(
                f"{names} are for the same place, so their weather is averaged. {remedy}"
            )
            return [station_in(file, self.options) for file in self.files]


def find_places(scenario: Scenario, site_of: SiteReader, warnings: list[str]) -> list[Place]:
    """From the first lines of each file."""
    table = scenario.weather
    options = read_options(table)
    places = []
    for name, station in table.stations.items():
        height_m = math.nan if station.elevation_m is None else station.elevation_m
        own = replace(
            options, site=Site(name, station.latitude_deg, station.longitude_deg, height_m)
        )
        key = f"weather.stations.{name}.files"
        files = tuple(dict(_sited(scenario, key, station.files, own, site_of, warnings)))
        places.append(Place(own.site, files, own))

    seen = {file.source for place in places for file in place.files}
    together: dict[tuple[float, float] | None, Place] = {}
    for file, site in _sited(scenario, "weather.files", table.files, options, site_of, warnings):
        if file.source not in seen:
            seen.add(file.source)
            spot = (round(site.latitude_deg, 2), round(site.longitude_deg, 2)) if site else None
            place = together.get(spot, Place(site, (), options))
            together[spot] = place._replace(files=(*place.files, file))
    return [*places, *together.values()]


def read_options(table: Weather) -> ReadOptions:
    return ReadOptions(
        time_zone(table.timezone) if table.timezone else None,
        table.means,
        table.day_first,
        table.typical_year,
        table.max_gap_h,
        table.assumed_relative_humidity_pct,
        table.assumed_sun_pct,
        table.encoding,
        tuple(table.columns.items()),
    )


def _sited(
    scenario: Scenario,
    key: str,
    patterns: Sequence[str],
    options: ReadOptions,
    site_of: SiteReader,
    warnings: list[str],
) -> Iterator[tuple[InputFile, Site | None]]:
    """Each file with its site. What else a folder or a pattern turns up is passed over."""
    strays = []
    for pattern in patterns:
        with errors_at_key(scenario, key):
            found = origin_of(scenario).files.matching(pattern)
            if len(found) > MOST_FILES:
                raise InputError(f'"{pattern}" gives over {MOST_FILES:,} files. Narrow it down.')
        sites, faults = {}, []
        for file in found:
            if len(found) > 1 and PurePath(file.name).suffix.lower() in _COMPANIONS:
                continue
            try:
                sites[file] = site_of(file, options)
            except InputError as error:
                if isinstance(error, NotWeatherError) and len(found) > 1:
                    strays.append(PurePath(file.name).name)
                else:
                    faults.append(error)
        if faults and not sites:
            raise faults[0]
        if not sites:
            with errors_at_key(scenario, key):
                raise InputError(f'"{pattern}" holds no weather file of a known form. Check it.')
        if faults:
            warnings.append(
                f"{DOUBT}weather files whose place cannot be read were passed over "
                f"({len(faults)}), which matters if they are near the line. {faults[0]}"
            )
        if any(sites.values()) and not all(sites.values()):
            nowhere = [PurePath(file.name).name for file, site in sites.items() if not site]
            warnings.append(f"Tables with no place were passed over {_some(nowhere)}.")
            sites = {file: site for file, site in sites.items() if site}
        yield from sites.items()
    if strays:
        warnings.append(f"Files in no known form of weather were passed over {_some(strays)}.")


def _some(names: Sequence[str]) -> str:
    return f"({len(names)}): {', '.join(names[:_MOST_SHOWN])}" + ", …" * (len(names) > _MOST_SHOWN)
