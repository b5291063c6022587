"""Data sheets, part load, frost, drying and the older plants, against hand calculations."""

import math

import numpy as np
import psychrolib as psy
import pytest

import railload
from railload.results.result import contents_of

SEA_LEVEL_PA = 101_325
DRY = {"relative_humidity_pct": 0}
MINUTES = {"output_step_s": 60}
FIXED = {"capacity_per_k_wet_bulb": 0, "capacity_per_k_outdoor": 0, "cop_per_k_wet_bulb": 0}
FAN = {"pressure_rise_pa": 300}  # 500 W at 3,000 m³/h
ICE_KJ_KG = 333.5 + 7 * 4.186


def last(box, day=None, **tables):
    return box(day, **tables)[1].iloc[-1]


def cooled(cooling, **others):
    return {"supply_air_m3_h": 3000, "cooling": {"capacity_kw": 10, **FIXED, **cooling}, **others}


@pytest.fixture
def sheet(tmp_path):
    """Capacity falls by 0.2 kW and power rises by 0.1 kW for each kelvin outdoors."""
    path = tmp_path / "unit.csv"
    rows = [
        f"{t},{b},{20 - 0.2 * t + 0.3 * b},{1 + 0.1 * t}" for t in (25, 30, 40) for b in (15, 39)
    ]
    path.write_text("\n".join(["outdoor_c,wet_bulb_c,capacity_kw,power_kw", *rows]))
    return path


@pytest.mark.parametrize(("outdoor_c", "read_c"), [(33, 33), (43, 43), (23, 23), (18, 20)])
def test_table_is_interpolated_and_extended_but_not_far_towards_ease(box, sheet, outdoor_c, read_c):
    share = 0.9 if outdoor_c < 30 else 0.7
    summary, rows = box(
        {"max_temp_c": outdoor_c, "relative_humidity_pct": 100 * share},
        occupancy={"passengers": 500},
        hvac={"cooling_setpoint_c": 10, "heating_setpoint_c": None},
        equipment={
            "supply_air_m3_h": 9000,
            "recirculated_share": 0,
            "cooling": {"table": sheet, "units": 2},
        },
    )
    humidity, row = psy.GetHumRatioFromRelHum(outdoor_c, share, SEA_LEVEL_PA), rows.iloc[-1]
    bulb_c = psy.GetTWetBulbFromHumRatio(outdoor_c, humidity, SEA_LEVEL_PA)
    assert row.entering_wet_bulb_c == pytest.approx(bulb_c, abs=3e-3)
    assert row.cooling_total_w == pytest.approx(2000 * (20 - 0.2 * read_c + 0.3 * bulb_c), rel=1e-4)
    assert row.electric_w == pytest.approx(2000 * (1 + 0.1 * read_c))
    is_beyond = not 25 <= outdoor_c <= 40
    assert summary["cooling_beyond_table_h"] == pytest.approx(6 * is_beyond)
    assert any("beyond this table" in text for text in summary["warnings"]) == is_beyond
    assert np.sum(summary["data_sheets"]["cooling"]["running_h"]) == pytest.approx(6)


def test_table_is_an_input_file_and_overrides_the_lines_with_a_warning(sheet):
    result = railload.run(railload.load("real-equipment", {"equipment.cooling.table": sheet}))
    assert str(sheet) in contents_of(result).cases[0].inputs
    assert (
        "equipment.cooling.capacity_kw has no effect beside a table." in result.summary["warnings"]
    )


def test_sensible_capacity_comes_back_at_the_rating_point(box):
    share = psy.GetRelHumFromTWetBulb(29, 22, SEA_LEVEL_PA)
    cooling = {"capacity_kw": 20, "sensible_kw": 12, "rated_outdoor_c": 29}
    row = last(
        box,
        {"max_temp_c": 29, "relative_humidity_pct": 100 * share},
        occupancy={"passengers": 250},
        hvac={"cooling_setpoint_c": 10, "heating_setpoint_c": None},
        equipment={"supply_air_m3_h": 3000, "recirculated_share": 0, "cooling": cooling},
    )
    assert row.cooling_total_w == pytest.approx(20_000, rel=1e-4)
    assert row.condensate_kg_h / 3600 * (2501e3 + 1860 * 29) == pytest.approx(8000, rel=1e-3)


