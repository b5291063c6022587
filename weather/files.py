"""Input files, on disk or in memory."""

import glob
import hashlib
import importlib.util
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from simcore.errors import InputError, suggestion

MOST_BYTES = 1_000_000_000
_PVLIB_PREFIX = "pvlib:"
_CONTROL = re.compile(r"[\x00-\x1f]")


@dataclass(frozen=True)
class InputFile:
    """A file, or a folder that stands for one. Messages call it by `name`."""

    name: str
    source: Path | bytes = field(repr=False)
    encoding: str | None = None  # the code page, in case it is not Unicode

    @classmethod
    def at(cls, path: str | Path) -> "InputFile":
        return FileSet(Path()).file(str(path))

    def in_encoding(self, encoding: str | None) -> "InputFile":
        return replace(self, encoding=encoding) if encoding else self

    def read(self, most_bytes: int = -1) -> bytes:
        """The content, or its first bytes."""
        if isinstance(self.source, bytes):
            return self.source if most_bytes < 0 else self.source[:most_bytes]
        if self.size > MOST_BYTES:
            raise InputError(
                f"{self.name}: the file is over {MOST_BYTES // 10**6} MB. Cut it down."
            )
        try:
            with self.source.open("rb") as stream:
                return stream.read(most_bytes)
        except OSError as error:
            raise self._unreadable(error) from None

    @property
    def size(self) -> int:
        if isinstance(self.source, bytes):
            return len(self.source)
        try:
            return self.source.stat().st_size
        except OSError as error:
            raise self._unreadable(error) from None

    def _unreadable(self, error: OSError) -> InputError:
        # Windows denies permission both to a folder and to a file that another program holds.
        if os.path.isdir(self.source):
            return InputError(f"{self.name}: this is a folder. Name one of its files.")
        remedy = "Check the path."
        if isinstance(error, PermissionError):
            remedy = "Close it in other programs, or ask for the right to read it."
        return InputError(f"{self.name}: cannot be read ({error.strerror}). {remedy}")

    @cached_property
    def sha256(self) -> str:
        if isinstance(self.source, Path) and self.source.is_dir():
            members = sorted(path for path in self.source.iterdir() if path.is_file())
            content = "".join(path.name + InputFile(path.name, path).sha256 for path in members)
            return hashlib.sha256(content.encode()).hexdigest()
        return hashlib.sha256(self.read()).hexdigest()


@dataclass(frozen=True, eq=False)
class FileSet:
    """Where a scenario's file names lead: to what it holds in memory, or else into its folder."""

    folder: Path
    held: Mapping[str, tuple[InputFile, ...]] = field(default_factory=dict)

    def file(self, name: str) -> InputFile:
        if name in self.held:
            return self.held[name][0]
        path = self._path(name)
        if not _exists(path):
            beside = [near.name for near in path.parent.glob("*")] if _exists(path.parent) else []
            hint = suggestion(path.name, beside)
            remedy = hint if hint.startswith("Did") else "Check the path."
            raise InputError(f'no file "{name}" (looked for {path.absolute()}). {remedy}')
        return InputFile(name, path)

    def matching(self, pattern: str) -> tuple[InputFile, ...]:
        """The file of this name, the files in this folder, or those that match the pattern."""
        if pattern in self.held:
            return self.held[pattern]
        path = self._path(pattern)
        if _exists(path) and path.is_dir():
            names = [str(Path(pattern, inside.name)) for inside in path.iterdir()]
        elif not _exists(path) and any(sign in pattern for sign in "*?["):
            wanted = os.path.expanduser(pattern.replace("\\", "/"))
            names = glob.glob(wanted, root_dir=self.folder, recursive=True)
        else:
            return (self.file(pattern),)
        visible = (name for name in sorted(names) if not Path(name).name.startswith("."))
        files = tuple(
            InputFile(name, self._path(name)) for name in visible if self._path(name).is_file()
        )
        if not files:
            raise InputError(
                f'no file matches "{pattern}" in {self.folder.absolute()}. Check the path.'
            )
        return files

    def _path(self, name: str) -> Path:
        if _CONTROL.search(name):
            raise InputError(
                f"the path {name!r} holds a control character, which is what TOML makes of a \\ "
                "in double quotes. Write paths with /, or in single quotes."
            )
        if name.startswith(_PVLIB_PREFIX):
            pvlib = importlib.util.find_spec("pvlib")
            if pvlib is None or pvlib.origin is None:
                raise InputError(f'"{name}" comes with pvlib, which is missing. Install pvlib.')
            return Path(pvlib.origin).parent / "data" / name.removeprefix(_PVLIB_PREFIX)
        path = self.folder / os.path.expanduser(name)
        # A scenario written on Windows serves elsewhere too.
        return self._path(name.replace("\\", "/")) if "\\" in name and not _exists(path) else path


def _exists(path: Path) -> bool:
    try:
        return path.exists()
    except OSError:  # a name too long, or a folder closed to this user
        return False
