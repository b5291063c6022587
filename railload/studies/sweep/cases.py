"""What a worker does: run cases, and write them as frames."""

import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import IO, Any

from railload.engine.plan import Plan, make_plan
from railload.engine.simulation import simulate
from railload.engine.stages import Stages
from railload.results.records import Case, Rows, RowStream
from railload.studies.sweep import frames
from railload.studies.sweep.grid import Grid
from railload.studies.sweep.samples import Samples
from scenarios.loading import load
from scenarios.schema.scenario import Scenario
from simcore.errors import InputError

# Like work done together stays in the processor's caches, which saves a tenth of a short case.
_PLANNED_TOGETHER = 16


@dataclass(frozen=True)
class Job:
    scenario: Scenario
    grid: Grid | Samples
    stages: Stages = field(default_factory=Stages)

    def plan(self, varied: Mapping[str, Any]) -> Plan:
        return make_plan(load(self.scenario, self.grid.overrides(varied)), self.stages)

    def run_into(self, batch: Path, cases: Sequence[int]) -> float:
        with batch.open("xb") as stream:
            return self.run(stream, cases)

    def run(self, stream: IO[bytes], cases: Sequence[int]) -> float:
        """Return the seconds of work that it took."""
        began = time.thread_time()
        for first in range(0, len(cases), _PLANNED_TOGETHER):
            group = cases[first : first + _PLANNED_TOGETHER]
            plans = [self._plan_or_error(self.grid[case]) for case in group]
            for case, plan in zip(group, plans, strict=True):
                self._run_case(stream, case, plan)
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

    def _run_case(self, stream: IO[bytes], case: int, plan: Plan | Exception) -> None:
        varied, start = self.grid[case], stream.tell()
        rows = RowStream(lambda _, piece: frames.write_rows(stream, case, piece))
        try:
            if isinstance(plan, Exception):
                raise plan
            described = simulate(plan, rows.take)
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
