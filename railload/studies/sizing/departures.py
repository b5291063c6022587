"""The same journey on each day that the weather serves."""

import math
from calendar import isleap
from dataclasses import replace
from datetime import date, datetime, timedelta
from typing import NamedTuple

from railload.engine.plan import Plan, make_plan
from railload.engine.stages import Stages
from railload.studies.sizing.hours import Hours, service_hours
from scenarios.builders.usage import build_usage
from scenarios.loading import errors_at_key, load
from scenarios.routes.journey import Journey
from scenarios.schema.scenario import Scenario
from simcore.constants import DAY_S, HOUR_S
from simcore.errors import InputError
from weather.climate import Climate
from weather.design_day import DesignDay
from weather.time_zones import local_time

YEAR_DAYS = 365
# The longest timetabled journeys take eight days. A longer run is a season, and is not repeated.
_LONGEST_REPEATED_S = 14 * DAY_S
_MOST_HOURS = 250_000
# A change of the clocks makes a day this much longer or shorter.
_DAY_SLACK_S = HOUR_S + 1
# With more of the departures lost to gaps, the rest give no yearly energy.
_LEAST_SERVED = 0.97


class Departure(NamedTuple):
    day: date
    direction: str
    plan: Plan
    hours: Hours
    before: Plan | None = None  # the one that it follows, if the weather covers that


class Calendar(NamedTuple):
    departures: list[Departure]
    repeated: bool  # False for one long run, whose days are those of its rows
    cycle_days: int  # after which the same car leaves again; 0 where each departure starts anew
    lost_days: list[date]  # to gaps in the weather
    years: float | None  # None where the departures do not stand for whole years

    @property
    def first(self) -> Plan:
        return self.departures[0].plan


def plan_departures(scenario: Scenario, stages: Stages) -> Calendar:
    ways = [_over_the_year(each, stages) for each in _directions(scenario)]
    plans = [plan_in_weather(each, stages) for each in ways]
    journey, climate = plans[0].journey, plans[0].climate
    repeated = journey.duration_s <= _LONGEST_REPEATED_S
    one_day = all(map(is_one_day, climate.sources))
    wanted = [
        _days_in_period(plan.journey, plan.climate)
        if repeated and not one_day
        else [_leaves(plan.journey).date()]
        for plan in plans
    ]
    hours = sum(map(len, wanted)) * journey.duration_s / HOUR_S
    if hours > _MOST_HOURS:
        with errors_at_key(scenario, "weather.files" if repeated else "route"):
            raise InputError(
                f"the departures take {hours:,.0f} h in all, and the limit is {_MOST_HOURS:,}. "
                "Size on fewer years."
            )
    cycle_days = _cycle_days(plans[0]) if repeated else 0
    served = [_departures(*each, cycle_days) for each in zip(plans, wanted, strict=True)]
    lost = {
        day
        for days, departures in zip(wanted, served, strict=True)
        for day in set(days) - {each.day for each in departures}
    }
    years = None if one_day else _years(journey, len(wanted[0]) * repeated, len(served[0]))
    departures = [each for way in served for each in way]
    return Calendar(departures, repeated, cycle_days, sorted(lost), years)


def plan_in_weather(scenario: Scenario, stages: Stages) -> Plan:
    """On the scenario's date or, if the weather lacks that, on the first day that it covers."""
    journey = stages.journey(scenario)
    climate = stages.climate(scenario, journey).climate
    if journey.duration_s <= _LONGEST_REPEATED_S and not _is_covered(journey, climate):
        others = (_leaving_on(day, journey) for day in _days_in_period(journey, climate))
        journey = next((each for each in others if _is_covered(each, climate)), journey)
    return make_plan(scenario, stages, journey)


def is_one_day(source: object) -> bool:
    return isinstance(source, DesignDay) and not source.follows_the_seasons


def _directions(scenario: Scenario) -> list[Scenario]:
    if not scenario.sizing.both_directions or scenario.route.direction == "round-trip":
        return [scenario]
    if scenario.route.parked is not None:
        with errors_at_key(scenario, "sizing.both_directions"):
            raise InputError("a parked car has no return journey. Size it in one direction.")
    return [load(scenario, {"route.direction": way}) for way in ("outbound", "return")]


