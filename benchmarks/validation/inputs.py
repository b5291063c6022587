"""Where the reference cases lie, and their sites and layers in a scenario's terms."""

import json
from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta, timezone
from pathlib import Path
from typing import Any, NamedTuple

ROOT = Path(__file__).parents[2]
CASES = ROOT / "tests" / "cases"
CHICAGO = "USA_IL_Chicago-OHare.Intl.AP.725300_TMY3.epw"


class Site(NamedTuple):
    latitude_deg: float
    longitude_deg: float
    utc_offset_h: float
    elevation_m: float


def epw_site(weather: Path) -> Site:
    with open(weather, encoding="latin-1") as file:
        return Site(*map(float, file.readline().split(",")[6:10]))


def parked_keys(weather: Path, month: int = 1, days: int = 365) -> dict[str, Any]:
    """Scenario keys that park a car at a station, with its front to the east."""
    site = epw_site(weather)
    return {
        "weather.files": [str(weather)],
        "route.parked": {
            "latitude_deg": site.latitude_deg,
            "longitude_deg": site.longitude_deg,
            "heading_deg": 90,
            "start": datetime(2025, month, 1, tzinfo=timezone(timedelta(hours=site.utc_offset_h))),
            "hours": 24 * days,
        },
    }


def read_json(name: str) -> Any:
    return json.loads((CASES / name).read_text(encoding="utf-8"))


def construction_keys(
    name: str, layers: Sequence[Mapping[str, float]], **films: float
) -> dict[str, Any]:
    """Scenario keys for layers in the form of the published cases: L, k, rho and cp, or R."""
    keys: dict[str, Any] = {}
    listed: list[dict[str, Any]] = []
    for index, layer in enumerate(layers):
        if "R" in layer:
            listed.append({"resistance_m2k_w": layer["R"]})
            continue
        keys[f"materials.{name}_{index}"] = {
            "conductivity_w_mk": layer["k"],
            "density_kg_m3": layer["rho"],
            "specific_heat_j_kgk": layer["cp"],
        }
        listed.append({"material": f"{name}_{index}", "thickness_mm": 1000 * layer["L"]})
    keys[f"constructions.{name}"] = {"layers": listed, **films}
    return keys
