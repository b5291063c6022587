"""Transient heating and cooling load of a railway car on a journey."""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

__version__ = "0.2.0"

if TYPE_CHECKING:
    from railload import plots
    from railload.assessment.envelope import envelope
    from railload.assessment.heater import heater
    from railload.assessment.section import section
    from railload.assessment.wall import wall
    from railload.itinerary import read_route
    from railload.reports.writing import report
    from railload.results.reader import open_results
    from railload.results.result import Result
    from railload.running import run
    from railload.studies.calibration import calibrate
    from railload.studies.comparison import compare
    from railload.studies.sizing import size
    from railload.studies.sweep import sweep
    from railload.studies.truncation import truncation
    from railload.weather_file import read_weather
    from scenarios.loading import load
    from scenarios.schema.scenario import Scenario
    from simcore.errors import InputError

# Each name is imported on first use, so that `railload --help` loads nothing heavy.
_HOMES = {
    "InputError": "simcore.errors",
    "Result": "railload.results.result",
    "Scenario": "scenarios.schema.scenario",
    "load": "scenarios.loading",
    "open_results": "railload.results.reader",
    "run": "railload.running",
    "report": "railload.reports.writing",
    "size": "railload.studies.sizing",
    "sweep": "railload.studies.sweep",
    "truncation": "railload.studies.truncation",
    "wall": "railload.assessment.wall",
    "section": "railload.assessment.section",
    "envelope": "railload.assessment.envelope",
    "heater": "railload.assessment.heater",
    "read_route": "railload.itinerary",
    "read_weather": "railload.weather_file",
    "calibrate": "railload.studies.calibration",
    "compare": "railload.studies.comparison",
}

__all__ = [
    "InputError",
    "Result",
    "Scenario",
    "calibrate",
    "compare",
    "envelope",
    "heater",
    "load",
    "open_results",
    "plots",
    "read_route",
    "read_weather",
    "report",
    "run",
    "section",
    "size",
    "sweep",
    "truncation",
    "wall",
]


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'railload' has no attribute {name!r}")
    _require_own_packages()
    if name == "plots":
        return import_module("railload.plots")
    return getattr(import_module(_HOMES[name]), name)


def _require_own_packages() -> None:
    """A user's weather.py beside their script would take the place of the package."""
    for name in ("scenarios", "weather", "simcore"):
        found = find_spec(name)
        if found and found.submodule_search_locations is None:
            raise ImportError(f"{found.origin} hides railload's package {name}. Rename that file.")


def __dir__() -> list[str]:
    return __all__
