"""Stream rows into an HDF5 file that xarray opens as it is."""

import io
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from railload import __version__
from railload.results.datasets import TEXT, add_attributes, write_blocks
from railload.results.key_units import unit_of_key
from railload.results.layout import (
    FORMAT,
    FORMAT_VERSION,
    TIME_UNITS,
    dataset_name,
    storable,
    to_json,
    unit_of,
)
from railload.results.records import SURFACE_DATASETS, SURFACE_QUANTITIES, Case, Rows
from railload.results.walls import write_walls
from scenarios.schema.base import is_number
from scenarios.schema.scenario import Design
from simcore.arrays import Array

_VALUES_PER_CHUNK = 8192
_DIMENSIONS = ("case", "row", "surface")


class _WatchedFile(io.FileIO):
    """Keeps a failed write to itself: HDF5 can crash when told of one while it closes."""

    failure: OSError | None = None

    def write(self, data: Any) -> int:
        left = memoryview(data).cast("B")
        size = len(left)
        try:
            while left and not self.failure:
                left = left[super().write(left) :]
        except OSError as error:
            self.failure = error
        return size

    def truncate(self, size: int | None = None) -> int:
        try:
            return super().truncate(size)
        except OSError as error:
            self.failure = self.failure or error
            return 0

    def check(self) -> None:
        if self.failure:
            raise self.failure


