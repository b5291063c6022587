"""`railload.calibrate`."""

import json
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from itertools import repeat
from pathlib import Path
from typing import Any

from railload.arguments import number
from railload.engine.accounts.agreement import Pairs, errors_of
from railload.engine.plan import make_plan
from railload.engine.stages import Stages
from railload.findings.blocks import Block
from railload.findings.calibration import calibration_blocks
from railload.findings.shown import Shown
from railload.results.publishing import publishing, require_writable
from railload.results.records import Case, Rows, zone_name
from railload.results.result import Contents, Result
from railload.studies.calibration.estimates import estimates, no_estimates
from railload.studies.calibration.fitted_scenario import with_fitted
from railload.studies.calibration.intervals import CONFIDENCE
from railload.studies.calibration.keys import Wanted, keys_of, wanted_bounds
from railload.studies.calibration.runs import LogRuns, nothing_to_compare
from railload.studies.calibration.trials import Trial, log_files, trial_of
from railload.studies.calibration.warnings import error_warnings, use_warnings
from scenarios.loading import Source, errors_at_key, load_design
from scenarios.logs.columns import CONDITIONS
from scenarios.schema.log import key_part, names_file
from scenarios.schema.scenario import Design, origin_of
from scenarios.toml_writing import scenario_text
from simcore.arrays import Array
from simcore.errors import InputError
from weather.files import InputFile

MOST_LOGS = 30


class Calibration(Shown, Result):
    """What `calibrate` found. Each log is a case, with the measured columns beside the run's."""

    def __init__(self, contents: Contents, fitted_scenario: Design) -> None:
        super().__init__(contents)
        self._fitted_scenario = fitted_scenario

    @property
    def fitted(self) -> dict[str, dict[str, float]]:
        """For each key its `value`, the `low` and `high` of its 95 % interval, and its `start`."""
        return dict(self.summary["fitted"])

    @property
    def fitted_scenario(self) -> Design:
        """The scenario with the fitted keys, for `run`, `size` or `sweep`."""
        return self._fitted_scenario

    @property
    def warnings(self) -> list[str]:
        return list(self.summary["warnings"])

    def _blocks(self) -> Iterable[Block]:
        return calibration_blocks(self.summary)


def calibrate(
    scenario: Source,
    log: Any = None,
    fit: Wanted = (),
    output: str | os.PathLike[str] | None = None,
    *,
    hold_back: float = 0.25,
    force: bool = False,
    progress: Callable[[float], object] | None = None,
) -> Calibration:
    """Compare a scenario with measurements, and fit keys to them.

    `log` is a path or a DataFrame, a list of those, or a mapping of names to them, by which
    `log.by_file` then goes. Left out, it is the scenario's `log.file`.
    `fit` lists keys, each as KEY or KEY=LOW:HIGH, or maps them to their bounds or to None. The
    share `hold_back` at the end of each log tests a fit to the rest. With `output` the fitted
    scenario is written to that TOML file, which is replaced only with `force`.
    """
    design, wanted, stages = load_design(scenario), wanted_bounds(fit), Stages()
    hold_back = number("hold_back", hold_back, 0, 0.9)
    if output is not None:
        require_scenario_name(Path(output), force)
    trials = [trial_of(design, source, stages) for source in _sources(design, log)]
    logs = [LogRuns(trial.log.file.name, trial.scenario, stages) for trial in trials]
    if wanted:
        keys = keys_of(trials[0].scenario, wanted, lambda each: make_plan(each, stages))
        outcome = estimates(logs, keys, hold_back, progress or (lambda _: None))
    else:
        outcome = no_estimates(logs)
    values, found = outcome.values, outcome.findings
    cases, rows, pairs = zip(*map(_recorded, logs, repeat(values), outcome.offsets_k), strict=True)
    cases = tuple(map(_on_the_logs_clock, trials, cases))
    found |= _comparison(trials, cases, rows, pairs)
    if not found["errors"].keys() - CONDITIONS:
        raise nothing_to_compare(found["logs"][0]["file"])
    found["warnings"] += [
        *_unused_tables(trials),
        *outcome.warnings,
        *error_warnings(found["fitted_to"], found["errors"], found["held_back"]),
    ]
    fitted = with_fitted(design, found, outcome.unbounded)
    if output is not None:
        write_scenario(fitted, found, Path(output), force)
    described = json.loads(fitted.model_dump_json(exclude_none=True))
    return Calibration(Contents("calibrate", described, cases, rows.__getitem__, found), fitted)


