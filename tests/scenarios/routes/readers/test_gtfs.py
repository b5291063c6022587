import io
import zipfile

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from railload.itinerary import read_route
from simcore.errors import InputError

DEGREE_M = 111_319.49
CALLS = "trip_id,arrival_time,departure_time,stop_id,stop_sequence,shape_dist_traveled\n"
FEED = {
    "agency.txt": "agency_name,agency_timezone\nRail,Europe/Berlin\n",
    "routes.txt": "route_id,route_long_name,route_type\nr,Coast,2\nb,Shuttle,3\n",
    "trips.txt": "route_id,service_id,trip_id,trip_short_name,shape_id\n"
    "r,week,t1,7,s\nr,sunday,t2,7,\nb,week,bus,7,\n",
    "stops.txt": 'stop_id,stop_name,stop_lat,stop_lon\na,"A, Main",0,10\nb,B,0,11\nc,C,0,12\n',
    "calendar.txt": "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,"
    "start_date,end_date\nweek,1,1,1,1,1,0,0,20260101,20261231\n"
    "sunday,0,0,0,0,0,0,1,20260101,20261231\n",
    "stop_times.txt": CALLS + "t1,26:00:00,26:00:00,c,30,\nt1,23:00:00,23:00:00,a,4,\nt1,,,b,10,\n"
    "t2,1:00:00,1:00:00,a,1,\nt2,5:00:00,5:00:00,c,2,\nbus,8:00:00,8:00:00,a,1,\n"
    "bus,10:00:00,10:00:00,b,2,\n",
}
SHAPE = "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\n"


def zipped(folder="", encoding="utf-8", **changes):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in (FEED | {f"{name}.txt": text for name, text in changes.items()}).items():
            if text is not None:
                archive.writestr(folder + name, text.encode(encoding))
    return content.getvalue()


@pytest.fixture
def trip(journey):
    return lambda content, **keys: journey(content, **{"trip": "t1", "date": "2026-07-20"} | keys)


def quoted(text):
    return "".join('"' + line.replace(",", '","') + '"\r\n' for line in text.split())


@pytest.mark.parametrize(
    "content",
    [
        zipped(),
        zipped("feed/"),
        zipped(encoding="utf-8-sig"),
        zipped(encoding="utf-16"),
        zipped(stop_times=quoted(FEED["stop_times.txt"])),
        zipped(stop_times=FEED["stop_times.txt"].replace(",", ";")),
        zipped(
            stop_times="".join(f'"x, ""y""",{line}\n' for line in FEED["stop_times.txt"].split())
        ),
        zipped(calendar=None, calendar_dates="service_id,date,exception_type\nweek,20260720,1\n"),
        zipped(calendar_dates="service_id,date,exception_type\n", shapes=SHAPE),
    ],
    ids=range(9),
)
def test_forms_of_one_feed(trip, content):
    found = trip(content, trip=7)
    assert found.clock(0).isoformat() == "2026-07-20T23:00:00+02:00"
    assert found.duration_s == 3 * 3600
    assert [(stop.name, stop.passes) for stop in found.stops] == [
        ("A, Main", False),
        ("B", True),
        ("C", False),
    ]
    assert found.distance_m == pytest.approx(2 * DEGREE_M)
    assert len(found.warnings) == 2  # straight lines, and an untimed stop


def test_a_folder(trip, tmp_path):
    zipfile.ZipFile(io.BytesIO(zipped())).extractall(tmp_path / "feed")
    found = trip(tmp_path / "feed")
    assert found.duration_s == 3 * 3600
    assert len(found.files[0].sha256) == 64


def test_times_count_from_noon_less_twelve_hours(trip):
    # The clocks go forward that night, so the day's 01:00:00 is midnight on the wall.
    found = trip(zipped(), trip="7", date="2026-03-29")
    assert found.clock(0).isoformat() == "2026-03-29T00:00:00+01:00"
    assert found.clock(found.duration_s).isoformat() == "2026-03-29T05:00:00+02:00"


def test_a_stops_zone_changes_only_how_times_are_shown(trip):
    stops = "stop_id,stop_lat,stop_lon,stop_timezone\na,0,10,Europe/London\nb,0,11,\nc,0,12,\n"
    assert trip(zipped(stops=stops)).clock(0).isoformat() == "2026-07-20T22:00:00+01:00"
    back = trip(zipped(stops=stops), direction="return")
    assert back.clock(0).isoformat() == "2026-07-20T22:00:00+02:00"


def test_a_day_outside_the_calendar_borrows_the_same_weekday(trip):
    found = trip(zipped(), trip="7", date="2030-07-21")
    assert found.clock(0).isoformat() == "2030-07-21T01:00:00+02:00"
    assert "does not run on 2030-07-21, so its times of 2026-12-27" in found.warnings[0]


def test_a_cancelled_day_and_a_bus_are_remarked(trip):
    content = zipped(calendar_dates="service_id,date,exception_type\nweek,20260720,2\n")
    assert "does not run on 2026-07-20" in trip(content).warnings[0]
    assert "not a train" in trip(zipped(), trip="bus").warnings[0]


