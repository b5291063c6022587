"""The cases of one or more results side by side, with their differences from a baseline."""

import os
from collections.abc import Container, Iterable, Iterator, Sequence
from itertools import chain, starmap
from typing import TYPE_CHECKING, Any

from railload.arguments import ArgumentError
from railload.findings.blocks import Block
from railload.findings.comparison import cases_table, has_per_cent
from railload.findings.savings import savings_table
from railload.findings.shown import Shown
from railload.results.reader import open_results
from railload.results.records import Case
from railload.results.result import Result, contents_of
from railload.studies.savings import ranked_savings
from railload.studies.warnings import CaseWarnings
from scenarios.schema.base import is_number
from scenarios.schema.messages import dotted
from scenarios.schema.sweep import VARIANT
from simcore.errors import InputError, suggestion

if TYPE_CHECKING:
    import pandas as pd

ResultSource = Result | str | os.PathLike[str]

_LOADS = ("peak_cooling_kw", "cooling_kwh", "peak_heating_kw", "heating_kwh", "electric_kwh")
_BATTERY = ("peak_service_electric_kw", "max_trip_electric_kwh")
_CABIN = ("max_cabin_temp_c", "min_cabin_temp_c", "max_cabin_rh_pct", "max_co2_ppm")
_MOST_RANKED = 100_000
_NOT_SETTINGS = ("title", "source", "sweep")


class Comparison:
    """Cases are read as they are needed, so that memory does not grow with their number."""

    def __init__(
        self, results: Sequence[Result], baseline: int | None = None, figures: Sequence[str] = ()
    ) -> None:
        self._results = results
        self._names = [str(each.path or f"result {n}") for n, each in enumerate(results)]
        self._lowest: dict[str, float] = {}
        self._highest: dict[str, float] = {}
        self.warnings: list[str] = []
        self.keys: dict[str, None] = {}  # those that the cases vary
        self.count = 0
        for name, result in zip(self._names, results, strict=True):
            self._survey(name, result)
        self._settings = _differing_settings(results, self.keys)
        self.baseline, self._base = self._find_baseline(baseline)
        for name in figures:
            if name not in self._lowest:
                raise InputError(f'no figure "{name}". {suggestion(name, self._lowest)}')
        self.figures = list(dict.fromkeys(figures)) or self._telling_figures()
        loads = [name for name in self.figures if name in _LOADS]
        # Those whose differences a table has room for.
        self.main_figures = self.figures if figures else loads or self.figures
        self.savings: list[dict[str, Any]] = []
        if (VARIANT in self.keys or self.file_count > 1) and self.count <= _MOST_RANKED:
            self.savings, unranked = ranked_savings(self.cases(), self.baseline, list(self.keys))
            self.warnings += unranked

    @property
    def file_count(self) -> int:
        return len(self._results)

    def cases(self) -> Iterator[dict[str, Any]]:
        """Each case's varied keys and summary. Of several files, also its file and own settings."""
        for name, result, settings in zip(self._names, self._results, self._settings, strict=True):
            source = {"file": name, **settings} if self.file_count > 1 else {}
            for case in contents_of(result).cases:
                yield source | case.flattened()

    def settings_shown(self, most: int) -> list[str]:
        """The keys in which the files' scenarios differ, if they are few enough to be the point."""
        names = [name for name in dict.fromkeys(chain(*self._settings)) if name not in self.keys]
        return names if len(names) <= most else []

    def differences(self, case: dict[str, Any]) -> dict[str, float | None]:
        """From the baseline, in each figure's unit and in per cent. None where there is none."""
        found: dict[str, float | None] = {}
        for name in self.figures:
            base = self._base.get(name)
            change = None if base is None or name not in case else case[name] - base
            found[f"difference_{name}"] = change
            if has_per_cent(name):
                found[f"change_{name}_pct"] = (
                    100 * change / abs(base) if base and change is not None else None
                )
        return found

    def _survey(self, name: str, result: Result) -> None:
        told = CaseWarnings(result.summary.get("variants"))
        for case in contents_of(result).cases:
            told.add(case)
            self._note(case)
        if not told.cases:
            raise InputError(f"{name}: it holds no cases. Give the file of a run or of a sweep.")
        self.count += told.cases
        prefix = f"{name}: " * (self.file_count > 1)
        self.warnings += [prefix + text for text in told.warnings()]

    def _note(self, case: Case) -> None:
        self.keys |= dict.fromkeys(case.varied)
        for name, value in case.summary.items():
            if is_number(value):
                self._lowest[name] = min(self._lowest.get(name, value), value)
                self._highest[name] = max(self._highest.get(name, value), value)

    def _find_baseline(self, wanted: int | None) -> tuple[int, dict[str, Any]]:
        for index, case in enumerate(self.cases()):
            if index == wanted and "error" in case:
                raise ArgumentError(f"`baseline`: case {index} failed. Choose another.")
            if wanted in {index, None} and "error" not in case:
                return index, case
        raise ArgumentError(
            f"`baseline`: there is no case {wanted}. Count from 0 to {self.count - 1}."
        )

    def _telling_figures(self) -> list[str]:
        loads = [name for name in _LOADS if self._highest.get(name)]
        if self._highest.get("trip_count", 1) > 1:
            loads += [name for name in _BATTERY if self._highest.get(name)]
        known = [name for name in _CABIN if name in self._highest]
        cabin = [name for name in known if self._highest[name] - self._lowest[name] >= 0.05]
        return loads + cabin or known