def require_scenario_name(path: Path, force: bool) -> None:
    if path.suffix.lower() != ".toml":
        raise InputError(f"{path}: the fitted scenario is a TOML file. End its name in .toml.")
    require_writable(path, force)


def write_scenario(
    fitted: Design, found: dict[str, Any], path: Path, force: bool, or_next_free: bool = False
) -> Path:
    names = ", ".join(each["file"] for each in found["logs"])
    notes = [f"Fitted to {names}. sweep.ranges holds the {100 * CONFIDENCE:g} % intervals."]
    text = scenario_text(fitted, path.parent, [*notes, *found["warnings"]])
    with publishing(path, force, or_next_free) as draft:
        draft.path.write_text(text, encoding="utf-8", errors="replace")
    return draft.target


def _sources(design: Design, log: Any) -> Sequence[InputFile | None]:
    if design.vehicle is None:
        raise InputError(f"{origin_of(design).name}: there is no table [vehicle]. Add one.")
    if not (sources := [] if log is None else log_files(log)):
        if design.log is None or design.log.file is None:
            with errors_at_key(design, "log.file"):
                raise InputError("there is no log. Set this key, or give one with --log.")
        return [None]
    if len(sources) > MOST_LOGS:
        raise InputError(f"there are {len(sources)} logs. Give {MOST_LOGS} at most.")
    return sources


def _recorded(
    log: LogRuns, values: dict[str, float], offsets_k: Array
) -> tuple[Case, Rows, dict[str, Pairs]]:
    pieces: list[Rows] = []
    case, pairs = log.run(values, offsets_k, pieces.append)
    return case, Rows.joined(pieces), pairs


def _on_the_logs_clock(trial: Trial, case: Case) -> Case:
    """The run keeps the route's zone, which its schedules go by."""
    if (zone := trial.log.zone) is None:
        return case
    span = {
        name: datetime.fromisoformat(case.summary[name]).astimezone(zone).isoformat()
        for name in ("start", "end")
    }
    return replace(case, timezone=zone_name(zone), summary=case.summary | span)


def _unused_tables(trials: Sequence[Trial]) -> Iterator[str]:
    """A mistyped name would leave its log with the shared keys."""
    settings = trials[0].scenario.log
    assert settings is not None
    files, names = [trial.log.file.name for trial in trials], settings.by_file
    unused = [name for name in names if not any(names_file(name, file) for file in files)]
    if bare := [file for file in files if not any(names_file(name, file) for name in names)]:
        for name in unused:
            yield (
                f"log.by_file.{key_part(name)} names none of the logs, and was not used. "
                f"No table names {', '.join(bare)}."
            )


def _comparison(
    trials: Sequence[Trial],
    cases: Sequence[Case],
    rows: Sequence[Rows],
    pairs: Sequence[dict[str, Pairs]],
) -> dict[str, Any]:
    columns = dict.fromkeys(column for each in pairs for column in each)
    logs, warnings = [], []
    for trial, case, own in zip(trials, cases, rows, strict=True):
        logs.append(
            case.summary["log"]
            | {name: case.summary[name] for name in ("start", "end", "duration_h")}
            | {
                "timezone": case.timezone if trial.log.zone else None,
                "assumed": dict(trial.log.assumed),
                "conditions": trial.conditions,
            }
        )
        uses = use_warnings(logs[-1], own, is_alone=len(trials) == 1)
        warnings += [*trial.warnings, *uses, *case.summary["warnings"]]
    return {
        "errors": {c: errors_of(c, [each[c] for each in pairs if c in each]) for c in columns},
        "logs": logs,
        "warnings": list(dict.fromkeys(warnings)),
    }
