"""`railload heater`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from railload.cli.options import AsJson, finite
from railload.cli.printing import print_json, print_table, print_warnings
from simcore.errors import InputError

_ROWS = {
    "fin_height_mm": ("Fin height, mm", ",.1f"),
    "gap_mm": ("Gap, mm", ",.1f"),
    "coefficient_w_m2k": ("Mean coefficient, W/m²K", ".2f"),
    "area_m2": ("Surface, m²", ",.2f"),
    "volume_m3": ("Volume of the gaps, m³", ",.3f"),
}


class Exceeded(StrEnum):
    never = "max"
    seldom = "0.4"
    one = "1"
    two = "2"


def heater(
    surface_temp_c: Annotated[
        float, typer.Option(min=-40, max=500, callback=finite, help="Of the fins.")
    ],
    air_temp_c: Annotated[
        float, typer.Option(min=-50, max=70, callback=finite, help="Of the air that reaches them.")
    ],
    power_kw: Annotated[
        float | None, typer.Option(min=0.001, max=500, callback=finite, help="The heat to give.")
    ] = None,
    sizing: Annotated[
        Path | None,
        typer.Option(metavar="FILE.h5", help="Take the power from a result of `railload size`."),
    ] = None,
    exceeded_pct: Annotated[
        Exceeded | None,
        typer.Option(help="With --sizing: the share of hours that need more. Left out, max."),
    ] = None,
    gap_mm: Annotated[
        float | None, typer.Option(min=0.5, max=500, callback=finite, help="Between two fins.")
    ] = None,
    fin_height_mm: Annotated[
        float | None,
        typer.Option(min=1, max=10_000, callback=finite, help="With neither this nor a gap, 100."),
    ] = None,
    pressure_kpa: Annotated[
        float, typer.Option(min=40, max=120, callback=finite, help="Thin air needs more surface.")
    ] = 101.325,
    symbolic: Annotated[
        bool, typer.Option("--symbolic", help="Also derive the formulas from their equations.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Find the fins and the surface of a heater in free convection."""
    from railload.envelope.heater import design_heater

    if gap_mm is not None and fin_height_mm is not None:
        raise InputError("give --gap-mm or --fin-height-mm, not both: each follows from the other.")
    if surface_temp_c - air_temp_c < 1:
        raise InputError(
            f"--surface-temp-c is {surface_temp_c:g} and --air-temp-c {air_temp_c:g}. "
            "Make the surface at least 1 K warmer than the air."
        )
    power_kw, cautions = _power_kw(power_kw, sizing, exceeded_pct)
    found = design_heater(
        power_kw, surface_temp_c, air_temp_c, 1000 * pressure_kpa, gap_mm, fin_height_mm
    )
    found["warnings"] += cautions
    if symbolic:
        from simcore.heater.derivation import derive

        found["symbolic"] = {name: str(formula) for name, formula in derive()._asdict().items()}
    if as_json:
        print_json(found)
    else:
        _print(found)
    print_warnings(found["warnings"])


def _power_kw(
    given_kw: float | None, sizing: Path | None, exceeded: Exceeded | None
) -> tuple[float, list[str]]:
    """The power, and the warnings of the sizing that it came from."""
    if given_kw is not None and sizing is None and exceeded is None:
        return given_kw, []
    if given_kw is not None or sizing is None:
        raise InputError("give either --power-kw, or --sizing and perhaps --exceeded-pct.")

    from railload.results.reader import open_results
    from railload.results.result import contents_of

    result, level = open_results(sizing), exceeded or Exceeded.never
    if contents_of(result).kind != "size":
        raise InputError(f"{sizing}: this is no sizing result. Make one with `railload size -o`.")
    power_kw: float = result.summary["heating_kw"][level.value]
    if power_kw <= 0:
        raise InputError(
            f'{sizing}: the car needs no heating at "{level.value}". '
            "Size it with a heating set point and winter weather, or give --power-kw."
        )
    return power_kw, [f"{sizing}: {text}" for text in result.summary["warnings"]]


def _print(found: dict[str, Any]) -> None:
    designs = found, found["same_fins_by_correlation"], found["bar_cohen_rohsenow"]
    print_table(
        "{power_kw:.4g} kW from fins at {surface_temp_c:g} °C to air at {air_temp_c:g} °C, "
        "at a Rayleigh number of {rayleigh:.1e}".format(**found),
        (
            "",
            "Layers meet\n(Kuzmenko)",
            "The same fins\nby correlation",
            "Least volume\n(Bar-Cohen, Rohsenow)",
        ),
        (
            (label, *(format(design[key], form) for design in designs))
            for key, (label, form) in _ROWS.items()
        ),
    )
    print("The fins are taken to be at one temperature, and radiation is left out.")
    for name, formula in found.get("symbolic", {}).items():
        print(f"{name.replace('_', ' ')} = {formula}")
