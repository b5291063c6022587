"""A log's columns as means over its intervals of time."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import tzinfo

import numpy as np

from simcore.arrays import Array, Mask
from simcore.constants import HOUR_S
from weather.files import InputFile


def length_text(seconds: float) -> str:
    unit, size = (
        ("h", HOUR_S) if seconds >= 2 * HOUR_S else ("min", 60) if seconds >= 60 else ("s", 1)
    )
    return f"{seconds / size:,.1f}".removesuffix(".0") + f" {unit}"


@dataclass(frozen=True, eq=False)
class Measurements:
    """A gap is an interval too. What was not measured is NaN."""

    file: InputFile
    edges_s: Array  # in UTC, or from the start of the run if there is no zone
    zone: tzinfo | None
    columns: Mapping[str, Array]
    first_row_s: float  # the time that the first row states
    gaps: Mask  # the intervals that lie between rows
    assumed: Mapping[str, float]  # the columns that `log.assumed` gave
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
