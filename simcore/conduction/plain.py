"""The conduction core on plain numbers, as `simcore` publishes it."""

import math
from collections.abc import Iterable, Sequence
from numbers import Integral, Real

import numpy as np
from numpy.typing import ArrayLike

from simcore.arrays import Array
from simcore.conduction import factors as series
from simcore.conduction import matrices
from simcore.conduction.factors import MOST_TERMS, Factors
from simcore.conduction.matrices import Matrices
from simcore.conduction.modes import ROOT_CUTOFF, wall_modes
from simcore.conduction.roots import MOST_ROOTS, decay_rates
from simcore.conduction.wall import Layer, slab
from simcore.errors import InputError

_AMPLE_TOLERANCE = 1e-10
_THICKEST_M = 5.0


def layered_wall(layers: Iterable[float | Sequence[float]]) -> tuple[Layer, ...]:
    """A wall from the outdoor air to the cabin air, so with its films.

    A slab is (thickness in m, conductivity in W/mK, density in kg/m³, specific heat in J/kgK).
    One number is a film or an air gap, as its resistance in m²K/W. The wall is a tuple of pairs
    (`resistance_m2k_w`, `capacity_j_m2k`).
    """
    wall = []
    for index, given in enumerate(layers):
        values = list(given) if isinstance(given, Iterable) else [given]
        if len(values) not in {1, 4} or not all(map(_is_positive, values)):
            raise InputError(
                f"layers[{index}]: {given!r:.60} does not fit. Give a resistance, or thickness, "
                "conductivity, density and specific heat, all above 0."
            )
        if len(values) == 4 and values[0] > _THICKEST_M:
            raise InputError(f"layers[{index}]: {values[0]:g} looks like millimetres. Give metres.")
        wall.append(slab(*map(float, values)) if len(values) == 4 else Layer(float(values[0])))
    return _checked(wall)


def transfer_matrix(wall: Sequence[Layer], s: ArrayLike) -> Matrices:
    """[[A, B], [C, D]] at any complex `s` in 1/s, or a matrix for each of an array's values.

    It maps the temperature and the inward heat flow at the cabin's side to those outdoors.
    """
    return matrices.transfer_matrix(_checked(wall), s)[0]


def roots(wall: Sequence[Layer], count: int) -> Array:
    """The `count` slowest roots of B(s), in 1/s. A wall with no mass has none."""
    wall = _checked(wall)
    _require_count("count", count, MOST_ROOTS - 2 * len(wall))
    # The phase gains this times √rate within the slabs, and loses less than π at each interface.
    depth = sum(math.sqrt(resistance * capacity) for resistance, capacity in wall)
    return -decay_rates(wall, ((count + len(wall)) * math.pi / (depth or 1)) ** 2)[:count]


def response_factors(wall: Sequence[Layer], step_s: float, terms: int | None = None) -> Factors:
    """The arrays `x`, `y` and `z` in W/m²K, for the outer face, the way through and the inner face.

    Left out, `terms` are so many that the factors y leave out less than 1e-10 of U.
    """
    if not _is_positive(step_s):
        raise InputError(f"step_s: {step_s!r:.40} does not fit. Give seconds, above 0.")
    modes = wall_modes(_checked(wall), ROOT_CUTOFF / step_s)
    if terms is None:
        terms = series.terms_needed(modes, step_s, _AMPLE_TOLERANCE)
    _require_count("terms", terms, MOST_TERMS)
    return series.response_factors(modes, step_s, terms)


def convolve(
    factors: Sequence[Array], outside_c: ArrayLike, inside_c: ArrayLike, *, periodic: bool = False
) -> Array:
    """The heat into the cabin in W/m², at each step of the sol-air and the cabin temperatures.

    `factors` are x, y and z. Either temperature may be one number. Before the first step they held
    their first values, or with `periodic` they repeat. Each counts as its difference from the
    present cabin temperature, so that what truncation loses does not depend on their scale.
    """
    try:
        temps_c = np.array(np.broadcast_arrays(np.atleast_1d(outside_c), inside_c), dtype=float)
    except ValueError:
        temps_c = np.empty(0)
    if temps_c.ndim != 2 or not temps_c.size or not np.isfinite(temps_c).all():
        raise InputError(
            "outside_c and inside_c must be series of finite numbers, of one length. "
            "Either may be one number."
        )
    _, y, z = factors
    outside, inside = np.pad(temps_c, ((0, 0), (len(y) - 1, 0)), "wrap" if periodic else "edge")
    flow: Array = np.convolve(outside, y, "valid") - np.convolve(inside, z, "valid")
    return flow - (np.sum(y) - np.sum(z)) * temps_c[1]


def _checked(wall: Sequence[Layer]) -> tuple[Layer, ...]:
    if not len(wall) or not all(isinstance(layer, Layer) for layer in wall):
        raise InputError("this is no wall. Make one of at least one layer with `layered_wall`.")
    return tuple(wall)


def _is_positive(value: object) -> bool:
    return isinstance(value, Real) and 0 < float(value) < math.inf


def _require_count(name: str, value: object, most: int) -> None:
    if not isinstance(value, Integral) or not 1 <= int(value) <= most:
        raise InputError(f"{name}: {value!r:.40} does not fit. Give a count from 1 to {most:,}.")
