"""The clear glazing of ASHRAE 140, as a data sheet would give it. EnergyPlus gets its panes."""

from typing import Any

from benchmarks.validation.inputs import read_json
from simcore.constants import STEFAN_BOLTZMANN_W_M2K4
from simcore.films import RATING_FILM_W_M2K

_PUBLISHED = read_json("published/ashrae-140-2020.json")
PANES = _PUBLISHED["pane"]
_PANE_M2K_W = PANES["pane_m"] / PANES["k"]
_RATING_INSIDE_W_M2K = 10.5
# Two panes and the gap at 10 °C: still air, and radiation between grey planes.
MILD_M2K_W = 2 * _PANE_M2K_W + 1 / (
    0.025 / PANES["air_gap_m"]
    + 4 * STEFAN_BOLTZMANN_W_M2K4 * 283.15**3 / (2 / PANES["emissivity"] - 1)
)


def window(
    facing: str, area_m2: float, panes: int = 2, face_to_face_m2k_w: float | None = None
) -> dict[str, Any]:
    """U and g at the rating films. Left out, the glazing's resistance is the standard's."""
    glazing = _PUBLISHED["glazing_at_normal_incidence"][str(panes)]
    passed, reflected = glazing["transmittance"], glazing["reflectance"]
    resistance = face_to_face_m2k_w or glazing["face_to_face_m2k_w"]
    u_w_m2k = 1 / (1 / RATING_FILM_W_M2K + resistance + 1 / _RATING_INSIDE_W_M2K)
    depths = (_PANE_M2K_W / 2, resistance - _PANE_M2K_W / 2)
    absorbed = zip(glazing.get("absorptances", [1 - passed - reflected]), depths, strict=False)
    inwards = sum(share * u_w_m2k * (1 / RATING_FILM_W_M2K + depth) for share, depth in absorbed)
    return {
        "facing": facing,
        "area_m2": area_m2,
        "u_w_m2k": u_w_m2k,
        "g_value": passed + inwards,
        "solar_transmittance": passed,
        "solar_reflectance": reflected,
        "panes": panes,
    }
