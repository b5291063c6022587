"""Warnings about what is allowed, but probably not what the user meant."""

from collections.abc import Iterator

from scenarios.builders.plant_warnings import plant_warnings
from scenarios.builders.sunlight import glazing_warnings
from scenarios.builders.usage import usage_warnings
from scenarios.routes.journey import Journey
from scenarios.schema.scenario import Scenario, origin_of
from simcore.constants import KMH_PER_M_S

_LONGEST_STEP_WITH_STOPS_S = 120.0


def input_warnings(scenario: Scenario, journey: Journey) -> Iterator[str]:
    yield from origin_of(scenario).warnings
    hvac, simulation, vehicle = scenario.hvac, scenario.simulation, scenario.vehicle
    is_idle = hvac.heating_setpoint_c is None and hvac.cooling_setpoint_c is None
    if hvac.mode == "on" and is_idle and not (scenario.log and scenario.log.file):
        yield 'hvac has no set point, so nothing heats or cools. Give one, or set mode = "off".'
    convolving = simulation.conduction == "convolution"
    if not convolving and (simulation.terms != "auto" or simulation.wall_terms):
        yield 'Term counts have no effect unless simulation.conduction = "convolution".'

    speeds_kmh = KMH_PER_M_S * journey.motion.speed_m_s
    top_kmh, limit_kmh = speeds_kmh.max(), vehicle.max_speed_kmh
    if limit_kmh is not None and top_kmh > 1.1 * limit_kmh:
        yield f"The route reaches {top_kmh:.0f} km/h, but vehicle.max_speed_kmh is {limit_kmh:g}."
    if isinstance(vehicle.outside_film, str) and speeds_kmh.min() < top_kmh / 2:
        if convolving:
            yield (
                "Convolution is exact only at a constant speed. Around stops the walls' heat flow "
                'can be off by tens of per cent; "recursive" is not.'
            )
        elif simulation.resolved_step_s > _LONGEST_STEP_WITH_STOPS_S:
            yield (
                f"A step of {simulation.resolved_step_s:g} s blurs the stops, so the walls' heat "
                "flow is too low around them. Take 60 s."
            )
    for name, written in origin_of(scenario).written.get("constructions", {}).items():
        if {"inside_film_w_m2k", "inside_convection_w_m2k"} <= written.keys():
            yield (
                f'The construction "{name}" has a fixed inside film, so its inside convection '
                "has no effect. Remove one of them."
            )
    yield from glazing_warnings(scenario)
    yield from usage_warnings(scenario, journey)
    yield from plant_warnings(scenario, journey.duration_s)
