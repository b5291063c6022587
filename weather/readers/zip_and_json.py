"""Weather that comes in a zip or as JSON, turned into the file that the readers know."""

import csv
import io
import json
import re
import zipfile
import zlib
from collections.abc import Iterable
from typing import Any

from simcore.errors import InputError
from weather.files import InputFile
from weather.readers.record import NotWeatherError
from weather.tables import read_text
from weather.tables.cells import HEAD_BYTES, MOST_TABLE_BYTES, ZIP_MARK, too_large

# An EPW, or else the DWD's table among its notes, or else any table.
_MEMBERS = [re.compile(kind, re.I) for kind in (r"\.epw$", r"produkt_.*\.txt$", r"\.csv$")]


def unzipped(file: InputFile, head_only: bool) -> InputFile:
    """The weather in a zip, as its sites hand it out. Any other file is returned as it is."""
    if file.read(4) != ZIP_MARK:
        return file
    try:
        with zipfile.ZipFile(io.BytesIO(file.read())) as archive:
            named = [each for each in archive.infolist() if "__MACOSX" not in each.filename]
            kinds = ([each for each in named if kind.search(each.filename)] for kind in _MEMBERS)
            members = next(filter(None, kinds), [])
            if not members:
                return file
            if len(members) > 1:
                raise NotWeatherError(
                    f"{file.name}: the zip holds {len(members)} files. Unpack it."
                )
            if members[0].file_size > MOST_TABLE_BYTES:
                raise too_large(file.name)
            with archive.open(members[0]) as stream:
                return InputFile(
                    file.name, stream.read(2 * HEAD_BYTES if head_only else members[0].file_size)
                )
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, ValueError):
        raise InputError(
            f"{file.name}: the archive is damaged or has a password. Fetch it again, or unpack it."
        ) from None


def json_as_csv(file: InputFile) -> InputFile:
    """PVGIS's or Open-Meteo's JSON, as the CSV that the same service would have written."""
    text = read_text(file)
    try:
        content = json.loads(text)
        rows = list(_pvgis(content) if "outputs" in content else _open_meteo(content))
    except (ValueError, KeyError, TypeError, AttributeError, IndexError, RecursionError):
        raise NotWeatherError(
            f"{file.name}: this JSON is neither a typical year from PVGIS nor hourly weather for "
            "one place from Open-Meteo. Download the weather as CSV."
        ) from None
    csv.writer(table := io.StringIO()).writerows(rows)
    return InputFile(file.name, table.getvalue().encode(errors="replace"))


def _pvgis(content: Any) -> Iterable[list[Any]]:
    place, hours = content["inputs"]["location"], content["outputs"]["tmy_hourly"]
    yield [f"Latitude (decimal degrees): {place['latitude']}"]
    yield [f"Longitude (decimal degrees): {place['longitude']}"]
    yield [f"Elevation (m): {place['elevation']}"]
    yield [f"Irradiance Time Offset (h): {place.get('irradiance_time_offset', 0)}"]
    yield list(hours[0])
    yield from ([hour[name] for name in hours[0]] for hour in hours)


def _open_meteo(content: Any) -> Iterable[list[Any]]:
    facts = ["latitude", "longitude", "elevation", "utc_offset_seconds"]
    block = "hourly" if "hourly" in content else "minutely_15"
    yield facts
    yield [content[fact] for fact in facts]
    yield [f"{name} ({content[block + '_units'][name]})" for name in content[block]]
    yield from map(list, zip(*content[block].values(), strict=True))
