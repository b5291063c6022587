"""A wall whose frames store heat, and the modes of any wall."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from simcore.conduction.modes import Modes, wall_modes
from simcore.conduction.wall import Wall

if TYPE_CHECKING:
    from simcore.envelope.section import Section


@dataclass(frozen=True)
class FramedWall(Wall):
    """The layers are those of the equivalent wall, and give U. The section gives the storage."""

    section: "Section"


def modes_of(wall: Wall, outside_film_w_m2k: float, fastest_per_s: float) -> Modes:
    """A section is reduced once. Films other than its own are resistances in series."""
    if not isinstance(wall, FramedWall):
        return wall_modes(wall.stack(outside_film_w_m2k), fastest_per_s)
    # scipy is slow to import, and most journeys name no section.
    from simcore.envelope.reduction import section_modes

    modes = section_modes(wall.section).in_series(
        1 / outside_film_w_m2k - 1 / wall.section.outside_film_w_m2k,
        1 / wall.inside_film_w_m2k - 1 / wall.section.inside_film_w_m2k,
    )
    return replace(modes.up_to(fastest_per_s), u_w_m2k=wall.u_w_m2k(outside_film_w_m2k))
