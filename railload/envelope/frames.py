"""A section's U by three methods, and its coldest inner point."""

from typing import Any

from scenarios.builders.sections import field_warnings
from simcore.envelope.arcs import NotApplicableError, by_arcs
from simcore.envelope.field import Field
from simcore.envelope.limits import dry_below_pct
from simcore.envelope.steady import Airs
from simcore.envelope.strips import by_sections

# ISO 6946 allows a mean of the two bounds only up to this ratio between them (recalled).
_WIDEST_BOUNDS = 1.5


def assess_section(field: Field, airs: Airs) -> dict[str, Any]:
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
