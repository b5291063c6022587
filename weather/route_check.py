"""Warnings where the weather does not fit the line on which it is used."""

from collections.abc import Iterator

import numpy as np

from simcore.motion import Line
from simcore.psychrometrics import standard_pressure
from weather.climate import LAPSE_K_M, Climate
from weather.radiation_check import Daylight, misfit
from weather.station import GHI, MOST_PRESSURE_RATIO, PRESSURE_PA, Site, Station
from weather.warnings import DOUBT, listed

_UNREMARKED_CLIMB_M = 500.0


def route_warnings(climate: Climate, line: Line) -> Iterator[str]:
    yield from _far_above_or_below(climate, line)
    yield from _stand_ins(climate)
    for source in climate.sources:
        if isinstance(source, Station):
            if source.site is None:
                yield from _against_the_sun(source, line)
            if source.site is None or np.isnan(source.site.elevation_m):
                yield from _against_the_height(source, line)


def _stand_ins(climate: Climate) -> Iterator[str]:
    for source, nearness in zip(climate.sources, climate.nearness, strict=True):
        if nearness.any():
            neighbours = listed([climate.sources[index].name for index in np.flatnonzero(nearness)])
            yield (
                f"{source.name}: during its gaps, the weather of its neighbours stands in where "
                f"they have any: {neighbours}."
            )


def _far_above_or_below(climate: Climate, line: Line) -> Iterator[str]:
    climb_m = np.zeros(len(line.distance_m))
    for source, weights in zip(climate.sources, climate.weights, strict=True):
        if source.site:
            own_m = np.nan_to_num(line.elevation_m - source.site.elevation_m)
            climb_m += np.interp(line.distance_m, climate.anchors_m, weights) * own_m
    point = np.abs(climb_m).argmax()
    if (apart_m := abs(climb_m[point])) > _UNREMARKED_CLIMB_M:
        side, change = ("above", "colder") if climb_m[point] > 0 else ("below", "warmer")
        yield (
            f"At km {line.distance_m[point] / 1000:.0f} the line lies {apart_m:,.0f} m {side} its "
            f"weather stations, so the air was made {LAPSE_K_M * apart_m:.1f} K {change}. "
            "Check the heights of both."
        )


def _against_the_sun(station: Station, line: Line) -> Iterator[str]:
    """The train could be anywhere on the line, so only what fits nowhere counts."""
    rows, found = station.rows, []
    for point in np.searchsorted(line.distance_m, line.distance_m[-1] * np.array([0.5, 0, 1])):
        site = Site("", line.latitude_deg[point], line.longitude_deg[point])
        light = Daylight(rows.time_s + rows.sun_offset_s, rows.sun_span_s, site)
        found.append(misfit(np.where(station.sound, rows.sun[:, GHI], np.nan), light))
        if not found[-1]:
            return
    yield (f"{station.name}: {DOUBT}{found[0]}.")


def _against_the_height(station: Station, line: Line) -> Iterator[str]:
    """With no height of its own, the pressure is taken for the train's."""
    mean_pa = station.rows.air[station.sound, PRESSURE_PA].mean()
    lowest_m, highest_m = line.elevation_m.min(), line.elevation_m.max()
    if (
        mean_pa > standard_pressure(lowest_m) * MOST_PRESSURE_RATIO
        or mean_pa < standard_pressure(highest_m) / MOST_PRESSURE_RATIO
    ):
        yield (
            f"{station.name}: a pressure of {mean_pa / 1000:.1f} kPa does not fit the line's "
            f"height of {line.elevation_m.mean():,.0f} m, and was used as it is. If it is reduced "
            "to sea level, remove the column."
        )
