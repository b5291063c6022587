"""The envelope methods against ISO 10211, ISO 13786, a fine grid and the handbook's coaches."""

import json

import numpy as np
import pytest
from scipy.interpolate import RegularGridInterpolator

from simcore.conduction.wall import Wall, slab
from simcore.envelope.field import Boundary, graded, settled_field, temperatures
from simcore.envelope.periodic import periodic_response
from simcore.envelope.section import Rectangle, Section

KCAL_H = 1.163


def published(cases, name):
    return json.loads((cases / "published" / f"{name}.json").read_text())


def test_iso_10211_case_1(cases):
    case = published(cases, "iso-10211-case-1")
    shape = case["geometry"]
    column = Rectangle(1.0, (0, shape["width"]), (0, shape["height"]))
    grid = graded(Section((column,), 1, 1).blocks, 3)
    held = {"inside": shape["top_C"], "left": shape["left_C"], "outside": shape["bottom_C"]}
    field = temperatures(grid, {side: Boundary(1e9, temp) for side, temp in held.items()})
    points = [[(y, x) for x in shape["x"]] for y in shape["y_rows_top_first"]]
    found = RegularGridInterpolator((grid.y_m, grid.x_m), field)(points)
    assert np.abs(found - case["expected_C"]).max() < case["tolerance_K"]


def test_iso_10211_case_2(cases):
    case = published(cases, "iso-10211-case-2")
    top_mm, air = 47.5, case["boundaries"]  # the case has its outside face on top
    rectangles = tuple(
        Rectangle(
            each["k"],
            tuple(x / 1000 for x in each["x"]),
            tuple((top_mm - y) / 1000 for y in reversed(each["y"])),
        )
        for each in case["rectangles"]
    )
    field = settled_field(Section(rectangles, 1 / air["top"]["R"], 1 / air["bottom"]["R"]))
    at = RegularGridInterpolator((field.grid.y_m, field.grid.x_m), 20 * field.factors)
    for name, point in case["expected"]["points"].items():
        found = at(((top_mm - point["y"]) / 1000, point["x"] / 1000))
        assert found == pytest.approx(point["T_C"], abs=case["tolerance"]["K"]), name
    assert field.u_w_m2k * 0.5 * 20 == pytest.approx(
        case["expected"]["heat_flow_W_per_m"], abs=case["tolerance"]["W_per_m"]
    )


def test_iso_13786_d1_to_its_printed_digits(cases):
    case = published(cases, "iso-13786-d1")
    outside, concrete, inside = case["layers"]
    wall = Wall((slab(*(concrete[key] for key in ("L", "k", "rho", "cp"))),), 1 / inside["R"])
    found = periodic_response(wall, 1 / outside["R"], case["period_s"])
    assert {
        "penetration_depth_m": round(concrete["L"] * 2**0.5 / found.inertia, 3),
        "U": round(found.transmittance_w_m2k / found.decrement, 2),
        "Y11_inside": round(found.inside_admittance_w_m2k, 2),
        "Y22_outside": round(found.outside_admittance_w_m2k, 2),
        "Y12": round(found.transmittance_w_m2k, 2),
        "Y12_lag_h": round(found.lag_s / 3600, 1),
    } == case["expected"]


def test_z_post_agrees_with_a_fine_grid(cli, cases):
    expected = json.loads((cases / "section" / "expected.json").read_text())["finite_difference"]
    found = cli("section", cases / "section" / "z-post.toml", "--json").json["u_w_m2k"]
    assert found["finite_difference"] == pytest.approx(expected, rel=0.005)
    assert found["arcs"] == pytest.approx(expected, rel=0.1)  # as its authors claim


def test_steel_coach_has_the_k_of_table_2(cli):
    found = cli("envelope", "steel-coach", "--json").json
    areas, ks = (81.3, 18.0, 22.7, 76.5, 67.0), (0.9, 1.0, 3.0, 0.8, 0.7)
    assert found["area_m2"] == pytest.approx(265.5)
    assert found["k_w_m2k"] / KCAL_H == pytest.approx(np.average(ks, weights=areas), abs=0.001)


def test_steel_coach_at_rest_is_within_its_measured_range(cli):
    found = cli("envelope", "steel-coach", "--speed-kmh", "0", "--json").json
    for figures in (found, found["speeds"][0]):  # at the rating film, and in still air
        assert 0.92 < figures["k_w_m2k"] / KCAL_H < figures["k_with_leakage_w_m2k"] / KCAL_H < 1.10


def test_wooden_coach_has_the_k_of_table_1(cli):
    found = cli(
        "envelope", "wooden-coach", "--set", "simulation.combined_films=true", "--json"
    ).json
    assert found["area_m2"] == pytest.approx(225)
    for name, middle in {"floor": 0.95, "roof": 1.0, "left": 1.045, "left_windows": 3.0}.items():
        assert found["parts"][name]["k_w_m2k"] / KCAL_H == pytest.approx(middle, abs=0.002)
    # The table gives each part a range of 12 % or more either way, and only the whole exactly.
    assert found["k_w_m2k"] / KCAL_H == pytest.approx(1.13, rel=0.02)


def test_25g_coach_is_just_within_the_chinese_limit_with_a_film_of_16(cli):
    found = cli("envelope", "yz25g", "--json").json
    assert found["outside_film_w_m2k"] == 16
    assert 0.99 * 1.16 < found["k_w_m2k"] <= 1.16
