"""`railload sweep`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from railload.cli.options import AsJson, Force, ScenarioArgument, Settings, overrides
from railload.cli.printing import print_blocks, print_json, working
from railload.cli.report import ReportFile, reported
from railload.results.layout import unfinished_folder
from railload.results.publishing import free_name
from simcore.errors import InputError

if TYPE_CHECKING:
    from railload.results.result import Result

_MOST_CASES_SHOWN = 60


def sweep(
    scenario: ScenarioArgument,
    vary: Annotated[
        list[str] | None,
        typer.Option(
            "--vary",
            metavar="KEY=A,B,C",
            help="A key and its values, or a range FIRST:LAST:STEP of numbers or dates. "
            "Repeat it for a grid. It adds to the scenario's [sweep] table. "
            "With --samples, a range LOW:HIGH.",
        ),
    ] = None,
    variant: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME:KEY=VALUE",
            help="A named change to run beside the scenario. Repeat the name for more keys.",
        ),
    ] = None,
    samples: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            help="Draw N cases from ranges, to tell how sure the answer is and what to measure "
            "first. With none in --vary or the scenario, the preset's serve.",
        ),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("-o", "--output", metavar="FILE.h5", help="Left out, a free name is picked."),
    ] = None,
    resume: Annotated[
        bool, typer.Option("--resume", help="Go on with a sweep that was cut short.")
    ] = False,
    workers: Annotated[
        int | None, typer.Option(metavar="N", help="Cores to use. Left out, all.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")
    ] = None,
    report: ReportFile = None,
    settings: Settings = None,
    force: Force = False,
    as_json: AsJson = False,
) -> None:
    """Simulate a grid of some keys' values, named variants or samples, into one HDF5 file."""
    from scenarios.loading import load

    fixed, varied = overrides(settings), _varied(vary or [])
    loaded = load(scenario, fixed)

    from railload.studies import sweep as study
    from railload.studies.sweep.grid import without_keys

    if output is None and not resume:
        output = free_name(Path(f"{Path(scenario).absolute().stem}.h5"))
    try:
        with working("Sweeping") as progress:
            result = study.sweep(
                without_keys(loaded, list(fixed)),
                varied,
                output,
                variants=_variants(variant or []),
                samples=samples,
                resume=resume,
                force=force,
                workers=workers,
                scheduler=scheduler,
                progress=progress,
            )
    except KeyboardInterrupt:
        if output and unfinished_folder(output).exists():
            print(f"\nStopped. To go on, add: -o {output} --resume", file=sys.stderr)
        raise
    summary = result.summary
    with reported(result, report, force, as_json):
        if as_json:
            print_json({**summary, "output": str(result.path)})
        else:
            _print_findings(loaded.title or scenario, result)
            failed = f", {summary['failed_count']:,} of them failed," * bool(
                summary["failed_count"]
            )
            print(f"{summary['case_count']:,} cases{failed} are in {result.path}")
            if resume:
                print(f"{summary['resumed_count']:,} of them were already done.")
            print(f"To see or export them: railload compare {result.path}")


def _print_findings(title: str, result: "Result") -> None:
    from railload.findings.comparison import cases_table
    from railload.findings.sweep import SweepFindings
    from railload.studies.comparison import Comparison

    found = SweepFindings(result)
    print_blocks([title, found.tiles])
    if not any(table.rows for table in found.tables) and len(found.grid) <= _MOST_CASES_SHOWN:
        print_blocks([cases_table("", Comparison([result]))])
    print_blocks([*found.tables, *found.verdict])


def _varied(options: list[str]) -> dict[str, str]:
    varied: dict[str, str] = {}
    for option in options:
        key, equals, values = (part.strip() for part in option.partition("="))
        if not equals:
            raise InputError(
                f'--vary "{option}" has no values. Write KEY=A,B,C with no spaces, '
                "such as occupancy.passengers=0,60,118."
            )
        if key in varied:
            raise InputError(f"{key} is varied twice. Give all its values in one --vary.")
        varied[key] = values
    return varied


def _variants(options: list[str]) -> dict[str, dict[str, Any]]:
    variants: dict[str, dict[str, Any]] = {}
    for option in options:
        name, colon, setting = option.partition(":")
        if not colon or "=" in name or not name.strip():
            raise InputError(
                f'--variant "{option}" has no name. Write NAME:KEY=VALUE, '
                "such as cooler:hvac.heating_setpoint_c=18."
            )
        variants.setdefault(name.strip(), {}).update(overrides([setting]))
    return variants
