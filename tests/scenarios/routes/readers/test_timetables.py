import io
from datetime import UTC, datetime, time, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from simcore.errors import InputError

HEAD = "station,km,arrival,departure,lat,lon\n"
NIGHT = HEAD + "A,0,,22:00,0,10\nB,120,23:55,00:05,0,11\nC,240,01:30,,0,12\n"
NIGHT_STOPS = [("A", 0, 0, 0), ("B", 120_000, 6900, 7500), ("C", 240_000, 12_600, 12_600)]
EQUATOR_DEGREE_M = 111_319.49


def calls(journey):
    return [stop[:4] for stop in journey.stops]


def with_columns(text, header, *rows):
    return "".join(f"{a},{b}\n" for a, b in zip(text.split(), (header, *rows), strict=True))


@pytest.mark.parametrize(
    "content",
    [
        NIGHT,
        NIGHT.replace("00:05", "24:05").replace("01:30", "25:30"),
        NIGHT.replace("00:05", "00:05+1").replace("01:30", "1:30 (+1)"),
        NIGHT.replace("22:00", "10:00 PM").replace("00:05", "12:05 am"),
        NIGHT.replace(",,", ",----,").replace(":", "："),
        NIGHT.replace("0,,22:00", "0,21:40,22:00").replace("01:30,", "01:30,01:50"),
        with_columns(NIGHT, "arrival_day,departure_day", ",0", "0,1", "1,"),
        with_columns(NIGHT, "arr_day,dep_day", ",1", "1,2", "2,"),
        with_columns(NIGHT, "day", "Day 1", "Day 1", "Day 2"),
        with_columns(NIGHT, "day", "1", "2", "2"),
        with_columns(NIGHT, "day", "", "", "1"),
        with_columns(NIGHT, "date", "2019-03-30", "2019-03-30", "2019-03-31"),
        HEAD + "A,500,,22:00,0,10\nB,380,23:55,00:05,0,11\nC,260,01:30,,0,12\n",
        NIGHT.replace(HEAD, "车站,里程,到达,出发,纬度,经度\n").encode("gbk"),
        "Night train\n\nStop;Distance (m);Arr.;Dep.;Latitude;Longitude\nA;0;;22.00;0,0;10,0\n"
        "B;120000;23.55;00.05;0,0;11,0\nC;240000;01.30;;0,0;12,0\n",
    ],
)
def test_spellings_of_one_night(timetable, content):
    journey = timetable(content)
    assert journey.clock(0) == datetime(2026, 7, 20, 22, tzinfo=UTC)
    assert calls(journey) == NIGHT_STOPS
    assert [text for text in journey.warnings if "not Unicode" not in text] == []


def test_a_guessed_code_page_is_said_and_a_named_one_is_used(timetable):
    content = "station,arrival,departure,lat,lon\nŁódź,,12:00,50,8\nE,12:35,,50.4,8\n".encode(
        "cp1250"
    )
    assert any("route.encoding" in text for text in timetable(content).warnings)
    named = timetable(content, encoding="cp1250")
    assert named.stops[0].name == "Łódź"
    assert not any("Unicode" in text for text in named.warnings)


def test_workbook_with_time_cells(timetable):
    from openpyxl import Workbook

    book, content = Workbook(), io.BytesIO()
    book.active.append(HEAD.strip().split(","))
    book.active.append(["A", 0, None, time(22), 0, 10])
    book.active.append(["B", 120, time(23, 55), time(0, 5), 0, 11])
    book.active.append(["C", 240, timedelta(hours=25.5), None, 0, 12])
    book.save(content)
    assert calls(timetable(content.getvalue())) == NIGHT_STOPS


def test_full_stamps_need_no_date_or_zone(journey):
    found = journey(HEAD + "A,0,,2026-07-20T22:00+08:00,0,10\nB,120,2026-07-20T23:00+07:00,,0,11\n")
    assert found.clock(0).isoformat() == "2026-07-20T22:00:00+08:00"
    assert found.duration_s == 7200


def test_one_time_column_with_a_row_for_each_event(timetable):
    found = timetable(
        "station,time,lat,lon\nA,10:00,0,10\nB,11:00,0,11\nB,11:10,0,11\nC,12:00,0,12\n"
    )
    assert found.duration_s == 7200
    assert found.track(np.array([3600.0, 4200.0])).speed_m_s == 0


