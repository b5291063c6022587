"""One line from the pieces in a map file, which may come in any order and run either way."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from scenarios.routes.geometry.heights import FALSE_HEIGHTS, believable_heights
from scenarios.routes.geometry.lines import distances_along, in_space, measured_line
from scenarios.routes.readers.features import Features
from simcore.arrays import Array
from simcore.errors import InputError
from simcore.motion import Line

WIDEST_GAP_M = 100_000.0
_UNREMARKED_GAP_M = 500.0
_NEIGHBOURS = 8


class Shape(NamedTuple):
    name: str
    line: Line
    places: Mapping[str, tuple[float, float]]  # latitude and longitude, by name
    warnings: tuple[str, ...] = ()


def shape_of(features: Features, name: str) -> Shape:
    parts = [part.copy() for part in features.parts if len(part) > 1]
    unlikely = 0
    for part in parts:
        part[:, 2], false = believable_heights(part[:, 2])
        unlikely += int(false.sum())
    chains = _chains(parts) if len(parts) > 1 else [parts]
    chain = max(chains, key=_length_m) if len(chains) > 1 else chains[0]
    line = measured_line(*np.concatenate(chain).T) if chain else None
    if line is None or len(line.distance_m) < 2:
        raise InputError(f"{name}: the line has no length. Export it again.")

    warnings = []
    if unlikely:
        warnings.append(f"{FALSE_HEIGHTS}: {unlikely}.")
    if len(chains) > 1:
        warnings.append(
            f"{len(parts) - len(chain)} of its {len(parts)} pieces lie over "
            f"{WIDEST_GAP_M / 1000:g} km from the ends of the longest line, and were left out."
        )
    ends = _ends(chain)
    gaps_m = np.linalg.norm(ends[2::2] - ends[1:-1:2], axis=1)
    if wide := int((gaps_m > _UNREMARKED_GAP_M).sum()):
        warnings.append(
            f"gaps between its pieces were bridged by straight lines: {wide}, "
            f"the widest of {gaps_m.max() / 1000:.1f} km."
        )
    warnings = [*features.warnings, *(f"{name}: {text}" for text in warnings)]
    return Shape(name, line, features.places, tuple(warnings))


def _length_m(chain: list[Array]) -> float:
    return float(distances_along(*np.concatenate(chain).T[:2])[-1])


def _ends(parts: list[Array]) -> Array:
    """Part k starts at end 2k, and stops at end 2k + 1."""
    return in_space(*np.concatenate([part[[0, -1], :2] for part in parts]).T)


def _chains(parts: list[Array]) -> list[list[Array]]:
    """Each runs the way of whichever of its parts comes first in the file."""
    joined_to = _joins(_ends(parts))
    chains, used = [], set[int]()
    for end in range(2 * len(parts)):
        if end in joined_to or end // 2 in used:
            continue
        entries = [end]
        while entries[-1] ^ 1 in joined_to:
            entries.append(joined_to[entries[-1] ^ 1])
        used.update(entry // 2 for entry in entries)
        if min(entries) % 2:
            entries = [entry ^ 1 for entry in reversed(entries)]
        chains.append([parts[entry // 2][:: -1 if entry % 2 else 1] for entry in entries])
    return chains


def _joins(ends: Array) -> dict[int, int]:
    """Join free ends, the nearest first, but never into a ring."""
    from scipy.spatial import KDTree

    joined_to: dict[int, int] = {}
    far_end = [end ^ 1 for end in range(len(ends))]  # of the chain that a free end is on
    while True:
        free = [end for end in range(len(ends)) if end not in joined_to]
        gaps_m, nearest = KDTree(ends[free]).query(
            ends[free], _NEIGHBOURS, distance_upper_bound=WIDEST_GAP_M
        )
        pairs = [
            # Where several ends meet, pieces that follow each other in the file go first.
            (gaps_m[row, rank], abs(free[row] - free[other]), free[row], free[other])
            for (row, rank), other in np.ndenumerate(nearest)
            if row < other < len(free)
        ]
        for *_, one, two in sorted(pairs):
            if one not in joined_to and two not in joined_to and far_end[one] != two:
                joined_to[one], joined_to[two] = two, one
                first, last = far_end[one], far_end[two]
                far_end[first], far_end[last] = last, first
        if len(free) + len(joined_to) == len(ends):
            return joined_to
