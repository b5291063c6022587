"""Warnings of what the departures leave out of the year."""

import math
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import groupby

from railload.studies.sizing.departures import YEAR_DAYS, Calendar, is_one_day, starts_as_told
from simcore.constants import DAY_S, HOUR_S
from weather.design_day import DesignDay

_MOST_GAPS_NAMED = 8


def of_the_calendar(calendar: Calendar) -> Iterator[str]:
    yield from dict.fromkeys(text for each in calendar.departures for text in each.plan.warnings)
    if all(map(is_one_day, calendar.first.climate.sources)):
        yield (
            "The weather is one design day and not a year, so only the scenario's own date was "
            "run. The percentiles say nothing of a year, and the other season is missing. "
            "Give weather.files to size on a year."
        )
    else:
        yield from _of_the_days(calendar)
        yield from _of_the_weather(calendar)
    yield from _of_the_nights(calendar)


def _of_the_days(calendar: Calendar) -> Iterator[str]:
    journey, lost = calendar.first.journey, calendar.lost_days
    if lost:
        yield (
            f"Gaps in the weather cost the departures of {len(lost):,} day{'s' * (len(lost) > 1)}: "
            f"{_spans_text(lost)}. A peak on those days is missing from the loads."
        )
    if calendar.years:
        hours = len(calendar.departures) * journey.duration_s / HOUR_S / calendar.years
        ways = len({each.direction for each in calendar.departures})
        cars = math.ceil(hours / (24 * YEAR_DAYS) - 1e-6)
        if (cars := ways * calendar.cycle_days or cars) > 1:
            yield (
                "The departures overlap in time. The yearly energy is that of them all, "
                f"which is the work of at least {cars} cars."
            )
        return
    days: float = len({each.day for each in calendar.departures})
    what = f"The weather serves {days:,} departure{'s' * (days != 1)}"
    if not calendar.repeated:
        days = journey.duration_s / DAY_S
        what = f"The run is too long to repeat on each day, and lasts {days:,.0f} days"
    if days < YEAR_DAYS:
        yield (
            f"{what}, which is less than a year. The loads and percentiles hold for those days "
            "alone, and the year's worst may be missing."
        )
    else:
        yield f"{what}, which is no whole number of years. Some seasons count more than others."


def _spans_text(days: Sequence[date]) -> str:
    spans = []
    for _, run in groupby(enumerate(days), lambda each: each[1].toordinal() - each[0]):
        first, *others = (day for _, day in run)
        spans.append(f"{first} to {others[-1]}" if others else str(first))
    more = len(spans) - _MOST_GAPS_NAMED
    return ", ".join(spans[:_MOST_GAPS_NAMED]) + f" and {more} more stretches" * (more > 0)


def _of_the_weather(calendar: Calendar) -> Iterator[str]:
    plan = calendar.first
    sources = plan.climate.sources
    if any(map(is_one_day, sources)):
        yield (
            "Some stations have one design day for the whole year, which is wrong in the other "
            "seasons. Give them weather files, or a design day for each month."
        )
    elif any(isinstance(source, DesignDay) for source in sources):
        yield (
            "The year is made of design days, one for each month. Its percentiles and energy are "
            "not those of real weather. Give weather.files before you buy on them."
        )
    moves = plan.scenario.route.parked is None
    if moves and len(calendar.departures) > 1 and any(each.site is None for each in sources):
        yield "The weather has no coordinates, so every departure takes it for the whole line."


def _of_the_nights(calendar: Calendar) -> Iterator[str]:
    journey = calendar.first.journey
    if not calendar.repeated or calendar.cycle_days or starts_as_told(calendar.first.scenario):
        return
    last = journey.layovers[-1] if journey.layovers else None
    if last and last.end_s > journey.duration_s - 1 and last.plant != "on":
        yield (
            "The car ends its day with the plant down, yet each departure starts at the set point, "
            "since journey and layovers do not fill whole days. The load of bringing it back is "
            "missing. Give route.overnight instead of route.layover_after."
        )
