"""The tables of a sizing."""

from collections.abc import Iterator

from railload.findings.blocks import Table
from railload.findings.sizing.checks import Findings
from railload.findings.sizing.plain import in_plain_words
from railload.labels import peak_text

_LOADS = {
    "cooling": "Cooling",
    "cooling_sensible": "Cooling, sensible",
    "cooling_latent": "Cooling, latent",
    "heating": "Heating",
    "heating_without_passengers": "Heating, no heat from passengers",
}
_PLANTS = {
    "peak_load": "the worst hour's sensible load",
    "equipment": "the scenario's equipment",
    "chosen": "the chosen unit",
}
_PLACES = {"cabin_in_service": "in service", "cabin_out_of_service": "in the depot or at layovers"}


def both_ways(findings: Findings) -> bool:
    return len(set(findings["daily_peaks"]["direction"])) > 1


def scope_text(findings: Findings) -> str:
    count, dates = findings["departures"], findings["daily_peaks"]["date"]
    runs = f"{count:,} departure{'s' * (count != 1)}"
    if len(dates) > count:
        runs = "One unbroken run"
    elif findings.get("follow_one_another") and count > 1:
        runs = f"{len(set(dates)):,} days that follow one another"
    runs += " in both directions" * both_ways(findings)
    span = f"{min(dates)} to {max(dates)}" if min(dates) != max(dates) else dates[0]
    return f"{runs} · {span} · {findings['service_h']:,.0f} h of service"


def loads(findings: Findings) -> Table:
    yearly = findings["yearly_energy_kwh"]
    energy_kwh = yearly or findings["energy_kwh"]
    shares = [f"{share} %" for share in findings["cooling_kw"] if share != "max"]
    names = list(_LOADS)
    if energy_kwh.get(names[-1], energy_kwh["heating"]) == energy_kwh["heating"]:
        names.pop()
    rows = [
        (
            _LOADS[name],
            *(f"{kw:.1f}" for kw in findings[f"{name}_kw"].values()),
            _kwh_text(energy_kwh[name]),
        )
        for name in names
    ]
    return Table(
        "",
        ("Load, kW", "Worst hour", *shares, "kWh a year" if yearly else "kWh in all"),
        rows,
        note="Hourly means with an ideal plant: no margin, fan heat or heat recovery. "
        "A percentage is the share of service hours above that load.",
    )


def day_text(findings: Findings, day: Findings) -> str:
    return str(day["date"]) + f" {day['direction']}" * both_ways(findings)


def worst_days(findings: Findings, season: str, most: int | None = None) -> Table:
    rows = [
        (day_text(findings, day), peak_text(day), f"{day[f'{season}_kw']:.1f}")
        for day in findings["worst_days"][season][:most]
    ]
    return Table(f"Worst days for {season}", ("Day", "The hour", "kW"), rows, 2, style="named")


def design_point(findings: Findings) -> Iterator[str | Table]:
    point = findings["design_point"]
    states = {"At rest": point["at_rest"]}
    if top_kmh := point["at_top_speed"]["speed_kmh"]:
        states[f"At {top_kmh:.0f} km/h"] = point["at_top_speed"]
    rows = [
        (f"{label}, kW", *(f"{each[f'{name}_kw']:.1f}" for each in states.values()))
        for name, label in _LOADS.items()
        if f"{name}_kw" in point["at_rest"]
    ]
    for name, label, digits in (
        ("cabin_rh_pct", "Cabin in summer, % humidity", 0),
        ("cabin_humidity_g_kg", "Cabin in summer, g/kg", 1),
    ):
        if name in point["at_rest"]:
            rows.append((label, *(f"{each[name]:.{digits}f}" for each in states.values())))
    note = ""
    if drier := point.get("moisture_limit"):
        note = (
            f"The standard also limits the moisture to {drier['humidity_g_kg']:g} g/kg, which is "
            f"not held here. That would take {drier['cooling_kw']:.1f} kW of cooling."
        )
    summer, winter = (
        f", for {cabin_c:.1f} °C inside" if cabin_c is not None else ""
        for cabin_c in (point.get("cooling_setpoint_c"), point.get("heating_setpoint_c"))
    )
    doors_pct = point.get("doors_open_pct")
    doors = f"open for {doors_pct:g} % of the time at rest" if doors_pct else "shut"
    trust = "" if point["source"] == "the scenario" else f" (figures {point['source']})"
    yield (
        f"{point['title']}{trust}. In summer {point['summer_temp_c']:g} °C, "
        f"{point['summer_rh_pct']:g} % and {point['summer_sun_w_m2']:g} W/m² of sun, with "
        f"{point['passengers']:g} passengers{summer}. In winter {point['winter_temp_c']:g} °C, "
        f"with their fresh air and no gains{winter}. The doors are {doors}."
    )
    yield Table("", ("Steady state", *states), rows, note=note, style="narrow")


