"""How a journey's time is cut into steps and chunks. Times count in seconds from its start."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from simcore.arrays import Array

# Sun, weather and speed are sampled at least this often, and averaged over a longer step.
LONGEST_SAMPLE_S = 60.0
SAMPLES_PER_CHUNK = 14_400


class Span(NamedTuple):
    """Whole steps, followed by a short one where the journey ends between two."""

    start_s: float
    step_s: float
    steps: int
    short_step_s: float = 0.0

    @property
    def count(self) -> int:  # type: ignore[override]
        return self.steps + (self.short_step_s > 0)

    @property
    def end_s(self) -> float:
        return self.start_s + self.steps * self.step_s + self.short_step_s

    @property
    def samples_per_step(self) -> int:
        return math.ceil(self.step_s / LONGEST_SAMPLE_S)

    def edges_s(self, per_step: int = 1) -> Array:
        """The bounds of the steps, or of `per_step` equal parts of each."""
        whole = self.start_s + np.arange(self.steps * per_step + 1.0) * (self.step_s / per_step)
        if not self.short_step_s:
            return whole
        return np.append(whole[:-1], np.linspace(whole[-1], self.end_s, per_step + 1))


def chunks(start_s: float, end_s: float, step_s: float, steps_per_row: int) -> Iterator[Span]:
    """Spans of whole output rows, small enough that memory does not grow with the journey."""
    steps = math.floor((end_s - start_s) / step_s + 1e-9)
    short_step_s = end_s - start_s - steps * step_s
    if short_step_s < 1e-3:
        short_step_s = 0.0
    samples_per_row = steps_per_row * math.ceil(step_s / LONGEST_SAMPLE_S)
    size = max(SAMPLES_PER_CHUNK // samples_per_row, 1) * steps_per_row
    for first in range(0, steps + (short_step_s > 0), size):
        is_last = first + size > steps
        whole = min(size, steps - first)
        yield Span(start_s + first * step_s, step_s, whole, short_step_s if is_last else 0.0)
