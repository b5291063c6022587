import hashlib
import subprocess
import sys

import h5py
import pandas as pd
import pytest
import xarray

import railload
from scenarios import bundled

EXAMPLE = "beijing-guangzhou"


def test_run_prints_the_peak_its_place_and_its_parts(cli):
    peak_kw = railload.run(EXAMPLE).to_dataframe()["cooling_total_w"].max() / 1000
    printed = cli("run", EXAMPLE).out
    for text in (f"{peak_kw:.1f} kW", "Guangzhou", "Fresh air, latent", "kWh", "ppm"):
        assert text in printed


def test_the_parts_of_the_peak_add_up_to_it():
    summary = railload.run(EXAMPLE).summary
    parts_kw = summary["at_peak_cooling"]["gains_kw"]
    assert sum(parts_kw.values()) == pytest.approx(summary["peak_cooling_kw"])


def test_rows_end_hourly_from_departure_and_the_last_is_short():
    times = railload.run(EXAMPLE).to_dataframe()["time"]
    assert times.iloc[0].isoformat() == "2026-07-20T12:49:00+08:00"
    assert times.iloc[-1].isoformat() == "2026-07-21T09:29:00+08:00"
    assert len(times) == 22


def test_a_file_holds_what_memory_does(tmp_path):
    scenario = railload.load(EXAMPLE, {"simulation.output_step_s": 10})
    in_memory, on_disk = railload.run(scenario), railload.run(scenario, tmp_path / "run.h5")
    assert on_disk.summary == in_memory.summary
    pd.testing.assert_frame_equal(on_disk.to_dataframe(), in_memory.to_dataframe())


def test_the_file_describes_itself_and_opens_in_xarray(tmp_path):
    result = railload.run(EXAMPLE, tmp_path / "run.h5")
    timetable = bundled.examples()[EXAMPLE].with_name("timetable.csv")
    with h5py.File(result.path) as file:
        assert file.attrs["format_version"] == 2
        assert file.attrs["product_version"] == railload.__version__
        assert all(data.attrs["units"] and data.chunks for data in file.values())
        assert hashlib.sha256(timetable.read_bytes()).hexdigest() in file["details"].asstr()[0]
    with xarray.open_dataset(result.path, engine="h5netcdf") as data:
        assert data["cooling_total_w"].dims == ("case", "row")
        assert data["cooling_total_w"].max() == pytest.approx(1000 * data["peak_cooling_kw"][0])
        assert str(data["time"].values[0, 0]).startswith("2026-07-20T04:49")


def test_the_scenario_in_a_result_runs_again(monkeypatch):
    monkeypatch.chdir(bundled.examples()[EXAMPLE].parent)
    first = railload.run(EXAMPLE)
    assert railload.run(first.scenario).summary == first.summary


@pytest.mark.parametrize(("name", "read"), [("a.csv", pd.read_csv), ("a.xlsx", pd.read_excel)])
def test_export_keeps_every_number(cli, name, read):
    rows = railload.run(EXAMPLE, "run.h5").to_dataframe()
    assert cli("export", "run.h5", "-o", name).code == 0
    exported = read(name)
    assert list(exported["time"]) == [time.isoformat() for time in rows["time"]]
    assert exported.drop(columns="time").to_numpy() == pytest.approx(rows.iloc[:, 1:].to_numpy())


def test_a_name_that_looks_like_a_formula_is_exported_as_text(cli):
    surface = {"facing": "up", "area_m2": 1, "construction": "roof"}
    railload.run(railload.load(EXAMPLE, {"vehicle.surfaces.=a/b": surface}), "run.h5")
    for name in ("a.csv", "a.xlsx"):
        cli("export", "run.h5", "-o", name)
    assert "'=a/b_sol_air_c" in pd.read_csv("a.csv")
    assert "=a/b_sol_air_c" in pd.read_excel("a.xlsx")


def test_route_and_weather_can_be_dataframes(cases):
    scenario = cases / "stops" / "scenario.toml"
    log, weather = (pd.read_csv(scenario.with_name(n)) for n in ("log.csv", "weather.csv"))
    weather = weather.set_index(pd.to_datetime(weather.pop("time")))
    from_frames = railload.load(scenario, {"route.file": log, "weather.files": [weather]})
    expected = railload.run(scenario).summary["cooling_kwh"]
    assert railload.run(from_frames).summary["cooling_kwh"] == pytest.approx(expected)


