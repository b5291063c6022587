"""Energy by month, and what variants save."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from railload.findings.energy import KINDS, kinds_used
from railload.plots import style
from railload.plots.lettering import literal, shortened, with_fonts

MOST_MEASURES = 20
_COLOURS = dict(zip(KINDS, (style.HEATING, style.COOLING, style.INK), strict=True))
_MOST_TICKS = 13


def monthly_energy(summary: Mapping[str, Any], *, ax: Axes | None = None) -> Axes:
    ax, kinds, months = style.prepared(ax, 2.4), kinds_used(summary), summary["by_month"]
    places, width = np.arange(len(months)), 0.8 / len(kinds)
    for index, kind in enumerate(kinds):
        heights = [month[kind] for month in months.values()]
        offset = (index + 0.5) * width - 0.4
        ax.bar(places + offset, heights, width, color=_COLOURS[kind], label=KINDS[kind])
    every = -(-len(months) // _MOST_TICKS)
    form = "%b" if every == 1 else "%b\n%Y"
    labels = [format(datetime.strptime(name, "%Y-%m"), form) for name in months]
    ax.set_xticks(places[::every], labels[::every])
    ax.set_ylabel("kWh in the month")
    style.legend_beside(ax)
    return with_fonts(ax)


def savings_bars(savings: Sequence[Mapping[str, Any]], *, ax: Axes | None = None) -> Axes:
    ax, shown = style.prepared(ax, 2.4), savings[:MOST_MEASURES]
    saved_kwh = [each["saved_kwh"] for each in shown]
    colours = [style.TEAL if kwh >= 0 else style.ROSE for kwh in saved_kwh]
    bars = ax.barh(range(len(shown)), saved_kwh, 0.65, color=colours)
    shares = ["" if each["saved_pct"] is None else f"{each['saved_pct']:z.1f} %" for each in shown]
    ax.bar_label(bars, shares, padding=3, fontsize=style.SMALL_PT)
    ax.set_yticks(range(len(shown)), [literal(shortened(each["name"], 44)) for each in shown])
    ax.invert_yaxis()
    ax.margins(x=0.12)
    ax.grid(visible=False)
    ax.axvline(0, color=style.GREY, linewidth=0.6)
    ax.set_xlabel("Energy saved, kWh")
    return with_fonts(ax)
