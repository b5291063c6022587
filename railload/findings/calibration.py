"""What a calibration found."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from railload.findings.agreement import errors_table
from railload.findings.blocks import Table
from railload.labels import clock_text


def figure_text(value: float, digits: int = 4) -> str:
    """To so many digits, with no exponent."""
    rounded = float(f"{value:.{digits}g}")
    return f"{rounded:z,.9f}".rstrip("0").rstrip(".")


def fitted_texts(each: Mapping[str, float]) -> tuple[str, str]:
    """A key's value and its interval: to two digits of the interval's width, and four at most."""
    size = max(abs(each["value"]), abs(each["low"]), abs(each["high"])) or 1.0
    size = abs(each["value"]) if abs(each["value"]) > size / 1000 else size
    width = min(max(each["high"] - each["low"], size / 100), size / 10)
    places = min(max(1 - math.floor(math.log10(width)), 0), 9)
    value, low, high = (f"{each[part]:z,.{places}f}" for part in ("value", "low", "high"))
    return value, f"{low} to {high}"


def calibration_blocks(found: Mapping[str, Any]) -> Iterator[Table]:
    if found["fitted"] or found["not_fitted"]:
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
            _run_text(log),
            ", ".join(
                f"{name} = {figure_text(log['assumed'][name])}" if name in log["assumed"] else name
                for name in log["driven_by"]
            )
            or "nothing",
            log["conditions"],
        )
        for log in found["logs"]
    ]
    yield Table("", ("Log", "Run", "Drives", "Conditions"), rows, text_columns=4)


def _run_text(log: Mapping[str, Any]) -> str:
    if log["timezone"] is None:
        return f"{figure_text(log['duration_h'], 3)} h, with no date"
    return f"{clock_text(log['start'])} to {clock_text(log['end'])} ({log['timezone']})"


def _fitted_table(found: Mapping[str, Any]) -> Table:
    rows = [
        (name, figure_text(each["start"]), *fitted_texts(each))
        for name, each in found["fitted"].items()
    ]
    rows += [
        (name, "left out" if given is None else figure_text(given), "not fitted", "")
        for name, given in found["not_fitted"].items()
    ]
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
