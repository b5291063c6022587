"""What a run produces: rows, and a description of the case."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime, tzinfo
from typing import Any, NamedTuple

import numpy as np
import pydantic_core

from railload.results.layout import to_json
from simcore.arrays import Array, Mask

# The last axis of `Rows.surface_values`. A table has a column NAME_QUANTITY for each.
SURFACE_QUANTITIES = ("sol_air_c", "inner_temp_c", "heat_flow_w")
SURFACE_DATASETS = [f"surface_{quantity}" for quantity in SURFACE_QUANTITIES]


@dataclass(frozen=True)
class Rows:
    time_s: Array  # the end of each interval, in UTC
    columns: tuple[str, ...]
    values: Array  # (row, column)
    surfaces: tuple[str, ...]
    surface_values: Array  # (row, surface, quantity)

    def __len__(self) -> int:
        return len(self.time_s)

    def __getitem__(self, column: str) -> Array:
        return self.values[:, self.columns.index(column)]

    def taken(self, rows: slice) -> "Rows":
        return Rows(
            self.time_s[rows],
            self.columns,
            self.values[rows],
            self.surfaces,
            self.surface_values[rows],
        )

    @staticmethod
    def joined(pieces: Sequence["Rows"]) -> "Rows":
        if len(pieces) == 1:
            return pieces[0]
        return Rows(
            np.concatenate([piece.time_s for piece in pieces]),
            pieces[0].columns,
            np.concatenate([piece.values for piece in pieces]),
            pieces[0].surfaces,
            np.concatenate([piece.surface_values for piece in pieces]),
        )


class RowStream:
    """Gathers small chunks, since each write costs as much as simulating weeks."""

    _LEAST_ROWS = 4096

    def __init__(self, write: Callable[[int, Rows], object]) -> None:
        self._write, self._written = write, 0
        self._waiting: list[Rows] = []

    def take(self, rows: Rows) -> None:
        self._waiting.append(rows)
        if sum(map(len, self._waiting)) >= self._LEAST_ROWS:
            self.flush()

    def flush(self) -> None:
        if self._waiting:
            rows, self._waiting = Rows.joined(self._waiting), []
            self._write(self._written, rows)
            self._written += len(rows)


@dataclass(frozen=True)
class Case:
    """All that is known of a case besides its rows, in types that JSON holds."""

    summary: dict[str, Any] = field(default_factory=dict)
    timezone: str = "UTC"
    stops: list[dict[str, Any]] = field(default_factory=list)
    inputs: dict[str, str] = field(default_factory=dict)  # SHA-256 by file name
    varied: dict[str, Any] = field(default_factory=dict)
    error: str = ""  # why the case failed, in which event it has no rows and no summary
    _stored: bytes = field(default=b"", init=False, repr=False, compare=False)

    def flattened(self) -> dict[str, Any]:
        """The varied keys and the summary, or the `error`."""
        return {**self.varied, **self.summary, **({"error": self.error} if self.error else {})}

    def to_json(self) -> bytes:
        """In UTF-8."""
        if self._stored:
            return self._stored
        fields = {name: value for name, value in vars(self).items() if name != "_stored"}
        # Five times as fast. What is at all unusual goes the strict way, which refuses NaN.
        with suppress(ValueError):
            text = pydantic_core.to_json(fields)
            if b"NaN" not in text and b"Infinity" not in text:
                return text
        return to_json(fields).encode()

    @staticmethod
    def from_json(text: bytes) -> "Case":
        case = Case(**pydantic_core.from_json(text))
        object.__setattr__(case, "_stored", text)
        return case


class Figures(NamedTuple):
    """The summaries' plain numbers by case, NaN where a case has none."""

    quantities: dict[str, Array]
    failed: Mask

    @staticmethod
    def of(cases: Sequence[Case]) -> "Figures":
        found = Figures({}, np.zeros(len(cases), dtype=bool))
        for index, case in enumerate(cases):
            found.failed[index] = bool(case.error)
            for name, value in case.summary.items():
                if isinstance(value, float):
                    if name not in found.quantities:
                        found.quantities[name] = np.full(len(cases), np.nan)
                    found.quantities[name][index] = value
        return found


def zone_name(zone: tzinfo) -> str:
    """A name such as Asia/Shanghai, or an offset such as +08:00."""
    return getattr(zone, "key", None) or datetime(2000, 1, 1, tzinfo=zone).isoformat()[19:25]
