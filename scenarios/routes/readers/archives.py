"""The files in a zip or a folder, read without unpacking them to disk."""

import io
import lzma
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import IO

from simcore.errors import InputError
from weather.files import InputFile

MOST_UNPACKED_BYTES = 4_000_000_000  # of any one file
# Timetables shrink about twentyfold. Only a file that is built to exhaust memory gets near this.
MOST_PACKING = 200
_SMALL_BYTES = 10_000_000
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, OSError, EOFError, RuntimeError)


def is_archive(file: InputFile) -> bool:
    return _folder(file) is not None or file.read(2) == b"PK"


def _folder(file: InputFile) -> Path | None:
    return file.source if isinstance(file.source, Path) and file.source.is_dir() else None


class Archive:
    """Members go by their file name in lower case, in whichever folder of a zip they lie."""

    def __init__(self, file: InputFile) -> None:
        self.file, self._folder = file, _folder(file)
        self._members: dict[str, list[tuple[str, int, int]]] = {}
        for path, size, packed in self._listing():
            if not path.startswith("__MACOSX"):
                name = PurePosixPath(path.replace("\\", "/")).name.lower()
                self._members.setdefault(name, []).append((path, size, packed))

    def __contains__(self, name: str) -> bool:
        return name in self._members

    def __iter__(self) -> Iterator[str]:
        return iter(self._members)

    def keep_outermost(self) -> None:
        """Of several members with one name, only the nearest to the root counts."""
        for name, found in self._members.items():
            self._members[name] = [min(found, key=lambda it: len(PurePosixPath(it[0]).parts))]

    def size(self, name: str) -> int:
        return self._member(name)[1]

    @contextmanager
    def open(self, name: str) -> Iterator[IO[bytes]]:
        path, size, packed = self._member(name)
        if size > MOST_UNPACKED_BYTES or size > max(MOST_PACKING * packed, _SMALL_BYTES):
            raise InputError(
                f"{self.file.name}: {path} unpacks to {size / 1e6:,.0f} MB. The limit is "
                f"{MOST_UNPACKED_BYTES // 10**6:,} MB, and {MOST_PACKING} times its packed size. "
                "Cut it down."
            )
        with self._explaining():
            if self._folder is not None:
                with (self._folder / path).open("rb") as stream:
                    yield stream
            else:
                with self._zip() as archive, archive.open(path) as member:
                    yield io.BufferedReader(member)  # type: ignore[type-var]

    def member(self, name: str, most_bytes: int) -> InputFile:
        with self.open(name) as stream:
            if self.size(name) > most_bytes:
                raise InputError(
                    f"{self.file.name}: {name} is over {most_bytes // 10**6} MB. Cut it down."
                )
            return InputFile(
                f"{self.file.name}: {name}", stream.read(most_bytes), self.file.encoding
            )

    def _member(self, name: str) -> tuple[str, int, int]:
        if name not in self:
            raise InputError(f"{self.file.name}: there is no {name} in it. Check the download.")
        first, *others = self._members[name]
        if others:
            raise InputError(
                f"{self.file.name}: it holds both {first[0]} and {others[0][0]}. "
                "Unpack it, and name the folder that you want."
            )
        return first

    def _listing(self) -> list[tuple[str, int, int]]:
        with self._explaining():
            if self._folder is not None:
                files = (path for path in self._folder.iterdir() if path.is_file())
                return [(path.name, path.stat().st_size, path.stat().st_size) for path in files]
            with self._zip() as archive:
                infos = archive.infolist()
            return [(info.filename, info.file_size, info.compress_size) for info in infos]

    def _zip(self) -> zipfile.ZipFile:
        source = self.file.source
        return zipfile.ZipFile(io.BytesIO(source) if isinstance(source, bytes) else source)

    @contextmanager
    def _explaining(self) -> Iterator[None]:
        try:
            yield
        except (*_ZIP_FAULTS, UnicodeDecodeError) as error:
            raise InputError(
                f"{self.file.name}: cannot be read ({error}). "
                "Download it again, or unpack it into a folder."
            ) from None
