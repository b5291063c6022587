"""Where stops lie on a line that may run either way, loop or double back."""

import math
from typing import NamedTuple

import numpy as np

from scenarios.routes.geometry.lines import in_space
from simcore.arrays import Array, Indices
from simcore.motion import Line

# A line may pass a stop several times. Any pass within this of the nearest may be the right one.
_MARGIN_M = 2000.0
_MOST_PASSES = 24
# Of two fits that are equally near, this prefers the one without a detour.
_COST_OF_LENGTH = 0.002


class Fit(NamedTuple):
    along_m: Array
    aside_m: Array


class _Stretches:
    """Gathered in blocks, so that a stop is measured only against those near it."""

    def __init__(self, line: Line) -> None:
        self._along_m = line.distance_m
        self._points = in_space(line.latitude_deg, line.longitude_deg)
        self._size = math.isqrt(len(self._points)) + 1
        firsts = np.arange(0, len(self._points) - 1, self._size)
        self._block_starts = self._points[firsts]
        lengths_m = np.linalg.norm(np.diff(self._points, axis=0), axis=1)
        self._block_reach_m = np.add.reduceat(lengths_m, firsts)

    def passes(self, place: Array) -> Fit:
        """Each point at which the line comes closest to a place."""
        near = self._near(place)
        start, step = self._points[near], self._points[near + 1] - self._points[near]
        share = ((place - start) * step).sum(axis=1) / np.maximum((step**2).sum(axis=1), 1e-12)
        share = np.clip(share, 0, 1)
        aside_m = np.linalg.norm(start + share[:, None] * step - place, axis=1)
        along_m = self._along_m[near] + share * (self._along_m[near + 1] - self._along_m[near])
        apart = np.diff(near) > 1
        closest = np.append(True, apart | (share[:-1] == 1) | (share[1:] > 0))
        closest &= np.append(apart | (share[:-1] < 1), True)
        found = np.flatnonzero(closest & (aside_m <= aside_m.min() + _MARGIN_M))
        found = found[np.argsort(aside_m[found])[:_MOST_PASSES]]
        return Fit(along_m[found], aside_m[found])

    def _near(self, place: Array) -> Indices:
        apart_m = np.linalg.norm(self._block_starts - place, axis=1)
        blocks = np.flatnonzero(apart_m - self._block_reach_m <= apart_m.min() + _MARGIN_M)
        near = (self._size * blocks[:, None] + np.arange(self._size)).ravel()
        return near[near < len(self._points) - 1]


def fit_stops(line: Line, latitude_deg: Array, longitude_deg: Array) -> tuple[Fit, int | None]:
    """The nearest places that keep the stops in order, along the line or against it.

    Where there are none, it gives each stop's nearest place, and the first stop out of order.
    """
    stretches = _Stretches(line)
    passes = [stretches.passes(place) for place in in_space(latitude_deg, longitude_deg)]
    # A metre's favour for the way that the line is drawn settles a tie.
    costs, choices = zip(*(_cheapest(passes, sign) for sign in (1.0, -1.0)), strict=True)
    if math.isinf(min(costs)):
        nearest = Fit(*np.array([(fit.along_m[0], fit.aside_m[0]) for fit in passes]).T)
        return nearest, max(map(len, choices))
    chosen = choices[0] if costs[0] <= costs[1] + 1 else choices[1]
    pairs = [(fit.along_m[k], fit.aside_m[k]) for fit, k in zip(passes, chosen, strict=True)]
    return Fit(*np.array(pairs).T), None


def _cheapest(passes: list[Fit], sign: float) -> tuple[float, list[int]]:
    """Viterbi's search. Where it fails, the cost is infinite and the choices end there."""
    cost, came_from = passes[0].aside_m, []
    for stop in range(1, len(passes)):
        length_m = sign * (passes[stop].along_m[:, None] - passes[stop - 1].along_m)
        totals = np.where(length_m > 0, cost + _COST_OF_LENGTH * length_m, np.inf)
        cost = totals.min(axis=1) + passes[stop].aside_m
        if np.isinf(cost).all():
            return math.inf, [0] * stop
        came_from.append(totals.argmin(axis=1))
    chosen = [int(cost.argmin())]
    for before in reversed(came_from):
        chosen.append(int(before[chosen[-1]]))
    return float(cost.min()), chosen[::-1]
