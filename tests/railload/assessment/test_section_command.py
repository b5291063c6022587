from pathlib import Path

import pytest
from matplotlib.figure import Figure

from railload.plots.section import cross_section

PLAIN = """
[[rectangles]]
material = "foam"
x_mm = [0, 500]
y_mm = [0, 70]
"""


def piece(x_mm, y_mm, stuff='material = "steel"'):
    return f"[[rectangles]]\n{stuff}\nx_mm = {x_mm}\ny_mm = {y_mm}\n"


@pytest.fixture
def section(cli):
    def call(text, *options):
        Path("cut.toml").write_text(text)
        return cli("section", "cut.toml", *options)

    return call


def test_plain_wall_by_hand(section):
    found = section(PLAIN, "--outside-temp-c", -10, "--json").json
    u = 1 / (1 / 16 + 2 + 1 / 8.7)
    assert list(found["u_w_m2k"].values()) == pytest.approx([u] * 3)
    assert found["heat_flow_w_m"] == pytest.approx(u * 0.5 * 30)
    assert found["coldest_inner"]["temp_c"] == pytest.approx(20 - 30 * u / 8.7)
    assert found["frames_u_w_m2k"] == pytest.approx(0, abs=1e-8)
    assert (found["notes"], found["warnings"]) == ({}, [])


def test_deviations_and_the_doubt_about_metal_are_shown(cli, cases):
    file = cases / "section" / "z-post.toml"
    found = cli("section", file, "--json").json
    u = found["u_w_m2k"]
    for method in ("sections", "arcs"):
        deviation = 100 * (u[method] / u["finite_difference"] - 1)
        assert found["deviation_pct"][method] == pytest.approx(deviation)
        assert f"{deviation:+.1f} %" in cli("section", file).out
    assert "too far apart" in found["notes"]["sections"]


def test_method_that_does_not_apply_gives_its_reason_and_no_number(section):
    text = PLAIN + piece([200, 220], [20, 50])
    assert section(text, "--json").json["u_w_m2k"]["arcs"] is None
    shown = section(text).out
    assert "does not apply" in shown
    assert "metal skin" in shown


def test_materials_can_come_from_a_scenario(section):
    Path("car.toml").write_text("[materials.foam]\nconductivity_w_mk = 0.07")
    found = section(PLAIN, "--materials", "car.toml", "--json").json
    assert found["u_w_m2k"]["finite_difference"] == pytest.approx(1 / (1 / 16 + 1 + 1 / 8.7))


def test_picture_is_written_and_not_replaced_unasked(section):
    assert section(PLAIN, "-o", "cut.png").code == 0
    assert Path("cut.png").read_bytes().startswith(b"\x89PNG")
    assert "--force" in section(PLAIN, "-o", "cut.png").err


def test_picture_marks_the_coldest_point(cli, cases):
    file, ax = cases / "section" / "z-post.toml", Figure().subplots()
    coldest = cli("section", file, "--json").json["coldest_inner"]
    assert cross_section(file, ax, outside_temp_c=-20) is ax
    assert ax.lines[0].get_xydata()[0] == pytest.approx((coldest["x_mm"], 78))
    assert f"{coldest['temp_c']:.1f} °C" in ax.texts[0].get_text()


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (piece([10, 13], [0, 50]) + PLAIN, "rectangles[0] is wholly covered"),
        (
            PLAIN + piece([0, 10], [0, 30]) + piece([10, 20], [30, 70]),
            "only at the point x = 10 mm, y = 30 mm",
        ),
    ],
)
def test_doubtful_drawings_are_warned_of(section, text, warning):
    outcome = section(text)
    assert outcome.code == 0
    assert warning in outcome.err


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("", "rectangles: this is missing"),
        (PLAIN + piece([0, 400], [70, 72]), "from x = 400 mm, y = 70 mm to x = 500 mm, y = 72 mm"),
        (piece([0, 0.5], [0, 0.078]), "looks like metres"),
        (piece([0, 500], [5, 70]), "Put the outside face at 0"),
        (piece([500, 0], [0, 70]), "rectangles[0]: x_mm runs from 500 to 0"),
        (piece([0, 500], 70), "rectangles[0].y_mm: 70 does not fit"),
        (piece([0, 500], "[0, nan]"), "rectangles[0].y_mm"),
        (piece([0, 500], [0, 70], 'material = "fom"'), 'Did you mean "foam"?'),
        (piece([0, 500], [0, 70], "conductivity_w_mk = -1"), "out of range"),
        (piece([0, 500], [0, 70], ""), "exactly one of material and conductivity_w_mk"),
        (PLAIN + "inside_film_w_m2k = 8", "rectangles[0].inside_film_w_m2k: unknown key"),
        (PLAIN * 501, "at most 500"),
    ],
    ids=lambda value: value[:30],
)
def test_bad_file_is_named_with_its_fault(section, text, complaint):
    outcome = section(text)
    assert (outcome.code, outcome.out) == (2, "")
    assert outcome.err.startswith("cut.toml: ")
    assert complaint in outcome.err
