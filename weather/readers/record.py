"""What a reader finds in a weather file, and what the user says about it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import tzinfo

from simcore.arrays import Array, Mask
from simcore.errors import InputError
from weather import MAX_GAP_H
from weather.station import Column, Site
from weather.warnings import DOUBT

PLAIN = "table"  # the form of one that no service wrote
# What weather can be. Sensors read a little below no sun and above saturation.
RANGES = {
    "temp_air": (-90, 70),
    "temp_dew": (-95, 60),
    "relative_humidity": (0, 110),
    "pressure": (30_000, 120_000),
    "ghi": (-50, 1800),
    "dni": (-50, 1500),
    "dhi": (-50, 1400),
    "bhi": (-50, 1500),
    "ghi_infrared": (40, 800),
    "wind_speed": (0, 80),
    "wind_direction": (0, 360),
    "wind_east": (-80, 80),
    "wind_north": (-80, 80),
    "opaque_sky_cover": (0, 10),
}


class NotWeatherError(InputError):
    """The file is in no form of weather at all, as opposed to a weather file with a fault."""


@dataclass(frozen=True)
class ReadOptions:
    """The scenario's keys for weather files, or the same as flags of a command."""

    zone: tzinfo | None = None
    means: bool = False
    day_first: bool | None = None
    typical_year: bool | None = None
    max_gap_h: float = MAX_GAP_H
    assumed_relative_humidity_pct: float | None = None
    assumed_sun_pct: float | None = None
    encoding: str | None = None
    columns: tuple[tuple[str, str], ...] = ()  # a quantity with its header, or "" to leave it out
    site: Site | None = None  # in place of the file's own
    key_form: str = "weather.{}"  # how a setting is spelled: as a key, a flag or an argument

    def called(self, key: str) -> str:
        """What a message calls the setting."""
        if not self.key_form.startswith("--"):
            return self.key_form.format(key)
        flag = "--column" if key == "columns" else f"--{key.replace('_', '-')}"
        return flag + " or --month-first" * (key == "day_first")

    def column_setting(self, quantity: str) -> str:
        """The setting that leaves a quantity out."""
        if self.key_form.startswith("--"):
            return f"--column {quantity}="
        return f'{self.called("columns")} = {{ {quantity} = "" }}'


@dataclass(frozen=True)
class Record:
    """Columns under pvlib's names, in SI units and per cent, with NaN for what is missing.

    The air is at the instants `time_s` (UTC). Radiation is a mean over `sun_span_s`, or an
    instant if that is 0, centred `sun_offset_s` later.
    """

    name: str
    form: str
    site: Site | None
    time_s: Array
    lines: Sequence[int]
    columns: dict[str, Array]
    served: dict[str, Column]
    sun_offset_s: float = 0.0
    sun_span_s: float = 0.0
    typical: bool = False
    utc_offset_s: float = 0.0
    warnings: list[str] = field(default_factory=list)  # without the file's name
    added: Mask | None = None  # rows that only divide one of the longer among uneven steps

    def doubt(self, text: str) -> None:
        self.warnings.append(DOUBT + text)

    def error(self, row: int, message: str) -> InputError:
        return InputError(f"{self.name}: line {self.lines[row]}: {message}")


def checked_site(
    file_name: str, name: str, latitude_deg: float, longitude_deg: float, elevation_m: float
) -> Site:
    if not (abs(latitude_deg) <= 90 and -180 <= longitude_deg <= 360):
        raise InputError(
            f"{file_name}: latitude {latitude_deg:g} and longitude {longitude_deg:g} are no place "
            "on earth. Give degrees north and east, in that order."
        )
    return Site(
        name.strip() or file_name,
        latitude_deg,
        longitude_deg - 360 * (longitude_deg > 180),
        elevation_m if -500 <= elevation_m <= 9000 else math.nan,
    )
