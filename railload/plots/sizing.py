"""The findings of a sizing."""

from collections.abc import Mapping
from datetime import date
from typing import Any, Literal

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from railload.findings.sizing.plant import ANY_HEATER_KW, plants_of, rounded, stated_plant
from railload.plots import style
from railload.plots.findings import findings_of
from railload.plots.lettering import literal, shortened, with_fonts
from railload.results.result import Result
from simcore.errors import InputError

_CURVES = (
    ("cooling_kw", "Cooling", style.COOLING, "-"),
    ("cooling_sensible_kw", "Cooling, sensible", style.TEAL, "--"),
    ("cooling_latent_kw", "Cooling, latent", style.INDIGO, ":"),
    ("heating_kw", "Heating", style.HEATING, "-."),
    ("heating_without_passengers_kw", "Heating, no heat\nfrom passengers", style.GREY, "-."),
)
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def duration_curves(result: Result, *, ax: Axes | None = None) -> Axes:
    """Each load of a sizing against the share of service hours in which it is exceeded."""
    curves = findings_of(result, "size")["duration_curves"]
    ax = style.prepared(ax, 3.2)
    for name, label, colour, dashes in _CURVES:
        if any(curves.get(name, ())) and (
            name == "heating_kw" or curves[name] != curves["heating_kw"]
        ):
            ax.plot(curves["service_pct"], curves[name], dashes, color=colour, label=label)
    ax.set(xlim=(-0.5, 100), xlabel="Service hours above the load, %", ylabel="Load, kW")
    ax.set_ylim(bottom=0)
    style.legend_beside(ax)
    return with_fonts(ax)


def peak_calendar(
    result: Result, load: Literal["cooling", "heating"] = "cooling", *, ax: Axes | None = None
) -> Axes:
    """Each day's highest hour in a sizing, by month and day. The worst day is ringed.

    A day shows the highest of its directions and years. Days that were not run are blank.
    """
    if load not in {"cooling", "heating"}:
        raise InputError(f'there is no load "{load}". Choose "cooling" or "heating".')
    peaks = findings_of(result, "size")["daily_peaks"]
    days = [date.fromisoformat(text) for text in peaks["date"]]
    grid = np.full((12, 31), np.nan)
    np.fmax.at(grid, ([d.month - 1 for d in days], [d.day - 1 for d in days]), peaks[f"{load}_kw"])
    ax = style.prepared(ax, 2.6)
    colours = colormaps["YlGnBu" if load == "cooling" else "YlOrRd"]
    cells = ax.pcolormesh(
        np.arange(32) + 0.5, np.arange(13) + 0.5, grid, cmap=colours, vmin=0,
        vmax=max(np.nanmax(grid), 0.1), edgecolor="white", linewidth=0.5,
    )  # fmt: skip
    if np.nanmax(grid) > 0:
        month, day = divmod(int(np.nanargmax(grid)), 31)
        ax.plot(day + 1, month + 1, "o", markersize=5.5, fillstyle="none", color="white")
    ax.set_yticks(range(1, 13), _MONTHS)
    ax.set(xticks=[1, 5, 10, 15, 20, 25, 31], xlabel="Day of the month", ylim=(12.5, 0.5))
    ax.grid(False)
    ax.spines[:].set_visible(False)
    ax.tick_params(length=0)
    style.colour_bar(ax, cells, f"Peak {load}, kW")
    return with_fonts(ax)


def design_point(result: Result, *, ax: Axes | None = None) -> Axes:
    """The steady loads at the design point, those of the journeys, and the chosen unit."""
    findings = findings_of(result, "size")
    ax = style.prepared(ax, 3.4)
    ticks: dict[int, str] = {}
    for load, colour, pale in (
        ("cooling", style.COOLING, style.CYAN),
        ("heating", style.HEATING, "#F0B3A3"),
    ):
        bars = [*_loads(findings, load, colour, pale), *_capacities(findings, load)]
        if not any(kw for _, kw, _ in bars):
            continue
        labels, sizes_kw, colours = zip(*bars, strict=True)
        top = max(ticks, default=-2) + 2
        places = range(top + 1, top + 1 + len(bars))
        drawn = ax.barh(places, sizes_kw, 0.7, color=colours)
        ax.bar_label(drawn, fmt="%.1f", padding=3, fontsize=style.SMALL_PT)
        ax.text(0, top + 0.2, f" {load.capitalize()}", va="center", fontweight="bold")
        ticks |= dict(zip(places, labels, strict=True))
    ax.set_yticks(list(ticks), list(ticks.values()))
    ax.set(xlabel="kW for the car", ylim=(max(ticks, default=0) + 0.8, -0.6))
    ax.xaxis.set_major_locator(MaxNLocator(8, steps=[1, 2, 5, 10]))
    ax.margins(x=0.08)
    ax.grid(False)
    ax.tick_params(axis="y", length=0)
    return with_fonts(ax)


def _loads(
    findings: Mapping[str, Any], load: str, colour: str, pale: str
) -> list[tuple[str, float, str]]:
    point, name = findings["design_point"], f"{load}_kw"
    bars = [("Design point, at rest", point["at_rest"][name], colour)]
    if top_kmh := point["at_top_speed"]["speed_kmh"]:
        bars.append((f"Design point, at {top_kmh:.0f} km/h", point["at_top_speed"][name], colour))
    return [
        *bars,
        ("Simulated, worst hour", findings[name]["max"], pale),
        ("Simulated, exceeded in 1 % of hours", findings[name]["1"], pale),
    ]


def _capacities(findings: Mapping[str, Any], load: str) -> list[tuple[str, float, str]]:
    catalogue, own, _ = plants_of(findings)
    if not (plant := stated_plant(findings)):
        return []
    name, count = "The equipment" if own else "Least plant", 1
    if "name" in plant:
        count = catalogue["units"]
        name = literal(f"{count} × {shortened(plant['name'], 24)}")
    capacities = {"rated": count * rounded(plant.get(f"{load}_kw", 0), plant.get("passed", True))}
    if load == "heating" and (rated := plant.get("rated", {})).get("heat_pump_kw"):
        capacities = {"heat pump, rated": rated["heat_pump_kw"]}
        capacities["heaters"] = rated["heater_kw"] * (rated["heater_kw"] < ANY_HEATER_KW)
    if load == "cooling":
        capacities["at the design point"] = plant["at_design_point"]["cooling_capacity_kw"]
    return [(f"{name}, {where}", kw, style.GREY) for where, kw in capacities.items() if kw]
