"""Tables written to the layouts of weather services, and the DataFrames of pvlib's readers."""

import io
import zipfile
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import pytest
from pvlib import iotools

from railload.weather_file import read_weather
from weather.files import InputFile
from weather.readers import ReadOptions, read_station
from weather.station import Site
from weather.summary import series_of


@pytest.fixture
def days(clear_days):
    return clear_days(means=True).tz_convert("UTC")


def assert_holds(station, days, air_lag_s=0, sun=True, **others):
    time_s = np.array([stamp.timestamp() for stamp in days.index])
    series = series_of(station)
    np.testing.assert_array_equal(station.rows.time_s, time_s - air_lag_s)
    np.testing.assert_allclose(series["temp_air"], days["temp_air"], atol=0.06)
    for name, value in others.items():
        np.testing.assert_allclose(series[name], value, rtol=1e-3)
    if sun:
        assert station.warnings == ()
        assert station.rows.sun_offset_s == air_lag_s - 1800
        np.testing.assert_allclose(series["ghi"], days["ghi"], atol=0.01)


@pytest.mark.parametrize(("step", "zero_c"), [(1, 273.15), (3, 273.15), (1, 0)])
def test_era5(days, read, step, zero_c):
    days = days.iloc[::step]
    table = pd.DataFrame({"t2m": days["temp_air"] + zero_c, "ssrd": 3600 * days["ghi"]})
    table = table.assign(d2m=zero_c + 10, u10=-3, v10=0, sp=99_000, latitude=40, longitude=116)
    station = read(table.tz_localize(None).rename_axis("valid_time"))
    assert_holds(station, days, wind_speed=3, wind_direction=90, pressure=99_000)


def test_meteoswiss(days, read):
    table = pd.DataFrame({"tre200h0": days["temp_air"], "gre000h0": days["ghi"]})
    table = table.assign(ure200h0=50, fu3010h0=18, prestah0=950).rename_axis("reference_timestamp")
    station = read(table.to_csv(sep=";", date_format="%d.%m.%Y %H:%M"))
    assert_holds(station, days, 1800, wind_speed=5, pressure=95_000, relative_humidity=50)


def test_meteostat(days, read):
    table = pd.DataFrame({"temp": days["temp_air"], "rhum": 50, "wspd": 14.4, "ghi": days["ghi"]})
    station = read(table.assign(pres=1013.2))
    assert_holds(station, days, sun=False, wind_speed=4)
    assert (station.quantities["wind_speed"].unit, station.warnings) == ("km/h", ())


def test_dwd_has_a_zip_for_each_group_of_quantities(days):
    def zipped(name, columns, ending=""):
        table = pd.DataFrame({"STATIONS_ID": 3, "MESS_DATUM": days.index.strftime("%Y%m%d%H")})
        table = table.assign(MESS_DATUM=table["MESS_DATUM"] + ending, **columns, eor="eor")
        with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
            archive.writestr("Metadaten_Geographie_00003.txt", "Stations_id")
            archive.writestr(f"produkt_{name}_stunde.txt", table.to_csv(sep=";", index=False))
        return InputFile(name, content.getvalue())

    air = zipped("tu", {"TT_TU": days["temp_air"].to_numpy(), "RF_TU": 50})
    wind, sun = zipped("ff", {"F": 4, "D": 240}), {"FG_LBERG": 0.36 * days["ghi"].to_numpy()}
    options = ReadOptions(site=Site("Town", 40, 116))
    station = read_station((wind, zipped("st", sun, ":00"), air), options)
    assert_holds(station, days, wind_speed=4, wind_direction=240, relative_humidity=50)
    # The real radiation is stamped in true solar time, between the other files' rows.
    late = read_station((air, zipped("st", sun, ":15")), options)
    assert series_of(late)["ghi"].sum() == pytest.approx(days["ghi"].sum())


