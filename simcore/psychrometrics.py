"""Moist air, by the equations of the ASHRAE Handbook as PsychroLib 2.5 states them.

Humidity is the humidity ratio, in kg of water per kg of dry air. Saturation is over ice
below the triple point.
"""

import numpy as np

from simcore.arrays import Array
from simcore.compiler import inlined, subroutine
from simcore.constants import SEA_LEVEL_PRESSURE_PA, ZERO_CELSIUS_K

DRY_AIR_J_KGK = 1006.0
VAPOUR_J_KGK = 1860.0
WATER_J_KGK = 4186.0
EVAPORATION_J_KG = 2_501_000.0
DRY_AIR_GAS_CONSTANT_J_KGK = 287.042
MOLAR_MASS_RATIO = 0.621945
TRIPLE_POINT_C = 0.01

# ln p = c0/T + c1 + c2 T + c3 T² + c4 T³ + c5 T⁴ + c6 ln T
_OVER_ICE = (-5.6745359e3, 6.3925247, -9.677843e-3, 6.2215701e-7, 2.0747825e-9, -9.484024e-13,
             4.1635019)  # fmt: skip
_OVER_WATER = (-5.8002206e3, 1.3914993, -4.8640239e-2, 4.1764768e-5, -1.4452093e-8, 0.0, 6.5459673)


def saturation_pressures(temp_c: Array, over_water: bool = False) -> Array:
    """Pressure of saturated vapour in Pa. Weather stations take it `over_water` in frost too."""
    kelvin = temp_c + ZERO_CELSIUS_K

    def logarithm(c: tuple[float, ...]) -> Array:
        return c[0] / kelvin + np.polyval(c[5:0:-1], kelvin) + c[6] * np.log(kelvin)

    water = logarithm(_OVER_WATER)
    return np.exp(
        water if over_water else np.where(temp_c <= TRIPLE_POINT_C, logarithm(_OVER_ICE), water)
    )


# The time loop reads the same curve from cubics, which is four times faster and within 1e-9.
# One joint lies on the kink at the triple point.
_SPACING_K = 0.25
_JOINTS_C = TRIPLE_POINT_C + np.arange(-100, 200, _SPACING_K)
_LOWEST_C = float(_JOINTS_C[0])
_NODES = (1 - np.cos(np.pi * (np.arange(4) + 0.5) / 4)) / 2
_CUBICS = np.ascontiguousarray(
    saturation_pressures(_JOINTS_C[:, None] + _SPACING_K * _NODES)
    @ np.linalg.inv(np.vander(_NODES, increasing=True)).T
)


def dew_points(vapour_pa: Array) -> Array:
    """Temperatures at which these vapour pressures saturate, within 0.001 K."""
    logarithms = np.log(_CUBICS[:, 0])
    return np.interp(np.log(np.maximum(vapour_pa, _CUBICS[0, 0])), logarithms, _JOINTS_C)


@inlined
def saturation_pressure(temp_c: float) -> float:
    """Pressure of saturated vapour in Pa, from -100 to 200 °C and level beyond."""
    position = (temp_c - _LOWEST_C) / _SPACING_K
    position = min(position, len(_CUBICS) - 1e-9) if position > 0.0 else 0.0
    i = np.uint32(position)
    x = position - i
    return _CUBICS[i, 0] + x * (_CUBICS[i, 1] + x * (_CUBICS[i, 2] + x * _CUBICS[i, 3]))


@inlined
def humidity_ratio(vapour_pa: float, pressure_pa: float) -> float:
    # Above the boiling point air holds any amount of water.
    return MOLAR_MASS_RATIO * vapour_pa / max(pressure_pa - vapour_pa, 1e-3 * pressure_pa)


@inlined
def vapour_pressure(humidity: float, pressure_pa: float) -> float:
    return pressure_pa * humidity / (MOLAR_MASS_RATIO + humidity)


@inlined
def humidity_at(temp_c: float, relative_humidity: float, pressure_pa: float) -> float:
    """Humidity ratio at a relative humidity between 0 and 1."""
    return humidity_ratio(relative_humidity * saturation_pressure(temp_c), pressure_pa)


@inlined
def relative_humidity(temp_c: float, humidity: float, pressure_pa: float) -> float:
    return vapour_pressure(humidity, pressure_pa) / saturation_pressure(temp_c)


@inlined
def specific_heat(humidity: float) -> float:
    """J/K per kg of dry air."""
    return DRY_AIR_J_KGK + VAPOUR_J_KGK * humidity


@inlined
def vapour_enthalpy(temp_c: float) -> float:
    return EVAPORATION_J_KG + VAPOUR_J_KGK * temp_c


@inlined
def enthalpy(temp_c: float, humidity: float) -> float:
    """J per kg of dry air, from dry air and liquid water at 0 °C."""
    return DRY_AIR_J_KGK * temp_c + humidity * vapour_enthalpy(temp_c)


@inlined
def temperature(enthalpy_j_kg: float, humidity: float) -> float:
    return (enthalpy_j_kg - EVAPORATION_J_KG * humidity) / specific_heat(humidity)


@inlined
def saturation_with_slope(temp_c: float, pressure_pa: float) -> tuple[float, float]:
    """Humidity ratio of saturated air, and its rise per kelvin for Newton's method."""
    humidity = humidity_at(temp_c, 1.0, pressure_pa)
    return humidity, (humidity_at(temp_c + 1e-3, 1.0, pressure_pa) - humidity) * 1e3


@subroutine
def dew_point(humidity: float, pressure_pa: float) -> float:
    vapour_pa = max(vapour_pressure(humidity, pressure_pa), 1e-2)
    dew_c = 10.0
    for _ in range(40):
        here = saturation_pressure(dew_c)
        change = np.log(vapour_pa / here) / np.log(saturation_pressure(dew_c + 1e-3) / here) * 1e-3
        dew_c = max(dew_c + change, -99.0)
        if abs(change) < 1e-8:
            break
    return dew_c


@subroutine
def wet_bulb(temp_c: float, humidity: float, pressure_pa: float) -> float:
    """Temperature of adiabatic saturation with liquid water."""
    target = enthalpy(temp_c, humidity)
    bulb_c = min(temp_c, 40.0)
    for _ in range(40):
        saturated, slope = saturation_with_slope(bulb_c, pressure_pa)
        excess = (
            enthalpy(bulb_c, saturated) - (saturated - humidity) * WATER_J_KGK * bulb_c - target
        )
        change = excess / (specific_heat(saturated) + slope * EVAPORATION_J_KG)
        bulb_c -= change
        if abs(change) < 1e-7:
            break
    return bulb_c


@inlined
def dry_air_density(temp_c: float, humidity: float, pressure_pa: float) -> float:
    dry_pa = pressure_pa - vapour_pressure(humidity, pressure_pa)
    return dry_pa / (DRY_AIR_GAS_CONSTANT_J_KGK * (temp_c + ZERO_CELSIUS_K))


@inlined
def standard_pressure(elevation_m: float) -> float:
    return SEA_LEVEL_PRESSURE_PA * (1 - 2.25577e-5 * elevation_m) ** 5.2559
