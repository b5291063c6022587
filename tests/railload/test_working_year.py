"""A car's days and nights, by the heat and electricity that they take."""

import re
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

import railload
from railload.engine.plan import make_plan
from railload.engine.simulation import simulate
from railload.engine.start import starting_state
from railload.findings.blocks import Table
from railload.findings.text import as_text

HEAD = "station,km,arrival,departure,lat,lon\n"
TRIP = HEAD + "A,0,,06:00,50,8\nB,12,06:20,06:22,50.1,8\nC,30,06:50,,50.25,8\n"
HERE = {"latitude_deg": 50, "longitude_deg": 8, "dew_point_c": -25}
FROST = {"weather.design_days.here": HERE | {"max_temp_c": -15, "noon_ghi_w_m2": 0}}
SEASONS = {
    "weather.design_days.here": HERE
    | {
        "max_temp_c": [-2, 0, 8, 15, 22, 30, 34, 33, 24, 15, 6, 0],
        "daily_range_k": 9,
        "noon_ghi_w_m2": [200, 300, 500, 650, 800, 850, 850, 750, 550, 400, 250, 180],
    }
}
TRAM = {
    "vehicle.preset": "tram",
    "occupancy.passengers": 40,
    "hvac": {"heating_setpoint_c": 20, "cooling_setpoint_c": 25, "fresh_air_m3_h_person": 15},
}
EQUIPMENT = {
    "equipment": {
        "supply_air_m3_h": 7000,
        "cooling": {"capacity_kw": 40},
        "heat_pump": {"capacity_kw": 15},
        "heater": {"capacity_kw": 45},
        "fan": {"pressure_rise_pa": 300},
    }
}
SET_BACK = {"plant": "standby", "preconditioning_h": 1}


@pytest.fixture
def scenario(tmp_path):
    def load(keys, text=TRIP, **route):
        (tmp_path / "trip.csv").write_text(text)
        usual = {"file": tmp_path / "trip.csv", "date": "2026-01-12", "timezone": "Europe/Berlin"}
        return railload.load({"route": usual | route}, keys)

    return load


def test_a_week_of_set_back_in_frost_against_a_plain_integration(scenario):
    """Air and seats behind a wall that stores nothing, by Euler's method at 5 s."""
    wall = {"inside_film_w_m2k": 8, "layers": [{"resistance_m2k_w": 0.5}]}
    seats = {"mass_kg": 3000, "specific_heat_j_kgk": 1000, "area_m2": 50, "film_w_m2k": 8}
    keys = FROST | {
        "constructions.wall": wall,
        "vehicle": {"volume_m3": 200, "outside_film": 25, "masses": {"seats": seats}},
        "vehicle.surfaces.all": {
            "facing": "left",
            "area_m2": 300,
            "construction": "wall",
            "emissivity": 0,
        },
        "hvac": {"heating_setpoint_c": 20, "fresh_air_m3_h": 600},
        "hvac.standby.heating_setpoint_c": 5,
        "simulation.start_temp_c": 20,
    }
    day = {"trips_per_day": 16, "turnaround": {"minutes": 10}, "overnight": SET_BACK}
    found = railload.run(scenario(keys, days=7, **day)).summary

    air_j_k, seats_j_k, wall_w_k, fresh_w_k = 200 * 1.18 * 1007, 3e6, 300 / 0.665, 0.2 * 1007
    air_c = seats_c = 20.0
    heat_j = dict.fromkeys(found["by_mode"], 0.0)
    for time_s in range(0, 7 * 86_400, 5):
        minute = time_s / 60 % 1440
        resting = 950 <= minute < 1380
        mode = (
            "preconditioning"
            if minute >= 1380
            else "parked"
            if resting or minute % 60 >= 50
            else "service"
        )
        from_seats_w = 400 * (seats_c - air_c)
        air_c += (
            5 * (from_seats_w + (wall_w_k + fresh_w_k * (not resting)) * (-15 - air_c)) / air_j_k
        )
        seats_c -= 5 * from_seats_w / seats_j_k
        lacking_k = max((5 if resting else 20) - air_c, 0)
        air_c += lacking_k
        heat_j[mode] += lacking_k * air_j_k
    assert found["heating_kwh"] == pytest.approx(sum(heat_j.values()) / 3.6e6, rel=0.002)
    for mode, each_j in heat_j.items():
        assert found["by_mode"][mode]["heating_kwh"] == pytest.approx(each_j / 3.6e6, rel=0.005)


