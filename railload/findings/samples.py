"""How sure a result is, from a sweep that drew its keys from ranges."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from railload.findings.blocks import Finding, Table, Tile
from railload.findings.calibration import figure_text
from railload.findings.names import decimals_for, label_of, name_and_unit
from simcore.arrays import Array

Summary = Mapping[str, Any]

_MOST_RANKED = 3
_WORTH_MEASURING = 0.8  # of the variance
_LEAST_EXPLAINED = 0.8
# A figure of a few watts spreads by many per cent, and decides nothing.
_SLIGHT = 0.1


def main_figures(summary: Summary) -> list[str]:
    """The loads that spread, but not the heating of a summer's day. Or else the cabin's figures."""
    highs = {name: each["p95"] for name, each in summary["percentiles"].items()}

    def is_slight(name: str) -> bool:
        other = name.replace(
            *(("cooling", "heating") if "cooling" in name else ("heating", "cooling"))
        )
        return other != name and highs[name] < _SLIGHT * highs.get(other, 0)

    spread = [name for name in highs if summary["effects"][name] and not is_slight(name)]
    return [name for name in spread if name.endswith(("_kw", "_kwh"))] or spread


def sample_decimals(values: Array) -> int:
    """Four digits at most, however narrow the spread."""
    return min(decimals_for(values), decimals_for(np.abs(values).max(keepdims=True)) + 1)


def range_text(stated: Mapping[str, Any]) -> str:
    if stated["relative"]:
        return f"{stated['low']:+g} to {stated['high']:+g} %"
    low, high = stated["low"], stated["high"]
    # Three digits, or as many as tell the ends apart.
    digits = max(2 + math.ceil(math.log10(max(abs(low), abs(high)) / (high - low))), 3)
    return f"{figure_text(low, digits)} to {figure_text(high, digits)}"


def sample_tiles(summary: Summary) -> list[Tile]:
    tiles = []
    for name in main_figures(summary)[:_MOST_RANKED]:
        low, middle, high = _texts(summary, name)
        label, unit = name_and_unit(name)
        tiles.append(Tile(label, middle, unit, f"{low} to {high} in 9 cases of 10"))
    return tiles


def sample_findings(summary: Summary) -> Iterator[Finding]:
    for name in main_figures(summary)[:2]:
        effects = summary["effects"][name]
        sums = np.cumsum([each["share"] for each in effects])
        count = min(int(np.searchsorted(sums, _WORTH_MEASURING)) + 1, _MOST_RANKED, len(sums))
        keys, label = ", then ".join(each["key"] for each in effects[:count]), _in_text(name)
        yield Finding(
            f"To be surer of {label}, measure {keys}. "
            f"That is {100 * sums[count - 1]:.0f} % of its variance."
        )
        if sums[-1] < _LEAST_EXPLAINED:
            yield Finding(
                f"The keys one by one explain only {100 * sums[-1]:.0f} % of the variance of "
                f"{label}. The rest comes from keys acting together, or needs more samples."
            )


def sample_tables(summary: Summary) -> Iterator[Table]:
    spreading = [name for name in summary["effects"] if len(set(_texts(summary, name))) > 1]
    is_tied = any(each.get("correlations") for each in summary["ranges"].values())
    how = ", and correlated keys move together" if is_tied else " and by itself"
    yield Table(
        "Spread",
        ("Figure", "5 %", "50 %", "95 %"),
        [(label_of(name), *_texts(summary, name)) for name in spreading or summary["effects"]],
        note=f"Each range is drawn evenly{how}. The spread holds no error of the model, nor of any "
        "key without a range.",
    )
    names, ranges = main_figures(summary), summary["ranges"]
    shares = [{each["key"]: each["share"] for each in summary["effects"][name]} for name in names]
    yield Table(
        "Share of the variance, %",
        ("Key", "Range", "From", *(name_and_unit(name)[0] for name in names)),
        [
            (
                key,
                range_text(ranges[key]),
                ranges[key]["origin"],
                *(f"{100 * own[key]:.0f}" for own in shares),
            )
            for key in (shares[0] if shares else ranges)
        ],
        text_columns=3,
    )


def _texts(summary: Summary, name: str) -> list[str]:
    values = np.array(list(summary["percentiles"][name].values()))
    return [f"{value:z,.{sample_decimals(values)}f}" for value in values]


def _in_text(name: str) -> str:
    label = name_and_unit(name)[0]
    return f"the {label[:1].lower()}{label[1:]}" + " energy" * name.endswith("ing_kwh")
