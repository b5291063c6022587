"""A surface, a window or an interior mass, and what lies on each side of it."""

from collections.abc import Sequence
from typing import NamedTuple

from simcore.cabin.convolution import FILM_GRID_W_M2K
from simcore.cabin.enclosure import NO_PLANE
from simcore.conduction.factors import Factors
from simcore.conduction.modes import Modes

# The recursion lumps the roots that fall by e^-20 within a step, which changes a flow by 1e-10.
RECURSION_CUTOFF = 20.0


class Inside(NamedTuple):
    film_w_m2k: float  # convection and radiation together, at which the modes are found
    convection_w_m2k: float | None = None  # with this the face exchanges radiation instead
    emissivity: float = 0.9
    plane: int = NO_PLANE
    is_wall_or_ceiling: bool = False


class Outside(NamedTuple):
    film_w_m2k: float  # at which the modes are found
    fixed_w_m2k: float | None = None  # convection; None follows the speed
    emissivity: float = 0.0  # 0 if that is a combined film
    sky_emissivity: float = 0.0  # times the view of the sky
    beyond_c: float | None = None  # None for outdoor air
    is_mirrored: bool = False

    @property
    def is_outdoors(self) -> bool:
        return self.beyond_c is None and not self.is_mirrored

    @property
    def convolution_films_w_m2k(self) -> Sequence[float]:
        return FILM_GRID_W_M2K.tolist() if self.fixed_w_m2k is None else [self.fixed_w_m2k]


NO_OUTSIDE = Outside(1.0, 1.0)


class Part(NamedTuple):
    area_m2: float
    modes: Modes
    inside: Inside
    outside: Outside = NO_OUTSIDE
    factors: Sequence[Factors] = ()  # for `convolution`: a set for each of its films
