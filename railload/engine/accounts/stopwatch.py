"""The minutes until the cabin reaches the levels of `hvac.until`."""

from typing import Any

import numpy as np

from railload.engine.accounts import Account, Chunk, Totals
from railload.engine.plan import Plan
from simcore.cabin.records import State
from simcore.constants import HOUR_S

# For each key: the column of `Trace` that it watches, and the sign of "beyond".
_WATCHED = {"temp_above_c": (0, 1), "temp_below_c": (0, -1), "co2_above_ppm": (1, 1)}
# A plant that holds the level exactly has reached it.
_REACHED = 1e-4
_LEAST_STEPS = 5


class Stopwatch(Account):
    """It starts with the first outage, or else with the run, and interpolates between steps."""

    def __init__(self, plan: Plan, start: State) -> None:
        super().__init__(plan, start)
        scenario, duration_s = plan.scenario, plan.journey.duration_s
        hvac = scenario.hvac
        self._levels = hvac.until.model_dump(exclude_none=True) if hvac.until else {}
        starts_s = (outage.start_h * HOUR_S for outage in hvac.outages.values())
        self._from_s = min((each for each in starts_s if each < duration_s), default=0.0)
        self._step_s = scenario.simulation.resolved_step_s
        self._before = start.air[[0, 2]]
        self._taken_s: dict[str, float] = {}

    def add(self, chunk: Chunk) -> None:
        if len(self._taken_s) == len(self._levels):
            return
        edges_s, ends = chunk.edges_s, chunk.steps.trace[:, :2]
        states, self._before = np.vstack([self._before, ends]), ends[-1]
        if edges_s[-1] <= self._from_s:
            return
        times_s = np.append(max(self._from_s, edges_s[0]), edges_s[edges_s > self._from_s])
        for name in self._levels.keys() - self._taken_s.keys():
            column, sign = _WATCHED[name]
            beyond = sign * (np.interp(times_s, edges_s, states[:, column]) - self._levels[name])
            if (reached := beyond >= -_REACHED).any():
                first = int(reached.argmax())
                around = slice(max(first - 1, 0), first + 1)
                when_s = float(np.interp(0.0, beyond[around], times_s[around]))
                self._taken_s[name] = when_s - self._from_s

    def summary(self, totals: Totals) -> dict[str, Any]:
        """None for a level that is never reached."""
        if not self._levels:
            return {}
        minutes = {name: taken_s / 60 for name, taken_s in self._taken_s.items()}
        return {
            **{f"until_{name.rpartition('_')[0]}_min": minutes.get(name) for name in self._levels},
            "until": {"from_h": self._from_s / HOUR_S, **self._levels},
        }

    def warnings(self, summary: dict[str, Any], totals: Totals) -> list[str]:
        return [
            f"hvac.until.{name} is reached within {_LEAST_STEPS} steps of {self._step_s:g} s, "
            "so its time is rough. Take a shorter simulation.step_s."
            for name in self._levels
            if 0 < self._taken_s.get(name, 0) < _LEAST_STEPS * self._step_s
        ]
