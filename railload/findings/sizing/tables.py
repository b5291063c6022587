"""The tables of a sizing."""

from collections.abc import Iterator

from railload.findings.blocks import Table
from railload.findings.sizing.checks import Findings
from railload.findings.sizing.plain import in_plain_words
from railload.labels import energy_text, peak_text

_LOADS = {
    "cooling": "Cooling",
    "cooling_sensible": "Cooling, sensible",
    "cooling_latent": "Cooling, latent",
    "heating": "Heating",
    "heating_without_passengers": "Heating, no heat from passengers",
}
_IN_SUMMER = {
    **{f"{name}_kw": f"{label}, kW" for name, label in _LOADS.items() if "cooling" in name},
    "cabin_temp_c": "Cabin, °C",
    "cabin_rh_pct": "Cabin, % humidity",
    "cabin_humidity_g_kg": "Cabin, g/kg",
}
_PLANTS = {
    "peak_load": "the worst hour's sensible load",
    "equipment": "the equipment offered",
    "chosen": "the chosen unit",
    "least": "the least plant",
}
_CONSUMERS = {"compressor": "cooling units"}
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
            energy_text(energy_kwh[name]),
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
    doors_pct = point.get("doors_open_pct")
    doors = f"open for {doors_pct:g} % of the time at rest" if doors_pct else "shut"
    trust = "" if point["source"] == "the scenario" else f" (figures {point['source']})"
    text = f"Design point: {point['title']}{trust}. The doors are {doors}."
    if "design-point" not in findings.get("criteria", ()):
        text += " It is not among the criteria, and is shown for comparison."
    yield text
    states = {label: point[state] for state, label in _states(findings).items()}

    def table(season: str, figures: dict[str, str], conditions: str, note: str = "") -> Table:
        rows = [
            (label, *(f"{each[name]:z.{int('pct' not in name)}f}" for each in states.values()))
            for name, label in figures.items()
            if name in point["at_rest"]
        ]
        return Table(f"{season}: {conditions}", ("Steady state", *states), rows, 1, note, "narrow")

    note = ""
    if drier := point.get("moisture_limit"):
        note = (
            f"The standard also limits the moisture to {drier['humidity_g_kg']:g} g/kg, which is "
            f"not held here. That would take {drier['cooling_kw']:.1f} kW of cooling."
        )
    summer = (
        f"{point['summer_temp_c']:g} °C, {point['summer_rh_pct']:g} %, "
        f"{point['summer_sun_w_m2']:g} W/m² of sun and {point['passengers']:g} passengers"
    )
    yield table("Summer", _IN_SUMMER, summer, note)
    winter, cabin_c = f"{point['winter_temp_c']:g} °C", point.get("heating_setpoint_c")
    if cabin_c is not None:
        winter += f" outside and {cabin_c:.1f} °C inside"
    note = "With the passengers' fresh air, and no heat from them, the appliances or the sun."
    yield table("Winter", {"heating_kw": "Heating, kW"}, winter, note)


def _states(findings: Findings) -> dict[str, str]:
    top_kmh = findings["design_point"]["at_top_speed"]["speed_kmh"]
    return {"at_rest": "At rest"} | ({"at_top_speed": f"At {top_kmh:.0f} km/h"} if top_kmh else {})


def preconditioning(findings: Findings) -> Iterator[Table]:
    for label, name in (("Pre-cooling", "precooling"), ("Pre-heating", "preheating")):
        if not (task := findings[name]):
            continue
        needed = f"Sensible capacity to do it in {task['allowed_min']:g} min"
        rows = [(needed, f"{task['sensible_capacity_kw']:.1f} kW")]
        if "mean_radiant_temp_c" in task:
            rows += [
                (
                    "With that, walls and seats are then at",
                    f"{task['mean_radiant_temp_c']:z.1f} °C",
                ),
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
            yield from _in_service(f"{catalogue['units']} × {chosen['name']}", chosen, findings)
    if own := findings.get("equipment"):
        yield from _in_service("The equipment", own, findings)
    elif least and least["passed"]:
        yield from _in_service("The least plant", least, findings)


def _in_service(name: str, plant: Findings, findings: Findings) -> Iterator[Table]:
    rows = [
        (
            f"Cabin {place}",
            f"{cabin['min_cabin_temp_c']:z.1f} to {cabin['max_cabin_temp_c']:z.1f} °C, "
            f"{cabin['min_cabin_rh_pct']:.0f} to {cabin['max_cabin_rh_pct']:.0f} %",
        )
        for key, place in _PLACES.items()
        if (cabin := plant.get(key))
    ] or [("Cabin", f"{plant['min_cabin_temp_c']:z.1f} to {plant['max_cabin_temp_c']:z.1f} °C")]
    yearly_kwh = plant.get("yearly_electric_kwh")
    rows += [
        ("Too warm", f"{plant['too_warm_h']:,.1f} h"),
        ("Too cold", f"{plant['too_cold_h']:,.1f} h"),
        ("Too humid", f"{plant['too_humid_h']:,.1f} h"),
        ("CO₂ above its limit", f"{plant['high_co2_h']:,.1f} h"),
        (
            "Electricity" + " a year" * bool(yearly_kwh),
            f"{energy_text(yearly_kwh or plant['electric_kwh'])} kWh",
        ),
        *(
            (
                f"   of which {_CONSUMERS.get(consumer, consumer.replace('_', ' '))}",
                f"{100 * each['electric_kwh'] / plant['electric_kwh']:.0f} %",
            )
            for consumer, each in plant.get("by_consumer", {}).items()
            if each["electric_kwh"]
        ),
    ]
    yield Table(f"{name}, over all departures", (), rows, style="narrow")
    point, states = plant["at_design_point"], _states(findings)
    held = {states[s]: point[s] for s in states} if "at_rest" in point else {"At worst": point}
    summer = (
        f"{each['summer_cabin_temp_c']:z.1f} °C, {each['summer_cabin_rh_pct']:.0f} %"
        for each in held.values()
    )
    winter = (f"{each['winter_cabin_temp_c']:z.1f} °C" for each in held.values())
    cabins = [("In summer", *summer), ("In winter", *winter)]
    yield Table(f"{name}, at the design point", ("Cabin", *held), cabins, style="narrow")
