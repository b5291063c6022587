"""`railload section`."""

from pathlib import Path
from typing import Annotated

import typer

from railload.cli.assessments import InsideTemp, OutsideTemp, print_assessment
from railload.cli.options import AsJson, Force


def section(
    file: Annotated[str, typer.Argument(metavar="FILE.toml", help="Films and rectangles.")],
    output: Annotated[
        Path | None,
        typer.Option("-o", "--output", metavar="FILE.png", help="Draw the field: PNG, SVG or PDF."),
    ] = None,
    materials: Annotated[
        str | None,
        typer.Option(metavar="SCENARIO", help="Also use the materials of this scenario."),
    ] = None,
    outside_temp_c: OutsideTemp = -20,
    inside_temp_c: InsideTemp = 20,
    step_s: Annotated[
        float | None, typer.Option(help="Also give the response factors, at this time step.")
    ] = None,
    terms: Annotated[
        int | None, typer.Option(help="How many factors. Left out, enough for δ < 1e-4.")
    ] = None,
    force: Force = False,
    as_json: AsJson = False,
) -> None:
    """Find the U, the coldest inner point and the response factors of a framed cross-section."""
    from railload.assessment import section as core

    result = core.section(
        file,
        materials=materials,
        outside_temp_c=outside_temp_c,
        inside_temp_c=inside_temp_c,
        step_s=step_s,
        terms=terms,
    )
    if output:
        from railload import plots

        plots.save(plots.cross_section(result), output, force=force)
    print_assessment(result, as_json, output, "The picture is")
