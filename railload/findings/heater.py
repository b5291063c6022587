"""A heater's fins, by each of three rules."""

from collections.abc import Iterator, Mapping
from typing import Any

from railload.findings.blocks import Block, Table

_ROWS = {
    "fin_height_mm": ("Fin height, mm", ",.1f"),
    "gap_mm": ("Gap, mm", ",.1f"),
    "coefficient_w_m2k": ("Mean coefficient, W/m²K", ".2f"),
    "area_m2": ("Surface, m²", ",.2f"),
    "volume_m3": ("Volume of the gaps, m³", ",.3f"),
}
_HEADER = (
    "",
    "Layers meet\n(Kuzmenko)",
    "The same fins\nby correlation",
    "Least volume\n(Bar-Cohen, Rohsenow)",
)


def heater_blocks(found: Mapping[str, Any]) -> Iterator[Block]:
    designs = found, found["same_fins_by_correlation"], found["bar_cohen_rohsenow"]
    yield Table(
        "{power_kw:.4g} kW from fins at {surface_temp_c:g} °C to air at {air_temp_c:g} °C, "
        "at a Rayleigh number of {rayleigh:.1e}".format(**found),
        _HEADER,
        [
            (label, *(format(design[key], form) for design in designs))
            for key, (label, form) in _ROWS.items()
        ],
        note="The fins are taken to be at one temperature, and radiation is left out.",
    )
    for name, formula in found.get("symbolic", {}).items():
        yield f"{name.replace('_', ' ')} = {formula}"
