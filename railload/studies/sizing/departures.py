"""The same journey on each day that the weather serves."""

import math
from collections.abc import Generator, Sequence
from concurrent.futures import BrokenExecutor
from dataclasses import replace
from datetime import date, datetime, timedelta
from typing import NamedTuple

from railload.engine.plan import FIRST_MINUTE, Plan, make_plan
from railload.engine.simulation import simulate_whole
from railload.engine.stages import Stages
from railload.results.records import Case, Rows
from railload.studies.cores import local_pool, usable_cores
from scenarios.builders.cabin import build_cabin
from scenarios.loading import errors_at_key, load
from scenarios.routes.journey import Journey
from scenarios.schema.scenario import Scenario
from simcore.constants import DAY_S, HOUR_S
from simcore.errors import InputError
from weather.design_day import DesignDay

YEAR_DAYS = 365
# The longest timetabled journeys take eight days. A longer run is a season, and is not repeated.
_LONGEST_REPEATED_S = 14 * DAY_S
_MOST_HOURS = 250_000
# A year takes a few seconds on one core, so more workers would cost more than they save.
_MOST_WORKERS = 8
_DEPARTURES_PER_BATCH = 4


class Departure(NamedTuple):
    day: date
    direction: str
    plan: Plan


class Calendar(NamedTuple):
    departures: list[Departure]
    repeated: bool  # False for one long run, whose days are those of its rows
    years: float | None  # None where the departures do not stand for whole years
    warnings: list[str]


def plan_departures(scenario: Scenario, stages: Stages) -> Calendar:
    plans = [make_plan(each, stages) for each in _directions(scenario)]
    first = plans[0]
    repeated = first.journey.duration_s <= _LONGEST_REPEATED_S
    fixed = [_is_one_day(source) for source in first.climate.sources]
    served = [
        _days_served(plan) if repeated and not all(fixed) else [_leaves(plan.journey).date()]
        for plan in plans
    ]
    hours = sum(len(days) for days in served) * first.journey.duration_s / HOUR_S
    if hours > _MOST_HOURS:
        with errors_at_key(scenario, "weather.files" if repeated else "route"):
            raise InputError(
                f"the departures take {hours:,.0f} h in all, and the limit is {_MOST_HOURS:,}. "
                "Size on fewer years."
            )
    departures = [
        Departure(day, plan.scenario.route.direction, _leaving_on(day, plan))
        for plan, days in zip(plans, served, strict=True)
        for day in days
    ]
    days = served[0]
    if all(fixed):
        years, warnings = None, [_ONE_DAY]
    else:
        years, warnings = _years(first, len(days) if repeated else None)
        warnings += _weather_warnings(first, any(fixed), len(days))
    if years and (cars := math.ceil(hours / years / (24 * YEAR_DAYS) - 1e-6)) > 1:
        warnings.append(
            "The departures overlap in time. The yearly energy is that of them all, "
            f"which is the work of at least {cars} cars."
        )
    warnings = [*dict.fromkeys(text for plan in plans for text in plan.warnings), *warnings]
    return Calendar(departures, repeated, years, warnings)


def simulate_each(departures: Sequence[Departure]) -> Generator[tuple[Case, Rows], None, None]:
    """In order. Closing the iterator drops the departures that have not begun."""

    def simulate_batch(first: int) -> list[tuple[Case, Rows]]:
        return [_simulate(each) for each in departures[first : first + _DEPARTURES_PER_BATCH]]

    # The first batch runs here, so that the workers inherit the compiled code.
    yield from simulate_batch(0)
    firsts = range(_DEPARTURES_PER_BATCH, len(departures), _DEPARTURES_PER_BATCH)
    workers = max(min(usable_cores(), _MOST_WORKERS, len(firsts)), 1)
    try:
        with local_pool(simulate_batch, workers) as submit:
            for batch in [submit(first) for first in firsts]:
                yield from batch.result()
    except BrokenExecutor:
        raise InputError(
            "a worker was killed, perhaps for lack of memory. Free some, and try again."
        ) from None


def _simulate(departure: Departure) -> tuple[Case, Rows]:
    plan = departure.plan
    # The mass of the cabin's air follows the pressure at departure, as it does in a run.
    pressure_pa = float(plan.surroundings(FIRST_MINUTE).exposure.pressure_pa[0])
    car = replace(plan.car, cabin=build_cabin(plan.scenario, pressure_pa))
    case, rows = simulate_whole(replace(plan, car=car))
    varied = {"departure": departure.day.isoformat(), "direction": departure.direction}
    return replace(case, varied=varied), rows


