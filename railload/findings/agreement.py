"""How well a run agrees with a log."""

from collections.abc import Iterator, Mapping
from typing import Any

from railload.findings.blocks import Table
from railload.findings.names import name_and_unit, span_text

_NOTE = "Bias is simulated less measured."
_POWER_NOTE = " NMBE and CV(RMSE) are bias and RMS error as shares of the measured mean."


def agreement_blocks(summary: Mapping[str, Any]) -> Iterator[Table]:
    """Of a run's summary. There are none without a log."""
    if log := summary.get("log"):
        yield errors_table(f"Against {log['file']}", log["errors"], driven_text(log))


def driven_text(log: Mapping[str, Any]) -> str:
    return f"The log gave the run {', '.join(log['driven_by'])}." if log["driven_by"] else ""


def errors_table(title: str, errors: Mapping[str, Any], note: str = "") -> Table:
    has_power = any("nmbe_pct" in each for each in errors.values())
    rows = []
    for column, each in errors.items():
        name, unit = name_and_unit(column)
        scale, unit = (1e-3, "kW") if unit == "W" else (1.0, unit)
        difference = "K" if unit == "°C" else unit
        shares = [f"{each[n]:z.1f} %" if n in each else "" for n in ("nmbe_pct", "cv_rmse_pct")]
        rows.append(
            (
                name,
                f"{each['rows']:,} × {span_text(each['row_s'])}",
                f"{scale * each['measured_mean']:z,.2f} {unit}",
                f"{scale * each['bias']:+z,.2f} {difference}",
                f"{scale * each['rms']:,.2f} {difference}",
                *shares * has_power,
            )
        )
    header = (
        "Column",
        "Rows",
        "Measured mean",
        "Bias",
        "RMS error",
        *("NMBE", "CV(RMSE)") * has_power,
    )
    return Table(title, header, rows, note=f"{note} {_NOTE}{_POWER_NOTE * has_power}".strip())
