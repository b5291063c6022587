"""What must hold for any equipment, in any weather, at any step."""

import copy
from pathlib import Path

import numpy as np
import pytest
from hypothesis import HealthCheck, assume, example, given, settings
from hypothesis import strategies as st

TABLE = str(Path(__file__).parents[2] / "cases" / "published" / "hvac-bestest-unit.csv")
CONSUMERS = [
    "cooling_electric_w",
    "heat_pump_electric_w",
    "heater_electric_w",
    "reheat_w",
    "fan_w",
    "humidifier_w",
]


def between(low, high):
    return st.integers(0, 1000).map(lambda n: low + (high - low) * n / 1000)


def sometimes(strategy):
    return st.none() | strategy


def either(*choices):
    return st.sampled_from(choices)


@st.composite
def part_load(draw):
    return {
        "stages": draw(sometimes(st.integers(1, 4))),
        "min_load_share": draw(sometimes(between(0, 0.6))),
        "cycling_loss": draw(between(0, 0.5)),
    }


@st.composite
def coolers(draw):
    return draw(
        either(
            {},
            {"table": TABLE, "capacity_kw": None, "units": draw(st.integers(1, 8))},
            {"kind": "steam-jet"},
            {"kind": "ice", "ice_kg": draw(between(1, 500)), "ice_loss_w_k": 10},
        )
    )


@st.composite
def cars(draw):
    cooling_c, supply = draw(between(-25, 30)), draw(between(300, 15_000))
    step_s = draw(st.sampled_from([1, 10, 60, 600, 3600]))
    hours = min(40 * step_s / 3600, 12)
    start_c = draw(sometimes(between(-40, 70)))
    return {
        "day": {
            "max_temp_c": draw(between(-45, 55)),
            "daily_range_k": draw(between(0, 15)),
            "relative_humidity_pct": draw(between(2, 100)),
            "elevation_m": draw(st.sampled_from([0, 5000])),
        },
        "route": {"parked.hours": hours},
        "vehicle": {
            "volume_m3": draw(between(10, 300)),
            "surfaces.body.area_m2": draw(between(30, 400)),
            "leakage.at_rest_m3_h": draw(sometimes(between(0, 500))),
        },
        "occupancy": {"passengers": draw(between(0, 200))},
        "hvac": {
            "cooling_setpoint_c": cooling_c,
            "heating_setpoint_c": cooling_c - draw(between(0, 8)),
            "max_relative_humidity_pct": draw(sometimes(between(40, 90))),
            "min_relative_humidity_pct": draw(sometimes(between(10, 40))),
            "fresh_air_m3_h": supply * draw(st.just(0) | between(0, 1)),
            "co2_setpoint_ppm": draw(sometimes(between(600, 3000))),
            "outages.cut": {
                "start_h": hours * draw(between(0, 2)),
                "hours": hours * draw(between(0.1, 0.5)),
                "lost": draw(st.sampled_from(["all", "power", "cooling", "heating"])),
            },
        },
        "equipment": {
            "supply_air_m3_h": supply,
            "reheat_kw": draw(sometimes(between(0, 30))),
            "humidifier_kg_h": draw(between(0, 20)),
            "heat_recovery_effectiveness": draw(between(0, 1)),
            "fan.pressure_rise_pa": draw(between(0, 1000)),
            "fan.runs": draw(either("always", "on-demand", "variable")),
            "min_air_share": draw(between(0.2, 1)),
            "max_supply_temp_c": draw(between(30, 80)),
            "free_cooling": draw(st.booleans()),
            "cooling": {
                "capacity_kw": draw(between(1, 100)),
                "bypass_factor": draw(between(0, 0.6)),
                "holds_humidity": draw(either(None, True)),
                "min_coil_temp_c": min(cooling_c - draw(between(1, 25)), 25),
                "cutout_temp_c": 50,
                **draw(part_load()),
                **draw(coolers()),
            },
            "heater": {
                "capacity_kw": draw(between(0, 40)),
                **draw(either({}, {"kind": "water"}, {"kind": "steam", "surface_m2": 15})),
                "location": draw(st.sampled_from(["supply", "cabin"])),
            },
            "heat_pump": {
                "capacity_kw": draw(between(0, 20)),
                "defrost": draw(either("on-demand", "timed", "none")),
                **draw(part_load()),
            },
        },
        "simulation": {
            "conduction": draw(st.sampled_from(["recursive", "convolution", "steady"])),
            "step_s": step_s,
            "output_step_s": step_s,
            "start": "steady" if start_c is None else None,
            "start_temp_c": start_c,
        },
    }


