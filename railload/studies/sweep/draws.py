"""Places within the ranges, by a Sobol sequence. Correlated ranges follow one another."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from railload.studies.sweep.ranges import Uncertain
from scenarios.schema.sweep import CORRELATIONS
from simcore.arrays import Array
from simcore.errors import InputError

_ROUNDING = 1e-10
_MOST_POINTS = 2**19
_STRONG, _ALIKE = 0.5, 0.98
_WIDE = 0.2  # half a range, as a share of its middle


def sobol(dimensions: int, count: int) -> Array:
    """Always the same points, and a longer sequence starts with a shorter one."""
    from scipy.stats import qmc

    return np.array(qmc.Sobol(dimensions, seed=0).random_base2(math.ceil(math.log2(count)))[:count])


def draws(uncertain: Sequence[Uncertain], count: int) -> tuple[Array, Array]:
    """By case and range: the independent draws, and the places that they give. Both from 0 to 1.

    Each correlated range is drawn evenly within what those before it leave open, by the Cholesky
    factor. That is linear, so a sum of keys that a fit knows well stays as well known.
    """
    matrix = _correlations(uncertain)
    own = np.array([each.range[:2] for each in uncertain], dtype=float)
    whole = np.array([(each.ties.unbounded if each.ties else each.range)[:2] for each in uncertain])
    ends = 2 * (own - whole[:, :1]) / np.diff(whole) - 1
    # Those that bounds cut most go first, so that the rest can follow them.
    tied = np.flatnonzero(np.count_nonzero(matrix, axis=0) > 1)
    tied = tied[np.argsort(np.diff(ends[tied]).ravel().round(6), kind="stable")]
    try:
        factor = np.linalg.cholesky(matrix[np.ix_(tied, tied)] + _ROUNDING * np.eye(len(tied)))
    except np.linalg.LinAlgError:
        raise InputError(f"these {CORRELATIONS} contradict each other. Lessen one.") from None
    points = count
    while points <= _MOST_POINTS:
        shares = sobol(len(uncertain), points)
        places, steps = shares.copy(), np.zeros((points, len(tied)))
        for n, index in enumerate(tied):
            middle, reach, (first, last) = steps @ factor[n], factor[n, n], ends[index]
            low, high = np.maximum(middle - reach, first), np.minimum(middle + reach, last)
            drawn = np.where(low <= high, low + shares[:, index] * (high - low), np.nan)
            steps[:, n], places[:, index] = (
                (drawn - middle) / reach,
                (drawn - first) / (last - first),
            )
        if len(kept := np.flatnonzero(~np.isnan(places).any(axis=1))) >= count:
            return shares[kept[:count]], places[kept[:count]]
        points *= 4
    raise InputError(f"hardly a draw with these {CORRELATIONS} lies in all ranges. Widen those.")


def _correlations(uncertain: Sequence[Uncertain]) -> Array:
    """A range from the command, or a preset's, stands alone."""
    matrix = np.eye(len(uncertain))
    for (a, one), (b, other) in combinations(enumerate(uncertain), 2):
        if one.ties and other.ties:
            stated = {one.ties.correlations.get(other.name), other.ties.correlations.get(one.name)}
            if len(values := [each for each in stated if each is not None]) > 1:
                raise InputError(
                    f"{one.name} and {other.name} give each other different {CORRELATIONS}. "
                    "Remove one."
                )
            matrix[a, b] = matrix[b, a] = sum(values)
    return matrix


def tie_warnings(uncertain: Sequence[Uncertain]) -> Iterator[str]:
    tied, matrix = {each.name: each for each in uncertain if each.ties}, _correlations(uncertain)
    for one in tied.values():
        for name, correlation in one.ties.correlations.items() if one.ties else ():
            if name not in tied and abs(correlation) > _STRONG:
                yield (
                    f"{one.name} is correlated by {correlation:.2f} with {name}, which is not "
                    "drawn from the scenario's range. So the samples may hold pairs that the fit "
                    f"ruled out. Fit again without {name}."
                )
    for (a, one), (b, other) in combinations(enumerate(uncertain), 2):
        if _is_wide(one) and _is_wide(other) and abs(matrix[a, b]) > _ALIKE:
            yield (
                f"{one.name} and {other.name} are drawn along a straight line. Over ranges so wide "
                "that may stray from what the log allows. Fix one of them, and fit again."
            )


def _is_wide(uncertain: Uncertain) -> bool:
    low, high, relative = uncertain.range
    return high - low > _WIDE * abs(high + low + 200 * relative)
