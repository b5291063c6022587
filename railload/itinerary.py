"""A route as a run would use it: its stops, legs and speeds."""

import datetime as dt
import math
import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from railload.findings.blocks import Block
from railload.findings.route import route_blocks
from railload.findings.shown import Shown
from scenarios.bundled import SCENARIO_FILE
from scenarios.loading import Source, load_design
from scenarios.routes.building import build_journey
from scenarios.routes.geometry.joining import Shape, shape_of
from scenarios.routes.journey import Journey, Stop
from scenarios.routes.readers.gtfs_trips import rail_trips
from scenarios.routes.readers.map_files import is_map_file, read_map_file
from scenarios.routes.reading import feed_in
from simcore.constants import HOUR_S, KMH_PER_M_S
from weather.files import InputFile

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, repr=False)
class Itinerary(Shown):
    """A route's first working day, a feed's trips, or a line. `summary` is the command's JSON."""

    title: str
    summary: dict[str, Any]

    @property
    def distance_km(self) -> float | None:
        """Of the whole run. None for a list of trips."""
        return self.summary.get("distance_km")

    @property
    def duration_h(self) -> float | None:
        """Of the whole run, with its layovers. None for a list of trips or a line."""
        return self.summary.get("duration_h")

    @property
    def warnings(self) -> list[str]:
        """What was repaired or assumed."""
        return list(self.summary["warnings"])

    def to_dataframe(self) -> "pd.DataFrame":
        """A row for each stop, with the leg that follows it, or for each of a feed's trips."""
        import pandas as pd

        if "trips" in self.summary:
            return pd.DataFrame(self.summary["trips"])
        legs = {
            leg["from_stop"]: {f"leg_{name}": leg[name] for name in leg if "_stop" not in name}
            for leg in self.summary.get("legs", ())
        }
        stops = enumerate(self.summary["stops"])
        return pd.DataFrame([stop | legs.get(index, {}) for index, stop in stops])

    def _blocks(self) -> Iterator[Block]:
        return route_blocks(self.title, self.summary)


def read_route(
    source: Source,
    overrides: Mapping[str, Any] | None = None,
    *,
    trip: str | None = None,
    date: dt.date | str | None = None,
    timezone: str | None = None,
    line: str | os.PathLike[str] | None = None,
    matching: str = "",
) -> Itinerary:
    """Read a timetable, a log, a GTFS feed, a GPX, GeoJSON or KML file, or a scenario's route.

    `trip`, `date`, `timezone` and `line` are the keys of `[route]`, and `overrides` sets others by
    their dotted names. A feed with no trip named gives its rail trips: those that run on `date`,
    and have the text `matching` in their id, number, route, ends or block.
    """
    name = os.fspath(source) if isinstance(source, str | os.PathLike) else ""
    is_scenario = (
        name.lower().endswith(".toml")
        or not os.path.exists(name)
        or os.path.isfile(os.path.join(name, SCENARIO_FILE))
    )
    if line is not None:
        line = os.path.abspath(line) if is_scenario else os.fspath(line)
    options = {"trip": trip, "date": date, "timezone": timezone, "line": line}
    keys = {f"route.{key}": value for key, value in options.items() if value is not None}
    design = load_design(
        source if is_scenario else {"route": {"file": name}}, {**keys, **(overrides or {})}
    )
    if not is_scenario and (route := design.route) is not None:
        given = InputFile.at(name).in_encoding(route.encoding)
        if (route.trip, route.trips, route.block) == (None,) * 3 and (feed := feed_in(given)):
            trips = rail_trips(feed, route.date, matching)
            which = f" on {route.date}" * bool(route.date) + f' with "{matching}"' * bool(matching)
            warnings = [] if trips else [f"{name}: no rail trip runs{which}."]
            return Itinerary(f"Rail trips in {name}", {"trips": trips, "warnings": warnings})
        if is_map_file(given) and (features := read_map_file(given)).track is None:
            return Itinerary(name, _line(shape_of(features, name)))
    usual_passengers = design.occupancy.passengers if is_scenario else None
    return Itinerary(design.title or name, _journey(build_journey(design), usual_passengers))


