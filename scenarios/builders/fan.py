"""The supply fan's pressure rise."""

from scenarios.loading import errors_at_key
from scenarios.schema.fan import DuctPart
from scenarios.schema.scenario import Scenario
from simcore.constants import HOUR_S
from simcore.errors import InputError
from simcore.plant.ducts import (
    Passage,
    duct_loss_pa,
    rectangular_passage,
    round_passage,
    velocity_pressure_pa,
)

_FASTEST_M_S = 40.0
_MOST_RISE_PA = 10_000.0


def fan_power_w(scenario: Scenario) -> float:
    """Of all units together, at full speed and at sea level."""
    equipment = scenario.equipment
    if equipment is None or equipment.fan is None:
        return 0.0
    flow_m3_s = equipment.supply_air_m3_h / HOUR_S
    return flow_m3_s * pressure_rise_pa(scenario) / equipment.fan.efficiency


def pressure_rise_pa(scenario: Scenario) -> float:
    """The given rise and the listed losses together, at sea level."""
    if scenario.equipment is None or scenario.equipment.fan is None:
        return 0.0
    fan, supply_m3_h = scenario.equipment.fan, scenario.equipment.supply_air_m3_h
    rise_pa = fan.pressure_rise_pa
    for name, duct in fan.ducts.items():
        with errors_at_key(scenario, f"equipment.fan.ducts.{name}"):
            speed_m_s = _speed_m_s(duct, supply_m3_h)
        rise_pa += duct_loss_pa(_passage(duct), speed_m_s, duct.length_m, duct.roughness_mm / 1000)
    for name, fitting in fan.fittings.items():
        with errors_at_key(scenario, f"equipment.fan.fittings.{name}"):
            speed_m_s = _speed_m_s(fitting, supply_m3_h)
        rise_pa += fitting.count * fitting.loss_coefficient * velocity_pressure_pa(speed_m_s)
    for part in fan.filters.values():
        flow_m3_h = part.flow_share * supply_m3_h
        of_rated = flow_m3_h / (part.rated_air_m3_h or flow_m3_h)
        rise_pa += part.pressure_drop_pa * of_rated**part.exponent
    if rise_pa > _MOST_RISE_PA:
        with errors_at_key(scenario, "equipment.fan"):
            raise InputError(
                f"the losses come to {rise_pa:,.0f} Pa, and the limit is {_MOST_RISE_PA:,.0f}. "
                "Check the sizes, the rated flows and each flow_share."
            )
    return rise_pa


def _passage(part: DuctPart) -> Passage:
    if part.width_mm and part.height_mm:
        return rectangular_passage(part.width_mm / 1000, part.height_mm / 1000)
    assert part.diameter_mm
    return round_passage(part.diameter_mm / 1000)


def _speed_m_s(part: DuctPart, supply_m3_h: float) -> float:
    speed_m_s = part.flow_share * supply_m3_h / HOUR_S / _passage(part).area_m2
    if speed_m_s > _FASTEST_M_S:
        raise InputError(
            f"the air would pass at {speed_m_s:,.0f} m/s, and the limit is {_FASTEST_M_S:g}. "
            "Check its size in millimetres, or give the flow_share that it carries."
        )
    return speed_m_s
