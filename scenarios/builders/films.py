"""Which faces have a combined film, and which exchange radiation."""

from dataclasses import dataclass
from functools import cached_property

from scenarios.builders.walls import film_law, inside_film_w_m2k, surfaces_of, windows_of
from scenarios.schema.scenario import Design
from scenarios.schema.vehicle import Mass, Surface, Vehicle, Window
from simcore.cabin.parts import Inside, Outside
from simcore.constants import INSIDE_RADIATION_W_M2K, OUTSIDE_RADIATION_W_M2K
from simcore.films import FIXED
from simcore.sunlight import FACINGS

# Any film serves: between 9 and 40 the results differ by 0.02 % of the peak.
_REFERENCE_FILM_W_M2K = 25.0
# An upright face sees half the sky, but the low sky is nearly as warm as the air.
_SKY_VIEWS = {"up": 1.0, "down": 0.0}
_UPRIGHT_SKY_VIEW, _UPRIGHT_SKY_VIEW_COMBINED = 0.35, 0.5
_SEAT_EMISSIVITY = 0.9  # an estimate


@dataclass(frozen=True)
class Films:
    design: Design
    vehicle: Vehicle

    @cached_property
    def all_combined(self) -> bool:
        simulation = self.design.simulation
        return simulation.combined_films or simulation.conduction == "convolution"

    @cached_property
    def walls_radiate(self) -> bool:
        """If none does, windows and masses have nothing to exchange with but the air."""
        surfaces = surfaces_of(self.vehicle).values()
        return any(self.inside_of_surface(each).convection_w_m2k for each in surfaces)

    @cached_property
    def sun_is_traced(self) -> bool:
        """Where every film is a number, g is one too, unless the scenario says more of the sun."""
        described = [each.inside_solar_absorptance for each in surfaces_of(self.vehicle).values()]
        for window in windows_of(self.vehicle).values():
            described += [window.solar_transmittance, window.solar_reflectance]
            described += [window.inside_convection_w_m2k, window.outside_convection_w_m2k]
        follows_speed = film_law(self.vehicle).kind != FIXED and not self.all_combined
        return self.walls_radiate or follows_speed or any(each is not None for each in described)

    def inside_of_surface(self, surface: Surface) -> Inside:
        convection = self.design.constructions[surface.construction].convection_w_m2k
        return Inside(
            inside_film_w_m2k(self.design, surface),
            None if self.all_combined else convection,
            surface.inside_emissivity,
            FACINGS.index(surface.facing),
            is_wall_or_ceiling=surface.facing != "down",
        )

    def inside_of_window(self, window: Window) -> Inside:
        radiation = INSIDE_RADIATION_W_M2K * window.inside_emissivity
        film, convection = window.inside_film_w_m2k, window.inside_convection_w_m2k
        if convection is not None:
            film = convection + radiation
        elif self.walls_radiate and not window.film_is_given:
            convection = film - radiation
        convection = None if self.all_combined else convection
        return Inside(film, convection, window.inside_emissivity, FACINGS.index(window.facing))

    def inside_of_mass(self, mass: Mass) -> Inside:
        radiates = self.walls_radiate and not mass.film_is_given
        convection = mass.film_w_m2k - INSIDE_RADIATION_W_M2K * _SEAT_EMISSIVITY
        return Inside(mass.film_w_m2k, convection if radiates else None, _SEAT_EMISSIVITY)

    def outside_of(self, part: Surface | Window) -> Outside:
        law, fixed = film_law(self.vehicle), part.outside_convection_w_m2k
        beyond_c = None
        if isinstance(part, Surface) and part.beyond_temp_c is not None:
            still = inside_film_w_m2k(self.design, part)
            if isinstance(part.beyond_temp_c, str):
                return Outside(still, still, is_mirrored=True)
            beyond_c = float(part.beyond_temp_c)
            if fixed is None:
                return Outside(still, still, beyond_c=beyond_c)
        radiates = not self.all_combined and (fixed is not None or law.kind != FIXED)
        if fixed is not None:
            film = fixed + OUTSIDE_RADIATION_W_M2K * part.emissivity
            fixed = fixed if radiates else film
        elif law.kind == FIXED:
            film = fixed = law.fixed_w_m2k
        else:
            film = _REFERENCE_FILM_W_M2K
        upright = _UPRIGHT_SKY_VIEW if radiates else _UPRIGHT_SKY_VIEW_COMBINED
        sky_view = _SKY_VIEWS.get(part.facing, upright) if beyond_c is None else 0.0
        return Outside(
            film, fixed, radiates * part.emissivity, sky_view * part.emissivity, beyond_c
        )
