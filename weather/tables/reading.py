"""Find a file's header, and gather the rows beneath it."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import chain, islice
from typing import NamedTuple

from simcore.errors import InputError, suggestion
from weather.files import InputFile
from weather.tables.cells import Grid, Line, NoTableError, grids
from weather.tables.headers import Heading, Wanted
from weather.tables.stamps import split_stamp
from weather.tables.table import Table
from weather.tables.time_columns import TIME_NAMES, TIME_PARTS, join_time, spell_serials
from weather.tables.units import unit_named

MOST_TITLE_ROWS = 100
# How far a header is sought beyond that limit, only so as to name it as the cause.
_ROWS_BEYOND = 2000
_TOTALS = frozenset({"total", "totals", "sum", "mean", "average", "summe", "итого", "合计", "总计"})


class _Layout(NamedTuple):
    grid: Grid
    top: list[Line]
    header_row: int
    found: dict[str, list[Heading]]


def read_table(
    file: InputFile,
    columns: Mapping[str, Sequence[str]],
    day_first: bool | None = None,
    day_first_key: str = "",
    units: Mapping[str, str] | None = None,
    head_only: bool = False,
    telling: Collection[str] = (),
    first_block: bool = False,
    encoding_key: str = "",
    named: Mapping[str, str] | None = None,
    named_key: str = "",
    clocks: Collection[str] = ("time", "arrival", "departure"),
) -> Table:
    """Read the columns that `columns` names, each with its synonyms. Others are passed over.

    A column's unit ends its name, as in speed_kmh, unless `units` gives it. `day_first_key` is
    the setting that an error names when a day and a month could be swapped. With `head_only`,
    just the first row is read. The header must name one of the `telling` columns, if any are
    given. With `first_block`, the table ends where words follow an empty line. `encoding_key`
    is the setting that names the file's code page. `named` holds the user's own header for a
    column, from the setting `named_key`, or "" to leave it out. In the columns `clocks`, and in
    "date", a spreadsheet's day numbers are read.
    """
    named = named or {}
    times = {"time": (*columns["time"], *TIME_NAMES), **TIME_PARTS} if "time" in columns else {}
    wanted = Wanted({**columns, **times}, units or {}, named)
    layouts = _layouts(file, wanted, head_only, telling)
    grid, top, header_row, found = layouts[0]
    header_line, header = top[header_row][0], [cell.strip() for cell in top[header_row][1]]
    if len(found) < 2 or (telling and not found.keys() & telling):
        _refuse_a_low_header(file, wanted, head_only, len(found))
    for column in (column for column, text in named.items() if text and column not in found):
        kind = InputError if found.keys() & telling or not telling else NoTableError
        raise kind(
            f'{file.name}: there is no header "{named[column]}" for {column}. Check {named_key}. '
            f"{suggestion(named[column], header)}"
        )
    if telling and not found.keys() & telling:
        raise NoTableError(
            f'{file.name}: no header names a column such as "{next(iter(telling))}".'
        )
    headings = {column: fits[0] for column, fits in found.items()}
    below = top[header_row + 1 :]
    if below and not "".join(below[0][1]).strip("-=: "):
        below = below[1:]
    unnamed = header[0] in {"", "Unnamed: 0"} and below and split_stamp(below[0][1][0].strip())[0]
    if unnamed and "time" in columns and "time" not in found:  # as pandas writes its index
        found["time"] = [headings.setdefault("time", Heading(0, "the first column"))]
    if below and (with_units := _with_units_row(headings, below[0][1], wanted)):
        headings, below = with_units, below[1:]

    positions = sorted({heading.position for fits in found.values() for heading in fits})
    rows: Iterable[Line] = below[:1] if head_only else chain(below, grid.rows)
    if first_block:
        rows = _first_block(rows)
    lines, cells, notes = _gather(file.name, rows, top[header_row][1], positions, grid)
    if not lines:
        raise _no_rows(file.name)
    rivals: dict[str, list[str]] = {}
    for column, (first, *others) in found.items():
        for other in others:
            if column in columns and cells[other.position] != cells[first.position]:
                if other.rank == first.rank:
                    raise InputError(
                        f'{file.name}: line {header_line}: both "{first.text}" and "{other.text}" '
                        f"could be the column {column}. Remove or rename one."
                    )
                rivals.setdefault(column, []).append(other.text)
    texts = {column: cells[heading.position] for column, heading in headings.items()}
    warnings = spell_serials(texts, headings, clocks)
    join_time(texts, headings)
    table = Table(
        file.name,
        {column: texts[column] for column in columns if column in texts},
        lines,
        headings,
        wanted.units,
        header,
        [row for _, row in top[:header_row]],
        grid.separator,
        day_first,
        day_first_key,
        rivals,
    )
    for warning in filter(None, (grid.decoded.warning(encoding_key), *warnings)):
        table.warn(warning)
    if notes:
        table.warn(
            f"notes or totals under the table were left out: {len(notes)}, from line {notes[0]}."
        )
    if grid.sheet and len(layouts) > 1 and len(layouts[1].found) == len(found):
        table.warn(f'of several sheets that fit, "{grid.sheet}" was read.')
    return table


def _no_rows(name: str) -> InputError:
    return InputError(f"{name}: there are no rows under a header. Check the file.")


def _refuse_a_low_header(file: InputFile, wanted: Wanted, head_only: bool, found: int) -> None:
    for grid in grids(file, head_only) if found < len(wanted.units) else ():
        rows: list[Line] = []
        with suppress(InputError):  # another separator's quotation marks
            rows.extend(islice(grid.rows, MOST_TITLE_ROWS + 1, _ROWS_BEYOND))
        for line, row in rows:
            if not row[0][:1].isdigit() and len(wanted.find(row)) > max(found, 1):
                raise InputError(
                    f"{file.name}: line {line}: the header has over {MOST_TITLE_ROWS} rows above "
                    "it. Delete some of them."
                )


def _layouts(
    file: InputFile, wanted: Wanted, head_only: bool, telling: Collection[str]
) -> list[_Layout]:
    """Each way to read the file, led by the one whose header names most of the wanted columns."""

    def score(found: Collection[str]) -> tuple[bool, int]:
        return any(column in telling for column in found), len(found)

    layouts, faults = [], []
    for grid in grids(file, head_only):
        top: list[Line] = []
        best = _Layout(grid, top, 0, {})
        try:
            for line in islice(grid.rows, MOST_TITLE_ROWS + 3):
                top.append(line)
                # Rows of numbers are many, and no header.
                if len(top) <= MOST_TITLE_ROWS + 1 and not line[1][0][:1].isdigit():
                    found = wanted.find([cell.strip() for cell in line[1]])
                    if score(found) > score(best.found):
                        best = _Layout(grid, top, len(top) - 1, found)
        except InputError as error:
            faults.append((score(best.found), error))
            continue
        if top:
            layouts.append(best)
    # Where nothing is found, the widest header makes the clearest message.
    layouts.sort(
        key=lambda it: (score(it.found), 0 if it.found else len(it.top[0][1])), reverse=True
    )
    for reached, fault in sorted(faults, key=lambda fault: fault[0], reverse=True):
        if reached > score(layouts[0].found if layouts else ()):
            raise fault
    if not layouts:
        raise NoTableError(str(faults[0][1] if faults else _no_rows(file.name)))
    return layouts


def _with_units_row(
    headings: Mapping[str, Heading], row: Sequence[str], wanted: Wanted
) -> dict[str, Heading] | None:
    """The headings with the units that this row gives, if that is what it holds."""
    notes = {
        column: row[heading.position].strip(" ()[]")
        for column, heading in headings.items()
        if heading.position < len(row) and wanted.units[column]
    }
    notes = {column: note for column, note in notes.items() if note.strip("-")}
    if not any(map(unit_named, notes.values())) or any(n[0].isdigit() for n in notes.values()):
        return None
    return {
        column: heading._replace(note=notes.get(column, heading.note))
        for column, heading in headings.items()
    }


def _first_block(rows: Iterable[Line]) -> Iterator[Line]:
    before = None
    for line, row in rows:
        if before and line > before + 1 and not row[0][:1].isdigit():
            return
        before = line
        yield line, row


def _gather(
    name: str, rows: Iterable[Line], header: list[str], positions: Sequence[int], grid: Grid
) -> tuple[list[int], dict[int, list[str]], list[int]]:
    """Each row's line, the cells at each position, and the lines left out under the table."""
    width = max(index for index, cell in enumerate(header) if cell.strip()) + 1
    lines: list[int] = []
    cells: dict[int, list[str]] = {position: [] for position in positions}
    adders = [(position, column.append) for position, column in cells.items()]
    last_full = 0
    for line, row in rows:
        if row == header or (row[0].startswith("#") and not row[0][1:2].isalnum()):
            continue
        if len(row) < width:
            row += [""] * (width - len(row))
        elif len(row) > len(header) and grid.separator and "".join(row[len(header) :]).strip():
            raise InputError(
                f"{name}: line {line}: there are more cells than the header has names. "
                f'Put quotation marks round any cell that holds "{grid.separator}".'
            )
        lines.append(line)
        for position, add in adders:
            add(row[position].strip())
        if (width < 3 or row[1] or any(row[2:])) and row[0].strip().lower() not in _TOTALS:
            last_full = len(lines)
    last_full = last_full or len(lines)
    for column in cells.values():
        del column[last_full:]
    return lines[:last_full], cells, lines[last_full:]
