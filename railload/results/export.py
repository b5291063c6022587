"""Tables as CSV or xlsx."""

import csv
import math
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np
import pandas as pd

from railload.results.publishing import publishing
from simcore.errors import InputError

_MOST_XLSX_ROWS = 1_048_575
_ROWS_AT_ONCE = 1024
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")

# Gives the parts of a long table, anew at each call.
Pieces = Callable[[], Iterable[pd.DataFrame]]


def require_table_name(path: str | os.PathLike[str]) -> None:
    if Path(path).suffix.lower() not in {".csv", ".xlsx"}:
        raise InputError(
            f"{path}: this kind of file cannot be written. End the name in .csv or .xlsx."
        )


class _Sheet:
    """A table that is read twice, a piece at a time: for its columns, and for its rows."""

    def __init__(self, table: Pieces | pd.DataFrame, most_rows: float) -> None:
        self._pieces = (lambda: [table]) if isinstance(table, pd.DataFrame) else table
        self.rows, self.is_ascii = 0, True
        self.columns: dict[Any, None] = {}
        for piece in self._pieces():
            self.rows += len(piece)
            self.columns |= dict.fromkeys(piece.columns)
            texts = piece.select_dtypes(exclude=["number", "datetimetz"]).to_numpy().flat
            self.is_ascii &= all(str(text).isascii() for text in (*piece.columns, *texts))
            if self.rows > most_rows:
                return

    def __iter__(self) -> Iterator[pd.DataFrame]:
        return (_with_plain_cells(each).reindex(columns=[*self.columns]) for each in self._pieces())


def export_tables(
    tables: Mapping[str, Pieces | pd.DataFrame], path: str | os.PathLike[str], force: bool = False
) -> int:
    """A workbook gets a sheet for each table, and a CSV file the first. Returns its row count."""
    require_table_name(path)
    is_csv = Path(path).suffix.lower() == ".csv"
    most_rows = math.inf if is_csv else _MOST_XLSX_ROWS
    with publishing(path, force) as draft:
        sheets = {title: _Sheet(table, most_rows) for title, table in tables.items()}
        if any(sheet.rows > most_rows for sheet in sheets.values()):
            raise InputError(
                f"{path}: there are more rows than the {most_rows:,} that a sheet holds. "
                "Export to .csv."
            )
        first = next(iter(sheets.values()))
        if is_csv:
            _write_csv(first, draft.path)
        else:
            _write_xlsx(sheets, draft.path)
    return first.rows


def _with_plain_cells(table: pd.DataFrame) -> pd.DataFrame:
    """Times in ISO 8601 with their offset, which a spreadsheet's own dates cannot hold."""

    def plain(value: Any) -> Any:
        return (
            value.isoformat()
            if isinstance(value, datetime)
            else str(value)
            if isinstance(value, list | dict)
            else value
        )

    return table.assign(
        **{name: table[name].map(plain) for name in table.select_dtypes(exclude="number")}
    )


def _cells(table: pd.DataFrame) -> Iterator[list[Any]]:
    """By row, as Python's own values, which are much the quickest to write. A gap is None."""
    for first in range(0, len(table), _ROWS_AT_ONCE):
        part = table.iloc[first : first + _ROWS_AT_ONCE]
        yield from np.where(part.isna(), np.array(None), part.to_numpy(object)).tolist()


def _write_csv(sheet: _Sheet, path: Path) -> None:
    def inert(value: Any) -> Any:
        return (
            f"'{value}" if isinstance(value, str) and value.startswith(_FORMULA_STARTS) else value
        )

    # Excel needs the byte-order mark for anything but ASCII, and other readers trip over it.
    encoding = "utf-8" if sheet.is_ascii else "utf-8-sig"
    with path.open("w", encoding=encoding, errors="replace", newline="") as stream:
        writer = csv.writer(stream, lineterminator=os.linesep)
        writer.writerow(map(inert, sheet.columns))
        for piece in sheet:
            texts = {name: piece[name].map(inert) for name in piece.select_dtypes(exclude="number")}
            writer.writerows(_cells(piece.assign(**texts)))


def _write_xlsx(sheets: Mapping[str, _Sheet], path: Path) -> None:
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell
    from openpyxl.writer.excel import ExcelWriter

    def cell(value: Any) -> Any:
        if not isinstance(value, str):
            return value
        text = WriteOnlyCell(page, ILLEGAL_CHARACTERS_RE.sub("\ufffd", value))
        text.data_type = "s"  # never a formula
        return text

    book = Workbook(write_only=True)
    try:
        for title, sheet in sheets.items():
            page = book.create_sheet(title)
            page.freeze_panes = "A2"
            page.append([cell(column) for column in sheet.columns])
            for piece in sheet:
                for row in _cells(piece):
                    page.append([cell(value) for value in row])
        with ZipFile(path, "w", ZIP_DEFLATED) as archive:
            ExcelWriter(book, archive).write_data()
    finally:
        # After a failure openpyxl leaves its files open, and each complains when it is collected.
        for page in book.worksheets:
            for writer in ("_rows", "_writer"):
                with suppress(Exception):
                    getattr(page, writer).close()
