"""What is allowed in `hvac` and `equipment`, but probably not what the user meant."""

from collections.abc import Iterator

from scenarios.builders.units import cooler_of, data_sheets
from scenarios.schema.base import Table
from scenarios.schema.equipment import LINE_KEYS
from scenarios.schema.scenario import Scenario
from simcore.constants import HOUR_S, KG_S_PER_M3_H, SEA_LEVEL_PRESSURE_PA
from simcore.plant.records import Cooler
from simcore.psychrometrics import enthalpy, humidity_at

# A coil's entering wet bulb lies a few kelvin below the set point.
_FAR_FROM_RATING_K = 15.0
# The kinds of cooling to which a key applies.
_COOLING_KINDS = {
    "cop": ("compressor",),
    "capacity_per_k_outdoor": ("compressor", "steam-jet"),
    "auxiliary_share": ("ice", "steam-jet"),
    "steam_kg_kwh": ("steam-jet",),
    "ice_kg": ("ice",),
    "ice_loss_w_k": ("ice",),
    "refill_at": ("ice",),
}


def plant_warnings(scenario: Scenario, duration_s: float) -> list[str]:
    return [
        *(warning for sheet in data_sheets(scenario).values() for warning in sheet.warnings),
        *_outages(scenario, duration_s),
        *_idle_parts(scenario),
        *_idle_keys(scenario),
        *_coil(scenario),
        *_early_cutout(scenario),
    ]


def _outages(scenario: Scenario, duration_s: float) -> Iterator[str]:
    step_s = scenario.simulation.resolved_step_s
    for name, outage in scenario.hvac.outages.items():
        start_s, end_s = outage.start_h * HOUR_S, (outage.start_h + outage.hours) * HOUR_S
        if start_s >= duration_s:
            yield (
                f"hvac.outages.{name} has no effect: it starts after the run's "
                f"{duration_s / HOUR_S:.3g} h. start_h counts from the start of the run."
            )
        elif step_s > 60 and any(
            1 < edge_s % step_s < step_s - 1 for edge_s in (start_s, end_s) if edge_s < duration_s
        ):
            yield (
                f"hvac.outages.{name} starts or ends within a step of {step_s:g} s, over which "
                "it is averaged. Take a shorter simulation.step_s to see its extremes."
            )


def _idle_parts(scenario: Scenario) -> Iterator[str]:
    hvac, equipment = scenario.hvac, scenario.equipment
    if equipment is None or hvac.mode != "on":
        return
    heats, cools = hvac.heating_setpoint_c is not None, hvac.cooling_setpoint_c is not None
    dries = hvac.max_relative_humidity_pct is not None or hvac.max_humidity_g_kg is not None
    holds = equipment.reheat_kw or (equipment.cooling and equipment.cooling.holds_humidity)
    needs = (
        ("cooling", cools or (dries and holds), "hvac.cooling_setpoint_c"),
        ("heater", heats, "hvac.heating_setpoint_c"),
        ("heat_pump", heats, "hvac.heating_setpoint_c"),
        ("reheat_kw", dries, "hvac.max_relative_humidity_pct or hvac.max_humidity_g_kg"),
        ("reheat_kw", equipment.cooling, "equipment.cooling"),
        ("free_cooling", cools, "hvac.cooling_setpoint_c"),
        ("humidifier_kg_h", hvac.min_relative_humidity_pct, "hvac.min_relative_humidity_pct"),
    )
    for part, is_met, need in needs:
        if getattr(equipment, part) and not is_met:
            yield f"equipment.{part} never runs without {need}."


