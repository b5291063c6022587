"""Where a run's energy goes. Results from before it was split have none of these."""

from collections.abc import Iterator, Mapping
from datetime import datetime
from typing import Any

from railload.findings.blocks import Table
from railload.labels import clock_text, energy_text

KINDS = {"heating_kwh": "Heating", "cooling_kwh": "Cooling", "electric_kwh": "Electricity"}
_MODES = {"service": "In service", "preconditioning": "Pre-conditioning", "parked": "Parked"}
_PEAKS = {
    "service": "Power in service",
    "preconditioning": "Power in pre-conditioning",
    "parked": "Power while parked",
}
_MOST_MONTHS = 36

Summary = Mapping[str, Any]


def energy_tables(summary: Summary) -> Iterator[Table]:
    if "by_mode" not in summary or not (kinds := kinds_used(summary)):
        return
    header = [f"{KINDS[kind]}, kWh" for kind in kinds]

    def row(label: str, part: Summary) -> list[str]:
        return [label, *(energy_text(part[kind]) for kind in kinds)]

    modes = {
        _MODES[name]: each for name, each in summary["by_mode"].items() if each["duration_h"] > 1e-6
    }
    if len(modes) > 1:
        rows = [
            [*row(label, each), f"{each['duration_h']:,.1f}"]
            for label, each in (*modes.items(), ("In all", summary))
        ]
        yield Table("Energy by mode", ("Mode", *header, "Time, h"), rows, style="narrow summed")
    if summary["per_km"] and summary["per_service_h"]:
        rows = [
            [label, *(f"{summary[name][kind]:,.{decimals}f}" for kind in kinds)]
            for label, name, decimals in (
                ("km", "per_km", 3),
                ("hour of service", "per_service_h", 1),
            )
        ]
        yield Table("", ("All energy, for each", *header), rows, style="narrow")
    if summary.get("electric_kwh"):
        yield from _electricity(summary)
    if spans_months(summary):
        months = list(summary["by_month"].items())
        rows = [row(f"{datetime.strptime(name, '%Y-%m'):%b %Y}", each) for name, each in months]
        note = "The summary holds the later months." * (len(rows) > _MOST_MONTHS)
        yield Table("Energy by month", ("Month", *header), rows[:_MOST_MONTHS], 1, note, "narrow")


def kinds_used(summary: Summary) -> list[str]:
    return [kind for kind in KINDS if summary.get(kind)]


def spans_months(summary: Summary) -> bool:
    return len(summary.get("by_month", ())) > 1 and summary["duration_h"] > 24 * 28


def _electricity(summary: Summary) -> Iterator[Table]:
    used_kwh = {name: each["electric_kwh"] for name, each in summary["by_consumer"].items()}
    rows = [
        (
            "Cooling units" if name == "compressor" else name.replace("_", " ").capitalize(),
            energy_text(kwh),
            f"{100 * kwh / summary['electric_kwh']:.0f} %",
        )
        for name, kwh in used_kwh.items()
        if kwh
    ]
    yield Table("Electricity by consumer", ("Consumer", "kWh", "Share"), rows, style="narrow")
    at = {name: clock_text(time) for name, time in summary["most_electricity_at"].items()}
    rows = [
        (label, f"at {at[mode]}", f"{summary[f'peak_{mode}_electric_kw']:,.1f} kW")
        for mode, label in _PEAKS.items()
        if mode in at
    ]
    shuttles = summary["trip_count"] > 1
    for name, applies in (("trip", shuttles), ("day", shuttles or summary["duration_h"] >= 23)):
        if applies:
            kwh = energy_text(summary[f"max_{name}_electric_kwh"])
            rows.append((f"Energy in a {name}", f"from {at[name]}", f"{kwh} kWh"))
    note = "A power is the mean over one time step."
    yield Table("The most electricity", (), rows, 2, note, "narrow")
