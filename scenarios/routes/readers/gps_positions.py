"""From a receiver's positions, with their faults, to places that a train could have been at."""

import math
from bisect import bisect_left
from typing import NamedTuple

import numpy as np

from simcore.arrays import Array, Indices, Mask, runs_in

# All estimates. No fix is trusted to better than this.
_NOISE_M = 50.0
_CLEAR_M = 80.0  # two places this far apart give a course
_HARDEST_M_S2 = 1.5
_MOST_PASSES = 10
_AVERAGED_S = 15.0
_WALKING_M_S, _DRIFT_M_S = 1.5, 0.3
_SHORTEST_SPLIT_S = 60.0
_QUICKEST_REVERSAL_S = 150.0


class Fixes(NamedTuple):
    time_s: Array
    points_m: Array  # (fix, xyz)

    def at(self, rows: Indices) -> "Fixes":
        return Fixes(self.time_s[rows], self.points_m[rows])


def in_time_order(time_s: Array) -> Indices:
    """The most rows whose times rise. Of two that contend, the earlier stays."""
    if (np.diff(time_s) > 0).all():
        return np.arange(len(time_s))
    # Patience sorting, from the last row back.
    tops: list[float] = []
    top_rows: list[int] = []
    following = [-1] * len(time_s)
    for row, value in zip(reversed(range(len(time_s))), (-time_s[::-1]).tolist(), strict=True):
        pile = bisect_left(tops, value)
        following[row] = top_rows[pile - 1] if pile else -1
        tops[pile : pile + 1], top_rows[pile : pile + 1] = [value], [row]
    rows = [top_rows[-1]]
    while following[rows[-1]] >= 0:
        rows.append(following[rows[-1]])
    return np.array(rows)


def believable(fixes: Fixes, top_m_s: float) -> Indices:
    """The fixes that are left without frozen ones, jumps and spikes."""
    rows = np.flatnonzero(_not_frozen(fixes, top_m_s))
    # A lone spike goes first, or it would be taken for a jump that cuts the track in two.
    rows = np.delete(rows, _spikes(fixes.at(rows)))
    rows = rows[_reachable(fixes.at(rows), top_m_s)]
    for _ in range(_MOST_PASSES):
        spikes = _spikes(fixes.at(rows))
        if not len(spikes):
            break
        rows = np.delete(rows, spikes)
    return rows


def _steps_m(points_m: Array) -> Array:
    return np.linalg.norm(np.diff(points_m, axis=0), axis=1)


def _not_frozen(fixes: Fixes, top_m_s: float) -> Mask:
    """A receiver in a tunnel may repeat its last fix, and then leap."""
    steps_m, steps_s = _steps_m(fixes.points_m), np.diff(fixes.time_s)
    most_m = np.minimum(top_m_s * steps_s, _HARDEST_M_S2 * steps_s**2 / 2) + 2 * _NOISE_M
    speed_m_s = steps_m / steps_s
    leaps = (steps_m > most_m) & (speed_m_s > 2 * np.append(speed_m_s[1:], 0.0))
    moves = np.flatnonzero(steps_m > 0)
    kept = np.ones(len(fixes.time_s), dtype=bool)
    for k in np.flatnonzero((np.diff(moves) > 1) & leaps[moves[1:]]):
        kept[moves[k] + 2 : moves[k + 1] + 1] = False
    return kept


def _reachable(fixes: Fixes, top_m_s: float) -> Mask:
    """Cut at each jump. From the longest piece outwards, keep those that a train could reach."""
    time_s, points_m = fixes
    cuts = np.flatnonzero(_steps_m(points_m) > top_m_s * np.diff(time_s) + 2 * _NOISE_M) + 1
    pieces = np.split(np.arange(len(time_s)), cuts)
    longest = max(range(len(pieces)), key=lambda k: len(pieces[k]))
    kept = np.zeros(len(time_s), dtype=bool)
    for outwards in (pieces[longest:], [piece[::-1] for piece in pieces[longest::-1]]):
        last = outwards[0][0]
        for piece in outwards:
            reach_m = top_m_s * abs(time_s[piece[0]] - time_s[last]) + 2 * _NOISE_M
            if math.dist(points_m[piece[0]], points_m[last]) <= reach_m:
                kept[piece], last = True, piece[-1]
    return kept


