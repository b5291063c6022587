"""What a scenario leaves out, where that makes the load too low."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from railload.findings.sizing.checks import listed
from railload.studies.sizing.criteria import Criteria
from railload.studies.sizing.loads import Loads
from scenarios.schema.scenario import Scenario
from scenarios.standards import CURVE_TITLES, STANDARDS
from simcore.curves import linear
from simcore.schedule import Schedule

# Estimates: a cabin beyond these would have been heated or cooled, if it carries people.
_COLD_C, _HOT_C = 15.0, 30.0
_LEAST_TOLD_KW = 0.05
_CURVES = {
    "heating_setpoint_c": "heating set point",
    "cooling_setpoint_c": "cooling set point",
    "fresh_air_m3_h_person": "fresh air",
}


def of_the_omissions(criteria: Criteria, year: Sequence[Loads]) -> Iterator[str]:
    if missing := dict(_left_out(criteria)):
        *others, last = missing
        yield (
            f"The scenario has no {', no '.join(others)}{' and no ' * bool(others)}{last}. "
            f"If the car has {'these' if others else 'any'}, the loads are too low. "
            f"Give {', '.join(missing.values())}."
        )
    yield from _of_the_doors(criteria)
    yield from _of_the_curves(criteria.calendar.first.scenario, criteria.steady.point.source)
    yield from _of_the_highest_cabin(criteria)
    yield from _of_the_set_points(criteria, year)


def _of_the_doors(criteria: Criteria) -> Iterator[str]:
    if "design-point" not in criteria.binding or criteria.sizing.doors_open_pct is not None:
        return
    plan = criteria.calendar.first
    whole_s, in_service = np.array([0.0, plan.journey.duration_s]), plan.usage.in_service
    opened = Schedule.combined(np.multiply, plan.usage.doors_open, in_service)
    share = float(opened.means(whole_s)[0] / in_service.means(whole_s)[0])
    added_kw = criteria.steady.added_by_doors_kw(share)
    if added := [f"{kw:.1f} kW of {load}" for load, kw in added_kw.items() if kw >= _LEAST_TOLD_KW]:
        yield (
            f"The doors are shut at the design point, but open for {100 * share:.1f} % of the time "
            f"in service. That would add {' and '.join(added)} at rest. "
            "Give sizing.doors_open_pct, or 0 if they are to be shut."
        )


def _of_the_curves(scenario: Scenario, source: str) -> Iterator[str]:
    if source == "the scenario":
        return
    sizing, others = scenario.sizing, dict[str, list[str]]()
    title = STANDARDS[sizing.standard].title
    for key, words in _CURVES.items():
        name = getattr(scenario.hvac, key)
        # UIC 553 has no design point to offer, so it clashes only with one that was asked for.
        clashes = isinstance(name, str) and (name in STANDARDS or sizing.names_a_design_point)
        if clashes and CURVE_TITLES[name] != title:
            others.setdefault(CURVE_TITLES[name], []).append(words)
    for other, parts in others.items():
        yield (
            f"The design point is that of {title}, but {other} gives the {listed(parts)}. "
            "Make sizing.standard and the names in hvac agree, or write the curves as figures."
        )


def _of_the_highest_cabin(criteria: Criteria) -> Iterator[str]:
    point, controls = criteria.steady.point, criteria.calendar.first.car.controls
    own_c = linear(controls.cooling_c, 1, point.outdoors.summer_temp_c)[0]
    if math.isfinite(point.highest_cabin_c) and own_c > point.highest_cabin_c:
        own = f"is {own_c:.1f} °C there" if math.isfinite(own_c) else "is missing"
        year = "on the set point" if math.isfinite(own_c) else "with no cooling"
        yield (
            f"The standard allows a cabin of {point.highest_cabin_c:g} °C at the summer design "
            f"point, and the cooling set point {own}. So the design point is cooled to that "
            f"limit, while the year runs {year}. Give hvac.cooling_setpoint_c within the limit."
        )


def _of_the_set_points(criteria: Criteria, year: Sequence[Loads]) -> Iterator[str]:
    hvac = criteria.calendar.first.scenario.hvac
    ranges = [found for each in year if (found := each.case.summary["cabin_in_service"])]
    if not criteria.passengers or not ranges:
        return
    coldest_c = min(each["min_cabin_temp_c"] for each in ranges)
    hottest_c = max(each["max_cabin_temp_c"] for each in ranges)
    for season, is_needed, what in (
        ("heating", coldest_c < _COLD_C, f"falls to {coldest_c:z.0f}"),
        ("cooling", hottest_c > _HOT_C, f"rises to {hottest_c:.0f}"),
    ):
        if is_needed and getattr(hvac, f"{season}_setpoint_c") is None:
            yield (
                f"No {season} is sized for the year, since it has no set point, and the cabin "
                f"{what} °C in service. Give hvac.{season}_setpoint_c."
            )


def _left_out(criteria: Criteria) -> Iterator[tuple[str, str]]:
    """Each in words, with the key that gives it. A key that is set to nothing is no omission."""
    plan = criteria.calendar.first
    scenario, controls = plan.scenario, plan.car.controls
    vehicle, hvac = scenario.vehicle, scenario.hvac
    for_goods = any(mass.cargo for mass in vehicle.masses.values())
    for_people = criteria.passengers > 0 or not for_goods
    airs = controls.fresh_air_kg_s[1].any() or controls.fresh_air_kg_s_person[1].any()
    airs = airs or hvac.co2_setpoint_ppm
    given = vehicle.model_fields_set
    frames = vehicle.k_w_m2k or any(
        each.section or "frames_u_w_m2k" in each.model_fields_set
        for each in vehicle.surfaces.values()
    )
    counted = criteria.most_passengers or "passengers" in scenario.occupancy.model_fields_set
    stops = len(plan.journey.stops) > 2 or len(plan.journey.trips.start_s) > 2
    leaks, moves = vehicle.leakage.model_fields_set, plan.journey.motion.speed_m_s.any()
    leaks_at_all = bool(leaks & {"at_rest_m3_h", "at_speed_m3_h"})
    doors = vehicle.doors.model_fields_set & {"air_m3_h", "area_m2"}
    for is_missing, words, key in (
        (for_people and not counted, "passengers", "occupancy.passengers"),
        (for_people and not airs, "fresh air", "hvac.fresh_air_m3_h_person"),
        (not frames, "frames in the body", "vehicle.k_w_m2k"),
        (for_people and not vehicle.windows, "windows", "vehicle.windows"),
        (not leaks_at_all, "leakage", "vehicle.leakage"),
        (
            leaks_at_all and moves and "at_speed_m3_h" not in leaks,
            "added leakage at speed",
            "vehicle.leakage.at_speed_m3_h",
        ),
        (for_people and stops and not doors, "air through the doors", "vehicle.doors"),
        (
            for_people and "appliances_w" not in given,
            "lights or appliances",
            "vehicle.appliances_w",
        ),
        (not vehicle.masses, "seats or other mass to heat and cool", "vehicle.masses"),
    ):
        if is_missing:
            yield words, key
