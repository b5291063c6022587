"""`railload calibrate`."""

from pathlib import Path
from typing import Annotated

import typer

from railload.cli.options import AsJson, Force, Settings, overrides
from railload.cli.printing import print_blocks, print_json, working
from railload.cli.report import ReportFile, reported


def calibrate(
    scenario: Annotated[
        str,
        typer.Argument(
            metavar="SCENARIO", help="A TOML file, or the name of a bundled example or a preset."
        ),
    ],
    logs: Annotated[
        list[Path] | None,
        typer.Option(
            "--log", metavar="FILE", help="Measurements. Repeat it for more. Left out, log.file."
        ),
    ] = None,
    fit: Annotated[
        list[str] | None,
        typer.Option(
            metavar="KEY[=LOW:HIGH]",
            help="A key to fit. Repeat it for more. With none, the run is only compared.",
        ),
    ] = None,
    hold_back: Annotated[
        float,
        typer.Option(metavar="SHARE", help="The end of each log that tests a fit to the rest."),
    ] = 0.25,
    output: Annotated[
        Path | None,
        typer.Option(
            "-o",
            "--output",
            metavar="FILE.toml",
            help="The fitted scenario. Left out, a free name is picked.",
        ),
    ] = None,
    report: ReportFile = None,
    settings: Settings = None,
    force: Force = False,
    as_json: AsJson = False,
) -> None:
    """Compare a scenario with measurements, and fit its keys to them."""
    from scenarios.loading import load_design

    design = load_design(scenario, overrides(settings))

    from railload.findings.shown import blocks_of
    from railload.studies.calibration import study

    if output is not None:
        study.require_scenario_name(output, force)
    with working("Fitting") as progress:
        result = study.calibrate(design, logs, fit or (), hold_back=hold_back, progress=progress)
    if fit or output:
        target = output or Path(f"{Path(scenario).absolute().stem}-fitted.toml")
        output = study.write_scenario(
            result.fitted_scenario, result.summary, target, force, or_next_free=output is None
        )
    with reported(result, report, force, as_json):
        if as_json:
            print_json({**result.summary, **({"output": str(output)} if output else {})})
        else:
            print_blocks(blocks_of(result))
            if output:
                print(f"The fitted scenario is in {output}")
