"""What EnergyPlus must know beyond a scenario."""

from dataclasses import dataclass
from pathlib import Path

from railload import Scenario


@dataclass(frozen=True)
class Model:
    """A parked box whose front points east, with one surface for each facing."""

    scenario: Scenario
    weather: Path
    size_m: tuple[float, float, float]  # length, width, height
    step_s: int = 60
    # The outside film for each minute of a day, instead of the scenario's.
    film_schedule_w_m2k: tuple[float, ...] = ()
    # Further variables to report, as EnergyPlus names them.
    variables: tuple[str, ...] = ()


def entry(kind: str, *fields: object) -> str:
    """One object of an IDF file."""
    return ",".join(map(str, (kind, *fields))) + ";"
