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
        "außentemperatur_c", "außenlufttemperatur_c", "außenluft_c", "umgebungstemperatur_c",
    ),
    "wet_bulb_c": (
        "entering_wet_bulb_c", "indoor_wet_bulb_c", "return_wet_bulb_c", "inlet_wet_bulb_c",
        "wet_bulb_temperature_c", "entering_wb_c", "indoor_wb_c", "ewb_c", "wb_c",
        "feuchtkugeltemperatur_c", "feuchtkugel_c", "eintritt_feuchtkugel_c",
    ),
    "dry_bulb_c": (
        "entering_dry_bulb_c", "indoor_dry_bulb_c", "return_dry_bulb_c", "inlet_dry_bulb_c",
        "entering_c", "entering_temp_c", "entering_air_c", "indoor_c", "indoor_temp_c",
        "indoor_temperature_c", "return_c", "return_air_c", "inlet_c", "dry_bulb_temperature_c",
        "entering_db_c", "indoor_db_c", "edb_c", "db_c", "trockenkugeltemperatur_c",
        "trockenkugel_c", "eintritt_trockenkugel_c", "eintrittstemperatur_c", "lufteintritt_c",
        "lufteintrittstemperatur_c", "mischlufttemperatur_c", "umlufttemperatur_c",
        "raumtemperatur_c", "innentemperatur_c",
    ),
    "rh_pct": (
        "relative_humidity_pct", "entering_rh_pct", "indoor_rh_pct", "return_rh_pct",
        "entering_relative_humidity_pct", "entering_humidity_pct", "humidity_pct",
        "relative_feuchte_pct", "rel_feuchte_pct", "relative_luftfeuchte_pct", "luftfeuchte_pct",
        "relative_luftfeuchtigkeit_pct", "luftfeuchtigkeit_pct", "feuchte_pct", "rf_pct",
    ),
    "capacity_kw": (
        "total_capacity_kw", "gross_capacity_kw", "total_kw", "tc_kw", "gesamtleistung_kw",
    ),
    "sensible_kw": (
        "sensible_capacity_kw", "sensible_cooling_kw", "shc_kw", "sc_kw", "sensibel_kw",
        "sensible_kälteleistung_kw", "sensible_kühlleistung_kw", "sensible_leistung_kw",
        "kälteleistung_sensibel_kw", "kühlleistung_sensibel_kw",
    ),
    "power_kw": (
        "power_input_kw", "input_power_kw", "input_kw", "electric_power_kw", "electric_kw",
        "power_consumption_kw", "compressor_power_kw", "pi_kw", "leistungsaufnahme_kw",
        "elektrische_leistungsaufnahme_kw", "el_leistungsaufnahme_kw", "elektrische_leistung_kw",
        "aufnahmeleistung_kw", "antriebsleistung_kw", "verdichterleistung_kw",
    ),
    "cop": ("eer", "leistungszahl"),
}  # fmt: skip
_CAPACITIES = {
    "cooling": (
        "gross_cooling_capacity_kw", "cooling_capacity_kw", "total_cooling_kw", "cooling_kw",
        "kälteleistung_kw", "kaelteleistung_kw", "kühlleistung_kw", "kuehlleistung_kw",
        "gesamtkälteleistung_kw", "gesamtkühlleistung_kw", "kälteleistung_gesamt_kw",
        "kühlleistung_gesamt_kw", "bruttokälteleistung_kw", "net_cooling_capacity_kw",
        "nettokälteleistung_kw",
    ),
    "heat_pump": (
        "gross_heating_capacity_kw", "heating_capacity_kw", "heating_kw", "heizleistung_kw",
        "wärmeleistung_kw", "net_heating_capacity_kw",
    ),
}  # fmt: skip
_OF_COOLING = ("wet_bulb_c", "rh_pct", "sensible_kw")

OUTDOORS = r"outdoor|outside|ambient|condenser|\b(?:odb|oat)\b|aussen|umgebung|verflüss|наруж|室外"
INDOORS = r"indoor|entering|return|inlet|room|evaporator|innen|raum|eintritt|umluft|mischl|室内"

# In a cross-table a label is free text. The first pattern that fits tells what it means.
_AXES = {
    "outdoor_c": OUTDOORS,
    "wet_bulb_c": r"wet|\b[cfe]?wb\b|\bc?fk\b|feucht(?:kugel|temp)|мокр|влажному|湿球",
    "rh_pct": r"humidity|\brh\b|%|feucht",
    "dry_bulb_c": r"dry|\b[cfe]?db\b|\bc?tk\b|trocken|сух|干球",
}
_FIGURES = {
    "sensible_kw": r"sensib|\b(?:shc|sc)\b|fühlbar|явн|显热",
    "cop": r"\b(?:cop|eer)\b|leistungszahl",
    "power_kw": r"input|consum|(?<!cooling )(?<!heating )power|\bpi\b|потребл|功率|aufnahme"
    r"|(?:aufgenommene|elektr\w*|\bel|antriebs|verdichter)\.? ?leistung|leistungsbedarf",
    "capacity_kw": r"capacity|total|output|ing power|\b(?:tc|q)\b|leistung|производит|制[冷热]量",
}


def columns_for(duty: Duty) -> dict[str, tuple[str, ...]]:
    """Of a list that holds both cooling and heating, each unit takes its own."""
    capacities = (*COLUMNS["capacity_kw"], *_CAPACITIES[duty], "net_capacity_kw")
    columns = COLUMNS | {"capacity_kw": capacities}
    return {name: columns[name] for name in columns if duty == "cooling" or name not in _OF_COOLING}


def axis_named(label: str, is_dry: bool) -> str:
    """Indoor air with no more said of it is unclear, unless the entering air `is_dry` bulbs."""
    named = _first_fit(_AXES, label)
    return named or ("dry_bulb_c" if is_dry and re.search(INDOORS, _plain(label)) else "")


def figure_named(label: str) -> str:
    return _first_fit(_FIGURES, label)


def _first_fit(patterns: dict[str, str], label: str) -> str:
    plain = _plain(label)
    return next((name for name, pattern in patterns.items() if re.search(pattern, plain)), "")


def _plain(label: str) -> str:
    return re.sub(r"[\d_\s]+", " ", unicodedata.normalize("NFKC", label).casefold())
