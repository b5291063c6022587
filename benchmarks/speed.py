"""Time railload beside EnergyPlus, and write docs/performance.md. It needs Linux."""

import json
import os
import sys
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks import energyplus, hardware
from benchmarks.markdown import table
from benchmarks.timing import ROOT, Cost, measure, railload, typical
from benchmarks.validation import boxes
from benchmarks.validation.equipment_years import dx_year
from benchmarks.validation.inputs import CASES, CHICAGO
from benchmarks.validation.peer.idf import idf_text

_ROUNDS = 7  # with 3, one busy moment of the machine can decide a median
_MOST_MEGABYTES, _MOST_METRO_MEGABYTES, _MOST_GROWTH, _MOST_COMPILE_S = 600, 400, 1.2, 40
_TO_FILE = ("-o", "result.h5", "--force", "--json")
_WARM = """
import statistics, sys, time, railload
def year():
    began = time.perf_counter()
    railload.run(sys.argv[1])
    return time.perf_counter() - began
year()
print(statistics.median(year() for _ in range(5)))
"""


class Target(NamedTuple):
    label: str
    peer: str  # the year of EnergyPlus that it is held to
    least: float  # times faster
    aim: float | None = None


_YEARS = {
    "box": "A closed box with fixed films",
    "windows": "The box with windows, radiation, fresh air and people",
    "coil": "The ventilated, occupied box with a DX coil",
}
_STUDIES = {
    "sweep": Target("A sweep of 2,000 journeys", "box", 2, 5),
    "size": Target("`size` over 365 departures, to the least capacities", "box", 1),
    "catalogue": Target("The same with the generic catalogue", "box", 0.5),
    "metro": Target("A metro's year: 500 stops a day, real equipment", "box", 1),
}
_TARGETS = {
    **{f"{name}, warm": Target(f"{label}, warm", name, 20, 50) for name, label in _YEARS.items()},
    **{name: Target(f"{label}, as a command", name, 5, 8) for name, label in _YEARS.items()},
    **_STUDIES,
}
_OTHERS = {
    "help": "`railload --help`",
    "first": "The first year, which compiles",
    "first coil": "The first year with real equipment, which compiles all that it needs",
    "decade": "Ten years of the closed box",
    "large sweep": "A sweep of 20,000 journeys",
}
_PAGE = """# Performance

`make bench` measures these figures and writes this page. Hardware: {hardware}.

The yardstick is EnergyPlus {version}, on a year of a box in Chicago at a step of 60 s. It and
railload run in turn, {rounds} times, and the medians count. "Warm" is a running Python process,
from loading the scenario to the result. Commands write their HDF5 file, and only compiled code is
kept between them. [Validation](validation.md) compares the results. EnergyPlus also solves much
that a railway car does not need. On a shared machine the ratios vary by a quarter from run to run.

{years}

Studies are whole commands, held to EnergyPlus's year of the closed box. The journey is Z35, Beijing
to Guangzhou, on {weather}; its sweep varies fresh air by passengers.

{studies}

## Start-up and size

{others}

Ten years take {growth:.2f} times the memory of one. Memory is the peak of the largest process.

## Where the time goes

- Half of a year's command is Python's imports, chiefly numba, numpy and pydantic. For many runs,
  use `sweep` or stay in one Python process.
- The first run compiles the engine, and says so. Real equipment is compiled on its own first run.
  The result is kept beside the package, in the user's cache if that is read-only, or in
  `NUMBA_CACHE_DIR`.
- A long run finds sun and weather on a second thread while the time loop works.
- The cases of a study share route, weather, walls and the wait at the origin wherever their keys
  leave those alone.
"""


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f'"{name}" = {_toml(each)}' for name, each in value.items()) + "}"
    return f"[{', '.join(map(_toml, value))}]" if isinstance(value, list) else json.dumps(value)


def _year_commands(folder: Path) -> dict[str, list[str]]:
    weather = energyplus.weather_file(CHICAGO)
    occupied = boxes.WINDOWS | boxes.VENTILATION | boxes.PASSENGERS
    windows = boxes.box_model(weather, boxes.with_convection(occupied, 4.1))
    coil = dx_year(weather, folder)
    years = {
        "box": (boxes.box_model(weather, {}).scenario, (CASES / "box" / "box.idf").read_text()),
        "windows": (windows.scenario, idf_text(windows)),
        "coil": (coil.scenario, coil.idf),
    }
    commands = {}
    for name, (scenario, idf) in years.items():
        ours, theirs = folder / f"{name}.toml", folder / f"{name}.idf"
        tables = scenario.model_dump(mode="json", exclude_unset=True, exclude_none=True)
        ours.write_text("".join(f"{key} = {_toml(each)}\n" for key, each in tables.items()))
        theirs.write_text(idf)
        commands[f"{name}, EnergyPlus"] = energyplus.command(theirs, weather, Path("energyplus"))
        commands[f"{name}, warm"] = [sys.executable, "-c", _WARM, str(ours)]
        commands[name] = railload("run", ours, *_TO_FILE)
    return commands


