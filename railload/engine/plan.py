"""Everything that a run needs, read and checked before its first step."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from railload.engine.stages import Stages, UnsharedStages
from railload.engine.surroundings import Surroundings
from railload.engine.warnings import input_warnings, step_warnings
from scenarios.builders.body import BuiltBody
from scenarios.builders.cabin import build_cabin, build_controls
from scenarios.builders.equipment import equipment_of
from scenarios.builders.units import data_sheets
from scenarios.builders.usage import Usage, build_usage
from scenarios.builders.walls import section_files
from scenarios.loading import errors_at_key
from scenarios.routes.journey import Journey
from scenarios.schema.scenario import Scenario
from simcore.cabin.car import Car
from simcore.errors import InputError
from simcore.timeline import Span
from weather.climate import Climate
from weather.exposure import Faces
from weather.files import InputFile

if TYPE_CHECKING:
    from scenarios.logs.driving import LoggedRun

MOST_STEPS = 200_000_000
FIRST_MINUTE = Span(0.0, 60.0, 1)


@dataclass(frozen=True)
class Plan:
    scenario: Scenario
    journey: Journey
    climate: Climate
    faces: Faces
    built: BuiltBody
    car: Car
    usage: Usage
    files: tuple[InputFile, ...]
    warnings: tuple[str, ...]
    stages: Stages
    row_breaks_s: Sequence[float]  # rows start anew here, so that none mixes a run and a layover
    log: "LoggedRun | None" = None

    def surroundings(self, span: Span) -> Surroundings:
        return self.stages.surroundings(self.journey, self.climate, self.faces, span)


def make_plan(
    scenario: Scenario, stages: Stages | None = None, journey: Journey | None = None
) -> Plan:
    """A study passes the `stages` that its cases share, and may pass a journey of its own."""
    stages = stages or UnsharedStages()
    journey = journey or stages.journey(scenario)
    steps = journey.duration_s / min(scenario.simulation.resolved_step_s, 60.0)
    if steps > MOST_STEPS:
        with errors_at_key(scenario, "simulation.step_s"):
            raise InputError(
                f"the run has {steps:,.0f} steps, and the limit is {MOST_STEPS:,}. "
                "Take a longer step."
            )
    weather = stages.climate(scenario, journey)
    weather.climate.require(
        journey.start_utc_s, journey.start_utc_s + journey.duration_s, journey.zone
    )
    built, faces, usage = (
        stages.body(scenario),
        stages.faces(scenario),
        build_usage(scenario, journey),
    )
    at_departure = stages.surroundings(journey, weather.climate, faces, FIRST_MINUTE).exposure
    car = Car(
        built.body,
        build_cabin(scenario, float(at_departure.pressure_pa[0])),
        build_controls(scenario, float(usage.passengers.values.max())),
        equipment_of(scenario),
    )
    warnings = (
        *journey.warnings,
        *weather.warnings,
        *built.warnings,
        *input_warnings(scenario, journey),
        *step_warnings(scenario, journey, car.cabin, usage.doors_open),
    )
    files = journey.files + weather.files + section_files(scenario)
    files += tuple(sheet.file for sheet in data_sheets(scenario).values())
    log = None
    if scenario.log and scenario.log.file:
        from scenarios.logs.driving import logged_run

        log = logged_run(scenario, stages.log(scenario), journey, built.body)
        warnings, files = (*warnings, *log.warnings), (*files, log.log.file)
    return Plan(
        scenario,
        journey,
        weather.climate,
        faces,
        built,
        car,
        usage,
        files,
        warnings,
        stages,
        journey.row_breaks_s.tolist(),
        log,
    )
