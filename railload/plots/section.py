"""The temperature field of a framed section."""

import os
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.ticker import MaxNLocator

from railload.plots.style import prepared
from simcore.envelope.section import Grid

if TYPE_CHECKING:
    from railload.assessment.section import SectionAssessment
    from simcore.envelope.field import Field

# Width over thickness. A section beyond these is drawn out of scale.
_SLENDERNESS = (1.5, 8.0)
_DRAWN_WIDTH_IN, _LETTERING_IN = 6.3, 1.6


def cross_section(
    section: "str | os.PathLike[str] | SectionAssessment",
    ax: Axes | None = None,
    *,
    outside_temp_c: float | None = None,
    inside_temp_c: float | None = None,
) -> Axes:
    """The temperatures in a section, with its outlines and its coldest inner point.

    A result of `railload.section` is drawn at its own air temperatures, and a file at 0 and 20 °C.
    """
    field, own_outside_c, own_inside_c = _solved(section)
    outside_temp_c = own_outside_c if outside_temp_c is None else outside_temp_c
    inside_temp_c = own_inside_c if inside_temp_c is None else inside_temp_c
    x_mm, y_mm = 1000 * field.grid.x_m, 1000 * field.grid.y_m
    slenderness = np.ptp(x_mm) / np.ptp(y_mm)
    drawn = float(np.clip(slenderness, *_SLENDERNESS))
    ax = prepared(ax, _DRAWN_WIDTH_IN / drawn + _LETTERING_IN)
    temps_c = outside_temp_c + (inside_temp_c - outside_temp_c) * field.factors
    levels = MaxNLocator(20).tick_values(outside_temp_c, inside_temp_c)
    bands = ax.contourf(x_mm, y_mm, temps_c, levels, cmap="RdYlBu_r")
    ax.add_collection(LineCollection(_outlines(field.section.blocks), colors="k", linewidths=0.6))
    ax.set_aspect(slenderness / drawn)
    ax.set_xlabel("x, mm")
    ax.set_ylabel("y from outside, mm")
    ax.figure.colorbar(
        bands, ax=ax, location="bottom", aspect=50, ticks=MaxNLocator(10),
        label=f"°C, with air at {outside_temp_c:g} °C outside and {inside_temp_c:g} °C inside",
    )  # fmt: skip

    column = temps_c[-1].argmin()
    point = float(x_mm[column]), float(y_mm[-1])
    ax.plot(*point, "o", color="k", markerfacecolor="w", clip_on=False, zorder=5)
    ax.annotate(
        f"coldest inner point, {temps_c[-1, column]:z.1f} °C",
        point,
        (0, 7),
        textcoords="offset points",
        ha=("left", "center", "right")[int(2.999 * (point[0] - x_mm[0]) / np.ptp(x_mm))],
        annotation_clip=False,
    )
    return ax


def _solved(section: "str | os.PathLike[str] | SectionAssessment") -> tuple["Field", float, float]:
    """The field, and the two airs to draw it at unless others are given."""
    from railload.assessment.section import field_of
    from scenarios.builders.sections import load_section

    if isinstance(section, str | os.PathLike):
        return load_section(section, {}).solved(), 0.0, 20.0
    return field_of(section), section.summary["outside_temp_c"], section.summary["inside_temp_c"]


def _outlines(blocks: Grid) -> list[list[tuple[float, float]]]:
    x, y, cells = 1000 * blocks.x_m, 1000 * blocks.y_m, blocks.conductivity_w_mk
    upright = [[(x[i + 1], y[j]), (x[i + 1], y[j + 1])] for j, i in np.argwhere(np.diff(cells))]
    level = [
        [(x[i], y[j + 1]), (x[i + 1], y[j + 1])] for j, i in np.argwhere(np.diff(cells, axis=0))
    ]
    return upright + level
