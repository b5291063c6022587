"""Radiation between the inner faces, through one mean radiant node (Carroll's method)."""

import numpy as np

from simcore.arrays import Array, Indices

NO_PLANE = -1
_ITERATIONS = 200


def view_factors(area_m2: Array, plane: Indices) -> Array:
    """Each face's factor F to the node, which makes up for the node holding the face itself.

    Faces in one plane do not see one another, so they count as one. Seats and partitions are in
    no plane, and do see themselves. Where no closed body has such planes, every factor is 1.
    """
    flat = plane != NO_PLANE
    planes_m2, loose_m2 = np.bincount(plane[flat], area_m2[flat]), area_m2[~flat].sum()
    factors = np.ones(len(planes_m2))
    if 2 * planes_m2.max() < planes_m2.sum() + loose_m2:
        for _ in range(_ITERATIONS):
            seen_m2 = planes_m2 * factors
            factors, before = 1 / (1 - seen_m2 / (seen_m2.sum() + loose_m2)), factors
            if np.abs(factors - before).max() < 1e-13:
                break
    return np.where(flat, factors[plane], 1.0)


def exchange_factors(area_m2: Array, plane: Indices, emissivity: Array) -> Array:
    """A face's radiation to the node, as a share of a black face's to black surroundings."""
    return emissivity / (emissivity / view_factors(area_m2, plane) + 1 - emissivity)
