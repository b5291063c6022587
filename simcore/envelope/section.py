"""A framed cross-section made of rectangles. y runs from the outside face to the inside one."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from simcore.arrays import Array, Indices
from simcore.errors import InputError

# Stainless steel has 15 W/mK, and no building material comes near.
METAL_W_MK = 10.0
# Edges closer than a micrometre are one edge.
_DECIMALS = 6


class Rectangle(NamedTuple):
    conductivity_w_mk: float
    x_m: tuple[float, float]
    y_m: tuple[float, float]
    capacity_j_m3k: float = 0.0


class Grid(NamedTuple):
    """Lines, and the properties of the cells between them, indexed [y, x]."""

    x_m: Array
    y_m: Array
    conductivity_w_mk: Array
    capacity_j_m3k: Array

    @property
    def resistances_m2k_w(self) -> Array:
        """Of each cell, along y."""
        return np.diff(self.y_m)[:, None] / self.conductivity_w_mk

    @property
    def shares(self) -> Array:
        """Each column's share of the width."""
        return np.diff(self.x_m) / np.ptp(self.x_m)

    @property
    def clear_column(self) -> int:
        """The wall between the frames, which is the column that conducts least."""
        return int(self.resistances_m2k_w.sum(axis=0).argmax())

    def place(self, row: int, column: int) -> str:
        return f"x = {1000 * self.x_m[column]:g} mm, y = {1000 * self.y_m[row]:g} mm"


@dataclass(frozen=True)
class Section:
    """Later rectangles cover earlier ones. No heat crosses the two cut ends."""

    rectangles: tuple[Rectangle, ...]
    outside_film_w_m2k: float
    inside_film_w_m2k: float

    @cached_property
    def blocks(self) -> Grid:
        """The coarsest grid whose cells are each of one material."""
        x_m, y_m, owners = self._painted
        conductivities = np.array([each.conductivity_w_mk for each in self.rectangles])
        capacities = np.array([each.capacity_j_m3k for each in self.rectangles])
        grid = Grid(x_m, y_m, conductivities[owners], capacities[owners])
        for row, column in np.argwhere(owners < 0):
            raise InputError(
                f"no rectangle covers the space from {grid.place(row, column)} to "
                f"{grid.place(row + 1, column + 1)}. Start with one of insulation that fills the "
                "whole section. Give a cavity its equivalent conductivity."
            )
        return grid

    @property
    def hidden(self) -> list[int]:
        """The rectangles that later ones cover wholly, but for a background to them all."""
        x_m, y_m, owners = self._painted
        whole = np.allclose(self.rectangles[0][1:3], (x_m[[0, -1]], y_m[[0, -1]]))
        return np.setdiff1d(np.arange(int(whole), len(self.rectangles)), owners).tolist()

    @property
    def films_m2k_w(self) -> float:
        return 1 / self.outside_film_w_m2k + 1 / self.inside_film_w_m2k

    @property
    def column_u_w_m2k(self) -> Array:
        """U of each column of blocks, were there no flow between them."""
        return 1 / (self.films_m2k_w + self.blocks.resistances_m2k_w.sum(axis=0))

    @property
    def clear_u_w_m2k(self) -> float:
        return float(self.column_u_w_m2k[self.blocks.clear_column])

    @property
    def clear_capacity_j_m2k(self) -> float:
        blocks = self.blocks
        return float(np.diff(blocks.y_m) @ blocks.capacity_j_m3k[:, blocks.clear_column])

    @property
    def without_storage(self) -> list[int]:
        """The rectangles that show, and were given no heat capacity."""
        shown = np.unique(self._painted[2]).tolist()
        return [index for index in shown if not self.rectangles[index].capacity_j_m3k]

    @cached_property
    def _painted(self) -> tuple[Array, Array, Indices]:
        spans = np.round([(each.x_m, each.y_m) for each in self.rectangles], _DECIMALS)
        x_m, y_m = np.unique(spans[:, 0]), np.unique(spans[:, 1])
        owners = np.full((len(y_m) - 1, len(x_m) - 1), -1)
        for index, (across, through) in enumerate(spans):
            owners[slice(*y_m.searchsorted(through)), slice(*x_m.searchsorted(across))] = index
        return x_m, y_m, owners


def corner_contacts(grid: Grid) -> list[str]:
    """Where two pieces of metal meet at a point alone. No grid settles what passes there."""
    metal = grid.conductivity_w_mk >= METAL_W_MK
    diagonals_alike = (metal[:-1, :-1] == metal[1:, 1:]) & (metal[:-1, 1:] == metal[1:, :-1])
    crossed = diagonals_alike & (metal[:-1, :-1] != metal[:-1, 1:])
    return [grid.place(row + 1, column + 1) for row, column in np.argwhere(crossed)]
