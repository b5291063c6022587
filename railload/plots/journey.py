"""A journey over time. A row is a mean over its interval, so it is drawn as a level step."""

from collections.abc import Iterator

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes

from railload.engine.accounts.balances import GAINS
from railload.findings.names import name_and_unit, span_text
from railload.labels import GAIN_LABELS
from railload.plots import style
from railload.plots.history import History, history_of
from railload.plots.lettering import literal, with_fonts
from railload.plots.stations import mark_stops
from railload.results.result import Result
from scenarios.standards import SETPOINTS
from simcore.arrays import Array
from simcore.errors import InputError

# From the axis outwards: the steady gains first, so that the changing ones are easy to follow.
_BANDS = (
    ("Passengers", style.ROSE, ("passengers_sensible_w", "passengers_latent_w")),
    ("Appliances and fans", style.WINE, ("appliances_w", "fan_w")),
    (GAIN_LABELS["fresh_air_sensible"], style.TEAL, ("fresh_air_sensible_w",)),
    (GAIN_LABELS["fresh_air_latent"], style.CYAN, ("fresh_air_latent_w",)),
    ("Leakage and doors", style.INDIGO, ("leakage_sensible_w", "leakage_latent_w")),
    ("Walls and windows", style.OLIVE, ("conduction_w", "window_conduction_w")),
    ("Sun through windows", style.SAND, ("window_solar_w",)),
    (GAIN_LABELS["heat_recovery"], style.GREEN, ("heat_recovery_w",)),
    ("Stored heat", style.PALE, ("interior_mass_w", "air_storage_w")),
)
_BANDED = {column for _, _, columns in _BANDS for column in columns}
_OTHER = ("Other gains", style.PURPLE, tuple(name for name in GAINS if name not in _BANDED))
_LEAST_SHOWN_KW = 0.005
_MOST_BOLD_STEPS = 150

# The keys of `hvac` that bound a column from above and from below.
_LIMITS = {
    "cabin_temp_c": (
        ("cooling_setpoint_c", "Cooling set point", "--"),
        ("heating_setpoint_c", "Heating set point", ":"),
    ),
    "cabin_rh_pct": (
        ("max_relative_humidity_pct", "Highest allowed", "--"),
        ("min_relative_humidity_pct", "Lowest allowed", ":"),
    ),
    "cabin_humidity_g_kg": (("max_humidity_g_kg", "Highest allowed", "--"),),
    "co2_ppm": (("max_co2_ppm", "Highest allowed", "--"), ("co2_setpoint_ppm", "Set point", ":")),
}
# An axis spans at least this, so that a value that is held does not show as rounding noise.
_LEAST_SPAN = {"°C": 4.0, "%": 10.0, "ppm": 100.0, "g/kg": 1.0}
_FROM_ZERO = {"kW", "km/h", "m³/h", "W/m²", "kg/h"}


def loads(result: Result, *, ax: Axes | None = None, case: int | None = None) -> Axes:
    """The load by component over time, with cooling, heating and the stations.

    Gains stack upwards and losses downwards. A long run shows the highest row of each block of
    time. `case` picks one case of a study.
    """
    history = history_of(result, case)
    ax, rows, edges = style.prepared(ax, 4.0), history.rows, history.edges
    cooling_kw, heating_kw = rows["cooling_total_w"] / 1000, rows["heating_w"] / 1000
    shown = history.rows_of_highest(np.maximum(cooling_kw, heating_kw))
    bands: list[Artist] = []
    stacks = np.zeros((2, len(shown)))
    for label, colour, columns in (*_BANDS, _OTHER):
        gain_kw = sum((rows[name][shown] for name in columns if name in rows.columns), 0 * shown)
        gain_kw = gain_kw / 1000
        if np.abs(gain_kw).max() < _LEAST_SHOWN_KW:
            continue
        for stack, part in zip(stacks, (gain_kw.clip(min=0), gain_kw.clip(max=0)), strict=True):
            if part.any():
                band = ax.stairs(
                    stack + part, edges, baseline=stack.copy(), fill=True, facecolor=colour,
                    linewidth=0, label=label,
                )  # fmt: skip
                stack += part
        bands.append(band)
    width, broken = (1.3, (0, (2.5, 1))) if len(shown) < _MOST_BOLD_STEPS else (0.6, "-")
    lines = []
    for label, load_kw, sign, dashes in (
        ("Cooling", cooling_kw, 1, "-"),
        ("Heating, drawn downwards", heating_kw, -1, broken),
    ):
        if load_kw.any():
            lines.append(
                _steps(ax, history, sign * history.highest(load_kw), label, style.INK, width)
            )
            lines[-1].set(linestyle=dashes)
    ax.axhline(0, color=style.GREY, linewidth=0.6)
    ax.use_sticky_edges = False
    ax.autoscale_view()
    history.set_time_axis(ax)
    mark_stops(ax, history, named=True)
    ax.set_ylabel("Heat into the cabin, kW")
    blocks = f"Highest row of each {block_text(history)}" if history.rows_per_block > 1 else ""
    if lines or bands:
        style.legend_beside(ax, [*lines, *reversed(bands)], blocks)
    return with_fonts(ax)


