"""Figures, verdicts and tables. `cli/printing.py` and `reports/page.html` each lay them out."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Tile:
    """A headline figure."""

    label: str
    value: str
    unit: str = ""
    note: str = ""


@dataclass(frozen=True)
class Finding:
    """A sentence of the verdict. `passed` is None where nothing was there to pass."""

    text: str
    passed: bool | None = None


@dataclass(frozen=True)
class Marked:
    """A table's cell that is an estimate or, if not `surely`, whose source has some."""

    text: str
    surely: bool

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Table:
    """The first `text_columns` are set to the left, the rest to the right."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str | Marked]]
    text_columns: int = 1
    note: str = ""
    style: str = ""  # a class of the style sheet
