"""A year of a ventilated, occupied box with a packaged unit, here and in EnergyPlus.

EnergyPlus takes curves, and railload a table of the same curves.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

import railload
from benchmarks.validation.boxes import PASSENGERS, box_model
from benchmarks.validation.equipment_cases import TABLE
from benchmarks.validation.inputs import epw_site
from benchmarks.validation.peer.idf import idf_text
from benchmarks.validation.peer.model import Model, entry
from simcore.arrays import Array

_UNITS, _SUPPLY_M3_H, _FRESH_M3_H = 3, 4590.0, 1200.0
_FAN_PA, _FAN_EFFICIENCY, _HEATER_KW = 270.0, 0.5, 30.0
_CYCLING_LOSS, _SENSIBLE_SHARE, _CUTOUT_C = 0.229, 0.778, -15.0
# The curves are level beyond these, so that neither program extrapolates.
_OUTDOOR_C, _WET_BULB_C = (18.0, 46.0), (12.0, 24.0)
# An invented heat pump: one unit at EnergyPlus's rating point, and its curves in outdoor air.
_PUMP_KW, _PUMP_COP, _PUMP_RATED_C = 7.5, 3.2, 8.33
_PUMP_CAPACITY, _PUMP_INPUT = (0.76, 0.027, 0.0002), (1.2, -0.029, 0.0006)

# What is compared: railload's column, and the variables of EnergyPlus that sum to it.
FIGURES = {
    "cooling_electric_w": ("COOLER:Cooling Coil Electricity Rate",),
    "heat_pump_electric_w": (
        "PUMP:Heating Coil Electricity Rate",
        "PUMP:Heating Coil Defrost Electricity Rate",
    ),
    "defrost_w": ("PUMP:Heating Coil Defrost Electricity Rate",),
    "heater_electric_w": ("HEATER:Heating Coil Electricity Rate",),
    "fan_w": ("FAN:Fan Electricity Rate",),
    "cooling_total_w": ("COOLER:Cooling Coil Total Cooling Rate",),
    "cooling_latent_w": ("COOLER:Cooling Coil Latent Cooling Rate",),
}
FIGURES["electric_w"] = tuple(
    variable
    for column in ("cooling_electric_w", "heat_pump_electric_w", "heater_electric_w", "fan_w")
    for variable in FIGURES[column]
)


class Year(NamedTuple):
    """`keys` turn the box of tests/cases into `scenario`."""

    scenario: railload.Scenario
    keys: dict[str, Any]
    idf: str


def dx_year(weather: Path, folder: Path) -> Year:
    """A single-speed coil, and no heating. Its table is written into `folder`."""
    capacity, input_ratio = _cooling_curves()
    outdoor_c, bulb_c = np.meshgrid(
        [-30, *np.linspace(*_OUTDOOR_C, 8), 55], [0, *np.linspace(*_WET_BULB_C, 7), 30]
    )
    terms = _terms(bulb_c.clip(*_WET_BULB_C).ravel(), outdoor_c.clip(*_OUTDOOR_C).ravel())
    table = {
        "outdoor_c": outdoor_c.ravel(),
        "wet_bulb_c": bulb_c.ravel(),
        "capacity_kw": terms @ capacity,
        "power_kw": (terms @ capacity) * (terms @ input_ratio),
    }
    pd.DataFrame(table).to_csv(folder / "cooling.csv", index=False)
    cooling = {
        "table": str(folder / "cooling.csv"),
        "sensible_kw": _SENSIBLE_SHARE * float(_rated(capacity)),
        "rated_dry_bulb_c": 26.67,
        "rated_wet_bulb_c": 19.44,
        "condenser_rise_k": 0,
    }
    return _year(weather, "cooling", cooling, {"hvac.heating_setpoint_c": None})


def heat_pump_year(weather: Path, folder: Path, defrost: str = "on-demand") -> Year:
    """A single-speed heat pump with an electric heater behind it, and no cooling."""
    outdoor_c = np.arange(-20.0, 25.0, 2.5)
    capacity_kw = _PUMP_KW * np.polyval(_PUMP_CAPACITY[::-1], outdoor_c)
    power_kw = capacity_kw * np.polyval(_PUMP_INPUT[::-1], outdoor_c) / _PUMP_COP
    table = {"outdoor_c": outdoor_c, "capacity_kw": capacity_kw, "power_kw": power_kw}
    pd.DataFrame(table).to_csv(folder / "heat-pump.csv", index=False)
    pump = {
        "table": str(folder / "heat-pump.csv"),
        "rated_outdoor_c": _PUMP_RATED_C,
        "cutout_temp_c": _CUTOUT_C,
        "defrost": defrost,
        "evaporator_fall_k": 0,
    }
    others = {"hvac.cooling_setpoint_c": None, "equipment.heater.capacity_kw": _HEATER_KW}
    return _year(weather, "heat_pump", pump, others)


def _year(weather: Path, part: str, unit: dict[str, Any], others: dict[str, Any]) -> Year:
    keys = PASSENGERS | {
        "hvac.fresh_air_m3_h": _FRESH_M3_H,
        "equipment.supply_air_m3_h": _SUPPLY_M3_H,
        "equipment.fan": {"pressure_rise_pa": _FAN_PA, "efficiency": _FAN_EFFICIENCY},
        f"equipment.{part}": {"units": _UNITS, "stages": 1, "cycling_loss": _CYCLING_LOSS, **unit},
        **others,
    }
    bare = box_model(weather, PASSENGERS | {"hvac": None})
    plant = _plant(bare, part == "cooling", unit.get("defrost") == "timed")
    return Year(box_model(weather, keys).scenario, keys, "\n".join([idf_text(bare), *plant, ""]))


def _terms(bulb_c: Array, outdoor_c: Array) -> Array:
    """In the order of EnergyPlus's biquadratic."""
    parts = (bulb_c**0, bulb_c, bulb_c**2, outdoor_c, outdoor_c**2, bulb_c * outdoor_c)
    return np.column_stack(parts)


