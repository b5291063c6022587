"""What a run found, for the terminal and the report."""

from collections.abc import Iterator, Mapping
from typing import Any

from railload.findings.agreement import agreement_blocks
from railload.findings.blocks import Block, Finding, Table, Tile, in_sequence
from railload.findings.comfort import comfort_blocks
from railload.findings.energy import Summary, energy_tables
from railload.findings.equipment import equipment_tables
from railload.findings.names import span_text
from railload.labels import GAIN_LABELS, clock_text, energy_text, hours_text, peak_text
from railload.results.records import Case

_LOADS = ("cooling", "heating")
# For each quantity: its column, its format and unit, and each limit's key, hours and words.
_CONDITIONS = (
    ("Cabin temperature", "cabin_temp_c", "z.1f", "°C", (
        ("cooling_setpoint_c", "too_warm_h", "too warm"),
        ("heating_setpoint_c", "too_cold_h", "too cold"),
    )),
    ("Relative humidity", "cabin_rh_pct", ".0f", "%", (
        ("max_relative_humidity_pct", "too_humid_h", "too humid"),
        ("max_humidity_g_kg", "too_humid_h", "too humid"),
        ("min_relative_humidity_pct", "too_dry_h", "too dry"),
    )),
    ("CO₂", "co2_ppm", ",.0f", "ppm", (("max_co2_ppm", "high_co2_h", "above its limit"),)),
)  # fmt: skip


_LEVELS = {
    "temp_above_c": ("until_temp_above_min", "Up to {:g} °C"),
    "temp_below_c": ("until_temp_below_min", "Down to {:g} °C"),
    "co2_above_ppm": ("until_co2_above_min", "Up to {:,.0f} ppm"),
}


class RunFindings:
    def __init__(self, case: Case, scenario: Mapping[str, Any]) -> None:
        summary, hvac = case.summary, hvac_of(case, scenario)
        row_s = case.varied.get("simulation.output_step_s", scenario["simulation"]["output_step_s"])
        peaks = {name: summary[f"at_peak_{name}"] for name in _LOADS}
        self.outline = _outline(case)
        self.tiles = [*_peak_tiles(summary, row_s), *_energy_tiles(summary)]
        self.verdict = [
            *(
                Finding(f"{name.capitalize()} peaks in the interval {peak_text(at_peak)}.")
                for name, at_peak in peaks.items()
                if at_peak
            ),
            *_cabin_findings(summary, _as_logged(summary, hvac)),
            *_until_findings(summary),
            _plant_finding(summary, hvac),
        ]
        self.agreement = list(agreement_blocks(summary))
        self.gains = gains_table(peaks)
        self.energy = list(energy_tables(summary))
        self.equipment = equipment_tables(summary)
        self.comfort = comfort_blocks(summary)
        self.checks = _checks_table(summary)

    def blocks(self, title: str) -> list[Block]:
        verdict = "\n".join(map(str, in_sequence(self.verdict)))
        tables = (
            *self.agreement,
            self.gains,
            *self.energy,
            *self.equipment,
            *self.comfort,
            self.checks,
        )
        return [f"{title}\n{self.outline}", self.tiles, verdict, *tables]


def hvac_of(case: Case, scenario: Mapping[str, Any]) -> dict[str, Any]:
    """The keys of `hvac` that are set, with those that a study varied."""
    varied = {key.removeprefix("hvac."): value for key, value in case.varied.items()}
    return {key: value for key, value in (scenario["hvac"] | varied).items() if value is not None}


def _outline(case: Case) -> str:
    summary, stops = case.summary, case.stops
    km, trips = f"{summary['journey_km']:,.0f} km", summary.get("trip_count", 1)
    if trips > 1:
        way = f"{trips:,} trips, {km}"
    elif len(stops) > 1:
        way = f"{stops[0]['name']} to {stops[-1]['name']}, {km}"
    else:
        way = km if summary["journey_km"] else "In one place"
    span = f"{clock_text(summary['start'])} to {clock_text(summary['end'])}"
    return f"{way} · {span} ({case.timezone}), {summary['duration_h']:,.1f} h"


def _peak_tiles(summary: Summary, row_s: float) -> Iterator[Tile]:
    for name in _LOADS:
        if at_peak := summary[f"at_peak_{name}"]:
            mean_s = 60 * (at_peak.get("short_row_min") or 0) or min(
                row_s, 3600 * summary["duration_h"]
            )
            peak_kw = summary[f"peak_{name}_kw"]
            yield Tile(f"Peak {name}", f"{peak_kw:,.1f}", "kW", f"mean over {span_text(mean_s)}")
        else:
            yield Tile(f"Peak {name}", "none")


def _energy_tiles(summary: Summary) -> Iterator[Tile]:
    latent = f"{energy_text(summary['cooling_latent_kwh'])} kWh of it latent"
    for label, name, unit, note in (
        ("Cooling", "cooling_kwh", "kWh", latent),
        ("Heating", "heating_kwh", "kWh", ""),
        ("Electricity", "electric_kwh", "kWh", "drawn by the plant"),
    ):
        if summary.get(name):
            yield Tile(label, energy_text(summary[name]), unit, note)
    rated, co2_kg = "at the scenario's rates", summary.get("emitted_co2_kg")
    if summary.get("cost"):
        note = f"and {energy_text(co2_kg)} kg of CO₂ emitted" if co2_kg else rated
        yield Tile("Cost", energy_text(summary["cost"]), summary.get("currency", ""), note)
    elif co2_kg:
        yield Tile("CO₂ emitted", energy_text(co2_kg), "kg", rated)


