"""The vehicle as the time loop needs it."""

import math
from functools import cache
from typing import NamedTuple

from scenarios.builders.rating import Element, rated_body
from scenarios.builders.walls import film_law, masses_of
from scenarios.loading import errors_at_key
from scenarios.schema.scenario import Scenario
from simcore.cabin.body import Body
from simcore.cabin.parts import RECURSION_CUTOFF, Outside, Part
from simcore.conduction.factors import Factors, response_factors, terms_needed, truncation_errors
from simcore.conduction.modes import ROOT_CUTOFF, Modes, lumped_mass
from simcore.conduction.wall import Wall
from simcore.envelope.framed import modes_of
from simcore.films import outside_film


class BuiltBody(NamedTuple):
    body: Body
    panel_names: tuple[str, ...]  # surfaces, then windows
    terms: dict[str, int]  # for `convolution`, by surface
    slowest_wall_s: float
    warnings: tuple[str, ...]


def build_body(scenario: Scenario) -> BuiltBody:
    vehicle, simulation = scenario.vehicle, scenario.simulation
    rated, step_s = rated_body(scenario, vehicle), simulation.resolved_step_s
    at_rest_w_m2k = outside_film(film_law(vehicle), 0.0)
    warnings = list(rated.warnings)

    def resting_film(outside: Outside) -> float:
        return at_rest_w_m2k if outside.fixed_w_m2k is None else outside.film_w_m2k

    @cache
    def recursion_modes(wall: Wall, film_w_m2k: float) -> Modes:
        fastest_per_s = RECURSION_CUTOFF / step_s
        return modes_of(wall, film_w_m2k, fastest_per_s).with_fast_modes(2 * fastest_per_s)

    @cache
    def factor_sets(wall: Wall, outside: Outside, construction: str) -> list[Factors]:
        def modes(film_w_m2k: float) -> Modes:
            return modes_of(wall, film_w_m2k, ROOT_CUTOFF / step_s)

        terms = _term_count(scenario, modes(resting_film(outside)), construction, warnings)
        films = outside.convolution_films_w_m2k
        return [response_factors(modes(film), step_s, terms) for film in films]

    def surface_part(name: str, element: Element) -> Part:
        part, construction = element.without_storage, vehicle.surfaces[name].construction
        with errors_at_key(scenario, f"constructions.{construction}"):
            if simulation.conduction == "recursive":
                return part._replace(modes=recursion_modes(element.wall, part.outside.film_w_m2k))
            if simulation.conduction == "convolution":
                unturned = part.outside._replace(sky_emissivity=0.0)
                return part._replace(factors=factor_sets(element.wall, unturned, construction))
        return part

    surfaces = {name: surface_part(name, element) for name, element in rated.surfaces.items()}
    masses = tuple(
        part._replace(
            modes=lumped_mass(
                mass.film_w_m2k, mass.mass_kg * mass.specific_heat_j_kgk / mass.area_m2
            )
        )
        for part, mass in zip(rated.masses, masses_of(vehicle), strict=True)
    )
    windows = tuple(each.without_storage for each in rated.windows.values())
    body = Body(tuple(surfaces.values()), windows, masses)
    slowest_s = max(
        _time_constant_bound_s(each.wall, resting_film(each.outside))
        for each in rated.surfaces.values()
    )
    # Frames that store heat can be slower than the layers tell.
    slowest_s = max(
        slowest_s, *(1 / p.modes.rates_per_s.min(initial=math.inf) for p in body.surfaces)
    )
    if simulation.conduction == "steady":
        body, slowest_s = body.without_storage, 0.0
    terms = {name: len(part.factors[0].y) for name, part in surfaces.items() if part.factors}
    return BuiltBody(body, tuple(rated.elements), terms, slowest_s, tuple(dict.fromkeys(warnings)))


def _term_count(scenario: Scenario, modes: Modes, construction: str, warnings: list[str]) -> int:
    """Judged by the modes at rest, where a wall's factors die away most slowly."""
    simulation = scenario.simulation
    step_s = simulation.resolved_step_s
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
