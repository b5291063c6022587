"""The rows of a log whose speeds cannot be a train's."""

import numpy as np

from simcore.arrays import Array, Indices, runs_in
from simcore.constants import KMH_PER_M_S

# All estimates.
STANDING_M_S, SHORTEST_STOP_S = 2 / KMH_PER_M_S, 25.0
_NOISE_M_S = 6 / KMH_PER_M_S
_HARDEST_M_S2 = 2.5


def _impossible_changes(time_s: Array, speed_m_s: Array) -> Array:
    """From each row to the next: 1 for up, -1 for down, and 0 where a train could do it."""
    change_m_s = np.diff(speed_m_s)
    return np.sign(change_m_s) * (np.abs(change_m_s) > _HARDEST_M_S2 * np.diff(time_s) + _NOISE_M_S)


def spikes(time_s: Array, speed_m_s: Array) -> Indices:
    changes = _impossible_changes(time_s, speed_m_s)
    return np.flatnonzero(changes[:-1] * changes[1:] < 0) + 1


def leaps(time_s: Array, speed_m_s: Array) -> Indices:
    return np.flatnonzero(_impossible_changes(time_s, speed_m_s)) + 1


def jitter(time_s: Array, speed_m_s: Array) -> Indices:
    """Speeds above 0 in a slow spell that is a stop on the whole.

    They would split the stop in several, and the outside film is steepest at rest.
    """
    slow = speed_m_s < _NOISE_M_S
    in_a_stop = np.zeros(len(slow), dtype=bool)
    for first, beyond in runs_in(slow):
        own = slice(first, beyond)
        duration_s = time_s[beyond - 1] - time_s[first]
        covered_m = np.trapezoid(speed_m_s[own], time_s[own])
        if duration_s >= SHORTEST_STOP_S and covered_m < STANDING_M_S * duration_s:
            # The rows in which it still rolls in, or already rolls out, are no jitter.
            standing = np.flatnonzero(speed_m_s[own] < STANDING_M_S) + first
            in_a_stop[standing[0] : standing[-1] + 1] = True
    return np.flatnonzero(in_a_stop & (speed_m_s > 0))
