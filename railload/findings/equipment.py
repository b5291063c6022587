"""What the equipment is, how it ran, and its data sheets. Older results have none of this."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from railload.findings.blocks import Table
from railload.labels import energy_text, hours_text

UNIT_NAMES = {"cooling": "Cooling", "heat_pump": "Heat pump"}
ENTERING_NAMES = {"cooling": "wet bulb", "heat_pump": "dry bulb"}
_MOST_ROWS, _MOST_COLUMNS = 20, 6
_USED = (
    ("Cooling units ran for", "cooling_running_h", "h"),
    ("Heat pumps ran for", "heat_pump_running_h", "h"),
    ("Electricity to defrost", "defrost_kwh", "kWh"),
    ("Steam used", "steam_kg", "kg"),
    ("Fuel burnt", "fuel_kg", "kg"),
    ("Ice melted", "ice_kg", "kg"),
    ("Time without ice", "no_ice_h", "h"),
)

Summary = Mapping[str, Any]


def equipment_tables(summary: Summary) -> list[Table]:
    if "rated" not in summary:
        return []
    used = [
        (label, f"{energy_text(summary[name])} {unit}")
        for label, name, unit in _USED
        if summary.get(name)
    ]
    tables = [rated_table(summary["rated"]), Table("", (), used, style="narrow")]
    return [table for table in (*tables, *data_sheet_tables(summary)) if table.rows]


def rated_table(rated: Summary) -> Table:
    rows = []
    for name, part in rated.items():
        label = UNIT_NAMES.get(name, name.capitalize())
        if part.get("kind", "compressor") != "compressor":
            label += f", {part['kind'].replace('-', ' ')}"
        if "units" in part:
            each = f"{part['total_kw'] / part['units']:,.1f} kW"
            rows.append((label, str(part["units"]), each, f"{part['total_kw']:,.1f} kW"))
        else:
            figures = (
                ("total_kw", ",.1f", "kW"),
                ("total_m3_h", ",.0f", "m³/h"),
                ("surface_m2", "g", "m²"),
            )
            given = [f"{part[key]:{form}} {unit}" for key, form, unit in figures if part.get(key)]
            rows.append((label, "", "", ", ".join(given)))
    note = (
        f"The bypass factor is {rated['cooling']['bypass_factor']:.3f}."
        if "cooling" in rated
        else ""
    )
    header = ("Part", "Units", "One unit", "All together")
    return Table("Equipment at its rating point", header, rows, note=note, style="narrow")


def data_sheet_tables(summary: Summary) -> Iterator[Table]:
    """Each sheet as it was read, and beneath it the hours that the unit ran near each point."""
    for duty, sheet in summary.get("data_sheets", {}).items():
        figures = [
            [f"{kw:.4g} / {power_kw:.3g}" for kw, power_kw in zip(*row, strict=True)]
            for row in zip(sheet["unit_capacity_kw"], sheet["unit_power_kw"], strict=True)
        ]
        title = f"{UNIT_NAMES[duty]}, {sheet['file']}: capacity / power of one unit, kW"
        yield _crossed(title, duty, sheet, figures, "")
        if ran := sheet["ran_outdoor_c"]:
            low_c, high_c = sheet["ran_entering_c"]
            beyond_h = summary[f"{duty}_beyond_table_h"]
            note = (
                f"It ran at {ran[0]:.1f} to {ran[1]:.1f} °C outdoors and an entering "
                f"{ENTERING_NAMES[duty]} of {low_c:.1f} to {high_c:.1f} °C, "
                + (f"for {hours_text(beyond_h)} beyond" if beyond_h else "always within")
                + " the table."
            )
            hours = [[f"{h:,.1f}" if h else "·" for h in row] for row in sheet["running_h"]]
            yield _crossed("Hours of running nearest to each point", duty, sheet, hours, note)


def spread_over(count: int, most: int) -> list[int]:
    """At most so many positions, with the first and the last."""
    return [round(n) for n in np.linspace(0, count - 1, min(count, most)).tolist()]


def _crossed(
    title: str, duty: str, sheet: Summary, cells: Sequence[Sequence[str]], note: str
) -> Table:
    outdoor_c, entering_c = sheet["outdoor_c"], sheet["entering_c"]
    rows, columns = spread_over(len(cells), _MOST_ROWS), spread_over(len(cells[0]), _MOST_COLUMNS)
    if (len(rows), len(columns)) != (len(cells), len(cells[0])):
        note += " Some rows or columns are not shown."
    header = ["Outdoors, °C", "Any entering air"]
    if entering_c:
        header = [
            f"Outdoors \\ {ENTERING_NAMES[duty]}, °C",
            *(f"{entering_c[n]:.3g}" for n in columns),
        ]
    lines = [[f"{outdoor_c[row]:.3g}", *(cells[row][n] for n in columns)] for row in rows]
    return Table(title, header, lines, note=note.strip(), style="narrow")
