"""A run beside its log."""

import numpy as np
from matplotlib.axes import Axes

from railload.engine.logged import MEASURED
from railload.findings.names import name_and_unit
from railload.plots import style
from railload.plots.history import History, history_of
from railload.plots.lettering import literal, with_fonts
from railload.results.result import Result
from simcore.arrays import Array


def measured(
    result: Result, column: str = "cabin_temp_c", *, ax: Axes | None = None, case: int | None = None
) -> Axes:
    """A column of a run with a log, or of a calibration, with what was measured laid over it."""
    history = history_of(result, case)
    logged, (name, unit) = history.column(MEASURED + column), name_and_unit(column)
    scale, unit = (1e-3, "kW") if unit == "W" else (1.0, unit)
    ax, middles = style.prepared(ax, 2.6), (history.edges[1:] + history.edges[:-1]) / 2
    simulated = scale * history.mean(history.column(column))
    ax.plot(middles, simulated, color=style.CYAN, linewidth=2.6, label="Simulated")
    size = 1.7 if len(middles) > 150 else 3.0
    points = scale * _known_means(history, logged)
    ax.plot(middles, points, "o", color=style.HEATING, markersize=size, mew=0, label="Measured")
    ax.ticklabel_format(axis="y", useOffset=False, style="plain")
    history.set_time_axis(ax)
    ax.set_ylabel(literal(f"{name}, {unit}"))
    style.legend_beside(ax)
    ax.get_legend().legend_handles[1].set_markersize(4)  # type: ignore[union-attr]
    return with_fonts(ax)


def _known_means(history: History, values: Array) -> Array:
    share = history.mean(1.0 * ~np.isnan(values))
    means = history.mean(np.nan_to_num(values))
    return np.divide(means, share, out=np.full(len(means), np.nan), where=share > 0.5)
