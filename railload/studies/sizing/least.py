"""The least cooling capacity, heating capacity and supply air that meet every criterion."""

import math
from bisect import bisect_left
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

from railload.engine.plan import Plan
from railload.studies.sizing.criteria import Criteria, Judged
from railload.studies.sizing.rehearsal import Rehearsal
from scenarios.builders.equipment import equipment_of
from scenarios.loading import load
from scenarios.schema.equipment import Equipment
from scenarios.schema.scenario import Scenario
from simcore.constants import KG_S_PER_M3_H, SEA_LEVEL_PRESSURE_PA
from simcore.psychrometrics import dew_point, humidity_at

# Round figures, at most 2.5 % apart.
_DECADE = (*range(100, 200, 2), *range(200, 500, 5), *range(500, 1000, 10))
_FIGURES = (0.0, *(each * 10**power / 1000 for power in range(7) for each in _DECADE))
# Estimates, as for the generic catalogue. The coil keeps the supply air near 10 °C or above.
_M3_H_PER_KW, _FAN_PRESSURE_PA, _COLDEST_COIL_C = 155.0, 400.0, 7.0
_M3_H_PER_HEATING_KW = 100.0
_MOST_REHEAT_KW = 1000.0
_AMPLE = (2.0, 8.0, 30.0)  # times the loads
# A rehearsal aims a little short of the unmet hours allowed, since it misses a few.
_AIM, _MOST_PROOFS, _TRUSTED_ERROR = 0.96, 6, 0.15


class Size(NamedTuple):
    """For the whole car."""

    cooling_kw: float
    heating_kw: float
    supply_air_m3_h: float


_LARGEST = Size(2000.0, 2000.0, 200_000.0)


def least_plant(
    criteria: Criteria,
    rehearsal: Rehearsal,
    own: Plan | None,
    loads_kw: tuple[float, float],
    progress: Callable[[float], object],
) -> Judged:
    """Search on the deciding days, and prove on the year. If no size passes, an ample one fails.

    `own` gives the plant's make, and `loads_kw` the highest cooling and heating load.
    """
    search = _Search(criteria, rehearsal, own, loads_kw)
    allowed_h, missed_h = criteria.allowed_h, 0.0
    tried: dict[Size, Judged] = {}
    for attempt in range(_MOST_PROOFS):
        size, decided_by = search.least(max(_AIM ** (attempt + 1) * allowed_h - missed_h, 0.0))
        if size in tried:
            if any(each.findings["passed"] for each in tried.values()) or not decided_by:
                break
            # The rehearsal cannot see what the year does.
            size = search.grown(list(tried)[-1], 1.05 ** (2**attempt))
            decided_by = dict.fromkeys(decided_by, "unmet_h")
        judged = tried[size] = criteria.judge(criteria.plan_with(search.fitted(size)), progress)
        judged.findings.update(size._asdict(), decided_by=decided_by)
        if "unmet_h" not in (*decided_by.values(), *judged.failed):
            break
        assert judged.proof is not None
        unmet_h = judged.findings["unmet_h"]
        if judged.findings["passed"]:
            if search.unmet_h(size) + missed_h - unmet_h <= _TRUSTED_ERROR * allowed_h:
                break
        elif not decided_by:
            break
        rehearsal.learn(judged.proof)
        missed_h = unmet_h - search.unmet_h(size)
    passed = [each for each in tried.values() if each.findings["passed"]]
    return (passed or list(tried.values()))[-1]