@pytest.mark.parametrize("example", bundled.examples())
def test_a_copy_of_each_example_stands_alone(cli, example):
    assert example in cli("list", "--json").json["examples"]
    assert cli("init", example, "mine").code == 0
    assert cli("check", "mine/scenario.toml").code == 0
    copy, original = (railload.run(name).summary for name in ("mine/scenario.toml", example))
    for figure in ("cooling_kwh", "heating_kwh", "max_cabin_temp_c"):
        assert copy[figure] == original[figure]
    assert copy["energy_balance_error"] < 1e-6
    assert cli("init", example, "mine").code == 2


def test_wall_prints_the_algebra(cli):
    printed = cli("wall", "yz25g", "roof", "--symbolic", "--terms", 3).out
    assert "B(s) = " in printed and "B'(s) = " in printed and "sinh" in printed


@pytest.mark.parametrize(
    ("arguments", "spared"),
    [
        (["--help"], "numpy numba h5py pandas scipy pvlib sympy matplotlib"),
        (["run", EXAMPLE], "pandas pvlib sympy matplotlib"),
    ],
)
def test_a_command_loads_only_what_it_needs(arguments, spared, child_env, tmp_path):
    command = [sys.executable, "-X", "importtime", "-m", "railload", *arguments]
    done = subprocess.run(command, env=child_env, cwd=tmp_path, capture_output=True, text=True)
    loaded = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert done.returncode == 0 and "typer" in loaded
    assert not loaded & set(spared.split())


@pytest.mark.parametrize(
    ("changes", "is_a_recovery"),
    [
        ({"hvac.outages.unit": {"start_h": 8, "hours": 2, "lost": "cooling"}}, True),
        (
            {"route.layover_before": {"hours": 9, "plant": "off"}, "route.departure_time": "16:00"}
            | {"simulation.combined_films": True},
            True,
        ),
        ({"simulation.start_temp_c": 55}, True),
        ({"hvac.outages.unit": {"start_h": 1, "hours": 0.02, "lost": "cooling"}}, False),
        ({"simulation.start_temp_c": 26}, False),
    ],
)
def test_a_peak_that_the_ideal_plant_makes_by_recovering_is_marked(changes, is_a_recovery):
    usual_kw = railload.run(EXAMPLE).summary["peak_cooling_kw"]
    summary = railload.run(railload.load(EXAMPLE, changes)).summary
    assert (summary["peak_cooling_kw"] > usual_kw + 0.1) == is_a_recovery
    assert any("no design load" in text for text in summary["warnings"]) == is_a_recovery


def test_a_cabin_beyond_the_model_is_marked():
    scenario = railload.load(EXAMPLE, {"hvac.mode": "off", "vehicle.appliances_w": 90_000})
    assert any("do not trust" in text for text in railload.run(scenario).summary["warnings"])


def test_a_script_beside_a_weather_module_is_told_why_it_fails(tmp_path, child_env):
    def outcome():
        command = [sys.executable, "-c", "import railload; railload.load('beijing-guangzhou')"]
        return subprocess.run(command, cwd=tmp_path, env=child_env, capture_output=True, text=True)

    (tmp_path / "weather").mkdir()
    assert outcome().returncode == 0
    (tmp_path / "weather.py").touch()
    assert "weather.py hides railload's package weather" in outcome().stderr


@pytest.mark.parametrize("step_s", [60, 3])  # the second run has several chunks
def test_rows_start_anew_with_each_run_and_layover(step_s):
    changes = {"route.layover_before.hours": 1.5, "route.layover_after.hours": 1.25}
    scenario = railload.load(EXAMPLE, changes | {"simulation.step_s": step_s})
    rows = railload.run(scenario).to_dataframe()
    assert (rows["duration_s"] / 60).tolist() == [60, 30, *[60] * 21, 40, 60, 15]
    assert rows["in_service_share"].tolist() == [0, 0, *[1] * 22, 0, 0]
    minutes = railload.run(railload.load(scenario, {"simulation.output_step_s": 60})).to_dataframe()
    for name in ("cooling_total_w", "roof_sol_air_c", "longitude_deg"):
        assert rows[name][2] == pytest.approx(minutes[name][90:150].mean())
