import json

import mpmath as mp
import numpy as np
import pytest

from railload import load, open_results, run
from railload.studies.truncation import truncation

Z35 = "beijing-guangzhou"
CONVOLUTION = {"simulation.conduction": "convolution"}
# The roof of tests/cases/walls: thickness in m, conductivity, heat capacity per volume.
ROOF = [(0.002, 50, 7850 * 480), (0.07, 0.035, 30 * 1380), (0.005, 0.15, 600 * 2510)]


def roof_error(terms, film):
    """δ from the response to a ramp by Talbot's inversion, which uses no roots."""

    def b(s):
        matrix = mp.matrix([[1, 1 / mp.mpf(film)], [0, 1]])
        for thickness, conductivity, capacity in ROOF:
            r, u = (
                mp.mpf(thickness) / conductivity,
                thickness * mp.sqrt(s * capacity / conductivity),
            )
            cosh, sinh = mp.cosh(u), mp.sinh(u)
            matrix *= mp.matrix([[cosh, r * sinh / u], [u * sinh / r, cosh]])
        return (matrix * mp.matrix([[1, mp.mpf(1) / 8], [0, 1]]))[0, 1]

    with mp.workdps(30):
        now, before = (
            mp.invertlaplace(lambda s: 1 / (s * s * b(s)), 3600 * n) for n in (terms, terms - 1)
        )
        return float(1 - (now - before) / 3600 * b(mp.mpf("1e-50")))


def entry(table, construction, speed_kmh):
    (found,) = (
        r for r in table if (r["construction"], r["speed_kmh"]) == (construction, speed_kmh)
    )
    return found


@pytest.fixture(scope="module")
def walls(cases):
    return truncation(cases / "walls/walls.toml", speed_kmh=[0, 120], tolerance=1e-15).summary


@pytest.mark.parametrize(("speed_kmh", "film"), [(0, 9), (120, 9 + 3.5 * 120**0.66)])
def test_the_error_is_exact_down_to_1e_15(walls, speed_kmh, film):
    errors = entry(walls["series"], "roof", speed_kmh)["truncation_error"]
    needed = entry(walls["terms_needed"], "roof", speed_kmh)["terms"]
    exact = {terms: roof_error(terms, film) for terms in (3, needed - 1, needed)}
    for terms, error in exact.items():
        assert errors[terms - 1] == pytest.approx(error, rel=1e-8, abs=0)
    assert exact[needed] < 1e-15 <= exact[needed - 1]


def test_the_factors_and_the_error_sum_to_u(walls):
    for series, wall in zip(walls["series"], walls["terms_needed"], strict=True):
        left_out = 1 - np.cumsum(series["y"]) / wall["u_w_m2k"]
        np.testing.assert_allclose(series["truncation_error"], left_out, atol=1e-12)


def test_cut_offs_matter_only_if_the_faster_roots_are_dropped():
    rows = truncation("yz25g", speed_kmh=[0]).summary["root_cutoffs"]
    for wall in (rows[:4], rows[4:8], rows[8:]):
        assert [row["cutoff"] for row in wall] == [25, 40, 50, 100]
        assert wall[0]["roots"] < wall[-1]["roots"]
        assert wall[0]["uncorrected_factor_error"] > wall[-1]["uncorrected_factor_error"] > 1e-6
        assert all(row["factor_error"] < max(np.exp(-row["cutoff"]), 1e-13) for row in wall)


def test_a_wall_remembers_equally_long_at_any_step():
    for wall in np.reshape(truncation("yz25g", speed_kmh=[0]).summary["steps"], (3, -1)):
        memory_s = wall[-1]["terms"] * wall[-1]["step_s"]
        assert all(abs(r["terms"] * r["step_s"] - memory_s) < 1.5 * r["step_s"] for r in wall)


