"""Which station stands in for another during its gaps, and when none can."""

from collections.abc import Sequence

import numpy as np

from simcore.arrays import Array, Mask
from weather.blending import distances_m
from weather.station import Source, Station

# An estimate. Weather from farther away is that of another climate.
FARTHEST_NEIGHBOUR_M = 600_000.0


def nearness_of(sources: Sequence[Source]) -> Array:
    """For each source with gaps, how much each other counts in its place: 1/distance², or 0."""
    nearness = np.zeros((len(sources), len(sources)))
    sites = [source.site for source in sources if source.site]
    if len(sites) > 1 and any(source.has_gaps for source in sources):
        apart_m = distances_m(sites, sites)
        nearness = (apart_m <= FARTHEST_NEIGHBOUR_M) / np.maximum(apart_m, 1000.0) ** 2
        nearness *= np.outer(
            [source.has_gaps for source in sources],
            [isinstance(source, Station) for source in sources],
        )
        np.fill_diagonal(nearness, 0.0)
    return nearness


def outside_s(spans: Array, time_s: Array) -> Array:
    """How far each time lies from the nearest of these ordered spans: 0 within one."""
    edges_s = np.concatenate([[-np.inf], spans.ravel(), [np.inf]])
    after = np.searchsorted(edges_s, time_s)
    return np.where(after % 2, np.minimum(time_s - edges_s[after - 1], edges_s[after] - time_s), 0)


def unserved(
    sources: Sequence[Source], nearness: Array, needed: Mask, start_s: float, end_s: float
) -> list[tuple[float, float]]:
    """The times between these two at which a needed source has neither weather nor a stand-in.

    Nothing stands in before a station's first row or after its last.
    """
    spans = [source.spans_around(start_s, end_s) for source in sources]
    edges_s = np.unique(np.clip(np.append(np.concatenate(spans), [start_s, end_s]), start_s, end_s))
    middles_s = (edges_s[:-1] + edges_s[1:]) / 2
    own = np.array([outside_s(each, middles_s) == 0 for each in spans])
    first_s, last_s = np.array([source.period for source in sources]).T[:, :, None]
    borrowed = (nearness @ own > 0) & (first_s < middles_s) & (middles_s < last_s)
    lacking = ~(own | borrowed)[needed].all(axis=0)
    changes_s = edges_s[np.diff(lacking, prepend=False, append=False)].tolist()
    return [(a, b) for a, b in zip(changes_s[::2], changes_s[1::2], strict=True) if b - a > 1e-3]


def handed_over(weights: Array, nearness: Array, away_s: Array, fade_s: float) -> Array:
    """Weights by source and time, with those of stations in a gap passed to their neighbours.

    A station fades out within its gap, so that all its own rows count in full.
    """
    present = np.maximum(1 - away_s / fade_s, 0.0)
    result = weights.copy()
    for index in np.flatnonzero(nearness.any(axis=1)):
        offers = nearness[index][:, None] * present
        best = present[nearness[index] > 0].max(axis=0)
        lost = weights[index] * np.maximum(best - present[index], 0) / np.maximum(best, 1e-12)
        result[index] -= lost
        result += lost * offers / np.maximum(offers.sum(axis=0), 1e-300)
    return result
