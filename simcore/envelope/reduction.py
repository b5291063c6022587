"""A section's plane field, reduced to a few decaying modes.

The field is sought among a few shapes: the steady ones, and those that a change in either air
leaves at slow, middling and quick rates (a rational Krylov space). The heat balance projected on
them keeps U and the stored heat exactly, and no mode of it can grow.
"""

from functools import lru_cache

import numpy as np

from simcore.arrays import Array
from simcore.conduction.modes import Modes
from simcore.envelope.elements import Network, network
from simcore.envelope.field import MOST_NODES, graded
from simcore.envelope.section import Section

# The highest order that the limit of nodes allows is taken.
_ORDERS = (4, 3, 2)
# Each rate costs a factorisation, and gives this many shapes for either air.
_SHAPES_BY_RATE_PER_S = {0.0: 4, 2e-3: 6, 5e-2: 5, 1.0: 4}
# A shape is new if this much of it is left once the earlier ones are taken out.
_LEAST_NEW = 1e-7
# What is quicker than this share of the slowest mode's time is rounding, or has no mass.
_LEAST_TIME = 1e-13


@lru_cache(maxsize=16)
def section_modes(section: Section) -> Modes:
    """For each m² of wall, between the section's own films.

    U is that of these elements, and so differs from `settled_field`'s by that grid's error.
    """
    grid = graded(section.blocks, 0)
    order = next((n for n in _ORDERS if n**2 * grid.capacity_j_m3k.size < MOST_NODES / 4), 2)
    nodes = network(
        grid, {"outside": section.outside_film_w_m2k, "inside": section.inside_film_w_m2k}, order
    )
    films = np.array(list(nodes.films_w_k.values()))
    shapes = _shapes(nodes, films)
    times_s, turned = np.linalg.eigh((shapes * nodes.capacity_j_k) @ shapes.T)
    kept = np.flatnonzero(times_s > _LEAST_TIME * times_s[-1])[::-1]
    outer, inner = films @ shapes.T @ turned / np.sqrt(np.ptp(grid.x_m))
    rates_per_s = 1 / times_s[kept]
    return Modes(float(outer @ inner), rates_per_s, outer[kept], inner[kept], np.zeros((2, 2)))


def _shapes(nodes: Network, films: Array) -> Array:
    """Rows of temperatures, on which the conductances are the unit matrix."""
    shapes = np.empty((0, films.shape[1]))
    inflows = list(films)
    for rate_per_s, count in _SHAPES_BY_RATE_PER_S.items():
        solve = nodes.solver(rate_per_s)
        for _ in range(count):
            known = len(shapes)
            for inflow in inflows:
                shapes = _extended(shapes, solve(inflow), nodes)
            inflows = list(shapes[known:] * nodes.capacity_j_k)
    return shapes


def _extended(shapes: Array, shape: Array, nodes: Network) -> Array:
    def size(shape: Array) -> float:
        return float(np.sqrt(abs(shape @ (nodes.conductance_w_k @ shape))))

    whole = size(shape)
    for _ in range(2):  # the second pass takes out what rounding left
        shape = shape - (shapes @ (nodes.conductance_w_k @ shape)) @ shapes
    left = size(shape)
    return np.vstack([shapes, shape / left]) if left > _LEAST_NEW * whole else shapes
