"""The functions beneath `wall`, `section`, `envelope` and `heater`."""

import inspect
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import railload
from railload.cli.app import app

LAYERS = [("steel", 3), ("own", 65), ("plywood", 10)]
OWN = {"own": {"conductivity_w_mk": 0.04, "density_kg_m3": 90, "specific_heat_j_kgk": 900}}
WALLS = {
    "materials": OWN,
    "constructions": {
        "<b>": {"layers": [{"material": name, "thickness_mm": mm} for name, mm in LAYERS]}
    },
}
PLAIN = {
    "materials": OWN,
    "rectangles": [
        {"material": name, "x_mm": [0, 500], "y_mm": y_mm}
        for name, y_mm in (("steel", [0, 3]), ("own", [3, 68]), ("plywood", [68, 78]))
    ],
}
JOIST = Path(railload.__file__).parent.parent / "scenarios/examples/framed-coach/floor.toml"
CALLS = {
    "wall": (["yz25g", "roof"], {"speed_kmh": 80, "step_s": 600}),
    "section": ([JOIST], {"terms": 30, "outside_temp_c": -5}),
    "envelope": (["yz25g"], {"speed_kmh": 50, "snow_mm": 100}),
    "heater": ([], {"power_kw": 3, "surface_temp_c": 70, "air_temp_c": 20}),
}


@pytest.mark.parametrize("name", CALLS)
def test_a_result_holds_and_shows_what_its_command_prints(cli, name):
    arguments, options = CALLS[name]
    result = getattr(railload, name)(*arguments, **options)
    flags = [f"--{key.replace('_', '-')}={value}" for key, value in options.items()]
    assert json.loads(json.dumps(result.summary)) == cli(name, *arguments, *flags, "--json").json
    printed = cli(name, *arguments, *flags)
    assert repr(result).split() == (printed.out + printed.err).split()
    assert "<table" in result._repr_html_()
    assert len(result.to_dataframe()) > 1


@pytest.mark.parametrize("name", CALLS)
def test_a_command_has_its_functions_defaults(name):
    (command,) = (
        each.callback for each in app.registered_commands if each.callback.__name__ == name
    )
    options = inspect.signature(command).parameters
    for key, parameter in inspect.signature(getattr(railload, name)).parameters.items():
        assert key in {"source", "overrides"} or parameter.default == options[key].default


def test_tables_hold_the_summarys_figures():
    body, joist = railload.envelope("yz25g", speed_kmh=[0, 90]), railload.section(JOIST, terms=4)
    parts = body.to_dataframe()
    assert parts.k_w_m2k @ parts.area_m2 == pytest.approx(body.k_w_m2k * body.area_m2)
    assert list(body.to_dataframe("speeds").speed_kmh) == [0, 90]
    assert list(body.to_dataframe("winter").part) == list(parts.part)
    assert set(body.to_dataframe("periodic").part) < set(parts.part)
    assert body.to_dataframe("limits").met.all()
    assert list(joist.to_dataframe("factors").z) == list(joist.z)
    inner = joist.to_dataframe("field").query("y_mm > 106.999")
    assert inner.temp_c.min() == pytest.approx(joist.coldest_inner_temp_c)


def test_wall_lists_the_fewest_terms_that_meet_the_tolerance():
    roof = railload.wall("yz25g", "roof")
    left_out = 1 - np.cumsum(roof.y) / roof.u_w_m2k
    assert left_out[-1] < 1e-4 <= left_out[-2]


def test_wall_exports_its_factors_and_roots(cli):
    found = cli("wall", "yz25g", "floor", "--terms", 7, "-o", "f.xlsx", "--json").json
    sheets = pd.read_excel("f.xlsx", None)
    assert list(sheets["factors"].y) == pytest.approx(found["y"], rel=1e-14)
    assert list(sheets["factors"].lag_s) == [3600 * j for j in range(7)]
    assert list(sheets["roots"].root_per_s) == pytest.approx(found["roots_per_s"], rel=1e-14)


@pytest.mark.parametrize("step_s", [60, 3600])
def test_a_section_of_plain_layers_has_the_factors_of_that_wall(step_s):
    drawn = railload.section(PLAIN, step_s=step_s, terms=40)
    wall = railload.wall(WALLS, "<b>", outside_film_w_m2k=16, step_s=step_s, terms=40)
    for name in "xyz":
        assert getattr(drawn, name) == pytest.approx(getattr(wall, name), abs=0.005 * wall.u_w_m2k)
    assert "&lt;b&gt;" in wall._repr_html_()


def test_a_sections_factors_sum_to_its_fields_u():
    joist = railload.section(JOIST, terms=200)
    assert [joist.x.sum(), joist.y.sum(), joist.z.sum()] == pytest.approx([joist.u_w_m2k] * 3)


def test_a_sections_materials_change_only_the_keys_that_they_give():
    scenario = {"materials": {"foam": {"conductivity_w_mk": 0.07}}}
    slab = [{"material": "foam", "x_mm": [0, 100], "y_mm": [0, 70]}]
    own = {"rectangles": slab, "materials": {"foam": {"density_kg_m3": 300}}}
    light, dense = (
        railload.section(each, materials=scenario, terms=3) for each in ({"rectangles": slab}, own)
    )
    assert dense.u_w_m2k == pytest.approx(1 / (1 / 16 + 1 + 1 / 8.7))
    assert dense.y[0] < 0.8 * light.y[0]


def test_factors_need_heat_capacities(cli, cases):
    outcome = cli("section", cases / "section" / "z-post.toml", "--step-s", 600)
    assert outcome.code == 2 and "conductivities alone" in outcome.err
    cavity = {"conductivity_w_mk": 0.2, "x_mm": [0, 50], "y_mm": [3, 68]}
    mixed = railload.section(PLAIN | {"rectangles": [*PLAIN["rectangles"], cavity]}, terms=3)
    assert "No heat is stored in rectangles[3]," in mixed.warnings[0]


@pytest.mark.parametrize(
    ("call", "complaint"),
    [
        (lambda: railload.wall("yz25g", "roof", step_s=float("nan")), "`step_s`: nan"),
        (lambda: railload.wall("yz25g", "roof", terms=2.5), "whole number"),
        (lambda: railload.wall("yz25g", "roof", speed_kmh=0, outside_film_w_m2k=9), "not both"),
        (lambda: railload.envelope("yz25g", inside_rh_pct=0.4), "from 1 to 100"),
        (lambda: railload.section(PLAIN).to_dataframe("factors"), 'no table "factors"'),
        (lambda: railload.compare([]), "at least one"),
    ],
)
def test_bad_arguments_are_named(call, complaint):
    with pytest.raises(railload.InputError, match=complaint):
        call()
