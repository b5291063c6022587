"""The report of a sizing."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from railload import plots
from railload.findings.blocks import Finding, Table, Tile
from railload.labels import peak_text
from railload.reports.inputs import inputs_section
from railload.reports.journey import energy_text, gains_table, load_height_in
from railload.reports.page import Chart, Page, Section
from railload.results.result import Result, contents_of

Findings = Mapping[str, Any]

_LOADS = {
    "cooling": "Cooling",
    "cooling_sensible": "Cooling, sensible",
    "cooling_latent": "Cooling, latent",
    "heating": "Heating",
}
_PLANTS = {
    "peak_load": "the worst hour's sensible load",
    "equipment": "the scenario's equipment",
    "chosen": "the chosen unit",
}
_FEWEST_DAYS_IN_A_CALENDAR = 7


def sizing_page(result: Result) -> Page:
    contents = contents_of(result)
    findings, count = contents.findings, contents.findings["departures"]
    dates = findings["daily_peaks"]["date"]
    both_ways = len(set(findings["daily_peaks"]["direction"])) > 1
    span = f"{min(dates)} to {max(dates)}" if min(dates) != max(dates) else dates[0]
    files = dict(contents.cases[0].inputs)
    if catalogue := findings["catalogue"]:
        files[catalogue["name"]] = catalogue["sha256"]
    return Page(
        kind="Sizing report",
        subtitle=f"{count:,} departure{'s' * (count != 1)}{' in both directions' * both_ways}"
        f" · {span} · {findings['service_h']:,.0f} h of service",
        tiles=list(_tiles(findings)),
        findings=list(_verdict(findings)),
        warnings=findings["warnings"],
        sections=[
            Section("Loads", _load_blocks(result, findings)),
            Section("Design point and unit", _design_blocks(result, findings)),
            Section("Worst days", list(_worst_day_blocks(result, findings, both_ways))),
            Section("Before departure", _preconditioning_blocks(findings)),
            Section("Fresh air needed", _fresh_air_blocks(findings["fresh_air"])),
            inputs_section(contents.scenario, files, {}, sized=True),
        ],
    )


def _tiles(findings: Findings) -> Iterator[Tile]:
    for load in ("cooling", "heating"):
        kw, label = findings[f"{load}_kw"], f"{_LOADS[load]}, worst hour"
        note = f"over {kw['1']:.1f} kW in 1 % of hours"
        yield Tile(label, f"{kw['max']:.1f}", "kW", note) if kw["max"] else Tile(label, "none")
    if catalogue := findings["catalogue"]:
        if chosen := catalogue["chosen"]:
            size = f"{catalogue['units']} × {chosen['cooling_kw']:g}"
            yield Tile("Chosen unit", size, "kW rated", chosen["name"])
        else:
            yield Tile("Chosen unit", "none fits")


def _verdict(findings: Findings) -> Iterator[Finding]:
    if catalogue := findings["catalogue"]:
        allowed = f"{catalogue['allowed_unmet_h']:,.1f} h"
        if chosen := catalogue["chosen"]:
            yield Finding(
                f"{catalogue['units']} × {chosen['name']} is the smallest choice in the catalogue "
                f"that passes. Simulated on every departure, it leaves {chosen['unmet_h']:,.1f} h "
                f"unmet, where {allowed} are allowed.",
                True,
            )
            if chosen["too_humid_h"] > catalogue["allowed_unmet_h"]:
                too_humid = f"{chosen['too_humid_h']:,.0f} h"
                yield Finding(f"With it the cabin is too humid for {too_humid}.", False)
        else:
            yield Finding(f"No unit of the catalogue keeps unmet hours within {allowed}.", False)
    for load, days in findings["worst_days"].items():
        for day in days[:1]:
            yield Finding(f"{_LOADS[load]} peaks in the hour {peak_text(day)}.")
    point = findings["design_point"]
    cooling_kw, heating_kw = (
        max(point["at_rest"][name], point["at_top_speed"][name])
        for name in ("cooling_kw", "heating_kw")
    )
    yield Finding(
        f"The steady design point ({point['title']}) asks for {cooling_kw:.1f} kW of cooling "
        f"and {heating_kw:.1f} kW of heating."
    )
    if catalogue and chosen:
        held = chosen["at_design_point"]
        yield Finding(
            f"There the choice leaves the cabin at {held['summer_cabin_temp_c']:z.1f} °C and "
            f"{held['summer_cabin_rh_pct']:.0f} % in summer, and at "
            f"{held['winter_cabin_temp_c']:z.1f} °C in winter."
        )
    yield Finding("Loads are hourly means with an ideal plant, with no margin and no fan heat.")


def _load_blocks(result: Result, findings: Findings) -> list[Table | Chart]:
    yearly = findings["yearly_energy_kwh"]
    energy_kwh = yearly or findings["energy_kwh"]
    shares = [f"{share} %" for share in findings["cooling_kw"] if share != "max"]
    table = Table(
        "",
        ("Load, kW", "Worst hour", *shares, "kWh a year" if yearly else "kWh in all"),
        [
            (
                label,
                *(f"{kw:.1f}" for kw in findings[f"{name}_kw"].values()),
                energy_text(energy_kwh[name]),
            )
            for name, label in _LOADS.items()
        ],
        note="A percentage is the share of service hours above that load. Each load is ranked by "
        "itself, so sensible and latent need not sum to the total.",
    )
    caption = "Load-duration curves, over all hours of service."
    blocks: list[Table | Chart] = [
        table,
        Chart("duration", caption, [partial(plots.duration_curves, result)], 2.7),
    ]
    if len(set(findings["daily_peaks"]["date"])) >= _FEWEST_DAYS_IN_A_CALENDAR:
        for load in ("cooling", "heating"):
            if findings[f"{load}_kw"]["max"]:
                caption = (
                    f"Each day's highest hour of {load}, the worst ringed. A journey counts on its "
                    "day of departure, and a day shows the highest of its directions and years."
                )
                draw = partial(plots.peak_calendar, result, load)
                blocks.append(Chart(f"calendar-{load}", caption, [draw], 2.3))
    return blocks


def _design_blocks(result: Result, findings: Findings) -> list[str | Table | Chart]:
    point, catalogue = findings["design_point"], findings["catalogue"]
    states = {"At rest": point["at_rest"]}
    if top_kmh := point["at_top_speed"]["speed_kmh"]:
        states[f"At {top_kmh:.0f} km/h"] = point["at_top_speed"]
    caption = "The steady loads at the design point beside the simulated ones."
    if catalogue and catalogue["chosen"]:
        caption += (
            " Grey bars are the chosen unit's capacity, which must also cover its fans' heat. At "
            "the design point it is that with the cabin as warm as the unit leaves it."
        )
    steady = [
        (label, *(f"{loads[f'{name}_kw']:.1f}" for loads in states.values()))
        for name, label in _LOADS.items()
    ]
    return [
        f"{point['title']} ({point['source']}). In summer {point['summer_temp_c']:g} °C, "
        f"{point['summer_rh_pct']:g} % and {point['summer_sun_w_m2']:g} W/m² of sun, with "
        f"{point['passengers']:g} passengers; in winter {point['winter_temp_c']:g} °C, with their "
        "fresh air and no gains.",
        Chart("design-point", caption, [partial(plots.design_point, result)], 3.0),
        Table("", ("Steady load, kW", *states), steady, style="narrow"),
        *(_choice_tables(catalogue) if catalogue else ()),
    ]


def _choice_tables(catalogue: Findings) -> Iterator[Table]:
    if chosen := catalogue["chosen"]:
        cabin = f"{chosen['min_cabin_temp_c']:.1f} to {chosen['max_cabin_temp_c']:.1f} °C"
        rows = [
            ("Rated cooling", f"{catalogue['units']} × {chosen['cooling_kw']:g} kW"),
            ("Supply air", f"{catalogue['units']} × {chosen['supply_air_m3_h']:,.0f} m³/h"),
            ("Cabin temperature", cabin),
            ("Too warm", f"{chosen['too_warm_h']:,.1f} h"),
            ("Too cold", f"{chosen['too_cold_h']:,.1f} h"),
            ("Too humid", f"{chosen['too_humid_h']:,.1f} h"),
            ("CO₂ above its limit", f"{chosen['high_co2_h']:,.1f} h"),
            ("Electricity", f"{energy_text(chosen['electric_kwh'])} kWh"),
        ]
        yield Table(f"{chosen['name']}, over all departures", (), rows, style="narrow")
    rejected = [
        (unit["name"], f"{unit['cooling_kw']:g} kW", unit["reason"])
        for unit in catalogue["rejected"]
    ]
    header = "Unit", "Rated cooling", "Why not"
    yield Table("Units that do not pass", header, rejected, 3, style="named")


def _worst_day_blocks(
    result: Result, findings: Findings, both_ways: bool
) -> Iterator[Table | Chart]:
    worst = {load: days for load, days in findings["worst_days"].items() if days}
    for load, days in worst.items():
        departures = [day["date"] + f" {day['direction']}" * both_ways for day in days]
        rows = [
            (departure, peak_text(day), f"{day[f'{load}_kw']:.1f}")
            for departure, day in zip(departures, days, strict=True)
        ]
        yield Table(_LOADS[load], ("Day", "The hour", "kW"), rows, 2, style="named")
        caption = (
            f"The worst day for {load}, {departures[0]}, by component. Steps are hourly means."
        )
        draw = partial(plots.loads, _only(result, days[0]))
        yield Chart(f"worst-{load}", caption, [draw], load_height_in(contents_of(result).cases[0]))
    yield gains_table({load: days[0] for load, days in worst.items()})


def _only(result: Result, day: Findings) -> Result:
    """The rows of one day, as a result of one case."""
    contents = contents_of(result)
    rows = contents.read_rows(day["case"]).taken(slice(*day["rows"]))
    return Result(replace(contents, cases=[contents.cases[day["case"]]], read_rows=lambda _: rows))


def _preconditioning_blocks(findings: Findings) -> list[Table]:
    tables = []
    for label, name in (("Pre-cooling", "precooling"), ("Pre-heating", "preheating")):
        if task := findings[name]:
            needed = f"Sensible capacity to do it in {task['allowed_min']:g} min"
            rows = [(needed, f"{task['sensible_capacity_kw']:.1f} kW")]
            rows += [
                (
                    f"Time with {_PLANTS[plant]}",
                    "never gets there" if m is None else f"{m:,.0f} min",
                )
                for plant, m in task["time_min"].items()
            ]
            span = f"from {task['soaked_temp_c']:.1f} to {task['target_temp_c']:.1f} °C"
            title = f"{label} the empty car at the design point, {span}"
            tables.append(Table(title, (), rows, style="narrow"))
    return tables


def _fresh_air_blocks(fresh_air: Findings | None) -> list[Table]:
    if not fresh_air:
        return []
    co2, humidity = fresh_air["co2"], fresh_air["humidity"]
    flows = {f"CO₂ within {co2['limit_ppm']:,.0f} ppm": co2["fresh_air_m3_h_person"]}
    note = "In the steady state, and without leakage."
    if humidity:
        for share, flow in humidity["fresh_air_m3_h_person"].items():
            flows[f"Humidity with no drying, in {share} % of the hours"] = flow
        note += (
            f" In {humidity['outdoors_too_humid_pct']:.3g} % of the hours the outdoor air is "
            "itself too humid."
        )
    rows = [
        (aim, "no flow does" if flow is None else f"{flow:,.1f}") for aim, flow in flows.items()
    ]
    return [Table("", ("To hold", "m³/h a person"), rows, note=note, style="narrow")]
