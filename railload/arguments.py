"""Check a public function's arguments once, for Python and for the command that wraps it."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from numbers import Real
from typing import Any

from simcore.errors import InputError


class ArgumentError(InputError):
    """The message names each argument in backticks."""


@contextmanager
def named_as_options() -> Iterator[None]:
    """Within this, a complaint about `step_s` is one about --step-s."""
    try:
        yield
    except ArgumentError as error:
        text = re.sub(r"`(\w+)`", lambda name: "--" + name[1].replace("_", "-"), str(error))
        raise InputError(text) from None


def number(name: str, value: Any, lowest: float, highest: float) -> float:
    if (
        isinstance(value, bool)
        or not isinstance(value, Real)
        or not lowest <= float(value) <= highest
    ):
        shown = repr(value) if isinstance(value, str) else str(value)
        raise ArgumentError(
            f"`{name}`: {shown:.40} does not fit. Give a number from {lowest:g} to {highest:g}."
        )
    return float(value)


def optional_number(name: str, value: Any, lowest: float, highest: float) -> float | None:
    return None if value is None else number(name, value, lowest, highest)


def count(name: str, value: Any, highest: int) -> int:
    if not number(name, value, 1, highest).is_integer():
        raise ArgumentError(f"`{name}`: a count is a whole number. Remove the fraction.")
    return int(value)


def numbers(name: str, given: Any, lowest: float, highest: float, most: int) -> list[float]:
    """One number stands for a list of one."""
    values = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    if not 1 <= len(values) <= most:
        raise ArgumentError(
            f"`{name}`: there are {len(values):,} values. Give at least one, and at most {most:,}."
        )
    return [number(name, value, lowest, highest) for value in values]
