"""Who is aboard: each leg's number, times the share for the hour and the day."""

from datetime import date, datetime, timedelta

import numpy as np

from scenarios.routes.journey import Journey
from scenarios.schema.occupancy import Occupancy, Profile
from scenarios.schema.route import WEEKDAYS
from scenarios.schema.scenario import Scenario
from simcore.schedule import Schedule
from weather.time_zones import local_time


def passengers_aboard(scenario: Scenario, journey: Journey, in_service: Schedule) -> Schedule:
    usual = scenario.occupancy.passengers
    return Schedule.combined(
        lambda count, share, serving: np.where(np.isnan(count), usual, count) * share * serving,
        journey.passengers,
        _shares(scenario.occupancy, journey),
        in_service,
    )


def _shares(occupancy: Occupancy, journey: Journey) -> Schedule:
    """A day's last share holds past midnight, until the next day's first."""
    if not occupancy.profiles:
        return Schedule.constant(1.0)
    by_day = {day: each for each in occupancy.profiles.values() for day in each.days or ("",)}
    zone = journey.origin_zone
    first, last = (
        local_time(journey.start_utc_s + time_s, zone).date() for time_s in (0, journey.duration_s)
    )
    times_s, shares = [], [1.0]
    for day in (first + timedelta(days=k) for k in range(-1, (last - first).days + 1)):
        for clock, share in sorted(_profile_of(day, by_day).shares.items()):
            times_s.append(datetime.combine(day, clock, zone).timestamp() - journey.start_utc_s)
            shares.append(share)
    # A time that the clocks skip would come after the next.
    ordered_s = np.maximum.accumulate(times_s)
    begun, ended = np.searchsorted(ordered_s, [1e-3, journey.duration_s])
    return Schedule(ordered_s[begun:ended], shares[begun : max(begun, ended) + 1])


def _profile_of(day: date, by_day: dict[str, Profile]) -> Profile:
    return by_day.get(day.isoformat()) or by_day.get(WEEKDAYS[day.weekday()]) or by_day[""]
