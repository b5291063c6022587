"""Runs beside their logs: a section of a journey's report, and the report of a calibration."""

from collections.abc import Iterator
from functools import partial

from railload.findings.agreement import agreement_blocks
from railload.findings.blocks import Tile
from railload.findings.calibration import calibration_blocks, fitted_texts
from railload.findings.names import name_and_unit
from railload.plots.history import history_of
from railload.plots.journey import block_text, profile
from railload.plots.measured import measured
from railload.reports.inputs import inputs_section
from railload.reports.page import Chart, Page, Section
from railload.results.result import Result, contents_of
from scenarios.logs.columns import CONDITIONS

_PANEL_IN = 1.7
_PANELS_PER_CHART = 4


def measured_sections(result: Result, case: int | None) -> Iterator[Section]:
    """There is none without a log."""
    summary = history_of(result, case).case.summary
    if "log" in summary:
        yield Section("Measurements", [*agreement_blocks(summary), *_charts(result, case)])


def calibration_page(result: Result) -> Page:
    found, cases = result.summary, contents_of(result).cases
    tiles = [
        Tile(name.removeprefix("vehicle."), value, "", interval)
        for name, each in found["fitted"].items()
        for value, interval in [fitted_texts(each)]
    ]
    tiles += [
        Tile(f"{name_and_unit(column)[0]}, RMS error", f"{each['rms']:.2f}", "K")
        for column, each in found["errors"].items()
        if column == "cabin_temp_c"
    ]
    sections = [Section("Findings", list(calibration_blocks(found)))]
    for index, log in enumerate(found["logs"]):
        several = agreement_blocks(cases[index].summary) if len(cases) > 1 else ()
        charts = _charts(result, index, with_drivers=True)
        undated = [] if log["timezone"] else ["The log has no dates. Those below only stand in."]
        sections.append(Section(log["file"], [*several, *undated, *charts]))
    files = {name: digest for case in cases for name, digest in case.inputs.items()}
    fitted = {name: fitted_texts(each)[0] for name, each in found["fitted"].items()}
    return Page(
        kind="Calibration report" if found["fitted_to"] else "Comparison with measurements",
        subtitle=", ".join(log["file"] for log in found["logs"]),
        tiles=tiles,
        findings=[],
        warnings=found["warnings"],
        sections=[*sections, inputs_section(result.scenario, files, fitted)],
    )


def _charts(result: Result, case: int | None, with_drivers: bool = False) -> Iterator[Chart]:
    history = history_of(result, case)
    log = history.case.summary["log"]
    compared = [name for name in log["errors"] if not (with_drivers and name in CONDITIONS)]
    panels = [partial(measured, result, name, case=case) for name in compared]
    if with_drivers:
        shown = (name for name in (*log["driven_by"], *CONDITIONS) if name in history.rows.columns)
        panels += [partial(profile, result, n, case=case) for n in shown if history.rows[n].any()]
    for first in range(0, len(panels), _PANELS_PER_CHART):
        own = panels[first : first + _PANELS_PER_CHART]
        caption = f"The run against {log['file']}. Means over {block_text(history)}."
        name = f"measured-{case or 0}-{first // _PANELS_PER_CHART}"
        yield Chart(name, caption, own, 0.45 + _PANEL_IN * len(own))
