"""Standard output and error, made safe for any text and any reader."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import IO, Any

from railload.findings.text import escaped


class Outlet(io.TextIOBase):
    """Keeps a failed write to itself, so that a command goes on to finish its files."""

    def __init__(self, stream: IO[str] | None) -> None:
        self._stream = io.StringIO() if stream is None else stream
        self.failure: OSError | None = None

    @property
    def encoding(self) -> str:  # type: ignore[override]
        return getattr(self._stream, "encoding", None) or "utf-8"

    def isatty(self) -> bool:
        return self._stream.isatty()

    def fileno(self) -> int:
        return self._stream.fileno()

    def write(self, text: str) -> int:
        with self._noting_failure():
            self._stream.write(text)
        return len(text)

    def flush(self) -> None:
        with self._noting_failure():
            self._stream.flush()

    def close(self) -> None:
        """The stream beneath is not ours to close."""

    @contextmanager
    def _noting_failure(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            self.failure = self.failure or error
            # Or Python would try again as it exits, and complain.
            with suppress(OSError), open(os.devnull, "wb") as nowhere:
                os.dup2(nowhere.fileno(), self.fileno())


class _TextOutlet(Outlet):
    def write(self, text: str) -> int:
        super().write(escaped(text))
        return len(text)


def with_controls(stream: Any) -> Any:
    """The way round `escaped`, for the progress line."""
    return stream._stream if isinstance(stream, _TextOutlet) else stream


@contextmanager
def safe_streams() -> Iterator[Outlet]:
    """Give standard output, whose `failure` is known once it is flushed."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows gives a file or a pipe a code page that has no ₂, and few station names.
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
    output: Any = Outlet(sys.stdout)
    errors: Any = Outlet(sys.stderr)
    with redirect_stdout(_TextOutlet(output)), redirect_stderr(_TextOutlet(errors)):
        try:
            yield output
        finally:
            output.flush()
            errors.flush()
