"""Hours of 60 minutes of service, wherever a trip ends."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from railload.engine.accounts import Chunk
from railload.engine.plan import Plan
from railload.results.records import Rows
from simcore.arrays import Array
from simcore.constants import HOUR_S

LOAD_COLUMNS = {
    "cooling": "cooling_total_w",
    "cooling_sensible": "cooling_sensible_w",
    "cooling_latent": "cooling_latent_w",
    "heating": "heating_w",
}
_TRACED = ("cooling_sensible_w", "cooling_latent_w", "heating_w")
_ROUNDING_S, _ROUNDING_W = 1e-3, 1e-5


class Hours(NamedTuple):
    """They count from each departure. The last is the 60 minutes up to the arrival.

    It overlaps the one before, and so stands only for the time that it adds.
    """

    served_s: Array  # (start | end, hour), on a clock that runs only in service
    clock_s: Array  # the same, from the start of the run
    weight_h: Array

    @property
    def length_s(self) -> Array:
        length_s: Array = self.served_s[1] - self.served_s[0]
        return length_s


def service_hours(plan: Plan) -> Hours:
    """Trips count as one where the rows do not start anew between them."""
    spans_s = np.array(plan.journey.service_spans_s)
    ends_s = np.cumsum(spans_s[:, 1] - spans_s[:, 0])
    starts_s = np.append(0.0, ends_s[:-1])
    stretch = np.searchsorted(np.sort([*plan.row_breaks_s]), spans_s[:, 0] + _ROUNDING_S)
    firsts_s = starts_s[np.append(True, np.diff(stretch) > 0)]
    pieces = []
    for first_s, last_s in zip(firsts_s, [*firsts_s[1:], ends_s[-1]], strict=True):
        marks_s = np.append(np.arange(first_s, last_s - _ROUNDING_S, HOUR_S), last_s)
        pieces.append([np.maximum(marks_s[1:] - HOUR_S, first_s), marks_s[1:], np.diff(marks_s)])
    from_s, to_s, added_s = np.hstack(pieces)
    stood_s = spans_s[:, 0] - starts_s
    clock_s = [
        from_s + stood_s[np.searchsorted(starts_s, from_s + _ROUNDING_S) - 1],
        to_s + stood_s[np.maximum(np.searchsorted(starts_s, to_s - _ROUNDING_S) - 1, 0)],
    ]
    return Hours(np.array([from_s, to_s]), np.array(clock_s), added_s / HOUR_S)


class HourlyLoads:
    """Gathers the steps of a run into its hours."""

    def __init__(self, hours: Hours) -> None:
        self._hours, self._served_s = hours, 0.0
        self._energy_j = np.zeros((len(_TRACED), len(hours.weight_h)))

    def add(self, chunk: Chunk) -> None:
        serving_s = chunk.duty.in_service * np.diff(chunk.edges_s)
        served_s = self._served_s + np.append(0.0, np.cumsum(serving_s))
        self._served_s = served_s[-1]
        for energy_j, name in zip(self._energy_j, _TRACED, strict=True):
            so_far_j = np.append(0.0, np.cumsum(chunk.steps.traced(name) * serving_s))
            before_j, after_j = np.interp(self._hours.served_s, served_s, so_far_j)
            energy_j += after_j - before_j

    def loads_w(self, rows: Rows) -> dict[str, Array]:
        """By the names of `LOAD_COLUMNS`. An hour that is a row has that row's very figure."""
        sensible, latent, heating = np.maximum(self._energy_j, 0.0) / self._hours.length_s
        ends_s = np.cumsum(rows["duration_s"])[:-1]
        row = np.searchsorted(ends_s, self._hours.clock_s[1] - _ROUNDING_S)
        summed = sensible + latent, sensible, latent, heating
        return {
            name: np.where(abs(rows[column][row] - own) < _ROUNDING_W, rows[column][row], own)
            for (name, column), own in zip(LOAD_COLUMNS.items(), summed, strict=True)
        }


def exceeded(values: Array, hours: Array, shares_pct: Sequence[float]) -> list[float]:
    """For each share, the lowest of the values that at most that share of the hours exceeds."""
    order = np.argsort(-values)
    reached_pct = 100 * np.cumsum(hours[order]) / hours.sum()
    # The margin keeps rounding from deciding where a share falls on an hour's end.
    ranks = np.searchsorted(reached_pct, np.array(shares_pct) * (1 + 1e-9), side="right")
    return values[order[np.minimum(ranks, len(order) - 1)]].tolist()
