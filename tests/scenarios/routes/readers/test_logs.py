from datetime import UTC, datetime, timedelta, timezone

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from scenarios.routes.readers.gps_positions import in_time_order
from simcore.errors import InputError

START = datetime(2026, 7, 20, 8, tzinfo=UTC)
DEGREE_M = 111_319.49  # along the equator
EASTWARDS = '{"type": "LineString", "coordinates": [[10, 0], [12, 0]]}'
# It stands, runs at 108 km/h, stands, runs and stands: 48 km in all.
KNOTS_S = [0, 300, 400, 1100, 1200, 1500, 1600, 2300, 2400, 2700]
KNOTS_M_S = [0, 0, 30, 30, 0, 0, 30, 30, 0, 0]


def recording(step_s=1, noise_m=0.0, seed=0):
    """Rows of time, and metres east and north."""
    time_s = np.arange(2701.0)
    speed = np.interp(time_s, KNOTS_S, KNOTS_M_S)
    east_m = np.append(0, np.cumsum((speed[1:] + speed[:-1]) / 2))
    rows = np.column_stack([time_s, east_m, 0 * time_s])[::step_s]
    rows[:, 1:] += np.random.default_rng(seed).normal(0, noise_m, (len(rows), 2))
    return rows


def gpx(rows, zones=(UTC,)):
    points = (
        f'<trkpt lat="{north / DEGREE_M:.7f}" lon="{10 + east / DEGREE_M:.7f}"><ele>250</ele><time>'
        f"{(START + timedelta(seconds=t)).astimezone(zones[k % len(zones)]).isoformat()}"
        "</time></trkpt>\n"
        for k, (t, east, north) in enumerate(rows.tolist())
    )
    return f"<gpx><trk><trkseg>\n{''.join(points)}</trkseg></trk></gpx>"


def log(header, *rows):
    lines = (f"2026-07-20T{8 + k:02d}:00Z,{row}\n" for k, row in enumerate(rows))
    return f"time,{header}\n{''.join(lines)}"


def assert_is_the_recorded_run(found):
    assert found.distance_m == pytest.approx(48_000, rel=0.005)
    assert found.motion.speed_m_s.max() == pytest.approx(30, rel=0.12)
    assert found.line.course_east.min() > np.cos(np.radians(30))
    assert (found.line.forwards == 1).all()
    assert len(found.stops) == 3
    assert found.track(np.array([1270.0, 1430.0])).speed_m_s == 0


@given(
    step_s=st.sampled_from([2, 5, 10, 30, 60]), noise_m=st.floats(0, 10), seed=st.integers(0, 99)
)
def test_jitter_neither_moves_nor_spins_a_standing_car(journey, step_s, noise_m, seed):
    assert_is_the_recorded_run(journey(gpx(recording(step_s, noise_m, seed))))


def test_offsets_may_change_within_a_track(journey):
    found = journey(gpx(recording(10), [timezone(timedelta(hours=hours)) for hours in (2, -5)]))
    assert found.clock(0).isoformat() == "2026-07-20T10:00:00+02:00"
    assert (found.duration_s, found.warnings) == (2700, ())
    assert found.line.elevation_m == pytest.approx(250)


def changed(row, column, by):
    rows = recording(5, 3)
    rows[row, column] += by
    return rows


def frozen():
    rows = recording(5, 3)
    rows[100:160, 1:] = rows[100, 1:]
    return rows


@pytest.mark.parametrize(
    ("rows", "warning"),
    [
        (changed(100, 0, -5), "repeats or goes back were left out: 1, from line 102"),
        (changed(100, 0, -3600), "repeats or goes back were left out: 1, from line 102"),
        (changed(100, 0, 86_400), "repeats or goes back were left out: 1, from line 102"),
        (changed(100, 2, 400), "could have reached were left out: 1, from line 102"),
        (changed(20, 1, -200), "could have reached were left out: 1, from line 22"),
        (changed(0, 2, 500), "could have reached were left out: 1, from line 2"),
        (changed(slice(100, 120), 2, 50_000), "could have reached were left out"),
        (np.delete(recording(5, 3), slice(100, 160), axis=0), "gaps of up to 5 min"),
        (frozen(), "gaps of up to 5 min"),
    ],
)
def test_faults_of_a_receiver_are_mended_and_counted(journey, rows, warning):
    found = journey(gpx(rows))
    assert_is_the_recorded_run(found)
    assert warning in " ".join(found.warnings)


