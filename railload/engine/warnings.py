"""Warnings about what is allowed, but probably not what the user meant."""

import math
from collections.abc import Iterator

import numpy as np

from scenarios.builders.plant_warnings import plant_warnings
from scenarios.builders.sunlight import glazing_warnings
from scenarios.builders.usage import usage_warnings
from scenarios.routes.journey import Journey
from scenarios.schema.scenario import Scenario, origin_of
from simcore.cabin.records import Cabin
from simcore.constants import KMH_PER_M_S
from simcore.schedule import Schedule

_LONGEST_STEP_WITH_STOPS_S = 120.0
_ROUND_STEPS_S = (60, 30, 20, 15, 10, 5, 2, 1)
# Doors matter if one opening exchanges this share of the air, with the cabin 15 K from outdoors.
_MUCH_OF_THE_AIR, _BUOYANCY = 0.1, math.sqrt(15 / 285)


def input_warnings(scenario: Scenario, journey: Journey) -> Iterator[str]:
    yield from origin_of(scenario).warnings
    hvac, simulation, vehicle = scenario.hvac, scenario.simulation, scenario.vehicle
    is_idle = hvac.heating_setpoint_c is None and hvac.cooling_setpoint_c is None
    if hvac.mode == "on" and is_idle and not (scenario.log and scenario.log.file):
        yield 'hvac has no set point, so nothing heats or cools. Give one, or set mode = "off".'
    convolving = simulation.conduction == "convolution"
    if not convolving and (simulation.terms != "auto" or simulation.wall_terms):
        yield 'Term counts have no effect unless simulation.conduction = "convolution".'

    top_kmh, limit_kmh = KMH_PER_M_S * journey.speed_range_m_s[1], vehicle.max_speed_kmh
    if limit_kmh is not None and top_kmh > 1.1 * limit_kmh:
        yield f"The route reaches {top_kmh:.0f} km/h, but vehicle.max_speed_kmh is {limit_kmh:g}."
    for name, written in origin_of(scenario).written.get("constructions", {}).items():
        if {"inside_film_w_m2k", "inside_convection_w_m2k"} <= written.keys():
            yield (
                f'The construction "{name}" has a fixed inside film, so its inside convection '
                "has no effect. Remove one of them."
            )
    yield from glazing_warnings(scenario)
    yield from usage_warnings(scenario, journey)
    yield from plant_warnings(scenario, journey.duration_s)


def step_warnings(
    scenario: Scenario, journey: Journey, cabin: Cabin, doors_open: Schedule
) -> Iterator[str]:
    """What the time step is too long for. All name the same step to take."""
    simulation, (lowest_m_s, top_m_s) = scenario.simulation, journey.speed_range_m_s
    step_s = simulation.resolved_step_s
    film_varies = isinstance(scenario.vehicle.outside_film, str) and lowest_m_s < top_m_s / 2
    if film_varies and simulation.conduction == "convolution":
        yield (
            "Convolution is exact only at a constant speed. Around stops the walls' heat flow "
            'can be off by tens of per cent; "recursive" is not.'
        )
        return
    harm = _harm_of_blurred_doors(scenario, journey) if len(doors_open.times_s) else ""
    opening_s = _telling_opening_s(scenario, cabin, doors_open) if harm else math.inf
    fitting = (each for each in _ROUND_STEPS_S if simulation.output_step_s % each == 0)
    advised_s = next((each for each in fitting if each <= opening_s / 2), 1)
    remedy = f"Set simulation.step_s = {advised_s}."
    if film_varies and step_s > _LONGEST_STEP_WITH_STOPS_S:
        yield (
            f"A step of {step_s:g} s blurs the stops, so the walls' heat flow is too low around "
            f"them. {remedy}"
        )
    if step_s >= opening_s and step_s > advised_s:
        yield (
            f"A step of {step_s:g} s blurs door openings of {opening_s:.0f} s, so {harm}. {remedy}"
        )


def _harm_of_blurred_doors(scenario: Scenario, journey: Journey) -> str:
    """An ideal plant keeps up with any door, but needs to know which air it lets in."""
    if scenario.hvac.mode != "on":
        return ""
    if scenario.equipment:
        return (
            "the peak electric power and the hours too cold or too warm can be far off, and the "
            "energy by several per cent"
        )
    tunnels = journey.tunnels
    own_air_m = (tunnels.end_m - tunnels.start_m) @ np.isfinite(tunnels.air_c)
    if 0 < own_air_m < 0.999 * journey.distance_m:
        return (
            "at the ends of tunnels they let in the wrong air, and loads can be a few per cent off"
        )
    return ""


def _telling_opening_s(scenario: Scenario, cabin: Cabin, doors_open: Schedule) -> float:
    """How long the doors mostly stay open, if that exchanges much air. Otherwise infinite."""
    opening_s = round(float(np.median(np.diff(doors_open.times_s)[::2])), 3)
    changes_per_s = cabin.doors_kg_s / cabin.air_kg
    changes_per_s += cabin.doors_buoyancy_m3_s * _BUOYANCY / scenario.vehicle.volume_m3
    return opening_s if changes_per_s * opening_s > _MUCH_OF_THE_AIR else math.inf
