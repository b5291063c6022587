import pytest

AIRS = "--surface-temp-c", 60, "--air-temp-c", 20


@pytest.fixture
def heater(cli):
    return lambda *options: cli("heater", *AIRS, *options)


def test_figures_by_hand_with_tabled_air(heater):
    found = heater("--power-kw", 10, "--gap-mm", 20, "--json").json
    # Air at 40 °C and 1 atm, from the usual tables (recalled). They differ by 2 % among themselves.
    conductivity, viscosity, diffusivity = 0.0272, 17.0e-6, 24.0e-6
    height_m = 9.81 / 313.15 * 40 * 0.02**4 / (5120 * viscosity * diffusivity)
    assert found["fin_height_mm"] == pytest.approx(1000 * height_m, rel=0.02)
    assert found["area_m2"] == pytest.approx(3e4 * 0.02 / (16 * conductivity * 40), rel=0.02)
    assert found["warnings"] == []
    optimum = found["bar_cohen_rohsenow"]
    assert found["gap_mm"] / optimum["gap_mm"] == pytest.approx(5120**0.25 / 2.714)
    assert optimum["area_m2"] > found["area_m2"]
    assert optimum["volume_m3"] < found["volume_m3"]


def test_height_gives_back_its_gap(heater):
    height_mm = heater("--power-kw", 10, "--gap-mm", 17, "--json").json["fin_height_mm"]
    found = heater("--power-kw", 10, "--fin-height-mm", height_mm, "--json").json
    assert found["gap_mm"] == pytest.approx(17)


def test_surface_grows_as_the_root_of_the_pressure_falls(heater):
    low, high = (heater("--power-kw", 5, "--pressure-kpa", p, "--json").json for p in (64, 100))
    assert low["area_m2"] / high["area_m2"] == pytest.approx(10 / 8)


@pytest.mark.parametrize(("gap_mm", "words"), [(50, "not laminar"), (5, "no thin laminar layer")])
def test_flow_outside_the_laminar_range_is_warned_of(heater, gap_mm, words):
    assert words in heater("--power-kw", 10, "--gap-mm", gap_mm).err


def test_derivation_can_be_shown(heater):
    assert (
        "fin height = Delta_T*H**4*beta*g/(5120*a*nu)" in heater("--power-kw", 1, "--symbolic").out
    )


def test_power_comes_from_a_sizing_result_and_no_other(cli, heater):
    heating_kw = cli("size", "framed-coach", "-o", "size.h5", "--json").json["heating_kw"]
    assert heater("--sizing", "size.h5", "--json").json["power_kw"] == heating_kw["max"] > 0
    found = heater("--sizing", "size.h5", "--exceeded-pct", 2, "--json").json
    assert found["power_kw"] == heating_kw["2"]
    assert any(text.startswith("size.h5: ") and "design day" in text for text in found["warnings"])
    cli("run", "framed-coach", "-o", "run.h5")
    assert "no sizing result" in heater("--sizing", "run.h5").err


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ((), "give either --power-kw"),
        (("--power-kw", 1, "--sizing", "a.h5"), "give either --power-kw"),
        (("--sizing", "a.h5"), "no such file"),
        (("--power-kw", "nan"), "--power-kw"),
        (("--power-kw", 20_000), "--power-kw"),
        (("--power-kw", 1, "--gap-mm", 0.02), "--gap-mm"),
        (("--power-kw", 1, "--gap-mm", 10, "--fin-height-mm", 50), "not both"),
        (("--power-kw", 1, "--air-temp-c", 60), "at least 1 K warmer"),
    ],
)
def test_bad_input_gets_a_message(heater, options, complaint):
    outcome = heater(*options)
    assert (outcome.code, outcome.out) == (2, "")
    assert complaint in outcome.err
