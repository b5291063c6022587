import html
import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import railload
from railload.findings.sizing.plain import in_plain_words
from railload.studies.sizing import size
from scenarios.standards import FRESH_AIR, SETPOINTS, STANDARDS

FLAT = {"capacity_kw": 1, "capacity_per_k_outdoor": 0, "capacity_per_k_wet_bulb": 0}
SEATS = {"mass_kg": 300, "specific_heat_j_kgk": 1000, "area_m2": 30}
SIZES = 0.3 * 1.3 ** np.arange(14)
UNITS = pd.DataFrame(
    {
        "name": [f"u{n}" for n in range(len(SIZES))],
        "cooling_kw": SIZES,
        "supply_air_m3_h": 160 * SIZES,
        "heating_kw": SIZES,
        "fan_pressure_pa": 300,
    }
)


@pytest.mark.parametrize(
    ("keys", "binding"),
    [
        ({}, ["service"]),
        ({"standard": "en13129-2"}, ["service", "design-point"]),
        ({"winter_temp_c": -5, "preheat_min": 60}, ["service", "design-point", "preheating"]),
        ({"standard": "tb1951", "criteria": ["preconditioning"]}, ["precooling", "preheating"]),
    ],
)
def test_what_is_given_binds_and_does_so_in_a_saved_scenario(box, keys, binding):
    scenario = box(sizing=keys)
    assert list(scenario.sizing.binding) == binding
    saved = scenario.model_dump(mode="json", exclude_none=True)["sizing"]
    assert list(box(sizing=saved).sizing.binding) == binding


def test_the_zones_are_chosen_apart_and_the_doors_count_at_rest(box):
    keys = {"standard": "en14750-b", "summer_zone": "I", "winter_zone": 3, "doors_open_pct": 25}
    car = {"vehicle__doors": {"air_m3_h": 1200}, "vehicle__max_speed_kmh": 80}
    hvac = {"heating_setpoint_c": "en14750-b", "cooling_setpoint_c": "en14750-b"}
    point = size(box(sizing=keys, hvac=hvac, **car)).summary["design_point"]
    assert (point["summer_temp_c"], point["winter_temp_c"]) == (40, -40)
    assert point["cooling_setpoint_c"] == 31
    assert point["at_top_speed"]["heating_kw"] == pytest.approx(0.1 * 59)
    assert point["at_rest"]["heating_kw"] == pytest.approx((0.1 + 0.1 * 1.006) * 59, rel=1e-3)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"standard": "en14750-a", "summer_zone": 1}, "Give winter_zone"),
        ({"standard": "tb1951", "summer_zone": 1}, "has no zones"),
        ({"doors_open_pct": 10}, "vehicle.doors"),
        ({"criteria": ["servise"]}, "service"),
    ],
)
def test_a_design_point_that_cannot_be_is_refused(box, keys, words):
    with pytest.raises(railload.InputError, match=words):
        size(box(sizing=keys))


def test_the_least_plant_follows_by_hand(box, hourly):
    """100 W/K, to 21 °C at 35 °C and to 19 °C at -20 °C, with supply air of at most 60 °C."""
    found = size(
        box(
            weather__files=[hourly(np.full(49, 25.0), rh_pct=10.0)],
            sizing={"standard": "en13129-2", "summer_rh_pct": 5},
            equipment={
                "supply_air_m3_h": 500,
                "cooling": FLAT | {"capacity_kw": 0.5, "min_coil_temp_c": 7},
            },
        )
    ).summary
    least = found["least"]
    assert 1.4 <= least["cooling_kw"] <= 1.4 * 1.03
    assert 3.9 <= least["heating_kw"] <= 3.9 * 1.03
    assert least["decided_by"]["heating_kw"] == "winter_cabin_temp_c"
    # The air that carries the cooling from a coil at 7 °C is more than the heating needs.
    air_m3_h = 3600 * 1400 / (1.2 * 1006 * 0.85 * (21 - 7))
    assert least["supply_air_m3_h"] == pytest.approx(air_m3_h, rel=0.03)
    assert not found["equipment"]["passed"]
    assert [each["passed"] for each in found["equipment"]["checks"]] == [True, False, False]
    assert found["equipment"]["electric_kwh"] > 0


def judged(scenario, equipment):
    found = size(railload.load(scenario, {"equipment": equipment, "sizing.catalogue": None}))
    return found.summary["equipment"]


def unmet_in_runs_h(scenario, equipment):
    runs = (
        railload.load(scenario, {"equipment": equipment, "route.parked.start": f"{day}T00:00:00Z"})
        for day in ("2026-07-01", "2026-07-02", "2026-07-03")
    )
    summaries = [railload.run(each).summary for each in runs]
    return sum(each[f"too_{name}_h"] for each in summaries for name in ("warm", "cold", "humid"))


@st.composite
def tenders(draw):
    criteria = st.sampled_from(["service", "design-point", "precooling", "preheating"])
    means_c = [draw(st.integers(-25, 5)), 20, draw(st.integers(28, 42))]
    return np.append(np.repeat(means_c, 24), means_c[-1]) + 4 * np.sin(np.arange(73) / 3.8), {
        "vehicle__masses__seats": SEATS,
        "occupancy__passengers": draw(st.integers(0, 6)),
        "hvac__fresh_air_m3_h_person": 15,
        "hvac__cooling_setpoint_c": 25,
        "simulation__step_s": 300,
        "sizing": {
            "criteria": draw(st.lists(criteria, min_size=1, max_size=3, unique=True)),
            "standard": draw(st.sampled_from(["en13129-1", "en13129-2", "tb1951"])),
            "max_unmet_pct": draw(st.sampled_from([0, 1, 5])),
            "humidity_counts": False,
        },
    }


