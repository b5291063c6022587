import pytest

import railload
from railload.findings.blocks import Marked, Table
from railload.reports.inputs import inputs_section
from scenarios import bundled


def resolved(example="beijing-guangzhou", keys=None):
    return railload.load(example, keys).model_dump(mode="json", exclude_none=True)


def tables(scenario, varied=None):
    blocks = inputs_section(scenario, {}, varied or {}, sized=True).blocks
    return {block.title: block for block in blocks if isinstance(block, Table)}


def row(table, key):
    return next(each[1:] for each in table.rows if each[0] == key)


def numbers(tree):
    if isinstance(tree, dict):
        return [number for each in tree.values() for number in numbers(each)]
    if isinstance(tree, list):
        return [number for each in tree if isinstance(each, dict) for number in numbers(each)]
    return [tree] if type(tree) in {int, float} else []


@pytest.mark.parametrize("example", bundled.examples())
def test_a_study_shows_every_number_of_its_scenario(example):
    scenario = resolved(example)
    shown = [
        getattr(cell, "text", cell)
        for table in inputs_section(scenario, {}, {"variant": "any"}, sized=True).blocks
        if isinstance(table, Table)
        for cells in table.rows
        for cell in cells[1:]
    ]
    for number in numbers(scenario | {"sweep": {}}):  # a sweep's report lists those
        shown.remove(f"{number:.10g}")


def test_estimates_are_marked_and_the_users_own_values_are_not():
    found = tables(resolved(keys={"vehicle.volume_m3": 200, "weather.ground_albedo": 0.6}))
    assert row(found["hvac"], "outdoor_co2_ppm") == (Marked("420", surely=True), "default")
    assert row(found["vehicle"], "appliances_w") == (Marked("1500", surely=False), "preset")
    assert row(found["vehicle"], "volume_m3") == ("200", "scenario")
    assert row(found["weather"], "ground_albedo") == ("0.6", "scenario")
    assert "Qu, Li and Liu" in row(found["simulation"], "tolerance")[1]
    assert "estimates" in found["vehicle"].note


def test_defaults_that_played_no_part_are_left_out_and_the_users_own_are_not():
    def keys(cooling):
        plant = {"supply_air_m3_h": 9000, "cooling": {"capacity_kw": 30, **cooling}}
        return {each[0] for each in tables(resolved(keys={"equipment": plant}))["equipment"].rows}

    assert "cooling.cop" in keys({})
    assert not {"cooling.steam_kg_kwh", "cooling.cycling_loss", "min_exhaust_temp_c"} & keys({})
    assert "cooling.steam_kg_kwh" in keys({"kind": "steam-jet"}) & keys({"steam_kg_kwh": 3})
    assert "cooling.cycling_loss" in keys({"stages": 2})


def test_what_follows_from_a_cars_size_is_not_listed_as_given():
    car = {"length_m": 20, "width_m": 2.5, "height_m": 2, "k_w_m2k": 2}
    found = tables(resolved(keys={"vehicle": car}))["vehicle"]
    assert row(found, "volume_m3") == (Marked("85", surely=True), "the car's size")
    found = tables(resolved(keys={"vehicle": car | {"volume_m3": 90}}))["vehicle"]
    assert row(found, "volume_m3") == ("90", "scenario")


def test_a_material_is_marked_by_its_source():
    keys = {"constructions.roof.layers[0].material": "stainless_steel"}
    materials = tables(resolved(keys=keys))["materials"]
    assert row(materials, "stainless_steel")[0] == Marked("15", surely=True)
    assert row(materials, "foam")[1] == Marked("30", surely=False)
    assert row(materials, "steel")[0] == "50"


def test_a_varied_key_does_not_show_the_value_that_it_replaced():
    found = tables(resolved(), {"occupancy.passengers": "0, 60"})
    assert row(found["occupancy"], "passengers") == ("see above", "study")
    assert found["Set by the study"].rows == [("occupancy.passengers", "0, 60")]


def test_a_key_of_another_version_is_still_shown():
    scenario = resolved()
    scenario["hvac"]["retired_w"] = 5.0
    assert row(tables(scenario)["hvac"], "retired_w") == ("5", "scenario")


def test_a_study_of_presets_does_not_list_the_first_car_for_all():
    listed = tables(resolved(), {"vehicle.preset": "high-speed"})
    assert not {"vehicle", "vehicle.surfaces", "materials"} & set(listed)
    assert row(listed["occupancy"], "passengers")[0] == "118"
