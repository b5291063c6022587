"""ASHRAE 140's room, and its glazing."""

import numpy as np
import pytest

from benchmarks.validation import ashrae_cases as ashrae
from simcore.glazing import (
    Optics,
    absorption_factors,
    angle_factors,
    diffuse_factor,
    transmission_factors,
)

# g of the double glazing at every tenth degree, and for diffuse light.
TABLE = np.array([0.769, 0.768, 0.766, 0.761, 0.748, 0.718, 0.651, 0.509, 0.267, 0])
DIFFUSE = 0.670


def test_the_figures_lie_in_the_range_of_the_programs(data):
    found = [each for name in ashrae.NAMES for each in ashrae.figures(name, data / ashrae.WEATHER)]
    assert len(found) == 38
    assert sum(not figure.outside for figure in found) >= 36
    assert [figure for figure in found if abs(figure.outside) > figure.allowed[0]] == []


@pytest.mark.parametrize("traced", [False, True])
def test_gain_falls_with_the_angle_as_in_the_standards_table(traced):
    absorbed = (TABLE[0] - 0.703) * absorption_factors(Optics(0.703, 0.096, 0.072))
    factors = (
        (0.703 * transmission_factors(2) + absorbed) / TABLE[0] if traced else angle_factors(2)
    )
    cosines = np.cos(np.radians(np.arange(0, 91, 10)))
    found = np.interp(cosines, np.linspace(0, 1, len(factors)), factors)
    np.testing.assert_allclose(found, TABLE / TABLE[0], atol=0.02)
    assert diffuse_factor(factors) == pytest.approx(DIFFUSE / TABLE[0], abs=0.02)
