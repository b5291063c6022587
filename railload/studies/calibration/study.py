"""`railload.calibrate`."""

import json
import math
import os
from collections.abc import Callable, Iterable, Sequence
from itertools import count
from pathlib import Path
from typing import Any

import numpy as np

from railload.arguments import number
from railload.engine.accounts.agreement import Pairs, errors_of
from railload.engine.plan import make_plan
from railload.engine.stages import Stages
from railload.findings.blocks import Block
from railload.findings.calibration import calibration_blocks
from railload.findings.shown import Shown
from railload.results.publishing import publishing, require_writable
from railload.results.records import Case, Rows
from railload.results.result import Contents, Result
from railload.studies.calibration.fitting import Fit, Solution
from railload.studies.calibration.intervals import CONFIDENCE, half_widths
from railload.studies.calibration.k_by_speed import k_parts_w_m2k, speeds_up_to
from railload.studies.calibration.keys import Wanted, keys_of, wanted_bounds
from railload.studies.calibration.runs import LogRuns
from railload.studies.calibration.trials import Trial, trial_of
from railload.studies.calibration.warnings import error_warnings, has_no_effect, key_warnings
from scenarios.loading import Source, errors_at_key, load, load_design
from scenarios.schema.scenario import Design, origin_of
from scenarios.toml_writing import scenario_text
from simcore.arrays import Array
from simcore.constants import KMH_PER_M_S
from simcore.errors import InputError

MOST_LOGS = 30
_USUAL_ITERATIONS = 8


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

    `log` is a path or a DataFrame, or a list of those. Left out, it is the scenario's `log.file`.
    `fit` lists keys, each as KEY or KEY=LOW:HIGH, or maps them to their bounds or to None. The
    share `hold_back` at the end of each log tests a fit to the rest. With `output` the fitted
    scenario is written to that TOML file, which is replaced only with `force`.
    """
    design, wanted, stages = load_design(scenario), wanted_bounds(fit), Stages()
    hold_back = number("hold_back", hold_back, 0, 0.9)
    if output is not None:
        require_scenario_name(Path(output), force)
    trials = [trial_of(design, source, stages) for source in _sources(design, log)]
    logs = [LogRuns(trial.scenario, stages) for trial in trials]
    found: dict[str, Any] = {"fitted": {}, "held_back": {}, "k_by_speed": []}
    values, offsets_k = {}, [np.empty(0)] * len(logs)
    if wanted:
        keys = keys_of(trials[0].scenario, wanted, lambda each: make_plan(each, stages))
        runs, usual = count(1), _USUAL_ITERATIONS * (len(keys) + 5) * len(logs)
        report = progress or (lambda _: None)
        problem = Fit(logs, keys, hold_back, lambda: report(-math.expm1(-next(runs) / usual)))
        first = problem.solve(problem.start, whole=False)
        found["held_back"] = _held_back(problem, first.unknowns)
        solution = problem.solve(first.unknowns, whole=True)
        found |= _estimates(problem, solution, logs)
        values = problem.values(solution.unknowns)
        offsets_k = [problem.offsets_k(solution.unknowns, index) for index in range(len(logs))]

    cases, rows, pairs = zip(*map(_recorded, logs, [values] * len(logs), offsets_k), strict=True)
    found |= _comparison(trials, cases, pairs)
    if wanted:
        columns = list(dict.fromkeys(each.column for each in problem.series))
        found["fitted_to"] = columns
        found["warnings"] += [
            *key_warnings(keys, found["fitted"], solution.jacobian, problem.spreads),
            *error_warnings(columns, found["errors"], found["held_back"]),
            *["The fit had not settled when it was stopped."] * (not solution.converged),
        ]
        idle = [
            key.name
            for key, none in zip(keys, has_no_effect(keys, solution.jacobian), strict=True)
            if none
        ]
    else:
        logs[0].fitted_columns({}, list(found["errors"]))
        idle = []
    fitted = _with_fitted(design, {k: v for k, v in found["fitted"].items() if k not in idle})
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


def _sources(design: Design, log: Any) -> list[Any]:
    sources = list(log) if isinstance(log, list | tuple) else [log]
    if design.vehicle is None:
        raise InputError(f"{origin_of(design).name}: there is no table [vehicle]. Add one.")
    if log is None or not sources:
        if design.log is None or design.log.file is None:
            with errors_at_key(design, "log.file"):
                raise InputError("there is no log. Set this key, or give one with --log.")
        return [None]
    if len(sources) > MOST_LOGS:
        raise InputError(f"there are {len(sources)} logs. Give {MOST_LOGS} at most.")
    return sources


def _held_back(problem: Fit, unknowns: Array) -> dict[str, Any]:
    later: dict[str, list[Pairs]] = {}
    for each in (each for each in problem.series if each.kept < len(each.firsts)):
        pairs = problem.pairs(unknowns, each.log)[each.column]
        later.setdefault(each.column, []).append(pairs.taken(slice(each.firsts[each.kept], None)))
    return {column: errors_of(column, several) for column, several in later.items()}


def _estimates(problem: Fit, solution: Solution, logs: Sequence[LogRuns]) -> dict[str, Any]:
    """Each key, and the body's K at each speed, with their intervals."""
    keys, unknowns = problem.keys, solution.unknowns
    plans = [log.plan(problem.values(unknowns)) for log in logs]
    speeds_kmh = speeds_up_to(
        KMH_PER_M_S * max(float(p.journey.motion.speed_m_s.max()) for p in plans)
    )
    conduction, leakage, area_m2 = k_parts_w_m2k(plans[0].scenario, speeds_kmh)

    def total_k(at: Array) -> Array:
        parts = k_parts_w_m2k(load(plans[0].scenario, problem.values(at)), speeds_kmh)
        return parts[0] + parts[1]

    gradients = np.eye(len(keys) + len(speeds_kmh), len(unknowns))
    gradients[len(keys) :] = 0.0
    for index in range(len(keys)):
        gradients[len(keys) :, index] = problem.nudged(unknowns, index, total_k)
    times_s = [each.time_s for each in problem.series]
    halves = half_widths(solution.jacobian, solution.residuals, times_s, problem.spreads, gradients)
    fitted = {
        key.name: {
            "value": value,
            "low": max(value - half, key.low),
            "high": min(value + half, key.high),
            "start": key.start,
        }
        for key, value, half in zip(keys, unknowns.tolist(), halves.tolist(), strict=False)
    }
    parts = np.column_stack([speeds_kmh, conduction, leakage, halves[len(keys) :]]).tolist()
    k_by_speed = [
        {
            "speed_kmh": speed_kmh,
            "conduction_w_m2k": through,
            "leakage_w_m2k": by_air,
            "k_w_m2k": through + by_air,
            "low": max(through + by_air - half, 0.0),
            "high": through + by_air + half,
            "loss_w_k": (through + by_air) * area_m2,
        }
        for speed_kmh, through, by_air, half in parts
    ]
    # A K that no fitted key bears on is the scenario's own, and no finding.
    return {"fitted": fitted, "k_by_speed": k_by_speed if gradients[len(keys) :].any() else []}


