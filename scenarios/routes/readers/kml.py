"""Lines, placemarks and timed tracks from KML."""

import re

import numpy as np

from scenarios.routes.readers.features import Features, TrackPoint, points_of


class Kml:
    def __init__(self, name: str, features: Features) -> None:
        self.track: list[TrackPoint] = []
        self._name, self._features, self._part, self._label = name, features, 0, ""
        self._stamps: list[str] = []
        self._above_ground = False  # heights that are not above the sea

    def begin(self, tag: str, attributes: dict[str, str], line: int) -> None:
        if tag in {"Track", "Placemark"}:
            self._part, self._label, self._stamps = self._part + 1, "", []
        if tag in {"LineString", "Placemark"}:
            self._above_ground = False

    def end(self, tag: str, within: str, text: str, line: int) -> None:
        features, place = self._features, f"{self._name}: line {line}"
        if tag == "name" and within == "Placemark":
            self._label = text
        elif tag == "coordinates" and within in {"LineString", "Point"}:
            tuples = [point.split(",") for point in re.sub(" ?, ?", ",", text).split()]
            if within == "Point":
                features.add_place(self._label, tuples, place)
            else:
                features.parts.append(points_of(tuples, place))
        elif tag == "altitudeMode":
            self._above_ground = text.startswith("relative")
        elif tag == "LineString" and self._above_ground and features.parts:
            features.parts[-1][:, 2] = np.nan
        elif tag == "when" and within == "Track":
            self._stamps.append(text)
        elif tag == "coord" and within == "Track":
            longitude, latitude, elevation = [*text.split(), "", "", ""][:3]
            self.track.append(TrackPoint([latitude, longitude, elevation, ""], line, self._part))
        elif tag == "Track":
            own = [point.cells for point in self.track if point.part == self._part]
            for cells, stamp in zip(own, self._stamps, strict=False):
                cells[2:] = "" if self._above_ground else cells[2], stamp
