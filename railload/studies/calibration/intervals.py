"""Intervals of a least-squares fit whose errors are correlated in time.

The errors of each series are taken as white noise plus noise that fades exponentially. The
restricted likelihood of the residuals weighs the sizes and time constants that they may have. It
allows for the fit having absorbed the slowest errors, which plain autocorrelations do not.

No series' own residuals show that it wants other values than the rest do. So each log is also left
out in turn, and where that moves a figure by more than the noise explains, the jackknife's variance
is added.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr, ndtri

from simcore.arrays import Array, Indices

CONFIDENCE = 0.95
_TIME_CONSTANTS = 8
# The variance of the correlated noise over that of the white. 0 is as likely as all others.
_RATIOS = np.array([0.0, *np.geomspace(0.03, 3e4, 19)])
_LOG_PRIORS = np.log(np.where(_RATIOS == 0, len(_RATIOS) - 1, 1))
_DRAWS = 4000
_NORMAL = float(ndtri((1 + CONFIDENCE) / 2))
# Logs disagree if leaving one out moves a figure by so many half-widths of the move: about 3 sigma.
_BEYOND_CHANCE = 1.5
# The other logs hardly tell a figure whose move is so many times less sure than it is itself.
_UNTOLD = 5.0


class Intervals(NamedTuple):
    halves: Array
    correlations: Array
    pulls: Array  # (log, figure): the move if it is left out, where that leaves the plain interval
    apart: Array  # the part of each half-width that the logs' disagreement makes


def intervals(
    jacobian: Array,
    residuals: Array,
    times_s: Sequence[Array],
    logs: Sequence[int],
    spreads: Array,
    gradients: Array,
) -> Intervals:
    """Of the figures whose `gradients` to the unknowns are given, one to a row.

    `times_s` holds the times of each series in turn, and `logs` the log that it is from. `spreads`
    is what is known of each unknown without the logs, and keeps the interval of one that they
    cannot tell finite.
    """
    scaled, figures, count = jacobian * spreads, len(gradients), max(logs) + 1
    lengths = [len(each) for each in times_s]
    # How each figure answers to what was known beforehand, and to each residual. Then its moves.
    responses = [(gradients * spreads) @ covariance(scaled)]
    influences = [responses[0] @ scaled.T]
    for log in range(count) if count > 1 else ():
        rest = scaled * (np.repeat(logs, lengths) != log)[:, None]
        response = (gradients * spreads) @ covariance(rest)
        responses.append(response - responses[0])
        influences.append(response @ rest.T - influences[0])
    response, influence = np.vstack(responses), np.vstack(influences)

    variances = np.tile((response**2).sum(axis=1), (_DRAWS, 1))
    together, random = responses[0] @ responses[0].T, np.random.default_rng(0)
    parts: list[Indices] = np.split(np.arange(len(residuals)), np.cumsum(lengths)[:-1])
    for time_s, rows in zip(times_s, parts, strict=True):
        drawn, errors = _noise(time_s, scaled[rows], residuals[rows], influence[:, rows], random)
        variances += drawn
        together += influence[:figures, rows] @ errors @ influence[:figures, rows].T
    halves = np.array([_half_width(each) for each in np.sqrt(variances.T)]).reshape(-1, figures)

    moves = -(influence[figures:] @ residuals).reshape(-1, figures)
    is_real = np.abs(moves) > _BEYOND_CHANCE * halves[1:]
    moves *= is_real.any() & (is_real | (halves[1:] < _UNTOLD * halves[0]))
    apart = _NORMAL * np.sqrt((1 - 1 / count) * (moves**2).sum(axis=0))
    # Each by itself: a wrong input also biases what its log alone tells, which no move shows.
    squares = _correlations(together) * np.outer(halves[0], halves[0]) + np.diag(apart**2)
    pulls = moves * (np.abs(moves) > halves[0])
    return Intervals(np.sqrt(np.diag(squares)), _correlations(squares), pulls, apart)


def _correlations(products: Array) -> Array:
    sizes = np.sqrt(np.diag(products))
    sizes[sizes == 0] = 1.0
    return np.asarray(products / np.outer(sizes, sizes))


def _half_width(deviations: Array) -> float:
    if not deviations.all():
        return 0.0
    most, share = 10 * deviations.max(), (1 + CONFIDENCE) / 2
    return float(brentq(lambda h: ndtr(h / deviations).mean() - share, 0.0, most, xtol=1e-9 * most))


def covariance(scaled: Array) -> Array:
    """For white noise of 1, and unknowns that are each known to within 1 beforehand."""
    _, values, turn = np.linalg.svd(
        np.vstack([scaled, np.eye(scaled.shape[1])]), full_matrices=False
    )
    return np.asarray(turn.T / values**2 @ turn)


def _noise(
    time_s: Array, jacobian: Array, residuals: Array, influence: Array, random: np.random.Generator
) -> tuple[Array, Array]:
    """Draws of the variance that one series' errors give each figure, and their own covariance."""
    sizes = np.linalg.norm(jacobian, axis=0)
    basis = np.linalg.svd(jacobian[:, sizes > 0] / sizes[sizes > 0])[0]
    unfitted = basis[:, np.count_nonzero(sizes) :]  # what no change of the unknowns can mimic
    free, apart_s = unfitted.shape[1], np.abs(time_s[:, None] - time_s)
    shortest_s = float(np.median(np.diff(time_s)))
    likelihoods, scaled, fadings, whites = [], [], [], []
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
        fadings.append(correlation)
        whites.append(squares / free)
    weights = np.exp(np.array(likelihoods) - np.max(likelihoods))
    weights /= weights.sum()
    drawn = random.choice(weights.size, _DRAWS, p=weights.ravel())
    expected = weights * whites
    return (
        np.concatenate(scaled)[drawn] / random.chisquare(free, (_DRAWS, 1)),
        expected.sum() * np.eye(len(time_s)) + np.tensordot(expected @ _RATIOS, fadings, 1),
    )
