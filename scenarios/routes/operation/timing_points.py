"""A leg on which the train passes some places at given times, without stopping."""

from itertools import pairwise

import numpy as np

from simcore.arrays import Array

Knot = tuple[float, float, float]  # time, speed and distance
_HALVINGS = 60


def leg_through(
    times_s: Array, distances_m: Array, acceleration_m_s2: float, braking_m_s2: float
) -> list[Knot] | None:
    """From rest to rest, or None if these rates cannot keep the times."""
    durations_s = np.diff(times_s)
    if (durations_s <= 0).any():
        return None
    # At each point the speed is nearer the mean of the shorter of the two stretches beside it.
    means = np.diff(distances_m) / durations_s
    before_s, after_s = durations_s[:-1], durations_s[1:]
    passing = (means[:-1] * after_s + means[1:] * before_s) / (before_s + after_s)
    points = np.column_stack([times_s, np.pad(passing, 1), distances_m]).tolist()
    knots: list[Knot] = []
    for here, there in pairwise(map(tuple, points)):
        if (cruise := _cruise(here, there, acceleration_m_s2, braking_m_s2)) is None:
            return None
        knots += [here, *cruise]
    return [*knots, (times_s[-1], 0.0, distances_m[-1])]


def _cruise(here: Knot, there: Knot, up: float, down: float) -> tuple[Knot, Knot] | None:
    """The two ends of the steady speed that leads from one knot to the next."""
    (start_s, first, start_m), (end_s, last, end_m) = here, there

    def ends(speed: float) -> tuple[Knot, Knot]:
        into_s = max((speed - first) / up, (first - speed) / down)
        out_s = max((last - speed) / up, (speed - last) / down)
        return (
            (start_s + into_s, speed, start_m + into_s * (first + speed) / 2),
            (end_s - out_s, speed, end_m - out_s * (speed + last) / 2),
        )

    def excess_m(speed: float) -> float:
        (from_s, _, from_m), (to_s, _, to_m) = ends(speed)
        return speed * (to_s - from_s) - (to_m - from_m)

    # The speeds whose two ramps take all the time. Between them, faster goes farther.
    ramps = 1 / up + 1 / down
    slow = max((first / down + last / up - (end_s - start_s)) / ramps, 0.0)
    fast = (first / up + last / down + (end_s - start_s)) / ramps
    if slow > min(first, last) or fast < max(first, last):
        return None
    if not excess_m(slow) <= 0 <= excess_m(fast):
        return None
    for _ in range(_HALVINGS):
        middle = (slow + fast) / 2
        slow, fast = (middle, fast) if excess_m(middle) < 0 else (slow, middle)
    return ends(fast)