class _Search:
    """Lowers one figure at a time, until none can go lower by itself."""

    def __init__(
        self,
        criteria: Criteria,
        rehearsal: Rehearsal,
        own: Plan | None,
        loads_kw: tuple[float, float],
    ) -> None:
        self._criteria, self._rehearsal, self._loads_kw = criteria, rehearsal, loads_kw
        self._scenario = criteria.scenario
        hvac = self._scenario.hvac
        self._dries = bool(hvac.max_relative_humidity_pct or hvac.max_humidity_g_kg)
        self._cools = hvac.cooling_setpoint_c is not None or self._dries
        self._heats = hvac.heating_setpoint_c is not None
        self._make = _make_of(own.scenario.equipment if own else None, criteria)
        self._own = _size_of(own) if own else None
        self._fresh_m3_h = _at_least(max(_most_fresh_air_m3_h(criteria), 1.0))
        self._equipment = cache(lambda size: equipment_of(self.fitted(size)))
        self._in_the_chamber = cache(self._fails_in_the_chamber)

    def fitted(self, size: Size) -> Scenario:
        units = self._criteria.sizing.units
        table: dict[str, Any] = self._make | {"supply_air_m3_h": size.supply_air_m3_h}
        table["reheat_kw"] = min(size.cooling_kw, _MOST_REHEAT_KW) * self._dries  # all it can use
        table["cooling"] = table["cooling"] | {"capacity_kw": size.cooling_kw / units}
        table["heater"] = table["heater"] | {"capacity_kw": size.heating_kw}
        for part, capacity_kw in (("cooling", size.cooling_kw), ("heater", size.heating_kw)):
            if not capacity_kw:
                del table[part]
        return load(self._scenario, {"equipment": table})

    def least(self, allowed_h: float) -> tuple[Size, dict[str, str]]:
        """And the check that keeps each figure from going lower. That is empty if none passes."""
        size = self._descent(math.inf) if self._criteria.binding != ("service",) else None
        if size is None or self._fails(size, allowed_h):
            size = self._descent(allowed_h)
        if self._fails(size, allowed_h):
            return size, {}
        below = {
            name: size._replace(**{name: _FIGURES[bisect_left(_FIGURES, figure) - 1]})
            for name, figure in size._asdict().items()
            if figure
        }
        return size, {
            name: self._fails(less, allowed_h) or "unmet_h" for name, less in below.items()
        }

    def grown(self, size: Size, factor: float) -> Size:
        return _rounded(Size(*(factor * figure for figure in size)))

    def unmet_h(self, size: Size, most_h: float = math.inf) -> float:
        """Each season is played without the other's plant, so that sizes share their days."""
        plants = {
            "winter": size._replace(cooling_kw=0.0),
            "summer": size._replace(heating_kw=self._ample(_AMPLE[0]).heating_kw),
        }
        unmet_h = 0.0
        for season, plant in plants.items():
            if unmet_h <= most_h:
                equipment = self._equipment(plant)
                unmet_h += self._rehearsal.unmet_h(season, plant, equipment, most_h - unmet_h)
        return unmet_h

    def _descent(self, allowed_h: float) -> Size:
        """With no end of hours allowed, it is the chamber alone that decides."""
        # The unmet hours are one allowance, so the first figures may take only half of it.
        if self._own and not self._fails(self._own, allowed_h):
            size = self._lowered(self._own, "cooling_kw", allowed_h / 2)
        else:
            for size in map(self._ample, _AMPLE):
                if not self._fails(size, allowed_h / 2):
                    break
            if self._fails(size, allowed_h):
                return size
            size = self._lowered(size, "cooling_kw", allowed_h / 2, self._with_its_air)
        size = self._lowered(size, "supply_air_m3_h", allowed_h / 2)
        for name in ("heating_kw", "cooling_kw", "supply_air_m3_h"):
            size = self._lowered(size, name, allowed_h)
        return size

    def _lowered(
        self, size: Size, name: str, allowed_h: float, tied: Callable[[Size], Size] = lambda s: s
    ) -> Size:
        """The chamber is quick, and often decides. So the days are played only above its answer."""

        def with_figure(index: int) -> Size:
            return tied(size._replace(**{name: _FIGURES[index]}))

        def passes(index: int) -> bool:
            return not self._fails(with_figure(index), allowed_h)

        high = bisect_left(_FIGURES, getattr(size, name))
        low = bisect_left(range(high), True, key=lambda n: not self._in_the_chamber(with_figure(n)))
        if low < high and not passes(low):
            is_lowest = not passes(high - 1)
            low = (
                high if is_lowest else bisect_left(range(high), True, low + 1, high - 1, key=passes)
            )
        return with_figure(low) if low < high else size

    def _fails(self, size: Size, allowed_h: float) -> str | None:
        """The name of a check that it fails."""
        if failed := self._in_the_chamber(size):
            return failed
        binds = "service" in self._criteria.binding and math.isfinite(allowed_h)
        return "unmet_h" if binds and self.unmet_h(size, allowed_h) > allowed_h else None

    def _fails_in_the_chamber(self, size: Size) -> str | None:
        if size.supply_air_m3_h < self._fresh_m3_h:
            return "fresh_air"
        criteria = self._criteria
        checks = criteria.in_the_chamber(self._equipment(size), criteria.binding, patient=False)
        return next((each.name for each in checks if not each.passed), None)

    def _ample(self, factor: float) -> Size:
        cooling_kw, heating_kw = (factor * (load_kw + 0.1) for load_kw in self._loads_kw)
        cooling_kw = max(cooling_kw, heating_kw * _M3_H_PER_HEATING_KW / _M3_H_PER_KW)
        size = self._with_its_air(Size(cooling_kw, heating_kw * self._heats, 0.0))
        return size if self._cools else size._replace(cooling_kw=0.0)

    def _with_its_air(self, size: Size) -> Size:
        air_m3_h = max(_M3_H_PER_KW * size.cooling_kw, self._fresh_m3_h)
        return _rounded(size._replace(supply_air_m3_h=air_m3_h))


