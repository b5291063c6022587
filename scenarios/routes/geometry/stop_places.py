"""Where a timetable's stops lie: their distances, and the line that joins them."""

import math
from typing import NamedTuple

import numpy as np

from scenarios.routes.geometry.joining import Shape
from scenarios.routes.geometry.lines import distances_along, filled, measured_line, section_of
from scenarios.routes.geometry.projection import fit_stops
from scenarios.routes.timetable import Timetable
from simcore.arrays import Array, Mask
from simcore.errors import InputError
from simcore.motion import Line

FARTHEST_ASIDE_M = 50_000.0
_UNREMARKED_ASIDE_M = 2000.0
_MOST_HEIGHT_APART_M = 150.0
# Km posts are rounded, and often follow the fare and not the track.
_POST_SLACK_M = 3000.0
_LEAST_SHARE, _MOST_SHARE_OF_LINE, _MOST_SHARE_OF_STRAIGHT = 0.9, 1.1, 3.0


class MisfitError(InputError):
    """The stops do not lie on the shape."""


class Layout(NamedTuple):
    distance_m: Array  # of each stop from the first
    line: Line
    posts_m: Array  # of each stop, as the file counts


def lay_out(timetable: Timetable, shape: Shape | None) -> Layout:
    """Km posts give the distances, or else the shape does, or else straight lines."""
    table, posts_m = timetable.table, _posts(timetable)
    line, along_m = _on_the_shape(timetable, shape) if shape else _on_straight_lines(timetable)
    placed, posted = ~np.isnan(along_m), ~np.isnan(posts_m)
    for row in np.flatnonzero(~placed & ~posted)[:1]:
        raise table.error(row, f"{timetable.names[row]} has no coordinates and no km. Add either.")
    for lacking, what, means in ((~placed, "coordinates", "km"), (~posted, "km", "coordinates")):
        if lacking.any() and posted.any():
            table.warn(
                f"stops with no {what} were placed by their {means}: {timetable.named(lacking)}."
            )

    sign = math.copysign(1, along_m[-1] - along_m[0])
    onward_m = distance_m = sign * (along_m - along_m[0])
    if posted.any():
        both, distance_m = placed & posted, np.abs(posts_m - posts_m[0])
        _doubt_posts(timetable, both, distance_m, onward_m, shape)
        onward_m = np.where(
            placed, onward_m, np.interp(distance_m, distance_m[both], onward_m[both])
        )
        distance_m = np.where(
            posted, distance_m, np.interp(onward_m, onward_m[both], distance_m[both])
        )
        for row in np.flatnonzero((np.diff(distance_m) < 0) | (np.diff(onward_m) < 0))[:1] + 1:
            raise table.error(
                row, f"{timetable.names[row]} is out of order. Check its km and place."
            )
    elif shape is None:
        table.warn(
            "distances are straight lines between the stops, so they and the speeds are too low. "
            "Give the track as route.line, or km posts."
        )
    line = section_of(line, along_m[0] + sign * onward_m, distance_m)
    return Layout(
        distance_m,
        _with_heights(timetable, line, distance_m),
        posts_m if posted.any() else distance_m,
    )


def _posts(timetable: Timetable) -> Array:
    """They may start anywhere, and rise or fall."""
    table, posts_m = timetable.table, timetable.posts_m.copy()
    if np.isnan(posts_m).all():
        return posts_m
    posts_m[0] = np.nan_to_num(posts_m[0])
    if np.isnan(posts_m[-1]):
        raise table.error(len(table) - 1, "the last stop has no km. Add it.")
    rows = np.flatnonzero(~np.isnan(posts_m))
    steps_m = np.diff(posts_m[rows]) * math.copysign(1, posts_m[-1] - posts_m[0])
    for k in np.flatnonzero(steps_m < 0)[:1]:
        raise table.error(
            rows[k + 1],
            f"km goes from {posts_m[rows[k]] / 1000:g} at {timetable.names[rows[k]]} to "
            f"{posts_m[rows[k + 1]] / 1000:g} at {timetable.names[rows[k + 1]]}. "
            "Give the distance from the origin, not the length of each leg.",
        )
    return posts_m


def _require_ends(timetable: Timetable, located: Mask) -> None:
    for row in (0, len(located) - 1):
        if not located[row]:
            raise timetable.table.error(
                row,
                f"{timetable.names[row]} has no latitude and longitude. Give them for the first "
                "and last stop at least, or give none and set route.line (--line).",
            )


