"""The report of a sweep."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import compress

import numpy as np

from railload import plots
from railload.findings.blocks import Finding, Table, Tile
from railload.plots.grid import Grid, Key, grid_of
from railload.plots.names import label_of, name_and_unit
from railload.plots.sweep import MOST_LINES, decimals_for
from railload.reports.inputs import inputs_section
from railload.reports.page import Chart, Page, Section
from railload.results.records import Case
from railload.results.result import Result, contents_of
from simcore.arrays import Array, Mask

# In order of importance. Those that differ between the cases are shown.
_QUANTITIES = (
    "peak_cooling_kw",
    "peak_heating_kw",
    "cooling_kwh",
    "heating_kwh",
    "electric_kwh",
    "max_co2_ppm",
    "max_cabin_rh_pct",
    "max_cabin_temp_c",
    "min_cabin_temp_c",
)
_LIMITS = {
    "too_warm_h": "too warm",
    "too_cold_h": "too cold",
    "too_humid_h": "too humid",
    "too_dry_h": "too dry",
    "high_co2_h": "high in CO₂",
}
_MOST_LISTED, _MOST_FAILURES, _MOST_VALUES = 100, 20, 12
_MOST_COLUMNS, _MOST_KEYS_DRAWN, _MOST_PANELS = 8, 6, 5
_LEAST_CHANGE = 1e-6


def sweep_page(result: Result) -> Page:
    grid, contents = grid_of(result), contents_of(result)
    figures = _figures(grid)
    varied = {name: _values_text(key) for name, key in grid.keys.items()}
    return Page(
        kind="Sweep report",
        subtitle=f"{len(grid):,} case{'s' * (len(grid) != 1)} of {', '.join(grid.keys)}",
        tiles=[_tile(name, values) for name, values in list(figures.items())[:3]],
        findings=list(_verdict(grid, figures)),
        warnings=contents.findings["warnings"],
        sections=[
            Section("Results", list(_charts(result, grid, list(figures)))),
            Section("Cases", [_failures_table(grid, contents.cases), _cases_table(grid, figures)]),
            inputs_section(contents.scenario, grid.files, varied),
        ],
    )


def _figures(grid: Grid) -> dict[str, Array]:
    """The quantities that differ between the cases or, if none does, the loads."""
    known = [name for name in _QUANTITIES if name in grid.quantities]
    differing = [name for name in known if _differ(grid.figures(name))]
    return {name: grid.figures(name) for name in differing or known[:2]}


def _differ(values: Array) -> bool:
    spread = np.nanmax(values) - np.nanmin(values)
    return bool(spread > _LEAST_CHANGE * max(np.nanmax(np.abs(values)), 1))


def _text(value: float, decimals: int) -> str:
    return "–" if np.isnan(value) else f"{value:z,.{decimals}f}"


def _tile(name: str, values: Array) -> Tile:
    ends = (_text(end(values), decimals_for(values)) for end in (np.nanmin, np.nanmax))
    label, unit = name_and_unit(name)
    return Tile(label, " to ".join(dict.fromkeys(ends)), unit, "over the cases")


def _settings(grid: Grid, case: int) -> str:
    return ", ".join(f"{name} = {key.text_of(case)}" for name, key in grid.keys.items())


def _verdict(grid: Grid, figures: dict[str, Array]) -> Iterator[Finding]:
    failed = int(grid.failed.sum())
    done = len(grid) - failed
    if failed:
        yield Finding(f"{failed:,} of {len(grid):,} cases failed, and count in no figure.", False)
    if not any(map(_differ, figures.values())) and done > 1:
        yield Finding("The varied keys change neither the loads nor the cabin.")
    for name in ("peak_cooling_kw", "peak_heating_kw"):
        if name in figures and _differ(figures[name]):
            case = int(np.nanargmax(figures[name]))
            label = name_and_unit(name)[0]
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


def _charts(result: Result, grid: Grid, names: list[str]) -> Iterator[Chart]:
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


def _failures_table(grid: Grid, cases: Sequence[Case]) -> Table:
    failed = np.flatnonzero(grid.failed).tolist()
    rows = [(str(n), _settings(grid, n), cases[n].error) for n in failed[:_MOST_FAILURES]]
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
    title = "All cases" * bool(grid.failed.any())
    return Table(title, header, rows, 2 + len(keys), _more_note(len(rows), len(grid)), "wide")


def _more_note(shown: int, count: int) -> str:
    return f"The first {shown} of {count:,}. railload compare lists them all." * (shown < count)


def _values_text(key: Key) -> str:
    if len(key.texts) <= _MOST_VALUES:
        return ", ".join(key.texts)
    return f"{', '.join(key.texts[:3])}, …, {key.texts[-1]} ({len(key.texts):,} values)"
