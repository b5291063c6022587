"""The words for each check of a plant."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from railload.labels import clock_text

Findings = Mapping[str, Any]


class _Words(NamedTuple):
    label: str
    cause: str  # follows "decided by"
    unit: str
    bound: str = "at most"


_WORDS = {
    "unmet_h": _Words("Service: hours beyond the limits", "the hours in service", "h"),
    "summer_cabin_temp_c": _Words(
        "Summer design point: cabin", "the temperature at the summer design point", "°C"
    ),
    "summer_cabin_rh_pct": _Words(
        "Summer design point: relative humidity", "the humidity at the summer design point", "%"
    ),
    "summer_cabin_humidity_g_kg": _Words(
        "Summer design point: moisture", "the moisture at the summer design point", "g/kg"
    ),
    "winter_cabin_temp_c": _Words(
        "Winter design point: cabin", "the temperature at the winter design point", "°C", "at least"
    ),
    "precooling_min": _Words("Pre-cooling", "the time for pre-cooling", "min"),
    "preheating_min": _Words("Pre-heating", "the time for pre-heating", "min"),
    "fresh_air": _Words("", "the fresh air to be carried", ""),
}


def listed(words: Iterable[str]) -> str:
    *others, last = words
    return f"{', '.join(others)} and {last}" if others else last


def causes_text(names: Sequence[str]) -> str:
    if {"summer_cabin_temp_c", "winter_cabin_temp_c"} == set(names):
        return "the temperatures at the summer and the winter design point"
    return listed(_WORDS[name].cause for name in names)


def label_of(name: str) -> str:
    return _WORDS[name].label


def miss_text(kind: str, plant: Findings) -> str:
    """How far the cabin strays at worst, and when."""
    miss = plant["worst_hours"][kind]
    text = (
        f"in the hour up to {clock_text(miss['time'])}, at {miss['outdoor_temp_c']:z.0f} °C "
        "outside, the cabin averages "
    )
    if kind == "too_humid":
        return f"{text}{miss['cabin_rh_pct']:.0f} % humidity"
    text += f"{miss['cabin_temp_c']:z.1f} °C"
    if miss["beyond_k"] >= 0.05:
        side = "below" if kind == "too_cold" else "above"
        text += f", which is {miss['beyond_k']:.1f} K {side} its set point"
    if abs(miss["extreme_temp_c"] - miss["cabin_temp_c"]) >= 1:
        text += f". For a moment, {extreme_text(kind, plant)}"
    return text


def extreme_text(kind: str, plant: Findings) -> str:
    miss, verb = plant["worst_hours"][kind], "falls" if kind == "too_cold" else "rises"
    day = f" on the departure of {miss['extreme_on']}" if miss["extreme_on"] else ""
    return f"the cabin {verb} to {miss['extreme_temp_c']:z.1f} °C{day}"


def check_row(check: Findings) -> tuple[str, str, str, str]:
    words = _WORDS[check["name"]]
    limit = f"{words.bound} {check['limit']:z,.1f} {words.unit}"
    return words.label, limit, _result_text(check), "✓" if check["passed"] else "✗"


def failures_text(checks: Sequence[Findings]) -> list[str]:
    """Of the tests in the chamber."""
    return [
        f"{_WORDS[each['name']].label.lower().replace(':', ',')} {_result_text(each)}"
        for each in checks
        if not each["passed"] and each["criterion"] != "service"
    ]


def _result_text(check: Findings) -> str:
    """A result that fails is not rounded to its limit."""
    result = check["result"]
    if result is None:
        return "never gets there"
    digits = 1 if check["passed"] or round(result, 1) != round(check["limit"], 1) else 3
    return f"{result:z,.{digits}f} {_WORDS[check['name']].unit}"
