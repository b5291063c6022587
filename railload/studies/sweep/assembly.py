"""Copy finished cases from the journal into the result file, in grid order."""

from collections.abc import Iterator

import numpy as np

from railload.results.records import Case, Rows
from railload.results.writer import ResultWriter
from railload.studies.sweep.journal import Journal

# One write costs the same for one case as for hundreds.
_MOST_BLOCK_CASES, _MOST_BLOCK_BYTES = 512, 8_000_000
# The last block is small, since the workers are idle while it is written.
_LAST_BLOCK_CASES = 64


class Assembly:
    def __init__(self, journal: Journal, writer: ResultWriter) -> None:
        self._journal, self._writer, self._next = journal, writer, 0

    def copy_ready(self) -> Iterator[Case]:
        """Write each block whose cases are all done, and give their descriptions."""
        while self._next < len(self._journal.size):
            left = len(self._journal.size) - self._next
            most = left - _LAST_BLOCK_CASES if left > 2 * _LAST_BLOCK_CASES else left
            sizes = self._journal.size[self._next : self._next + min(most, _MOST_BLOCK_CASES)]
            # The writer pads every case of a block to the longest.
            padded = np.maximum.accumulate(sizes) * np.arange(1, len(sizes) + 1)
            count = max(int(np.searchsorted(padded, _MOST_BLOCK_BYTES)), 1)
            if not sizes[:count].all():
                return
            cases = self._copy_long_case() if count == 1 else self._copy_block(count)
            self._writer.write_cases(self._next, cases)
            self._next += count
            yield from cases

    def _copy_block(self, count: int) -> list[Case]:
        cases, rows = read_whole(self._journal, range(self._next, self._next + count))
        self._writer.write_rows(self._next, 0, rows)
        return cases

    def _copy_long_case(self) -> list[Case]:
        written = 0
        for piece in self._journal.read([self._next]):
            if isinstance(piece, Case):
                return [piece]
            self._writer.write_rows(self._next, written, [piece])
            written += len(piece)
        raise AssertionError("a case ends in its description")


def read_whole(journal: Journal, which: range) -> tuple[list[Case], list[Rows | None]]:
    cases: list[Case] = []
    rows: list[Rows | None] = []
    pieces: list[Rows] = []
    for piece in journal.read(which):
        if isinstance(piece, Rows):
            pieces.append(piece)
        else:
            cases.append(piece)
            rows.append(Rows.joined(pieces) if pieces else None)
            pieces = []
    return cases, rows
