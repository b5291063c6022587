"""What a worker does: run cases, and write them as frames."""

import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import IO, Any

from railload.engine.plan import Plan, make_plan
from railload.engine.simulation import simulate, simulate_together
from railload.engine.stages import Stages
from railload.results.records import Case, Rows, RowStream
from railload.studies.sweep import frames
from railload.studies.sweep.grid import Grid
from railload.studies.sweep.samples import Samples
from scenarios.loading import load
from scenarios.schema.scenario import Scenario
from simcore.errors import InputError

# Like work done together stays in the processor's caches, which saves a fifth of a short case.
_TOGETHER, _MOST_SHORT_STEPS = 16, 3000

_Whole = tuple[Case, Rows]


@dataclass(frozen=True)
class Job:
    scenario: Scenario
    grid: Grid | Samples
    stages: Stages = field(default_factory=Stages)

    def plan(self, varied: Mapping[str, Any]) -> Plan:
        return make_plan(load(self.scenario, self.grid.overrides(varied)), self.stages)

    def run_into(self, batch: Path, cases: Sequence[int]) -> float:
        with batch.open("xb", buffering=2**20) as stream:
            return self.run(stream, cases)

    def run(self, stream: IO[bytes], cases: Sequence[int]) -> float:
        """Return the seconds of work that it took."""
        began = time.thread_time()
        for first in range(0, len(cases), _TOGETHER):
            group = cases[first : first + _TOGETHER]
            plans = {case: self._plan_or_error(self.grid[case]) for case in group}
            finished = _short_cases(plans)
            for case, plan in plans.items():
                self._run_case(stream, case, plan, finished.get(case))
                if case not in finished:
                    stream.flush()
            stream.flush()
        return time.thread_time() - began

    def warm_up(self, case: int) -> None:
        """Start a case, so that workers inherit the compiled engine and its first stages.

        Here, unlike on a thread, Ctrl-C can stop the compiler.
        """

        def stop(_: Rows) -> None:
            raise StopIteration

        with suppress(Exception):
            simulate(self.plan(self.grid[case]), stop)

    def _plan_or_error(self, varied: Mapping[str, Any]) -> Plan | Exception:
        try:
            return self.plan(varied)
        except Exception as error:
            return error

    def _run_case(
        self, stream: IO[bytes], case: int, plan: Plan | Exception, finished: _Whole | None
    ) -> None:
        varied, start = self.grid[case], stream.tell()
        rows = RowStream(lambda _, piece: frames.write_rows(stream, case, piece))
        try:
            if isinstance(plan, Exception):
                raise plan
            if finished:
                rows.take(finished[1])
            described = finished[0] if finished else simulate(plan, rows.take)
            rows.flush()
            frames.write_case(stream, case, replace(described, varied=varied))
        except (OSError, MemoryError):  # the machine's fault, which --resume can get past
            raise
        except Exception as error:
            stream.seek(start)
            stream.truncate()
            reason = (
                str(error)
                if isinstance(error, InputError)
                else f"railload failed with {error!r}. Please report this, with the scenario."
            )
            frames.write_case(stream, case, Case(varied=varied, error=reason))


def _short_cases(plans: Mapping[int, Plan | Exception]) -> dict[int, _Whole]:
    """Empty if one of them fails: each then runs by itself."""
    short = {
        case: plan
        for case, plan in plans.items()
        if isinstance(plan, Plan)
        and plan.journey.duration_s <= _MOST_SHORT_STEPS * plan.scenario.simulation.resolved_step_s
    }
    with suppress(Exception):
        return dict(zip(short, simulate_together(list(short.values())), strict=True))
    return {}
