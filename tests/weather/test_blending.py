"""Stations along a line, as a run sees them."""

import math

import numpy as np
import pandas as pd
import psychrolib
import pytest
from hypothesis import given
from hypothesis import strategies as st

import railload
from scenarios.builders.climate import build_climate
from scenarios.routes.building import build_journey
from simcore.errors import InputError
from weather.blending import blend_along
from weather.readers import read_station
from weather.station import Site

psychrolib.SetUnitSystem(psychrolib.SI)


def scenario(weather, ends=((40, 116), (36, 116)), elevation_m=0, **keys):
    """Eight hours at a steady speed, from midnight in Beijing."""
    time = pd.DatetimeIndex(["2026-07-20T00:00+08:00", "2026-07-20T08:00+08:00"], name="time")
    log = pd.DataFrame(ends, time, ["lat", "lon"]).assign(speed_kmh=55.5, elevation_m=elevation_m)
    return railload.load(
        {
            "vehicle": {"preset": "yz25g"},
            "route": {"file": log},
            "hvac": {"cooling_setpoint_c": 26},
            "weather": {"files": weather, **keys},
            "simulation": {"output_step_s": 60, "start": "steady"},
        }
    )


def steady(latitude, temp_air=20, zone="+08:00", **columns):
    time = pd.date_range("2026-07-19T00:00+08:00", periods=72, freq="h", name="time")
    columns = {"relative_humidity": 50, "ghi": 0, "lat": latitude, "lon": 116, **columns}
    return pd.DataFrame({"temp_air": temp_air, **columns}, time.tz_convert(zone))


def rows(*arguments, **keys):
    return railload.run(scenario(*arguments, **keys)).to_dataframe()


def climate(loaded, **readers):
    return build_climate(loaded, build_journey(loaded).line, **readers)


def test_temperature_passes_evenly_from_station_to_station():
    outdoors = rows([steady(40, 10), steady(36, 30), steady(50, -40)])["outdoor_temp_c"]
    np.testing.assert_allclose(outdoors, 10 + 20 * (np.arange(480) + 0.5) / 480, atol=0.01)


def test_humidity_is_blended_as_vapour():
    middle = rows([steady(40, 10), steady(36, 30)]).iloc[239:241]["outdoor_rh_pct"].mean()
    vapour_pa = (psychrolib.GetSatVapPres(10) + psychrolib.GetSatVapPres(30)) / 4
    assert middle == pytest.approx(100 * vapour_pa / psychrolib.GetSatVapPres(20), abs=0.01)


def test_wind_is_blended_as_a_vector():
    winds = [steady(at, wind_speed=10, wind_direction=way) for at, way in ((40, 90), (36, 270))]
    speed_m_s = 55.5 / 3.6
    expected = np.hypot(speed_m_s, 10 - 20 * (np.arange(480) + 0.5) / 480)
    np.testing.assert_allclose(rows(winds)["air_speed_kmh"] / 3.6, expected, atol=0.01)


def test_stations_may_keep_different_clocks():
    ramp = np.arange(72) / 4
    outdoors = rows([steady(40, ramp, "-05:00"), steady(36, ramp, "Asia/Kolkata")])
    expected = (24 + (np.arange(480) + 0.5) / 60) / 4
    np.testing.assert_allclose(outdoors["outdoor_temp_c"], expected, atol=1e-4)


def test_height_is_corrected_as_in_the_standard_atmosphere():
    row = rows([steady(40, 15, elevation=0)], elevation_m=3000).iloc[0]
    assert row["outdoor_temp_c"] == pytest.approx(psychrolib.GetStandardAtmTemperature(3000))
    assert row["pressure_pa"] == pytest.approx(psychrolib.GetStandardAtmPressure(3000), rel=3e-4)


@pytest.mark.parametrize(("latitudes", "warned"), [((40, 36), False), ((40,), True)])
def test_a_far_station_is_reported(latitudes, warned):
    warnings = climate(scenario([steady(at) for at in latitudes])).warnings
    assert any("At km 444 the nearest weather station is 445 km" in w for w in warnings) == warned
    assert len(warnings) == warned


