"""What the run's energy costs, in money and in CO₂, at the scenario's rates."""

from typing import Any

from railload.engine.accounts import Account, Totals
from simcore.constants import JOULES_PER_KWH

_CARRIERS = ("electricity", "heating", "cooling")
_FIGURES = {"cost": "price_per_kwh", "emitted_co2_kg": "co2_kg_kwh"}


class Costs(Account):
    """A figure is given only if everything that was bought has a rate for it."""

    def summary(self, totals: Totals) -> dict[str, Any]:
        rates, bought_kwh = self.plan.scenario.rates, self._bought_kwh(totals)
        found: dict[str, Any] = {"bought_kwh": float(sum(bought_kwh.values()))}
        for figure, key in _FIGURES.items():
            each = self._rates(key)
            if each and each.keys() >= bought_kwh.keys():
                found[figure] = float(sum(kwh * each[name] for name, kwh in bought_kwh.items()))
        return found | ({"currency": rates.currency} if rates and "cost" in found else {})

    def warnings(self, summary: dict[str, Any], totals: Totals) -> list[str]:
        return [
            f"The summary has no {figure}, since the run also takes {name}. Add rates.{name}.{key}."
            for figure, key in _FIGURES.items()
            if (each := self._rates(key))
            for name in self._bought_kwh(totals)
            if name not in each
        ]

    def _rates(self, key: str) -> dict[str, float]:
        if self.plan.scenario.rates is None:
            return {}
        tables = {name: getattr(self.plan.scenario.rates, name, None) for name in _CARRIERS}
        given = {name: getattr(table, key, None) for name, table in tables.items()}
        return {name: rate for name, rate in given.items() if rate is not None}

    def _bought_kwh(self, totals: Totals) -> dict[str, float]:
        net, equipment = totals.net, self.plan.scenario.equipment
        if equipment is None:
            bought_j = {"heating": net["heating_w"], "cooling": net["cooling_total_w"]}
        else:
            bought_j = {"electricity": net["electric_w"]}
            if equipment.heater and equipment.heater.kind != "electric":
                bought_j["heating"] = net["heating_w"] - net["heat_pump_w"] - net["reheat_w"]
            if equipment.cooling and equipment.cooling.kind != "compressor":
                bought_j["cooling"] = net["cooling_total_w"]
        return {name: j / JOULES_PER_KWH for name, j in bought_j.items() if j > 1.0}
