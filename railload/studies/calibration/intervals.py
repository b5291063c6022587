"""Intervals of a least-squares fit whose errors are correlated in time.

The errors of each series are taken as white noise plus noise that fades exponentially. The
restricted likelihood of the residuals weighs the sizes and time constants that they may have. It
allows for the fit having absorbed the slowest errors, which plain autocorrelations do not.
"""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr

from simcore.arrays import Array

CONFIDENCE = 0.95
_TIME_CONSTANTS = 8
# The variance of the correlated noise over that of the white. 0 is as likely as all others.
_RATIOS = np.array([0.0, *np.geomspace(0.03, 3e4, 19)])
_LOG_PRIORS = np.log(np.where(_RATIOS == 0, len(_RATIOS) - 1, 1))
_DRAWS = 4000


def half_widths(
    jacobian: Array, residuals: Array, times_s: Sequence[Array], spreads: Array, gradients: Array
) -> Array:
    """Of the figures whose `gradients` to the unknowns are given, one to a row.

    `times_s` holds the times of each series in turn. `spreads` is what is known of each unknown
    without the logs, and keeps the interval of one that they cannot tell finite.
    """
    scaled = jacobian * spreads
    response = (gradients * spreads) @ covariance(scaled)
    variances = np.tile((response**2).sum(axis=1), (_DRAWS, 1))
    random, cuts = np.random.default_rng(0), np.cumsum([len(each) for each in times_s])[:-1]
    for time_s, own, left in zip(
        times_s, np.split(scaled, cuts), np.split(residuals, cuts), strict=True
    ):
        variances += _variances(time_s, own, left, response @ own.T, random)

    def half_width(deviations: Array) -> float:
        if not deviations.all():
            return 0.0
        most = 10 * deviations.max()
        share = (1 + CONFIDENCE) / 2
        return float(
            brentq(lambda h: ndtr(h / deviations).mean() - share, 0.0, most, xtol=1e-9 * most)
        )

    return np.array([half_width(each) for each in np.sqrt(variances.T)])


def covariance(scaled: Array) -> Array:
    """For white noise of 1, and unknowns that are each known to within 1 beforehand."""
    _, values, turn = np.linalg.svd(
        np.vstack([scaled, np.eye(scaled.shape[1])]), full_matrices=False
    )
    return np.asarray(turn.T / values**2 @ turn)


def _variances(
    time_s: Array, jacobian: Array, residuals: Array, influence: Array, random: np.random.Generator
) -> Array:
    """Draws of the variance that one series' errors give each figure."""
    sizes = np.linalg.norm(jacobian, axis=0)
    basis = np.linalg.svd(jacobian[:, sizes > 0] / sizes[sizes > 0])[0]
    unfitted = basis[:, np.count_nonzero(sizes) :]  # what no change of the unknowns can mimic
    free, apart_s = unfitted.shape[1], np.abs(time_s[:, None] - time_s)
    shortest_s = float(np.median(np.diff(time_s)))
    likelihoods, scaled = [], []
    for fading_s in np.geomspace(shortest_s, max(apart_s.max() / 2, shortest_s), _TIME_CONSTANTS):
        correlation = np.exp(-apart_s / fading_s)
        values, vectors = np.linalg.eigh(unfitted.T @ correlation @ unfitted)
        spectrum = 1 + _RATIOS[:, None] * np.maximum(values, 0.0)
        squares = ((residuals @ unfitted @ vectors) ** 2 / spectrum).sum(axis=1) + 1e-300
        likelihoods.append(
            _LOG_PRIORS - (np.log(spectrum).sum(axis=1) + free * np.log(squares)) / 2
        )
        white, correlated = (
            (each * influence).sum(axis=1) for each in (influence, influence @ correlation)
        )
        scaled.append(squares[:, None] * (white + _RATIOS[:, None] * correlated))
    weights = np.exp(np.ravel(likelihoods) - np.max(likelihoods))
    drawn = random.choice(len(weights), _DRAWS, p=weights / weights.sum())
    return np.asarray(np.concatenate(scaled)[drawn] / random.chisquare(free, (_DRAWS, 1)))
