"""The verdict of a sizing: which plant, by which criteria, and what decided."""

from collections.abc import Iterator

from railload.findings.blocks import Finding, Table, Tile
from railload.findings.sizing.checks import Findings, causes_text, check_row

_FIGURES = {
    "cooling_kw": ("cooling", "kW"),
    "heating_kw": ("heating", "kW"),
    "supply_air_m3_h": ("supply air", "m³/h"),
    "reheat_kw": ("reheat", "kW"),
}


def tiles(findings: Findings) -> Iterator[Tile]:
    catalogue, own, least = _plants(findings)
    if chosen := catalogue and catalogue["chosen"]:
        size = f"{catalogue['units']} × {chosen['cooling_kw']:g}"
        yield Tile("Chosen unit", size, "kW rated", chosen["name"])
    elif catalogue:
        yield Tile("Chosen unit", "none fits")
    elif own:
        yield Tile("The equipment", "passes" if own["passed"] else "fails")
    elif least and least["passed"]:
        for name, (label, unit) in _FIGURES.items():
            if least.get(name):
                yield Tile(f"Least {label}", f"{least[name]:,g}", unit, "for the car")
    for load in ("cooling", "heating"):
        kw, label = findings[f"{load}_kw"], f"{load.capitalize()} load, worst hour"
        note = f"over {kw['1']:.1f} kW in 1 % of hours"
        yield Tile(label, f"{kw['max']:.1f}", "kW", note) if kw["max"] else Tile(label, "none")


def sentences(findings: Findings) -> Iterator[Finding]:
    catalogue, own, least = _plants(findings)
    if catalogue:
        yield from _of_the_catalogue(catalogue)
    if own:
        failed = [each["name"] for each in own["checks"] if not each["passed"]]
        outcome = f"fails on {causes_text(failed)}" if failed else "meets all criteria"
        yield Finding(f"The equipment {outcome}. {electricity_text(own)}", own["passed"])
    if least and least["passed"]:
        sizes = ", ".join(
            f"{least[name]:,g} {unit} of {label}"
            for name, (label, unit) in _FIGURES.items()
            if least.get(name)
        )
        text = f"The least plant that meets all criteria has, for the whole car, {sizes}."
        if "heat_pump" in least["equipment"]:
            text += " The heat pump comes on top of that."
        if least["peak_reheat_kw"] >= 0.05:
            text += f" To hold the humidity it reheats with up to {least['peak_reheat_kw']:.1f} kW."
        yield Finding(text, None if catalogue or own else True)
        for check, figures in _decided(least).items():
            verb = "are" if " and " in figures else "is"
            yield Finding(f"The {figures} {verb} decided by {causes_text([check])}.")
    elif least:
        failed = [each["name"] for each in least["checks"] if not each["passed"]]
        yield Finding(
            f"No capacity was found that meets all criteria. Even {least['cooling_kw']:,g} kW of "
            f"cooling and {least['heating_kw']:,g} kW of heating fail on {causes_text(failed)}. "
            "Look at the limits, the set points and the time for which the plant is off.",
            False,
        )


def _of_the_catalogue(catalogue: Findings) -> Iterator[Finding]:
    count, chosen = catalogue["units"], catalogue["chosen"]
    if not chosen:
        yield Finding(f"No unit of the catalogue passes, with {count} to a car.", False)
        return
    sizes = ", ".join(
        f"{count} × {chosen[name]:,g} {unit} of {label}"
        for name, (label, unit) in _FIGURES.items()
        if chosen.get(name)
    )
    met = "meets all criteria" if "checks" in chosen else "holds the cabin in service"
    yield Finding(f"{chosen['name']} is chosen: {sizes}. It is the smallest that {met}.", True)
    if causes := chosen.get("decided_by"):
        yield Finding(
            f"The size is decided by {causes_text(causes)}, on which the next smaller unit, "
            f"{catalogue['rejected'][-1]['name']}, fails."
        )
    elif not catalogue["rejected"]:
        yield Finding("The catalogue has no smaller unit to try.")
    yield Finding(electricity_text(chosen))


def electricity_text(plant: Findings) -> str:
    if yearly_kwh := plant.get("yearly_electric_kwh"):
        return f"It uses {yearly_kwh:,.0f} kWh of electricity a year."
    return f"It uses {plant['electric_kwh']:,.0f} kWh of electricity over the days that were run."


def criteria_tables(findings: Findings) -> Iterator[Table]:
    catalogue, own, least = _plants(findings)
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
        check: " and ".join(_FIGURES[name][0] for name in by if by[name] == check).replace(
            "cooling and heating and", "cooling, heating and"
        )
        for check in by.values()
    }


def _criteria_table(
    title: str, plant: Findings, decides: dict[str, str], findings: Findings
) -> Table:
    rows = [
        (*check_row(each), *[decides.get(each["name"], "")] * bool(decides))
        for each in plant["checks"]
    ]
    criteria, notes = {each["criterion"] for each in plant["checks"]}, []
    if criteria - {"service"}:
        notes.append(f"The design point is that of {findings['design_point']['title']}.")
    if "design-point" in criteria:
        notes.append("The limits of temperature include the margin allowed on the set points.")
    for name, label in (("precooling", "Pre-cooling"), ("preheating", "Pre-heating")):
        if name in criteria:
            task = findings[name]
            notes.append(
                f"{label} is timed on the air: after {task['allowed_min']:g} min walls and seats "
                f"may still be at {task['mean_radiant_temp_c']:z.0f} °C."
            )
    return Table(
        f"{title} against the criteria",
        ("Criterion", "Limit", "Result", "Met", *["Decides"] * bool(decides)),
        rows,
        note=" ".join(notes),
        style="criteria",
    )


def _plants(findings: Findings) -> tuple[Findings, Findings, Findings]:
    """Each is empty where the sizing has none."""
    catalogue, own, least = (
        findings.get(name) or {} for name in ("catalogue", "equipment", "least")
    )
    return catalogue, own, least
