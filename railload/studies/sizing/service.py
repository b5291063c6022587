"""The rows of service of all departures, as one table."""

from collections.abc import Sequence

import numpy as np

from railload.results.records import Rows
from railload.studies.sizing.hours import exceeded
from simcore.arrays import Array, Mask
from simcore.constants import HOUR_S


def in_service(rows: Rows) -> Mask:
    """A layover's row may hold a part of a step of service, and the other way round."""
    share = rows["in_service_share"]
    return share > share.max() / 2


class Service:
    """Rows in which the car is in service, each weighted by the hours for which it is."""

    def __init__(self, each_case: Sequence[Rows]) -> None:
        self._each_case = each_case
        hours = self._joined("duration_s") * self._joined("in_service_share") / HOUR_S
        self._counts = np.concatenate([in_service(rows) for rows in each_case])
        self.hours: Array = hours[self._counts]

    def __getitem__(self, column: str) -> Array:
        return self._joined(column)[self._counts]

    def exceeded(self, values: Array, shares_pct: Sequence[float]) -> list[float]:
        return exceeded(values, self.hours, shares_pct)

    def share_pct(self, where: Array) -> float:
        return float(100 * self.hours @ where / self.hours.sum())

    def _joined(self, column: str) -> Array:
        return np.concatenate([rows[column] for rows in self._each_case])