def test_newest_first(journey):
    assert_is_the_recorded_run(journey(gpx(recording(10)[::-1])))


def test_a_sudden_start_is_no_frozen_receiver(journey):
    time_s = np.arange(0, 901.0, 10)
    east_m = np.interp(time_s, [0, 300, 600, 900], [0, 9000, 9000, 18_000])
    (stop,) = journey(gpx(np.column_stack([time_s, east_m, 0 * time_s]))).stops
    assert stop.departure_s - stop.arrival_s > 240


def test_a_recorded_reversal_is_found(journey):
    rows = recording(5, 3)
    rows[270:, 1] = 48_000 - rows[270:, 1]
    found = journey(gpx(rows))
    assert [stop.reverses for stop in found.stops] == [False, True, False]
    assert found.line.forwards * found.line.course_east == pytest.approx(1, abs=0.05)


def test_kml_track(journey):
    found = journey(
        "<kml><Placemark><gx:Track><when>2026-07-20T08:00:00Z</when><when>2026-07-20T09:00:00Z"
        "</when><gx:coord>10 0 0</gx:coord><gx:coord>11 0 0</gx:coord></gx:Track></Placemark></kml>"
    )
    assert found.motion.speed_m_s == pytest.approx(DEGREE_M / 3600)
    assert np.isnan(found.line.elevation_m).all()


def test_speed_is_linear_and_overrules_positions(journey):
    found = journey(log("lat,lon,speed (m/s)", "0,10,0", "0,10.1,20", "0,10.2,0"))
    assert found.distance_m == 72_000
    assert found.track(np.array([0, 3600.0])).speed_m_s == 10
    assert "give 72 km, but its positions 22 km" in found.warnings[0]


def test_missing_and_absurd_speeds_are_filled(journey):
    rows = ("0,10,60", ",,", ",,9999", ",,60", "0,12.1,60")
    found = journey(log("lat,lon,speed_kmh", *rows))
    assert found.distance_m == pytest.approx(240_000)
    assert "were filled in: 2, from line 3" in found.warnings[0]


@pytest.mark.parametrize("content", [log("speed_kmh", "50", "50"), log("km", "700", "750")])
def test_a_log_without_positions_follows_a_line(journey, content):
    found = journey(content, line=EASTWARDS)
    assert found.line.longitude_deg[-1] == pytest.approx(10 + 50_000 / DEGREE_M)


def test_a_date_moves_a_log_and_says_so(journey):
    found = journey(log("lat,lon", "0,10", "0,11"), date="2027-01-05")
    assert found.clock(0) == datetime(2027, 1, 5, 8, tzinfo=UTC)
    assert "moved to route.date" in found.warnings[0]


def test_a_day_and_month_that_could_be_swapped_are_asked_about(journey):
    content = log("lat,lon", "0,10", "0,11").replace("2026-07-20T", "03/04/2026 ")
    with pytest.raises(InputError, match=r"route\.day_first"):
        journey(content)
    assert [journey(content, day_first=first).clock(0).month for first in (True, False)] == [4, 3]


def test_passengers_and_stations_in_a_log(journey):
    found = journey(
        log("lat,lon,speed_kmh,pax,station", "0,10,0,30,A", ",,50,,", "0,10.5,0,9,B", ",,0,,")
    )
    assert found.passengers.at([7199, 7200]).tolist() == [30, 9]
    assert [stop.name for stop in found.stops] == ["A", "B"]


