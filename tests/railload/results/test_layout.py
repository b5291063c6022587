"""The result file as other programs see it, and leave it."""

import subprocess
import sys

import h5py
import numpy as np
import pytest
import xarray

import railload
from railload.results.key_units import unit_of_key

EXAMPLE = "beijing-guangzhou"


@pytest.fixture
def day(tmp_path):
    return railload.run(EXAMPLE, tmp_path / "day.h5").path


def test_a_file_of_one_day_is_small(day):
    with h5py.File(day) as file:
        datasets = len(file)
    # An index of chunks in the manner of HDF5 1.8 would take over 2 kB for each dataset.
    assert day.stat().st_size < 1600 * datasets


def test_a_truncation_keeps_its_series_by_wall_speed_and_term(tmp_path):
    walls = railload.load(EXAMPLE, {"constructions.gap/ä": {"layers": [{"resistance_m2k_w": 1}]}})
    stored = railload.truncation(walls, tmp_path / "t.h5", speed_kmh=[120, 0], terms=[3])
    assert stored.summary == railload.truncation(walls, speed_kmh=[120, 0], terms=[3]).summary
    assert "y" not in stored.to_dataframe()
    floor = railload.wall(walls, "floor", speed_kmh=120, terms=20)
    with xarray.open_dataset(stored.path, engine="h5netcdf") as data:
        assert data.y.dims == ("wall", "speed", "term") and data.y.units == "W m-2 K-1"
        own = data.sel(wall="floor", speed=120)
        for name in ("x", "y", "z", "truncation_error"):
            np.testing.assert_array_equal(own[name][:20], getattr(floor, name))
        np.testing.assert_array_equal(own.roots_per_s.dropna("root"), floor.roots_per_s)
        assert data.roots_per_s.sel(wall="gap/ä").isnull().all()


def test_what_a_user_added_is_passed_over(day):
    before = railload.open_results(day).to_dataframe()
    with h5py.File(day, "r+") as file:
        file["notes/measured"] = np.ones((3, 4))
        file["picture"], file["mine"], file["title"] = np.ones((5, 6, 3)), file["time"][:], "A"
        file["lost"] = h5py.SoftLink("/nowhere")
    assert railload.open_results(day).to_dataframe().equals(before)


def test_a_file_that_another_program_holds_is_not_called_broken(day, monkeypatch):
    monkeypatch.delenv("HDF5_USE_FILE_LOCKING", raising=False)
    hold = "import h5py, sys; file = h5py.File(sys.argv[1], 'r+'); print(flush=True); input()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", hold, day], **pipes) as other:
        try:
            other.stdout.readline()
            with pytest.raises(railload.InputError, match="another program has it open"):
                railload.open_results(day)
        finally:
            other.kill()
    assert railload.open_results(day).summary["cooling_kwh"] > 0


def test_varied_keys_have_their_units(tmp_path):
    vary = {"materials.foam.density_kg_m3": [30], "occupancy.co2_l_h": [15]}
    with h5py.File(railload.sweep(EXAMPLE, vary, output=tmp_path / "s.h5").path) as file:
        assert [file[key].attrs["units"] for key in vary] == ["kg m-3", "L h-1"]


@pytest.mark.parametrize(
    ("key", "unit"),
    [
        ("materials.foam.conductivity_w_mk", "W m-1 K-1"),
        ("constructions.layers.layers[1].resistance_m2k_w", "m2 K W-1"),
        ("constructions.roof.air_gap_temps_c[0]", "degC"),
        ("simulation.wall_terms.side_c", "1"),
        ("weather.design_days.Wuhan.wind_speed_m_s", "m s-1"),
        ("vehicle.outside_film", "W m-2 K-1"),
        ("route.parked.hours", "h"),
        ("equipment.cooling.cop_per_k_outdoor", "K-1"),
        ("occupancy.passengers", "1"),
    ],
)
def test_a_keys_unit_follows_its_declaration(key, unit):
    assert unit_of_key(key) == unit
