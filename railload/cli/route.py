"""`railload route`."""

from typing import Annotated

import typer

from railload.cli.options import AsJson, Settings, overrides
from railload.cli.printing import print_blocks, print_json, print_warnings

_FILE_HELP = "A timetable, log, GTFS feed, GPX, GeoJSON or KML file, a scenario, or an example."


def route(
    file: Annotated[str, typer.Argument(metavar="FILE", help=_FILE_HELP)],
    trip: Annotated[
        str | None,
        typer.Option(
            metavar="ID",
            help="A GTFS trip's id or train number. Left out, the rail trips are listed.",
        ),
    ] = None,
    date: Annotated[
        str | None, typer.Option(metavar="D", help="The day of departure, as 2026-07-20.")
    ] = None,
    timezone: Annotated[
        str | None, typer.Option(metavar="Z", help="The zone of times that carry no offset.")
    ] = None,
    line: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="A GPX, GeoJSON, KML or KMZ file of the track."),
    ] = None,
    matching: Annotated[
        str | None,
        typer.Option(metavar="TEXT", help="List only the trips whose row holds this text."),
    ] = None,
    settings: Settings = None,
    as_json: AsJson = False,
) -> None:
    """Show a route's stops, legs and speeds, as a run would use them."""
    from railload.findings.shown import blocks_of
    from railload.itinerary import read_route

    found = read_route(
        file,
        overrides(settings),
        trip=trip,
        date=date,
        timezone=timezone,
        line=line,
        matching=matching or "",
    )
    if as_json:
        print_json(found.summary)
    else:
        print_blocks(blocks_of(found))
    print_warnings(found.warnings)
