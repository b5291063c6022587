"""`railload route`."""

import os
from datetime import datetime
from typing import TYPE_CHECKING, Annotated, Any

import typer

from railload.cli.options import AsJson, Settings, overrides
from railload.cli.printing import print_json, print_table, print_warnings

if TYPE_CHECKING:
    from scenarios.routes.geometry.joining import Shape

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
    settings: Settings = None,
    as_json: AsJson = False,
) -> None:
    """Show a route's stops, legs and speeds, as a run would use them."""
    from scenarios.bundled import SCENARIO_FILE
    from scenarios.loading import load_design

    options = {"trip": trip, "date": date, "timezone": timezone, "line": line}
    is_scenario = (
        file.lower().endswith(".toml")
        or not os.path.exists(file)
        or os.path.isfile(os.path.join(file, SCENARIO_FILE))
    )
    if is_scenario and line is not None:
        options["line"] = os.path.abspath(line)
    keys = {f"route.{name}": value for name, value in options.items() if value is not None}
    design = load_design(
        file if is_scenario else {"route": {"file": file}}, keys | overrides(settings)
    )

    from railload.itinerary import itinerary
    from scenarios.routes.geometry.joining import shape_of
    from scenarios.routes.readers.gtfs_trips import rail_trips
    from scenarios.routes.readers.map_files import is_map_file, read_map_file
    from scenarios.routes.reading import build_journey, feed_in
    from weather.files import InputFile

    if not is_scenario and design.route is not None:
        given = InputFile.at(file)
        if design.route.trip is None and (feed := feed_in(given)):
            return _show_trips(file, rail_trips(feed, design.route.date), date, as_json)
        if is_map_file(given) and (drawing := read_map_file(given)).track is None:
            return _show_line(shape_of(drawing, file), as_json)
    facts = itinerary(build_journey(design), design.occupancy.passengers if is_scenario else None)
    if as_json:
        print_json(facts)
    else:
        _print_itinerary(design.title or file, facts)
    return print_warnings(facts["warnings"])


def _show_trips(name: str, trips: list[dict[str, str]], day: str | None, as_json: bool) -> None:
    warnings = [] if trips else [f"{name}: no rail trip runs{f' on {day}' if day else ''}."]
    if as_json:
        print_json({"trips": trips, "warnings": warnings})
    elif trips:
        header = "Trip", "Number", "Route", "From", "Departs", "To", "Arrives"
        print_table(f"Rail trips in {name}", header, (trip.values() for trip in trips), len(header))  # type: ignore[misc]
        print("Times are in the agency's zone. Choose a trip with --trip and --date.")
    print_warnings(warnings)


def _show_line(shape: "Shape", as_json: bool) -> None:
    line = shape.line
    warnings = [
        *shape.warnings,
        f"{shape.name}: this is a line with no times. "
        "Give it to a timetable as route.line (--line).",
    ]
    distance_km = line.distance_m[-1] / 1000
    if as_json:
        lacking = dict.fromkeys(("start", "end", "max_speed_kmh"))
        print_json({**lacking, "distance_km": distance_km, "stops": [], "warnings": warnings})
    else:
        first, last = (f"{line.latitude_deg[k]:.3f}, {line.longitude_deg[k]:.3f}" for k in (0, -1))
        rows = [("Line", f"{distance_km:,.1f} km, from {first} to {last}")]
        rows += [("Named places", str(len(shape.places)))] * bool(shape.places)
        print_table(shape.name, (), rows, text_columns=2)
    print_warnings(warnings)


def _print_itinerary(title: str, facts: dict[str, Any]) -> None:
    start, stops = facts["start"], facts["stops"]
    rows = [
        ("Journey", f"{start:%Y-%m-%d %H:%M %z} to {facts['end']:%Y-%m-%d %H:%M %z}"),
        ("Distance", f"{facts['distance_km']:,.1f} km in {facts['duration_h']:,.1f} h"),
        ("Top speed", f"{facts['max_speed_kmh']:.0f} km/h"),
    ]
    for layover in facts["layovers"]:
        plant = f", plant off for {layover['plant_off_h']:g} h" if layover["plant_off_h"] else ""
        rows.append(
            (
                "Layover",
                f"{layover['start']:%Y-%m-%d %H:%M} to {layover['end']:%Y-%m-%d %H:%M}{plant}",
            )
        )
    if tunnels := facts["tunnels"]:
        length_km = sum(tunnel["end_km"] - tunnel["start_km"] for tunnel in tunnels)
        rows.append(("Tunnels", f"{len(tunnels)}, {length_km:,.1f} km in all"))
    print_table(title, (), rows, text_columns=2)
    if stops:
        _print_stops(stops, facts["legs"], start)


def _print_stops(stops: list[dict[str, Any]], legs: list[dict[str, Any]], start: datetime) -> None:
    """Each in its local time, with the leg that follows it."""
    zoned = any(stop["arrival"].tzinfo != start.tzinfo for stop in stops)

    def clock(stop: dict[str, Any], which: str) -> str:
        days = (stop[which].date() - start.date()).days
        return (
            f"{stop[which]:%H:%M}"
            + f" {stop[which]:%Z}" * zoned
            + (f" {days:+}" if days else "   ")
        )

    def figure(leg: dict[str, Any], name: str, form: str) -> str:
        return "" if leg.get(name) is None else format(leg[name], form)

    leaving = {leg["from_stop"]: leg for leg in legs}
    figures = {
        "distance_km": ",.1f",
        "mean_speed_kmh": ".0f",
        "max_speed_kmh": ".0f",
        "passengers": "g",
    }
    header = "Stop", "km", "Arrives", "Departs", "Next leg, km", "Mean km/h", "Top km/h", "Aboard"
    print_table(
        "",
        header,
        (
            (
                stop["name"] + " (reverses)" * stop["reverses"],
                f"{stop['distance_km']:,.1f}",
                "passes   " if stop["passes"] else clock(stop, "arrival"),
                clock(stop, "departure"),
                *(figure(leaving.get(index, {}), name, form) for name, form in figures.items()),
            )
            for index, stop in enumerate(stops)
        ),
    )
