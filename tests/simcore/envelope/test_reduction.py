"""A section's modes, against the roots of plain walls and a field solved wave by wave."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse
from scipy.sparse.linalg import splu

from simcore.conduction.factors import response_factors
from simcore.conduction.wall import Layer, Wall
from simcore.envelope.field import settled_field
from simcore.envelope.framed import FramedWall, modes_of
from simcore.envelope.reduction import section_modes
from simcore.envelope.section import Rectangle, Section

# Conductivity and heat capacity by volume, as in the library.
FOAM, STEEL = (0.035, 30 * 1380), (50, 7850 * 480)
PLYWOOD, WOOD, CAVITY = (0.15, 600 * 2510), (0.14, 600 * 2510), (0.2, 0)
Z_POST = [
    (FOAM, 0, 500, 0, 78),
    (STEEL, 0, 500, 0, 3),
    (PLYWOOD, 0, 500, 68, 78),
    (STEEL, 249, 252, 3, 53),
    (STEEL, 249, 289, 50, 53),
    (WOOD, 249, 289, 53, 68),
]


def section(pieces):
    rectangles = (
        Rectangle(conductivity, (a / 1e3, b / 1e3), (c / 1e3, d / 1e3), capacity)
        for (conductivity, capacity), a, b, c, d in pieces
    )
    return Section(tuple(rectangles), 16, 8)


def waves_through(pieces, period_s, per_mm=1):
    """X, Y and Z by finite volumes about the centres of equal square cells."""
    cell_m, shape = 1e-3 / per_mm, (78 * per_mm, 500 * per_mm)
    conductivity, capacity = np.zeros((2, *shape))
    for material, *edges in pieces:
        a, b, c, d = per_mm * np.array(edges)
        conductivity[c:d, a:b], capacity[c:d, a:b] = material
    number, half = np.arange(capacity.size).reshape(shape), 0.5 / conductivity.ravel()
    one = np.r_[number[:, :-1].ravel(), number[:-1].ravel()]
    other = np.r_[number[:, 1:].ravel(), number[1:].ravel()]
    links = sparse.coo_array((1 / (half[one] + half[other]), (one, other)), (number.size,) * 2)
    links = links + links.T
    films = np.zeros((number.size, 2))
    for side, (cells, film) in enumerate(((number[0], 16), (number[-1], 8))):
        films[cells, side] = 1 / (half[cells] + 1 / (film * cell_m))
    own = (
        links.sum(axis=0) + films.sum(axis=1) + 2j * np.pi / period_s * capacity.ravel() * cell_m**2
    )
    temps = splu((sparse.diags_array(own) - links).tocsc(), "MMD_AT_PLUS_A").solve(films + 0j)
    entering = (np.diag(films.sum(axis=0)) - films.T @ temps) / 0.5
    return entering[0, 0], -entering[0, 1], entering[1, 1]


@settings(max_examples=8)
@given(
    st.lists(
        st.tuples(st.sampled_from([FOAM, STEEL, WOOD, CAVITY]), st.integers(2, 80)),
        min_size=1,
        max_size=4,
    ),
    st.sampled_from([60, 600, 3600]),
    st.floats(4, 120),
    st.floats(3, 12),
)
def test_plain_layers_give_their_walls_factors_at_any_films(stack, step_s, outside, inside):
    edges = np.cumsum([0, *(mm for _, mm in stack)])
    drawn = section([(stuff, 0, 500, *edges[n : n + 2]) for n, (stuff, _) in enumerate(stack)])
    layers = tuple(Layer(mm / 1e3 / k, mm / 1e3 * c) for (k, c), mm in stack)
    plain, reduced = (
        response_factors(modes_of(wall, outside, 40 / step_s), step_s, 100)
        for wall in (Wall(layers, inside), FramedWall(layers, inside, drawn))
    )
    u = Wall(layers, inside).u_w_m2k(outside)
    np.testing.assert_allclose(reduced, plain, rtol=0, atol=0.005 * u)


@pytest.mark.parametrize("period_h", [4, 24])
def test_factors_of_a_steel_post_pass_waves_as_its_field_does(period_h):
    factors = response_factors(section_modes(section(Z_POST)), 60, 2000)
    response = np.array(factors) @ np.exp(-2j * np.pi * np.arange(2000) / (60 * period_h))
    np.testing.assert_allclose(response, waves_through(Z_POST, 3600 * period_h), rtol=0.01)


def test_modes_keep_the_fields_u_and_all_its_heat():
    modes, u = section_modes(section(Z_POST)), settled_field(section(Z_POST)).u_w_m2k
    assert modes.u_w_m2k == pytest.approx(u, rel=1e-3)
    steel_mm2, wood_mm2 = 500 * 3 + 3 * 47 + 40 * 3, 500 * 10 + 40 * 15
    foam_mm2 = 500 * 78 - steel_mm2 - wood_mm2
    held = (steel_mm2 * STEEL[1] + wood_mm2 * WOOD[1] + foam_mm2 * FOAM[1]) / 1e6 / 0.5
    assert (modes.outer + modes.inner) ** 2 @ (1 / modes.rates_per_s) == pytest.approx(held)


@pytest.mark.parametrize("outside_w_m2k", [1, 10_000])
def test_a_post_that_joins_two_skins_decays_under_any_film(outside_w_m2k):
    skins = [(STEEL, 0, 100, 0, 2), (STEEL, 0, 100, 38, 40), (STEEL, 40, 60, 2, 38)]
    wall = FramedWall((Layer(0.01),), 1000, section([(FOAM, 0, 100, 0, 40), *skins]))
    assert (modes_of(wall, outside_w_m2k, np.inf).rates_per_s > 0).all()
