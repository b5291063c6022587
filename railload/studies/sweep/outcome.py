"""What a sweep has to say of its cases as a whole."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from railload.results.records import Case
from railload.studies.sweep.grid import Grid
from railload.studies.warnings import CaseWarnings
from simcore.errors import InputError


class NothingRan(InputError):
    """Every case failed, so there is nothing to keep."""


class Outcome:
    def __init__(self, grid: Grid) -> None:
        self._grid, self._warnings = grid, CaseWarnings()
        self._figure_hashes = np.zeros(len(grid), dtype=np.int64)

    def add(self, cases: Iterable[Case]) -> None:
        """The next cases in grid order."""
        for case in cases:
            figures = tuple(value for value in case.summary.values() if type(value) is float)
            self._figure_hashes[self._warnings.cases] = hash(figures)
            self._warnings.add(case)

    def findings(self) -> dict[str, Any]:
        told = self._warnings
        if told.failed == told.cases:
            raise NothingRan(f"{told.first_error}\nEvery case failed, the first as above.")
        idle = [
            f"{what} changed no figure of any case. Check that the scenario uses it."
            for what in self._grid.without_effect(self._figure_hashes)
        ]
        return {
            **self._grid.described(),
            "case_count": told.cases,
            "failed_count": told.failed,
            "warnings": told.warnings() + idle,
        }
