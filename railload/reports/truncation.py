"""The report of a truncation study."""

from collections.abc import Iterator
from functools import partial

from railload import plots
from railload.findings.blocks import Tile
from railload.findings.names import span_text
from railload.findings.truncation import (
    cost_tables,
    method_tables,
    terms_by_wall,
    verdict,
    wall_tables,
)
from railload.plots.truncation import MOST_SPEEDS
from railload.reports.inputs import inputs_section
from railload.reports.page import Chart, Page, Section
from railload.results.records import Case
from railload.results.result import Result, contents_of

_MOST_TILES, _MOST_WALLS_DRAWN = 4, 24


def truncation_page(result: Result) -> Page:
    contents = contents_of(result)
    found = contents.findings
    walls = list(dict.fromkeys(row["construction"] for row in found["terms_needed"]))
    speeds = sorted({row["speed_kmh"] for row in found["terms_needed"]})
    most = list(terms_by_wall(found).items())[:_MOST_TILES]
    at = f"{speeds[0]:g}" + f" to {speeds[-1]:g}" * (len(speeds) > 1)
    first = contents.cases[0] if contents.cases else Case()
    varied = {key: "differs between the runs" for key in first.varied if "tolerance" not in key}
    return Page(
        kind="Truncation report",
        subtitle=f"{len(walls)} construction{'s' * (len(walls) != 1)} at {at} km/h"
        f" · a step of {span_text(found['step_s'])} · a tolerance of {found['tolerance']:g}",
        tiles=[Tile(name, f"{terms:,}", "terms") for name, terms in most],
        findings=list(verdict(found)),
        warnings=found["warnings"],
        sections=[
            Section(
                "Factors and their truncation",
                [*wall_tables(found), *_charts(result, walls, speeds)],
            ),
            Section("Step and roots", list(method_tables(found))),
            Section("On the journey", list(cost_tables(found))),
            inputs_section(contents.scenario, first.inputs, varied),
        ],
    )


def _charts(result: Result, walls: list[str], speeds: list[float]) -> Iterator[str | Chart]:
    if len(walls) > _MOST_WALLS_DRAWN:
        yield f"The first {_MOST_WALLS_DRAWN} are drawn."
    some = f" {MOST_SPEEDS} of the {len(speeds)} speeds are drawn." * (len(speeds) > MOST_SPEEDS)
    for number, name in enumerate(walls[:_MOST_WALLS_DRAWN], 1):
        panels = [
            partial(plots.response_factors, result, name, "y"),
            partial(plots.truncation_error, result, name),
        ]
        caption = (
            f"{name}: the factors that pass heat through it, and the error after N terms.{some}"
        )
        yield Chart(f"wall-{number}", caption, panels, 2.3, side_by_side=True)
