"""A catalogue of air-conditioning units, and a scenario fitted with one of them."""

import math
import posixpath
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from scenarios.builders.equipment import heater_of
from scenarios.builders.units import RATED_RETURN_C, from_sheet
from scenarios.data_sheets import DataSheet, read_data_sheet
from scenarios.loading import errors_at_key, load
from scenarios.schema.equipment import LINE_KEYS, Cooling, Equipment, Heater, HeatPump
from scenarios.schema.scenario import Scenario, origin_of
from simcore.errors import InputError
from weather.files import InputFile
from weather.tables import Table, read_table

GENERIC = "generic"
_GENERIC_FILE = Path(__file__).parent / "catalogues" / "generic.csv"
_GENERIC_WARNING = (
    "The generic catalogue holds estimates and no real product. "
    "Check the choice against a maker's figures."
)
_MOST_UNITS = 1000
_HEATER_KEY = "equipment.heater.capacity_kw"
_ANY_HEATER_KW = 2000.0
_CABIN_C = 20.0
_AGREES_WITH_TABLE = 0.03
# What a unit may lack. It does where its cell is empty and another unit's is filled.
_MAY_LACK = ("heating_kw", "reheat_kw", "heat_pump_kw", "stages", "min_load_share")
# One compressor both cools and heats.
_OF_THE_COMPRESSOR = ("stages", "min_load_share", "cycling_loss")


class _Column(NamedTuple):
    """A figure of one unit, and the key of `equipment` that it sets."""

    key: str
    lowest: float
    highest: float
    synonyms: tuple[str, ...] = ()
    adds_up: bool = False  # the key is for all units together
    required: bool = False


_COLUMNS = {
    "cooling_kw": _Column(
        "cooling.capacity_kw", 0.1, 500,
        ("capacity_kw", "cooling_capacity_kw", "rated_cooling_kw", "kälteleistung_kw",
         "kühlleistung_kw"),
    ),
    "supply_air_m3_h": _Column(
        "supply_air_m3_h", 20, 50_000,
        ("supply_m3_h", "airflow_m3_h", "air_flow_m3_h", "luftmenge_m3_h", "zuluft_m3_h"),
        adds_up=True, required=True,
    ),
    "heating_kw": _Column(
        "heater.capacity_kw", 0, 500,
        ("heater_kw", "heating_capacity_kw", "heizleistung_kw"), adds_up=True,
    ),
    "reheat_kw": _Column("reheat_kw", 0, 200, adds_up=True),
    "cop": _Column("cooling.cop", 0.3, 15),
    "stages": _Column("cooling.stages", 1, 8, ("stufen",)),
    "fan_pressure_pa": _Column("fan.pressure_rise_pa", 0, 10_000, ("pressure_rise_pa",)),
    "bypass_factor": _Column("cooling.bypass_factor", 0, 0.9),
    "rated_outdoor_c": _Column("cooling.rated_outdoor_c", -20, 60),
    "rated_wet_bulb_c": _Column("cooling.rated_wet_bulb_c", -40, 35),
    "cutout_temp_c": _Column("cooling.cutout_temp_c", 20, 80),
    "min_coil_temp_c": _Column("cooling.min_coil_temp_c", -60, 25),
    "sensible_kw": _Column("cooling.sensible_kw", 0.01, 500, ("sensible_capacity_kw",)),
    "rated_dry_bulb_c": _Column("cooling.rated_dry_bulb_c", -40, 50),
    "capacity_per_k_outdoor": _Column("cooling.capacity_per_k_outdoor", -0.1, 0.1),
    "capacity_per_k_wet_bulb": _Column("cooling.capacity_per_k_wet_bulb", 0, 0.1),
    "cop_per_k_outdoor": _Column("cooling.cop_per_k_outdoor", -0.1, 0.1),
    "cop_per_k_wet_bulb": _Column("cooling.cop_per_k_wet_bulb", -0.1, 0.1),
    "cycling_loss": _Column("cooling.cycling_loss", 0, 0.5),
    "min_load_share": _Column("cooling.min_load_share", 0, 1, ("min_load", "minimum_load")),
    "heat_pump_kw": _Column("heat_pump.capacity_kw", 0, 500),
    "heat_pump_cop": _Column("heat_pump.cop", 1, 15),
}  # fmt: skip
_TEXT_COLUMNS = {
    "name": ("model", "unit", "type", "modell", "gerät", "typ"),
    "table": ("cooling_table", "data_sheet"),
    "heat_pump_table": ("heating_table",),
}


