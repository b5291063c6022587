"""What the results of `wall`, `section`, `envelope` and `heater` share."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from railload.findings.shown import Shown
from simcore.errors import InputError, suggestion

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, repr=False, eq=False)
class Assessment(Shown):
    summary: dict[str, Any]
    """What the command prints with --json."""

    @property
    def warnings(self) -> list[str]:
        """Reasons to doubt the figures."""
        return list(self.summary.get("warnings", ()))


def frame_of(tables: Mapping[str, Any], table: str) -> "pd.DataFrame":
    """Each table is a list of rows, or a dictionary of columns."""
    import pandas as pd

    if table not in tables:
        raise InputError(f'this result has no table "{table}". {suggestion(table, tables)}')
    return pd.DataFrame(tables[table])


def named_rows(column: str, entries: Mapping[str, Mapping[str, Any]]) -> list[dict[str, Any]]:
    return [{column: name, **entry} for name, entry in entries.items()]
