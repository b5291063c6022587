import threading
import tracemalloc
from itertools import product

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from railload import InputError, load, open_results, run
from railload.engine import simulation, stages
from railload.results import reader
from railload.studies import cores
from railload.studies.sweep import assembly, cases, sweep

AIR, PEOPLE = "hvac.fresh_air_m3_h_person", "occupancy.passengers"
Z35 = "beijing-guangzhou"


def assert_equals_runs_alone(result, scenario, keys):
    for index, case in enumerate(result.cases):
        varied = {key: case[key] for key in keys}
        alone = run(load(scenario, varied))
        assert case == varied | alone.summary
        rows = result.to_dataframe(index).drop(columns=["case", *keys])
        pd.testing.assert_frame_equal(rows, alone.to_dataframe(), check_exact=True, check_like=True)


@pytest.mark.parametrize(
    "vary",
    [
        {AIR: [10, "en13129"], PEOPLE: [0, 118], "hvac.max_relative_humidity_pct": [40, 60]},
        {"hvac.fresh_air_m3_h": [0, 900], "hvac.cooling_setpoint_c": [22, 26]},
        {"weather.temp_offset_k": [-30, 0], "weather.humidity_offset_pct": [0, 10]},
        {"route.speed_factor": [0.8, 1.2], "route.date": "2026-01-20,2026-07-20"},
        {"constructions.roof.layers[1].thickness_mm": [50, 90], "materials.foam.density_kg_m3": 60},
        {"simulation.conduction": ["convolution", "steady"], "simulation.terms": [3, "auto"]},
        {"vehicle.windows.left_windows.area_m2": [0, 13], "simulation.output_step_s": [3600, 600]},
    ],
    ids=lambda vary: next(iter(vary)),
)
def test_a_case_equals_the_same_case_run_alone(vary, tmp_path):
    assert_equals_runs_alone(sweep(Z35, vary, tmp_path / "s.h5", workers=2), Z35, vary)
    assert [path.name for path in tmp_path.iterdir()] == ["s.h5"]


def test_cases_cross_the_blocks_in_which_they_are_written_and_read(monkeypatch, tmp_path):
    monkeypatch.setattr(assembly, "_MOST_BLOCK_CASES", 4)
    monkeypatch.setattr(reader._StoredCases, "_BLOCK", 2)
    monkeypatch.setattr(reader._StoredRows, "_BLOCK_VALUES", 3 * 22)
    vary = {PEOPLE: "10:50:10", "route.date": "2026-07-01:2026-07-02"}
    result = sweep(Z35, vary, tmp_path / "s.h5", workers=1)
    assert [case[PEOPLE] for case in result.cases] == [10, 10, 20, 20, 30, 30, 40, 40, 50, 50]
    assert_equals_runs_alone(result, Z35, vary)


def test_threads_give_the_same_in_memory(monkeypatch):
    monkeypatch.setattr(threading, "active_count", lambda: 2)
    monkeypatch.delattr(cores, "ProcessPoolExecutor")
    vary, shares = {AIR: "5:20:5", PEOPLE: [3, 90]}, []
    result = sweep(Z35, vary, workers=3, progress=shares.append)
    assert_equals_runs_alone(result, Z35, vary)
    assert shares == sorted(shares) and shares[-1] == 1


def test_xarray_opens_the_file_with_the_varied_keys_as_coordinates(cli):
    options = ("--vary", f"{AIR}=10:20:5", "--vary", "route.date=2026-07-01:2026-07-02")
    assert cli("sweep", Z35, *options, "-o", "s.h5", "--json").json["case_count"] == 6
    alone = run(load(Z35, {AIR: 15, "route.date": "2026-07-02"}))
    with xr.open_dataset("s.h5", engine="h5netcdf") as data:
        pairs = list(zip(data.coords[AIR].values, data.coords["route.date"].values, strict=True))
        assert pairs == list(product([10, 15, 20], ["2026-07-01", "2026-07-02"]))
        grid = data.set_index(case=[AIR, "route.date"]).unstack("case")
        case = grid.sel({AIR: 15, "route.date": "2026-07-02"})
        assert case.peak_cooling_kw == alone.summary["peak_cooling_kw"]
        np.testing.assert_array_equal(case.cooling_total_w, alone.to_dataframe().cooling_total_w)
        assert case.time[0] == np.datetime64("2026-07-02T04:49")