def _rated(curve: Array) -> float:
    return float((_terms(np.array([19.44]), np.array([35.0])) @ curve)[0])


def _cooling_curves() -> tuple[Array, Array]:
    """Capacity in kW and power per capacity, fitted to the unit of HVAC BESTEST."""
    outdoor_c, bulb_c, capacity_kw, power_kw = pd.read_csv(TABLE).to_numpy().T
    figures = np.column_stack([capacity_kw, power_kw / capacity_kw])
    fitted = np.linalg.lstsq(_terms(bulb_c, outdoor_c), figures, rcond=None)[0]
    return fitted[:, 0], fitted[:, 1]


def _plant(model: Model, cools: bool, is_timed: bool) -> Iterator[str]:
    supply = _SUPPLY_M3_H / 3600
    # EnergyPlus's standard air is dry, at 20 °C and the standard pressure of the site's height.
    pressure_pa = 101_325 * (1 - 2.25577e-5 * epw_site(model.weather).elevation_m) ** 5.2559
    fresh = 1.2 * _FRESH_M3_H / 3600 / (pressure_pa / (287 * 293.15))
    for name, value in (("dual", 4), ("heat", 20), ("cool", 24), ("never", 0)):
        yield entry("Schedule:Constant", name, "", value)
    band, unit = "ThermostatSetpoint:DualSetpoint", "ZoneHVAC:PackagedTerminalHeatPump"
    yield entry(band, "band", "heat", "cool")
    yield entry("ZoneControl:Thermostat", "stat", "car", "dual", band, "band")
    yield entry("ZoneHVAC:EquipmentConnections", "car", "plant", "supply", "back", "node", "return")
    yield entry("ZoneHVAC:EquipmentList", "plant", "SequentialLoad", unit, "unit", 1, 1)
    yield entry(
        unit, "unit", "always", "back", "supply", "OutdoorAir:Mixer", "mixer", *[supply] * 3, "No",
        *[fresh] * 3, "Fan:OnOff", "fan", "Coil:Heating:DX:SingleSpeed", "pump", "",
        "Coil:Cooling:DX:SingleSpeed", "cooler", "", "Coil:Heating:Electric", "heater", 60, 21,
        "DrawThrough", "always",
    )  # fmt: skip
    yield entry("OutdoorAir:Node", "fresh")
    yield entry("OutdoorAir:Mixer", "mixer", "mixed", "fresh", "relief", "back")
    yield entry(
        "Fan:OnOff", "fan", "always", _FAN_EFFICIENCY, _FAN_PA, supply, 0.9, 1, "pumped", "blown"
    )
    yield entry("Curve:Linear", "level", 1, 0, 0, 2)
    yield entry("Curve:Linear", "part", 1 - _CYCLING_LOSS, _CYCLING_LOSS, 0, 1)

    capacity, input_ratio = _cooling_curves()
    for name, curve in (("capacity", capacity), ("input", input_ratio)):
        yield entry("Curve:Biquadratic", name, *curve / _rated(curve), *_WET_BULB_C, *_OUTDOOR_C)
    cooling, heating = ("always", "never") if cools else ("never", "always")
    yield entry(
        "Coil:Cooling:DX:SingleSpeed", "cooler", cooling, 1000 * _UNITS * _rated(capacity),
        _SENSIBLE_SHARE, 1 / _rated(input_ratio), supply, "", "", "mixed", "cooled", "capacity",
        "level", "input", "level", "part",
    )  # fmt: skip

    yield entry("Curve:Quadratic", "pump capacity", *_PUMP_CAPACITY, -30, 30)
    yield entry("Curve:Quadratic", "pump input", *_PUMP_INPUT, -30, 30)
    yield entry("Curve:Biquadratic", "defrost input", 1 / _PUMP_COP, *[0] * 5, -50, 50, -50, 50)
    yield entry(
        "Coil:Heating:DX:SingleSpeed", "pump", heating, 1000 * _UNITS * _PUMP_KW, _PUMP_COP, supply,
        "", "", "cooled", "pumped", "pump capacity", "level", "pump input", "level", "part",
        "defrost input", _CUTOUT_C, "", 5, 0, "", "", "ReverseCycle",
        "Timed" if is_timed else "OnDemand", 3.5 / 60,
    )  # fmt: skip
    yield entry("Coil:Heating:Electric", "heater", heating, 1, 1000 * _HEATER_KW, "blown", "supply")
    for variable in sorted({variable for each in FIGURES.values() for variable in each}):
        yield entry("Output:Variable", *variable.split(":"), "Hourly")
