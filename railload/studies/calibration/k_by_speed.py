"""The body's K against speed, split into conduction and leakage."""

import math

import numpy as np

from scenarios.builders.rating import RatedBody, rated_body
from scenarios.builders.walls import film_law
from scenarios.schema.scenario import Scenario
from simcore.arrays import Array
from simcore.constants import KG_S_PER_M3_H, KMH_PER_M_S
from simcore.films import RATING_FILM_W_M2K, outside_film
from simcore.psychrometrics import DRY_AIR_J_KGK


def conduction_w_m2k(body: RatedBody, film_w_m2k: float = RATING_FILM_W_M2K) -> float:
    u_w_m2k = body.tested_u_w_m2k(film_w_m2k)
    loss_w_k = sum(each.area_m2 * u_w_m2k[name] for name, each in body.elements.items())
    return loss_w_k / body.area_m2 if body.area_m2 else 0.0


def speeds_up_to(top_kmh: float) -> list[float]:
    """From rest, in round steps, and never beyond what the logs reach."""
    step_kmh = 20 * max(math.ceil(top_kmh / 120 - 0.01), 1)
    return sorted(
        {*map(float, range(0, round(top_kmh - step_kmh / 2), step_kmh)), 0.0, round(top_kmh, 0)}
    )


def k_parts_w_m2k(scenario: Scenario, speeds_kmh: list[float]) -> tuple[Array, Array, float]:
    """Conduction and leakage in a steady test with no sun, and the area to which they refer."""
    vehicle, leakage = scenario.vehicle, scenario.vehicle.leakage
    body, law = rated_body(scenario, vehicle), film_law(vehicle)
    films = (outside_film(law, speed_kmh / KMH_PER_M_S) for speed_kmh in speeds_kmh)
    rising = (np.array(speeds_kmh) / leakage.speed_kmh) ** leakage.exponent
    air_kg_s = KG_S_PER_M3_H * (leakage.at_rest_m3_h + leakage.at_speed_m3_h * rising)
    conduction = np.array([conduction_w_m2k(body, film) for film in films])
    return conduction, DRY_AIR_J_KGK * air_kg_s / (body.area_m2 or math.inf), body.area_m2
