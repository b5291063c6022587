"""Equipment in the time loop, against closed forms for a box of 300 W/K."""

import math

import numpy as np
import psychrolib as psy
import pytest

import railload
from simcore.cabin.node import Node
from simcore.plant import air_handler
from simcore.plant.records import NO_MEMORY, Cooler, Demand, Equipment, Ratings

FULL = {"passengers": 118}
FRESH = {"fresh_air_m3_h_person": 20}
WINTER = {"max_temp_c": -10, "relative_humidity_pct": 80}
MINUTES = {"output_step_s": 60}
FIXED_OUTPUT = {"capacity_per_k_wet_bulb": 0, "capacity_per_k_outdoor": 0}


def unit(capacity_kw, **cooling):
    return {"supply_air_m3_h": 9000, "cooling": {"capacity_kw": capacity_kw, **cooling}}


def per_kelvin(day, flow_m3_h):
    rh = day["relative_humidity_pct"] / 100
    humidity = psy.GetHumRatioFromRelHum(day["max_temp_c"], rh, 101_325)
    return flow_m3_h / 3000 * (1006 + 1860 * humidity)


def pull_down(box, vehicle, heat_j_k, step_s):
    """A fixed 6 kW takes the box from 35 °C towards 15 °C: the errors of its rows and its time."""
    summary, rows = box(
        {"relative_humidity_pct": 0},
        vehicle=vehicle,
        hvac={"cooling_setpoint_c": 10, "heating_setpoint_c": None, "until.temp_below_c": 25},
        equipment=unit(6, **FIXED_OUTPUT),
        simulation={"start_temp_c": 35, "step_s": step_s, "output_step_s": 600},
    )
    tau_s = heat_j_k / 300
    means_c = 15 + 20 * tau_s / 600 * -np.diff(np.exp(-np.arange(37) * 600 / tau_s))
    late_s = 60 * summary["until_temp_below_min"] - tau_s * math.log(2)
    return np.abs(rows.cabin_temp_c - means_c).max(), abs(late_s)


@pytest.mark.parametrize("step_s", [1, 60, 600])
def test_pull_down_of_the_air_alone_is_exponential(box, step_s):
    air_kg = 2000 * psy.GetMoistAirDensity(22, 0.008, 101_325) / 1.008
    off_k, off_s = pull_down(box, {"volume_m3": 2000}, 1006 * air_kg, step_s)
    assert off_k < 1e-3
    assert off_s < 0.1 + step_s / 100


@pytest.mark.parametrize("step_s", [1, 60, 600])
def test_pull_down_of_a_mass_tied_to_the_air_is_exponential_within_half_a_step(box, step_s):
    """Such a mass takes the air's mean over each step, where it should end at the air's end."""
    mass = {"mass_kg": 2000, "specific_heat_j_kgk": 1000, "area_m2": 1e4, "film_w_m2k": 1e4}
    off_k, off_s = pull_down(box, {"volume_m3": 1, "masses.load": mass}, 2e6 + 1200, step_s)
    assert off_k < 6000 / 2e6 * step_s / 2
    assert off_s < step_s


@pytest.mark.parametrize("conduction", ["recursive", "convolution", "steady"])
def test_oversized_modulating_unit_gives_the_ideal_sensible_load(conduction):
    keys = {"simulation.conduction": conduction}
    ideal, real = (
        railload.run(railload.load("beijing-guangzhou", each)).to_dataframe()
        for each in (keys, {**keys, "equipment": unit(200)})
    )
    assert real.cooling_sensible_w.to_numpy() == pytest.approx(ideal.cooling_sensible_w, rel=1e-4)


def test_undersized_unit_stays_at_its_capacity_and_the_cabin_warms(box):
    summary, rows = box(
        occupancy=FULL, hvac=FRESH, equipment=unit(20, **FIXED_OUTPUT), simulation=MINUTES
    )
    assert rows.cooling_total_w.to_numpy() == pytest.approx(20_000, rel=1e-7)
    last = rows.iloc[-1]
    lost_w_k = 300 + per_kelvin({"max_temp_c": 35, "relative_humidity_pct": 60}, 2360)
    warm_c = 35 + (118 * 70 - last.cooling_sensible_w) / lost_w_k
    assert last.cabin_temp_c == pytest.approx(warm_c, abs=1e-3)
    assert summary["too_warm_h"] > 5.8


