"""Columns, figures and keys in words, with their units."""

from datetime import date
from typing import Any

import numpy as np

from railload.results.layout import unit_of
from simcore.arrays import Array

_UNITS = {
    "W m-2 K-1": "W/m²K",
    "W m-2": "W/m²",
    "m3 h-1": "m³/h",
    "kg h-1": "kg/h",
    "g kg-1": "g/kg",
    "km h-1": "km/h",
    "kW h": "kWh",
    "degree": "°",
    "m2": "m²",
    "m3": "m³",
    "degC": "°C",
    "m2 K W-1": "m²K/W",
    "J kg-1 K-1": "J/kgK",
    "W m-1 K-1": "W/mK",
    "W K-1": "W/K",
    "kg m-3": "kg/m³",
    "L h-1": "L/h",
    "m s-1": "m/s",
    "m s-2": "m/s²",
    "1": "",
}
_WORDS = {"temp": "temperature", "rh": "RH", "co2": "CO₂", "ghi": "sun", "min": "lowest"}
_WORDS |= {
    "max": "highest",
    "electric": "electricity",
    "sol": "sol-air",
    "pmv": "PMV",
    "ppd": "PPD",
}


def name_and_unit(name: str) -> tuple[str, str]:
    """Of a column or a summary's figure: ("Cabin temperature", "°C") for cabin_temp_c."""
    if name == "peak_service_electric_kw":
        return "Peak electricity in service", "kW"
    words, unit = name.replace("sol_air", "sol").split("_"), unit_of(name)
    if unit != "1":  # drop the shortest ending that has this unit
        count = next(
            n for n in range(1, len(words) + 1) if unit_of("_" + "_".join(words[-n:])) == unit
        )
        words = words[:-count]
    text = " ".join(_WORDS.get(word, word) for word in words)
    return text[:1].upper() + text[1:], _UNITS.get(unit, unit)


def label_of(name: str) -> str:
    return ", ".join(filter(None, name_and_unit(name)))


def value_text(value: Any) -> str:
    """A scenario's value, much as it would be typed."""
    if value is None:
        return "left out"
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.10g}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(value_text, value)) + "]"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {value_text(each)}" for key, each in value.items()) + "}"
    return str(value)


def span_text(seconds: float) -> str:
    for unit, size in (("days", 86_400), ("h", 3600), ("min", 60)):
        count = seconds / size
        if count >= (2 if unit == "days" else 1) and (unit == "min" or round(count, 1) == count):
            return f"{count:.4g} {unit}"
    return f"{seconds:.3g} s"


def decimals_for(values: Array) -> int:
    """Enough for three digits of the largest value, and to show that the values differ."""
    values = values[np.isfinite(values)]
    if (highest := np.abs(values).max(initial=0)) < 1e-9:
        return 0
    spread = np.ptp(values)
    for_size = 2 - np.floor(np.log10(highest))
    for_spread = 1 - np.floor(np.log10(spread)) if spread > 1e-6 * highest else 0
    return int(np.clip(max(for_size, for_spread), 0, 4))
