"""Defaults that play no part in a run, and so need no confirming."""

from collections.abc import Iterator, Mapping
from typing import Any

from scenarios.overrides import KeyPath
from scenarios.schema.equipment import LINE_KEYS

Tables = Mapping[str, Any]


def unused_keys(scenario: Tables, sized: bool) -> set[KeyPath]:
    """`scenario` is resolved. A sizing shows no comfort."""
    rules = [*_of_the_car(scenario), *_of_the_equipment(scenario.get("equipment", {}))]
    weather = scenario.get("weather", {})
    rules += [
        (("occupancy",), ("clothing_clo", "metabolic_met"), not sized),
        (("occupancy",), ("passengers",), False),  # the route may have its own
        (("hvac",), ("air_speed_m_s",), not sized),
        (("weather",), ("max_gap_h",), weather.get("files") or weather.get("stations")),
        (("route",), ("max_speed_kmh",), "parked" not in scenario.get("route", {})),
    ]
    return {(*table, key) for table, keys, is_used in rules if not is_used for key in keys}


_Rule = tuple[KeyPath, tuple[str, ...], object]  # a table, its keys, and whether they are used


def _of_the_car(scenario: Tables) -> Iterator[_Rule]:
    car = scenario.get("vehicle", {})
    doors, leakage = car.get("doors", {}), car.get("leakage", {})
    yield ("vehicle",), ("length_m",), car.get("outside_film") == "flat-plate" or "width_m" in car
    yield ("vehicle",), ("appliances_radiant_share",), car.get("appliances_w")
    yield ("vehicle", "leakage"), ("speed_kmh", "exponent"), leakage.get("at_speed_m3_h")
    yield ("vehicle", "doors"), ("height_m", "flow_factor"), doors.get("area_m2")
    yield ("vehicle", "doors"), ("open_s",), doors.get("area_m2") or doors.get("air_m3_h")
    for name in car.get("surfaces", ()):
        yield ("vehicle", "surfaces", name), ("frames_u_w_m2k",), "k_w_m2k" not in car
    for name, construction in scenario.get("constructions", {}).items():
        has_gap = any("air_gap_mm" in layer for layer in construction["layers"])
        yield ("constructions", name), ("air_gap_temps_c",), has_gap
    for name in scenario.get("materials", ()):
        yield ("materials", name), ("vapour_resistance_factor",), False  # `envelope` alone reads it


def _of_the_equipment(plant: Tables) -> Iterator[_Rule]:
    yield ("equipment",), ("min_exhaust_temp_c",), plant.get("heat_recovery_effectiveness")
    yield ("equipment",), ("free_cooling_dew_point_c",), plant.get("free_cooling")
    for part in ("cooling", "heat_pump"):
        unit = plant.get(part, {})
        yield ("equipment", part), LINE_KEYS, "table" not in unit
        yield (
            ("equipment", part),
            ("cycling_loss",),
            unit.get("stages") or unit.get("min_load_share"),
        )

    at, cooling = ("equipment", "cooling"), plant.get("cooling", {})
    kind = cooling.get("kind")
    yield at, ("cop",), kind == "compressor"
    yield at, ("auxiliary_share",), kind != "compressor"
    yield at, ("steam_kg_kwh",), kind == "steam-jet"
    yield at, ("ice_loss_w_k",), kind == "ice"
    yield at, ("capacity_per_k_outdoor", "cycling_loss"), kind != "ice"
    yield at, ("bypass_factor",), "sensible_kw" not in cooling
    yield at, ("rated_dry_bulb_c",), "sensible_kw" in cooling or "table" in cooling

    at, heater = ("equipment", "heater"), plant.get("heater", {})
    yield at, ("efficiency",), heater.get("kind") != "electric"
    yield at, ("fuel_mj_kg",), heater.get("kind") == "water"
    yield at, ("u_w_m2k",), "surface_m2" in heater
