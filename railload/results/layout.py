"""The names and units of the result file. docs/results.md describes it."""

import json
from pathlib import Path
from typing import Any

FORMAT = "railload"
FORMAT_VERSION = 2
TIME_UNITS = "seconds since 1970-01-01 00:00:00 UTC"

# In the spelling of UDUNITS. The longest ending that fits counts.
_UNITS = {
    "m3_h_person": "m3 h-1",
    "w_m2k": "W m-2 K-1",
    "m2k_w": "m2 K W-1",
    "j_kgk": "J kg-1 K-1",
    "w_mk": "W m-1 K-1",
    "w_m2": "W m-2",
    "w_k": "W K-1",
    "kg_m3": "kg m-3",
    "m3_h": "m3 h-1",
    "l_h": "L h-1",
    "kg_h": "kg h-1",
    "g_kg": "g kg-1",
    "m_s": "m s-1",
    "m_s2": "m s-2",
    "kmh": "km h-1",
    "kwh": "kW h",
    "deg": "degree",
    "ppm": "ppm",
    "pct": "%",
    "min": "min",
    "clo": "clo",
    "met": "met",
    "kw": "kW",
    "km": "km",
    "kg": "kg",
    "pa": "Pa",
    "mm": "mm",
    "m2": "m2",
    "m3": "m3",
    "c": "degC",
    "k": "K",
    "w": "W",
    "h": "h",
    "s": "s",
    "m": "m",
}


def unit_of(name: str) -> str:
    """A name that ends in no unit is a count or a share."""
    words = name.split("_")
    endings = ("_".join(words[start:]) for start in range(1, len(words)))
    return next((_UNITS[ending] for ending in endings if ending in _UNITS), "1")


def dataset_name(key: str) -> str:
    """A varied key may hold a user's name for a part, in which a slash would open a group."""
    return key.replace("%", "%25").replace("/", "%2F").replace("\0", "%00")


def storable(text: str) -> str:
    return text.replace("\0", "\ufffd").encode(errors="replace").decode()


def unfinished_folder(output: Path) -> Path:
    """Where a sweep keeps its cases until `output` is whole."""
    return output.with_name(f"{output.name}.unfinished")


def to_json(value: Any) -> str:
    return json.dumps(value, allow_nan=False, default=lambda other: other.isoformat())
