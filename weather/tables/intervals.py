"""Rows as intervals of time."""

import numpy as np

from simcore.arrays import Array, Mask

# A step counts as a gap at this many usual ones: where most are alike, and where they are not.
GAP_IF_EVEN, _GAP_IF_UNEVEN, _EVEN_SHARE = 1.5, 10.0, 0.8


def row_lengths(time_s: Array) -> tuple[Array, Mask]:
    """How long each row lasts up to its time, and which of the steps between rows hold a gap."""
    steps_s = np.diff(time_s)
    usual_s = float(np.sort(steps_s)[(len(steps_s) - 1) // 2])
    is_even = np.mean(np.abs(steps_s / usual_s - 1) < 0.2) >= _EVEN_SHARE
    gaps = steps_s > usual_s * (GAP_IF_EVEN if is_even else _GAP_IF_UNEVEN)
    return np.append(usual_s, np.where(gaps, usual_s, steps_s)), gaps


def means_between(edges_s: Array, values: Array, new_edges_s: Array, least: float = 0.5) -> Array:
    """Means over other intervals, with NaN where less than the share `least` of one is known."""
    first, end = np.searchsorted(edges_s, new_edges_s[[0, -1]])
    first = max(first - 1, 0)
    edges_s, values = edges_s[first : end + 1], values[first:end]
    known_s = np.diff(edges_s) * ~np.isnan(values[: len(edges_s) - 1])
    sums, covered_s = (
        np.diff(np.interp(new_edges_s, edges_s, np.append(0.0, np.cumsum(part))))
        for part in (np.nan_to_num(values[: len(known_s)]) * known_s, known_s)
    )
    enough = covered_s > least * np.diff(new_edges_s)
    return np.divide(sums, covered_s, out=np.full(len(sums), np.nan), where=enough)
