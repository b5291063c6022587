"""The summary of a run, gathered from its accounts."""

from functools import lru_cache
from typing import Any

import numpy as np

from railload.engine.accounts import Account, Chunk, Totals
from railload.engine.accounts.agreement import Agreement
from railload.engine.accounts.balances import Balances
from railload.engine.accounts.cabin import CabinAccount
from railload.engine.accounts.costs import Costs
from railload.engine.accounts.energy import Energy
from railload.engine.accounts.equipment import EquipmentUse
from railload.engine.accounts.latent import WetCabin
from railload.engine.accounts.peaks import Peaks
from railload.engine.accounts.stopwatch import Stopwatch
from railload.engine.plan import Plan
from scenarios.routes.journey import Journey
from simcore.cabin.records import State
from simcore.constants import HOUR_S


class Tally:
    def __init__(self, plan: Plan, columns: tuple[str, ...], start: State) -> None:
        self._plan, self._columns = plan, columns
        self._net, self._gross = np.zeros((2, len(columns)))
        kinds: list[type[Account]] = [Peaks, Energy, Costs, CabinAccount, Balances, Stopwatch]
        if plan.car.equipment:
            kinds.append(EquipmentUse)
        else:
            kinds.append(WetCabin)
        if plan.log:
            kinds.append(Agreement)
        self._accounts = [kind(plan, start) for kind in kinds]

    def add(self, chunk: Chunk) -> None:
        flows = chunk.rows.values * chunk.rows["duration_s"][:, None]
        self._net += flows.sum(axis=0)
        self._gross += np.abs(flows).sum(axis=0)
        for account in self._accounts:
            account.add(chunk)

    def summary(self, end: State, warnings: list[str]) -> dict[str, Any]:
        net = dict(zip(self._columns, self._net.tolist(), strict=True))
        totals = Totals(net, dict(zip(self._columns, self._gross.tolist(), strict=True)), end)
        summary = dict(_extent(self._plan.journey))
        for account in self._accounts:
            summary |= account.summary(totals)
        if self._plan.built.terms:
            summary["terms"] = self._plan.built.terms
        found = [text for each in self._accounts for text in each.warnings(summary, totals)]
        return summary | {"warnings": warnings + found}


@lru_cache(4)  # the cases of a sweep share a journey
def _extent(journey: Journey) -> dict[str, Any]:
    return {
        "start": journey.clock(0).isoformat(),
        "end": journey.clock(journey.duration_s).isoformat(),
        "duration_h": journey.duration_s / HOUR_S,
        "journey_km": journey.distance_m / 1000,
    }
