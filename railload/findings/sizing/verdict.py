"""The verdict of a sizing: which plant, by which criteria, and what decided."""

from collections.abc import Iterator

from railload.findings.blocks import Finding, Table, Tile
from railload.findings.sizing.checks import (
    Findings,
    causes_text,
    check_row,
    label_of,
    listed,
    miss_text,
)
from railload.findings.sizing.plant import (
    STATED,
    bill_text,
    figure_text,
    plants_of,
    sizes_text,
    stated_plant,
    unit_sizes_text,
)
from railload.labels import hours_text

_LEAST = ("cooling_kw", "heating_kw", "supply_air_m3_h")
_OF_LEAST = ("cooling_kw", "heater_kw", "heat_pump_kw", "supply_air_m3_h")
_RELIEF = {
    "cooling": "the cabin may use its margin, and the unit's output differs from its rating there",
    "heating": "the cabin may use its margin, and the heat of fans and any heat recovery counts",
}
_SEASONS = {"cooling": "summer", "heating": "winter"}


def tiles(findings: Findings) -> Iterator[Tile]:
    catalogue, own, least = plants_of(findings)
    if chosen := catalogue and catalogue["chosen"]:
        size = f"{catalogue['units']} × {figure_text(chosen['cooling_kw'])}"
        yield Tile("Chosen unit", size, "kW of cooling", chosen["name"])
    elif catalogue:
        yield Tile("Chosen unit", "none fits")
    elif own:
        note = sizes_text(own, ("cooling_kw", "heater_kw", "heat_pump_kw"))
        yield Tile("The equipment offered", "passes" if own["passed"] else "fails", "", note)
    elif least and least["passed"]:
        for name in filter(least.get, _LEAST):
            label, unit = STATED[name]
            pump_kw = name == "heating_kw" and least.get("rated", {}).get("heat_pump_kw")
            note = f"beside {figure_text(pump_kw)} kW of heat pump" if pump_kw else "for the car"
            yield Tile(f"Least {label}", figure_text(least[name]), unit, note)
    for load in _SEASONS:
        yield _load_tile(findings, load)


def _load_tile(findings: Findings, load: str) -> Tile:
    """The load of the criterion that decided the size, or else the highest of those that bind."""
    catalogue, _, least = plants_of(findings)
    kw, criteria = findings[f"{load}_kw"], findings.get("criteria", ["service"])
    loads_kw = {"unmet": kw["max"]} if "service" in criteria else {}
    if "design-point" in criteria:
        loads_kw[_SEASONS[load]] = _design_load_kw(findings, load)
    if f"pre{load}" in criteria and (task := findings[f"pre{load}"]):
        loads_kw[f"pre{load}"] = task["sensible_capacity_kw"]
    if chosen := catalogue and catalogue["chosen"]:
        causes = chosen.get("decided_by", ())
    else:
        causes = [least["decided_by"].get(f"{load}_kw", "")] if least else []
    deciding = [name for name in loads_kw if any(each.startswith(name) for each in causes)]
    which = max(deciding or loads_kw, key=loads_kw.__getitem__, default="unmet")
    if which != "unmet" and loads_kw[which]:
        label = f"Pre-{load} load" if which.startswith("pre") else f"Design {load} load"
        note = f"the year's worst hour has {kw['max']:.1f} kW"
        return Tile(label, f"{loads_kw[which]:.1f}", "kW", note)
    label, note = f"{load.capitalize()} load, worst hour", f"over {kw['1']:.1f} kW in 1 % of hours"
    return Tile(label, f"{kw['max']:.1f}", "kW", note) if kw["max"] else Tile(label, "none")


def _design_load_kw(findings: Findings, load: str) -> float:
    point = findings["design_point"]
    return float(max(point[state][f"{load}_kw"] for state in ("at_rest", "at_top_speed")))


def sentences(findings: Findings) -> Iterator[Finding]:
    catalogue, own, least = plants_of(findings)
    met = "meets all criteria" + " that could be tested" * bool(_untested(findings))
    if catalogue:
        yield from _of_the_catalogue(catalogue, met)
    if own:
        failed = [each["name"] for each in own["checks"] if not each["passed"]]
        outcome = f"fails on {causes_text(failed)}" if failed else met
        offer = f"The equipment offered has, for the whole car, {sizes_text(own)}."
        yield Finding(f"{offer} It {outcome}.", own["passed"])
    plant = stated_plant(findings)
    if plant and plant is not least:
        yield from _of_its_year(plant, findings)
    if least and least["passed"]:
        text = f"The least plant that {met} has, for the whole car, {sizes_text(least, _OF_LEAST)}."
        if least["peak_reheat_kw"] >= 0.05:
            reheat_kw = figure_text(least["peak_reheat_kw"])
            text += f" To hold the humidity it reheats with up to {reheat_kw} kW."
        yield Finding(text, None if catalogue or own else True)
        for check, figures in _decided(least).items():
            verb = "are" if " and " in figures else "is"
            yield Finding(f"Its {figures} {verb} decided by {causes_text([check])}.")
        if plant is least:
            yield from _of_its_year(least, findings)
    elif least:
        failed = [each["name"] for each in least["checks"] if not each["passed"]]
        yield Finding(
            f"No capacity was found that meets all criteria. Even {least['cooling_kw']:,g} kW of "
            f"cooling and {least['heating_kw']:,g} kW of heating fail on {causes_text(failed)}. "
            "Look at the limits, the set points and the time for which the plant is off.",
            False,
        )
    if untested := _untested(findings):
        yield Finding(f"Not tested, for want of a set point: {causes_text(untested)}.")


