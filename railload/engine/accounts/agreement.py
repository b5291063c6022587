"""How well a run agrees with its log."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from railload.engine.accounts import Account, Chunk, Totals
from railload.engine.logged import row_edges_s, simulated
from railload.engine.plan import Plan
from scenarios.logs.columns import POWERS
from simcore.arrays import Array
from simcore.cabin.records import State
from weather.tables.intervals import means_between

# An RMS error beyond which the run did not meet what the car met, and the key that mends that.
_CONDITIONS = {
    "outdoor_temp_c": (1.0, "K", "weather.files"),
    "speed_kmh": (10.0, "km/h", "route.file"),
}


class Pairs(NamedTuple):
    """Means over the log's rows or the run's, whichever are longer. Gaps are left out."""

    middles_s: Array  # from the start of the run
    durations_s: Array
    measured: Array
    simulated: Array

    def taken(self, rows: Any) -> "Pairs":
        return Pairs(*(part[rows] for part in self))


class Agreement(Account):
    def __init__(self, plan: Plan, start: State) -> None:
        super().__init__(plan, start)
        self._edges_s = [np.zeros(1)]
        self._columns: dict[str, list[Array]] = {}

    def add(self, chunk: Chunk) -> None:
        self._edges_s.append(row_edges_s(self.plan, chunk.rows)[1:])
        for name, values in simulated(self.plan, chunk.rows).items():
            self._columns.setdefault(name, []).append(values.copy())

    def pairs(self) -> dict[str, Pairs]:
        run, own_s = self.plan.log, np.concatenate(self._edges_s)
        assert run is not None
        edges_s = run.edges_s if run.log.usual_step_s >= np.diff(own_s).max() - 1e-3 else own_s
        found = {}
        for name, pieces in self._columns.items():
            pairs = Pairs(
                (edges_s[1:] + edges_s[:-1]) / 2,
                np.diff(edges_s),
                means_between(run.edges_s, run.log.columns[name], edges_s),
                means_between(own_s, np.concatenate(pieces), edges_s, least=0.99),
            )
            if (known := ~np.isnan(pairs.measured + pairs.simulated)).any():
                found[name] = pairs.taken(known)
        return found

    def summary(self, totals: Totals) -> dict[str, Any]:
        run = self.plan.log
        assert run is not None
        errors = {name: errors_of(name, [pairs]) for name, pairs in self.pairs().items()}
        return {
            "log": {"file": run.log.file.name, "driven_by": list(run.drivers), "errors": errors}
        }

    def warnings(self, summary: dict[str, Any], totals: Totals) -> list[str]:
        return list(self._cautions(summary["log"]["file"], summary["log"]["errors"]))

    def _cautions(self, file: str, errors: dict[str, Any]) -> Iterator[str]:
        assert self.plan.log is not None
        for name in self.plan.log.compared:
            if name not in errors:
                yield f"{file}: {name} was not compared, since the run has no such values."
            elif name in _CONDITIONS and errors[name]["rms"] > _CONDITIONS[name][0]:
                _, unit, key = _CONDITIONS[name]
                yield (
                    f"{file}: its {name} differs from the run's by {errors[name]['rms']:.1f} "
                    f"{unit} RMS. Check the time zones, or give the log as {key}."
                )


def errors_of(column: str, several: Sequence[Pairs]) -> dict[str, Any]:
    """Simulated less measured, in the column's unit, weighted by time."""
    _, durations_s, measured, run = map(np.concatenate, zip(*several, strict=True))
    mean, bias, square = (
        float(np.average(each, weights=durations_s))
        for each in (measured, run - measured, (run - measured) ** 2)
    )
    errors = {
        "bias": bias,
        "rms": square**0.5,
        "measured_mean": mean,
        "rows": len(measured),
        "row_s": float(np.median(durations_s)),
    }
    if column in POWERS and mean > 0:
        errors |= {"nmbe_pct": 100 * bias / mean, "cv_rmse_pct": 100 * square**0.5 / mean}
    return errors
