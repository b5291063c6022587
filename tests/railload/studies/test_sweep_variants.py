import pytest

from railload import InputError, load, open_results, run, sweep

Z35 = "beijing-guangzhou"
SET_POINT, PEOPLE = "hvac.cooling_setpoint_c", "occupancy.passengers"
TABLE = """
[sweep.variants.warmer]
hvac.cooling_setpoint_c = 28

[sweep.variants."no limit, few people"]
without = ["hvac.max_relative_humidity_pct"]
"occupancy.passengers" = 20
"""


def test_each_variant_equals_its_keys_run_alone(cli, tmp_path):
    cli("init", "own")
    with (tmp_path / "own/scenario.toml").open("a") as file:
        file.write(TABLE)
    more = ("--variant", f"both:{SET_POINT}=24", "--variant", f"both:{PEOPLE}=5")
    found = cli("sweep", "own", *more, "-o", "s.h5", "--report", "r.html", "--json").json
    expected = {
        "base": {},
        "warmer": {SET_POINT: 28},
        "no limit, few people": {"hvac.max_relative_humidity_pct": None, PEOPLE: 20},
        "both": {SET_POINT: 24, PEOPLE: 5},
    }
    assert found["variants"] == expected
    for case, (name, keys) in zip(open_results("s.h5").cases, expected.items(), strict=True):
        assert case == {"variant": name} | run(load("own", keys)).summary
    kwh = {case["variant"]: case["cooling_kwh"] for case in open_results("s.h5").cases}
    ranked = sorted(list(expected)[1:], key=kwh.get)
    assert [each["name"] for each in found["savings"]] == ranked
    assert "no limit, few people" in (tmp_path / "r.html").read_text(encoding="utf-8")


def test_variants_run_at_each_point_of_a_grid_and_an_idle_one_is_named():
    variants = {"idle": {"sizing.units": 3}, "today": {}, "warmer": {SET_POINT: 28}}
    result = sweep(Z35, {PEOPLE: [0, 50]}, variants=variants, workers=1)
    names = [(case[PEOPLE], case["variant"]) for case in result.cases]
    assert names == [(people, name) for people in (0, 50) for name in ("today", "idle", "warmer")]
    (idle,) = [text for text in result.summary["warnings"] if "changed no figure" in text]
    assert '"idle"' in idle


def test_resume_sees_a_change_within_a_variant(tmp_path):
    sweep(Z35, None, tmp_path / "s.h5", variants={"a": {PEOPLE: 1}}, workers=1)
    with pytest.raises(InputError, match="changes in the varied keys"):
        sweep(Z35, None, tmp_path / "s.h5", variants={"a": {PEOPLE: 2}}, resume=True)


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        (["--variant", "a:hvac.cooling_setpont_c=2"], 'in the variant "a"'),
        (["--variant", f"{PEOPLE}=2"], "has no name"),
        (["--variant", f"a:{PEOPLE}=2", "--vary", f"{PEOPLE}=1,2"], "would undo"),
        (["--variant", 'a:without=["hvac.cooling_setpont_c"]'], "cannot be removed"),
        (["--set", "sweep.variants.a=3"], "a table of its own"),
    ],
)
def test_a_bad_variant_is_refused_before_any_case_runs(cli, tmp_path, options, complaint):
    outcome = cli("sweep", Z35, *options)
    assert outcome.code == 2 and complaint in outcome.err and not any(tmp_path.iterdir())
