"""How much each station counts along the line.

Wherever a station is the nearest, the train's closest approach to it is an anchor. At an anchor
the stations within twice that distance count by their nearness, which usually means that one
alone. Between anchors the weights are linear in the distance travelled. So the weather changes
continuously, and a station far off the line never counts.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from simcore.arrays import Array
from simcore.motion import Line
from weather.station import Site

_EARTH_RADIUS_M = 6_371_000.0
_SPACING_M = 1000.0
_MOST_POINTS = 5000
_BLOCK_POINTS = 200
_LEAST_DISTANCE_M = 1.0


class Blend(NamedTuple):
    anchors_m: Array
    weights: Array  # (station, anchor)
    # The place on the line that is farthest from any station, and how far that is.
    loneliest_m: float
    farthest_m: float


def blend_along(line: Line, sites: Sequence[Site]) -> Blend:
    length_m = line.distance_m[-1]
    along_m = np.linspace(0, length_m, min(int(length_m / _SPACING_M) + 2, _MOST_POINTS))
    points = _unit_vectors(
        np.interp(along_m, line.distance_m, line.latitude_deg),
        np.interp(along_m, line.distance_m, np.unwrap(line.longitude_deg, period=360)),
    )
    stations = _places(sites)
    # A few points at a time, since a folder may hold thousands of stations.
    blocks = np.array_split(points, len(points) // _BLOCK_POINTS + 1)
    nearest = np.concatenate([(block @ stations.T).argmax(axis=1) for block in blocks])
    nearest_m = _arcs_m((points * stations[nearest]).sum(axis=1))

    runs = np.split(np.arange(len(along_m)), np.flatnonzero(np.diff(nearest)) + 1)
    anchors = np.array([run[nearest_m[run].argmin()] for run in runs])
    apart_m = np.maximum(_arcs_m(stations @ points[anchors].T), _LEAST_DISTANCE_M)
    weights = (np.maximum(2 * apart_m.min(axis=0) - apart_m, 0) / apart_m) ** 2
    loneliest = nearest_m.argmax()
    return Blend(
        along_m[anchors],
        weights / weights.sum(axis=0),
        float(along_m[loneliest]),
        float(nearest_m[loneliest]),
    )


def distances_m(these: Sequence[Site], those: Sequence[Site]) -> Array:
    return _arcs_m(_places(these) @ _places(those).T)


def _places(sites: Sequence[Site]) -> Array:
    return _unit_vectors(*np.array([(site.latitude_deg, site.longitude_deg) for site in sites]).T)


def _arcs_m(cosines: Array) -> Array:
    return _EARTH_RADIUS_M * np.arccos(np.clip(cosines, -1, 1))


def _unit_vectors(latitude_deg: Array, longitude_deg: Array) -> Array:
    latitude, longitude = np.radians(latitude_deg), np.radians(longitude_deg)
    across = np.cos(latitude)
    return np.column_stack(
        [across * np.cos(longitude), across * np.sin(longitude), np.sin(latitude)]
    )