@given(st.lists(st.tuples(st.floats(30, 45), st.floats(110, 122)), min_size=1, max_size=30))
def test_weights_are_shares_and_a_station_at_the_origin_rules_there(line, places):
    others = [Site("", *place) for place in places if math.dist(place, (40, 116)) > 0.01]
    blend = blend_along(line, [Site("", 40, 116), *others])
    assert (blend.anchors_m[0], blend.weights[0, 0]) == (0, 1)
    assert (blend.weights >= 0).all() and (np.diff(blend.anchors_m) > 0).all()
    np.testing.assert_allclose(blend.weights.sum(axis=0), 1)


@pytest.fixture(scope="module")
def line():
    return build_journey(scenario([steady(40)])).line


def test_a_line_across_the_date_line():
    loaded = scenario([steady(60, lon=179.9), steady(60, lon=0)], ends=((60, 176), (60, -176)))
    assert [source.site.longitude_deg for source in climate(loaded).climate.sources] == [179.9]


def test_a_folder_is_read_only_near_the_line(tmp_path, clear_days, epw_text):
    text = epw_text(clear_days(means=True))
    for index in range(300):
        far = text.replace("0,40,116,8", f"0,{index / 10},60,8").replace("?9,", "?9,broken")
        (tmp_path / f"far{index}.epw").write_text(far)
    (tmp_path / "near.epw").write_text(text)
    strays = {"near.ddy": b"! days", "near.stat": b"-", "a.png": b"\x89\0\0", "read.me": b"Hello\n"}
    strays |= {"old.xls": b"\xd0\xcf\x11\xe0", "empty": b"", "list.csv": b"a,b\n1,2,3\n"}
    for name, content in strays.items():
        (tmp_path / name).write_bytes(content)
    read_in_full = []

    def station_in(file, options):
        read_in_full.append(file.source.name)
        return read_station(file, options)

    built = climate(scenario([tmp_path, tmp_path / "near.epw"]), station_in=station_in)
    assert read_in_full == ["near.epw"]
    assert built.warnings[0].endswith("over (5): a.png, empty, list.csv, old.xls, read.me.")


def test_like_warnings_are_merged_and_twins_reported():
    tables = [steady(40), steady(36), steady(36)]
    for count, table in enumerate(tables, 1):
        table.iloc[5 : 5 + count, 0] = None
    assert climate(scenario([table.astype(float) for table in tables])).warnings == (
        "DataFrame 3 and DataFrame 4 are for the same place, so their weather is averaged. "
        "Keep one.",
        "DataFrame 2, DataFrame 3, DataFrame 4: missing values were filled: 1 to 3 of temp_air.",
    )


def test_a_long_gap_is_refused_only_where_the_journey_needs_it():
    table = steady(40, temp_air=np.arange(72) / 4)
    assert rows([table.drop(table.index[40:60])])["outdoor_temp_c"].max() < 8
    with pytest.raises(InputError, match=r"covers .* to 2026-07-20T03:00"):
        rows([table.drop(table.index[28:40])])


def without(table, first, end):
    return table.drop(table.index[first:end])


def test_a_neighbour_stands_in_during_a_gap_and_without_a_jump():
    result = railload.run(scenario([without(steady(40, 10), 26, 40), steady(36, 30)]))
    outdoors = result.to_dataframe()["outdoor_temp_c"].to_numpy()
    np.testing.assert_allclose(outdoors[:60], 10 + 20 * (np.arange(60) + 0.5) / 480, atol=0.01)
    np.testing.assert_allclose(outdoors[240:], 30)
    assert np.abs(np.diff(outdoors)).max() < 0.15
    assert any(
        "stands in where they have any: DataFrame 3" in text for text in result.summary["warnings"]
    )


def test_a_station_off_the_line_is_read_only_to_stand_in():
    near, off = steady(38, 10), steady(38, 30, lon=121)
    assert len(climate(scenario([near, off])).climate.sources) == 1
    np.testing.assert_allclose(rows([without(near, 10, 50), off])["outdoor_temp_c"], 30)
    with pytest.raises(InputError, match="the weather covers"):
        rows([without(near, 10, 50), steady(38, 30, lon=130)])