def _over_the_year(scenario: Scenario, stages: Stages) -> Scenario:
    """Working days become a year of them: one day that is repeated or, if they differ, one run."""
    journey = stages.journey(scenario)
    if not journey.day_starts_s:
        return scenario
    climate, days = stages.climate(scenario, journey).climate, len(journey.day_starts_s)
    start_s = journey.start_utc_s
    if days >= YEAR_DAYS - 1 and _is_covered(journey, climate):
        return scenario
    if all(map(is_one_day, climate.sources)):
        return scenario
    one_day = load(scenario, {"route.days": 1, "route.days_off": None})
    ends_elsewhere = scenario.route.parked is None and len(stages.journey(one_day).trips.end_s) % 2
    days_differ = scenario.route.days_off or ends_elsewhere
    # A year that holds 29 February is a day longer, or it would miss its last date.
    first = _leaves(journey).date()
    year_days = YEAR_DAYS + isleap(first.year + (first.month > 2))
    end_s = start_s + (year_days + 1) * DAY_S
    if days_differ and math.isinf(climate.period[0]) and climate.covers(start_s, end_s):
        return load(scenario, {"route.days": year_days})
    return one_day


def _cycle_days(plan: Plan) -> int:
    """The whole days that a journey and its layovers fill, unless the scenario sets the start."""
    journey, scenario = plan.journey, plan.scenario
    days = round(journey.duration_s / DAY_S)
    fills = journey.layovers and abs(journey.duration_s - days * DAY_S) <= _DAY_SLACK_S
    return days if fills and not starts_as_told(scenario) else 0


def starts_as_told(scenario: Scenario) -> bool:
    simulation, masses = scenario.simulation, scenario.vehicle.masses.values()
    temps_c = simulation.start_temp_c, *(each.start_temp_c for each in masses)
    return simulation.start == "soaked" or any(each is not None for each in temps_c)


def _departures(plan: Plan, days: list[date], cycle_days: int) -> list[Departure]:
    hours, cycle = service_hours(plan), timedelta(days=cycle_days)
    plans: dict[date, Plan] = {}
    for day in {*days, *(day - cycle for day in days)}:
        journey = _leaving_on(day, plan.journey)
        if _is_covered(journey, plan.climate):
            plans[day] = replace(plan, journey=journey, usage=build_usage(plan.scenario, journey))
    direction = plan.scenario.route.direction
    return [
        Departure(day, direction, plans[day], hours, plans.get(day - cycle) if cycle else None)
        for day in days
        if day in plans
    ]


def _is_covered(journey: Journey, climate: Climate) -> bool:
    return climate.covers(journey.start_utc_s, journey.start_utc_s + journey.duration_s)


def _leaves(journey: Journey) -> datetime:
    """A layover may come before this."""
    return local_time(journey.start_utc_s + journey.trips.start_s[0], journey.origin_zone)


def _leaving_on(day: date, journey: Journey) -> Journey:
    """At the same time by the local clock, whether or not daylight saving holds."""
    own = _leaves(journey)
    later_s = datetime.combine(day, own.timetz()).timestamp() - own.timestamp()
    return replace(journey, start_utc_s=journey.start_utc_s + later_s)


def _days_in_period(journey: Journey, climate: Climate) -> list[date]:
    """The scenario's own year of typical weather, or from end to end of measured weather."""
    first_s, last_s = climate.period
    if math.isinf(first_s):
        year = _leaves(journey).year
        days = _days(date(year, 1, 1), date(year, 12, 31))
        return [day for day in days if (day.month, day.day) != (2, 29)]
    days = _days(*(local_time(time_s, journey.origin_zone).date() for time_s in (first_s, last_s)))
    latest_s = last_s - journey.duration_s
    return [
        day
        for day in days
        if first_s - 1e-3 <= _leaving_on(day, journey).start_utc_s <= latest_s + 1e-3
    ]


def _days(first: date, last: date) -> list[date]:
    return [first + timedelta(days=n) for n in range((last - first).days + 1)]


def _years(journey: Journey, wanted: int, served: int) -> float | None:
    """How many years the work stands for, if every season has its due weight in it.

    `wanted` is the number of departures but for gaps, or 0 for one long run.
    """
    journey_days = journey.duration_s / DAY_S
    days = wanted or journey_days
    # A measured year loses the departures that would run past either of its ends.
    slack_days = 2 + (math.ceil(journey_days) if wanted else 0)
    whole_years = max(round(days / 365.25), 1)
    if abs(days - 365.25 * whole_years) > slack_days or served < _LEAST_SERVED * wanted:
        return None
    return (served if wanted else days) / YEAR_DAYS
