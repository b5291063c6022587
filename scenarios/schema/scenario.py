"""A whole scenario, and the part of one that describes only the car."""

import inspect
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from types import UnionType
from typing import Any, Self, TypeVar, get_args

from pydantic import Field, PrivateAttr, model_validator

from scenarios.schema.base import REQUIRED, Table, key
from scenarios.schema.constructions import (
    METAL_W_MK,
    THINNEST_MM,
    Construction,
    Material,
    looks_like_metres,
)
from scenarios.schema.equipment import Equipment
from scenarios.schema.hvac import Hvac
from scenarios.schema.log import Log
from scenarios.schema.occupancy import Occupancy
from scenarios.schema.rates import Rates
from scenarios.schema.route import Route
from scenarios.schema.simulation import Simulation
from scenarios.schema.sizing import Sizing
from scenarios.schema.sweep import Sweep
from scenarios.schema.vehicle import Vehicle
from scenarios.schema.weather import Weather
from simcore.errors import suggestion
from weather.files import FileSet


@dataclass(frozen=True, eq=False)
class Origin:
    """Where a scenario came from."""

    name: str = "scenario"
    files: FileSet = field(default_factory=lambda: FileSet(Path()))
    written: dict[str, Any] = field(default_factory=dict)  # the user's keys and overrides
    merged: dict[str, Any] = field(default_factory=dict)  # those on top of preset and library
    warnings: tuple[str, ...] = ()  # about the scenario's own file


_NO_ORIGIN = Origin()


def _defaults_of(table: type[Table], description: str) -> Any:
    """Declare a table that may be left out. Pydantic would copy a plain default for every case."""
    default = table.model_construct()
    return Field(default_factory=lambda: default, description=description)


class Design(Table):
    """What `wall` and its like need: constructions, perhaps a car, and no journey."""

    title: str = key("", "Shown in results and reports.")
    materials: dict[str, Material] = key({}, "Adds to the built-in library, or overrides it.")
    constructions: dict[str, Construction] = key({}, "Stacks of layers.")
    vehicle: Vehicle | None = key(None, "The car.")
    route: Route | None = key(None, "Where and when it runs.")
    weather: Weather | None = key(None, "The weather along the route.")
    occupancy: Occupancy = _defaults_of(Occupancy, "The passengers.")
    hvac: Hvac = _defaults_of(Hvac, "What the plant is asked to hold.")
    equipment: Equipment | None = key(None, "Real equipment. Left out, the plant is ideal.")
    rates: Rates | None = key(None, "What energy costs, in money and in CO₂.")
    simulation: Simulation = _defaults_of(Simulation, "Methods and steps.")
    log: Log | None = key(None, "Measurements that drive the run, or that it is compared with.")
    sizing: Sizing = _defaults_of(Sizing, "What `size` is to compare and choose.")
    sweep: Sweep | None = key(
        None,
        "What `sweep` varies: for each dotted key a list, or `{ from = 10, to = 30, step = 5 }`. "
        "Its tables `variants.NAME` and `ranges` are described under [studies](studies.md).",
    )

    _origin: Origin = PrivateAttr(default_factory=lambda: _NO_ORIGIN)

    @model_validator(mode="after")
    def _check_across_tables(self) -> Self:
        """The one such check, since `with_tables` calls it too."""
        self._require_known_constructions()
        self._require_no_foil_but_of_metal()
        return self

    def _require_known_constructions(self) -> None:
        surfaces = self.vehicle.surfaces if self.vehicle else {}
        uses = [(f"vehicle.surfaces.{n}.construction", s.construction) for n, s in surfaces.items()]
        uses += [(f"simulation.wall_terms.{name}", name) for name in self.simulation.wall_terms]
        for place, name in uses:
            if name not in self.constructions:
                raise ValueError(
                    f'{place}: no construction "{name}". {suggestion(name, self.constructions)}'
                )

    def _require_no_foil_but_of_metal(self) -> None:
        for name, construction in self.constructions.items():
            for index, layer in enumerate(construction.layers):
                material, size_mm = self.materials.get(layer.material or ""), layer.thickness_mm
                thin = size_mm is not None and size_mm <= THINNEST_MM
                if thin and material and material.conductivity_w_mk < METAL_W_MK:
                    fault = looks_like_metres("thickness_mm", size_mm or 0.0)
                    raise ValueError(f"constructions.{name}.layers[{index}]: {fault}")


class Scenario(Design):
    """A checked, frozen scenario. Make one with `railload.load`."""

    vehicle: Vehicle = key(REQUIRED, "The car.")
    route: Route = key(REQUIRED, "Where and when it runs.")
    weather: Weather = key(REQUIRED, "The weather along the route.")


def origin_of(design: Design) -> Origin:
    return design.__pydantic_private__["_origin"]  # type: ignore[index]


Copied = TypeVar("Copied", bound=Design)


def with_tables(design: Copied, tables: Mapping[str, Any]) -> Copied:
    """A copy with these tables, checked, in place of its own. A fault is a bare ValueError."""
    checked = {name: _table_named(name).model_validate(table) for name, table in tables.items()}
    copy = design.model_copy(update=checked)
    vars(copy).pop("fingerprint", None)
    copy._check_across_tables()  # type: ignore[operator]
    return copy


@cache
def _table_named(name: str) -> type[Table]:
    kind = getattr(Design.model_fields.get(name), "annotation", None)
    kind = get_args(kind)[0] if isinstance(kind, UnionType) else kind
    if not (inspect.isclass(kind) and issubclass(kind, Table)):
        raise ValueError(f"{name} is checked only with the whole.")
    return kind


def with_files(scenario: Copied, files: FileSet) -> Copied:
    """The same scenario, with its file names leading elsewhere."""
    copy = scenario.model_copy()
    copy._origin = replace(origin_of(scenario), files=files)
    return copy