def test_the_command_gives_terms_for_each_wall_and_speed(cli, cases):
    found = cli("truncation", cases / "walls/walls.toml", "--json").json["terms_needed"]
    terms = {
        name: [entry(found, name, speed)["terms"] for speed in (0, 50, 120)]
        for name in ("roof", "side", "floor")
    }
    assert terms == {"roof": [5, 4, 4], "side": [8, 7, 7], "floor": [15, 15, 15]}


def test_the_costs_on_a_journey_lead_from_recursive_to_a_cut_series(tmp_path):
    result = truncation(Z35, tmp_path / "t.h5", terms=[3, 10])
    found = result.summary
    assert found == json.loads(json.dumps(truncation(Z35, terms=[3, 10]).summary))
    combined = run(load(Z35, {"simulation.combined_films": True})).summary
    assert found["reference"]["cooling_kwh"] == combined["cooling_kwh"]
    for cost in found["term_costs"]:
        alone = run(load(Z35, CONVOLUTION | {"simulation.terms": cost["terms"]})).summary
        parts = (found["step_cost"], found["switching_cost"], cost)
        for name in ("cooling_kwh", "peak_cooling_kw"):
            total = found["reference"][name] + sum(part["difference"][name] for part in parts)
            assert total == pytest.approx(alone[name], rel=1e-12)
    assert found["switching_cost"]["conduction_error_pct"] > 1
    assert open_results(tmp_path / "t.h5").to_dataframe().case.nunique() == 7


def test_switching_costs_nothing_at_a_constant_film():
    still = load("term-counts", {"weather.design_days.Wuhan.wind_speed_m_s": 0})
    found = truncation(still, terms=[2]).summary
    # What is left comes from the reference film of `recursive`.
    assert found["switching_cost"]["conduction_error_pct"] < 1e-3
    assert found["step_cost"]["conduction_error_pct"] > 0.1
    assert found["term_costs"][0]["conduction_error_pct"] > 1


def test_walls_are_studied_even_if_the_journey_cannot_run():
    found = truncation(load(Z35, {"route.file": "lost.csv"})).summary
    assert len(found["terms_needed"]) == 9 and "term_costs" not in found
    assert "lost.csv" in found["warnings"][0]


def test_auto_takes_each_walls_count_from_the_tolerance():
    bare = {f"vehicle.surfaces.{name}.frames_u_w_m2k": 0 for name in ("roof", "left", "floor")}
    scenario = load(Z35, CONVOLUTION | bare | {"simulation.tolerance": 1e-7})
    summary = run(scenario).summary
    needed = truncation("yz25g", speed_kmh=[0], tolerance=1e-7).summary["terms_needed"]
    assert [summary["terms"][n] for n in ("roof", "left", "floor")] == [r["terms"] for r in needed]
    assert not any("Too few" in text for text in summary["warnings"])


def test_counts_can_be_set_per_wall_and_too_few_give_a_warning():
    counts = {"simulation.terms": 10, "simulation.wall_terms.roof": 20}
    summary = run(load(Z35, CONVOLUTION | counts)).summary
    assert [summary["terms"][name] for name in ("roof", "left", "floor")] == [20, 10, 10]
    (warning,) = (text for text in summary["warnings"] if "Too few" in text)
    assert '"floor"' in warning


def test_tables_are_printed_and_findings_kept_without_a_journey(cli):
    assert "switching sets by speed" in cli("truncation", Z35, "--terms", "5").out
    found = cli("truncation", "yz25g", "--speed-kmh", "0:100:50", "-o", "t.h5", "--json").json
    assert found == open_results("t.h5").summary | {"output": "t.h5"}
    assert "holds no cases" in cli("compare", "t.h5").err


@pytest.mark.parametrize(
    "options",
    [
        ["--speed-kmh", "fast"],
        ["--speed-kmh", "-5"],
        ["--speed-kmh", "0:700:1"],
        ["--tolerance", "0"],
        ["--tolerance", "nan"],
        ["--step-s", "nan"],
        ["--terms", "2.5"],
    ],
)
def test_bad_options_are_refused(cli, options):
    outcome = cli("truncation", "yz25g", *options)
    assert outcome.code == 2 and options[0] in outcome.err
