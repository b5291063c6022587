"""What a data sheet may hold, and what suppliers call it."""

import re
import unicodedata
from typing import Literal

Duty = Literal["cooling", "heat_pump"]

COLUMNS = {
    "outdoor_c": (
        "outdoor_temp_c", "outdoor_temperature_c", "outdoor_air_c", "outdoor_air_temperature_c",
        "outdoor_dry_bulb_c", "outdoor_db_c", "outside_c", "outside_temperature_c", "ambient_c",
        "ambient_temp_c", "ambient_temperature_c", "condenser_air_c", "odb_c", "oat_c",
    ),
    "wet_bulb_c": (
        "entering_wet_bulb_c", "indoor_wet_bulb_c", "return_wet_bulb_c", "inlet_wet_bulb_c",
        "wet_bulb_temperature_c", "entering_wb_c", "indoor_wb_c", "ewb_c", "wb_c",
    ),
    "dry_bulb_c": (
        "entering_dry_bulb_c", "indoor_dry_bulb_c", "return_dry_bulb_c", "inlet_dry_bulb_c",
        "entering_c", "entering_temp_c", "entering_air_c", "indoor_c", "indoor_temp_c",
        "indoor_temperature_c", "return_c", "return_air_c", "inlet_c", "dry_bulb_temperature_c",
        "entering_db_c", "indoor_db_c", "edb_c", "db_c",
    ),
    "rh_pct": (
        "relative_humidity_pct", "entering_rh_pct", "indoor_rh_pct", "return_rh_pct",
        "entering_relative_humidity_pct", "entering_humidity_pct", "humidity_pct",
    ),
    "capacity_kw": (
        "total_capacity_kw", "gross_capacity_kw", "cooling_capacity_kw", "heating_capacity_kw",
        "total_cooling_kw", "total_kw", "cooling_kw", "heating_kw", "tc_kw",
    ),
    "sensible_kw": ("sensible_capacity_kw", "sensible_cooling_kw", "shc_kw", "sc_kw"),
    "power_kw": (
        "power_input_kw", "input_power_kw", "input_kw", "electric_power_kw", "electric_kw",
        "power_consumption_kw", "compressor_power_kw", "pi_kw",
    ),
    "cop": ("eer",),
}  # fmt: skip

# In a cross-table a label is free text. The first pattern that fits tells what it means.
_AXES = {
    "outdoor_c": r"outdoor|outside|ambient|condenser|\b(?:odb|oat)\b|aussen|наруж|室外",
    "wet_bulb_c": r"wet|\b[cfe]?wb\b|feuchtkugel|мокр|влажному|湿球",
    "rh_pct": r"humidity|\brh\b|%",
    "dry_bulb_c": r"dry|\b[cfe]?db\b|trockenkugel|сух|干球",
}
_FIGURES = {
    "sensible_kw": r"sensib|\b(?:shc|sc)\b|явн|显热",
    "cop": r"\b(?:cop|eer)\b",
    "power_kw": r"input|consum|(?<!cooling )(?<!heating )power|\bpi\b|aufnahme|потребл|功率",
    "capacity_kw": r"capacity|total|output|ing power|\b(?:tc|q)\b|leistung|производит|制[冷热]量",
}
_INDOORS = r"indoor|entering|return|inlet|room|evaporator|innen|室内"


def axis_named(label: str, duty: Duty) -> str:
    """Indoor air with no more said of it is a heat pump's dry bulb, and is unclear for a cooler."""
    named = _first_fit(_AXES, label)
    return named or (
        "dry_bulb_c" if duty == "heat_pump" and re.search(_INDOORS, _plain(label)) else ""
    )


def figure_named(label: str) -> str:
    return _first_fit(_FIGURES, label)


def _first_fit(patterns: dict[str, str], label: str) -> str:
    plain = _plain(label)
    return next((name for name, pattern in patterns.items() if re.search(pattern, plain)), "")


def _plain(label: str) -> str:
    return re.sub(r"[\d_\s]+", " ", unicodedata.normalize("NFKC", label).casefold())