def _on_straight_lines(timetable: Timetable) -> tuple[Line, Array]:
    located = ~np.isnan(timetable.latitude_deg)
    _require_ends(timetable, located)
    places = timetable.latitude_deg[located], timetable.longitude_deg[located]
    along_m = np.full(len(located), np.nan)
    along_m[located] = distances_along(*places)
    return measured_line(*places, np.full(located.sum(), np.nan)), along_m


def _on_the_shape(timetable: Timetable, shape: Shape) -> tuple[Line, Array]:
    table, names = timetable.table, timetable.names
    marked = {name.casefold(): place for name, place in shape.places.items()}
    places = np.column_stack([timetable.latitude_deg, timetable.longitude_deg])
    for row in np.flatnonzero(np.isnan(timetable.latitude_deg)).tolist():
        places[row] = marked.get(names[row].casefold(), math.nan)
    located, along_m = ~np.isnan(places[:, 0]), np.full(len(names), np.nan)
    if not located.any():
        table.warn(
            f"no stop has coordinates, so {names[0]} was put where {shape.name} starts "
            f"({shape.line.latitude_deg[0]:.3f}, {shape.line.longitude_deg[0]:.3f}), "
            f"and {names[-1]} where it ends."
        )
        along_m[[0, -1]] = shape.line.distance_m[[0, -1]]
        return shape.line, along_m

    _require_ends(timetable, located)
    rows = np.flatnonzero(located)
    # A stop with one row for its arrival and another for its departure is placed once.
    is_new = np.append(True, np.diff(places[rows], axis=0).any(axis=1))
    fit, out_of_order = fit_stops(shape.line, *places[rows[is_new]].T)
    aside_m = np.zeros(len(names))
    along_m[rows], aside_m[rows] = (part[np.cumsum(is_new) - 1] for part in fit)
    for row in np.flatnonzero(aside_m > FARTHEST_ASIDE_M)[:1]:
        raise MisfitError(
            f"{table.name}: line {table.lines[row]}: {names[row]} lies "
            f"{aside_m[row] / 1000:,.0f} km from {shape.name}. "
            "Check its latitude and longitude, and that the line is this train's."
        )
    if out_of_order is not None:
        row = rows[is_new][out_of_order]
        raise MisfitError(
            f"{table.name}: line {table.lines[row]}: {names[row]} does not follow "
            f"{names[row - 1]} along {shape.name}. "
            "Check the order of the stops, and that the line covers the whole journey."
        )
    if (far := aside_m > _UNREMARKED_ASIDE_M).any():
        table.warn(
            f"stops up to {aside_m.max() / 1000:.1f} km from {shape.name} were moved onto it: "
            f"{timetable.named(far)}."
        )
    return shape.line, along_m


def _doubt_posts(
    timetable: Timetable, both: Mask, distance_m: Array, onward_m: Array, shape: Shape | None
) -> None:
    rows, posted_m, drawn_m = (
        np.flatnonzero(both),
        np.diff(distance_m[both]),
        np.diff(onward_m[both]),
    )
    most = _MOST_SHARE_OF_LINE if shape else _MOST_SHARE_OF_STRAIGHT
    odd = (posted_m < _LEAST_SHARE * drawn_m - _POST_SLACK_M) | (
        posted_m > most * drawn_m + _POST_SLACK_M
    )
    for k in np.flatnonzero(odd)[:1]:
        timetable.table.warn(
            f"from {timetable.names[rows[k]]} to {timetable.names[rows[k + 1]]} is "
            f"{posted_m[k] / 1000:,.0f} km by the posts, which were used, "
            f"but {drawn_m[k] / 1000:,.0f} km "
            f"{f'along {shape.name}' if shape else 'in a straight line'}. "
            f"Legs that disagree so: {odd.sum()}. Check the km and the coordinates."
        )


def _with_heights(timetable: Timetable, line: Line, distance_m: Array) -> Line:
    """A shape's own heights are finer than the stops', but more often false."""
    unknown = np.isnan(timetable.elevation_m)
    if unknown.all():
        return line
    if not np.isnan(line.elevation_m).all():
        drawn_m = np.interp(distance_m, line.distance_m, line.elevation_m)
        apart_m = np.nan_to_num(np.abs(drawn_m - timetable.elevation_m))
        if apart_m.max() <= _MOST_HEIGHT_APART_M:
            return line
        timetable.table.warn(
            f"the line's height is {apart_m.max():,.0f} m from that of "
            f"{timetable.names[int(apart_m.argmax())]}, so the stops' heights were used."
        )
    if unknown.any():
        timetable.table.warn(
            f"stops with no height took it from their neighbours: {timetable.named(unknown)}."
        )
    heights_m = filled(timetable.elevation_m, distance_m)
    return line._replace(elevation_m=np.interp(line.distance_m, distance_m, heights_m))
