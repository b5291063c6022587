"""The report of one journey."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from railload import plots
from railload.findings.energy import spans_months
from railload.findings.names import span_text, value_text
from railload.findings.run import RunFindings
from railload.plots.energy import monthly_energy
from railload.plots.history import History, history_of
from railload.plots.journey import block_text
from railload.plots.lettering import letters_wide
from railload.plots.route_map import has_route
from railload.plots.stations import MOST_NAMED
from railload.reports.equipment import equipment_blocks
from railload.reports.inputs import inputs_section
from railload.reports.measured import measured_sections
from railload.reports.page import Chart, Page, Section
from railload.results.records import Case
from railload.results.result import Result

_PANEL_IN = 1.15


def journey_page(result: Result, case: int | None) -> Page:
    history = history_of(result, case)
    summary, found = history.case.summary, RunFindings(history.case, result.scenario)
    varied = {key: value_text(value) for key, value in history.case.varied.items()}
    months = Chart("months", "Energy by month.", [partial(monthly_energy, summary)], 2.4)
    sections = [
        *measured_sections(result, case),
        Section("Load", [_load_chart(result, case, history), found.gains]),
        Section(
            "Energy", [*[months] * bool(found.energy and spans_months(summary)), *found.energy]
        ),
        Section("Comfort", found.comfort),
        *_condition_sections(result, case, history),
        Section("Checks", [found.checks]),
        inputs_section(result.scenario, history.case.inputs, varied),
    ]
    return Page(
        kind="Journey report",
        subtitle=found.outline + f" · Case {case} of a study" * bool(varied),
        tiles=found.tiles,
        findings=found.verdict,
        warnings=summary["warnings"],
        sections=[section for section in sections if section.blocks],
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
    if history.stood_spans:
        caption += " The car is out of service where the ground is grey."
    if history.is_shuttle:
        caption += " The first departure and the end of each trip are marked." * bool(history.stops)
    elif stops > MOST_NAMED:
        caption += f" Of {stops} stops, the ends and the longest are marked."
    draw = partial(plots.loads, result, case=case)
    return Chart("load", caption, [draw], load_height_in(history.case) if history.stops else 3.3)


def load_height_in(case: Case) -> float:
    """Names that do not fit side by side stand upright, and take room."""
    return 3.3 if sum(letters_wide(stop["name"]) + 2 for stop in case.stops) < 60 else 4.2


def _condition_sections(result: Result, case: int | None, history: History) -> Iterator[Section]:
    rows = history.rows

    def stacked(name: str, caption: str, *panels: tuple[str, ...]) -> Chart:
        # A column that is zero throughout, such as a parked car's speed, has nothing to show.
        used = [[name for name in panel if rows[name].any()] for panel in panels]
        drawn = [partial(plots.profile, result, *each, case=case) for each in used if each]
        means = f"Means over {block_text(history)}"
        if history.rows_per_block > 1:
            means += ", with the range of their rows"
        marked = "the ends of trips" if history.is_shuttle else "stops"
        stops = f"; vertical lines are {marked}" * bool(history.stops)
        return Chart(name, f"{caption} {means}{stops}.", drawn, 0.45 + _PANEL_IN * len(drawn))

    outdoors = ("speed_kmh",), ("outdoor_temp_c",), ("outdoor_rh_pct",), ("ghi_w_m2",)
    caption = "What the car meets. Sun is the global radiation on level ground."
    title = "Speed and weather" if rows["speed_kmh"].any() else "Weather"
    yield Section(title, [stacked("weather", caption, *outdoors)])

    cabin: list[tuple[str, ...]] = [
        ("cabin_temp_c",),
        ("cabin_rh_pct",),
        ("co2_ppm",),
        ("fresh_air_m3_h", "leakage_m3_h"),
    ]
    if "pmv" in rows.columns:
        cabin[:1] = ("cabin_temp_c", "mean_radiant_temp_c"), ("pmv",)
    if "max_humidity_g_kg" in history.hvac:
        cabin.insert(-2, ("cabin_humidity_g_kg",))
    caption = "The cabin against its limits. The verdict's ranges are those of every time step."
    yield Section("Cabin", [stacked("cabin", caption, *cabin)])

    if "electric_w" in rows.columns:
        plant = [
            ("cooling_total_w", "cooling_capacity_w"),
            ("heating_w", "heat_pump_w", "reheat_w"),
            ("electric_w", "fan_w"),
            ("supply_temp_c",),
        ]
        if "ice_left_kg" in rows.columns:
            plant += [("ice_left_kg",), ("steam_kg_h", "fuel_kg_h")]
        caption = "What the equipment delivers and draws."
        yield Section(
            "Equipment", [stacked("equipment", caption, *plant), *equipment_blocks(history)]
        )
    if has_route(history):
        caption = (
            "The route, coloured by load. The line joins the stops and each row's mean position, "
            "so it cuts the track's curves. Names are shown where there is room."
        )
        if history.is_shuttle:
            caption = "The stops of the first day. Names are shown where there is room."
        draw_route = partial(plots.route, result, case=case)
        yield Section("Route", [Chart("route", caption, [draw_route], 4.0)])
    caption = "The air in each row. Curves are relative humidity at the mean pressure."
    if np.ptp(rows["pressure_pa"]) > 0.05 * rows["pressure_pa"].mean():
        low, high = rows["pressure_pa"].min() / 1000, rows["pressure_pa"].max() / 1000
        caption += f" It ranges from {low:.0f} to {high:.0f} kPa, so they are only a guide."
    draw_states = partial(plots.psychrometric, result, case=case)
    yield Section("States of the air", [Chart("psychrometric", caption, [draw_states])])
