"""A truncation study's roots and series, between its findings and datasets by wall and speed."""

from collections.abc import Mapping
from typing import Any

import h5py
import numpy as np

from railload.results.layout import storable

# For each list among the findings, its last dimension and its datasets with their units.
_LISTS = {
    "series": ("term", {**dict.fromkeys("xyz", "W m-2 K-1"), "truncation_error": "1"}),
    "roots": ("root", {"roots_per_s": "s-1"}),
}
WALL_DATASETS = {name for _, units in _LISTS.values() for name in units}


def write_walls(file: h5py.File, findings: Mapping[str, Any]) -> dict[str, Any]:
    """Returns the other findings. A series that is shorter than another ends in NaN."""
    walls, speeds = (
        list(dict.fromkeys(row[key] for row in findings["series"]))
        for key in ("construction", "speed_kmh")
    )
    texts = np.array([storable(name) for name in walls], h5py.string_dtype())
    scales = [_scale(file, "wall", texts, "1"), _scale(file, "speed", speeds, "km h-1")]
    for key, (dimension, units) in _LISTS.items():
        rows = findings[key]
        length = max(1, *(len(row[name]) for row in rows for name in units))
        last = _scale(file, dimension, np.arange(length), "1")
        for name, unit in units.items():
            values = np.full((len(walls), len(speeds), length), np.nan)
            for row in rows:
                place = walls.index(row["construction"]), speeds.index(row["speed_kmh"])
                values[place][: len(row[name])] = row[name]
            dataset = file.create_dataset(name, data=values, chunks=True, fillvalue=np.nan)
            dataset.attrs.update(units=unit, _FillValue=np.nan)
            for axis, scale in enumerate([*scales, last]):
                dataset.dims[axis].attach_scale(scale)
    return {key: value for key, value in findings.items() if key not in _LISTS}


def read_walls(file: h5py.File, findings: Mapping[str, Any]) -> dict[str, Any]:
    """The findings, with the lists that `write_walls` took out."""
    found = dict(findings)
    for key, (_, units) in _LISTS.items():
        found[key] = [
            {name: row[name] for name in ("construction", "speed_kmh")}
            for row in findings["terms_needed"]
        ]
        for name in units:
            values = file[name][:].reshape(len(found[key]), -1)
            for row, own in zip(found[key], values, strict=True):
                row[name] = own[~np.isnan(own)].tolist()
    return found


def _scale(file: h5py.File, name: str, values: Any, unit: str) -> h5py.Dataset:
    scale = file.create_dataset(name, data=values, chunks=True)
    scale.make_scale(name)
    scale.attrs["units"] = unit
    return scale
