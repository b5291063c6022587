"""The box of tests/cases in other climates, and with what makes it a car."""

from pathlib import Path
from typing import Any

import railload
from benchmarks.validation.glazing import MILD_M2K_W, window
from benchmarks.validation.inputs import CASES, parked_keys
from benchmarks.validation.peer.model import Model
from simcore.sunlight import FACINGS

_SIZE_M = (25.5, 3.1, 2.9)
_WINDOWS_M2 = 11.0  # on each side
_SIDES = ("left", "right")

# railload's defaults: every face radiates, and the outside film follows the speed.
RADIATION: dict[str, Any] = {
    "vehicle.outside_film": None,
    **{f"vehicle.surfaces.{facing}.emissivity": 0.9 for facing in FACINGS},
    **{f"constructions.{name}.inside_film_w_m2k": None for name in ("roof", "side", "floor")},
    "constructions.floor.inside_convection_w_m2k": 0.7,
}
WINDOWS: dict[str, Any] = RADIATION | {
    key: value
    for side in _SIDES
    for key, value in {
        f"vehicle.surfaces.{side}.area_m2": _SIZE_M[0] * _SIZE_M[2] - _WINDOWS_M2,
        f"vehicle.windows.{side}_glass": window(side, _WINDOWS_M2, face_to_face_m2k_w=MILD_M2K_W),
    }.items()
}
VENTILATION: dict[str, Any] = {"hvac.fresh_air_m3_h": 1200, "hvac.max_relative_humidity_pct": 60}
PASSENGERS: dict[str, Any] = {"occupancy": {"passengers": 60, "sensible_w": 70, "latent_w": 50}}


def with_convection(keys: dict[str, Any], convection_w_m2k: float) -> dict[str, Any]:
    """The same convection at every outer face, whatever the wind."""
    parts = [f"surfaces.{facing}" for facing in FACINGS]
    parts += [f"windows.{side}_glass" for side in _SIDES if f"vehicle.windows.{side}_glass" in keys]
    return keys | {f"vehicle.{part}.outside_convection_w_m2k": convection_w_m2k for part in parts}


def box_model(weather: Path, keys: dict[str, Any], month: int = 1, days: int = 365) -> Model:
    scenario = railload.load(CASES / "box", parked_keys(weather, month, days) | keys)
    return Model(scenario, weather, _SIZE_M)
