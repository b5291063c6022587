"""The table `sizing`, which only `railload size` reads."""

from collections.abc import Callable
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, model_serializer, model_validator

from scenarios.schema.base import ESTIMATE, Table, key, number
from scenarios.standards import STANDARDS, ZONE_NAMES, Zone

StandardName = Literal[
    "en13129", "en13129-1", "en13129-2", "en13129-3", "en14750-a", "en14750-b", "tb1951"
]
Criterion = Literal["service", "design-point", "preconditioning", "precooling", "preheating"]
ZoneNumber = Annotated[
    int, BeforeValidator(lambda zone: ZONE_NAMES.index(zone) + 1 if zone in ZONE_NAMES else zone)
]

_OF_THE_STANDARD = "Left out, that of `standard`."
_ZONE_KEYS = ("summer_zone", "winter_zone")
_DESIGN_POINT_KEYS = {"standard", *_ZONE_KEYS, *Zone._fields, "passengers", "doors_open_pct"}


class Sizing(Table):
    criteria: tuple[Criterion, ...] | None = key(
        None,
        'What the plant must meet. `"preconditioning"` is both `"precooling"` and `"preheating"`. '
        "Left out: service, the design point if one of its keys is given, and each of "
        "`precool_min` and `preheat_min` that is given.",
        min_length=1,
    )
    both_directions: bool = key(False, "Also run the return journey on every day.")
    standard: StandardName = key(
        "en13129-2",
        "Gives the design point: EN 13129 with or without its zone, a category of EN 14750, or "
        "TB 1951.",
        "EN 13129 and EN 14750, second-hand; TB 1951-87, recalled",
    )
    summer_zone: ZoneNumber | None = number(
        None, 1, 3, f"Climatic zone; I to III serve too. {_OF_THE_STANDARD}"
    )
    winter_zone: ZoneNumber | None = number(
        None, 1, 3, f"Climatic zone; I to III serve too. {_OF_THE_STANDARD}"
    )
    summer_temp_c: float | None = number(None, -20, 60, f"Design point. {_OF_THE_STANDARD}")
    summer_rh_pct: float | None = number(None, 0, 100, f"Design point. {_OF_THE_STANDARD}")
    summer_sun_w_m2: float | None = number(
        None, 0, 1400, f"The beam at the design point. {_OF_THE_STANDARD}"
    )
    winter_temp_c: float | None = number(None, -70, 40, f"Design point. {_OF_THE_STANDARD}")
    passengers: float | None = number(
        None, 0, 1000, "At the design point. Left out, the most that the journey has."
    )
    doors_open_pct: float | None = number(
        None, 0, 100, "Share of the time for which the doors of the standing car are open at the "
        "design point. Left out, they are shut.",
    )  # fmt: skip
    catalogue: str | None = key(
        None, 'A table of units, or the bundled `"generic"`. Left out, the least capacity is found.'
    )
    units: int = number(2, 1, 20, "How many equal units the car carries.", ESTIMATE)
    max_unmet_pct: float = number(
        1.0, 0, 100, "Share of service hours for which the chosen unit may leave the cabin "
        "beyond its limits.", ESTIMATE,
    )  # fmt: skip
    humidity_counts: bool = key(True, "Hours above the humidity limit count as unmet too.")
    precool_min: float = number(
        60.0, 1, 1440, "The time in which a soaked car is to be cooled.", ESTIMATE
    )
    preheat_min: float = number(
        60.0, 1, 1440, "The time in which a cold car is to be heated.", ESTIMATE
    )

    @property
    def names_a_design_point(self) -> bool:
        return bool(self.model_fields_set & _DESIGN_POINT_KEYS)

    @property
    def binding(self) -> tuple[str, ...]:
        """The criteria, with pre-cooling and pre-heating apart."""
        implied = {
            "service": True,
            "design-point": self.names_a_design_point,
            "precooling": "precool_min" in self.model_fields_set,
            "preheating": "preheat_min" in self.model_fields_set,
        }
        if self.criteria is None:
            return tuple(name for name, binds in implied.items() if binds)
        both = ("precooling", "preheating") * ("preconditioning" in self.criteria)
        return tuple(name for name in implied if name in (*self.criteria, *both))

    @model_validator(mode="after")
    def _has_its_zones(self) -> Self:
        standard = STANDARDS[self.standard]
        for name in _ZONE_KEYS:
            if getattr(self, name) is None and standard.zone is None:
                raise ValueError(f'"{self.standard}" has three zones. Give {name}: 1, 2 or 3.')
            if getattr(self, name) is not None and len(standard.zones) == 1:
                raise ValueError(f'"{self.standard}" has no zones. Remove {name}.')
        return self

    @model_serializer(mode="wrap")
    def _with_its_criteria(self, write: Callable[[Any], dict[str, Any]]) -> dict[str, Any]:
        """Defaults that are written out would bind when they are read again."""
        return write(self) | {"criteria": list(self.criteria or self.binding)}
