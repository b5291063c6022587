import numpy as np
import pytest

import railload
from railload import InputError, load, run, sweep
from railload.studies.sweep.draws import sobol
from railload.studies.sweep.effects import effects_on
from railload.studies.sweep.samples import make_samples
from scenarios import bundled

Z35 = "beijing-guangzhou"
APPLIANCES, PEOPLE = "vehicle.appliances_w", "occupancy.passengers"
GLASS = "vehicle.windows.*.g_value"


def test_the_shares_of_the_ishigami_function():
    a, b, shares = 7, 0.1, sobol(3, 1024)
    x, y, z = (np.pi * (2 * shares - 1)).T
    figure = np.sin(x) + a * np.sin(y) ** 2 + b * z**4 * np.sin(x)
    of_x, of_y, together = (1 + b * np.pi**4 / 5) ** 2 / 2, a**2 / 8, 8 * b**2 * np.pi**8 / 225
    found = effects_on(figure, shares, "xyz")
    assert [each["key"] for each in found] == ["y", "x", "z"]
    expected = np.array([of_y, of_x, 0]) / (of_x + of_y + together)
    assert [each["share"] for each in found] == pytest.approx(expected, abs=0.01)


def test_two_gains_in_a_cooled_car_spread_as_their_sum_does():
    """The energy is a constant plus two even draws, 1 and 2 kW wide: a trapezium."""
    fixed = {PEOPLE: 100, "vehicle.appliances_radiant_share": 0, "occupancy.radiant_share": 0}
    scenario = load(Z35, fixed | {APPLIANCES: 1000, "occupancy.sensible_w": 70})
    ranges = {APPLIANCES: (1000, 2000), "occupancy.sensible_w": "70:90", "sizing.units": [1, 3]}
    found, least = sweep(scenario, ranges, samples=128, workers=1).summary, run(scenario).summary
    hours, tail_kw = least["duration_h"], np.sqrt(0.05 * 2 * 1 * 2)
    added_kw = (
        np.array([*found["percentiles"]["cooling_kwh"].values()]) - least["cooling_kwh"]
    ) / hours
    assert added_kw == pytest.approx([tail_kw, 1.5, 3 - tail_kw], abs=0.08)
    effects = found["effects"]["cooling_kwh"]
    assert [each["key"] for each in effects] == ["occupancy.sensible_w", APPLIANCES, "sizing.units"]
    assert [each["share"] for each in effects] == pytest.approx([0.8, 0.2, 0], abs=0.01)
    assert [each["change"] / hours for each in effects] == pytest.approx([2, 1, 0], abs=0.01)
    assert found["varied"]["sizing.units"] == [1, 3]


def test_the_presets_ranges_reach_terminal_and_report_and_a_case_equals_its_run(cli, tmp_path):
    outcome = cli("sweep", Z35, "--samples", 20, "-o", "s.h5", "--report", "r.html")
    result, page = railload.open_results("s.h5"), (tmp_path / "r.html").read_text("utf-8")
    advice = next(line for line in outcome.out.splitlines() if line.startswith("To be surer"))
    assert advice[:60] in page and "ranking are rough" in outcome.err
    varied = {key: result.cases[7][key] for key in result.summary["varied"]}
    assert result.cases[7] == varied | run(load(Z35, varied)).summary
    left, right = (varied[GLASS.replace("*", f"{side}_windows")] for side in ("left", "right"))
    assert left == right != 0.7
    with pytest.raises(InputError, match="sweep_effects"):
        railload.plots.sweep_lines(result)


def test_resume_draws_the_same_samples(tmp_path):
    def stop(share):
        if share > 0.2:
            raise KeyboardInterrupt

    ranges, options = {PEOPLE: [0, 100]}, {"samples": 32, "workers": 1}
    with pytest.raises(KeyboardInterrupt):
        sweep(Z35, ranges, tmp_path / "s.h5", progress=stop, **options)
    resumed = sweep(Z35, ranges, tmp_path / "s.h5", resume=True, **options).summary
    assert 0 < resumed.pop("resumed_count") < 32
    assert resumed == sweep(Z35, ranges, **options).summary


def test_correlated_ranges_are_drawn_so_and_stay_within_their_ends():
    tied = {"from": 1000, "to": 2000, "correlations": {PEOPLE: -0.9}}
    scenario = load(Z35, {"sweep.ranges": {APPLIANCES: tied, PEOPLE: [50.0, 100.0]}})
    watts, people = make_samples(scenario, {}, 256).values.values()
    assert np.corrcoef(watts, people)[0, 1] == pytest.approx(-0.9, abs=0.02)
    assert 50 <= min(people) < 53 and 97 < max(people) <= 100
    assert make_samples(scenario, {}, 64).values[PEOPLE] == people[:64]


def origins(changes, given=None):
    drawn = make_samples(load(Z35, changes), given or {}, 64)
    return {key: each.origin for each in drawn.uncertain for key in each.keys}


def test_ranges_come_from_the_command_and_the_scenario_or_else_the_preset():
    stated = {"sweep.ranges": {APPLIANCES: [1, 2], PEOPLE: ["-10%", "+10%"]}}
    assert origins(stated, {PEOPLE: "1:2"}) == {APPLIANCES: "scenario", PEOPLE: "command"}
    assert origins({})[APPLIANCES] == "preset" and APPLIANCES not in origins({APPLIANCES: 900})
    both = origins({"sweep.ranges": {APPLIANCES: [1, 2], "preset": True}})
    assert both == origins({}) | {APPLIANCES: "scenario"}


@pytest.mark.parametrize("preset", bundled.presets())
def test_each_range_of_a_preset_moves_a_key_and_both_its_ends_run(preset):
    scenario = load("ventilation", {"sweep": None, "vehicle": {"preset": preset}})
    drawn = make_samples(scenario, {}, 64)
    assert [each.name for each in drawn.uncertain] == list(bundled.preset(preset)["ranges"])
    for end in (min, max):
        run(load(scenario, {key: end(values) for key, values in drawn.columns().items()}))


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        (["--vary", f"{PEOPLE}=10:30:5"], "no range to draw from"),
        (["--vary", f"{PEOPLE}=30:10"], "a lower and a higher end"),
        (["--vary", f"{PEOPLE}=-30:10"], "out of range"),
        (["--vary", "occupancy.pasengers=1:10"], 'mean "passengers"'),
        (["--vary", "vehicle.windows.*.g=0.1:0.2"], "no key of this name"),
        (["--vary", f"{GLASS}=0.1:0.2", "--vary", "vehicle.windows.l*.g_value=0:1"], "two ranges"),
        (["--variant", f"a:{PEOPLE}=1"], "not both"),
        (["--samples", "3"], "--samples: these ranges need at least 20"),
    ],
)
def test_bad_ranges_are_refused(cli, options, complaint):
    outcome = cli("sweep", Z35, "--samples", 64, *options)
    assert outcome.code == 2 and complaint in outcome.err
