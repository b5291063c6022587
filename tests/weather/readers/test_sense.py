"""Files in which each value is possible, and the whole is not."""

import numpy as np
import psychrolib
import pytest

from weather.station import GHI, VAPOUR_PA
from weather.summary import summarise
from weather.warnings import DOUBT, merged_warnings

psychrolib.SetUnitSystem(psychrolib.SI)


@pytest.fixture
def days(clear_days):
    return clear_days(days=10, means=True)


def doubts(station):
    return [text.partition(DOUBT)[2] for text in station.warnings if DOUBT in text]


@pytest.mark.parametrize(
    ("rows", "factor"), [(slice(None), 0), (slice(48, 96), 0), (slice(None), 0.1)]
)
def test_lost_global_radiation_comes_from_beam_and_diffuse(days, epw_text, read, rows, factor):
    broken = days.copy()
    broken.iloc[rows, broken.columns.get_loc("ghi")] *= factor
    station = read(epw_text(broken))
    np.testing.assert_allclose(station.rows.sun[station.sound, GHI], days["ghi"], atol=8)
    (doubt,) = doubts(station)
    assert "rebuilt from beam and diffuse" in doubt


def test_lost_global_radiation_with_no_place_is_said(days, read):
    station = read(days.assign(ghi=0))
    assert "far below diffuse" in doubts(station)[0]
    assert station.rows.sun[:, GHI].max() == days["dhi"].max()


def test_days_of_zeros_are_a_gap(days, epw_text, read):
    days.iloc[48:168, 2:] = 0
    station = read(epw_text(days))
    assert doubts(station) == ["global radiation is 0 on 5 of its days, and counts as missing."]
    assert list(map(station.clock, station.long_gaps()[0])) == ["21 Jul 05:00", "25 Jul 20:00"]
    assert len(read(epw_text(days), assumed_sun_pct=80).spans) == 1


def test_a_dark_day_as_measured_is_said(days, epw_text, read):
    days.iloc[48:72, 2:] = 0
    (doubt,) = doubts(read(epw_text(days), typical_year=False))
    assert "0 on 1 of its days, and was used as it is" in doubt


def test_no_sun_at_all_is_said_unless_it_is_meant(days, epw_text, read):
    text = epw_text(days.assign(ghi=0, dni=0, dhi=0))
    assert "radiation is 0 throughout" in doubts(read(text))[0]
    assert doubts(read(text, assumed_sun_pct=0)) == []
    assert summarise(read(text, assumed_sun_pct=100))["ghi_kwh_m2"] > 70


def test_swapped_wind_columns_are_swapped_back(days, epw_text, read):
    def swap(index, fields):
        fields[20:22] = [2, 10 * (index % 36)]

    station = read(epw_text(days, edit=swap))
    assert summarise(station)["mean_wind_speed_m_s"] == pytest.approx(2)
    assert "swapped back" in doubts(station)[0]
    assert station.quantities["wind_speed"].header == "field 21"


@pytest.mark.parametrize(
    ("speed", "used", "words"), [(44, 0, "counts as calm"), (20, 20, "km/h"), (0, 0, "throughout")]
)
def test_a_strange_mean_wind_is_named(days, read, speed, used, words):
    station = read(days.assign(wind_speed=speed, wind_direction=180))
    assert summarise(station)["mean_wind_speed_m_s"] == pytest.approx(used)
    assert words in doubts(station)[0]


def test_dew_point_and_humidity_must_agree(days, read):
    days["relative_humidity"] = 50 + np.arange(len(days)) % 7
    pairs = days[["temp_air", "relative_humidity"]].to_numpy() / [1, 100]
    dew_c = np.array([psychrolib.GetTDewPointFromRelHum(*pair) for pair in pairs])
    vapour_pa = [psychrolib.GetSatVapPres(each) for each in dew_c]
    assert read(days.assign(temp_dew=dew_c.round())).warnings == ()
    for table, options, used in (
        (days.assign(temp_dew=dew_c + 6), {}, "the relative humidity was used"),
        (days.assign(temp_dew=dew_c, relative_humidity=100), {}, "the dew point was used"),
        (
            days.assign(temp_dew=dew_c, relative_humidity=9),
            {"columns": [("relative_humidity", "")]},
            "",
        ),
    ):
        station = read(table, **options)
        np.testing.assert_allclose(station.rows.air[:, VAPOUR_PA], vapour_pa, rtol=1e-3)
        assert [used in doubt for doubt in doubts(station)] == [True] * bool(used)


@pytest.mark.parametrize("humidity", [{"relative_humidity": 100}, {"temp_dew": -20}])
def test_humidity_in_frost_is_over_water(days, read, humidity):
    station = read(days[["ghi"]].assign(temp_air=-20, **humidity))
    # By Magnus's formula with Sonntag's constants. Over ice it is 103 Pa.
    assert station.rows.air[0, VAPOUR_PA] == pytest.approx(611.2 * np.exp(-352.4 / 223.12), 0.01)
    assert station.warnings == ()


def test_a_stuck_thermometer_is_named(days, read):
    days.iloc[24:120, 0] = 0
    assert "stays at 0 °C for 4 days" in doubts(read(days))[0]


def test_hourly_sums_in_rows_three_hours_apart(days, read):
    table = days[["temp_air", "relative_humidity"]].assign(lat=40, lon=116, sun=3600 * days["ghi"])
    wrong = read(table.iloc[::3].rename(columns={"sun": "ghi (J/m2)"}))
    assert any("of a clear sky's radiation" in doubt for doubt in doubts(wrong))
    right = read(table.iloc[::3].rename(columns={"sun": "ghi (J/h/m2)"}))
    np.testing.assert_allclose(right.rows.sun[:, GHI], days["ghi"].iloc[::3])


@pytest.mark.parametrize("outdoors", ["Ambient", "Outdoor air"])
def test_two_headers_that_could_be_the_weather(days, read, outdoors):
    log = days.drop(columns="temp_air").assign(Temp=20, **{outdoors: -5})
    assert all(f'"{header}"' in doubts(read(log))[0] for header in ("Temp", outdoors))
    named = read(log, columns=[("temp_air", f"{outdoors} (°C)")])
    assert (summarise(named)["max_temp_c"], named.warnings) == (-5, ())


def test_an_assumed_unit_is_said(days, read):
    assert read(days.assign(wspd=3)).warnings == ('w: "wspd" states no unit, and was read as m/s.',)


def test_a_doubt_stands_apart_from_routine_repairs(days, read):
    days.iloc[5, 0] = None
    doubt, routine = merged_warnings([read(days.assign(wind_speed=44))])
    assert DOUBT in doubt and routine == "w: missing values were filled: 1 of temp_air."


def test_words_after_an_epw_s_location(days, epw_text, read):
    site = read(epw_text(days, location="Town,-,CHN,own,0,40,116,8,50,Csb")).site
    assert (site.latitude_deg, site.longitude_deg, site.elevation_m) == (40, 116, 50)
