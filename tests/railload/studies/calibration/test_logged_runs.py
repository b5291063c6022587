import numpy as np
import pytest

import railload

AIR_W_K_PER_M3_H = 1.2 * 1006 / 3600


def run(box, log, **keys):
    return railload.run(railload.load(box, {"log.file": log, **keys}))


def test_logged_heat_warms_the_cabin_from_its_logged_start_and_the_plant_keeps_out(box, log_of):
    log = log_of(heating_w=3000, cabin_temp_c=lambda h: 30 - 20 * np.exp(-0.36 * h))
    log.iloc[30:33, 1] = np.nan
    log.loc[log.index[0] - (log.index[1] - log.index[0])] = 3000, 20 - 20 * np.exp(0.03) + 10
    result = run(box, log.sort_index(), hvac={"heating_setpoint_c": 20, "cooling_setpoint_c": 22})
    summary, rows = result.summary, result.to_dataframe()
    assert summary["log"]["errors"]["cabin_temp_c"]["rms"] < 0.02
    assert (summary["heating_kwh"], summary["cooling_kwh"]) == (pytest.approx(36), 0)
    assert summary["energy_balance_error"] < 1e-9
    assert rows["measured_cabin_temp_c"].isna().sum() == 3


def test_set_point_people_air_and_doors_drive_the_run(box, log_of):
    log = log_of(
        setpoint_c=lambda h: np.where(h < 6, 20, 25),
        passengers=lambda h: np.where(h < 0.1, 4, np.nan),
        fresh_air_m3_h=300,
        doors_open_share=0.25,
    )
    keys = {"vehicle.doors.air_m3_h": 800, "occupancy.sensible_w": 100, "occupancy.latent_w": 0}
    rows = run(box, log, **keys).to_dataframe()
    loss_w_k = 100 + AIR_W_K_PER_M3_H * (300 + 200)
    assert rows["heating_w"][[30, 70]].tolist() == pytest.approx(
        loss_w_k * np.array([20, 25]) - 400, rel=1e-3
    )


def test_each_surface_meets_the_temperature_that_is_logged_beyond_it(box, log_of):
    wall = box["vehicle"]["surfaces"]["wall"]
    beyond = {**wall, "beyond_temp_c": 5, "outside_convection_w_m2k": 10}
    # More surfaces than one block of the time loop holds, and one that is removed.
    box["vehicle"]["surfaces"] = {
        "gone": {**wall, "area_m2": 0},
        **dict.fromkeys("abcde", beyond),
        "out": wall,
    }
    log = log_of(a_beyond_temp_c=-10, e_beyond_temp_c=15, setpoint_c=20)
    last = run(box, log).to_dataframe().iloc[-1]
    flows_w = [last[f"{name}_heat_flow_w"] for name in ("a", "b", "e", "out")]
    assert flows_w == pytest.approx([-3000, -1500, -500, -2000])


def test_the_errors_of_power_follow_their_definitions(box, log_of):
    log = log_of(heating_w=np.tile([1500, 1700], 36), cabin_temp_c=20)
    errors = run(box, log, **{"log.drive": "temperature"}).summary["log"]["errors"]
    figures = [errors["heating_w"][name] for name in ("bias", "rms", "nmbe_pct", "cv_rmse_pct")]
    rms = np.hypot(400, 100)
    assert figures == pytest.approx([400, rms, 25, rms / 16], rel=1e-4)
    assert "cabin_temp_c" not in errors


def test_a_sensors_noise_does_not_bias_the_heat_that_holds_its_temperature(box, log_of):
    log = log_of(heating_w=2000, cabin_temp_c=np.tile([20, 22, 18, 20], 18))
    errors = run(box, log, **{"log.drive": "temperature"}).summary["log"]["errors"]
    assert errors["heating_w"]["bias"] == pytest.approx(0, abs=5)


def test_a_short_gap_in_the_heat_is_bridged_and_a_long_one_refused(box, log_of):
    log = log_of(heating_w=1000.0, cabin_temp_c=10)
    summary = run(box, log.drop(log.index[20:26])).summary
    assert summary["heating_kwh"] == pytest.approx(12)
    assert any("gaps between its rows, of up to 60 min" in text for text in summary["warnings"])
    with pytest.raises(railload.InputError, match=r"missing from 2026-01-13T03:20.*log\.max_gap_h"):
        run(box, log.drop(log.index[20:46]))


def test_a_run_says_where_it_does_not_meet_its_log(box, log_of):
    warnings = " ".join(run(box, log_of(heating_w=0, outdoor_temp_c=5)[:36]).summary["warnings"])
    assert "covers 50 % of the run" in warnings and "differs from the run's by 5.0 K" in warnings
    with pytest.raises(railload.InputError, match="the log covers 2025-01-13"):
        run(box, log_of("2025-01-13T00:00Z", heating_w=0))
    with pytest.raises(railload.InputError, match=r"surfaces\.wall\.beyond_temp_c"):
        run(box, log_of(wall_beyond_temp_c=0))


def test_the_report_of_a_saved_run_shows_the_measurements(cli):
    assert "RMS error" in cli("run", "k-test", "-o", "run.h5").out
    assert cli("report", "run.h5", "-o", "run.html").code == 0
    with open("run.html", encoding="utf-8") as page:
        assert "The run against synthetic-log.csv" in page.read()
