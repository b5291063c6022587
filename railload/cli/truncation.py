"""`railload truncation`."""

from pathlib import Path
from typing import Annotated

import typer

from railload.cli.options import AsJson, DesignArgument, Force, Settings, overrides
from railload.cli.printing import print_blocks, print_json, working
from railload.cli.report import ReportFile, reported
from railload.findings.truncation import truncation_blocks


def truncation(
    file: DesignArgument,
    speed_kmh: Annotated[
        str | None,
        typer.Option(metavar="A,B,C", help="A list or FIRST:LAST:STEP. Left out, 0,50,120."),
    ] = None,
    tolerance: Annotated[
        float | None,
        typer.Option(
            help="The error δ to stay below. Left out, simulation.tolerance, which is 1e-4."
        ),
    ] = None,
    step_s: Annotated[
        float | None,
        typer.Option(help="Left out, 3600, or the step of a scenario that uses `convolution`."),
    ] = None,
    terms: Annotated[
        str | None,
        typer.Option(
            metavar="A,B,C", help="Counts to run a scenario with. Left out, 2,3,5,10,15,20,30."
        ),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("-o", "--output", metavar="FILE.h5", help="Also keep the findings and runs."),
    ] = None,
    report: ReportFile = None,
    settings: Settings = None,
    force: Force = False,
    as_json: AsJson = False,
) -> None:
    """Show how many response factors each wall needs, and what fewer cost on a journey."""
    from railload.studies import truncation as study
    from scenarios.loading import load_design
    from scenarios.schema.sweep import listed_values

    with working("Simulating") as progress:
        result = study.truncation(
            load_design(file, overrides(settings)),
            output,
            speed_kmh=None if speed_kmh is None else listed_values("--speed-kmh", speed_kmh),
            tolerance=tolerance,
            step_s=step_s,
            terms=None if terms is None else listed_values("--terms", terms),
            force=force,
            progress=progress,
        )
    with reported(result, report, force, as_json):
        if as_json:
            print_json(result.summary | ({"output": str(output)} if output else {}))
        else:
            print_blocks(truncation_blocks(result.summary))
            if output:
                print(f"Results are in {output}")
