"""What a window does with the sun: from its data sheet, by the angle, and behind blinds."""

import math
from typing import NamedTuple

import numpy as np

from simcore.arrays import Array
from simcore.compiler import inlined
from simcore.errors import InputError
from simcore.films import RATING_FILM_W_M2K

# Clear float glass. A 3 mm pane of ASHRAE 140 passes 0.834 of the sun and reflects 0.075
# (second-hand). Reflection at this index, which is pvlib's, leaves 0.917 before absorption.
_PANE_TRANSMITTANCE, _PANE_REFLECTANCE = 0.834, 0.075
_REFRACTIVE_INDEX = 1.526
_EXTINCTION = 0.095
# An estimate: of the sun that a window keeps out beyond clear glass, this much is absorbed at its
# outer face, as by a tint. The rest is reflected, as by a coating.
_TINTED_SHARE = 0.5
_POINTS = 200
_OUTSIDE_COSINES = np.linspace(0, 1, _POINTS + 1)
_INSIDE_COSINES = np.sqrt(1 - (1 - _OUTSIDE_COSINES**2) / _REFRACTIVE_INDEX**2)


class Optics(NamedTuple):
    """Shares of the sun at normal incidence: passed, and absorbed at the two faces."""

    transmittance: float
    outer: float = 0.0
    inner: float = 0.0

    @property
    def reflectance(self) -> float:
        return 1 - self.transmittance - self.outer - self.inner


class DataSheet(NamedTuple):
    u_w_m2k: float
    g_value: float
    inside_film_w_m2k: float
    panes: int
    transmittance: float | None = None
    reflectance: float | None = None

    @property
    def inward_shares(self) -> Array:
        """How much of each field of `Optics` reaches the cabin, at the rating films."""
        u = self.u_w_m2k
        return np.array([1.0, u / RATING_FILM_W_M2K, 1 - u / self.inside_film_w_m2k])


def window_optics(sheet: DataSheet) -> Optics:
    """They give the data sheet's g at its films, and its other figures as far as that allows."""
    usual, (_, from_outer, from_inner) = _usual_optics(sheet), sheet.inward_shares
    passed, reflected = sheet.transmittance, sheet.reflectance
    if passed is None:
        if reflected is None:
            return usual
        inward = (sheet.g_value - usual.transmittance) / max(usual.outer + usual.inner, 1e-9)
        passed = max((sheet.g_value - inward * (1 - reflected)) / (1 - inward), 0.0)
        passed = min(passed, sheet.g_value)
    absorbed = 1 - passed - (usual.reflectance if reflected is None else reflected)
    inward, gap = (sheet.g_value - passed) / max(absorbed, 1e-9), from_inner - from_outer
    at_inner = min(max((inward - from_outer) / gap, 0.0), 1.0) if gap > 1e-9 else 0.5
    absorbed = (sheet.g_value - passed) / (from_outer + at_inner * gap)
    if passed + absorbed > 1 + 1e-9:
        raise InputError(
            f"glass that passes {passed:.2f} of the sun cannot have a g_value of "
            f"{sheet.g_value:g} at this U, even if it absorbs all the rest. Check both figures."
        )
    return Optics(passed, float(absorbed * (1 - at_inner)), float(absorbed * at_inner))


def _usual_optics(sheet: DataSheet) -> Optics:
    """On the way from no glass, through clear and darkened glass, to a mirror."""
    clear = _clear_glass(sheet.panes)
    dark = Optics(0.0, clear.outer + _TINTED_SHARE * (clear.transmittance + clear.inner))
    kinds = np.array([Optics(0.0), dark, clear, Optics(1.0)])
    gains = kinds @ sheet.inward_shares
    return Optics(*(float(np.interp(sheet.g_value, gains, shares)) for shares in kinds.T))