def _of_the_catalogue(catalogue: Findings, met: str) -> Iterator[Finding]:
    count, chosen = catalogue["units"], catalogue["chosen"]
    if not chosen:
        yield Finding(f"No unit of the catalogue passes, with {count} to a car.", False)
        return
    met = met if "checks" in chosen else "holds the cabin in service"
    sizes = unit_sizes_text(chosen, count)
    yield Finding(f"{chosen['name']} is chosen: {sizes}. It is the smallest that {met}.", True)
    if causes := chosen.get("decided_by"):
        yield Finding(
            f"The size is decided by {causes_text(causes)}, on which the next smaller unit, "
            f"{catalogue['rejected'][-1]['name']}, fails."
        )
    elif not catalogue["rejected"]:
        yield Finding("The catalogue has no smaller unit to try.")


def _of_its_year(plant: Findings, findings: Findings) -> Iterator[Finding]:
    for kind in plant.get("worst_hours", ()):
        if plant[f"{kind}_h"] < 0.05:  # the tables show none
            continue
        yield Finding(
            f"It leaves the cabin {kind.replace('_', ' ')} for {hours_text(plant[f'{kind}_h'])} "
            f"of service. At worst, {miss_text(kind, plant)}."
        )
    cabin = (
        "given" in findings and findings["design_point"]["passengers"] and plant["cabin_in_service"]
    )
    for load, kind, end in (("cooling", "warm", "max"), ("heating", "cold", "min")):
        if cabin and f"hvac.{load}_setpoint_c" not in findings["given"]:
            yield Finding(
                f"With no {load} set point, no hour of service counts as too {kind}. "
                f"The cabin reaches {cabin[f'{end}_cabin_temp_c']:z.1f} °C."
            )
    passed = {each["name"] for each in plant.get("checks", ()) if each["passed"]}
    rated = plant.get("rated", {})
    for load, parts in (("cooling", ["cooling_kw"]), ("heating", ["heater_kw", "heat_pump_kw"])):
        if rated and f"{_SEASONS[load]}_cabin_temp_c" in passed:
            load_kw = _design_load_kw(findings, load)
            if sum(rated[name] for name in parts) < round(load_kw, 1):
                yield Finding(
                    f"Its rated {load} is below the design load of {load_kw:.1f} kW, which is that "
                    f"of an ideal plant at the set point. It passes since {_RELIEF[load]}."
                )
    yield Finding(bill_text(plant))


def _untested(findings: Findings) -> list[str]:
    """The checks that the criteria ask for, and that have no limit."""
    criteria, point, names = findings.get("criteria", ()), findings["design_point"], []
    for load, season in _SEASONS.items():
        if criteria and point[f"{load}_setpoint_c"] is None:
            names += [f"{season}_cabin_temp_c"] * ("design-point" in criteria)
            names += [f"pre{load}_min"] * (f"pre{load}" in criteria)
    return names


def criteria_tables(findings: Findings) -> Iterator[Table]:
    catalogue, own, least = plants_of(findings)
    if catalogue and (unit := catalogue["chosen"] or catalogue["rejected"][-1]).get("checks"):
        title = (
            f"{catalogue['units']} × {unit['name']}{' (the largest)' * (not catalogue['chosen'])}"
        )
        decides = dict.fromkeys(unit.get("decided_by", ()), "the size")
        yield _criteria_table(title, unit, decides, findings)
    if own:
        yield _criteria_table("The equipment", own, {}, findings)
    if least and not (own and own["passed"]):
        title = "The least plant" if least["passed"] else "The largest plant tried"
        yield _criteria_table(title, least, _decided(least), findings)


def _decided(least: Findings) -> dict[str, str]:
    """For each check, the figures that it keeps from going lower."""
    by = least["decided_by"]
    return {
        check: listed(STATED[name][0] for name in by if by[name] == check) for check in by.values()
    }


def _criteria_table(
    title: str, plant: Findings, decides: dict[str, str], findings: Findings
) -> Table:
    others = plant.get("other_checks", ())
    cells = [(*check_row(each), decides.get(each["name"], "")) for each in plant["checks"]]
    cells += [(*check_row(each)[:3], "✗ (not asked)", "") for each in others]
    cells += [
        (label_of(name), "no set point", "", "not tested", "") for name in _untested(findings)
    ]
    criteria, notes = {each["criterion"] for each in (*plant["checks"], *others)}, []
    if criteria - {"service"}:
        notes.append(f"The design point is that of {findings['design_point']['title']}.")
    if "design-point" in criteria:
        notes.append("The limits of temperature include any margin allowed on the set points.")
    for name, label in (("precooling", "Pre-cooling"), ("preheating", "Pre-heating")):
        if name in criteria and (surfaces_c := plant.get("surfaces_c", {}).get(name)) is not None:
            notes.append(
                f"{label} is timed on the air: when this plant has brought it to the set point, "
                f"walls and seats are still at {surfaces_c:z.0f} °C."
            )
    header = ("Criterion", "Limit", "Result", "Met", *["Decides"] * bool(decides))
    rows = [each[: len(header)] for each in cells]
    return Table(f"{title} against the criteria", header, rows, 1, " ".join(notes), "criteria")
