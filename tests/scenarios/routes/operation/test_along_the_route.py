"""Passengers, tunnels, doors, reversals, layovers and the way back, by their effect on a run."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import railload
from scenarios.builders.usage import build_usage, usage_warnings
from scenarios.routes.building import build_journey
from simcore.errors import InputError

# Due east at 45° N around noon in December, so the sun is on the right.
STOPS = """station,km,arrival,departure,lat,lon,passengers
A,100,,10:00,45,0,
B,180,11:00,11:10,45,1,
C,340,13:10,,45,3,
"""
SIDE = {"area_m2": 40, "construction": "wall", "emissivity": 0}
CAR = {
    "constructions": {"wall": {"inside_film_w_m2k": 8, "layers": [{"resistance_m2k_w": 1.0}]}},
    "vehicle": {
        "volume_m3": 200,
        "outside_film": 25,
        "appliances_w": 500,
        "surfaces": {side: {"facing": side, **SIDE} for side in ("left", "right")},
    },
    "weather.design_days.here": {
        "latitude_deg": 45,
        "longitude_deg": 1.5,
        "max_temp_c": -10,
        "dew_point_c": -20,
        "noon_ghi_w_m2": 350,
    },
    "occupancy": {"passengers": 10, "sensible_w": 70, "latent_w": 0},
    "hvac": {"heating_setpoint_c": 20, "cooling_setpoint_c": 20},
    "simulation.output_step_s": 60,
}


@pytest.fixture
def scenario(tmp_path):
    def load(text=STOPS, keys=None, **route):
        (tmp_path / "stops.csv").write_text(text)
        route = {"file": tmp_path / "stops.csv", "date": "2026-12-21", "timezone": "UTC", **route}
        return railload.load({"route": route}, CAR | (keys or {}))

    return load


@pytest.fixture
def minutes(scenario):
    return lambda *given, **keys: railload.run(scenario(*given, **keys)).to_dataframe()


def sun_on_the_right(rows):
    right, left = (
        rows.filter(regex=f"{side}.*sol_air|sol_air.*{side}") for side in ("right", "left")
    )
    return right.to_numpy()[:, 0] > left.to_numpy()[:, 0] + 3


def test_passengers_by_column_and_by_key(minutes):
    by_column = minutes(STOPS.replace("45,1,", "45,1,50"))
    assert by_column.passengers_sensible_w.tolist() == pytest.approx([700] * 65 + [3500] * 125)
    by_key = minutes(STOPS.replace("45,1,", "45,1,5"), stops={"b": {"passengers": 50}})
    assert by_key.passengers.tolist() == by_column.passengers.tolist()


def test_each_leg_keeps_its_passengers_on_the_way_back(minutes):
    rows = minutes(stops={"B": {"passengers": 50}}, direction="round-trip")
    assert rows.passengers.tolist() == [10] * 65 + [50] * 125 + [0] * 60 + [50] * 125 + [10] * 65


def test_a_tunnel_has_no_sun_and_its_own_air(minutes):
    rows = minutes(tunnels={"base": {"start_km": 200, "end_km": 260, "air_temp_c": 8}})
    inside = rows[rows.tunnel_share > 0.999]
    assert inside.distance_km.between(100, 160).all()
    assert (rows.tunnel_share * rows.speed_kmh / 60).sum() == pytest.approx(60)
    assert inside.outdoor_temp_c.tolist() == pytest.approx([8] * len(inside))
    assert inside.conduction_w.iloc[-1] == pytest.approx(-12 * 80 / (1 / 25 + 1 + 1 / 8), rel=1e-6)
    assert rows.ghi_w_m2[rows.tunnel_share == 0].min() > 100


def test_tunnels_stay_where_they_are_on_the_way_back(scenario):
    tunnels = {"base": {"start_km": 260, "end_km": 200}}
    journey = build_journey(scenario(tunnels=tunnels, direction="round-trip"))
    assert np.array(journey.tunnels[:2]).T.tolist() == [[100e3, 160e3], [320e3, 380e3]]


def test_doors_let_in_air_at_stops_and_at_both_ends(minutes):
    doors = {"vehicle.doors": {"air_m3_h": 3000, "open_s": 180}}
    rows = minutes(keys=doors, layover_before={"hours": 1}, layover_after={"hours": 1})
    assert np.flatnonzero(rows.leakage_m3_h).tolist() == [57, 58, 59, 120, 121, 122, 250, 251, 252]
    assert rows.leakage_sensible_w.iloc[121] == pytest.approx(-1.0 * 1007 * 30, rel=0.002)


def test_boarding_chills_the_car_before_it_leaves(minutes):
    weak = {"hvac.heating_setpoint_c": None, "vehicle.appliances_w": 1500}
    shut = minutes(keys=weak).cabin_temp_c.iloc[0]
    assert minutes(keys=weak | {"vehicle.doors.air_m3_h": 3000}).cabin_temp_c.iloc[0] < shut - 3


def test_reversal_swaps_the_sunny_side(minutes):
    assert sun_on_the_right(minutes()).all()
    by_column = STOPS.replace("passengers", "reverses").replace("45,1,", "45,1,yes")
    for rows in (minutes(by_column), minutes(stops={"B": {"reverses": True}})):
        assert sun_on_the_right(rows).tolist() == [True] * 70 + [False] * 120


def test_the_return_has_the_sun_on_the_other_side(minutes):
    rows = minutes(direction="return")
    assert not sun_on_the_right(rows).any()
    assert rows.speed_kmh.tolist() == pytest.approx(minutes().speed_kmh.tolist()[::-1], abs=1e-9)
    assert rows.longitude_deg.iloc[[0, -1]].tolist() == pytest.approx([3, 0], abs=0.01)


def test_a_car_is_not_turned_for_a_round_trip(minutes):
    rows = minutes(direction="round-trip", turnaround={"hours": 0}, departure_time="9:00")
    assert sun_on_the_right(rows)[30:330].all()
    assert rows.longitude_deg.iloc[-1] == pytest.approx(0, abs=0.01)


def test_a_layover_is_empty_and_out_of_service(scenario):
    layover = {"hours": 3, "plant": "off", "preconditioning_h": 1}
    result = railload.run(
        scenario(departure_time="3:00", layover_before=layover, layover_after={"hours": 1})
    )
    rows = result.to_dataframe()
    assert result.summary["start"] == "2026-12-21T00:00:00+00:00"
    assert rows.in_service_share.tolist() == [0] * 180 + [1] * 190 + [0] * 60
    assert (rows.passengers == 10 * rows.in_service_share).all()
    assert (rows.heating_w > 0).tolist() == [False] * 120 + [True] * 310
    assert (rows.appliances_w > 0).tolist() == [False] * 120 + [True] * 310
    air_kg = 200 * 101_325 / (287.042 * 295.15 * (1 + 1.607858 * 0.008))  # at 22 °C and 8 g/kg
    time_constant_s = air_kg * (1006 + 1860 * 0.00063) * (1 / 25 + 1 + 1 / 8) / 80
    cooled_c = -10 + 30 * np.exp(-7170 / time_constant_s)
    assert rows.cabin_temp_c.iloc[119] == pytest.approx(cooled_c, abs=0.002)
    assert result.summary["too_cold_h"] == 0


def test_speed_factor_keeps_distances_and_waits(scenario):
    usual, fast = (build_journey(scenario(speed_factor=factor)) for factor in (1, 2))
    assert np.array([stop[1:4] for stop in fast.stops[1:]]) == pytest.approx(
        np.array([(80e3, 1800, 2400), (240e3, 6000, 6000)])
    )
    assert fast.motion.speed_m_s.max() == 2 * usual.motion.speed_m_s.max()


@given(
    direction=st.sampled_from(["outbound", "return", "round-trip"]),
    factor=st.floats(0.3, 3),
    hours=st.lists(st.sampled_from([0, 0.01, 2.5]), min_size=3, max_size=3),
)
def test_any_working_adds_up(scenario, direction, factor, hours):
    names = "layover_before", "layover_after", "turnaround"
    layovers = {name: {"hours": each} for name, each in zip(names, hours, strict=True)}
    loaded = scenario(
        keys={"vehicle.doors.air_m3_h": 1}, direction=direction, speed_factor=factor, **layovers
    )
    journey, runs = build_journey(loaded), 2 if direction == "round-trip" else 1
    service_s = runs * (600 + 10_800 / factor)
    assert journey.duration_s == pytest.approx(service_s + 3600 * sum(hours[: runs + 1]))
    edges_s = np.linspace(0, journey.duration_s, 2000)
    track, duty = journey.track(edges_s), build_usage(loaded, journey).duty(edges_s)
    assert track.speed_m_s.mean() * journey.duration_s == pytest.approx(runs * 240e3)
    assert duty.in_service.mean() * journey.duration_s == pytest.approx(service_s)
    assert not track.speed_m_s[duty.doors_open == 1].any()
    assert np.abs(np.diff(track.longitude_deg)).max() < 0.05
    later = replace(journey, start_utc_s=journey.start_utc_s + 86_400).track(edges_s)
    assert np.array_equal(later[1:], track[1:], equal_nan=True)


def test_keys_without_effect_are_remarked(scenario):
    stops = STOPS.replace("45,0,", "45,0,5").replace("11:10", "11:00")
    loaded = scenario(stops, {"vehicle.doors.air_m3_h": 1}, trip="7", turnaround={"hours": 1})
    journey = build_journey(loaded)
    assert [text.split()[0] for text in journey.warnings] == ["route.trip", "route.turnaround"]
    passengers, doors = usage_warnings(loaded, journey)
    assert "occupancy.passengers has no effect" in passengers
    assert "route.min_stop_s" in doors


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"stops": {"Z": {"passengers": 1}}}, 'route.stops: the route has no stop "Z".*A, B, C'),
        ({"tunnels": {"t": {"start_km": 20, "end_km": 30}}}, "route.tunnels.*from km 100 to 340"),
        ({"tunnels": {"t": {"start_km": 120, "end_km": 120}}}, "a length"),
        ({"tunnels": {name: {"start_km": 120, "end_km": 130} for name in "tu"}}, "overlap"),
        ({"speed_factor": 10}, "route.speed_factor.*the limit is 700"),
        ({"departure_time": 18}, "no time of day"),
    ],
)
def test_faults_are_named(scenario, keys, message):
    with pytest.raises(InputError, match=message):
        build_journey(scenario(**keys))
