"""Tables and JSON on standard output; warnings and progress on standard error."""

import json
import shutil
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from railload.cli.streams import with_controls
from railload.findings.blocks import Block, Table
from railload.findings.text import as_text

_QUIET_S = 2.0
_LOG_EVERY_S = 5.0


def print_json(content: Mapping[str, Any]) -> None:
    print(json.dumps(content, indent=2, allow_nan=False, default=lambda other: other.isoformat()))


def print_table(
    title: str, header: Sequence[str], rows: Iterable[Sequence[object]], text_columns: int = 1
) -> None:
    """The first `text_columns` are set to the left, the rest to the right. Nothing is cut off."""
    print_blocks([Table(title, header, [list(map(str, row)) for row in rows], text_columns)])


def print_blocks(blocks: Iterable[Block]) -> None:
    """The terminal's form of what a report shows."""
    if text := as_text(blocks, shutil.get_terminal_size().columns if sys.stdout.isatty() else None):
        print(text + "\n")


def print_warnings(warnings: Iterable[str]) -> None:
    sys.stdout.flush()
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)


@contextmanager
def working(label: str) -> Iterator[Callable[[float], None]]:
    """Give a callback for the share of work done. Quick work shows nothing."""
    from numba.core import event

    live = sys.stderr.isatty()
    began = shown = time.monotonic()
    drawn = told = False
    first: tuple[float, float] | None = None  # a time and a share, after reading and compiling
    # Spaces wipe the line, since the console of Windows may not know the code for that.
    width = len(label) + 24

    def draw(text: str) -> None:
        print(text, end="", file=with_controls(sys.stderr), flush=True)

    class CompileNotice(event.Listener):
        def on_start(self, _: Any) -> None:
            nonlocal told
            if not told:
                print(
                    "Compiling the engine. This takes up to a minute, and only once.",
                    file=sys.stderr,
                )
            told = True

        def on_end(self, _: Any) -> None:
            nonlocal began, shown, first
            began = shown = time.monotonic()
            first = None

    def report(share: float) -> None:
        nonlocal shown, drawn, first
        now = time.monotonic()
        if first is None or share < first[1]:
            first = now, share
        if (
            now - began < _QUIET_S
            or now - first[0] < _QUIET_S / 4
            or not first[1] < share < 1
            or now - shown < (0.2 if live else _LOG_EVERY_S * drawn)
        ):
            return
        minutes, seconds = divmod(round((now - first[0]) * (1 - share) / (share - first[1])), 60)
        line = f"{label}: {100 * share:3.0f} %, {minutes}:{seconds:02d} left"
        draw(f"\r{line:{width}}" if live else f"{line}\n")
        shown, drawn = now, True

    try:
        with event.install_listener("numba:compile", CompileNotice()):
            yield report
    finally:
        if drawn and live:
            draw(f"\r{'':{width}}\r")
