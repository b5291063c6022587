"""What every command gets before its work, and when the machine or the user cuts it short."""

import _thread
import errno
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from pathlib import Path
from typing import Any, NoReturn

from railload.arguments import named_as_options
from railload.cli.streams import safe_streams
from railload.reports.target import require_report_name
from railload.results.publishing import require_writable, unwritable
from simcore.errors import InputError

_BAD_INPUT, _STOPPED = 2, 130
_NO_MEMORY = (
    "there is not enough memory. Close other programs, or take a longer "
    "simulation.output_step_s, fewer cases or fewer --workers."
)
# How Python and the system's loader say that memory has run out.
_NO_MEMORY_SIGNS = ("can't start new thread", "failed to map segment", "paging file is too small")
_CLOSED_PIPE = (errno.EPIPE, errno.EINVAL)  # the second on Windows


def with_outputs_checked(command: Callable[..., None]) -> Callable[..., None]:
    """Refuse, before the work, an option `output`, `profiles` or `report` that would fail after."""

    @wraps(command)
    def checked(**options: Any) -> None:
        force = bool(options.get("force"))
        if isinstance(report := options.get("report"), Path):
            require_report_name(report, force)
        for path in map(options.get, ("output", "profiles")):
            if isinstance(path, Path):
                require_writable(path, force or bool(options.get("resume")))
        with named_as_options():
            command(**options)

    return checked


@contextmanager
def guarded() -> Iterator[None]:
    """End with a message and an exit code. Only a fault of railload's own gives a traceback."""
    with safe_streams() as output, _watching_for_ctrl_c() as pressed:
        try:
            yield
        except BaseException as error:
            # Libraries turn an interrupt into errors of their own.
            if pressed or isinstance(error, KeyboardInterrupt):
                sys.exit(_STOPPED)
            if not isinstance(error, SystemExit) or error.code:
                _fail(error)
        output.flush()
        if output.failure and output.failure.errno not in _CLOSED_PIPE:
            _fail(unwritable("standard output", output.failure))
        sys.exit(0)


def _fail(error: BaseException) -> NoReturn:
    if isinstance(error, InputError):
        message = str(error)
    elif _is_lack_of_memory(error):
        message = _NO_MEMORY
    elif isinstance(error, OSError):
        place = f"{error.filename}: " if error.filename else ""
        message = f"{place}{error.strerror or error}. Mend that, and run the command again."
    else:
        raise error
    sys.stdout.flush()
    print(message, file=sys.stderr)
    sys.exit(_BAD_INPUT)


def _is_lack_of_memory(error: BaseException | None) -> bool:
    return error is not None and (
        isinstance(error, MemoryError)
        or getattr(error, "errno", None) == errno.ENOMEM
        or any(sign in str(error) for sign in _NO_MEMORY_SIGNS)
        or _is_lack_of_memory(error.__context__)
    )


@contextmanager
def _watching_for_ctrl_c() -> Iterator[list[int]]:
    """Give the signals so far. One that lands in a callback of the compiler is raised again."""
    pressed: list[int] = []
    timers: list[threading.Timer] = []
    usual_hook = sys.unraisablehook

    def note(number: int, _: Any) -> None:
        pressed.append(number)
        raise KeyboardInterrupt

    def lost(unraisable: Any) -> None:
        if unraisable.exc_type is KeyboardInterrupt:
            timers.append(threading.Timer(0.05, _thread.interrupt_main))
            timers[-1].start()
        elif not pressed:
            usual_hook(unraisable)

    is_usual = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if not is_usual or threading.current_thread() is not threading.main_thread():
        yield pressed
        return
    signal.signal(signal.SIGINT, note)
    sys.unraisablehook = lost
    try:
        yield pressed
    finally:
        for timer in timers:
            timer.cancel()
        sys.unraisablehook = usual_hook
        signal.signal(signal.SIGINT, signal.default_int_handler)
