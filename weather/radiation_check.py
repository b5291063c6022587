"""Check a station's radiation against the sun, and rebuild what does not fit."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from simcore.arrays import Array, Mask
from simcore.constants import DAY_S, HOUR_S
from simcore.errors import InputError
from weather.sky import erbs_beams
from weather.station import Site
from weather.sun import mean_sun_height, sun_at
from weather.warnings import DOUBT

# Global less diffuse less beam, as an RMS over daylight. Of the real files tried, the sound ones
# leave 1 to 4 W/m² and the others 19 or more.
_MOST_MISMATCH_W_M2 = 15.0
# A low sun lets through less than this share of the radiation above the air.
_CLEAREST = 0.75
_LOW_SUN = 0.5
# The share of a low sun's radiation that may pass that. Sound files stay below 0.2 %.
_MOST_EXCESS = 0.01
_SHIFT_S = 900.0
_MOST_SHIFT_S = 3 * HOUR_S
_MOST_IN_THE_DARK = 0.02
_SAMPLE_ROWS = 600
_UP_AT_87_DEG = 0.052
# The brightest hours of a few days, as a share of a clear sky's. Real years give 1.0 to 1.4.
_DIMMEST, _BRIGHTEST = 0.45, 1.6
_HIGH_SUN_W_M2, _PLAIN_DAY_W_M2 = 300.0, 100.0
_TELLING_S = 3 * DAY_S
# Real typical years give no radiation at all for up to three dull days.
LOST_DAYS = 4


@dataclass(frozen=True)
class Daylight:
    """The sun at a site over intervals of `span_s`, or at instants if that is 0."""

    middle_s: Array
    span_s: float
    site: Site

    @cached_property
    def _means(self) -> tuple[Array, Array]:
        site = self.site
        return mean_sun_height(self.middle_s, self.span_s, site.latitude_deg, site.longitude_deg)

    @property
    def up(self) -> Array:
        return self._means[0]

    @property
    def sunlit(self) -> Array:
        return self._means[1]

    @cached_property
    def up_while_lit(self) -> Array:
        return self.up / np.maximum(self.sunlit, 1e-9)

    @cached_property
    def above_air_w_m2(self) -> Array:
        site = self.site
        return sun_at(self.middle_s, site.latitude_deg, site.longitude_deg).extraterrestrial_w_m2

    @cached_property
    def clear_sky_w_m2(self) -> Array:
        """Global radiation by Haurwitz's model, as in pvlib.clearsky.haurwitz."""
        return 1098 * self.up * np.exp(-0.059 / np.maximum(self.up_while_lit, 1e-3))

    def moved(self, shift_s: float) -> "Daylight":
        return replace(self, middle_s=self.middle_s + shift_s)

    def share_in_the_dark(self, ghi: Array) -> float:
        return float(np.nansum(ghi[self.sunlit == 0]) / max(np.nansum(ghi), 1.0))

    def brightness(self, ghi: Array) -> float:
        """The brightest hours as a share of a clear sky's. NaN if the sun is too low to tell."""
        rows = np.flatnonzero((self.clear_sky_w_m2 > _HIGH_SUN_W_M2) & ~np.isnan(ghi))
        if len(rows) < 3:
            return np.nan
        place = int(0.98 * len(rows))
        return float(np.partition(ghi[rows] / self.clear_sky_w_m2[rows], place)[place])

    def dark_days(self, ghi: Array, least_days: float) -> Mask:
        """The rows of each stretch this long in which the sun shone, and nothing came."""
        lost = np.zeros(len(ghi), dtype=bool)
        edges = np.flatnonzero(np.diff(~(ghi > 0), prepend=False, append=False))
        firsts, ends = edges[::2], edges[1::2]
        long = self.middle_s[ends - 1] - self.middle_s[firsts] >= least_days * DAY_S
        for first, end in zip(firsts[long], ends[long], strict=True):
            clear, zero = self.clear_sky_w_m2[first:end], ghi[first:end] == 0
            if ((clear > _PLAIN_DAY_W_M2) & zero).sum() >= 3:
                lit = first + np.flatnonzero((clear > 0) & zero)
                lost[lit[0] : lit[-1] + 1] = True
        return lost

    def beam_by_erbs(self, ghi: Array) -> Array:
        while_lit = np.nan_to_num(ghi) / np.maximum(self.sunlit, 1e-9)
        return self.sunlit * erbs_beams(while_lit, self.up_while_lit, self.above_air_w_m2)

    def beam_by_difference(self, ghi: Array, dhi: Array) -> Array:
        beam = np.clip((ghi - dhi) / np.maximum(self.up_while_lit, 1e-9), 0, self.above_air_w_m2)
        return beam * (self.up_while_lit > _UP_AT_87_DEG)