def test_noaa_isd(days, read):
    rows = [
        f'"{at:%FT%T}","40","116","090,1,N,0082,1","{10 * air_c:+05.0f},1","+0120,1"'
        for at, air_c in days["temp_air"].items()
    ]
    summary = rows[3].split('"090')[0] + '"999,9,9,9999,9","+9999,9","+9999,9"'
    lines = ['"DATE","LATITUDE","LONGITUDE","WND","TMP","DEW"', summary, *rows, rows[4]]
    station = read("\n".join(lines), assumed_sun_pct=50)
    assert_holds(station, days, sun=False, wind_speed=8.2, wind_direction=90)


@pytest.mark.parametrize("metric", [False, True])
def test_noaa_lcd_keeps_standard_time(days, read, metric):
    columns = {
        "HourlyDryBulbTemperature": days["temp_air"] if metric else 32 + 1.8 * days["temp_air"],
        "HourlyRelativeHumidity": 50,
        "HourlyStationPressure": 1000 if metric else 29.53,
        "HourlyWindSpeed": 4.47 if metric else 10,
        "HourlyWindDirection": "VRB",
    }
    table = pd.DataFrame(columns).tz_convert("-05:00").tz_localize(None).rename_axis("DATE")
    station = read(table, zone=ZoneInfo("America/New_York"), assumed_sun_pct=0)
    assert_holds(station, days, sun=False, wind_speed=4.47, pressure=100_000)


def test_sam_s_short_names(days, read):
    starts = days.index.tz_convert("+08:00") - pd.Timedelta(hours=1)
    rows = [
        f"{at:%Y,%m,%d,%H},{row.dni},{row.dhi},{row.temp_air},10,1010"
        for at, row in zip(starts, days.itertuples(), strict=True)
    ]
    head = "Location,Lat,Lng,tz,Source\n1,40,116,8,own\n"
    station = read(head + "Year,Month,Day,Hour,Beam,Diffuse,Tdry,Tdew,Pres\n" + "\n".join(rows))
    assert_holds(station, days, 1800, sun=False, pressure=101_000)
    np.testing.assert_allclose(series_of(station)["ghi"], days["ghi"], atol=8)


def test_open_meteo_with_instants_and_means(clear_days, read):
    days = clear_days()
    names = {
        "temp_air": "temperature_2m (°C)",
        "ghi": "shortwave_radiation_instant (W/m²)",
        "dni": "direct_normal_irradiance (W/m²)",
    }
    head = "latitude,longitude,utc_offset_seconds,timezone\n40,116,28800,Asia/Shanghai\n\n"
    station = read(head + days.drop(columns="dhi").rename(columns=names).tz_localize(None).to_csv())
    assert_holds(station, days, sun=False, ghi=days["ghi"])
    assert (station.rows.sun_span_s, "dni" in station.quantities) == (0, False)


def assert_same(source, path):
    ours, theirs = (read_weather(each).to_dataframe() for each in (source, path))
    assert ours.attrs == theirs.attrs
    pd.testing.assert_frame_equal(ours, theirs, atol=1e-6)


@pytest.mark.parametrize("step_min", [60, 30])
def test_pvlib_s_epw_is_as_the_file(clear_days, epw_text, tmp_path, step_min):
    (path := tmp_path / "w.epw").write_text(epw_text(clear_days(means=True, step_min=step_min)))
    frame, facts = iotools.read_epw(path)
    for source in (frame, (frame, facts)):
        assert_same(source, path)
    assert read_weather((frame[["temp_air", "relative_humidity", "ghi"]], facts)).latitude_deg == 40


@pytest.mark.parametrize(
    ("reader", "name"), [(iotools.read_tmy3, "723170TYA.CSV"), (iotools.read_tmy2, "12839.tm2")]
)
def test_pvlib_s_typical_years_are_as_the_files(reader, name):
    path = InputFile.at(f"pvlib:{name}").source
    assert_same(reader(path), path)


@pytest.mark.parametrize(
    ("reader", "name"),
    [
        ("read_pvgis_tmy", "tmy_45.000_8.000_2005_2023.csv"),
        ("read_nsrdb_psm4", "test_read_psm3.csv"),
    ],
)
def test_pvlib_s_downloads_are_as_the_files(data, reader, name):
    path = data / "weather-forms" / f"pvlib_{name}"
    assert_same(getattr(iotools, reader)(path), path)
