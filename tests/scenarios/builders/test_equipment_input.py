"""Mistakes in `hvac` and `equipment`, and the bundled cars and examples that use them."""

import pytest

import railload
from scenarios.builders.walls import surface_wall
from scenarios.loading import load_design
from simcore.errors import InputError


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("equipment.supply_air_m3_h", 2000, "cannot carry the 2360 m³/h of fresh air"),
        ("equipment.recirculated_share", 0.7, "recirculated_share: this and hvac both set"),
        ("equipment.cooling.min_coil_temp_c", 24, "cannot cool the cabin to 22 °C"),
        ("equipment.cooling.capacity_kw", 29_000, "equipment.cooling.capacity_kw"),
        ("equipment.fan.ducts.main.width_mm", 0.8, "ducts.main.width_mm"),
        ("equipment.fan.ducts.main.diameter_mm", 300, "give diameter_mm alone"),
        ("equipment.fan.fittings.outlet.flow_share", 1, "outlet: the air would pass at 78 m/s"),
        ("equipment.fan.filters.filter.rated_air_m3_h", 1.1, "equipment.fan: the losses come to"),
        ("hvac.heating_setpoint_c", 24, "24 °C is above the cooling set point of 22 °C"),
        ("hvac.min_relative_humidity_pct", 70, "is above max_relative_humidity_pct"),
    ],
)
def test_refusals(key, value, message):
    with pytest.raises(InputError, match=message):
        railload.run(railload.load("real-equipment", {key: value}))


@pytest.mark.parametrize(
    ("keys", "doubt"),
    [
        ({"equipment.humidifier_kg_h": 5}, "humidifier_kg_h never runs"),
        ({"hvac.heating_setpoint_c": None}, "heater never runs"),
        ({"hvac.cooling_setpoint_c": None}, "cooling never runs"),
        ({"equipment.reheat_kw": 5, "equipment.cooling": None}, "reheat_kw never runs"),
        ({"equipment.supply_air_m3_h": 3000}, "of the coil's 58 kW"),
        ({"hvac.outages.late": {"start_h": 30, "hours": 1}}, "outages.late has no effect"),
    ],
)
def test_doubts(keys, doubt):
    def doubted(overrides):
        warnings = railload.run(railload.load("real-equipment", overrides)).summary["warnings"]
        return any(doubt in text for text in warnings)

    assert doubted(keys)
    assert not doubted({})


def test_freezer_with_an_air_conditioners_rating_is_doubted():
    scenario = railload.load("refrigerated-wagon", {"equipment.cooling.rated_wet_bulb_c": None})
    assert any("is a guess" in text for text in railload.run(scenario).summary["warnings"])


@pytest.mark.parametrize(
    ("preset", "area_m2", "k_w_m2k"),
    [("insulated-wagon", 164, 0.45 * 1.163), ("high-speed", 290, 1.2), ("sleeper", 297, 1.114)],
)
def test_presets_have_the_k_that_they_state(preset, area_m2, k_w_m2k):
    design = load_design(preset)
    surfaces, windows = design.vehicle.surfaces, design.vehicle.windows.values()
    parts = [(s.area_m2, surface_wall(design, n, s).u_w_m2k(16)) for n, s in surfaces.items()]
    parts += [(window.area_m2, window.u_w_m2k) for window in windows]
    assert sum(area for area, _ in parts) == area_m2
    assert sum(area * u for area, u in parts) / area_m2 == pytest.approx(k_w_m2k, rel=2e-3)


def test_power_failure_prints_its_minutes(cli):
    summary = cli("run", "power-failure", "--json").json
    # 118 people at 18 l/h fill 187 m³ from 1,297 ppm, less what 60 m³/h of leakage takes.
    assert summary["until_co2_above_min"] == pytest.approx(21.1, abs=0.3)
    printed = cli("run", "power-failure").out
    assert f"{summary['until_temp_above_min']:.1f} min after the outage starts" in printed
    assert "Up to 5,000 ppm" in printed


def test_more_recirculation_gives_a_drier_and_staler_cabin(cli):
    cli("sweep", "recirculation", "-o", "grid.h5")
    cases = cli("compare", "grid.h5", "--json").json["cases"]
    at_rest = [case for case in cases if case["route.parked.speed_kmh"] == 0]
    for name, rising in (("max_cabin_rh_pct", False), ("max_co2_ppm", True)):
        values = [case[name] for case in at_rest]
        assert len(set(values)) == 4
        assert values == sorted(values, reverse=not rising)


def test_wagon_recovers_from_its_breakdown():
    rows = railload.run("refrigerated-wagon").to_dataframe()
    assert rows.cabin_temp_c[[47, 143]].to_numpy() == pytest.approx(-18)
    assert rows.cabin_temp_c.idxmax() == 71


def test_ventilated_coach_stays_warmer_than_outdoors():
    rows = railload.run("ventilation-only").to_dataframe()
    assert (rows.cabin_temp_c > rows.outdoor_temp_c + 2).all()
    assert not rows.cooling_total_w.any()


@pytest.mark.parametrize(("location", "fogs"), [("cabin", True), ("supply", False)])
def test_steam_that_cold_supply_air_cannot_hold_gives_a_warning(location, fogs):
    equipment = {
        "supply_air_m3_h": 2400,
        "humidifier_kg_h": 50,
        "heater": {"capacity_kw": 90, "location": location},
    }
    changes = {"equipment": equipment, "hvac.min_relative_humidity_pct": 40}
    warnings = railload.run(railload.load("harbin-winter", changes)).summary["warnings"]
    assert any("humidifier's steam" in text for text in warnings) == fogs
