"""Open a result file."""

import json
import math
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import compress
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from railload.results.layout import FORMAT, FORMAT_VERSION, unfinished_folder
from railload.results.records import SURFACE_DATASETS, Case, Figures, Rows
from railload.results.result import Contents, Result
from railload.results.walls import WALL_DATASETS, read_walls
from simcore.arrays import Array
from simcore.errors import InputError


def open_results(path: str | os.PathLike[str]) -> Result:
    """Open the HDF5 file of a run or a study. No handle to it is kept open."""
    with _opened(Path(path)) as file:
        if file.attrs.get("format") != FORMAT:
            raise InputError(
                f"{path}: this is not a railload result. Give a file that `railload run` wrote."
            )
        if file.attrs["format_version"] > FORMAT_VERSION:
            raise InputError(
                f"{path}: railload {file.attrs['product_version']} wrote a newer format. "
                "Upgrade railload."
            )
        if not file.attrs["complete"] or Path(path).suffix == ".partial":
            raise InputError(f"{path}: the run that wrote this file did not finish. Run it again.")
        absolute, scenario = Path(path).absolute(), json.loads(file.attrs["scenario"])
        cases, rows = _StoredCases(absolute, file), _StoredRows(absolute, file)
        return Result(
            Contents(
                kind=file.attrs["kind"],
                scenario=scenario,
                cases=cases,
                read_rows=rows,
                findings=_findings(file, scenario),
                path=Path(path),
                read_pieces=rows.pieces,
                read_figures=cases.figures,
            )
        )


def recorded_identity(path: Path) -> str:
    """What a sweep's file says that it was run on. Any other file says nothing."""
    try:
        with _opened(path) as file:
            return str(file.attrs.get("identity", ""))
    except InputError:
        return ""


def _findings(file: h5py.File, scenario: dict[str, Any]) -> dict[str, Any]:
    findings: dict[str, Any] = json.loads(file.attrs.get("findings", "{}"))
    if file.attrs["kind"] != "truncation":
        return findings
    if file.attrs["format_version"] == 1:
        from railload.results.migrations import with_roots

        return with_roots(findings, scenario)
    return read_walls(file, findings)


class _StoredCases(Sequence[Case]):
    """Holds one block of cases at a time, however many the file has."""

    _BLOCK = 512

    def __init__(self, path: Path, file: h5py.File) -> None:
        self._path, self._stamp, self._count = path, _stamp(path), len(file["case"])
        self._held = self._read(file, 0) if self._count else (0, [])

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, index: Any) -> Any:
        wanted = range(self._count)[index]
        if isinstance(wanted, range):
            return [self[each] for each in wanted]
        block, place = divmod(wanted, self._BLOCK)
        held = self._held
        if held[0] != block:
            with _opened(self._path, self._stamp) as file:
                held = self._held = self._read(file, block)
        return Case.from_json(held[1][place])

    def figures(self) -> Figures:
        with _opened(self._path, self._stamp) as file:
            quantities = {
                name: data[:]
                for name in file
                if "." not in name  # a varied key has a dot
                and _is_quantity(name, data := file[name])
                and data.ndim == 1
            }
            return Figures(quantities, file["error"][:] != b"")

    def _read(self, file: h5py.File, block: int) -> tuple[int, list[bytes]]:
        return block, list(file["details"][block * self._BLOCK : (block + 1) * self._BLOCK])


class _StoredRows:
    """Holds the rows of some neighbouring cases, since one read costs as much as hundreds."""

    _BLOCK_VALUES = 8192

    def __init__(self, path: Path, file: h5py.File) -> None:
        self._path, self._stamp, self._length = path, _stamp(path), len(file["row"])
        self._held: tuple[range, dict[str, Array], list[str]] = range(0), {}, []

    def __call__(self, case: int) -> Rows:
        held = self._held
        if case not in held[0]:
            size = max(self._BLOCK_VALUES // self._length, 1)
            first = case - case % size
            held = self._held = range(first, first + size), *self._read(np.s_[first : first + size])
        cases, variables, surface_names = held
        own = {name: values[case - cases.start] for name, values in variables.items()}
        return _filled_rows(own, surface_names)

    def pieces(self, case: int) -> Iterator[Rows]:
        if self._length <= self._BLOCK_VALUES:
            yield self(case)
            return
        for first in range(0, self._length, self._BLOCK_VALUES):
            own, surface_names = self._read(np.s_[case, first : first + self._BLOCK_VALUES])
            if math.isnan(own["time"][0]):
                return
            yield _filled_rows(own, surface_names)

    def _read(self, part: Any) -> tuple[dict[str, Array], list[str]]:
        with _opened(self._path, self._stamp) as file:
            shape = len(file["case"]), self._length
            variables = {
                name: data[part] for name, data in file.items() if _holds_rows(name, data, shape)
            }
            return variables, list(file["surface"].asstr()[:])


def _is_quantity(name: str, data: object) -> bool:
    """Whether it holds the cases' numbers. Axes, texts and what a user added are passed over."""
    return (
        isinstance(data, h5py.Dataset)
        and name not in WALL_DATASETS
        and all(key in data.attrs for key in ("DIMENSION_LIST", "_FillValue"))
    )


def _holds_rows(name: str, data: h5py.Dataset, shape: tuple[int, int]) -> bool:
    return (
        _is_quantity(name, data)
        and data.shape[:2] == shape
        and (data.ndim == 2 or name in SURFACE_DATASETS)
    )


def _filled_rows(own: dict[str, Array], surface_names: list[str]) -> Rows:
    """One case's variables, without the rows, columns and surfaces that only others have."""
    time_s = own.pop("time")
    count = int(np.count_nonzero(~np.isnan(time_s)))
    surfaces = np.stack([own.pop(name)[:count] for name in SURFACE_DATASETS], axis=-1)
    has_surface = ~np.isnan(surfaces[0, :, 0])
    columns = tuple(
        name
        for name, values in own.items()
        if not (math.isnan(values[0]) and np.isnan(values).all())
    )
    return Rows(
        time_s[:count].copy(),
        columns,
        np.array([own[name][:count] for name in columns]).T,
        tuple(compress(surface_names, has_surface)),
        surfaces[:, has_surface],
    )


def _stamp(path: Path) -> tuple[int, int]:
    status = path.stat()
    return status.st_size, status.st_mtime_ns


@contextmanager
def _opened(path: Path, stamp: tuple[int, int] | None = None) -> Iterator[h5py.File]:
    if not os.path.isfile(path):
        if path.name and os.path.isdir(unfinished_folder(path)):
            raise InputError(
                f"{path}: its sweep has not finished. If it was stopped, add --resume."
            )
        raise InputError(f"{path}: there is no such file. Check the path.")
    if stamp not in {None, _stamp(path)}:
        raise InputError(f"{path}: the file has changed since it was opened. Open it again.")
    try:
        with h5py.File(path, "r") as file:
            yield file
    except (OSError, KeyError, RuntimeError, json.JSONDecodeError) as error:
        raise InputError(f"{path}: {_why_unreadable(error)}") from None


def _why_unreadable(error: Exception) -> str:
    # HDF5 gives the cause of a failed lock in words alone on Windows.
    if isinstance(error, BlockingIOError) or "unable to lock" in str(error):
        return "another program has it open for writing. Close it there."
    if isinstance(error, PermissionError):
        return "it may not be read. Close it in any other program, and check its permissions."
    return "this is not a whole railload result. Run its scenario again."
