"""The cases of a sweep: every combination of the varied keys' values, and of the variants."""

import json
import math
import random
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import permutations, product
from typing import Any

import numpy as np

from railload.results.layout import to_json
from scenarios.loading import load
from scenarios.overrides import KeyPath, key_path
from scenarios.schema.scenario import Scenario, origin_of
from scenarios.schema.sweep import (
    MOST_CASES,
    RANGE_FORM,
    RANGES,
    VARIANT,
    VARIANTS,
    WITHOUT,
    named_variants,
    varied_values,
)
from simcore.arrays import Array, Indices
from simcore.errors import InputError

_BASE = "base"
# The tables that feed shared stages, those that cost most to redo first.
_COSTLY_TABLES = (
    VARIANT, "route", "weather", "vehicle", "simulation", "constructions", "materials"
)  # fmt: skip
_MOST_CASES_TRIED = 500
_MOST_KEYS = 32


@dataclass(frozen=True)
class Grid:
    """Cases are numbered with the last key changing fastest."""

    axes: dict[str, list[Any]]
    variants: dict[str, dict[str, Any]] = field(default_factory=dict)  # the first is the base

    def __len__(self) -> int:
        return math.prod(self.shape)

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(map(len, self.axes.values()))

    def __getitem__(self, case: int) -> dict[str, Any]:
        chosen = {}
        for key, values in reversed(self.axes.items()):
            case, place = divmod(case, len(values))
            chosen[key] = values[place]
        return dict(reversed(chosen.items()))

    def overrides(self, varied: Mapping[str, Any]) -> dict[str, Any]:
        """What to set on the scenario for a case with these varied keys."""
        keys = dict(varied)
        return self.variants[keys.pop(VARIANT)] | keys if self.variants else keys

    def named_values(self) -> Iterator[tuple[str, Any]]:
        """Each value with text in it, which may name a file, and its key."""
        return ((key, each) for key in self.axes for each in self.axes[key] if _has_text(each))

    def identity(self) -> Any:
        return {"varied": self.axes} | ({VARIANTS: self.variants} if self.variants else {})

    def findings(self, figures: Mapping[str, Array], hashes: Indices) -> dict[str, Any]:
        """For the summary. `hashes` has a hash of all figures of each case."""
        warnings = [
            f"{what} changed no figure of any case. Check that the scenario uses it."
            for what in self._without_effect(hashes)
        ]
        return {**json.loads(to_json(self.identity())), "warnings": warnings}

    def _without_effect(self, hashes: Indices) -> Iterator[str]:
        hashes = hashes.reshape(self.shape)
        for axis, (key, values) in enumerate(self.axes.items()):
            same = hashes == hashes.take([0], axis)
            if key == VARIANT:
                idle = [name for n, name in enumerate(values) if n and same.take(n, axis).all()]
                yield from (f'The variant "{name}"' for name in idle)
            elif len(values) > 1 and same.all():
                yield key

    def columns(self) -> dict[str, list[Any]]:
        """Each key's value in every case."""
        columns, repeats = {}, len(self)
        for key, values in self.axes.items():
            rounds, repeats = len(self) // repeats, repeats // len(values)
            columns[key] = [value for value in values for _ in range(repeats)] * rounds
        return columns

    def running_order(self) -> Indices:
        """Cases that share costly stages follow one another, whatever the order of the keys."""
        ranks = [
            _COSTLY_TABLES.index(table) if table in _COSTLY_TABLES else len(_COSTLY_TABLES)
            for table, *_ in map(key_path, self.axes)
        ]
        cases = np.arange(len(self)).reshape(self.shape)
        return cases.transpose(np.argsort(ranks, kind="stable")).ravel()


def _has_text(value: Any) -> bool:
    if isinstance(value, dict | list):
        return any(map(_has_text, value.values() if isinstance(value, dict) else value))
    return isinstance(value, str)


