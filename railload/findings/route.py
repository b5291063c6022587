"""A route's stops and layovers, a feed's trips, or a line."""

from collections.abc import Iterator, Mapping
from datetime import datetime
from typing import Any

from railload.findings.blocks import Block, Table

_MOST_TRIPS = 500
_MOST_LAYOVERS = 4


def route_blocks(title: str, facts: Mapping[str, Any]) -> Iterator[Block]:
    if "trips" in facts:
        yield from _trips(title, facts["trips"])
    elif facts["start"] is None:
        first, last = (f"{north:.3f}, {east:.3f}" for north, east in facts["ends_deg"])
        rows = [("Line", f"{facts['distance_km']:,.1f} km, from {first} to {last}")]
        rows += [("Named places", str(facts["places"]))] * bool(facts["places"])
        yield Table(title, (), rows, text_columns=2)
    else:
        yield Table(title, (), list(_overview(facts)), text_columns=2)
        yield _stops(facts["stops"], facts["legs"], facts["start"])


def _trips(title: str, trips: list[dict[str, str]]) -> Iterator[Block]:
    header = ["Trip", "Number", "Route", "From", "Departs", "To", "Arrives"]
    header += ["Block"] * any(trip["block"] for trip in trips)
    note = "Times are in the agency's zone. Choose a trip with --trip and --date."
    if len(trips) > _MOST_TRIPS:
        note += (
            f"\nThese are the first {_MOST_TRIPS} of {len(trips):,}. "
            "Narrow them down with --matching and --date, or take all with --json."
        )
    rows = [list(trip.values())[: len(header)] for trip in trips[:_MOST_TRIPS]]
    yield Table(title, header, rows, len(header), note)


def _overview(facts: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    yield "Journey", f"{facts['start']:%Y-%m-%d %H:%M %z} to {facts['end']:%Y-%m-%d %H:%M %z}"
    yield "Distance", f"{facts['distance_km']:,.1f} km in {facts['duration_h']:,.1f} h"
    yield "Top speed", f"{facts['max_speed_kmh']:.0f} km/h"
    if (facts["days"] or 1) > 1:
        yield "Trips", f"{facts['trip_count']:,} in {facts['days']:,} days. Below is the first day"
    elif facts["trip_count"] > 1:
        yield "Trips", f"{facts['trip_count']:,}"
    layovers = facts["layovers"]
    if len(layovers) > _MOST_LAYOVERS:
        yield "Layovers", f"{len(layovers)}, of which the longest is this"
        layovers = [max(layovers, key=lambda each: each["end"] - each["start"])]
    for each in layovers:
        plant = f", plant off for {each['plant_off_h']:.3g} h" if each["plant_off_h"] else ""
        plant += ", at standby" * (each["plant"] == "standby")
        yield "Layover", f"{each['start']:%Y-%m-%d %H:%M} to {each['end']:%Y-%m-%d %H:%M}{plant}"
    if tunnels := facts["tunnels"]:
        length_km = sum(tunnel["end_km"] - tunnel["start_km"] for tunnel in tunnels)
        yield "Tunnels", f"{len(tunnels)}, {length_km:,.1f} km in all"


def _stops(stops: list[dict[str, Any]], legs: list[dict[str, Any]], start: datetime) -> Table:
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
    return Table(
        "",
        header,
        [
            (
                stop["name"] + " (reverses)" * stop["reverses"],
                f"{stop['distance_km']:,.1f}",
                "passes   " if stop["passes"] else clock(stop, "arrival"),
                clock(stop, "departure"),
                *(figure(leaving.get(index, {}), name, form) for name, form in figures.items()),
            )
            for index, stop in enumerate(stops)
        ],
    )