@pytest.mark.parametrize("stages", [None, 1, 3])
@pytest.mark.parametrize("capacity_kw", [35, 60])
def test_results_do_not_depend_on_the_step(box, capacity_kw, stages):
    def hourly(**simulation):
        return box(
            {"daily_range_k": 10},
            route={"parked.hours": 18},
            occupancy=FULL,
            hvac={"fresh_air_m3_h": 2400},
            equipment=unit(capacity_kw, stages=stages),
            simulation=simulation,
        )[1].iloc[1:]

    fine = hourly(step_s=5)
    for step_s, share, points in ((60, 1e-3, 0.05), (600, 5e-3, 0.3), (3600, 0.02, 1.0)):
        for conduction in ("recursive", "convolution"):
            rows = hourly(step_s=step_s, conduction=conduction)
            assert rows.cooling_total_w.to_numpy() == pytest.approx(fine.cooling_total_w, rel=share)
            assert rows.cabin_rh_pct.to_numpy() == pytest.approx(fine.cabin_rh_pct, abs=points)


def test_humidity_of_a_sealed_cabin_settles_without_ringing_at_a_long_step(box):
    _, rows = box(
        route={"parked.hours": 12},
        occupancy={"passengers": 20},
        equipment=unit(58),
        simulation={"start_temp_c": 35, "step_s": 3600},
    )
    assert np.abs(np.diff(rows.cabin_humidity_g_kg)[4:]).max() < 1e-3


def test_cut_out_stops_the_unit_in_the_hottest_hours(box):
    _, rows = box(
        {"max_temp_c": 48, "daily_range_k": 12, "relative_humidity_pct": 10},
        route={"parked.hours": 24},
        equipment=unit(30, cutout_temp_c=45),
        simulation=MINUTES,
    )
    assert 0 < (rows.outdoor_temp_c >= 45).sum() < 600
    assert ((rows.cooling_total_w == 0) == (rows.outdoor_temp_c >= 45)).all()


@pytest.mark.parametrize("stages", [None, 2])
def test_reheat_holds_the_humidity_limit_if_it_is_large_enough(box, stages):
    def last_row(reheat_kw):
        plant = {**unit(120, stages=stages), "reheat_kw": reheat_kw}
        limits = {**FRESH, "max_relative_humidity_pct": 50}
        return box(occupancy=FULL, hvac=limits, equipment=plant)[1].iloc[-1]

    none, little, enough = last_row(0), last_row(1), last_row(40)
    assert (enough.cabin_temp_c, enough.cabin_rh_pct) == pytest.approx((26, 50), abs=1e-3)
    assert enough.cooling_sensible_w - enough.reheat_w == pytest.approx(none.cooling_sensible_w)
    assert (little.reheat_w, little.cabin_temp_c) == pytest.approx((1000, 26))
    assert none.cabin_rh_pct > little.cabin_rh_pct > 51


@pytest.mark.parametrize(("outdoor_c", "pump_w"), [(10, 3000), (-10, 4600), (-20, 0)])
@pytest.mark.parametrize("kind", ["electric", "water"])
def test_heat_pump_runs_before_the_heater(box, outdoor_c, pump_w, kind):
    heaters = {
        "heat_pump": {"capacity_kw": 8, "defrost": "none"},
        "heater": {"capacity_kw": 20, "kind": kind},
    }
    row = box({"max_temp_c": outdoor_c}, equipment={"supply_air_m3_h": 3000, **heaters})[1].iloc[-1]
    load_w, cop = 300 * (20 - outdoor_c), 2.8 * (1 + 0.022 * (outdoor_c - 7))
    assert (row.heating_w, row.heat_pump_w) == pytest.approx((load_w, pump_w))
    assert row.electric_w == pytest.approx(pump_w / cop + (kind == "electric") * (load_w - pump_w))


@pytest.mark.parametrize(("location", "rise_k"), [("supply", 6000 / 1008), ("cabin", 0)])
def test_undersized_heater(box, location, rise_k):
    heater = {"capacity_kw": 6, "location": location}
    summary, rows = box(WINTER, equipment={"supply_air_m3_h": 3000, "heater": heater})
    assert rows.cabin_temp_c.iloc[-1] == pytest.approx(-10 + 6000 / 300)
    assert rows.supply_temp_c.iloc[-1] == pytest.approx(10 + rise_k, abs=0.01)
    assert summary["too_cold_h"] == pytest.approx(6)


