"""EnergyPlus weather files."""

import csv
import math
import re
from collections.abc import Sequence

import numpy as np

from simcore.arrays import Array
from simcore.constants import HOUR_S
from simcore.errors import InputError
from weather.files import InputFile
from weather.readers.hours import (
    COMMON_YEAR,
    LEAP_YEAR,
    checked_offset_s,
    ends_in_hour,
    hour_starts,
)
from weather.readers.quantities import QUANTITIES
from weather.readers.record import ReadOptions, Record, checked_site
from weather.readers.scanning import scan_fields
from weather.station import Column, Site
from weather.tables.cells import read_decoded

# Each quantity's field, and the value from which it counts as missing.
_FIELDS = {
    "temp_air": (6, 99.9),
    "temp_dew": (7, 99.9),
    "relative_humidity": (8, 999),
    "pressure": (9, 999_999),
    "ghi_infrared": (12, 9999),
    "ghi": (13, 9999),
    "dni": (14, 9999),
    "dhi": (15, 9999),
    "wind_direction": (20, 999),
    "wind_speed": (21, 999),
    "opaque_sky_cover": (23, 99),
}
_USED = [0, 1, 2, 3, 4, *(field for field, _ in _FIELDS.values())]
_LOCATION = re.compile(r'\s*"?LOCATION"? *([,;\t])[^\r\n]*', re.IGNORECASE)
_NUMBER = re.compile(r"\s*[+-]?[\d.]+\s*")
_FIRST_ROW = re.compile(r'^[ "]*\d+(?:[ "]*,[ "]*\d+){3}', re.MULTILINE)
_SAYS_MEASURED = re.compile(r"\bAMY\b|\bactual\b|^DATA PERIODS.*\d/ ?\d+/\d{4}", re.I | re.M)
_SAYS_TYPICAL = re.compile(r"TMY|IWEC|CSWD|CWEC|TRY\b")
_PVGIS_OFFSET = re.compile(r"Irradiance Time Offset \(h\): *(-?\d+(?:\.\d+)?)")


def recognises(head: str) -> bool:
    """A plain table may begin with a column called location, but has no numbers in that line."""
    found = _LOCATION.match(head)
    return found is not None and bool(re.search(r'[,;\t][ "]*-?\d', found[0]))


def read_site(name: str, head: str) -> Site:
    return _location(name, _with_commas(head))[0]


def read(file: InputFile, options: ReadOptions) -> Record:
    decoded = read_decoded(file)
    text = _with_commas(decoded.text)
    site, utc_offset_s = _location(file.name, text)
    first = _FIRST_ROW.search(text)
    if first is None:
        raise InputError(f"{file.name}: there are no rows under the header. Check the file.")
    header = text[: first.start()]
    lines, values = _rows(file.name, text[first.start() :], header.count("\n") + 1)
    year, month, day, hour, minute = values[:5]
    columns = {
        name: np.where(column >= missing, np.nan, column)
        for (name, (_, missing)), column in zip(_FIELDS.items(), values[5:], strict=True)
    }
    served = {
        name: Column(f"field {field + 1}", QUANTITIES[name][0])
        for name, (field, _) in _FIELDS.items()
    }
    warnings = []
    if decoded.guessed and not site.name.isascii():  # the name is all the text that is used
        warnings.append(decoded.warning(options.called("encoding")).rstrip("."))
    if hour[0] == 0 and hour.max() < 24:
        warnings.append("hours run from 0 to 23, and were read as 1 to 24")
        hour = hour + 1

    has_leap_day = bool(((month == 2) & (day == 29)).any())
    typical = options.typical_year
    if typical is None:
        typical = not _is_measured(header, year, month, has_leap_day)
    if not typical and not ((year >= 1800) & (year <= 2300)).all():
        raise InputError(
            f"{file.name}: the rows have no real years. Set {options.called('typical_year')}."
        )
    calendar = (LEAP_YEAR if has_leap_day else COMMON_YEAR) if typical else year
    starts_s = hour_starts(file.name, lines, calendar, month, day, hour)

    if offset := _PVGIS_OFFSET.search(header):
        # PVGIS writes the local zone in the header, yet hour 1 is its row for 00:00 UTC.
        sun_offset_s = (1 + float(offset[1])) * HOUR_S
        form, time_s, span_s, utc_offset_s = "EPW from PVGIS", starts_s, 0.0, 0.0
    else:
        ends_s, span_s = ends_in_hour(starts_s, minute)
        form, time_s, sun_offset_s = "EPW", starts_s + ends_s - utc_offset_s, -span_s / 2
    return Record(
        file.name, form, site, time_s, lines, columns, served, sun_offset_s, span_s, typical,
        utc_offset_s, warnings,
    )  # fmt: skip


def _with_commas(text: str) -> str:
    """Undo what a spreadsheet did to the separators."""
    found = _LOCATION.match(text)
    if found and found[1] != ",":
        text = text.replace(",", ".").replace(found[1], ",")
    return text


def _location(name: str, text: str) -> tuple[Site, float]:
    """The numbers are counted from the end, since a town's name may hold a comma.

    Some programs add words after them, such as the climate's class.
    """
    line = text[:2000].strip().splitlines()[0].rstrip(", ")
    fields = next(csv.reader([line]))
    while len(fields) > 10 and not _NUMBER.fullmatch(fields[-1]):
        fields.pop()
    try:
        latitude, longitude, offset_h, elevation = map(float, fields[max(len(fields) - 4, 6) :])
    except ValueError:
        raise InputError(
            f"{name}: line 1: LOCATION needs ten fields, of which the last are latitude, "
            "longitude, time zone and elevation. Mend that line."
        ) from None
    site = checked_site(name, fields[1], latitude, longitude, elevation)
    return site, checked_offset_s(name, offset_h)


def _rows(name: str, text: str, first_line: int) -> tuple[Sequence[int], Array]:
    """Each row's line, and the fields in use. One that is empty or cut off is NaN."""
    values = scan_fields(text, _USED)
    if values is not None:
        return range(first_line, first_line + values.shape[1]), values
    lines, numbers = [], []
    for line, row in enumerate(text.split("\n"), first_line):
        if row.strip(", \t\r"):
            fields = row.replace('"', "").split(",")
            lines.append(line)
            numbers.append([_number(name, line, fields, index) for index in _USED])
    return lines, np.array(numbers).T


def _number(name: str, line: int, fields: Sequence[str], index: int) -> float:
    text = fields[index].strip() if index < len(fields) else ""
    try:
        return float(text) if text else math.nan
    except ValueError:
        raise InputError(
            f'{name}: line {line}: field {index + 1} is "{text[:40]}". Write a number.'
        ) from None


def _is_measured(header: str, year: Array, month: Array, has_leap_day: bool) -> bool:
    """Most typical years have one made-up year in every row, so the year alone proves nothing."""
    real = ((year >= 1800) & (year <= 2300) & (np.abs(month) <= 12)).all()
    if not real or not np.array_equal(np.diff(year), np.diff(month) < 0):
        return False
    if has_leap_day and year.min() == year.max() and year[0] % 4:
        return False
    if year[-1] > year[0] and month[-1] >= month[0]:
        return True
    if _SAYS_TYPICAL.search(header.lstrip().partition("\n")[0]):
        return False
    return has_leap_day or bool(_SAYS_MEASURED.search(header))
