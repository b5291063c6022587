"""The report of one journey."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np

from railload import plots
from railload.engine.accounts.peaks import PEAK_COLUMNS
from railload.findings.blocks import Finding, Table, Tile
from railload.labels import clock_text, gain_rows, hours_text, peak_text, until_lines
from railload.plots.history import History, history_of
from railload.plots.journey import block_text
from railload.plots.lettering import letters_wide
from railload.plots.names import span_text, value_text
from railload.plots.route_map import has_route
from railload.plots.stations import MOST_NAMED
from railload.reports.inputs import inputs_section
from railload.reports.page import Chart, Page, Section
from railload.results.records import Case
from railload.results.result import Result

_PANEL_IN = 1.15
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


def journey_page(result: Result, case: int | None) -> Page:
    history = history_of(result, case)
    summary, stops = history.case.summary, history.case.stops
    ends = f"{stops[0]['name']} to {stops[-1]['name']}, " if len(stops) > 1 else ""
    way = f"{ends}{summary['journey_km']:,.0f} km"
    if not has_route(history):
        way = f"{way} in one place's weather" if summary["journey_km"] else "In one place"
    span = f"{clock_text(summary['start'])} to {clock_text(summary['end'])}"
    varied = {key: value_text(value) for key, value in history.case.varied.items()}
    study = f" · Case {case} of a study" if varied else ""
    peaks = {name: summary[f"at_peak_{name}"] for name in PEAK_COLUMNS}
    return Page(
        kind="Journey report",
        subtitle=f"{way} · {span} ({history.case.timezone}), {summary['duration_h']:,.1f} h{study}",
        tiles=list(_tiles(history)),
        findings=[
            *_peak_findings(history),
            *_cabin_findings(history),
            *(Finding(f"{label}: {text}.") for label, text in until_lines(summary)),
            _plant_finding(history),
        ],
        warnings=summary["warnings"],
        sections=[
            Section("Load", [_load_chart(result, case, history), gains_table(peaks)]),
            *_condition_sections(result, case, history),
            Section("Checks", [_checks_table(summary)]),
            inputs_section(result.scenario, history.case.inputs, varied),
        ],
    )


def _tiles(history: History) -> Iterator[Tile]:
    summary = history.case.summary
    for name, column in PEAK_COLUMNS.items():
        if summary[f"at_peak_{name}"]:
            row_s = history.rows["duration_s"][history.rows[column].argmax()]
            peak_kw = summary[f"peak_{name}_kw"]
            yield Tile(f"Peak {name}", f"{peak_kw:,.1f}", "kW", f"mean over {span_text(row_s)}")
        else:
            yield Tile(f"Peak {name}", "none")
    latent = f"{energy_text(summary['cooling_latent_kwh'])} kWh of it latent"
    for label, name, note in (
        ("Cooling", "cooling_kwh", latent),
        ("Heating", "heating_kwh", ""),
        ("Electricity", "electric_kwh", "drawn by the plant"),
    ):
        if summary.get(name):
            yield Tile(label, energy_text(summary[name]), "kWh", note)


def energy_text(energy_kwh: float) -> str:
    return f"{energy_kwh:,.0f}" if energy_kwh >= 100 else f"{energy_kwh:.1f}"


def _peak_findings(history: History) -> Iterator[Finding]:
    for name in PEAK_COLUMNS:
        if at_peak := history.case.summary[f"at_peak_{name}"]:
            yield Finding(f"{name.capitalize()} peaks in the interval {peak_text(at_peak)}.")


def _cabin_findings(history: History) -> Iterator[Finding]:
    summary, hvac = history.case.summary, history.hvac
    for label, column, form, unit, limits in _CONDITIONS:
        low, high = (format(summary[f"{end}_{column}"], form) for end in ("min", "max"))
        text = f"{label} " + (f"is {low}" if low == high else f"ranges from {low} to {high}")
        hours = {words: summary[name] for key, name, words in limits if key in hvac}
        beyond = [f"{words} for {hours_text(each)}" for words, each in hours.items() if each]
        if beyond:
            yield Finding(f"{text} {unit}: {' and '.join(beyond)}.", False)
        elif not hours:
            yield Finding(f"{text} {unit}. No limit is set.")
        elif not summary["in_service_h"]:
            yield Finding(f"{text} {unit}. The car is never in service, so no limit applies.")
        else:
            part = summary["in_service_h"] < 0.9999 * summary["duration_h"]
            within = "within its limits"
            if column == "cabin_temp_c":
                sides = (("cooling", "above"), ("heating", "below"))
                bounds = " or ".join(
                    f"{side} the {load}" for load, side in sides if f"{load}_setpoint_c" in hvac
                )
                within = f"never more than {hvac['temp_tolerance_k']:g} K {bounds} set point"
            yield Finding(f"{text} {unit}, {within}{' while in service' * part}.", True)


def _plant_finding(history: History) -> Finding:
    if history.hvac["mode"] != "on":
        fans = "Only the fans run" if history.hvac["mode"] == "ventilation" else "The plant is off"
        return Finding(f"{fans}, so the cabin follows its gains and no load is shown.")
    if "electric_w" in history.rows.columns:
        return Finding(
            "Cooling and heating are what the specified equipment delivers. "
            "Where it cannot hold the cabin, the load is higher."
        )
    return Finding(
        "The plant is ideal: cooling and heating are the load that equipment would have to meet, "
        "with no margin and no fan heat."
    )


def _load_chart(result: Result, case: int | None, history: History) -> Chart:
    durations_s, stops = history.rows["duration_s"], len(history.case.stops)
    caption = (
        "Load by component. Gains stack upwards and losses downwards, and together they equal "
    )
    caption += "cooling less heating. "
    if history.rows_per_block > 1:
        caption += (
            f"Rows are means over {span_text(history.row_s)}. For each {block_text(history)}, the "
            "lines show the highest row of cooling and of heating, and the bands the higher of "
            "those two rows: areas are not energy."
        )
    else:
        short = durations_s < history.row_s - 1e-6
        last = f", the last over {span_text(durations_s[-1])}" * bool(short[-1])
        if short[:-1].any():
            last = ", or less where a run or a layover ends"
        caption += (
            f"Each step is a mean over {span_text(history.row_s)}{last}; "
            "briefer peaks are averaged out."
        )
    if stops > MOST_NAMED:
        caption += f" Of {stops} stops, the ends and the longest are marked."
    draw = partial(plots.loads, result, case=case)
    return Chart("load", caption, [draw], load_height_in(history.case))


def load_height_in(case: Case) -> float:
    """Names that do not fit side by side stand upright, and take room."""
    return 3.3 if sum(letters_wide(stop["name"]) + 2 for stop in case.stops) < 60 else 4.2


def gains_table(peaks: Mapping[str, Any]) -> Table:
    gains = {name: at_peak["gains_kw"] for name, at_peak in peaks.items() if at_peak}
    header = ("Gain into the cabin", *(f"At peak {name}, kW" for name in gains))
    return Table("What makes up the peak", header, gain_rows(gains), style="narrow summed")


def _condition_sections(result: Result, case: int | None, history: History) -> Iterator[Section]:
    rows = history.rows

    def stacked(name: str, caption: str, *panels: tuple[str, ...]) -> Chart:
        # A column that is zero throughout, such as a parked car's speed, has nothing to show.
        used = [[name for name in panel if rows[name].any()] for panel in panels]
        drawn = [partial(plots.profile, result, *each, case=case) for each in used if each]
        means = f"Means over {block_text(history)}"
        if history.rows_per_block > 1:
            means += ", with the range of their rows"
        stops = "; vertical lines are stops" * bool(history.case.stops)
        return Chart(name, f"{caption} {means}{stops}.", drawn, 0.45 + _PANEL_IN * len(drawn))

    outdoors = ("speed_kmh",), ("outdoor_temp_c",), ("outdoor_rh_pct",), ("ghi_w_m2",)
    caption = "What the car meets. Sun is the global radiation on level ground."
    title = "Speed and weather" if rows["speed_kmh"].any() else "Weather"
    yield Section(title, [stacked("weather", caption, *outdoors)])

    cabin = [("cabin_temp_c",), ("cabin_rh_pct",), ("co2_ppm",), ("fresh_air_m3_h", "leakage_m3_h")]
    if "max_humidity_g_kg" in history.hvac:
        cabin.insert(2, ("cabin_humidity_g_kg",))
    caption = "The cabin against its limits. The verdict's ranges are those of every time step."
    yield Section("Cabin", [stacked("cabin", caption, *cabin)])

    if "electric_w" in rows.columns:
        plant = (
            ("cooling_total_w", "cooling_capacity_w"),
            ("heating_w", "heat_pump_w", "reheat_w"),
            ("electric_w", "fan_w"),
            ("supply_temp_c",),
        )
        caption = "What the equipment delivers and draws."
        yield Section("Equipment", [stacked("equipment", caption, *plant)])
    if has_route(history):
        caption = (
            "The route, coloured by load. The line joins the stops and each row's mean position, "
            "so it cuts the track's curves. Names are shown where there is room."
        )
        draw_route = partial(plots.route, result, case=case)
        yield Section("Route", [Chart("route", caption, [draw_route], 4.0)])
    caption = "The air in each row. Curves are relative humidity at the mean pressure."
    if np.ptp(rows["pressure_pa"]) > 0.05 * rows["pressure_pa"].mean():
        low, high = rows["pressure_pa"].min() / 1000, rows["pressure_pa"].max() / 1000
        caption += f" It ranges from {low:.0f} to {high:.0f} kPa, so they are only a guide."
    draw_states = partial(plots.psychrometric, result, case=case)
    yield Section("States of the air", [Chart("psychrometric", caption, [draw_states])])


def _checks_table(summary: Mapping[str, Any]) -> Table:
    rows = [
        ("Error of the heat balance", f"{summary['energy_balance_error']:.0e} of the gross flow"),
        ("Error of the water balance", f"{summary['water_balance_error']:.0e} of the gross flow"),
        ("Water removed by the plant", f"{summary['condensate_kg']:,.1f} kg"),
        ("Time in service", f"{summary['in_service_h']:,.1f} h"),
        ("Time with an inner face below the dew point", f"{summary['dew_h']:,.1f} h"),
    ]
    rows += [
        (f"Response factors of {wall}", str(n)) for wall, n in summary.get("terms", {}).items()
    ]
    return Table("", (), rows, style="narrow")