def test_only_the_gaps_that_no_neighbour_fills_are_listed():
    tables = [without(steady(40), 10, 30), without(without(steady(36), 50, 60), 20, 40)]
    found = climate(scenario(tables)).climate
    hour = [stamp.timestamp() for stamp in steady(40).index]
    assert found.period == (hour[0], hour[71])
    assert found.gaps(hour[0] - 60, hour[71]) == [(hour[0] - 60, hour[0]), (hour[19], hour[30])]
    assert found.covers(hour[30], hour[71]) and not found.covers(hour[29], hour[71])
    assert found.earliest_s(hour[65]) == hour[30]


def test_a_typical_year_has_its_gap_in_every_year():
    found = climate(scenario([without(steady(40), 30, 40)], typical_year=True)).climate
    hour = [stamp.replace(year=2031).timestamp() for stamp in steady(40).index]
    assert found.gaps(hour[0], hour[71]) == [(hour[29], hour[40])]


def test_weather_from_the_train_cannot_be_blended():
    with pytest.raises(InputError, match=r"weather\.files: DataFrame 3 has no fixed coordinates"):
        climate(scenario([steady(40), steady(36).drop(columns=["lat", "lon"])]))


def test_a_refusal_says_why_days_count_as_missing(clear_days):
    table = clear_days("2026-07-17T00:00+08:00", 8).assign(lat=40, lon=116)
    table.iloc[24:144, 2:5] = 0
    with pytest.raises(InputError, match="radiation is 0 on 5 of its days"):
        rows([table])


def test_the_parts_of_one_station_are_joined():
    table = steady(40, temp_air=np.arange(72) / 4)
    whole = rows([table])["outdoor_temp_c"]
    for parts in ([table[28:], table[:28]], [table[:29], table[28:]]):
        np.testing.assert_allclose(rows(parts)["outdoor_temp_c"], whole)
    bare = [part.drop(columns=["lat", "lon"]) for part in parts]
    np.testing.assert_allclose(rows(bare)["outdoor_temp_c"], whole)


def test_the_scenario_may_give_a_station_s_place():
    stations = {
        f"at {at}": {
            "files": steady(at, air_c).drop(columns=["lat", "lon"]),
            "latitude_deg": at,
            "longitude_deg": 116,
        }
        for at, air_c in ((40, 10), (36, 30))
    }
    outdoors = rows([], stations=stations)["outdoor_temp_c"]
    np.testing.assert_allclose(outdoors, 10 + 20 * (np.arange(480) + 0.5) / 480, atol=0.01)


def test_a_file_that_does_not_count_stops_nothing(tmp_path, clear_days, epw_text):
    (tmp_path / "near.epw").write_text(epw_text(clear_days(means=True)))
    (tmp_path / "broken.epw").write_text("LOCATION,Town,-,-,-,1,north,116,8,0\n")
    clear_days().to_csv(tmp_path / "log.csv")
    built = climate(scenario([tmp_path]))
    assert [file.source.name for file in built.files] == ["near.epw"]
    assert "broken.epw: line 1" in built.warnings[0] and "log.csv" in built.warnings[1]


def test_a_design_day_with_more_sun_than_there_is_warns():
    day = {"latitude_deg": 52, "longitude_deg": 0, "max_temp_c": 35, "dew_point_c": 10}
    loaded = scenario([], design_days={"summer": {**day, "noon_ghi_w_m2": 900}})
    for month, expected in (("12", ["900 W/m² was cut to 35"]), ("06", [])):
        start_s = pd.Timestamp(f"2026-{month}-21T00:00Z").timestamp()
        warnings = climate(loaded, during_s=(start_s, start_s + 86_400)).warnings[1:]
        assert len(warnings) == len(expected) and all(map(str.count, warnings, expected))


def test_a_result_serves_as_route_and_weather(clear_days):
    first = rows([clear_days().assign(lat=38, lon=116)]).reset_index()
    again = railload.load(scenario([first], means=True), {"route.file": first})
    second = railload.run(again).to_dataframe()
    for column in ("outdoor_temp_c", "outdoor_rh_pct", "speed_kmh"):
        assert second[column].mean() == pytest.approx(first[column].mean(), rel=0.005)