@pytest.mark.parametrize(
    ("content", "keys", "message"),
    [
        (log("speed_kmh", "50", "50"), {}, "no latitude and longitude.*route.line"),
        (log("speed_kmh", "300", "300"), {"line": EASTWARDS}, "covers 300 km, but.*only 223 km"),
        (log("lat,lon", "0,10"), {}, "two rows"),
        (log("lat,lon", "0,10", "0,11").replace("Z", ""), {}, "line 2.*route.timezone"),
        (log("lat,lon", "0,10", "0,11").replace("T09", "T08"), {}, "line 3.*not go forward"),
        (log("lat,lon", "0,10", "0,11").replace("2026", "1970", 1), {}, "line 3.*over a year"),
        (log("lat,lon", "0,10", "0,20", "0,30"), {}, "out of a train's reach"),
        (log("lat,lon,speed_kmh", "0,10,500", "0,14,500"), {}, "line 2.*route.max_speed_kmh"),
        (gpx(np.random.default_rng(0).permutation(recording(30))), {}, "Sort the rows"),
        (gpx(recording(600)).replace("08:10:00", "noon"), {}, "line 3.*noon"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_faults_are_named(journey, content, keys, message):
    with pytest.raises(InputError, match=message):
        journey(content, **keys)


@given(st.lists(st.integers(0, 12), min_size=1, max_size=12))
def test_time_order_keeps_as_many_rows_as_any_could(times):
    longest = []
    for row, value in enumerate(times):
        longest.append(1 + max((longest[k] for k in range(row) if times[k] < value), default=0))
    rows = in_time_order(np.array(times, dtype=float))
    assert len(rows) == max(longest)
    assert (np.diff(rows) > 0).all() and (np.diff(np.array(times)[rows]) > 0).all()


places = st.tuples(
    st.integers(0, 400), st.sampled_from([0, 5, 60, 90, 400, 3000]), st.sampled_from([0, 70])
)


@given(st.lists(places, min_size=2, max_size=14))
def test_any_track_gives_a_sound_journey_or_a_message(journey, rows):
    try:
        found = journey(gpx(np.array(sorted(rows), dtype=float)), direction="round-trip")
    except InputError as error:
        assert "route.csv" in str(error)
    else:
        assert 0 <= found.motion.speed_m_s.min() <= found.motion.speed_m_s.max() <= 400 / 3.6
        assert found.line.distance_m[-1] == pytest.approx(found.distance_m, abs=0.1)
        assert (np.diff(found.motion.time_s) >= 0).all()


def speed_log(faults):
    """The usual run every 10 s. `faults` maps a time to the km/h that it shows."""
    lines = (
        f"{(START + timedelta(seconds=t)).isoformat()},"
        f"{faults.get(t, 3.6 * np.interp(t, KNOTS_S, KNOTS_M_S))}\n"
        for t in range(0, 2701, 10)
    )
    return "time,speed_kmh\n" + "".join(lines)


@pytest.mark.parametrize(
    ("faults", "warning"),
    [
        ({100: 350}, "reach and leave so soon were filled in: 1"),
        ({700: 0}, "reach and leave so soon were filled in: 1"),
        ({t: 3.5 if t % 40 == 0 else 0.5 for t in range(1210, 1500, 10)}, "taken as 0: 29"),
    ],
)
def test_spikes_and_jitter_in_the_speed_change_nothing(journey, faults, warning):
    found = journey(speed_log(faults), line=EASTWARDS)
    assert found.distance_m == pytest.approx(48_000)
    assert [stop[2:4] for stop in found.stops] == [(0, 300), (1200, 1500), (2400, 2700)]
    assert warning in found.warnings[0]


def test_a_speed_that_drops_out_is_pointed_to(journey):
    found = journey(speed_log(dict.fromkeys(range(600, 800, 10), 0)), line=EASTWARDS)
    assert "faster than a train can were kept, so check them: 2, from line 62" in found.warnings[0]


def test_a_wait_with_a_creeping_speed_is_not_scaled(journey):
    creeping = speed_log(dict.fromkeys(range(1200, 1501, 10), 0.1))
    found = journey(creeping, line=EASTWARDS, speed_factor=2)
    assert found.duration_s == pytest.approx(900 + 1800 / 2)


def test_km_overrule_sparse_positions(journey):
    found = journey(log("km,lat,lon", "0,0,10", "70,0,10.5", "140,0,11"))
    assert found.distance_m == 140_000


def test_a_receiver_that_loses_its_height_does_not_fall_to_the_sea(journey):
    found = journey(log("lat,lon,ele_m", "0,10,1600", "0,10.5,0", "0,11,1700"))
    assert found.line.elevation_m.min() == pytest.approx(1600)
    assert "of 0 far above the sea" in found.warnings[0]
