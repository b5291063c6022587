"""The table `equipment.fan`: its pressure rise, or what the air passes on its way."""

from typing import Literal, Self

from pydantic import model_validator

from scenarios.schema.base import ESTIMATE, REQUIRED, Table, key, number

_MOST_PARTS = 200


class AirPathPart(Table):
    flow_share: float = number(1.0, 0.001, 1, "Share of the supply air that passes through it.")


class DuctPart(AirPathPart):
    diameter_mm: float | None = number(None, 20, 5000, "Of a round section.")
    width_mm: float | None = number(None, 20, 5000, "Of a rectangular section.")
    height_mm: float | None = number(None, 20, 5000, "Of a rectangular section.")

    @model_validator(mode="after")
    def _has_one_shape(self) -> Self:
        sides = (self.width_mm is not None) + (self.height_mm is not None)
        if sides != (2 if self.diameter_mm is None else 0):
            raise ValueError("give diameter_mm alone, or width_mm and height_mm together.")
        return self


class Duct(DuctPart):
    length_m: float = number(REQUIRED, 0, 500, "Length of the straight run.")
    roughness_mm: float = number(0.15, 0, 10, "Of its wall.", "recalled, for galvanised steel")


class Fitting(DuctPart):
    loss_coefficient: float = number(
        REQUIRED, 0, 1000, "Velocity pressures lost, at the speed in the section given."
    )
    count: int = number(1, 1, 100, "How many the air passes, one after another.")


class Filter(AirPathPart):
    pressure_drop_pa: float = number(REQUIRED, 0, 5000, "At the rated flow.")
    rated_air_m3_h: float | None = number(
        None, 1, 200_000, "Left out, it is the flow that passes through."
    )
    exponent: float = number(1.5, 1, 2, "The drop grows as the flow to this power.", ESTIMATE)


class Fan(Table):
    pressure_rise_pa: float = number(
        0.0, 0, 10_000, "Total rise at the supply flow. The losses listed below are added to it."
    )
    efficiency: float = number(
        0.5, 0.05, 1, "Of fan and motor together. All its power heats the air.", ESTIMATE
    )
    runs: Literal["always", "on-demand", "variable"] = key(
        "always",
        "`on-demand` runs with the units, and as long as the fresh air takes. `variable` slows "
        "down with the load.",
    )
    ducts: dict[str, Duct] = key(
        {}, "Straight runs along the path that loses most.", max_length=_MOST_PARTS
    )
    fittings: dict[str, Fitting] = key(
        {}, "Bends, dampers and grilles along that path.", max_length=_MOST_PARTS
    )
    filters: dict[str, Filter] = key(
        {}, "Filters, coils and other parts with a rated drop.", max_length=_MOST_PARTS
    )
