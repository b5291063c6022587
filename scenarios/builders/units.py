"""Cooling units and heat pumps, from their keys or their data sheets."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from scenarios.loading import errors_at_key
from scenarios.schema import equipment as schema
from scenarios.schema.scenario import Scenario, origin_of
from simcore.constants import JOULES_PER_KWH, KG_S_PER_M3_H, SEA_LEVEL_PRESSURE_PA
from simcore.errors import InputError
from simcore.plant.ratings import COOLS, HEATS, rating_at
from simcore.plant.records import Cooler, HeatPump, Ratings
from simcore.psychrometrics import (
    WATER_J_KGK,
    humidity_at,
    specific_heat,
    vapour_enthalpy,
)

if TYPE_CHECKING:
    from scenarios.data_sheets import DataSheet, Duty, SensiblePoint

RATED_RETURN_C = 20.0  # entering a heat pump
_HOT_SUPPLY_C = 45.0  # warmer than at any rating point
# With less than this share of latent cooling, a point says too little of the coil.
_LEAST_LATENT_SHARE = 0.03
_MOST_BYPASS = 0.9
_HOTTEST_ENTERING_C = 35.0  # a sheet's dry bulb from here up is likely that outdoors
# Rounded figures may put a coil with no bypass this far beyond saturation.
_ROUNDING_K = 0.3


class BypassSource(NamedTuple):
    key: str  # "table", "sensible_kw", "bypass_factor" or "default"
    dry_bulb_c: float | None = None  # taken for sensible capacities that come without their own


def data_sheets(scenario: Scenario) -> dict[Duty, DataSheet]:
    sheets: dict[Duty, DataSheet] = {}
    for duty in ("cooling", "heat_pump"):
        unit = getattr(scenario.equipment, duty, None)
        if unit and unit.table is not None:
            from scenarios.data_sheets import read_data_sheet  # slow to import

            with errors_at_key(scenario, f"equipment.{duty}.table"):
                file = origin_of(scenario).files.file(unit.table)
            sheets[duty] = read_data_sheet(file, duty)
    return sheets


def cooler_of(scenario: Scenario) -> Cooler:
    equipment = scenario.equipment
    if equipment is None or equipment.cooling is None:
        return Cooler()
    cooling, sheet = equipment.cooling, data_sheets(scenario).get("cooling")
    is_ice, is_compressor = cooling.kind == "ice", cooling.kind == "compressor"
    ratings = Ratings(
        1000 * cooling.units * (cooling.capacity_kw or 0.0),
        cooling.cop if is_compressor else 1.0,
        cooling.rated_outdoor_c,
        cooling.rated_wet_bulb_c,
        0.0 if is_ice else cooling.capacity_per_k_outdoor,
        cooling.capacity_per_k_wet_bulb,
        cooling.cop_per_k_outdoor,
        cooling.cop_per_k_wet_bulb,
    )
    if sheet:
        ratings = from_sheet(sheet, cooling.units, ratings.outdoor_c, ratings.entering_c)
    holds_humidity = cooling.holds_humidity
    with errors_at_key(scenario, "equipment.cooling"):
        bypass_factor = _bypass_factor(equipment, cooling, ratings, sheet)
    return Cooler(
        ratings=ratings,
        bypass_factor=bypass_factor,
        # Each unit has its own air, so a second unit is no second stage of the same coil.
        stages=cooling.stages or 0,
        least_load=_least_load(cooling),
        cycling_loss=0.0 if is_ice else cooling.cycling_loss,
        cutout_c=cooling.cutout_temp_c or math.inf,
        min_coil_c=cooling.min_coil_temp_c,
        condenser_rise_k=cooling.condenser_rise_k,
        holds_humidity=equipment.reheat_kw > 0 if holds_humidity is None else holds_humidity,
        electric_share=float(is_compressor),
        steam_kg_j=(cooling.kind == "steam-jet") * cooling.steam_kg_kwh / JOULES_PER_KWH,
        auxiliary_share=0.0 if is_compressor else cooling.auxiliary_share,
        bunker_kg=is_ice * (cooling.ice_kg or 0.0),
        bunker_loss_w_k=cooling.ice_loss_w_k,
    )


def heat_pump_of(scenario: Scenario) -> HeatPump:
    pump = scenario.equipment.heat_pump if scenario.equipment else None
    if pump is None:
        return HeatPump()
    if sheet := data_sheets(scenario).get("heat_pump"):
        ratings = from_sheet(sheet, pump.units, pump.rated_outdoor_c, RATED_RETURN_C)
    else:
        ratings = Ratings(
            1000 * pump.units * (pump.capacity_kw or 0.0),
            pump.cop,
            pump.rated_outdoor_c,
            capacity_per_k_outdoor=pump.capacity_per_k_outdoor,
            cop_per_k_outdoor=pump.cop_per_k_outdoor,
        )
    return HeatPump(
        ratings=ratings,
        least_load=_least_load(pump),
        cycling_loss=pump.cycling_loss,
        cutout_c=pump.cutout_temp_c,
        evaporator_fall_k=pump.evaporator_fall_k,
        cop_per_k_supply=pump.cop_per_k_supply,
        hot_supply_c=_HOT_SUPPLY_C,
        defrost_below_c=-math.inf if pump.defrost == "none" else pump.defrost_below_c,
        defrost_is_timed=pump.defrost == "timed",
    )


def from_sheet(sheet: DataSheet, units: int, outdoor_c: float, entering_c: float) -> Ratings:
    """The rated figures are the sheet's at the two temperatures."""
    figures_w = 1000 * units * np.stack([sheet.capacity_kw, sheet.power_kw], axis=-1)
    across_c = sheet.entering_c
    if len(across_c) == 1:  # it then holds for any entering air
        across_c, figures_w = np.array([-100.0, 100.0]), figures_w.repeat(2, axis=1)
    table = np.zeros((len(sheet.outdoor_c) + 1, len(across_c) + 1, 2))
    table[1:, 0, 0], table[0, 1:, 0], table[1:, 1:] = sheet.outdoor_c, across_c, figures_w
    ratings = Ratings(float(figures_w[..., 0].min()), 10.0, outdoor_c, entering_c, table=table)
    rated = rating_at(ratings, COOLS if sheet.duty == "cooling" else HEATS, outdoor_c, entering_c)
    capacity_w = float(rated.capacity_w)
    return ratings._replace(capacity_w=capacity_w, cop=capacity_w / float(rated.power_w))


