"""The result of a run or a study, in memory or in a file."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from railload.results.records import SURFACE_QUANTITIES, Case, Figures, Rows
from simcore.errors import InputError
from weather.time_zones import time_zone

if TYPE_CHECKING:
    import pandas as pd

_ROWS_PER_FRAME = 2048


@dataclass(frozen=True)
class Contents:
    """What a `Result` holds. Reports and comparisons read it, but it is not public."""

    kind: str
    scenario: dict[str, Any]
    cases: Sequence[Case]
    read_rows: Callable[[int], Rows]
    findings: dict[str, Any] = field(default_factory=dict)
    path: Path | None = None
    read_pieces: Callable[[int], Iterator[Rows]] | None = None  # a file's rows, a few at a time
    read_figures: Callable[[], Figures] | None = None  # a file's, without parsing every case


class Result:
    """One case from a run, or many from a study. Rows in a file are read when asked for."""

    def __init__(self, contents: Contents) -> None:
        self._contents = contents

    @property
    def path(self) -> Path | None:
        """The HDF5 file, if there is one."""
        return self._contents.path

    @property
    def scenario(self) -> dict[str, Any]:
        """The resolved scenario, before a sweep varied it."""
        return self._contents.scenario

    @property
    def cases(self) -> list[dict[str, Any]]:
        """Each case's varied keys and summary, or its `error`, in grid order."""
        return [case.flattened() for case in self._contents.cases]

    @property
    def summary(self) -> dict[str, Any]:
        """What the command that made this result prints with --json."""
        contents = self._contents
        if contents.findings:
            return contents.findings
        return contents.cases[0].summary if contents.kind == "run" else {"cases": self.cases}

    def to_dataframe(self, case: int | None = None) -> "pd.DataFrame":
        """The rows of one case, or of all. A study's start with `case` and the varied keys."""
        import pandas as pd

        return pd.concat(frames_of(self, case), ignore_index=True)

    def __repr__(self) -> str:
        cases = self._contents.cases
        if self._contents.kind != "run":
            return f"<Result of {self._contents.kind}: {len(cases)} cases>"
        summary = cases[0].summary
        peaks = ", ".join(
            f"peak {name} {summary[f'peak_{name}_kw']:.1f} kW" for name in ("cooling", "heating")
        )
        return "\n".join(
            [f"<Result: {peaks}>", *(f"warning: {text}" for text in summary["warnings"])]
        )


def contents_of(result: Result) -> Contents:
    return result._contents


def frames_of(result: Result, case: int | None = None) -> Iterator["pd.DataFrame"]:
    """The rows of `to_dataframe`, some thousands at a time, each with the columns of its cases."""
    contents = contents_of(result)
    cases = contents.cases
    if case is not None:
        if not 0 <= case < len(cases):
            raise InputError(f"there is no case {case}. Count from 0 to {len(cases) - 1}.")
        if cases[case].error:
            raise InputError(f"case {case} failed, and has no rows: {cases[case].error}")
    chosen = range(len(cases)) if case is None else [case]
    timezone = next((cases[index].timezone for index in chosen if not cases[index].error), None)
    if timezone is None:
        raise InputError("no case has rows. See the errors with `railload compare`.")
    read = contents.read_pieces or (lambda index: iter([contents.read_rows(index)]))
    labels: list[dict[str, Any]] = []
    pieces: list[Rows] = []
    count = 0
    for index in chosen:
        for rows in () if (each := cases[index]).error else read(index):
            if pieces and (
                count + len(rows) > _ROWS_PER_FRAME
                or (rows.columns, rows.surfaces) != (pieces[0].columns, pieces[0].surfaces)
            ):
                yield _frame(labels, pieces, timezone)
                labels, pieces, count = [], [], 0
            labels.append({} if contents.kind == "run" else {"case": index, **each.varied})
            pieces.append(rows)
            count += len(rows)
    yield _frame(labels, pieces, timezone)


def _frame(labels: list[dict[str, Any]], pieces: list[Rows], timezone: str) -> "pd.DataFrame":
    import pandas as pd

    rows, lengths = Rows.joined(pieces), [len(piece) for piece in pieces]
    columns: dict[str, Any] = {
        key: pd.Series([each.get(key) for each in labels]).repeat(lengths).array
        for key in dict.fromkeys(key for each in labels for key in each)
    }
    stamps = pd.to_datetime((rows.time_s * 1000).round().astype("int64"), unit="ms", utc=True)
    columns["time"] = stamps.tz_convert(time_zone(timezone))
    columns |= dict(zip(rows.columns, rows.values.T, strict=True))
    for s, surface in enumerate(rows.surfaces):
        for q, quantity in enumerate(SURFACE_QUANTITIES):
            columns[f"{surface}_{quantity}"] = rows.surface_values[:, s, q]
    return pd.DataFrame(columns)