class Unit(NamedTuple):
    name: str
    figures: dict[str, float]  # by column, without the empty cells. 0 is what it lacks
    tables: tuple[tuple[str, str], ...] = ()  # the part, and its data sheet as a scenario names it

    @property
    def has_heat_pump(self) -> bool:
        return bool(self.figures.get("heat_pump_kw"))

    def heats_in(self, equipment: Equipment | None) -> bool:
        """Whether the unit, or the equipment that it joins, says how the car is heated."""
        own = equipment is not None and (equipment.heater or equipment.heat_pump) is not None
        return own or "heating_kw" in self.figures or "heat_pump_kw" in self.figures

    def joins_a_water_heater(self, equipment: Equipment | None) -> bool:
        """A car has one heater, so its own and the unit's must then count as one kind."""
        heater = equipment.heater if equipment else None
        is_water = heater is not None and heater.kind != "electric" and heater.location == "cabin"
        return is_water and bool(self.figures.get("heating_kw"))


class Catalogue(NamedTuple):
    file: InputFile
    units: list[Unit]  # from the smallest up
    warnings: list[str]


def read_catalogue(scenario: Scenario) -> Catalogue | None:
    name = scenario.sizing.catalogue
    if name is None:
        return None
    with errors_at_key(scenario, "sizing.catalogue"):
        bundled = name == GENERIC
        file = InputFile(name, _GENERIC_FILE) if bundled else origin_of(scenario).files.file(name)
    table = read_table(file, _TEXT_COLUMNS | {key: each.synonyms for key, each in _COLUMNS.items()})
    used = {heading.position for heading in table.headings.values()}
    if unused := [text for n, text in enumerate(table.header) if text and n not in used]:
        table.warn(f"these columns play no part in the choice: {', '.join(unused)}.")
    folder, files = posixpath.dirname(name.replace("\\", "/")), origin_of(scenario).files
    units = sorted(
        _units(table, lambda cell: files.file(posixpath.join(folder, cell)), scenario.equipment),
        key=lambda unit: [unit.figures.get(name, 0.0) for name in _COLUMNS],
    )
    for warning in _taken_from(scenario.equipment, units):
        table.warn(warning)
    return Catalogue(file, units, [*table.warnings, *[_GENERIC_WARNING] * bundled])


def fitted_with(unit: Unit, scenario: Scenario, equipment: Equipment | None) -> Scenario:
    """The scenario with `sizing.units` of the unit. `equipment` gives what the unit does not."""
    count = scenario.sizing.units
    # The scenario of the ideal plant already holds the fresh air that this share gave.
    table = (
        equipment.model_dump(exclude={"recirculated_share"}, exclude_unset=True)
        if equipment
        else {}
    )
    hvac, sheets = scenario.hvac, dict(unit.tables)
    heat_pump = unit.has_heat_pump and hvac.heating_setpoint_c is not None
    changes: dict[str, Any] = {"equipment": table}
    parts = ("cooling", "heat_pump")[: 1 + heat_pump]
    if "heat_pump_kw" in unit.figures and not heat_pump:
        table.pop("heat_pump", None)
    for part in parts:
        # What describes the scenario's own unit would stand in for this one's figures.
        replaced = ["table", "sensible_kw", *(LINE_KEYS if part in sheets else ())]
        if unit.figures.keys() & {"stages", "min_load_share"}:
            replaced += ["stages", "min_load_share"]
        kept = {key: value for key, value in (table.get(part) or {}).items() if key not in replaced}
        table[part] = kept | {"units": count, "table": sheets.get(part)}
    idle = {
        "heating_kw": hvac.heating_setpoint_c is None,
        "reheat_kw": not (hvac.max_relative_humidity_pct or hvac.max_humidity_g_kg),
        "heat_pump_kw": not heat_pump,
        "heat_pump_cop": not heat_pump,
        "stages": not unit.figures.get("stages"),
        "min_load_share": bool(unit.figures.get("stages")),
    }
    for name, value in unit.figures.items():
        column = _COLUMNS[name]
        part, _, key = column.key.partition(".")
        # A part that comes with the unit is no slip to warn of.
        if not idle.get(name) and not (part in sheets and key in LINE_KEYS):
            changes[f"equipment.{column.key}"] = value * count if column.adds_up else value
            if heat_pump and name in _OF_THE_COMPRESSOR:
                changes[f"equipment.heat_pump.{key}"] = value
    heater = equipment.heater if equipment else None
    if heater and heater.location == "cabin":  # these are the car's, and stay beside the unit's
        changes[_HEATER_KEY] = changes.get(_HEATER_KEY, 0.0) + _output_kw(heater)
    if unit.joins_a_water_heater(equipment):
        table["heater"] = {"location": "cabin"}
    if not idle["heating_kw"] and not unit.heats_in(equipment):
        changes[_HEATER_KEY] = _ANY_HEATER_KW
    return load(scenario, changes)


def _output_kw(heater: Heater) -> float:
    built = heater_of(heater)
    by_surface_w = built.surface_w_k * (built.medium_c - _CABIN_C) or math.inf
    return min(built.capacity_w, by_surface_w) / 1000


