"""A value that changes at given times, in seconds from the start of the run."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from simcore.arrays import Array


@dataclass(frozen=True)
class Schedule:
    """A value that changes at given times: `values[k + 1]` holds from `times_s[k]` on."""

    times_s: tuple[float, ...]
    values: tuple[float, ...]

    @classmethod
    def constant(cls, value: float) -> "Schedule":
        return cls((), (value,))

    @classmethod
    def during(
        cls, spans_s: Sequence[tuple[float, float]], inside: float, outside: float
    ) -> "Schedule":
        """`inside` within any of the spans, which may overlap."""
        merged: list[float] = []
        for start, end in sorted(spans_s):
            if merged and start <= merged[-1]:
                merged[-1] = max(merged[-1], end)
            elif end > start:
                merged += [start, end]
        return cls(tuple(merged), (outside, *(inside, outside) * (len(merged) // 2)))

    def means(self, edges_s: Array) -> Array:
        """The mean between each edge and the next."""
        if not self.times_s:
            return np.full(len(edges_s) - 1, float(self.values[0]))
        times, values = np.array(self.times_s), np.array(self.values, dtype=float)
        means = values[np.searchsorted(times, edges_s[:-1], side="right")]
        steps = np.searchsorted(edges_s, times, side="left") - 1
        within = (steps >= 0) & (times < edges_s[-1])
        step = steps[within]
        after = (edges_s[step + 1] - times[within]) / (edges_s[step + 1] - edges_s[step])
        np.add.at(means, step, np.diff(values)[within] * after)
        return np.maximum(means, 0.0)
