"""Ways in which a sizing could buy too small a unit without a word."""

import numpy as np
import pytest

import railload
from railload.studies.sizing import size

# With these the year is not searched for a least plant, which these tests do not look at.
LOADS_ONLY = {"sizing.criteria": ["design-point"]}

# The reference figures were found with these.
COMBINED_FILMS = {"simulation.combined_films": True}


def warned(found, words):
    return any(words in text for text in found["warnings"])


@pytest.fixture
def case(cases):
    return lambda name, changes=None: railload.load(cases / "sizing" / name, changes)


def test_a_night_costs_the_same_before_the_journey_as_after_it(case):
    units = {"sizing.catalogue": "units.csv"}
    after, before = (size(case(f"night/{n}.toml", units)).summary for n in ("after", "before"))
    for name in ("heating", "cooling"):
        assert after["energy_kwh"][name] == pytest.approx(before["energy_kwh"][name], rel=2e-3)
        assert after[f"{name}_kw"] == pytest.approx(before[f"{name}_kw"], rel=1e-2)
    assert after["catalogue"]["chosen"]["name"] == before["catalogue"]["chosen"]["name"]
    assert warned(after, "to its set point at once")


def test_departures_that_follow_one_another_are_one_long_run(case, hourly):
    weather = hourly(np.linspace(-15, 5, 24 * 9), "2026-01-14T00:00Z")
    days = {"route.layover_after": None, "route.overnight": {"plant": "off"}, "route.days": 7}
    run = railload.run(case("night/after.toml", days | {"weather.files": [weather]}))
    sized = size(case("night/after.toml", {"weather.files": [weather], **LOADS_ONLY}))
    # The run's third day is the sizing's fourth. On its second the car goes the other way.
    heating_w = run.to_dataframe()["heating_w"][48:72].to_numpy()
    assert sized.to_dataframe(3)["heating_w"].to_numpy() == pytest.approx(heating_w, rel=1e-3)


def test_a_night_that_does_not_fill_the_day_is_warned_of(case, hourly):
    weather = hourly(np.zeros(96), "2026-01-14T00:00Z")
    short = {"weather.files": [weather], "route.layover_after.hours": 6, **LOADS_ONLY}
    assert warned(size(case("night/after.toml", short)).summary, "do not fill whole days")


def test_with_no_humidity_limit_the_design_point_still_dries(case):
    scenario = case("no-limit/car.toml", COMBINED_FILMS)
    found = size(scenario).summary
    point = found["design_point"]["at_rest"]
    assert point["cooling_kw"] == pytest.approx(37, abs=1)
    assert point["cabin_rh_pct"] == pytest.approx(65)
    assert found["design_point"]["moisture_limit"]["cooling_kw"] > point["cooling_kw"] + 3
    assert warned(found, "latent load is too low")
    assert warned(railload.run(scenario).summary, "latent load is too low")
    limited = railload.load(scenario, {"hvac.max_relative_humidity_pct": 65})
    assert not warned(railload.run(limited).summary, "latent load")


def test_the_last_hour_of_a_trip_of_63_minutes_has_60(case):
    scenario = case("short-row/car.toml", LOADS_ONLY | COMBINED_FILMS)
    found = size(scenario).summary
    assert found["service_h"] == pytest.approx(365 * 63 / 60)
    for season in ("cooling", "heating"):
        day = {"route.date": found["worst_days"][season][0]["date"]}
        minutes = railload.run(railload.load(scenario, day | {"simulation.output_step_s": 60}))
        loads_w = minutes.to_dataframe()["heating_w" if season == "heating" else "cooling_total_w"]
        expected_kw = max(loads_w[:60].mean(), loads_w[3:].mean()) / 1000
        assert found[f"{season}_kw"]["max"] == pytest.approx(expected_kw)
    assert found["cooling_kw"]["max"] == pytest.approx(38.5, rel=0.02)
    assert found["heating_kw"]["max"] == pytest.approx(22.9, rel=0.02)
    assert not warned(found, "highest row")


def test_a_run_states_the_length_of_a_short_peak_row(case):
    summary = railload.run(case("short-row/car.toml")).summary
    assert summary["at_peak_cooling"]["short_row_min"] == pytest.approx(3)
    assert warned(summary, "mean of only 3 min")


def test_a_trip_of_under_an_hour_gives_its_own_mean(box):
    found = size(box(route__parked__hours=0.5)).summary
    assert found["cooling_kw"]["max"] == pytest.approx(1.0)
    assert warned(found, "30 min is shorter than an hour")


def test_a_named_design_point_binds(case):
    changes = {"sizing.catalogue": "generic", "simulation.start": "steady"}
    catalogue = size(case("tender/car.toml", changes)).summary["catalogue"]
    held = catalogue["chosen"]["at_design_point"]
    assert held["summer_cabin_temp_c"] <= 27 + 1
    assert held["winter_cabin_temp_c"] >= 22 - 1
    assert catalogue["chosen"]["decided_by"] == ["winter_cabin_temp_c"]


@pytest.mark.parametrize("date", ["2026-07-02", "2026-07-05", "2026-07-09"])
def test_a_gap_costs_only_the_departures_that_it_touches(box, hourly, date):
    """The cold day lies before the gap and the hot one after it."""
    weather = hourly(np.append(np.repeat([20, 0, 20, 20, 20, 20, 20, 45, 20, 20.0], 24), 20))
    weather = weather.drop(weather.index[4 * 24 + 8 : 4 * 24 + 16])
    found = size(box(weather__files=[weather], route__parked__start=f"{date}T00:00:00Z")).summary
    assert (found["departures"], found["lost_days"]) == (9, ["2026-07-05"])
    assert (found["heating_kw"]["max"], found["cooling_kw"]["max"]) == pytest.approx((2.0, 2.5))
    assert warned(found, "2026-07-05")


def test_what_the_scenario_leaves_out_is_named(box):
    found = size(box([0.0] * 25, occupancy__passengers=2, hvac={"cooling_setpoint_c": 25})).summary
    for words in ("no fresh air", "no frames", "no leakage", "No heating is sized"):
        assert warned(found, words)
    assert not warned(found, "no passengers")
    assert not warned(size(box(vehicle__leakage={"at_rest_m3_h": 0})).summary, "no leakage")
