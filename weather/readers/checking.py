"""From what a reader found to a station: checked, repaired, and with each repair counted."""

from dataclasses import replace

import numpy as np

from simcore.arrays import Array
from simcore.constants import HOUR_S, SEA_LEVEL_PRESSURE_PA
from simcore.errors import InputError
from simcore.psychrometrics import saturation_pressures, standard_pressure
from weather.readers.gaps import Gaps
from weather.readers.record import RANGES, ReadOptions, Record
from weather.readers.sense import check_temperature, with_one_humidity, with_sensible_wind
from weather.readers.sunshine import has_global, sunshine
from weather.readers.timing import in_order
from weather.sky import sky_loss
from weather.station import MOST_PRESSURE_RATIO, Rows, Station

_COARSE_STEP_H = 6
# Rounding in a file's humidity is no repair.
_SATURATED = 1.005
_IN_PLACE_OF = {
    "dni": "the beam was estimated",
    "pressure": "that of the standard atmosphere was used",
    "wind_speed": "the air counts as calm",
}


def station_from(record: Record, options: ReadOptions) -> Station:
    record, step_s = in_order(_possible(with_sensible_wind(record)), options)
    _require_quantities(record, options)
    check_temperature(record, step_s)
    record = with_one_humidity(record, options)
    columns, warnings = record.columns, record.warnings
    gaps = Gaps(record, step_s, options.max_gap_h)
    unknown = np.full(len(record.time_s), np.nan)

    air_c = gaps.fill("temp_air", columns["temp_air"])
    vapour_pa = _vapour(record, air_c, gaps, options)
    sun = sunshine(record, gaps, options)
    if not (gaps.sound[1:] & gaps.sound[:-1]).any():
        raise InputError(
            f"{record.name}: temperature, humidity and radiation are never known together. "
            "Check the file."
        )
    wind = gaps.fill("wind_speed", columns.get("wind_speed", 0 * air_c), needed=False)
    direction = np.radians(columns.get("wind_direction", unknown))
    east, north = (np.nan_to_num(-wind * part(direction)) for part in (np.sin, np.cos))
    infrared, cloud = (columns.get(name, unknown) for name in ("ghi_infrared", "opaque_sky_cover"))
    if "ghi_infrared" in columns:
        gaps.note("ghi_infrared", np.isnan(infrared))
    if "wind_direction" in columns:
        gaps.note("wind_direction", np.isnan(direction) & (wind > 0))
    loss = sky_loss(air_c, vapour_pa, infrared, cloud)
    air = np.column_stack(
        [air_c, vapour_pa, _pressure(record, gaps), east, north, wind * np.isnan(direction), loss]
    )
    if step_s > _COARSE_STEP_H * HOUR_S:
        warnings.append(f"its rows are {step_s / HOUR_S:g} h apart, and show no course of the day")

    middle_s, half_s = record.sun_offset_s, record.sun_span_s / 2
    station = Station(
        record.name,
        record.site,
        Rows(record.time_s, air, np.column_stack(sun[:2]), middle_s + sun.shift_s, 2 * half_s),
        step_s,
        gaps.sound,
        (min(middle_s - half_s, 0.0), max(middle_s + half_s, 0.0)) if half_s else (0.0, 0.0),
        record.typical,
        record.utc_offset_s,
        record.form,
        {name: record.served[name] for name in columns},
    )
    warnings += gaps.report()
    if holes := station.long_gaps():
        more = f", and in {len(holes) - 1} more" if len(holes) > 1 else ""
        first, last = map(station.clock, holes[0])
        warnings.append(f"it has no weather in a gap from {first} to {last}{more}")
    return replace(station, warnings=tuple(f"{record.name}: {text}." for text in warnings))


