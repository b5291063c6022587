import pandas as pd
import pytest

from railload import compare, load, run, sweep

PEOPLE = "occupancy.passengers"


@pytest.fixture
def swept(cli):
    cli("sweep", "beijing-guangzhou", "--vary", f"{PEOPLE}=-1,40,80", "-o", "s.h5")
    return [run(load("beijing-guangzhou", {PEOPLE: count})).summary for count in (40, 80)]


def test_json_holds_the_cases_and_their_differences(cli, swept):
    few, many = swept
    found = cli("compare", "s.h5", "--json").json
    assert found["cases"][1:] == [{PEOPLE: 40, **few}, {PEOPLE: 80, **many}]
    assert found["baseline"] == 1
    failed, base, other = found["differences"]
    assert set(failed.values()) == {None} and set(base.values()) == {0}
    assert other["difference_cooling_kwh"] == many["cooling_kwh"] - few["cooling_kwh"]
    assert other["change_cooling_kwh_pct"] == pytest.approx(
        100 * (many["cooling_kwh"] / few["cooling_kwh"] - 1)
    )


def test_the_table_shows_chosen_figures_against_a_chosen_baseline(cli, swept):
    few, many = (summary["max_co2_ppm"] for summary in swept)
    outcome = cli("compare", "s.h5", "--baseline", 2, "--figures", "max_co2_ppm")
    assert [line.split() for line in outcome.out.strip().splitlines()[-3:]] == [
        ["0", "-1", "failed"],
        ["1", "40", f"{few:,.0f}", f"{few - many:+,.1f}"],
        ["2", "80", f"{many:,.0f}", "base"],
    ]
    assert "Case 0 failed" in outcome.err


@pytest.mark.parametrize(("name", "read"), [("t.csv", pd.read_csv), ("t.xlsx", pd.read_excel)])
def test_several_files_are_exported_with_what_sets_them_apart(cli, swept, name, read):
    cli("run", "beijing-guangzhou", "--set", "hvac.cooling_setpoint_c=24", "-o", "=r.h5")
    assert "setpoint_c" in cli("compare", "s.h5", "=r.h5", "-o", name).out
    table = read(name)
    assert list(table[PEOPLE]) == [-1, 40, 80, 118]
    assert list(table["hvac.cooling_setpoint_c"]) == [26, 26, 26, 24]
    assert table.file[3] == ("'=r.h5" if name == "t.csv" else "=r.h5")
    assert table.cooling_kwh[2] == pytest.approx(swept[1]["cooling_kwh"], rel=1e-14)
    assert list(table.error.notna()) == [True, False, False, False]
    assert "--force" in cli("compare", "s.h5", "-o", name).err


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        (["--baseline", 0], "case 0 failed"),
        (["--baseline", 3], "from 0 to 2"),
        (["--figures", "cooling_kw"], 'mean "cooling_kwh"'),
        (["-o", "t.txt"], ".csv or .xlsx"),
        (["other.h5"], "no such file"),
    ],
)
def test_bad_input_is_refused(cli, swept, options, complaint):
    outcome = cli("compare", "s.h5", *options)
    assert (outcome.code, outcome.out) == (2, "") and complaint in outcome.err


def test_the_function_takes_files_and_results_in_memory(cli, swept):
    assert compare("s.h5").summary == cli("compare", "s.h5", "--json").json
    both = compare([run("beijing-guangzhou"), "s.h5"], baseline=2, figures=["cooling_kwh"])
    table = both.to_dataframe()
    assert list(table.file) == ["result 0", *["s.h5"] * 3]
    assert table.difference_cooling_kwh[3] == swept[1]["cooling_kwh"] - swept[0]["cooling_kwh"]
    assert "base" in repr(both) and "warning: s.h5: Case 0 failed" in both._repr_html_()


def test_variants_are_ranked_by_cost_against_the_base_at_their_own_point(cli):
    rates = {"price_per_kwh": 0.1, "co2_kg_kwh": 0.3}
    scenario = load("beijing-guangzhou", {"rates": {"cooling": rates, "heating": rates}})
    variants = {
        "warmer": {"hvac.cooling_setpoint_c": 28},
        "cooler": {"hvac.cooling_setpoint_c": 24},
    }
    variants["longer"] = {"route.speed_factor": 0.5}
    sweep(scenario, {PEOPLE: [40, 80]}, "v.h5", variants=variants, workers=1)
    found = cli("compare", "v.h5", "--json").json
    assert [each["name"].split()[0] for each in found["savings"]] == ["warmer"] * 2 + ["cooler"] * 2
    best = found["savings"][0]
    keys = {PEOPLE: found["cases"][best["case"]][PEOPLE]}
    base, own = (run(load(scenario, keys | more)).summary for more in ({}, variants["warmer"]))
    saved_kwh = base["cooling_kwh"] + base["heating_kwh"] - own["cooling_kwh"] - own["heating_kwh"]
    assert [best["saved_kwh"], best["saved_cost"], best["saved_co2_kg"]] == pytest.approx(
        [saved_kwh, 0.1 * saved_kwh, 0.3 * saved_kwh]
    )
    assert best["difference_mean_ppd_pct"] > 0
    assert any("leave out 2" in text for text in found["warnings"])
    assert "Savings against the base" in cli("compare", "v.h5").out
