"""How the car is used over time: who is aboard, and what is switched on."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from scenarios.builders.equipment import refills
from scenarios.builders.outages import Part, outage_spans_s
from scenarios.builders.ridership import passengers_aboard
from scenarios.routes.journey import Journey, Layover
from scenarios.schema.scenario import Scenario
from simcore.arrays import Array
from simcore.cabin.records import Duty
from simcore.schedule import Schedule

_NEVER, _ALWAYS = Schedule.constant(0.0), Schedule.constant(1.0)
_PLANT = ("cooling", "heating", "fans", "appliances")
_SCHEDULED = Duty._fields[: Duty._fields.index("logged")]


class Usage(NamedTuple):
    """A schedule for each field of `Duty`, and two more by which energy is told apart."""

    passengers: Schedule
    in_service: Schedule
    doors_open: Schedule
    cooling: Schedule = _ALWAYS
    heating: Schedule = _ALWAYS
    fans: Schedule = _ALWAYS
    appliances: Schedule = _ALWAYS
    standby: Schedule = _NEVER
    refill: Schedule = _NEVER
    preconditioning: Schedule = _NEVER
    parked_with_plant_on: Schedule = _NEVER

    def duty(self, edges_s: Array) -> Duty:
        return Duty(*[getattr(self, name).means(edges_s) for name in _SCHEDULED])

    def standing_empty(self, powered: bool, overnight: bool = False) -> "Usage":
        """The car before the journey, with its plant as the scenario runs it, or off.

        Its doors open for boarding just before it leaves. With `overnight`, a car that works day
        after day has spent the last night as it will the next.
        """
        plant = tuple(getattr(self, name) for name in (*_PLANT, "standby"))
        return _standing_empty(tuple(self.doors_open.times_s[:1]), plant, powered, overnight)


@lru_cache(16)  # the cases of a sweep mostly stand alike
def _standing_empty(
    opens_s: tuple[float, ...], plant: tuple[Schedule, ...], powered: bool, overnight: bool
) -> Usage:
    def before_the_start(schedule: Schedule) -> Schedule:
        count = int(np.searchsorted(schedule.times_s, 0.0)) * overnight
        return Schedule(schedule.times_s[:count], powered * schedule.values[: count + 1])

    boarding = Schedule.during([(start_s, 0.0) for start_s in opens_s], 1.0, 0.0)
    return Usage(_NEVER, _NEVER, boarding, *map(before_the_start, plant))._replace(refill=_ALWAYS)


def build_usage(scenario: Scenario, journey: Journey) -> Usage:
    doors = scenario.vehicle.doors
    in_service, doors_open = _by_timetable(journey, doors.open_s if doors.let_air_in else None)
    passengers = passengers_aboard(scenario, journey, in_service)
    usage = Usage(passengers, in_service, doors_open, refill=refills(scenario, journey))
    return with_plant(usage, scenario, [*filter(None, [journey.night_before]), *journey.layovers])


@lru_cache(4)  # the cases of a sweep share a journey
def _by_timetable(journey: Journey, open_s: float | None) -> tuple[Schedule, Schedule]:
    """When the car is in service, and when its doors are open."""
    stood_s = np.array([(each.start_s, each.end_s) for each in journey.layovers]).reshape(-1, 2)
    doors_open = _NEVER if open_s is None else _doors_open(journey, stood_s, open_s)
    return Schedule.during(stood_s, 0.0, 1.0), doors_open


def with_plant(usage: Usage, scenario: Scenario, layovers: Sequence[Layover]) -> Usage:
    """With the plant worked as these layovers say."""
    mode = scenario.hvac.mode
    off, standby = (
        [(each.start_s, each.plant_on_s) for each in layovers if each.plant == plant]
        for plant in ("off", "standby")
    )
    kept_on = [(each.start_s, each.end_s) for each in layovers if each.plant == "on"]
    warming = [(each.plant_on_s, each.end_s) for each in layovers if each.plant != "on"]

    def available(switched_on: bool, part: Part, stopped: list[tuple[float, float]]) -> Schedule:
        spans = outage_spans_s(scenario, part) + stopped
        return Schedule.during(spans, 0.0, 1.0) if switched_on else _NEVER

    return usage._replace(
        cooling=available(mode == "on", "cooling", off),
        heating=available(mode == "on", "heating", off),
        fans=available(mode != "off", "fans", off),
        appliances=available(True, "appliances", off + standby),
        standby=Schedule.during(standby, 1.0, 0.0),
        preconditioning=Schedule.during(warming, 1.0, 0.0),
        parked_with_plant_on=Schedule.during(kept_on, 1.0, 0.0),
    )


def usage_warnings(scenario: Scenario, journey: Journey) -> list[str]:
    """Keys that this route leaves without effect."""
    cautions = []
    if scenario.occupancy.passengers and not any(map(math.isnan, journey.passengers.values)):
        cautions.append("occupancy.passengers has no effect: the route gives every leg its number.")
    standby = scenario.hvac.standby
    is_given = (standby.heating_setpoint_c, standby.cooling_setpoint_c) != (None, None)
    if is_given and not any(each.plant == "standby" for each in journey.layovers):
        cautions.append('hvac.standby has no effect: no layover has plant = "standby".')
    if scenario.vehicle.doors.let_air_in:
        shut = max(
            sum(stop.arrival_s == stop.departure_s and not stop.passes for stop in stops[1:-1])
            for stops in journey.trips.patterns
        )
        if shut:
            cautions.append(
                f"The doors stay shut at {shut} of the stops, where the train leaves as it "
                "arrives. Set route.min_stop_s."
            )
    return cautions


def _doors_open(journey: Journey, stood_s: Array, open_s: float) -> Schedule:
    """On arrival at each stop, and for boarding before each trip."""
    if not journey.stops:
        return _NEVER
    waits_s = np.concatenate([journey.halts_s(), stood_s[stood_s[:, 0] > 0]])
    alighting = waits_s[:, 0], np.minimum(waits_s[:, 1], waits_s[:, 0] + open_s)
    leaves_s, arrived_s = journey.trips.start_s, np.append(-np.inf, journey.trips.end_s[:-1])
    boarding = np.column_stack([np.maximum(leaves_s - open_s, arrived_s), leaves_s])
    begins_under_way = journey.stops[0].distance_m > 0 and leaves_s[0] == 0
    spans_s = np.concatenate([np.column_stack(alighting), boarding[int(begins_under_way) :]])
    return Schedule.during(spans_s, 1.0, 0.0)
