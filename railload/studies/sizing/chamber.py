"""The car under lasting design conditions, as in a climatic chamber."""

import math
from dataclasses import dataclass, replace

import numpy as np

from railload.engine.plan import Plan
from scenarios.builders.cabin import build_cabin
from scenarios.schema.sizing import Sizing
from scenarios.standards import DESIGN_POINTS, DesignPoint
from simcore.arrays import Array
from simcore.cabin.car import Car
from simcore.cabin.outputs import Step
from simcore.cabin.records import Duty, Exposure, State
from simcore.constants import SEA_LEVEL_PRESSURE_PA
from simcore.plant.outputs import EquipmentStep
from simcore.timeline import Span
from weather.exposure import chamber_exposure

STEP_S = 60.0
SUN_SIDES = ("left", "right")
_SUN_HEIGHT = math.radians(30)  # EN 13129, recalled
_WINTER_RELATIVE_HUMIDITY = 0.8  # an estimate; such cold air holds next to no water

OFF = Duty(*np.zeros((len(Duty._fields) - len(Duty._field_defaults), 1)))
RUNNING = OFF._replace(
    cooling=np.ones(1), heating=np.ones(1), fans=np.ones(1), appliances=np.ones(1)
)


def design_point(sizing: Sizing) -> DesignPoint:
    """The standard's, with the user's own figures on top."""
    point = DESIGN_POINTS[sizing.standard]
    figures = [name for name in point._fields if name in Sizing.model_fields]
    own = {name: getattr(sizing, name) for name in figures if getattr(sizing, name) is not None}
    if len(own) == len(figures):
        return point._replace(**own, title="Own design point", source="the scenario")
    return point._replace(**own, title=point.title + ", with own figures" * bool(own))


@dataclass(frozen=True)
class Chamber:
    """A car at sea level, and one step's exposure and duty, which last."""

    car: Car
    exposure: Exposure
    duty: Duty

    @staticmethod
    def summer(plan: Plan, side: str, speed_m_s: float = 0.0) -> "Chamber":
        point = design_point(plan.scenario.sizing)
        # The beam falls square across the line, on the roof and on one side.
        cosines = {"up": math.sin(_SUN_HEIGHT), side: math.cos(_SUN_HEIGHT)}
        air = (point.summer_temp_c, point.summer_rh_pct / 100, speed_m_s)
        exposure = chamber_exposure(plan.faces, *air, point.summer_sun_w_m2, cosines)
        return Chamber(_car(plan), exposure, RUNNING)

    @staticmethod
    def winter(plan: Plan, speed_m_s: float = 0.0) -> "Chamber":
        outdoor_c = design_point(plan.scenario.sizing).winter_temp_c
        air = chamber_exposure(plan.faces, outdoor_c, _WINTER_RELATIVE_HUMIDITY, speed_m_s)
        return Chamber(_car(plan), air, RUNNING._replace(appliances=np.zeros(1)))

    def steady_state(self) -> State:
        return self.car.steady_state(self.exposure, self.duty)

    def advance(self, state: State, span: Span) -> dict[str, Array]:
        """Move `state` through the span, and return each step's means by their column names."""
        lasting = np.zeros(span.count, dtype=int)
        exposure, duty = self.exposure.taken(lasting), self.duty.taken(lasting)
        integrals = self.car.advance(state, span, exposure, duty)
        means = np.hstack([integrals.cabin, integrals.equipment]).T / np.diff(span.edges_s())
        return dict(zip((*Step._fields, *EquipmentStep._fields), means, strict=True))


def _car(plan: Plan) -> Car:
    return replace(plan.car, cabin=build_cabin(plan.scenario, SEA_LEVEL_PRESSURE_PA))
