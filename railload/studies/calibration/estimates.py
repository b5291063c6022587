"""A fit from its first trial to its findings."""

import math
from collections.abc import Callable, Sequence
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from railload.engine.accounts.agreement import Pairs, errors_of
from railload.studies.calibration.fitting import Fit, Solution
from railload.studies.calibration.intervals import Intervals, intervals
from railload.studies.calibration.k_by_speed import k_parts_w_m2k, speeds_up_to
from railload.studies.calibration.keys import Key
from railload.studies.calibration.runs import LogRuns
from railload.studies.calibration.warnings import key_warnings, pull_warnings
from scenarios.loading import load
from simcore.arrays import Array
from simcore.constants import KMH_PER_M_S

_USUAL_ITERATIONS = 8


class Estimates(NamedTuple):
    values: dict[str, float]
    offsets_k: list[Array]  # of each log's start
    findings: dict[str, Any]
    unbounded: dict[str, tuple[float, float]]  # the intervals before the bounds cut them
    warnings: list[str]


def no_estimates(logs: Sequence[LogRuns]) -> Estimates:
    findings: dict[str, Any] = {name: {} for name in ("fitted", "not_fitted", "correlations")}
    findings |= {"k_by_speed": [], "fitted_to": [], "held_back": {}}
    return Estimates({}, [np.empty(0)] * len(logs), findings, {}, [])


def estimates(
    logs: Sequence[LogRuns],
    keys: Sequence[Key],
    hold_back: float,
    progress: Callable[[float], object],
) -> Estimates:
    # How many runs a fit takes is not known beforehand, so its progress only nears the end.
    runs, usual = count(1), _USUAL_ITERATIONS * (len(keys) + 5) * len(logs) / 2
    problem = Fit(logs, keys, hold_back, lambda: progress(-math.expm1(-next(runs) / usual)))
    first = problem.solve(problem.start, whole=False)
    solution = problem.solve(first.unknowns, whole=True)
    idle = problem.idle_keys(solution)
    found, k_by_speed = _with_intervals(problem, solution, logs, idle)
    told = {key.name: index for index, key in enumerate(keys) if key.name not in idle}
    values = {name: float(solution.unknowns[index]) for name, index in told.items()}
    unbounded = {
        name: (value - half, value + half)
        for (name, value), half in zip(
            values.items(), found.halves[[*told.values()]].tolist(), strict=True
        )
    }
    findings: dict[str, Any] = {
        "fitted": {
            key.name: {
                "value": values[key.name],
                "low": max(unbounded[key.name][0], key.low),
                "high": min(unbounded[key.name][1], key.high),
                "start": key.start if key.given is None else key.given,
            }
            for key in keys
            if key.name in told
        },
        "not_fitted": {key.name: key.given for key in keys if key.name in idle},
        "correlations": {
            name: {other: float(found.correlations[a, b]) for other, b in told.items() if a != b}
            for name, a in told.items()
        },
        "k_by_speed": k_by_speed,
        "fitted_to": list(dict.fromkeys(each.column for each in problem.series)),
        "held_back": _held_back(problem, first.unknowns),
    }
    warnings = [
        *pull_warnings(keys, findings, [log.name for log in logs], found.pulls),
        *key_warnings(keys, findings["fitted"], solution.jacobian, problem.spreads),
    ]
    if not solution.converged:
        warnings.append("The fit had not settled when it was stopped. Fit fewer keys.")
    offsets_k = [problem.offsets_k(solution.unknowns, index) for index in range(len(logs))]
    return Estimates(values, offsets_k, findings, unbounded, warnings)


def _held_back(problem: Fit, unknowns: Array) -> dict[str, Any]:
    later: dict[str, list[Pairs]] = {}
    for each in (each for each in problem.series if each.kept < len(each.firsts)):
        pairs = problem.pairs(unknowns, each.log)[each.column]
        later.setdefault(each.column, []).append(pairs.taken(slice(each.firsts[each.kept], None)))
    return {column: errors_of(column, several) for column, several in later.items()}


def _with_intervals(
    problem: Fit, solution: Solution, logs: Sequence[LogRuns], idle: Sequence[str]
) -> tuple[Intervals, list[dict[str, float]]]:
    """The intervals of the keys and then of the body's K at each speed, and that K."""
    keys, unknowns = problem.keys, solution.unknowns

    def told(at: Array) -> dict[str, float]:
        return {name: value for name, value in problem.values(at).items() if name not in idle}

    plans = [log.plan(told(unknowns)) for log in logs]
    speeds_kmh = speeds_up_to(KMH_PER_M_S * max(p.journey.speed_range_m_s[1] for p in plans))
    conduction, leakage, area_m2 = k_parts_w_m2k(plans[0].scenario, speeds_kmh)

    def total_k(at: Array) -> Array:
        parts = k_parts_w_m2k(load(plans[0].scenario, told(at)), speeds_kmh)
        return parts[0] + parts[1]

    gradients = np.eye(len(keys) + len(speeds_kmh), len(unknowns))
    gradients[len(keys) :] = 0.0
    for index in range(len(keys)):
        gradients[len(keys) :, index] = problem.nudged(unknowns, index, total_k)
    times_s, of_logs = zip(*((each.time_s, each.log) for each in problem.series), strict=True)
    found = intervals(
        solution.jacobian, solution.residuals, times_s, of_logs, problem.spreads, gradients
    )
    # The logs can disagree only at speeds that they share, but a wrong input bears on all.
    halves, apart = found.halves[len(keys) :], found.apart[len(keys) :]
    halves = np.sqrt(np.maximum(halves**2 - apart**2, 0.0) + apart.max() ** 2)
    parts = np.column_stack([speeds_kmh, conduction, leakage, halves]).tolist()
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
    return found, k_by_speed if gradients[len(keys) :].any() else []
