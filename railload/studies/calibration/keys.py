"""The keys to fit: where each starts, and between which bounds it may move."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from pydantic import BaseModel

from railload.studies.calibration.k_by_speed import conduction_w_m2k
from scenarios.builders.rating import rated_body
from scenarios.loading import load
from scenarios.overrides import key_path
from scenarios.schema.base import is_number
from scenarios.schema.messages import limits_of
from scenarios.schema.scenario import Scenario
from simcore.errors import InputError, suggestion

MOST_KEYS = 20
Bounds = tuple[float, float]
Wanted = str | Iterable[str] | Mapping[str, Bounds | None]
_FORM = "Write KEY or KEY=LOW:HIGH, such as vehicle.k_w_m2k=0.8:3."
_HALVINGS = 12


class Key(NamedTuple):
    name: str
    start: float
    low: float
    high: float
    given: float | None  # by the scenario
    limits: Bounds | None  # of the key itself
    barred: tuple[str, str] = ("", "")  # why each bound was drawn in

    @property
    def scale(self) -> float:
        return abs(self.start) or 0.01 * (self.high - self.low)


def wanted_bounds(wanted: Wanted) -> dict[str, Bounds | None]:
    if isinstance(wanted, Mapping):
        pairs = list(wanted.items())
    else:
        pairs = [_parsed(text) for text in ([wanted] if isinstance(wanted, str) else wanted)]
    if len(pairs) > MOST_KEYS:
        raise InputError(f"no log can tell {len(pairs)} keys apart. Fit {MOST_KEYS} at most.")
    found: dict[str, Bounds | None] = {}
    for name, ends in pairs:
        if key_path(name) in map(key_path, found):
            raise InputError(f"{name} is to be fitted twice. Name it once.")
        if ends is not None:
            is_pair = isinstance(ends, list | tuple) and len(ends) == 2
            if not (is_pair and all(map(is_number, ends)) and ends[0] < ends[1]):
                raise InputError(f"{name}: the bounds must be two numbers, the lower one first.")
        found[name] = ends and (float(ends[0]), float(ends[1]))
    return found


def _parsed(text: str) -> tuple[str, Bounds | None]:
    name, equals, ends = text.partition("=")
    try:
        low, high = map(float, ends.split(":")) if equals else (0.0, 0.0)
    except ValueError:
        raise InputError(f'"{text}" has no bounds that can be read. {_FORM}') from None
    return name.strip(), (low, high) if equals else None


def keys_of(
    scenario: Scenario, wanted: Mapping[str, Bounds | None], build: Callable[[Scenario], object]
) -> list[Key]:
    """`build` raises InputError for a car that cannot be, which draws the bounds in."""
    keys = [_key(scenario, name, bounds) for name, bounds in wanted.items()]
    start = load(scenario, {key.name: key.start for key in keys})
    build(start)

    def fault(key: Key, value: float) -> str:
        try:
            build(load(start, {key.name: value}))
        except InputError as error:
            return str(error)
        return ""

    def drawn_in(key: Key, bad: float) -> Key:
        good = key.start
        if not (reason := fault(key, bad)):
            return key
        for _ in range(_HALVINGS):
            if nearer := fault(key, middle := (good + bad) / 2):
                bad, reason = middle, nearer
            else:
                good = middle
        if bad < key.start:
            return key._replace(low=good, barred=(reason, key.barred[1]))
        return key._replace(high=good, barred=(key.barred[0], reason))

    keys = [drawn_in(drawn_in(key, key.low), key.high) for key in keys]
    for key in (key for key in keys if key.low == key.high):
        raise InputError(f"{key.name} cannot be fitted, since it cannot vary. {max(key.barred)}")
    return keys


def _key(scenario: Scenario, name: str, bounds: Bounds | None) -> Key:
    value, limits = _looked_up(scenario, name)
    if name == "vehicle.k_w_m2k" and not is_number(value):
        value = conduction_w_m2k(rated_body(scenario, scenario.vehicle))
    given = float(value) if is_number(value) else None
    if given is None:
        if isinstance(value, BaseModel | dict | tuple | bool) or not (bounds or value is None):
            raise InputError(f"{name} is no number, so it cannot be fitted. Name a key that is.")
        if bounds is None:
            raise InputError(f"{name} has no value to start from. Set it, or give its bounds.")
        value = sum(bounds) / 2
    reach = max(abs(value), 1.0)
    low, high = bounds or limits or (value - 10 * reach, value + 10 * reach)
    if limits:
        low, high = max(low, limits[0]), min(high, limits[1])
        if low >= high:
            raise InputError(f"{name} lies from {limits[0]:g} to {limits[1]:g}. Mend its bounds.")
    if not low < value < high:  # a fit cannot start on a bound
        value = low + (high - low) * (0.01 if value <= low else 0.99)
    return Key(name, float(value), float(low), float(high), given, limits)


def _looked_up(scenario: Scenario, name: str) -> tuple[Any, Bounds | None]:
    value: Any = scenario
    limits = None
    for part in key_path(name):
        fields = type(value).model_fields if isinstance(value, BaseModel) else {}
        if isinstance(value, tuple):
            value = dict(enumerate(value))
            part = int(part) if str(part).isdigit() else part
        known = dict(value) if isinstance(value, BaseModel | dict) else {}
        if part not in known:
            hint = suggestion(str(part), map(str, known)) if known else "Add its table first."
            raise InputError(f'{name}: the scenario has no "{part}". {hint}')
        value, limits = known[part], limits_of(fields[str(part)]) if fields else None
    return value, limits
