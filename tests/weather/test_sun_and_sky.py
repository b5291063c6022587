import numpy as np
import pandas as pd
import pvlib
import pytest
from hypothesis import given
from hypothesis import strategies as st

import railload
from simcore.glazing import angle_factors
from weather.sky import erbs_beam, perez_sky
from weather.sun import sun_at


@given(st.floats(-89, 89), st.floats(-180, 180), st.integers(1980, 2060))
def test_the_sun_is_within_two_hundredths_of_a_degree_of_spa(latitude, longitude, year):
    times = pd.date_range(f"{year}-01-01", periods=60, freq="149h", tz="UTC")
    spa = pvlib.solarposition.spa_python(times, latitude, longitude)
    zenith, azimuth = np.radians(spa["zenith"]), np.radians(spa["azimuth"])
    sun = sun_at(np.array([time.timestamp() for time in times]), latitude, longitude)
    level = sun.east * np.sin(azimuth) + sun.north * np.cos(azimuth)
    length = np.sqrt(sun.east**2 + sun.north**2 + sun.up**2)
    cosine = (np.sin(zenith) * level + sun.up * np.cos(zenith)) / length
    assert np.degrees(np.arccos(np.minimum(cosine, 1))).max() < 0.02


@given(st.floats(0.01, 0.8), st.floats(0, 85))
def test_erbs_agrees_with_pvlib(clearness, zenith_deg):
    up, above_air = np.cos(np.radians(zenith_deg)), pvlib.irradiance.get_extra_radiation(100)
    ghi = 0.999 * clearness * above_air * up
    expected = pvlib.irradiance.erbs(ghi, zenith_deg, 100)["dni"]
    assert erbs_beam(ghi, up, above_air) == pytest.approx(expected, rel=1e-9)


def test_perez_on_an_upright_face_agrees_with_pvlib():
    """But no part of our sky is negative, as pvlib's is where its F1 passes 1."""
    grid = np.meshgrid(np.linspace(20, 300, 15), np.linspace(0, 900, 20), np.linspace(10, 84, 15))
    dhi, dni, zenith_deg = (axis.ravel() for axis in grid)
    air_mass = pvlib.atmosphere.get_relative_airmass(zenith_deg)
    parts = pvlib.irradiance.perez(
        90, 0, dhi, dni, 1366, zenith_deg, 0, air_mass, return_components=True
    )
    isotropic, circumsolar, horizon = (
        next(values for name, values in parts.items() if name.endswith(part))
        for part in ("isotropic", "circumsolar", "horizon")
    )
    f1, zenith = 1 - 2 * isotropic / dhi, np.radians(zenith_deg)
    assert 0 < (f1 > 1).mean() < 0.1
    around_sun, rest = np.vectorize(perez_sky)(dhi, dni, np.cos(zenith), 1366.0)
    close = {"rtol": 1e-3, "atol": 0.01}
    np.testing.assert_allclose(around_sun * np.sin(zenith), circumsolar / f1.clip(1), **close)
    np.testing.assert_allclose(rest, (isotropic.clip(0) + horizon).clip(0), **close)


def test_glass_reflects_as_in_pvlib():
    cosines = np.linspace(0, 1, len(angle_factors(1)))
    # pvlib has one face and a pane has two, which matters only near grazing.
    steep = cosines > 0.75
    expected = pvlib.iam.physical(np.degrees(np.arccos(cosines[steep])), K=0.095, L=1)
    assert angle_factors(1)[steep] == pytest.approx(expected, abs=0.01)
    assert angle_factors(1)[0] == 0 and (angle_factors(2) <= angle_factors(1) + 1e-12).all()


@pytest.mark.parametrize("heading_deg", [0, 115])
def test_each_face_gets_the_sun_that_pvlib_gives_its_bearing(heading_deg):
    times = pd.date_range("2026-07-20 05:00", periods=14 * 60 + 1, freq="1min", tz="+08:00")
    place = pvlib.location.Location(31, 114)
    sun, sky = place.get_solarposition(times), place.get_clearsky(times, model="simplified_solis")
    sky["ghi"] = sky["dhi"] + sky["dni"] * np.cos(np.radians(sun["zenith"])).clip(lower=0)
    bearings = {"front": 0, "right": 90, "rear": 180, "left": 270}
    surface = {"area_m2": 1, "construction": "wall", "solar_absorptance": 1, "emissivity": 0}
    parked = {"latitude_deg": 31, "longitude_deg": 114, "heading_deg": heading_deg, "hours": 10}
    rows = railload.run(
        {
            "constructions": {"wall": {"layers": [{"resistance_m2k_w": 1}]}},
            "vehicle": {
                "volume_m3": 1,
                "outside_film": 10,
                "surfaces": {face: {"facing": face, **surface} for face in bearings},
            },
            "route": {"parked": {**parked, "start": "2026-07-20T07:00+08:00"}},
            "weather": {"files": [sky.assign(temp_air=0.0, relative_humidity=50)]},
        }
    ).to_dataframe()
    for face, bearing in bearings.items():
        expected = pvlib.irradiance.get_total_irradiance(
            90, heading_deg + bearing, sun["zenith"], sun["azimuth"], **sky, albedo=0.2,
            dni_extra=pvlib.irradiance.get_extra_radiation(times), model="perez",
        )["poa_global"]  # fmt: skip
        hourly = expected.rolling(2).mean().resample("1h", closed="right", label="right").mean()
        assert 10 * rows[f"{face}_sol_air_c"].to_numpy() == pytest.approx(hourly[3:13], abs=2)
