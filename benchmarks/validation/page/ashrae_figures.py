"""Figures for the section on ASHRAE 140."""

from pathlib import Path
from typing import Any

from benchmarks.markdown import table
from benchmarks.validation import ashrae_cases
from benchmarks.validation.ashrae_cases import Figure
from benchmarks.validation.checks import Check

_MOST_OUTSIDE = 6
_HEADINGS = {
    "heating_mwh": "heating, MWh",
    "cooling_mwh": "cooling, MWh",
    "peak_heating_kw": "peak heating, kW",
    "peak_cooling_kw": "peak cooling, kW",
    "mean_c": "mean, °C",
    "min_c": "lowest, °C",
    "max_c": "highest, °C",
}


def ashrae_figures(weather: Path) -> dict[str, Any]:
    cases = [ashrae_cases.figures(name, weather) for name in ashrae_cases.NAMES]
    outside = [figure for case in cases for figure in case if figure.outside]
    tables = []
    for floats in (False, True):
        alike = [case for case in cases if case[0].is_temperature == floats]
        header = ("case", *(_HEADINGS[figure.name] for figure in alike[0]))
        tables.append(table(header, ((case[0].case, *map(_cell, case)) for case in alike)))
    count = sum(map(len, cases))
    return {
        "tables": tables,
        "count": count,
        "in_range": count - len(outside),
        "checks": [
            Check("all", "figures out of range", len(outside), _MOST_OUTSIDE),
            *(Check(f.case, _HEADINGS[f.name], f.outside, *f.allowed) for f in outside),
        ],
    }


def _cell(figure: Figure) -> str:
    digits = 1 if figure.is_temperature else 3
    value, lowest, highest = (f"{each:.{digits}f}" for each in figure[2:])
    return f"{f'**{value}**' if figure.outside else value} ({lowest} to {highest})"