class ResultWriter:
    """Variables appear as cases first bring them. What a case lacks is the fill value, NaN."""

    def __init__(
        self, file: h5py.File, disk: _WatchedFile, cases: int, varied: Mapping[str, Sequence[Any]]
    ) -> None:
        self._file, self._disk, self._cases = file, disk, cases
        self._datasets: dict[str, h5py.Dataset] = {}
        self._scales: dict[str, h5py.Dataset] = {}
        self._surfaces: list[str] = []
        self._rows = self._rows_per_chunk = 0
        self._coordinates = [dataset_name(key) for key in varied]
        for name, size, dtype, chunk in (
            ("case", cases, "i8", min(cases, 1024) or 1),
            ("row", 0, "i8", 256),
            ("surface", 0, TEXT, 16),
        ):
            scale = file.create_dataset(
                name, (size,), dtype, maxshape=(size or None,), chunks=(chunk,)
            )
            scale.make_scale(name)
            scale.attrs["units"] = "1"
            self._scales[name] = scale
        self._scales["case"][:] = np.arange(cases)
        for key, values in varied.items():
            numeric = all(map(is_number, values))
            dtype = (
                ("i8" if all(isinstance(value, int) for value in values) else "f8")
                if numeric
                else TEXT
            )
            texts = (
                value if isinstance(value, str) else to_json(value).strip('"') for value in values
            )
            dataset = self._variable(dataset_name(key), ("case",), dtype)
            dataset[:] = values if numeric else list(map(storable, texts))
            dataset.attrs["units"] = unit_of_key(key) if numeric else "1"

    def write_rows(self, first_case: int, first_row: int, each_case: Sequence[Rows | None]) -> None:
        """Rows of consecutive cases, from the same row on. Many at once are much faster."""
        alike: dict[tuple[tuple[str, ...], tuple[str, ...], int], dict[int, Rows]] = {}
        for offset, rows in enumerate(each_case):
            if rows is not None:
                alike.setdefault((rows.columns, rows.surfaces, len(rows)), {})[offset] = rows
        if not alike:
            return
        length = max(count for _, _, count in alike)
        columns = list(dict.fromkeys(name for names, _, _ in alike for name in names))
        self._grow(first_row + length, [name for _, names, _ in alike for name in names])
        table = np.full((1 + len(columns), len(each_case), length), np.nan)
        surfaces = np.full(
            (len(SURFACE_QUANTITIES), len(each_case), length, len(self._surfaces)), np.nan
        )
        for (names, surface_names, count), group in alike.items():
            every = group.values()
            offsets = slice(None) if len(group) == len(each_case) else list(group)
            table[0, offsets, :count] = [rows.time_s for rows in every]
            values = np.array([rows.values for rows in every])
            for place, name in enumerate(names):
                table[1 + columns.index(name), offsets, :count] = values[:, :, place]
            values = np.array([rows.surface_values for rows in every]).transpose(2, 3, 0, 1)
            for name, own in zip(surface_names, values, strict=True):
                surfaces[..., self._surfaces.index(name)][:, offsets, :count] = own
        self._write(("time", *columns), (first_case, first_row), table)
        self._write(SURFACE_DATASETS, (first_case, first_row, 0), surfaces)

    def write_cases(self, first_case: int, cases: Sequence[Case]) -> None:
        """The descriptions of consecutive cases, once their rows are written."""
        block = np.s_[first_case : first_case + len(cases)]
        summaries = [case.summary for case in cases]
        samples = {tuple(summary): summary for summary in summaries}.values()
        names = {n: 0 for each in samples for n, value in each.items() if type(value) is float}
        figures = [[summary.get(name) for summary in summaries] for name in names]
        self._write(names, (first_case,), np.array(figures, dtype=float))
        texts: dict[str, Sequence[str | bytes]] = {
            "details": [case.to_json() for case in cases],
            "warnings": [storable("\n".join(each.get("warnings", ()))) for each in summaries],
            "error": [storable(case.error) for case in cases],
        }
        for name, values in texts.items():
            self._variable(name, ("case",), TEXT)[block] = np.array(values, dtype=TEXT)
            self._disk.check()

    def write_findings(self, findings: Mapping[str, Any]) -> None:
        """What a study concludes from its cases."""
        if self._file.attrs["kind"] == "truncation":
            findings = write_walls(self._file, findings)
        self._file.attrs["findings"] = to_json(findings)

    def write_identity(self, checksums: Mapping[str, str]) -> None:
        """What a sweep was run on, for --resume to recognise."""
        self._file.attrs["identity"] = json.dumps(checksums, sort_keys=True)

    def _write(self, names: Iterable[str], start: tuple[int, ...], blocks: Array) -> None:
        def variable(name: str) -> h5py.Dataset:
            self._disk.check()
            return self._variable(name, _DIMENSIONS[: len(start)])

        if blocks.size:
            write_blocks(map(variable, names), start, blocks)
            self._disk.check()

    def _grow(self, rows: int, surfaces: Sequence[str]) -> None:
        known = len(self._surfaces)
        self._surfaces += [name for name in dict.fromkeys(surfaces) if name not in self._surfaces]
        if rows <= self._rows and known == len(self._surfaces):
            return
        before, self._rows = self._rows, max(rows, self._rows)
        self._rows_per_chunk = self._rows_per_chunk or min(rows, _VALUES_PER_CHUNK)
        self._scales["row"].resize((self._rows,))
        self._scales["row"][before:] = np.arange(before, self._rows)
        if known < len(self._surfaces):
            self._scales["surface"].resize((len(self._surfaces),))
            self._scales["surface"][known:] = list(map(storable, self._surfaces[known:]))
        for dataset in self._datasets.values():
            if dataset.ndim > 1:
                dataset.resize((self._cases, self._rows, len(self._surfaces))[: dataset.ndim])

    def _variable(self, name: str, dimensions: tuple[str, ...], dtype: Any = "f8") -> h5py.Dataset:
        if name not in self._datasets:
            rank = len(dimensions)
            within = (self._rows_per_chunk, len(self._surfaces))[: rank - 1]
            chunks = (
                max(min(self._cases, _VALUES_PER_CHUNK // int(np.prod(within)), 1024), 1),
                *within,
            )
            shape = (self._cases, self._rows, len(self._surfaces))[:rank]
            fill = {"fillvalue": np.nan} if dtype == "f8" else {}
            # Each dimension that may grow makes the index of the chunks larger.
            largest = (self._cases or None, None, None)[:rank]
            dataset = self._file.create_dataset(
                name, shape, dtype, maxshape=largest, chunks=chunks, **fill
            )
            units = TIME_UNITS if name == "time" else unit_of(name) if dtype != TEXT else "1"
            add_attributes(dataset, {"units": units, **({"_FillValue": np.nan} if fill else {})})
            for axis, dimension in enumerate(dimensions):
                h5py.h5ds.attach_scale(dataset.id, self._scales[dimension].id, axis)
            self._datasets[name] = dataset
        return self._datasets[name]

    def _finish(self) -> None:
        coordinates = [*self._coordinates, *(["time"] if "time" in self._datasets else [])]
        if coordinates:
            self._file.attrs["coordinates"] = " ".join(
                name for name in coordinates if " " not in name
            )
        self._file.attrs["complete"] = 1


@contextmanager
def writing_results(
    path: Path,
    kind: str,
    scenario: Design,
    cases: int = 1,
    varied: Mapping[str, Sequence[Any]] | None = None,
) -> Iterator[ResultWriter]:
    """Fill a new file, which is meant to be a `Draft`. `varied` holds each key's value by case."""
    with _WatchedFile(path, "x+") as disk:
        try:
            # HDF5 1.10 indexes a dataset's chunks in bytes where 1.8 takes kilobytes. But a file
            # that it creates is marked while open, and stays unreadable if that program dies.
            with h5py.File(disk, "w", track_order=True) as file:
                file.attrs.update(
                    format=FORMAT,
                    format_version=FORMAT_VERSION,
                    product_version=__version__,
                    kind=kind,
                    scenario=scenario.model_dump_json(exclude_none=True),
                    complete=0,
                )
            disk.check()
            with h5py.File(
                disk, "r+", libver=("v110", "v110"), rdcc_nbytes=8 * _VALUES_PER_CHUNK * 2
            ) as file:
                writer = ResultWriter(file, disk, cases, varied or {})
                yield writer
                writer._finish()
        finally:
            disk.check()