@pytest.mark.parametrize("most_kg_h", [2, 30])
def test_humidifier(box, most_kg_h):
    plant = {"supply_air_m3_h": 3000, "heater.capacity_kw": 40, "humidifier_kg_h": most_kg_h}
    wishes = {"fresh_air_m3_h": 1000, "min_relative_humidity_pct": 40}
    summary, rows = box(WINTER, hvac=wishes, equipment=plant)
    inside, outside = (psy.GetHumRatioFromRelHum(*air, 101_325) for air in ((20, 0.4), (-10, 0.8)))
    steam_kg_h, row = min(1200 * (inside - outside), most_kg_h), rows.iloc[-1]
    assert row.humidifier_kg_h == pytest.approx(steam_kg_h, rel=1e-4)
    assert row.electric_w - row.heating_w == pytest.approx(steam_kg_h * 2538.2 / 3.6, rel=1e-4)
    assert summary["too_dry_h"] == pytest.approx(6 if most_kg_h == 2 else 0)


def test_recovery_gives_its_effectiveness_but_no_more_than_is_wanted(box):
    plant = {"supply_air_m3_h": 3000, "heater.capacity_kw": 40, "heat_recovery_effectiveness": 0.6}
    empty, full = (
        box(WINTER, occupancy={"passengers": n}, hvac={"fresh_air_m3_h": 2000}, equipment=plant)[1]
        for n in (0, 300)
    )
    fresh_w = 30 * per_kelvin(WINTER, 2000)
    assert empty.heat_recovery_w.iloc[-1] == pytest.approx(0.6 * fresh_w, rel=1e-5)
    assert empty.heating_w.iloc[-1] == pytest.approx(9000 + 0.4 * fresh_w, rel=1e-5)
    assert full.heat_recovery_w.iloc[-1] == pytest.approx(9000 + fresh_w - 300 * 70, rel=1e-5)
    assert full.heating_w.iloc[-1] == 0


def test_ventilation_alone(box):
    day = {"max_temp_c": 22, "relative_humidity_pct": 40}
    plant = {**unit(30), "recirculated_share": 0.5, "fan.pressure_rise_pa": 400}
    summary, rows = box(day, occupancy=FULL, hvac={"mode": "ventilation"}, equipment=plant)
    rise_k = (118 * 70 + 2000) / (300 + per_kelvin(day, 4500))
    assert rows.cabin_temp_c.iloc[-1] == pytest.approx(22 + rise_k, abs=1e-3)
    assert (summary["cooling_kwh"], summary["electric_kwh"]) == pytest.approx((0, 12))


def test_fan_moves_less_mass_at_height_and_caps_the_fresh_air(box):
    plant = {"supply_air_m3_h": 3600, "fan.pressure_rise_pa": 500}
    _, rows = box({"elevation_m": 3650}, hvac={"fresh_air_m3_h": 3000}, equipment=plant)
    thinner, row = psy.GetStandardAtmPressure(3650) / 101_325, rows.iloc[-1]
    assert row.fan_w == pytest.approx(1000 * thinner, rel=1e-4)
    assert row.fresh_air_m3_h == row.supply_air_m3_h == pytest.approx(3600 * thinner, rel=1e-4)


def test_a_step_with_no_answer_is_not_a_number(monkeypatch):
    cooler = Cooler(Ratings(20e3, 2.4, 35, 22), cutout_c=60, bypass_factor=0.15, min_coil_c=2)
    equipment = Equipment(3.0, cooler=cooler)
    demand = Demand(20, 26, 0, 9, 9, 35, 0.02, 101_325, 0.8, 1, 1, 1, False, False, 60)
    nodes = Node(40, 33, 2e-4, 1.1e-4), Node(0.018, 0.017, 0.24, 0.125)
    assert air_handler.equipment_action(equipment, demand, NO_MEMORY, *nodes).heating_w == 0
    lost = nodes[0]._replace(end=math.nan), nodes[1]
    assert math.isnan(air_handler.equipment_action(equipment, demand, NO_MEMORY, *lost).heating_w)
    monkeypatch.setattr(air_handler, "MOST_TRIALS", 2)
    assert math.isnan(air_handler.equipment_action(equipment, demand, NO_MEMORY, *nodes).heating_w)
