"""Find the columns that a caller wants among the cells of a header."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from weather.tables.units import Unit, squeezed, unit_named

_BRACKETED = re.compile(r"(.*)[(\[{（【]([^()\[\]]*)[)\]}）】]\s*", re.DOTALL)
_BREAK = re.compile(r"[\s_,/.-]+|(?=[°℃℉%])|(?<=[a-z])(?=[A-Z])")
_LONGEST_HEADER = 120


class Heading(NamedTuple):
    """Where a column is, and what its header says after the name: a unit, a zone or a remark."""

    position: int
    text: str
    note: str = ""
    unit_assumed: bool = False
    rank: tuple[int, int] = (0, 0)  # of the synonym, and of the way in which it fits


class Wanted:
    """The columns to look for. A column's unit ends its name, unless `units` gives it.

    A column in `named` is found under that header alone, which may add a unit in brackets.
    """

    def __init__(
        self,
        columns: Mapping[str, Sequence[str]],
        units: Mapping[str, str],
        named: Mapping[str, str],
    ) -> None:
        self._named = {column: text for column, text in named.items() if text}
        self.units: dict[str, Unit | None] = {}
        # For each spelling: the column, the rank of the synonym, and the unit that it implies.
        self._names: dict[str, list[tuple[str, int, str]]] = {}
        self._stems: dict[str, list[tuple[str, int]]] = {}
        for column, synonyms in columns.items():
            unit = self.units[column] = unit_named(units.get(column) or _split(column)[1])
            for rank, name in enumerate(() if column in named else (column, *synonyms)):
                stem, ending = _split(name, unit.kind) if unit else (squeezed(name), "")
                self._names.setdefault(squeezed(name), []).append((column, rank, ending))
                self._stems.setdefault(stem, []).append((column, rank))

    def find(self, header: Sequence[str]) -> dict[str, list[Heading]]:
        """For each column that is there, the headings that could be it, the likeliest first."""
        found: dict[str, list[Heading]] = {}
        for position, text in enumerate(header):
            if 0 < len(text) <= _LONGEST_HEADER:
                fits = self._as_named(position, text) or self._fits(position, text)
                for column, heading in fits.items():
                    found.setdefault(column, []).append(heading)
        return {column: sorted(fits, key=lambda it: it.rank) for column, fits in found.items()}

    def _as_named(self, position: int, text: str) -> dict[str, Heading]:
        fits = {}
        for column, named in self._named.items():
            (stem, note), (own_stem, own_note) = _bracketed(named), _bracketed(text)
            unit = self.units[column]
            ending = _split(text, unit.kind)[1] if unit else ""
            if squeezed(text) in {squeezed(named), stem} or own_stem == squeezed(named):
                stated = note or own_note or ending
                rank = (0, int(text != named))
                fits[column] = Heading(position, text, stated, not stated, rank)
        return fits

    def _fits(self, position: int, text: str) -> dict[str, Heading]:
        fits: dict[str, Heading] = {}

        def offer(column: str, rank: int, way: int, note: str) -> None:
            fits.setdefault(column, Heading(position, text, note, way == 3, (rank, way)))

        whole = squeezed(text)
        for column, rank, ending in self._names.get(whole, ()):
            offer(column, rank, 0, ending)
        if not fits and _BRACKETED.fullmatch(text):
            stem, note = _bracketed(text)
            named = [(column, rank) for column, rank, _ in self._names.get(stem, ())]
            for column, rank in [*named, *self._stems.get(stem, ())]:
                offer(column, rank, 1 if unit_named(note) == self.units[column] else 2, note)
        for stem, ending in _endings(text):
            for column, rank in self._stems.get(stem, ()):
                if _measures_like(unit_named(ending), self.units[column]) or (
                    self.units[column] is None and squeezed(ending) in {"utc", "gmt", "local"}
                ):
                    offer(column, rank, 2, ending)
        for column, rank in self._stems.get(whole, ()) if whole else ():
            offer(column, rank, 3, "")
        return fits


def _bracketed(text: str) -> tuple[str, str]:
    """A name, squeezed, and what follows it in brackets."""
    found = _BRACKETED.fullmatch(text)
    return (squeezed(found[1]), found[2].strip()) if found else (squeezed(text), "")


def _measures_like(given: Unit | None, wanted: Unit | None) -> bool:
    if given is None or wanted is None:
        return False
    return given.kind == wanted.kind or {given.kind, wanted.kind} == {"irradiance", "irradiation"}


@lru_cache(1024)
def _endings(text: str) -> list[tuple[str, str]]:
    """Each way to cut a name into a stem and an ending, the longest ending first."""
    cuts = [(0, 0), *(found.span() for found in _BREAK.finditer(text))]
    return [(squeezed(text[:end]), text[start:]) for end, start in cuts]


def _split(name: str, kind: str = "") -> tuple[str, str]:
    """A name's stem and the unit that ends it, which may be none."""
    for stem, ending in _endings(name):
        unit = unit_named(ending)
        if unit and kind in {"", unit.kind}:
            return stem, ending
    return squeezed(name), ""
