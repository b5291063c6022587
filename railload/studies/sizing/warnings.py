"""Warnings that follow from what a sizing found."""

from collections.abc import Iterator, Sequence
from typing import Any

from railload.engine.accounts.peaks import ABOUT_A_PEAK_ROW
from railload.results.records import Rows
from railload.studies.sizing.criteria import Criteria, Judged
from railload.studies.sizing.gathering import of_many_departures
from railload.studies.sizing.loads import UNAIDED, Loads
from railload.studies.sizing.service import in_service

_DAMP = {"Inner faces": "dew_share", "The cabin air saturates": "condensation_kg_h"}


def of_the_departures(year: Sequence[Loads], known: Sequence[str]) -> list[str]:
    told = [
        (case.varied["departure"], text)
        for case, rows, *_ in year
        for text in case.summary["warnings"]
        if text not in known and _applies(text, rows)
    ]
    return of_many_departures(told, len(year))


def _applies(warning: str, rows: Rows) -> bool:
    """A sizing has hours of its own, and is not about the damp in a parked car."""
    for start, column in _DAMP.items():
        if warning.startswith(start):
            return bool(rows[column][in_service(rows)].any())
    return not warning.startswith(ABOUT_A_PEAK_ROW)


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
        # A heat pump gives far less than its rating in such cold.
        if is_proved or plant.findings["rated"]["heater_kw"] >= unaided_kw:
            return
    if unaided_kw - aided_kw >= 0.05:
        yield (
            f"The worst hour of heating counts on {unaided_kw - aided_kw:.1f} kW from the "
            f"passengers. Without their heat the car needs {unaided_kw:.1f} kW."
        )