def test_a_day_column_allows_a_leg_of_over_a_day(timetable):
    text = with_columns(HEAD + "A,0,,10:00,0,10\nB,2000,11:00,,0,25\n", "day", "1", "2")
    assert timetable(text).duration_s == 25 * 3600


def test_westward_train_arrives_before_it_left_by_the_clock(timetable):
    text = HEAD + "A,0,,10:00,35,-100\nB,50,09:45,,35,-100.5\n"
    found = timetable(
        with_columns(text, "timezone", "America/Chicago", "America/Denver"), timezone=None
    )
    assert found.clock(0).isoformat() == "2026-07-20T10:00:00-05:00"
    assert found.duration_s == 45 * 60


@pytest.mark.parametrize(("day", "hours"), [("2026-03-28", 7), ("2026-10-24", 9)])
def test_the_night_on_which_the_clocks_change(timetable, day, hours):
    text = HEAD + "A,0,,22:00,50,8\nB,400,06:00,,50,13\n"
    assert timetable(text, date=day, timezone="Europe/Berlin").duration_s == hours * 3600


def test_the_repeated_hour_is_no_midnight(timetable):
    text = HEAD + "A,0,,02:40,50,8\nB,40,02:10,,50,8.5\n"
    assert timetable(text, date="2026-10-25", timezone="Europe/Berlin").duration_s == 1800


def test_trapezium_worked_by_hand(timetable):
    # 20 m/s takes 40 s to reach and 20 s to lose, and 600 s then cover 20 × 570 m.
    text = HEAD + "A,0,,10:00,0,10\nP,0.1,,,,\nQ,5.4,,,,\nB,11.4,10:10,,0,10.1\n"
    found = timetable(text, acceleration_m_s2=0.5, braking_m_s2=1.0)
    assert found.motion.speed_m_s.max() == pytest.approx(20)
    assert [stop.arrival_s for stop in found.stops] == pytest.approx([0, 20, 290, 600])
    assert [stop.passes for stop in found.stops] == [False, True, True, False]
    assert "passes the stops that have no times: P, Q" in found.warnings[-1]


def test_a_tight_leg_is_driven_harder_and_not_faster(timetable):
    found = timetable(HEAD + "A,0,,10:00,0,10\nB,3,10:03,,0,10.025\n")
    assert (found.duration_s, found.warnings) == (180, ())
    assert found.motion.speed_m_s.max() * 3.6 == pytest.approx(80)


def test_time_lost_to_whole_minutes_is_made_up(timetable):
    found = timetable(HEAD + "A,0,,10:00,0,10\nB,2,10:01,10:01,0,10.018\nC,6,10:08,,0,10.05\n")
    assert 60 < found.stops[1].arrival_s <= 120
    assert found.duration_s == 480
    assert "late at B" in found.warnings[0]


def test_least_wait_comes_out_of_the_leg_before(timetable):
    found = timetable(NIGHT.replace("23:55", "00:05"), min_stop_s=45)
    assert found.stops[1][2:4] == (7455, 7500)
    assert found.duration_s == 12_600


def test_without_km_distances_are_straight_and_say_so(timetable):
    found = timetable(NIGHT.replace("km", "fare"))
    assert found.distance_m == pytest.approx(2 * EQUATOR_DEGREE_M)
    assert "straight lines" in found.warnings[0]


def test_km_and_places_fill_each_other_in(timetable):
    found = timetable(HEAD + "A,0,,10:00,0,10\nB,,11:00,,0,11\nC,360,13:00,,,\nD,480,14:00,,0,14\n")
    assert found.stops[1].distance_m == pytest.approx(120_000)
    assert found.track(np.array([10_799.0, 10_801.0])).longitude_deg == pytest.approx(13)
    assert len(found.warnings) == 2


def test_miles_under_the_name_km_are_doubted(timetable):
    found = timetable(NIGHT.replace("120", "75").replace("240", "150"))
    assert "from A to B is 75 km by the posts" in found.warnings[0]


def test_crossing_the_date_line(timetable):
    found = timetable(HEAD + "A,0,,10:00,0,179.5\nB,112,12:00,,0,-179.5\n")
    track = found.track(np.arange(0, 7201.0, 600))
    assert np.abs(track.longitude_deg - 180).max() < 0.5
    assert track.course_east == pytest.approx(1)


