import numpy as np
import pandas as pd
import pytest

from simcore.errors import InputError
from weather.station import AIR_C

MINUTES = np.cumsum([0, *[20, 30, 45, 25] * 6])
START = pd.Timestamp("2026-01-13T00:00Z")


def table(**columns):
    time = pd.Index(START + pd.to_timedelta(MINUTES, "min"), name="time")
    return pd.DataFrame({"relative_humidity": 50, **columns}, time)


def test_means_at_uneven_times_keep_their_sum(read):
    air_c = np.random.default_rng(0).uniform(0, 3, len(MINUTES))
    station = read(table(temp_air=air_c, ghi=0), means=True)
    lengths_min = np.append(25, np.diff(MINUTES))
    assert station.rows.air[:, AIR_C].mean() == pytest.approx(np.average(air_c, 0, lengths_min))
    assert np.array(station.period) - START.timestamp() == pytest.approx([-1500, 43_200], abs=0.01)
    assert station.warnings == ()


def test_readings_at_uneven_times_lack_nothing(read):
    assert read(table(temp_air=MINUTES / 100, ghi=0)).warnings == ()


def test_sums_at_uneven_times_are_refused(read):
    with pytest.raises(InputError, match="needs even steps"):
        read(table(temp_air=0, **{"ghi (Wh/m2)": 0}), means=True)
