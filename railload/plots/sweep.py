"""A figure of each case of a sweep, against the keys that were varied."""

from collections.abc import Sequence
from datetime import UTC
from textwrap import fill
from typing import Any

import numpy as np
from matplotlib import dates
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import MaxNLocator

from railload.findings.names import decimals_for, label_of
from railload.plots import style
from railload.plots.findings import findings_of
from railload.plots.lettering import letters_wide, literal, shortened, with_fonts
from railload.results.grid import Grid, Key, grid_of
from railload.results.result import Result
from simcore.arrays import Array
from simcore.errors import InputError

MOST_LINES = 8
_MOST_MARKERS = 40
_MOST_NUMBERED = (12, 12)
_MOST_VECTOR_CELLS = 1000


def sweep_lines(
    result: Result,
    quantity: str = "peak_cooling_kw",
    along: str | None = None,
    *,
    ax: Axes | None = None,
) -> Axes:
    """A figure of the cases' summaries along one varied key, by default the first.

    There is a line for each combination of the other keys or, past eight, their range.
    A cross on the axis marks where a case failed.
    """
    grid = _grid(result)
    key, values = grid.key(along or next(iter(grid.varying or grid.keys))), grid.figures(quantity)
    others = [grid.key(name) for name in grid.varying if name != key.name]
    ax = style.prepared(ax, 3.0)
    x = _set_x_axis(ax, key)
    settings = np.column_stack([other.places for other in others] or [0 * key.places])
    combinations, line_of = np.unique(settings, axis=0, return_inverse=True)
    table = np.full((len(combinations), len(x)), np.nan)
    table[line_of.ravel(), key.places] = values
    # Between words there is nothing to interpolate.
    joined = key.numbers is not None or key.dates is not None
    if len(table) <= MOST_LINES:
        for index, (places, line) in enumerate(zip(combinations, table, strict=True)):
            texts = [shortened(o.texts[p], 22) for o, p in zip(others, places, strict=False)]
            look = style.series_style(index)
            look["linestyle"] = look["linestyle"] if joined else "none"
            label = ", ".join(texts) + " (failed)" * bool(np.isnan(line).all())
            crowded = joined and len(x) > _MOST_MARKERS
            size = 0 if crowded and not np.isnan(line).any() else 1.5 if crowded else 4
            ax.plot(x, line, linewidth=1.3, markersize=size, label=label or None, **look)
        title = ",\n".join(_brief(other.name) for other in others)
    else:
        _draw_range(ax, x, table, joined)
        title = f"Over {len(table):,} settings\nof the other keys"
    # The legend names a line that failed throughout.
    partly = ~np.isnan(table).all(axis=1) | (len(table) > MOST_LINES)
    if (failed := np.isnan(table[partly]).any(axis=0)).any():
        ax.plot(
            x[failed], 0 * x[failed], "x", color=style.HEATING, clip_on=False, zorder=3,
            transform=ax.get_xaxis_transform(), label="A case failed",
        )  # fmt: skip
    ax.set_ylabel(fill(label_of(quantity), 20))
    ax.ticklabel_format(axis="y", useOffset=False, style="plain")
    style.legend_beside(ax, title=title)
    return with_fonts(ax)


