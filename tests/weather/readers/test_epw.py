import io
import math
import zipfile
from datetime import datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from simcore.errors import InputError
from weather.readers.scanning import scan_fields
from weather.station import AIR_C, GHI, PRESSURE_PA, WIND_EAST


def at(text):
    return datetime.fromisoformat(text + "+08:00").timestamp()


def air_at(station, time_s):
    rows = station.window(np.min(time_s), np.max(time_s))
    return np.interp(time_s, rows.time_s, rows.air[:, AIR_C])


def assert_holds(station, frame):
    time_s = np.array([stamp.timestamp() for stamp in frame.index])
    rows = station.window(time_s[0], time_s[-1])
    own = np.isin(rows.time_s, time_s)
    np.testing.assert_array_equal(rows.air[own, AIR_C], frame["temp_air"])
    np.testing.assert_array_equal(rows.sun[own], frame[["ghi", "dni"]])
    step_s = time_s[1] - time_s[0]
    assert (rows.sun_offset_s, rows.sun_span_s) == (-step_s / 2, step_s)


def setting(field, value, rows=None):
    def edit(index, fields):
        if rows is None or index in rows:
            fields[field] = value(fields[field]) if callable(value) else value

    return edit


def zipped(text):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("town.stat", "statistics")
        archive.writestr("town.epw", text)
    return content.getvalue()


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text,
        lambda text: text.replace("Town", "Zürich\x85").encode("latin-1"),
        lambda text: text.replace("Town", "Washington, DC"),
        lambda text: text.encode("utf-16"),
        lambda text: "\ufeff" + text.replace("\n", ",,\r\n\r\n"),
        lambda text: text.replace("\n", "\r"),
        lambda text: text.replace(",", ";").replace(".", ","),
        lambda text: text.replace("SAVINGS,No", "SAVINGS,"),
        lambda text: text.replace("COMMENTS 2,\n", ""),
        lambda text: text.replace(",60,?9", ",0,?9"),
        lambda text: text.replace(",0,0,20,77777,9,999999999,0,0.1,0,88", ""),
        zipped,
    ],
)
def test_quirks_change_nothing(clear_days, epw_text, read, change):
    frame = clear_days(means=True)
    station = read(change(epw_text(frame)))
    assert_holds(station, frame)
    assert (station.site.latitude_deg, station.site.elevation_m) == (40, 50)
    assert station.rows.air[station.sound, WIND_EAST] == pytest.approx(-2)


@pytest.mark.parametrize("minute", [lambda m: m, lambda m: m - 30, lambda m: m % 60, lambda m: 0])
def test_half_hours_however_numbered(clear_days, epw_text, read, minute):
    frame = clear_days(means=True, step_min=30)
    assert_holds(read(epw_text(frame, edit=setting(4, minute))), frame)


def test_hours_from_zero(clear_days, epw_text, read):
    frame = clear_days(means=True)
    station = read(epw_text(frame, edit=setting(3, lambda hour: hour - 1)))
    assert_holds(station, frame)
    assert "0 to 23" in station.warnings[0]


def test_pvgis_rows_are_in_utc_whatever_the_header_says(clear_days, epw_text, read):
    frame = clear_days("2026-07-19T00:00Z")
    frame.index += np.timedelta64(1, "h")
    station = read(epw_text(frame, comment="Irradiance Time Offset (h):-1"))
    assert air_at(station, at("2026-07-20T08:00")) == frame["temp_air"].iloc[24]
    assert (station.rows.sun_offset_s, station.rows.sun_span_s) == (0, 0)
    assert not any("radiation" in warning for warning in station.warnings)


@pytest.mark.parametrize(
    ("field", "code", "name"),
    [
        (6, 99.9, "temp_air"),
        (6, "", "temp_air"),
        (6, -999, "temp_air"),
        (8, 999, "humidity"),
        (9, 999999, "pressure"),
        (13, 9999, "ghi"),
        (14, 9999, "dni"),
        (21, 999, "wind_speed"),
    ],
)
def test_missing_codes_are_filled_and_counted(clear_days, epw_text, read, field, code, name):
    frame = clear_days(means=True)
    whole, holed = (read(epw_text(frame, edit=e)) for e in (None, setting(field, code, {33, 34})))
    assert f"filled: 2 of {name}" in " ".join(holed.warnings)
    served = whole.sound
    np.testing.assert_allclose(holed.rows.air[served], whole.rows.air[served], rtol=0.03, atol=1e-6)
    np.testing.assert_allclose(holed.rows.sun[served], whole.rows.sun[served], rtol=0.02)


def test_a_field_that_is_missing_throughout_is_reported(clear_days, epw_text, read):
    station = read(epw_text(clear_days(means=True), edit=setting(9, 999999)))
    assert "every value of pressure is missing" in station.warnings[0]
    assert station.rows.air[0, PRESSURE_PA] == pytest.approx(100_726, abs=1)  # standard, at 50 m


def test_part_of_a_year_serves_its_dates_in_any_year(clear_days, epw_text, read):
    station = read(epw_text(clear_days(means=True)))
    assert station.coverage(at("2031-07-20T12:00")) == (at("2031-07-19T00"), at("2031-07-22T00"))
    assert station.coverage(at("2031-09-01T12:00"))[1] == at("2031-07-22T00")
    assert station.warnings == ("w: it has no weather in a gap from 22 Jul 00:00 to 19 Jul 00:00.",)


