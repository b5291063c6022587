"""A surface that names a section."""

import hashlib
import json
import shutil
import subprocess
import sys

import pytest

import railload
from railload.engine.plan import make_plan
from scenarios.builders.sections import surface_field
from scenarios.builders.walls import section_files, surface_wall

KEY = "vehicle.surfaces.body.section"


@pytest.fixture
def framed(cases, tmp_path):
    """The car of the moist-air case has the Z post's layers and films."""
    shutil.copytree(cases / "moist-air", tmp_path, dirs_exist_ok=True)
    shutil.copy(cases / "section" / "z-post.toml", tmp_path)
    return lambda others=None: railload.load(
        tmp_path / "scenario.toml", {KEY: "z-post.toml", **(others or {})}
    )


def test_journey_carries_the_frames_heat_flow(framed, cases):
    u = json.loads((cases / "section" / "expected.json").read_text())["finite_difference"]
    last = railload.run(framed()).to_dataframe().iloc[-1]
    assert last["conduction_w"] == pytest.approx(u * 300 * (35 - 26), rel=0.005)


@pytest.mark.parametrize("film", [9, 90])
def test_equivalent_wall_follows_the_section_to_other_films(framed, film):
    scenario = framed()
    surface = scenario.vehicle.surfaces["body"]
    expected = surface_field(scenario, surface, film).u_w_m2k
    assert surface_wall(scenario, "body", surface).u_w_m2k(film) == pytest.approx(
        expected, rel=0.01
    )


def test_section_follows_the_scenarios_materials():
    def floor_u(overrides):
        scenario = railload.load("framed-coach", overrides)
        return surface_wall(scenario, "floor", scenario.vehicle.surfaces["floor"]).u_w_m2k(16)

    # Foam that conducts as the joist does leaves a plain wall.
    expected = 1 / (1 / 16 + 0.002 / 50 + 0.105 / 0.14 + 1 / 5.8)
    assert floor_u({"materials.foam.conductivity_w_mk": 0.14}) == pytest.approx(expected)


def test_each_file_is_listed_once_with_its_checksum(framed, tmp_path):
    (file,) = section_files(framed())
    assert file.sha256 == hashlib.sha256((tmp_path / "z-post.toml").read_bytes()).hexdigest()
    names = [file.name for file in section_files(railload.load("framed-coach"))]
    assert names == ["floor.toml", "side.toml"]


@pytest.mark.parametrize(
    ("overrides", "complaint"),
    [
        # The section's U of 0.7544, less the thicker wall's 0.3937.
        ({"constructions.side.layers[1].thickness_mm": 80}, "not the same wall.*= 0.361"),
        ({"vehicle.surfaces.body.frames_u_w_m2k": 0.3}, "count the frames twice"),
        ({KEY: "z-pots.toml"}, f'{KEY}: no file "z-pots.toml".*Did you mean "z-post.toml"'),
        ({KEY: "weather.csv"}, f"{KEY}: weather.csv: this is not valid TOML"),
    ],
)
def test_section_that_does_not_fit_is_refused(framed, overrides, complaint):
    with pytest.raises(railload.InputError, match=complaint):
        railload.run(framed(overrides))


def test_journey_stops_at_a_frame_that_was_painted_over(framed, tmp_path):
    with (tmp_path / "z-post.toml").open("a") as file:
        file.write('[[rectangles]]\nmaterial = "foam"\nx_mm = [0, 500]\ny_mm = [3, 68]')
    with pytest.raises(
        railload.InputError, match=r"z-post.toml: rectangles\[3\] is wholly covered"
    ):
        railload.run(framed())


def test_walls_without_a_section_need_no_solver(child_env):
    code = (
        "import sys, railload, scenarios.builders.body, scenarios.builders.walls as body\n"
        "car = railload.load('beijing-guangzhou')\n"
        "body.surface_wall(car, 'roof', car.vehicle.surfaces['roof'])\n"
        "assert 'simcore.envelope.field' not in sys.modules and 'scipy.sparse' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], env=child_env, check=True)


def test_a_section_replaces_a_presets_frames_and_counts_among_the_inputs(cases):
    post = cases / "section" / "z-post.toml"
    scenario = railload.load("beijing-guangzhou", {"vehicle.surfaces.left.section": post})
    assert scenario.vehicle.surfaces["left"].frames_u_w_m2k == 0
    assert scenario.vehicle.surfaces["right"].frames_u_w_m2k > 0
    assert str(post) in [file.name for file in make_plan(scenario).files]
