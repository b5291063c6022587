import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from scipy.signal import lfilter

import railload
from railload.studies.calibration.intervals import intervals
from railload.studies.calibration.keys import Key
from railload.studies.calibration.warnings import _on_bound
from railload.studies.sweep.samples import make_samples
from scenarios import bundled

RESISTANCE, VOLUME = "constructions.wall.layers[0].resistance_m2k_w", "vehicle.volume_m3"
LEAK = "vehicle.leakage.at_rest_m3_h"
HOURS, PLACE = (np.arange(72) + 0.5) / 6, {"latitude_deg": 50, "longitude_deg": 0}


@pytest.fixture
def warm_up(log_of):
    """Of a box with 125 W/K, which is a resistance of 0.6, and 1 MJ/K."""

    def make(start_c=4.0, outdoor_c=0.0, **more):
        def cabin_c(hours):
            end_c, noise_k = outdoor_c + 24, np.random.default_rng(1).normal(0, 0.02, len(hours))
            return end_c + (start_c - end_c) * np.exp(-0.45 * hours) + noise_k

        return log_of(heating_w=3000, cabin_temp_c=cabin_c, outdoor_temp_c=outdoor_c, **more)

    return make


def test_logs_of_other_days_bring_their_own_time_weather_and_start(box, warm_up):
    logs = [warm_up(), warm_up(35, -12, start="2019-07-01T08:00+05:30")]
    found = railload.calibrate(railload.load(box, {VOLUME: 400}), logs, [RESISTANCE, VOLUME])
    assert [each["value"] for each in found.fitted.values()] == pytest.approx(
        [0.6, 841.9], rel=0.005
    )
    assert found.summary["k_by_speed"][0]["loss_w_k"] == pytest.approx(125, rel=0.002)
    assert [log["conditions"][-3:] for log in found.summary["logs"]] == ["rio", "log"]
    assert found.summary["held_back"]["cabin_temp_c"]["rows"] == 36
    assert found.to_dataframe(1)["outdoor_temp_c"].mean() == pytest.approx(-12)
    assert found.fitted_scenario.route == railload.load(box).route


def test_without_keys_it_only_compares(box, warm_up):
    found = railload.calibrate(box, warm_up())
    assert found.fitted == {}
    assert found.summary["errors"]["cabin_temp_c"]["bias"] > 3


def test_a_full_scenario_is_fitted_to_an_empty_test_and_stays_full(box, warm_up):
    full = {"occupancy.passengers": 30, "hvac.fresh_air_m3_h": 600, "vehicle.appliances_w": 900}
    warnings = " ".join(railload.calibrate(railload.load(box, full), warm_up()).warnings)
    assert "30 passengers, 600 m³/h of fresh air, 900 W of appliances" in warnings
    empty = {"log.assumed": {"passengers": 0, "fresh_air_m3_h": 0, "appliances_share": 0}}
    found = railload.calibrate(railload.load(box, full | empty), warm_up(), RESISTANCE)
    assert found.fitted[RESISTANCE]["value"] == pytest.approx(0.6, rel=0.005)
    assert found.fitted_scenario.occupancy.passengers == 30


def test_an_exported_journey_in_the_sun_is_a_log_that_gives_back_its_g():
    key, minutes = "vehicle.windows.left_windows.g_value", {"simulation.output_step_s": 300}
    log = railload.run(railload.load("beijing-guangzhou", {key: 0.31, **minutes})).to_dataframe()
    found = railload.calibrate(railload.load("beijing-guangzhou", {"log.drive": "plant"}), log, key)
    assert found.fitted[key]["value"] == pytest.approx(0.31, rel=0.01)


def test_what_the_log_cannot_tell_is_named(box, warm_up):
    fit = {RESISTANCE: None, LEAK: (0, 300), "vehicle.doors.air_m3_h": None}
    found = railload.calibrate(box, warm_up(), fit)
    warnings, leak = " ".join(found.warnings), found.fitted[LEAK]
    assert f"cannot tell {RESISTANCE} and {LEAK} apart" in warnings
    assert "vehicle.doors.air_m3_h has no effect" in warnings
    assert leak["high"] - leak["low"] > 200
    assert found.fitted_scenario.vehicle.doors.air_m3_h == 0
    assert found.summary["not_fitted"] == {"vehicle.doors.air_m3_h": 0}
    assert list(found.fitted) == [RESISTANCE, LEAK]
    assert re.search(r"vehicle.doors.air_m3_h +0 +not fitted", repr(found))
    at_rest = found.summary["k_by_speed"][0]
    assert 1.24 < at_rest["low"] < at_rest["high"] < 1.26


