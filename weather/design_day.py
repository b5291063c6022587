"""A design day: the same made-up day over and over, or one for each month, under the real sun."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from simcore.arrays import Array
from simcore.constants import DAY_S, HOUR_S
from simcore.psychrometrics import saturation_pressures, standard_pressure
from weather.sky import erbs_beams, sky_loss
from weather.station import (
    AIR_C,
    ALWAYS,
    PRESSURE_PA,
    SKY_LOSS,
    VAPOUR_PA,
    WIND_ANY_WAY,
    Rows,
    Site,
)
from weather.sun import sun_at
from weather.warnings import DOUBT

_ROW_S = 600.0
# Estimates, in mean solar time. Half a cosine joins each to the next.
_COLDEST_H, _WARMEST_H = 5.0, 15.0


class Figures(NamedTuple):
    """Each holds twelve values, from January on."""

    max_temp_c: Array
    daily_range_k: Array
    vapour_pa: Array
    noon_ghi_w_m2: Array
    wind_speed_m_s: Array


@dataclass(frozen=True, eq=False)
class DesignDay:
    """The air keeps its vapour all day, except that it cannot exceed saturation."""

    site: Site
    by_month: Figures
    warnings: tuple[str, ...] = ()
    period = ALWAYS
    has_gaps = False

    @property
    def name(self) -> str:
        return self.site.name

    @property
    def follows_the_seasons(self) -> bool:
        return bool(np.ptp(self.by_month.max_temp_c))

    def coverage(self, near_s: float) -> tuple[float, float]:
        return ALWAYS

    def spans_around(self, start_s: float, end_s: float) -> Array:
        return np.array([ALWAYS])

    def too_sunny(self, start_s: float, end_s: float) -> str:
        """A warning if the noon sun of a day between these times is more than there can be."""
        east_s = self.site.longitude_deg / 360 * DAY_S
        days = np.arange((start_s + east_s) // DAY_S, (end_s + east_s) // DAY_S + 1)[:366]
        noon_s = (days + 0.5) * DAY_S - east_s
        noon_s = noon_s[(noon_s > start_s - DAY_S / 4) & (noon_s < end_s + DAY_S / 4)]
        dates = (noon_s + east_s).astype("datetime64[s]").astype("datetime64[D]")
        asked = self.by_month.noon_ghi_w_m2[dates.astype("datetime64[M]").astype(np.int64) % 12]
        sun = sun_at(noon_s, self.site.latitude_deg, self.site.longitude_deg)
        most = sun.extraterrestrial_w_m2 * np.maximum(sun.up, 0)
        if not (asked > most + 1).any():
            return ""
        day = (asked - most).argmax()
        return (
            f"{self.name}: {DOUBT}a noon sun of {asked[day]:g} W/m² was cut to {most[day]:.0f}, "
            f"which is all that there is above the air there on {dates[day]}. Check the date and "
            "the latitude."
        )

    def window(self, start_s: float, end_s: float) -> Rows:
        time_s = _ROW_S * np.arange(start_s // _ROW_S - 1, end_s // _ROW_S + 3)
        solar_s = time_s + self.site.longitude_deg / 360 * DAY_S
        month = solar_s.astype("datetime64[s]").astype("datetime64[M]").astype(np.int64) % 12
        day = Figures(*(values[month] for values in self.by_month))
        since_coldest_h = (solar_s / HOUR_S - _COLDEST_H) % 24
        angle = np.interp(since_coldest_h, [0, _WARMEST_H - _COLDEST_H, 24], [0, np.pi, 2 * np.pi])

        air = np.zeros((len(time_s), 7))
        air[:, AIR_C] = day.max_temp_c - day.daily_range_k * (1 + np.cos(angle)) / 2
        air[:, VAPOUR_PA] = np.minimum(day.vapour_pa, saturation_pressures(air[:, AIR_C]))
        air[:, PRESSURE_PA] = standard_pressure(self.site.elevation_m)
        air[:, WIND_ANY_WAY] = day.wind_speed_m_s
        unknown = np.full(len(time_s), np.nan)
        air[:, SKY_LOSS] = sky_loss(air[:, AIR_C], air[:, VAPOUR_PA], unknown, unknown)

        place = self.site.latitude_deg, self.site.longitude_deg
        sun, noon = sun_at(time_s, *place), sun_at(time_s - solar_s % DAY_S + DAY_S / 2, *place)
        ghi = day.noon_ghi_w_m2 * _clear_sky(sun.up) / np.maximum(_clear_sky(noon.up), 1e-6)
        ghi = np.minimum(ghi, sun.extraterrestrial_w_m2 * np.maximum(sun.up, 0))
        dni = erbs_beams(ghi, sun.up, sun.extraterrestrial_w_m2)
        return Rows(time_s, air, np.column_stack([ghi, dni]))


def _clear_sky(up: Array) -> Array:
    """The shape of Haurwitz's clear day, as in pvlib.clearsky.haurwitz."""
    return np.maximum(up, 0) * np.exp(-0.059 / np.maximum(up, 1e-3))
