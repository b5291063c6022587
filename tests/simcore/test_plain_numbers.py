"""What `simcore` publishes."""

import json

import numpy as np
import pytest

import simcore
from simcore.errors import InputError

BRICK, CONCRETE = (0.105, 0.84, 1700, 800), (0.1, 1.63, 2300, 1000)
WALL = simcore.layered_wall([0.06, BRICK, 0.18, CONCRETE, 0.12])
FACTORS = simcore.response_factors(WALL, 3600)


def test_wang_and_chens_wall(cases):
    case = json.loads((cases / "published" / "wang-chen-2003-wall-iv.json").read_text())
    flow = simcore.convolve(FACTORS, case["sol_air_C"], case["room_C"], periodic=True)
    # The published series is a fitted one, on its fourth day from rest.
    assert flow == pytest.approx(case["expected"]["inward_flux_W_m2"], abs=0.01)
    assert FACTORS.y.sum() == pytest.approx(case["expected"]["U"], abs=1e-5)


def test_a_bare_slab_has_the_roots_and_the_matrix_of_the_textbook():
    slab, time_s = simcore.layered_wall([BRICK]), 0.105**2 * 1700 * 800 / 0.84
    assert simcore.roots(slab, 50) == pytest.approx(-((np.pi * np.arange(1, 51)) ** 2) / time_s)
    s = np.array([1e-4, 3e-4j])
    u = np.sqrt(s * time_s)
    assert simcore.transfer_matrix(slab, s)[:, 0, 1] == pytest.approx(0.125 * np.sinh(u) / u)


def test_b_is_zero_at_every_root_that_was_asked_for():
    found = simcore.roots(WALL, 30)
    below, above = (
        simcore.transfer_matrix(WALL, found * k)[:, 0, 1].real for k in (0.9999, 1.0001)
    )
    assert len(found) == 30 and (below * above < 0).all()
    assert not simcore.roots(simcore.layered_wall([2.0]), 3).size


def test_a_step_in_the_cabin_goes_from_one_steady_flow_to_the_other():
    u = 1 / (0.06 + 0.125 + 0.18 + 0.1 / 1.63 + 0.12)
    flow = simcore.convolve(FACTORS, 0, [10] * 3 + [20] * 300)
    assert flow[[0, 2, -1]] == pytest.approx([-10 * u, -10 * u, -20 * u])
    # At first the concrete is still cold, and only the film holds the heat back.
    assert -10 * u - 10 / 0.12 < flow[3] < -10 * u - 7 / 0.12


def test_truncation_does_not_depend_on_the_temperature_scale():
    few, outside, inside = simcore.response_factors(WALL, 3600, 5), np.arange(9.0), np.arange(9) % 3
    kelvin = simcore.convolve(few, outside + 273.15, inside + 273.15)
    assert kelvin == pytest.approx(simcore.convolve(few, outside, inside))


@pytest.mark.parametrize(
    ("call", "complaint"),
    [
        (lambda: simcore.layered_wall([0.1, (0.1, 1, 2000)]), r"layers\[1\]"),
        (lambda: simcore.layered_wall([(105, 0.84, 1700, 800)]), "millimetres"),
        (lambda: simcore.layered_wall([float("nan")]), "above 0"),
        (lambda: simcore.layered_wall([]), "at least one layer"),
        (lambda: simcore.roots([0.06, BRICK], 3), "layered_wall"),
        (lambda: simcore.roots(WALL, 0), "count"),
        (lambda: simcore.response_factors(WALL, -1), "step_s"),
        (lambda: simcore.response_factors(WALL, 60, 2.5), "terms"),
        (lambda: simcore.convolve(FACTORS, [1, 2], [1, 2, 3]), "one length"),
        (lambda: simcore.convolve(FACTORS, [1, float("nan")], 0), "finite"),
    ],
)
def test_bad_numbers_are_named(call, complaint):
    with pytest.raises(InputError, match=complaint):
        call()
