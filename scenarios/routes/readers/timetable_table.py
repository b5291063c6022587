"""A timetable from a table with a row for each stop."""

from scenarios.routes.geometry.lines import HIGHEST_M, LOWEST_M
from scenarios.routes.readers.call_times import call_times
from scenarios.routes.readers.columns import has_values, names, optional, passengers, positions
from scenarios.routes.timetable import Timetable
from scenarios.schema.route import MOST_STOPS, Route
from simcore.errors import InputError
from weather.tables import Table
from weather.tables.numbers import is_empty

_YES = ("yes", "y", "true", "1", "x", "是", "да", "ja")
_NO = ("no", "n", "false", "0", "否", "нет", "nein")


def is_timetable(table: Table) -> bool:
    """Otherwise it is a log."""
    if "time" not in table or "arrival" in table or "departure" in table:
        return True
    return all(names(table, "station")) and not has_values(table, "speed_kmh")


def read_timetable(table: Table, route: Route) -> Timetable:
    if not any(column in table for column in ("arrival", "departure", "time")):
        raise InputError(
            f"{table.name}: there are no times in it (the header holds: "
            f"{', '.join(table.header)[:200]}). A timetable needs the columns arrival and "
            "departure, and a log the column time."
        )
    if not 2 <= len(table) <= MOST_STOPS:
        raise InputError(
            f"{table.name}: a timetable needs 2 to {MOST_STOPS:,} stops, and this has "
            f"{len(table):,}. Give one train, with a row for each stop."
        )
    return Timetable(
        table,
        [name or f"stop {row}" for row, name in enumerate(names(table, "station"), 1)],
        *call_times(table, route),
        *positions(table),
        optional(table, "elevation_m", LOWEST_M, HIGHEST_M),
        1000 * optional(table, "km", -100_000, 1_000_000),
        passengers(table),
        [_reverses(table, row, text) for row, text in enumerate(names(table, "reverses"))],
    )


def _reverses(table: Table, row: int, text: str) -> bool | None:
    if is_empty(text):
        return None
    if text.lower() not in (*_YES, *_NO):
        raise table.error(row, f'reverses is "{text}". Write yes or no, or leave it empty.')
    return text.lower() in _YES
