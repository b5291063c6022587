"""Lines on the globe."""

import numpy as np

from simcore.arrays import Array
from simcore.motion import Line

LOWEST_M, HIGHEST_M = -500, 6000
_EARTH_RADIUS_M = 6_371_000.0
_LONGEST_STRETCH_M = 20_000.0
_SAME_PLACE_M = 0.01
# A stretch shorter than this, beside a stop, would have a course made of rounding errors.
_BESIDE_A_STOP_M = 1.0


def stretches(latitude_deg: Array, longitude_deg: Array) -> tuple[Array, Array]:
    """From each point to the next: the course in degrees, and the length in metres."""
    from pyproj import Geod

    ends = longitude_deg[:-1], latitude_deg[:-1], longitude_deg[1:], latitude_deg[1:]
    course_deg, _, length_m = Geod(ellps="WGS84").inv(*(part.tolist() for part in ends))
    return np.array(course_deg), np.array(length_m)


def distances_along(latitude_deg: Array, longitude_deg: Array) -> Array:
    return np.append(0.0, np.cumsum(stretches(latitude_deg, longitude_deg)[1]))


def in_space(latitude_deg: Array, longitude_deg: Array) -> Array:
    """(point, xyz) in metres on a sphere, where nearness needs no care at poles or ±180°."""
    latitude, longitude = np.radians(latitude_deg), np.radians(longitude_deg)
    across = np.cos(latitude)
    return _EARTH_RADIUS_M * np.column_stack(
        [across * np.cos(longitude), across * np.sin(longitude), np.sin(latitude)]
    )


def on_the_globe(points_m: Array) -> tuple[Array, Array]:
    """Latitude and longitude: the inverse of `in_space`."""
    x, y, z = points_m.T
    return np.degrees(np.arctan2(z, np.hypot(x, y))), np.degrees(np.arctan2(y, x))


def filled(values: Array, over: Array) -> Array:
    """With each NaN interpolated, unless all are NaN."""
    known = ~np.isnan(values)
    if not known.any():
        return values
    return np.where(known, values, np.interp(over, over[known], values[known]))


def point_line(
    latitude_deg: float, longitude_deg: float, elevation_m: float, heading_deg: float
) -> Line:
    heading = np.radians(heading_deg)
    values = (0.0, latitude_deg, longitude_deg, elevation_m, np.sin(heading), np.cos(heading), 1.0)
    return Line(*(np.array([value], dtype=float) for value in values))


def line_through(
    distance_m: Array, latitude_deg: Array, longitude_deg: Array, elevation_m: Array
) -> Line:
    """Geodesics through points that lie at these distances travelled."""
    from pyproj import Geod

    kept = np.flatnonzero(np.diff(distance_m, prepend=-np.inf) > 0)
    kept = kept[
        np.append(True, stretches(latitude_deg[kept], longitude_deg[kept])[1] > _SAME_PLACE_M)
    ]
    if len(kept) == 1:
        return point_line(latitude_deg[0], longitude_deg[0], elevation_m[0], 0.0)
    distance_m = np.append(distance_m[kept[:-1]], distance_m[-1])
    latitude_deg, longitude_deg = latitude_deg[kept], longitude_deg[kept]
    course_deg, length_m = stretches(latitude_deg, longitude_deg)
    parts = (length_m // _LONGEST_STRETCH_M).astype(int) + 1
    stretch = np.repeat(np.arange(len(parts)), parts)
    share = (np.arange(parts.sum()) - np.repeat(np.cumsum(parts) - parts, parts)) / parts[stretch]
    along_m = np.append(distance_m[stretch] + share * np.diff(distance_m)[stretch], distance_m[-1])
    stretch, share = np.append(stretch, len(parts) - 1), np.append(share, 1.0)
    longitudes, latitudes, _ = Geod(ellps="WGS84").fwd(
        longitude_deg[stretch],
        latitude_deg[stretch],
        course_deg[stretch],
        share * length_m[stretch],
    )
    course = np.radians(stretches(latitudes, longitudes)[0])
    return Line(
        along_m,
        latitudes,
        np.unwrap(longitudes, period=360),
        np.interp(along_m, distance_m, elevation_m[kept]),
        np.sin(course),
        np.cos(course),
        np.ones(len(course)),
    )


def measured_line(latitude_deg: Array, longitude_deg: Array, elevation_m: Array) -> Line:
    """Geodesics through points, with the distances that they have on the globe."""
    distance_m = distances_along(latitude_deg, longitude_deg)
    return line_through(distance_m, latitude_deg, longitude_deg, filled(elevation_m, distance_m))


def places_on(line: Line, along_m: Array) -> tuple[Array, Array, Array]:
    """Latitude, longitude and elevation."""
    return (
        np.interp(along_m, line.distance_m, line.latitude_deg),
        np.interp(along_m, line.distance_m, line.longitude_deg),
        np.interp(along_m, line.distance_m, line.elevation_m),
    )


def section_of(line: Line, along_m: Array, distance_m: Array) -> Line:
    """The part between the first and last of `along_m`, stretched to put those at `distance_m`.

    If `along_m` falls, the section runs against the line.
    """
    sign = 1.0 if along_m[-1] >= along_m[0] else -1.0
    marks_m, points_m = sign * along_m, sign * line.distance_m
    points_m = points_m[(points_m > marks_m[0]) & (points_m < marks_m[-1])]
    after = np.searchsorted(marks_m, points_m)
    apart_m = np.minimum(marks_m[after] - points_m, points_m - marks_m[after - 1])
    points_m = points_m[apart_m > _BESIDE_A_STOP_M]
    travelled_m = np.append(distance_m, np.interp(points_m, marks_m, distance_m))
    order = np.argsort(travelled_m, kind="stable")
    places = places_on(line, sign * np.append(marks_m, points_m)[order])
    return line_through(travelled_m[order], *places)
