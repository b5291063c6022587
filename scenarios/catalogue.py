"""A catalogue of air-conditioning units, and a scenario fitted with one of them."""

import math
from pathlib import Path
from typing import Any, NamedTuple

from scenarios.loading import errors_at_key, load
from scenarios.schema.equipment import Equipment
from scenarios.schema.scenario import Scenario, origin_of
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
        ("capacity_kw", "cooling_capacity_kw", "rated_cooling_kw"), required=True,
    ),
    "supply_air_m3_h": _Column(
        "supply_air_m3_h", 20, 50_000,
        ("supply_m3_h", "airflow_m3_h", "air_flow_m3_h"), adds_up=True, required=True,
    ),
    "heating_kw": _Column(
        "heater.capacity_kw", 0, 500, ("heater_kw", "heating_capacity_kw"), adds_up=True
    ),
    "reheat_kw": _Column("reheat_kw", 0, 200, adds_up=True),
    "cop": _Column("cooling.cop", 0.3, 15),
    "stages": _Column("cooling.stages", 1, 8),
    "fan_pressure_pa": _Column("fan.pressure_rise_pa", 0, 10_000, ("pressure_rise_pa",)),
    "bypass_factor": _Column("cooling.bypass_factor", 0, 0.9),
    "rated_outdoor_c": _Column("cooling.rated_outdoor_c", -20, 60),
    "rated_wet_bulb_c": _Column("cooling.rated_wet_bulb_c", -40, 35),
    "cutout_temp_c": _Column("cooling.cutout_temp_c", 20, 80),
    "min_coil_temp_c": _Column("cooling.min_coil_temp_c", -60, 25),
}  # fmt: skip
_NAME_SYNONYMS = ("model", "unit", "type")


class Unit(NamedTuple):
    name: str
    figures: dict[str, float]  # by column, without the empty cells

    def heats_in(self, equipment: Equipment | None) -> bool:
        """Whether the unit, or the equipment that it joins, says how the car is heated."""
        own = equipment is not None and (equipment.heater or equipment.heat_pump) is not None
        return own or "heating_kw" in self.figures

    def joins_a_water_heater(self, equipment: Equipment | None) -> bool:
        """A car has one heater, so its own and the unit's must then count as one kind."""
        heater = equipment.heater if equipment else None
        is_water = heater is not None and (heater.kind, heater.location) == ("water", "cabin")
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
    columns = {"name": _NAME_SYNONYMS} | {name: each.synonyms for name, each in _COLUMNS.items()}
    table = read_table(file, columns)
    used = {heading.position for heading in table.headings.values()}
    if unused := [text for n, text in enumerate(table.header) if text and n not in used]:
        table.warn(f"these columns play no part in the choice: {', '.join(unused)}.")
    units = sorted(
        _units(table),
        key=lambda unit: [unit.figures.get(name, 0.0) for name in _COLUMNS],
    )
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
    changes: dict[str, Any] = {"equipment": table, "equipment.cooling.units": count}
    hvac = scenario.hvac
    idle = {
        "heating_kw": hvac.heating_setpoint_c is None,
        "reheat_kw": not (hvac.max_relative_humidity_pct or hvac.max_humidity_g_kg),
    }
    for name, value in unit.figures.items():
        column = _COLUMNS[name]
        if not idle.get(name):  # a part that comes with the unit is no slip to warn of
            changes[f"equipment.{column.key}"] = value * count if column.adds_up else value
    heater = equipment.heater if equipment else None
    if heater and heater.location == "cabin":  # these are the car's, and stay beside the unit's
        changes[_HEATER_KEY] = changes.get(_HEATER_KEY, 0.0) + (heater.capacity_kw or 0.0)
    if unit.joins_a_water_heater(equipment):
        changes["equipment.heater.kind"] = "electric"
    if not idle["heating_kw"] and not unit.heats_in(equipment):
        changes[_HEATER_KEY] = _ANY_HEATER_KW
    return load(scenario, changes)


def _units(table: Table) -> list[Unit]:
    if len(table) > _MOST_UNITS:
        raise table.error(_MOST_UNITS, f"there are over {_MOST_UNITS:,} units. Keep fewer.")
    values = {
        name: table.numbers(name, column.lowest, column.highest).tolist()
        for name, column in _COLUMNS.items()
        if column.required or name in table
    }
    some_heat = not all(map(math.isnan, values.get("heating_kw", ())))
    units: dict[str, Unit] = {}
    for row, name in enumerate(table.texts("name")):
        if not name or name in units:
            fault = f'"{name}" stands twice' if name else "the unit has no name"
            raise table.error(row, f"{fault}. Give each unit a name of its own.")
        figures = {
            column: each[row] for column, each in values.items() if not math.isnan(each[row])
        }
        _check(table, row, figures)
        if some_heat:
            figures.setdefault("heating_kw", 0.0)  # beside units that heat, this one does not
        if "stages" in figures:
            figures["stages"] = int(figures["stages"])
        units[name] = Unit(name, figures)
    return list(units.values())


def _check(table: Table, row: int, figures: dict[str, float]) -> None:
    for name, column in _COLUMNS.items():
        if column.required and name not in figures:
            raise table.error(row, f"{name} is empty. Fill it in.")
    if figures.get("stages", 1) % 1:
        raise table.error(row, "stages is no whole number. Give a count, or leave it empty.")