def _spikes(fixes: Fixes) -> Indices:
    """Fixes that no acceleration explains, or that dart out and straight back."""
    moves_m, steps_s = np.diff(fixes.points_m, axis=0), np.diff(fixes.time_s)
    coming_m, going_m, before_s, after_s = moves_m[:-1], moves_m[1:], steps_s[:-1], steps_s[1:]
    share = (before_s / (before_s + after_s))[:, None]
    aside_m = np.linalg.norm((1 - share) * coming_m - share * going_m, axis=1)
    excess = aside_m / (_NOISE_M + _HARDEST_M_S2 * before_s * after_s / 2)
    turns = ((coming_m * going_m).sum(axis=1) < 0) & (before_s + after_s < _QUICKEST_REVERSAL_S)
    steps_m = _steps_m(fixes.points_m)
    darts = turns * np.minimum(steps_m[:-1], steps_m[1:]) / _NOISE_M
    excess = np.pad(np.maximum(excess, darts), 1)
    # A wrong end shows only in its neighbour, whereas a wrong neighbour also shows in the next.
    for end, neighbour, next_in in ((0, 1, 2), (-1, -2, -3)) if len(excess) > 4 else ():
        if excess[next_in] < excess[neighbour] / 4 and darts[end] <= 1:
            excess[end], excess[neighbour] = excess[neighbour], 0.0
    around = np.pad(excess, 1)
    return np.flatnonzero((excess > 1) & (excess > around[:-2]) & (excess >= around[2:]))


def steadied(fixes: Fixes) -> Fixes:
    """Places farther apart than the noise. A stand is one place twice, at its start and end."""
    time_s, points_m = fixes = _averaged(fixes)
    stands = _stands(fixes)
    kept: list[tuple[float, list[float]]] = []
    row, last_row = 0, len(time_s) - 1
    times, points = time_s.tolist(), points_m.tolist()
    for first, last, centre in (*stands, (last_row, last_row, points[-1])):
        for moving in range(row, first):
            place = points[moving]
            if not kept or min(math.dist(place, kept[-1][1]), math.dist(place, centre)) > _CLEAR_M:
                kept.append((times[moving], place))
        if row <= last_row:
            kept += [(times[end], centre) for end in sorted({first, last})]
        row = last + 1
    return Fixes(np.array([time for time, _ in kept]), np.array([place for _, place in kept]))


def _averaged(fixes: Fixes) -> Fixes:
    """Means over short groups, with the first and last carried out to the recording's ends."""
    time_s, points_m = fixes
    next_group, firsts = np.searchsorted(time_s, time_s + _AVERAGED_S).tolist(), [0]
    while next_group[firsts[-1]] < len(time_s):
        firsts.append(next_group[firsts[-1]])
    if len(firsts) == 1:
        return Fixes(time_s[[0, -1]], points_m[[0, -1]])
    counts = np.diff([*firsts, len(time_s)])
    mean_s = np.add.reduceat(time_s, firsts) / counts
    mean_m = np.add.reduceat(points_m, firsts) / counts[:, None]
    for end, inner in ((0, 1), (-1, -2)):
        beyond = (time_s[end] - mean_s[end]) / (mean_s[end] - mean_s[inner])
        mean_m[end] += beyond * (mean_m[end] - mean_m[inner])
        mean_s[end] = time_s[end]
    return Fixes(mean_s, mean_m)


def _stands(fixes: Fixes) -> list[tuple[int, int, list[float]]]:
    """The first and last fix of each, and its place."""
    time_s, points_m = fixes
    slow = _steps_m(points_m) < np.minimum(_WALKING_M_S * np.diff(time_s), _NOISE_M)
    edges = runs_in(slow).tolist()

    def stays_near(first: int, last: int, place: Array) -> bool:
        return bool(
            (np.linalg.norm(points_m[first : last + 1] - place, axis=1) < 2 * _CLEAR_M).all()
        )

    # Noise breaks one stand into several, and may leave a few fixes over at either end.
    spans: list[list[int]] = []
    place = points_m[0]
    for first, last in (span for edge in edges for span in _without_drift(fixes, *edge)):
        centre = np.median(points_m[first : last + 1], axis=0)
        if spans and math.dist(centre, place) < _CLEAR_M and stays_near(spans[-1][1], first, place):
            spans[-1][1] = last
        elif spans and first == spans[-1][1]:
            spans.append([first + 1, last])
            place = centre
        else:
            spans.append([0 if not spans and stays_near(0, first, centre) else first, last])
            place = centre
    if spans and stays_near(spans[-1][1], len(time_s) - 1, place):
        spans[-1][1] = len(time_s) - 1
    return [(a, b, np.median(points_m[a : b + 1], axis=0).tolist()) for a, b in spans]


def _without_drift(fixes: Fixes, first: int, last: int) -> list[tuple[int, int]]:
    """The parts of a slow spell in which the train stands, and does not crawl."""
    halves = np.array_split(np.arange(first, last + 1), 2)
    drift_m = math.dist(*(np.median(fixes.points_m[half], axis=0) for half in halves))
    duration_s = fixes.time_s[last] - fixes.time_s[first]
    if drift_m <= min(_NOISE_M / 2, _DRIFT_M_S * duration_s):
        return [(first, last)]
    if duration_s < _SHORTEST_SPLIT_S or last - first < 2:
        return []
    middle = (first + last) // 2
    return _without_drift(fixes, first, middle) + _without_drift(fixes, middle, last)
