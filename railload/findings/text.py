"""Blocks as plain text."""

from collections.abc import Iterable

from railload.findings.blocks import Block, Table, in_sequence

_UNLIMITED_WIDTH = 240


def as_text(blocks: Iterable[Block], width: int | None = None) -> str:
    """Cells fold to fit a `width`, and nothing is cut off."""
    return "\n\n".join(
        block if isinstance(block, str) else _table_text(block, width or _UNLIMITED_WIDTH)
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
            heading, justify="left" if index < table.text_columns else "right", overflow="fold"
        )
    for row in table.rows:
        grid.add_row(*map(str, row))
    console = Console(markup=False, highlight=False, emoji=False, width=width, force_jupyter=False)
    lines = console.render_lines(grid, pad=False)
    body = "\n".join("".join(piece.text for piece in line).rstrip() for line in lines)
    return "\n".join(filter(None, (table.title, body, table.note and f"\n{table.note}")))
