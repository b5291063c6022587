"""`railload weather`."""

from typing import Annotated, Any

import typer

from railload.cli.options import AsJson, finite
from railload.cli.printing import print_blocks, print_json, print_warnings, working
from simcore.errors import InputError
from weather import MAX_GAP_H


def _number(highest: float, text: str) -> Any:
    return typer.Option(min=0, max=highest, callback=finite, help=text)


def weather(
    file: Annotated[
        str,
        typer.Argument(
            metavar="FILE",
            help="EPW, TMY3, TMY2, a weather service's table, or your own as CSV or xlsx.",
        ),
    ],
    timezone: Annotated[
        str | None,
        typer.Option(
            metavar="ZONE", help="The zone of a plain table's times that carry no offset."
        ),
    ] = None,
    means: Annotated[
        bool, typer.Option("--means", help="A plain table holds means up to each time.")
    ] = False,
    day_first: Annotated[
        bool | None,
        typer.Option("--day-first/--month-first", help="Whether 03/04/2026 is 3 April or 4 March."),
    ] = None,
    typical_year: Annotated[
        bool | None,
        typer.Option(
            "--typical-year/--own-year",
            help="Whether the file serves any year. By default its content decides.",
        ),
    ] = None,
    max_gap_h: Annotated[float, _number(744, "The longest gap that is filled.")] = MAX_GAP_H,
    assumed_relative_humidity_pct: Annotated[
        float | None, _number(100, "Stands in where the file has no humidity.")
    ] = None,
    assumed_sun_pct: Annotated[
        float | None, _number(100, "Stands in where the file has no radiation: 100 is a clear sky.")
    ] = None,
    column: Annotated[
        list[str] | None,
        typer.Option(
            metavar="QUANTITY=HEADER",
            help='A table\'s own header, such as "wind_speed=FF (kn)". None leaves it out.',
        ),
    ] = None,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="The code page, if not Unicode: cp1250.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Show what was understood of a weather file, and what was repaired."""
    from railload.findings.shown import blocks_of
    from railload.weather_file import weather_file

    for text in (text for text in column or () if "=" not in text):
        raise InputError(f'--column: "{text}" names no header. Write it as temp_air=Ambient.')
    settings = {
        "timezone": timezone,
        "means": means,
        "day_first": day_first,
        "typical_year": typical_year,
        "max_gap_h": max_gap_h,
        "assumed_relative_humidity_pct": assumed_relative_humidity_pct,
        "assumed_sun_pct": assumed_sun_pct,
        "columns": dict(text.split("=", 1) for text in column or ()),
        "encoding": encoding,
    }
    with working("Reading"):
        found = weather_file(file, settings, "--{}")
    if as_json:
        print_json(found.summary)
    else:
        print_blocks(blocks_of(found))
    print_warnings(found.warnings)
