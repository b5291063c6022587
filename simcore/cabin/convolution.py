"""Qu's convolution: each step sums the history with the factors of the present film."""

import math

import numpy as np

from simcore.arrays import Array, Indices
from simcore.compiler import subroutine
from simcore.curves import clamp
from simcore.lanes import WIDTH

# Factors at any film come from six neighbours on this grid, within about 1e-8 of U.
FILM_GRID_W_M2K = np.geomspace(4.0, 500.0, 64)
_LOG_FIRST_FILM = math.log(FILM_GRID_W_M2K[0])
_LOG_FILM_SPACING = math.log(FILM_GRID_W_M2K[1] / FILM_GRID_W_M2K[0])
_NEIGHBOURS = 6


@subroutine
def convolve(
    factors: Array, counts: Indices, history_c: Array, film: float, responses: Array, past: Array
) -> None:
    """Fill in y and z of each surface's `Response`, and the inner part of its `Past`.

    Each temperature counts as its difference from the present inner one, so that what
    truncation loses does not depend on the temperature scale.
    """
    position = (math.log(film) - _LOG_FIRST_FILM) / _LOG_FILM_SPACING
    for p in range(len(counts)):
        neighbours = min(counts[p, 0], _NEIGHBOURS)
        first = int(clamp(position - (neighbours // 2 - 1), 0.0, counts[p, 0] - neighbours))
        present = source = conductance = 0.0
        for k in range(first, first + neighbours):
            weight = 1.0
            for other in range(first, first + neighbours):
                if other != k:
                    weight *= (position - other) / (k - other)
            earlier, held = 0.0, factors[p, k, 0, 0]
            for j in range(1, counts[p, 1]):
                y, z = factors[p, k, 0, j], factors[p, k, 1, j]
                earlier += y * history_c[p, 0, j - 1] - z * history_c[p, 1, j - 1]
                held += y - z
            present += weight * factors[p, k, 0, 0]
            source += weight * earlier
            conductance += weight * held
        block, lane = p // WIDTH, p % WIDTH
        responses[block, 1, lane], responses[block, 2, lane] = present, conductance
        past[block, 1, lane] = source


@subroutine
def remember(counts: Indices, temperatures: Array, history_c: Array) -> None:
    """Add the two driving temperatures of `FaceTemperatures` to the history."""
    for p in range(len(counts)):
        for side in range(2):
            for j in range(counts[p, 1] - 1, 0, -1):
                history_c[p, side, j] = history_c[p, side, j - 1]
            history_c[p, side, 0] = temperatures[p // WIDTH, side, p % WIDTH]
