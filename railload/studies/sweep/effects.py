"""How much of a figure's spread each range causes: first-order Sobol indices, by regression."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.polynomial import legendre

from railload.results.grid import differ
from simcore.arrays import Array

_HIGHEST_DEGREE = 8
_SAMPLES_PER_TERM = 8


def effects_on(figure: Array, shares: Array, names: Sequence[str]) -> list[dict[str, Any]]:
    """Largest first. `shares` is each case's place in each range, from 0 to 1.

    The figure is fitted as a sum of one polynomial for each range. A range's `share` is the part of
    the variance that its polynomial explains, and what the shares leave of 1 comes from ranges
    acting together. Its `change` is the straight trend from the low end to the high one.
    """
    ran = ~np.isnan(figure)
    figure, places = figure[ran], 2 * shares[ran] - 1
    count, ranges = places.shape
    if count < ranges + 2 or not differ(figure):
        return []
    degree = int(np.clip(count // (_SAMPLES_PER_TERM * ranges), 1, _HIGHEST_DEGREE))
    terms = legendre.legvander(places, degree)[:, :, 1:]  # (case, range, degree)
    terms, figure = terms - terms.mean(axis=0), figure - figure.mean()
    weights = np.linalg.lstsq(terms.reshape(count, -1), figure)[0].reshape(ranges, degree)
    parts = (terms * weights).sum(axis=2)
    # Each term also fits a little of what it does not cause, which the divisor takes back.
    left = np.sum((figure - parts.sum(axis=1)) ** 2) / (count - weights.size - 1)
    explained, variances = max(1 - left / figure.var(ddof=1), 0), parts.var(axis=0)
    own = explained * variances / variances.sum()
    return [
        {"key": names[n], "share": float(own[n]), "change": float(2 * weights[n, 0])}
        for n in np.argsort(-own, kind="stable")
    ]
