"""What was understood of a weather file."""

import math
import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from pydantic import ValidationError

from railload.findings.blocks import Block
from railload.findings.shown import Shown
from railload.findings.weather import weather_blocks
from scenarios.builders.stations import read_options
from scenarios.schema.messages import explain
from scenarios.schema.weather import Weather
from simcore.errors import InputError
from weather import MAX_GAP_H
from weather.files import InputFile
from weather.frames import frame_as_csv
from weather.readers import ReadOptions, read_station
from weather.station import Station
from weather.summary import series_of, summarise

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, repr=False, eq=False)
class WeatherFile(Shown):
    """A station's weather as a run sees it: checked and repaired.

    `format` names the file's form. The place, in degrees north and east and in m, is None where
    the file does not state it. A `typical_year` serves the same dates of any year.
    """

    name: str
    format: str
    latitude_deg: float | None
    longitude_deg: float | None
    elevation_m: float | None
    typical_year: bool
    warnings: tuple[str, ...]
    _station: Station

    @cached_property
    def summary(self) -> dict[str, Any]:
        """What `railload weather --json` prints. `columns` has each quantity's header and unit."""
        return summarise(self._station)

    def to_dataframe(self) -> "pd.DataFrame":
        """The rows that serve, by time, with pvlib's names and units: °C, %, Pa, W/m², m/s and °.

        The air is at the row's time. Radiation is a mean over `attrs["sun_span_s"]`, or an instant
        if that is 0, centred `attrs["sun_offset_s"]` later. A typical year is dated 2001, or 2000
        if it has 29 February.
        """
        import pandas as pd

        station, rows = self._station, self._station.rows
        utc = pd.to_datetime((1000 * rows.time_s[station.sound]).round(), unit="ms", utc=True)
        time = utc.tz_convert(station.zone).rename("time")
        frame = pd.DataFrame(series_of(station), time)
        frame.attrs = {"sun_offset_s": rows.sun_offset_s, "sun_span_s": rows.sun_span_s}
        return frame

    def _blocks(self) -> Iterator[Block]:
        return weather_blocks(self._station, self.summary)


def read_weather(
    source: "str | os.PathLike[str] | pd.DataFrame | tuple[pd.DataFrame, Mapping[str, Any]]",
    *,
    timezone: str | None = None,
    means: bool = False,
    day_first: bool | None = None,
    typical_year: bool | None = None,
    max_gap_h: float = MAX_GAP_H,
    assumed_relative_humidity_pct: float | None = None,
    assumed_sun_pct: float | None = None,
    columns: Mapping[str, str] | None = None,
    encoding: str | None = None,
) -> WeatherFile:
    """Read and check a weather file, a DataFrame, or the pair that a reader of pvlib returns.

    The other arguments are the keys of a scenario's table `weather`.
    """
    settings = {
        "timezone": timezone,
        "means": means,
        "day_first": day_first,
        "typical_year": typical_year,
        "max_gap_h": max_gap_h,
        "assumed_relative_humidity_pct": assumed_relative_humidity_pct,
        "assumed_sun_pct": assumed_sun_pct,
        "columns": dict(columns or {}),
        "encoding": encoding,
    }
    return weather_file(source, settings, "{}")


def weather_file(source: Any, settings: Mapping[str, Any], key_form: str) -> WeatherFile:
    """`key_form` spells the settings in messages, as `ReadOptions` does."""
    spelling = ReadOptions(key_form=key_form)
    try:
        table = Weather.model_validate({"files": "the source", **settings})
    except ValidationError as error:
        key = str(error.errors()[0]["loc"][0])
        complaint = str(explain(error, Weather, "")).splitlines()[0].removeprefix(key)
        raise InputError(spelling.called(key) + complaint) from None
    content = frame_as_csv(source)
    file = InputFile.at(source) if content is None else InputFile("DataFrame", content)
    station = read_station(file, replace(read_options(table), key_form=key_form))
    site = station.site
    return WeatherFile(
        station.name,
        station.form,
        site.latitude_deg if site else None,
        site.longitude_deg if site else None,
        site.elevation_m if site and not math.isnan(site.elevation_m) else None,
        station.typical,
        station.warnings,
        station,
    )
