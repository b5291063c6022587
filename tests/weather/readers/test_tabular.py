import io
import json
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import psychrolib
import pytest
from hypothesis import given
from hypothesis import strategies as st

from simcore.errors import InputError
from weather.station import AIR_C, DNI, GHI, PRESSURE_PA, VAPOUR_PA, WIND_ANY_WAY
from weather.summary import summarise

psychrolib.SetUnitSystem(psychrolib.SI)
PLACE = {"lat": 40, "lon": 116}


def seconds(frame):
    return np.array([stamp.timestamp() for stamp in frame.index])


def assert_holds(station, frame, means=False, air_lag_s=0):
    rows = station.rows
    assert station.warnings == ()
    assert (station.site.latitude_deg, station.site.longitude_deg) == (40, 116)
    np.testing.assert_array_equal(rows.time_s, seconds(frame) - air_lag_s)
    np.testing.assert_array_equal(rows.time_s + rows.sun_offset_s, seconds(frame) - 1800 * means)
    assert rows.sun_span_s == 3600 * means
    np.testing.assert_allclose(rows.air[:, AIR_C], frame["temp_air"])
    np.testing.assert_allclose(rows.sun[:, GHI], frame["ghi"], atol=0.02)


def test_a_plain_table(clear_days, read):
    frame = clear_days().assign(**PLACE, elevation=1500)
    station = read(frame)
    assert_holds(station, frame)
    vapour_pa = [psychrolib.GetVapPresFromRelHum(air_c, 0.5) for air_c in frame["temp_air"]]
    np.testing.assert_allclose(station.rows.air[:, VAPOUR_PA], vapour_pa)
    expected_pa = psychrolib.GetStandardAtmPressure(1500)
    np.testing.assert_allclose(station.rows.air[:, PRESSURE_PA], expected_pa)
    assert station.coverage(0) == tuple(seconds(frame)[[0, -1]])


def test_a_workbook_in_american_units(clear_days, read):
    frame = clear_days(means=True)
    sheet = pd.DataFrame(
        {
            "Date": frame.index.date,
            "Time": frame.index.time,
            "Dry Bulb (°F)": frame["temp_air"] * 1.8 + 32,
            "Dew Point (°F)": 50,
            "Solar Radiation (MJ/m²)": frame["ghi"] * 0.0036,
            "Wind Speed (mph)": 10,
            "Pressure (inHg)": 29.92,
            "Latitude": [40] + [None] * 71,
            "Longitude": [116] + [None] * 71,
        }
    )
    sheet.to_excel(content := io.BytesIO(), index=False, startrow=2)
    station = read(content.getvalue(), zone=ZoneInfo("Asia/Shanghai"))
    assert_holds(station, frame, means=True)
    expected = [psychrolib.GetSatVapPres(10), 101_321, 4.4704]
    assert station.rows.air[0, [VAPOUR_PA, PRESSURE_PA, WIND_ANY_WAY]] == pytest.approx(
        expected, 1e-5
    )


def test_means_are_centred_on_their_interval(clear_days, read):
    frame = clear_days(means=True).assign(**PLACE)
    station = read(frame, means=True)
    assert_holds(station, frame, means=True, air_lag_s=1800)
    assert station.coverage(0) == (seconds(frame)[0] - 3600, seconds(frame)[-1])


def test_a_title_may_give_the_place(clear_days, read):
    title = "Latitude: 33.9 S\nLongitude: 70.7 W\nElevation: 1000 ft\n"
    site = read(title + clear_days(place=(-33.9, -70.7)).to_csv()).site
    assert (site.latitude_deg, site.longitude_deg, site.elevation_m) == (-33.9, -70.7, 304.8)


def test_coordinates_that_move_are_the_train_s(clear_days, read):
    station = read(clear_days().assign(lat=np.linspace(40, 30, 72), lon=116))
    assert station.site is None
    assert "measured on the train" in station.warnings[0]


