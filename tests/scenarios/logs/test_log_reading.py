from datetime import UTC, datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from scenarios.loading import load_design
from scenarios.logs.reading import read_log
from simcore.errors import InputError
from weather.tables.intervals import means_between

NOON_S = datetime(2026, 1, 13, 12, tzinfo=UTC).timestamp()
NAN = np.nan


@pytest.fixture
def read(tmp_path):
    def call(text, saved_as="utf-8", **keys):
        (tmp_path / "log.csv").write_bytes(text.encode(saved_as))
        return read_log(load_design("yz25g", {"log": {"file": tmp_path / "log.csv", **keys}}))

    return call


def rows(*minutes, header="time,heating_w"):
    return "\n".join([header, *(f"2026-01-13T12:{m:02}Z,{m}" for m in minutes)])


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        ("time,heating_w,cabin_temp_c\n2026-01-13T12:00Z,1500,20\n2026-01-13T12:01Z,0,25", {}),
        (
            "Chamber 2\n\nZeit;Heating [kW];Inside temp (°F)\n13.01.2026 13:00;1,5;68\n"
            "13.01.2026 13:01;0;77",
            {"timezone": "Europe/Berlin", "saved_as": "utf-16"},
        ),
        (
            "Local time,P,cabin_temp_c\n2026-01-13 13:00,1.5,20\n2026-01-13 13:01,0,25",
            {
                "timezone": "UTC",
                "by_file": {"log": {"timezone": "+01:00", "columns": {"heating_w": "P (kW)"}}},
            },
        ),
        ("time,heating_w,cabin_temp_c\n2026-01-13T12:01Z,0,25\n2026-01-13T12:00Z,1500,20", {}),
        (
            "t,P1,P2,A,B\n2026-01-13T12:00Z,1,500,19,21\n2026-01-13T12:01Z,0,0,20,30",
            {"columns": {"time": "t", "heating_w": ["P1 (kW)", "P2"], "cabin_temp_c": ["A", "B"]}},
        ),
    ],
)
def test_every_spelling_gives_the_same_log(read, text, keys):
    log = read(text, **keys)
    assert (log.edges_s - NOON_S).tolist() == [-60, 0, 60]
    assert log.columns["heating_w"] == pytest.approx([1500, 0])
    assert log.columns["cabin_temp_c"] == pytest.approx([20, 25])


@pytest.mark.parametrize(
    ("minutes", "means", "edges", "values"),
    [
        ((0, 1, 4, 6), True, [-2, 0, 1, 4, 6], [0, 1, 4, 6]),
        ((0, 2, 4), False, [0, 1, 3, 4], [0, 2, 4]),
        ((0, 1, 2, 3, 4, 9), True, [-1, 0, 1, 2, 3, 4, 8, 9], [0, 1, 2, 3, 4, NAN, 9]),
        ((0, 2, 4, 6, 8, 20), False, [0, 1, 3, 5, 7, 9, 19, 20], [0, 2, 4, 6, 8, NAN, 20]),
    ],
)
def test_uneven_steps_are_rows_and_a_break_in_even_ones_is_a_gap(
    read, minutes, means, edges, values
):
    log = read(rows(*minutes), means=means)
    assert ((log.edges_s - NOON_S) / 60).tolist() == edges
    np.testing.assert_equal(log.columns["heating_w"], values)
    assert bool(log.warnings) == bool(np.isnan(values).any())


@pytest.mark.parametrize(
    ("header", "end_s"), [("time_s", 2), ("Time (s)", 2), ("Time (min)", 120), ("elapsed_h", 7200)]
)
def test_plain_numbers_count_from_the_start_of_the_run(read, header, end_s):
    log = read(f"{header},heating_w\n1,5\n2,5")
    assert (log.zone, log.dated(NOON_S, UTC).edges_s[-1]) == (None, NOON_S + end_s)


def test_codes_for_missing_values_are_gaps(read):
    log = read("time_s,cabin_temp_c\n0,20\n1,-999\n2,NaN\n3,\n4,21")
    np.testing.assert_equal(log.columns["cabin_temp_c"], [20, NAN, NAN, NAN, 21])


@pytest.mark.parametrize(
    ("text", "keys", "message"),
    [
        (rows(0), {}, "two rows"),
        (rows(0, 0, 0, 1), {}, "line 3: this time came before"),
        (rows(0, 1).replace("Z", ""), {}, "no time zone.*log.timezone"),
        (rows(0, 1).replace("2026", "2062", 1), {}, "over 3,660 days"),
        (rows(0, 1, header="time,P"), {}, "log.columns"),
        (rows(0, 1), {"columns": {"heting_w": "P"}}, 'Did you mean "heating_w"'),
        (rows(0, 1), {"by_file": {"log": {"asumed": {}}}}, 'by_file: log: asumed.*"assumed"'),
        (rows(0, 1), {"by_file": {"log": {"assumed": {"pax": 0}}}}, "by_file.log.assumed: a log"),
        (rows(0, 1), {"columns": {"cabin_temp_c": "T"}}, 'no header "T"'),
        (rows(0, 1, header="time,heating (kWh)"), {}, "no unit of power"),
        ("time_s,cabin_temp_c\n0,293\n1,293", {}, "line 2: cabin_temp_c is"),
        ("heating_w,cabin_temp_c\n0,20\n1,20", {}, 'no column "time"'),
    ],
)
def test_a_faulty_log_is_refused_with_its_cause(read, text, keys, message):
    with pytest.raises(InputError, match=message):
        read(text, **keys)


@given(st.lists(st.tuples(st.floats(1, 500), st.floats(-50, 50)), min_size=1), st.integers(1, 40))
def test_means_over_other_intervals_keep_the_energy(steps, count):
    lengths_s, values = np.array(steps).T
    edges_s = np.append(0, lengths_s.cumsum())
    new_s = np.linspace(0, edges_s[-1], count + 1)
    energy = means_between(edges_s, values, new_s) @ np.diff(new_s)
    assert energy == pytest.approx(values @ lengths_s, abs=1e-6)
