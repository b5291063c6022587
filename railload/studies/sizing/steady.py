"""The steady state at a standard's design point: the load, and how equipment copes."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from railload.engine.plan import Plan
from railload.studies.sizing.chamber import (
    SUN_SIDES,
    Chamber,
    design_point,
    without_passengers_heat,
)
from railload.studies.sizing.hours import LOAD_COLUMNS
from scenarios.builders.cabin import build_controls
from scenarios.loading import errors_at_key
from scenarios.standards import STANDARDS
from simcore.constants import KMH_PER_M_S
from simcore.errors import InputError
from simcore.plant.records import Equipment

_SUMMER_STATES = ("cabin_temp_c", "cabin_rh_pct", "cabin_humidity_g_kg")


class SteadyTests:
    """The full car in summer and in winter, at rest and at top speed."""

    def __init__(self, plan: Plan, most_passengers: float) -> None:
        """`plan` is that of `for_chamber`."""
        scenario, self.plan = plan.scenario, plan
        sizing, vehicle = scenario.sizing, scenario.vehicle
        if sizing.doors_open_pct and not vehicle.doors.let_air_in:
            with errors_at_key(scenario, "sizing.doors_open_pct"):
                raise InputError("the car's doors let no air in. Give vehicle.doors.area_m2.")
        self.point = design_point(sizing)
        self.passengers = float(most_passengers if sizing.passengers is None else sizing.passengers)
        self.controls = build_controls(scenario, self.passengers)
        on_the_route_kmh = KMH_PER_M_S * plan.journey.speed_range_m_s[1]
        self._speeds_kmh = {
            "at_rest": 0.0,
            "at_top_speed": max(vehicle.max_speed_kmh or 0.0, on_the_route_kmh),
        }
        self._summers = [self._summer(kmh / KMH_PER_M_S) for kmh in self._speeds_kmh.values()]
        self._winters = [self._winter(kmh / KMH_PER_M_S) for kmh in self._speeds_kmh.values()]
        self.cooling_c = self._summers[0].set_point_c(self.controls.cooling_c)
        self.heating_c = self._winters[0].set_point_c(self.controls.heating_c)

    def loads(self) -> dict[str, Any]:
        scenario = self.plan.scenario
        states = zip(self._speeds_kmh.items(), self._summers, self._winters, strict=True)
        return {
            "title": self.point.title,
            **self.point.outdoors._asdict(),
            "source": self.point.source,
            "passengers": self.passengers,
            "doors_open_pct": scenario.sizing.doors_open_pct or 0.0,
            "cooling_setpoint_c": self.cooling_c if math.isfinite(self.cooling_c) else None,
            "heating_setpoint_c": self.heating_c if math.isfinite(self.heating_c) else None,
            "max_relative_humidity_pct": scenario.hvac.max_relative_humidity_pct,
            **{name: _loads(kmh, summer, winter) for (name, kmh), summer, winter in states},
            "moisture_limit": self._at_moisture_limit(),
        }

    def cabin_with(self, equipment: Equipment | None) -> dict[str, Any]:
        """What equipment holds at rest and at top speed, and the worse of each figure."""
        summers, winters = (
            [chamber.with_equipment(equipment).steady_means() for chamber in season]
            for season in (self._summers, self._winters)
        )
        states = {
            state: {f"summer_{name}": summer[name] for name in _SUMMER_STATES}
            | {"winter_cabin_temp_c": winter["cabin_temp_c"]}
            for state, summer, winter in zip(self._speeds_kmh, summers, winters, strict=True)
        }
        warmest = max(summers, key=lambda means: means["cabin_temp_c"])
        return {
            "cooling_capacity_kw": warmest["cooling_capacity_w"] / 1000,
            **{f"summer_{name}": max(means[name] for means in summers) for name in _SUMMER_STATES},
            "winter_cabin_temp_c": min(means["cabin_temp_c"] for means in winters),
            **states,
        }

    def added_by_doors_kw(self, open_share: float) -> dict[str, float]:
        """To each load of the standing car."""
        added_kw = {}
        for load, seasons in (("cooling", self._summers), ("heating", self._winters)):
            shut = seasons[0]
            opened = replace(shut, duty=shut.duty._replace(doors_open=np.array([open_share])))
            before_w, after_w = (each.steady_means()[LOAD_COLUMNS[load]] for each in (shut, opened))
            added_kw[load] = (after_w - before_w) / 1000
        return added_kw

    def _at_moisture_limit(self) -> dict[str, float] | None:
        """The load at the standard's limit in g/kg, where the scenario lets the cabin pass it."""
        scenario = self.plan.scenario
        limit_g_kg = STANDARDS[scenario.sizing.standard].cabin_humidity_g_kg
        if limit_g_kg is None or scenario.hvac.max_humidity_g_kg or math.isinf(self.cooling_c):
            return None
        if self.cabin_with(None)["summer_cabin_humidity_g_kg"] <= limit_g_kg:
            return None
        controls = self.controls._replace(max_humidity=limit_g_kg / 1000)
        drier = (each.with_car(replace(each.car, controls=controls)) for each in self._summers)
        return {"humidity_g_kg": limit_g_kg, "cooling_kw": max(map(_cooling_w, drier)) / 1000}

    def _summer(self, speed_m_s: float) -> Chamber:
        sides = (Chamber.summer(self.plan, side, speed_m_s) for side in SUN_SIDES)
        return max((self._in_use(chamber, speed_m_s) for chamber in sides), key=_sun_first)

    def _winter(self, speed_m_s: float) -> Chamber:
        chamber = self._in_use(Chamber.winter(self.plan, speed_m_s), speed_m_s)
        return chamber.with_car(without_passengers_heat(chamber.car))

    def _in_use(self, chamber: Chamber, speed_m_s: float) -> Chamber:
        doors_open = 0.0 if speed_m_s else (self.plan.scenario.sizing.doors_open_pct or 0.0) / 100
        duty = chamber.duty._replace(
            passengers=np.array([self.passengers]), doors_open=np.array([doors_open])
        )
        return Chamber(replace(chamber.car, controls=self.controls), chamber.exposure, duty)


def _cooling_w(chamber: Chamber) -> float:
    return chamber.steady_means()["cooling_total_w"]


def _sun_first(chamber: Chamber) -> tuple[float, float]:
    """A car with no cooling has no load, and is the warmer for more sun."""
    means = chamber.steady_means()
    return means["cooling_total_w"], means["cabin_temp_c"]


def _loads(speed_kmh: float, summer: Chamber, winter: Chamber) -> dict[str, float]:
    means = summer.steady_means() | {"heating_w": winter.steady_means()["heating_w"]}
    return {
        "speed_kmh": speed_kmh,
        **{f"{name}_kw": means[column] / 1000 for name, column in LOAD_COLUMNS.items()},
        **{name: means[name] for name in _SUMMER_STATES},
    }