def test_a_repeated_trip_equals_the_day_written_out(scenario):
    written = HEAD.replace("\n", ",passengers\n") + (
        "A,0,,06:00,50,8,40\nB,12,06:20,06:22,50.1,8,40\nC,30,06:50,06:50,50.25,8,40\n"
        "B,48,07:18,07:20,50.1,8,40\nA,60,07:40,07:40,50,8,40\n"
        "B,72,08:00,08:02,50.1,8,40\nC,90,08:30,,50.25,8,\n"
    )
    keys = SEASONS | TRAM | EQUIPMENT | {"simulation.output_step_s": 60}
    keys |= {"route.acceleration_m_s2": 0.5, "route.braking_m_s2": 0.5}
    repeated = scenario(keys, date="2026-07-01", trips_per_day=3, turnaround={"hours": 0})
    one = railload.run(repeated).to_dataframe()
    other = railload.run(scenario(keys, written, date="2026-07-01")).to_dataframe()
    for column in (
        "distance_km",
        "window_solar_w",
        "left_inner_temp_c",
        "leakage_m3_h",
        "electric_w",
    ):
        assert one[column].to_numpy() == pytest.approx(other[column].to_numpy(), rel=1e-4)


def test_the_splits_sum_to_the_totals_and_match_the_rows(scenario):
    keys = SEASONS | TRAM | EQUIPMENT | {"simulation.output_step_s": 60}
    night = {"plant": "off", "preconditioning_h": 0.51}
    result = railload.run(
        scenario(keys, date="2026-04-29", days=3, trips_per_day=9, overnight=night)
    )
    found, rows = result.summary, result.to_dataframe().set_index("time")
    for split in ("by_mode", "by_month", "by_consumer"):
        for kind in next(iter(found[split].values())):
            assert sum(part[kind] for part in found[split].values()) == pytest.approx(found[kind])
    kwh = rows.electric_w / 60_000
    assert found["by_month"]["2026-04"]["electric_kwh"] == pytest.approx(
        kwh[:"2026-05-01 00:00"].sum()
    )
    assert found["peak_electric_kw"] == pytest.approx(60 * kwh.max())
    days = kwh.to_numpy().reshape(3, 1440)
    cycles = days[:, :990].reshape(27, 110)
    parked_kwh = max(cycles[:, 50:].max(), days[:, 990:-31].max())
    peaks_kwh = cycles[:, :50].max(), days[:, -31:].max(), parked_kwh
    for mode, step_kwh in zip(found["by_mode"], peaks_kwh, strict=True):
        assert found[f"peak_{mode}_electric_kw"] == pytest.approx(60 * step_kwh)
    assert len(set(peaks_kwh)) == 3
    assert found["max_day_electric_kwh"] == pytest.approx(days.sum(axis=1).max())
    trips = days[:, :990].reshape(27, 110)[:, :50]
    assert found["max_trip_electric_kwh"] == pytest.approx(trips.sum(axis=1).max())
    assert found["by_mode"]["service"]["electric_kwh"] == pytest.approx(trips.sum())
    assert found["by_mode"]["preconditioning"]["electric_kwh"] == pytest.approx(days[:, -31:].sum())
    assert found["per_km"]["electric_kwh"] == pytest.approx(kwh.sum() / (27 * 30))
    assert found["per_service_h"]["electric_kwh"] == pytest.approx(kwh.sum() / (27 * 50 / 60))


def test_a_year_equals_its_halves_in_turn(scenario):
    keys = SEASONS | TRAM | {"simulation.step_s": 600}
    day = {"trips_per_day": 12, "overnight": SET_BACK, "days_off": ["sunday"]}
    spans = ("2026-01-01", 365), ("2026-01-01", 181), ("2026-07-01", 184)
    whole, *halves = (
        make_plan(scenario(keys, date=date, days=days, **day)) for date, days in spans
    )
    state = starting_state(whole)[0]
    year = simulate(whole, len, state.copy()).summary
    first, second = (simulate(half, len, state).summary for half in halves)
    assert (first["end"], second["end"]) == (second["start"], year["end"])
    assert list(year["by_month"]) == [f"2026-{month:02}" for month in range(1, 13)]
    for kind in ("heating_kwh", "cooling_kwh", "journey_km"):
        assert first[kind] + second[kind] == pytest.approx(year[kind], rel=1e-5)


