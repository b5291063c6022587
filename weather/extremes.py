"""Keep the extremes of weather that is blended from several stations.

Neighbours' hot and cold spells need not coincide, and in typical years they hardly do, so a plain
mean of stations varies less than any of them. Each station's temperature and vapour are therefore
split into a seasonal daily cycle and the anomaly from it. The blended anomaly is scaled to have
the weighted mean of the stations' own standard deviations.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from simcore.arrays import Array
from simcore.constants import DAY_S, HOUR_S
from weather.stand_ins import outside_s
from weather.station import AIR_C, VAPOUR_PA, YEAR_S, Rows, Source, Station

_COLUMNS = [AIR_C, VAPOUR_PA]
# Fewer days do not tell a spell from the season.
_LEAST_DAYS = 28
_MOST_DAYS = 3653
_HARMONICS = 2


class Variability(NamedTuple):
    cycles: Array  # (source, hour of the day, quantity, seasonal term)
    deviations: Array  # (quantity, source), and 0 for a source that has no anomalies
    covariances: Array  # (quantity, source, source)

    def anomalies(self, source: int, rows: Rows) -> Array:
        """By row and quantity."""
        if not self.deviations[:, source].any():
            return np.zeros((len(rows.time_s), len(_COLUMNS)))
        hours, share = np.divmod(rows.time_s / HOUR_S, 1)
        terms = _seasonal_terms(rows.time_s)
        before, after = (
            np.einsum("rqt,rt->rq", self.cycles[source, hour.astype(np.int64) % 24], terms)
            for hour in (hours, hours + 1)
        )
        anomalies: Array = rows.air[:, _COLUMNS] - before - share[:, None] * (after - before)
        return anomalies

    def boosts(self, weights: Array) -> Array:
        """By quantity and time, the share of the blended anomaly that is to be added to it."""
        wanted = self.deviations @ weights
        blended = np.sqrt(np.einsum("qst,st->qt", self.covariances @ weights, weights))
        boosts: Array = (wanted - blended) / np.maximum(blended, 1e-9)
        return boosts


def variability_of(sources: Sequence[Source], period: tuple[float, float]) -> Variability | None:
    """Over the whole days of the period, or any year if it has no ends. None if it is too short."""
    first_s, last_s = period if math.isfinite(period[0]) else (0.0, 365 * DAY_S)
    days = np.arange(math.ceil(first_s / DAY_S), last_s // DAY_S)[-_MOST_DAYS:]
    if len(days) < _LEAST_DAYS:
        return None
    time_s = days[0] * DAY_S + HOUR_S * np.arange(24 * len(days))
    terms = _seasonal_terms((days + 0.5) * DAY_S)
    cycles = np.zeros((len(sources), 24, len(_COLUMNS), terms.shape[1]))
    anomalies = np.zeros((len(_COLUMNS), len(sources), len(days), 24))
    known = np.zeros((len(sources), len(days)))
    for index, source in enumerate(sources):
        away_s = outside_s(source.spans_around(time_s[0], time_s[-1]), time_s)
        whole = ~away_s.reshape(-1, 24).any(axis=1)
        if not isinstance(source, Station) or whole.sum() < _LEAST_DAYS:
            continue
        # A part of a year cannot fix every seasonal term, and the cut-off drops those.
        fit = np.linalg.pinv(terms[whole], 0.02)
        rows, known[index] = source.window(time_s[0], time_s[-1]), whole
        for quantity, column in enumerate(_COLUMNS):
            hourly = np.interp(time_s, rows.time_s, rows.air[:, column]).reshape(-1, 24)[whole]
            cycle = fit @ hourly
            cycles[index, :, quantity] = cycle.T
            anomalies[quantity, index, whole] = hourly - terms[whole] @ cycle

    series = anomalies.reshape(len(_COLUMNS), len(sources), -1)
    covariances = np.einsum("qat,qbt->qab", series, series) / np.maximum(24 * known @ known.T, 1)
    deviations = np.sqrt(np.einsum("qss->qs", covariances))
    # Stations that vary against each other do so by chance, and would be scaled without bound.
    most = deviations[:, :, None] * deviations[:, None, :]
    return Variability(cycles, deviations, np.clip(covariances, 0, most))


def _seasonal_terms(time_s: Array) -> Array:
    angles = np.outer(time_s, 2 * np.pi / YEAR_S * np.arange(1, _HARMONICS + 1))
    return np.column_stack([np.ones(len(time_s)), np.cos(angles), np.sin(angles)])
