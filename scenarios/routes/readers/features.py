"""What a GPX, KML or GeoJSON file holds: pieces of line, named places, or a timed track."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from scenarios.routes.readers.columns import optional, positions, table_of
from simcore.arrays import Array
from simcore.errors import InputError
from weather.tables import Table

_TRACK_HEADER = ("latitude_deg", "longitude_deg", "elevation_m", "time", "part")


class TrackPoint(NamedTuple):
    cells: list[str]  # latitude, longitude, elevation and time, as written
    line: int
    part: int


@dataclass
class Features:
    parts: list[Array] = field(default_factory=list)  # (point, latitude | longitude | elevation)
    places: dict[str, tuple[float, float]] = field(default_factory=dict)
    track: Table | None = None  # where the points have times
    stamps_are_bare: bool = False  # GPX times with no offset
    warnings: list[str] = field(default_factory=list)

    def warn(self, text: str) -> None:
        if text not in self.warnings:
            self.warnings.append(text)

    def add_place(self, label: str, coordinates: Any, place: str) -> None:
        for latitude, longitude, _ in points_of(coordinates, place)[:1]:
            self.places[label] = latitude, longitude

    def add_track(self, name: str, track: Sequence[TrackPoint]) -> None:
        if not track:
            return
        # With the part's number in it no row is empty, so none is left out.
        rows = ([*point.cells, str(point.part)] for point in track)
        table = table_of(name, _TRACK_HEADER, rows, [point.line for point in track])
        points = np.column_stack([*positions(table), optional(table, "elevation_m")])
        for part in np.split(points, np.flatnonzero(np.diff([each.part for each in track])) + 1):
            self.parts.append(part[~np.isnan(part[:, 0])])
        # Route planners stamp every point with the moment of export.
        if len(set(table.texts("time")) - {""}) > 1:
            self.track = table
            if self.stamps_are_bare:
                table.warn("times with no offset were read as UTC, as GPX lays down.")


def points_of(coordinates: Any, place: str) -> Array:
    """From longitude, latitude and perhaps elevation, as KML and GeoJSON write them."""
    try:
        if not all(isinstance(point, list) and len(point) > 1 for point in coordinates):
            raise ValueError
        points = np.array([[*point, None][:3] for point in coordinates], dtype=float)
    except (TypeError, ValueError, OverflowError):
        points = np.empty(0 if coordinates == [] else (1, 1, 1))
    if points.ndim > 2:
        raise InputError(
            f"{place}: the coordinates are not pairs of numbers. Export the line again."
        )
    points = points.reshape(-1, 3)[:, [1, 0, 2]]
    for latitude, longitude, _ in points[~(np.abs(points[:, :2]) <= (90, 360)).all(axis=1)][:1]:
        raise InputError(
            f"{place}: {longitude:g}, {latitude:g} is no longitude and latitude. "
            "Export the line in degrees (WGS 84), with longitude first."
        )
    return points
