"""The vehicle as the weather meets it."""

from scenarios.builders.films import Films
from scenarios.builders.walls import film_law, masses_of, surfaces_of, windows_of
from scenarios.loading import errors_at_key
from scenarios.schema.scenario import Scenario
from scenarios.schema.vehicle import INSIDE_SOLAR_ABSORPTANCE, Surface, Window
from simcore.cabin.enclosure import NO_PLANE
from simcore.glazing import DataSheet, Optics, window_optics
from simcore.sunlight import FACINGS, Glazed, Lit, sunlight
from weather.exposure import Faces

_MOST_REFLECTANCE_CHANGE = 0.05


def build_faces(scenario: Scenario) -> Faces:
    vehicle = scenario.vehicle
    traced = Films(scenario, vehicle).sun_is_traced
    windows = [
        Glazed(
            window.area_m2,
            FACINGS.index(window.facing),
            _optics(scenario, name, window) if traced else Optics(window.g_value),
            window.panes,
            window.blind_factor,
            window.blinds_half_drawn_w_m2,
        )
        for name, window in windows_of(vehicle).items()
    ]
    surfaces = list(map(_lit, surfaces_of(vehicle).values()))
    masses = [
        Lit(mass.area_m2, NO_PLANE, 0.0, INSIDE_SOLAR_ABSORPTANCE, takes_beam=True)
        for mass in masses_of(vehicle)
    ]
    return Faces(film_law(vehicle), sunlight(surfaces, windows, masses, reflects=traced))


def glazing_warnings(scenario: Scenario) -> list[str]:
    warnings = []
    for name, window in windows_of(scenario.vehicle).items():
        if (given := window.solar_reflectance) is not None:
            taken = _optics(scenario, name, window).reflectance
            if abs(taken - given) > _MOST_REFLECTANCE_CHANGE:
                warnings.append(
                    f'The window "{name}" cannot have its g-value and a reflectance of {given:g} '
                    f"at the rating films. Its g-value is kept, and it reflects {taken:.2f}."
                )
    return warnings


def _lit(surface: Surface) -> Lit:
    inside = surface.inside_solar_absorptance
    return Lit(
        surface.area_m2,
        FACINGS.index(surface.facing),
        surface.solar_absorptance if surface.beyond_temp_c is None else 0.0,
        INSIDE_SOLAR_ABSORPTANCE if inside is None else inside,
        takes_beam=surface.facing == "down",
    )


def _optics(scenario: Scenario, name: str, window: Window) -> Optics:
    sheet = DataSheet(
        window.u_w_m2k,
        window.g_value,
        window.inside_film_w_m2k,
        window.panes,
        window.solar_transmittance,
        window.solar_reflectance,
    )
    with errors_at_key(scenario, f"vehicle.windows.{name}"):
        return window_optics(sheet)
