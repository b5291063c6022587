"""Where the sun that falls on a car is absorbed, outside and inside, and how much leaves again."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from simcore.arrays import Array, Indices
from simcore.cabin.records import Exposure
from simcore.compiler import inlined
from simcore.glazing import (
    Optics,
    absorption_factors,
    angle_factor,
    angle_factors,
    blinds_drawn,
    diffuse_factor,
    transmission_factors,
)
from simcore.lanes import padded

FACINGS = ("up", "down", "left", "right", "front", "rear")
_BEAM, _DIFFUSE = 0, 1
_PASSED, _ABSORBED = 0, 1
_OUTER, _INNER = 0, 1


class Lit(NamedTuple):
    """A surface or a mass. A mass has no facing."""

    area_m2: float
    facing: int
    outside_absorptance: float
    inside_absorptance: float
    takes_beam: bool


class Glazed(NamedTuple):
    area_m2: float
    facing: int
    optics: Optics
    panes: int
    blind_factor: float
    blinds_half_drawn_w_m2: float


class Sunlight(NamedTuple):
    """The surfaces, then the windows, as the sun meets them."""

    facing: Indices
    absorptance: Array  # of each surface
    windows: Array  # (window, area | the fields of Optics | blind factor | half drawn)
    angle_factors: Array  # (window, passed | absorbed, cosine)
    diffuse_factors: Array  # (window, passed | absorbed)
    # For each watt of beam and of diffuse light that has entered:
    landing_per_m2: Array  # (beam | diffuse, outer | inner, padded face)
    kept: Array  # absorbed inside
    leaving: Array


def sunlight(
    surfaces: Sequence[Lit], windows: Sequence[Glazed], masses: Sequence[Lit], reflects: bool
) -> Sunlight:
    """Unless the cabin `reflects`, floor and seats absorb all that enters, or else the air."""
    passing = transmission_factors if reflects else angle_factors
    tables = [(passing(each.panes), absorption_factors(each.optics)) for each in windows]
    diffuse = np.array([list(map(diffuse_factor, pair)) for pair in tables]).reshape(-1, 2)
    count = len(surfaces) + len(windows) + len(masses)
    area_m2, takes_beam, passes, absorbs = np.zeros((4, padded(count)))
    absorbs_outside = np.zeros(padded(count))
    glazed = slice(len(surfaces), len(surfaces) + len(windows))
    for p, each in (*enumerate(surfaces), *enumerate(masses, glazed.stop)):
        area_m2[p], takes_beam[p] = each.area_m2, each.takes_beam
        absorbs[p] = each.inside_absorptance
    area_m2[glazed] = [each.area_m2 for each in windows]
    optics = np.array([each.optics for each in windows]).reshape(-1, 3)
    passes[glazed], absorbs_outside[glazed], absorbs[glazed] = (optics * diffuse[:, [0, 1, 1]]).T

    first_hit = takes_beam / (takes_beam @ area_m2 or 1.0)
    landing = np.zeros((2, 2, len(area_m2)))
    if reflects:
        sinks_m2 = area_m2 @ (absorbs + absorbs_outside + passes) or 1.0
        scattered = np.array([1 - area_m2 @ (first_hit * absorbs), 1.0]) / sinks_m2
        landing += scattered[:, None, None] * [absorbs_outside, absorbs]
        landing[_BEAM, _INNER] += first_hit * absorbs
        kept, leaving = landing[:, _INNER] @ area_m2, scattered * (area_m2 @ passes)
    else:
        landing[:, _INNER], kept, leaving = first_hit, np.ones(2), np.zeros(2)
    figures = [(w.area_m2, *w.optics, w.blind_factor, w.blinds_half_drawn_w_m2) for w in windows]
    return Sunlight(
        np.array([each.facing for each in (*surfaces, *windows)]),  # type: ignore[attr-defined]
        np.array([each.outside_absorptance for each in surfaces], dtype=float),
        np.array(figures, dtype=float).reshape(-1, 6),
        np.array(tables).reshape(len(windows), 2, len(angle_factors(1))),
        diffuse,
        landing,
        kept,
        leaving,
    )


@inlined
def absorb_sun(
    light: Sunlight,
    beam_w_m2: float,
    cosines: tuple[float, ...],
    diffuse_w_m2: tuple[float, ...],
    open_share: float,
    out: Exposure,
    i: int,
) -> float:
    """Add the sun of step `i` to `out`, and return what leaves through the windows again.

    The tuples hold a value for each of `FACINGS`.
    """
    surfaces = len(light.absorptance)
    for p in range(surfaces):
        facing = light.facing[p]
        falling = beam_w_m2 * max(cosines[facing], 0.0) + diffuse_w_m2[facing]
        out.outer_sun_w_m2[i, p] += open_share * light.absorptance[p] * falling

    beam_w = diffuse_w = in_panes_w = 0.0
    for w in range(len(light.windows)):
        p, figures, tables = surfaces + w, light.windows[w], light.angle_factors[w]
        cosine, diffuse = max(cosines[light.facing[p]], 0.0), diffuse_w_m2[light.facing[p]]
        direct = beam_w_m2 * cosine
        unshaded = open_share * (1 - blinds_drawn(direct + diffuse, figures[5]) * (1 - figures[4]))
        passing_m2 = unshaded * figures[0] * figures[1]
        beam_w += passing_m2 * direct * angle_factor(tables[_PASSED], cosine)
        diffuse_w += passing_m2 * diffuse * light.diffuse_factors[w, _PASSED]
        absorbable = direct * angle_factor(tables[_ABSORBED], cosine)
        absorbable = unshaded * (absorbable + diffuse * light.diffuse_factors[w, _ABSORBED])
        out.outer_sun_w_m2[i, p] += figures[2] * absorbable
        out.inner_sun_w_m2[i, p] += figures[3] * absorbable
        in_panes_w += figures[0] * figures[3] * absorbable

    lands = light.landing_per_m2
    for p in range(lands.shape[2] if len(light.windows) else 0):
        outer = beam_w * lands[_BEAM, _OUTER, p] + diffuse_w * lands[_DIFFUSE, _OUTER, p]
        inner = beam_w * lands[_BEAM, _INNER, p] + diffuse_w * lands[_DIFFUSE, _INNER, p]
        out.outer_sun_w_m2[i, p] += outer
        out.inner_sun_w_m2[i, p] += inner
    out.cabin_sun_w[i] += in_panes_w + beam_w * light.kept[_BEAM] + diffuse_w * light.kept[_DIFFUSE]
    return beam_w * light.leaving[_BEAM] + diffuse_w * light.leaving[_DIFFUSE]
