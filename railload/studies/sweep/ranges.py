"""The ranges that a sweep draws from, and the keys that each of them moves."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from scenarios import bundled
from scenarios.loading import load
from scenarios.overrides import KeyPath, key_path
from scenarios.schema.base import is_number
from scenarios.schema.messages import dotted
from scenarios.schema.scenario import Scenario, origin_of
from scenarios.schema.sweep import PRESET, RANGES, Range, Ties, range_of, ties_of
from simcore.arrays import Array
from simcore.errors import InputError

_DIGITS = 6


@dataclass(frozen=True)
class Uncertain:
    """One draw moves all of `keys` together: both sides' windows have the same glass."""

    name: str
    range: Range
    origin: str
    keys: dict[str, float]  # with the scenario's values, or NaN
    whole: bool = False
    ties: Ties | None = None  # of a range that the scenario states

    def values(self, shares: Array) -> dict[str, list[Any]]:
        """Each key's values, at shares of the way from the low end to the high one."""
        low, high, relative = self.range
        if self.whole and not relative:  # the ends are as likely as any other number
            low, high = np.ceil(low) - 0.499, np.floor(high) + 0.499
        drawn = low + shares * (high - low)
        return {
            key: self._rounded(own * (1 + drawn / 100) if relative else drawn)
            for key, own in self.keys.items()
        }

    def _rounded(self, values: Array) -> list[Any]:
        """To what one could type, and to what is the same on any machine."""
        if self.whole:
            return list(map(round, values.tolist()))
        return [float(f"{value:.{_DIGITS}g}") for value in values.tolist()]


def uncertain_keys(
    scenario: Scenario, given: Mapping[str, Any]
) -> tuple[list[Uncertain], list[str]]:
    """Those given and the scenario's own, or else the preset's. With warnings."""
    stated = dict((scenario.sweep or {}).get(RANGES, {}))
    with_preset = stated.pop(PRESET, not stated and not given)
    resolved, warnings = scenario.model_dump(exclude={"sweep"}), []
    found: dict[str, Uncertain] = {}
    for name, ends in (stated | dict(given)).items():
        origin = "command" if name in given else "scenario"
        each = Uncertain(name, range_of(name, ends), origin, dict(_numbers(resolved, name)))
        if not each.keys and (each.range.relative or "*" in name):
            raise InputError(
                f"{origin_of(scenario).name}: {name}: no key of this name has a number. "
                "Check it, or give one key and a range in its unit."
            )
        ties = None if name in given else ties_of(name, ends)
        found[name] = _checked(scenario, replace(each, keys=each.keys or {name: np.nan}, ties=ties))
    taken = [key_path(key) for each in found.values() for key in each.keys]
    for path in {path for path in taken if taken.count(path) > 1}:
        raise InputError(f"{origin_of(scenario).name}: {dotted(path)} has two ranges. Remove one.")
    preset = bundled.preset(scenario.vehicle.preset) if scenario.vehicle.preset else {}
    for name, ends in preset.get(RANGES, {}).items() if with_preset else ():
        # What the user wrote is no longer the preset's estimate.
        own = dict(_numbers(origin_of(scenario).written, name))
        keys = {
            key: value
            for key, value in _numbers(resolved, name)
            if value and key not in own and key_path(key) not in taken
        }
        try:
            if keys:
                found[name] = _checked(
                    scenario, Uncertain(name, range_of(name, ends), PRESET, keys)
                )
        except InputError as error:
            warnings.append(f"The preset's range of {name} is left out. {error}")
    return list(found.values()), warnings


def _checked(scenario: Scenario, uncertain: Uncertain) -> Uncertain:
    """Both ends must be allowed. A key that refuses what lies between takes whole numbers."""

    def attempt(each: Uncertain, shares: list[float]) -> None:
        columns = each.values(np.array(shares))
        for values in zip(*columns.values(), strict=True):
            load(scenario, dict(zip(columns, values, strict=True)))

    try:
        attempt(uncertain, [0, 1, 0.4321])
    except InputError as error:
        uncertain = replace(uncertain, whole=True)
        if not all(type(value) is int for value in uncertain.keys.values()):
            raise InputError(f"{error}\nThis is in the range of {uncertain.name}.") from None
        attempt(uncertain, [0, 1])
    return uncertain


def _numbers(tree: Any, pattern: str) -> Iterator[tuple[str, float]]:
    """The keys with numbers that a name leads to, in which * stands for any letters."""

    def beneath(branch: Any, path: KeyPath, rest: KeyPath) -> Iterator[tuple[str, float]]:
        if not rest:
            if is_number(branch):
                yield dotted([f'"{part}"' if "." in str(part) else part for part in path]), branch
        elif isinstance(branch, dict | list | tuple):
            wanted = re.escape(str(rest[0])).replace(r"\*", ".*")
            parts = branch.items() if isinstance(branch, dict) else enumerate(branch)
            for part, inner in parts:
                if re.fullmatch(wanted, str(part)):
                    yield from beneath(inner, (*path, part), rest[1:])

    return beneath(tree, (), key_path(pattern))
