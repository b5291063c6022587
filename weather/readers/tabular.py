"""Weather in a table: a plain one, or one in the dialect of a weather service."""

from dataclasses import replace
from datetime import timedelta, timezone

import numpy as np

from simcore.arrays import Array
from simcore.constants import DAY_S, HOUR_S
from simcore.errors import InputError
from weather.files import InputFile
from weather.readers import noaa, services, titled
from weather.readers.dialect import Dialect
from weather.readers.hours import ends_in_hour
from weather.readers.quantities import (
    COLUMNS,
    QUANTITIES,
    header_warnings,
    is_energy,
    read_quantities,
)
from weather.readers.record import PLAIN, NotWeatherError, ReadOptions, Record, checked_site
from weather.readers.timing import is_spliced, usual_step_s
from weather.readers.titles import site_in_words
from weather.station import LEAP_DAY, Site, dates_of
from weather.tables import Table, read_table
from weather.tables.cells import NoTableError
from weather.time_zones import local_time

_DIALECTS = (
    *(titled.tmy3, titled.sam, titled.open_meteo, titled.power, titled.pvgis),
    *(services.era5, services.dwd, services.meteoswiss, services.meteostat, noaa.isd, noaa.lcd),
    *(services.pvlib_epw, services.pvlib_tmy2, services.pvlib_tmy3, services.pvlib_nsrdb),
)
# Coordinates that differ by more are not those of one station.
_SAME_PLACE_DEG = 0.02


def read_site(file: InputFile, options: ReadOptions) -> Site | None:
    head, dialect = _recognised(file, options)
    return dialect.site or _site_in_columns(head)


def read(file: InputFile, options: ReadOptions) -> Record:
    _, dialect = _recognised(file, options)
    table = _table(file, options, dialect)
    if "time" not in table:
        remedy = "Download hourly weather."
        if dialect.form == PLAIN:
            remedy = f'Add a column "time", or name its header with {options.called("columns")}.'
        raise InputError(f"{file.name}: the rows lack a date or an hour. {remedy}")
    table = dialect.cleaned(table) if dialect.cleaned else table
    stamps_s, utc_offset_s = _stamps(table, dialect, options)
    step_s = usual_step_s(table.name, stamps_s)
    columns, served = read_quantities(table, step_s)

    sun_at = dialect.sun_at
    if sun_at is None and (is_energy(table, "ghi") or (dialect.hourly_sums and step_s == HOUR_S)):
        sun_at = -0.5
    site = dialect.site or _site_in_columns(table)
    warnings = [warning.removeprefix(f"{table.name}: ").rstrip(".") for warning in table.warnings]
    if dialect.form == PLAIN:
        warnings += header_warnings(table, served, options.called("columns"))
    else:
        served = {name: column._replace(unit_assumed=False) for name, column in served.items()}
    if site is None and options.site is None and "latitude_deg" in table:
        warnings.append(
            "its coordinates are not of one place, so it counts as measured on the train"
        )
    typical = options.typical_year
    if typical is None:
        local_s = stamps_s + utc_offset_s
        typical = is_spliced(stamps_s) or (
            dialect.typical and not _outlasts_a_typical_year(local_s)
        )
    return Record(
        file.name,
        dialect.form,
        site,
        stamps_s + dialect.air_at * step_s,
        table.lines,
        columns,
        served,
        dialect.sun_delay_s if sun_at is None else (sun_at - dialect.air_at) * step_s,
        0.0 if sun_at is None else step_s,
        typical,
        utc_offset_s,
        warnings,
    )


def _stamps(table: Table, dialect: Dialect, options: ReadOptions) -> tuple[Array, float]:
    """In UTC, and the offset of the first."""
    zone = options.zone
    if dialect.utc_offset_s is not None:
        zone = timezone(timedelta(seconds=dialect.utc_offset_s))
    elif zone and dialect.standard_time:
        noon = local_time(np.nan_to_num(table.days("time")[0]) * DAY_S + DAY_S / 2, zone)
        zone = timezone((noon.utcoffset() or timedelta()) - (noon.dst() or timedelta()))
    stamps_s, zone = table.times("time", zone, options.called("timezone"))
    if dialect.stamps_start_hours:
        if (np.diff(stamps_s) == 0).any():  # rows shorter than an hour share its stamp
            stamps_s = stamps_s + ends_in_hour(stamps_s, np.full(len(stamps_s), np.nan))[0]
        else:
            stamps_s = stamps_s + HOUR_S
    return stamps_s, (local_time(stamps_s[0], zone).utcoffset() or timedelta()).total_seconds()


def _outlasts_a_typical_year(local_s: Array) -> bool:
    """Whether the rows are more than a year's, or hold 29 February."""
    days, rows = np.unique((local_s - 1) // DAY_S, return_counts=True)
    whole = days[rows > rows.max() / 2].astype(np.int64)
    return len(whole) > 366 or bool((dates_of(whole) == LEAP_DAY).any())


def _recognised(file: InputFile, options: ReadOptions) -> tuple[Table, Dialect]:
    try:
        head = _table(file, options, Dialect(""), head_only=True)
    except NoTableError as error:
        raise NotWeatherError(
            f"{error} Weather is read from EPW, TMY3 and TMY2 files, from the tables of the usual "
            "weather services, and from any with the columns time, temp_air, relative_humidity "
            f"and ghi. Name other headers with {options.called('columns')}."
        ) from None
    middle = -0.5 if options.means else None
    dialect = next(filter(None, (recognise(head) for recognise in _DIALECTS)), None)
    if dialect is None or dialect.form == "Meteostat":
        dialect = replace(dialect or Dialect(PLAIN), air_at=middle or 0.0, sun_at=middle)
    return head, replace(dialect, site=dialect.site or site_in_words(head))


def _table(
    file: InputFile, options: ReadOptions, dialect: Dialect, head_only: bool = False
) -> Table:
    columns = {name: text.split() for name, text in COLUMNS.items()}
    table = read_table(
        file,
        {**columns, "of a service": services.TELLING},
        options.day_first,
        options.called("day_first"),
        {name: unit for name, (unit, _) in QUANTITIES.items()},
        head_only,
        telling=(*QUANTITIES, "of a service"),
        first_block=dialect.has_more_below,
        encoding_key=options.called("encoding"),
        named={**dialect.headers, **dict(options.columns)},
        named_key=options.called("columns"),
    )
    headings = {
        name: heading._replace(note=dialect.units.get(heading.text.lower(), heading.note))
        for name, heading in table.headings.items()
    }
    return replace(table, headings=headings)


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
