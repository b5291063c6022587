"""The table `sweep`: the values to try for each key, named variants, and ranges to draw from."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Annotated, Any, NamedTuple

from pydantic import BeforeValidator

from scenarios.overrides import key_path, parse_value
from simcore.errors import InputError

MOST_CASES = 1_000_000
RANGE_FORM = "A range is FIRST:LAST:STEP, such as 10:30:5."

# The tables within `sweep`, and the words that are no keys within those.
VARIANTS, RANGES = "variants", "ranges"
WITHOUT, PRESET = "without", "preset"
CORRELATIONS, UNBOUNDED = "correlations", "unbounded"
VARIANT = "variant"  # stands among a case's varied keys, with the variant's name

_NUMBER = r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*"
_DATE = r"\s*(\d{4}-\d\d-\d\d)\s*"
_NUMBER_RANGE = re.compile(f"{_NUMBER}:{_NUMBER}:{_NUMBER}")
_DATE_RANGE = re.compile(f"{_DATE}:{_DATE}(?::{_NUMBER})?")
_PER_CENT = re.compile(f"{_NUMBER}%\\s*")
_CLOCK_TIME = re.compile(r"\d\d:\d\d:00")
_TOKEN = re.compile(r""""(?:\\.|[^"\\])*"|'[^']*'|.""", re.DOTALL)
_RANGE_KEYS = {"from", "to", "step"}


def varied_values(table: Any) -> dict[str, list[Any]]:
    """Each key's values, from a list, a table of `from`, `to` and `step`, or text as typed."""
    if not isinstance(table, Mapping):
        raise InputError(
            'give a table of keys and values, such as "occupancy.passengers" = [0, 60].'
        )
    varied = {}
    for name, given in _flattened(table):
        key_path(name)
        if name in varied:
            raise InputError(f"{name} is varied twice. Give all its values in one place.")
        varied[name] = listed_values(name, given)
    return varied


def listed_values(name: str, given: Any) -> list[Any]:
    """The values of one key or option."""
    try:
        return _values(given)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def named_variants(table: Any) -> dict[str, dict[str, Any]]:
    """Each variant's values by dotted key. Its list `without` names the keys that it removes."""
    if not isinstance(table, Mapping) or not all(isinstance(v, Mapping) for v in table.values()):
        raise InputError(
            "give each variant a table of its own, such as [sweep.variants.cooler] "
            "with hvac.heating_setpoint_c = 18."
        )
    variants: dict[str, dict[str, Any]] = {}
    for name, keys in table.items():
        try:
            variants[str(name)] = _variant(keys)
        except InputError as error:
            raise InputError(f'variant "{name}": {error}') from None
    return variants


def _variant(table: Mapping[str, Any]) -> dict[str, Any]:
    given = dict(_flattened(table, ends=()))
    removed = given.pop(WITHOUT, [])
    if not isinstance(removed, list | tuple) or not all(isinstance(key, str) for key in removed):
        raise InputError(f'{WITHOUT} takes a list of keys, such as ["equipment"].')
    removed = [*removed, *(key for key, value in given.items() if value is None)]
    for key in (*given, *removed):
        key_path(key)
    values = {key: _plain(value) for key, value in given.items() if value is not None}
    return ({WITHOUT: removed} if removed else {}) | values


class Range(NamedTuple):
    low: float
    high: float
    relative: bool  # in per cent from the scenario's value, or else in the key's unit


def range_of(name: str, given: Any) -> Range:
    """From two ends, a table of `from` and `to`, or LOW:HIGH as typed."""
    key_path(name)
    if isinstance(given, str):
        given = list(map(parse_value, given.split(":")))
    elif isinstance(given, Mapping) and given.keys() - {CORRELATIONS, UNBOUNDED} == {"from", "to"}:
        given = [given["from"], given["to"]]
    ends = _plain(given)
    if isinstance(ends, list) and len(ends) == 2:
        shares = [float(found[1]) for end in ends if (found := _PER_CENT.fullmatch(str(end)))]
        low, high = shares if len(shares) == 2 else ends
        if _is_number(low) and _is_number(high) and low < high:
            return Range(low, high, bool(shares))
    raise InputError(
        f"{name}: this is no range to draw from. Give a lower and a higher end, such as 0.8:1.4 "
        'or -20%:+30%, and in a scenario [0.8, 1.4] or ["-20%", "+30%"].'
    )


class Ties(NamedTuple):
    """How a range is drawn with others."""

    correlations: dict[str, float]
    unbounded: Range  # a fit's interval before its bounds cut it, which the correlations refer to


def ties_of(name: str, given: Any) -> Ties:
    own, table = range_of(name, given), given if isinstance(given, Mapping) else {}
    stated = table.get(CORRELATIONS, {})
    found: dict[str, Any] = (
        dict(_flattened(stated)) if isinstance(stated, Mapping) else {name: None}
    )
    if name in found or not all(_is_number(each) and abs(each) <= 1 for each in found.values()):
        raise InputError(
            f"{name}: {CORRELATIONS} takes other keys with numbers from -1 to 1, "
            'such as { "vehicle.k_w_m2k" = -0.8 }.'
        )
    whole = range_of(name, table[UNBOUNDED]) if UNBOUNDED in table else own
    if whole.relative != own.relative or whole.low > own.low or whole.high < own.high:
        raise InputError(f"{name}: the range reaches beyond {UNBOUNDED}. Remove that key.")
    return Ties(found, whole)


