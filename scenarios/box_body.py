"""The surfaces of a car that is known only by its size, its windows and its K."""

from collections.abc import Mapping
from typing import Any

from scenarios.schema.base import is_number
from simcore.errors import InputError

SIZE_KEYS = ("length_m", "width_m", "height_m")
# Estimates. Frames then bridge the foam until the body has its K.
_LAYERS = (("aluminium", 3), ("foam", 120), ("glass_fibre_plastic", 4))
_AIR_SHARE = 0.85
# Fisher and Pedersen's walls under ceiling diffusers (second-hand), at an estimated 20 air changes.
_CONVECTION_W_M2K = 7.4
_FACINGS = {
    "roof": "up", "floor": "down", "left": "left", "right": "right", "front": "front",
    "rear": "rear",
}  # fmt: skip


def box_tables(vehicle: Mapping[str, Any]) -> dict[str, Any]:
    """What lies beneath the user's keys, as a preset would. The schema reports misshapen ones."""
    for name in (*SIZE_KEYS, "k_w_m2k"):
        if name not in vehicle:
            raise InputError(
                f"vehicle.{name} is missing. A car that is given by its size needs "
                "length_m, width_m, height_m and k_w_m2k."
            )
    length_m, width_m, height_m = size = [vehicle[name] for name in SIZE_KEYS]
    if not all(is_number(each) and each > 0 for each in size):
        return {}
    gross_m2 = (*[length_m * width_m] * 2, *[length_m * height_m] * 2, *[width_m * height_m] * 2)
    surfaces = {}
    for (name, facing), area_m2 in zip(_FACINGS.items(), gross_m2, strict=True):
        own = [part for key, part in _parts(vehicle, "surfaces").items() if key not in _FACINGS]
        taken = [*own, *_parts(vehicle, "windows").values()]
        taken_m2 = sum(part["area_m2"] for part in taken if part.get("facing") == facing)
        if taken_m2 > area_m2 * (1 + 1e-9):
            raise InputError(
                f"vehicle: the windows and surfaces that face {facing} have {taken_m2:g} m², but "
                f"that side of the car has {area_m2:g}. Check their areas and its size."
            )
        left_m2 = round(max(area_m2 - taken_m2, 0.0), 6)
        surfaces[name] = {"facing": facing, "area_m2": left_m2, "construction": "body"}
    layers = [{"material": name, "thickness_mm": mm} for name, mm in _LAYERS]
    volume_m3 = round(_AIR_SHARE * length_m * width_m * height_m, 3)
    return {
        "constructions": {"body": {"layers": layers, "inside_convection_w_m2k": _CONVECTION_W_M2K}},
        "vehicle": {
            "source": "The layers, their convection and the air volume are estimates for a car of "
            "this size.",
            "volume_m3": volume_m3,
            "surfaces": surfaces,
        },
    }


def _parts(vehicle: Mapping[str, Any], table: str) -> dict[str, dict[str, Any]]:
    parts = vehicle.get(table)
    return {
        name: part
        for name, part in (parts.items() if isinstance(parts, dict) else ())
        if isinstance(part, dict) and is_number(part.get("area_m2"))
    }
