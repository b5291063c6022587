"""`railload section`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from railload.cli.air_temperatures import INSIDE_C, OUTSIDE_C, InsideTemp, OutsideTemp, winter_airs
from railload.cli.options import AsJson, Force
from railload.cli.printing import print_json, print_table, print_warnings

_METHODS = {
    "finite_difference": "Finite differences",
    "sections": "Method of sections",
    "arcs": "Circular arcs",
}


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
    outside_temp_c: OutsideTemp = OUTSIDE_C,
    inside_temp_c: InsideTemp = INSIDE_C,
    force: Force = False,
    as_json: AsJson = False,
) -> None:
    """Find the U and the coldest inner point of a framed cross-section."""
    from railload.envelope.frames import assess_section
    from scenarios.builders.sections import read_section
    from scenarios.loading import load_design
    from weather.files import InputFile

    airs = winter_airs(outside_temp_c, inside_temp_c)
    drawing = read_section(
        InputFile.at(file), load_design(materials).materials if materials else {}
    )
    field = drawing.solved()
    found = {"title": drawing.title, **assess_section(field, airs)}
    if output:
        from railload.plots.saving import save
        from railload.plots.section import cross_section

        plot = cross_section(field, outside_temp_c=outside_temp_c, inside_temp_c=inside_temp_c)
        save(plot, output, force=force)
        found["output"] = str(output)
    if as_json:
        print_json(found)
    else:
        _print(drawing.title or file, found)
        print(f"The picture is in {output}" if output else "Add -o FILE.png to draw the field.")
    print_warnings(found["warnings"])


def _print(title: str, found: dict[str, Any]) -> None:
    rows = []
    for method, label in _METHODS.items():
        u, deviation = found["u_w_m2k"][method], found["deviation_pct"].get(method)
        shown = "does not apply" if u is None else f"{u:.4f}"
        rows.append((label, shown, "" if deviation is None else f"{deviation:+z.1f} %"))
    print_table(title, ("Method", "U, W/m²K", "Deviation"), rows)
    for method, note in found["notes"].items():
        print(f"{_METHODS[method]}: {note}\n")
    coldest, grid = found["coldest_inner"], found["grid"]
    lines = {
        "Films": "{outside_film_w_m2k:g} W/m²K outside, {inside_film_w_m2k:g} inside",
        "Between the frames": "U = {clear_u_w_m2k:.4f} W/m²K",
        "The frames add": "{frames_u_w_m2k:z.4f} W/m²K, or {frames_w_mk:z.4f} W/K per m of length",
        "Air": "{outside_temp_c:g} °C outside, {inside_temp_c:g} °C inside",
        "Heat flow": "{heat_flow_w_m:.2f} W per m of length",
        "Inner face": "{mean_inner_temp_c:z.1f} °C on average",
        "Its coldest point": "{temp_c:z.1f} °C at x = {x_mm:.0f} mm; "
        "temperature factor {temperature_factor:.3f}",
        "Dew forms there": "above {dry_below_rh_pct:.0f} % relative humidity",
        "Grid": "{nodes:,} nodes; halving the cells last changed U by {last_change_pct:.2f} %",
    }
    figures = found | coldest | grid
    print_table("", (), ((name, line.format(**figures)) for name, line in lines.items()), 2)
