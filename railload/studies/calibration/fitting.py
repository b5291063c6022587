"""Least squares on the simulated columns, over the keys and the state at each log's start."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from railload.engine.accounts.agreement import Pairs
from railload.studies.calibration.keys import Key
from railload.studies.calibration.runs import LogRuns
from simcore.arrays import Array, Indices
from simcore.errors import InputError

# Rows are averaged into this many blocks. What is quicker than those is mostly noise and sensors.
_MOST_BLOCKS = 240
_SPARE_ROWS = 6
# How far the start may be from its guess. It only decides what the log cannot.
_START_SPREAD_K, _MOST_OFFSET_K = 10.0, 50.0
_NUDGE = 1e-3
_MOST_EVALUATIONS = 60
# Shares of a column's noise: what rounding alone moves a run by, and what no log can show.
_ROUNDING, _UNSEEN = 1e-4, 0.01


class Series(NamedTuple):
    """One fitted column of one log."""

    log: int
    column: str
    firsts: Indices  # the first row of each block
    time_s: Array
    kept: int  # the blocks before the part that is held back

    def blocks(self, pairs: Pairs, values: Array) -> Array:
        weights = pairs.durations_s
        return np.add.reduceat(values * weights, self.firsts) / np.add.reduceat(
            weights, self.firsts
        )


@dataclass(frozen=True)
class Solution:
    unknowns: Array  # the keys, and then each log's offsets
    jacobian: Array
    residuals: Array
    converged: bool


class Fit:
    def __init__(
        self,
        logs: Sequence[LogRuns],
        keys: Sequence[Key],
        hold_back: float,
        tick: Callable[[], object],
    ) -> None:
        self.keys, self._logs, self._tick = keys, logs, tick
        starts = {key.name: key.start for key in keys}
        # A start that is fitted by its own key needs no offsets.
        is_free = not any(name.endswith("start_temp_c") for name in starts)
        counts = [is_free * log.offset_count(starts) for log in logs]
        self._cuts, offsets = np.cumsum([len(keys), *counts]), np.ones(sum(counts))
        self.start = np.append([key.start for key in keys], 0 * offsets)
        self._lows = np.append([key.low for key in keys], -_MOST_OFFSET_K * offsets)
        self._highs = np.append([key.high for key in keys], _MOST_OFFSET_K * offsets)
        self._scales = np.append([key.scale for key in keys], _START_SPREAD_K * offsets)
        self.spreads = np.append([key.high - key.low for key in keys], _START_SPREAD_K * offsets)
        self.series: list[Series] = []
        self._noise: dict[str, float] = {}
        for index, (log, count) in enumerate(zip(logs, counts, strict=True)):
            found = self.pairs(self.start, index)
            for column in log.fitted_columns(starts, list(found)):
                self._add_series(index, column, found[column], len(keys) + count, hold_back)

    def values(self, unknowns: Array) -> dict[str, float]:
        return {key.name: float(value) for key, value in zip(self.keys, unknowns, strict=False)}

    def offsets_k(self, unknowns: Array, log: int) -> Array:
        return unknowns[self._cuts[log] : self._cuts[log + 1]]

    def pairs(self, unknowns: Array, log: int) -> dict[str, Pairs]:
        self._tick()
        return self._logs[log].run(self.values(unknowns), self.offsets_k(unknowns, log))[1]

    def solve(self, start: Array, whole: bool) -> Solution:
        """Afterwards each column is weighed by the errors that were left in it."""
        used = np.concatenate(
            [np.arange(len(s.time_s)) < (np.inf if whole else s.kept) for s in self.series]
        )
        prior = np.diag(1 / self.spreads)[len(self.keys) :]

        def residuals(unknowns: Array) -> Array:
            try:
                return np.append(self._residuals(unknowns)[used], prior @ unknowns)
            except InputError:  # keys that do not go together: the solver steps back
                return np.full(used.sum() + len(prior), np.inf)

        found = least_squares(
            residuals,
            start,
            lambda unknowns: np.vstack([self._jacobian(unknowns)[used], prior]),
            (self._lows, self._highs),
            x_scale=self._scales,
            ftol=1e-5,
            xtol=1e-7,
            max_nfev=_MOST_EVALUATIONS,
        )
        left = found.fun[: used.sum()]
        columns = np.repeat([s.column for s in self.series], [len(s.time_s) for s in self.series])[
            used
        ]
        for column in self._noise:
            if (own := left[columns == column]).any():
                self._noise[column] *= max(float(np.sqrt(np.mean(own**2))), 0.05)
        return Solution(found.x, found.jac[: used.sum()], left, found.status > 0)

    def idle_keys(self, solution: Solution) -> list[str]:
        """Those that move nothing, neither near the solution nor back at the scenario's value.

        A capacity that was raised until it no longer limits has no slope either, and is not idle.
        """
        idle: list[str] = []
        for index, key in enumerate(self.keys):
            is_flat = np.abs(solution.jacobian[:, index]).max() * key.scale < _ROUNDING
            if is_flat and self._is_same_without([*idle, key.name], solution.unknowns):
                idle.append(key.name)
        return idle

    def _is_same_without(self, names: list[str], unknowns: Array) -> bool:
        values = {name: each for name, each in self.values(unknowns).items() if name not in names}
        for each in self.series:
            try:
                other = self._logs[each.log].run(values, self.offsets_k(unknowns, each.log))[1]
            except InputError:
                return False
            own = self.pairs(unknowns, each.log)[each.column]
            moved = np.abs(other[each.column].simulated - own.simulated).max()
            if moved > _UNSEEN * self._noise[each.column]:
                return False
        return True

    def nudged(self, unknowns: Array, index: int, figures: Callable[[Array], Array]) -> Array:
        """The slope of some figures to one unknown, taken the way that has room."""
        size = _NUDGE * max(abs(unknowns[index]), 0.1 * self._scales[index])
        steps = (size, -size) if unknowns[index] + size <= self._highs[index] else (-size, size)
        moved, here = np.tile(unknowns, (2, 1)), figures(unknowns)
        moved[:, index] += steps
        try:
            return (figures(moved[0]) - here) / steps[0]
        except InputError:
            return (figures(moved[1]) - here) / steps[1]

    def _add_series(
        self, log: int, column: str, pairs: Pairs, unknowns: int, hold_back: float
    ) -> None:
        rows = len(pairs.measured)
        firsts = np.linspace(0, rows, min(rows, _MOST_BLOCKS), endpoint=False).astype(np.int64)
        kept = round((1 - hold_back) * len(firsts))
        if kept < unknowns + _SPARE_ROWS:
            raise InputError(
                f"{self._logs[log].name}: {column} has {kept} rows to fit to, and these keys and "
                f"the start need {unknowns + _SPARE_ROWS}. Give a longer log, or fit fewer keys."
            )
        series = Series(log, column, firsts, np.empty(0), kept)
        self.series.append(series._replace(time_s=series.blocks(pairs, pairs.middles_s)))
        # First guesses, which only weigh one column against another.
        size = float(np.abs(np.append(pairs.measured, pairs.simulated)).max())
        self._noise.setdefault(column, 0.2 if column.endswith("_c") else max(0.02 * size, 1.0))

    def _residuals(self, unknowns: Array) -> Array:
        return np.concatenate([self._of_log(unknowns, log) for log in range(len(self._logs))])

    def _of_log(self, unknowns: Array, log: int) -> Array:
        found = self.pairs(unknowns, log)
        own = ((each, found[each.column]) for each in self.series if each.log == log)
        return np.concatenate(
            [s.blocks(p, p.simulated - p.measured) / self._noise[s.column] for s, p in own]
        )

    def _jacobian(self, unknowns: Array) -> Array:
        return np.vstack([self._slopes(unknowns, log) for log in range(len(self._logs))])

    def _slopes(self, unknowns: Array, log: int) -> Array:
        """The offsets come first, since they share the car that was built last."""
        here = self._of_log(unknowns, log)
        slopes = np.zeros((len(here), len(unknowns)))
        for index in (*range(*self._cuts[log : log + 2]), *range(len(self.keys))):
            slopes[:, index] = self.nudged(
                unknowns, index, lambda at: here if at is unknowns else self._of_log(at, log)
            )
        return slopes
