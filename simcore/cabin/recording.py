"""The book-keeping of one solved step: its columns, its limits and its extremes."""

import math
from typing import NamedTuple

from simcore.arrays import Array
from simcore.cabin.air import Conditioned, InternalGains
from simcore.cabin.faces import FaceFlows
from simcore.cabin.outputs import IN_SERVICE, OUT_OF_SERVICE, Beyond, Integrals, Step, Trace
from simcore.cabin.records import Air, Cabin, Controls, Outdoors, Use
from simcore.comfort import (
    AIR_LIMITS_K,
    COLD_PANE_LIMITS_K,
    WALL_LIMITS_K,
    WARM_PANE_LIMITS_K,
)
from simcore.compiler import inlined
from simcore.constants import HOUR_S, KG_S_PER_M3_H
from simcore.curves import linear
from simcore.lanes import WIDTH
from simcore.plant.outputs import equipment_step
from simcore.plant.records import Equipment
from simcore.psychrometrics import (
    enthalpy,
    relative_humidity,
    saturation_pressure,
    specific_heat,
    vapour_enthalpy,
    vapour_pressure,
)
from simcore.unrolled import add_scaled, assign, widen

# A plant that holds a limit exactly must not be counted as beyond it.
_MARGIN = 1.001
_FACE_C = 3  # in FaceTemperatures


class Solved(NamedTuple):
    outdoors: Outdoors
    use: Use
    start: Air
    within: InternalGains
    air: Conditioned
    faces: FaceFlows
    sun_w: float
    step_s: float


