"""How each surface passes on a repeating outdoor temperature."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from railload.assessment.body import Shell
from scenarios.loading import errors_at_key
from simcore.constants import HOUR_S
from simcore.envelope.periodic import heat_stability, periodic_flow, periodic_response


class Wave(NamedTuple):
    speed_kmh: float
    period_h: float
    heating_swing: float
    outside_c: Sequence[float]  # at even steps over one period; may be empty
    inside_c: float


def wave_properties(shell: Shell, wave: Wave) -> dict[str, Any]:
    film, surfaces = shell.film_w_m2k(wave.speed_kmh), {}
    for name, (_, wall, surface) in shell.panels.items():
        if surface is None:
            continue
        with errors_at_key(shell.design, f"constructions.{surface.construction}"):
            response = periodic_response(wall, film, wave.period_h * HOUR_S)
        surfaces[name] = {
            "damping": response.damping,
            "decrement": response.decrement,
            "lag_h": response.lag_s / HOUR_S,
            "transmittance_w_m2k": response.transmittance_w_m2k,
            "inside_admittance_w_m2k": response.inside_admittance_w_m2k,
            "outside_admittance_w_m2k": response.outside_admittance_w_m2k,
            "heat_stability": heat_stability(
                wall.u_w_m2k(film),
                wall.inside_film_w_m2k,
                response.face_admittance_w_m2k,
                wave.heating_swing,
            ),
            "thermal_inertia": response.inertia,
        }
    return {
        "speed_kmh": wave.speed_kmh,
        "outside_film_w_m2k": film,
        "period_h": wave.period_h,
        "heating_swing": wave.heating_swing,
        "surfaces": surfaces,
        "response": _response(shell, wave, film) if wave.outside_c else None,
    }


def _response(shell: Shell, wave: Wave, film: float) -> dict[str, Any]:
    outside_c = np.array(wave.outside_c)
    flows_w_m2 = {}
    for name, k in shell.parts_k_w_m2k(film).items():
        wall = shell.panels[name].wall
        alone = periodic_flow(wall, film, outside_c, wave.inside_c, wave.period_h * HOUR_S)
        flows_w_m2[name] = alone * k / wall.u_w_m2k(film)
    total_w = np.sum([p.area_m2 * flows_w_m2[name] for name, p in shell.panels.items()], axis=0)
    return {
        "time_h": np.linspace(0, wave.period_h, len(outside_c), endpoint=False).tolist(),
        "outside_temp_c": outside_c.tolist(),
        "inside_temp_c": wave.inside_c,
        "body_w": total_w.tolist(),
        "parts_w_m2": {name: flow.tolist() for name, flow in flows_w_m2.items()},
    }
