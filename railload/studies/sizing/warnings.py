"""Warnings that follow from what a sizing found."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from railload.engine.accounts.peaks import ABOUT_A_PEAK_ROW
from railload.results.records import Case, Rows
from railload.studies.sizing.criteria import Criteria, Judged, rated_kw
from railload.studies.sizing.loads import UNAIDED, Loads
from railload.studies.sizing.service import in_service

_DAMP = {"Inner faces": "dew_share", "The cabin air saturates": "condensation_kg_h"}
_UNASKED = {
    "summer": "hold the cabin at the summer design point",
    "winter": "hold the set point at the winter design point",
    "precooling": "pre-cool in time",
    "preheating": "pre-heat in time",
}


def of_the_departures(year: Sequence[Loads], known: Sequence[str]) -> list[str]:
    """One warning of each kind that departures gave, and not 365."""
    kinds: dict[str, list[tuple[str, str]]] = {}
    for case, rows, *_ in year:
        for text in case.summary["warnings"]:
            if text not in known and _applies(text, rows):
                kind = re.split(r"\d", text, maxsplit=1)[0]
                kinds.setdefault(kind, []).append((case.varied["departure"], text))
    warnings = []
    for found in kinds.values():
        day, text = max(found, key=lambda each: _last_figure(each[1]))
        warnings.append(
            f"On {len(found)} of {len(year)} departures, such as that of {day}: {text}"
            if len(year) > 1
            else text
        )
    return warnings


def _applies(warning: str, rows: Rows) -> bool:
    """A sizing has hours of its own, and is not about the damp in a parked car."""
    for start, column in _DAMP.items():
        if warning.startswith(start):
            return bool(rows[column][in_service(rows)].any())
    return not warning.startswith(ABOUT_A_PEAK_ROW)


def _last_figure(text: str) -> float:
    """In kW, so that a load that is left out is shown at its worst."""
    return float([0, *re.findall(r"(\d+\.?\d*) kW", text)][-1])


def of_the_loads(findings: dict[str, Any], criteria: Criteria) -> Iterator[str]:
    if (minutes := findings["shortest_hour_min"]) < 60:
        yield (f"A trip of {minutes:.3g} min is shorter than an hour, so its load is its own mean.")
    for season, days in findings["worst_days"].items():
        if days and days[0]["recovers"]:
            yield (
                f"The worst hour of {season} includes bringing the car to its set point at once, "
                "after a time with the plant down. Real equipment takes longer and needs less."
            )
    if "design-point" in criteria.binding and criteria.steady.passengers < criteria.most_passengers:
        yield (
            f"The design point has {criteria.steady.passengers:g} passengers, though the journey "
            f"has up to {criteria.most_passengers:g}."
        )


def of_the_heating(findings: dict[str, Any], plant: Judged | None) -> Iterator[str]:
    """Where the heaters would not do without the passengers."""
    unaided_kw, aided_kw = findings[f"{UNAIDED}_kw"]["max"], findings["heating_kw"]["max"]
    if plant:
        checks = plant.findings["checks"]
        is_proved = any(each["name"] == "winter_cabin_temp_c" and each["passed"] for each in checks)
        coldest_c = min(
            (day["outdoor_temp_c"] for day in findings["worst_days"]["heating"]), default=99.0
        )
        is_proved &= findings["design_point"]["winter_temp_c"] <= coldest_c
        if is_proved or rated_kw(plant.plan)["heating_kw"] >= unaided_kw:
            return
    if unaided_kw - aided_kw >= 0.05:
        yield (
            f"The worst hour of heating counts on {unaided_kw - aided_kw:.1f} kW from the "
            f"passengers. Without their heat the car needs {unaided_kw:.1f} kW."
        )


def of_the_plant(
    name: str, plant: Judged, criteria: Criteria, cases: Sequence[Case], is_chosen: bool
) -> Iterator[str]:
    """What the plant was not asked to meet, and fails at. A unit `is_chosen` from a catalogue."""
    found, sizing, binding = plant.findings, criteria.sizing, criteria.binding
    if is_chosen:
        known = criteria.calendar.first.warnings
        for text in plant.plan.warnings:
            # Reheat that only the design point calls for is no slip.
            if text not in known and not text.startswith("equipment.reheat_kw never runs"):
                yield f"{name}: {text}"
    given = sizing.model_fields_set
    named = {
        "design-point": sizing.names_a_design_point or is_chosen,
        "precooling": "precool_min" in given,
        "preheating": "preheat_min" in given,
    }
    unasked = [criterion for criterion in named if named[criterion] and criterion not in binding]
    checks = criteria.in_the_chamber(plant.plan.car.equipment, unasked, patient=False)
    missed = dict.fromkeys(_UNASKED[c.name.partition("_")[0]] for c in checks if not c.passed)
    if "service" not in binding and found["unmet_h"] > criteria.allowed_h:
        missed[f"hold the cabin in service for {found['unmet_h']:,.0f} h"] = None
    if missed:
        yield (
            f"{name} does not {', nor '.join(missed)}. That was not among the criteria. "
            "To make it bind, add it to sizing.criteria."
        )
    limits = {"high_co2_h": "hvac.max_co2_ppm"}
    if not sizing.humidity_counts:
        limits["too_humid_h"] = "its humidity limit"
    for hours, limit in limits.items():
        if found[hours] > criteria.allowed_h + sum(case.summary[hours] for case in cases):
            yield (
                f"{name} leaves the cabin above {limit} for {found[hours]:,.0f} h, "
                "which the criteria do not count."
            )