def _cabin_findings(summary: Summary, hvac: Summary) -> Iterator[Finding]:
    part = 0 < summary["in_service_h"] < 0.9999 * summary["duration_h"]
    ranges = (part and summary.get("cabin_in_service")) or summary
    when = " in service" * (ranges is not summary)
    for label, column, form, unit, limits in _CONDITIONS:
        low, high = (format(ranges[f"{end}_{column}"], form) for end in ("min", "max"))
        text = f"{label}{when} " + (f"is {low}" if low == high else f"ranges from {low} to {high}")
        hours = {words: summary[name] for key, name, words in limits if key in hvac}
        beyond = [f"{words} for {hours_text(each)}" for words, each in hours.items() if each]
        if beyond:
            yield Finding(f"{text} {unit}: {' and '.join(beyond)}.", False)
        elif not hours:
            yield Finding(f"{text} {unit}. No limit is set.")
        elif not summary["in_service_h"]:
            yield Finding(f"{text} {unit}. The car is never in service, so no limit applies.")
        else:
            within = "within its limits"
            if column == "cabin_temp_c":
                sides = (("cooling", "above"), ("heating", "below"))
                bounds = " or ".join(
                    f"{side} the {load}" for load, side in sides if f"{load}_setpoint_c" in hvac
                )
                within = f"never more than {hvac['temp_tolerance_k']:g} K {bounds} set point"
            yield Finding(
                f"{text} {unit}, {within}{' while in service' * (part and not when)}.", True
            )


def _as_logged(summary: Summary, hvac: Summary) -> Summary:
    """With the set points that applied. Logged heat follows none."""
    drivers = set(summary["log"]["driven_by"] if "log" in summary else ())
    both = {f"{load}_setpoint_c" for load in _LOADS}
    if "heating_w" in drivers:
        return {key: value for key, value in hvac.items() if key not in both}
    either = "cabin_temp_c" in drivers or ("setpoint_c" in drivers and not both & hvac.keys())
    return {**hvac, **dict.fromkeys(both if either else both & drivers)}


def _plant_finding(summary: Summary, hvac: Summary) -> Finding:
    if "log" in summary and "heating_w" in summary["log"]["driven_by"]:
        return Finding("The heating is that of the log, and the cabin follows it.")
    if hvac["mode"] != "on":
        fans = "Only the fans run" if hvac["mode"] == "ventilation" else "The plant is off"
        return Finding(f"{fans}, so the cabin follows its gains and no load is shown.")
    if "electric_kwh" in summary:
        return Finding(
            "Cooling and heating are what the specified equipment delivers. "
            "Where it cannot hold the cabin, the load is higher."
        )
    return Finding(
        "The plant is ideal: cooling and heating are the load that equipment would have to meet, "
        "with no margin and no fan heat."
    )


def _until_findings(summary: Summary) -> Iterator[Finding]:
    until = summary.get("until", {})
    for name, (result, label) in _LEVELS.items():
        if name in until:
            since = "the outage starts" if until["from_h"] else "the start"
            minutes = summary[result]
            text = "not reached" if minutes is None else f"{minutes:,.1f} min after {since}"
            yield Finding(f"{label.format(until[name])}: {text}.")


def gains_table(peaks: Mapping[str, Any]) -> Table:
    gains = {name: at_peak["gains_kw"] for name, at_peak in peaks.items() if at_peak}
    header = ("Gain into the cabin", *(f"At peak {name}, kW" for name in gains))
    return Table("What makes up the peak", header, _gain_rows(gains), style="narrow summed")


def _gain_rows(gains: Mapping[str, Mapping[str, float]]) -> list[tuple[str, ...]]:
    """A row for each gain that shows at some peak, and their sum. Each peak is a column."""
    rows = [
        (label, *(f"{kw[name]:z.2f}" for kw in gains.values()))
        for name, label in GAIN_LABELS.items()
        if any(abs(kw.get(name, 0)) >= 0.005 for kw in gains.values())
    ]
    sums = (f"{sum(kw.values()):z.2f}" for kw in gains.values())
    return rows and [*rows, ("Cooling less heating", *sums)]


def _checks_table(summary: Summary) -> Table:
    rows = [
        ("Error of the heat balance", f"{summary['energy_balance_error']:.0e} of the gross flow"),
        ("Error of the water balance", f"{summary['water_balance_error']:.0e} of the gross flow"),
        ("Water removed by the plant", f"{summary['condensate_kg']:,.1f} kg"),
        ("Time in service", f"{summary['in_service_h']:,.1f} h"),
        ("Time with an inner face below the dew point", f"{summary['dew_h']:,.1f} h"),
    ]
    if summary.get("fan_pressure_pa"):
        rows.append(("Fan pressure", f"{summary['fan_pressure_pa']:,.0f} Pa"))
    rows += [
        (f"Response factors of {wall}", str(n)) for wall, n in summary.get("terms", {}).items()
    ]
    return Table("", (), rows, style="narrow")
