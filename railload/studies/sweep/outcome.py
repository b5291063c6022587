"""What a sweep has to say of its cases as a whole."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

import numpy as np

from railload.results.grid import HEADLINE_FIGURES
from railload.results.records import Case
from railload.studies.sweep.grid import Grid
from railload.studies.sweep.samples import Samples
from railload.studies.warnings import CaseWarnings
from scenarios.schema.sweep import VARIANT
from simcore.arrays import Array
from simcore.errors import InputError


class NothingRan(InputError):
    """Every case failed, so there is nothing to keep."""


class Outcome:
    def __init__(self, grid: Grid | Samples) -> None:
        self._grid = grid
        self._warnings = CaseWarnings(grid.variants if isinstance(grid, Grid) else None)
        self._figure_hashes = np.zeros(len(grid), dtype=np.int64)
        self._figures: dict[str, Array] = defaultdict(lambda: np.full(len(grid), np.nan))

    def add(self, cases: Iterable[Case]) -> None:
        """The next cases in grid order."""
        for case in cases:
            figures = tuple(value for value in case.summary.values() if type(value) is float)
            self._figure_hashes[self._warnings.cases] = hash(figures)
            for name in HEADLINE_FIGURES:
                if case.summary.get(name) is not None:
                    self._figures[name][self._warnings.cases] = case.summary[name]
            self._warnings.add(case)

    def findings(self, cases: Iterable[Case]) -> dict[str, Any]:
        """`cases` are all of them once more, and are read only to rank variants."""
        told = self._warnings
        if told.failed == told.cases:
            raise NothingRan(f"{told.first_error}\nEvery case failed, the first as above.")
        figures = {name: self._figures[name] for name in HEADLINE_FIGURES if name in self._figures}
        found = self._grid.findings(figures, self._figure_hashes)
        warnings = told.warnings() + found.pop("warnings")
        if "variants" in found:
            found["savings"], unranked = self._savings(cases, found["varied"])
            warnings += unranked
        return found | {"case_count": told.cases, "failed_count": told.failed, "warnings": warnings}

    def _savings(
        self, cases: Iterable[Case], axes: dict[str, list[Any]]
    ) -> tuple[list[dict[str, Any]], list[str]]:
        from railload.studies.savings import ranked_savings

        ran = np.flatnonzero(~np.isnan(self._figures["cooling_kwh"]))
        bases = ran[ran % len(axes[VARIANT]) == 0]
        if not len(bases):
            return [], []
        return ranked_savings(map(Case.flattened, cases), int(bases[0]), list(axes))