def _line(shape: Shape) -> dict[str, Any]:
    line = shape.line
    return {
        **dict.fromkeys(("start", "end", "max_speed_kmh")),
        "distance_km": float(line.distance_m[-1]) / 1000,
        "stops": [],
        "ends_deg": np.column_stack([line.latitude_deg, line.longitude_deg])[[0, -1]].tolist(),
        "places": len(shape.places),
        "warnings": [
            *shape.warnings,
            f"{shape.name}: this is a line with no times. "
            "Give it to a timetable as route.line (--line).",
        ],
    }


def _journey(journey: Journey, usual_passengers: float | None) -> dict[str, Any]:
    """`usual_passengers` are aboard wherever the route gives no number."""
    halts = [index for index, stop in enumerate(journey.stops) if not stop.passes]
    trips = journey.trips
    day_ends_s = next((s for s in journey.day_starts_s if s > trips.start_s[0] + 1), math.inf)
    day_ends_m = np.interp(day_ends_s, journey.motion.time_s, journey.motion.distance_m)
    in_the_day = journey.tunnels.start_m < day_ends_m
    tunnels = zip(*(part[in_the_day].tolist() for part in journey.tunnels), strict=True)
    return {
        "start": journey.clock(0),
        "end": journey.clock(journey.duration_s),
        "duration_h": journey.duration_s / HOUR_S,
        "distance_km": journey.distance_m / 1000,
        "max_speed_kmh": journey.speed_range_m_s[1] * KMH_PER_M_S,
        "trip_count": len(trips.start_s),
        "days": len(journey.day_starts_s) or None,
        "stops": [_stop(journey, stop) for stop in journey.stops],
        "legs": [_leg(journey, *ends, usual_passengers) for ends in pairwise(halts)],
        "layovers": [
            {
                "start": journey.clock(each.start_s),
                "end": journey.clock(each.end_s),
                "plant": each.plant,
                "plant_off_h": (each.plant == "off") * (each.plant_on_s - each.start_s) / HOUR_S,
            }
            for each in journey.layovers
            if each.start_s < day_ends_s
        ],
        "tunnels": [
            {"start_km": start_m / 1000, "end_km": end_m / 1000, "air_temp_c": _or(air_c, None)}
            for start_m, end_m, air_c, *_ in tunnels
        ],
        "warnings": list(journey.warnings),
    }


def _or(value: float, otherwise: float | None) -> float | None:
    return otherwise if math.isnan(value) else value


def _stop(journey: Journey, stop: Stop) -> dict[str, Any]:
    def local(elapsed_s: float) -> dt.datetime:
        return journey.clock(elapsed_s).astimezone(stop.zone or journey.zone)

    return {
        "name": stop.name,
        "distance_km": stop.distance_m / 1000,
        "arrival": local(stop.arrival_s),
        "departure": local(stop.departure_s),
        "passes": stop.passes,
        "reverses": stop.reverses,
    }


def _leg(journey: Journey, first: int, last: int, usual_passengers: float | None) -> dict[str, Any]:
    here, there, motion = journey.stops[first], journey.stops[last], journey.motion
    length_m, duration_s = there.distance_m - here.distance_m, there.arrival_s - here.departure_s
    knots = slice(*np.searchsorted(motion.time_s, [here.departure_s, there.arrival_s]))
    aboard = float(journey.passengers.at(here.departure_s + 1e-6))
    return {
        "from_stop": first,
        "to_stop": last,
        "distance_km": length_m / 1000,
        "duration_h": duration_s / HOUR_S,
        "mean_speed_kmh": KMH_PER_M_S * length_m / duration_s if duration_s > 0 else 0.0,
        "max_speed_kmh": KMH_PER_M_S * float(motion.speed_m_s[knots].max(initial=0.0)),
        "passengers": _or(aboard, usual_passengers),
    }