def test_a_winter_runs_over_new_year(clear_days, epw_text, read):
    station = read(epw_text(clear_days("2025-12-30T00:00+08:00", 4, means=True)))
    assert station.coverage(at("2031-01-01T12:00")) == (at("2030-12-30T00"), at("2031-01-03T00"))


@pytest.fixture(scope="module")
def year(clear_days, epw_text, read):
    """A typical year whose temperature is a tenth of the day's number."""
    frame = clear_days("2025-01-01T00:00+08:00", 365, means=True)
    frame["temp_air"] = (np.arange(8760) // 24 + 1) / 10
    return read(epw_text(frame))


def test_a_typical_year_wraps_and_covers_29_february(year):
    assert year.coverage(0.0) == (-math.inf, math.inf)
    assert year.warnings == ()
    expected = {
        "2028-02-28T12:00": 5.9,
        "2028-02-29T12:00": 5.9,
        "2028-03-01T12:00": 6.0,
        "2027-03-01T12:00": 6.0,
        "1960-12-31T23:00": 36.5,
        "2029-01-01T00:30": (36.5 + 0.1) / 2,
    }
    assert {time: air_at(year, at(time)) for time in expected} == pytest.approx(expected)


@given(st.floats(-1e9, 4e9), st.floats(0, 4e7))
def test_any_window_of_a_typical_year_is_whole(year, start_s, length_s):
    time_s = year.window(start_s, start_s + length_s).time_s
    assert time_s[0] < start_s and time_s[-1] > start_s + length_s
    assert (np.diff(time_s) == 3600).all()


@pytest.mark.parametrize(
    ("start", "source", "options", "typical"),
    [
        ("2026-07-19", "own", {}, True),
        ("2026-07-19", "AMY 2026", {}, False),
        ("2026-07-19", "AMY 2026", {"typical_year": True}, True),
        ("2026-07-19", "own", {"typical_year": False}, False),
        ("2024-02-28", "own", {}, False),
        ("2024-02-28", "TMYx", {}, True),
    ],
)
def test_typical_or_measured(clear_days, epw_text, read, start, source, options, typical):
    frame = clear_days(f"{start}T00:00+08:00", means=True)
    station = read(epw_text(frame, f"Town,-,CHN,{source},0,40,116,8,50"), **options)
    assert_holds(station, frame)
    first_s, _ = station.coverage(at("2032" + start[4:] + "T12:00"))
    assert first_s == at(("2032" if typical else start[:4]) + start[4:] + "T00:00")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"edit": setting(6, "warm", {5})}, 'line 14: field 7 is "warm"'),
        ({"edit": setting(2, 32, {5})}, "line 14: month 7, day 32"),
        ({"edit": setting(3, 5, {5})}, "line 14: the time is that of line 13"),
        ({"edit": setting(6, 99.9)}, "no air temperature"),
        ({"edit": setting(8, 999)}, "no humidity"),
        ({"location": "Town,40,116"}, "line 1: LOCATION needs ten fields"),
        ({"location": "Town,-,CHN,own,0,116,40,8,50"}, "no place on earth"),
        ({"location": "Town,-,CHN,own,0,40,116,80,50"}, "time zone is 80"),
        ({"location": "Town,-,CHN,own,0,40,116,0,50"}, "8 h too late"),
        ({"location": "Town,-,CHN,own,0,40,-116,8,50"}, "negative west of Greenwich"),
    ],
)
def test_faults_are_named(clear_days, epw_text, read, changes, message):
    with pytest.raises(InputError, match=f"^w: .*{message}"):
        read(epw_text(clear_days(means=True), **changes))


@given(st.lists(st.decimals(-99_999, 99_999, places=4), min_size=1, max_size=20))
def test_the_scanner_reads_as_float_does(numbers):
    text = "\n".join(f"a,{number:f},b, {number:.0f},c" for number in numbers)
    expected = [[float(f"{number:{form}}") for number in numbers] for form in ("f", ".0f")]
    assert scan_fields(text, [1, 3]).tolist() == expected


@pytest.mark.parametrize("end", ["", " ", "\n", "\r\n", "\n\n", "\r\n\r\n", "\n \n", " \n"])
def test_the_scanner_takes_any_end_of_the_file(end):
    assert scan_fields("1,2,a\n3,4,b" + end, [0, 1]).tolist() == [[1, 3], [2, 4]]


@pytest.mark.parametrize("text", ["", "1", "1,2", "1,,3", "1,2e3,3", "1,2.3.4,5", "1,2,3\n\n1,2,3"])
def test_the_scanner_leaves_the_rest_to_python(text):
    assert scan_fields(text, [0, 1]) is None


@given(st.data())
def test_a_damaged_file_is_read_whole_or_refused(clear_days, epw_text, read, data):
    text = epw_text(clear_days(days=1, means=True), "Town,-,CHN,AMY,0,40,116,8,50")
    start = data.draw(st.integers(0, len(text)))
    cut, added = data.draw(st.integers(0, 300)), data.draw(st.text(",.-09e\n", max_size=4))
    try:
        station = read(text[:start] + added + text[start + cut :])
    except InputError as error:
        assert str(error).startswith("w: ")
    else:
        assert np.isfinite(station.rows.air).all() and (station.rows.sun[:, GHI] >= 0).all()
