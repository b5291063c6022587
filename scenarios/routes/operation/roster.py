"""When each trip leaves and how the car stands between them, through the day and the year."""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from scenarios.routes.journey import Journey, Layover
from scenarios.routes.timetable import listed
from scenarios.schema.route import MOST_TRIPS, WEEKDAYS, Route, Stabling, Turnaround
from simcore.arrays import Array, Indices
from simcore.constants import DAY_S, HOUR_S
from simcore.errors import InputError
from weather.time_zones import local_time

MOST_KNOTS = 10_000_000  # of speed over time. A stop takes four, and a row of a log one.
_ROUNDING_S = 1e-3


class Roster(NamedTuple):
    """Times count from the start of the run."""

    start_utc_s: float
    pattern: Indices
    start_s: Array
    end_s: Array
    trips_per_day: int
    layovers: tuple[Layover, ...]
    day_starts_s: tuple[float, ...]
    night_before: Layover | None
    warnings: tuple[str, ...]


def days_of(route: Route) -> int | None:
    """A night or a day off is a reason to run one whole day at least."""
    return route.days or (1 if route.overnight or route.days_off else None)


def shuttle_departures_s(first: Journey, route: Route) -> Array:
    """Of one day's trips there and back, from its first departure."""
    cycle_s = first.duration_s + (route.turnaround or Turnaround()).length_s
    count = route.trips_per_day or (2 if route.direction == "round-trip" else 1)
    if route.last_departure_time is not None:
        leaves = local_time(first.start_utc_s, first.origin_zone)
        hours, minutes, seconds = map(int, route.last_departure_time.split(":"))
        last = leaves.replace(hour=0, minute=minutes, second=seconds, microsecond=0)
        later_s = (last - leaves).total_seconds() + hours * HOUR_S
        count = int((later_s + DAY_S * (later_s < 0) + _ROUNDING_S) / cycle_s) + 1
        if count > MOST_TRIPS:
            raise InputError(
                f"the day has {count:,} trips, and the limit is {MOST_TRIPS:,}. End it earlier."
            )
    if route.trips_per_day or route.last_departure_time is not None or days_of(route):
        _require_fit(count, first.duration_s, cycle_s)
    return np.arange(count, dtype=np.float64) * cycle_s


def _require_fit(count: int, trip_s: float, cycle_s: float) -> None:
    day_s = (count - 1) * cycle_s + trip_s
    if day_s <= DAY_S + _ROUNDING_S:
        return
    if trip_s > DAY_S:
        raise InputError(
            f"one trip takes {trip_s / HOUR_S:.1f} h, so it cannot run every day. "
            "Leave out the keys of a working day, or take a shorter trip."
        )
    raise InputError(
        f"{count} trips of {trip_s / 60:.4g} min, with {(cycle_s - trip_s) / 60:.4g} min between "
        f"them, take {day_s / HOUR_S:.4g} h, which overruns the day's 24 h. At most "
        f"{int((DAY_S + _ROUNDING_S - trip_s) / cycle_s) + 1} fit: run fewer, or shorten "
        "route.turnaround."
    )


