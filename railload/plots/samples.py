"""The spread of a figure over a sweep's samples, and its causes."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from railload.findings.names import decimals_for, label_of, name_and_unit
from railload.findings.samples import main_figures, sample_decimals
from railload.plots import style
from railload.plots.findings import findings_of
from railload.plots.lettering import literal, shortened, with_fonts
from railload.results.grid import grid_of
from railload.results.result import Result
from simcore.errors import InputError, suggestion

MOST_BARS = 12


def sweep_spread(result: Result, quantity: str | None = None, *, ax: Axes | None = None) -> Axes:
    """A histogram of a figure over the samples, with its 5, 50 and 95 % values.

    Left out, `quantity` is the larger peak load.
    """
    summary, quantity = _chosen(result, quantity)
    values, marks = grid_of(result).figures(quantity), summary["percentiles"][quantity]
    ax = style.prepared(ax, 2.4)
    ax.hist(values[~np.isnan(values)], "rice", color=style.CYAN, edgecolor="white", linewidth=0.5)
    decimals = sample_decimals(np.array(list(marks.values())))
    for name, value in marks.items():
        ax.axvline(value, color=style.INK, linewidth=1, linestyle="-" if name == "p50" else "--")
        ax.annotate(
            f"{name[1:]} %: {value:z,.{decimals}f}", (value, 1), (0, 2),
            xycoords=ax.get_xaxis_transform(), textcoords="offset points",
            ha={"p5": "right", "p50": "center", "p95": "left"}[name], fontsize=style.SMALL_PT,
        )  # fmt: skip
    ax.set(xlabel=label_of(quantity), ylabel="Samples")
    ax.ticklabel_format(axis="x", useOffset=False, style="plain")
    return with_fonts(ax)


def sweep_effects(result: Result, quantity: str | None = None, *, ax: Axes | None = None) -> Axes:
    """The sampled keys by their share of a figure's variance, and the change over each range.

    Left out, `quantity` is the larger peak load.
    """
    summary, quantity = _chosen(result, quantity)
    effects = summary["effects"][quantity][:MOST_BARS]
    changes = np.array([each["change"] for each in effects])
    (label, unit), decimals = name_and_unit(quantity), max(decimals_for(changes) - 1, 0)
    ax = style.prepared(ax, 0.9 + 0.22 * len(effects))
    ax.grid(False)
    bars = ax.barh(
        range(len(effects)), [100 * each["share"] for each in effects], 0.7, color=style.COOLING
    )
    texts = [f"{change:+z,.{decimals}f} {unit}" for change in changes]
    ax.bar_label(bars, texts, padding=3, fontsize=style.SMALL_PT)
    ax.set_yticks(range(len(effects)), [literal(shortened(each["key"], 48)) for each in effects])
    ax.invert_yaxis()
    ax.margins(x=0.18)
    ax.set_xlabel(f"{label}: share of the variance, %")
    return with_fonts(ax)


def _chosen(result: Result, quantity: str | None) -> tuple[dict[str, Any], str]:
    summary = findings_of(result, "sweep")
    if "percentiles" not in summary:
        raise InputError("this plot shows a sweep with `samples`. For a grid, draw `sweep_lines`.")
    known = summary["percentiles"]
    quantity = quantity or next(iter(main_figures(summary) or known), "")
    if quantity not in known:
        raise InputError(f'the samples have no figure "{quantity}". {suggestion(quantity, known)}')
    return summary, quantity