def _directions(scenario: Scenario) -> list[Scenario]:
    if not scenario.sizing.both_directions or scenario.route.direction == "round-trip":
        return [scenario]
    if scenario.route.parked is not None:
        with errors_at_key(scenario, "sizing.both_directions"):
            raise InputError("a parked car has no return journey. Size it in one direction.")
    return [load(scenario, {"route.direction": way}) for way in ("outbound", "return")]


def _leaves(journey: Journey) -> datetime:
    """A layover may come before this."""
    leaves_s = journey.start_utc_s + journey.service_spans_s[0][0]
    return datetime.fromtimestamp(leaves_s, journey.origin_zone)


def _start_s(day: date, journey: Journey) -> float:
    """So as to leave at the same time by the local clock, whether or not daylight saving holds."""
    own = _leaves(journey)
    return journey.start_utc_s + (datetime.combine(day, own.timetz()).timestamp() - own.timestamp())


def _leaving_on(day: date, plan: Plan) -> Plan:
    return replace(plan, journey=replace(plan.journey, start_utc_s=_start_s(day, plan.journey)))


def _days_served(plan: Plan) -> list[date]:
    """The scenario's own year of typical weather, or all that measured weather covers."""
    journey = plan.journey
    spans = [source.coverage(journey.start_utc_s) for source in plan.climate.sources]
    first_s, last_s = max(span[0] for span in spans), min(span[1] for span in spans)
    if math.isinf(first_s):
        year = _leaves(journey).year
        days = _days(date(year, 1, 1), date(year, 12, 31))
        return [day for day in days if (day.month, day.day) != (2, 29)]
    days = _days(
        *(
            datetime.fromtimestamp(time_s, journey.origin_zone).date()
            for time_s in (first_s, last_s)
        )
    )
    latest_s = last_s - journey.duration_s
    return [day for day in days if first_s - 1e-3 <= _start_s(day, journey) <= latest_s + 1e-3]


def _days(first: date, last: date) -> list[date]:
    return [first + timedelta(days=n) for n in range((last - first).days + 1)]


def _is_one_day(source: object) -> bool:
    return isinstance(source, DesignDay) and not source.follows_the_seasons


_ONE_DAY = (
    "The weather is one design day and not a year, so only the scenario's own date was run. "
    "The percentiles say nothing of a year, and the other season is missing. "
    "Give weather.files to size on a year."
)


def _years(plan: Plan, departures: int | None) -> tuple[float | None, list[str]]:
    """How many years the work stands for, if every season has its due weight in it."""
    journey_days = plan.journey.duration_s / DAY_S
    days = departures or journey_days
    # A measured year loses the departures that would run past either of its ends.
    slack_days = 2 + (math.ceil(journey_days) if departures else 0)
    whole_years = max(round(days / 365.25), 1)
    if abs(days - 365.25 * whole_years) <= slack_days:
        return days / YEAR_DAYS, []
    what = (
        f"The weather serves {days:,} departure{'s' * (days != 1)}"
        if departures
        else f"The run is too long to repeat on each day, and lasts {days:,.0f} days"
    )
    if days < YEAR_DAYS:
        return None, [
            f"{what}, which is less than a year. The loads and percentiles hold for those days "
            "alone, and the year's worst may be missing."
        ]
    return None, [
        f"{what}, which is no whole number of years. Some seasons count more than others."
    ]


def _weather_warnings(plan: Plan, partly_one_day: bool, departures: int) -> list[str]:
    sources = plan.climate.sources
    cautions = []
    if partly_one_day:
        cautions.append(
            "Some stations have one design day for the whole year, which is wrong in the other "
            "seasons. Give them weather files, or a design day for each month."
        )
    elif any(isinstance(source, DesignDay) for source in sources):
        cautions.append(
            "The year is made of design days, one for each month. Its percentiles and energy are "
            "not those of real weather. Give weather.files before you buy on them."
        )
    moves = plan.scenario.route.parked is None
    if moves and departures > 1 and any(source.site is None for source in sources):
        cautions.append(
            "The weather has no coordinates, so every departure takes it for the whole line."
        )
    return cautions
