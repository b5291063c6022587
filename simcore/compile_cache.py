"""Compiled code on disk. Whatever goes wrong with it costs a compilation, and nothing more."""

import pickle
import zlib
from contextlib import suppress
from typing import Any

from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys
from numba.core.serialize import dumps


class Cache(FunctionCache):
    """What `cache=True` gives, but loading does not wake the whole compiler.

    That would import scipy and take longer than simulating a year.
    """

    def __init__(self, function: Any) -> None:
        super().__init__(function)
        self._cache_file: Any = _CheckedFiles(self._cache_file)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            self._cache_file.context = target_context
            return self._load_overload(sig, target_context)
        except Exception:  # a release of numba that works otherwise
            return super().load_overload(sig, target_context)

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(OSError):
            super().save_overload(sig, data)


class _CheckedFiles:
    """numba's files, with a checksum: damaged machine code would crash, or give wrong numbers."""

    def __init__(self, files: Any) -> None:
        self._files, self.flush = files, files.flush
        self.context: Any = None

    def load(self, key: Any) -> Any:
        with suppress(Exception):  # a damaged pickle can raise anything
            checksum, content = self._files.load(key)
            if zlib.crc32(content) == checksum:
                if b"NRT_" in content:  # numba's runtime is slow to start, and seldom called
                    rtsys.initialize(self.context)
                # Two processes that save at once can give one file to two keys.
                saved_key, data = pickle.loads(content)
                return data if saved_key == key else None
        return None

    def save(self, key: Any, data: Any) -> None:
        content = dumps((key, data))
        try:
            self._files.save(key, (zlib.crc32(content), content))
        except Exception:  # the index is damaged
            self.flush()
            self._files.save(key, (zlib.crc32(content), content))
