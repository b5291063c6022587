"""How a journey's time is cut into steps and chunks. Times count in seconds from its start."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from simcore.arrays import Array, Indices

# Sun, weather and speed are sampled at least this often, and averaged over a longer step.
LONGEST_SAMPLE_S = 60.0
SAMPLES_PER_CHUNK = 14_400


class Span(NamedTuple):
    """Whole steps, followed by a short one where the journey ends between two."""

    start_s: float
    step_s: float
    steps: int
    short_step_s: float = 0.0
    steps_per_row: int = 1
    breaks: tuple[int, ...] = ()  # the steps after the first at which rows start anew

    @property
    def count(self) -> int:  # type: ignore[override]
        return self.steps + (self.short_step_s > 0)

    @property
    def end_s(self) -> float:
        return self.start_s + self.steps * self.step_s + self.short_step_s

    @property
    def samples_per_step(self) -> int:
        return math.ceil(self.step_s / LONGEST_SAMPLE_S)

    def row_edges(self) -> Indices:
        """The first step of each row, and then the count of steps."""
        stretches = pairwise((0, *self.breaks, self.count))
        firsts = (np.arange(first, end, self.steps_per_row) for first, end in stretches)
        return np.concatenate([*firsts, [self.count]])

    def edges_s(self, per_step: int = 1) -> Array:
        """The bounds of the steps, or of `per_step` equal parts of each."""
        whole = self.start_s + np.arange(self.steps * per_step + 1.0) * (self.step_s / per_step)
        if not self.short_step_s:
            return whole
        return np.append(whole[:-1], np.linspace(whole[-1], self.end_s, per_step + 1))


def chunks(
    start_s: float, end_s: float, step_s: float, steps_per_row: int, breaks_s: Sequence[float] = ()
) -> Iterator[Span]:
    """Spans of whole output rows, small enough that memory does not grow with the journey.

    Rows start anew at the step that is nearest to each of `breaks_s`.
    """
    steps = math.floor((end_s - start_s) / step_s + 1e-9)
    short_step_s = end_s - start_s - steps * step_s
    if short_step_s < 1e-3:
        short_step_s = 0.0
    count = steps + (short_step_s > 0)
    breaks = sorted({0, *(round((each - start_s) / step_s) for each in breaks_s)})
    size = max(SAMPLES_PER_CHUNK // math.ceil(step_s / LONGEST_SAMPLE_S), steps_per_row)
    first = 0
    while first < count:
        end = first + size
        latest_break = breaks[bisect_right(breaks, end) - 1]
        end = count if end >= count else end - (end - latest_break) % steps_per_row
        within = breaks[bisect_right(breaks, first) : bisect_left(breaks, end)]
        yield Span(
            start_s + first * step_s,
            step_s,
            min(end, steps) - first,
            short_step_s if end == count else 0.0,
            steps_per_row,
            tuple(each - first for each in within),
        )
        first = end
