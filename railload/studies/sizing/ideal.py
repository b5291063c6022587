"""The scenario whose load is wanted: the user's, with the ideal plant and hourly rows."""

import math
from typing import Any

from railload.engine.stages import Stages
from railload.studies.sizing.chamber import STEP_S
from railload.studies.sizing.departures import plan_in_weather
from scenarios.loading import errors_at_key, load
from scenarios.schema.scenario import Scenario
from simcore.constants import DAY_S, HOUR_S
from simcore.errors import InputError
from simcore.plant.fan import thinning
from simcore.timeline import Span


def with_ideal_plant(scenario: Scenario, stages: Stages) -> tuple[Scenario, list[str]]:
    """The scenario, and what the user should know of the difference."""
    _require_a_load(scenario)
    changes: dict[str, Any] = {"rates": None}  # an ideal plant has no bill
    warnings = []
    equipment, simulation = scenario.equipment, scenario.simulation
    if equipment is not None:
        changes["equipment"] = None
        if equipment.recirculated_share is not None:
            supply_m3_h = equipment.supply_air_m3_h * _mean_thinning(scenario, stages)
            fresh_m3_h = round((1 - equipment.recirculated_share) * supply_m3_h, 1)
            changes["hvac.fresh_air_m3_h"] = fresh_m3_h
            warnings.append(
                f"For the ideal plant, the share of recirculated air counts as {fresh_m3_h:g} m³/h "
                "of fresh air, as at the journey's mean pressure. With any other unit, set "
                f"hvac.fresh_air_m3_h = {fresh_m3_h:g}."
            )
    if scenario.hvac.outages:
        changes["hvac.outages"] = None
        warnings.append("The plant is sized for normal running, without hvac.outages.")
    if simulation.output_step_s != HOUR_S:
        changes["simulation.output_step_s"] = HOUR_S
        changes["simulation.step_s"] = HOUR_S / round(HOUR_S / simulation.resolved_step_s)
        warnings.append("The loads are hourly means, whatever the scenario's output step is.")
    if simulation.resolved_step_s > STEP_S and stages.journey(scenario).layovers:
        changes["simulation.step_s"] = STEP_S
        if simulation.conduction == "convolution":
            changes |= {"simulation.conduction": "recursive", "simulation.terms": "auto"}
            changes["simulation.wall_terms"] = None
        warnings.append(
            f"To tell the layovers from the service, the step is {STEP_S:g} s, without convolution."
        )
    return load(scenario, changes), warnings


def _mean_thinning(scenario: Scenario, stages: Stages) -> float:
    """Of the fan's flow, over the journey or its first days."""
    plan = plan_in_weather(scenario, stages)
    steps = math.ceil(min(plan.journey.duration_s, 7 * DAY_S) / STEP_S)
    exposure = plan.surroundings(Span(0.0, STEP_S, steps, steps_per_row=steps)).exposure
    return thinning(float(exposure.pressure_pa.mean()))


def _require_a_load(scenario: Scenario) -> None:
    hvac = scenario.hvac
    if hvac.mode != "on":
        with errors_at_key(scenario, "hvac.mode"):
            raise InputError(f'"{hvac.mode}" leaves no plant to size. Set it to "on".')
    if hvac.heating_setpoint_c is None and hvac.cooling_setpoint_c is None:
        with errors_at_key(scenario, "hvac"):
            raise InputError(
                "there is no set point, and so no load. "
                "Give cooling_setpoint_c, heating_setpoint_c or both."
            )