def _idle_keys(scenario: Scenario) -> Iterator[str]:
    """Keys that differ from their defaults, though another key leaves them without effect."""
    equipment = scenario.equipment
    if equipment is None:
        return
    cooling, pump, heater = equipment.cooling, equipment.heat_pump, equipment.heater
    for name, unit in (("cooling", cooling), ("heat_pump", pump)):
        if unit and unit.table is not None:
            keys = [key for key in LINE_KEYS if hasattr(unit, key)]
            yield from _without_effect(name, unit, keys, "beside a table")
        if unit and unit.stages:
            yield from _without_effect(name, unit, ["min_load_share"], "beside stages")
    if cooling:
        keys = [key for key, kinds in _COOLING_KINDS.items() if cooling.kind not in kinds]
        yield from _without_effect("cooling", cooling, keys, f'with kind = "{cooling.kind}"')
        sheet = data_sheets(scenario).get("cooling")
        if cooling.sensible_kw or (sheet and sheet.sensible):
            why = "beside a sensible capacity"
            yield from _without_effect("cooling", cooling, ["bypass_factor"], why)
        stops = equipment.fan and equipment.fan.runs == "on-demand"
        dries = equipment.reheat_kw or cooling.holds_humidity
        if not (cooling.stages or cooling.min_load_share or stops or dries):
            why = "on a unit that modulates down to nothing. Give stages or min_load_share"
            yield from _without_effect("cooling", cooling, ["cycling_loss"], why)
    if heater and heater.kind == "electric":
        keys = ["medium_temp_c", "u_w_m2k", "efficiency", "fuel_mj_kg"]
        yield from _without_effect("heater", heater, keys, 'with kind = "electric"')


def _without_effect(name: str, table: Table, keys: list[str], why: str) -> Iterator[str]:
    for key in keys:
        if getattr(table, key) != type(table).model_fields[key].default:
            yield f"equipment.{name}.{key} has no effect {why}."


def _coil(scenario: Scenario) -> Iterator[str]:
    equipment, setpoint_c = scenario.equipment, scenario.hvac.cooling_setpoint_c
    if equipment is None or equipment.cooling is None:
        return
    cooling, cooler = equipment.cooling, cooler_of(scenario)
    rated_kw = cooler.capacity_w / 1000
    most_kw = _most_at_rating_kw(cooler, equipment.supply_air_m3_h)
    if most_kw < rated_kw:
        yield (
            f"At the rating point the supply air can give up only {max(most_kw, 0):.3g} of the "
            f"coil's {rated_kw:.4g} kW. Raise equipment.supply_air_m3_h, which is for all units "
            "together, or lower equipment.cooling.min_coil_temp_c."
        )
    is_far = (
        isinstance(setpoint_c, float) and cooling.rated_wet_bulb_c > setpoint_c + _FAR_FROM_RATING_K
    )
    if is_far and cooling.table is None:
        yield (
            f"The cooling unit is rated at a wet bulb of {cooling.rated_wet_bulb_c:g} °C, far "
            f"above the set point of {setpoint_c:g} °C, so its capacity there is a guess. Give "
            "capacity_kw, cop and rated_wet_bulb_c for a point near the set point."
        )


def _early_cutout(scenario: Scenario) -> Iterator[str]:
    pump = scenario.equipment.heat_pump if scenario.equipment else None
    if pump and pump.cutout_temp_c == type(pump).model_fields["cutout_temp_c"].default:
        sheet = data_sheets(scenario).get("heat_pump")
        if sheet and sheet.outdoor_c[0] < pump.cutout_temp_c:
            yield (
                f"{sheet.file.name} goes down to {sheet.outdoor_c[0]:g} °C, but the unit stops "
                f"at {pump.cutout_temp_c:g}. If it runs on, set equipment.heat_pump.cutout_temp_c."
            )


def _most_at_rating_kw(cooler: Cooler, supply_m3_h: float) -> float:
    entering, coldest = (
        enthalpy(temp_c, humidity_at(temp_c, 1.0, SEA_LEVEL_PRESSURE_PA))
        for temp_c in (cooler.ratings.entering_c, cooler.min_coil_c)
    )
    return supply_m3_h * KG_S_PER_M3_H * (1 - cooler.bypass_factor) * (entering - coldest) / 1000