def test_a_key_that_ends_on_its_bound_is_named(box, warm_up):
    found = railload.calibrate(box, warm_up(), f"{RESISTANCE}=0.75:2")
    assert found.fitted[RESISTANCE]["value"] == pytest.approx(0.75, rel=1e-3)
    warnings = " ".join(found.warnings)
    assert "ends on its lower bound, 0.75" in warnings and "does not follow" in warnings


def test_a_bound_is_explained_by_its_own_side():
    key = Key("k", 1.0, 0.5, 3e4, 1.0, (0.1, 3e4), ("", "too high"))
    assert _on_bound(key, 0.5).endswith("Widen the bound, or look for another input that is wrong.")
    assert "upper bound, 30,000" in _on_bound(key, 3e4) and "too high" in _on_bound(key, 3e4)


def test_a_capacity_that_is_raised_until_it_no_longer_limits_is_fitted(box, log_of):
    key, held = (
        "equipment.heater.capacity_kw",
        {"hvac.heating_setpoint_c": 20, "log.drive": "plant"},
    )
    held["equipment.supply_air_m3_h"] = 500
    log = log_of(heating_w=2050, cabin_temp_c=20)
    found = railload.calibrate(railload.load(box, held | {key: 1}), log, f"{key}=0.5:9")
    assert found.fitted_scenario.equipment.heater.capacity_kw > 1.5


def test_logs_that_disagree_are_named_and_each_can_have_its_own_keys(box, warm_up):
    """The second box loses 25 W/K of its 125 to fresh air, and the first has the same wall."""
    aired = warm_up(35, -12).rename(columns={"heating_w": "P"})
    tight = warm_up(outdoor_c=-5)
    tight["cabin_temp_c"] += 25 - 21 * np.exp(-0.36 * HOURS) - 19 + 15 * np.exp(-0.45 * HOURS)
    keys = {"log.assumed.fresh_air_m3_h": 0, "log.by_file.aired.columns.heating_w": "P (W)"}
    logs = {"tight": tight, "aired": aired}
    found = railload.calibrate(railload.load(box, keys), logs, RESISTANCE)
    assert found.fitted[RESISTANCE]["low"] < 0.6 < 0.8 < found.fitted[RESISTANCE]["high"]
    alone = re.search(
        r"about (\S+) from tight alone and about (\S+) from aired", repr(found.warnings)
    )
    assert [*map(float, alone.groups())] == pytest.approx([0.8, 0.6], abs=0.03)

    keys["log.by_file.aired.assumed.fresh_air_m3_h"] = 25 * 3600 / (1.2 * 1006)
    found = railload.calibrate(railload.load(box, keys), logs, RESISTANCE)
    assert [found.fitted[RESISTANCE][end] for end in ("low", "high")] == pytest.approx(
        [0.8, 0.8], rel=0.005
    )
    assert "disagree" not in " ".join(found.warnings)
    mistyped = railload.load(box, {"log.by_file.tihgt.means": False})
    assert "tihgt names none" in " ".join(railload.calibrate(mistyped, {"tight": tight}).warnings)


def test_logs_that_agree_are_seldom_said_not_to():
    time_s, random, alarms = np.arange(40.0), np.random.default_rng(0), 0
    slopes = np.tile(np.column_stack([np.ones(40), np.sin(time_s / 6)]), (2, 1))
    for _ in range(60):
        errors = lfilter([1], [1, -0.8], random.normal(size=(2, 140)))[:, 100:].ravel()
        left = errors - slopes @ np.linalg.lstsq(slopes, errors)[0]
        found = intervals(slopes, left, [time_s] * 2, [0, 1], np.full(2, 1e3), np.eye(2))
        alarms += found.pulls.any()
    assert alarms <= 2


def test_samples_keep_the_sum_of_keys_that_the_log_cannot_tell_apart(warm_up, box, tmp_path):
    k, path = "vehicle.k_w_m2k", tmp_path / "fitted.toml"
    box["constructions"]["wall"]["layers"] = [{"material": "foam", "thickness_mm": 150}]
    box["materials"] = {
        "foam": {"conductivity_w_mk": 0.04, "density_kg_m3": 1, "specific_heat_j_kgk": 1000}
    }
    box["vehicle"]["outside_film"] = 16
    railload.calibrate(box, warm_up(), {k: (0.3, 2), LEAK: (0, 200)}, path)
    drawn = make_samples(railload.load(path), {}, 64).values
    loss_w_k = 100 * np.array(drawn[k]) + 1.2 * 1006 / 3600 * np.array(drawn[LEAK])
    assert np.ptp(drawn[LEAK]) > 180
    assert loss_w_k == pytest.approx(125, rel=0.01)
    assert "ruled out" in " ".join(make_samples(railload.load(path), {LEAK: "0:9"}, 64).warnings)