def make_grid(scenario: Scenario, vary: Mapping[str, Any], variants: Mapping[str, Any]) -> Grid:
    """Both add to the scenario's own table `sweep`, and win where it has the same name."""
    name, own = origin_of(scenario).name, dict(scenario.sweep or {})
    own.pop(RANGES, None)
    try:
        named = _with_base(own.pop(VARIANTS, {}) | named_variants(variants))
        axes = own | varied_values(vary)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    if VARIANT in axes:
        raise InputError(f"{name}: {VARIANT} is no key. Write [sweep.variants.NAME], or --variant.")
    for (variant, keys), varied in product(named.items(), axes):
        if any(key_path(key)[: len(key_path(varied))] == key_path(varied) for key in keys):
            raise InputError(
                f'{name}: {varied} is varied, which would undo the variant "{variant}". '
                "Set it in one place."
            )
    if named:
        axes[VARIANT] = list(named)
    if not axes:
        raise InputError(
            f"{name}: nothing is varied. Add --vary KEY=A,B,C, such as "
            "--vary occupancy.passengers=0,60,118, or --variant, --samples or a [sweep] table."
        )
    if len(axes) > _MOST_KEYS:
        raise InputError(f"{name}: over {_MOST_KEYS} keys are varied. Fix some with --set.")
    for earlier, later in permutations(axes, 2):
        if key_path(earlier)[: len(key_path(later))] == key_path(later):
            raise InputError(f"{name}: {earlier} is part of {later}. Vary only one of them.")
    if (count := math.prod(map(len, axes.values()))) > MOST_CASES:
        raise InputError(
            f"{name}: the sweep has {count:,} cases, and the limit is {MOST_CASES:,}. "
            "Take fewer values."
        )
    return Grid(axes, named)


def _with_base(variants: Mapping[str, Mapping[str, Any]]) -> dict[str, dict[str, Any]]:
    """As overrides, after the scenario as it stands, which a variant with no keys may name."""
    if not variants:
        return {}
    named: dict[str, dict[str, Any]] = {next((n for n in variants if not variants[n]), _BASE): {}}
    for name, keys in variants.items():
        values = {key: value for key, value in keys.items() if key != WITHOUT}
        named[name] = dict.fromkeys(keys.get(WITHOUT, ())) | values
    return named


def without_keys(scenario: Scenario, keys: list[str]) -> Scenario:
    """The scenario with these keys taken out of its table `sweep`."""
    paths: set[KeyPath] = set(map(key_path, keys))
    own = scenario.sweep or {}

    def without(table: Mapping[str, Any]) -> dict[str, Any]:
        return {key: values for key, values in table.items() if key_path(key) not in paths}

    kept = without(own) | ({RANGES: without(own[RANGES])} if RANGES in own else {})
    return scenario if kept == own else load(scenario, {"sweep": kept})


def valid_case(scenario: Scenario, grid: Grid) -> int:
    """A case whose keys pass their checks. If a wide sample has none, a key is mistyped."""
    sample = random.Random(0).sample(range(len(grid)), min(len(grid), _MOST_CASES_TRIED))
    first_error = ""
    for case in (0, *sample):
        try:
            load(scenario, grid.overrides(grid[case]))
        except InputError as error:
            first_error = first_error or str(error)
        else:
            _require_valid_variants(scenario, grid, case)
            return case
    texts = [value for value in grid[0].values() if isinstance(value, str)]
    meant_a_range = any(text[:1].isdigit() and text.strip("0123456789") for text in texts)
    raise InputError(f"{first_error} {RANGE_FORM}" if meant_a_range else first_error)


def _require_valid_variants(scenario: Scenario, grid: Grid, valid: int) -> None:
    for name, keys in grid.variants.items():
        try:
            for key in (key for key, value in keys.items() if value is None):
                _require_written(scenario, key)
            load(scenario, grid.overrides(grid[valid] | {VARIANT: name}))
        except InputError as error:
            raise InputError(f'{error}\nThis is in the variant "{name}".') from None


def _require_written(scenario: Scenario, key: str) -> None:
    origin = origin_of(scenario)
    try:
        table: Any = origin.written
        for part in key_path(key):
            table = table[part]
    except (LookupError, TypeError):
        raise InputError(
            f"{origin.name}: {key} cannot be removed, since the scenario does not set it. "
            "Check the name. A preset's key can only be given another value."
        ) from None