def stated_ranges(table: Any) -> dict[str, Any]:
    """The table `ranges` by dotted key, checked and still as it was written."""
    if not isinstance(table, Mapping):
        raise InputError('give a table of ranges, such as "vehicle.appliances_w" = [1000, 2500].')
    ranges = dict(_flattened(table))
    for name, given in ranges.items():
        if name != PRESET or not isinstance(given, bool):
            ties_of(name, given)
    return ranges


def _sweep_table(table: Any) -> dict[str, Any]:
    if not isinstance(table, Mapping):
        return varied_values(table)
    checks = {VARIANTS: named_variants, RANGES: stated_ranges}
    tables = {name: check(table[name]) for name, check in checks.items() if name in table}
    return varied_values({key: each for key, each in table.items() if key not in tables}) | tables


Sweep = Annotated[dict[str, Any], BeforeValidator(_sweep_table)]


def _flattened(
    table: Mapping[Any, Any], above: str = "", ends: Iterable[str] = _RANGE_KEYS
) -> Iterator[tuple[str, Any]]:
    """TOML makes nested tables of a dotted key that has no quotes."""
    for name, given in table.items():
        if isinstance(given, Mapping) and given and not given.keys() & ends:
            yield from _flattened(given, f"{above}{name}.", ends)
        else:
            yield f"{above}{name}", given


def _values(given: Any) -> list[Any]:
    if isinstance(given, str):
        values: list[Any] = []
        for item in _items(given):
            values += _item_values(item)
            _require_few(len(values))
    elif isinstance(given, Mapping):
        if not {"from", "to"} <= given.keys() <= _RANGE_KEYS:
            raise InputError("this is no range. Write { from = 10, to = 30, step = 5 }.")
        values = _range(given["from"], given["to"], given.get("step", 1))
    elif hasattr(given, "__len__") and getattr(given, "ndim", 1) == 1:
        _require_few(len(given))
        values = [None if value is None else _plain(value) for value in given]
    else:
        values = [_plain(given)]
    if not values:
        raise InputError("there is no value. Give at least one.")
    return values


def _items(text: str) -> Iterator[str]:
    """The parts between commas that are outside brackets and quotes."""
    start = depth = 0
    for token in _TOKEN.finditer(text):
        depth += (token[0] in "[{") - (token[0] in "]}")
        if token[0] == "," and not depth:
            yield text[start : token.start()].strip()
            start = token.end()
    if rest := text[start:].strip():
        yield rest


def _item_values(item: str) -> list[Any]:
    if not item:
        raise InputError("a value is missing before a comma. Add it, or remove the comma.")
    if (ends := _NUMBER_RANGE.fullmatch(item)) and not _CLOCK_TIME.fullmatch(item):
        return _range(*map(_number, ends.groups()))
    if ends := _DATE_RANGE.fullmatch(item):
        return _range(parse_value(ends[1]), parse_value(ends[2]), _number(ends[3] or "1"))
    return [_plain(parse_value(item))]


def _number(text: str) -> float:
    return int(text) if re.fullmatch(r"[-+]?\d{1,18}", text) else float(text)


def _range(first: Any, last: Any, step: Any) -> list[Any]:
    """Both ends count. Dates step in days."""
    numbers = _is_number(first) and _is_number(last)
    dates = isinstance(first, date) and type(first) is type(last)
    if isinstance(first, datetime) and dates:
        dates = (first.tzinfo is None) == (last.tzinfo is None)
    if not (numbers or dates) or not _is_number(step):
        raise InputError(
            f"{first} to {last} in steps of {step} is no range. "
            "Give two numbers or two real dates, and a number as the step."
        )
    if type(first) is date and step != int(step):
        raise InputError(f"dates cannot be {step} days apart. Give a whole number.")
    # Decimals, so that three steps of 0.1 are the 0.3 that one would type.
    size = Decimal(str(step))
    span = (
        Decimal(str(last)) - Decimal(str(first))
        if numbers
        else Decimal(str((last - first) / timedelta(days=1)))
    )
    if not size or (span and span / size < 1):
        raise InputError(f"steps of {step} do not lead from {first} to {last}. {RANGE_FORM}")
    count = math.floor(span / size) + 1
    _require_few(count)
    if dates:
        return [first + timedelta(days=float(n * size)) for n in range(count)]
    kind = int if isinstance(first, int) and isinstance(step, int) else float
    return [kind(Decimal(str(first)) + n * size) for n in range(count)]


def _is_number(value: Any) -> bool:
    """TOML's whole numbers have no upper end, but those of a result file do."""
    return (
        math.isfinite(value)
        if isinstance(value, float)
        else type(value) is int and abs(value) < 2**63
    )


def _require_few(count: int) -> None:
    if count > MOST_CASES:
        raise InputError(f"there are over {MOST_CASES:,} values. Take a longer step.")


def _plain(value: Any) -> Any:
    """What both TOML and JSON can hold, besides dates and times."""
    if hasattr(value, "to_pydatetime"):
        value = value.to_pydatetime()
    elif hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(name): _plain(inner) for name, inner in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(inner) for inner in value]
    if hasattr(value, "__fspath__"):
        return value.__fspath__()
    if isinstance(value, str | bool | date | time) or _is_number(value):
        return value
    shown = value if isinstance(value, int | float) else f"a {type(value).__name__}"
    raise InputError(
        f"{shown} cannot be a value. Give ordinary numbers, text, dates or file names."
    )