class CheckedRadiation(NamedTuple):
    ghi_w_m2: Array  # NaN where neither it nor its parts are known
    dni_w_m2: Array
    daylight: Daylight
    shift_s: float
    warnings: list[str]


def check_radiation(ghi: Array, dni: Array, dhi: Array, light: Daylight) -> CheckedRadiation:
    """Each series is NaN where it is not known. Parts that add up prove the clock right too."""
    parts = dhi + dni * light.up_while_lit
    doubts = []
    if _mismatch(ghi, parts, light) > _MOST_MISMATCH_W_M2:
        share = light.brightness(ghi)
        sensible = share < _DIMMEST < light.brightness(parts) < _BRIGHTEST
        if sensible and np.nansum(parts) > 2 * np.nansum(ghi):
            ghi = parts
            doubts.append(
                f"{DOUBT}global radiation reaches {100 * share:.0f} % of a clear sky's, so it was "
                "rebuilt from beam and diffuse"
            )
    mismatch = _mismatch(ghi, parts, light)
    all_diffuse = not (dni > 0).any()
    ghi = np.where(np.isnan(ghi), parts, ghi)
    faults, shift_s = [], 0.0
    if all_diffuse or not mismatch <= _MOST_MISMATCH_W_M2:
        shift_s = _best_shift(ghi, light)
    if abs(shift_s) > _MOST_SHIFT_S:
        raise InputError(
            f"{_off_time(shift_s)} for the sun at longitude {light.site.longitude_deg:g}. "
            "Check the time zone, and that the longitude is negative west of Greenwich."
        )
    if shift_s:
        light = light.moved(shift_s)
        side = "earlier" if shift_s < 0 else "later"
        advice = " (check the time zone)" * (abs(shift_s) >= HOUR_S)
        faults.append(
            f"radiation was moved {abs(shift_s) / 60:g} min {side} to fit the sun{advice}"
        )
    if mismatch > _MOST_MISMATCH_W_M2:
        faults.append(f"global, beam and diffuse radiation disagreed by {mismatch:.0f} W/m² RMS")

    if faults:
        dni = light.beam_by_erbs(ghi)
        faults.append("beam and diffuse were rebuilt from global")
    elif np.isnan(dni).any():
        estimate = np.where(
            np.isnan(dhi), light.beam_by_erbs(ghi), light.beam_by_difference(ghi, dhi)
        )
        dni = np.where(np.isnan(dni), estimate, dni)
    warnings = [DOUBT * (abs(shift_s) >= HOUR_S) + "; ".join(faults)] if faults else []
    if wrong := wrong_brightness(ghi, light):
        doubts.append(DOUBT + wrong)
    if (in_the_dark := light.share_in_the_dark(ghi)) > _MOST_IN_THE_DARK:
        warnings.append(
            f"{DOUBT}{100 * in_the_dark:.0f} % of the radiation comes while the sun is down, and "
            "counts as diffuse. Check the coordinates and the times"
        )
    return CheckedRadiation(ghi, dni, light, shift_s, doubts + warnings)


