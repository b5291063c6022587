"""How functions are compiled, with a cache that cannot serve stale code.

Compiled code here never allocates: callers pass the arrays to fill. That lets numba drop
reference counting, which would otherwise cost more than the physics.
"""

import hashlib
import re
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import njit
from numba.extending import register_jitable

import simcore.compile_cache  # in this form it is no part of the cache's key

Function = TypeVar("Function", bound=Callable[..., Any])

_ROOT = Path(__file__).parent.parent
_OWN_IMPORT = re.compile(rb"^from ((?:simcore|weather)[\w.]*) import", re.MULTILINE)
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy"}
# Sums may be reordered, so that they vectorise. NaN and infinity keep their meaning.
_FAST_MATH = {"reassoc", "contract", "nsz"}


def compiled(function: Function) -> Function:
    """Compile a loop that Python calls, and no compiled code. It releases the GIL."""
    # numba checks only the function's own file, but names its cache after the function.
    function.__qualname__ += "_" + _digest_with_imports(function.__module__)
    dispatcher = njit(nogil=True, fastmath=_FAST_MATH, **_OPTIONS)(function)
    # With no folder to write to, there is no cache.
    with suppress(RuntimeError, OSError):
        dispatcher._cache = simcore.compile_cache.Cache(function)
    return cast(Function, dispatcher)


def inlined(function: Function) -> Function:
    """Let compiled loops call this function. From Python it runs as plain Python."""
    decorate = register_jitable(forceinline=True, fastmath=_FAST_MATH, **_OPTIONS)
    return cast(Function, decorate(function))


def subroutine(function: Function) -> Function:
    """Like `inlined`, for a large function that would be slow to compile at every call."""
    return cast(Function, register_jitable(fastmath=_FAST_MATH, **_OPTIONS)(function))


@cache
def _digest_with_imports(module: str) -> str:
    sources: dict[str, bytes] = {}
    waiting = [module]
    while waiting:
        name = waiting.pop()
        if name not in sources:
            path = _ROOT.joinpath(*name.split("."))
            file = path / "__init__.py" if path.is_dir() else path.with_suffix(".py")
            sources[name] = file.read_bytes()
            waiting += [found.decode() for found in _OWN_IMPORT.findall(sources[name])]
    return hashlib.sha256(b"".join(sources[name] for name in sorted(sources))).hexdigest()[:12]
