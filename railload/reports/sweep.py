"""The report of a sweep."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from railload import plots
from railload.findings.names import name_and_unit
from railload.findings.samples import main_figures, range_text
from railload.findings.sweep import SweepFindings
from railload.plots.energy import MOST_MEASURES, savings_bars
from railload.plots.samples import MOST_BARS
from railload.plots.sweep import MOST_LINES
from railload.reports.inputs import inputs_section
from railload.reports.page import Chart, Page, Section
from railload.results.grid import Grid, Key
from railload.results.result import Result, contents_of
from scenarios.schema.sweep import VARIANT
from simcore.arrays import Array

_MOST_VALUES, _MOST_KEYS_DRAWN, _MOST_PANELS, _MOST_SPREADS = 12, 6, 5, 3


def sweep_page(result: Result) -> Page:
    found, summary = SweepFindings(result), result.summary
    grid = found.grid
    if found.is_sampled:
        ranges = summary["ranges"].values()
        subtitle = f"{len(grid):,} samples from {len(ranges)} range{'s' * (len(ranges) != 1)}"
        varied = {key: range_text(each) for each in ranges for key in each["keys"]}
        charts = _sample_charts(result)
    else:
        subtitle = f"{len(grid):,} case{'s' * (len(grid) != 1)} of {', '.join(grid.keys)}"
        if list(grid.keys) == [VARIANT]:
            subtitle = f"The base and {len(grid) - 1:,} variant{'s' * (len(grid) != 2)}"
        varied = {name: _values_text(key) for name, key in grid.keys.items()}
        charts = _charts(result, grid, list(found.figures))
    cases = [table for table in found.case_tables() if table.rows]
    files = {name: sha for case in contents_of(result).cases for name, sha in case.inputs.items()}
    return Page(
        kind="Sweep report",
        subtitle=subtitle,
        tiles=found.tiles,
        findings=found.verdict,
        warnings=summary["warnings"],
        sections=[
            Section("Results", [*found.tables, *charts]),
            Section("Cases", cases),
            inputs_section(result.scenario, files, varied),
        ],
    )


def _sample_charts(result: Result) -> Iterator[Chart]:
    summary = result.summary
    for name in main_figures(summary)[:_MOST_SPREADS]:
        label, bars = name_and_unit(name)[0], min(len(summary["ranges"]), MOST_BARS)
        spread, effects = (
            partial(draw, result, name) for draw in (plots.sweep_spread, plots.sweep_effects)
        )
        yield Chart(f"spread-{name}", f"{label} over the samples.", [spread], 2.0)
        caption = "Its causes. Beside each bar is the change from the low end to the high one."
        yield Chart(f"effects-{name}", caption, [effects], 0.8 + 0.2 * bars)


def _charts(result: Result, grid: Grid, names: list[str]) -> Iterator[Chart]:
    if savings := result.summary.get("savings"):
        height_in = 0.7 + 0.25 * min(len(savings), MOST_MEASURES)
        draw = partial(savings_bars, savings)
        yield Chart("savings", "Energy saved against the base.", [draw], height_in)
    keys = grid.varying
    if len(keys) > 2:
        keys = sorted(keys, key=lambda key: -_effect(grid.key(key), grid.figures(names[0])))
    if len(keys) > 1:
        for name in names[: 3 if len(keys) == 2 else 2]:
            caption = f"{name_and_unit(name)[0]} over {keys[0]} and {keys[1]}."
            if len(keys) > 2:
                caption += (
                    f" These two keys move {name_and_unit(names[0])[0].lower()} the most. "
                    "A cell shows the highest of its cases that ran."
                )
            caption += " In a grey cell none ran." * bool(grid.failed.any())
            draw = partial(plots.sweep_map, result, name, keys[:2])
            yield Chart(f"map-{name}", caption, [draw], 2.8)
    if len(keys) == 2:  # the one with more values makes the better axis
        keys = [max(keys, key=lambda key: len(grid.key(key).texts))]
    for number, key in enumerate(keys[:_MOST_KEYS_DRAWN], 1):
        caption = f"The cases along {key}. The axes need not start at zero."
        if len(grid) > MOST_LINES * len(grid.key(key).texts):
            caption += " The range is over all settings of the other keys."
        shown = names[: _MOST_PANELS if len(keys) == 1 else 2]
        panels = [partial(plots.sweep_lines, result, name, key) for name in shown]
        yield Chart(f"lines-{number}", caption, panels, max(0.5 + 1.35 * len(panels), 2.6))


def _effect(key: Key, values: Array) -> float:
    """The spread of the means at each of the key's values."""
    done = ~np.isnan(values)
    counts = np.bincount(key.places[done])
    sums = np.bincount(key.places[done], values[done])
    return float(np.ptp(sums[counts > 0] / counts[counts > 0]))


def _values_text(key: Key) -> str:
    if len(key.texts) <= _MOST_VALUES:
        return ", ".join(key.texts)
    return f"{', '.join(key.texts[:3])}, …, {key.texts[-1]} ({len(key.texts):,} values)"
