"""A fit from its first trial to its findings."""

import math
from collections.abc import Callable, Sequence
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from railload.engine.accounts.agreement import Pairs, errors_of
from railload.studies.calibration.fitting import Fit, Solution
from railload.studies.calibration.intervals import half_widths
from railload.studies.calibration.k_by_speed import k_parts_w_m2k, speeds_up_to
from railload.studies.calibration.keys import Key
from railload.studies.calibration.runs import LogRuns
from railload.studies.calibration.warnings import has_no_effect, key_warnings
from scenarios.loading import load
from simcore.arrays import Array
from simcore.constants import KMH_PER_M_S

_USUAL_ITERATIONS = 8


class Estimates(NamedTuple):
    values: dict[str, float]
    offsets_k: list[Array]  # of each log's start
    findings: dict[str, Any]
    idle: list[str]  # the keys that have no effect
    warnings: list[str]


def no_estimates(logs: Sequence[LogRuns]) -> Estimates:
    findings: dict[str, Any] = {"fitted": {}, "k_by_speed": [], "fitted_to": [], "held_back": {}}
    return Estimates({}, [np.empty(0)] * len(logs), findings, [], [])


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
    findings: dict[str, Any] = _with_intervals(problem, solution, logs) | {
        "fitted_to": list(dict.fromkeys(each.column for each in problem.series)),
        "held_back": _held_back(problem, first.unknowns),
    }
    warnings = list(key_warnings(keys, findings["fitted"], solution.jacobian, problem.spreads))
    if not solution.converged:
        warnings.append("The fit had not settled when it was stopped. Fit fewer keys.")
    idle = has_no_effect(keys, solution.jacobian)
    return Estimates(
        problem.values(solution.unknowns),
        [problem.offsets_k(solution.unknowns, index) for index in range(len(logs))],
        findings,
        [key.name for key, is_idle in zip(keys, idle, strict=True) if is_idle],
        warnings,
    )


def _held_back(problem: Fit, unknowns: Array) -> dict[str, Any]:
    later: dict[str, list[Pairs]] = {}
    for each in (each for each in problem.series if each.kept < len(each.firsts)):
        pairs = problem.pairs(unknowns, each.log)[each.column]
        later.setdefault(each.column, []).append(pairs.taken(slice(each.firsts[each.kept], None)))
    return {column: errors_of(column, several) for column, several in later.items()}


def _with_intervals(problem: Fit, solution: Solution, logs: Sequence[LogRuns]) -> dict[str, Any]:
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