def _study_commands() -> tuple[dict[str, list[str]], str]:
    if data := os.environ.get("RAILLOAD_TEST_DATA"):
        journey = [
            CASES / "beijing-guangzhou" / "scenario.toml",
            f"--set=route.file={Path(data).absolute()}/routes/timetable_Z35_beijing_guangzhou.csv",
            f"--set=weather.files={Path(data).absolute()}/weather/CHN_*.epw",
        ]
    else:
        journey = ["sizing"]
    sweep = railload("sweep", *journey, "--vary", "occupancy.passengers=21:120:1", *_TO_FILE)
    year = ("--set", "route.date=2026-01-01", "--set", "route.days=365")
    return {
        "sweep": [*sweep, "--vary", "hvac.fresh_air_m3_h_person=10:29:1"],
        "size": railload("size", *journey, *_TO_FILE),
        "catalogue": railload("size", *journey, "--catalogue", "generic", *_TO_FILE),
        "metro": railload("run", "metro-day", *year, *_TO_FILE),
        "large sweep": [*sweep, "--vary", "hvac.fresh_air_m3_h_person=10:29.9:0.1"],
        "help": railload("--help"),
    }, "eight EPW files" if data else "monthly design days"


def _measure_all(commands: dict[str, list[str]], folder: Path) -> dict[str, Cost]:
    def cost(name: str, cache: str = "compiled") -> Cost:
        found = measure(commands[name], folder, NUMBA_CACHE_DIR=str(folder / cache))
        if name.endswith("warm"):
            found = found._replace(seconds=float(found.printed))
        print(f"{name}: {found.seconds:.2f} s", file=sys.stderr)
        return found

    costs = {"first": cost("box", "compiled alone"), "first coil": cost("coil")}
    for name in ("size", "metro"):  # compiles what is left
        cost(name)
    in_turn = [name for name in commands if name not in {"decade", "large sweep"}]
    rounds = [[cost(name) for name in in_turn] for _ in range(_ROUNDS)]
    costs |= zip(in_turn, map(typical, zip(*rounds, strict=True)), strict=True)
    return costs | {name: cost(name) for name in ("decade", "large sweep")}


def main() -> None:
    studies, weather = _study_commands()
    with tempfile.TemporaryDirectory() as folder:
        years = _year_commands(Path(folder))
        decade = {"decade": [*years["box"], "--set", "route.parked.hours=87600"]}
        costs = _measure_all(years | studies | decade, Path(folder))
    peers = {name: costs[f"{target.peer}, EnergyPlus"].seconds for name, target in _TARGETS.items()}
    ratios = {name: peers[name] / costs[name].seconds for name in _TARGETS}
    growth = costs["decade"].megabytes / costs["box"].megabytes

    def own(name: str) -> tuple[str, str]:
        # A child's peak starts at this process's size, which is more than --help needs.
        return f"{costs[name].seconds:.2f}", f"{costs[name].megabytes:.0f}" * (name != "help")

    def targets_table(of_studies: bool) -> str:
        rows = (
            (label, *own(name), f"{peers[name]:.1f}", f"{ratios[name]:.1f}", least, aim or "")
            for name, (label, _, least, aim) in _TARGETS.items()
            if (name in _STUDIES) == of_studies
        )
        return table(("Work", "s", "MB", "EnergyPlus, s", "Times faster", "Must be", "Aim"), rows)

    page = _PAGE.format(
        hardware=hardware.describe(),
        version=energyplus.version(),
        rounds=_ROUNDS,
        weather=weather,
        growth=growth,
        years=targets_table(of_studies=False),
        studies=targets_table(of_studies=True),
        others=table(("Command", "s", "MB"), ((text, *own(n)) for n, text in _OTHERS.items())),
    )
    (ROOT / "docs" / "performance.md").write_text(page, encoding="utf-8")
    print(page)
    missed = [target.label for name, target in _TARGETS.items() if ratios[name] < target.least]
    missed += [name for name in (*_TARGETS, *_OTHERS) if costs[name].megabytes > _MOST_MEGABYTES]
    missed += [_OTHERS[n] for n in ("first", "first coil") if costs[n].seconds > _MOST_COMPILE_S]
    missed += ["The memory of the metro"] * (costs["metro"].megabytes > _MOST_METRO_MEGABYTES)
    missed += ["The memory of ten years"] * (growth > _MOST_GROWTH)
    if missed:
        raise SystemExit("Missed: " + "; ".join(missed))


if __name__ == "__main__":
    main()