def profile(result: Result, *columns: str, ax: Axes | None = None, case: int | None = None) -> Axes:
    """Columns of one unit over time, such as "cabin_temp_c", with the limits that the cabin has.

    A long run shows the mean and the range of each block of time. Watts are drawn as kW.
    """
    history = history_of(result, case)
    series = {name: history.column(name) for name in columns}
    names, units = zip(*map(name_and_unit, series), strict=True) if series else ((), ())
    if len(set(units)) != 1:
        raise InputError('give one or more columns of one unit, such as "cabin_temp_c".')
    ax, unit = style.prepared(ax, 2.4), units[0]
    scale, unit = (1e-3, "kW") if unit == "W" else (1.0, unit)
    handles: list[Artist] = []
    blocked = history.rows_per_block > 1
    for index, (name, values) in enumerate(zip(names, series.values(), strict=True)):
        colour, values = style.series_style(index)["color"], scale * values
        handles.append(
            _steps(ax, history, history.mean(values), name, colour, 0.7 if blocked else 1.3)
        )
        if blocked:
            band = ax.stairs(
                history.highest(values), history.edges, baseline=-history.highest(-values),
                fill=True, facecolor=colour, alpha=0.3, linewidth=0,
                label=f"Range in each {block_text(history)}",
            )  # fmt: skip
            handles.append(band)
    for label, limit, dashes in _limits(history, columns):
        line = _steps(ax, history, history.mean(limit), label, style.INK, 0.9)
        line.set(linestyle=dashes, zorder=1.9)
        handles.append(line)
    low, high = ax.dataLim.intervaly
    margin = max(0.08 * (high - low), (_LEAST_SPAN.get(unit, 1e-3) - (high - low)) / 2)
    if unit in _FROM_ZERO and low > -1e-9:
        ax.set_ylim(-0.04 * (high + margin), high + margin)
    else:
        ax.set_ylim(low - margin, high + margin)
    ax.ticklabel_format(axis="y", useOffset=False, style="plain")
    history.set_time_axis(ax)
    mark_stops(ax, history, named=False)
    ax.set_ylabel(unit or literal(names[0]))
    style.legend_beside(ax, handles)
    return with_fonts(ax)


def block_text(history: History) -> str:
    return span_text(history.rows_per_block * history.row_s)


def _steps(
    ax: Axes, history: History, values: Array, label: str, colour: str, width: float
) -> Artist:
    heights = np.append(values, values[-1])
    return ax.step(
        history.edges, heights, where="post", color=colour, linewidth=width, label=label,
        solid_joinstyle="miter", solid_capstyle="butt",
    )[0]  # fmt: skip


def _limits(history: History, columns: tuple[str, ...]) -> Iterator[tuple[str, Array, str]]:
    outdoor_c = history.rows["outdoor_temp_c"]
    for column in columns:
        for key, label, dashes in _LIMITS.get(column, ()):
            if (limit := history.hvac.get(key)) is not None:
                points = SETPOINTS[limit] if isinstance(limit, str) else limit
                curve = np.array(points if np.ndim(points) else [(0, points)], dtype=float)
                yield label, np.interp(outdoor_c, curve[:, 0], curve[:, 1]), dashes