@pytest.mark.parametrize(
    ("sensible_kw", "words"), [(9.9, "no latent"), (9, "too high"), (2, "too low")]
)
def test_sensible_capacity_that_no_coil_has_is_refused(box, sensible_kw, words):
    with pytest.raises(railload.InputError, match=words):
        box(equipment=cooled({"sensible_kw": sensible_kw}, supply_air_m3_h=1500))


@pytest.mark.parametrize(
    ("keys", "lowest_w"),
    [({"stages": 1}, 10_000), ({"stages": 2}, 5000), ({"min_load_share": 0.4}, 4000), ({}, 2700)],
)
def test_cycling_below_the_lowest_stage_costs_power(box, keys, lowest_w):
    row = last(box, DRY, equipment=cooled({"cycling_loss": 0.25, **keys}))
    load = 2700 / lowest_w
    assert row.cooling_running_share == pytest.approx(load / (1 - 0.25 * (1 - load)))
    assert row.electric_w == pytest.approx(2700 / 2.4 / (1 - 0.25 * (1 - load)))


@pytest.mark.parametrize("fresh_m3_h", [0, 600])
def test_fan_on_demand_runs_with_the_unit_and_for_the_fresh_air(box, fresh_m3_h):
    plant = cooled({"stages": 1, "cycling_loss": 0}, fan={**FAN, "runs": "on-demand"})
    row = last(box, DRY, hvac={"fresh_air_m3_h": fresh_m3_h}, equipment=plant)
    fresh = fresh_m3_h / 3000
    running = (2700 + fresh * (1006 * 9 + 500)) / (10_000 - (1 - fresh) * 500)
    assert row.fan_w == pytest.approx(500 * (fresh + (1 - fresh) * running))
    assert (row.cabin_temp_c, row.fresh_air_m3_h) == pytest.approx((26, fresh_m3_h))


@pytest.mark.parametrize(("location", "running"), [("supply", 9000 / 20_500), ("cabin", 0)])
def test_fan_on_demand_serves_a_heater_in_its_air_alone(box, location, running):
    heater = {"capacity_kw": 20, "location": location}
    plant = {"supply_air_m3_h": 3000, "heater": heater, "fan": {**FAN, "runs": "on-demand"}}
    row = last(box, {"max_temp_c": -10}, equipment=plant)
    assert (row.fan_w, row.electric_w) == pytest.approx((500 * running, 9000))


@pytest.mark.parametrize(("outdoor_c", "speed"), [(23, 0.4), (35, 2700 / 4000), (45, 1)])
def test_variable_fan_follows_the_load_and_the_fan_laws(box, outdoor_c, speed):
    plant = cooled({}, fan={**FAN, "runs": "variable"}, min_air_share=0.4)
    row = last(box, {**DRY, "max_temp_c": outdoor_c}, equipment=plant)
    assert (row.supply_air_m3_h, row.fan_w) == pytest.approx((3000 * speed, 500 * speed**3))


def test_defrost_on_demand(box):
    plant = {"supply_air_m3_h": 3000, "heat_pump.capacity_kw": 5}
    row = last(box, {"max_temp_c": 2, "relative_humidity_pct": 90}, equipment=plant)
    frost = psy.GetHumRatioFromRelHum(2, 0.9, SEA_LEVEL_PA)
    frost -= psy.GetSatHumRatio(0.82 * 2 - 8.589, SEA_LEVEL_PA)
    defrosting, clear_w = 1 / (1 + 0.01446 / frost), 5000 * (1 - 5 * 0.025)
    reversed_w = defrosting * 5000 / 1.01667
    heat_w = 0.875 * (1 - defrosting) * clear_w - 0.01 * 5.222 * reversed_w
    power_w = 0.954 * (1 - defrosting) * clear_w / (2.8 * (1 - 5 * 0.022))
    assert (row.heat_pump_w, row.defrost_w) == pytest.approx((heat_w, reversed_w / 2.8), rel=1e-4)
    assert row.electric_w == pytest.approx(power_w + reversed_w / 2.8, rel=1e-4)


