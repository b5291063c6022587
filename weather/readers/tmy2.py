"""NREL's TMY2 files, whose fields have fixed widths."""

import re

import numpy as np

from simcore.constants import HOUR_S
from simcore.errors import InputError
from weather.files import InputFile
from weather.readers.hours import COMMON_YEAR, checked_offset_s, hour_starts
from weather.readers.record import Record, checked_site
from weather.station import Column, Site
from weather.tables import read_text

_HEADER = re.compile(
    r"\s*\d{5} +(?P<town>\S.*?) +(?P<zone>-?\d+) +([NS]) *(\d+) +(\d+) +([EW]) *(\d+) +(\d+)"
    r" +(?P<elevation>-?\d+) *(?:[\r\n]|$)"
)
# Each field's first character after the line's leading blank, its width, and its unit.
_TIME = ((2, 2, 1), (4, 2, 1), (6, 2, 1))
_FIELDS = {
    "ghi": (16, 4, 1),
    "dni": (22, 4, 1),
    "dhi": (28, 4, 1),
    "opaque_sky_cover": (62, 2, 1),
    "temp_air": (66, 4, 0.1),
    "temp_dew": (72, 4, 0.1),
    "relative_humidity": (78, 3, 1),
    "pressure": (83, 4, 100),
    "wind_direction": (89, 3, 1),
    "wind_speed": (94, 3, 0.1),
}
_UNITS = {
    "opaque_sky_cover": "tenths",
    "temp_air": "0.1 °C",
    "temp_dew": "0.1 °C",
    "relative_humidity": "%",
    "pressure": "hPa",
    "wind_direction": "°",
    "wind_speed": "0.1 m/s",
}


def recognises(head: str) -> bool:
    return bool(_HEADER.match(head[:200]))


def read_site(name: str, head: str) -> Site:
    found = _HEADER.match(head[:200])
    assert found is not None
    latitude, longitude = (
        (-1 if side in "SW" else 1) * (int(degrees) + int(minutes) / 60)
        for side, degrees, minutes in (found.group(3, 4, 5), found.group(6, 7, 8))
    )
    town = " ".join(found["town"].split())
    return checked_site(name, town, latitude, longitude, float(found["elevation"]))


def read(file: InputFile) -> Record:
    text = read_text(file)
    header = _HEADER.match(text[:200])
    assert header is not None
    rows = [(line, row.lstrip()) for line, row in enumerate(text.splitlines(), 1) if row.strip()]
    if len(rows) < 2:
        raise InputError(f"{file.name}: there are no rows under the header. Check the file.")
    lines = [line for line, _ in rows[1:]]
    month, day, hour, *values = np.array([_fields(file.name, *row) for row in rows[1:]]).T
    utc_offset_s = checked_offset_s(file.name, float(header["zone"]))
    time_s = hour_starts(file.name, lines, COMMON_YEAR, month, day, hour) + HOUR_S - utc_offset_s
    columns = dict(zip(_FIELDS, values, strict=True))
    served = {
        name: Column(f"characters {start + 2} to {start + width + 1}", _UNITS.get(name, "W/m²"))
        for name, (start, width, _) in _FIELDS.items()
    }
    site = read_site(file.name, text)
    return Record(
        file.name, "TMY2", site, time_s, lines, columns, served, -HOUR_S / 2, HOUR_S, True,
        utc_offset_s,
    )  # fmt: skip


def _fields(name: str, line: int, row: str) -> list[float]:
    """A field that is all nines, or cut off, is missing. 999 hPa has a leading zero."""
    texts = [
        (row[start : start + width], width, unit)
        for start, width, unit in (*_TIME, *_FIELDS.values())
    ]
    try:
        return [
            np.nan if len(text) < width or text == "9" * width else int(text) * unit
            for text, width, unit in texts
        ]
    except ValueError:
        raise InputError(
            f"{name}: line {line}: the fields are not where TMY2 has them. Mend that line."
        ) from None
