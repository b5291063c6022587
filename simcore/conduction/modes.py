"""A wall as decaying modes, one for each root of B(s).

With w = s/(s + a) · (outer·t_out + inner·t_in) for each mode, the heat that enters the wall is

    at the outer face:  U (t_out - t_in) + Σ outer·w
    at the inner face:  U (t_in - t_out) + Σ inner·w
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from simcore.arrays import Array
from simcore.conduction.matrices import transfer_matrix
from simcore.conduction.roots import decay_rates
from simcore.conduction.wall import Layer

# Roots are kept up to this product of rate and time step. Faster ones die within a step.
ROOT_CUTOFF = 40.0


@dataclass(frozen=True)
class Modes:
    u_w_m2k: float
    rates_per_s: Array
    outer: Array
    inner: Array
    # What the roots that were not kept store, as a symmetric 2 by 2 matrix (outer, inner).
    fast_capacity_j_m2k: Array

    def with_fast_modes(self, rate_per_s: float) -> "Modes":
        """The same wall with all its faster roots lumped into two modes of this rate."""
        capacities, shapes = np.linalg.eigh(self.fast_capacity_j_m2k)
        kept = capacities > 0
        outer, inner = shapes[:, kept] * np.sqrt(capacities[kept] * rate_per_s)
        return Modes(
            self.u_w_m2k,
            np.append(self.rates_per_s, np.full(len(outer), rate_per_s)),
            np.append(self.outer, outer),
            np.append(self.inner, inner),
            np.zeros((2, 2)),
        )

    def up_to(self, fastest_per_s: float) -> "Modes":
        """The same wall with only what the faster modes store."""
        slow = self.rates_per_s <= fastest_per_s
        fast = np.array([self.outer, self.inner])[:, ~slow]
        capacity = self.fast_capacity_j_m2k + (fast / self.rates_per_s[~slow]) @ fast.T
        return Modes(
            self.u_w_m2k, self.rates_per_s[slow], self.outer[slow], self.inner[slow], capacity
        )

    def in_series(self, outer_m2k_w: float, inner_m2k_w: float) -> "Modes":
        """With resistances added at the faces, or taken from the films if they are negative.

        Every mode must be there, with none left to `fast_capacity_j_m2k`.
        """
        shapes, added = np.array([self.outer, self.inner]), np.diag([outer_m2k_w, inner_m2k_w])
        at_once = self.u_w_m2k * np.array([[1, -1], [-1, 1]]) + shapes @ shapes.T
        couplings = shapes * np.sqrt(self.rates_per_s)
        shielded = np.linalg.solve(np.eye(2) + at_once @ added, couplings)
        rates, turned = np.linalg.eigh(np.diag(self.rates_per_s) - couplings.T @ added @ shielded)
        outer, inner = shielded @ turned / np.sqrt(rates)
        u_w_m2k = 1 / (1 / self.u_w_m2k + outer_m2k_w + inner_m2k_w)
        return Modes(u_w_m2k, rates, outer, inner, np.zeros((2, 2)))


def massless(u_w_m2k: float) -> Modes:
    return Modes(u_w_m2k, np.empty(0), np.empty(0), np.empty(0), np.zeros((2, 2)))


def lumped_mass(film_w_m2k: float, capacity_j_m2k: float) -> Modes:
    """A body at one temperature that touches only the cabin air."""
    rate = np.array([film_w_m2k / capacity_j_m2k])
    return Modes(0.0, rate, np.zeros(1), np.sqrt([film_w_m2k]), np.zeros((2, 2)))


def wall_modes(layers: Sequence[Layer], fastest_per_s: float) -> Modes:
    """The modes of a stack that includes its films."""
    rates = decay_rates(layers, fastest_per_s)
    matrix, slope = (part.real for part in transfer_matrix(layers, np.append(0.0, -rates)))
    a, d, cross = matrix[1:, 0, 0], matrix[1:, 1, 1], 1 / (rates * slope[1:, 0, 1])
    # A·D = 1 at a root. The smaller of the two has lost its digits, so it is never used.
    from_outside = np.abs(d) >= np.abs(a)
    strong = np.sqrt(np.abs(np.where(from_outside, d, a) * cross))
    outer = np.where(from_outside, strong, cross / strong)
    inner = np.where(from_outside, cross / strong, strong)

    # The sums over all roots converge slowly, but equal the slopes of D/B, -1/B and A/B at s = 0.
    u = 1 / matrix[0, 0, 1]
    (a_slope, b_slope), (_, d_slope) = slope[0]
    shared = b_slope * u**2
    capacity = np.array([[d_slope * u - shared, shared], [shared, a_slope * u - shared]])
    shapes = np.array([outer, inner])
    return Modes(float(u), rates, outer, inner, capacity - (shapes / rates) @ shapes.T)
