"""Real route files, against figures that are found without railload's readers."""

import csv
import io
import json
import math
import re
import zipfile
from datetime import datetime
from itertools import pairwise

import pytest

import railload

AMTRAK, CALTRAIN = "gtfs_amtrak_2026-01_noshapes.zip", "gtfs_caltrain_2017-07-24.zip"
HIGH_SPEED = "beijing_guangzhou_highspeed_line.kml"
CHINA = {"date": "2026-07-20", "timezone": "Asia/Shanghai"}
ON_A_SPHERE = 0.004  # how far the sphere's distances may be from the ellipsoid's


def haversine_km(points):
    """Along longitudes and latitudes."""
    radians = ([math.radians(float(value)) for value in point[:2]] for point in points)
    halves = (
        math.sin((d - b) / 2) ** 2 + math.cos(b) * math.cos(d) * math.sin((c - a) / 2) ** 2
        for (a, b), (c, d) in pairwise(radians)
    )
    return sum(2 * 6371 * math.asin(math.sqrt(half)) for half in halves)


def rows_in(feed, name):
    return list(csv.DictReader(io.StringIO(zipfile.ZipFile(feed).read(name).decode("utf-8-sig"))))


@pytest.fixture
def run(data):
    def run(weather, **route):
        result = railload.run(
            railload.load(
                "beijing-guangzhou",
                {"route": route, "weather": {"files": [str(data / "weather" / weather)]}},
            )
        )
        assert result.summary["energy_balance_error"] < 1e-9
        return result.summary, result.to_dataframe()

    return run


@pytest.fixture
def route(cli, data):
    return lambda name, *options: cli("route", data / "routes" / name, *options, "--json").json


def test_the_gpx_line_has_the_length_that_its_planner_states(route, data):
    stated = re.search(
        r"track-length = (\d+)", (data / "routes/line_hamburg_stockholm.gpx").read_text()
    )
    found = route("line_hamburg_stockholm.gpx")
    assert found["distance_km"] == pytest.approx(int(stated[1]) / 1000, rel=1e-3)
    assert found["start"] is None and "no times" in found["warnings"][-1]


def test_the_kml_line(route, data):
    points = re.findall(r"(1\d\d\.\d+),(\d\d\.\d+)", (data / "routes" / HIGH_SPEED).read_text())
    assert route(HIGH_SPEED)["distance_km"] == pytest.approx(haversine_km(points), rel=ON_A_SPHERE)


def test_the_geojson_line_in_four_pieces(route, data):
    features = json.loads((data / "routes/viarail_ocean.geojson").read_bytes())["features"]
    points = [point for piece in features[:4] for point in piece["geometry"]["coordinates"]]
    found = route("viarail_ocean.geojson")
    assert found["distance_km"] == pytest.approx(haversine_km(points), rel=ON_A_SPHERE)


@pytest.mark.parametrize("train", ["Z35", "K599"])
def test_timetables_keep_every_time_in_the_file(route, data, train):
    name = f"timetable_{train}_beijing_guangzhou.csv"
    found = route(name, "--date", "2026-07-20", "--timezone", "Asia/Shanghai")
    rows = list(csv.DictReader((data / "routes" / name).read_text("utf-8").splitlines()))
    assert found["distance_km"] == 2294 and found["max_speed_kmh"] < 125
    for stop, row in zip(found["stops"][1:], rows[1:], strict=True):
        assert (stop["name"], stop["distance_km"]) == (row["station"], float(row["km"]))
        assert stop["passes"] == (not row["arrival"])
        if row["arrival"]:
            assert stop["arrival"] == f"2026-07-2{row['arrival_day']}T{row['arrival']}:00+08:00"


def test_k599_passes_its_untimed_stops(run, data):
    summary, rows = run(
        "CHN_*.epw", file=data / "routes/timetable_K599_beijing_guangzhou.csv", **CHINA
    )
    assert summary["duration_h"] == pytest.approx(29.7)
    assert (rows.speed_kmh * rows.duration_s / 3600).sum() == pytest.approx(2294)
    assert 25 < summary["peak_cooling_kw"] < 60


