"""The trips of a day and the days of a year, before any heat flows."""

from datetime import UTC, datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from simcore.errors import InputError

LINE = """station,km,arrival,departure,lat,lon
A,0,,06:00,50,8
B,12,06:12,06:14,50.1,8
C,30,06:30,,50.1,8.25
"""


@pytest.fixture
def shuttle(timetable):
    return lambda **keys: timetable(LINE, **{"turnaround": {"minutes": 10}} | keys)


def departures(journey):
    return [f"{journey.clock(time_s):%d %H:%M}" for time_s in journey.trips.start_s]


def test_trips_run_until_a_clock_time_past_midnight(shuttle):
    late = shuttle(departure_time="22:30", last_departure_time="00:30")
    assert departures(late) == ["20 22:30", "20 23:10", "20 23:50", "21 00:30"]
    assert "".join(stop.name for stop in late.stops) == "ABCBABCBA"


def test_the_last_departure_may_be_written_as_timetables_do(shuttle):
    assert (
        departures(shuttle(departure_time="22:30", last_departure_time="24:30"))[-1] == "21 00:30"
    )
    with pytest.raises(InputError, match="overruns"):
        shuttle(last_departure_time="30:40")


def test_a_day_off_outside_the_run_is_told(shuttle):
    found = shuttle(date="2026-01-05", days=3, days_off=["sunday", "2026-01-07", "2026-01-08"])
    assert found.warnings[-2] == (
        "route.days_off has no effect for 2026-01-08: the run covers only 2026-01-05 to 2026-01-07."
    )


def test_after_an_odd_day_the_car_sets_out_from_the_far_end(shuttle):
    found = shuttle(trips_per_day=3, days=2)
    assert (found.duration_s, found.distance_m) == (48 * 3600, 180e3)
    at_night = found.track(np.array([12, 36, 37]) * 3600.0)
    assert at_night.longitude_deg[1] == pytest.approx(8)
    assert found.track(np.array([12, 13]) * 3600.0).longitude_deg == pytest.approx(8.25)
    assert found.place(90e3 + 9e3) == "between C and B"


@pytest.mark.parametrize(
    ("date", "hours"), [("2026-03-28", 47), ("2026-10-24", 49), ("1960-06-01", 48)]
)
def test_departures_keep_the_local_clock(shuttle, date, hours):
    found = shuttle(trips_per_day=2, days=2, date=date, timezone="Europe/Berlin")
    assert [text[3:] for text in departures(found)] == ["06:00", "06:40"] * 2
    assert found.duration_s == hours * 3600


def test_a_full_day_is_late_after_the_clocks_go_forward(shuttle):
    found = shuttle(trips_per_day=36, days=8, date="2026-03-28", timezone="Europe/Berlin")
    assert [text[3:] for text in departures(found)[:108:36]] == ["06:00", "06:50", "06:40"]
    assert "50 min late on 5" in found.warnings[-1]


def test_days_off_are_one_long_night(shuttle):
    night = {"plant": "off", "preconditioning_h": 1}
    found = shuttle(
        trips_per_day=1, days=6, days_off=["2026-07-20", "Wednesday", "sunday"], overnight=night
    )
    assert departures(found) == ["21 06:00", "23 06:00", "24 06:00", "25 06:00"]
    warming_h = [(each.end_s - each.plant_on_s) / 3600 for each in found.layovers]
    assert warming_h == [1, 1, 1, 1, 0]


@given(
    trips=st.integers(1, 9),
    days=st.integers(1, 4),
    minutes=st.sampled_from([0, 0.7, 45]),
    cut=st.floats(0.01, 0.99),
)
def test_any_roster_adds_up_in_any_chunks(shuttle, trips, days, minutes, cut):
    found = shuttle(
        trips_per_day=trips,
        days=days,
        turnaround={"minutes": minutes},
        tunnels={"t": {"from_stop": "c", "to_stop": "B"}},
    )
    edges_s = np.arange(0, days * 86_400 + 1, 60.0)
    track = found.track(edges_s)
    assert 60 * track.speed_m_s.sum() == pytest.approx(trips * days * 30e3)
    # 18 min of each trip, with the stop at B, and every wait at C. A portal is a millimetre wide.
    at_c_s = (np.append(found.trips.start_s[1:], edges_s[-1]) - found.trips.end_s)[::2].sum()
    underground_s = trips * days * 18 * 60 + at_c_s
    assert 60 * track.tunnel_share.sum() == pytest.approx(underground_s, abs=0.1 * trips * days)
    assert np.abs(np.diff(track.longitude_deg)).max() < 0.03
    assert track.tunnel_share[track.longitude_deg > 8.2] == pytest.approx(1)
    first = int(cut * len(edges_s))
    rest = found.track(edges_s[first - 1 :])
    assert np.allclose(rest, np.array(track)[:, first - 1 :], equal_nan=True, rtol=1e-12)


def test_a_platform_at_a_portal_is_underground_for_as_long_as_the_car_stands(shuttle):
    found = shuttle(tunnels={"t": {"from_stop": "B", "to_stop": "C"}})
    arriving = found.track(np.array([11.75, 12.75]) * 60)
    assert arriving.tunnel_share == pytest.approx(0.75, abs=0.002)


def test_tunnel_air_follows_the_season(shuttle):
    tunnel = {"air_temp_c": 20, "air_swing_k": 6}
    found = shuttle(trips_per_day=2, days=365, date="2026-01-01", tunnels={"all": tunnel})
    track = found.track(np.arange(366) * 86_400.0)
    assert track.tunnel_share == pytest.approx(1)
    assert [f(track.tunnel_air_c) for f in (min, np.mean, max)] == pytest.approx(
        [14, 20, 26], abs=0.01
    )
    warmest = datetime.fromtimestamp(track.time_s[track.tunnel_air_c.argmax()], UTC)
    assert warmest.month == 8 and 14 <= warmest.day <= 18


def test_shade_of_streets_and_platforms_both_ways(shuttle):
    found = shuttle(
        trips_per_day=2,
        shade={"street": {"from_stop": "A", "to_stop": "B", "share": 0.4}},
        stops={"C": {"shade_share": 0.9}},
    )
    shares = found.track(np.arange(-1, 71) * 60.0).shade_share
    assert shares == pytest.approx(
        [0.4] * 15 + [0] * 16 + [0.9] * 10 + [0] * 16 + [0.4] * 14, abs=2e-3
    )


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"trips_per_day": 37}, r"37 trips of 30 min, with 10 min .* 24\.5 h.*At most 36 fit"),
        ({"days": 2, "speed_factor": 0.01}, "one trip takes"),
        ({"trips_per_day": 2, "last_departure_time": "9:00"}, "not both"),
        ({"days_off": ["monday"]}, "every day"),
        ({"days_off": ["mon"]}, "no day"),
        ({"trips_per_day": 1000, "turnaround": {"hours": 1, "minutes": 1}}, "not both"),
        ({"overnight": {"hours": 5}}, "route.overnight.hours"),
        ({"tunnels": {"t": {"from_stop": "A", "to_stop": "D"}}}, 'route.tunnels.t.*no stop "D"'),
        ({"shade": {"t": {"from_stop": "A", "share": 1}}}, "both from_stop and to_stop"),
    ],
)
def test_faults_are_named(shuttle, keys, message):
    with pytest.raises(InputError, match=message):
        shuttle(**keys)