@inlined
def record(
    cabin: Cabin,
    controls: Controls,
    equipment: Equipment | None,
    solved: Solved,
    face_temperatures: Array,
    out: Integrals,
    i: int,
    row: int,
) -> None:
    balance, step_s, pressure_pa = solved.air.balance, solved.step_s, solved.outdoors.pressure_pa
    vapour_pa = vapour_pressure(balance.water.mean, pressure_pa)
    end_rh = relative_humidity(balance.heat.end, balance.water.end, pressure_pa)
    step = _columns(cabin, controls, solved, vapour_pa, end_rh)
    add_scaled(out.cabin, row, step, step_s)
    if equipment is not None:
        add_scaled(out.equipment, row, equipment_step(balance.action, pressure_pa), step_s)
    add_scaled(out.beyond, 0, _beyond(solved), step_s * solved.use.in_service)
    out.felt[0, i], out.felt[1, i] = balance.heat.mean, solved.faces.mean_radiant_c
    out.felt[2, i] = vapour_pa
    out.felt[3, i] = linear(cabin.clothing_clo, 1, solved.outdoors.air_c)[0]
    if step.dew_share > 0.0:
        for p in range(len(out.dew_s)):
            face_c = face_temperatures[p // WIDTH, _FACE_C, p % WIDTH]
            out.dew_s[p] += step_s * (saturation_pressure(face_c) * _MARGIN < vapour_pa)

    end_c, co2_ppm, faces = balance.heat.end, solved.air.co2.end, solved.faces
    trace = Trace(
        end_c,
        co2_ppm,
        step.heating_w,
        step.cooling_sensible_w,
        step.cooling_latent_w,
        balance.action.electric_w,
    )
    assign(out.trace, i, trace)
    widen(
        out.ranges,
        IN_SERVICE if solved.use.in_service > 0.5 else OUT_OF_SERVICE,
        (
            end_c, 100 * end_rh, co2_ppm, math.nan,  # `add_votes` has the PMV
            _off_set_point_k(solved), faces.wall_k, faces.warm_pane_k, faces.cold_pane_k,
        ),
    )  # fmt: skip


@inlined
def _off_set_point_k(solved: Solved) -> float:
    cabin_c, demand = solved.air.balance.heat.mean, solved.air.demand
    return max(cabin_c - demand.cooling_c, demand.heating_c - cabin_c, 0.0)


@inlined
def _beyond(solved: Solved) -> Beyond:
    air_k, wall_k = _off_set_point_k(solved), solved.faces.wall_k
    warm_k, cold_k = solved.faces.warm_pane_k, solved.faces.cold_pane_k
    return Beyond(
        1.0 * (air_k > AIR_LIMITS_K[0]),
        1.0 * (air_k > AIR_LIMITS_K[1]),
        1.0 * (wall_k > WALL_LIMITS_K[0]),
        1.0 * (wall_k > WALL_LIMITS_K[1]),
        1.0 * ((warm_k > WARM_PANE_LIMITS_K[0]) | (cold_k > COLD_PANE_LIMITS_K[0])),
        1.0 * ((warm_k > WARM_PANE_LIMITS_K[1]) | (cold_k > COLD_PANE_LIMITS_K[1])),
    )


@inlined
def _columns(
    cabin: Cabin, controls: Controls, solved: Solved, vapour_pa: float, end_rh: float
) -> Step:
    outdoors, use, start, within, air, faces, sun_w, step_s = solved
    balance, demand, fresh, leak = air.balance, air.demand, air.fresh_kg_s, air.leak_kg_s
    heat, water, action, service = balance.heat, balance.water, balance.action, use.in_service
    # With vapour counted at the final temperature, sensible and latent sum to the enthalpy.
    latent_j_kg = vapour_enthalpy(heat.end)
    sensible_j_kg = specific_heat(outdoors.humidity) * (outdoors.air_c - heat.mean)
    wetter = outdoors.humidity - water.mean
    stored_j_kg = enthalpy(heat.end, water.end) - enthalpy(start.temp_c, start.humidity)
    too_humid = (end_rh > _MARGIN * controls.max_relative_humidity) | (
        water.end > _MARGIN * controls.max_humidity
    )
    return Step(
        cabin_temp_c=heat.mean,
        cabin_rh_pct=100 * min(vapour_pa / saturation_pressure(heat.mean), 1.0),
        cabin_humidity_g_kg=1000 * water.mean,
        co2_ppm=air.co2.mean,
        passengers=use.passengers,
        fresh_air_m3_h=fresh * (1 / KG_S_PER_M3_H),
        leakage_m3_h=leak * (1 / KG_S_PER_M3_H),
        outer_conduction_w=faces.outer_w,
        conduction_w=faces.surfaces_w,
        window_conduction_w=faces.windows_w,
        window_solar_w=sun_w + faces.pane_sun_w,
        interior_mass_w=faces.masses_w,
        air_storage_w=-stored_j_kg * (cabin.air_kg / step_s),
        fresh_air_sensible_w=fresh * sensible_j_kg,
        fresh_air_latent_w=fresh * wetter * latent_j_kg,
        leakage_sensible_w=leak * sensible_j_kg,
        leakage_latent_w=leak * wetter * latent_j_kg,
        passengers_sensible_w=within.people_w + within.people_w_k * (heat.mean - start.temp_c),
        passengers_latent_w=within.people_kg_s * latent_j_kg,
        appliances_w=within.appliances_w,
        condensation_sensible_w=balance.condensation_w,
        condensation_latent_w=-balance.condensation_kg_s * latent_j_kg,
        cooling_sensible_w=action.cooling_w,
        cooling_latent_w=action.condensate_kg_s * latent_j_kg,
        cooling_total_w=action.cooling_w + action.condensate_kg_s * latent_j_kg,
        heating_w=action.heating_w + within.logged_w,
        humidifier_w=action.humidifier_kg_s * latent_j_kg,
        air_water_kg_h=HOUR_S * (fresh + leak) * wetter,
        passengers_water_kg_h=HOUR_S * within.people_kg_s,
        humidifier_kg_h=HOUR_S * action.humidifier_kg_s,
        condensate_kg_h=HOUR_S * action.condensate_kg_s,
        condensation_kg_h=HOUR_S * balance.condensation_kg_s,
        in_service_share=service,
        too_warm_share=service * (heat.end > demand.cooling_c + controls.temp_tolerance_k),
        too_cold_share=service * (heat.end < demand.heating_c - controls.temp_tolerance_k),
        too_humid_share=service * too_humid,
        too_dry_share=service * (_MARGIN * end_rh < controls.min_relative_humidity),
        high_co2_share=service * (air.co2.end > _MARGIN * controls.max_co2_ppm),
        dew_share=1.0 * (saturation_pressure(heat.mean - faces.coldest_k) * _MARGIN < vapour_pa),
        mean_radiant_temp_c=faces.mean_radiant_c,
        pmv=0.0,
        ppd_pct=0.0,
    )
