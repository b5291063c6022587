"""A unit's data sheet, beside the points at which it ran."""

import numpy as np
from matplotlib.axes import Axes

from railload.engine.accounts.equipment import working_points
from railload.findings.equipment import ENTERING_NAMES, spread_over
from railload.plots import style
from railload.plots.history import History
from railload.plots.lettering import with_fonts

_MOST_LABELS = (10, 8)
_CELLS = (140, 80)


def data_sheet(history: History, duty: str, *, ax: Axes | None = None) -> Axes:
    sheet, ax = history.case.summary["data_sheets"][duty], style.prepared(ax)
    points = np.column_stack(working_points(history.rows, duty, sheet["outdoor_air_change_k"])[:2])
    # A table that holds for any entering air is drawn across the points.
    entering_c = sheet["entering_c"] or [(points[:, 1].max() if len(points) else 20.0) + 1]
    outdoor_c = sheet["outdoor_c"]
    if len(entering_c) > 1:
        ax.fill_between(
            [outdoor_c[0], outdoor_c[-1]], entering_c[0], entering_c[-1], color="#F0F0F0"
        )
    else:
        ax.axvspan(outdoor_c[0], outdoor_c[-1], color="#F0F0F0")
    if len(points):
        # Of points that would hide one another, one is enough.
        cell = np.maximum(np.ptp(points, axis=0), 1.0) / _CELLS
        points = points[np.unique((points / cell).round(), axis=0, return_index=True)[1]]
        ax.plot(
            *points.T, "o", color=style.COOLING if duty == "cooling" else style.HEATING,
            markersize=4 if len(points) < 200 else 2.2, markeredgewidth=0, alpha=0.55,
            label="Rows in which it ran",
        )  # fmt: skip
    down, across = np.meshgrid(outdoor_c, entering_c)
    label = "The table, with the\nkW of one unit"
    ax.plot(down.ravel(), across.ravel(), "+", color=style.INK, markersize=5, label=label)
    for row in spread_over(len(outdoor_c), _MOST_LABELS[0]):
        for column in spread_over(len(entering_c), _MOST_LABELS[1]):
            ax.annotate(
                f"{sheet['unit_capacity_kw'][row][column]:.3g}",
                (outdoor_c[row], entering_c[column]), (0, 4), textcoords="offset points",
                ha="center", fontsize=6.5, color=style.INK,
            )  # fmt: skip
    ax.margins(0.05, 0.1)
    ax.set(xlabel="Outdoor temperature, °C", ylabel=f"Entering {ENTERING_NAMES[duty]}, °C")
    ax.grid(False)
    style.legend_beside(ax)
    return with_fonts(ax)
