"""What only real equipment has to report."""

from typing import Any

from railload.engine.accounts import Account, Chunk, Totals
from railload.engine.plan import Plan
from railload.labels import hours_text
from scenarios.builders.fan import pressure_rise_pa
from simcore.cabin.records import State
from simcore.constants import HOUR_S


class EquipmentUse(Account):
    def __init__(self, plan: Plan, start: State) -> None:
        super().__init__(plan, start)
        self._fog_s = 0.0

    def add(self, chunk: Chunk) -> None:
        rows = chunk.rows
        fogs = (rows["humidifier_kg_h"] > 0) & (rows["supply_rh_pct"] > 99.9)
        self._fog_s += float(rows["duration_s"] @ fogs)

    def summary(self, totals: Totals) -> dict[str, Any]:
        return {"fan_pressure_pa": pressure_rise_pa(self.plan.scenario)}

    def warnings(self, summary: dict[str, Any], totals: Totals) -> list[str]:
        found = []
        if self._fog_s:
            found.append(
                f"For {hours_text(self._fog_s / HOUR_S)} the supply air cannot hold the "
                "humidifier's steam, so a real cabin would be drier. Give it more or warmer air."
            )
        return found
