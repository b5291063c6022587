"""Whole series of global and beam radiation, from whatever parts a record has."""

from typing import NamedTuple

import numpy as np

from simcore.arrays import Array, Mask
from simcore.constants import DAY_S
from simcore.errors import InputError
from weather.radiation_check import LOST_DAYS, Daylight, check_radiation, falls_short
from weather.readers.gaps import Gaps
from weather.readers.record import PLAIN, ReadOptions, Record
from weather.readers.sense import LONG_RECORD_S

# Below this the share of a clear sky's radiation says little about the clouds.
_TELLING_W_M2 = 50.0
_DIMMEST_DAY_W_M2 = 5.0


class Sunshine(NamedTuple):
    ghi_w_m2: Array
    dni_w_m2: Array
    shift_s: float = 0.0


def has_global(record: Record) -> bool:
    """Whether the record has global radiation, or the parts that make it up."""
    parts = record.columns.keys()
    beam = "bhi" in parts or ("dni" in parts and record.site is not None)
    return "ghi" in parts or ("dhi" in parts and beam)


def sunshine(record: Record, gaps: Gaps, options: ReadOptions) -> Sunshine:
    unknown = np.full(len(record.time_s), np.nan)
    ghi, dni, dhi, bhi = (
        record.columns.get(part, unknown) for part in ("ghi", "dni", "dhi", "bhi")
    )
    if negative := int((ghi < 0).sum()):
        record.warnings.append(f"radiation below zero was set to zero in {negative} of its rows")
    ghi, dni, dhi, bhi = (np.maximum(part, 0.0) for part in (ghi, dni, dhi, bhi))
    if "ghi" in record.columns:
        gaps.note("ghi", np.isnan(ghi))
    ghi = np.where(np.isnan(ghi), bhi + dhi, ghi)
    dhi = np.where(np.isnan(dhi), np.maximum(ghi - bhi, 0.0), dhi)
    if 0 < np.nan_to_num(ghi).max() <= _DIMMEST_DAY_W_M2:
        record.doubt(
            f"global radiation never passes {_DIMMEST_DAY_W_M2:g} W/m². If it is in kW/m² or "
            "MJ/m², say so in brackets in its header"
        )
    if not any((part > 0).any() for part in (ghi, dni, dhi)) and not np.isnan(ghi).all():
        made_up = record.form == PLAIN and np.ptp(record.time_s) < LONG_RECORD_S
        if options.assumed_sun_pct and record.site:
            ghi = dni = dhi = unknown
        elif options.assumed_sun_pct != 0 and not made_up:
            record.doubt(
                "radiation is 0 throughout, so there is no sun. Say what to assume with "
                f"{options.called('assumed_sun_pct')}, or set that to 0"
            )
    if record.site is None:
        return _on_the_train(record, ghi, dni, dhi, gaps, options)

    light = Daylight(record.time_s + record.sun_offset_s, record.sun_span_s, record.site)
    ghi, dni, dhi = _without_dark_days(record, ghi, dni, dhi, light)
    try:
        checked = check_radiation(ghi, dni, dhi, light)
    except InputError as error:
        raise InputError(f"{record.name}: {error}") from None
    record.warnings.extend(checked.warnings)
    ghi, dni, light = checked.ghi_w_m2, checked.dni_w_m2, checked.daylight
    if "dni" in record.columns and not checked.warnings:
        gaps.note("dni", np.isnan(record.columns["dni"]))
    missing = np.isnan(ghi)
    if missing.any():
        clear = light.clear_sky_w_m2
        long = gaps.too_long(ghi, counting=clear > 0)
        share = np.where(clear > _TELLING_W_M2, ghi / np.maximum(clear, _TELLING_W_M2), np.nan)
        share = np.zeros(len(ghi)) if np.isnan(share).all() else gaps.interpolated(share)
        share = _assumed(record, np.minimum(share, 1.2), missing, long, gaps, options)
        ghi = np.where(missing, share * clear, ghi)
        dni = np.where(missing, light.beam_by_erbs(ghi), dni)
    return Sunshine(ghi, dni, checked.shift_s)


def _without_dark_days(
    record: Record, ghi: Array, dni: Array, dhi: Array, light: Daylight
) -> tuple[Array, Array, Array]:
    """Zeros for whole days stand for missing values, unless the file has no sun at all."""
    lost = light.dark_days(ghi, 1)
    if not lost.any() or not any((part > 0).any() for part in (ghi, dni, dhi)):
        return ghi, dni, dhi
    parts = dhi + dni * light.up_while_lit
    either = np.where(parts > 0, parts, ghi)
    dull, gone = (light.dark_days(either, days) & lost for days in (1, LOST_DAYS))
    outcomes = {
        "was rebuilt from beam and diffuse": lost & ~dull & (parts > 0),
        "was used as it is": dull & ~gone & (not record.typical),
        "counts as missing": gone,
    }
    for outcome, rows in outcomes.items():
        if rows.any():
            days = len(np.unique((light.middle_s + record.utc_offset_s)[rows] // DAY_S))
            record.doubt(f"global radiation is 0 on {days} of its days, and {outcome}")
    ghi = np.where(gone, np.nan, np.where(lost & ~dull, either, ghi))
    return ghi, np.where(gone, np.nan, dni), np.where(gone, np.nan, dhi)


def _on_the_train(
    record: Record, ghi: Array, dni: Array, dhi: Array, gaps: Gaps, options: ReadOptions
) -> Sunshine:
    """With no place the sun is not known here. A beam of NaN is estimated along the track."""
    if (below := dhi > ghi + _TELLING_W_M2).sum() > (dhi > _TELLING_W_M2).sum() / 10:
        record.doubt(
            f"global radiation is far below diffuse in {below.sum()} of its rows, and diffuse was "
            "used there. Give the place, so that the beam can be added"
        )
        ghi = np.where(below, dhi, ghi)
    missing = np.isnan(ghi)
    if missing.any():
        long = gaps.too_long(ghi)
        if options.assumed_sun_pct and long.any():
            raise InputError(
                f"{record.name}: sun can only be assumed for a known place. Add the columns "
                f"latitude and longitude, or set {options.called('assumed_sun_pct')} to 0."
            )
        ghi = np.zeros(len(ghi)) if missing.all() else gaps.interpolated(ghi)
        ghi = _assumed(record, ghi, missing, long, gaps, options)
    if falls_short(ghi, dni, dhi):
        record.warnings.append(
            "beam and diffuse radiation cannot add up to global, and were rebuilt from it"
        )
        return Sunshine(ghi, np.full(len(ghi), np.nan))
    if "dni" in record.columns and not (gaps.too_long(dni) & gaps.sound).any():
        return Sunshine(ghi, gaps.fill("dni", dni))
    if record.columns.keys() & {"dni", "dhi"}:
        record.warnings.append(
            "it has no coordinates and no whole column dni, so beam and diffuse radiation are "
            "estimated from global"
        )
    return Sunshine(ghi, np.full(len(ghi), np.nan))


def _assumed(
    record: Record, values: Array, missing: Mask, long: Mask, gaps: Gaps, options: ReadOptions
) -> Array:
    """Put the assumed share of a clear sky into the long gaps, or else leave them unsound."""
    percent = options.assumed_sun_pct
    if percent is None or not long.any():
        gaps.note("ghi", missing, long)
        return values
    gaps.note("ghi", missing)
    gaps.excuse("ghi", long)
    record.warnings.append(
        f"radiation was assumed to be {percent:g} % of a clear sky's in "
        f"{(long & gaps.sound).sum()} of its rows"
    )
    return np.where(long, percent / 100, values)
