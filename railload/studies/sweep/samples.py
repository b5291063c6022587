"""The cases of a sweep that draws its keys from ranges, by a Sobol sequence."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from railload import arguments
from railload.studies.sweep.draws import draws, tie_warnings
from railload.studies.sweep.effects import effects_on
from railload.studies.sweep.ranges import Uncertain, uncertain_keys
from scenarios.loading import errors_at_key
from scenarios.schema.scenario import Scenario, origin_of
from scenarios.schema.sweep import CORRELATIONS, RANGES
from simcore.arrays import Array, Indices
from simcore.errors import InputError

MOST_SAMPLES = 65_536
_MOST_RANGES = 64
_ENOUGH_SAMPLES = 64
_PERCENTILES = (5, 50, 95)


@dataclass(frozen=True)
class Samples:
    """It offers what a `Grid` does."""

    uncertain: list[Uncertain]
    shares: Array  # (case, range): independent draws, from 0 at the low end to 1 at the high one
    values: dict[str, list[Any]]  # of each key, by case
    warnings: list[str]

    def __len__(self) -> int:
        return len(self.shares)

    def __getitem__(self, case: int) -> dict[str, Any]:
        return {key: values[case] for key, values in self.values.items()}

    def overrides(self, varied: Mapping[str, Any]) -> dict[str, Any]:
        return dict(varied)

    def columns(self) -> dict[str, list[Any]]:
        return self.values

    def running_order(self) -> Indices:
        return np.arange(len(self))

    def named_values(self) -> Iterator[tuple[str, Any]]:
        """None, since numbers name no file."""
        return iter(())

    def identity(self) -> Any:
        return self.values

    def findings(self, figures: Mapping[str, Array], hashes: Indices) -> dict[str, Any]:
        names = [each.name for each in self.uncertain]
        idle = ["No range changed any figure. Check that the scenario uses these keys."]
        return {
            "varied": {key: [min(values), max(values)] for key, values in self.values.items()},
            "ranges": {
                each.name: {
                    **each.range._asdict(),
                    "keys": [*each.keys],
                    "origin": each.origin,
                    CORRELATIONS: each.ties.correlations if each.ties else {},
                }
                for each in self.uncertain
            },
            "percentiles": {
                name: {f"p{p}": float(np.nanpercentile(values, p)) for p in _PERCENTILES}
                for name, values in figures.items()
            },
            "effects": {
                name: effects_on(values, self.shares, names) for name, values in figures.items()
            },
            "warnings": self.warnings + idle * bool((hashes == hashes[0]).all()),
        }


def make_samples(scenario: Scenario, given: Mapping[str, Any], count: int) -> Samples:
    name = origin_of(scenario).name
    uncertain, warnings = uncertain_keys(scenario, given)
    if not uncertain:
        raise InputError(
            f"{name}: there is no range to draw from. Add --vary KEY=LOW:HIGH, such as "
            "--vary vehicle.appliances_w=1000:2500, or a [sweep.ranges] table."
        )
    if len(uncertain) > _MOST_RANGES:
        raise InputError(f"{name}: there are over {_MOST_RANGES} ranges. Leave some out.")
    least = 2 * len(uncertain) + 2
    if (count := arguments.count("samples", count, MOST_SAMPLES)) < least:
        raise arguments.ArgumentError(
            f"`samples`: these ranges need at least {least}. 256 serve for most cars."
        )
    if count < _ENOUGH_SAMPLES:
        warnings.append(
            f"From {count} samples the 5 and 95 % values and the ranking are rough. "
            f"Take {_ENOUGH_SAMPLES} or more."
        )
    if unused := [key for key in scenario.sweep or {} if key != RANGES and key not in given]:
        warnings.append(
            f"Of [sweep], samples use only [sweep.ranges], and not {', '.join(unused)}."
        )
    with errors_at_key(scenario, f"sweep.{RANGES}"):
        shares, places = draws(uncertain, count)
    warnings += tie_warnings(uncertain)
    values = {
        key: column
        for each, own in zip(uncertain, places.T, strict=True)
        for key, column in each.values(own).items()
    }
    return Samples(uncertain, shares, values, warnings)
