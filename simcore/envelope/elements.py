"""The heat balance at the nodes of a section's grid, by Gauss-Lobatto elements.

At order 1 the nodes are the cells' corners, and this is the usual scheme of finite differences.
A higher order puts more nodes into each cell, for fields that bend within one.
"""

from collections.abc import Callable, Mapping
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.polynomial import Legendre
from scipy import sparse
from scipy.sparse.linalg import splu

from simcore.arrays import Array
from simcore.envelope.section import Grid

Side = Literal["outside", "inside", "left", "right"]


class Network(NamedTuple):
    """For each metre of the frames' length. Nodes run along x first."""

    conductance_w_k: Any  # sparse, with the films
    capacity_j_k: Array
    films_w_k: dict[Side, Array]  # from the air at that side to each node

    def solver(self, rate_per_s: float = 0.0) -> Callable[[Array], Array]:
        """From heat put into the nodes to their temperatures, at s = `rate_per_s`."""
        matrix = (self.conductance_w_k + sparse.diags_array(rate_per_s * self.capacity_j_k)).tocsc()
        # It is symmetric and definite, so it needs no pivoting, which would spoil the order.
        factored = splu(matrix, "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
        solve: Callable[[Array], Array] = factored.solve
        return solve


class _Axis(NamedTuple):
    """Sparse matrices from the nodes to the points of every cell, and the points' widths."""

    values: Any
    slopes_per_m: Any
    widths_m: Array


def network(grid: Grid, films_w_m2k: Mapping[Side, float], order: int = 1) -> Network:
    """No heat crosses a side that has no film."""
    x, y = _axis(grid.x_m, order), _axis(grid.y_m, order)

    def at_points(cells: Array) -> Array:
        return cells.repeat(order + 1, 0).repeat(order + 1, 1) * np.outer(y.widths_m, x.widths_m)

    conductivity = sparse.diags_array(at_points(grid.conductivity_w_mk).ravel())
    slopes = (
        sparse.kron(*pair, "csr")
        for pair in ((y.values, x.slopes_per_m), (y.slopes_per_m, x.values))
    )
    capacity = y.values.T @ at_points(grid.capacity_j_m3k) @ x.values
    sides = {"outside": (0, x), "inside": (-1, x), "left": (0, y), "right": (-1, y)}
    films = {}
    for side, film in films_w_m2k.items():
        (line, along), nodes = sides[side], np.zeros(capacity.shape)
        (nodes if along is x else nodes.T)[line] = film * along.widths_m @ along.values
        films[side] = nodes.ravel()
    conductance = sum(
        (each.T @ conductivity @ each for each in slopes), sparse.diags_array(sum(films.values()))
    )
    return Network(conductance, capacity.ravel(), films)


def _axis(lines_m: Array, order: int) -> _Axis:
    legendre = Legendre.basis(order)
    points = np.array([-1, *legendre.deriv().roots(), 1])
    weights = 2 / (order * (order + 1) * legendre(points) ** 2)
    heights, apart = legendre(points), points[:, None] - points
    slopes = heights[:, None] / heights / np.where(apart, apart, np.inf)
    slopes -= np.diag(slopes.sum(axis=1))  # a constant has no slope

    halves_m = np.diff(lines_m) / 2
    nodes = np.add.outer(order * np.arange(len(halves_m)), np.arange(order + 1)).ravel()
    values = sparse.eye_array(nodes[-1] + 1, format="csr")[nodes]
    within = sparse.kron(sparse.diags_array(1 / halves_m), slopes, "csr")
    return _Axis(values, within @ values, np.outer(halves_m, weights).ravel())
