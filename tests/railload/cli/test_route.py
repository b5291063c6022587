import subprocess
import sys

import pytest

STOPS = "station,km,arrival,departure,lat,lon\n[b]A,0,,23:00,0,10\nB,120,01:00,,0,11\n"
WHEN = ("--date", "2026-07-20", "--timezone", "+08:00")


@pytest.fixture
def stops(tmp_path):
    (tmp_path / "stops.csv").write_text(STOPS)
    return "stops.csv"


def test_json_of_a_timetable(cli, stops):
    found = cli("route", stops, *WHEN, "--json").json
    assert (found["start"], found["end"]) == (
        "2026-07-20T23:00:00+08:00",
        "2026-07-21T01:00:00+08:00",
    )
    assert (found["distance_km"], found["warnings"]) == (120, [])
    assert 60 < found["max_speed_kmh"] == found["legs"][0]["max_speed_kmh"] < 61
    assert [stop["name"] for stop in found["stops"]] == ["[b]A", "B"]


def test_the_table_shows_names_as_typed_and_the_next_day(cli, stops):
    shown = cli("route", stops, *WHEN, "--set", "route.tunnels.t={start_km=1,end_km=4}").out
    assert "[b]A" in shown and "01:00 +1" in shown and "3.0 km in all" in shown


def test_an_example_with_options(cli):
    found = cli("route", "harbin-winter", "--date", "2027-02-01", "--json").json
    assert found["start"] == "2027-02-01T18:40:00+08:00"
    assert [leg["passengers"] for leg in found["legs"]] == [118, 104, 86, 70, 42, 38, 64]
    assert found["layovers"][0]["end"] == found["end"] == "2027-02-02T14:50:00+08:00"


def test_a_parked_car_and_a_log(cli, cases):
    assert cli("route", cases / "moist-air", "--json").json["distance_km"] == 0
    assert "stop 3" in cli("route", cases / "stops" / "log.csv").out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["stops.csv", *WHEN[:2]], "--timezone"),
        (["stops.csv", *WHEN[2:]], "--date"),
        (["stops.csv", "--date", "20/07"], "2026-07-20"),
        (["stops.csv", *WHEN, "--line", "none.kml"], "none.kml"),
        (["missing.csv"], "no such file"),
        (["yz25g"], "no table [route]"),
        (["."], "no GTFS feed"),
    ],
)
def test_bad_input(cli, stops, arguments, message):
    outcome = cli("route", *arguments)
    assert outcome.code == 2 and message in outcome.err


def test_the_winter_example_heats_through_its_layover(cli):
    summary = cli("run", "harbin-winter", "--json").json
    assert summary["duration_h"] - summary["in_service_h"] == pytest.approx(6)
    assert summary["cooling_kwh"] == 0 and summary["min_cabin_temp_c"] == pytest.approx(20)


@pytest.mark.parametrize(
    ("case", "heavy"), [("harbin-winter", "pandas"), ("tests/cases/moist-air", "pyproj")]
)
def test_a_route_loads_only_what_it_needs(child_env, case, heavy):
    code = (
        "import sys; from scenarios.loading import load; "
        "from scenarios.routes.building import build_journey; "
        f"build_journey(load({case!r})); sys.exit({heavy!r} in sys.modules)"
    )
    subprocess.run(
        [sys.executable, "-c", code], env=child_env, cwd=child_env["PYTHONPATH"], check=True
    )
