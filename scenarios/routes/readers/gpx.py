"""Tracks, routes and waypoints from GPX."""

import re

from scenarios.routes.readers.features import Features, TrackPoint

_CELLS = {"ele": 2, "time": 3}
_NO_OFFSET = re.compile(r".*\d[T ]\d\d?:\d\d(:\d\d([.,]\d+)?)?")


class Gpx:
    def __init__(self, name: str, features: Features) -> None:
        self._name, self._features, self._part = name, features, 0
        self._points: dict[str, list[TrackPoint]] = {"trkpt": [], "rtept": [], "wpt": []}

    @property
    def track(self) -> list[TrackPoint]:
        return self._points["trkpt"] or self._points["rtept"]

    def begin(self, tag: str, attributes: dict[str, str], line: int) -> None:
        if tag in self._points:
            cells = [attributes.get("lat", "").strip(), attributes.get("lon", "").strip(), "", ""]
            self._points[tag].append(TrackPoint(cells, line, self._part))
        elif tag in {"trkseg", "rte"}:
            self._part += 1

    def end(self, tag: str, within: str, text: str, line: int) -> None:
        if within in self._points and tag in _CELLS:
            if tag == "time" and _NO_OFFSET.fullmatch(text):
                text += "Z"
                self._features.stamps_are_bare = True
            self._points[within][-1].cells[_CELLS[tag]] = text
        elif tag == "name" and within == "wpt":
            coordinates = [self._points["wpt"][-1].cells[1::-1]]
            self._features.add_place(text, coordinates, f"{self._name}: line {line}")
