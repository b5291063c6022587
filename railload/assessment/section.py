"""A framed section: its U by three methods, its coldest inner point, and its response factors."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from railload.arguments import count, optional_number
from railload.assessment.result import Assessment, frame_of
from railload.assessment.wall import factor_columns, factor_series
from railload.assessment.winter import winter_airs
from railload.findings.blocks import Block
from railload.findings.wall import section_blocks
from scenarios.builders.sections import NamedSection, field_warnings, load_section
from scenarios.loading import Source, load_design
from scenarios.schema.simulation import Simulation
from simcore.arrays import Array
from simcore.conduction.factors import MOST_TERMS, terms_needed
from simcore.constants import HOUR_S
from simcore.envelope.arcs import NotApplicableError, by_arcs
from simcore.envelope.field import Field
from simcore.envelope.limits import dry_below_pct
from simcore.envelope.reduction import section_modes
from simcore.envelope.steady import Airs
from simcore.envelope.strips import by_sections
from simcore.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

# ISO 6946 allows a mean of the two bounds only up to this ratio between them (recalled).
_WIDEST_BOUNDS = 1.5


@dataclass(frozen=True, repr=False, eq=False)
class SectionAssessment(Assessment):
    """For each m² of wall. `plots.cross_section` draws its field."""

    u_w_m2k: float
    """Of the plane field, from air to air."""
    frames_u_w_m2k: float
    """What the frames add to the wall between them."""
    coldest_inner_temp_c: float
    """On the inside face."""
    x: Array | None
    """The response factors of the outer face in W/m²K. None without `step_s` or `terms`."""
    y: Array | None
    """Those that pass heat through the wall."""
    z: Array | None
    """Those of the inner face."""
    _title: str
    _field: Field

    def to_dataframe(
        self, table: Literal["methods", "field", "factors"] = "methods"
    ) -> "pd.DataFrame":
        """U by `methods`, the temperature at each node of the `field`, or the `factors`."""
        found, grid = self.summary, self._field.grid
        airs = Airs(found["outside_temp_c"], found["inside_temp_c"])
        x_mm, y_mm = (1000 * each.ravel() for each in np.meshgrid(grid.x_m, grid.y_m))
        temps_c = airs.outside_c + airs.difference_k * self._field.factors.ravel()
        tables = {
            "methods": [
                {"method": name, "u_w_m2k": u, "deviation_pct": found["deviation_pct"].get(name, 0)}
                for name, u in found["u_w_m2k"].items()
            ],
            "field": {"x_mm": x_mm, "y_mm": y_mm, "temp_c": temps_c},
            **({"factors": factor_columns(found)} if "y" in found else {}),
        }
        return frame_of(tables, table)

    def _blocks(self) -> Iterable[Block]:
        return section_blocks(self._title, self.summary)


def section(
    source: str | os.PathLike[str] | Mapping[str, Any],
    *,
    materials: Source | None = None,
    outside_temp_c: float = -20,
    inside_temp_c: float = 20,
    step_s: float | None = None,
    terms: int | None = None,
) -> SectionAssessment:
    """Solve the thermal bridge that a section file, or a dictionary of its keys, draws.

    `materials` is a scenario whose materials serve too. With `step_s` or `terms` the result has
    response factors for each m² of wall, at the file's films. Left out, the step is 3600 s and
    the terms are the fewest that keep δ below 1e-4.
    """
    airs = winter_airs(outside_temp_c, inside_temp_c)
    step_s = optional_number("step_s", step_s, 1, 1e7)
    terms = None if terms is None else count("terms", terms, MOST_TERMS)
    drawing = load_section(source, {} if materials is None else load_design(materials).materials)
    field = drawing.solved()
    found = {"title": drawing.title, **_steady(field, airs)}
    if step_s or terms:
        found["warnings"] += _storage_warnings(drawing)
        modes = replace(section_modes(drawing.section), u_w_m2k=field.u_w_m2k)
        step_s = step_s or HOUR_S
        terms = terms or terms_needed(modes, step_s, Simulation().tolerance)
        found |= {"step_s": step_s, **factor_series(modes, step_s, terms)}
    x, y, z = (np.array(found[name]) if name in found else None for name in "xyz")
    figures = field.u_w_m2k, found["frames_u_w_m2k"], found["coldest_inner"]["temp_c"]
    return SectionAssessment(found, *figures, x, y, z, drawing.title or drawing.name, field)


def field_of(result: SectionAssessment) -> Field:
    return result._field


def _storage_warnings(drawing: NamedSection) -> list[str]:
    remedy = "Name a material, from the library or from a table [materials.NAME] in this file."
    if not drawing.section.blocks.capacity_j_m3k.any():
        raise InputError(
            f"{drawing.name}: response factors need heat capacities, and the rectangles have "
            f"conductivities alone. {remedy}"
        )
    bare = ", ".join(f"rectangles[{index}]" for index in drawing.section.without_storage)
    if not bare:
        return []
    return [f"No heat is stored in {bare}, which suits only a cavity. {remedy}"]


def _steady(field: Field, airs: Airs) -> dict[str, Any]:
    section, bounds, notes = field.section, by_sections(field.section), {}
    if bounds.layers_w_m2k > _WIDEST_BOUNDS * bounds.strips_w_m2k:
        notes["sections"] = (
            f"Its bounds of {bounds.strips_w_m2k:.3f} and {bounds.layers_w_m2k:.3f} W/m²K are too "
            "far apart for their mean to be trusted, as is usual with metal frames."
        )
    try:
        arcs = by_arcs(section)
    except NotApplicableError as reason:
        arcs, notes["arcs"] = None, str(reason)
    estimates = {"sections": bounds.u_w_m2k, "arcs": arcs}
    x_m, factor = field.coldest_inner
    width_m = float(field.grid.x_m[-1] - field.grid.x_m[0])
    frames_u = field.u_w_m2k - section.clear_u_w_m2k
    return {
        "u_w_m2k": {"finite_difference": field.u_w_m2k, **estimates},
        "deviation_pct": {
            method: u and 100 * (u / field.u_w_m2k - 1) for method, u in estimates.items()
        },
        "notes": notes,
        "bounds_w_m2k": [bounds.strips_w_m2k, bounds.layers_w_m2k],
        "clear_u_w_m2k": section.clear_u_w_m2k,
        "frames_u_w_m2k": frames_u,
        "frames_w_mk": frames_u * width_m,
        "outside_film_w_m2k": section.outside_film_w_m2k,
        "inside_film_w_m2k": section.inside_film_w_m2k,
        "outside_temp_c": airs.outside_c,
        "inside_temp_c": airs.inside_c,
        "heat_flow_w_m": field.u_w_m2k * width_m * airs.difference_k,
        "mean_inner_temp_c": airs.at(1 - field.u_w_m2k / section.inside_film_w_m2k),
        "coldest_inner": {
            "x_mm": 1000 * x_m,
            "temp_c": airs.at(factor),
            "temperature_factor": factor,
            "dry_below_rh_pct": dry_below_pct(airs.at(factor), airs.inside_c),
        },
        "grid": {"nodes": field.factors.size, "last_change_pct": 100 * field.last_change},
        "warnings": field_warnings(field),
    }
