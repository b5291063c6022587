"""What a plant must meet, and the table of how it does."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from railload.engine.plan import Plan, make_plan
from railload.results.records import Case
from railload.studies.sizing.chamber import for_chamber
from railload.studies.sizing.departures import Calendar
from railload.studies.sizing.preconditioning import LONGEST_H, preconditioning_tests
from railload.studies.sizing.proof import Proof, prove
from railload.studies.sizing.steady import SteadyTests
from scenarios.builders.cabin import build_controls
from scenarios.loading import load
from scenarios.schema.rates import Rates
from scenarios.schema.scenario import Scenario
from scenarios.standards import STANDARDS
from simcore.plant.records import Equipment

# A plant that holds a humidity limit exactly must not be counted as beyond it.
_HUMIDITY_SLACK = 0.001
_HARDEST_TRIED_FIRST = 40
_RATED_CABIN_C = 20.0
_LIMITS = ("cooling_setpoint_c", "max_relative_humidity_pct")  # that a standard may set


class Check(NamedTuple):
    """A row of the verdict. A time that is never reached is None."""

    criterion: str
    name: str
    limit: float
    result: float | None
    passed: bool


class Judged(NamedTuple):
    plan: Plan
    findings: dict[str, Any]
    proof: Proof | None

    @property
    def failed(self) -> list[str]:
        return [each["name"] for each in self.findings["checks"] if not each["passed"]]


class Criteria:
    """The tests of one car on one route, into which each plant is put in turn."""

    def __init__(self, calendar: Calendar, rates: Rates | None) -> None:
        self.calendar, self._rates, ideal = calendar, rates, calendar.first
        self.sizing, self.binding = ideal.scenario.sizing, ideal.scenario.sizing.binding
        self.most_passengers = float(
            max(max(each.plan.usage.passengers.values) for each in calendar.departures)
        )
        chamber = for_chamber(ideal)
        self.steady = SteadyTests(chamber, self.most_passengers)
        self.preconditioning = preconditioning_tests(chamber)
        self.service_h = sum(float(each.hours.weight_h.sum()) for each in calendar.departures)
        self.allowed_h = self.sizing.max_unmet_pct / 100 * self.service_h
        self._order: Sequence[int] = range(len(calendar.departures))

    @property
    def scenario(self) -> Scenario:
        """What a unit is fitted to: the ideal one, with the standard's limits that it must hold."""
        binds = {"design-point", "precooling"} & {*self.binding}, self._judges_design_humidity()
        hvac = self.steady.plan.scenario.hvac
        limits = {f"hvac.{n}": getattr(hvac, n) for n, on in zip(_LIMITS, binds, strict=True) if on}
        return load(self.calendar.first.scenario, limits)

    @property
    def passengers(self) -> float:
        """The most whose fresh air the plant must carry."""
        return max(self.most_passengers, self.steady.passengers * ("design-point" in self.binding))

    def plan_with(self, fitted: Scenario) -> Plan:
        """`fitted` is the ideal scenario or `scenario`, with equipment."""
        ideal = self.calendar.first
        build_controls(fitted, self.passengers)  # which refuses too little supply air
        own = {f"hvac.{name}": getattr(ideal.scenario.hvac, name) for name in _LIMITS}
        own["rates"] = self._rates and self._rates.model_dump(exclude_none=True)
        return make_plan(load(fitted, own), ideal.stages, ideal.journey)

    def plan_of(self, given: Scenario) -> Plan:
        """With the scenario's own equipment, and the fresh air that goes with it."""
        ideal = self.calendar.first.scenario
        assert given.equipment is not None
        own = {
            "equipment": given.equipment.model_dump(exclude_unset=True),
            "hvac.fresh_air_m3_h": given.hvac.fresh_air_m3_h,
        }
        return self.plan_with(load(ideal, own))

    def try_hardest_first(self, cases: Sequence[Case]) -> None:
        """Hottest and coldest departures in turn, so that a unit that is too small fails soon."""
        rankings = (
            np.argsort([-case.summary[name] for case in cases], kind="stable").tolist()
            for name in ("cooling_kwh", "heating_kwh")
        )
        hardest = [*chain.from_iterable(zip(*rankings, strict=True))][:_HARDEST_TRIED_FIRST]
        # The rest go by date, since neighbouring days share the work on their weather.
        self._order = list(dict.fromkeys([*hardest, *range(len(cases))]))

    def judge(
        self, plan: Plan, progress: Callable[[float], object], to_the_end: bool = True
    ) -> Judged:
        """Unless it goes `to_the_end`, it spends no more time on a plant that has failed."""
        equipment, proof = plan.car.equipment, None
        checks = list(self.in_the_chamber(equipment, self.binding))
        if to_the_end or all(each.passed for each in checks):
            stops = "service" in self.binding and not to_the_end
            most_h = self.allowed_h if stops else math.inf
            order = self._order if stops else range(len(self._order))
            proof = prove(plan, self.calendar, order, most_h, progress)
            if "service" in self.binding:
                unmet_h = proof.findings["unmet_h"]
                checks.insert(0, _at_most("service", "unmet_h", self.allowed_h, unmet_h))
        assert plan.scenario.equipment is not None
        findings = {
            "passed": all(each.passed for each in checks),
            "checks": [each._asdict() for each in checks],
            **(proof.findings if proof else {}),
            "rated": _rated(plan),
            "surfaces_c": {
                name: test.reached_with(equipment).mean_radiant_temp_c
                for name, test in self.preconditioning.items()
                if proof and name in self.binding
            },
            "at_design_point": self.steady.cabin_with(equipment),
            "equipment": plan.scenario.equipment.model_dump(mode="json", exclude_unset=True),
        }
        return Judged(plan, findings, proof)

    def in_the_chamber(
        self, equipment: Equipment | None, criteria: Sequence[str], patient: bool = True
    ) -> Iterator[Check]:
        """Only a `patient` test waits for a plant whose time is up."""
        if "design-point" in criteria:
            yield from self._at_the_design_point(self.steady.cabin_with(equipment))
        for name, test in self.preconditioning.items():
            if name in criteria:
                hours = LONGEST_H if patient else math.ceil((test.allowed_min + 1) / 60)
                minutes = test.reached_with(equipment, hours).minutes
                yield _at_most(name, f"{name}_min", test.allowed_min, minutes)

    def of_the_standard(self, plant: Judged) -> Iterator[Check]:
        """Its own limits of humidity, where the criteria have none or a looser one."""
        standard, cabin = STANDARDS[self.sizing.standard], plant.findings["at_design_point"]
        if standard.cabin_humidity_g_kg is None or "design-point" not in self.binding:
            return
        if not self.steady.passengers or math.isinf(self.steady.cooling_c):
            return
        bound = {each["name"]: each["limit"] for each in plant.findings["checks"]}
        for name, limit in (
            ("summer_cabin_rh_pct", standard.cabin_rh_pct),
            ("summer_cabin_humidity_g_kg", standard.cabin_humidity_g_kg),
        ):
            if bound.get(name, math.inf) > limit * (1 + _HUMIDITY_SLACK):
                yield _at_most("design-point", name, limit, cabin[name], _HUMIDITY_SLACK * limit)

    def _at_the_design_point(self, cabin: dict[str, float]) -> Iterator[Check]:
        steady, controls = self.steady, self.steady.controls
        highest = {}
        if math.isfinite(steady.cooling_c):
            warmest_c = steady.cooling_c + controls.temp_tolerance_k
            highest["summer_cabin_temp_c"] = min(warmest_c, steady.point.highest_cabin_c)
        if self._judges_design_humidity():
            highest["summer_cabin_rh_pct"] = 100 * controls.max_relative_humidity
            highest["summer_cabin_humidity_g_kg"] = 1000 * controls.max_humidity
        for name, limit in highest.items():
            if math.isfinite(limit):
                slack = 1e-6 if name.endswith("_c") else _HUMIDITY_SLACK * limit
                yield _at_most("design-point", name, limit, cabin[name], slack)
        if math.isfinite(steady.heating_c):
            name, limit = "winter_cabin_temp_c", steady.heating_c - controls.temp_tolerance_k
            yield Check("design-point", name, limit, cabin[name], cabin[name] >= limit)

    def _judges_design_humidity(self) -> bool:
        """The standard's limit is for passengers, and not for goods."""
        hvac = self.calendar.first.scenario.hvac
        applies = hvac.max_relative_humidity_pct or hvac.max_humidity_g_kg or self.steady.passengers
        return bool(applies) and self.sizing.humidity_counts and "design-point" in self.binding


def _at_most(
    criterion: str, name: str, limit: float, result: float | None, slack: float = 0.0
) -> Check:
    return Check(criterion, name, limit, result, result is not None and result <= limit + slack)


def _rated(plan: Plan) -> dict[str, float]:
    """Of all units together, each at its rating point."""
    equipment, keys = plan.car.equipment, plan.scenario.equipment
    assert equipment is not None
    assert keys is not None
    heater = equipment.heater
    by_surface_w = heater.surface_w_k * (heater.medium_c - _RATED_CABIN_C) or math.inf
    return {
        "cooling_kw": equipment.cooler.capacity_w / 1000,
        "heater_kw": min(heater.capacity_w, by_surface_w) / 1000,
        "heat_pump_kw": equipment.heat_pump.capacity_w / 1000,
        "supply_air_m3_h": keys.supply_air_m3_h,
        "reheat_kw": equipment.reheat_w / 1000,
    }
