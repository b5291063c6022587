"""`railload export`."""

from pathlib import Path
from typing import Annotated

import typer

from railload.cli.options import AsJson, Force
from railload.cli.printing import print_json, print_warnings


def export(
    file: Annotated[Path, typer.Argument(metavar="FILE.h5", help="A result file.")],
    output: Annotated[
        Path, typer.Option("-o", "--output", metavar="FILE", help="Ending in .csv or .xlsx.")
    ],
    case: Annotated[int | None, typer.Option(help="One case of a study, counted from 0.")] = None,
    force: Force = False,
    as_json: AsJson = False,
) -> None:
    """Write the rows of a result file as CSV or xlsx."""
    import pandas as pd

    from railload.results.export import export_tables
    from railload.results.reader import open_results
    from railload.results.result import contents_of, frames_of

    result = open_results(file)
    told: dict[str, None] = {}
    for index, each in enumerate(contents_of(result).cases):
        if case in {None, index}:
            failure = [f"Case {index} has no rows: {each.error}"] * bool(each.error)
            told |= dict.fromkeys(failure or each.summary.get("warnings", ()))
    warnings = list(told)
    rows = export_tables(
        {"rows": lambda: frames_of(result, case), "warnings": pd.DataFrame({"warning": warnings})},
        output,
        force,
    )
    if as_json:
        print_json({"output": str(output), "rows": rows, "warnings": warnings})
    else:
        print(f"{rows:,} rows are in {output}")
    print_warnings(warnings)
