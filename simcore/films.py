"""The outside film of a moving car: convection and radiation together, in W/m²K."""

from typing import NamedTuple

from simcore.compiler import inlined
from simcore.constants import (
    KMH_PER_M_S,
    OUTSIDE_RADIATION_W_M2K,
    SEA_LEVEL_PRESSURE_PA,
    STEFAN_BOLTZMANN_W_M2K4,
    ZERO_CELSIUS_K,
)

FIXED, TB1951, FLAT_PLATE = 0, 1, 2

# The film at which a body's K is rated (TB/T 1955-2000, second-hand).
RATING_FILM_W_M2K = 16.0
# Estimates: a painted skin, and free convection a few kelvin from the air's temperature.
_SKIN_EMISSIVITY = 0.9
_FREE_CONVECTION_W_M2K = 3.5


class FilmLaw(NamedTuple):
    kind: int
    fixed_w_m2k: float
    length_m: float


@inlined
def air_conductivity(temp_c: float) -> float:
    """W/mK, by Sutherland's law."""
    kelvin = temp_c + ZERO_CELSIUS_K
    return 0.0241 * (kelvin / ZERO_CELSIUS_K) ** 1.5 * (ZERO_CELSIUS_K + 194.0) / (kelvin + 194.0)


@inlined
def air_kinematic_viscosity(temp_c: float, pressure_pa: float) -> float:
    """m²/s, by Sutherland's law and the ideal gas."""
    kelvin = temp_c + ZERO_CELSIUS_K
    return 1.458e-6 * kelvin**1.5 / (kelvin + 110.4) * 287.05 * kelvin / pressure_pa


@inlined
def tb1951_film(air_speed_m_s: float) -> float:
    """TB 1951-87, as quoted by Qu, Li and Liu (2004), equation 4."""
    return 9.0 + 3.5 * (KMH_PER_M_S * air_speed_m_s) ** 0.66


@inlined
def forced_convection(
    air_speed_m_s: float, length_m: float, air_c: float, pressure_pa: float
) -> float:
    """Along a flat plate: Soviet railway handbook (1952), equation 21."""
    reynolds_per_m = air_speed_m_s / air_kinematic_viscosity(air_c, pressure_pa)
    return 0.032 * reynolds_per_m**0.8 * air_conductivity(air_c) / length_m**0.2


@inlined
def flat_plate_film(
    air_speed_m_s: float, length_m: float, air_c: float, pressure_pa: float
) -> float:
    forced = forced_convection(air_speed_m_s, length_m, air_c, pressure_pa)
    return max(forced, _FREE_CONVECTION_W_M2K) + _SKIN_EMISSIVITY * _black_film(air_c)


@inlined
def _black_film(temp_c: float) -> float:
    return 4 * STEFAN_BOLTZMANN_W_M2K4 * (temp_c + ZERO_CELSIUS_K) ** 3


@inlined
def film_radiation(law: FilmLaw, air_c: float) -> float:
    """What a law's film would hold of radiation, were the skin black."""
    return _black_film(air_c) if law.kind == FLAT_PLATE else OUTSIDE_RADIATION_W_M2K


@inlined
def outside_film(
    law: FilmLaw,
    air_speed_m_s: float,
    air_c: float = 20.0,
    pressure_pa: float = SEA_LEVEL_PRESSURE_PA,
) -> float:
    if law.kind == TB1951:
        return tb1951_film(air_speed_m_s)
    if law.kind == FLAT_PLATE:
        return flat_plate_film(air_speed_m_s, law.length_m, air_c, pressure_pa)
    return law.fixed_w_m2k
