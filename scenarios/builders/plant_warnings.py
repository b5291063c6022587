"""What is allowed in `hvac` and `equipment`, but probably not what the user meant."""

from collections.abc import Iterator
from itertools import islice, permutations

from scenarios.builders.fan import fan_power_w
from scenarios.builders.units import bypass_source, cooler_of, data_sheets
from scenarios.schema.base import Table
from scenarios.schema.equipment import LINE_KEYS
from scenarios.schema.scenario import Scenario
from simcore.constants import HOUR_S, KG_S_PER_M3_H, SEA_LEVEL_PRESSURE_PA
from simcore.plant.records import Cooler
from simcore.psychrometrics import enthalpy, humidity_at

# A coil's entering wet bulb lies a few kelvin below the set point.
_FAR_FROM_RATING_K = 15.0
# Supply air in m³/h for each kW of cooling. Estimates, just inside half and twice a usual 155.
_LEAST_AIR, _MOST_AIR = 90.0, 280.0
_AS_IN_THE_SHEET = 0.25
_COLDEST_COMFORT_WET_BULB_C = 12.0
_UNIT_NAMES = {"cooling": "cooling unit", "heat_pump": "heat pump"}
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
        *_numbers_of_units(scenario),
        *_net_sheets(scenario),
        *islice(_supply_air(scenario), 1),
        *_far_rating(scenario),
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
        if bypass_source(cooling, sheet).key in {"table", "sensible_kw"}:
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


def _numbers_of_units(scenario: Scenario) -> Iterator[str]:
    parts = {name: getattr(scenario.equipment, name, None) for name in ("cooling", "heat_pump")}
    for (name, unit), (other_name, other) in permutations(parts.items()):
        if unit and other and other.units > 1 and "units" not in unit.model_fields_set:
            yield (
                f"The car has {other.units} {_UNIT_NAMES[other_name]}s, but only one "
                f"{_UNIT_NAMES[name]}. Set equipment.{name}.units to {other.units} if its figures "
                "are for each, or to 1 if they are for the car."
            )
    for duty, sheet in data_sheets(scenario).items():
        count = getattr(parts[duty], "units", 1)
        if sheet.remarks.several_units and count > 1:
            yield (
                f'{sheet.file.name} says "{sheet.remarks.several_units}", but is read as one '
                f"unit's, and counts {count} times. If it is for the whole car, set "
                f'equipment.{duty}.units to 1. If not, write "one unit" in its title.'
            )


def _net_sheets(scenario: Scenario) -> Iterator[str]:
    equipment = scenario.equipment
    if equipment is None or equipment.fan is None:
        return
    for duty, sheet in data_sheets(scenario).items():
        if sheet.remarks.is_net:
            unit_kw = fan_power_w(scenario) / 1000 / getattr(equipment, duty).units
            remedy = "Add that to" if duty == "cooling" else "Take that from"
            yield (
                f'{sheet.file.name} says "net", but is read as gross, so the supply fan\'s '
                f"{unit_kw:.2g} kW in each unit counts twice. {remedy} each capacity, take it from "
                'any power that includes it, and write "gross".'
            )


def _supply_air(scenario: Scenario) -> Iterator[str]:
    """Signs that the air does not fit the cooling, the surest first."""
    equipment = scenario.equipment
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
    air_m3_h, sheet = equipment.supply_air_m3_h, data_sheets(scenario).get("cooling")
    remedy = (
        "Check equipment.cooling.units: the capacity is for one, and equipment.supply_air_m3_h "
        "for all together."
    )
    is_for_comfort = rated_kw > 0 and cooling.rated_wet_bulb_c >= _COLDEST_COMFORT_WET_BULB_C
    if sheet and sheet.remarks.air_m3_h > 0:
        unit_m3_h, stated_m3_h = air_m3_h / cooling.units, sheet.remarks.air_m3_h
        if abs(unit_m3_h / stated_m3_h - 1) > _AS_IN_THE_SHEET:
            yield (
                f"{sheet.file.name} is for {stated_m3_h:,.0f} m³/h, but each unit gets "
                f"{unit_m3_h:,.0f}. {remedy}"
            )
    elif is_for_comfort and not _LEAST_AIR <= air_m3_h / rated_kw <= _MOST_AIR:
        yield (
            f"{air_m3_h:,.0f} m³/h for {cooling.units} × {rated_kw / cooling.units:.3g} kW of "
            f"cooling is {air_m3_h / rated_kw:,.0f} m³/h for each kW, where about 155 is usual. "
            f"{remedy}"
        )


def _far_rating(scenario: Scenario) -> Iterator[str]:
    cooling = scenario.equipment.cooling if scenario.equipment else None
    setpoint_c = scenario.hvac.cooling_setpoint_c
    if cooling is None:
        return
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
