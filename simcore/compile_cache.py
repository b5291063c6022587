"""Compiled code on disk. Whatever goes wrong with it costs a compilation, and nothing more."""

import pickle
import zlib
from contextlib import suppress
from typing import Any

from llvmlite import binding, ir
from numba.core.caching import FunctionCache
from numba.core.registry import cpu_target
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

_BYTE = ir.IntType(8)


class Cache(FunctionCache):
    """What `cache=True` gives, but loading does not wake the whole compiler.

    That would import scipy and take longer than simulating a year.
    """

    def __init__(self, function: Any) -> None:
        super().__init__(function)
        self._cache_file: Any = _CheckedFiles(self._cache_file)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            loaded = self._load_overload(sig, target_context)
            if loaded is not None:
                loaded.library._shared_module = None  # so numba refuses to link what is left of it
            return loaded
        except Exception:  # a release of numba that works otherwise
            return super().load_overload(sig, target_context)

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(OSError):
            super().save_overload(sig, data)


class _CheckedFiles:
    """numba's files, with a checksum: damaged machine code would crash, or give wrong numbers."""

    def __init__(self, files: Any) -> None:
        self._files, self.flush = files, files.flush

    def load(self, key: Any) -> Any:
        with suppress(Exception):  # a damaged pickle can raise anything
            checksum, content = self._files.load(key)
            if zlib.crc32(content) == checksum:
                if b"NRT_" in content:  # numba's runtime is slow to start, and seldom called
                    rtsys.initialize(cpu_target.target_context)
                # Two processes that save at once can give one file to two keys.
                saved_key, data = pickle.loads(content)
                return data if saved_key == key else None
        return None

    def save(self, key: Any, data: Any) -> None:
        content = dumps((key, _without_bitcode(data)))
        try:
            self._files.save(key, (zlib.crc32(content), content))
        except Exception:  # the index is damaged
            self.flush()
            self._files.save(key, (zlib.crc32(content), content))


def _without_bitcode(data: Any) -> Any:
    """Keep the machine code, and of the bitcode only the names, which is what loading reads.

    The rest is slow to parse, and serves only calls from compiled code. Those go to `inlined` ones.
    """
    match data:
        case ((name, "object", (machine_code, bytes(bitcode))), *rest):
            whole, names = binding.parse_bitcode(bitcode), ir.Module()
            for symbol in (*whole.functions, *whole.global_variables):
                if symbol.name and not symbol.is_declaration:
                    ir.GlobalVariable(names, _BYTE, symbol.name).initializer = _BYTE(0)
            return (name, "object", (machine_code, _as_bitcode(names))), *rest
    return data


def _as_bitcode(module: ir.Module) -> bytes:
    bitcode: bytes = binding.parse_assembly(str(module)).as_bitcode()
    return bitcode
