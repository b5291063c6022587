"""The scenario with its fitted keys, and with their intervals as ranges to draw from."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from scenarios.loading import load_design
from scenarios.schema.scenario import Design, origin_of
from scenarios.schema.sweep import CORRELATIONS, RANGES, UNBOUNDED

# Keys that are less correlated than this are written as plain ranges.
_SLIGHT = 0.2
_MOST_DECIMALS = 12


def with_fitted(
    design: Design, found: Mapping[str, Any], unbounded: Mapping[str, tuple[float, float]]
) -> Design:
    """Without the log, which would otherwise drive every run."""
    fitted = found["fitted"]
    changes: dict[str, Any] = {name: _typed(each["value"]) for name, each in fitted.items()}
    if design.log:
        written = origin_of(design).written["log"]
        changes["log.file" if written.keys() - {"file"} else "log"] = None
    ends = {name: [_typed(each["low"]), _typed(each["high"])] for name, each in fitted.items()}
    ranges: dict[str, Any] = {name: each for name, each in ends.items() if each[0] < each[1]}
    for name, others in _rounded(found["correlations"], list(ranges)).items():
        whole = [*map(_typed, unbounded[name])]
        ranges[name] = dict(zip(("from", "to"), ends[name], strict=True))
        ranges[name] |= ({} if whole == ends[name] else {UNBOUNDED: whole}) | {CORRELATIONS: others}
    if ranges:
        sweep = dict(design.sweep or {})
        earlier = {name: _apart(each, fitted) for name, each in sweep.get(RANGES, {}).items()}
        changes["sweep"] = sweep | {RANGES: earlier | ranges}
    return load_design(design, changes)


def _typed(value: float) -> float:
    return float(f"{value:.6g}")


def _rounded(found: Mapping[str, Any], names: list[str]) -> dict[str, dict[str, float]]:
    """With the decimals that keep the width of the narrowest combination of the keys."""
    matrix = np.array([[found[one].get(other, 1.0) for other in names] for one in names])
    if len(names) < 2 or np.abs(matrix - np.eye(len(names))).max() < _SLIGHT:
        return {}
    least = max(np.linalg.eigvalsh(matrix)[0], 10.0**-_MOST_DECIMALS)
    decimals = min(int(np.ceil(np.log10(5 * len(names) / least))), _MOST_DECIMALS)
    matrix = ((matrix + matrix.T) / 2).round(decimals) + 0.0
    return {
        one: {other: each for other, each in zip(names, row, strict=True) if other != one}
        for one, row in zip(names, matrix.tolist(), strict=True)
    }


def _apart(stated: Any, refitted: Mapping[str, Any]) -> Any:
    """An earlier fit's range, without its ties to the keys that have been fitted again."""
    if not isinstance(stated, Mapping) or CORRELATIONS not in stated:
        return stated
    kept = {name: each for name, each in stated[CORRELATIONS].items() if name not in refitted}
    return {**stated, CORRELATIONS: kept}
