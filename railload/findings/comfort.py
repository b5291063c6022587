"""Comfort in service: ISO 7730's classes, and the limits of EN 13129."""

from collections.abc import Mapping
from typing import Any

from railload.findings.blocks import Table
from railload.labels import hours_text
from simcore.comfort import (
    AIR_LIMITS_K,
    CLASS_LIMITS,
    COLD_PANE_LIMITS_K,
    WALL_LIMITS_K,
    WARM_PANE_LIMITS_K,
)

_LIMITS = {
    "air": ("Air, from its set point", [AIR_LIMITS_K]),
    "walls": ("Walls and ceiling, from the air", [WALL_LIMITS_K]),
    "panes": ("Panes, warmer / colder than the air", [WARM_PANE_LIMITS_K, COLD_PANE_LIMITS_K]),
}


def comfort_blocks(summary: Mapping[str, Any]) -> list[Table]:
    """None for a car that is never in service, or a result from before comfort was found."""
    comfort = summary.get("comfort")
    if not comfort:
        return []
    classes = {
        f"{name.upper()}: PMV within ±{limit}": comfort[f"class_{name}_h"]
        for name, limit in zip("abc", CLASS_LIMITS, strict=True)
    } | {"Beyond C": comfort["beyond_class_c_h"]}
    votes = "PMV is {min_pmv:+z.1f} to {max_pmv:+z.1f}, and {mean_ppd_pct:.0f} % are dissatisfied"
    return [
        Table(
            "Comfort in service, by the best class of ISO 7730 that is met",
            ("Class", "Time", "Share"),
            [
                (label, _time(hours), f"{100 * hours / summary['in_service_h']:z.0f} %")
                for label, hours in classes.items()
            ],
            note=f"{votes.format(**comfort)} on average. Sun on the passengers is not counted. "
            "Clothing and the convection inside can each move PMV by a class or more.",
        ),
        Table(
            "Against the limits of EN 13129 (second-hand)",
            ("Difference", "Largest", "Limit q1", "Beyond it", "Limit q2", "Beyond it"),
            [_row(*_LIMITS[name], found) for name, found in comfort["en13129"].items()],
            note="Each face counts by its mean temperature, with heat that is given to the air. "
            "Radiant heaters, or supply air along the walls, would bring them closer.",
        ),
    ]


def _row(label: str, limits_k: list[tuple[float, float]], found: Mapping[str, float]) -> list[str]:
    row = [label, f"{found['max_difference_k']:.1f} K"]
    for level, limits in zip(("q1", "q2"), zip(*limits_k, strict=True), strict=True):
        hours = found[f"beyond_{level}_h"]
        row.append(" / ".join(f"{limit:g}" for limit in limits) + " K")
        row.append(f"✗ {hours_text(hours)}" if hours else "✓ never")
    return row


def _time(hours: float) -> str:
    return hours_text(hours) if hours > 1e-6 else "none"