@pytest.mark.parametrize(("clock", "zone"), [("LST", "+08:00"), ("UTC", "UTC")])
@pytest.mark.parametrize(("unit", "factor"), [("Wh/m^2", 1), ("MJ/hr", 0.0036)])
def test_nasa_power(clear_days, read, clock, zone, unit, factor):
    frame = clear_days(means=True)
    head = (
        f"-BEGIN HEADER-\nDates (month/day/year): 07/19/2026 through 07/21/2026 in {clock}\n"
        "Location: Latitude  40   Longitude 116 \n"
        "Elevation from MERRA-2: Average for 0.5 x 0.625 degree lat/lon region = 52.5 meters\n"
        f"ALLSKY_SFC_SW_DWN   Sun ({unit}) \nPS   Pressure (kPa) \nT2M   Air (C) \n-END HEADER-\n"
        "YEAR,MO,DY,HR,T2M,RH2M,PS,ALLSKY_SFC_SW_DWN\n"
    )
    starts = frame.index.tz_convert(zone) - pd.Timedelta(hours=1)
    rows = [
        f"{at:%Y,%m,%d,%H},{row.temp_air},50,100.5,{row.ghi * factor}"
        for at, row in zip(starts, frame.itertuples(), strict=True)
    ]
    station = read(head + "\n".join(rows))
    assert_holds(station, frame, means=True, air_lag_s=1800)
    assert (station.site.elevation_m, station.rows.air[0, PRESSURE_PA]) == (52.5, 100_500)


@pytest.mark.parametrize("form", ["csv", "json"])
@pytest.mark.parametrize("ending", ["", "_instant"])
def test_open_meteo(clear_days, read, form, ending):
    frame = clear_days(means=not ending)
    facts = {"latitude": 40, "longitude": 116, "elevation": 50, "utc_offset_seconds": 28_800}
    columns = {
        ("time", "iso8601"): list(frame.index.strftime("%Y-%m-%dT%H:%M")),
        ("temperature_2m", "°C"): list(frame["temp_air"]),
        ("relative_humidity_2m", "%"): [50] * 72,
        ("wind_speed_10m", "km/h"): [18] * 72,
        (f"direct_radiation{ending}", "W/m²"): list(frame["ghi"] - frame["dhi"]),
        (f"diffuse_radiation{ending}", "W/m²"): list(frame["dhi"]),
    }
    hourly = {name: values for (name, _), values in columns.items()}
    text = json.dumps({**facts, "hourly_units": dict(columns.keys()), "hourly": hourly})
    if form == "csv":
        table = pd.DataFrame({f"{name} ({unit})": cells for (name, unit), cells in columns.items()})
        blocks = [pd.DataFrame([facts]), table, pd.DataFrame({"time": ["2026-07-19"], "rain": 0})]
        text = "\n".join(block.to_csv(index=False) for block in blocks)
    station = read(text)
    assert_holds(station, frame, means=not ending)
    assert station.rows.air[0, WIND_ANY_WAY] == pytest.approx(5)
    np.testing.assert_allclose(station.rows.sun[8:17, DNI], frame["dni"][8:17], rtol=0.01)


def test_pvgis_json(clear_days, read):
    frame = clear_days("2026-07-19T00:30Z")
    hours = [
        {"time(UTC)": f"{row.Index:%Y%m%d:%H}00", "T2m": row.temp_air, "RH": 50, "G(h)": row.ghi}
        for row in frame.itertuples()
    ]
    place = {"latitude": 40, "longitude": 116, "elevation": 50, "irradiance_time_offset": 0.5}
    station = read(json.dumps({"inputs": {"location": place}, "outputs": {"tmy_hourly": hours}}))
    assert (station.form, station.typical, station.rows.sun_offset_s) == ("PVGIS", True, 1800)
    np.testing.assert_array_equal(station.rows.sun[station.sound, GHI], frame["ghi"])


def test_months_from_different_years_are_a_typical_year(clear_days, read):
    frame = clear_days("2025-01-01T00:00+08:00", 365)
    frame.index = pd.Index(
        [at.replace(year=1990 + 5 * at.month % 7) for at in frame.index], name="time"
    )
    station = read(frame)
    assert station.typical and station.sound.all()
    np.testing.assert_array_equal(station.rows.sun[:, GHI], frame["ghi"])


@given(st.permutations(range(72)), st.lists(st.integers(0, 71), max_size=3))
def test_order_and_repeats_change_nothing(clear_days, read, order, repeats):
    frame = clear_days()
    station = read(frame.iloc[[*order, *repeats]])
    np.testing.assert_array_equal(station.rows.air, read(frame).rows.air)
    assert (f"left out: {len(repeats)}" in " ".join(station.warnings)) == bool(repeats)


