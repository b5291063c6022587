"""Lines, placemarks and timed tracks from KML."""

import re
from bisect import bisect_left

import numpy as np

from scenarios.routes.readers.features import Features, TrackPoint, points_of
from simcore.arrays import Array


class Kml:
    def __init__(self, name: str, features: Features) -> None:
        self.track: list[TrackPoint] = []
        self._name, self._features, self._part, self._label = name, features, 0, ""
        self._stamps: list[str] = []
        self._mode = ""  # what heights count from
        self._line: Array | None = None

    def begin(self, tag: str, attributes: dict[str, str], line: int) -> None:
        if tag in {"Track", "Placemark"}:
            self._part, self._label, self._stamps = self._part + 1, "", []
        if tag in {"LineString", "Placemark"}:
            self._mode, self._line = "", None

    def end(self, tag: str, within: str, text: str, line: int) -> None:
        features, place = self._features, f"{self._name}: line {line}"
        if tag == "name" and within == "Placemark":
            self._label = text
        elif tag == "coordinates" and within in {"LineString", "Point"}:
            tuples = [point.split(",") for point in re.sub(" ?, ?", ",", text).split()]
            if within == "Point":
                features.add_place(self._label, tuples, place)
            else:
                self._line = points_of(tuples, place)
                features.parts.append(self._line)
        elif tag == "altitudeMode":
            self._mode = text
        elif tag == "LineString" and self._line is not None:
            if not self._keeps_heights(bool(np.nan_to_num(self._line[:, 2]).any())):
                self._line[:, 2] = np.nan
        elif tag == "when" and within == "Track":
            self._stamps.append(text)
        elif tag == "coord" and within == "Track":
            longitude, latitude, elevation = [*text.split(), "", "", ""][:3]
            self.track.append(TrackPoint([latitude, longitude, elevation, ""], line, self._part))
        elif tag == "Track":
            first = bisect_left(self.track, self._part, key=lambda point: point.part)
            own = [point.cells for point in self.track[first:]]
            kept = self._keeps_heights(any(cells[2].strip("0.") for cells in own))
            for cells, stamp in zip(own, self._stamps, strict=False):
                cells[2:] = cells[2] if kept else "", stamp

    def _keeps_heights(self, has_some: bool) -> bool:
        """Those above the ground say nothing. Recorders often leave true ones marked as clamped."""
        if self._mode.startswith("relative"):
            return False
        if has_some and self._mode != "absolute":
            self._features.warn(
                f"{self._name}: the line is clamped to the ground, so by KML's rules its heights "
                "mean nothing. They were taken as above the sea: check them, or set them to 0."
            )
        return True