def _recorded(
    log: LogRuns, values: dict[str, float], offsets_k: Array
) -> tuple[Case, Rows, dict[str, Pairs]]:
    pieces: list[Rows] = []
    case, pairs = log.run(values, offsets_k, pieces.append)
    return case, Rows.joined(pieces), pairs


def _comparison(
    trials: Sequence[Trial], cases: Sequence[Case], pairs: Sequence[dict[str, Pairs]]
) -> dict[str, Any]:
    columns = dict.fromkeys(column for each in pairs for column in each)
    logs, warnings = [], []
    for trial, case in zip(trials, cases, strict=True):
        span = {name: case.summary[name] for name in ("start", "end")}
        logs.append(case.summary["log"] | span | {"conditions": trial.conditions})
        warnings += [*trial.warnings, *case.summary["warnings"]]
    return {
        "errors": {c: errors_of(c, [each[c] for each in pairs if c in each]) for c in columns},
        "logs": logs,
        "warnings": list(dict.fromkeys(warnings)),
    }


def _with_fitted(design: Design, fitted: dict[str, dict[str, float]]) -> Design:
    """Without the log, which would otherwise drive every run."""
    changes: dict[str, Any] = {name: float(f"{each['value']:.6g}") for name, each in fitted.items()}
    if design.log:
        changes["log.file"] = None
    ranges = {
        name: ends
        for name, each in fitted.items()
        if (ends := [float(f"{each[end]:.6g}") for end in ("low", "high")])[0] < ends[1]
    }
    if ranges:
        sweep = dict(design.sweep or {})
        changes["sweep"] = sweep | {"ranges": dict(sweep.get("ranges", {})) | ranges}
    return load_design(design, changes)
