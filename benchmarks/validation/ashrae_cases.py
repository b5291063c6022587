"""ASHRAE 140-2020's cases as scenarios, and the figures that it asks for."""

from pathlib import Path
from typing import Any, NamedTuple

import railload
from benchmarks.validation.glazing import window
from benchmarks.validation.inputs import construction_keys, parked_keys, read_json
from benchmarks.validation.loads import our_rows

_PUBLISHED = read_json("published/ashrae-140-2020.json")
_CONVECTION = _PUBLISHED["convection_outside_inside_w_m2k"]
NAMES = tuple(_PUBLISHED["cases"])
WEATHER = "weather/ashrae140_725650TYCST.epw"
# Air changes at Denver's 1650 m, for a program that takes air at its density at sea level.
_ALTITUDE_FACTOR = 0.414 / 0.5
_RADIANT_SHARE = 0.6
# The room's front points east.
_FACINGS = {"south": "right", "east": "front", "west": "rear"}


class Figure(NamedTuple):
    case: str
    name: str
    value: float
    lowest: float
    highest: float

    @property
    def is_temperature(self) -> bool:
        return self.name.endswith("_c")

    @property
    def outside(self) -> float:
        """How far beyond the range it lies: in K, or in per cent of the nearer end."""
        nearest = min(max(self.value, self.lowest), self.highest)
        return self.value - nearest if self.is_temperature else 100 * (self.value / nearest - 1)

    @property
    def allowed(self) -> tuple[float, str]:
        return (0.7, "K") if self.is_temperature else (5.0, "%")


def figures(name: str, weather: Path) -> list[Figure]:
    hours = our_rows(case_scenario(name, weather))
    cabin_c = hours["cabin_temp_c"]
    found = {"max_c": cabin_c.max(), "min_c": cabin_c.min(), "mean_c": cabin_c.mean()}
    for load, column in (("heating", "heating_w"), ("cooling", "cooling_sensible_w")):
        found[f"{load}_mwh"] = hours[column].sum() / 1e6
        found[f"peak_{load}_kw"] = hours[column].max() / 1e3
    ranges = _PUBLISHED["cases"][name]["range_of_the_programs"]
    return [Figure(name, each, float(found[each]), *ends) for each, ends in ranges.items()]


def case_scenario(name: str, weather: Path) -> railload.Scenario:
    case, size = _PUBLISHED["base_case"] | _PUBLISHED["cases"][name]["differs"], _PUBLISHED["box_m"]
    length, width, height = size["south_wall"], size["depth"], size["height"]
    glass_m2 = {_FACINGS[side]: area_m2 for side, area_m2 in case["windows_m2"].items()}
    parts = {"up": ("roof", length * width), "down": ("floor", length * width)}
    parts |= dict.fromkeys(("right", "left"), ("wall", length * height))
    parts |= dict.fromkeys(("front", "rear"), ("wall", width * height))
    surfaces = {
        facing: {
            "facing": facing,
            "area_m2": area_m2 - glass_m2.get(facing, 0),
            "construction": construction,
            "solar_absorptance": case["outside_absorptance"],
            "emissivity": case["outside_emissivity"],
            "inside_solar_absorptance": case["inside_absorptance"],
            "inside_emissivity": case["inside_emissivity"],
            "outside_convection_w_m2k": _CONVECTION[construction][0],
        }
        for facing, (construction, area_m2) in parts.items()
    }
    names = ("outside_convection_w_m2k", "inside_convection_w_m2k")
    convection = dict(zip(names, _CONVECTION["window"], strict=True))
    vehicle = {
        "volume_m3": length * width * height,
        "appliances_w": case["gains_w"],
        "appliances_radiant_share": _RADIANT_SHARE,
        "leakage": {"at_rest_m3_h": case["ach"] * _ALTITUDE_FACTOR * length * width * height},
        "surfaces": surfaces,
        "windows": {
            f"{facing}_glass": window(facing, area_m2, case["panes"]) | convection
            for facing, area_m2 in glass_m2.items()
        },
    }
    hvac = {"heating_setpoint_c": case["heat_c"], "cooling_setpoint_c": case["cool_c"]}
    return railload.load({"vehicle": vehicle, "hvac": hvac}, parked_keys(weather) | _walls(case))


def _walls(case: dict[str, Any]) -> dict[str, Any]:
    keys: dict[str, Any] = {}
    for name in ("wall", "roof", "floor"):
        layers = list(
            _PUBLISHED["constructions"][name if name == "roof" else f"{case['mass']}_{name}"]
        )
        if case["more_insulation"] and name != "floor":
            layers[1] = _PUBLISHED["more_insulation"][f"{name}_layer_1"]
        keys |= construction_keys(name, layers, inside_convection_w_m2k=_CONVECTION[name][1])
    return keys