def roster_of(patterns: Sequence[Journey], departures_s: Array, route: Route) -> Roster:
    """Trips follow the patterns in turn, from one day into the next."""
    lengths_s = np.array([each.duration_s for each in patterns])
    per_day = len(departures_s)
    work_s = departures_s[-1] + lengths_s[(per_day - 1) % len(patterns)]
    before_s = route.layover_before.length_s if route.layover_before else 0.0
    days = days_of(route)
    due_s, dates = _days(patterns[0], days or 1, before_s)
    works = np.array([not is_among(day, route.days_off) for day in dates[:-1]])
    if not works.any():
        raise InputError("every day of the run is among days_off. Leave the car one to work.")
    firsts_s, warnings = _first_departures_s(due_s[:-1][works], work_s)
    _require_room(len(firsts_s) * per_day, patterns)

    start_s = (firsts_s[:, None] + departures_s).ravel()
    pattern = np.arange(len(start_s)) % len(patterns)
    end_s = start_s + lengths_s[pattern]
    night, turnaround = route.overnight or Stabling(), route.turnaround or Turnaround()
    waits = zip(end_s[:-1].tolist(), start_s[1:].tolist(), strict=True)
    layovers = [
        _layover(turnaround if trip % per_day else night, *wait)
        for trip, wait in enumerate(waits, 1)
    ]
    if route.layover_before and works[0]:
        layovers.insert(0, _layover(route.layover_before, 0.0, before_s))
    elif not works[0]:
        layovers.insert(0, _layover(night, 0.0, start_s[0]))
    night_before = None
    if days:
        works_next = not is_among(dates[-1], route.days_off)
        layovers.append(_layover(night, end_s[-1], due_s[-1], ends_in_service=works_next))
        if not route.layover_before:
            night_before = _layover(night, work_s - DAY_S, 0.0, ends_in_service=works[0])
    elif route.layover_after:
        after = route.layover_after
        layovers.append(_layover(after, end_s[-1], end_s[-1] + after.length_s))
    return Roster(
        patterns[0].start_utc_s - before_s,
        pattern,
        start_s,
        end_s,
        per_day,
        tuple(layovers),
        tuple(due_s[:-1].tolist()) if days else (),
        night_before,
        (*warnings, *_beyond_the_run(route.days_off, dates[:-1])),
    )


def _beyond_the_run(days_off: Sequence[str], dates: Sequence[date]) -> list[str]:
    first, last = dates[0].isoformat(), dates[-1].isoformat()
    missed = [day for day in days_off if day not in WEEKDAYS and not first <= day <= last]
    span = first if first == last else f"{first} to {last}"
    warning = f"route.days_off has no effect for {listed(missed)}: the run covers only {span}."
    return [warning] * bool(missed)


def is_among(day: date, days: Sequence[str]) -> bool:
    return WEEKDAYS[day.weekday()] in days or day.isoformat() in days


def _days(first: Journey, days: int, before_s: float) -> tuple[Array, list[date]]:
    """Each day's first departure by the local clock, and that of the day after the last."""
    leaves = local_time(first.start_utc_s, first.origin_zone)
    due = [leaves + timedelta(days=day) for day in range(days + 1)]
    due[0] = leaves  # adding to it forgets which of a repeated hour it is
    due_s = np.round([each.timestamp() - leaves.timestamp() for each in due])
    return before_s + due_s, [each.date() for each in due]


def _first_departures_s(due_s: Array, work_s: float) -> tuple[Array, tuple[str, ...]]:
    """A day of 23 h may be too short for the work, and the next then begins late."""
    worked_s = work_s * np.arange(len(due_s))
    late_s = np.maximum.accumulate(due_s - worked_s) - (due_s - worked_s)
    if late := int((late_s > _ROUNDING_S).sum()):
        return due_s + late_s, (
            "The day's trips do not fit into the day on which the clocks go forward, so the first "
            f"departure is up to {late_s.max() / 60:.0f} min late on {late} of the days after it.",
        )
    return due_s, ()


def _require_room(trips: int, patterns: Sequence[Journey]) -> None:
    knots = trips * np.mean([len(each.motion.time_s) for each in patterns])
    if knots > MOST_KNOTS:
        raise InputError(
            f"the {trips:,} trips change speed {knots:,.0f} times, and the limit is "
            f"{MOST_KNOTS:,}. Run fewer days, or give a timetable instead of a log."
        )


def _layover(
    table: Stabling, start_s: float, end_s: float, ends_in_service: bool = True
) -> Layover:
    start_s, end_s = float(start_s), float(max(start_s, end_s))
    if table.plant == "on":
        return Layover(start_s, start_s, end_s)
    hours = table.preconditioning_h if ends_in_service else 0.0
    if isinstance(hours, str):
        return Layover(start_s, end_s, end_s, table.plant, is_automatic=True)
    return Layover(start_s, max(end_s - hours * HOUR_S, start_s), end_s, table.plant)
