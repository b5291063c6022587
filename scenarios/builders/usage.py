"""How the car is used over time: who is aboard, and what is switched on."""

import math
from bisect import bisect_right
from typing import NamedTuple

from scenarios.builders.outages import Part, outage_spans_s
from scenarios.routes.journey import Journey
from scenarios.schema.scenario import Scenario
from simcore.arrays import Array
from simcore.cabin.records import Duty
from simcore.schedule import Schedule

_NEVER = Schedule.constant(0.0)


class Usage(NamedTuple):
    """A schedule for each field of `Duty`."""

    passengers: Schedule
    in_service: Schedule
    doors_open: Schedule
    cooling: Schedule
    heating: Schedule
    fans: Schedule
    appliances: Schedule
    standby: Schedule = _NEVER
    refill: Schedule = _NEVER

    def duty(self, edges_s: Array) -> Duty:
        return Duty(*(schedule.means(edges_s) for schedule in self))

    def standing_empty(self, powered: bool) -> "Usage":
        """The car before the journey, with its plant as the scenario runs it, or off.

        Its doors open for boarding just before it leaves.
        """
        plant = (self.cooling, self.heating, self.fans, self.appliances)
        boarding = self.doors_open.times_s[:1]
        return Usage(
            _NEVER,
            _NEVER,
            Schedule.during([(start_s, 0.0) for start_s in boarding], 1.0, 0.0),
            *(Schedule.constant(powered * each.values[0]) for each in plant),
        )


def build_usage(scenario: Scenario, journey: Journey) -> Usage:
    mode, doors = scenario.hvac.mode, scenario.vehicle.doors
    switched_off = [(layover.start_s, layover.plant_on_s) for layover in journey.layovers]

    def available(switched_on: bool, part: Part) -> Schedule:
        spans = outage_spans_s(scenario, part)
        return Schedule.during(spans + switched_off, 0.0, 1.0) if switched_on else _NEVER

    in_service = Schedule.during(
        [(each.start_s, each.end_s) for each in journey.layovers], 0.0, 1.0
    )
    return Usage(
        passengers=_passengers(journey.passengers, scenario.occupancy.passengers, in_service),
        in_service=in_service,
        doors_open=_doors_open(journey, doors.open_s) if doors.let_air_in else _NEVER,
        cooling=available(mode == "on", "cooling"),
        heating=available(mode == "on", "heating"),
        fans=available(mode != "off", "fans"),
        appliances=available(True, "appliances"),
    )


def usage_warnings(scenario: Scenario, journey: Journey) -> list[str]:
    """Keys that this route leaves without effect."""
    cautions = []
    if scenario.occupancy.passengers and not any(map(math.isnan, journey.passengers.values)):
        cautions.append("occupancy.passengers has no effect: the route gives every leg its number.")
    if scenario.vehicle.doors.let_air_in:
        between = journey.stops[1:-1]
        if shut := sum(stop.arrival_s == stop.departure_s and not stop.passes for stop in between):
            cautions.append(
                f"The doors stay shut at {shut} of the stops, where the train leaves as it "
                "arrives. Set route.min_stop_s."
            )
    return cautions


def _passengers(counted: Schedule, otherwise: float, in_service: Schedule) -> Schedule:
    def aboard(time_s: float) -> float:
        count, serving = (
            each.values[bisect_right(each.times_s, time_s)] for each in (counted, in_service)
        )
        return serving * (otherwise if math.isnan(count) else count)

    times_s = sorted({*counted.times_s, *in_service.times_s})
    return Schedule(tuple(times_s), tuple(map(aboard, (-math.inf, *times_s))))


def _doors_open(journey: Journey, open_s: float) -> Schedule:
    """On arrival at each stop, and for boarding before each run."""
    if not journey.stops:
        return _NEVER
    spans = [
        (stop.arrival_s, min(stop.departure_s, stop.arrival_s + open_s)) for stop in journey.stops
    ]
    for start_s, _, end_s in journey.layovers:
        if start_s > 0:
            spans.append((start_s, min(end_s, start_s + open_s)))
        if end_s < journey.duration_s:
            spans.append((max(start_s or -math.inf, end_s - open_s), end_s))
    if journey.stops[0].distance_m == 0 and journey.service_spans_s[0][0] == 0:
        spans.append((-open_s, 0.0))
    return Schedule.during(spans, 1.0, 0.0)
