"""Blocks as plain text."""

import re
from collections.abc import Iterable

from railload.findings.blocks import Block, Table, in_sequence

_UNLIMITED_WIDTH = 240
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
    from rich import box
    from rich.console import Console
    from rich.table import Table as Grid

    header = table.header
    grid = Grid(box=box.SIMPLE_HEAD if header else None, show_header=bool(header), show_edge=False)
    for index, heading in enumerate(header or [""] * len(table.rows[0])):
        grid.add_column(
            escaped(heading),
            justify="left" if index < table.text_columns else "right",
            overflow="fold",
        )
    for row in table.rows:
        grid.add_row(*(escaped(str(cell)) for cell in row))
    console = Console(markup=False, highlight=False, emoji=False, width=width, force_jupyter=False)
    lines = console.render_lines(grid, pad=False)
    body = "\n".join("".join(piece.text for piece in line).rstrip() for line in lines)
    return escaped("\n".join(filter(None, (table.title, body, table.note and f"\n{table.note}"))))