def _size_of(plan: Plan) -> Size:
    equipment = plan.car.equipment
    assert equipment is not None
    capacities_kw = equipment.cooler.capacity_w / 1000, equipment.heater.capacity_w / 1000
    return _rounded(Size(*capacities_kw, equipment.supply_kg_s / KG_S_PER_M3_H))


def _at_least(figure: float) -> float:
    return _FIGURES[bisect_left(_FIGURES, figure * (1 - 1e-9))]


def _rounded(size: Size) -> Size:
    return Size(*(_at_least(min(*pair)) for pair in zip(size, _LARGEST, strict=True)))


def _most_fresh_air_m3_h(criteria: Criteria) -> float:
    controls = criteria.calendar.first.car.controls
    per_person_kg_s = controls.fresh_air_kg_s_person[1].max()
    asked_kg_s = max(controls.fresh_air_kg_s[1].max(), criteria.passengers * per_person_kg_s)
    most_kg_s = max(controls.max_fresh_air_kg_s, criteria.steady.controls.max_fresh_air_kg_s)
    if math.isfinite(controls.co2_setpoint_ppm):
        asked_kg_s = most_kg_s
    return float(min(asked_kg_s, most_kg_s)) / KG_S_PER_M3_H


def _make_of(own: Equipment | None, criteria: Criteria) -> dict[str, Any]:
    """All of the table `equipment` but its sizes."""
    table: dict[str, Any] = {"fan": {"pressure_rise_pa": _FAN_PRESSURE_PA}}
    if own:
        table = own.model_dump(exclude={"recirculated_share"}, exclude_unset=True)
    cooling = table.get("cooling") or {"min_coil_temp_c": _coldest_coil_c(criteria)}
    # These describe one size of unit, or a store that no capacity would make last.
    cooling |= {"units": criteria.sizing.units, "table": None, "sensible_kw": None, "kind": None}
    heater = (table.get("heater") or {}) | {"surface_m2": None}
    return table | {"cooling": cooling, "heater": heater}


def _coldest_coil_c(criteria: Criteria) -> float:
    """Colder than usual only for a cold cabin or a dry one."""
    controls = criteria.steady.controls
    set_points_c = [c for c in (*controls.cooling_c[1], *controls.heating_c[1]) if math.isfinite(c)]
    driest = min(
        humidity_at(
            float(min(set_points_c)),
            min(controls.max_relative_humidity, 1.0),
            SEA_LEVEL_PRESSURE_PA,
        ),
        controls.max_humidity,
    )
    for_drying_c = max(dew_point(driest, SEA_LEVEL_PRESSURE_PA) - 5, 2.0)
    coldest_c = min(_COLDEST_COIL_C, for_drying_c, controls.cooling_c[1].min() - 10)
    return float(math.floor(coldest_c))
