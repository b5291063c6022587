"""The start and the end of the command's process.

Ctrl-C gives no traceback even while it loads.
"""

import atexit
import gc
import os
import sys
from contextlib import suppress

# glibc's M_TRIM_THRESHOLD, M_MMAP_THRESHOLD and M_ARENA_MAX, and their values.
_MALLOC_OPTIONS = {-1: 2**25, -3: 2**25, -8: 1}


def start() -> None:
    # Imports make many objects and no garbage. Searching them costs a tenth of a short run.
    gc.set_threshold(300_000)
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")  # it would read every package
    status: list[object] = []
    atexit.register(_leave, status)  # the first to be registered is the last to run
    try:
        _keep_freed_memory()
        from railload.cli.app import main
    except KeyboardInterrupt:
        sys.exit(130)
    try:
        main()
    except SystemExit as leaving:
        status.append(leaving.code)
        raise


def _keep_freed_memory() -> None:
    """Or each chunk of a run gets its arrays anew from the system, a page at a time."""
    if sys.platform == "linux":
        import ctypes

        with suppress(AttributeError):  # another C library
            for option, value in _MALLOC_OPTIONS.items():
                ctypes.CDLL(None).mallopt(option, value)


def _leave(status: list[object]) -> None:
    """Files are closed and threads have ended. Freeing every object would only cost time."""
    if status and isinstance(status[0], int):
        with suppress(OSError, ValueError, AttributeError):  # Python's own exit then sees to it
            sys.stdout.flush()
            sys.stderr.flush()
            os._exit(status[0])


# Python keeps frames in blocks of 16 kB, and maps a new one whenever a call crosses a block's end,
# which imports do a thousand times. A large first frame gets a block with room for all the rest.
start.__code__ = start.__code__.replace(co_stacksize=70_000)

if __name__ == "__main__":
    start()
