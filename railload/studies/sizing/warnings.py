"""Warnings that follow from what a sizing found."""

import math
import re
from collections.abc import Sequence
from typing import Any

from railload.engine.plan import Plan
from railload.results.records import Case
from railload.studies.sizing.departures import Calendar


def of_the_departures(calendar: Calendar, cases: Sequence[Case]) -> list[str]:
    """One warning of each kind that departures gave, and not 365."""
    kinds: dict[str, list[tuple[str, str]]] = {}
    for case in cases:
        for text in case.summary["warnings"]:
            if text not in calendar.warnings:
                kind = re.split(r"\d", text, maxsplit=1)[0]
                kinds.setdefault(kind, []).append((case.varied["departure"], text))
    return [
        f"On {len(found)} of {len(cases)} departures, such as that of {found[0][0]}: {found[0][1]}"
        if len(cases) > 1
        else found[0][1]
        for found in kinds.values()
    ]


def of_the_chosen_unit(findings: dict[str, Any], chosen: Plan) -> list[str]:
    """What the unit was not chosen for, and fails at."""
    unit, tolerance_k = findings["catalogue"]["chosen"], chosen.car.controls.temp_tolerance_k
    missed = []
    for name, season, verb, sign in (
        ("precooling", "summer", "pre-cool", 1),
        ("preheating", "winter", "pre-heat", -1),
    ):
        if task := findings[name]:
            cabin_c = unit["at_design_point"][f"{season}_cabin_temp_c"]
            if sign * (cabin_c - task["target_temp_c"]) > tolerance_k:
                missed.append(f"hold the set point at the {season} design point")
            if (task["time_min"]["chosen"] or math.inf) > task["allowed_min"]:
                missed.append(f"{verb} in {task['allowed_min']:g} min")
    text = f"{unit['name']} was chosen on its hours in service alone. It does not "
    return [text + ", nor ".join(missed) + "."] if missed else []


def of_the_heating(findings: dict[str, Any], plan: Plan) -> list[str]:
    """Passengers help the heater, unless each also calls for cold fresh air."""
    worst = findings["worst_days"]["heating"]
    if not worst or not worst[0]["passengers"] or plan.car.controls.fresh_air_kg_s_person[1].any():
        return []
    return [
        f"The worst hour of heating counts on {worst[0]['gains_kw']['passengers_sensible']:.1f} kW "
        "from the passengers. An empty car needs that much more."
    ]
