"""The table `vehicle`."""

from typing import Annotated, ClassVar, Literal, Self

from pydantic import BeforeValidator, model_validator

from scenarios.schema.base import ESTIMATE, REQUIRED, Filmed, Table, key, number, number_or_word

MOST_PARTS = 200
INSIDE_SOLAR_ABSORPTANCE = 0.6
_OUTSIDE_CONVECTION = "Fixes the outer face's convection. Its radiation follows `emissivity`."
Facing = Literal["up", "down", "left", "right", "front", "rear"]
OutsideFilm = Annotated[
    float | str, BeforeValidator(number_or_word(1, 10_000, "tb1951", "flat-plate"))
]
Beyond = Annotated[float | str, BeforeValidator(number_or_word(-70, 100, "cabin"))]
RatedK = Annotated[float | str, BeforeValidator(number_or_word(0.05, 10, "nominal"))]


class Surface(Table):
    facing: Facing = key(REQUIRED, "The way it faces. `down` gets no sun.")
    area_m2: float = number(REQUIRED, 0, 5000, "Without its windows. 0 removes a preset's surface.")
    construction: str = key(REQUIRED, "A name from `constructions`.")
    solar_absorptance: float = number(
        0.7, 0, 1, "Share of the sun that the skin absorbs.", ESTIMATE
    )
    emissivity: float = number(
        0.9, 0, 1, "Of the skin.", "Soviet railway handbook (1952), table 3, enamel"
    )
    inside_emissivity: float = number(0.9, 0, 1, "Of the lining.", ESTIMATE)
    inside_solar_absorptance: float | None = number(
        None, 0, 1, f"Of the lining. Left out, {INSIDE_SOLAR_ABSORPTANCE}, as for seats.", ESTIMATE
    )
    outside_convection_w_m2k: float | None = number(None, 0.1, 10_000, _OUTSIDE_CONVECTION)
    beyond_temp_c: Beyond | None = key(
        None, 'What lies beyond, if not outdoors: still air at this temperature, or `"cabin"` for '
        "a coupled car in the same state.",
    )  # fmt: skip
    frames_u_w_m2k: float = number(
        0.0, 0, 10, "What frames add to U, at an outside film of 16 W/m²K."
    )
    section: str | None = key(None, "A file that draws the construction with its frames.")

    @model_validator(mode="after")
    def _counts_frames_once(self) -> Self:
        if self.section is not None and self.frames_u_w_m2k:
            raise ValueError("section and frames_u_w_m2k would count the frames twice. Remove one.")
        return self


class Window(Filmed):
    facing: Facing = key(REQUIRED, "The way it faces.")
    area_m2: float = number(REQUIRED, 0, 1000, "0 removes a preset's window.")
    u_w_m2k: float = number(
        REQUIRED, 0.1, 10, "At an outside film of 16 W/m²K and `inside_film_w_m2k`."
    )
    g_value: float = number(
        REQUIRED, 0, 1, "Share of the sun's heat that enters, at normal incidence and those films."
    )
    solar_transmittance: float | None = number(
        None, 0, 1, "Share that passes as light. Left out, it follows from g.", ESTIMATE
    )
    solar_reflectance: float | None = number(
        None, 0, 1, "Seen from outside. Left out, it follows from g.", ESTIMATE
    )
    panes: int = number(2, 1, 4, "Sets how the gain falls with the angle of incidence.", ESTIMATE)
    emissivity: float = number(
        0.84, 0, 1, "Of the outer face.", "clear glass in ASHRAE 140, second-hand"
    )
    inside_emissivity: float = number(
        0.84, 0, 1, "Of the inner face.", "clear glass in ASHRAE 140, second-hand"
    )
    inside_film_w_m2k: float = number(
        10.5,
        1,
        100,
        "Convection and radiation together. Given alone, it is a fixed film.",
        "Soviet railway handbook (1952), table 5",
    )
    inside_convection_w_m2k: float | None = number(
        None, 0.1, 100, "Convection alone; the face also exchanges radiation. Left out, that film "
        "less its radiation.",
        "the handbook's 10.5 less 4.8, for clear glass",
    )  # fmt: skip
    outside_convection_w_m2k: float | None = number(None, 0.1, 10_000, _OUTSIDE_CONVECTION)
    blind_factor: float = number(1.0, 0, 1, "Share of the gain that is left with the blind drawn.")
    blinds_half_drawn_w_m2: float = number(
        0.0, 0, 1500, "Sun on the window at which half the blinds are drawn. At 0 all always are."
    )

    @model_validator(mode="after")
    def _leaves_room_for_glass(self) -> Self:
        highest = 1 / (1 / 16 + 1 / self.inside_film_w_m2k)
        if self.u_w_m2k > highest:
            raise ValueError(
                f"u_w_m2k is above the {highest:.2f} that the two films alone allow. Lower it."
            )
        if (self.solar_transmittance or 0) > self.g_value:
            raise ValueError(
                "solar_transmittance is above g_value, of which it is a part. Give that for the "
                "sun's energy, and not for visible light."
            )
        if self.g_value + (self.solar_reflectance or 0) > 1:
            raise ValueError("g_value and solar_reflectance add up to more than 1. Lower one.")
        return self


