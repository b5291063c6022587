import numpy as np
import pandas as pd
import psychrolib
import pvlib
import pytest

from scenarios.builders.design_days import build_design_day
from scenarios.loading import load
from scenarios.schema.design_day import DesignDay, each_month
from simcore.errors import InputError
from weather.station import AIR_C, GHI, VAPOUR_PA

psychrolib.SetUnitSystem(psychrolib.SI)

DAY = {"latitude_deg": 30, "longitude_deg": 120, "max_temp_c": 36, "noon_ghi_w_m2": 900}


def rows_of(day, **keys):
    """One day by the solar clock at 120° east."""
    start_s = pd.Timestamp(f"{day}T00:00+08:00").timestamp()
    rows = build_design_day("here", DesignDay(**DAY | keys)).window(start_s, start_s + 86_400)
    return rows.taken(slice(*np.searchsorted(rows.time_s, [start_s, start_s + 86_400])))


def test_the_air_is_warmest_at_15_and_coldest_at_5_and_never_oversaturated():
    air = rows_of("2026-07-20", daily_range_k=12, relative_humidity_pct=60).air
    temps_c = air[:, AIR_C]
    assert (temps_c.argmax() / 6, temps_c.argmin() / 6) == (15, 5)
    assert (temps_c.max(), temps_c.min()) == pytest.approx((36, 24))
    saturated_pa = np.array([psychrolib.GetSatVapPres(temp_c) for temp_c in temps_c])
    assert air[:, VAPOUR_PA] == pytest.approx(np.minimum(0.6 * saturated_pa.max(), saturated_pa))


@pytest.mark.parametrize("day", ["2026-07-20", "2026-11-03"])
def test_the_sun_has_the_shape_of_pvlibs_haurwitz_day(day):
    rows = rows_of(day, dew_point_c=20, noon_ghi_w_m2=700)
    times = pd.to_datetime(rows.time_s, unit="s", utc=True)
    zenith = pvlib.solarposition.get_solarposition(times, 30, 120)["zenith"]
    clear = pvlib.clearsky.haurwitz(zenith)["ghi"].to_numpy()
    # A constant of 0.057, which some texts give, would be off by 1 W/m².
    assert rows.sun[:, GHI] == pytest.approx(700 * clear / clear[12 * 6], abs=0.3)


@pytest.mark.parametrize("day", ["2026-01-01", "2026-02-28", "2026-03-01", "1965-12-31"])
def test_each_month_has_its_own_day(day):
    air = rows_of(day, max_temp_c=list(range(1, 13)), dew_point_c=0).air
    assert set(air[:, AIR_C]) == {int(day[5:7])}


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("max_temp_c", [30, 31], "there are 2 values"),
        ("max_temp_c", [30] * 11 + [300], "300 does not fit"),
        ("wind_speed_m_s", True, "True does not fit"),
        ("dew_point_c", [10] * 11 + [35], "above max_temp_c in December"),
    ],
)
def test_impossible_days_are_refused(key, value, words):
    with pytest.raises(InputError, match=f"design_days.Beijing.*{words}"):
        load("beijing-guangzhou", {f"weather.design_days.Beijing.{key}": value})


def statistics(hours, month):
    """As the comments of the examples describe them."""
    hours = hours[hours["month"] == month]
    days, temps_c = hours.groupby("day"), hours["temp_air"]
    range_k = (days["temp_air"].max() - days["temp_air"].min()).mean()
    if month in (6, 7, 8):
        max_c, sun = temps_c.quantile(0.98), days["ghi"].max().quantile(0.9)
        dew_c = hours["temp_dew"][temps_c >= max_c].mean()
    elif month in (12, 1, 2):
        max_c, sun = temps_c.quantile(0.02) + range_k, days["ghi"].max().quantile(0.1)
        dew_c = hours["temp_dew"][temps_c <= temps_c.quantile(0.02)].mean()
    else:
        max_c, sun = days["temp_air"].max().mean(), days["ghi"].max().mean()
        dew_c = hours["temp_dew"].mean()
    return {
        "max_temp_c": max_c,
        "daily_range_k": range_k,
        "dew_point_c": dew_c,
        "noon_ghi_w_m2": sun,
        "wind_speed_m_s": hours["wind_speed"].mean(),
    }


@pytest.mark.parametrize(
    ("example", "months"), [("beijing-guangzhou", [7]), ("sizing", range(1, 13))]
)
def test_the_examples_days_follow_from_the_cswd_files(data, example, months):
    days = load(example).weather.design_days
    assert len(days) == 8
    for name, day in days.items():
        (path,) = (data / "weather").glob(f"CHN_*.{name}.*.epw")
        hours, site = pvlib.iotools.read_epw(path)
        assert (day.latitude_deg, day.longitude_deg) == (site["latitude"], site["longitude"])
        assert day.elevation_m == pytest.approx(site["altitude"], abs=0.5)
        for month in months:
            for key, expected in statistics(hours, month).items():
                rounding = 0.5001 if key == "noon_ghi_w_m2" else 0.05001
                given = each_month(getattr(day, key))[month - 1]
                assert given == pytest.approx(expected, abs=rounding), (name, month, key)
