"""What is allowed in `hvac` and `equipment`, but probably not what the user meant."""

from collections.abc import Iterator

from scenarios.schema.equipment import Cooling
from scenarios.schema.scenario import Scenario
from simcore.constants import HOUR_S, KG_S_PER_M3_H, SEA_LEVEL_PRESSURE_PA
from simcore.psychrometrics import enthalpy, humidity_at

# A coil's entering wet bulb lies a few kelvin below the set point.
_FAR_FROM_RATING_K = 15.0


def plant_warnings(scenario: Scenario, duration_s: float) -> list[str]:
    return [*_outages(scenario, duration_s), *_idle_parts(scenario), *_coil(scenario)]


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
    needs = (
        ("cooling", cools or (dries and equipment.reheat_kw), "hvac.cooling_setpoint_c"),
        ("heater", heats, "hvac.heating_setpoint_c"),
        ("heat_pump", heats, "hvac.heating_setpoint_c"),
        ("reheat_kw", dries, "hvac.max_relative_humidity_pct or hvac.max_humidity_g_kg"),
        ("reheat_kw", equipment.cooling, "equipment.cooling"),
        ("humidifier_kg_h", hvac.min_relative_humidity_pct, "hvac.min_relative_humidity_pct"),
    )
    for part, is_met, need in needs:
        if getattr(equipment, part) and not is_met:
            yield f"equipment.{part} never runs without {need}."


def _coil(scenario: Scenario) -> Iterator[str]:
    equipment, setpoint_c = scenario.equipment, scenario.hvac.cooling_setpoint_c
    if equipment is None or equipment.cooling is None:
        return
    cooling = equipment.cooling
    rated_kw = cooling.units * cooling.capacity_kw
    most_kw = _most_at_rating_kw(cooling, equipment.supply_air_m3_h)
    if most_kw < rated_kw:
        yield (
            f"At the rating point the supply air can give up only {max(most_kw, 0):.3g} of the "
            f"coil's {rated_kw:g} kW. Raise equipment.supply_air_m3_h, which is for all units "
            "together, or lower equipment.cooling.min_coil_temp_c."
        )
    if isinstance(setpoint_c, float) and cooling.rated_wet_bulb_c > setpoint_c + _FAR_FROM_RATING_K:
        yield (
            f"The cooling unit is rated at a wet bulb of {cooling.rated_wet_bulb_c:g} °C, far "
            f"above the set point of {setpoint_c:g} °C, so its capacity there is a guess. Give "
            "capacity_kw, cop and rated_wet_bulb_c for a point near the set point."
        )


def _most_at_rating_kw(cooling: Cooling, supply_m3_h: float) -> float:
    entering, coldest = (
        enthalpy(temp_c, humidity_at(temp_c, 1.0, SEA_LEVEL_PRESSURE_PA))
        for temp_c in (cooling.rated_wet_bulb_c, cooling.min_coil_temp_c)
    )
    return supply_m3_h * KG_S_PER_M3_H * (1 - cooling.bypass_factor) * (entering - coldest) / 1000
