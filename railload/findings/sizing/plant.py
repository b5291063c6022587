"""A plant in words: its sizes, and what it costs to run."""

import math
from collections.abc import Iterable

from railload.findings.sizing.checks import Findings, listed

STATED = {
    "cooling_kw": ("cooling", "kW"),
    "heating_kw": ("heating", "kW"),
    "heater_kw": ("heating", "kW"),
    "heat_pump_kw": ("heat pump", "kW"),
    "supply_air_m3_h": ("supply air", "m³/h"),
    "reheat_kw": ("reheat", "kW"),
}
ANY_HEATER_KW = 2000.0  # stands for one that neither catalogue nor scenario gives
_OF_A_UNIT = tuple(name for name in STATED if name != "heater_kw")
_OF_A_PLANT = tuple(name for name in STATED if name != "heating_kw")


def plants_of(findings: Findings) -> tuple[Findings, Findings, Findings]:
    """The catalogue, the scenario's equipment and the least plant. Each may be empty."""
    catalogue, own, least = (
        findings.get(name) or {} for name in ("catalogue", "equipment", "least")
    )
    return catalogue, own, least


def stated_plant(findings: Findings) -> Findings:
    """The one that the verdict is about. Empty if there is none."""
    catalogue, own, least = plants_of(findings)
    return catalogue.get("chosen") or own or (least if least.get("passed") else {})


def rounded(figure: float, passed: bool = True) -> float:
    """So that the verdict holds for it too: up for a plant that passes, or else down."""
    scale = 1 if figure >= 100 else 10 if figure >= 10 else 100 if figure >= 1 else 1000
    return (math.ceil if passed else math.floor)(round(figure * scale, 6)) / scale


def figure_text(figure: float, passed: bool = True) -> str:
    return f"{rounded(figure, passed):,g}"


def sizes_text(plant: Findings, names: Iterable[str] = _OF_A_PLANT) -> str:
    """For the whole car."""
    rated = plant.get("rated") or {**plant, "heater_kw": plant["heating_kw"]}
    sizes = [_size_text(n, rated[n], plant["passed"]) for n in names if rated.get(n)]
    return listed(sizes or ["no capacity"])


def unit_sizes_text(unit: Findings, count: int) -> str:
    """With what the scenario's own equipment adds to the catalogue's figures."""
    text = listed(f"{count} × {_size_text(n, unit[n])}" for n in _OF_A_UNIT if unit.get(n))
    rated = unit.get("rated", {})
    added_kw = {
        name: rated.get(name, 0.0) - count * unit.get(column, 0.0)
        for name, column in (("heater_kw", "heating_kw"), ("heat_pump_kw", "heat_pump_kw"))
    }
    added = [_size_text(n, kw) for n, kw in added_kw.items() if 0.05 <= kw < ANY_HEATER_KW]
    return f"{text}, beside the car's own {listed(added)}" if added else text


def _size_text(name: str, figure: float, passed: bool = True) -> str:
    label, unit = STATED[name]
    return f"{figure_text(figure, passed)} {unit} of {label}"


def bill_text(plant: Findings) -> str:
    yearly = "yearly_" * bool(plant.get("yearly_electric_kwh"))
    when = "a year" if yearly else "over the days that were run"
    text = f"It uses {plant[f'{yearly}electric_kwh']:,.0f} kWh of electricity {when}."
    bill = []
    if "cost" in plant:
        bill.append(f"costs {plant[f'{yearly}cost']:,.0f} {plant['currency']}".rstrip())
    if "emitted_co2_kg" in plant:
        bill.append(f"emits {plant[f'{yearly}emitted_co2_kg']:,.0f} kg of CO₂")
    return f"{text} At the rates given, its energy {listed(bill)}." if bill else text