def wrong_brightness(ghi: Array, light: Daylight) -> str:
    """How the brightest hours fail to fit a clear sky, if they do."""
    known_s = light.middle_s[~np.isnan(ghi)]
    share = light.brightness(ghi)
    if share > _BRIGHTEST or (0 < share < _DIMMEST and np.ptp(known_s) >= _TELLING_S):
        return (
            f"the brightest hours have {100 * share:.0f} % of a clear sky's radiation, and were "
            "used as they are. Check the unit in the header: sums over an hour are J/h/m², "
            "however far apart the rows are"
        )
    return ""


def _mismatch(ghi: Array, parts: Array, light: Daylight) -> float:
    residue = (ghi - parts)[light.sunlit > 0]
    residue = residue[~np.isnan(residue)]
    return float(np.sqrt(np.mean(residue**2))) if len(residue) else np.nan


def falls_short(ghi: Array, dni: Array, dhi: Array) -> bool:
    """Whether the parts are less than global radiation, even with the sun overhead."""
    lack = np.maximum(ghi - dhi - dni, 0)[ghi > 0]
    lack = lack[~np.isnan(lack)]
    return bool(len(lack)) and float(np.sqrt(np.mean(lack**2))) > _MOST_MISMATCH_W_M2


def misfit(ghi: Array, light: Daylight) -> str:
    """How radiation fails to fit the sun at a place that is only near the true one, if it does."""
    shift_s = _best_shift(ghi, light)
    outcome = "for the sun on this route, and was used as it is. Check the time zone"
    if abs(shift_s) >= HOUR_S:
        return f"{_off_time(shift_s)} {outcome}"
    if (in_the_dark := light.share_in_the_dark(ghi)) > 5 * _MOST_IN_THE_DARK:
        return f"{100 * in_the_dark:.0f} % of the radiation comes at night {outcome}"
    if (ghi > 0).any() and light.dark_days(ghi, LOST_DAYS).any():
        return "radiation is 0 for whole days. If it is missing there, leave the cells empty"
    return wrong_brightness(ghi, light)


def _off_time(shift_s: float) -> str:
    return f"radiation comes {abs(shift_s) / HOUR_S:.0f} h too {'late' if shift_s < 0 else 'early'}"


def _best_shift(ghi: Array, light: Daylight) -> float:
    """The shift that leaves least radiation above what a clear sky could let through."""
    rows = np.flatnonzero((ghi > 0) & (light.up < _LOW_SUN))
    if len(rows) > _SAMPLE_ROWS:  # by the golden ratio, which keeps in step with no time of day
        rows = rows[np.sort(np.arange(_SAMPLE_ROWS) * 0.6180339887 % 1 * len(rows)).astype(int)]
    sample = replace(light, middle_s=light.middle_s[rows])
    limit_w_m2 = _CLEAREST * sample.above_air_w_m2

    def excess(shift_s: float) -> float:
        return float(np.maximum(ghi[rows] - limit_w_m2 * sample.moved(shift_s).up, 0).sum())

    unshifted = excess(0.0)
    if unshifted <= max(_MOST_EXCESS * ghi[rows].sum(), 20.0):
        return 0.0
    # The day's centre of radiation against the sun's gives a first guess, wherever it lies.
    turn = np.exp(2j * np.pi * light.middle_s / (24 * HOUR_S)) * ~np.isnan(ghi)
    lag = np.angle((light.up * turn).sum() * (np.nan_to_num(ghi) * turn).sum().conjugate())
    guess = round(lag / (2 * np.pi) * 24 * HOUR_S / _SHIFT_S)
    # A short record's clouds can mislead the guess, so shifts between it and none count too.
    shifts_s = _SHIFT_S * np.arange(min(guess, 0) - 2, max(guess, 0) + 3)
    excesses = np.array([excess(shift_s) for shift_s in shifts_s])
    fitting = np.flatnonzero(excesses <= excesses.min() + 0.001 * ghi[rows].sum())
    best = fitting[np.abs(shifts_s[fitting] - guess * _SHIFT_S).argmin()]
    shift_s = float(shifts_s[best])
    fits = light.moved(shift_s).share_in_the_dark(ghi) <= _MOST_IN_THE_DARK
    return shift_s if fits and excesses[best] < 0.6 * unshifted else 0.0