def _units(
    table: Table, file_named: Callable[[str], InputFile], equipment: Equipment | None
) -> list[Unit]:
    if len(table) > _MOST_UNITS:
        raise table.error(_MOST_UNITS, f"there are over {_MOST_UNITS:,} units. Keep fewer.")
    values = {
        name: table.numbers(name, column.lowest, column.highest).tolist()
        for name, column in _COLUMNS.items()
        if column.required or name in table or (name == "cooling_kw" and "table" not in table)
    }
    units: dict[str, Unit] = {}
    for row, name in enumerate(table.texts("name")):
        if not name or name in units:
            fault = f'"{name}" stands twice' if name else "the unit has no name"
            raise table.error(row, f"{fault}. Give each unit a name of its own.")
        figures = {
            column: each[row] for column, each in values.items() if not math.isnan(each[row])
        }
        sheets = _sheets(table, row, file_named)
        for sheet in sheets.values():
            _take_rating(table, row, sheet, figures, equipment)
        _check(table, row, figures)
        if "stages" in figures:
            figures["stages"] = int(figures["stages"])
        units[name] = Unit(
            name, figures, tuple((part, each.file.name) for part, each in sheets.items())
        )
    for name in _MAY_LACK:
        if any(name in unit.figures for unit in units.values()):
            for unit in units.values():
                unit.figures.setdefault(name, 0)
    return list(units.values())


def _taken_from(equipment: Equipment | None, units: list[Unit]) -> Iterator[str]:
    """Where the scenario's own unit stands in for what the catalogue leaves open."""
    if equipment and equipment.heat_pump and "heat_pump_kw" not in units[0].figures:
        yield (
            "it lists no heat pumps, so every unit is judged with that of the scenario. "
            "Add a column heat_pump_kw, with 0 for a unit that has none."
        )
    for name, column in _COLUMNS.items():
        part, _, key = column.key.partition(".")
        own = getattr(equipment, part, None) if key and name != "sensible_kw" else None
        lacking = [
            unit.name
            for unit in units
            if name not in unit.figures
            and not (key in LINE_KEYS and part in dict(unit.tables))
            and (part != "heat_pump" or unit.has_heat_pump)
        ]
        is_listed = any(name in unit.figures for unit in units)
        if is_listed and lacking and own and key in own.model_fields_set:
            yield (
                f"{name} is empty for {', '.join(lacking)[:100]}, so the scenario's "
                f"{getattr(own, key)} stands in."
            )


def _sheets(table: Table, row: int, file_named: Callable[[str], InputFile]) -> dict[str, DataSheet]:
    sheets: dict[str, DataSheet] = {}
    for column in ("table", "heat_pump_table"):
        if column in table and (cell := table.texts(column)[row]):
            try:
                file = file_named(cell)
            except InputError as error:
                raise table.error(row, str(error)) from None
            sheet = read_data_sheet(file, "cooling" if column == "table" else "heat_pump")
            sheets[sheet.duty] = sheet
    return sheets


def _take_rating(
    table: Table, row: int, sheet: DataSheet, figures: dict[str, float], equipment: Equipment | None
) -> None:
    """A sheet's capacity at the rating point, by which units are ranked, replaces the row's."""
    if sheet.duty == "cooling":
        cooling = (equipment and equipment.cooling) or Cooling.model_construct()
        outdoor_c = figures.get("rated_outdoor_c", cooling.rated_outdoor_c)
        entering_c = figures.get("rated_wet_bulb_c", cooling.rated_wet_bulb_c)
        names, entering = ("cooling_kw", "cop"), f" and a wet bulb of {entering_c:g} °C"
    else:
        pump = (equipment and equipment.heat_pump) or HeatPump.model_construct()
        outdoor_c, entering_c = pump.rated_outdoor_c, RATED_RETURN_C
        names, entering = ("heat_pump_kw", "heat_pump_cop"), ""
    rated = from_sheet(sheet, 1, outdoor_c, entering_c)
    for name, value in zip(names, (rated.capacity_w / 1000, rated.cop), strict=True):
        if abs(figures.get(name, value) - value) > _AGREES_WITH_TABLE * value:
            table.warn(
                f"line {table.lines[row]}: {name} is {figures[name]:g}, but its table gives "
                f"{value:.3g} at {outdoor_c:g} °C outdoors{entering}, and the table counts. Check "
                f"that {sheet.file.name} is for one such unit, and the row for that rating point."
            )
            break
    figures[names[0]] = round(rated.capacity_w / 1000, 3)


def _check(table: Table, row: int, figures: dict[str, float]) -> None:
    for name, column in _COLUMNS.items():
        if (column.required or name == "cooling_kw") and name not in figures:
            raise table.error(row, f"{name} is empty. Fill it in.")
    if figures.get("stages", 1) % 1:
        raise table.error(row, "stages is no whole number. Give a count, or leave it empty.")
