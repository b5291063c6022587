"""The table `simulation`."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, model_validator

from scenarios.schema.base import Table, key, number

_MOST_TERMS = 20_000


def _term_count(value: Any) -> Any:
    if value == "auto" or (type(value) is int and 1 <= value <= _MOST_TERMS):
        return value
    raise ValueError(
        f'{value!r} is no count of terms. Give "auto", or a whole number from 1 to {_MOST_TERMS}.'
    )


Terms = Annotated[int | str, BeforeValidator(_term_count)]


class Simulation(Table):
    conduction: Literal["recursive", "convolution", "steady"] = key(
        "recursive", "How walls are solved."
    )
    combined_films: bool = key(
        False, "No face radiates by itself, and g is fixed. `convolution` always works so."
    )
    terms: Terms = key("auto", 'Response factors for `convolution`: a count, or `"auto"`.')
    wall_terms: dict[str, Terms] = key({}, "Counts by construction, which override `terms`.")
    tolerance: float = number(
        1e-4, 1e-15, 0.5, 'The truncation error that `"auto"` stays below.', "Qu, Li and Liu (2004)"
    )
    step_s: float | None = number(
        None,
        1,
        3600,
        "Left out, 60, or 3600 for `convolution`, or less if the output step needs it.",
    )
    output_step_s: float = number(
        3600.0, 1, 86_400, "Length of an output row: a whole number of steps."
    )
    start: Literal["settled", "soaked", "steady"] | None = key(
        None, "The empty car has stood with its plant running (`settled`, the default) "
        "or off (`soaked`), or is in the steady state of the first step."
    )  # fmt: skip
    start_temp_c: float | None = number(
        None, -70, 90, "Start with everything at this temperature instead."
    )

    @property
    def steps_per_row(self) -> int:
        if self.step_s is not None:
            return round(self.output_step_s / self.step_s)
        return math.ceil(self.output_step_s / (3600 if self.conduction == "convolution" else 60))

    @property
    def resolved_step_s(self) -> float:
        return self.output_step_s / self.steps_per_row

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.step_s is not None and not math.isclose(
            self.steps_per_row * self.step_s, self.output_step_s
        ):
            raise ValueError(
                f"output_step_s ({self.output_step_s:g}) is not a whole number of step_s "
                f"({self.step_s:g}). Change one of them."
            )
        if self.start is not None and self.start_temp_c is not None:
            raise ValueError("give start or start_temp_c, not both.")
        return self
