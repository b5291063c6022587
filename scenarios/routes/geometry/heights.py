"""Heights that cannot be believed. A false one moves the outdoor air by 6.5 K for each km."""

import numpy as np

from scenarios.routes.geometry.lines import HIGHEST_M, LOWEST_M
from simcore.arrays import Array, Mask

# A height of exactly 0 is real only near others that are this close to it.
_NEAR_THE_SEA_M = 50.0
FALSE_HEIGHTS = (
    f"heights outside {LOWEST_M} to {HIGHEST_M} m, or of 0 far above the sea, were left out"
)


def believable_heights(heights_m: Array) -> tuple[Array, Mask]:
    """The heights with NaN for the false ones, and which those are.

    A map or a receiver that has no height writes 0. If all are 0, none counts as false.
    """
    false = (heights_m < LOWEST_M) | (heights_m > HIGHEST_M)
    real = np.flatnonzero(~false & (np.nan_to_num(heights_m) != 0))
    if not len(real):
        return np.full(len(heights_m), np.nan), false
    around_m = np.interp(np.arange(len(heights_m)), real, heights_m[real])
    false |= (heights_m == 0) & (np.abs(around_m) > _NEAR_THE_SEA_M)
    return np.where(false, np.nan, heights_m), false
