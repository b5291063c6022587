"""Check that ten times the rows take no more memory to export as CSV. It needs Linux."""

import json
import tempfile
from pathlib import Path

from benchmarks.timing import measure, railload

_MOST_GROWTH = 1.05
_MINUTES = ("run", "ventilation", "--set", "simulation.output_step_s=60", "--set")
_CASES = ("sweep", "beijing-guangzhou", "--vary")
# A command that makes a result, and one that makes ten times its rows.
_PAIRS: dict[str, list[tuple[str, ...]]] = {
    "One run": [(*_MINUTES, f"route.parked.hours={hours}") for hours in (600, 6000)],
    "A sweep": [(*_CASES, f"occupancy.passengers=0:120:{step}") for step in (0.1, 0.01)],
}


def _export_megabytes(label: str, command: tuple[str, ...], folder: Path) -> float:
    measure(railload(*command, "-o", "result.h5", "--force", "--json"), folder)
    cost = measure(railload("export", "result.h5", "-o", "rows.csv", "--force", "--json"), folder)
    rows = json.loads(cost.printed)["rows"]
    print(f"{label}: {rows:,} rows as CSV take {cost.megabytes:.0f} MB and {cost.seconds:.1f} s")
    return cost.megabytes


def main() -> None:
    missed = []
    with tempfile.TemporaryDirectory() as folder:
        for label, commands in _PAIRS.items():
            small, large = (_export_megabytes(label, each, Path(folder)) for each in commands)
            missed += [label] * (large > _MOST_GROWTH * small)
    if missed:
        raise SystemExit(f"The export's memory grows with the rows: {'; '.join(missed)}")


if __name__ == "__main__":
    main()