class Mass(Filmed):
    FILM_KEY: ClassVar[str] = "film_w_m2k"

    mass_kg: float = number(
        REQUIRED, 0, 500_000, "Seats, partitions or cargo. 0 removes a preset's mass."
    )
    specific_heat_j_kgk: float = number(REQUIRED, 100, 10_000, "Specific heat, in J and not kJ.")
    area_m2: float = number(REQUIRED, 0.01, 100_000, "Area in touch with the cabin air.")
    film_w_m2k: float = number(
        8.0,
        0.1,
        10_000,
        "Given, it is a fixed film. Left out, 5.1 of it is radiation to the other faces.",
        ESTIMATE,
    )
    start_temp_c: float | None = number(
        None, -60, 90, "Temperature at the start, if it is loaded then."
    )
    cargo: bool = key(False, "Not yet aboard when `size` pre-cools or pre-heats the empty car.")


class Leakage(Table):
    at_rest_m3_h: float = number(0.0, 0, 50_000, "Leakage of a standing car.")
    at_speed_m3_h: float = number(0.0, 0, 50_000, "What is added at `speed_kmh`.")
    speed_kmh: float = number(120.0, 1, 700, "The reference speed.")
    exponent: float = number(1.0, 0.1, 3, "The added part grows as speed to this power.", ESTIMATE)


class Doors(Table):
    air_m3_h: float = number(0.0, 0, 100_000, "Outdoor air exchanged while the doors are open.")
    area_m2: float = number(
        0.0, 0, 200, "Of the doors that open. Buoyancy then adds to `air_m3_h`."
    )
    height_m: float = number(2.0, 0.5, 5, "Of those doors.", ESTIMATE)
    flow_factor: float = number(
        0.2, 0, 2, "The exchange is this · area · √(g · height · ΔT/T). Wind and people raise it.",
        "recalled, for buoyancy alone",
    )  # fmt: skip
    open_s: float = number(120.0, 0, 86_400, "The longest that they stay open at a stop.", ESTIMATE)

    @property
    def let_air_in(self) -> bool:
        return bool(self.air_m3_h or self.area_m2)


class Vehicle(Table):
    preset: str | None = key(None, "A bundled car. Own keys override its keys.")
    source: str = key("", "Where the figures come from.")
    volume_m3: float = number(REQUIRED, 0.1, 5000, "Air volume of the cabin.")
    length_m: float = number(25.0, 1, 200, "Also for the `flat-plate` film.", ESTIMATE)
    width_m: float | None = number(
        None, 0.5, 10, "With `length_m`, `height_m` and `k_w_m2k` it makes a box of six surfaces."
    )
    height_m: float | None = number(None, 0.5, 10, "Of the body, from floor to roof.")
    k_w_m2k: RatedK | None = key(
        None, "The whole body's K in a chamber test, with windows and without leakage. Frames are "
        'spread over the surfaces so as to give it. `"nominal"` is the K of its parts at combined '
        "films.",
    )  # fmt: skip
    max_speed_kmh: float | None = number(None, 1, 700, "Top speed.")
    outside_film: OutsideFilm = key(
        "tb1951", '`"tb1951"`, `"flat-plate"` or a fixed film in W/m²K. All include radiation.',
        "TB 1951-87, as quoted by Qu, Li and Liu (2004)",
    )  # fmt: skip
    appliances_w: float = number(0.0, 0, 200_000, "Heat from lights and appliances.")
    appliances_radiant_share: float = number(0.5, 0, 1, "The rest goes to the air.", ESTIMATE)
    surfaces: dict[str, Surface] = key(REQUIRED, "Opaque parts of the body.", max_length=MOST_PARTS)
    windows: dict[str, Window] = key({}, "Glazing.", max_length=MOST_PARTS)
    masses: dict[str, Mass] = key({}, "What stores heat inside the cabin.", max_length=MOST_PARTS)
    leakage: Leakage = key(Leakage.model_construct(), "Outdoor air that enters through gaps.")
    doors: Doors = key(Doors.model_construct(), "Outdoor air that enters at stops.")

    @model_validator(mode="after")
    def _has_distinct_parts(self) -> Self:
        if not any(surface.area_m2 for surface in self.surfaces.values()):
            raise ValueError(
                "no surface has an area. Add one under vehicle.surfaces, or set a preset."
            )
        for name in self.surfaces.keys() & self.windows.keys():
            raise ValueError(f'"{name}" names both a surface and a window. Rename one.')
        return self
