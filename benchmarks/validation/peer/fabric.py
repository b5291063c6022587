"""The box's walls, windows and films as IDF objects."""

import math
from collections.abc import Iterator

import numpy as np

from benchmarks.validation.glazing import PANES
from benchmarks.validation.peer.model import Model, entry
from scenarios.builders.films import Films
from scenarios.schema.vehicle import INSIDE_SOLAR_ABSORPTANCE, Surface, Window
from simcore.arrays import Array
from simcore.cabin.parts import Inside
from simcore.constants import OUTSIDE_RADIATION_W_M2K

# The corners of a unit cube's faces, anticlockwise from the upper left as seen from outside.
_CORNERS = {
    "up": ((0, 1, 1), (0, 0, 1), (1, 0, 1), (1, 1, 1)),
    "down": ((1, 1, 0), (1, 0, 0), (0, 0, 0), (0, 1, 0)),
    "right": ((0, 0, 1), (0, 0, 0), (1, 0, 0), (1, 0, 1)),
    "left": ((1, 1, 1), (1, 1, 0), (0, 1, 0), (0, 1, 1)),
    "front": ((1, 0, 1), (1, 0, 0), (1, 1, 0), (1, 1, 1)),
    "rear": ((0, 1, 1), (0, 1, 0), (0, 0, 0), (0, 0, 1)),
}
_NO_EMISSIVITY = 1e-6  # EnergyPlus refuses 0


def fabric(model: Model) -> Iterator[str]:
    vehicle = model.scenario.vehicle
    yield entry("WindowMaterial:Gas", "gap", "Air", PANES["air_gap_m"])
    films = Films(model.scenario, vehicle)
    for surface in vehicle.surfaces.values():
        inside = films.inside_of_surface(surface)
        yield from _surface(model, surface, inside)
        yield from _films(model, surface.facing, surface, inside)
    for name, window in vehicle.windows.items():
        inside = films.inside_of_window(window)
        yield from _window(model, name, window, inside)
        yield from _films(model, name, window, inside)


def _surface(model: Model, surface: Surface, inside: Inside) -> Iterator[str]:
    facing, construction = surface.facing, model.scenario.constructions[surface.construction]
    names = [f"{facing}{index}" for index in range(len(construction.layers))]
    inside_absorptance = surface.inside_solar_absorptance or INSIDE_SOLAR_ABSORPTANCE
    for name, layer in zip(names, construction.layers, strict=True):
        emissivity, absorptance, texture = (
            (surface.emissivity, surface.solar_absorptance, "Rough")
            if name == names[0]
            else (_emissivity(inside), inside_absorptance, "Smooth")
        )
        optics = (emissivity or _NO_EMISSIVITY, absorptance, absorptance)
        if layer.material is None or layer.thickness_mm is None:
            yield entry("Material:NoMass", name, texture, layer.resistance_m2k_w, *optics)
            continue
        material = model.scenario.materials[layer.material]
        thermal = (material.conductivity_w_mk, material.density_kg_m3, material.specific_heat_j_kgk)
        yield entry("Material", name, texture, layer.thickness_mm / 1000, *thermal, *optics)
    yield entry("Construction", facing, *names)

    # With convection given, NoWind only keeps rain off, which railload does not model.
    yield entry(
        "BuildingSurface:Detailed",
        *(facing, {"up": "Roof", "down": "Floor"}.get(facing, "Wall"), facing, "car", ""),
        *("Outdoors", "", "NoSun" if facing == "down" else "SunExposed"),
        *("NoWind", "autocalculate", 4),
        *_corners(model, facing).ravel(),
    )


def _window(model: Model, name: str, window: Window, inside: Inside) -> Iterator[str]:
    faces = {
        "outer": (window.emissivity or _NO_EMISSIVITY, PANES["emissivity"]),
        "inner": (PANES["emissivity"], _emissivity(inside) or _NO_EMISSIVITY),
    }
    optics = (PANES["solar_T"], PANES["solar_R"], PANES["solar_R"])
    for pane, emissivities in faces.items():
        yield entry(
            "WindowMaterial:Glazing",
            *(f"{name}_{pane}", "SpectralAverage", "", PANES["pane_m"], *optics, *optics),
            *(0, *emissivities, PANES["k"]),
        )
    yield entry("Construction", name, f"{name}_outer", "gap", f"{name}_inner")

    wall = _corners(model, window.facing)
    wall_m2 = np.linalg.norm(np.cross(wall[1] - wall[0], wall[3] - wall[0]))
    middle = wall.mean(axis=0)
    corners = middle + (wall - middle) * math.sqrt(window.area_m2 / wall_m2)
    yield entry(
        "FenestrationSurface:Detailed",
        *(name, "Window", name, window.facing, "", "autocalculate", "", 1, 4, *corners.ravel()),
    )


def _corners(model: Model, facing: str) -> Array:
    return np.array(_CORNERS[facing]) * model.size_m


def _emissivity(inside: Inside) -> float:
    """EnergyPlus takes a combined film as convection, with no radiation beside it."""
    return 0.0 if inside.convection_w_m2k is None else inside.emissivity


def _films(model: Model, name: str, part: Surface | Window, inside: Inside) -> Iterator[str]:
    """EnergyPlus adds its own radiation to the convection that it is given."""
    radiation_w_m2k = part.emissivity * OUTSIDE_RADIATION_W_M2K
    if model.film_schedule_w_m2k:
        minutes = (
            f"Until: {minute // 60}:{minute % 60:02},{film - radiation_w_m2k:.4f}\n"
            for minute, film in enumerate(model.film_schedule_w_m2k, start=1)
        )
        yield entry("Schedule:Compact", name, "", "Through: 12/31", "For: AllDays", *minutes)
        outside: tuple[object, ...] = ("Schedule", "", name)
    elif part.outside_convection_w_m2k:
        outside = ("Value", part.outside_convection_w_m2k, "")
    else:
        outside = ("Value", float(model.scenario.vehicle.outside_film) - radiation_w_m2k, "")
    yield entry(
        "SurfaceProperty:ConvectionCoefficients",
        *(name, "Outside", *outside, ""),
        *("Inside", "Value", inside.convection_w_m2k or inside.film_w_m2k),
    )
