"""The supply fan: how fast and how long it runs."""

from typing import NamedTuple

from simcore.compiler import inlined
from simcore.constants import SEA_LEVEL_PRESSURE_PA
from simcore.curves import clamp
from simcore.plant.records import Fan


class Airflow(NamedTuple):
    """While the fan runs."""

    speed: float
    kg_s: float
    fresh_share: float
    power_w: float
    steady_share: float  # of the time, for which it runs whether or not a unit does


@inlined
def thinning(pressure_pa: float) -> float:
    """A fan moves one volume at any height, so its mass flow and power fall by this factor."""
    return pressure_pa * (1 / SEA_LEVEL_PRESSURE_PA)


@inlined
def in_thin_air_c(outdoor_c: float, air_change_k: float, pressure_pa: float) -> float:
    """The outdoor temperature at sea level at which an outdoor coil would work as hard.

    Its air warms by `air_change_k` there, and by more where its fan moves less mass.
    """
    return outdoor_c + air_change_k * (SEA_LEVEL_PRESSURE_PA / pressure_pa - 1)


@inlined
def airflow(
    fan: Fan, supply_kg_s: float, thin: float, fresh_kg_s: float, load_w: float, on_demand: bool
) -> Airflow:
    """`load_w` is the sensible heat that the cabin needs, and negative for cooling.

    Between its unit's cycles a fan on demand moves fresh air alone, for as long as that takes.
    """
    full_kg_s = supply_kg_s * thin
    fresh_share, speed = min(fresh_kg_s / full_kg_s, 1.0), 1.0
    if fan.least_speed < 1.0:
        for_load = max(load_w / fan.full_speed_heating_w, -load_w / fan.full_speed_cooling_w)
        speed = clamp(max(for_load / thin, fresh_share), fan.least_speed, 1.0)
        fresh_share /= speed
    power_w = fan.power_w * thin * speed**3
    return Airflow(
        speed, speed * full_kg_s, fresh_share, power_w, fresh_share if on_demand else 1.0
    )
