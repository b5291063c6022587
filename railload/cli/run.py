"""`railload run`."""

from pathlib import Path
from typing import Annotated

import typer

from railload.cli.options import AsJson, Force, ScenarioArgument, Settings, overrides
from railload.cli.printing import print_blocks, print_json, working
from railload.cli.report import ReportFile, reported


def run(
    scenario: ScenarioArgument,
    output: Annotated[
        Path | None,
        typer.Option("-o", "--output", metavar="FILE.h5", help="Left out, a free name is picked."),
    ] = None,
    settings: Settings = None,
    report: ReportFile = None,
    force: Force = False,
    as_json: AsJson = False,
) -> None:
    """Simulate a journey, and write its rows to an HDF5 file."""
    from scenarios.loading import load

    loaded = load(scenario, overrides(settings))

    from railload.engine.plan import make_plan
    from railload.findings.run import RunFindings
    from railload.results.result import contents_of
    from railload.running import run_to_file

    with working("Simulating") as progress:
        target = output or Path(f"{Path(scenario).absolute().stem}.h5")
        result = run_to_file(
            make_plan(loaded), target, force, progress, or_next_free=output is None
        )
    with reported(result, report, force, as_json):
        if as_json:
            print_json({**result.summary, "output": str(result.path)})
        else:
            found = RunFindings(contents_of(result).cases[0], result.scenario)
            print_blocks(found.blocks(loaded.title or scenario))
            print(f"Results are in {result.path}")