def _possible(record: Record) -> Record:
    """Without the values that no weather has, and without the columns that this leaves empty."""
    columns, dropped = {}, []
    for name, values in record.columns.items():
        lowest, highest = RANGES[name]
        impossible = (values < lowest) | (values > highest)
        if impossible.any():
            dropped.append(f"{impossible.sum()} of {name}")
            values = np.where(impossible, np.nan, values)
        if not np.isnan(values).all():
            columns[name] = values
        elif name in _IN_PLACE_OF:
            record.warnings.append(f"every value of {name} is missing, so {_IN_PLACE_OF[name]}")
    if dropped:
        record.warnings.append(f"impossible values count as missing: {', '.join(dropped)}")
    if not columns:
        raise InputError(f"{record.name}: every value is missing. Check the file.")
    return replace(record, columns=columns)


def _require_quantities(record: Record, options: ReadOptions) -> None:
    columns = record.columns
    if "temp_air" not in columns:
        raise InputError(
            f"{record.name}: the file has no air temperature (temp_air). Use one that has, or "
            f"name its header with {options.called('columns')}."
        )
    lacking = {}
    has_humidity = columns.keys() & {"relative_humidity", "temp_dew"}
    if not has_humidity and options.assumed_relative_humidity_pct is None:
        lacking["humidity (relative_humidity or temp_dew)"] = "assumed_relative_humidity_pct"
    if not has_global(record) and options.assumed_sun_pct is None:
        lacking["global radiation (ghi)"] = "assumed_sun_pct"
    if lacking:
        raise InputError(
            f"{record.name}: the file has no {' and no '.join(lacking)}. Use one that has, or say "
            f"what to assume with {' and '.join(map(options.called, lacking.values()))}."
        )


def _vapour(record: Record, air_c: Array, gaps: Gaps, options: ReadOptions) -> Array:
    """From the relative humidity, or else the dew point. A gap is filled as vapour content."""
    columns, saturated_pa = record.columns, saturation_pressures(air_c, over_water=True)
    percent = columns.get("relative_humidity", np.full(len(air_c), np.nan))
    highest = np.nan_to_num(percent).max()
    if 0 < highest <= 1:
        raise InputError(
            f"{record.name}: relative humidity never passes 1 %. Give per cent, or head the "
            'column "relative_humidity (fraction)".'
        )
    vapour_pa = percent / 100 * saturated_pa
    if "temp_dew" in columns and np.isnan(percent).any():
        vapour_pa = np.where(
            np.isnan(percent), saturation_pressures(columns["temp_dew"], over_water=True), vapour_pa
        )
        if highest > 1:
            gaps.note("humidity", np.isnan(percent) & ~np.isnan(vapour_pa))
    if above := int((vapour_pa > _SATURATED * saturated_pa).sum()):
        cut = f"humidity above 100 % was cut in {above} of its rows"
        (record.doubt if above > len(air_c) / 5 else record.warnings.append)(cut)
    assumed = options.assumed_relative_humidity_pct
    if assumed is not None and (long := gaps.too_long(vapour_pa)).any():
        vapour_pa = np.where(long, assumed / 100 * saturated_pa, vapour_pa)
        record.warnings.append(
            f"humidity was assumed to be {assumed:g} % in {(long & gaps.sound).sum()} of its rows"
        )
    return np.minimum(gaps.fill("humidity", vapour_pa), saturated_pa)


def _pressure(record: Record, gaps: Gaps) -> Array:
    elevation_m = record.site.elevation_m if record.site else np.nan
    standard_pa = standard_pressure(elevation_m)
    if "pressure" not in record.columns:
        return np.full(len(record.time_s), standard_pa)
    pressure_pa = gaps.fill("pressure", record.columns["pressure"], needed=False)
    mean_pa = pressure_pa[gaps.sound].mean()
    if abs(np.log(mean_pa / standard_pa)) > np.log(MOST_PRESSURE_RATIO):
        doubt = f"a pressure of {mean_pa / 1000:.1f} kPa does not fit a height of {elevation_m:g} m"
        if abs(mean_pa / SEA_LEVEL_PRESSURE_PA - 1) < 0.03:
            record.warnings.append(f"{doubt}, so it was taken as reduced to sea level and restored")
            return pressure_pa * standard_pa / SEA_LEVEL_PRESSURE_PA
        record.doubt(f"{doubt}, and was used as it is")
    return pressure_pa
