"""The car under lasting design conditions, as in a climatic chamber."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from railload.engine.plan import Plan, make_plan
from scenarios.builders.cabin import build_cabin
from scenarios.loading import load
from scenarios.schema.sizing import Sizing
from scenarios.standards import STANDARDS, ZONE_NAMES, Zone
from simcore.arrays import Array
from simcore.cabin.car import Car
from simcore.cabin.outputs import Step
from simcore.cabin.records import Duty, Exposure, State
from simcore.constants import SEA_LEVEL_PRESSURE_PA
from simcore.curves import linear
from simcore.plant.outputs import EquipmentStep
from simcore.plant.records import Equipment
from simcore.timeline import Span
from weather.exposure import chamber_exposure

STEP_S = 60.0
SUN_SIDES = ("left", "right", "front", "rear")
_SUN_HEIGHT = math.radians(30)  # EN 13129, recalled
_WINTER_RELATIVE_HUMIDITY = 0.8  # an estimate; such cold air holds next to no water

OFF = Duty(*np.zeros((len(Duty._fields) - len(Duty._field_defaults), 1)))
RUNNING = OFF._replace(
    cooling=np.ones(1), heating=np.ones(1), fans=np.ones(1), appliances=np.ones(1)
)


class DesignPoint(NamedTuple):
    title: str
    source: str
    outdoors: Zone
    highest_cabin_c: float


def design_point(sizing: Sizing) -> DesignPoint:
    """The standard's, with the user's own figures on top."""
    standard = STANDARDS[sizing.standard]
    summer, winter = (
        (zone or standard.zone or 1) - 1 for zone in (sizing.summer_zone, sizing.winter_zone)
    )
    own = {name: value for name in Zone._fields if (value := getattr(sizing, name)) is not None}
    outdoors = standard.zones[summer]._replace(winter_temp_c=standard.zones[winter].winter_temp_c)
    title, source = standard.title, standard.source
    if summer != winter:
        title += f", summer zone {ZONE_NAMES[summer]} and winter zone {ZONE_NAMES[winter]}"
    elif len(standard.zones) > 1:
        title += f", zone {ZONE_NAMES[summer]}"
    if len(own) == len(Zone._fields):
        title, source = "Own design point", "the scenario"
    elif own:
        title += ", with own figures"
    highest_c = standard.highest_cabin_c[summer] if standard.highest_cabin_c else math.inf
    return DesignPoint(title, source, outdoors._replace(**own), highest_c)


def for_chamber(plan: Plan) -> Plan:
    """Without the cargo, and with heat stored in the walls whatever method the journey takes.

    A scenario with no humidity limit gets the standard's, and so does one that would let the
    cabin pass the standard's highest temperature.
    """
    scenario = plan.scenario
    hvac = scenario.hvac
    changes: dict[str, object] = {
        "simulation": {"step_s": STEP_S, "combined_films": scenario.simulation.combined_films}
    }
    for name, mass in scenario.vehicle.masses.items():
        if mass.cargo or mass.start_temp_c is not None:
            changes[f'vehicle.masses."{name}".mass_kg'] = 0
    capped_c = _capped_set_point_c(plan)
    if capped_c is not None:
        changes["hvac.cooling_setpoint_c"] = capped_c
    has_limit = hvac.max_relative_humidity_pct or hvac.max_humidity_g_kg
    if not has_limit and (capped_c is not None or hvac.cooling_setpoint_c is not None):
        limit_pct = STANDARDS[scenario.sizing.standard].cabin_rh_pct
        changes["hvac.max_relative_humidity_pct"] = max(
            limit_pct, hvac.min_relative_humidity_pct or 0
        )
    return make_plan(load(scenario, changes), plan.stages, plan.journey)


def _capped_set_point_c(plan: Plan) -> float | None:
    point, controls = design_point(plan.scenario.sizing), plan.car.controls
    own_c = linear(controls.cooling_c, 1, point.outdoors.summer_temp_c)[0]
    if math.isinf(point.highest_cabin_c) or own_c <= point.highest_cabin_c:
        return None
    if isinstance(plan.scenario.hvac.heating_setpoint_c, str):  # it gives way to the cooling
        return point.highest_cabin_c
    return max(point.highest_cabin_c, float(controls.heating_c[1].max()))


@dataclass(frozen=True)
class Chamber:
    """A car at sea level, and one step's exposure and duty, which last."""

    car: Car
    exposure: Exposure
    duty: Duty

    @staticmethod
    def summer(plan: Plan, side: str, speed_m_s: float = 0.0) -> "Chamber":
        point = design_point(plan.scenario.sizing).outdoors
        # The beam falls on the roof, and square on one side or end.
        cosines = {"up": math.sin(_SUN_HEIGHT), side: math.cos(_SUN_HEIGHT)}
        air = (point.summer_temp_c, point.summer_rh_pct / 100, speed_m_s)
        exposure = chamber_exposure(plan.faces, *air, point.summer_sun_w_m2, cosines)
        return Chamber(_car(plan), exposure, RUNNING)

    @staticmethod
    def winter(plan: Plan, speed_m_s: float = 0.0) -> "Chamber":
        outdoor_c = design_point(plan.scenario.sizing).outdoors.winter_temp_c
        air = chamber_exposure(plan.faces, outdoor_c, _WINTER_RELATIVE_HUMIDITY, speed_m_s)
        return Chamber(_car(plan), air, RUNNING._replace(appliances=np.zeros(1)))

    def with_car(self, car: Car) -> "Chamber":
        return replace(self, car=car)

    def with_equipment(self, equipment: Equipment | None) -> "Chamber":
        return self.with_car(replace(self.car, equipment=equipment))

    def set_point_c(self, curve: Array) -> float:
        return float(linear(curve, 1, self.exposure.air_c[0])[0])

    def steady_state(self) -> State:
        return self.car.steady_state(self.exposure, self.duty)

    def steady_means(self) -> dict[str, float]:
        means = self.advance(self.steady_state(), Span(0.0, STEP_S, 1))
        return {name: float(values[0]) for name, values in means.items()}

    def advance(self, state: State, span: Span) -> dict[str, Array]:
        """Move `state` through the span, and return each step's means by their column names."""
        lasting = np.zeros(span.count, dtype=int)
        exposure, duty = self.exposure.taken(lasting), self.duty.taken(lasting)
        integrals = self.car.advance(state, span, exposure, duty)
        means = np.hstack([integrals.cabin, integrals.equipment]).T / np.diff(span.edges_s())
        return dict(zip((*Step._fields, *EquipmentStep._fields), means, strict=True))


def without_passengers_heat(car: Car) -> Car:
    """They still call for their fresh air."""
    heat_w = car.cabin.passenger_heat_w * [[1.0], [0.0], [0.0]]
    return replace(car, cabin=car.cabin._replace(passenger_heat_w=heat_w))


def _car(plan: Plan) -> Car:
    return replace(plan.car, cabin=build_cabin(plan.scenario, SEA_LEVEL_PRESSURE_PA))