def test_stages_are_shared_whatever_the_order_of_the_keys(monkeypatch):
    built, build = [], stages.build_journey
    monkeypatch.setattr(stages, "build_journey", lambda s: built.append(s) or build(s))
    short = load("ventilation", {"sweep": None, "route.parked.hours": 1})
    sweep(short, {AIR: [10, 15, 20], "route.parked.heading_deg": range(40)}, workers=1)
    assert len(built) == 40


def test_a_failed_case_is_recorded_and_the_rest_go_on(cli):
    outcome = cli("sweep", Z35, "--vary", f"{PEOPLE}=-5,60,many", "-o", "s.h5", "--json")
    assert outcome.json["failed_count"] == 2
    assert "Case 0 failed" in outcome.err
    first, second, third = open_results("s.h5").cases
    assert "-5 is out of range" in first["error"] and "many" in third["error"]
    assert second["peak_cooling_kw"] == run(load(Z35, {PEOPLE: 60})).summary["peak_cooling_kw"]
    assert set(open_results("s.h5").to_dataframe()["case"]) == {1}


def test_a_case_that_breaks_midway_leaves_no_rows(monkeypatch, tmp_path):
    simulate = cases.simulate

    def faulty(plan, take_rows):
        described = simulate(plan, take_rows)
        return described if plan.scenario.occupancy.passengers else 1 / 0

    monkeypatch.setattr(cases, "simulate", faulty)
    long = load("ventilation", {"route.parked.hours": 100, "simulation.output_step_s": 60})
    result = sweep(long, {PEOPLE: [0, 9], AIR: 20}, tmp_path / "s.h5", workers=1)
    assert "ZeroDivisionError" in result.cases[0]["error"]
    with xr.open_dataset(result.path, engine="h5netcdf") as data:
        assert data.cabin_temp_c.count("row").values.tolist() == [0, 6000]


def test_a_short_case_that_breaks_spares_those_that_ran_with_it(monkeypatch):
    starting_state = simulation.starting_state

    def faulty(plan):
        return starting_state(plan) if plan.scenario.occupancy.passengers != 30 else 1 / 0

    monkeypatch.setattr(simulation, "starting_state", faulty)
    found = sweep(Z35, {PEOPLE: range(10, 40)}, workers=1).cases
    assert [case[PEOPLE] for case in found if "error" in case] == [30]
    assert found[21]["cooling_kwh"] == run(load(Z35, {PEOPLE: 31})).summary["cooling_kwh"]


def test_long_cases_stream(monkeypatch, tmp_path):
    monkeypatch.setattr(assembly, "_MOST_BLOCK_BYTES", 1_000_000)
    fine = {"sweep": None, "simulation.output_step_s": 60}
    peaks = []
    for hours in (1, 500, 1250):  # the first loads what the others would count
        scenario = load("ventilation", fine | {"route.parked.hours": hours})
        monkeypatch.setattr(cases.Stages.__init__, "__defaults__", (0,))
        tracemalloc.start()
        result = sweep(scenario, {PEOPLE: [9]}, tmp_path / f"{hours}.h5")
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.5 * peaks[1]
    assert_equals_runs_alone(result, scenario, [PEOPLE])


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        (["--vary", "hvac.fresh_air_m3_h_persn=1:400:0.01"], 'mean "fresh_air_m3_h_person"'),
        (["--vary", f"{PEOPLE}=10..20"], "FIRST:LAST:STEP"),
        (["--vary", PEOPLE], "has no values"),
        (["--vary", f"{PEOPLE}=1", "--vary", f"{PEOPLE}=2"], "twice"),
        (["--vary", f"{PEOPLE}=1", "--vary", "occupancy={}"], "is part of"),
        (["--vary", f"{PEOPLE}=0:1000:0.1", "--vary", f"{AIR}=0:500:1"], "limit is 1,000,000"),
        (["--vary", "route.file=a.csv,b.csv"], "Every case failed"),
        (["--vary", f"{PEOPLE}=1", "--resume"], "Name it with -o"),
        (["--vary", f"{PEOPLE}=1", "--workers", "0"], "workers"),
        (["--vary", f"{PEOPLE}=1", "-o", "no/s.h5"], "no folder"),
        (["--vary", f"{PEOPLE}=1", "-o", "."], "is a folder"),
        ([], "nothing is varied"),
    ],
)
def test_bad_input_is_refused_and_leaves_nothing(cli, tmp_path, options, complaint):
    outcome = cli("sweep", Z35, *options)
    assert (outcome.code, outcome.out) == (2, "")
    assert complaint in outcome.err
    assert not list(tmp_path.iterdir())


