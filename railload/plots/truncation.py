"""Response factors, and the error of cutting their series short."""

from typing import Any, Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullLocator

from railload.findings.names import span_text
from railload.plots import style
from railload.plots.findings import findings_of
from railload.plots.lettering import literal, shortened, with_fonts
from railload.results.result import Result
from simcore.errors import InputError, suggestion

MOST_SPEEDS = 6
_MOST_MARKERS = 45
_SMALLEST_ERROR = 1e-15
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def response_factors(
    result: Result,
    construction: str | None = None,
    factor: Literal["x", "y", "z"] = "y",
    *,
    ax: Axes | None = None,
) -> Axes:
    """The factors of a truncation study, for each speed, of one construction or of all.

    Y passes heat through the wall, X belongs to its outer face and Z to its inner one.
    """
    if factor not in {"x", "y", "z"}:
        raise InputError(f'there is no factor "{factor}". Choose "x", "y" or "z".')
    findings = findings_of(result, "truncation")
    series = _series(findings, construction)
    ax = style.prepared(ax, 3.0)
    count = max(_terms_down_to(findings["tolerance"], series) + 2, 6)
    for row, look in series:
        factors = row[factor][:count]
        ax.plot(factors, markersize=3.5 * (count <= _MOST_MARKERS), **look)
    ax.set(xlabel=f"Steps of {span_text(findings['step_s'])} ago, j")
    ax.set(ylabel=f"{factor.upper()}(j), W/m²K")
    return _finished(ax, construction)


def truncation_error(
    result: Result, construction: str | None = None, *, ax: Axes | None = None
) -> Axes:
    """δ, the share of U that N terms leave out, on a log scale, for each wall and speed."""
    findings = findings_of(result, "truncation")
    series, tolerance = _series(findings, construction), findings["tolerance"]
    ax = style.prepared(ax, 3.4)
    floor = max(min(1e-8, tolerance / 1e3), _SMALLEST_ERROR / 10)
    count = max(_terms_down_to(floor, series), 5)
    for row, look in series:
        # An error of zero, as of a wall with no mass, lies below any log scale.
        errors = np.maximum(row["truncation_error"][:count], floor * 1e-20)
        size = 3.5 * (count <= _MOST_MARKERS)
        ax.plot(np.arange(1, len(errors) + 1), errors, markersize=size, **look)
    label = f"Tolerance, {tolerance:g}"
    ax.axhline(tolerance, color=style.INK, linewidth=0.8, linestyle="--", label=label)
    ax.set(yscale="log", ylim=(floor, 2), xlabel="Terms, N", ylabel="Truncation error, δ")
    ax.set_yticks(10.0 ** np.arange(0, np.log10(floor) - 0.01, -2 if floor > 1e-11 else -4))
    ax.yaxis.set(major_formatter=FuncFormatter(_power_of_ten), minor_locator=NullLocator())
    ax.set_xlim(left=0)
    return _finished(ax, construction)


def _series(
    findings: dict[str, Any], construction: str | None
) -> list[tuple[dict[str, Any], dict[str, Any]]]:
    """Each series to draw, and its look. Of many speeds, some are picked evenly."""
    rows = findings["series"]
    walls = list(dict.fromkeys(row["construction"] for row in rows))
    if construction is not None and construction not in walls:
        raise InputError(f'no construction "{construction}". {suggestion(construction, walls)}')
    every = sorted({row["speed_kmh"] for row in rows})
    picks = np.linspace(0, len(every) - 1, min(len(every), MOST_SPEEDS)).round()
    speeds = [every[int(pick)] for pick in picks]
    series = []
    for row in rows:
        if construction in {None, row["construction"]} and row["speed_kmh"] in speeds:
            speed, label = speeds.index(row["speed_kmh"]), f"{row['speed_kmh']:g} km/h"
            look = style.series_style(speed) | {"linestyle": style.dashes(speed)}
            if construction is None:
                look["color"] = style.series_style(walls.index(row["construction"]))["color"]
                label = f"{shortened(row['construction'], 20)}, {label}"
            series.append((row, {**look, "label": label, "linewidth": 1.1}))
    return series


def _terms_down_to(error: float, series: list[tuple[dict[str, Any], Any]]) -> int:
    return 1 + max(sum(each >= error for each in row["truncation_error"]) for row, _ in series)


def _power_of_ten(value: float, _: object) -> str:
    exponent = round(np.log10(value))
    return f"10{str(exponent).translate(_RAISED)}" if exponent else "1"


def _finished(ax: Axes, construction: str | None) -> Axes:
    ax.xaxis.set_major_locator(MaxNLocator(8, steps=[1, 2, 5, 10], integer=True))
    if construction is not None:
        ax.set_title(literal(shortened(construction, 40)), loc="left", fontsize="medium")
    style.legend_beside(ax)
    return with_fonts(ax)
