"""`railload heater`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from railload.cli.assessments import print_assessment
from railload.cli.options import AsJson


class Exceeded(StrEnum):
    never = "max"
    seldom = "0.4"
    one = "1"
    two = "2"


def heater(
    surface_temp_c: Annotated[float, typer.Option(help="Of the fins.")],
    air_temp_c: Annotated[float, typer.Option(help="Of the air that reaches them.")],
    power_kw: Annotated[float | None, typer.Option(help="The heat to give.")] = None,
    sizing: Annotated[
        Path | None,
        typer.Option(metavar="FILE.h5", help="Take the power from a result of `railload size`."),
    ] = None,
    exceeded_pct: Annotated[
        Exceeded | None,
        typer.Option(help="With --sizing: the share of hours that need more. Left out, max."),
    ] = None,
    gap_mm: Annotated[float | None, typer.Option(help="Between two fins.")] = None,
    fin_height_mm: Annotated[
        float | None, typer.Option(help="With neither this nor a gap, 100.")
    ] = None,
    pressure_kpa: Annotated[float, typer.Option(help="Thin air needs more surface.")] = 101.325,
    symbolic: Annotated[
        bool, typer.Option("--symbolic", help="Also derive the formulas from their equations.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Find the fins and the surface of a heater in free convection."""
    from railload.assessment import heater as core

    result = core.heater(
        surface_temp_c=surface_temp_c,
        air_temp_c=air_temp_c,
        power_kw=power_kw,
        sizing=sizing,
        exceeded_pct=exceeded_pct,
        gap_mm=gap_mm,
        fin_height_mm=fin_height_mm,
        pressure_kpa=pressure_kpa,
        symbolic=symbolic,
    )
    print_assessment(result, as_json)
