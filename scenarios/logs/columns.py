"""The columns that a log may have."""

from collections.abc import Iterable
from typing import NamedTuple


class Column(NamedTuple):
    lowest: float
    highest: float
    synonyms: str = ""
    adds_up: bool = False  # over several meters. Several sensors are averaged


BEYOND = "beyond_temp_c"
_TEMPERATURE, _SETPOINT = (-90.0, 120.0), (-50.0, 70.0)
# A meter at rest reads a little below zero.
_POWER = (-1000.0, 2e6)

POWERS = {
    "heating_w": Column(*_POWER, "heating_power_w heater_w heater_power_w heat_input_w", True),
    "cooling_total_w": Column(*_POWER, "cooling_w cooling_power_w", True),
    "cooling_sensible_w": Column(*_POWER, "", True),
    "electric_w": Column(*_POWER, "electricity_w", True),
}
CABIN = {
    "cabin_temp_c": Column(
        *_TEMPERATURE,
        "cabin_temperature_c inside_temp_c inside_temperature_c indoor_temp_c "
        "indoor_temperature_c interior_temperature_c saloon_temp_c t_int_c t_in_c "
        "Innentemperatur_c 车内温度_c",
    ),
    "cabin_rh_pct": Column(0, 110, "cabin_humidity_pct inside_rh_pct indoor_rh_pct"),
    "co2_ppm": Column(0, 200_000, "co2 cabin_co2_ppm"),
    "mean_radiant_temp_c": Column(*_TEMPERATURE),
    "supply_temp_c": Column(*_TEMPERATURE),
}
# These keep their value until a row gives another.
SETTINGS = {
    "heating_setpoint_c": Column(*_SETPOINT),
    "cooling_setpoint_c": Column(*_SETPOINT),
    "setpoint_c": Column(*_SETPOINT),
    "passengers": Column(0, 1000, "pax", True),
    "doors_open_share": Column(0, 1, "doors_open"),
    "appliances_share": Column(0, 1),
}
WEATHER = {
    "outdoor_temp_c": Column(
        -90,
        70,
        "outdoor_temperature_c outside_temp_c outside_temperature_c ambient_temp_c "
        "ambient_temperature_c chamber_temp_c temp_air_c t_ext_c t_out_c Außentemperatur_c "
        "车外温度_c",
    ),
    "outdoor_rh_pct": Column(0, 110, "relative_humidity_pct outside_rh_pct"),
    "pressure_pa": Column(30_000, 120_000),
    "ghi_w_m2": Column(-50, 1800, "global_radiation_w_m2"),
    "wind_speed_m_s": Column(0, 80),
    "wind_direction_deg": Column(0, 360),
}
MOTION = {
    "speed_kmh": Column(0, 700),
    "latitude_deg": Column(-90, 90, "lat"),
    "longitude_deg": Column(-180, 360, "lon lng"),
}
# What the car met. Comparing these checks the run's input, and not its physics.
CONDITIONS = ("outdoor_temp_c", "speed_kmh")


def log_columns(surfaces: Iterable[str], windows: Iterable[str]) -> dict[str, Column]:
    """For a car with these parts."""
    beyond = [BEYOND, *(f"{name}_{BEYOND}" for name in surfaces)]
    inner = [f"{name}_inner_temp_c" for name in (*surfaces, *windows)]
    return {
        **POWERS,
        **CABIN,
        **SETTINGS,
        "fresh_air_m3_h": Column(0, 100_000, "", True),
        **WEATHER,
        **MOTION,
        **dict.fromkeys((*beyond, *inner), Column(*_TEMPERATURE)),
    }
