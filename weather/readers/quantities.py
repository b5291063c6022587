"""A weather table's columns: what they may be called, and what is doubtful about their headers."""

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from simcore.arrays import Array
from simcore.constants import HOUR_S
from simcore.errors import suggestion
from weather.readers.record import RANGES
from weather.station import Column
from weather.tables.units import squeezed, unit_named
from weather.warnings import DOUBT

if TYPE_CHECKING:
    from weather.tables import Table

_VAGUE_NAMES = "temperature temp T Temperatur температура 温度"
# Each column's unit and synonyms. Case, spaces and punctuation do not count.
QUANTITIES = {
    "temp_air": (
        "°C",
        "outdoor_temp outdoor_temperature outside_temp outside_temperature ambient_temp "
        "ambient_temperature Tamb T_out T_ext temp_out outdoor outside ambient Außentemperatur "
        "室外温度 air_temperature air_temp dry_bulb dry_bulb_temperature temperature_2m T2m Tdry "
        f"Tair Lufttemperatur 气温 干球温度 {_VAGUE_NAMES}",
    ),
    "temp_dew": (
        "°C",
        "dew_point dew_point_temperature dew_point_2m T2Mdew Tdew Td dwpt Taupunkt "
        "точка_росы 露点温度 露点",
    ),
    "relative_humidity": (
        "%",
        "outdoor_rh RH rel_humidity rel_hum relative_humidity_2m RH2M RHum humidity "
        "relative_Feuchte Luftfeuchte относительная_влажность влажность 相对湿度 湿度",
    ),
    "pressure": (
        "Pa",
        "station_pressure surface_pressure air_pressure atmospheric_pressure Pres SP PS "
        "Luftdruck давление 气压 大气压",
    ),
    "ghi": (
        "W/m²",
        "global_horizontal_irradiance global_horizontal_radiation global_horizontal "
        "global_radiation global_irradiance shortwave_radiation solar_radiation solar_irradiance "
        "G(h) ALLSKY_SFC_SW_DWN Globalstrahlung суммарная_радиация 总辐射 水平面总辐射",
    ),
    "dni": (
        "W/m²",
        "direct_normal_irradiance direct_normal_radiation direct_normal Gb(n) ALLSKY_SFC_SW_DNI "
        "法向直射辐射",
    ),
    "dhi": (
        "W/m²",
        "diffuse_horizontal_irradiance diffuse_horizontal_radiation diffuse_horizontal "
        "diffuse_radiation Gd(h) ALLSKY_SFC_SW_DIFF Diffusstrahlung 散射辐射",
    ),
    "bhi": ("W/m²", "direct_horizontal direct_radiation"),
    "ghi_infrared": ("W/m²", "longwave_down IR(h) ALLSKY_SFC_LW_DWN"),
    "wind_speed": (
        "m/s",
        "wind_speed_10m WS10m WS2M Wspd WS wind Windgeschwindigkeit скорость_ветра 风速",
    ),
    "wind_direction": (
        "°",
        "wind_direction_10m wind_dir WD10m WD2M Wdir WD Windrichtung направление_ветра 风向",
    ),
    "wind_east": ("m/s", "u10"),
    "wind_north": ("m/s", "v10"),
    "opaque_sky_cover": ("tenths", "OpqCld cloud_cover_pct CLOUD_AMT"),
}
COLUMNS = {
    "time": "timestamp date_time time_stamp local_time period_end valid_time mess_datum "
    "reference_timestamp Zeit Uhrzeit время 时间",
    "latitude_deg": "latitude lat широта 纬度",
    "longitude_deg": "longitude lon long lng долгота 经度",
    "elevation_m": "elevation altitude alt высота 海拔",
    **{name: synonyms for name, (_, synonyms) in QUANTITIES.items()},
}
_MISSING = (-9999, -9900, -999.9, -999, -99.9, -99, 99, 99.9, 999, 999.9, 9999, 999_999)
# These could as well be the cabin's.
_VAGUE = frozenset(map(squeezed, _VAGUE_NAMES.split()))
_OUTDOORS = re.compile("out|amb|ext|au(ß|ss)en|наруж|улиц|室外|车外|环境", re.IGNORECASE)
# Their values are possible in more than one of the usual units.
_UNIT_MATTERS = ("temp_air", "wind_speed")


def checked_columns(headers: dict[str, str]) -> dict[str, str]:
    """A ValueError unless each key is a column that weather can have."""
    for name in headers.keys() - COLUMNS.keys():
        raise ValueError(f'weather has no column "{name}". {suggestion(name, COLUMNS)}')
    return headers


def is_energy(table: "Table", name: str) -> bool:
    unit = unit_named(table.headings[name].note) if name in table else None
    return unit is not None and unit.kind == "irradiation"


def read_quantities(table: "Table", step_s: float) -> tuple[dict[str, Array], dict[str, Column]]:
    """The values of each quantity, and the header and unit that served for it."""
    columns, served = {}, {}
    for name in (name for name in QUANTITIES if name in table):
        heading, (lowest, highest) = table.headings[name], RANGES[name]
        stated = unit_named(heading.note)
        unit = stated.label if stated else QUANTITIES[name][0]
        if is_energy(table, name):
            hours = step_s / HOUR_S
            values = table.numbers(name, lowest * hours, highest * hours, _MISSING, "Wh/m²") / hours
        else:
            values = table.numbers(name, lowest, highest, _MISSING)
        columns[name], served[name] = values, Column(heading.text, unit, not heading.note)
    east, north = (columns.pop(part, None) for part in ("wind_east", "wind_north"))
    if east is not None and north is not None and "wind_speed" not in columns:
        columns["wind_speed"] = np.hypot(east, north)
        columns["wind_direction"] = np.degrees(np.arctan2(-east, -north)) % 360
        both = f"{served['wind_east'].header} and {served['wind_north'].header}"
        served["wind_speed"] = served["wind_direction"] = served["wind_east"]._replace(header=both)
    return columns, served


def header_warnings(table: "Table", served: dict[str, Column], key: str) -> Iterator[str]:
    """For a plain table, whose headers no service fixes. `key` names the columns."""
    taken = {heading.text for heading in table.headings.values()}
    for name, column in served.items():
        heading = table.headings.get(name)
        if heading is None:
            continue
        rivals = list(table.rivals.get(name, ())) if heading.rank[0] else []
        if squeezed(column.header.partition("(")[0]) in _VAGUE and heading.rank[0]:
            rivals += [text for text in table.header if _is_outdoor_air(text) and text not in taken]
        if rivals:
            yield (
                f'{DOUBT}"{column.header}" was read as {name}, but "{rivals[0]}" could be it too. '
                f"Name the right one with {key}"
            )
        if column.unit_assumed and heading.rank[0] and name in _UNIT_MATTERS:
            yield f'"{column.header}" states no unit, and was read as {column.unit}'


def _is_outdoor_air(header: str) -> bool:
    return bool(_OUTDOORS.search(header) and re.search("(?i)temp|°|\\bt\\b|^t_|_c$|air", header))
