"""The one reader for tables: timetables, logs, weather and catalogues."""

from weather.tables.cells import decoded as decoded
from weather.tables.cells import read_text as read_text
from weather.tables.reading import read_table as read_table
from weather.tables.table import Table as Table
from weather.tables.text import decode as decode

__all__: list[str] = []
