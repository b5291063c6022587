"""One log's run, at given keys and from a given start."""

from collections.abc import Callable, Mapping

import numpy as np

from railload.engine.accounts.agreement import Agreement, Pairs
from railload.engine.plan import Plan, make_plan
from railload.engine.simulation import simulate
from railload.engine.stages import Stages
from railload.engine.start import starting_state
from railload.results.records import Case, Rows
from scenarios.builders.walls import masses_of
from scenarios.loading import errors_at_key, load
from scenarios.logs.columns import CONDITIONS, POWERS
from scenarios.schema.scenario import Scenario
from simcore.arrays import Array
from simcore.cabin.records import FaceTemperatures, State
from simcore.errors import InputError, suggestion

_MOST_MASSES_APART = 3


class LogRuns:
    """The start is the scenario's or the log's, with the air, walls and masses each offset."""

    def __init__(self, name: str, scenario: Scenario, stages: Stages) -> None:
        self.name, self._scenario, self._stages = name, scenario, stages
        self._latest: tuple[dict[str, float], Plan, State, list[str]] | None = None

    def plan(self, values: Mapping[str, float]) -> Plan:
        return self._prepared(values)[0]

    def offset_count(self, values: Mapping[str, float]) -> int:
        return 2 + min(len(masses_of(self.plan(values).scenario.vehicle)), _MOST_MASSES_APART)

    def run(
        self,
        values: Mapping[str, float],
        offsets_k: Array,
        take_rows: Callable[[Rows], object] = lambda _: None,
    ) -> tuple[Case, dict[str, Pairs]]:
        plan, start, warnings = self._prepared(values)
        state = _offset(plan, start, offsets_k) if len(offsets_k) else start.copy()
        agreement = Agreement(plan, state)
        case = simulate(plan, take_rows, state, agreement.add)
        if not len(offsets_k):
            case.summary["warnings"] += warnings
        return case, agreement.pairs()

    def fitted_columns(self, values: Mapping[str, float], compared: list[str]) -> list[str]:
        plan = self.plan(values)
        assert plan.log is not None and plan.scenario.log is not None
        outputs = [name for name in compared if name not in CONDITIONS]
        if not outputs:
            raise nothing_to_compare(self.name)
        for name in plan.scenario.log.fit_to or ():
            if name not in outputs:
                with errors_at_key(plan.scenario, "log.fit_to"):
                    raise InputError(
                        f'"{name}" is not compared in {self.name}. ' + suggestion(name, outputs)
                    )
        powers = [name for name in outputs if name in POWERS]
        temperature = [name for name in outputs if name == "cabin_temp_c"]
        usual = temperature + powers if plan.log.drive == "heat" else powers or temperature
        return list(plan.scenario.log.fit_to or usual or outputs)

    def _prepared(self, values: Mapping[str, float]) -> tuple[Plan, State, list[str]]:
        if self._latest is None or self._latest[0] != values:
            plan = make_plan(load(self._scenario, values), self._stages)
            self._latest = dict(values), plan, *starting_state(plan)
        return self._latest[1:]


def nothing_to_compare(file: str) -> InputError:
    return InputError(
        f"{file}: no column is left to compare. Add cabin_temp_c or heating_w, or name their "
        "headers in log.columns."
    )


def _offset(plan: Plan, start: State, offsets_k: Array) -> State:
    """Conduction is linear, so the state that the offsets alone would bring can be added."""
    body = plan.car.body
    air_k, walls_k, *masses_k = offsets_k
    inner_k, first = np.full(len(body.parts), walls_k), len(body.surfaces) + len(body.windows)
    for index in range(len(body.masses) if masses_k else 0):
        inner_k[first + index] = masses_k[min(index, len(masses_k) - 1)]
    outer_k = inner_k * body.faces.is_mirrored
    added = body.settled_state(
        np.array([air_k, 0.0, 0.0, walls_k]), FaceTemperatures(*(outer_k, inner_k) * 3)
    )
    return State(*(own + more for own, more in zip(start, added, strict=True)))
