"""What the convolution costs on a journey: its step, its switching by speed, and too few terms.

The whole series is set against `recursive` at a fine step, twice. Under a fixed outside film no
set is ever switched, so that difference is the step's. What the true film adds is the switching's.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from railload.engine.plan import Plan, make_plan
from railload.engine.simulation import simulate, simulate_whole
from railload.engine.stages import Stages
from railload.results.records import Case, Rows, RowStream
from railload.running import Progress
from scenarios.loading import load
from scenarios.schema.scenario import Scenario
from simcore.arrays import Array

FIGURES = ("peak_cooling_kw", "peak_heating_kw", "cooling_kwh", "heating_kwh")
_FINE_STEP_S = 60.0
# A series cut off here stands for the whole.
_AMPLE_TOLERANCE = 1e-10
_FINE, _WHOLE, _FIXED_FINE, _FIXED_WHOLE, _FIRST_CUT = range(5)


class TermCosts:
    def __init__(
        self, scenario: Scenario, step_s: float, counts: Sequence[int], progress: Progress | None
    ) -> None:
        self._scenario, self._progress, self._stages = scenario, progress, Stages()
        self._output_step_s = step_s * math.ceil(scenario.simulation.output_step_s / step_s - 1e-9)
        fine = {
            "simulation.conduction": "recursive",
            "simulation.step_s": step_s / math.ceil(step_s / _FINE_STEP_S),
            "simulation.terms": "auto",
            "simulation.tolerance": scenario.simulation.tolerance,
            "vehicle.outside_film": scenario.vehicle.outside_film,
        }
        auto = fine | {"simulation.conduction": "convolution", "simulation.step_s": step_s}
        whole = auto | {
            "simulation.tolerance": min(scenario.simulation.tolerance, _AMPLE_TOLERANCE)
        }
        fixed = {"vehicle.outside_film": self._mean_film_w_m2k(fine)}
        cut = (auto | {"simulation.terms": count} for count in counts)
        self.variants = [fine, whole, fine | fixed, whole | fixed, *cut, auto]
        self._cases: list[Case] = []
        self._conduction_w: list[Array] = []

    def columns(self) -> dict[str, list[Any]]:
        return {key: [each[key] for each in self.variants] for key in self.variants[0]}

    def run(self, write: Callable[[int, int, Rows], object] = lambda *_: None) -> list[Case]:
        """`write` takes the case, the number of its next row, and rows."""
        for index in range(len(self.variants)):
            self._run_variant(index, RowStream(partial(write, index)))
            if self._progress:
                self._progress((index + 1) / len(self.variants))
        return self._cases

    def rows(self, index: int) -> Rows:
        """Simulated again when asked for, so that a dozen long runs need not be held."""
        return simulate_whole(self._plan(self.variants[index]))[1]

    def findings(self) -> dict[str, Any]:
        cut = range(_FIRST_CUT, len(self.variants))
        return {
            "reference": {
                "step_s": self.variants[_FINE]["simulation.step_s"],
                **{name: self._cases[_FINE].summary[name] for name in FIGURES},
            },
            "method_cost": self._cost(_FINE, {_WHOLE: 1, _FINE: -1}),
            "step_cost": self._cost(_FINE, {_FIXED_WHOLE: 1, _FIXED_FINE: -1}),
            "switching_cost": self._cost(
                _FINE, {_WHOLE: 1, _FINE: -1, _FIXED_WHOLE: -1, _FIXED_FINE: 1}
            ),
            "term_costs": [
                {
                    "terms": self.variants[index]["simulation.terms"],
                    **self._cost(_WHOLE, {index: 1, _WHOLE: -1}),
                }
                for index in cut
            ],
            "auto_terms": self._cases[-1].summary.get("terms", {}),
            "warnings": self._cases[_FINE].summary["warnings"],
        }

    def _plan(self, variant: dict[str, Any]) -> Plan:
        alike = {
            "simulation.output_step_s": self._output_step_s,
            "simulation.wall_terms": None,
            "simulation.combined_films": True,  # as `convolution` always has them
        }
        plan = make_plan(load(self._scenario, variant | alike), self._stages)
        return replace(plan, row_breaks_s=())

    def _mean_film_w_m2k(self, variant: dict[str, Any]) -> float:
        plan, integrals = self._plan(variant), []
        simulate(
            plan, lambda rows: integrals.append(rows["outside_film_w_m2k"] @ rows["duration_s"])
        )
        return round(float(sum(integrals)) / plan.journey.duration_s, 9)

    def _run_variant(self, index: int, stream: RowStream) -> None:
        pieces: list[Array] = []

        def take(rows: Rows) -> None:
            pieces.append(rows["conduction_w"].copy())
            stream.take(rows)

        case = simulate(self._plan(self.variants[index]), take)
        stream.flush()
        self._cases.append(replace(case, varied=self.variants[index]))
        self._conduction_w.append(np.concatenate(pieces))

    def _cost(self, against: int, signs: dict[int, int]) -> dict[str, Any]:
        """The signed sum of some runs, and the figures of the run `against` with that added."""
        difference = {
            name: math.fsum(sign * self._cases[run].summary[name] for run, sign in signs.items())
            for name in FIGURES
        }
        errors_w = np.sum([sign * self._conduction_w[run] for run, sign in signs.items()], axis=0)
        worst_w = float(np.abs(errors_w).max())
        peak_w = float(np.abs(self._conduction_w[_FINE]).max())
        return {
            **{name: self._cases[against].summary[name] + difference[name] for name in FIGURES},
            "difference": difference,
            "conduction_error_w": worst_w,
            "conduction_error_pct": 100 * worst_w / peak_w if peak_w > 1e-6 else None,
        }
