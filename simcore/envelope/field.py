"""The plane temperature field of a section, by a heat balance at each node of a graded grid."""

from collections.abc import Mapping
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from simcore.arrays import Array
from simcore.envelope.elements import Side, network
from simcore.envelope.section import Grid, Section
from simcore.errors import InputError

SETTLED = 1e-3
MOST_NODES = 600_000
# Cells grow in proportion to their distance from an edge plus this share of the thickness.
_FINEST_SHARE = 1 / 200
# On the first grid, each cell is up to this many times as wide as its neighbour.
_GROWTH = 4.0


class Boundary(NamedTuple):
    film_w_m2k: float
    air_c: float


class Field(NamedTuple):
    """The field between air at 0 outside and 1 inside, which scales to any two temperatures."""

    section: Section
    grid: Grid
    factors: Array  # at the nodes, indexed [y, x]
    u_w_m2k: float
    last_change: float  # of U, as a share, when the cells were last halved

    @property
    def coldest_inner(self) -> tuple[float, float]:
        """The place in m and the temperature factor of the inside face's coldest point."""
        column = self.factors[-1].argmin()
        return float(self.grid.x_m[column]), float(self.factors[-1, column])


@lru_cache(maxsize=16)
def settled_field(section: Section) -> Field:
    """Halve every cell until U changes by less than `SETTLED`, or the grid is at its limit."""
    blocks = section.blocks
    if _node_count(blocks, 1) > MOST_NODES:
        raise InputError(
            f"the rectangles have {len(blocks.x_m)} edges along x and {len(blocks.y_m)} along y, "
            f"which needs over {MOST_NODES:,} nodes. Draw one frame, or merge small rectangles."
        )
    boundaries: dict[Side, Boundary] = {
        "outside": Boundary(section.outside_film_w_m2k, 0.0),
        "inside": Boundary(section.inside_film_w_m2k, 1.0),
    }
    level, before = 0, np.inf
    while True:
        grid = graded(blocks, level)
        factors = temperatures(grid, boundaries)
        mean = np.trapezoid(factors[-1], grid.x_m) / np.ptp(grid.x_m)
        u_w_m2k = float(section.inside_film_w_m2k * (1 - mean))
        change = abs(before / u_w_m2k - 1)
        if change < SETTLED or _node_count(blocks, level + 1) > MOST_NODES:
            return Field(section, grid, factors, u_w_m2k, change)
        level, before = level + 1, u_w_m2k


def graded(blocks: Grid, level: int) -> Grid:
    """A grid that is finest along the blocks' edges, with its cells halved `level` times."""
    x_m, y_m = _lines(blocks, level)
    rows, columns = (
        edges.searchsorted((lines[:-1] + lines[1:]) / 2) - 1
        for edges, lines in ((blocks.y_m, y_m), (blocks.x_m, x_m))
    )
    cells = np.ix_(rows, columns)
    return Grid(x_m, y_m, blocks.conductivity_w_mk[cells], blocks.capacity_j_m3k[cells])


def temperatures(grid: Grid, boundaries: Mapping[Side, Boundary]) -> Array:
    """At the nodes, indexed [y, x]. No heat crosses a side that is not named."""
    nodes = network(grid, {side: boundary.film_w_m2k for side, boundary in boundaries.items()})
    inflow = np.sum([nodes.films_w_k[side] * each.air_c for side, each in boundaries.items()], 0)
    return nodes.solver()(inflow).reshape(len(grid.y_m), len(grid.x_m))


def _node_count(blocks: Grid, level: int) -> int:
    x_m, y_m = _lines(blocks, level)
    return len(x_m) * len(y_m)


def _lines(blocks: Grid, level: int) -> tuple[Array, Array]:
    finest_m = _FINEST_SHARE * min(np.ptp(blocks.x_m), np.ptp(blocks.y_m))

    def between(edges: Array) -> Array:
        lines = [edges[:1]]
        for start, end in pairwise(edges):
            stretch = np.log1p((end - start) / 2 / finest_m)
            cells = int(np.ceil(stretch / np.log(_GROWTH))) * 2**level
            offsets = finest_m * np.expm1(np.linspace(0, stretch, cells + 1))
            lines += [start + offsets[1:], end - offsets[-2::-1]]
        return np.concatenate(lines)

    return between(blocks.x_m), between(blocks.y_m)
