import numpy as np
import pandas as pd
import pytest

START = pd.Timestamp("2026-01-13T00:00Z")
PLACE = {"latitude_deg": 50, "longitude_deg": 0}


@pytest.fixture
def box():
    """Air of 1 MJ/K behind a wall of 100 W/K that stores nothing, for 12 h at 0 °C."""
    wall = {"facing": "down", "area_m2": 100, "construction": "wall", "emissivity": 0}
    day = {**PLACE, "max_temp_c": 0, "relative_humidity_pct": 0, "noon_ghi_w_m2": 0}
    return {
        "constructions": {"wall": {"layers": [{"resistance_m2k_w": 0.8}], "inside_film_w_m2k": 10}},
        "vehicle": {"volume_m3": 841.9, "outside_film": 10, "surfaces": {"wall": wall}},
        "route": {"parked": {**PLACE, "start": START.isoformat(), "hours": 12}},
        "weather": {"design_days": {"here": day}},
        "simulation": {"output_step_s": 600},
    }


@pytest.fixture
def log_of():
    """72 rows of 10 min. A function is given the hour of each row's middle."""

    def make(start=START, **columns):
        hours = (np.arange(72) + 0.5) / 6
        time = pd.date_range(start, periods=73, freq="10min", name="time")[1:]
        return pd.DataFrame({n: v(hours) if callable(v) else v for n, v in columns.items()}, time)

    return make
