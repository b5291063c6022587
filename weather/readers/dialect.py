"""What a table's source implies, and the table itself does not say."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from weather.station import Site
from weather.tables import Table


@dataclass(frozen=True)
class Dialect:
    """A stamp's `air_at` and `sun_at` are in steps after it. A `sun_at` of None is an instant."""

    form: str
    site: Site | None = None
    utc_offset_s: float | None = None
    air_at: float = 0.0
    sun_at: float | None = None
    sun_delay_s: float = 0.0
    typical: bool = False
    units: Mapping[str, str] = field(default_factory=dict)  # by header, where that states none
    headers: Mapping[str, str] = field(default_factory=dict)  # as `weather.columns` gives them
    has_more_below: bool = False
    hourly_sums: bool = False  # radiation is over the hour before the stamp, whatever the step
    stamps_start_hours: bool = False  # each row is stamped with the start of its hour
    standard_time: bool = False  # the clock ignores daylight saving
    cleaned: Callable[[Table], Table] | None = None


def headers_in(table: Table, choices: Mapping[str, Sequence[str]]) -> dict[str, str]:
    """For each quantity the first choice, "header" or "header (unit)", that the table has."""
    present = {text.lower().partition(" (")[0]: text for text in table.header}
    return {
        quantity: own if " (" in own else text  # a unit that the table states comes first
        for quantity, texts in choices.items()
        for text in reversed(texts)
        if (own := present.get(text.lower().partition(" (")[0]))
    }
