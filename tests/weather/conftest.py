"""Small weather files whose sun is placed by pvlib, and so not by the code under test."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
from pvlib.solarposition import ephemeris

from weather.files import InputFile
from weather.readers import ReadOptions, read_station


@cache
def _weather(start, days, step_min, means, latitude, longitude):
    step = pd.Timedelta(minutes=step_min)
    time = pd.date_range(start, periods=days * 1440 // step_min, freq=step) + step * int(means)
    moments = [time - step * share for share in (np.arange(6) + 0.5) / 6] if means else [time]
    heights = ephemeris(moments[0].append(moments[1:]), latitude, longitude)["elevation"]
    up = np.maximum(np.sin(np.radians(heights.to_numpy())), 0).reshape(len(moments), -1)
    dni, dhi = 1000 * np.exp(-0.15 / np.maximum(up, 1e-3)), 110 * np.sqrt(up)
    hour = time.hour + time.minute / 60
    columns = {
        "temp_air": 25 + 5 * np.sin((hour - 9) * np.pi / 12),
        "relative_humidity": 50.0,
        "ghi": (dni * up + dhi).mean(axis=0),
        "dni": dni.mean(axis=0),
        "dhi": dhi.mean(axis=0),
    }
    return pd.DataFrame(columns, time.rename("time")).round(2)


@pytest.fixture(scope="session")
def clear_days():
    """Clear days at 40° N, 116° E. Means are stamped at the end of their interval."""

    def make(start="2026-07-19T00:00+08:00", days=3, step_min=60, means=False, place=(40, 116)):
        return _weather(start, days, step_min, means, *place).copy()

    return make


@pytest.fixture(scope="session")
def epw_text():
    """Means as an EPW. `edit` changes each row's list of fields in place."""

    def write(frame, location="Town,-,CHN,own,0,40,116,8,50", comment="", edit=None):
        lines = [f"LOCATION,{location}", "DESIGN CONDITIONS,0", "TYPICAL/EXTREME PERIODS,0"]
        lines += ["GROUND TEMPERATURES,0", "HOLIDAYS/DAYLIGHT SAVINGS,No,0,0,0"]
        lines += [f"COMMENTS 1,{comment}", "COMMENTS 2,", "DATA PERIODS,1,1,Data,Sunday,1/1,12/31"]
        last_minutes = frame.index - pd.Timedelta(minutes=1)
        for index, (at, row) in enumerate(zip(last_minutes, frame.itertuples(), strict=True)):
            fields = [at.year, at.month, at.day, at.hour + 1, at.minute + 1, "?9", row.temp_air]
            fields += [99.9, row.relative_humidity, 100_500, 9999, 9999, 9999, row.ghi, row.dni]
            fields += [row.dhi, 0, 0, 0, 0, 90, 2, 0, 0, 20, 77777, 9, 999999999, 0, 0.1, 0, 88]
            fields += [0.2, 0, 1]
            if edit:
                edit(index, fields)
            lines.append(",".join(map(str, fields)))
        return "\n".join(lines) + "\n"

    return write


@pytest.fixture(scope="session")
def read():
    """A station from text, bytes or a DataFrame."""

    def station(content, **options):
        content = content.to_csv() if hasattr(content, "to_csv") else content
        content = content.encode() if isinstance(content, str) else content
        return read_station(InputFile("w", content), ReadOptions(**options))

    return station