class ComparedCases(Shown):
    """Cases side by side. They are read from their files when asked for."""

    def __init__(self, comparison: Comparison) -> None:
        self._comparison = comparison

    @property
    def baseline(self) -> int:
        """The case from which the differences are taken, counted from 0."""
        return self._comparison.baseline

    @property
    def warnings(self) -> list[str]:
        """Those of the cases, and their failures."""
        return self._comparison.warnings

    @property
    def summary(self) -> dict[str, Any]:
        """What the command prints with --json."""
        cases = list(self._comparison.cases())
        return {
            "cases": cases,
            "differences": list(map(self._comparison.differences, cases)),
            "savings": self._comparison.savings,
            "warnings": self.warnings,
            "baseline": self.baseline,
        }

    def to_dataframe(self) -> "pd.DataFrame":
        """A row for each case: what sets it apart, its figures, and their differences."""
        import pandas as pd

        table = pd.DataFrame(starmap(self._row, enumerate(self._comparison.cases())))
        first = [name for name in ("case", "file", *self._comparison.keys) if name in table]
        last = ["warnings", "error"]
        middle = [name for name in table if name not in (*first, *last)]
        middle.sort(key=lambda name: "." not in name)  # scenario keys before figures
        return table[first + middle + last]

    def _row(self, index: int, case: dict[str, Any]) -> dict[str, Any]:
        kept: dict[str, Any] = {}
        for name, value in case.items():
            if name == "terms" or name.startswith("at_peak_"):
                continue
            if isinstance(value, dict) and name not in {"until", *self._comparison.keys}:
                kept |= {key.replace(".", "_"): each for key, each in _leaves(value, (name,))}
            else:
                kept[name] = value
        remarks = {"warnings": " ".join(case.get("warnings", ())), "error": case.get("error", "")}
        return {"case": index, **kept, **self._comparison.differences(case), **remarks}

    def _blocks(self) -> Iterable[Block]:
        return [cases_table("", self._comparison), savings_table(self._comparison.savings)]


def compare(
    results: ResultSource | Iterable[ResultSource],
    *,
    baseline: int | None = None,
    figures: Sequence[str] = (),
) -> ComparedCases:
    """Set the cases of one or more results, or result files, against a baseline.

    Left out, `baseline` is the first case that ran, and `figures` are the loads and the cabin
    conditions that differ. Any number in a summary can be a figure.
    """
    given = [results] if isinstance(results, Result | str | os.PathLike) else list(results)
    if not given:
        raise ArgumentError("`results` is empty. Give at least one.")
    opened = [each if isinstance(each, Result) else open_results(each) for each in given]
    return ComparedCases(
        Comparison(opened, baseline, [figures] if isinstance(figures, str) else figures)
    )


def comparison_of(result: ComparedCases) -> Comparison:
    return result._comparison


def _differing_settings(results: Sequence[Result], varied: Container[str]) -> list[dict[str, Any]]:
    """For each result, its values of the scenario keys that differ between or within results."""
    each = [dict(_leaves(result.scenario, ())) for result in results]
    names = dict.fromkeys(chain(*each))
    differing = [
        name
        for name in names
        if name in varied or any(own.get(name) != each[0].get(name) for own in each)
    ]
    return [{name: own[name] for name in differing if name in own} for own in each]


def _leaves(tree: Any, path: tuple[str | int, ...]) -> Iterator[tuple[str, Any]]:
    if isinstance(tree, dict):
        for name, inner in tree.items():
            if name not in _NOT_SETTINGS:
                yield from _leaves(inner, (*path, name))
    elif isinstance(tree, list) and tree and isinstance(tree[0], dict):
        for index, inner in enumerate(tree):
            yield from _leaves(inner, (*path, index))
    else:
        yield dotted(path), tree
