"""Weather between stations is as extreme as theirs."""

from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

import railload
from weather.files import InputFile
from weather.readers import ReadOptions, read_site

TOWNS = "Beijing Shijiazhuang Zhengzhou Xinyang Wuhan Changsha Shaoguan Guangzhou"


def parked(files, place, days=365):
    parked = dict(zip(("latitude_deg", "longitude_deg"), place, strict=True))
    return railload.run(
        {
            "vehicle": {"preset": "yz25g"},
            "route": {"parked": {**parked, "start": "2026-01-01T00:00+08:00", "hours": 24 * days}},
            "occupancy": {"passengers": 80},
            "hvac": {
                "heating_setpoint_c": 20,
                "cooling_setpoint_c": 26,
                "max_relative_humidity_pct": 65,
                "fresh_air_m3_h_person": 20,
            },
            "weather": {"files": files},
            "simulation": {"step_s": 900, "output_step_s": 3600},
        }
    ).to_dataframe()


def test_design_loads_midway_between_typical_years_are_those_of_the_stations(data):
    files = [next((data / "weather").glob(f"CHN_*.{town}.*")) for town in TOWNS.split()]
    sites = [read_site(InputFile.at(file), ReadOptions()) for file in files]
    places = np.array([(site.latitude_deg, site.longitude_deg) for site in sites])

    def loads(files, place):
        return parked(files, place)[["cooling_total_w", "heating_w"]].quantile(0.996).to_numpy()

    own = np.array([loads([file], place) for file, place in zip(files, places, strict=True)])
    middles = (places[:-1] + places[1:]) / 2
    midway = np.array([loads(*each) for each in zip(pairwise(files), middles, strict=True)])
    cooling, heating = np.abs(midway / ((own[:-1] + own[1:]) / 2) - 1).mean(axis=0)
    assert cooling < 0.03 and heating < 0.06


@pytest.mark.parametrize("days", [60, 365])
@pytest.mark.parametrize("alike", [False, True])
def test_spells_keep_their_size_and_the_cycles_are_averaged(days, alike):
    time = pd.date_range("2025-12-30T00:00+08:00", periods=24 * (days + 4), freq="h", name="time")
    day = np.arange(len(time)) / 24
    cycle = -10 * np.cos(2 * np.pi * day / 365.25) + 4 * np.sin(2 * np.pi * day)
    spells = [5 * np.sin(2 * np.pi * day / length) for length in (5, 5 if alike else 3)]
    tables = [
        pd.DataFrame({"temp_air": mean + cycle + spell, "lat": latitude}, time).assign(
            lon=116, rh=50, ghi=0
        )
        for mean, spell, latitude in zip((10, 20), spells, (40, 38), strict=True)
    ]
    blended = parked(tables, (39, 116), days)["outdoor_temp_c"].to_numpy()
    anomaly = blended - 15 - (cycle[:-1] + cycle[1:])[48 : 48 + len(blended)] / 2
    assert anomaly.mean() == pytest.approx(0, abs=0.1)
    assert anomaly.std() == pytest.approx(5 / np.sqrt(2), rel=0.02)
