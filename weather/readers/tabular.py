"""Weather in a table: a plain one, or one from TMY3, NSRDB, PVGIS, NASA POWER or Open-Meteo."""

from dataclasses import replace
from datetime import timedelta, timezone

import numpy as np

from simcore.arrays import Array
from simcore.constants import HOUR_S
from simcore.errors import InputError
from weather.files import InputFile
from weather.readers.dialects import Dialect, dialect_of
from weather.readers.record import RANGES, NotWeatherError, ReadOptions, Record, checked_site
from weather.readers.timing import is_spliced, usual_step_s
from weather.readers.titles import site_in_words
from weather.station import Site
from weather.tables import Table, read_table
from weather.tables.cells import NoTableError
from weather.tables.units import unit_named
from weather.time_zones import local_time

# Each column's unit and synonyms. Case, spaces and punctuation do not count.
_QUANTITIES = {
    "temp_air": (
        "°C",
        "air_temperature air_temp dry_bulb dry_bulb_temperature outdoor_temp outdoor_temperature "
        "outside_temperature ambient_temperature temperature_2m T2m Tdry Tamb Tair temperature "
        "temp T Lufttemperatur Temperatur температура 气温 干球温度 温度",
    ),
    "temp_dew": (
        "°C",
        "dew_point dew_point_temperature dew_point_2m T2Mdew Tdew Td Taupunkt "
        "точка_росы 露点温度 露点",
    ),
    "relative_humidity": (
        "%",
        "RH rel_humidity rel_hum relative_humidity_2m RH2M RHum outdoor_rh humidity "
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
    "opaque_sky_cover": ("tenths", "OpqCld cloud_cover_pct CLOUD_AMT"),
}
_COLUMNS = {
    "time": "timestamp date_time time_stamp local_time period_end Zeit Uhrzeit время 时间",
    "latitude_deg": "latitude lat широта 纬度",
    "longitude_deg": "longitude lon long lng долгота 经度",
    "elevation_m": "elevation altitude alt высота 海拔",
    **{name: synonyms for name, (_, synonyms) in _QUANTITIES.items()},
}
_MISSING = (-9999, -9900, -999.9, -999, -99.9, -99, 99, 99.9, 999, 999.9, 9999, 999_999)
# Coordinates that differ by more are not those of one station.
_SAME_PLACE_DEG = 0.02


def read_site(file: InputFile, options: ReadOptions) -> Site | None:
    head, dialect = _recognised(file, options)
    return dialect.site or _site_in_columns(head)


def read(file: InputFile, options: ReadOptions) -> Record:
    _, dialect = _recognised(file, options)
    table = _table(file, options, dialect)
    zone = options.zone
    if dialect.utc_offset_s is not None:
        zone = timezone(timedelta(seconds=dialect.utc_offset_s))
    stamps_s, zone = table.times("time", zone, options.called("timezone"))
    step_s = usual_step_s(table.name, stamps_s)
    columns = {name: _values(table, name, step_s) for name in _QUANTITIES if name in table}

    sun_at = dialect.sun_at
    if sun_at is None and _is_energy(table, "ghi"):
        sun_at = -0.5
    site = dialect.site or _site_in_columns(table)
    warnings = [warning.removeprefix(f"{table.name}: ").rstrip(".") for warning in table.warnings]
    if site is None and "latitude_deg" in table:
        warnings.append(
            "its coordinates are not of one place, so it counts as measured on the train"
        )
    typical = options.typical_year
    if typical is None:
        typical = dialect.typical or is_spliced(stamps_s)
    offset = local_time(stamps_s[0], zone).utcoffset()
    return Record(
        file.name,
        dialect.form,
        site,
        stamps_s + dialect.air_at * step_s,
        table.lines,
        columns,
        dialect.sun_delay_s if sun_at is None else (sun_at - dialect.air_at) * step_s,
        0.0 if sun_at is None else step_s,
        typical,
        offset.total_seconds() if offset else 0.0,
        warnings,
    )


def _recognised(file: InputFile, options: ReadOptions) -> tuple[Table, Dialect]:
    try:
        head = _table(file, options, Dialect(""), head_only=True)
    except NoTableError as error:
        raise NotWeatherError(
            f"{error} Weather is read from EPW, TMY3, TMY2, PVGIS, NSRDB, NASA POWER and "
            "Open-Meteo files, and from tables with the columns time, temp_air, relative_humidity "
            "and ghi."
        ) from None
    dialect = dialect_of(head)
    if dialect and "time" not in head:
        raise InputError(f"{file.name}: the rows lack a date or an hour. Download hourly weather.")
    middle = -0.5 if options.means else None
    plain = Dialect("table", site_in_words(head), air_at=middle or 0.0, sun_at=middle)
    return head, dialect or plain


def _table(
    file: InputFile, options: ReadOptions, dialect: Dialect, head_only: bool = False
) -> Table:
    table = read_table(
        file,
        {name: (*text.split(), *dialect.synonyms.get(name, ())) for name, text in _COLUMNS.items()},
        options.day_first,
        options.called("day_first"),
        {name: unit for name, (unit, _) in _QUANTITIES.items()},
        head_only,
        telling=_QUANTITIES,
        first_block=dialect.has_more_below,
    )
    headings = {
        name: heading._replace(note=dialect.units.get(heading.text.lower(), heading.note))
        for name, heading in table.headings.items()
    }
    return replace(table, headings=headings)


def _is_energy(table: Table, name: str) -> bool:
    unit = unit_named(table.headings[name].note) if name in table else None
    return unit is not None and unit.kind == "irradiation"


def _values(table: Table, name: str, step_s: float) -> Array:
    lowest, highest = RANGES[name]
    if _is_energy(table, name):
        hours = step_s / HOUR_S
        return table.numbers(name, lowest * hours, highest * hours, _MISSING, "Wh/m²") / hours
    return table.numbers(name, lowest, highest, _MISSING)


def _site_in_columns(table: Table) -> Site | None:
    if "latitude_deg" not in table and "longitude_deg" not in table:
        return None
    north, east = table.numbers("latitude_deg", -90, 90), table.numbers("longitude_deg", -180, 360)
    north, east = north[~np.isnan(north)], east[~np.isnan(east)]
    if not len(north) or not len(east) or max(np.ptp(north), np.ptp(east)) > _SAME_PLACE_DEG:
        return None
    heights = table.numbers("elevation_m", -500, 9000) if "elevation_m" in table else ()
    elevation_m = next((float(height) for height in heights if not np.isnan(height)), np.nan)
    return checked_site(table.name, "", float(north[0]), float(east[0]), elevation_m)