def _clear_glass(panes: int) -> Optics:
    """With all reflections between the panes. One in the middle gives to both faces."""
    behind = [0.0]  # the reflectance of what lies behind each pane, from the cabin outwards
    for _ in range(panes):
        echo = behind[-1] / (1 - _PANE_REFLECTANCE * behind[-1])
        behind.append(_PANE_REFLECTANCE + _PANE_TRANSMITTANCE**2 * echo)
    arriving, outer, inner = 1.0, 0.0, 0.0
    for pane, beyond in enumerate(reversed(behind[:-1])):
        passing = arriving * _PANE_TRANSMITTANCE / (1 - _PANE_REFLECTANCE * beyond)
        absorbed = (1 - _PANE_TRANSMITTANCE - _PANE_REFLECTANCE) * (arriving + passing * beyond)
        depth = pane / (panes - 1) if panes > 1 else 0.5
        arriving, outer, inner = passing, outer + (1 - depth) * absorbed, inner + depth * absorbed
    return Optics(arriving, outer, inner)


def _reflectances() -> Array:
    """Of one face of glass, for each polarisation."""
    outside, inside, index = _OUTSIDE_COSINES, _INSIDE_COSINES, _REFRACTIVE_INDEX
    across = (outside - index * inside) / (outside + index * inside)
    along = (inside - index * outside) / (inside + index * outside)
    return np.array([across, along]) ** 2


def angle_factors(panes: int) -> Array:
    """A fixed g over that at normal incidence, at even steps of the cosine from 0 to 1.

    Fresnel reflection at every face, for each polarisation, with absorption along the ray.
    """
    r = _reflectances()
    unreflected = ((1 - r) / (1 + (2 * panes - 1) * r)).sum(axis=0)
    passed = unreflected * np.exp(-panes * _EXTINCTION / _INSIDE_COSINES)
    return passed / passed[-1]


def transmission_factors(panes: int) -> Array:
    """The same for the light that passes, where what is absorbed is counted apart.

    Polarisations are averaged pane by pane, which gives the angular tables of ASHRAE 140.
    """
    r, left = _reflectances(), np.exp(-_EXTINCTION / _INSIDE_COSINES)
    each = (1 - r) ** 2 * left / (1 - (r * left) ** 2)
    pane_passes, pane_reflects = each.mean(axis=0), (r * (1 + left * each)).mean(axis=0)
    passed, reflected = pane_passes, pane_reflects
    for _ in range(panes - 1):
        echoes = 1 / np.maximum(1 - reflected * pane_reflects, 1e-12)
        reflected = pane_reflects + pane_passes**2 * reflected * echoes
        passed = passed * pane_passes * echoes
    return passed / passed[-1]


def absorption_factors(optics: Optics) -> Array:
    """The same for what is absorbed: that of one slab which absorbs as much as the window."""
    r, absorbed = _reflectances(), min(max(optics.outer + optics.inner, 1e-3), 0.999)
    left = np.exp(math.log(1 - absorbed) / _INSIDE_COSINES)
    taken = ((1 - r) * (1 - left) / (1 - r * left)).sum(axis=0)
    return taken / taken[-1]


def diffuse_factor(factors: Array) -> float:
    """The mean of such factors for light that comes evenly from all sides."""
    return float(np.trapezoid(2 * _OUTSIDE_COSINES * factors, _OUTSIDE_COSINES))


@inlined
def angle_factor(factors: Array, cosine: float) -> float:
    position = min(max(cosine, 0.0), 1.0 - 1e-12) * (len(factors) - 1)
    i = int(position)
    return factors[i] + (position - i) * (factors[i + 1] - factors[i])


@inlined
def blinds_drawn(irradiance_w_m2: float, half_drawn_w_m2: float) -> float:
    """Share of blinds drawn. Passengers differ, so it rises from half to 1.5 times the level."""
    if half_drawn_w_m2 <= 0.0:
        return 1.0
    return min(max(irradiance_w_m2 / half_drawn_w_m2 - 0.5, 0.0), 1.0)
