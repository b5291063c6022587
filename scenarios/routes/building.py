"""The table `route` as a journey: that of a parked car, or one that files describe."""

import math
from dataclasses import replace

import numpy as np

from scenarios.loading import errors_at_key
from scenarios.routes.geometry.lines import point_line
from scenarios.routes.journey import Journey
from scenarios.schema.route import Parked, Route
from scenarios.schema.scenario import Design, origin_of
from simcore.constants import HOUR_S, KMH_PER_M_S
from simcore.errors import InputError
from simcore.motion import motion_from_speeds
from weather.time_zones import time_zone

_KEYS_OF_A_RUN = tuple(name for name in Route.model_fields if name not in {"parked", "timezone"})


def build_journey(scenario: Design) -> Journey:
    route = scenario.route
    if route is None:
        raise InputError(f"{origin_of(scenario).name}: there is no table [route]. Add one.")
    if route.parked is not None:
        with errors_at_key(scenario, "route.parked.start"):
            journey, unused = _parked(route, route.parked), _KEYS_OF_A_RUN
    else:
        from scenarios.routes.reading import read_journey  # with the readers of every format

        journey, unused = read_journey(scenario, route)
    return replace(journey, warnings=(*journey.warnings, *_without_effect(route, unused)))


def _parked(route: Route, parked: Parked) -> Journey:
    zone = time_zone(route.timezone) if route.timezone else parked.start.tzinfo
    if zone is None:
        raise InputError(
            "the time has no zone. Add an offset such as +08:00, or set route.timezone."
        )
    start = parked.start if parked.start.tzinfo else parked.start.replace(tzinfo=zone)
    motion = motion_from_speeds(
        np.array([0.0, parked.hours * HOUR_S]), np.full(2, parked.speed_kmh / KMH_PER_M_S)
    )
    elevation_m = math.nan if parked.elevation_m is None else parked.elevation_m
    line = point_line(parked.latitude_deg, parked.longitude_deg, elevation_m, parked.heading_deg)
    return Journey(start.timestamp(), zone, motion, line)


def _without_effect(route: Route, keys: tuple[str, ...]) -> tuple[str, ...]:
    given = route.model_dump(exclude_defaults=True)
    given |= {f"turnaround.{key}": value for key, value in given.get("turnaround", {}).items()}
    return tuple(f"route.{key} has no effect on this route." for key in keys if key in given)
