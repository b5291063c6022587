"""`railload wall`."""

from pathlib import Path
from typing import Annotated

import typer

from railload.cli.assessments import print_assessment
from railload.cli.options import AsJson, DesignArgument, Force, Settings, overrides


def wall(
    file: DesignArgument,
    construction: Annotated[
        str, typer.Argument(metavar="CONSTRUCTION", help="Its name in that file.")
    ],
    speed_kmh: Annotated[
        float | None, typer.Option(help="Sets the outside film. Left out, at rest.")
    ] = None,
    outside_film_w_m2k: Annotated[float | None, typer.Option(help="Instead of a speed.")] = None,
    step_s: Annotated[float, typer.Option(help="The time step.")] = 3600,
    terms: Annotated[
        int | None, typer.Option(help="Left out, the fewest that meet simulation.tolerance.")
    ] = None,
    symbolic: Annotated[
        bool, typer.Option("--symbolic", help="Also derive the matrix, B(s) and B'(s).")
    ] = False,
    output: Annotated[
        Path | None,
        typer.Option(
            "-o", "--output", metavar="FILE", help="Export the factors, as .csv or .xlsx."
        ),
    ] = None,
    settings: Settings = None,
    force: Force = False,
    as_json: AsJson = False,
) -> None:
    """Show a wall's U, the roots of B(s), and its response factors."""
    from railload.assessment import wall as core

    result = core.wall(
        file,
        construction,
        speed_kmh=speed_kmh,
        outside_film_w_m2k=outside_film_w_m2k,
        step_s=step_s,
        terms=terms,
        symbolic=symbolic,
        overrides=overrides(settings),
    )
    if output:
        from railload.results.export import export_tables

        tables = {"factors": result.to_dataframe(), "roots": result.to_dataframe("roots")}
        export_tables(tables, output, force)
    print_assessment(result, as_json, output, "The factors are")
