"""Section files, and the frames that they add to a surface."""

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

from pydantic import ValidationError

from scenarios import bundled
from scenarios.overrides import merged
from scenarios.schema.constructions import Material
from scenarios.schema.messages import explain
from scenarios.schema.scenario import Design, origin_of
from scenarios.schema.section import SectionFile
from scenarios.schema.vehicle import Surface
from scenarios.toml_files import read_toml
from simcore.conduction.wall import Wall, with_frames
from simcore.envelope.framed import FramedWall
from simcore.envelope.section import Rectangle, Section, corner_contacts
from simcore.errors import InputError, suggestion
from simcore.films import RATING_FILM_W_M2K
from weather.files import InputFile

if TYPE_CHECKING:
    from simcore.envelope.field import Field

# How far U between the frames may lie from the construction's, for the two to be one wall.
_MOST_MISMATCH = 0.03
# On the finest grid that is allowed, U may still move by this share without remark.
_MOST_UNSETTLED = 0.005
# Where some rectangles have no material, the others must store this share of what the layers do.
_LEAST_STORED = 0.9


class NamedSection(NamedTuple):
    name: str
    title: str
    section: Section

    def solved(self) -> "Field":
        # scipy is slow to import, and most journeys name no section.
        from simcore.envelope.field import settled_field

        try:
            return settled_field(self.section)
        except InputError as error:
            raise InputError(f"{self.name}: {error}") from None


def load_section(
    source: str | os.PathLike[str] | Mapping[str, Any] | InputFile,
    materials: Mapping[str, Material],
) -> NamedSection:
    """`materials` add to the built-in library or override it, and so do the section's own."""
    if isinstance(source, Mapping):
        return _drawn("section", dict(source), materials)
    file = source if isinstance(source, InputFile) else InputFile.at(os.fspath(source))
    return _drawn(file.name, read_toml(file), materials)


def _drawn(file: str, tables: dict[str, Any], materials: Mapping[str, Material]) -> NamedSection:
    given = bundled.material_library() | {name: m.model_dump() for name, m in materials.items()}
    if isinstance(own := tables.get("materials"), dict):
        tables = merged({"materials": {name: given[name] for name in own if name in given}}, tables)
    try:
        written = SectionFile.model_validate(tables)
    except ValidationError as error:
        raise explain(error, SectionFile, file) from None
    known = given | {name: each.model_dump() for name, each in written.materials.items()}
    rectangles = []
    for index, each in enumerate(written.rectangles):
        if each.material is not None and each.material not in known:
            raise InputError(
                f'{file}: rectangles[{index}].material: no material "{each.material}". '
                + suggestion(each.material, known)
            )
        x_m, y_m = ((start / 1000, end / 1000) for start, end in (each.x_mm, each.y_mm))
        if each.conductivity_w_mk is not None:
            rectangles.append(Rectangle(each.conductivity_w_mk, x_m, y_m))
            continue
        material = known[str(each.material)]
        capacity = material["density_kg_m3"] * material["specific_heat_j_kgk"]
        rectangles.append(Rectangle(material["conductivity_w_mk"], x_m, y_m, capacity))
    section = Section(tuple(rectangles), written.outside_film_w_m2k, written.inside_film_w_m2k)
    return NamedSection(file, written.title, section)


def surface_field(design: Design, surface: Surface, outside_film_w_m2k: float) -> "Field":
    """The field of a surface's section, with the car's materials and its construction's film."""
    assert surface.section is not None
    drawing = load_section(origin_of(design).files.file(surface.section), design.materials)
    construction = design.constructions[surface.construction]
    section = replace(
        drawing.section,
        outside_film_w_m2k=outside_film_w_m2k,
        inside_film_w_m2k=construction.combined_film_w_m2k(surface.inside_emissivity),
    )
    return drawing._replace(section=section).solved()


def framed_wall(design: Design, surface: Surface, plain: Wall) -> Wall:
    """The surface's `plain` wall with its section's frames, and their storage if it is known."""
    field = surface_field(design, surface, RATING_FILM_W_M2K)
    section, plain_u = field.section, plain.u_w_m2k(RATING_FILM_W_M2K)
    u_w_m2k = plain_u + _frames_u_w_m2k(field, surface, plain_u)
    wall = with_frames(plain, u_w_m2k, RATING_FILM_W_M2K)
    stores_enough = section.clear_capacity_j_m2k > _LEAST_STORED * plain.capacity_j_m2k
    if section.without_storage and not stores_enough:
        return wall
    return FramedWall(wall.layers, wall.inside_film_w_m2k, section)


def _frames_u_w_m2k(field: "Field", surface: Surface, plain_u: float) -> float:
    for warning in field_warnings(field):
        raise InputError(f"{surface.section}: {warning}")
    clear_u = field.section.clear_u_w_m2k
    if abs(clear_u / plain_u - 1) > _MOST_MISMATCH:
        instead = f", or replace the section by frames_u_w_m2k = {field.u_w_m2k - plain_u:.3f}"
        raise InputError(
            f'{surface.section} and the construction "{surface.construction}" are not the same '
            f"wall: between its frames the section has U = {clear_u:.3f} W/m²K, and the "
            f"construction {plain_u:.3f}. Give them the same layers"
            f"{instead * (field.u_w_m2k > plain_u)}."
        )
    return field.u_w_m2k - clear_u


def field_warnings(field: "Field") -> list[str]:
    """Reasons to distrust a field. `railload section` shows them, and a journey stops at them."""
    found = [
        f"rectangles[{index}] is wholly covered by later ones, so it counts for nothing. "
        "Move it after them, or remove it."
        for index in field.section.hidden
    ]
    found += [
        f"Two pieces of metal touch only at the point {place}, where the heat flow has no "
        "definite value. Let them overlap, or part them."
        for place in corner_contacts(field.section.blocks)
    ]
    if field.last_change > _MOST_UNSETTLED:
        found.append(
            f"U still changes by {100 * field.last_change:.1f} % on the finest grid. "
            "Draw one frame, or merge small rectangles."
        )
    return found
