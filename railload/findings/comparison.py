"""Cases side by side, with their differences from a baseline."""

from itertools import islice
from typing import TYPE_CHECKING, Any

from railload.findings.blocks import Table
from railload.results.layout import to_json

if TYPE_CHECKING:
    from railload.studies.comparison import Comparison

_MOST_CASES_SHOWN = 500
_MOST_SETTINGS_SHOWN = 4
HEADINGS = {
    "peak_cooling_kw": "Peak\ncooling\nkW",
    "cooling_kwh": "Cooling\nkWh",
    "peak_heating_kw": "Peak\nheating\nkW",
    "heating_kwh": "Heating\nkWh",
    "electric_kwh": "Electric\nkWh",
    "peak_service_electric_kw": "Peak in\nservice\nel. kW",
    "max_trip_electric_kwh": "Most in\na trip\nel. kWh",
    "max_cabin_temp_c": "Cabin\nmax\n°C",
    "min_cabin_temp_c": "Cabin\nmin\n°C",
    "max_cabin_rh_pct": "RH\nmax\n%",
    "max_co2_ppm": "CO₂\nmax\nppm",
}


def has_per_cent(figure: str) -> bool:
    """Per cent of a temperature, or of a concentration, would mislead."""
    return not figure.endswith(("_c", "_pct", "_ppm"))


def cases_table(title: str, comparison: "Comparison") -> Table:
    keys = [*comparison.settings_shown(_MOST_SETTINGS_SHOWN), *comparison.keys]
    labels = ["file"] * (comparison.file_count > 1) + keys
    changes = {
        name: ("Δ %", f"change_{name}_pct") if has_per_cent(name) else ("Δ", f"difference_{name}")
        for name in comparison.main_figures
    }
    header = ["Case", *map(_stacked, labels)]
    for name in comparison.figures:
        header += [HEADINGS.get(name) or _stacked(name), *changes.get(name, ())[:1]]
    rows = []
    for index, case in enumerate(islice(comparison.cases(), _MOST_CASES_SHOWN)):
        row = [str(index), *(_value_text(case.get(label, "")) for label in labels)]
        differences, is_base = comparison.differences(case), index == comparison.baseline
        for name in comparison.figures:
            row.append(_figure_text(name, case))
            if name in changes:
                row.append("base" if is_base else _change_text(differences[changes[name][1]]))
        rows.append(row)
    some = f"These are the first {len(rows)} of {comparison.count:,} cases. An export holds all."
    return Table(title, header, rows, 1 + len(labels), some * (comparison.count > len(rows)))


def _stacked(name: str, width: int = 12) -> str:
    """A long key on several lines, broken after its dots and underscores."""
    lines = [""]
    for part in name.replace(".", ".\0").replace("_", "_\0").split("\0"):
        if lines[-1] and (len(lines[-1] + part) > width or lines[-1].endswith(".")):
            lines.append("")
        lines[-1] += part
    return "\n".join(lines)


def _value_text(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.12g}"
    return value if isinstance(value, str) else to_json(value)


def _figure_text(name: str, case: dict[str, Any]) -> str:
    if name not in case:
        return "failed" * ("error" in case)
    if name.endswith("_error"):
        return f"{case[name]:.1e}"
    decimals = 0 if name.endswith("_ppm") else 2 if name.endswith("_kw") else 1
    return f"{case[name]:z,.{decimals}f}"


def _change_text(change: float | None) -> str:
    if change is None:
        return ""
    if abs(change) < 1e-9:
        return "0"
    return f"{change:+.1g}" if abs(change) < 0.1 else f"{change:+,.1f}"
