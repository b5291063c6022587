"""Bad input gives one line that names the file, the key and the remedy."""

import pytest

import railload

LAYER = "constructions.roof.layers[1]"


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("occupancy.pasengers=3", ["occupancy.pasengers", 'Did you mean "passengers"?']),
        ("hvac.passengers=3", ["hvac.passengers", "[occupancy]"]),
        ("occupancy.passengers=-1", ["occupancy.passengers", "from 0 to 1000"]),
        ("occupancy.passengers=nan", ["occupancy.passengers", "finite"]),
        ("occupancy.passengers=many", ["occupancy.passengers", "a number"]),
        ("occupancy.passengers=true", ["occupancy.passengers", "a number"]),
        (f"{LAYER}.material=foma", [f"{LAYER}.material", 'Did you mean "foam"?']),
        (f"{LAYER}.thickness_mm=-70", [f"{LAYER}.thickness_mm", "out of range"]),
        (f"{LAYER}.thickness_mm=0.07", [LAYER, "looks like metres"]),
        (f"{LAYER}.thickness_mm=inf", [f"{LAYER}.thickness_mm", "finite"]),
        ("constructions.roof.layers[7].thickness_mm=5", ["no entry 7"]),
        ("vehicle.preset=yz25", ["vehicle.preset", 'Did you mean "yz25g"?']),
        ("vehicle.surfaces.roof.construction=rof", ['Did you mean "roof"?']),
        ("hvac.heating_setpoint_c=30", ["hvac.heating_setpoint_c", "above the cooling"]),
        ("route.file=timetabel.csv", ["route.file", 'Did you mean "timetable.csv"?']),
        ("route.timezone=Asia/Shanghia", ["route.timezone", 'Did you mean "Asia/Shanghai"?']),
        ("weather.files=none/*.epw", ["weather.files", "no file matches"]),
        ("simulation.step_s=7", ["simulation", "whole number of step_s"]),
        ("simulation.conduction=fast", ["simulation.conduction", '"recursive"']),
    ],
)
def test_a_bad_key(cli, tmp_path, setting, words):
    outcome = cli("run", "beijing-guangzhou", "--set", setting, "--json")
    assert (outcome.code, outcome.out, list(tmp_path.iterdir())) == (2, "", [])
    (line,) = outcome.err.splitlines()
    assert line.startswith("beijing-guangzhou: ") and all(word in line for word in words)


def test_weather_that_does_not_cover_the_journey(cli, cases):
    outcome = cli("run", cases / "moist-air" / "scenario.toml", "--set", "route.parked.hours=500")
    (line,) = outcome.err.splitlines()
    assert outcome.code == 2 and "weather.csv: the weather covers" in line and "2026-08-09" in line


def test_a_missing_scenario(cli):
    outcome = cli("run", "beijing-guangzou")
    assert outcome.code == 2 and 'Did you mean "beijing-guangzhou"?' in outcome.err


def test_broken_toml_names_its_line(tmp_path):
    (tmp_path / "car.toml").write_text('title = "car"\n[vehicle\n')
    with pytest.raises(railload.InputError, match=r"car\.toml: .*line 2"):
        railload.load(tmp_path / "car.toml")


def test_own_keys_override_a_preset_and_leave_the_rest():
    preset = railload.load("beijing-guangzhou")
    own = railload.load(preset, {f"{LAYER}.thickness_mm": 90})
    assert [layer.thickness_mm for layer in own.constructions["roof"].layers] == [2, 90, 5]
    assert preset.constructions["roof"].layers[1].thickness_mm == 70
    assert own.vehicle == preset.vehicle