def preconditioning(findings: Findings) -> Iterator[Table]:
    for label, name in (("Pre-cooling", "precooling"), ("Pre-heating", "preheating")):
        if not (task := findings[name]):
            continue
        needed = f"Sensible capacity to do it in {task['allowed_min']:g} min"
        rows = [(needed, f"{task['sensible_capacity_kw']:.1f} kW")]
        if "mean_radiant_temp_c" in task:
            rows += [
                ("Walls and seats are then at", f"{task['mean_radiant_temp_c']:z.1f} °C"),
                (
                    "Capacity to bring the mean of air and surfaces there",
                    f"{task['operative_capacity_kw']:.1f} kW",
                ),
            ]
        rows += [
            (f"Time with {_PLANTS[plant]}", "never gets there" if m is None else f"{m:,.0f} min")
            for plant, m in task["time_min"].items()
        ]
        span = f"from {task['soaked_temp_c']:z.1f} to {task['target_temp_c']:z.1f} °C"
        yield Table(f"{label} the empty car's air, {span}", (), rows, style="narrow")


def fresh_air(findings: Findings) -> Iterator[Table]:
    if not (needed := findings["fresh_air"]):
        return
    co2, humidity = needed["co2"], needed["humidity"]
    flows = {f"CO₂ within {co2['limit_ppm']:,.0f} ppm": co2["fresh_air_m3_h_person"]}
    note = "In the steady state, and without leakage."
    if humidity:
        for share, flow in humidity["fresh_air_m3_h_person"].items():
            flows[f"Humidity with no drying, in {share} % of the hours"] = flow
            if flow is None:
                break
        if too_humid_pct := humidity["outdoors_too_humid_pct"]:
            note += f" In {too_humid_pct:.3g} % of the hours the outdoor air is itself too humid."
    rows = [
        (aim, "no flow does" if flow is None else f"{flow:,.1f}") for aim, flow in flows.items()
    ]
    yield Table("", ("Fresh air to hold", "m³/h a person"), rows, note=note, style="narrow")


def plants(findings: Findings, most_rejected: int = 0) -> Iterator[Table]:
    """What each does over the year, and the largest of the units that do not pass."""
    catalogue, least = findings["catalogue"], findings.get("least")
    if catalogue:
        rows = [
            (unit["name"], in_plain_words(unit["reason"]))
            for unit in catalogue["rejected"][-most_rejected:]
        ]
        yield Table("Units that do not pass", (), rows, 2, style="named")
        if chosen := catalogue["chosen"]:
            yield _in_service(f"{catalogue['units']} × {chosen['name']}", chosen)
    if own := findings.get("equipment"):
        yield _in_service("The equipment", own)
    elif least and least["passed"]:
        yield _in_service("The least plant", least)


def _in_service(name: str, plant: Findings) -> Table:
    rows = [
        (
            f"Cabin {place}",
            f"{cabin['min_cabin_temp_c']:z.1f} to {cabin['max_cabin_temp_c']:z.1f} °C, "
            f"{cabin['min_cabin_rh_pct']:.0f} to {cabin['max_cabin_rh_pct']:.0f} %",
        )
        for key, place in _PLACES.items()
        if (cabin := plant.get(key))
    ] or [("Cabin", f"{plant['min_cabin_temp_c']:z.1f} to {plant['max_cabin_temp_c']:z.1f} °C")]
    point, yearly_kwh = plant["at_design_point"], plant.get("yearly_electric_kwh")
    rows += [
        ("Too warm", f"{plant['too_warm_h']:,.1f} h"),
        ("Too cold", f"{plant['too_cold_h']:,.1f} h"),
        ("Too humid", f"{plant['too_humid_h']:,.1f} h"),
        ("CO₂ above its limit", f"{plant['high_co2_h']:,.1f} h"),
        (
            "Electricity" + " a year" * bool(yearly_kwh),
            f"{_kwh_text(yearly_kwh or plant['electric_kwh'])} kWh",
        ),
        *(
            (
                f"   of which {consumer.replace('_', ' ')}",
                f"{100 * each['electric_kwh'] / plant['electric_kwh']:.0f} %",
            )
            for consumer, each in plant.get("by_consumer", {}).items()
            if each["electric_kwh"]
        ),
        (
            "At the summer design point",
            f"{point['summer_cabin_temp_c']:z.1f} °C, {point['summer_cabin_rh_pct']:.0f} %",
        ),
        ("At the winter design point", f"{point['winter_cabin_temp_c']:z.1f} °C"),
    ]
    return Table(f"{name}, over all departures", (), rows, style="narrow")


def _kwh_text(kwh: float) -> str:
    return f"{kwh:,.0f}" if kwh >= 100 else f"{kwh:.1f}"
