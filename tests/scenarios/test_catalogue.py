import pytest

from scenarios.catalogue import fitted_with, read_catalogue
from scenarios.loading import load
from simcore.errors import InputError

HEADER = "name,cooling_kw,supply_air_m3_h"


@pytest.fixture
def read(tmp_path):
    def units(text):
        (tmp_path / "units.csv").write_text(text)
        return read_catalogue(load("sizing", {"sizing.catalogue": tmp_path / "units.csv"})).units

    return units


def test_units_come_from_the_smallest_up_and_in_our_units(read):
    units = read("Model,Capacity (W),Airflow (m3/s)\nbig,29000,1.25\nsmall,9000,0.5\n")
    assert [unit.name for unit in units] == ["small", "big"]
    assert units[1].figures == pytest.approx({"cooling_kw": 29, "supply_air_m3_h": 4500})


def test_a_column_that_is_not_understood_is_named(tmp_path):
    (tmp_path / "units.csv").write_text(f"{HEADER},cutoff\nA,29,4500,45\n")
    catalogue = read_catalogue(load("sizing", {"sizing.catalogue": tmp_path / "units.csv"}))
    assert catalogue.warnings[0].endswith("no part in the choice: cutoff.")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"{HEADER}\nA,29000,4500\n", "line 2.*cooling_kw"),
        (f"{HEADER}\nA,29,4500\nB,,4500\n", "line 3: cooling_kw is empty"),
        (f"{HEADER}\nA,29,4500\nA,35,4500\n", 'line 3: "A" stands twice'),
        (f"{HEADER}\n,29,4500\n", "line 2: the unit has no name"),
        (f"{HEADER},stages\nA,29,4500,1.5\n", "line 2: stages"),
        ("name,cooling_kw\nA,29\n", "supply_air_m3_h"),
    ],
)
def test_a_faulty_catalogue_is_refused_by_line(read, text, words):
    with pytest.raises(InputError, match=f"units.csv.*{words}"):
        read(text)


@pytest.mark.parametrize(("location", "heater_kw"), [("supply", 12), ("cabin", 12 + 15)])
def test_units_replace_the_scenarios_own_and_keep_the_rest(read, location, heater_kw):
    (unit,) = read(f"{HEADER},heating_kw,stages\nA,10,1500,4,2\n")
    own = {
        "supply_air_m3_h": 9000,
        "heat_recovery_effectiveness": 0.5,
        "heater": {"capacity_kw": 15, "location": location},
    }
    scenario = load("sizing", {"equipment": own, "sizing.units": 3})
    fitted = fitted_with(unit, scenario, scenario.equipment).equipment
    assert (fitted.supply_air_m3_h, fitted.heater.capacity_kw) == (4500, heater_kw)
    assert (fitted.cooling.capacity_kw, fitted.cooling.units, fitted.cooling.stages) == (10, 3, 2)
    assert fitted.heat_recovery_effectiveness == 0.5


def test_a_unit_may_bring_its_table_or_its_slopes(read, tmp_path):
    rows = [f"{t},{b},{60 - t + b / 2},12" for t in (30, 40) for b in (18, 24)]
    (tmp_path / "a.csv").write_text("\n".join(["outdoor_c,wet_bulb_c,capacity_kw,power_kw", *rows]))
    sloped, tabled = read(f"{HEADER},table,cop_per_k_outdoor\nA,,4500,a.csv,\nB,29,4500,,-0.03\n")
    assert tabled.figures["cooling_kw"] == 60 - 35 + 22 / 2
    own = {"supply_air_m3_h": 9000, "cooling": {"capacity_kw": 20, "cop": 3}}
    scenario = load("sizing", {"equipment": own})
    first = fitted_with(tabled, scenario, scenario.equipment).equipment
    assert (first.cooling.table, first.cooling.capacity_kw) == (str(tmp_path / "a.csv"), None)
    second = fitted_with(sloped, scenario, first).equipment.cooling
    assert (second.table, second.capacity_kw, second.cop_per_k_outdoor) == (None, 29, -0.03)
    with pytest.raises(InputError, match=r"units\.csv: line 2: no file .*b\.csv"):
        read(f"{HEADER},table\nA,,4500,b.csv\n")


@pytest.fixture
def beside_a_reversible_unit(tmp_path):
    """The catalogue's warnings, and each unit as it is fitted."""
    rows = [f"{t},{b},{60 - t + b / 2},12" for t in (30, 40) for b in (18, 24)]  # 36 kW when rated
    (tmp_path / "a.csv").write_text("\n".join(["outdoor_c,wet_bulb_c,capacity_kw,power_kw", *rows]))
    (tmp_path / "b.csv").write_text("outdoor_c,capacity_kw,power_kw\n-7,12,6\n7,20,7\n")
    own = {
        "supply_air_m3_h": 9000,
        "reheat_kw": 9,
        "cooling": {"capacity_kw": 20, "stages": 4, "cop": 3.3},
        "heat_pump": {"capacity_kw": 15, "stages": 4, "defrost": "timed"},
    }

    def fit(text):
        (tmp_path / "units.csv").write_text(text)
        keys = {"equipment": own, "hvac.max_relative_humidity_pct": 65}
        scenario = load("sizing", keys | {"sizing.catalogue": tmp_path / "units.csv"})
        catalogue = read_catalogue(scenario)
        fitted = (fitted_with(unit, scenario, scenario.equipment) for unit in catalogue.units)
        return catalogue.warnings, [each.equipment for each in fitted]

    return fit


def test_an_empty_cell_is_a_part_that_the_unit_lacks(beside_a_reversible_unit):
    warnings, (bare, zero, staged, tabled) = beside_a_reversible_unit(
        f"{HEADER},heat_pump_kw,heat_pump_table,stages,min_load,reheat_kw\n"
        "A,20,3000,,,,,\nB,21,3000,0,,,,\nC,22,3000,18,,2,,5\nD,23,3000,,b.csv,,0.4,\n"
    )
    assert warnings == []
    assert (bare.heat_pump, zero.heat_pump, bare.heater) == (None, None, None)
    assert (bare.cooling.stages, bare.reheat_kw, staged.reheat_kw) == (None, 0, 10)
    assert (staged.cooling.stages, staged.heat_pump.stages) == (2, 2)
    for part in (tabled.cooling, tabled.heat_pump):
        assert (part.stages, part.min_load_share, part.units) == (None, 0.4, 2)
    assert (staged.heat_pump.capacity_kw, tabled.heat_pump.defrost) == (18, "timed")


def test_what_the_scenario_lends_to_a_unit_is_told(beside_a_reversible_unit):
    (pump, cop), (first, _) = beside_a_reversible_unit(f"{HEADER},cop\nA,20,3000,\nB,21,3000,2\n")
    assert "every unit is judged with that of the scenario" in pump
    assert cop.endswith("cop is empty for A, so the scenario's 3.3 stands in.")
    assert (first.heat_pump.capacity_kw, first.cooling.cop) == (15, 3.3)


def test_a_row_that_disagrees_with_its_table_is_pointed_out(beside_a_reversible_unit):
    (cooling, heating), _ = beside_a_reversible_unit(
        f"{HEADER},table,heat_pump_kw,heat_pump_table\n"
        "A,36.5,4500,a.csv,20,b.csv\nB,18,4500,a.csv,,\nC,,4500,a.csv,25,b.csv\n"
    )
    assert "line 3: cooling_kw is 18, but its table gives 36 at 35 °C outdoors" in cooling
    assert "line 4: heat_pump_kw is 25, but its table gives 20 at 7 °C outdoors" in heating
