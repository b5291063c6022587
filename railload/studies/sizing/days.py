"""Each day's peaks, and the worst days with their place and conditions."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from railload.engine.accounts.peaks import conditions_at
from railload.engine.start import recovers_at_once
from railload.studies.sizing.departures import Calendar, Departure
from railload.studies.sizing.hours import LOAD_COLUMNS
from railload.studies.sizing.loads import Loads
from simcore.arrays import Array
from simcore.constants import HOUR_S

SEASONS = ("cooling", "heating")
_WORST_DAYS = 5


class Day(NamedTuple):
    """A whole departure, or one calendar day of a long run."""

    day: date
    case: int
    departure: Departure
    loads: Loads
    rows: slice
    hours: slice

    def loads_w(self, name: str) -> Array:
        return self.loads.hourly_w[name][self.hours]

    def peak_w(self, name: str) -> float:
        return float(self.loads_w(name).max(initial=0.0))


def days_of(calendar: Calendar, year: Sequence[Loads]) -> Iterator[Day]:
    for case, (departure, loads) in enumerate(zip(calendar.departures, year, strict=True)):
        rows, journey = loads.rows, departure.plan.journey
        if calendar.repeated:
            yield Day(departure.day, case, departure, loads, slice(0, len(rows)), slice(0, None))
            continue
        ends_s = rows.time_s - journey.start_utc_s
        middles_s, first, first_hour = ends_s - rows["duration_s"] / 2, 0, 0
        for day, own in groupby(journey.clock(middle_s).date() for middle_s in middles_s):
            end = first + len(list(own))
            end_hour = int(np.searchsorted(departure.hours.clock_s[1], ends_s[end - 1] + 1))
            yield Day(day, case, departure, loads, slice(first, end), slice(first_hour, end_hour))
            first, first_hour = end, end_hour


def daily_findings(days: Sequence[Day]) -> dict[str, Any]:
    peaks: dict[str, list[Any]] = {
        "date": [day.day.isoformat() for day in days],
        "direction": [day.departure.direction for day in days],
    }
    worst = {}
    for season in SEASONS:
        peaks_kw = peaks[f"{season}_kw"] = [day.peak_w(season) / 1000 for day in days]
        order = np.argsort(np.negative(peaks_kw), kind="stable")[:_WORST_DAYS]
        worst[season] = [_at_peak(days[n], season) for n in order if peaks_kw[n] > 0]
    return {"worst_days": worst, "daily_peaks": peaks}


def _at_peak(day: Day, season: str) -> dict[str, Any]:
    """Where the hour is no row, its conditions are those of the rows that it spans."""
    plan, hours, rows = day.departure.plan, day.departure.hours, day.loads.rows
    hour = day.hours.start + int(day.loads_w(season).argmax())
    (start_s, end_s), ends_s = hours.clock_s[:, hour], rows.time_s - plan.journey.start_utc_s
    shared_s = np.minimum(ends_s, end_s) - np.maximum(ends_s - rows["duration_s"], start_s)
    weights = np.maximum(shared_s, 0.0) * rows["in_service_share"]
    row = dict(zip(rows.columns, (weights / weights.sum() @ rows.values).tolist(), strict=True))
    row["duration_s"] = float(hours.length_s[hour])
    return {
        "date": day.day.isoformat(),
        "direction": day.departure.direction,
        "case": day.case,
        "rows": [day.rows.start, day.rows.stop],
        **{f"{name}_kw": float(day.loads.hourly_w[name][hour]) / 1000 for name in LOAD_COLUMNS},
        **conditions_at(plan.journey, plan.journey.start_utc_s + end_s, row, HOUR_S),
        "recovers": _recovers(day.departure, season, start_s, end_s),
    }


def _recovers(departure: Departure, season: str, start_s: float, end_s: float) -> bool:
    """Whether the plant takes over a cabin that has drifted, perhaps in the night before."""
    layovers = departure.plan.journey.layovers
    if any(each.is_automatic for each in layovers):
        return False
    if departure.before and start_s == 0:
        return bool(layovers[-1].plant_on_s > departure.before.journey.duration_s - 1)
    return recovers_at_once(departure.plan, season, start_s, end_s)
