"""Blocks as plain text."""

import re
from collections.abc import Iterable, Sequence
from typing import Literal

from railload.findings.blocks import Block, Table, in_sequence

_UNLIMITED_WIDTH = 240
_GAP = 3
_LONGEST_WHOLE_WORD = 16
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def escaped(text: str) -> str:
    """Spell out control characters, which a terminal would obey."""
    return _CONTROL.sub(lambda found: f"\\x{ord(found[0]):02x}", text)


def as_text(blocks: Iterable[Block], width: int | None = None) -> str:
    """Cells fold to fit a `width`, and nothing is cut off."""
    return "\n\n".join(
        escaped(block) if isinstance(block, str) else _table_text(block, width or _UNLIMITED_WIDTH)
        for block in in_sequence(blocks)
        if isinstance(block, str) or block.rows
    )


def _table_text(table: Table, width: int) -> str:
    """A table too wide for whole words goes on below, with its text columns once more."""
    header = table.header or [""] * len(table.rows[0])
    columns = [
        [escaped(str(cell)) for cell in each] for each in zip(header, *table.rows, strict=False)
    ]
    least = [
        min(max(map(len, " ".join(each).split()), default=1), _LONGEST_WHOLE_WORD)
        for each in columns
    ]
    labels = list(range(min(table.text_columns, len(columns))))
    parts = [labels.copy()]
    for index in range(len(labels), len(columns)):
        is_change = header[index] in {"Δ", "Δ %"}  # it stays beside its figure
        needed = sum(least[each] + _GAP for each in parts[-1]) + least[index] + 2
        if needed > width and len(parts[-1]) > len(labels) + is_change:
            parts.append([*labels, *[parts[-1].pop() for _ in range(is_change)]])
        parts[-1].append(index)
    body = "\n\n".join(
        _columns_text(table, [columns[n] for n in part], [least[n] for n in part], width)
        for part in parts
    )
    return escaped("\n".join(filter(None, (table.title, body, table.note and f"\n{table.note}"))))


def _columns_text(
    table: Table, columns: Sequence[Sequence[str]], least: Sequence[int], width: int
) -> str:
    from rich import box
    from rich.cells import cell_len
    from rich.console import Console
    from rich.table import Table as Grid

    widths = [max(map(cell_len, "\n".join(each).split("\n"))) for each in columns]
    room = width - (_GAP if table.header else 2) * (len(columns) - 1) - 2
    for floors in (least, [2] * len(columns)):  # words are broken only if nothing else will do
        spare = [n for n, floor in enumerate(floors) if widths[n] > floor]
        while spare and sum(widths) > room:
            widths[max(spare, key=widths.__getitem__)] -= 1
            spare = [n for n in spare if widths[n] > floors[n]]
    headed = bool(table.header)
    grid = Grid(box=box.SIMPLE_HEAD if headed else None, show_header=headed, show_edge=False)
    for index, column in enumerate(columns):
        side: Literal["left", "right"] = "left" if index < table.text_columns else "right"
        grid.add_column(column[0], justify=side, overflow="fold", width=widths[index])
    for row in zip(*(column[1:] for column in columns), strict=True):
        grid.add_row(*row)
    console = Console(markup=False, highlight=False, emoji=False, width=width, force_jupyter=False)
    lines = console.render_lines(grid, pad=False)
    return "\n".join("".join(piece.text for piece in line).rstrip() for line in lines)
