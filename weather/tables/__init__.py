"""The one reader for tables: timetables, logs, weather and catalogues."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from weather.tables.cells import decoded as decoded
from weather.tables.cells import read_text as read_text
from weather.tables.text import decode as decode

if TYPE_CHECKING:
    from weather.tables.reading import read_table as read_table
    from weather.tables.table import Table as Table
else:

    def __getattr__(name: str) -> Any:
        """These are slow to import, and TOML and EPW files need only the decoding."""
        if name not in {"read_table", "Table"}:
            raise AttributeError(name)
        return getattr(import_module("weather.tables.reading"), name)


__all__: list[str] = []
