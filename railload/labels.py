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


def energy_text(energy_kwh: float) -> str:
    return f"{energy_kwh:,.0f}" if energy_kwh >= 100 else f"{energy_kwh:.1f}"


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