def test_times_are_on_the_logs_own_clock(box, warm_up):
    scenario = railload.load(box, {"route.timezone": "Asia/Shanghai"})
    found = railload.calibrate(scenario, warm_up(start="2026-01-13T01:00+01:00"))
    assert "2026-01-13 01:00 to 2026-01-13 13:00 (+01:00)" in " ".join(repr(found).split())


@pytest.fixture
def in_three_roles(box, tmp_path):
    def scenario(log):
        log.assign(outdoor_rh_pct=50, ghi_w_m2=0, speed_kmh=0, **PLACE).to_csv(tmp_path / "t.csv")
        file = {"file": str(tmp_path / "t.csv")}
        return box | {"log": file, "route": file, "weather": {"files": file["file"], "means": True}}

    return scenario


def test_a_log_in_three_roles_may_count_seconds(in_three_roles, warm_up):
    log = warm_up().set_axis(600 * np.arange(1, 73)).rename_axis("Time (s)")
    found = railload.calibrate(in_three_roles(log), fit=RESISTANCE)
    assert found.fitted[RESISTANCE]["value"] == pytest.approx(0.6, rel=0.005)


def test_the_held_back_part_plays_no_part_in_its_own_test(box, warm_up):
    log = warm_up()
    log.iloc[54:, 1] += 1.0
    found = railload.calibrate(box, log, RESISTANCE)
    assert found.summary["held_back"]["cabin_temp_c"]["bias"] == pytest.approx(-1, abs=0.03)


def test_a_cabin_held_at_its_logged_temperature_is_fitted_to_the_power(box, log_of):
    log = log_of(heating_w=2500, cabin_temp_c=20)
    found = railload.calibrate(railload.load(box, {"log.drive": "temperature"}), log, RESISTANCE)
    assert found.summary["fitted_to"] == ["heating_w"]
    assert found.fitted[RESISTANCE]["value"] == pytest.approx(0.6, rel=1e-3)


@pytest.mark.parametrize(
    ("fit", "message"),
    [
        ("vehicle.volum_m3", 'Did you mean "volume_m3"'),
        ("vehicle.surfaces", "is no number"),
        ("vehicle.volume_m3=9", "KEY=LOW:HIGH"),
        ("vehicle.volume_m3=9:nan", "two numbers"),
        ("vehicle.volume_m3=6000:7000", "lies from 0.1 to 5000"),
        ("hvac.heating_setpoint_c", "no value to start from"),
        ([VOLUME, VOLUME], "twice"),
    ],
)
def test_a_key_that_cannot_be_fitted_is_refused(box, warm_up, fit, message):
    with pytest.raises(railload.InputError, match=message):
        railload.calibrate(box, warm_up(), fit)


def test_the_command_writes_a_scenario_that_serves_from_another_folder(cli):
    assert cli("init", "harbin-winter", "car").code == 0
    shutil.copy(bundled.examples()["k-test"].with_name("synthetic-log.csv"), "log.csv")
    Path("out").mkdir()
    arguments = ["car/scenario.toml", "--log", "log.csv", "--fit", "vehicle.k_w_m2k=0.1:3"]
    arguments += ["-o", "out/fitted.toml", "--report", "fit.html", "--json"]
    k = cli("calibrate", *arguments).json["fitted"]["vehicle.k_w_m2k"]
    fitted, original = map(railload.load, ("out/fitted.toml", "car/scenario.toml"))
    assert fitted.vehicle.k_w_m2k == pytest.approx(k["value"], rel=1e-5)
    assert fitted.sweep["ranges"]["vehicle.k_w_m2k"] == pytest.approx(
        [k["low"], k["high"]], rel=1e-5
    )
    assert (fitted.hvac, fitted.weather, fitted.log) == (original.hvac, original.weather, None)
    assert cli("check", "out/fitted.toml").code == 0
    assert "Calibration report" in Path("fit.html").read_text(encoding="utf-8")
    assert "the file exists" in cli("calibrate", *arguments).err


@pytest.mark.parametrize("fading", [0.0, 0.9])
def test_intervals_hold_the_truth_about_as_often_as_they_claim(fading):
    time_s, random = np.arange(60.0), np.random.default_rng(0)
    slopes, held = np.column_stack([np.ones(60), np.sin(time_s / 6)]), []
    for _ in range(150):
        errors = lfilter([1], [1, -fading], random.normal(size=160))[100:]
        found = np.linalg.lstsq(slopes, errors)[0]
        left = errors - slopes @ found
        halves = intervals(slopes, left, [time_s], [0], np.full(2, 1e3), np.eye(2)).halves
        held += list(np.abs(found) < halves)
    assert 0.9 < np.mean(held) < 0.995