@settings(max_examples=8)
@given(tenders())
def test_the_chosen_unit_passes_by_itself_and_the_next_smaller_fails(box, tender):
    scenario = box(tender[0], **tender[1], sizing__catalogue=UNITS)
    catalogue = size(scenario).summary["catalogue"]
    equipment = catalogue["chosen"]["equipment"]
    assert judged(scenario, equipment)["passed"]
    if "service" in scenario.sizing.binding:
        assert unmet_in_runs_h(scenario, equipment) <= catalogue["allowed_unmet_h"]
    unit = catalogue["rejected"][-1]
    smaller = equipment | {
        "supply_air_m3_h": 2 * unit["supply_air_m3_h"],
        "cooling": {"capacity_kw": unit["cooling_kw"], "units": 2},
        "heater": {"capacity_kw": 2 * unit["heating_kw"]},
    }
    failed = [each["name"] for each in judged(scenario, smaller)["checks"] if not each["passed"]]
    assert set(failed) >= set(catalogue["chosen"]["decided_by"]) != set()


@settings(max_examples=5)
@given(tenders())
def test_the_least_plant_passes_and_a_tenth_less_of_any_figure_fails(box, tender):
    scenario = box(tender[0], **tender[1])
    least = size(scenario).summary["least"]
    plant = railload.load(scenario, {"equipment": least["equipment"]})
    assert judged(scenario, least["equipment"])["passed"]
    keys = {
        "cooling_kw": ("cooling.capacity_kw", 0.45),
        "heating_kw": ("heater.capacity_kw", 0.9),
        "supply_air_m3_h": ("supply_air_m3_h", 0.9),
    }
    for name, cause in least["decided_by"].items():
        if cause != "fresh_air" and least[name] > 1:
            less = railload.load(plant, {f"equipment.{keys[name][0]}": keys[name][1] * least[name]})
            assert not judged(scenario, less.equipment.model_dump(exclude_unset=True))["passed"]


def test_where_no_unit_passes_the_capacity_that_would_is_given(box):
    found = size(box(sizing={"winter_temp_c": -40, "catalogue": UNITS[:3]})).summary
    assert found["catalogue"]["chosen"] is None
    assert found["least"]["passed"]
    assert found["least"]["heating_kw"] == pytest.approx(5.9, rel=0.03)


def test_where_no_capacity_passes_none_is_given(box):
    stops = {"supply_air_m3_h": 900, "cooling": FLAT | {"cutout_temp_c": 25}}
    assert not size(box(equipment=stops)).summary["least"]["passed"]


def test_the_example_meets_all_its_criteria():
    changes = {"sizing.catalogue": "generic", "simulation.step_s": 900}
    found = size(railload.load("sizing", changes)).summary
    assert found["criteria"] == ["service", "design-point", "precooling", "preheating"]
    assert found["catalogue"]["chosen"]["passed"]


def test_the_verdict_of_a_report_is_in_plain_words(box, hourly, tmp_path):
    weather = hourly(np.full(73, 33.0), rh_pct=70.0)
    weather.iloc[30:32] = np.nan
    weather.to_csv(tmp_path / "my_log.csv", index_label="time")
    scenario = box(
        weather__files=[tmp_path / "my_log.csv"],
        occupancy__passengers=30,
        hvac__fresh_air_m3_h_person=10,
        hvac__outages__fault={"start_h": 2, "hours": 3},
        sizing={"standard": "en13129-2", "catalogue": UNITS[:2]},
    )
    railload.report(size(scenario), tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    verdict = html.unescape(re.sub("<[^>]*>", " ", page.split('id="verdict"')[1].split("</sec")[0]))
    assert "Winter design point" in verdict
    assert "my_log.csv" in verdict
    assert str(tmp_path) not in verdict
    assert not re.search(r"`|[a-z]_[a-z]|\b(hvac|sizing|vehicle)\.", verdict.replace("my_log", ""))


@pytest.mark.parametrize(
    ("warning", "plain"),
    [
        ("CO₂ is above hvac.max_co2_ppm for 2 h.", "CO₂ is above its limit for 2 h."),
        ("/a b/c/x_y.epw: 3 m³/h at 5 W/m². Set route.min_stop_s.", "x_y.epw: 3 m³/h at 5 W/m²."),
        (r"C:\my data\w.csv: it is colder (`railload envelope`).", "w.csv: it is colder."),
        ("occupancy.passengers has no effect.", "The number of passengers has no effect."),
    ],
)
def test_a_warning_loses_its_keys_and_folders(warning, plain):
    assert in_plain_words(warning) == plain


def test_the_manual_prints_every_named_curve_and_standard(cases):
    manual = (cases.parent.parent / "docs" / "sizing.md").read_text(encoding="utf-8")
    for name, curve in SETPOINTS.items():
        (first_c, low_c), (last_c, high_c) = curve
        assert (
            f"| `{name}` | {low_c:g} °C up to {first_c:g} | {high_c:g} °C from {last_c:g} |"
            in manual
        )
    assert all(f"`{name}`" in manual for name in (*FRESH_AIR, *STANDARDS))
