"""The car in steady cold: dew and comfort at the inner faces, and snow on the roof."""

from typing import Any, NamedTuple

import numpy as np

from railload.arguments import ArgumentError, number
from railload.assessment.body import Panel, Shell
from scenarios.builders.sections import surface_field
from scenarios.schema.base import is_number
from simcore.constants import KMH_PER_M_S
from simcore.envelope import limits
from simcore.envelope.steady import Airs, films_from_faces, interface_temps
from simcore.psychrometrics import dew_points, saturation_pressure


class Winter(NamedTuple):
    speed_kmh: float
    airs: Airs
    outside_rh_pct: float
    inside_rh_pct: float

    @property
    def vapour_pa(self) -> tuple[float, float]:
        """Outside and inside."""
        return (
            self.outside_rh_pct / 100 * saturation_pressure(self.airs.outside_c),
            self.inside_rh_pct / 100 * saturation_pressure(self.airs.inside_c),
        )

    @property
    def dew_point_c(self) -> float:
        return float(dew_points(np.array(self.vapour_pa[1])))


def winter_airs(outside_c: float, inside_c: float) -> Airs:
    airs = Airs(
        number("outside_temp_c", outside_c, -70, 60), number("inside_temp_c", inside_c, -50, 70)
    )
    if airs.difference_k < 1:
        raise ArgumentError(
            f"`outside_temp_c` is {outside_c:g} and `inside_temp_c` {inside_c:g}, but cold faces "
            "are sought in a heated car. Make the outside at least 1 K colder."
        )
    return airs


def inner_faces(shell: Shell, winter: Winter) -> dict[str, Any]:
    parts_k = shell.parts_k_w_m2k(shell.film_w_m2k(winter.speed_kmh))
    return {name: _inner_face(shell, shell.panels[name], k, winter) for name, k in parts_k.items()}


def snow_on_roofs(
    shell: Shell, speed_kmh: float, inside_c: float, snow_mm: float
) -> dict[str, Any]:
    roofs = {}
    for name, (_, wall, surface) in shell.panels.items():
        if surface and surface.facing == "up" and inside_c > 0:
            snow = limits.under_snow(wall, shell.film_w_m2k(speed_kmh), inside_c, snow_mm / 1000)
            roofs[name] = {
                "skin_temp_c": snow.skin_temp_c,
                "stays_frozen": snow.skin_temp_c < 0,
                "deepest_frozen_mm": 1000 * snow.deepest_frozen_m,
            }
    return {
        "speed_kmh": speed_kmh,
        "outside_temp_c": limits.THAW_AIR_C,
        "depth_mm": snow_mm,
        "roofs": roofs,
    }


def _inner_face(shell: Shell, panel: Panel, k: float, winter: Winter) -> dict[str, Any]:
    (_, wall, surface), airs, film = panel, winter.airs, shell.film_w_m2k(winter.speed_kmh)
    # Cold neighbours act on a face as a cooler cabin would.
    felt = Airs(airs.outside_c, airs.at(k / wall.u_w_m2k(film)))
    mean_c = float(interface_temps(wall, film, felt)[-1])
    dry_c = winter.dew_point_c + limits.DEW_MARGIN_K
    for_dew, for_comfort = limits.highest_u(wall.inside_film_w_m2k, airs, dry_c), None
    coldest_c: float | None = mean_c
    films: dict[str, float] | None = None
    if surface:
        drop_k = limits.FLOOR_COMFORT_K if surface.facing == "down" else limits.WALL_COMFORT_K
        for_comfort = limits.highest_u(wall.inside_film_w_m2k, airs, airs.inside_c - drop_k)
        speed_m_s, length_m = winter.speed_kmh / KMH_PER_M_S, shell.vehicle.length_m
        outside, inside = films_from_faces(wall, airs, speed_m_s, length_m, surface.emissivity)
        films = {"outside_w_m2k": outside, "inside_w_m2k": inside}
        if surface.section is not None:
            coldest_c = felt.at(surface_field(shell.design, surface, film).coldest_inner[1])
        elif surface.frames_u_w_m2k or is_number(shell.vehicle.k_w_m2k):
            coldest_c = None  # nothing says how cold such frames are
    judged_c = mean_c if coldest_c is None else coldest_c
    return {
        "k_w_m2k": k,
        "highest_k_for_dew_w_m2k": for_dew,
        "highest_k_for_comfort_w_m2k": for_comfort,
        "meets_dew": k <= for_dew,
        "meets_comfort": None if for_comfort is None else k <= for_comfort,
        "mean_inner_temp_c": mean_c,
        "coldest_inner_temp_c": coldest_c,
        "dry_below_rh_pct": limits.dry_below_pct(judged_c, airs.inside_c),
        "wet": judged_c < winter.dew_point_c,
        "films_from_temps": films,
    }
