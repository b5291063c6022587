"""The body in a test of its K: heated air inside, no sun, and a fixed film outside.

All inner faces are then cold, so they have little heat to radiate to one another. A body passes
less than its parts would at combined films, and frames that are to give a tested K must allow
for that.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from simcore.arrays import Array
from simcore.cabin.body import Body
from simcore.constants import ZERO_CELSIUS_K

# An estimate of a usual test. K changes by about 0.02 % for each kelvin of either.
INSIDE_C, OUTSIDE_C = 20.0, -5.0
_ITERATIONS = 50
_MOST_U_W_M2K = 100.0
_MOST_CONVECTION_FACTOR = 20.0


class Fit(NamedTuple):
    resistance_m2k_w: Array  # of each part, from face to face
    convection_factor: float = 1.0


@dataclass(frozen=True)
class Chamber:
    """Surfaces that do not face outdoors pass nothing."""

    body: Body
    outside_film_w_m2k: float

    def u_w_m2k(self, resistance_m2k_w: Array, convection_factor: float = 1.0) -> Array:
        """Each part's heat flow, for a m² and a kelvin between the two airs."""
        return self._solved(lambda _: resistance_m2k_w, convection_factor)[0]

    def fitted(self, loss_w_k: float, area_m2: Array, u_w_m2k: Array, bounds: Array) -> Fit | None:
        """Resistances within their bounds at which these areas together lose this much.

        Each part passes its `u_w_m2k` and one common addition. Where even no insulation loses
        too little, the air must be moving, and convection is raised. None if nothing serves.
        """
        least, most = bounds

        def with_addition(added: float) -> tuple[Array, Array]:
            wanted = np.maximum(u_w_m2k + added, 1e-6)

            def resistance(inner: Array) -> Array:
                return np.clip(inner / wanted - 1 / self.outside_film_w_m2k, least, most)

            return self._solved(resistance, 1.0, wanted)

        def excess_w_k(u: Array) -> float:
            return float(u @ area_m2 - loss_w_k)

        lowest = -float(u_w_m2k.max())
        added = _root(lambda x: excess_w_k(with_addition(x)[0]), lowest, 0.0, _MOST_U_W_M2K)
        if added is not None:
            return Fit(with_addition(added)[1])
        factor = _root(lambda x: excess_w_k(self.u_w_m2k(least, x)), 1, 2, _MOST_CONVECTION_FACTOR)
        return None if factor is None else Fit(least, factor)

    def _solved(
        self,
        resistance_at: Callable[[Array], Array],
        convection_factor: float,
        wanted_w_m2k: Array | float = 0.0,
    ) -> tuple[Array, Array]:
        """U and resistance. Temperatures are shares of the way from the outdoor to the cabin air.

        `resistance_at` is given the temperature of each face, were it to pass `wanted_w_m2k`.
        """
        faces = self.body.faces
        passes = faces.is_outdoors * (faces.is_surface + faces.is_window)
        stirred = np.array([part.inside.convection_w_m2k is not None for part in self.body.parts])
        convection = faces.inside_convection_w_m2k * np.where(stirred, convection_factor, 1.0)
        link_w_k, node, inner = self.body.air_link_w_k, 1.0, np.ones(len(passes))
        for _ in range(_ITERATIONS):
            mean = (inner + faces.radiant_weight @ inner) / 2
            kelvin = ZERO_CELSIUS_K + OUTSIDE_C + (INSIDE_C - OUTSIDE_C) * mean
            radiation = faces.inside_radiation_w_m2k4 * kelvin**3
            film = convection + radiation
            resistance = resistance_at((convection + radiation * node - wanted_w_m2k) / film)
            outward = passes / (resistance + 1 / self.outside_film_w_m2k)
            radiating = faces.area_m2 * radiation / (film + outward)
            before = node
            node = float(link_w_k + radiating @ convection) / float(
                link_w_k + radiating @ (convection + outward)
            )
            inner = (convection + radiation * node) / (film + outward)
            if abs(node - before) < 1e-10:
                break
        return outward * inner, resistance


def _root(rising: Callable[[float], float], low: float, guess: float, high: float) -> float | None:
    """By the Illinois method, which spares a plain run the import of scipy."""
    near, at_near = guess, rising(guess)
    far = low if at_near > 0 else high
    if (at_far := rising(far)) * at_near > 0 and abs(at_near) > 1e-7:
        return None
    for _ in range(4 * _ITERATIONS):
        if abs(at_near) < 1e-7:
            break
        x = near - at_near * (near - far) / (at_near - at_far)
        at_x = rising(x)
        far, at_far = (near, at_near) if at_x * at_near < 0 else (far, at_far / 2)
        near, at_near = x, at_x
    return near