def test_the_first_morning_follows_a_night_like_the_others(scenario):
    loaded = scenario(FROST | TRAM, days=2, trips_per_day=10, overnight={"plant": "off"})
    heating_w = railload.run(loaded).to_dataframe().heating_w.to_numpy().reshape(2, -1)
    assert heating_w[0, 0] == pytest.approx(heating_w[1, 0], rel=0.01)


def test_automatic_preconditioning_is_just_early_enough(scenario):
    keys = FROST | TRAM | EQUIPMENT | {"simulation.output_step_s": 60, "vehicle.doors.area_m2": 0}

    def run(hours, **more):
        night = {"plant": "off", "preconditioning_h": hours}
        return railload.run(scenario(keys | more, trips_per_day=8, overnight=night))

    automatic = run("auto")
    hours = automatic.summary["by_mode"]["preconditioning"]["duration_h"]
    assert 0.1 < hours < 5
    ready, later, earliest = (
        each.to_dataframe().iloc[-1] for each in (automatic, run(hours - 0.1), run(6))
    )
    assert ready.cabin_temp_c > 19.8
    assert earliest.mean_radiant_temp_c - ready.mean_radiant_temp_c == pytest.approx(1, abs=0.05)
    assert earliest.mean_radiant_temp_c - later.mean_radiant_temp_c > 1.05
    finer = run("auto", **{"simulation.step_s": 10}).summary["by_mode"]["preconditioning"]
    assert finer["duration_h"] == pytest.approx(hours, abs=2 / 60)
    # The first morning is like the second.
    first_c, second_c = run("auto", **{"route.days": 2}).to_dataframe().cabin_temp_c[[0, 1440]]
    assert first_c == pytest.approx(second_c, abs=0.3)
    weak = run("auto", **{"equipment.heater.capacity_kw": 10}).summary
    assert any("does not reach" in text for text in weak["warnings"])


@pytest.mark.parametrize(
    ("keys", "advised"),
    [
        ({}, ["10"]),
        ({"simulation.step_s": 600}, ["10", "10"]),
        ({"simulation.step_s": 600, "equipment": None}, ["60"]),
        ({"simulation.output_step_s": 45}, ["5"]),
        ({"simulation.step_s": 10}, []),
        ({"vehicle.doors.open_s": 120}, []),
        ({"vehicle.doors.area_m2": 1}, []),
        ({"equipment": None}, []),
        ({"equipment": None, "route.tunnels.all.air_temp_c": 15}, []),
        (
            {"equipment": None, "route.tunnels.t": {"start_km": 0, "end_km": 12, "air_temp_c": 15}},
            ["10"],
        ),
    ],
)
def test_a_step_too_long_for_doors_or_stops_is_told_which_to_take(scenario, keys, advised):
    warnings = make_plan(scenario(FROST | TRAM | EQUIPMENT | keys)).warnings
    assert [text[:-1].split("step_s = ")[1] for text in warnings if "blurs" in text] == advised


def test_the_advised_step_gives_the_figures_of_a_far_shorter_one():
    advised, fine = (
        railload.run(railload.load("metro-day", {"route.date": "2026-02-05"} | keys)).summary
        for keys in ({}, {"simulation.step_s": 2})
    )
    assert advised["electric_kwh"] == pytest.approx(fine["electric_kwh"], rel=0.01)
    assert advised["too_cold_h"] == pytest.approx(fine["too_cold_h"], rel=0.05)


def test_a_turnaround_of_no_length_is_no_stop_with_shut_doors(scenario):
    def warnings(text):
        day = scenario(FROST | TRAM, text, trips_per_day=4, turnaround={"minutes": 0})
        return " ".join(make_plan(day).warnings)

    assert "stay shut" not in warnings(TRIP)
    assert "stay shut at 1 of" in warnings(TRIP.replace("06:22", "06:20"))


def test_a_sweep_tells_of_an_idle_key_only_where_it_is_a_slip(scenario):
    def told(keys, variant):
        day = scenario(FROST | TRAM | keys, days=1)
        swept = railload.sweep(day, variants={"other": variant}, workers=1)
        return [
            any("hvac.standby has no" in text for text in warnings)
            for warnings in (swept.summary["warnings"], railload.compare(swept).warnings)
        ]

    frost, used = {"hvac.standby.heating_setpoint_c": 3}, {"route.overnight.plant": "standby"}
    assert told(frost, used) == told(frost | used, {"route.overnight.plant": "off"}) == [False] * 2
    assert told(frost, {"occupancy.passengers": 9}) == told({}, frost) == [True] * 2


