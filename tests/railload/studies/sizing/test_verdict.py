"""What the verdict and its warnings say. The box needs 100 W for each kelvin."""

import numpy as np
import pandas as pd
import pytest

import railload
from railload.findings.sizing import verdict
from railload.findings.sizing.plant import figure_text
from railload.studies.sizing import size
from railload.studies.sizing.gathering import of_many_departures

DRY = {"summer_rh_pct": 5}


def warning(found, words):
    return next((text for text in found["warnings"] if words in text), None)


def said(found):
    return " ".join(each.text for each in verdict.sentences(found))


def heated(capacity_kw):
    return {"supply_air_m3_h": 1000, "heater": {"capacity_kw": capacity_kw, "location": "cabin"}}


@pytest.mark.parametrize(("heater_kw", "cabin_c", "is_deep"), [(2.2, 2, True), (3.8, 18, False)])
def test_the_worst_miss_is_stated_and_a_deep_one_warned_of(box, heater_kw, cabin_c, is_deep):
    temps_c = np.full(97, 10.0)
    temps_c[52:60] = -20.0
    keys = {"hvac": {"heating_setpoint_c": 20}, "sizing__max_unmet_pct": 15}
    found = size(box(temps_c, equipment=heated(heater_kw), **keys)).summary
    assert found["equipment"]["passed"]
    miss = found["equipment"]["worst_hours"]["too_cold"]
    assert (miss["cabin_temp_c"], miss["beyond_k"]) == pytest.approx((cabin_c, 20 - cabin_c), 0.01)
    assert miss["time"][:10] == miss["extreme_on"] == "2026-07-03"
    assert "2026-07-03" in said(found)
    assert f"{20 - cabin_c}.0 K below" in said(found)
    assert bool(warning(found, "misses the set point by far")) == is_deep


def test_a_least_plant_below_the_design_load_is_warned_of(box):
    found = size(box([15.0] * 25)).summary
    assert found["least"]["heating_kw"] < found["design_point"]["at_rest"]["heating_kw"]
    assert "sizing.standard" in warning(found, "winter design point")
    (table,) = verdict.criteria_tables(found)
    assert ("Winter design point: cabin", "✗ (not asked)") in [each[::3] for each in table.rows]


@pytest.fixture
def moving(cases, hourly):
    """An hour's trip with one stop, at which the doors open."""
    times = {"arrival": ["", "15:30", "16:00"], "departure": ["15:00", "15:33", ""]}
    places = {"station": [*"ABC"], "km": [0, 40, 80], "lat": [36.0, 36.35, 36.7], "lon": -79.9}
    line = pd.DataFrame(places | times | {"passengers": 100})

    def findings(**changes):
        keys = {
            "route.file": line,
            "weather": {"files": [hourly(np.full(49, 10.0))]},
            "sizing": {"standard": "en13129-2", "criteria": ["design-point"]},
        }
        changes = {name.replace("__", "."): value for name, value in changes.items()}
        return size(railload.load(cases / "sizing/tender/car.toml", keys | changes)).summary

    return findings


def test_shut_doors_and_no_leakage_at_speed_are_warned_of_unless_they_are_meant(moving):
    doors = {"air_m3_h": 3000, "open_s": 180}
    found = moving(vehicle__doors=doors, vehicle__leakage={"at_rest_m3_h": 50})
    # 3 min in 60, so 150 m³/h, from -20 to 22 °C.
    assert "5.0 % of the time" in warning(found, "doors are shut")
    assert f"{150 / 3600 * 1.2 * 1.006 * 42:.1f} kW of heating" in warning(found, "doors are shut")
    assert warning(found, "leakage at speed")
    meant = moving(
        vehicle__doors=doors, sizing__doors_open_pct=0, vehicle__leakage={"at_speed_m3_h": 0}
    )
    assert not warning(meant, "doors are shut")
    assert not warning(meant, "leakage")


def test_curves_of_another_standard_are_warned_of(box):
    hvac = {"heating_setpoint_c": "en14750-b", "cooling_setpoint_c": "en13129"}
    found = size(box(hvac=hvac, sizing__standard="en13129-1")).summary
    assert "category B gives the heating set point." in warning(found, "is that of EN 13129")


