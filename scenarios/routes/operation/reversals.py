"""Where the car changes its leading end."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from scenarios.routes.geometry.lines import in_space, places_on
from scenarios.routes.journey import Journey
from scenarios.routes.timetable import listed
from simcore.arrays import Array
from simcore.motion import Line

# No curve turns by these angles within these distances either side of a point.
_NEAR_M, _NEAR_TURN_DEG = 30.0, 120.0
_FAR_M, _FAR_TURN_DEG = 200.0, 150.0
_AT_A_STOP_M = 2000.0


def with_reversals(journey: Journey, stated: Mapping[int, bool]) -> Journey:
    """The car reverses at the stops where that is stated, and where the line doubles back."""
    line, stops = journey.line, list(journey.stops)
    halts = [index for index, stop in enumerate(stops) if not stop.passes]
    halts_m = np.array([stops[index].distance_m for index in halts])
    cusps_at: dict[int, list[float]] = {}
    for cusp_m in _cusps(line) if halts else ():
        apart_m = np.abs(halts_m - cusp_m)
        if apart_m.min() < _AT_A_STOP_M:
            cusps_at.setdefault(halts[apart_m.argmin()], []).append(cusp_m)

    changes = np.zeros(len(line.distance_m), dtype=int)
    found = []
    for index in sorted({*stated, *cusps_at}):
        places_m = cusps_at.get(index, [])
        if index in stated and stated[index] != len(places_m) % 2:
            places_m = [stops[index].distance_m] * stated[index]
        for place_m in places_m:
            changes[np.abs(line.distance_m - place_m).argmin()] += 1
        stops[index] = stops[index]._replace(reverses=bool(len(places_m) % 2))
        if stops[index].reverses and index not in stated:
            found.append(stops[index].name)
    warning = (
        f"The line doubles back, so the car was taken to reverse at {listed(found)}. "
        "Set route.stops.NAME.reverses to confirm or deny that."
    )
    forwards = (-1.0) ** np.cumsum(changes)[: len(line.forwards)]
    return replace(
        journey,
        line=line._replace(forwards=forwards),
        stops=tuple(stops),
        warnings=(*journey.warnings, warning) if found else journey.warnings,
    )


def _cusps(line: Line) -> list[float]:
    along_m = line.distance_m
    along_m = along_m[(along_m > _FAR_M / 2) & (along_m < along_m[-1] - _FAR_M / 2)]
    along_m = along_m[_turns_deg(line, along_m, _FAR_M) > _FAR_TURN_DEG]
    turns_deg = _turns_deg(line, along_m, _NEAR_M)
    along_m, turns_deg = along_m[turns_deg > _NEAR_TURN_DEG], turns_deg[turns_deg > _NEAR_TURN_DEG]
    clusters = np.split(np.arange(len(along_m)), np.flatnonzero(np.diff(along_m) > _FAR_M) + 1)
    return [along_m[rows[turns_deg[rows].argmax()]] for rows in clusters if len(rows)]


def _turns_deg(line: Line, along_m: Array, reach_m: float) -> Array:
    behind, here, ahead = (
        in_space(*places_on(line, along_m + offset_m)[:2]) for offset_m in (-reach_m, 0, reach_m)
    )
    coming, going = here - behind, ahead - here
    across = np.linalg.norm(np.cross(coming, going), axis=1)
    return np.degrees(np.arctan2(across, (coming * going).sum(axis=1)))