def sweep_map(
    result: Result,
    quantity: str = "peak_cooling_kw",
    keys: Sequence[str] | None = None,
    *,
    ax: Axes | None = None,
) -> Axes:
    """A figure of the cases' summaries as a heat map over two varied keys, by default the first.

    Where more keys were varied, a cell shows the highest of its cases that ran, and is grey if
    none did.
    """
    grid = _grid(result)
    names = list(keys or grid.varying[:2])
    if len(names) != 2 or names[0] == names[1]:
        raise InputError("a heat map needs two varied keys. For one, draw `sweep_lines`.")
    across, up = map(grid.key, names)
    values = grid.figures(quantity)
    table = np.full((len(up.texts), len(across.texts)), np.nan)
    np.fmax.at(table, (up.places, across.places), values)
    ax = style.prepared(ax, 3.4)
    ax.grid(False)
    ax.set_facecolor(style.PALE)
    cells = ax.pcolormesh(
        np.arange(table.shape[1] + 1) - 0.5, np.arange(table.shape[0] + 1) - 0.5, table,
        cmap=style.SCALE, rasterized=table.size > _MOST_VECTOR_CELLS,
    )  # fmt: skip
    if (np.array(table.shape) <= _MOST_NUMBERED).all():
        decimals, middle = decimals_for(table), np.mean(cells.get_clim())
        for (row, column), value in np.ndenumerate(table):
            ax.text(
                column, row, "failed" if np.isnan(value) else f"{value:z,.{decimals}f}",
                ha="center", va="center", fontsize=7,
                color="white" if value <= middle else style.INK,
            )  # fmt: skip
    for axis, key in ((ax.xaxis, across), (ax.yaxis, up)):
        _name_places(axis, key)
    ax.set(xlabel=literal(shortened(across.name, 80)), ylabel=literal(_brief(up.name, 40)))
    more = "\n(highest over the other keys)" * bool(set(grid.varying) - set(names))
    style.colour_bar(ax, cells, label_of(quantity) + more)
    return with_fonts(ax)


def _grid(result: Result) -> Grid:
    if "ranges" in findings_of(result, "sweep"):
        raise InputError("this plot shows a grid. For samples, draw `sweep_effects`.")
    return grid_of(result)


def _brief(name: str, most_letters: int = 28) -> str:
    """The end of a key tells the most."""
    while letters_wide(name) > most_letters and "." in name:
        name = name.partition(".")[2]
    return shortened(name, most_letters)


def _set_x_axis(ax: Axes, key: Key) -> Array:
    ax.set_xlabel(literal(shortened(key.name, 80)))
    if key.dates is not None:
        style.set_date_axis(ax, UTC)
        first, last = key.texts[0][:16].replace("T", " "), key.texts[-1][:16].replace("T", " ")
        ax.set_xlabel(f"{ax.get_xlabel()}, {first} to {last}")
        x = np.asarray(dates.date2num(key.dates))
    elif key.numbers is not None:
        x = key.numbers
        if len(x) > 2 and x[0] > 0 and x[-1] > 100 * x[0] and x[-1] - x[-2] > 10 * (x[1] - x[0]):
            ax.set_xscale("log")
            ax.xaxis.set_major_formatter("{x:g}")
        else:
            whole = bool((x == x.round()).all())
            ax.xaxis.set_major_locator(MaxNLocator(10, steps=[1, 2, 5, 10], integer=whole))
    else:
        x = np.arange(len(key.texts), dtype=float)
        _name_places(ax.xaxis, key)
        ax.set_xlim(-0.5, len(x) - 0.5)
    # A failed case at either end still has its place.
    ax.update_datalim([(x[0], 0), (x[-1], 0)], updatey=False)
    return x


def _name_places(axis: Axis, key: Key) -> None:
    words = key.numbers is None and key.dates is None
    places = range(0, len(key.texts), -(-len(key.texts) // (24 if words else 12)))
    texts = [shortened(key.texts[place], 24) for place in places]
    crowded = axis is axis.axes.xaxis and len(texts) * (max(map(letters_wide, texts)) + 2) > 80
    turned: dict[str, Any] = (
        {"rotation": 35, "ha": "right", "rotation_mode": "anchor"} if crowded else {}
    )
    axis.set_ticks(places, list(map(literal, texts)), **turned)


def _draw_range(ax: Axes, x: Array, table: Array, joined: bool) -> None:
    done = ~np.isnan(table).all(axis=0)
    low, middle, high = np.full((3, len(x)), np.nan)
    low[done], middle[done], high[done] = np.nanpercentile(table[:, done], (0, 50, 100), axis=0)
    marker = "o" if len(x) <= _MOST_MARKERS or not joined else ""
    ax.plot(x, middle, marker + "-" * joined, color=style.COOLING, markersize=4, label="Median")
    look: dict[str, Any] = {"color": style.COOLING, "alpha": 0.25, "label": "Lowest to highest"}
    if joined:
        ax.fill_between(x, low, high, linewidth=0, **look)
    else:
        ax.vlines(x, low, high, linewidth=8, **look)
