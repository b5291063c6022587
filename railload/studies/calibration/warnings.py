"""What the logs cannot tell, and what a fit should not be trusted for."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from pathlib import PurePath
from typing import Any

import numpy as np

from railload.findings.calibration import figure_text
from railload.results.records import Rows
from railload.studies.calibration.intervals import covariance
from railload.studies.calibration.keys import Key
from scenarios.schema.log import key_part
from simcore.arrays import Array

# Estimates that are correlated so strongly: always, and if both intervals are wide.
_ALIKE, _SIMILAR = 0.98, 0.9
# Half an interval, as a share of the value.
_WIDE, _VERY_WIDE = 0.1, 0.5
_ON_BOUND = 0.002
_SLIGHT = 0.01  # a disagreement that decides nothing
# Errors beyond these are more than sensors explain. The second is ASHRAE Guideline 14's for hours.
_MOST_RMS_K, _MOST_NMBE_PCT = 1.0, 10.0
_WORSE, _LEAST_RMS_K, _LEAST_CV_PCT = 3.0, 0.3, 5.0
# What a test may lack though the scenario has it: its column, the log's for it, and its words.
_USES = (
    ("passengers", "passengers", "{:,.0f} passengers"),
    ("fresh_air_m3_h", "fresh_air_m3_h", "{:,.0f} m³/h of fresh air"),
    ("appliances_w", "appliances_share", "{:,.0f} W of appliances"),
)


def use_warnings(log: Mapping[str, Any], rows: Rows, is_alone: bool) -> Iterator[str]:
    """A scenario for sizing is full of people, and a car under test is mostly empty."""
    taken = {
        name: words.format(mean)
        for column, name, words in _USES
        if name not in log["driven_by"]
        and (mean := np.average(rows[column], weights=rows["duration_s"])) > 0.5
    }
    if taken:
        table = "log" if is_alone else f"log.by_file.{key_part(PurePath(log['file']).stem)}"
        yield (
            f"{log['file']} was run with the scenario's {', '.join(taken.values())}. If the test "
            f"had other, log them or set {', '.join(f'{table}.assumed.{name}' for name in taken)}."
        )


def _size(key: Key, value: float) -> float:
    return max(abs(value), 0.01 * key.scale, 10.0 * key.name.endswith(("_c", "_k")))


def key_warnings(
    keys: Sequence[Key], fitted: Mapping[str, Mapping[str, float]], jacobian: Array, spreads: Array
) -> Iterator[str]:
    """A key that is not among those `fitted` has no effect."""
    matrix, widths = covariance(jacobian * spreads), {}
    for index, key in enumerate(keys):
        if key.name in fitted:
            value, low, high = (fitted[key.name][part] for part in ("value", "low", "high"))
            widths[index] = max(high - value, value - low) / _size(key, value)
    confused = set()
    for a, b in combinations(widths, 2):
        correlation = abs(matrix[a, b]) / np.sqrt(matrix[a, a] * matrix[b, b])
        if correlation > (_SIMILAR if min(widths[a], widths[b]) > _WIDE else _ALIKE):
            confused |= {a, b}
            yield (
                f"The log cannot tell {keys[a].name} and {keys[b].name} apart: their estimates are "
                f"correlated by {correlation:.3f}. Fix one, or add a log under other conditions."
            )
    for index, key in enumerate(keys):
        if index not in widths:
            yield f"{key.name} has no effect on what the log measures, so it was not fitted."
        elif on_bound := _on_bound(key, fitted[key.name]["value"]):
            yield on_bound
        elif widths[index] > _VERY_WIDE and index not in confused:
            yield f"The log says little of {key.name}: see its interval."


def _on_bound(key: Key, value: float) -> str:
    reach = _ON_BOUND * min(max(abs(value), key.scale), key.high - key.low)
    for side, end, barred in zip(("lower", "upper"), (key.low, key.high), key.barred, strict=True):
        if abs(value - end) <= reach:
            is_final = barred or end in (key.limits or ())
            remedy = "It can go no further, so look" if is_final else "Widen the bound, or look"
            return (
                f"{key.name} ends on its {side} bound, {figure_text(end)}, so no interval holds. "
                f"{remedy} for another input that is wrong."
                + f" Beyond it: {barred}"
                * bool(barred)
            )
    return ""


def pull_warnings(
    keys: Sequence[Key], found: Mapping[str, Any], names: Sequence[str], pulls: Array
) -> Iterator[str]:
    """`pulls` holds, for each log, the moves of the keys and then of K at each speed."""
    if not pulls.any():
        return
    told: list[tuple[str, float, float, Array]] = [
        (key.name, value, _size(key, value), (value + moves).clip(key.low, key.high))
        for key, moves in zip(keys, pulls.T, strict=False)
        if key.name in found["fitted"]
        and not _on_bound(key, value := found["fitted"][key.name]["value"])
    ]
    speeds = [
        (f"K at {each['speed_kmh']:.0f} km/h", k, k, (k + moves).clip(0.0))
        for each, moves in zip(found["k_by_speed"], pulls.T[len(keys) :], strict=False)
        for k in [each["k_w_m2k"]]
    ]

    def texts(figures: list[tuple[str, float, float, Array]]) -> Iterator[str]:
        for name, value, size, others in figures:
            if withouts := [
                f"about {figure_text(others[log], 3)} "
                + (f"from {names[1 - log]} alone" if len(names) == 2 else f"without {names[log]}")
                for log in sorted({int(others.argmin()), int(others.argmax())}, reverse=True)
                if abs(others[log] - value) > _SLIGHT * size
            ]:
                yield f"{name} is {figure_text(value, 3)}, but {' and '.join(withouts)}"

    # Logs that cannot tell the keys apart may still differ in their sum.
    if pulled := [*texts(told)] or [*texts(speeds)][:1]:
        yield (
            f"The logs disagree by more than their noise: {'; '.join(pulled)}. The intervals were "
            "widened for that. An input of one log is probably wrong, such as its passengers or "
            "fresh air. log.by_file gives each log its own."
        )


def error_warnings(
    columns: Sequence[str], errors: Mapping[str, Any], held_back: Mapping[str, Any]
) -> Iterator[str]:
    for column in columns:
        own, later = errors[column], held_back.get(column)
        is_temperature = column.endswith("_c")
        if (is_temperature and own["rms"] > _MOST_RMS_K) or abs(
            own.get("nmbe_pct", 0)
        ) > _MOST_NMBE_PCT:
            yield (
                f"Even when fitted, the run does not follow {column}. Another input is wrong or "
                "missing, and the fitted keys make up for it."
            )
        elif (
            later
            and later["rms"] > max(_WORSE * own["rms"], _LEAST_RMS_K * is_temperature)
            and later.get("cv_rmse_pct", np.inf) > _LEAST_CV_PCT
        ):
            yield (
                f"A fit to the first part of the log foretells {column} poorly in the part that "
                "was held back. Either that part holds new conditions, or the model is wrong."
            )
