"""Lines and named points from GeoJSON."""

import json
from collections.abc import Iterator
from typing import Any

from scenarios.routes.readers.features import Features, points_of
from simcore.errors import InputError


def read_geojson(text: str, name: str) -> Features:
    features = Features()
    try:
        shapes = list(_shapes(json.loads(text), ""))
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name}: this is not valid JSON: {error}. Export it again.") from None
    for number, (kind, coordinates, label) in enumerate(shapes, 1):
        place = f"{name}: feature {number}"
        if kind == "Point" and label and coordinates:
            features.add_place(label, [coordinates], place)
        elif kind == "MultiLineString" and isinstance(coordinates, list):
            features.parts += [points_of(part, place) for part in coordinates]
        elif kind == "LineString":
            features.parts.append(points_of(coordinates, place))
    return features


def _shapes(node: Any, label: str) -> Iterator[tuple[Any, Any, str]]:
    if isinstance(node, list):
        for inner in node:
            yield from _shapes(inner, label)
    elif isinstance(node, dict):
        if isinstance(properties := node.get("properties"), dict):
            label = str(properties.get("name") or properties.get("Name") or "")
        if "coordinates" in node:
            yield node.get("type"), node["coordinates"], label
        for holder in ("features", "geometry", "geometries"):
            yield from _shapes(node.get(holder), label)
