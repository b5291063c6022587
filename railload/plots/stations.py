"""Stops on a time axis, with names that keep clear of one another."""

import numpy as np
from matplotlib.axes import Axes

from railload.plots.history import History, chief_stops
from railload.plots.lettering import letters_wide, literal, shortened
from railload.plots.style import GREY, SMALL_PT
from simcore.arrays import Array

MOST_NAMED = 40
_MOST_LETTERS = 24
_LETTER_PT = 0.6 * SMALL_PT
_UPRIGHT_PT = 6.5
# Of the figure's width, what is left for the axes once labels and legend have theirs.
_AXES_SHARE = 0.85


def mark_stops(ax: Axes, history: History, named: bool) -> None:
    for start, end in history.stood_spans:
        ax.axvspan(start, end, color="#F4F4F4", linewidth=0, zorder=0)
    width_pt = _AXES_SHARE * ax.get_position().width * ax.figure.bbox.width * 72 / ax.figure.dpi
    most = min(MOST_NAMED, int(width_pt / (1.15 * _UPRIGHT_PT)))
    stops = sorted(chief_stops(history.stops, most), key=lambda stop: stop["arrival_s"])
    if not stops:
        return
    start, end = history.edges[[0, -1]]
    times = np.array([stop["date"] for stop in stops]).clip(start, end)
    along_top = ax.get_xaxis_transform()
    ax.vlines(times, 0, 1, transform=along_top, color=GREY, linewidth=0.4, alpha=0.45, zorder=1.5)
    if not named:
        return
    names = [shortened(stop["name"], _MOST_LETTERS) for stop in stops]
    widths_pt = np.array([_LETTER_PT * (letters_wide(name) + 2) for name in names])
    level = widths_pt.sum() < 0.85 * width_pt
    widths = (widths_pt if level else np.full(len(names), 1.15 * _UPRIGHT_PT)) / width_pt
    places = start + (end - start) * _spread((times - start) / (end - start), widths)
    for name, time, place in zip(names, times, places, strict=True):
        ax.annotate(
            literal(name),
            (time, 1),
            (place, 1.045),
            xycoords=along_top,
            textcoords=along_top,
            ha="center" if level else "left",
            va="bottom" if level else "center",
            rotation=0 if level else 90,
            rotation_mode="anchor",
            fontsize=SMALL_PT if level else _UPRIGHT_PT,
            arrowprops={
                "arrowstyle": "-",
                "color": GREY,
                "linewidth": 0.4,
                "relpos": (0.5, 0),
                "patchA": None,
                "shrinkA": 0,
                "shrinkB": 0,
            },
            bbox={"pad": 1, "visible": False},
        )


def _spread(wanted: Array, widths: Array) -> Array:
    """The nearest centres between 0 and 1 at which labels of these widths do not overlap."""
    from scipy.optimize import isotonic_regression

    packed = np.cumsum(widths) - (widths + widths[0]) / 2
    return packed + isotonic_regression(wanted - packed).x.clip(0, max(1 - packed[-1], 0))