def test_a_file_is_replaced_only_with_force(tmp_path):
    output = tmp_path / "s.h5"
    output.write_text("mine")
    for resume in (False, True):
        with pytest.raises(InputError, match="--force"):
            sweep(Z35, {PEOPLE: [1]}, output, resume=resume)
    assert output.read_text() == "mine"
    assert len(sweep(Z35, {PEOPLE: [1]}, output, force=True).cases) == 1


def test_options_add_to_the_table_and_fix_its_keys(cli):
    options = ("--set", f"{PEOPLE}=80", "--vary", "weather.temp_offset_k=0,2")
    found = cli("sweep", "ventilation", *options, "--json").json
    assert found["varied"] == {AIR: [10, 15, 20, 25, 30], "weather.temp_offset_k": [0, 2]}
    assert set(open_results(found["output"]).to_dataframe().passengers.round()) == {80}


def test_a_key_without_effect_is_pointed_out():
    result = sweep(Z35, {"sizing.units": [1, 2], PEOPLE: [1, 2]}, workers=1)
    idle = [text for text in result.summary["warnings"] if "changed no figure" in text]
    assert [text.split()[0] for text in idle] == ["sizing.units"]


def test_the_ventilation_study_costs_what_the_air_brings(cli):
    import psychrolib

    psychrolib.SetUnitSystem(psychrolib.SI)
    assert cli("sweep", "ventilation").code == 0
    result = open_results("ventilation.h5")
    rows, inside = result.to_dataframe(0), result.to_dataframe(0).iloc[-1]
    outdoor_j_kg = np.vectorize(psychrolib.GetMoistAirEnthalpy)(
        rows.outdoor_temp_c, rows.outdoor_humidity_g_kg / 1000
    )
    cabin_j_kg = psychrolib.GetMoistAirEnthalpy(26, inside.cabin_humidity_g_kg / 1000)
    more_kg_s = 118 * 5 * 1.2 / 3600
    added_kwh = result.cases[1]["cooling_kwh"] - result.cases[0]["cooling_kwh"]
    assert added_kwh == pytest.approx(
        more_kg_s * (outdoor_j_kg - cabin_j_kg).sum() / 1000, rel=1e-3
    )


def test_the_humidity_study_rises_with_damper_air_and_a_drier_cabin(cli):
    assert cli("sweep", "humidity").code == 0
    table = pd.DataFrame(open_results("humidity.h5").cases).pivot(
        index="weather.humidity_offset_pct",
        columns="hvac.max_relative_humidity_pct",
        values="cooling_latent_kwh",
    )
    assert (np.diff(table, axis=0) > 0).all() and (np.diff(table, axis=1) < 0).all()


def test_the_study_of_term_counts_converges(cli):
    assert cli("sweep", "term-counts").code == 0
    energy = np.reshape([c["cooling_kwh"] for c in open_results("term-counts.h5").cases], (3, 6))
    errors = np.abs(energy[:, 1:] / energy[:, :1] - 1)
    assert (np.diff(errors) < 0).all() and (errors[:, -1] < 1e-4).all()


def test_a_warning_of_many_cases_quotes_the_longest():
    result = sweep(Z35, {AIR: [14, 5, 40, 13.5]})
    hours = [case["high_co2_h"] for case in result.cases]
    assert hours[2] == 0 < hours[0] < hours[3] < hours[1]
    own = f"CO₂ is above hvac.max_co2_ppm for {hours[1]:.1f} h."
    assert f"3 of 4 cases, the longest in case 1: {own}" in result.summary["warnings"]
