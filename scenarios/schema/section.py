"""A section file: a cut through a framed wall, drawn with rectangles."""

from typing import Annotated, Self

from pydantic import BeforeValidator, model_validator

from scenarios.schema.base import REQUIRED, Table, key, number
from scenarios.schema.constructions import Material, pair

MOST_RECTANGLES = 500
_THINNEST_MM = 0.002
_THINNEST_WALL_MM = 2.0

Span = Annotated[tuple[float, float], BeforeValidator(pair(-30_000, 30_000, "[0, 500]"))]


class Rectangle(Table):
    material: str | None = key(
        None, "A name from the `materials` of this file or the scenario, or from the library."
    )
    conductivity_w_mk: float | None = number(
        None, 0.001, 500, "Instead of a material. It stores no heat."
    )
    x_mm: Span = key(REQUIRED, "From and to, along the wall.")
    y_mm: Span = key(REQUIRED, "From and to, through the wall. The outside face is at 0.")

    @model_validator(mode="after")
    def _is_a_piece_of_something(self) -> Self:
        self.require_one_of("material", "conductivity_w_mk")
        for name, (start, end) in (("x_mm", self.x_mm), ("y_mm", self.y_mm)):
            if end - start < _THINNEST_MM:
                raise ValueError(
                    f"{name} runs from {start:g} to {end:g}. Give the two edges in rising order, "
                    f"in millimetres, at least {_THINNEST_MM} apart."
                )
        return self


class SectionFile(Table):
    title: str = key("", "Shown above the table.")
    outside_film_w_m2k: float = number(
        16.0, 0.5, 1e9, "Convection and radiation together.", "TB/T 1955-2000, second-hand"
    )
    inside_film_w_m2k: float = number(
        8.7, 0.5, 1e9, "Convection and radiation together.",
        "Soviet railway handbook (1952), table 5, for walls and roof",
    )  # fmt: skip
    materials: dict[str, Material] = key({}, "As in a scenario, and before a scenario's own.")
    rectangles: tuple[Rectangle, ...] = key(
        REQUIRED, "Later ones cover earlier ones.", min_length=1, max_length=MOST_RECTANGLES
    )

    @model_validator(mode="after")
    def _is_a_wall(self) -> Self:
        edges = [edge for rectangle in self.rectangles for edge in rectangle.y_mm]
        if min(edges) != 0:
            raise ValueError(
                f"rectangles: y_mm starts at {min(edges):g}. Put the outside face at 0."
            )
        if max(edges) < _THINNEST_WALL_MM:
            raise ValueError(
                f"rectangles: the wall is {max(edges):g} mm thick, which looks like metres. "
                "Give millimetres."
            )
        return self
