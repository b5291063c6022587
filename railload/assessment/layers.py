"""Within a construction, between its frames: temperatures, air gaps and condensation."""

from typing import Any

import numpy as np

from railload.assessment.winter import Winter
from scenarios.builders.walls import construction_wall
from scenarios.schema.constructions import Layer
from scenarios.schema.scenario import Design
from simcore.arrays import Array
from simcore.constants import DAY_S
from simcore.envelope.glaser import wet_zones
from simcore.envelope.steady import interface_temps

# A layer given by its resistance counts as a cavity does in ISO 13788 (recalled).
_CAVITY_M = 0.01
# Less than this is rounding, or what seeps through metal.
_LEAST_G_M2_DAY = 1e-3


def within_construction(design: Design, name: str, film: float, winter: Winter) -> dict[str, Any]:
    written = design.constructions[name].layers
    wall = construction_wall(design, name, winter.airs, film)
    in_journey = construction_wall(design, name)
    faces_c = interface_temps(wall, film, winter.airs)
    layers = []
    for layer, here, journey in zip(written, wall.layers, in_journey.layers, strict=True):
        entry = {"name": _label(layer), "resistance_m2k_w": here.resistance_m2k_w}
        if layer.air_gap_mm is not None:
            gap_m = layer.air_gap_mm / 1000
            entry["equivalent_conductivity_w_mk"] = gap_m / here.resistance_m2k_w
            entry["journey_conductivity_w_mk"] = gap_m / journey.resistance_m2k_w
        layers.append(entry)
    used = dict.fromkeys(layer.material for layer in written if layer.material is not None)
    unknown = [each for each in used if design.materials[each].vapour_resistance_factor is None]
    return {
        "k_w_m2k": wall.u_w_m2k(film),
        "journey_k_w_m2k": in_journey.u_w_m2k(film),
        "layers": layers,
        "interface_temps_c": faces_c.tolist(),
        "condensation": None if unknown else _condensation(design, written, faces_c, winter),
        "without_vapour_resistance": unknown,
    }


def _condensation(
    design: Design, layers: tuple[Layer, ...], faces_c: Array, winter: Winter
) -> list[dict[str, Any]]:
    """A foil is a layer of its own here, with the same temperature on both sides."""
    interfaces, air_m = [0], []
    for index, layer in enumerate(layers):
        for thickness_m in filter(None, (_as_air_m(design, layer), layer.vapour_barrier_m)):
            interfaces.append(index + 1)
            air_m.append(thickness_m)
    found = []
    for zone in wet_zones(faces_c[interfaces], np.array(air_m), *winter.vapour_pa):
        places = np.interp((zone.start, zone.end), range(len(interfaces)), interfaces).tolist()
        if (rate := zone.rate_kg_m2s * 1000 * DAY_S) > _LEAST_G_M2_DAY:
            found.append(
                {"where": _where(layers, *places), "interfaces": places, "rate_g_m2_day": rate}
            )
    return found


def _as_air_m(design: Design, layer: Layer) -> float:
    if layer.material is not None and layer.thickness_mm is not None:
        factor = design.materials[layer.material].vapour_resistance_factor
        assert factor is not None
        return factor * layer.thickness_mm / 1000
    return _CAVITY_M if layer.air_gap_mm is None else layer.air_gap_mm / 1000


def _where(layers: tuple[Layer, ...], start: float, end: float) -> str:
    names = ["the outdoor air", *map(_label, layers), "the cabin"]
    if start == end and start.is_integer():
        return f"between {names[int(start)]} and {names[int(start) + 1]}"
    return "in " + " and ".join(names[int(start) + 1 : int(np.ceil(end)) + 1])


def _label(layer: Layer) -> str:
    if layer.material is not None:
        return f"{layer.material} {layer.thickness_mm:g} mm"
    if layer.air_gap_mm is not None:
        return f"air gap {layer.air_gap_mm:g} mm"
    return f"resistance {layer.resistance_m2k_w:g} m²K/W"
