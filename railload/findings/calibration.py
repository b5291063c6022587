"""What a calibration found."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from railload.findings.agreement import errors_table
from railload.findings.blocks import Table
from railload.labels import clock_text


def calibration_blocks(found: Mapping[str, Any]) -> Iterator[Table]:
    if found["fitted"]:
        yield _fitted_table(found)
    if found["k_by_speed"]:
        yield _k_table(found["k_by_speed"])
    yield errors_table("Against the whole log" + "s" * (len(found["logs"]) > 1), found["errors"])
    if found["held_back"]:
        note = "The keys were first fitted without this part, and then to the whole."
        yield errors_table("In the part that was held back", found["held_back"], note)
    rows = [
        (
            log["file"],
            f"{clock_text(log['start'])} to {clock_text(log['end'])}",
            ", ".join(log["driven_by"]) or "nothing",
            log["conditions"],
        )
        for log in found["logs"]
    ]
    yield Table("", ("Log", "Run", "Drives", "Conditions"), rows, text_columns=4)


def _fitted_table(found: Mapping[str, Any]) -> Table:
    rows = []
    for name, each in found["fitted"].items():
        # Two digits of the interval's width, and three to five of the value.
        size = abs(each["value"]) or 1.0
        width = min(max(each["high"] - each["low"], size / 1000), size / 10)
        places = max(1 - math.floor(math.log10(width)), 0)
        start, value, low, high = (
            f"{each[part]:z,.{min(places, 9)}f}" for part in ("start", "value", "low", "high")
        )
        rows.append((name, start, value, f"{low} to {high}"))
    note = (
        f"Fitted to {' and '.join(found['fitted_to'])}. The intervals allow for errors that are "
        "correlated in time, but not for a sensor's bias or an input that is wrong."
    )
    return Table("Fitted keys", ("Key", "Start", "Fitted", "95 % interval"), rows, note=note)


def _k_table(k_by_speed: list[Mapping[str, float]]) -> Table:
    rows = [
        (
            f"{each['speed_kmh']:.0f}",
            *(f"{each[name]:.3f}" for name in ("conduction_w_m2k", "leakage_w_m2k", "k_w_m2k")),
            f"{each['low']:.3f} to {each['high']:.3f}",
            f"{each['loss_w_k']:,.1f}",
        )
        for each in k_by_speed
    ]
    header = ("Speed, km/h", "Conduction", "Leakage", "Together", "95 % interval", "Loss, W/K")
    note = "Conduction is at the outside film of each speed, and vehicle.k_w_m2k at 16 W/m²K."
    return Table("K of the fitted body, W/m²K", header, rows, text_columns=0, note=note)
