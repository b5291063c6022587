"""The vehicle as the time loop and the weather need it: its body and its faces."""

from functools import cache
from typing import NamedTuple

import numpy as np

from scenarios.builders.walls import film_law, surface_wall, surfaces_of, window_wall, windows_of
from scenarios.loading import errors_at_key
from scenarios.schema.scenario import Scenario
from scenarios.schema.vehicle import Mass, Vehicle
from simcore.cabin.body import Body, Part, factor_sets, interior_mass, recursion_modes
from simcore.conduction.factors import terms_needed, truncation_errors
from simcore.conduction.modes import ROOT_CUTOFF, massless, wall_modes
from simcore.conduction.wall import Wall
from simcore.films import FIXED, outside_film
from simcore.glazing import angle_factors, diffuse_factor
from weather.exposure import FACINGS, Faces

# Any film serves: between 9 and 40 the results differ by 0.02 % of the peak.
_REFERENCE_FILM_W_M2K = 25.0


class BuiltBody(NamedTuple):
    body: Body
    panel_names: tuple[str, ...]  # surfaces, then windows
    terms: dict[str, int]  # for `convolution`, by surface
    slowest_wall_s: float
    warnings: tuple[str, ...]


def masses_of(vehicle: Vehicle) -> list[Mass]:
    return [mass for mass in vehicle.masses.values() if mass.mass_kg]


def build_body(scenario: Scenario) -> BuiltBody:
    vehicle, simulation = scenario.vehicle, scenario.simulation
    law, step_s = film_law(vehicle), simulation.resolved_step_s
    fixed_film = law.fixed_w_m2k if law.kind == FIXED else None
    reference = fixed_film or _REFERENCE_FILM_W_M2K
    warnings: list[str] = []

    @cache
    def unit_part(wall: Wall, construction: str) -> Part:
        part = Part(1.0, wall.inside_film_w_m2k, massless(wall.u_w_m2k(reference)), reference)
        if simulation.conduction == "recursive":
            return part._replace(modes=recursion_modes(wall, reference, step_s))
        if simulation.conduction == "convolution":
            terms = _term_count(scenario, wall, construction, warnings)
            return part._replace(factors=factor_sets(wall, fixed_film, step_s, terms))
        return part

    surfaces, slowest_s = {}, 0.0
    for name, surface in surfaces_of(vehicle).items():
        wall = surface_wall(scenario, name, surface)
        slowest_s = max(slowest_s, _time_constant_bound_s(wall, outside_film(law, 0.0)))
        with errors_at_key(scenario, f"constructions.{surface.construction}"):
            part = unit_part(wall, surface.construction)
        surfaces[name] = part._replace(area_m2=surface.area_m2, takes_sun=surface.facing == "down")
    windows = {
        name: Part(
            w.area_m2, w.inside_film_w_m2k, massless(window_wall(w).u_w_m2k(reference)), reference
        )
        for name, w in windows_of(vehicle).items()
    }
    masses = (
        interior_mass(m.mass_kg * m.specific_heat_j_kgk, m.area_m2, m.film_w_m2k)
        for m in masses_of(vehicle)
    )
    body = Body(tuple(surfaces.values()), tuple(windows.values()), tuple(masses))
    if simulation.conduction == "steady":
        body, slowest_s = body.without_storage, 0.0
    terms = {name: len(part.factors[0].y) for name, part in surfaces.items() if part.factors}
    return BuiltBody(body, (*surfaces, *windows), terms, slowest_s, tuple(warnings))


def build_faces(vehicle: Vehicle) -> Faces:
    surfaces, windows = surfaces_of(vehicle).values(), windows_of(vehicle).values()
    opaque = [0.0] * len(surfaces)
    factors = [angle_factors(1)] * len(surfaces) + [
        angle_factors(window.panes) for window in windows
    ]
    return Faces(
        film=film_law(vehicle),
        facing=np.array(
            [FACINGS.index(s.facing) for s in surfaces] + [FACINGS.index(w.facing) for w in windows]
        ),
        absorptance=np.array([s.solar_absorptance for s in surfaces] + [0.0] * len(windows), float),
        emissivity=np.array(
            [s.emissivity for s in surfaces] + [w.emissivity for w in windows], float
        ),
        gain_m2=np.array(opaque + [window.area_m2 * window.g_value for window in windows]),
        angle_factors=np.array(factors),
        diffuse_factor=np.array([diffuse_factor(each) for each in factors]),
        blind_factor=np.array(opaque + [window.blind_factor for window in windows]),
        blinds_half_drawn_w_m2=np.array(
            opaque + [window.blinds_half_drawn_w_m2 for window in windows]
        ),
    )


def _term_count(scenario: Scenario, wall: Wall, construction: str, warnings: list[str]) -> int:
    """Judged at rest, where a wall's factors die away most slowly."""
    simulation = scenario.simulation
    step_s = simulation.resolved_step_s
    modes = wall_modes(
        wall.stack(outside_film(film_law(scenario.vehicle), 0.0)), ROOT_CUTOFF / step_s
    )
    needed = terms_needed(modes, step_s, simulation.tolerance)
    terms = simulation.wall_terms.get(construction, simulation.terms)
    if isinstance(terms, str):
        return needed
    if terms < needed:
        lost = truncation_errors(modes, step_s, terms)[-1]
        warnings.append(
            f'Too few terms for "{construction}": {terms} leave out {100 * lost:.2g} % of its U at '
            f"rest. It needs {needed} for a tolerance of {simulation.tolerance:g}; "
            'terms = "auto" takes those.'
        )
    return terms


def _time_constant_bound_s(wall: Wall, outside_film_w_m2k: float) -> float:
    """The sum of all the wall's time constants, which is B'(0)/B(0)."""
    total = 1 / wall.u_w_m2k(outside_film_w_m2k)
    before = moment = 0.0
    for resistance, capacity in wall.stack(outside_film_w_m2k):
        after = total - before - resistance
        moment += capacity * (
            before * after + resistance * (before + after) / 2 + resistance**2 / 6
        )
        before += resistance
    return moment / total
