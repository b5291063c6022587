"""Run every comparison, and fill in the page."""

import os
import sys
from concurrent.futures import Executor
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

import railload
from benchmarks import energyplus, hardware
from benchmarks.validation import ashrae_cases, envelope, reference_cases
from benchmarks.validation.balances import TIMETABLE, balances
from benchmarks.validation.checks import Check, checks_table
from benchmarks.validation.equipment import equipment_section
from benchmarks.validation.inputs import CHICAGO
from benchmarks.validation.measured_page import measurements_section
from benchmarks.validation.page.ashrae_figures import ashrae_figures
from benchmarks.validation.page.box_figures import moving_figures, parked_figures
from benchmarks.validation.page.method_figures import method_figures
from benchmarks.validation.peer.runs import Peer


def page(peer: Peer, pool: Executor, pictures: Path) -> tuple[str, list[Check]]:
    """The page's text, and those comparisons on it that have a tolerance."""
    journey_data = _folder_with(TIMETABLE, "the Beijing to Guangzhou journey")
    ashrae_data = _folder_with(ashrae_cases.WEATHER, "ASHRAE 140")
    measured_data = _folder_with("measured/etna_ET110A.csv", "the measurements")
    _announce("measurements")
    measured, measured_checks = (
        measurements_section(measured_data, pictures) if measured_data else ("", [])
    )
    _announce("equipment")
    equipment, equipment_checks = equipment_section(peer)
    _announce("reference cases")
    references = [
        *reference_cases.walls(),
        *reference_cases.wang_chen(),
        *reference_cases.stops(),
        *reference_cases.moist_air(),
        *reference_cases.box(energyplus.weather_file(CHICAGO)),
        *(balances(journey_data) if journey_data else ()),
    ]
    sections = [
        *envelope.iso_10211_case_1(),
        *envelope.iso_10211_case_2(),
        *envelope.iso_13786(),
        *envelope.section(),
    ]
    _announce("conduction methods")
    methods = method_figures()
    _announce("the parked box in EnergyPlus")
    parked = parked_figures(peer, pool)
    _announce("the moving box in EnergyPlus")
    moving = moving_figures(peer)
    _announce("ASHRAE 140")
    ashrae = ashrae_data and ashrae_figures(ashrae_data / ashrae_cases.WEATHER)

    templates = Environment(
        loader=FileSystemLoader(Path(__file__).parent),
        undefined=StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    templates.filters["checks_table"] = checks_table
    text = templates.get_template("validation.md.j2").render(
        version=railload.__version__,
        peer_version=energyplus.version(),
        hardware=hardware.describe(),
        references=references,
        journey_was_run=bool(journey_data),
        sections=sections,
        section_methods=envelope.section_deviations(),
        methods=methods,
        parked=parked,
        moving=moving,
        ashrae=ashrae,
        measured=measured.strip(),
        measured_checks=measured_checks,
        equipment=equipment.strip(),
        equipment_checks=equipment_checks,
    )
    checks = [*measured_checks, *references, *parked["checks"], *equipment_checks, *sections]
    return text, checks + (ashrae["checks"] if ashrae else [])


def _folder_with(file: str, subject: str) -> Path | None:
    name = os.environ.get("RAILLOAD_TEST_DATA")
    if name and Path(name, file).is_file():
        return Path(name).absolute()
    print(
        f"warning: RAILLOAD_TEST_DATA names no folder with {file}. The page will lack {subject}.",
        file=sys.stderr,
    )
    return None


def _announce(subject: str) -> None:
    print(f"Comparing: {subject}", file=sys.stderr)