def test_a_repeating_trip_starts_with_its_first_run(trip):
    found = trip(zipped(frequencies="trip_id,start_time\nt1,09:00:00\nt1,06:30:00\n"))
    assert f"{found.clock(0):%d %H:%M}" == "20 06:30"


@given(unit_m=st.sampled_from([1, 1000, 1609.344, 0.3048]), winding=st.floats(1, 1.5))
def test_distances_in_any_unit(trip, unit_m, winding):
    length_m = 2 * DEGREE_M * winding
    calls = f"{CALLS}t1,8:00:00,8:00:00,a,1,0\nt1,12:00:00,12:00:00,c,2,{length_m / unit_m:.5f}\n"
    assert trip(zipped(stop_times=calls)).distance_m == pytest.approx(length_m)


def test_a_shape_gives_the_distance(trip):
    shape = SHAPE + "s,0,12,9\ns,0,10,1\ns,0.5,10.5,2\ns,0,11,3\nother,5,5,1\n"
    expected_m = DEGREE_M + np.hypot(DEGREE_M, 110_574)
    assert trip(zipped(shapes=shape)).distance_m == pytest.approx(expected_m, rel=1e-4)


def test_a_shape_that_misses_the_stops_is_set_aside(trip):
    found = trip(zipped(shapes=SHAPE + "s,40,10,1\ns,40,12,2\n"))
    assert found.distance_m == pytest.approx(2 * DEGREE_M)
    assert "The shape was not used" in found.warnings[0]


@pytest.mark.parametrize(
    "shape", [None, SHAPE + "s,0,10,1\ns,0,12.001,2\ns,0.0001,12.001,3\ns,0,11,4\n"]
)
def test_a_train_that_reverses_keeps_its_sides_to_the_compass(trip, shape):
    calls = CALLS + "t1,8:00:00,8:00:00,a,1,\nt1,11:00:00,11:10:00,c,2,\nt1,13:00:00,,b,3,\n"
    found = trip(zipped(stop_times=calls, shapes=shape))
    assert found.distance_m == pytest.approx(3 * DEGREE_M, rel=1e-3)
    track = found.track(np.array([0, 3, 5]) * 3600.0)
    assert track.course_east == pytest.approx([1, -1])
    assert track.forwards.tolist() == [1, -1]
    assert "reverse at C" in found.warnings[-1]
    turned = trip(zipped(stop_times=calls, shapes=shape), stops={"C": {"reverses": False}})
    assert (turned.line.forwards == 1).all()


def edited(name, old, new):
    return zipped(**{name: FEED[f"{name}.txt"].replace(old, new)})


@pytest.mark.parametrize(
    ("content", "keys", "message"),
    [
        (zipped(), {"trip": None}, "needs route.trip.*lists the trips"),
        (zipped(), {"trip": "t11"}, 'Did you mean "t1"'),
        (zipped(), {"date": None}, "route.date.*such as 2026-01-05"),
        (edited("trips", "sunday", "week"), {"trip": "7"}, r"several trips.*t1 \(23:00:00.*t2"),
        (zipped(stops=None), {}, "no stops.txt"),
        (edited("stops", "b,B", "x,B"), {}, 'stop_times.txt: line 4: stops.txt has no stop "b"'),
        (edited("stops", "0,11", ","), {}, "stops.txt: line 3: B has no stop_lat"),
        (edited("stop_times", "26:", "02:"), {}, "line 2: the time goes back"),
        (edited("stop_times", "26:00:00", ""), {}, "line 2.*need a time"),
        (edited("stop_times", "26:00", "23:10"), {}, "from A, Main to C in 10 min"),
        (edited("stop_times", "t1", "t9"), {}, "fewer than two stops"),
        (edited("agency", "Berlin", "Berlim"), {}, 'agency.txt.*"Europe/Berlin"'),
        (edited("calendar", "20261231", "20261331"), {}, "calendar.txt: line 2: end_date"),
        (zipped()[:300], {}, "cannot be read"),
        (zipped(stop_times=CALLS + "\n" * 20_000_000), {}, "unpacks to 20 MB"),
    ],
    ids=range(15),
)
def test_faults_are_named(trip, content, keys, message):
    with pytest.raises(InputError, match=message):
        trip(content, **keys)


@given(place=st.floats(0, 1, exclude_max=True), byte=st.integers(0, 255))
def test_a_damaged_zip_gives_the_same_trip_or_a_message(trip, place, byte):
    content = bytearray(zipped())
    content[int(place * len(content))] = byte
    try:
        assert trip(bytes(content)).duration_s == 3 * 3600
    except InputError as error:
        assert "route.csv" in str(error)


def test_the_command_lists_rail_trips(cli, tmp_path):
    (tmp_path / "feed.zip").write_bytes(zipped())
    assert [it["trip_id"] for it in cli("route", "feed.zip", "--json").json["trips"]] == [
        "t2",
        "t1",
    ]
    (only,) = cli("route", "feed.zip", "--date", "2026-07-20", "--json").json["trips"]
    assert list(only.values()) == ["t1", "7", "Coast", "A, Main", "23:00:00", "C", "26:00:00", ""]
    assert "A, Main" in cli("route", "feed.zip").out


