"""The weather at the train, blended from the stations along its line."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from datetime import tzinfo
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from simcore.arrays import Array, Mask
from simcore.compiler import compiled, inlined
from simcore.constants import DAY_S, GRAVITY_M_S2, HOUR_S, ZERO_CELSIUS_K
from simcore.errors import InputError
from simcore.motion import Track
from simcore.psychrometrics import DRY_AIR_GAS_CONSTANT_J_KGK, standard_pressure
from weather.extremes import Variability, variability_of
from weather.resampling import radiation_curve
from weather.stand_ins import handed_over, nearness_of, outside_s, unserved
from weather.station import (
    AIR_C,
    DNI,
    GHI,
    PRESSURE_PA,
    SKY_LOSS,
    VAPOUR_PA,
    WIND_ANY_WAY,
    WIND_EAST,
    WIND_NORTH,
    YEAR_S,
    Source,
)
from weather.time_zones import local_time
from weather.warnings import DOUBT

LAPSE_K_M = 0.0065  # the standard atmosphere's
# A station's radiation is taken at the train's solar time, so that their sunrises agree.
_SOLAR_S_PER_DEGREE = DAY_S / 360
_MOST_SOLAR_SHIFT_S = 2 * 3600.0
# A short stretch takes its weather in whole blocks, which departures on nearby days then share.
_BLOCK_S = 8 * DAY_S
_NOWHERE = (math.nan, math.nan)
# How long a station takes to hand over in a gap. Its last sun goes stale sooner than its last air.
_AIR_FADE_S, _SUN_FADE_S = 3 * HOUR_S, 600.0
_NONE = np.empty((0, 0))


class Outdoors(NamedTuple):
    air_c: Array
    vapour_share: Array  # of the pressure, which height does not change
    pressure_pa: Array
    wind_east_m_s: Array
    wind_north_m_s: Array
    wind_any_way_m_s: Array
    sky_loss_w_m2: Array
    ghi_w_m2: Array
    dni_w_m2: Array  # NaN where it is still to be estimated


class Adjustments(NamedTuple):
    temp_offset_k: float
    humidity_offset: float
    ground_albedo: float


class _Curves(NamedTuple):
    """A source's air and sun over some days, each as knots and values."""

    time_s: Array
    air: Array
    anomalies: Array
    knots_s: Array
    sun: Array


@dataclass(frozen=True, eq=False)
class Climate:
    """The sources of a line, with their weights at the anchors of a `Blend`.

    A source with no weight anywhere only stands in for others. Times are seconds since 1970.
    """

    sources: tuple[Source, ...]
    anchors_m: Array
    weights: Array
    adjustments: Adjustments

    @cached_property
    def period(self) -> tuple[float, float]:
        """The first and last time that all stations reach. Infinite unless some are measured."""
        firsts_s, lasts_s = np.array([source.period for source in self.sources])[self._counts].T
        return float(firsts_s.max()), float(lasts_s.min())

    @cached_property
    def nearness(self) -> Array:
        """By source and neighbour, how much the neighbour counts in the source's gaps."""
        nearness: Array = nearness_of(self.sources) * self._counts[:, None]
        return nearness

    def gaps(self, start_s: float, end_s: float) -> list[tuple[float, float]]:
        """Each time between these two for which there is no weather, even from a neighbour."""
        return self._gaps(self._counts, start_s, end_s)

    def covers(self, start_s: float, end_s: float) -> bool:
        return not self.gaps(start_s, end_s)

    def earliest_s(self, start_s: float) -> float:
        """How far back the weather at the origin reaches without a gap, up to a year."""
        gaps = self._gaps(self.weights[:, 0] > 0, start_s - YEAR_S, start_s)
        return gaps[-1][1] if gaps else start_s - YEAR_S

    def require(self, start_s: float, end_s: float, zone: tzinfo) -> None:
        if self.covers(start_s, end_s):
            return
        for source, alone in zip(self.sources, np.diag(self._counts), strict=True):
            if self._gaps(alone, start_s, end_s):
                first, last, start, end = (
                    local_time(time_s, zone).isoformat(timespec="minutes")
                    for time_s in (*source.coverage(start_s), start_s, end_s)
                )
                raise InputError(
                    f"{source.name}: the weather covers {first} to {last}, "
                    f"but the journey runs from {start} to {end}. Move the journey's date, or "
                    "give weather that covers it. `railload weather FILE` shows any gaps."
                    + "".join(f"\n{text}" for text in source.warnings if DOUBT in text)
                )

    def along(self, track: Track) -> Outdoors:
        outdoors = Outdoors(*np.zeros((len(Outdoors._fields), len(track.time_s))))
        start_s = track.time_s[0] - _MOST_SOLAR_SHIFT_S
        end_s = track.time_s[-1] + _MOST_SOLAR_SHIFT_S
        if end_s - start_s < _BLOCK_S:
            start_s, end_s = start_s // _BLOCK_S * _BLOCK_S, (end_s // _BLOCK_S + 1) * _BLOCK_S
        of_air, of_sun = self._weights_along(track)
        used = np.flatnonzero(of_air.any(axis=1) | of_sun.any(axis=1)).tolist()
        variability = self._variability if len(used) > 1 else None
        boosts = variability.boosts(of_air) if variability else _NONE
        for index in used:
            site, curves = self.sources[index].site, self._curves(index, start_s, end_s)
            place = (float(site.longitude_deg), float(site.elevation_m)) if site else _NOWHERE
            _add_source(*curves, *place, of_air[index], of_sun[index], boosts, track, outdoors)
        return outdoors

    def _weights_along(self, track: Track) -> tuple[Array, Array]:
        """By source and time, for the air and for the sun."""
        weights = np.array([np.interp(track.distance_m, self.anchors_m, at) for at in self.weights])
        if self._has_gaps and self.nearness.any():
            ends_s = track.time_s[0], track.time_s[-1]
            away_s = np.array(
                [outside_s(source.spans_around(*ends_s), track.time_s) for source in self.sources]
            )
            if (away_s[weights > 0] > 0).any():
                return (
                    handed_over(weights, self.nearness, away_s, _AIR_FADE_S),
                    handed_over(weights, self.nearness, away_s, _SUN_FADE_S),
                )
        return weights, weights

    def _gaps(self, needed: Mask, start_s: float, end_s: float) -> list[tuple[float, float]]:
        if not self._has_gaps and self.period[0] <= start_s and end_s <= self.period[1]:
            return []
        return unserved(self.sources, self.nearness, needed, start_s, end_s)

    @cached_property
    def _counts(self) -> Mask:
        return np.asarray(self.weights.any(axis=1))

    @cached_property
    def _has_gaps(self) -> bool:
        return any(source.has_gaps for source in self.sources)

    @cached_property
    def _variability(self) -> Variability | None:
        return variability_of(self.sources, self.period) if len(self.sources) > 1 else None

    @cached_property
    def _curves(self) -> Callable[[int, float, float], _Curves]:
        sources, variability = self.sources, self._variability

        @lru_cache(2 * len(sources))
        def curves(index: int, start_s: float, end_s: float) -> _Curves:
            rows = sources[index].window(start_s, end_s)
            anomalies = np.ascontiguousarray(
                variability.anomalies(index, rows) if variability else _NONE
            )
            sun = radiation_curve(rows, sources[index].site)
            return _Curves(rows.time_s, rows.air, anomalies, *sun)

        return curves


