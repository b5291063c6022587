"""What a sweep found, for the terminal and the report."""

from collections.abc import Iterator, Sequence
from itertools import compress

import numpy as np

from railload.findings.blocks import Finding, Table, Tile
from railload.findings.names import decimals_for, label_of, name_and_unit, value_text
from railload.findings.samples import Summary, sample_findings, sample_tables, sample_tiles
from railload.findings.savings import best_saving, saving_tiles, savings_table
from railload.results.grid import Grid, differ, grid_of, telling_figures
from railload.results.records import Case
from railload.results.result import Result, contents_of
from scenarios.schema.sweep import VARIANT
from simcore.arrays import Array, Mask

_LIMITS = {
    "too_warm_h": "too warm",
    "too_cold_h": "too cold",
    "too_humid_h": "too humid",
    "too_dry_h": "too dry",
    "high_co2_h": "high in CO₂",
}
_MOST_LISTED, _MOST_FAILURES, _MOST_COLUMNS = 100, 20, 8


class SweepFindings:
    def __init__(self, result: Result) -> None:
        self._result, self.grid, summary = result, grid_of(result), result.summary
        self.figures = telling_figures(self.grid.quantities)
        self.is_sampled = "ranges" in summary
        self.verdict = list(_verdict(self.grid, self.figures, summary))
        if self.is_sampled:
            self.tiles, self.tables = sample_tiles(summary), list(sample_tables(summary))
        else:
            savings = summary.get("savings", [])
            self.tiles = [_tile(*each) for each in self.figures.items()][:3]
            if savings and list(self.grid.keys) == [VARIANT]:
                self.tiles = saving_tiles(contents_of(result).cases[0].summary, savings[0])
            self.tables = [savings_table(savings)]

    def case_tables(self) -> list[Table]:
        failures = _failures_table(self.grid, contents_of(self._result).cases)
        if self.is_sampled:
            return [failures]
        return [
            _variants_table(self._result.summary),
            failures,
            _cases_table(self.grid, self.figures),
        ]


def _text(value: float, decimals: int) -> str:
    return "–" if np.isnan(value) else f"{value:z,.{decimals}f}"


def _tile(name: str, values: Array) -> Tile:
    ends = (_text(end(values), decimals_for(values)) for end in (np.nanmin, np.nanmax))
    label, unit = name_and_unit(name)
    return Tile(label, " to ".join(dict.fromkeys(ends)), unit, "over the cases")


def _settings(grid: Grid, case: int) -> str:
    return ", ".join(f"{name} = {key.text_of(case)}" for name, key in grid.keys.items())


def _verdict(grid: Grid, figures: dict[str, Array], summary: Summary) -> Iterator[Finding]:
    failed = int(grid.failed.sum())
    done = len(grid) - failed
    if failed:
        yield Finding(f"{failed:,} of {len(grid):,} cases failed, and count in no figure.", False)
    if not any(map(differ, figures.values())) and done > 1:
        yield Finding("The varied keys change neither the loads nor the cabin.")
    if "ranges" in summary:
        yield from sample_findings(summary)
    elif savings := summary.get("savings"):
        yield best_saving(savings[0])
    else:
        for name in ("peak_cooling_kw", "peak_heating_kw"):
            if name in figures and differ(figures[name]):
                case, label = int(np.nanargmax(figures[name])), name_and_unit(name)[0]
                yield Finding(f"{label} is highest in case {case}: {_settings(grid, case)}.")
    if beyond := int(_beyond_limits(grid).any(axis=0).sum()):
        kinds = compress(_LIMITS.values(), map(np.any, _beyond_limits(grid)))
        text = f"In {beyond:,} of {done:,} cases the cabin is at times {' or '.join(kinds)}."
        yield Finding(text, False)
    else:
        yield Finding("In every case that ran, the cabin keeps the limits that are set.", True)


def _beyond_limits(grid: Grid) -> Mask:
    """By limit and case."""
    return np.array([grid.figures(name) > 0 for name in _LIMITS])


def _variants_table(summary: Summary) -> Table:
    rows = [
        (name, ", ".join(f"{key} = {value_text(value)}" for key, value in keys.items()))
        for name, keys in summary.get("variants", {}).items()
        if keys
    ]
    return Table("Variants", ("Name", "Keys"), rows, 2, style="wide")


def _failures_table(grid: Grid, cases: Sequence[Case]) -> Table:
    failed = np.flatnonzero(grid.failed).tolist()
    rows = [
        (str(n), _settings(grid, n) or "as drawn", cases[n].error) for n in failed[:_MOST_FAILURES]
    ]
    note = _more_note(len(rows), len(failed))
    return Table("Failed", ("Case", "Keys", "Reason"), rows, 3, note, "wide")


def _cases_table(grid: Grid, figures: dict[str, Array]) -> Table:
    keys = grid.varying or list(grid.keys)
    names = list(figures)[: max(_MOST_COLUMNS - len(keys), 2)]
    decimals, beyond = [decimals_for(figures[name]) for name in names], _beyond_limits(grid)
    rows = [
        (
            str(case),
            *(grid.key(key).text_of(case) for key in keys),
            "failed"
            if grid.failed[case]
            else ", ".join(compress(_LIMITS.values(), beyond[:, case])) or "within\u00a0limits",
            *(_text(figures[name][case], n) for name, n in zip(names, decimals, strict=True)),
        )
        for case in range(min(len(grid), _MOST_LISTED))
    ]
    header = ("Case", *keys, "Cabin", *map(label_of, names))
    title = "All cases"
    return Table(title, header, rows, 2 + len(keys), _more_note(len(rows), len(grid)), "wide")


def _more_note(shown: int, count: int) -> str:
    return f"The first {shown} of {count:,}. railload compare lists them all." * (shown < count)
