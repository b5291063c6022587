"""A sweep's cases by the values of its keys."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from railload.findings.names import value_text
from railload.results.records import Figures
from railload.results.result import Contents, Result, contents_of
from scenarios.schema.base import is_number
from simcore.arrays import Array, Indices
from simcore.errors import InputError, suggestion

# In order of importance.
HEADLINE_FIGURES = (
    "peak_cooling_kw",
    "peak_heating_kw",
    "cooling_kwh",
    "heating_kwh",
    "electric_kwh",
    "peak_service_electric_kw",
    "max_co2_ppm",
    "max_cabin_rh_pct",
    "max_cabin_temp_c",
    "min_cabin_temp_c",
)
_LEAST_CHANGE = 1e-6


@dataclass(frozen=True)
class Key:
    name: str
    texts: list[str]  # of its values: numbers and dates in rising order, others as given
    numbers: Array | None
    dates: list[datetime] | None
    places: Indices  # of each case's value among those

    def text_of(self, case: int) -> str:
        return self.texts[self.places[case]]


class Grid:
    """It keeps only the figures of the cases."""

    def __init__(self, axes: Mapping[str, list[Any]], contents: Contents) -> None:
        shape = [len(each) for each in axes.values()]
        places = np.unravel_index(np.arange(len(contents.cases)), shape) if axes else ()
        self.keys = {
            name: _key(name, values, own)
            for (name, values), own in zip(axes.items(), places, strict=True)
        }
        self.varying = [name for name, key in self.keys.items() if len(key.texts) > 1]
        self.quantities, self.failed = (
            contents.read_figures() if contents.read_figures else Figures.of(contents.cases)
        )

    def __len__(self) -> int:
        return len(self.failed)

    def key(self, name: str) -> Key:
        if name not in self.keys:
            raise InputError(f'the sweep does not vary "{name}". {suggestion(name, self.keys)}')
        return self.keys[name]

    def figures(self, quantity: str) -> Array:
        """One for each case, and NaN for a case that failed or has no such figure."""
        if quantity not in self.quantities:
            raise InputError(
                f'no case has a figure "{quantity}". {suggestion(quantity, self.quantities)}'
            )
        return self.quantities[quantity]


def differ(values: Array) -> bool:
    spread = np.nanmax(values) - np.nanmin(values)
    return bool(spread > _LEAST_CHANGE * max(np.nanmax(np.abs(values)), 1))


def telling_figures(quantities: Mapping[str, Array]) -> dict[str, Array]:
    """Those that differ between the cases or, if none does, the peak loads."""
    known = [name for name in HEADLINE_FIGURES if name in quantities]
    differing = [name for name in known if differ(quantities[name])]
    return {name: quantities[name] for name in differing or known[:2]}


_GRIDS: WeakKeyDictionary[Result, Grid] = WeakKeyDictionary()


def grid_of(result: Result) -> Grid:
    if result not in _GRIDS:
        found = result.summary  # samples lie on no grid
        axes = {} if "ranges" in found else found["varied"]
        _GRIDS[result] = Grid(axes, contents_of(result))
    return _GRIDS[result]


def _key(name: str, values: list[Any], own: Indices) -> Key:
    each_text = list(map(value_text, values))
    distinct = dict(zip(each_text, values, strict=True))
    texts, numbers, dates = list(distinct), None, None
    if all(map(is_number, distinct.values())):
        texts.sort(key=distinct.__getitem__)
        numbers = np.array([distinct[text] for text in texts], dtype=float)
    elif all(map(_date, texts)):
        dated = sorted((_date(text) or datetime.min, text) for text in texts)
        dates, texts = [when for when, _ in dated], [text for _, text in dated]
    place = {text: index for index, text in enumerate(texts)}
    return Key(name, texts, numbers, dates, np.array([place[text] for text in each_text])[own])


def _date(text: str) -> datetime | None:
    """By the clock as it was written, whatever its offset."""
    try:
        return datetime.fromisoformat(text).replace(tzinfo=UTC) if "-" in text else None
    except ValueError:
        return None
