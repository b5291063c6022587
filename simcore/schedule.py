"""A value that changes at given times, in seconds from the start of the run."""

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike

from simcore.arrays import Array


class Schedule:
    """`values[k + 1]` holds from `times_s[k]` on. Equal schedules compare equal."""

    def __init__(self, times_s: ArrayLike, values: ArrayLike) -> None:
        self.times_s: Array = np.asarray(times_s, dtype=float)
        self.values: Array = np.asarray(values, dtype=float)

    @classmethod
    @lru_cache(8)  # most of a run's schedules are always 0 or always 1
    def constant(cls, value: float) -> "Schedule":
        return cls((), (value,))

    @classmethod
    def during(
        cls, spans_s: Array | Sequence[tuple[float, float]], inside: float, outside: float
    ) -> "Schedule":
        """`inside` within any of the spans, which may overlap."""
        if not len(spans_s):
            return cls.constant(outside)
        spans = np.asarray(spans_s, dtype=float).reshape(-1, 2)
        spans = spans[spans[:, 1] > spans[:, 0]]
        starts, ends = np.sort(spans[:, 0]), np.sort(spans[:, 1])
        apart = starts[1:] > ends[:-1]
        times_s = np.concatenate([starts[:1], starts[1:][apart], ends[:-1][apart], ends[-1:]])
        is_inside = np.arange(len(times_s) + 1) % 2
        return cls(np.sort(times_s), np.where(is_inside, inside, outside))

    @classmethod
    def combined(cls, rule: Callable[..., Array], *parts: "Schedule") -> "Schedule":
        """`rule` takes an array of values from each part."""
        if not any(len(part.times_s) for part in parts):
            return cls((), rule(*(part.values for part in parts)))
        times_s = np.unique(np.concatenate([part.times_s for part in parts]))
        values = rule(*(np.append(part.values[0], part.at(times_s)) for part in parts))
        changes = values[1:] != values[:-1]
        return cls(times_s[changes], values[np.append(True, changes)])

    def at(self, times_s: ArrayLike) -> Array:
        return self.values[np.searchsorted(self.times_s, times_s, side="right")]

    def means(self, edges_s: Array) -> Array:
        """The mean between each edge and the next. Do not change the array: it may be shared."""
        if not len(self.times_s):
            return _level(self.values.item(0), len(edges_s) - 1)
        first = np.searchsorted(self.times_s, edges_s[0], side="right")
        beyond = np.searchsorted(self.times_s, edges_s[-1], side="left")
        times, values = self.times_s[first:beyond], self.values[first : beyond + 1]
        if not len(times):
            return np.full(len(edges_s) - 1, values[0])
        step = np.searchsorted(edges_s, times, side="left") - 1
        changes = np.bincount(step + 1, minlength=len(edges_s))[:-1]
        means = values[np.cumsum(changes)]
        after = (edges_s[step + 1] - times) / (edges_s[step + 1] - edges_s[step])
        np.add.at(means, step, np.diff(values) * after)
        return np.maximum(means, 0.0)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Schedule) and self._content == other._content

    def __hash__(self) -> int:
        return hash(self._content)

    @cached_property
    def _content(self) -> bytes:
        return self.times_s.tobytes() + self.values.tobytes()


@lru_cache(8)
def _level(value: float, count: int) -> Array:
    return np.full(count, value)
