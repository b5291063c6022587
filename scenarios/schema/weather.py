"""The table `weather`."""

from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, model_validator

from scenarios.schema.base import ESTIMATE, REQUIRED, Table, ZoneName, key, number
from scenarios.schema.design_day import DesignDay
from weather import MAX_GAP_H
from weather.readers.quantities import checked_columns
from weather.tables.text import checked_encoding

EncodingName = Annotated[str, AfterValidator(checked_encoding)]


def _listed(value: Any) -> Any:
    return (value,) if isinstance(value, str) else value


class WeatherStation(Table):
    files: Annotated[tuple[str, ...], BeforeValidator(_listed)] = key(
        REQUIRED, "Paths, patterns or folders: all the parts of this station.", min_length=1
    )
    latitude_deg: float = number(REQUIRED, -90, 90, "North is positive.")
    longitude_deg: float = number(REQUIRED, -180, 180, "East is positive.")
    elevation_m: float | None = number(None, -500, 9000, "Left out, height is not corrected for.")


class Weather(Table):
    files: Annotated[tuple[str, ...], BeforeValidator(_listed)] = key(
        (),
        "Paths, patterns or folders. A file's form is told from its content, and only the "
        'stations near the line count. "pvlib:NAME" is a file that comes with pvlib.',
    )
    stations: dict[str, WeatherStation] = key({}, "For files that do not state their place.")
    design_days: dict[str, DesignDay] = key({}, "A repeating day for each station.")
    timezone: ZoneName | None = key(None, "The zone of a plain table's times that carry no offset.")
    columns: Annotated[dict[str, str], AfterValidator(checked_columns)] = key(
        {},
        "A table's own header for a quantity, with its unit if needed: "
        '`{ wind_speed = "FF (kn)" }`. '
        '"" leaves a quantity out, also of an EPW.',
    )
    encoding: EncodingName | None = key(
        None,
        'The code page of files that are not Unicode, such as "cp1250". Left out, it is '
        "guessed, with a warning.",
    )
    means: bool = key(False, "A plain table holds means over the interval before each time.")
    day_first: bool | None = key(
        None, "Whether 03/04/2026 in a table is 3 April. Needed only where the dates leave it open."
    )
    typical_year: bool | None = key(
        None,
        "True lets the files serve the same dates of any year, and false only their own year. "
        "Left out, each file's content decides.",
    )
    max_gap_h: float = number(
        MAX_GAP_H,
        0,
        744,
        "The longest gap in temperature, humidity or daylight that is filled.",
        ESTIMATE,
    )
    assumed_relative_humidity_pct: float | None = number(
        None, 0, 100, "Stands in where a file has no humidity, or a long gap in it."
    )
    assumed_sun_pct: float | None = number(
        None,
        0,
        100,
        "Stands in where a file has no radiation, or a long gap in it: 100 is a clear sky, and 0 "
        "is no sun.",
    )
    temp_offset_k: float = number(
        0.0, -40, 40, "Added to the outdoor temperature, at the same relative humidity."
    )
    humidity_offset_pct: float = number(
        0.0, -100, 100, "Points added to the outdoor relative humidity."
    )
    ground_albedo: float = number(0.2, 0, 1, "Share of the sun that the ground reflects.", ESTIMATE)

    @model_validator(mode="after")
    def _has_a_source(self) -> Self:
        if not (self.files or self.stations or self.design_days):
            raise ValueError("there is no weather. Give files or design_days.")
        return self