def test_the_listing_is_narrowed_by_text_and_is_a_table_in_python(cli, tmp_path):
    (tmp_path / "feed.zip").write_bytes(zipped(stop_times=FEED["stop_times.txt"].replace(",", ";")))
    found = cli("route", "feed.zip", "--matching", "23:00", "--json").json["trips"]
    assert [it["trip_id"] for it in found] == ["t1"]
    assert read_route("feed.zip").to_dataframe().arrival.tolist() == ["05:00:00", "26:00:00"]
    stops = read_route("feed.zip", trip="t2", date="2026-07-19").to_dataframe()
    assert stops.leg_duration_h[0] == 4


def timing_points(*seconds):
    """Eleven places 2 km apart, of which only the ends are stops."""
    clocks = [f"10:{each // 60:02}:{each % 60:02}" for each in seconds]
    return zipped(
        stops="stop_id,stop_lat,stop_lon\n"
        + "".join(f"{k},{50 + 0.018 * k},10\n" for k in range(11)),
        stop_times="trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,"
        "drop_off_type\n"
        + "".join(
            f"t1,{t},{t},{k},{k}" + f",{int(0 < k < 10)}" * 2 + "\n" for k, t in enumerate(clocks)
        ),
    )


def test_timing_points_are_passed_on_time_at_speed(trip):
    seconds = [0, *range(95, 456, 45), 560]
    found = trip(timing_points(*seconds))
    assert [stop.arrival_s for stop in found.stops] == pytest.approx(seconds)
    assert [stop.passes for stop in found.stops] == [False, *[True] * 9, False]
    speeds_kmh = 3.6 * np.interp(seconds[2:-2], *found.motion[:2])
    assert speeds_kmh == pytest.approx(2002 / 45 * 3.6, rel=0.01)
    assert 3.6 * found.motion.speed_m_s.max() < 170
    assert np.trapezoid(found.motion.speed_m_s, found.motion.time_s) == pytest.approx(
        found.distance_m
    )


def test_passing_times_that_no_train_keeps_are_dropped_aloud(trip):
    found = trip(timing_points(0, 120, 120, 180, 240, 300, 360, 420, 480, 540, 660))
    assert found.duration_s == 660 and "passing times" in found.warnings[-1]


def test_a_platform_has_no_zone_of_its_own(trip):
    stops = "stop_id,stop_lat,stop_lon,parent_station,stop_timezone\np,0,10,,\na,0,10,p,UTC\n"
    found = trip(zipped(stops=stops + "b,0,11,,\nc,0,12,,\n"))
    assert found.clock(0).isoformat() == "2026-07-20T23:00:00+02:00"


def shuttle_feed(*calls):
    """Trips of one block, each given by its ends and its hours."""
    trips = "".join(f"r,week,x{k},car\n" for k in range(len(calls)))
    times = "".join(
        f"x{k},{hour}:00:00,{hour}:00:00,{stop},{order},\n"
        for k, (ends, *hours) in enumerate(calls)
        for order, (stop, hour) in enumerate(zip(ends, hours, strict=True))
    )
    return zipped(trips="route_id,service_id,trip_id,block_id\n" + trips, stop_times=CALLS + times)


@pytest.mark.parametrize("keys", [{"block": "car"}, {"trips": ["x2", "x0", "x1"]}])
def test_a_block_is_worked_in_turn_by_a_car_that_is_not_turned(trip, keys):
    found = trip(shuttle_feed(("ab", 6, 8), ("ca", 14, 18), ("bc", 9, 11)), trip=None, **keys)
    assert np.array(found.service_spans_s).tolist() == [[0, 7200], [10800, 18000], [28800, 43200]]
    assert [stop.name for stop in found.stops] == ["A, Main", "B", "C", "A, Main"]
    track = found.track(np.linspace(0, 43200, 500))
    assert track.forwards * track.course_east == pytest.approx(1)
    assert track.longitude_deg[[100, 300, -1]] == pytest.approx([11, 12, 10], abs=0.01)
    assert found.distance_m == pytest.approx(4 * DEGREE_M)


def test_a_block_whose_trips_overlap_or_do_not_meet(trip):
    with pytest.raises(
        InputError, match=r'overlap: "x1" leaves at 07:00:00, and "x0" arrives at 08'
    ):
        trip(shuttle_feed(("ab", 6, 8), ("ba", 7, 9)), trip=None, block="car")
    with pytest.raises(InputError, match=r"25 h.*overruns"):
        trip(shuttle_feed(("ab", 6, 8), ("ba", 29, 31)), trip=None, block="car", days=2)
    apart = trip(shuttle_feed(("ab", 6, 8), ("cb", 9, 11)), trip=None, block="car")
    assert "empty run" in apart.warnings[-1]
