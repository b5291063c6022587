"""`railload size`."""

from pathlib import Path
from typing import Annotated

import typer

from railload.cli.options import AsJson, Force, ScenarioArgument, Settings, overrides
from railload.cli.printing import print_blocks, print_json, working
from railload.cli.report import ReportFile, reported


def size(
    scenario: ScenarioArgument,
    output: Annotated[
        Path | None,
        typer.Option(
            "-o", "--output", metavar="FILE.h5", help="Keep the findings and every departure."
        ),
    ] = None,
    catalogue: Annotated[
        str | None,
        typer.Option(
            metavar="FILE",
            help="Choose and prove a unit from this table, or from the bundled `generic`.",
        ),
    ] = None,
    both_directions: Annotated[
        bool, typer.Option("--both-directions", help="Also run the return journey.")
    ] = False,
    profiles: Annotated[
        Path | None,
        typer.Option(metavar="FILE.csv", help="Write the worst days hour by hour, as CSV or xlsx."),
    ] = None,
    report: ReportFile = None,
    settings: Settings = None,
    force: Force = False,
    as_json: AsJson = False,
) -> None:
    """Run the journey on every day of the weather year, and size the plant to the criteria."""
    from scenarios.catalogue import GENERIC
    from scenarios.loading import load

    changes = overrides(settings)
    if catalogue is not None:
        # A path on the command line counts from here, and not from the scenario's folder.
        absolute = str(Path(catalogue).expanduser().absolute())
        changes["sizing.catalogue"] = catalogue if catalogue == GENERIC else absolute
    if both_directions:
        changes["sizing.both_directions"] = True
    loaded = load(scenario, changes)
    if profiles is not None:
        from railload.results.export import require_table_name

        require_table_name(profiles)

    from railload.findings.sizing import sizing_blocks
    from railload.studies import sizing

    with working("Sizing") as progress:
        result = sizing.size(loaded, output, force=force, progress=progress)
    if profiles is not None:
        from railload.results.export import export_tables
        from railload.studies.sizing.profiles import profile_tables

        export_tables(profile_tables(result), profiles, force)
    with reported(result, report, force, as_json):
        if as_json:
            print_json({**result.summary, **({"output": str(result.path)} if output else {})})
        else:
            print_blocks([loaded.title or scenario, *sizing_blocks(result.summary)])
            for what, path in (("Results", result.path), ("Profiles", profiles)):
                if path is not None:
                    print(f"{what} are in {path}")
