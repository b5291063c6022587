"""Each day's peaks, and the worst days with their place and conditions."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from railload.engine.accounts.peaks import conditions_at
from railload.results.records import Rows
from railload.studies.sizing.departures import Calendar, Departure
from railload.studies.sizing.loads import LOAD_COLUMNS
from railload.studies.sizing.service import in_service
from simcore.arrays import Array, Mask

SEASONS = ("cooling", "heating")
_WORST_DAYS = 5


class _Day(NamedTuple):
    """A whole departure, or one calendar day of a long run."""

    day: date
    case: int
    departure: Departure
    rows: Rows
    own: slice
    in_service: Mask  # for each of the rows

    def loads_w(self, season: str) -> Array:
        return self.rows[LOAD_COLUMNS[season]][self.own] * self.in_service[self.own]


def daily_findings(calendar: Calendar, each_case: Sequence[Rows]) -> dict[str, Any]:
    days = list(_days(calendar, each_case))
    peaks: dict[str, list[Any]] = {
        "date": [day.day.isoformat() for day in days],
        "direction": [day.departure.direction for day in days],
    }
    worst = {}
    for season in SEASONS:
        peaks_kw = peaks[f"{season}_kw"] = [float(day.loads_w(season).max()) / 1000 for day in days]
        order = np.argsort(np.negative(peaks_kw), kind="stable")[:_WORST_DAYS]
        worst[season] = [_at_peak(days[n], season) for n in order if peaks_kw[n] > 0]
    return {"worst_days": worst, "daily_peaks": peaks}


def _days(calendar: Calendar, each_case: Sequence[Rows]) -> Iterator[_Day]:
    for case, (departure, rows) in enumerate(zip(calendar.departures, each_case, strict=True)):
        serving = in_service(rows)
        if calendar.repeated:
            yield _Day(departure.day, case, departure, rows, slice(0, len(rows)), serving)
            continue
        journey = departure.plan.journey
        middles_s = rows.time_s - rows["duration_s"] / 2 - journey.start_utc_s
        first = 0
        for day, own in groupby(journey.clock(middle_s).date() for middle_s in middles_s):
            end = first + len(list(own))
            yield _Day(day, case, departure, rows, slice(first, end), serving)
            first = end


def _at_peak(day: _Day, season: str) -> dict[str, Any]:
    index = day.own.start + int(day.loads_w(season).argmax())
    row = dict(zip(day.rows.columns, day.rows.values[index].tolist(), strict=True))
    return {
        "date": day.day.isoformat(),
        "direction": day.departure.direction,
        "case": day.case,
        "rows": [day.own.start, day.own.stop],
        **{f"{name}_kw": row[column] / 1000 for name, column in LOAD_COLUMNS.items()},
        **conditions_at(day.departure.plan.journey, day.rows.time_s[index], row),
    }