@given(st.integers(1, 60), st.integers(1, 10), st.booleans())
def test_short_gaps_are_filled_and_long_ones_serve_nothing(clear_days, read, first, count, drop):
    frame = clear_days().assign(**PLACE)
    holed, time_s = frame.copy(), seconds(frame)
    holed.iloc[first : first + count, :5] = np.nan
    station = read(holed.dropna() if drop else holed)
    if count <= 6:
        assert station.coverage(time_s[0]) == (time_s[0], time_s[-1])
        assert f"{count} of temp_air, {count} of humidity" in station.warnings[0]
        np.testing.assert_allclose(station.rows.air[:, AIR_C], frame["temp_air"], atol=2)
        np.testing.assert_allclose(station.rows.sun[:, GHI], frame["ghi"], atol=100)
    else:
        assert station.coverage(time_s[0]) == (time_s[0], time_s[first - 1])
        assert station.coverage(time_s[-1]) == (time_s[first + count], time_s[-1])
        assert "gap from" in station.warnings[-1]


def test_the_longest_gap_can_be_set(clear_days, read):
    frame = clear_days()
    assert len(read(frame.drop(frame.index[20:32]), max_gap_h=12).spans) == 1


def test_radiation_left_out_at_night_is_no_gap(clear_days, read):
    frame = clear_days().assign(**PLACE)
    station = read(frame.drop(columns=["dni", "dhi"]).replace({"ghi": {0: np.nan}}))
    assert station.sound.all()
    np.testing.assert_allclose(station.rows.sun[:, GHI], frame["ghi"], atol=1)


def test_assumptions_stand_in_for_what_is_missing(clear_days, read):
    from pvlib import clearsky, solarposition

    frame = clear_days().assign(**PLACE)[["temp_air", "lat", "lon"]]
    station = read(frame, assumed_relative_humidity_pct=70, assumed_sun_pct=50)
    clear = clearsky.haurwitz(solarposition.ephemeris(frame.index, 40, 116)["zenith"])["ghi"]
    np.testing.assert_allclose(station.rows.sun[:, GHI], clear / 2, atol=0.5)
    assert summarise(station)["mean_rh_pct"] == pytest.approx(70)
    assert ["assumed" in warning for warning in station.warnings] == [True, True]


def test_sensors_at_their_limits_are_repaired(clear_days, read):
    frame = clear_days()
    frame.iloc[:3, 1], frame.iloc[:2, 2], frame.iloc[30, 0] = 103, -4, -999
    station = read(frame)
    assert station.rows.sun.min() == 0
    assert station.rows.air[0, VAPOUR_PA] == pytest.approx(
        psychrolib.GetSatVapPres(frame.iloc[0, 0])
    )
    assert station.warnings == (
        "w: humidity above 100 % was cut in 3 of its rows.",
        "w: radiation below zero was set to zero in 2 of its rows.",
        "w: missing values were filled: 1 of temp_air.",
    )


def test_sea_level_pressure_on_a_mountain_is_restored(clear_days, read):
    station = read(clear_days().assign(**PLACE, elevation=3650, pressure=101_325))
    expected_pa = psychrolib.GetStandardAtmPressure(3650)
    assert station.rows.air[0, PRESSURE_PA] == pytest.approx(expected_pa)
    assert "reduced to sea level" in station.warnings[0]


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        (lambda f: f.drop(columns="relative_humidity"), {}, "no humidity.*weather.assumed_rel"),
        (lambda f: f.drop(columns="ghi"), {}, "no global radiation.*weather.assumed_sun_pct"),
        (lambda f: f.drop(columns="ghi"), {"assumed_sun_pct": 80}, "known place"),
        (lambda f: f.drop(columns="temp_air"), {}, "no air temperature"),
        (lambda f: f.assign(temp_air=298), {}, 'line 2: temp_air is "298".*another unit'),
        (lambda f: f.assign(pressure=1013), {}, 'line 2: pressure is "1013"'),
        (lambda f: f.assign(relative_humidity=0.5), {}, "never passes 1 %"),
        (lambda f: f.assign(lat=40), {}, 'no column "longitude_deg"'),
        (lambda f: f.tz_localize(None), {}, "no time zone.*weather.timezone"),
        (lambda f: f[:1], {}, "one moment only"),
        (lambda f: pd.concat([f, f + 1]), {}, "line 74: the time is that of line 2"),
        (lambda f: "a,b\n1,2\n", {}, "no header names a column such as .temp_air"),
        (lambda f: "", {}, "no rows"),
        (lambda f: '{"a": 1}', {}, "Download the weather as CSV"),
        (lambda f: "-BEGIN HEADER-\nYEAR,MO,DY,T2M\n2026,1,1,5\n", {}, "Download hourly"),
    ],
)
def test_faults_are_named(clear_days, read, change, options, message):
    with pytest.raises(InputError, match=f"^w: .*{message}"):
        read(change(clear_days()), **options)
