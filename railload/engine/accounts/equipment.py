"""What only real equipment has to report."""

from typing import TYPE_CHECKING, Any

import numpy as np

from railload.engine.accounts import Account, Chunk, Totals
from railload.engine.plan import Plan
from railload.labels import hours_text
from railload.results.records import Rows
from scenarios.builders.fan import pressure_rise_pa
from scenarios.builders.units import bypass_source, data_sheets
from simcore.arrays import Array
from simcore.cabin.records import State
from simcore.constants import HOUR_S, JOULES_PER_KWH
from simcore.plant.fan import in_thin_air_c
from simcore.plant.ratings import REACH_K

if TYPE_CHECKING:
    from scenarios.data_sheets import DataSheet

_AT_LIMIT_K = 0.05
_LEAST_RUNNING = 1e-3


def rated_figures(plan: Plan) -> dict[str, dict[str, Any]]:
    """Each part's output at its rating point, for all its units together."""
    keys, built = plan.scenario.equipment, plan.car.equipment
    if keys is None or built is None:
        return {}
    rated: dict[str, dict[str, Any]] = {}
    if keys.cooling:
        source = bypass_source(keys.cooling, data_sheets(plan.scenario).get("cooling"))
        rated["cooling"] = {
            "kind": keys.cooling.kind,
            "units": keys.cooling.units,
            "total_kw": built.cooler.capacity_w / 1000,
            "bypass_factor": built.cooler.bypass_factor,
            "bypass_from": source.key,
            "bypass_dry_bulb_c": source.dry_bulb_c,
            "outdoor_c": keys.cooling.rated_outdoor_c,
            "wet_bulb_c": keys.cooling.rated_wet_bulb_c,
            "bunker_kg": built.cooler.bunker_kg,
        }
    if keys.heat_pump:
        frosts = keys.heat_pump.defrost != "none"
        rated["heat_pump"] = {
            "units": keys.heat_pump.units,
            "total_kw": built.heat_pump.capacity_w / 1000,
            "outdoor_c": keys.heat_pump.rated_outdoor_c,
            "defrost_below_c": keys.heat_pump.defrost_below_c if frosts else None,
        }
    if keys.heater:
        rated["heater"] = {
            "kind": keys.heater.kind,
            "total_kw": keys.heater.capacity_kw,
            "surface_m2": keys.heater.surface_m2,
        }
    if keys.reheat_kw:
        rated["reheat"] = {"total_kw": keys.reheat_kw}
    rated["fan"] = {"total_kw": built.fan.power_w / 1000, "total_m3_h": keys.supply_air_m3_h}
    return rated


def working_points(rows: Rows, duty: str, air_change_k: float) -> tuple[Array, Array, Array]:
    """Of each row in which a unit ran: where its table was read, and the hours of running."""
    ran = rows[f"{duty}_running_share"] > _LEAST_RUNNING
    outdoor_c = in_thin_air_c(rows["outdoor_temp_c"], air_change_k, rows["pressure_pa"])  # type: ignore[arg-type]
    entering_c = rows["entering_wet_bulb_c" if duty == "cooling" else "entering_temp_c"]
    hours = rows[f"{duty}_running_share"] * rows["duration_s"] / HOUR_S
    return np.asarray(outdoor_c)[ran], entering_c[ran], hours[ran]


class _SheetUse:
    """The hours that a unit ran near each point of its data sheet."""

    def __init__(self, sheet: "DataSheet", air_change_k: float) -> None:
        self.sheet, self._air_change_k = sheet, air_change_k
        self._hours = np.zeros_like(sheet.capacity_kw)
        self._lowest_c, self._highest_c = np.full(2, np.inf), np.full(2, -np.inf)

    def add(self, rows: Rows) -> None:
        *temps_c, hours = working_points(rows, self.sheet.duty, self._air_change_k)
        if len(hours):
            axes = self.sheet.outdoor_c, self.sheet.entering_c
            nearest = (
                np.searchsorted((axis[1:] + axis[:-1]) / 2, each)
                for axis, each in zip(axes, temps_c, strict=True)
            )
            np.add.at(self._hours, tuple(nearest), hours)
            self._lowest_c = np.minimum(self._lowest_c, np.min(temps_c, axis=1))
            self._highest_c = np.maximum(self._highest_c, np.max(temps_c, axis=1))

    def described(self) -> dict[str, Any]:
        sheet = self.sheet
        ranges = np.column_stack([self._lowest_c, self._highest_c]).tolist()
        ran_outdoor_c, ran_entering_c = ranges if self._hours.any() else ([], [])
        return {
            "file": sheet.file.name,
            "outdoor_c": sheet.outdoor_c.tolist(),
            "entering_c": sheet.entering_c[~np.isnan(sheet.entering_c)].tolist(),
            "from_rh_pct": list(sheet.from_rh_pct),
            "unit_capacity_kw": sheet.capacity_kw.tolist(),
            "unit_power_kw": sheet.power_kw.tolist(),
            "running_h": self._hours.tolist(),
            "ran_outdoor_c": ran_outdoor_c,
            "ran_entering_c": ran_entering_c,
            "outdoor_air_change_k": self._air_change_k,
        }


