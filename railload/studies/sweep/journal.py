"""The finished cases of a sweep, kept in a folder until the result file is whole."""

import json
import os
import secrets
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import groupby
from pathlib import Path
from typing import IO

import numpy as np

from railload.results.records import Case, Rows
from railload.studies.sweep import frames
from simcore.errors import InputError

_BATCH_SUFFIX = ".cases"
_IDENTITY = "inputs.json"


class Journal:
    """Each batch of cases has a file of its own, which its worker alone writes."""

    def __init__(self, folder: Path, cases: int) -> None:
        self.folder = folder
        self.size = np.zeros(cases, dtype=np.int64)  # in bytes, and 0 until the case is done
        self.done = 0
        self._start, self._batch = np.zeros((2, cases), dtype=np.int64)
        self._batches: list[str] = []

    def new_batch(self) -> Path:
        return self.folder / (secrets.token_hex(8) + _BATCH_SUFFIX)

    def take_in(self, batch: Path) -> None:
        with batch.open("rb") as stream:
            for case, start, size in frames.whole_cases(stream):
                self.done += not self.size[case]
                self._batch[case], self._start[case] = len(self._batches), start
                self.size[case] = size
        self._batches.append(batch.name)

    def discard(self) -> None:
        """Remove the cases and any draft of the result, and nothing else."""
        for path in (*self.folder.glob("*" + _BATCH_SUFFIX), *self.folder.glob("*.partial")):
            path.unlink(missing_ok=True)

    def read(self, cases: Iterable[int]) -> Iterator[Rows | Case]:
        """Of each case in turn, its pieces of rows and then its description."""
        for batch, neighbours in groupby(cases, self._batch.__getitem__):
            with (self.folder / self._batches[batch]).open("rb") as stream:
                for case in neighbours:
                    stream.seek(self._start[case])
                    yield from frames.read_case(stream)


@contextmanager
def journal_in(
    folder: Path, cases: int, identity: Mapping[str, str], resume: bool, force: bool
) -> Iterator[Journal]:
    """Hold the folder against other processes. It outlives this only if it has cases."""
    folder.mkdir(exist_ok=True)
    with open(folder / _IDENTITY, "a+b") as record:
        _lock(record, folder)
        try:
            yield _opened(record, Journal(folder, cases), identity, resume, force)
        finally:
            if not any(folder.glob("*" + _BATCH_SUFFIX)):
                with suppress(OSError):
                    record.close()  # Windows deletes no open file
                with suppress(OSError):
                    (folder / _IDENTITY).unlink()
                    folder.rmdir()


def _opened(
    record: IO[bytes], journal: Journal, identity: Mapping[str, str], resume: bool, force: bool
) -> Journal:
    record.seek(0)
    batches = sorted(journal.folder.glob("*" + _BATCH_SUFFIX))
    if batches and resume:
        require_same(journal.folder, record.read(), identity)
        for batch in batches:
            journal.take_in(batch)
    elif batches and not force:
        raise InputError(
            f"{journal.folder}: an unfinished sweep is here. "
            "Add --resume to go on with it, or --force to start again."
        )
    else:
        journal.discard()
        record.truncate(0)
        record.write(json.dumps(identity).encode())
        record.flush()
        os.fsync(record.fileno())
    return journal


def require_same(place: Path, recorded: str | bytes, identity: Mapping[str, str]) -> None:
    try:
        before = dict(json.loads(recorded))
    except (ValueError, TypeError):
        reason = "it has no record of a sweep's inputs"
    else:
        changed = [
            name for name in {**before, **identity} if before.get(name) != identity.get(name)
        ]
        if not changed:
            return
        reason = f"there are changes in {', '.join(changed[:5])}{' and more' * (len(changed) > 5)}"
    raise InputError(
        f"{place}: this cannot be resumed, since {reason}. Restore the inputs, "
        "or start again with --force instead of --resume."
    )


def _lock(record: IO[bytes], folder: Path) -> None:
    """The system drops this lock when its process dies, and workers do not inherit it."""
    record.seek(0)
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(record.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.lockf(record, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        raise InputError(
            f"{folder}: another sweep is at work here. Wait for it, or choose another name."
        ) from None
    except OSError:
        return  # a file system without locks
