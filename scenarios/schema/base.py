"""What all tables of a scenario share."""

import math
from collections.abc import Callable
from functools import cached_property
from itertools import pairwise
from typing import Annotated, Any, ClassVar

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, model_serializer

from weather.time_zones import time_zone

REQUIRED: Any = ...
ESTIMATE = "estimate"

Curve = tuple[tuple[float, float], ...]


class Table(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)

    @cached_property
    def fingerprint(self) -> str:
        """Equal for equal tables, so that a sweep can tell which stages its cases share."""
        return self.model_dump_json()

    def require_one_of(self, *keys: str) -> None:
        given = [key for key in keys if getattr(self, key) is not None]
        if len(given) != 1:
            raise ValueError(f"give exactly one of {' and '.join(keys)}.")


class Filmed(Table):
    """A film that is given stays a combined one. So one that was not given is not written out."""

    FILM_KEY: ClassVar[str] = "inside_film_w_m2k"

    @property
    def film_is_given(self) -> bool:
        return self.FILM_KEY in self.model_fields_set

    @model_serializer(mode="wrap")
    def _without_default_film(self, write: Callable[[Any], dict[str, Any]]) -> dict[str, Any]:
        written = write(self)
        if not self.film_is_given:
            written.pop(self.FILM_KEY, None)
        return written


def key(default: Any, description: str, source: str = "", **limits: Any) -> Any:
    """Declare a key. `source` says where a physical default comes from."""
    return Field(default, description=description, json_schema_extra={"source": source}, **limits)


def number(default: Any, lowest: float, highest: float, description: str, source: str = "") -> Any:
    return key(default, description, source, ge=lowest, le=highest, strict=True)


def is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value)


def number_or_word(
    lowest: float, highest: float, *words: str, curve: bool = False
) -> Callable[[Any], Any]:
    """Check a key that takes a number, one of some words, or points over outdoor temperature."""
    forms = [f"a number from {lowest:g} to {highest:g}", *(f'"{word}"' for word in words)]
    forms += ["points such as [[20, 22], [35, 27]] in order of outdoor temperature"] * curve

    def fits(value: object) -> bool:
        return is_number(value) and lowest <= value <= highest  # type: ignore[operator]

    def check(value: Any) -> Any:
        if fits(value) or (isinstance(value, str) and value in words):
            return value
        if curve and isinstance(value, list | tuple) and value:
            pairs = all(isinstance(point, list | tuple) and len(point) == 2 for point in value)
            valid = pairs and all(is_number(x) and fits(y) for x, y in value)
            if valid and all(before[0] < after[0] for before, after in pairwise(value)):
                return tuple((float(x), float(y)) for x, y in value)
        raise ValueError(f"{value!r} does not fit. Give {', or '.join(forms)}.")

    return check


def _known_zone(name: str) -> str:
    time_zone(name)
    return name


ZoneName = Annotated[str, AfterValidator(_known_zone)]
