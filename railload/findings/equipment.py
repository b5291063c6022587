"""What the equipment is, how it ran, and its data sheets. Older results have none of this."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from railload.findings.blocks import Table
from railload.labels import energy_text, hours_text

UNIT_NAMES = {"cooling": "Cooling", "heat_pump": "Heat pump"}
ENTERING_NAMES = {"cooling": "wet bulb", "heat_pump": "dry bulb"}
_MOST_ROWS, _MOST_COLUMNS, _COLUMNS_ABREAST = 40, 25, 5
_LEAST_SHOWN = 0.05
_BYPASS_SOURCES = {
    "table": "from the data sheet's sensible capacities",
    "sensible_kw": "from the sensible capacity",
    "bypass_factor": "as the scenario gives it",
    "default": "the default, which is an estimate",
}
_USED = (
    ("Cooling units ran for", "cooling_running_h", "h"),
    ("Heat pumps ran for", "heat_pump_running_h", "h"),
    ("Electricity to defrost", "defrost_kwh", "kWh"),
    ("Steam used", "steam_kg", "kg"),
    ("Fuel burnt", "fuel_kg", "kg"),
    ("Ice melted", "ice_kg", "kg"),
)

Summary = Mapping[str, Any]


def equipment_tables(summary: Summary) -> list[Table]:
    if "rated" not in summary:
        return []
    used = [
        (label, f"{energy_text(summary[name])} {unit}")
        for label, name, unit in _USED
        if summary.get(name, 0) >= _LEAST_SHOWN
    ]
    if bunker_kg := summary["rated"].get("cooling", {}).get("bunker_kg"):
        used.append(("Ice that the bunkers hold", f"{bunker_kg:,.0f} kg"))
        used.append(("Time without ice", hours_text(h) if (h := summary["no_ice_h"]) else "none"))
    tables = [rated_table(summary["rated"]), Table("Over the run", (), used, style="narrow")]
    return [table for table in (*tables, *data_sheet_tables(summary)) if table.rows]


def rated_table(rated: Summary) -> Table:
    rows: list[tuple[str, ...]] = []

    def add(label: str, total: float | None, form: str, units: int = 0) -> None:
        if total:
            each = (str(units), form.format(total / units)) if units else ("", "")
            rows.append((label, *each, form.format(total)))

    for name, part in rated.items():
        label = UNIT_NAMES.get(name, name.capitalize())
        if part.get("kind", "compressor") != "compressor":
            label += f", {part['kind'].replace('-', ' ')}"
        units = (rated.get("cooling", {}) if name == "fan" else part).get("units", 0)
        add(label, part["total_kw"], "{:,.1f} kW", units)
        add(f"{label}: surface", part.get("surface_m2"), "{:g} m²")
        add("Ice bunkers", part.get("bunker_kg"), "{:,.0f} kg")
        add("Supply air", part.get("total_m3_h"), "{:,.0f} m³/h", units)
    header = ("Part", "Units", "One unit", "All together")
    note = " ".join(_rating_notes(rated))
    return Table("Equipment at its rating point", header, rows, note=note, style="narrow")


def _rating_notes(rated: Summary) -> Iterator[str]:
    if "bypass_from" in (cooling := rated.get("cooling", {})):
        dry_bulb_c = cooling["bypass_dry_bulb_c"]
        yield (
            f"Cooling is gross, at {cooling['outdoor_c']:g} °C outdoors and an entering wet bulb "
            f"of {cooling['wet_bulb_c']:g} °C. The bypass factor is "
            f"{cooling['bypass_factor']:.3f}, {_BYPASS_SOURCES[cooling['bypass_from']]}"
            + ("." if dry_bulb_c is None else f" at an entering dry bulb of {dry_bulb_c:g} °C.")
        )
    if "outdoor_c" in (pump := rated.get("heat_pump", {})):
        yield f"The heat pump is rated at {pump['outdoor_c']:g} °C outdoors."
    if (frost_c := pump.get("defrost_below_c")) is not None:
        yield f"From {frost_c:g} °C down, losses to frost are taken off its figures."


def data_sheet_tables(summary: Summary) -> Iterator[Table]:
    """Each sheet as it was read, and beneath it the hours that the unit ran near each point."""
    for duty, sheet in summary.get("data_sheets", {}).items():
        figures = [
            [f"{kw:.4g} / {power_kw:.3g}" for kw, power_kw in zip(*row, strict=True)]
            for row in zip(sheet["unit_capacity_kw"], sheet["unit_power_kw"], strict=True)
        ]
        title = f"{UNIT_NAMES[duty]}, {sheet['file']}: capacity / power of one unit, kW"
        note = ""
        if rh_pct := sheet.get("from_rh_pct"):
            span = " to ".join(dict.fromkeys(f"{each:g}" for each in (rh_pct[0], rh_pct[-1])))
            note = f"The wet bulbs are those of the sheet's dry bulbs at {span} % humidity."
        shown = np.ones_like(sheet["running_h"], bool)
        yield from _crossed(title, duty, sheet, figures, shown, note)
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
            if shown.shape[1] > _COLUMNS_ABREAST or len(shown) > _MOST_ROWS:
                shown = np.array(sheet["running_h"]) > 0
            title = "Hours of running nearest to each point"
            yield from _crossed(title, duty, sheet, hours, shown, note)


def spread_over(count: int, most: int) -> list[int]:
    """At most so many positions, with the first and the last."""
    return [round(n) for n in np.linspace(0, count - 1, min(count, most)).tolist()]


def _crossed(
    title: str,
    duty: str,
    sheet: Summary,
    cells: Sequence[Sequence[str]],
    shown: NDArray[np.bool_],
    note: str,
) -> Iterator[Table]:
    """The rows and columns that have a cell to be `shown`. A wide table goes on beneath."""
    outdoor_c, entering_c = sheet["outdoor_c"], sheet["entering_c"]
    down, across = np.flatnonzero(shown.any(axis=1)), np.flatnonzero(shown.any(axis=0))
    rows = down[spread_over(len(down), _MOST_ROWS)]
    columns = across[spread_over(len(across), _MOST_COLUMNS)]
    if (len(rows), len(columns)) != (len(down), len(across)):
        note += f" All {len(down)} × {len(across)} points are used, though fewer are shown."
    for part in np.array_split(columns, math.ceil(len(columns) / _COLUMNS_ABREAST)):
        header = ["Outdoors, °C", "Any entering air"]
        if entering_c:
            corner = f"Outdoors \\ {ENTERING_NAMES[duty]}, °C"
            header = [corner, *(f"{entering_c[n]:.3g}" for n in part)]
        lines = [[f"{outdoor_c[row]:.3g}", *(cells[row][n] for n in part)] for row in rows]
        is_first, is_last = part[0] == columns[0], part[-1] == columns[-1]
        heading = title if is_first else "Continued"
        style = "narrow" if len(columns) < _COLUMNS_ABREAST else ""
        yield Table(heading, header, lines, note=note.strip() if is_last else "", style=style)
