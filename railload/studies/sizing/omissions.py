"""What a scenario leaves out, where that makes the load too low."""

from collections.abc import Iterator, Sequence

from railload.studies.sizing.criteria import Criteria
from railload.studies.sizing.loads import Loads

# Estimates: a cabin beyond these would have been heated or cooled, if it carries people.
_COLD_C, _HOT_C = 15.0, 30.0


def of_the_omissions(criteria: Criteria, year: Sequence[Loads]) -> Iterator[str]:
    if missing := dict(_left_out(criteria)):
        *others, last = missing
        yield (
            f"The scenario has no {', no '.join(others)}{' and no ' * bool(others)}{last}. "
            f"If the car has {'these' if others else 'any'}, the loads are too low. "
            f"Give {', '.join(missing.values())}."
        )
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
                f"No {season} is sized, since it has no set point, and the cabin {what} °C in "
                f"service. Give hvac.{season}_setpoint_c."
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
    for is_missing, words, key in (
        (for_people and not counted, "passengers", "occupancy.passengers"),
        (for_people and not airs, "fresh air", "hvac.fresh_air_m3_h_person"),
        (not frames, "frames in the body", "vehicle.k_w_m2k"),
        (for_people and not vehicle.windows, "windows", "vehicle.windows"),
        ("leakage" not in given, "leakage", "vehicle.leakage"),
        (for_people and stops and "doors" not in given, "air through the doors", "vehicle.doors"),
        (
            for_people and "appliances_w" not in given,
            "lights or appliances",
            "vehicle.appliances_w",
        ),
        (not vehicle.masses, "seats or other mass to heat and cool", "vehicle.masses"),
    ):
        if is_missing:
            yield words, key