# The air fogs in the mixing box and in the cabin, while the coil works flat out.
FOGGY = {
    "day": {"max_temp_c": 54, "relative_humidity_pct": 78},
    "route": {},
    "occupancy": {"passengers": 45},
    "hvac": {"cooling_setpoint_c": 15, "heating_setpoint_c": 7, "fresh_air_m3_h": 8000},
    "equipment": {
        "supply_air_m3_h": 8300,
        "reheat_kw": None,
        "humidifier_kg_h": 0,
        "heat_recovery_effectiveness": 1,
        "cooling": {"capacity_kw": 77},
        "heater": {"capacity_kw": 40},
    },
    "simulation": {"step_s": 600, "output_step_s": 600},
}


@settings(max_examples=100)
@example(FOGGY)
@given(cars())
def test_balances_close_and_no_part_exceeds_its_rating(box, car):
    summary, rows = box(**car)
    plant, slack_w = car["equipment"], 1e-2
    assert summary["energy_balance_error"] < 1e-9
    assert summary["water_balance_error"] < 1e-9
    assert 0 <= summary["min_cabin_rh_pct"] <= summary["max_cabin_rh_pct"] < 100.001
    assert (rows.cooling_total_w <= rows.cooling_capacity_w + slack_w).all()
    rated_kw = plant["cooling"]["capacity_kw"] or 8.9 * plant["cooling"]["units"]
    assert (rows.cooling_capacity_w <= 1.8 * 1000 * rated_kw + slack_w).all()
    pump_kw = plant.get("heat_pump", {}).get("capacity_kw", 0)
    assert (rows.heat_pump_w <= 1.8 * 1000 * pump_kw + slack_w).all()
    assert (rows.reheat_w <= 1000 * (plant["reheat_kw"] or 0) + slack_w).all()
    heater_w = rows.heating_w - rows.reheat_w - rows.heat_pump_w
    assert heater_w.between(-slack_w, 1000 * plant["heater"]["capacity_kw"] + slack_w).all()
    assert (rows.humidifier_kg_h <= plant["humidifier_kg_h"] + 1e-9).all()
    assert (rows.fresh_air_m3_h <= rows.supply_air_m3_h + 1e-6).all()
    assert rows[CONSUMERS].sum(axis=1).to_numpy() == pytest.approx(rows.electric_w, rel=1e-6)
    signed = ["cooling_sensible_w", "condensate_kg_h", "supply_humidity_g_kg", "ice_left_kg"]
    assert (rows[[*signed, *CONSUMERS]] >= -1e-6).all(axis=None)
    assert (rows[["cooling_running_share", "heat_pump_running_share"]] <= 1 + 1e-9).all(axis=None)
    melted_kg = rows.ice_kg_h @ rows.duration_s / 3600
    assert melted_kg <= plant["cooling"].get("ice_kg", 0) + 1e-6
    in_duct = rows.heat_pump_w + heater_w * (plant["heater"].get("location") != "cabin")
    hottest_c = plant.get("max_supply_temp_c", 60) + 0.01
    assert (rows.supply_temp_c[in_duct > 1] <= hottest_c).all()


@example(FOGGY)
@given(cars())
def test_nothing_rings_in_constant_weather(box, car):
    car = copy.deepcopy(car)
    car["day"]["daily_range_k"], car["hvac"]["outages.cut"] = 0, None
    if "ice_kg" in car["equipment"]["cooling"]:
        car["equipment"]["cooling"]["ice_kg"] = 100_000
    car["route"]["parked.hours"] = 40 * car["simulation"]["step_s"] / 3600
    _, rows = box(**car)
    for column in ("cabin_temp_c", "cooling_total_w", "heating_w", "electric_w"):
        change = np.diff(rows[column])[10:]
        assert ringing(change) == pytest.approx(0, abs=0.01 if "temp" in column else 10), column


@settings(max_examples=20, suppress_health_check=[HealthCheck.filter_too_much])
@given(cars())
def test_energy_does_not_depend_on_the_step(box, car):
    def summary(step_s):
        simulation = {"step_s": step_s, "start_temp_c": car["hvac"]["cooling_setpoint_c"]}
        hvac = car["hvac"] | {"outages.cut": None}
        return box(**car | {"route": {}, "hvac": hvac, "simulation": simulation})[0]

    fine, usual = summary(10), summary(60)
    assume(fine["max_cabin_rh_pct"] < 99.9)  # controls do not foresee the heat that fog frees
    for name in ("cooling_kwh", "heating_kwh", "electric_kwh"):
        assert usual[name] == pytest.approx(fine[name], rel=0.02, abs=0.2), name


def ringing(change):
    """The largest swing that reverses three times running."""
    runs = np.lib.stride_tricks.sliding_window_view(change * (-1) ** np.arange(len(change)), 4)
    return max(runs.min(axis=1).max(), (-runs).min(axis=1).max(), 0)
