"""Tunnels and shade along one trip."""

import math
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import TypeVar

import numpy as np

from scenarios.routes.journey import Journey, Stop
from scenarios.routes.operation.driving import times_at
from scenarios.schema.route import Route, Stretch, Tunnel
from simcore.errors import InputError
from simcore.motion import YEAR_S, Tunnels
from simcore.schedule import Schedule

Kind = TypeVar("Kind", bound=Stretch)
_ROUNDING_M = 500.0


def tunnels_of(
    keys: Mapping[str, Tunnel], journey: Journey, end_posts_m: tuple[float, float]
) -> Tunnels:
    spans = sorted(_placed(keys, journey, end_posts_m), key=lambda span: span[0])
    for (_, end_m, before, _), (start_m, _, after, _) in pairwise(spans):
        if start_m < end_m:
            raise InputError(f'"{before}" and "{after}" overlap. Shorten one.')
    usual_month = 8 if journey.line.latitude_deg[0] >= 0 else 2
    rows = [
        (
            start_m,
            end_m,
            math.nan if tunnel.air_temp_c is None else tunnel.air_temp_c,
            tunnel.air_swing_k,
            ((tunnel.warmest_month or usual_month) - 0.5) / 12 * YEAR_S,
        )
        for start_m, end_m, _, tunnel in spans
    ]
    return Tunnels(*np.array(rows, dtype=float).reshape(-1, len(Tunnels._fields)).T.copy())


def shade_of(route: Route, journey: Journey, end_posts_m: tuple[float, float]) -> Schedule:
    """Where stretches overlap the deepest shade counts. A platform's own comes before it."""
    spans = []
    for start_m, end_m, _, shade in _placed(route.shade, journey, end_posts_m):
        ends_m = np.array([start_m - 1e-3, end_m + 1e-3]).clip(0, journey.distance_m)
        start_s, end_s = times_at(journey.motion, ends_m).tolist()
        spans.append((start_s, journey.duration_s if end_m >= ends_m[1] else end_s, shade.share))
    spans.sort(key=lambda span: span[2])
    platforms = {name.casefold(): stop.shade_share for name, stop in route.stops.items()}
    spans += [
        (stop.arrival_s, stop.departure_s, share)
        for stop in journey.stops
        if (share := platforms.get(stop.name.casefold())) is not None
    ]
    times_s = np.unique([span[:2] for span in spans])
    values = np.zeros(len(times_s) + 1)
    for start_s, end_s, share in spans:
        # What reaches an end of the trip also covers the car that waits there.
        first, last = np.searchsorted(times_s, [start_s, end_s]).tolist()
        values[first + (start_s > 0) : last + 1 + (end_s >= journey.duration_s)] = share
    return Schedule(times_s, values)


def ends_of(stretch: Stretch, stops: tuple[Stop, ...]) -> list[float]:
    """The distances of those of its two stops that the trip has."""
    places_m = {stop.name.casefold(): stop.distance_m for stop in reversed(stops)}
    names = (name.casefold() for name in (stretch.from_stop, stretch.to_stop) if name)
    return sorted(places_m[name] for name in names if name in places_m)


def _placed(
    keys: Mapping[str, Kind], journey: Journey, end_posts_m: tuple[float, float]
) -> Iterator[tuple[float, float, str, Kind]]:
    first_m, last_m = end_posts_m
    sign, length_m = math.copysign(1, last_m - first_m), abs(last_m - first_m)
    for name, stretch in keys.items():
        if stretch.from_stop is not None:
            if len(ends_m := ends_of(stretch, journey.stops)) == 2:
                yield ends_m[0], ends_m[1], name, stretch
        elif stretch.start_km is None or stretch.end_km is None:
            yield 0.0, journey.distance_m, name, stretch
        else:
            start_m, end_m = sorted(
                sign * (1000 * km - first_m) for km in (stretch.start_km, stretch.end_km)
            )
            if not (-_ROUNDING_M <= start_m < length_m and 0 < end_m <= length_m + _ROUNDING_M):
                raise InputError(
                    f'"{name}" runs from km {stretch.start_km:g} to {stretch.end_km:g}, but the '
                    f"route from km {first_m / 1000:g} to {last_m / 1000:g}. Keep it within those."
                )
            yield max(start_m, 0.0), min(end_m, length_m), name, stretch
