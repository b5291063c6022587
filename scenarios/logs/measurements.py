"""A log's columns as means over its intervals of time."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import tzinfo

import numpy as np

from simcore.arrays import Array
from weather.files import InputFile


@dataclass(frozen=True, eq=False)
class Measurements:
    """A gap is an interval too. What was not measured is NaN."""

    file: InputFile
    edges_s: Array  # in UTC, or from the start of the run if there is no zone
    zone: tzinfo | None
    columns: Mapping[str, Array]
    first_row_s: float  # the time that the first row states
    warnings: tuple[str, ...]

    @property
    def middles_s(self) -> Array:
        return (self.edges_s[1:] + self.edges_s[:-1]) / 2

    @property
    def usual_step_s(self) -> float:
        return float(np.median(np.diff(self.edges_s)))

    def dated(self, start_utc_s: float, zone: tzinfo) -> "Measurements":
        """With times that count from the start of a run put on its clock."""
        if self.zone is not None:
            return self
        edges_s, first_s = self.edges_s + start_utc_s, self.first_row_s + start_utc_s
        return replace(self, edges_s=edges_s, first_row_s=first_s, zone=zone)

    def at(self, column: str, time_s: Array) -> Array:
        """Linear between the middles of the intervals that have a value."""
        known = ~np.isnan(self.columns[column])
        return np.interp(time_s, self.middles_s[known], self.columns[column][known])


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
