"""Check a station's air and wind as a whole, since possible values can add up to nonsense."""

from dataclasses import replace

import numpy as np

from simcore.arrays import Array, Mask
from simcore.constants import DAY_S
from simcore.psychrometrics import saturation_pressures
from weather.readers.record import RANGES, ReadOptions, Record

# Estimates. No storm lasts at the first of these means, and few places pass the second for days.
_ABSURD_WIND_M_S, _STRANGE_WIND_M_S = 40.0, 15.0
_STUCK_S = 3 * DAY_S
# A short table of zeros is somebody's test, and a long one a column that was lost.
LONG_RECORD_S = 7 * DAY_S
# In vapour, about 2 K of dew point. Frost points are left out of the comparison.
_MOST_DISAGREEMENT = 0.13
_SHARE_DISAGREEING = 0.05
_SAMPLE_ROWS = 700
_WIND = ("wind_speed", "wind_direction")


def with_sensible_wind(record: Record) -> Record:
    """Before impossible values are dropped, since those are the evidence."""
    columns = dict(record.columns)
    mean = _mean(columns.get("wind_speed"))
    if mean > _ABSURD_WIND_M_S:
        speed, direction = columns.pop("wind_speed"), columns.pop("wind_direction", None)
        turns = _mean(speed <= RANGES["wind_direction"][1]) > 0.5
        if direction is not None and turns and 0 < _mean(direction) < _STRANGE_WIND_M_S:
            record.doubt(
                f"the mean wind speed was {mean:.0f} m/s, so speed and direction were swapped back"
            )
            served = dict(record.served)
            served["wind_speed"], served["wind_direction"] = (
                served[name]._replace(header=served[other].header)
                for name, other in (_WIND, _WIND[::-1])
            )
            columns |= {"wind_speed": direction, "wind_direction": speed}
            return replace(record, columns=columns, served=served)
        record.doubt(
            f"a mean wind speed of {mean:.0f} m/s is no weather, so the air counts as calm"
        )
    elif mean > _STRANGE_WIND_M_S and np.ptp(record.time_s) > DAY_S:
        record.doubt(
            f"a mean wind speed of {mean:.0f} m/s was used as it is. "
            "If it is in km/h, say so in its header"
        )
    elif mean == 0 and np.ptp(record.time_s) > LONG_RECORD_S:
        record.doubt("the wind speed is 0 throughout")
    return replace(record, columns=columns)


def check_temperature(record: Record, step_s: float) -> None:
    air_c = record.columns["temp_air"]
    changes = np.flatnonzero(np.diff(air_c, prepend=np.nan, append=np.nan) != 0)
    longest = np.diff(changes).argmax()
    stuck_s, value = np.diff(changes)[longest] * step_s, air_c[changes[longest]]
    # Weather that is made up for a test keeps its temperature on purpose, but seldom at zero.
    measured = len(changes) > len(air_c) / 4 and np.nanmin(air_c) < np.nanmax(air_c)
    if stuck_s >= _STUCK_S if measured else (value == 0 and stuck_s > LONG_RECORD_S):
        record.doubt(
            f"the temperature stays at {value:g} °C for {stuck_s / DAY_S:.0f} days, and was used "
            "as it is. If it is missing there, leave the cells empty"
        )


def with_one_humidity(record: Record, options: ReadOptions) -> Record:
    """Where relative humidity and dew point disagree, without the one that makes less sense."""
    columns = dict(record.columns)
    if "relative_humidity" not in columns:
        return record
    percent = columns["relative_humidity"]
    if np.nanmax(percent) > 1 and (percent == 0).sum() > 2:  # zeros stand for missing values
        percent = columns["relative_humidity"] = np.where(percent == 0, np.nan, percent)
    if "temp_dew" not in columns:
        return replace(record, columns=columns)
    if np.nanmax(percent) <= 1:
        record.warnings.append("relative humidity never passes 1 %, so the dew point was used")
        del columns["relative_humidity"]
        return replace(record, columns=columns)

    rows = np.flatnonzero(
        ~np.isnan(columns["temp_air"] + columns["temp_dew"] + percent) & (percent > 0)
    )
    rows = rows[:: len(rows) // _SAMPLE_ROWS | 1]
    air_c, dew_c, percent = columns["temp_air"][rows], columns["temp_dew"][rows], percent[rows]
    by_humidity = percent / 100 * saturation_pressures(air_c, over_water=True)
    off = np.log(saturation_pressures(dew_c, over_water=True) / by_humidity)
    # Below zero a file may mean ice in either column, which is 1 % for each kelvin.
    allowed = _MOST_DISAGREEMENT + 0.5 / percent - 0.01 * np.minimum(dew_c, 0)
    if (share := _mean(np.abs(off) > allowed)) > _SHARE_DISAGREEING:
        stuck = np.ptp(percent) == 0 < np.ptp(dew_c) and (dew_c <= air_c + 0.5).all()
        used, other = ("temp_dew", "relative_humidity")[:: 1 if stuck else -1]
        record.doubt(
            f"the dew point and the relative humidity disagree in {100 * share:.0f} % of the rows, "
            f"and the {'dew point' if stuck else 'relative humidity'} was used. To use the other, "
            f"set {options.column_setting(used)}"
        )
        del columns[other]
    return replace(record, columns=columns)


def _mean(values: Array | Mask | None) -> float:
    known = np.empty(0) if values is None else values[~np.isnan(values)]
    return float(known.mean()) if len(known) else np.nan
