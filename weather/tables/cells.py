"""The cells of a text table or a workbook, row by row."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import datetime, time, timedelta
from itertools import islice
from typing import Any, NamedTuple

from simcore.errors import InputError
from weather.files import InputFile
from weather.tables.text import Decoded, decode_as

MOST_ROWS = 2_000_000
MOST_TABLE_BYTES = 300_000_000  # of text, or of a workbook once unpacked
HEAD_BYTES = 32_768
ZIP_MARK, _OLD_EXCEL_MARK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MOST_SHEET_COLUMNS = 500
# Excel counts a clock time of 24:00 or more as a date in the first days of 1900.
_EXCEL_DAY_ZERO = datetime(1899, 12, 31)
# As scripts write them. A spreadsheet program stores the value too, or t="str" for an empty one.
_UNCALCULATED = re.compile(rb'<c (?![^>]*t="str")[^>]*><f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')

Line = tuple[int, list[str]]


class NoTableError(InputError):
    """The file holds no table of the kind asked for, as opposed to one with a fault."""


class Grid(NamedTuple):
    """One way to see a file as rows, each with its line's number. Empty rows are left out."""

    rows: Iterator[Line]
    separator: str = ""
    sheet: str = ""
    decoded: Decoded = Decoded("")


def grids(file: InputFile, head_only: bool = False) -> list[Grid]:
    """A workbook's visible sheets, or a text split at each of the usual separators."""
    mark = file.read(4)
    if mark == _OLD_EXCEL_MARK:
        raise NoTableError(
            f"{file.name}: this is an .xls workbook, or one with a password. "
            "Save it as .xlsx or CSV."
        )
    if mark == ZIP_MARK:
        return _sheets(file)
    decoded = read_decoded(file, head_only)
    return [Grid(_split(decoded.text, sign, file.name), sign, "", decoded) for sign in ",;\t|"]


def is_workbook(file: InputFile) -> bool:
    return file.read(4) in {ZIP_MARK, _OLD_EXCEL_MARK}


def read_text(file: InputFile, head_only: bool = False) -> str:
    return read_decoded(file, head_only).text


def read_decoded(file: InputFile, head_only: bool = False) -> Decoded:
    """The text of a file within the limits on tables, or its first whole lines."""
    if head_only and file.size > HEAD_BYTES:
        text, guessed = decode_as(file.read(HEAD_BYTES), file.name, False, file.encoding)
        return Decoded(text[: text.rfind("\n") + 1 or None], guessed)
    if file.size > MOST_TABLE_BYTES:
        raise too_large(file.name)
    decoded = decode_as(file.read(), file.name, True, file.encoding)
    if len(decoded.text) > 2 * MOST_ROWS and decoded.text.count("\n") > MOST_ROWS:
        raise too_large(file.name)
    return decoded


def decoded(file: InputFile, key: str = "") -> tuple[str, str]:
    """The text of a file that is no table, and a warning if its code page had to be guessed."""
    found = decode_as(file.read(), file.name, True, file.encoding)
    return found.text, f"{file.name}: {found.warning(key)}" if found.guessed else ""


def too_large(name: str) -> InputError:
    return InputError(
        f"{name}: a table may hold {MOST_ROWS:,} rows and {MOST_TABLE_BYTES // 10**6} MB. "
        "Cut it down, or thin it out."
    )


def _lines(text: str) -> Iterator[str]:
    """Piece by piece, since a StringIO of the whole would take four bytes for each character."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + HEAD_BYTES) + 1 or len(text)
        yield from io.StringIO(text[start:end], newline=None)
        start = end


def _split(text: str, separator: str, name: str) -> Iterator[Line]:
    reader = csv.reader(_lines(text), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for row in reader:
            if reader.line_num > line and any(_holds_rows(cell, separator) for cell in row):
                raise csv.Error
            if "".join(row).strip():
                yield line, row
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f'{name}: line {line}: a quotation mark (") is not closed, or a cell is far too long. '
            "Mend that line."
        ) from None


def _holds_rows(cell: str, separator: str) -> bool:
    return cell.partition("\n")[2].count(separator) >= 2


def _sheets(file: InputFile) -> list[Grid]:
    from openpyxl import load_workbook

    content = io.BytesIO(file.read())
    try:
        with zipfile.ZipFile(content) as archive:
            fits = sum(member.file_size for member in archive.infolist()) <= MOST_TABLE_BYTES
            uncalculated = fits and _has_uncalculated_formulas(archive)
        if fits:
            with warnings.catch_warnings(action="ignore"):  # about styles, which do not matter
                # A formula with no value would pass for an empty cell, so it is read as text.
                book = load_workbook(content, read_only=True, data_only=not uncalculated)
            return [
                Grid(_sheet_rows(sheet, file.name), sheet=sheet.title)
                for sheet in book.worksheets
                if sheet.sheet_state == "visible"
            ]
    except Exception:  # openpyxl has no error of its own for a damaged file
        raise _no_workbook(file.name) from None
    raise too_large(file.name)


def _has_uncalculated_formulas(workbook: zipfile.ZipFile) -> bool:
    sheets = (name for name in workbook.namelist() if "/worksheets/" in name)
    return any(_UNCALCULATED.search(workbook.read(name)) for name in sheets)


def _no_workbook(name: str) -> InputError:
    return NoTableError(
        f"{name}: this is an archive or a damaged workbook. Unpack it, or save it as .xlsx or CSV."
    )


def _sheet_rows(sheet: Any, name: str) -> Iterator[Line]:
    line = 0
    sheet.reset_dimensions()  # some programs state them wrongly
    try:
        for line, cells in enumerate(islice(sheet.iter_rows(), MOST_ROWS + 1), 1):
            row = [_cell_text(cell) for cell in cells[:_MOST_SHEET_COLUMNS]]
            if "".join(row).strip():
                yield line, row
    except Exception:
        raise _no_workbook(name) from None
    if line > MOST_ROWS:
        raise too_large(name)


def _cell_text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, datetime):
        if value.year > 1900:
            return (value + timedelta(microseconds=500)).isoformat(" ", "milliseconds")
        value -= _EXCEL_DAY_ZERO
    if isinstance(value, time):
        value = datetime.combine(_EXCEL_DAY_ZERO, value) - _EXCEL_DAY_ZERO
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02d}:{minutes % 60:02d}:{seconds:02d}"
    if isinstance(value, int | float) and "%" in cell.number_format:
        shown = value if '"%' in cell.number_format or "\\%" in cell.number_format else 100 * value
        return f"{shown:.10f}%"
    if isinstance(value, float):
        text = repr(value).removesuffix(".0")
        # A fourth decimal keeps 1.225 from passing for a thousand and more.
        return text + "0" if text[-4:-3] == "." else text
    return "" if value is None else str(value)
