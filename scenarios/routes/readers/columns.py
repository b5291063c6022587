"""The columns that timetables and logs may have."""

import csv
import io
import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from simcore.arrays import Array
from simcore.errors import InputError
from weather.files import InputFile
from weather.tables import Table, read_table
from weather.tables.numbers import is_empty

ENCODING_KEY = "route.encoding"
COLUMNS = {
    "station": (
        *("station_name", "stop", "stop_name", "name", "station_zh"),
        *("车站", "站名", "станция", "bahnhof", "gare"),
    ),
    "km": (
        *("distance_km", "km_post", "dist_km", "chainage_km", "miles", "milepost_mi"),
        *("里程", "公里", "км", "расстояние"),
    ),
    "arrival": (
        *("arrival_time", "arr", "arr_time", "arrive", "arrives"),
        *("到达", "到站时间", "到达时间", "到点", "прибытие", "ankunft", "an", "arrivée"),
    ),
    "departure": (
        *("departure_time", "dep", "dep_time", "depart", "departs"),
        *("出发", "出发时间", "发车时间", "开点", "отправление", "abfahrt", "ab", "départ"),
    ),
    "arrival_day": ("arr_day",),
    "departure_day": ("dep_day",),
    "day": ("date", "day_offset", "天数", "день", "tag"),
    "timezone": ("tz", "stop_timezone"),
    "time": ("timestamp", "datetime", "时间", "время", "zeit"),
    "speed_kmh": ("velocity_kmh", "v_kmh", "速度", "скорость", "geschwindigkeit"),
    "latitude_deg": ("lat", "stop_lat", "纬度", "широта", "breite"),
    "longitude_deg": ("lon", "lng", "long", "stop_lon", "经度", "долгота", "länge"),
    "elevation_m": (
        *("altitude_m", "ele_m", "elev_m", "alt_m", "height_m", "elevation_m_coarse"),
        *("海拔", "высота", "höhe"),
    ),
    "passengers": ("pax", "occupancy", "乘客", "人数", "пассажиры", "fahrgäste"),
    "reverses": ("reversal", "reverse", "换向"),
}


def optional(
    table: Table, column: str, lowest: float = -math.inf, highest: float = math.inf
) -> Array:
    """A column's numbers, which are all NaN if the table lacks it."""
    return (
        table.numbers(column, lowest, highest) if column in table else np.full(len(table), np.nan)
    )


def names(table: Table, column: str) -> Sequence[str]:
    return table.texts(column) if column in table else [""] * len(table)


def has_values(table: Table, column: str) -> bool:
    return not all(map(is_empty, names(table, column)))


def passengers(table: Table) -> Array:
    counts = optional(table, "passengers", 0, 1000)
    if "passengers" in table:
        heading, given = table.headings["passengers"], counts[~np.isnan(counts)]
        if "%" in heading.text or ((given % 1).any() and given.max() < 2):
            raise InputError(
                f'{table.name}: column "{heading.text}" holds shares. Give numbers of people.'
            )
    return counts


def positions(table: Table) -> tuple[Array, Array]:
    """Latitude and longitude. A row has both or neither, and 0, 0 is a code for neither."""
    if "latitude_deg" not in table and "longitude_deg" not in table:
        return np.full(len(table), np.nan), np.full(len(table), np.nan)
    latitude = table.numbers("latitude_deg", -90, 90)
    longitude = table.numbers("longitude_deg", -180, 360)
    unknown = np.isnan(latitude + longitude) | ((latitude == 0) & (longitude == 0))
    if unknown.all():  # unless the whole route lies there
        return latitude + 0 * longitude, longitude + 0 * latitude
    return np.where(unknown, np.nan, latitude), np.where(unknown, np.nan, longitude)


def rows_of(table: Table, rows: Iterable[int]) -> Table:
    """Some of the rows. The two tables share their warnings."""
    chosen = list(rows)
    cells = {column: [texts[row] for row in chosen] for column, texts in table.cells.items()}
    return replace(table, cells=cells, lines=[table.lines[row] for row in chosen])


def table_of(
    name: str, header: Sequence[str], rows: Iterable[Sequence[str]], lines: Sequence[int]
) -> Table:
    """Cells from a file that is no table, so that they are read and checked as a table's are."""
    text = io.StringIO()
    csv.writer(text).writerows([header, *rows])
    table = read_table(InputFile(name, text.getvalue().encode()), COLUMNS)
    return replace(table, lines=[lines[line - 2] for line in table.lines])
