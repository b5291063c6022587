"""A cooling coil with an apparatus dew point and a bypass factor.

The air that touches the coil leaves at the apparatus dew point, saturated if the coil is wet.
The rest passes unchanged.
"""

from typing import NamedTuple

import numpy as np

from simcore.compiler import inlined, subroutine
from simcore.curves import clamp
from simcore.plant.ratings import COOLS, rating_at
from simcore.plant.records import Ratings
from simcore.plant.search import MOST_TRIALS
from simcore.psychrometrics import (
    DRY_AIR_J_KGK,
    MOLAR_MASS_RATIO,
    VAPOUR_J_KGK,
    WATER_J_KGK,
    enthalpy,
    humidity_at,
    saturation_pressures,
    saturation_with_slope,
    specific_heat,
    vapour_enthalpy,
)

# A last move of Newton's method this short leaves an error under 0.001 K.
_LAST_MOVE_K = 0.03
# Sensible heat for each kg of water, at least. It keeps an idle coil from catching all the fog
# of mixing, and is less than saturated air gives up below 49 °C.
_LEAST_SENSIBLE_J_KG = 1e5

# First guesses of the temperature of saturated air, by pressure and enthalpy.
_LOWEST_PA, _SPACING_PA, _LOWEST_J_KG, _SPACING_J_KG = 40e3, 4e3, -70e3, 1e3
_TEMPS_C = np.arange(-80.0, 70.0, 0.25)
_VAPOUR_PA = saturation_pressures(_TEMPS_C)
_SATURATED_C = np.array(
    [
        np.interp(
            _LOWEST_J_KG + _SPACING_J_KG * np.arange(320),
            enthalpy(_TEMPS_C, MOLAR_MASS_RATIO * _VAPOUR_PA / (pressure_pa - _VAPOUR_PA)),  # type: ignore[arg-type]
            _TEMPS_C,
        )
        for pressure_pa in _LOWEST_PA + _SPACING_PA * np.arange(19)
    ]
)


class Entering(NamedTuple):
    temp_c: float
    humidity: float
    pressure_pa: float
    # The cabin's balance counts vapour at this temperature, and the rest as sensible heat.
    cabin_c: float


@subroutine
def wet_bulb_felt(
    ratings: Ratings, outdoor_c: float, air: Entering, touching_kg_s: float, guess_c: float
) -> tuple[float, float, float]:
    """The entering wet bulb, and the capacity and power at it.

    A dry coil does not feel the air's humidity. So air too dry to wet it at full output counts
    with the wet bulb of air that just would.
    """
    low_c, high_c = air.temp_c - 60.0, air.temp_c + 30.0  # air with fog lies above its dry bulb
    bulb_c = clamp(guess_c, low_c, air.temp_c + 1.0)
    for _ in range(MOST_TRIALS):
        saturated, slope = saturation_with_slope(bulb_c, air.pressure_pa)
        per_j_kg = 1 / (vapour_enthalpy(air.temp_c) - WATER_J_KGK * bulb_c)
        at_bulb = saturated - specific_heat(saturated) * (air.temp_c - bulb_c) * per_j_kg
        rise = slope + specific_heat(saturated) * per_j_kg
        rating = rating_at(ratings, COOLS, outdoor_c, bulb_c)
        per_w = 1 / (touching_kg_s * specific_heat(max(at_bulb, air.humidity)))
        wetting, slope = saturation_with_slope(
            air.temp_c - rating.capacity_w * per_w, air.pressure_pa
        )
        if wetting > air.humidity:
            rise += slope * max(rating.capacity_w_k, 0.0) * per_w
        move_k = (max(wetting, air.humidity) - at_bulb) / rise
        if not abs(move_k) >= _LAST_MOVE_K:
            break
        low_c, high_c = (bulb_c, high_c) if move_k > 0.0 else (low_c, bulb_c)
        bulb_c += move_k
        if not low_c < bulb_c < high_c:
            bulb_c = (low_c + high_c) / 2
    rating = rating_at(ratings, COOLS, outdoor_c, bulb_c + move_k)
    return bulb_c + move_k, rating.capacity_w, rating.power_w


@inlined
def most_taken_j_kg(air: Entering, coil_c: float) -> float:
    """From the air that touches a coil this cold."""
    left = min(air.humidity, humidity_at(coil_c, 1.0, air.pressure_pa))
    sensible_j_kg = (air.temp_c - coil_c) * specific_heat(left)
    drying = min(air.humidity - left, sensible_j_kg * (1 / _LEAST_SENSIBLE_J_KG))
    return max(sensible_j_kg + drying * vapour_enthalpy(air.temp_c), 0.0)


@subroutine
def drying_at_total(air: Entering, taken_j_kg: float) -> float:
    """The water that each kg of touching air loses with this much heat in all."""
    left_j_kg = enthalpy(air.temp_c, air.humidity) - taken_j_kg
    coil_c = _saturated_c(left_j_kg, air.pressure_pa)
    for _ in range(MOST_TRIALS):
        saturated, slope = saturation_with_slope(coil_c, air.pressure_pa)
        rise_j_kgk = specific_heat(saturated) + slope * vapour_enthalpy(coil_c)
        move_k = (left_j_kg - enthalpy(coil_c, saturated)) / rise_j_kgk
        if not abs(move_k) >= _LAST_MOVE_K:
            break
        coil_c += min(move_k, 5.0)
    most = taken_j_kg / (vapour_enthalpy(air.cabin_c) + _LEAST_SENSIBLE_J_KG)
    return clamp(air.humidity - saturated - slope * move_k, 0.0, most)


@inlined
def drying_at_sensible(air: Entering, sensible_j_kg: float) -> float:
    """The water that each kg of touching air loses with this much sensible heat."""
    coil_c = air.temp_c - sensible_j_kg / specific_heat(air.humidity)
    saturated, slope = saturation_with_slope(coil_c, air.pressure_pa)
    # The cooling of the vapour that condenses counts as latent, so the coil is a little colder.
    colder = slope * (air.cabin_c - coil_c) * (VAPOUR_J_KGK / DRY_AIR_J_KGK)
    drying = (air.humidity - saturated) / max(1 - colder, 0.5)
    return clamp(drying, 0.0, sensible_j_kg * (1 / _LEAST_SENSIBLE_J_KG))


@inlined
def _saturated_c(enthalpy_j_kg: float, pressure_pa: float) -> float:
    i, down = _cell((pressure_pa - _LOWEST_PA) * (1 / _SPACING_PA), _SATURATED_C.shape[0])
    j, along = _cell((enthalpy_j_kg - _LOWEST_J_KG) * (1 / _SPACING_J_KG), _SATURATED_C.shape[1])
    here_c = _SATURATED_C[i, j]
    rises_k = down * (_SATURATED_C[i + 1, j] - here_c) + along * (_SATURATED_C[i, j + 1] - here_c)
    return float(here_c + rises_k)


@inlined
def _cell(position: float, count: int) -> tuple[int, float]:
    position = min(position, count - 1.001) if position > 0.0 else 0.0
    return int(position), position - int(position)
