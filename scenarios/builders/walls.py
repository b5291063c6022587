"""Constructions and surfaces as walls."""

from scenarios.loading import errors_at_key
from scenarios.schema.scenario import Design, origin_of
from scenarios.schema.vehicle import Mass, Surface, Vehicle, Window
from simcore.conduction.wall import Layer, Wall, slab, with_frames
from simcore.envelope.steady import PAINT_EMISSIVITY, AirGap, Airs, with_gaps_settled
from simcore.errors import InputError, suggestion
from simcore.films import FIXED, FLAT_PLATE, RATING_FILM_W_M2K, TB1951, FilmLaw
from weather.files import InputFile

_GAP_EMISSIVITIES = (PAINT_EMISSIVITY, PAINT_EMISSIVITY)


def construction_wall(
    design: Design,
    name: str,
    airs: Airs | None = None,
    outside_film_w_m2k: float = RATING_FILM_W_M2K,
) -> Wall:
    """The plain layers, without frames. Air gaps are as `airs` and the film leave them."""
    if name not in design.constructions:
        raise InputError(
            f'{origin_of(design).name}: no construction "{name}". '
            + suggestion(name, design.constructions)
        )
    construction = design.constructions[name]
    layers: list[Layer | AirGap] = []
    for layer in construction.layers:
        if layer.material is not None and layer.thickness_mm is not None:
            material = design.materials[layer.material]
            properties = (
                material.conductivity_w_mk,
                material.density_kg_m3,
                material.specific_heat_j_kgk,
            )
            layers.append(slab(layer.thickness_mm / 1000, *properties))
        elif layer.air_gap_mm is not None:
            layers.append(AirGap(layer.air_gap_mm / 1000, layer.emissivities or _GAP_EMISSIVITIES))
        else:
            assert layer.resistance_m2k_w is not None
            layers.append(Layer(layer.resistance_m2k_w))
    airs = airs or Airs(*construction.air_gap_temps_c)
    return with_gaps_settled(layers, construction.inside_film_w_m2k, outside_film_w_m2k, airs)


def surface_wall(design: Design, name: str, surface: Surface) -> Wall:
    """The surface's construction with its frames."""
    plain = construction_wall(design, surface.construction)
    wall = Wall(plain.layers, inside_film_w_m2k(design, surface))
    if surface.section is None and not surface.frames_u_w_m2k:
        return wall
    if surface.section is not None:
        from scenarios.builders.sections import framed_wall  # most cars name no section

        with errors_at_key(design, f"vehicle.surfaces.{name}.section"):
            return framed_wall(design, surface, wall)
    with errors_at_key(design, f"vehicle.surfaces.{name}.frames_u_w_m2k"):
        framed_u = wall.u_w_m2k(RATING_FILM_W_M2K) + surface.frames_u_w_m2k
        return with_frames(wall, framed_u, RATING_FILM_W_M2K)


def inside_film_w_m2k(design: Design, surface: Surface) -> float:
    """Convection and radiation together."""
    return design.constructions[surface.construction].combined_film_w_m2k(surface.inside_emissivity)


def window_wall(window: Window) -> Wall:
    glazing = 1 / window.u_w_m2k - 1 / RATING_FILM_W_M2K - 1 / window.inside_film_w_m2k
    return Wall((Layer(glazing),), window.inside_film_w_m2k)


def surfaces_of(vehicle: Vehicle) -> dict[str, Surface]:
    return {name: surface for name, surface in vehicle.surfaces.items() if surface.area_m2}


def windows_of(vehicle: Vehicle) -> dict[str, Window]:
    return {name: window for name, window in vehicle.windows.items() if window.area_m2}


def masses_of(vehicle: Vehicle) -> list[Mass]:
    return [mass for mass in vehicle.masses.values() if mass.mass_kg]


def film_law(vehicle: Vehicle | None) -> FilmLaw:
    if vehicle is None or vehicle.outside_film == "tb1951":
        return FilmLaw(TB1951, 0.0, 0.0)
    if vehicle.outside_film == "flat-plate":
        return FilmLaw(FLAT_PLATE, 0.0, float(vehicle.length_m))
    return FilmLaw(FIXED, float(vehicle.outside_film), 0.0)


def section_files(design: Design) -> tuple[InputFile, ...]:
    """The files that the car's surfaces name, each once."""
    files = {}
    for name, surface in design.vehicle.surfaces.items() if design.vehicle else ():
        if surface.section is not None and surface.area_m2:
            with errors_at_key(design, f"vehicle.surfaces.{name}.section"):
                files[surface.section] = origin_of(design).files.file(surface.section)
    return tuple(files.values())
