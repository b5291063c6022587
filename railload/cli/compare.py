"""`railload compare`."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from railload.arguments import named_as_options
from railload.cli.options import AsJson, Force
from railload.cli.printing import print_blocks, print_warnings
from railload.findings.shown import blocks_of
from railload.results.layout import to_json

if TYPE_CHECKING:
    from railload.studies.comparison import Comparison


def compare(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE.h5 ...", help="Results of runs or studies.")
    ],
    baseline: Annotated[
        int | None,
        typer.Option(metavar="CASE", help="Counted from 0. Left out, the first case that ran."),
    ] = None,
    figures: Annotated[
        str,
        typer.Option(
            metavar="A,B",
            help="Figures of the summary to compare, such as cooling_latent_kwh. "
            "Left out, the loads and the cabin conditions that differ.",
        ),
    ] = "",
    output: Annotated[
        Path | None,
        typer.Option("-o", "--output", metavar="FILE", help="Export the table, as .csv or .xlsx."),
    ] = None,
    force: Force = False,
    as_json: AsJson = False,
) -> None:
    """Show the cases of result files as a table, with differences from a baseline."""
    from railload.studies import comparison as core

    chosen = [name.strip() for name in figures.split(",") if name.strip()]
    with named_as_options():
        result = core.compare(files, baseline=baseline, figures=chosen)
    comparison = core.comparison_of(result)
    if output is not None:
        from railload.results.export import export_tables

        export_tables({"cases": result.to_dataframe()}, output, force)
    if as_json:
        _print_json(comparison, output)
    else:
        print_blocks(blocks_of(result))
        if output is not None:
            print(f"{comparison.count:,} cases are in {output}")
    print_warnings(result.warnings)


def _print_json(comparison: "Comparison", output: Path | None) -> None:
    """A case to a line, printed as it is read."""

    def print_list(name: str, entries: Iterable[Any]) -> None:
        print(f'  "{name}": [', end="")
        for index, entry in enumerate(entries):
            print("," * bool(index) + "\n    " + to_json(entry), end="")
        print("\n  ],")

    print("{")
    print_list("cases", comparison.cases())
    print_list("differences", map(comparison.differences, comparison.cases()))
    print_list("savings", comparison.savings)
    print_list("warnings", comparison.warnings)
    if output is not None:
        print(f'  "output": {to_json(str(output))},')
    print(f'  "baseline": {comparison.baseline}\n}}')