@pytest.mark.parametrize("set_point_c", [None, 34])
def test_the_standards_highest_cabin_binds_whatever_the_set_point(box, set_point_c):
    """At 35 °C outside, 33 °C takes 200 W."""
    sizing = {"standard": "en14750-b", "summer_zone": 2, "winter_zone": 1, **DRY}
    keys = {"hvac__cooling_setpoint_c": set_point_c, "sizing": sizing}
    found = size(box([20.0] * 25, equipment=heated(5), **keys)).summary
    (check,) = (each for each in found["equipment"]["checks"] if not each["passed"])
    assert (check["name"], check["limit"]) == ("summer_cabin_temp_c", 33)
    assert found["design_point"]["at_rest"]["cooling_kw"] == pytest.approx(0.2)
    assert found["least"]["passed"]
    assert found["least"]["at_design_point"]["summer_cabin_temp_c"] == pytest.approx(33)
    assert warning(found, "allows a cabin of 33 °C")


def test_a_slip_in_the_equipment_offered_is_warned_of(box):
    found = size(box([10.0] * 25, equipment=heated(5) | {"humidifier_kg_h": 2})).summary
    assert warning(found, "humidifier_kg_h never runs")


def test_a_criterion_with_no_set_point_is_not_said_to_be_met(box):
    sizing = {"standard": "en13129-2", "precool_min": 30}
    keys = {"hvac": {"heating_setpoint_c": 20}, "occupancy__passengers": 1, "sizing": sizing}
    found = size(box([20.0] * 25, **keys)).summary
    assert "no hour of service counts as too warm" in said(found)
    assert "meets all criteria that could be tested" in said(found)
    (table,) = verdict.criteria_tables(found)
    untested = [each[0] for each in table.rows if each[3] == "not tested"]
    assert untested == ["Summer design point: cabin", "Pre-cooling"]


def test_a_humidity_limit_looser_than_the_standards_is_warned_of(box):
    keys = {"occupancy__passengers": 2, "hvac__fresh_air_m3_h": 300, "sizing__summer_rh_pct": 90}
    hvac = {"hvac__cooling_setpoint_c": 27, "hvac__max_relative_humidity_pct": 90}
    found = size(box([25.0] * 25, **keys, **hvac)).summary
    assert [each["limit"] for each in found["least"]["other_checks"]] == [65, 11.5]
    assert warning(found, "EN 13129 allows 65")


def test_a_gathered_warning_quotes_the_worst_departure():
    told = [
        ("01", "It drips for 50 min."),
        ("02", "It drips for 1.5 h."),
        ("03", "It drips for 9 min."),
    ]
    assert of_many_departures(told, 4) == ["On 3 of 4 departures, worst on 02: It drips for 1.5 h."]


def test_a_figure_is_rounded_the_way_that_keeps_the_verdict():
    assert [figure_text(kw) for kw in (28.996, 28.91, 0.1 + 0.2, 4600)] == [
        "29",
        "29",
        "0.3",
        "4,600",
    ]
    assert figure_text(28.996, passed=False) == "28.9"


def test_the_verdict_states_the_whole_plant_its_deciding_load_and_its_bill(box, tmp_path):
    """A day at 10 °C takes 24 kWh of heat, from heat pumps with a COP of 2."""
    units = pd.DataFrame({"name": ["small", "large"], "cooling_kw": [1, 2], "heating_kw": [1, 2]})
    pump = {"capacity_kw": 1, "cop": 2, "cop_per_k_outdoor": 0, "cop_per_k_supply": 0}
    scenario = box(
        [10.0] * 25,
        equipment={"supply_air_m3_h": 1000, "heat_pump": pump},
        sizing={"catalogue": units.assign(supply_air_m3_h=500), "standard": "en13129-2", **DRY},
        rates={"currency": "EUR", "electricity": {"price_per_kwh": 0.5, "co2_kg_kwh": 2}},
    )
    result = size(scenario)
    found = result.summary
    assert "own 1 kW of heat pump" in said(found)
    assert "costs 6 EUR and emits 24 kg of CO₂" in said(found)
    tiles = {tile.label: tile.value for tile in verdict.tiles(found)}
    assert tiles["Design heating load"] == "4.0"
    railload.report(result, tmp_path / "r.html")
    assert "bypass_" in (tmp_path / "r.html").read_text(encoding="utf-8")


def test_the_lag_of_the_seats_is_that_of_the_plant_in_the_verdict(box):
    """A heater far larger than the time calls for leaves them colder."""
    seats = {"mass_kg": 1000, "specific_heat_j_kgk": 1000, "area_m2": 50, "film_w_m2k": 8}
    keys = {"vehicle__masses__seats": seats, "sizing__preheat_min": 120}
    found = size(box([20.0] * 25, equipment=heated(18), **keys)).summary
    surfaces_c = found["equipment"]["surfaces_c"]["preheating"]
    assert surfaces_c < found["preheating"]["mean_radiant_temp_c"] - 5
    assert f"still at {surfaces_c:.0f} °C" in next(verdict.criteria_tables(found)).note
    assert "offered has, for the whole car, 18 kW of heating" in said(found)
