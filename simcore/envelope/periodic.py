"""A wall under a repeating temperature, from its transfer matrix at s = iω, as in ISO 13786."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from simcore.arrays import Array
from simcore.conduction.matrices import Matrices, transfer_matrix
from simcore.conduction.wall import Layer, Wall
from simcore.envelope.framed import FramedWall, modes_of
from simcore.errors import InputError

# A wave shrinks as exp(-D/√2). Beyond this nothing is left of it, and the matrix may overflow.
_MOST_INERTIA = 300.0
# The lag is followed from the steady state through these frequencies, so that no turn is lost.
_PHASE_STEPS = 400
_POINTS_PER_SAMPLE = 128


class Periodic(NamedTuple):
    """Amplitudes are per kelvin of swing in the air on one side, with the other side's steady."""

    transmittance_w_m2k: float  # the flow at the inner face, from a swing outside
    lag_s: float  # of that flow, and of the inner face's temperature
    decrement: float  # the transmittance over U
    damping: float  # the swing outside over that of the inner face
    inside_admittance_w_m2k: float
    outside_admittance_w_m2k: float
    face_admittance_w_m2k: float  # per kelvin of the inner face itself
    inertia: float


def thermal_inertia(layers: Sequence[Layer], period_s: float) -> float:
    """D = Σ R √(2πλρc/P)."""
    return float(np.sqrt(2 * np.pi / period_s * np.prod(layers, axis=1)).sum())


def periodic_response(wall: Wall, outside_film_w_m2k: float, period_s: float) -> Periodic:
    stack = wall.stack(outside_film_w_m2k)
    inertia, omega = thermal_inertia(stack, period_s), 2 * np.pi / period_s
    if inertia > _MOST_INERTIA:
        raise InputError(
            f"the thermal inertia is {inertia:.0f}, so no wave of this period passes. "
            "Check the layers' thicknesses, or take a longer period."
        )
    sweep = _admittances(
        wall, outside_film_w_m2k, 1j * omega * np.linspace(0, 1, _PHASE_STEPS) ** 2
    )
    x, y, z = sweep[:, -1]
    return Periodic(
        transmittance_w_m2k=float(abs(y)),
        lag_s=float(-np.unwrap(np.angle(sweep[1]))[-1] / omega),
        decrement=float(abs(y) / wall.u_w_m2k(outside_film_w_m2k)),
        damping=float(wall.inside_film_w_m2k / abs(y)),
        inside_admittance_w_m2k=float(abs(z)),
        outside_admittance_w_m2k=float(abs(x)),
        face_admittance_w_m2k=float(abs(z / (1 - z / wall.inside_film_w_m2k))),
        inertia=inertia,
    )


def heat_stability(
    u_w_m2k: float, inside_film_w_m2k: float, face_admittance_w_m2k: float, swing: float
) -> float:
    """Vlasov's φ (recalled): the airs' difference over the inner face's greatest fall below the
    cabin's mean, when the heat that the face receives swings by the share `swing` of its mean.
    """
    return 1 / u_w_m2k / (1 / inside_film_w_m2k + swing / face_admittance_w_m2k)


def periodic_flow(
    wall: Wall, outside_film_w_m2k: float, outside_c: Array, inside_c: float, period_s: float
) -> Array:
    """W/m² into a steady cabin, at even steps between which the outdoor temperature is linear."""
    stack, count = wall.stack(outside_film_w_m2k), len(outside_c)
    steps = np.arange(count * _POINTS_PER_SAMPLE) / _POINTS_PER_SAMPLE
    spectrum = np.fft.rfft(np.interp(steps, np.arange(count), outside_c, period=count) - inside_c)
    orders = np.arange(len(spectrum))
    passing = np.sqrt(orders) * thermal_inertia(stack, period_s) <= _MOST_INERTIA
    gains: Matrices = np.zeros_like(spectrum)
    gains[passing] = _admittances(
        wall, outside_film_w_m2k, 2j * np.pi / period_s * orders[passing]
    )[1]
    return np.fft.irfft(spectrum * gains, len(steps))[::_POINTS_PER_SAMPLE]


def _admittances(wall: Wall, outside_film_w_m2k: float, s: Matrices) -> Matrices:
    """D/B, 1/B and A/B at each s, or what a section's modes give in their place."""
    if isinstance(wall, FramedWall):
        modes = modes_of(wall, outside_film_w_m2k, np.inf)
        residues = np.array([modes.outer**2, -modes.outer * modes.inner, modes.inner**2])
        found: Matrices = modes.u_w_m2k + residues @ (s / np.add.outer(modes.rates_per_s, s))
        return found
    (a, b), (_, d) = transfer_matrix(wall.stack(outside_film_w_m2k), s)[0].transpose(1, 2, 0)
    return np.array([d / b, 1 / b, a / b])
