"""The body's walls, with the frames that give it its K in a chamber test."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from scenarios.builders.films import Films
from scenarios.builders.walls import (
    construction_wall,
    masses_of,
    surface_wall,
    surfaces_of,
    window_wall,
    windows_of,
)
from scenarios.loading import errors_at_key
from scenarios.schema.scenario import Design
from scenarios.schema.vehicle import Surface, Vehicle
from simcore.arrays import Array
from simcore.cabin.body import Body
from simcore.cabin.chamber import Chamber
from simcore.cabin.parts import Inside, Outside, Part
from simcore.conduction.modes import massless
from simcore.conduction.wall import Wall, with_frames
from simcore.errors import InputError
from simcore.films import RATING_FILM_W_M2K

# Frames may take away all but this share of the insulation's resistance.
_LEAST_INSULATION = 0.005


class Element(NamedTuple):
    """A surface or a window."""

    area_m2: float
    wall: Wall
    inside: Inside
    outside: Outside

    @property
    def without_storage(self) -> Part:
        modes = massless(self.wall.u_w_m2k(self.outside.film_w_m2k))
        return Part(self.area_m2, modes, self.inside, self.outside)


@dataclass(frozen=True)
class RatedBody:
    surfaces: dict[str, Element]
    windows: dict[str, Element]
    masses: tuple[Part, ...]  # without their storage
    warnings: tuple[str, ...] = ()

    @property
    def elements(self) -> dict[str, Element]:
        return self.surfaces | self.windows

    @property
    def area_m2(self) -> float:
        """Of what faces outdoors, to which K refers."""
        return sum(each.area_m2 for each in self.elements.values() if each.outside.is_outdoors)

    def chamber(self, outside_film_w_m2k: float = RATING_FILM_W_M2K) -> Chamber:
        surfaces, windows = (
            tuple(each.without_storage for each in elements.values())
            for elements in (self.surfaces, self.windows)
        )
        return Chamber(Body(surfaces, windows, self.masses), outside_film_w_m2k)

    def tested_u_w_m2k(self, outside_film_w_m2k: float = RATING_FILM_W_M2K) -> dict[str, float]:
        """What each surface and window passes in a chamber test. 0 if it does not face outdoors."""
        chamber = self.chamber(outside_film_w_m2k)
        u_w_m2k = chamber.u_w_m2k(_resistances(self, len(chamber.body.parts)))
        return dict(zip(self.elements, u_w_m2k.tolist(), strict=False))


def rated_body(design: Design, vehicle: Vehicle) -> RatedBody:
    films = Films(design, vehicle)

    def element(area_m2: float, wall: Wall, inside: Inside, outside: Outside) -> Element:
        return Element(area_m2, replace(wall, inside_film_w_m2k=inside.film_w_m2k), inside, outside)

    body = RatedBody(
        {
            name: element(
                each.area_m2,
                surface_wall(design, name, each),
                films.inside_of_surface(each),
                films.outside_of(each),
            )
            for name, each in surfaces_of(vehicle).items()
        },
        {
            name: element(
                each.area_m2,
                window_wall(each),
                films.inside_of_window(each),
                films.outside_of(each),
            )
            for name, each in windows_of(vehicle).items()
        },
        tuple(Part(m.area_m2, massless(0.0), films.inside_of_mass(m)) for m in masses_of(vehicle)),
    )
    if vehicle.k_w_m2k is None:
        return body
    with errors_at_key(design, "vehicle.k_w_m2k"):
        return _with_k(design, vehicle, body)


def _with_k(design: Design, vehicle: Vehicle, body: RatedBody) -> RatedBody:
    nominal, surfaces = isinstance(vehicle.k_w_m2k, str), surfaces_of(vehicle)
    free = [
        name
        for name, each in body.surfaces.items()
        if each.outside.is_outdoors
        and surfaces[name].section is None
        and not (nominal and each.inside.convection_w_m2k is None)
    ]
    if not free:
        if nominal:
            return body
        raise InputError(
            "no surface can take frames: each has a section, or does not face outdoors. "
            "Remove this key."
        )
    chamber = body.chamber()
    area_m2, u_w_m2k = np.zeros((2, len(chamber.body.parts)))
    bounds = np.tile(_resistances(body, len(area_m2)), (2, 1))
    for p, (name, each) in enumerate(body.elements.items()):
        counts = name in free or name in body.windows or (each.outside.is_outdoors and not nominal)
        area_m2[p], u_w_m2k[p] = counts * each.area_m2, each.wall.u_w_m2k(RATING_FILM_W_M2K)
        if name in free:
            bounds[:, p] = _resistance_bounds(design, surfaces[name])
    loss_w_k = float(area_m2 @ u_w_m2k if nominal else vehicle.k_w_m2k * body.area_m2)  # type: ignore[operator]
    fit = chamber.fitted(loss_w_k, area_m2, u_w_m2k, bounds)
    if fit is None and nominal:  # it loses that much with no frames at all
        return body
    if fit is None:
        most, least = (area_m2 @ chamber.u_w_m2k(each) / area_m2.sum() for each in bounds)
        if loss_w_k / area_m2.sum() < least:
            raise InputError(
                f"the layers and windows alone give K = {least:.3g} W/m²K, and frames can only add "
                "to that. Raise it, or give better windows or thicker insulation."
            )
        raise InputError(
            f"with no insulation at all the body has K = {most:.3g} W/m²K. Lower it, or give "
            "thinner linings or higher inside films."
        )

    def stirred(inside: Inside) -> Inside:
        convection = inside.convection_w_m2k
        return inside._replace(convection_w_m2k=convection and convection * fit.convection_factor)

    fitted = {}
    for (name, each), resistance in zip(body.elements.items(), fit.resistance_m2k_w, strict=False):
        wall = each.wall
        if name in free:
            films = 1 / RATING_FILM_W_M2K + 1 / wall.inside_film_w_m2k
            plain = Wall(
                construction_wall(design, surfaces[name].construction).layers,
                wall.inside_film_w_m2k,
            )
            wall = with_frames(plain, 1 / (float(resistance) + films), RATING_FILM_W_M2K)
        fitted[name] = each._replace(wall=wall, inside=stirred(each.inside))
    warning = (
        f"A K of {loss_w_k / area_m2.sum():.3g} W/m²K is more than this body could lose with no "
        f"insulation at all, so convection inside is taken {fit.convection_factor:.2f} times as "
        "high. If that K includes leakage, give the two apart."
    )
    return RatedBody(
        {name: fitted[name] for name in body.surfaces},
        {name: fitted[name] for name in body.windows},
        tuple(mass._replace(inside=stirred(mass.inside)) for mass in body.masses),
        (warning,) if fit.convection_factor > 1 else (),
    )


def _resistances(body: RatedBody, count: int) -> Array:
    """From face to face, for each part of the chamber's body."""
    walls = (each.wall for each in body.elements.values())
    resistances = [sum(layer.resistance_m2k_w for layer in wall.layers) for wall in walls]
    return np.pad(resistances, (0, count - len(resistances)))


def _resistance_bounds(design: Design, surface: Surface) -> tuple[float, float]:
    """With the insulation all but bridged, and with no frames."""
    layers = construction_wall(design, surface.construction).layers
    resistances = [layer.resistance_m2k_w for layer in layers]
    return sum(resistances) - (1 - _LEAST_INSULATION) * max(resistances), sum(resistances)