@pytest.mark.parametrize(
    ("content", "keys", "message"),
    [
        (NIGHT, {"date": None}, "route.date"),
        (NIGHT, {"timezone": None}, "line 3.*no time zone.*route.timezone"),
        (NIGHT, {"date": "9999-12-31"}, "1900 to 2200"),
        (NIGHT, {"acceleration_m_s2": 0.01, "braking_m_s2": 0.01}, "from A to B.*start and stop"),
        (
            NIGHT.replace("23:55", "22:12"),
            {},
            r"line 3.*from A to B in 12 min: that takes \d+ km/h",
        ),
        (NIGHT.replace("23:55", "22:00"), {}, "from A to B in 0 min"),
        (NIGHT.replace("00:05", "23:50"), {}, "line 3: departure 23:50 comes before arrival 23:55"),
        (NIGHT.replace("23:55,00:05", "21:55,22:05"), {}, "before departure 22:00 of line 2"),
        (with_columns(NIGHT, "day", "0", "0", "0"), {}, "line 4.*Check the times and the days"),
        (with_columns(NIGHT, "day", "Mon", "Mon", "Tue"), {}, 'line 2: the day is "Mon"'),
        (with_columns(NIGHT, "timezone", "UTC", "Mars", ""), {}, 'line 3: no time zone "Mars"'),
        (with_columns(NIGHT, "reverses", "", "maybe", ""), {}, "line 3.*yes or no"),
        (with_columns(NIGHT, "passengers", "5", "-1", ""), {}, "line 3.*0 to 1000"),
        (NIGHT.replace("23:55", "soon"), {}, 'line 3.*"soon"'),
        (NIGHT.replace("01:30", ""), {}, "line 4: the last stop has no time"),
        (NIGHT.replace("120", "300"), {}, "line 4: km goes from 300 at B to 240 at C"),
        (NIGHT.replace("240", ""), {}, "the last stop has no km"),
        (NIGHT.replace("0,12\n", ",\n"), {}, "line 4: C has no latitude"),
        (NIGHT.replace("120", "").replace("0,11", ","), {}, "B has no coordinates and no km"),
        (NIGHT.replace("0,11", "111,0"), {}, "line 3.*-90 to 90"),
        (HEAD + "A,0,,22:00,0,10\n", {}, "needs 2 to 20,000 stops"),
        (HEAD + "A,0,,22:00,0,10\n" * 20_001, {}, "needs 2 to 20,000 stops"),
        (HEAD + "A,0,,22:00,0,10\n" * 2, {}, "takes no time"),
        ("station,lat,lon\nA,0,10\nB,0,11\n", {}, "no times in it"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_faults_are_named(timetable, content, keys, message):
    with pytest.raises(InputError, match=message):
        timetable(content, **keys)


legs = st.lists(
    st.tuples(st.integers(10, 700), st.integers(20, 200), st.integers(0, 90)),
    min_size=1,
    max_size=8,
)


@given(legs=legs, first_minute=st.integers(0, 1439))
def test_any_timetable_is_kept(timetable, legs, first_minute):
    def clock(minute):
        return f"{minute // 60 % 24}:{minute % 60:02d}"

    text, minute, km, expected = f"{HEAD}S,0,,{clock(first_minute)},1,0\n", first_minute, 0, []
    for running_min, mean_kmh, wait_min in legs:
        km += round(mean_kmh * running_min / 60)
        expected.append((60.0 * (minute + running_min - first_minute), 1000.0 * km))
        text += f"S,{km},{clock(minute + running_min)},"
        minute += running_min + wait_min
        text += f"{clock(minute)},1,{km / 120}\n"
    found = timetable(text)
    arrivals_s, distances_m = np.array(expected).T
    track = found.track(np.append(0.0, arrivals_s))
    covered_m = np.cumsum(track.speed_m_s * np.diff(arrivals_s, prepend=0))
    assert covered_m == pytest.approx(distances_m)
    assert np.interp(arrivals_s, *found.motion[:2]) == pytest.approx(0)


@given(cell=st.integers(0, 17), text=st.text("0123456789:.+- ,ATZe\n", max_size=12))
def test_any_cell_gives_a_journey_or_a_message(timetable, cell, text):
    cells = ",".join(NIGHT.split()[1:]).split(",")
    cells[cell] = text
    try:
        found = timetable(HEAD + "".join(",".join(cells[k : k + 6]) + "\n" for k in (0, 6, 12)))
    except InputError as error:
        assert "route.csv" in str(error)
    else:
        assert np.isfinite(found.motion).all()
        assert found.motion.speed_m_s.max() * 3.6 <= 400