class EquipmentUse(Account):
    def __init__(self, plan: Plan, start: State) -> None:
        super().__init__(plan, start)
        assert plan.car.equipment is not None
        self._built = built = plan.car.equipment
        self._fog_s = self._too_hot_s = 0.0
        changes_k = {
            "cooling": built.cooler.condenser_rise_k,
            "heat_pump": -built.heat_pump.evaporator_fall_k,
        }
        sheets = data_sheets(plan.scenario).items()
        self._sheets = {duty: _SheetUse(sheet, changes_k[duty]) for duty, sheet in sheets}

    def add(self, chunk: Chunk) -> None:
        rows, built, durations_s = chunk.rows, self._built, chunk.rows["duration_s"]
        if built.humidifier_kg_s:
            fogs = (rows["humidifier_kg_h"] > 0) & (rows["supply_rh_pct"] > 99.9)
            self._fog_s += float(durations_s @ fogs)
        at_limit = np.abs(rows["supply_temp_c"] - built.max_supply_c) < _AT_LIMIT_K
        self._too_hot_s += float(durations_s @ (at_limit & (rows["heating_w"] > 0)))
        for use in self._sheets.values():
            use.add(rows)

    def summary(self, totals: Totals) -> dict[str, Any]:
        net, built = totals.net, self._built
        summary = {
            "fan_pressure_pa": pressure_rise_pa(self.plan.scenario),
            "rated": rated_figures(self.plan),
            "cooling_running_h": net["cooling_running_share"] / HOUR_S,
            "heat_pump_running_h": net["heat_pump_running_share"] / HOUR_S,
            "defrost_kwh": net["defrost_w"] / JOULES_PER_KWH,
            **{f"{name}_kg": net[f"{name}_kg_h"] / HOUR_S for name in ("steam", "fuel", "ice")},
        }
        if built.cooler.bunker_kg:
            summary["no_ice_h"] = net["no_ice_share"] / HOUR_S
        if self._sheets:
            summary["data_sheets"] = {duty: use.described() for duty, use in self._sheets.items()}
        for duty in self._sheets:
            summary[f"{duty}_beyond_table_h"] = net[f"{duty}_beyond_table_share"] / HOUR_S
        return summary

    def warnings(self, summary: dict[str, Any], totals: Totals) -> list[str]:
        found = []
        if self._fog_s:
            found.append(
                f"For {hours_text(self._fog_s / HOUR_S)} the supply air cannot hold the "
                "humidifier's steam, so a real cabin would be drier. Give it more or warmer air."
            )
        if self._too_hot_s:
            found.append(
                f"For {hours_text(self._too_hot_s / HOUR_S)} the supply air is at its limit of "
                f"{self._built.max_supply_c:g} °C, which holds the heating back. Raise "
                "equipment.supply_air_m3_h, or put a heater in the cabin."
            )
        if no_ice_h := summary.get("no_ice_h"):
            found.append(
                f"For {hours_text(no_ice_h)} the cabin needs cooling and the ice bunker is empty. "
                "Raise equipment.cooling.ice_kg, or name more stops in refill_at."
            )
        for duty, sheet in summary.get("data_sheets", {}).items():
            if beyond_h := summary[f"{duty}_beyond_table_h"]:
                found.append(_beyond_table(sheet, beyond_h, summary[f"{duty}_running_h"]))
        return found


def _beyond_table(sheet: dict[str, Any], beyond_h: float, running_h: float) -> str:
    ends = [
        (distance_k, f"{ran_c:.1f} °C {words}")
        for name, words in (("outdoor_c", "outdoors"), ("entering_c", "entering"))
        if (axis := sheet[name]) and (ran := sheet[f"ran_{name}"])
        for distance_k, ran_c in ((axis[0] - ran[0], ran[0]), (ran[1] - axis[-1], ran[1]))
    ]
    distance_k, farthest = max(ends, default=(0.0, ""))
    trust = "Its figures there are extrapolated."
    if distance_k > REACH_K:
        trust = "So far out, what is extrapolated is a guess: ask the supplier for a wider table."
    return (
        f"{sheet['file']}: the unit ran beyond this table for {hours_text(beyond_h)} of "
        f"{hours_text(running_h)}{f', as far as {farthest}' * (distance_k > 0)}. {trust}"
    )
