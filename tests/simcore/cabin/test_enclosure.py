import numpy as np
import pytest

from simcore.cabin.enclosure import exchange_factors, view_factors


def test_a_cube_has_factors_of_six_fifths():
    assert view_factors(np.ones(6), np.arange(6)) == pytest.approx(1.2)


def test_two_plates_with_a_narrow_rim_exchange_as_parallel_planes():
    area_m2, plane = np.array([100, 100, 0.01]), np.arange(3)
    first, second, _ = exchange_factors(area_m2, plane, np.array([0.9, 0.2, 0.9]))
    assert 1 / (1 / first + 1 / second) == pytest.approx(1 / (1 / 0.9 + 1 / 0.2 - 1), rel=2e-3)


@pytest.mark.parametrize("areas", [[5.0], [5.0, 5.0], [5.0, 1.0], [9.0, 1.0, 1.0]])
def test_faces_that_close_no_body_have_factors_of_one(areas):
    assert (view_factors(np.array(areas), np.arange(len(areas))) == 1).all()
