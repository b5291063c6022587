"""What a user is told about units, their number and their data sheets."""

import re

import pytest

import railload
from railload.findings.equipment import equipment_tables
from railload.findings.text import as_text
from scenarios.builders.plant_warnings import plant_warnings

PUMP = {"capacity_kw": 20}


@pytest.fixture
def with_sheet(tmp_path):
    """The example with two units of 29 kW, from a sheet under this title."""

    def scenario(title="", wet_bulbs_c=(16, 25), **keys):
        rows = [f"{t},{b},{46.5 - t / 2 + b - 22},12" for t in (25, 45) for b in wet_bulbs_c]
        header = "outdoor_c,wet_bulb_c,capacity_kw,power_kw"
        (tmp_path / "a.csv").write_text("\n".join([f'"{title}"', header, *rows]), "utf-8")
        keys = {"cooling.table": tmp_path / "a.csv", **keys}
        return railload.load("data-sheet", {f"equipment.{key}": keys[key] for key in keys})

    return scenario


def printed(scenario):
    return " ".join(as_text(equipment_tables(railload.run(scenario).summary)).split())


@pytest.mark.parametrize(
    ("title", "keys", "words"),
    [
        ("", {"heat_pump": PUMP}, "2 cooling units, but only one heat pump"),
        ("", {"heat_pump": PUMP | {"units": 1}}, None),
        ("Total of both roof units", {}, 'says "both roof units", but is read as one'),
        ("Leistung beider Geräte", {}, "counts 2 times"),
        ("For both units", {"cooling.units": 1, "supply_air_m3_h": 4500}, None),
        ("All units in kW", {}, None),
        ("Figures per unit; 2 units per car", {}, None),
        # 4,500 m³/h at 400 Pa and an efficiency of 0.5.
        ("Net capacity", {}, "fan's 1 kW in each unit counts twice"),
        ("Net capacity", {"fan": None}, None),
        ("Net weight 620 kg. Gross figures, not net", {}, None),
        ("", {"supply_air_m3_h": 4500}, "2 × 29 kW of cooling is 78 m³/h for each kW"),
        ("", {"cooling.units": 1}, "1 × 29 kW of cooling is 310 m³/h for each kW"),
        ("At 3,000 m³/h", {}, "is for 3,000 m³/h, but each unit gets 4,500"),
        ("Supply air 4 500 m3/h, fresh air 800 m3/h", {}, None),
        ("Condenser 12000 m3/h", {}, None),
    ],
)
def test_doubt_between_one_unit_and_all_is_told_once(with_sheet, title, keys, words):
    warnings = plant_warnings(with_sheet(title, **keys), 3600)
    assert [words in each for each in warnings] == [True] * bool(words)


def test_every_column_of_a_wide_table_is_shown_with_all_its_hours(with_sheet):
    text = printed(with_sheet(wet_bulbs_c=range(15, 25)))
    assert "°C 15 16 17 18 19 " in text
    assert "°C 20 21 22 23 24 " in text
    hours = re.findall(r"\d\.\d", text.partition("Hours of running")[2].partition("It ran")[0])
    assert sum(map(float, hours)) == pytest.approx(3.2, abs=0.1)  # the trip, in rounded cells
    assert "Supply air 2 4,500 m³/h 9,000 m³/h" in text


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({}, "0.150, the default"),
        ({"cooling.bypass_factor": 0.15}, "0.150, as the scenario gives it"),
        ({"cooling.sensible_kw": 18}, "the sensible capacity at an entering dry bulb of 29 °C"),
    ],
)
def test_the_bypass_factor_comes_with_its_source(with_sheet, keys, words):
    assert words in printed(with_sheet(**keys))


def test_sensible_capacities_count_at_the_dry_bulb_that_the_sheet_states(tmp_path):
    rows = [f"{t},{b},{b + 7},{42 - 1.2 * b},12" for t in (25, 45) for b in (19, 22)]
    header = "outdoor_c,wet_bulb_c,capacity_kw,sensible_kw,power_kw"

    def cooling(title, keys):
        (tmp_path / "a.csv").write_text("\n".join([title, header, *rows]), "utf-8")
        scenario = railload.load("data-sheet", {"equipment.cooling.table": tmp_path / "a.csv"})
        return railload.run(railload.load(scenario, keys)).summary["rated"]["cooling"]

    stated = cooling("Entering air 27 °C DB", {})
    assert (stated["bypass_from"], stated["bypass_dry_bulb_c"]) == ("table", 27)
    assert stated == cooling("Model A", {"equipment.cooling.rated_dry_bulb_c": 27})


def test_the_bunker_stands_beside_the_ice_melted():
    text = printed(railload.load("ice-and-steam"))
    assert "kg Ice that the bunkers hold 400 kg Time without ice none" in text
