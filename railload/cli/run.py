"""`railload run`."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

import typer

from railload.cli.options import AsJson, Force, ScenarioArgument, Settings, overrides
from railload.cli.printing import print_json, print_table, working
from railload.cli.report import ReportFile, reported
from railload.labels import clock_text, gain_rows, peak_text, until_lines


def run(
    scenario: ScenarioArgument,
    output: Annotated[
        Path | None,
        typer.Option("-o", "--output", metavar="FILE.h5", help="Left out, a free name is picked."),
    ] = None,
    settings: Settings = None,
    report: ReportFile = None,
    force: Force = False,
    as_json: AsJson = False,
) -> None:
    """Simulate a journey, and write its rows to an HDF5 file."""
    from scenarios.loading import load

    loaded = load(scenario, overrides(settings))

    from railload.engine.plan import make_plan
    from railload.running import run_to_file

    with working("Simulating") as progress:
        target = output or Path(f"{Path(scenario).absolute().stem}.h5")
        result = run_to_file(
            make_plan(loaded), target, force, progress, or_next_free=output is None
        )
    with reported(result, report, force, as_json):
        if as_json:
            print_json({**result.summary, "output": str(result.path)})
        else:
            print_summary(loaded.title or scenario, result.summary)
            print(f"Results are in {result.path}")


def print_summary(title: str, summary: Mapping[str, Any]) -> None:
    span = f"{clock_text(summary['start'])} to {clock_text(summary['end'])}"
    lines = [
        ("Journey", f"{span}, {summary['duration_h']:,.1f} h, {summary['journey_km']:,.0f} km")
    ]
    peaks = {name: summary[f"at_peak_{name}"] for name in ("cooling", "heating")}
    for name, at_peak in peaks.items():
        figure = f"{summary[f'peak_{name}_kw']:.1f} kW, {peak_text(at_peak)}" if at_peak else "none"
        lines.append((f"Peak {name}", figure))
    latent = (
        f", of which {summary['cooling_latent_kwh']:,.1f} latent"
        if summary["cooling_latent_kwh"]
        else ""
    )
    lines += [
        ("Cooling", f"{summary['cooling_kwh']:,.1f} kWh{latent}"),
        ("Heating", f"{summary['heating_kwh']:,.1f} kWh"),
    ]
    if "electric_kwh" in summary:
        lines.append(("Electricity", f"{summary['electric_kwh']:,.1f} kWh"))
    if summary.get("fan_pressure_pa"):
        lines.append(("Fan pressure", f"{summary['fan_pressure_pa']:,.0f} Pa"))
    ranges = (
        ("cabin_temp_c", "z.1f", "°C"),
        ("cabin_rh_pct", ".0f", "% RH"),
        ("co2_ppm", ",.0f", "ppm CO₂"),
    )
    cabin = (
        " to ".join(dict.fromkeys(f"{summary[f'{end}_{name}']:{form}}" for end in ("min", "max")))
        + f" {unit}"
        for name, form, unit in ranges
    )
    lines.append(("Cabin", ", ".join(cabin)))
    lines += until_lines(summary)
    heat, water = summary["energy_balance_error"], summary["water_balance_error"]
    lines.append(("Balance errors", f"heat {heat:.0e}, water {water:.0e} of the gross flow"))
    print_table(title, (), lines, text_columns=2)

    gains = {name: at_peak["gains_kw"] for name, at_peak in peaks.items() if at_peak}
    if rows := gain_rows(gains):
        print_table("", ("Gains, kW", *(f"at peak {name}" for name in gains)), rows)
