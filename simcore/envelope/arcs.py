"""The circular-arc method: Kitaev, Rubinchik and Gudyma (1974), chapter 1.

Heat leaves a frame's flank along quarter circles, and then runs straight. Each point of the width
takes its easiest path, which gives the book's zones for one frame, and also serves frames that
stand close together or have feet. The skin is at one temperature, so its film is common to all.
"""

from collections.abc import Iterator

import numpy as np
from scipy import ndimage

from simcore.arrays import Array, Indices, Mask
from simcore.envelope.section import METAL_W_MK, Grid, Section

_POINTS_PER_COLUMN = 400


class NotApplicableError(Exception):
    """The section is not one that the method describes. The message says why."""


def by_arcs(section: Section) -> float:
    blocks, films = section.blocks, (section.outside_film_w_m2k, section.inside_film_w_m2k)
    heights = _metal_heights(blocks)
    if heights is None:
        x_m, y_m, conductivity, capacity = blocks
        blocks = Grid(x_m, y_m[-1] - y_m[::-1], conductivity[::-1], capacity[::-1])
        films, heights = films[::-1], _metal_heights(blocks)
    if heights is None:
        raise NotApplicableError(
            "The method needs every metal frame to stand on one and the same metal skin."
        )
    paths = _Paths(blocks, 1 / films[1])
    resistances = paths.from_metal(heights)
    for columns in _non_metal_frames(blocks):
        resistances = np.minimum(resistances, paths.from_non_metal(columns))
    conductance = (paths.weights / resistances).sum(axis=1) @ blocks.shares
    return float(1 / (1 / films[0] + 1 / conductance))


class _Paths:
    """Resistances from the skin to the far air, at points across each column."""

    def __init__(self, blocks: Grid, far_film_m2k_w: float) -> None:
        self._blocks = blocks
        # The points crowd towards a column's edges, where the arcs are short.
        cuts = (1 - np.cos(np.linspace(0, np.pi, _POINTS_PER_COLUMN + 1))) / 2
        self.weights = np.diff(cuts)
        self._x_m = blocks.x_m[:-1, None] + np.outer(np.diff(blocks.x_m), cuts[1:] + cuts[:-1]) / 2
        cells = np.pad(blocks.resistances_m2k_w, ((0, 1), (0, 0)), constant_values=far_film_m2k_w)
        self._onward = cells[::-1].cumsum(axis=0)[::-1]  # from each line along y

    def from_metal(self, heights: Indices) -> Array:
        y_m, onward = self._blocks.y_m, self._onward
        straight = onward[heights, np.arange(len(heights))]
        best = np.repeat(straight[:, None], _POINTS_PER_COLUMN, axis=1)
        for column, top in enumerate(heights):
            lower = heights < top
            beyond = onward[top, lower]
            resistivity = (straight[lower] - beyond) / (y_m[top] - y_m[heights[lower]])
            lengths_m = np.pi / 2 * self._radii(slice(column, column + 1))[lower]
            best[lower] = np.minimum(
                best[lower], beyond[:, None] + resistivity[:, None] * lengths_m
            )
        return best

    def from_non_metal(self, columns: slice) -> Array:
        blocks, clear = self._blocks, self._blocks.clear_column
        rows = np.flatnonzero(_differing(blocks)[:, columns].any(axis=1))
        rows = np.arange(rows[0], rows[-1] + 1)
        frame, around = (np.unique(blocks.conductivity_w_mk[rows, at]) for at in (columns, clear))
        if len(frame) > 1 or len(around) > 1:
            raise NotApplicableError(
                f"The non-metal frame at {blocks.place(rows[0], columns.start)} is not one "
                "rectangle of one material within one layer of insulation."
            )
        height_m, ratio = np.diff(blocks.y_m)[rows].sum(), around[0] / frame[0]
        shortest_m = height_m * (1 - ratio) / (np.pi / (2 * ratio) - ratio)  # equation 16
        longest_m = height_m * (1 - ratio) / (np.pi / 2 - ratio)  # equation 14
        if longest_m < 1e-9:
            return np.full_like(self._x_m, np.inf)
        beyond = self._onward[0, clear] - height_m / around[0]
        per_radius = np.pi / 2 / around[0]
        first, last = beyond + per_radius * shortest_m, beyond + per_radius * longest_m
        # Between the frame and the shortest arc, the book takes the mean of the zones either side.
        between = (self._onward[0, columns.start] + (last - first) / np.log(last / first)) / 2
        radii = self._radii(columns)
        return np.select(
            [radii <= 0, radii < shortest_m, radii < longest_m],
            [np.inf, between, beyond + per_radius * radii],
            np.inf,
        )

    def _radii(self, columns: slice) -> Array:
        edges = self._blocks.x_m
        return np.maximum(edges[columns.start] - self._x_m, self._x_m - edges[columns.stop])


def _differing(blocks: Grid) -> Mask:
    return blocks.conductivity_w_mk != blocks.conductivity_w_mk[:, [blocks.clear_column]]


def _metal_heights(blocks: Grid) -> Indices | None:
    """In each column, the line to which the skin's temperature reaches.

    It is None unless all metal frames stand on the first metal skin.
    """
    metal = blocks.conductivity_w_mk >= METAL_W_MK
    frames, clear = metal & _differing(blocks), blocks.clear_column
    if not frames.any():
        return np.zeros(metal.shape[1], dtype=np.int64)
    skins = np.flatnonzero(metal[:, clear])
    if not len(skins) or frames[: skins[0]].any():
        return None
    pieces, _ = ndimage.label(metal)
    joined = pieces == pieces[skins[0], clear]
    if (frames & ~joined).any():
        return None
    if (np.diff(np.flatnonzero(joined[:, clear])) > 1).any():
        raise NotApplicableError(
            "Metal joins two skins, so the frame is not at one temperature, as the method assumes."
        )
    return (joined * np.arange(1, len(joined) + 1)[:, None]).max(axis=0)


def _non_metal_frames(blocks: Grid) -> Iterator[slice]:
    """Runs of columns that differ from the clear wall, without metal: that would make it a pad."""
    differing = _differing(blocks)
    metal = differing & (blocks.conductivity_w_mk >= METAL_W_MK)
    for (columns,) in ndimage.find_objects(ndimage.label(differing.any(axis=0))[0]):
        if not metal[:, columns].any():
            yield columns
