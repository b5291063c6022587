"""The route, coloured by load."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import Normalize
from matplotlib.ticker import FuncFormatter, MaxNLocator

from railload.plots import style
from railload.plots.history import History, chief_stops, history_of
from railload.plots.lettering import letters_wide, literal, shortened, with_fonts
from railload.plots.stations import MOST_NAMED
from railload.results.result import Result
from simcore.arrays import Array
from simcore.errors import InputError

_LEAST_EXTENT_DEG = 0.005
_NAME_PT = 7
_SIDES = ((1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, -1), (1, -1), (-1, 1))


def has_route(history: History) -> bool:
    _, longitude, latitude = _points(history)
    return bool(max(np.ptp(longitude), np.ptp(latitude)) > _LEAST_EXTENT_DEG)


def route(result: Result, *, ax: Axes | None = None, case: int | None = None) -> Axes:
    """A map of the route, coloured by cooling less heating, with the stations.

    The line joins the stops and the mean position of each row. A shuttle, which passes each place
    at many loads, gets its stops alone.
    """
    history = history_of(result, case)
    if not has_route(history):
        raise InputError("the car stays in one place, so there is no route. Plot its `loads`.")
    ax = style.prepared(ax, 4.4)
    km, longitude, latitude = _points(history)

    def places(at_km: Any) -> Array:
        return np.column_stack([np.interp(at_km, km, longitude), np.interp(at_km, km, latitude)])

    if history.is_shuttle:
        ax.plot(longitude, latitude, color=style.GREY, linewidth=3, solid_capstyle="round")
    else:
        _draw_loads(ax, history, km, places)

    stretch = 1 / np.cos(np.radians(min(abs(latitude.mean()), 80)))
    ax.margins(0.14, 0.1)
    ax.set_aspect(stretch, adjustable="datalim")
    ax.grid(color="#E6E6E6", linewidth=0.6)
    for axis, sides in ((ax.xaxis, "EW"), (ax.yaxis, "NS")):
        axis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
        axis.set_major_formatter(FuncFormatter(lambda value, _, s=sides: _degrees(value, s)))
    stops = history.case.stops
    if history.is_shuttle:
        stops = list({stop["name"]: stop for stop in stops}.values())
    stops = chief_stops(stops, MOST_NAMED)
    if stops:
        spots = places([stop["distance_km"] for stop in stops])
        ax.plot(*spots.T, "o", markersize=3.5, color="white", markeredgecolor=style.INK, zorder=3)
        along = places(np.linspace(km[0], km[-1], 400))
        _name(ax, [stop["name"] for stop in stops], spots, along)
    return with_fonts(ax)


def _draw_loads(ax: Axes, history: History, km: Array, places: Callable[[Any], Array]) -> None:
    rows = history.rows
    load_kw = (rows["cooling_total_w"] - rows["heating_w"]) / 1000
    load_kw = load_kw[history.rows_of_highest(np.abs(load_kw))]
    covered_km = np.append(0, np.cumsum(rows["speed_kmh"] * rows["duration_s"] / 3600))
    edges_km = covered_km[[*history.firsts, -1]]
    stretches = [
        places([start, *km[np.searchsorted(km, start) : np.searchsorted(km, end)], end])
        for start, end in pairwise(edges_km)
    ]
    label, colours, norm, load_kw = _colouring(load_kw)
    ax.plot(
        *places(np.union1d(edges_km, km)).T,
        color=style.GREY,
        linewidth=5.6,
        solid_capstyle="round",
        zorder=1,
    )
    # Where the train stands or comes back, the higher load lies on top.
    order = np.argsort(np.abs(load_kw))
    line = LineCollection(
        [stretches[index] for index in order], array=load_kw[order], cmap=colours, norm=norm,
        linewidth=4.6, capstyle="round", joinstyle="round",
    )  # fmt: skip
    ax.add_collection(line)
    style.colour_bar(ax, line, label)


def _points(history: History) -> tuple[Array, Array, Array]:
    """Distance, longitude and latitude of all that is known of the line, in order."""
    names = ("distance_km", "longitude_deg", "latitude_deg")
    firsts = () if history.is_shuttle and history.case.stops else history.firsts
    known = [[history.rows[name][first] for name in names] for first in firsts]
    known += [[stop[name] for name in names] for stop in history.case.stops]
    km, longitude, latitude = np.array(sorted(known)).T
    return km, np.unwrap(longitude, period=360), latitude


def _colouring(load_kw: Array) -> tuple[str, str, Normalize, Array]:
    if load_kw.min() < 0 < load_kw.max():
        most = np.abs(load_kw).max()
        return "Cooling (+) and heating (−), kW", "RdBu", Normalize(-most, most), load_kw
    label, sizes = "Heating, kW" if load_kw.min() < 0 else "Cooling, kW", np.abs(load_kw)
    return label, style.SCALE, Normalize(sizes.min(), max(sizes.max(), sizes.min() + 1)), sizes


def _degrees(value: float, sides: str) -> str:
    value = (value + 180) % 360 - 180
    return f"{round(abs(value), 6):g}°{sides[int(value < 0)]}"


def _name(ax: Axes, names: list[str], spots: Array, line: Array) -> None:
    """Put each name on a side where it covers neither the line nor an earlier name, if any."""
    ax.figure.figure.draw_without_rendering()
    to_points = 72 / ax.figure.dpi
    frame = ax.bbox.get_points() * to_points
    line_pt = ax.transData.transform(line) * to_points
    taken: list[tuple[Array, Array]] = []
    named_pt: list[Array] = []
    leader = {"arrowstyle": "-", "color": style.GREY, "linewidth": 0.4, "shrinkA": 0}
    for name, spot in zip(names, spots, strict=True):
        name, spot_pt = shortened(name, 28), ax.transData.transform(spot) * to_points
        if any(np.hypot(*(spot_pt - other)) < _NAME_PT for other in named_pt):
            continue
        half = np.array([0.31 * _NAME_PT * letters_wide(name), 0.6 * _NAME_PT])
        for side in _SIDES:
            offset = np.multiply(side, 8.0 if all(side) else 11.0)
            centre = spot_pt + offset + side * half
            inside = (centre - half > frame[0]).all() and (centre + half < frame[1]).all()
            on_line = (np.abs(line_pt - centre) < half + 4).all(axis=1).any()
            on_name = any((np.abs(centre - other) < half + size).all() for other, size in taken)
            if inside and not on_line and not on_name:
                taken.append((centre, half))
                named_pt.append(spot_pt)
                ax.annotate(
                    literal(name), spot, tuple(offset), textcoords="offset points",
                    fontsize=_NAME_PT, in_layout=False, bbox={"pad": 1, "visible": False},
                    ha=("center", "left", "right")[side[0]],
                    va=("center", "bottom", "top")[side[1]],
                    arrowprops=leader | {"relpos": (1 - np.array(side)) / 2, "patchA": None},
                )  # fmt: skip
                break