def _least_load(unit: schema.Cooling | schema.HeatPump) -> float:
    return 1 / unit.stages if unit.stages else unit.min_load_share


def bypass_source(cooling: schema.Cooling, sheet: DataSheet | None) -> BypassSource:
    wet = _wet_points(sheet)
    if cooling.sensible_kw is not None:
        return BypassSource("sensible_kw", cooling.rated_dry_bulb_c)
    if not sheet or not wet:
        is_given = "bypass_factor" in cooling.model_fields_set
        return BypassSource("bypass_factor" if is_given else "default")
    if not math.isnan(wet[0].dry_bulb_c):
        return BypassSource("table")
    stated_c = sheet.remarks.dry_bulb_c
    is_usable = max(each.wet_bulb_c for each in wet) < stated_c < _HOTTEST_ENTERING_C
    takes_key = "rated_dry_bulb_c" in cooling.model_fields_set or not is_usable
    return BypassSource("table", cooling.rated_dry_bulb_c if takes_key else stated_c)


def _wet_points(sheet: DataSheet | None) -> list[SensiblePoint]:
    points = sheet.sensible if sheet else ()
    return [it for it in points if it.sensible_kw <= (1 - _LEAST_LATENT_SHARE) * it.total_kw]


def _bypass_factor(
    equipment: schema.Equipment, cooling: schema.Cooling, ratings: Ratings, sheet: DataSheet | None
) -> float:
    """The median of what each sensible capacity gives."""
    wet = _wet_points(sheet)
    if cooling.sensible_kw is not None:
        total_kw = ratings.capacity_w / 1000 / cooling.units
        if cooling.sensible_kw > (1 - _LEAST_LATENT_SHARE) * total_kw:
            raise InputError(
                f"sensible_kw leaves no latent part of the {total_kw:.4g} kW of one unit at the "
                "rating point. Give it for one unit and a wet coil."
            )
        from scenarios.data_sheets import SensiblePoint

        wet = [SensiblePoint(math.nan, cooling.rated_wet_bulb_c, total_kw, cooling.sensible_kw)]
    if not wet:
        return cooling.bypass_factor
    unit_m3_h = equipment.supply_air_m3_h / cooling.units
    dry_bulb_c = bypass_source(cooling, sheet).dry_bulb_c or cooling.rated_dry_bulb_c
    found = float(np.median([_bypass_at(each, dry_bulb_c, unit_m3_h) for each in wet]))
    if not 0 <= found <= _MOST_BYPASS:
        raise InputError(
            f"no coil gives this sensible capacity with {unit_m3_h:,.0f} m³/h for each unit: it "
            f"is too {'high' if found < 0 else 'low'} a share of the total. Check "
            "equipment.supply_air_m3_h, which is for all units, and the entering air: "
            "rated_dry_bulb_c and rated_wet_bulb_c, or the table's own."
        )
    return found


def _bypass_at(point: SensiblePoint, rated_dry_bulb_c: float, air_m3_h: float) -> float:
    """Extend the line from the entering to the leaving air until it meets saturation.

    It is infinite if the line misses, and negative if the air would leave as fog.
    """
    temp_c = rated_dry_bulb_c if math.isnan(point.dry_bulb_c) else point.dry_bulb_c
    bulb_c, flow_kg_s = point.wet_bulb_c, air_m3_h * KG_S_PER_M3_H
    saturated = humidity_at(bulb_c, 1.0, SEA_LEVEL_PRESSURE_PA)
    evaporating_j_kg = vapour_enthalpy(temp_c) - WATER_J_KGK * bulb_c
    humidity = saturated - specific_heat(saturated) * (temp_c - bulb_c) / evaporating_j_kg
    drying = 1000 * (point.total_kw - point.sensible_kw) / flow_kg_s / vapour_enthalpy(temp_c)
    sensible_j_kg = 1000 * point.sensible_kw / flow_kg_s

    def fog(bypass: float, warmer_k: float = 0.0) -> float:
        left = humidity - drying / (1 - bypass)
        if left <= 0:
            return -1.0
        coil_c = temp_c - sensible_j_kg / (1 - bypass) / specific_heat(left)
        return left - humidity_at(coil_c + warmer_k, 1.0, SEA_LEVEL_PRESSURE_PA)

    if fog(0.0) >= 0:
        return -1.0 if fog(0.0, _ROUNDING_K) > 0 else 0.0
    high = next((n / 100 for n in range(1, 100) if fog(n / 100) > 0), math.inf)
    if math.isinf(high):
        return high
    low = high - 0.01
    return float(low + 0.01 * fog(low) / (fog(low) - fog(high)))