@pytest.mark.parametrize("part", ["heat_pump", "heater"])
def test_supply_temperature_limits_the_output(box, part):
    plant = {"supply_air_m3_h": 450, "recirculated_share": 0, f"{part}.capacity_kw": 60}
    summary, rows = box({**DRY, "max_temp_c": -10}, equipment=plant)
    air_w_k, row = 450 / 3000 * 1006, rows.iloc[-1]
    assert (row.supply_temp_c, row.heating_w) == pytest.approx((60, 70 * air_w_k))
    assert row.cabin_temp_c == pytest.approx(-10 + 70 * air_w_k / (300 + air_w_k), abs=1e-3)
    assert any("limit of 60 °C" in text for text in summary["warnings"])


def test_hot_supply_air_lowers_the_cop(box):
    plant = {"supply_air_m3_h": 150, "recirculated_share": 0, "heat_pump.capacity_kw": 60}
    row = last(box, {**DRY, "max_temp_c": 7}, equipment=plant)
    assert row.heat_pump_w / row.electric_w == pytest.approx(2.8 * (1 - 0.02 * (60 - 45)))


def test_recovery_keeps_its_exhaust_from_freezing(box):
    plant = {"supply_air_m3_h": 3000, "heater.capacity_kw": 60, "heat_recovery_effectiveness": 0.8}
    row = last(box, {**DRY, "max_temp_c": -30}, hvac={"fresh_air_m3_h": 1500}, equipment=plant)
    assert row.heat_recovery_w == pytest.approx(0.5 * 1006 * (20 - 1))


@pytest.mark.parametrize("step_s", [10, 60, 3600])
@pytest.mark.parametrize(("outdoor_c", "rh_pct"), [(10, 0), (22, 0), (22, 90)])
def test_free_cooling_comes_before_the_coil_unless_the_air_is_humid(box, outdoor_c, rh_pct, step_s):
    row = last(
        box,
        {"max_temp_c": outdoor_c, "relative_humidity_pct": rh_pct},
        vehicle={"appliances_w": 9000},
        equipment=cooled({}, free_cooling=True),
        simulation={"step_s": step_s},
    )
    surplus_w, per_m3_h = 9000 - 300 * (26 - outdoor_c), 1006 * (26 - outdoor_c) / 3000
    fresh_m3_h = 0 if rh_pct else min(surplus_w / per_m3_h, 3000)
    assert row.fresh_air_m3_h == pytest.approx(fresh_m3_h, rel=1e-3)
    assert row.cooling_sensible_w == pytest.approx(surplus_w - fresh_m3_h * per_m3_h, abs=1e-6)


def drying(box, limit_pct, day, **plant):
    return last(
        box,
        day,
        occupancy={"passengers": 30},
        hvac={"max_relative_humidity_pct": limit_pct, "fresh_air_m3_h": 600},
        equipment={"supply_air_m3_h": 9000, "cooling": {"capacity_kw": 58}, **plant},
    )


def test_cold_coil_holds_the_humidity_without_reheat_where_the_load_allows(box):
    day = {"max_temp_c": 38, "relative_humidity_pct": 35}
    warm, cold = (drying(box, 55, day, reheat_kw=reheat_kw) for reheat_kw in (0, 8))
    assert warm.cabin_rh_pct > 70
    assert (cold.cabin_rh_pct, cold.reheat_w) == pytest.approx((55, 0), abs=1e-3)
    assert cold.cooling_sensible_w == pytest.approx(warm.cooling_sensible_w)


def test_reheat_on_a_mild_wet_day_buys_its_water_cheaply(box):
    row = drying(box, 60, {"max_temp_c": 18, "relative_humidity_pct": 98}, reheat_kw=8)
    assert row.cabin_rh_pct == pytest.approx(60, abs=1e-3)
    # A coil at 5 °C takes 1.5 J of sensible heat from this air for each of latent.
    assert 0 < row.reheat_w < 1.7 * row.cooling_latent_w


def test_no_reheat_against_a_dry_coil(box):
    row = drying(box, 5, {"max_temp_c": 20, "relative_humidity_pct": 10}, reheat_kw=8)
    assert row.cabin_rh_pct > 10
    assert row.electric_w == 0


