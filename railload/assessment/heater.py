"""The fins and the surface that a heater needs."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from railload.arguments import ArgumentError, number, optional_number
from railload.assessment.result import Assessment, frame_of, named_rows
from railload.findings.blocks import Block
from railload.findings.heater import heater_blocks
from railload.results.result import Result, contents_of
from simcore.envelope.transfer import buoyancy
from simcore.errors import InputError
from simcore.heater.fins import (
    LAMINAR_RAYLEIGH,
    Fins,
    channel,
    densest_output,
    layers_meeting,
    meeting_gap,
)

if TYPE_CHECKING:
    import pandas as pd

_USUAL_HEIGHT_MM = 100.0


@dataclass(frozen=True, repr=False, eq=False)
class HeaterDesign(Assessment):
    """Fins that end where the boundary layers of two neighbours meet (Kuzmenko)."""

    power_kw: float
    """The heat that they give."""
    fin_height_mm: float
    """Of one row."""
    gap_mm: float
    """Between two fins."""
    area_m2: float
    """Of all the fins' faces."""

    def to_dataframe(self) -> "pd.DataFrame":
        """A row for this rule, and one for each of the two that it is set against."""
        others = {n: self.summary[n] for n in ("same_fins_by_correlation", "bar_cohen_rohsenow")}
        own = {name: self.summary[name] for name in others["bar_cohen_rohsenow"]}
        return frame_of({"rules": named_rows("rule", {"layers_meet": own, **others})}, "rules")

    def _blocks(self) -> Iterable[Block]:
        return heater_blocks(self.summary)


def heater(
    *,
    surface_temp_c: float,
    air_temp_c: float,
    power_kw: float | None = None,
    sizing: Result | str | os.PathLike[str] | None = None,
    exceeded_pct: float | str | None = None,
    gap_mm: float | None = None,
    fin_height_mm: float | None = None,
    pressure_kpa: float = 101.325,
    symbolic: bool = False,
) -> HeaterDesign:
    """Find the fins and the surface of a heater in free convection.

    The power is given, or is the heating load of a result of `size`: its highest, or that which
    0.4, 1 or 2 per cent of the hours exceed. The gap and the fins' height follow from each other.
    With neither, the height is 100 mm. `symbolic` adds the formulas as sympy derives them.
    """
    if gap_mm is not None and fin_height_mm is not None:
        raise ArgumentError(
            "give `gap_mm` or `fin_height_mm`, not both: each follows from the other."
        )
    surface_c = number("surface_temp_c", surface_temp_c, -40, 500)
    air_c = number("air_temp_c", air_temp_c, -50, 70)
    if surface_c - air_c < 1:
        raise ArgumentError(
            f"`surface_temp_c` is {surface_c:g} and `air_temp_c` {air_c:g}. "
            "Make the surface at least 1 K warmer than the air."
        )
    cautions: list[str] = []
    if power_kw is not None and sizing is None and exceeded_pct is None:
        power_kw = number("power_kw", power_kw, 0.001, 500)
    elif power_kw is None and sizing is not None:
        power_kw, cautions = _heating_load(sizing, exceeded_pct)
    else:
        raise ArgumentError("give either `power_kw`, or `sizing` and perhaps `exceeded_pct`.")
    found = _fins_for(
        power_kw,
        surface_c,
        air_c,
        1000 * number("pressure_kpa", pressure_kpa, 40, 120),
        optional_number("gap_mm", gap_mm, 0.5, 500),
        optional_number("fin_height_mm", fin_height_mm, 1, 10_000) or _USUAL_HEIGHT_MM,
    )
    found["warnings"] += cautions
    if symbolic:
        from simcore.heater.derivation import derive

        found["symbolic"] = {name: str(formula) for name, formula in derive()._asdict().items()}
    return HeaterDesign(found, power_kw, found["fin_height_mm"], found["gap_mm"], found["area_m2"])


def _heating_load(
    sizing: Result | str | os.PathLike[str], exceeded_pct: float | str | None
) -> tuple[float, list[str]]:
    """In kW, with the warnings of the sizing that it came from."""
    from railload.results.reader import open_results

    result = sizing if isinstance(sizing, Result) else open_results(sizing)
    name = result.path or "sizing"
    if contents_of(result).kind != "size":
        raise InputError(f"{name}: this is no sizing result. Make one with `railload size -o`.")
    loads_kw, level = result.summary["heating_kw"], str(exceeded_pct or "max").removesuffix(".0")
    if level not in loads_kw:
        raise ArgumentError(f"`exceeded_pct`: choose from {', '.join(loads_kw)}.")
    if not loads_kw[level]:
        raise ArgumentError(
            f'{name}: the car needs no heating at "{level}". '
            "Size it with a heating set point and winter weather, or give `power_kw`."
        )
    return loads_kw[level], [f"{name}: {text}" for text in result.summary["warnings"]]


def _fins_for(
    power_kw: float,
    surface_c: float,
    air_c: float,
    pressure_pa: float,
    gap_mm: float | None,
    height_mm: float,
) -> dict[str, Any]:
    air = buoyancy(surface_c, air_c, pressure_pa)
    gap_m = gap_mm / 1000 if gap_mm else meeting_gap(air, height_mm / 1000)
    fins = layers_meeting(air, gap_m)
    rayleigh = air.rayleigh_per_m3 * fins.height_m**3

    def sized(fins: Fins) -> dict[str, float]:
        area_m2 = 1000 * power_kw / (fins.coefficient_w_m2k * (surface_c - air_c))
        return {
            "fin_height_mm": round(1000 * fins.height_m, 9),
            "gap_mm": round(1000 * fins.gap_m, 9),
            "coefficient_w_m2k": fins.coefficient_w_m2k,
            "area_m2": area_m2,
            # Each gap lies between two faces.
            "volume_m3": area_m2 * fins.gap_m / 2,
        }

    return {
        "power_kw": power_kw,
        "surface_temp_c": surface_c,
        "air_temp_c": air_c,
        **sized(fins),
        "rayleigh": rayleigh,
        "same_fins_by_correlation": sized(channel(air, fins.height_m, fins.gap_m)),
        "bar_cohen_rohsenow": sized(densest_output(air, fins.height_m)),
        "warnings": list(_warnings(rayleigh)),
    }


def _warnings(rayleigh: float) -> Iterator[str]:
    lowest, highest = LAMINAR_RAYLEIGH
    if rayleigh > highest:
        yield (
            f"The fins' Rayleigh number is {rayleigh:.1e}. Above {highest:.0e} the flow is not "
            "laminar, and these figures do not hold. Take lower fins or a narrower gap."
        )
    if rayleigh < lowest:
        yield (
            f"The fins' Rayleigh number is {rayleigh:.1e}. Below {lowest:.0e} no thin laminar "
            "layer forms, and these figures do not hold. Take higher fins or a wider gap."
        )