@compiled
def _add_source(
    time_s: Array,
    air: Array,
    anomalies: Array,
    knots_s: Array,
    sun: Array,
    longitude_deg: float,
    elevation_m: float,
    air_weights: Array,
    sun_weights: Array,
    boosts: Array,
    track: Track,
    out: Outdoors,
) -> None:
    row = knot = 0
    for i in range(len(air_weights)):
        weight, sun_weight = air_weights[i], sun_weights[i]
        if weight == 0.0 and sun_weight == 0.0:
            continue
        row, share = _locate(time_s, row, track.time_s[i])
        air_c = _value(air, row, share, AIR_C)
        vapour_pa = _value(air, row, share, VAPOUR_PA)
        if len(boosts):
            air_c += boosts[0, i] * _value(anomalies, row, share, 0)
            vapour_pa = max(vapour_pa + boosts[1, i] * _value(anomalies, row, share, 1), 0.0)
        pressure_pa = _value(air, row, share, PRESSURE_PA)
        height_m = track.elevation_m[i]
        if math.isnan(pressure_pa):
            pressure_pa = standard_pressure(0.0 if math.isnan(height_m) else height_m)
        out.vapour_share[i] += weight * vapour_pa / pressure_pa
        climb_m = height_m - elevation_m
        if not math.isnan(climb_m):
            column_k = air_c + ZERO_CELSIUS_K - LAPSE_K_M * climb_m / 2
            pressure_pa *= math.exp(
                -GRAVITY_M_S2 * climb_m / (DRY_AIR_GAS_CONSTANT_J_KGK * column_k)
            )
            air_c -= LAPSE_K_M * climb_m
        out.air_c[i] += weight * air_c
        out.pressure_pa[i] += weight * pressure_pa
        out.wind_east_m_s[i] += weight * _value(air, row, share, WIND_EAST)
        out.wind_north_m_s[i] += weight * _value(air, row, share, WIND_NORTH)
        out.wind_any_way_m_s[i] += weight * _value(air, row, share, WIND_ANY_WAY)
        out.sky_loss_w_m2[i] += weight * _value(air, row, share, SKY_LOSS)

        solar_s = track.time_s[i]
        if not math.isnan(longitude_deg):
            east_deg = track.longitude_deg[i] - longitude_deg
            shift_s = _SOLAR_S_PER_DEGREE * (
                east_deg - 360 * math.floor(east_deg * (1 / 360) + 0.5)
            )
            solar_s += min(max(shift_s, -_MOST_SOLAR_SHIFT_S), _MOST_SOLAR_SHIFT_S)
        knot, share = _locate(knots_s, knot, solar_s)
        out.ghi_w_m2[i] += sun_weight * _value(sun, knot, share, GHI)
        out.dni_w_m2[i] += sun_weight * _value(sun, knot, share, DNI)


@inlined
def _locate(times_s: Array, row: int, time_s: float) -> tuple[int, float]:
    """Walk from `row` to the interval that holds the time. The ends hold beyond themselves."""
    while row + 2 < len(times_s) and times_s[row + 1] <= time_s:
        row += 1
    while row > 0 and times_s[row] > time_s:
        row -= 1
    share = (time_s - times_s[row]) / max(times_s[row + 1] - times_s[row], 1e-9)
    return row, min(max(share, 0.0), 1.0)


@inlined
def _value(table: Array, row: int, share: float, column: int) -> float:
    return table[row, column] + share * (table[row + 1, column] - table[row, column])
