"""What the logs cannot tell, and what a fit should not be trusted for."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from typing import Any

import numpy as np

from railload.results.records import Rows
from railload.studies.calibration.intervals import covariance
from railload.studies.calibration.keys import Key
from simcore.arrays import Array

# Estimates that are correlated so strongly: always, and if both intervals are wide.
_ALIKE, _SIMILAR = 0.98, 0.9
# Half an interval, as a share of the value.
_WIDE, _VERY_WIDE = 0.1, 0.5
_ON_BOUND = 0.002
# Errors beyond these are more than sensors explain. The second is ASHRAE Guideline 14's for hours.
_MOST_RMS_K, _MOST_NMBE_PCT = 1.0, 10.0
_WORSE, _LEAST_RMS_K, _LEAST_CV_PCT = 3.0, 0.3, 5.0
# What a test may lack though the scenario has it: its column, the log's for it, and its words.
_USES = (
    ("passengers", "passengers", "{:,.0f} passengers"),
    ("fresh_air_m3_h", "fresh_air_m3_h", "{:,.0f} m³/h of fresh air"),
    ("appliances_w", "appliances_share", "{:,.0f} W of appliances"),
)


def use_warnings(log: Mapping[str, Any], rows: Rows) -> Iterator[str]:
    """A scenario for sizing is full of people, and a car under test is mostly empty."""
    taken = {
        name: words.format(mean)
        for column, name, words in _USES
        if name not in log["driven_by"]
        and (mean := np.average(rows[column], weights=rows["duration_s"])) > 0.5
    }
    if taken:
        yield (
            f"{log['file']} was run with the scenario's {', '.join(taken.values())}. If the test "
            f"had other, log them or set {', '.join(f'log.assumed.{name}' for name in taken)}."
        )


def has_no_effect(keys: Sequence[Key], jacobian: Array) -> list[bool]:
    """Rounding alone moves the run by less than this share of its noise."""
    return [bool(np.abs(jacobian[:, k]).max() * key.scale < 1e-4) for k, key in enumerate(keys)]


def key_warnings(
    keys: Sequence[Key], fitted: Mapping[str, Mapping[str, float]], jacobian: Array, spreads: Array
) -> Iterator[str]:
    matrix, idle = covariance(jacobian * spreads), has_no_effect(keys, jacobian)
    widths = []
    for key in keys:
        value, low, high = (fitted[key.name][part] for part in ("value", "low", "high"))
        size = max(abs(value), 0.01 * key.scale, 10.0 * key.name.endswith(("_c", "_k")))
        widths.append(max(high - value, value - low) / size)
    confused = set()
    for (a, one), (b, other) in combinations(enumerate(keys), 2):
        correlation = abs(matrix[a, b]) / np.sqrt(matrix[a, a] * matrix[b, b])
        if correlation > (_SIMILAR if min(widths[a], widths[b]) > _WIDE else _ALIKE):
            confused |= {a, b}
            yield (
                f"The log cannot tell {one.name} and {other.name} apart: their estimates are "
                f"correlated by {correlation:.3f}. Fix one, or add a log under other conditions."
            )
    for index, key in enumerate(keys):
        value = fitted[key.name]["value"]
        ends = {"lower": key.low, "upper": key.high}
        reach = _ON_BOUND * min(max(abs(value), key.scale), key.high - key.low)
        on = [side for side, end in ends.items() if abs(value - end) <= reach]
        if idle[index]:
            yield f"{key.name} has no effect on what the log measures, so it was not fitted."
        elif on:
            yield (
                f"{key.name} ends on its {on[0]} bound, {ends[on[0]]:.4g}, so no interval holds. "
                f"Widen the bound, or look for another input that is wrong. {key.barred}"
            ).strip()
        elif widths[index] > _VERY_WIDE and index not in confused:
            yield f"The log says little of {key.name}: see its interval."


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
