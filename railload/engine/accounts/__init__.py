"""Each account follows a run as its chunks go by, and gives a part of the summary."""

from typing import Any, NamedTuple

from railload.engine.plan import Plan
from railload.results.records import Rows
from simcore.arrays import Array
from simcore.cabin.outputs import Integrals
from simcore.cabin.records import Duty, State


class Chunk(NamedTuple):
    rows: Rows
    steps: Integrals
    edges_s: Array  # of the steps
    duty: Duty


class Totals(NamedTuple):
    """Each column's integral over the run, and that of its size."""

    net: dict[str, float]
    gross: dict[str, float]
    end: State


class Account:
    def __init__(self, plan: Plan, start: State) -> None:
        """`start` changes as the run goes on."""
        self.plan = plan

    def add(self, chunk: Chunk) -> None:
        pass

    def summary(self, totals: Totals) -> dict[str, Any]:
        return {}

    def warnings(self, summary: dict[str, Any], totals: Totals) -> list[str]:
        """`summary` is that of all accounts."""
        return []