def test_california_zephyr_over_three_zones(route, run, data):
    feed = data / "routes" / AMTRAK
    places = {
        row["stop_id"]: (row["stop_lon"], row["stop_lat"]) for row in rows_in(feed, "stops.txt")
    }
    calls = [row for row in rows_in(feed, "stop_times.txt") if row["trip_id"] == "226496"]
    found = route(AMTRAK, "--trip", "226496", "--date", "2026-01-03")
    straight_km = haversine_km(places[call["stop_id"]] for call in calls)
    assert found["distance_km"] == pytest.approx(straight_km, rel=ON_A_SPHERE)
    assert {stop["arrival"][-6:] for stop in found["stops"]} == {"-06:00", "-07:00", "-08:00"}
    midnight = datetime.fromisoformat("2026-01-03T00:00-05:00")
    for stop, call in zip(found["stops"], calls, strict=True):
        hours, minutes, _ = map(int, call["departure_time"].split(":"))
        since = datetime.fromisoformat(stop["departure"]) - midnight
        assert since.total_seconds() == 3600 * hours + 60 * minutes

    summary, rows = run("USA_*.epw", file=feed, trip=5, date="2026-01-10")
    assert summary["start"] == "2026-01-10T14:00:00-06:00"
    assert rows.pressure_pa.min() < 85_000 < 99_000 < rows.pressure_pa.iloc[-1]
    assert summary["peak_heating_kw"] > 10


def test_caltrain_follows_its_shape(route, run, data):
    feed = data / "routes" / CALTRAIN
    trip = next(row for row in rows_in(feed, "trips.txt") if row["trip_short_name"] == "101")
    shape = [row for row in rows_in(feed, "shapes.txt") if row["shape_id"] == trip["shape_id"]]
    shape_km = haversine_km((row["shape_pt_lon"], row["shape_pt_lat"]) for row in shape)
    summary, _ = run("USA_CA*.epw", file=feed, trip=trip["trip_id"], date="2017-07-25")
    assert summary["journey_km"] == pytest.approx(shape_km, rel=0.01)
    after_midnight = route(CALTRAIN, "--trip", "198", "--date", "2017-07-25")
    assert after_midnight["start"] == "2017-07-26T00:05:00-07:00"
    assert after_midnight["max_speed_kmh"] < 127 and not after_midnight["warnings"]


def test_the_listing_leaves_out_buses(route, data):
    feed = data / "routes" / AMTRAK
    rail = {row["route_id"] for row in rows_in(feed, "routes.txt") if row["route_type"] == "2"}
    expected = {row["trip_id"] for row in rows_in(feed, "trips.txt") if row["route_id"] in rail}
    assert {trip["trip_id"] for trip in route(AMTRAK)["trips"]} == expected


def test_a_timetable_on_the_high_speed_line(run, data, tmp_path):
    (tmp_path / "north.csv").write_text(
        "station,arrival,departure,lat,lon\nGuangzhou South,,10:00,22.993,113.264\n"
        "Wuhan,13:40,13:43,30.609,114.419\nBeijing West,17:40,,39.895,116.277\n"
    )
    line = data / "routes" / HIGH_SPEED
    summary, rows = run("CHN_*.epw", file=tmp_path / "north.csv", line=line, **CHINA)
    points = re.findall(r"(1\d\d\.\d+),(\d\d\.\d+)", line.read_text())
    assert summary["journey_km"] == pytest.approx(haversine_km(points), rel=ON_A_SPHERE)
    assert rows.latitude_deg.is_monotonic_increasing
    assert 250 < rows.speed_kmh.max() < 310


def test_golmud_to_lhasa_is_in_thin_air(run, tmp_path):
    (tmp_path / "plateau.csv").write_text(
        "station,km,arrival,departure,lat,lon,elevation_m\nGolmud,830,,07:00,36.38,94.91,2829\n"
        "Tanggula,1421,,,32.88,91.92,5068\nNagqu,1650,16:30,16:36,31.45,91.99,4513\n"
        "Lhasa,1972,20:30,,29.62,91.07,3641\n"
    )
    summary, rows = run(
        "CHN_*.epw", file=tmp_path / "plateau.csv", layover_after={"hours": 2}, **CHINA
    )
    assert summary["journey_km"] == 1142
    assert rows.pressure_pa.iloc[-1] == pytest.approx(65_000, rel=0.015)
    standard_at_the_pass_pa = 101_325 * (1 - 2.25577e-5 * 5068) ** 5.2559
    assert rows.pressure_pa.min() == pytest.approx(standard_at_the_pass_pa, rel=0.05)