def test_ice_runs_out_when_a_hand_calculation_says(box):
    ice = {"kind": "ice", "ice_kg": 100, "ice_loss_w_k": 10}
    summary, rows = box(DRY, equipment=cooled(ice), simulation=MINUTES)
    melting_kg_h = 3.6 * (2700 + 350) / ICE_KJ_KG
    lasts_h = 100 / melting_kg_h
    assert (rows.ice_kg_h.iloc[0], summary["ice_kg"]) == pytest.approx((melting_kg_h, 100))
    assert summary["cooling_kwh"] == pytest.approx(2.7 * lasts_h, rel=1e-3)
    assert summary["electric_kwh"] == pytest.approx(0.05 * summary["cooling_kwh"])
    assert summary["no_ice_h"] == pytest.approx(6 - lasts_h, abs=1 / 60)
    assert rows.cabin_temp_c.iloc[-1] == pytest.approx(35, abs=0.01)


def test_a_bunker_that_runs_out_within_a_row_is_reported(box):
    lasts_h = 5.5
    ice = {"kind": "ice", "ice_kg": lasts_h * 3.6 * 2700 / ICE_KJ_KG}
    summary, rows = box(DRY, equipment=cooled(ice))
    assert rows.no_ice_share.tolist() == pytest.approx([0, 0, 0, 0, 0, 0.5], abs=0.02)
    assert summary["no_ice_h"] == pytest.approx(6 - lasts_h, abs=0.02)
    assert any("the ice bunker is empty" in warning for warning in summary["warnings"])


def test_an_empty_bunker_is_no_fault_while_nothing_needs_cooling(box):
    ice = {"kind": "ice", "ice_kg": 1, "ice_loss_w_k": 10}
    summary, _ = box(DRY | {"max_temp_c": 22}, equipment=cooled(ice))
    assert (summary["ice_kg"], summary["no_ice_h"]) == pytest.approx((1, 0))


def test_ice_is_loaded_at_the_named_stop():
    def run(*stops):
        keys = {"equipment.cooling.refill_at": stops, "simulation.output_step_s": 60}
        return railload.run(railload.load("ice-and-steam", keys))

    assert run().summary["no_ice_h"] > 0.2
    refilled = run("Greensboro")
    left_kg = refilled.to_dataframe().set_index("time").ice_left_kg
    assert refilled.summary["no_ice_h"] == 0
    assert left_kg["2026-07-09 14:32"] < 250 < 399 < left_kg["2026-07-09 14:36"]
    with pytest.raises(railload.InputError, match=r'no stop "Greensborough"\. Did you mean'):
        run("Greensborough")


def test_steam_jet_uses_steam_and_little_power(box):
    row = last(box, DRY, equipment=cooled({"kind": "steam-jet", "steam_kg_kwh": 4}))
    assert (row.steam_kg_h, row.electric_w) == pytest.approx((4 * 2.7, 0.05 * 2700))


@pytest.mark.parametrize("location", ["cabin", "supply"])
@pytest.mark.parametrize(("kind", "medium_c"), [("steam", 120), ("water", 80)])
def test_heating_surface_limits_the_output_and_sets_the_use(box, kind, medium_c, location):
    heater = {"kind": kind, "location": location, "surface_m2": 8, "medium_temp_c": medium_c}
    row = last(
        box, {**DRY, "max_temp_c": -20}, equipment={"supply_air_m3_h": 3000, "heater": heater}
    )
    surface_w_k = 88 if location == "cabin" else 1006 * (1 - math.exp(-88 / 1006))
    heat_w = (medium_c + 20) / (1 / surface_w_k + 1 / 300)
    assert (row.heating_w, row.electric_w) == pytest.approx((heat_w, 0), rel=1e-4)
    # Steam tables give 2,202 kJ/kg at 120 °C.
    used = (3.6 * heat_w / 0.7 / 2202, 0) if kind == "steam" else (0, 3.6 * heat_w / 0.7 / 25_000)
    assert (row.steam_kg_h, row.fuel_kg_h) == pytest.approx(used, rel=3e-3)
