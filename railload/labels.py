"""Words for people, shared by the command line and the reports."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

GAIN_LABELS = {
    "conduction": "Walls, roof and floor",
    "window_conduction": "Windows, conduction",
    "window_solar": "Windows, sun",
    "fresh_air_sensible": "Fresh air, sensible",
    "fresh_air_latent": "Fresh air, latent",
    "leakage_sensible": "Leakage and doors, sensible",
    "leakage_latent": "Leakage and doors, latent",
    "passengers_sensible": "Passengers, sensible",
    "passengers_latent": "Passengers, latent",
    "appliances": "Appliances",
    "condensation_sensible": "Condensation, sensible",
    "condensation_latent": "Condensation, latent",
    "humidifier": "Humidifier",
    "fan": "Fan",
    "heat_recovery": "Heat recovery",
    "interior_mass": "From the interior mass",
    "air_storage": "From the cabin air",
}


def gain_rows(gains: Mapping[str, Mapping[str, float]]) -> list[tuple[str, ...]]:
    """A row for each gain that shows at some peak, and their sum. Each peak is a column."""
    rows = [
        (label, *(f"{kw[name]:z.2f}" for kw in gains.values()))
        for name, label in GAIN_LABELS.items()
        if any(abs(kw.get(name, 0)) >= 0.005 for kw in gains.values())
    ]
    sums = (f"{sum(kw.values()):z.2f}" for kw in gains.values())
    return rows and [*rows, ("Cooling less heating", *sums)]


def hours_text(hours: float) -> str:
    return f"{hours:,.1f} h" if hours >= 1 else f"{max(60 * hours, 1):.0f} min"


def clock_text(iso_time: str) -> str:
    return f"{datetime.fromisoformat(iso_time):%Y-%m-%d %H:%M}"


def peak_text(at_peak: Mapping[str, Any]) -> str:
    """When and where a peak falls, and in what weather."""
    where = (
        f", km {at_peak['distance_km']:,.0f} {at_peak['place']}".rstrip()
        if at_peak["distance_km"]
        else ""
    )
    weather = f"{at_peak['outdoor_temp_c']:.1f} °C and {at_peak['outdoor_rh_pct']:.0f} % outside"
    short = f" (a mean of {m:.3g} min)" if (m := at_peak.get("short_row_min")) else ""
    return f"up to {clock_text(at_peak['time'])}{short}{where}; {weather}"


_LEVELS = {
    "temp_above_c": ("until_temp_above_min", "Up to {:g} °C"),
    "temp_below_c": ("until_temp_below_min", "Down to {:g} °C"),
    "co2_above_ppm": ("until_co2_above_min", "Up to {:,.0f} ppm"),
}


def until_lines(summary: Mapping[str, Any]) -> list[tuple[str, str]]:
    """A label and a text for each level of `hvac.until`."""
    until, lines = summary.get("until", {}), []
    for name, (result, label) in _LEVELS.items():
        if name in until:
            since = "the outage starts" if until["from_h"] else "the start"
            minutes = summary[result]
            text = "not reached" if minutes is None else f"{minutes:,.1f} min after {since}"
            lines.append((label.format(until[name]), text))
    return lines
