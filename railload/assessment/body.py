"""K of each part of a car and of the whole, against speed and against the standards."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from scenarios.builders.rating import rated_body
from scenarios.builders.walls import film_law, surfaces_of
from scenarios.schema.scenario import Design, origin_of
from scenarios.schema.vehicle import Leakage, Surface, Vehicle
from scenarios.standards import KLimit
from simcore.conduction.wall import Wall
from simcore.constants import KG_S_PER_M3_H, KMH_PER_M_S, SEA_LEVEL_PRESSURE_PA
from simcore.errors import InputError
from simcore.films import RATING_FILM_W_M2K, flat_plate_film, outside_film
from simcore.psychrometrics import DRY_AIR_J_KGK


class Panel(NamedTuple):
    area_m2: float
    wall: Wall  # as a journey sees it, with frames
    surface: Surface | None  # None for a window


class Shell:
    """The surfaces and windows that face outdoors."""

    def __init__(self, design: Design, vehicle: Vehicle, outside_c: float) -> None:
        self.design, self.vehicle, self._outside_c = design, vehicle, outside_c
        self._rated = rated_body(design, vehicle)
        self.area_m2, self.warnings = self._rated.area_m2, self._rated.warnings
        self.panels = {
            name: Panel(each.area_m2, each.wall, surfaces_of(vehicle).get(name))
            for name, each in self._rated.elements.items()
            if each.outside.is_outdoors
        }
        if not self.panels:
            raise InputError(
                f"{origin_of(design).name}: no part faces outdoors, so the body has no K. "
                "Remove beyond_temp_c from a surface."
            )

    def film_w_m2k(self, speed_kmh: float) -> float:
        return outside_film(film_law(self.vehicle), speed_kmh / KMH_PER_M_S, self._outside_c)

    def flat_plate_film_w_m2k(self, speed_kmh: float) -> float:
        return flat_plate_film(
            speed_kmh / KMH_PER_M_S, self.vehicle.length_m, self._outside_c, SEA_LEVEL_PRESSURE_PA
        )

    def parts_k_w_m2k(self, film_w_m2k: float) -> dict[str, float]:
        """As in a chamber test. Inner faces that radiate see cold ones, and so pass less."""
        tested = self._rated.tested_u_w_m2k(film_w_m2k)
        return {name: tested[name] for name in self.panels}

    def k_w_m2k(self, film_w_m2k: float, leakage_m3_h: float = 0.0) -> float:
        parts = self.parts_k_w_m2k(film_w_m2k).items()
        conducted = sum(self.panels[name].area_m2 * k for name, k in parts)
        return (conducted + leakage_m3_h * KG_S_PER_M3_H * DRY_AIR_J_KGK) / self.area_m2


def rating(shell: Shell, limits: Mapping[str, KLimit]) -> dict[str, Any]:
    """The standing car at the rating film."""
    k, parts_k = shell.k_w_m2k(RATING_FILM_W_M2K), shell.parts_k_w_m2k(RATING_FILM_W_M2K)
    leaky_k = shell.k_w_m2k(RATING_FILM_W_M2K, shell.vehicle.leakage.at_rest_m3_h)
    return {
        "area_m2": shell.area_m2,
        "outside_film_w_m2k": RATING_FILM_W_M2K,
        "k_w_m2k": k,
        "k_with_leakage_w_m2k": leaky_k,
        "parts": {
            name: {
                "area_m2": panel.area_m2,
                "k_w_m2k": parts_k[name],
                "share_pct": 100 * parts_k[name] * panel.area_m2 / (k * shell.area_m2),
            }
            for name, panel in shell.panels.items()
        },
        "limits": {
            name: {
                **limit._asdict(),
                "met": k <= limit.k_w_m2k,
                "met_with_leakage": leaky_k <= limit.k_w_m2k,
            }
            for name, limit in limits.items()
        },
    }


def against_speed(shell: Shell, speeds_kmh: Sequence[float]) -> list[dict[str, Any]]:
    rows = []
    for speed_kmh in speeds_kmh:
        film, flat_plate = shell.film_w_m2k(speed_kmh), shell.flat_plate_film_w_m2k(speed_kmh)
        leakage_m3_h = _leakage_m3_h(shell.vehicle.leakage, speed_kmh)
        rows.append(
            {
                "speed_kmh": speed_kmh,
                "outside_film_w_m2k": film,
                "k_w_m2k": shell.k_w_m2k(film),
                "leakage_m3_h": leakage_m3_h,
                "k_with_leakage_w_m2k": shell.k_w_m2k(film, leakage_m3_h),
                "flat_plate_film_w_m2k": flat_plate,
                "flat_plate_k_w_m2k": shell.k_w_m2k(flat_plate),
                "parts_k_w_m2k": shell.parts_k_w_m2k(film),
            }
        )
    return rows


def _leakage_m3_h(leakage: Leakage, speed_kmh: float) -> float:
    growth: float = (speed_kmh / leakage.speed_kmh) ** leakage.exponent
    return leakage.at_rest_m3_h + leakage.at_speed_m3_h * growth
