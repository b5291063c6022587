"""Fill what is missing from a record's columns, and keep count."""

import numpy as np

from simcore.arrays import Array, Mask
from simcore.constants import HOUR_S
from weather.readers.record import Record


class Gaps:
    """`sound` marks the rows that lie in no long gap of a quantity that a run needs."""

    def __init__(self, record: Record, step_s: float, longest_h: float) -> None:
        self._time_s = record.time_s
        self._period_s = len(record.time_s) * step_s if record.typical else None
        self._most_rows = longest_h * HOUR_S / step_s
        self._own = True if record.added is None else ~record.added
        self._filled: dict[str, Mask] = {}
        self.sound: Mask = np.ones(len(record.time_s), dtype=bool)

    def too_long(self, values: Array, counting: Mask | bool = True) -> Mask:
        """The rows of each gap that has more rows, among those `counting`, than may be filled."""
        missing = np.isnan(values)
        gap = np.cumsum(~missing)
        if self._period_s:
            gap[gap == 0] = gap[-1]
        long: Mask = missing & (np.bincount(gap, missing & counting) > self._most_rows)[gap]
        return long | missing.all()

    def note(self, name: str, filled: Mask, long: Mask | None = None) -> None:
        self._filled[name] = self._filled.get(name, False) | filled
        if long is not None:
            self.sound &= ~long

    def excuse(self, name: str, rows: Mask) -> None:
        """Leave out of the count what another warning reports."""
        self._filled[name] &= ~rows

    def interpolated(self, values: Array) -> Array:
        known = ~np.isnan(values)
        if known.all():
            return values
        return np.interp(self._time_s, self._time_s[known], values[known], period=self._period_s)

    def fill(self, name: str, values: Array, needed: bool = True) -> Array:
        """Linear in time. A long gap in what is `needed` leaves its rows unsound."""
        missing = np.isnan(values)
        if missing.any():
            self.note(name, missing, self.too_long(values) if needed else None)
        return self.interpolated(values)

    def report(self) -> list[str]:
        counted = self.sound & self._own
        counts = {name: int((rows & counted).sum()) for name, rows in self._filled.items()}
        parts = [f"{count} of {name}" for name, count in counts.items() if count]
        return [f"missing values were filled: {', '.join(parts)}"] if parts else []