def test_what_a_day_and_a_sweep_of_it_lead_with(cli):
    day = "tram-year", "--set", "route.days=1"
    assert re.search(r"Power in service .*Energy in a day", cli("run", *day).out, re.S)
    cost = cli("run", *day, "--json").json["cost"]
    lines = cli("sweep", *day, "--workers", "1").out.splitlines()
    assert lines[2].split()[:5] == ["Cost", "of", "the", "base", f"{cost:.1f}"]
    assert lines[4].split()[:2] == ["Greatest", "saving"]


@pytest.mark.parametrize("width", [40, 60, 80])
def test_a_narrow_terminal_breaks_no_word_or_figure(width):
    header = ["Case", "Measure", *(f"Cabin\nmax{n}" for n in range(12))]
    row = ["0", "Standby at night", *(f"{n},997.4" for n in range(12))]
    text = as_text([Table("", header, [row], 2)], width)
    assert set(" ".join(header + row).split()) <= set(text.split())
    assert max(map(len, text.splitlines())) <= width


def test_passengers_follow_the_hour_and_the_day(scenario):
    profiles = {
        "usual": {"shares": {"07:00": 1, "05:00": 0.25}},
        "quiet": {"days": ["sunday", "2026-01-20"], "shares": {"07:00": 0.5}},
    }
    keys = FROST | TRAM | {"occupancy.profiles": profiles}
    plan = make_plan(scenario(keys, date="2026-01-18", days=3, trips_per_day=2))
    aboard = plan.usage.passengers.at(3600 * np.add.outer([0, 24, 48], [0.5, 1.5, 2.5]))
    assert aboard.tolist() == [[40, 0, 20], [10, 0, 40], [40, 0, 20]]
    with pytest.raises(railload.InputError, match="no profile is for monday"):
        scenario(FROST | TRAM | {"occupancy.profiles.quiet": profiles["quiet"]})


def test_shade_takes_its_share_of_the_beam_alone(scenario):
    def sun_w(share):
        route = {
            "date": "2026-07-01",
            "departure_time": "15:00",
            "shade": {"all": {"share": share}},
        }
        return railload.run(scenario(SEASONS | TRAM, **route)).to_dataframe().window_solar_w[0]

    (first, second) = (a - b for a, b in pairwise(map(sun_w, (0, 0.5, 1))))
    assert first == pytest.approx(second, rel=0.02) and first > 1000 and sun_w(1) > 1000


def test_cost_and_co2_count_all_that_is_bought(scenario):
    rates = {"rates.electricity": {"price_per_kwh": 0.2, "co2_kg_kwh": 0.4}}
    keys = FROST | TRAM | EQUIPMENT | rates | {"equipment.heater.kind": "water"}
    found = railload.run(scenario(keys | {"rates.heating.price_per_kwh": 0.05})).summary
    assert found["cost"] == pytest.approx(0.2 * found["electric_kwh"] + 0.05 * found["heating_kwh"])
    assert "emitted_co2_kg" not in found
    assert any("rates.heating.co2_kg_kwh" in text for text in found["warnings"])


@pytest.mark.parametrize(
    ("feed", "date", "trips", "km"),
    [
        ("gtfs_caltrain_2017-07-24.zip", "2017-07-25", ["101", "134", "151", "282"], 4 * 75),
        ("gtfs_amtrak_2026-01_noshapes.zip", "2026-01-14", [329, 332, 335, 338], 4 * 131),
    ],
)
def test_a_real_feed_gives_a_working_day(data, feed, date, trips, km):
    route = {"file": data / "routes" / feed, "date": date, "trips": trips, "overnight": SET_BACK}
    weather = {"weather.files": [str(data / "weather" / "USA_[CI][AL]_*")]}
    found = railload.run(railload.load({"route": route}, TRAM | weather)).summary
    assert found["duration_h"] == 24
    assert found["journey_km"] == pytest.approx(km, rel=0.03)
    assert not any("empty run" in text for text in found["warnings"])


def test_a_journey_through_a_months_last_night_is_split_at_midnight():
    result = railload.run(railload.load("beijing-guangzhou", {"route.date": "2026-07-31"}))
    rows = result.to_dataframe()
    august_h = (rows["time"] - pd.Timestamp("2026-08-01T00:00+08:00")) / pd.Timedelta("1h")
    expected_kwh = rows["cooling_total_w"] @ august_h.clip(0, rows["duration_s"] / 3600) / 1000
    found = result.summary["by_month"]["2026-08"]["cooling_kwh"]
    assert found == pytest.approx(expected_kwh, rel=0.005)
