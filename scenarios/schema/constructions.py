"""The tables `materials` and `constructions`."""

from collections.abc import Callable
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, model_validator

from scenarios.schema.base import ESTIMATE, REQUIRED, Filmed, Table, is_number, key, number
from simcore.constants import INSIDE_RADIATION_W_M2K

MOST_LAYERS = 50
_LINING_EMISSIVITY = 0.9
# Metal facings are made this thin. No other layer is, so it would be in metres.
_THINNEST_METAL_MM, THINNEST_MM = 0.05, 0.3
METAL_W_MK = 10.0


def pair(lowest: float, highest: float, example: str) -> Callable[[Any], tuple[float, float]]:
    """Check a key that takes two numbers."""

    def check(value: Any) -> tuple[float, float]:
        two = isinstance(value, list | tuple) and len(value) == 2
        if two and all(is_number(each) and lowest <= each <= highest for each in value):
            return float(value[0]), float(value[1])
        raise ValueError(
            f"{value!r:.60} does not fit. "
            f"Give two numbers from {lowest:g} to {highest:g}, such as {example}."
        )

    return check


Emissivities = Annotated[tuple[float, float], BeforeValidator(pair(0.01, 1, "[0.9, 0.05]"))]
Temperatures = Annotated[tuple[float, float], BeforeValidator(pair(-70, 100, "[-20, 20]"))]


def looks_like_metres(name: str, size_mm: float) -> str:
    return (
        f"{name} is {size_mm:g}, which looks like metres. Give millimetres: above {THINNEST_MM}, "
        f"or {_THINNEST_METAL_MM} for metal. Leave a coat of paint out."
    )


class Material(Table):
    conductivity_w_mk: float = number(REQUIRED, 0.001, 500, "Thermal conductivity.")
    density_kg_m3: float = number(REQUIRED, 0.1, 25_000, "Density.")
    specific_heat_j_kgk: float = number(REQUIRED, 100, 10_000, "Specific heat, in J and not kJ.")
    vapour_resistance_factor: float | None = number(
        None, 1, 1e9, "How many times it resists vapour more than still air. For `envelope`.",
        "estimates throughout the built-in library",
    )  # fmt: skip
    source: str = key("", "Where the figures come from.")


class Layer(Table):
    material: str | None = key(None, "A name from `materials` or the built-in library.")
    thickness_mm: float | None = number(None, 0, 2000, "Thickness of the material.")
    resistance_m2k_w: float | None = number(None, 1e-6, 1000, "A layer that stores no heat.")
    air_gap_mm: float | None = number(None, 0, 500, "A closed gap, by equivalent conductivity.")
    emissivities: Emissivities | None = key(
        None, "Of the gap's two faces. Left out, both are 0.9. Bright aluminium has 0.055.",
        "Soviet railway handbook (1952), table 3",
    )  # fmt: skip
    vapour_barrier_m: float | None = number(
        None, 0.001, 1e6, "A foil on the layer's inner face, as its equivalent of still air."
    )

    @model_validator(mode="after")
    def _is_one_kind(self) -> Self:
        self.require_one_of("material", "resistance_m2k_w", "air_gap_mm")
        if (self.material is None) != (self.thickness_mm is None):
            raise ValueError(
                "give material and thickness_mm together, or else resistance_m2k_w or air_gap_mm."
            )
        if self.emissivities is not None and self.air_gap_mm is None:
            raise ValueError("only an air gap has emissivities. Move them to it, or remove them.")
        for name, least in (("thickness_mm", _THINNEST_METAL_MM), ("air_gap_mm", THINNEST_MM)):
            if (size := getattr(self, name)) is not None and size <= least:
                raise ValueError(looks_like_metres(name, size))
        return self


class Construction(Filmed):
    layers: tuple[Layer, ...] = key(
        REQUIRED, "From outside to inside.", min_length=1, max_length=MOST_LAYERS
    )
    inside_film_w_m2k: float = number(
        8.7, 0.5, 1000, "Convection and radiation together. Given, it is a fixed film, and takes "
        "the place of `inside_convection_w_m2k`.",
        "Soviet railway handbook (1952), table 5, for walls and roof; it gives 5.8 for a floor",
    )  # fmt: skip
    inside_convection_w_m2k: float | None = number(
        None, 0.1, 1000, "Convection alone; the face also exchanges radiation. Left out, 3.6.",
        "the handbook's 8.7 less 5.1 of radiation; that leaves 0.7 for a floor",
    )  # fmt: skip
    air_gap_temps_c: Temperatures = key(
        (0.0, 20.0), "Outdoor and cabin temperatures that fix the air gaps' resistance.", ESTIMATE
    )

    @model_validator(mode="after")
    def _has_its_combined_film(self) -> Self:
        """For what takes a wall by itself. It does not count as given."""
        if self.inside_convection_w_m2k is not None and not self.film_is_given:
            vars(self)[self.FILM_KEY] = self.combined_film_w_m2k(_LINING_EMISSIVITY)
        return self

    @property
    def convection_w_m2k(self) -> float | None:
        """None under a fixed film."""
        if self.film_is_given:
            return None
        usual = self.inside_film_w_m2k - INSIDE_RADIATION_W_M2K * _LINING_EMISSIVITY
        return self.inside_convection_w_m2k or usual

    def combined_film_w_m2k(self, emissivity: float) -> float:
        if self.convection_w_m2k is None:
            return self.inside_film_w_m2k
        return round(self.convection_w_m2k + INSIDE_RADIATION_W_M2K * emissivity, 12)
