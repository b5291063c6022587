"""Figures, verdicts and tables. `findings/text.py` and `reports/blocks.html` each lay them out."""

from collections.abc import Iterable, Iterator, Sequence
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


Block = Sequence[Tile] | Finding | Table | str


def in_sequence(blocks: Iterable[Block]) -> Iterator[Table | str]:
    """As tables and paragraphs alone, for a terminal or a notebook."""
    for block in blocks:
        if isinstance(block, Table | str):
            yield block
        elif isinstance(block, Finding):
            yield {True: "✓ ", False: "✗ ", None: ""}[block.passed] + block.text
        elif block:
            rows = [(tile.label, f"{tile.value} {tile.unit}".strip(), tile.note) for tile in block]
            yield Table("", (), rows, text_columns=3)
