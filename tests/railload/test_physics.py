"""Physical properties of whole runs."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import railload
from simcore import timeline

METHODS = ("recursive", "convolution", "steady")
DAY = {"latitude_deg": 30, "longitude_deg": 114, "max_temp_c": 35, "dew_point_c": 20}
PARKED = {
    "vehicle": {"preset": "yz25g"},
    "route": {
        "parked": {
            "latitude_deg": 30,
            "longitude_deg": 114,
            "start": "2026-07-20T00:00+08:00",
            "hours": 24,
        }
    },
    "weather": {"design_days": {"day": {**DAY, "daily_range_k": 10, "noon_ghi_w_m2": 900}}},
    "hvac": {"heating_setpoint_c": 24, "cooling_setpoint_c": 24},
}
COMBINED = {"simulation.combined_films": True}
STILL = {"weather.design_days.day": {**DAY, "noon_ghi_w_m2": 0}} | {
    f"vehicle.{part}.emissivity": 0
    for part in (
        *(f"surfaces.{name}" for name in ("roof", "floor", "left", "right", "front", "rear")),
        *("windows.left_windows", "windows.right_windows"),
    )
}


def rows(overrides, scenario=PARKED):
    return railload.run(railload.load(scenario, overrides)).to_dataframe()


@pytest.mark.parametrize("method", METHODS)
def test_nothing_flows_when_all_is_at_one_temperature(method):
    off = {"hvac.mode": "off", "vehicle.appliances_w": 0, "simulation.conduction": method}
    table = rows(STILL | off | {"simulation.terms": 2})
    assert table["cabin_temp_c"].to_numpy() == pytest.approx(35, abs=1e-7)
    assert table.filter(regex="_w$").abs().max().max() < 1e-4


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("speed_kmh", [0, 120])
def test_steady_weather_gives_u_times_area_at_the_film_of_that_speed(method, speed_kmh):
    settings = {"simulation.conduction": method, "route.parked.speed_kmh": speed_kmh}
    settings |= {"vehicle.surfaces.roof.frames_u_w_m2k": 0, "simulation.tolerance": 1e-9}
    scenario = railload.load(PARKED, STILL | COMBINED | settings)
    roof = scenario.constructions["roof"]
    resistance = 1 / (9 + 3.5 * speed_kmh**0.66) + 1 / roof.inside_film_w_m2k
    for layer in roof.layers:
        resistance += (
            layer.thickness_mm / 1e3 / scenario.materials[layer.material].conductivity_w_mk
        )
    expected = scenario.vehicle.surfaces["roof"].area_m2 * (35 - 24) / resistance
    assert rows({}, scenario)["roof_heat_flow_w"].iloc[-1] == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("speed_kmh", [0, 77])
def test_convolution_approaches_recursive_as_terms_are_added(speed_kmh):
    # A fixed film makes both exact for inputs that hold through each step.
    settings = {"simulation.step_s": 3600, "vehicle.outside_film": 9 + 3.5 * speed_kmh**0.66}
    settings |= {"simulation.start": "steady"} | COMBINED
    exact = rows(settings)["conduction_w"]
    settings |= {"simulation.conduction": "convolution"}
    summed = (rows(settings | {"simulation.terms": n})["conduction_w"] for n in (2, 4, 8, 16, 40))
    errors = [(each - exact).abs().max() / exact.abs().max() for each in summed]
    assert errors == sorted(errors, reverse=True)
    assert errors[0] > 0.01 and errors[-1] < 1e-7


def test_convolution_agrees_with_recursive_at_a_constant_speed():
    # The second day is taken, since the car stood before the first.
    settings = {"route.parked.speed_kmh": 120, "route.parked.hours": 48, "simulation.step_s": 60}
    exact = rows(settings | COMBINED)["conduction_w"][24:]
    summed = rows(settings | {"simulation.conduction": "convolution"})["conduction_w"][24:]
    assert (summed - exact).abs().max() < 1e-3 * exact.abs().max()


@pytest.mark.parametrize("mode", ["on", "off"])
def test_halving_the_step_quarters_the_error(mode):
    column = "conduction_w" if mode == "on" else "cabin_temp_c"
    settings = {"hvac.mode": mode, "route.parked.speed_kmh": 60}
    settings |= {"weather.design_days.day.noon_ghi_w_m2": 0, "simulation.start_temp_c": 24}
    each = [rows(settings | {"simulation.step_s": s})[column][3:] for s in (30, 15, 7.5)]
    order = np.log2((each[0] - each[1]).abs().max() / (each[1] - each[2]).abs().max())
    assert order == pytest.approx(2, abs=0.2)


def test_co2_rises_along_its_exponential():
    settings = {"occupancy.passengers": 100, "hvac.fresh_air_m3_h_person": 4}
    scenario = railload.load(PARKED, settings | {"vehicle.leakage.at_rest_m3_h": 0})
    air_kg = scenario.vehicle.volume_m3 * 101_325 / (287.042 * 295.15 * (1 + 0.008 / 0.621945))
    changes_per_h, hours = 400 * 1.2 / air_kg, np.arange(25)
    expected = 420 + 18 / 4 * 1000 * (1 + np.diff(np.exp(-changes_per_h * hours)) / changes_per_h)
    assert rows({}, scenario)["co2_ppm"].to_numpy() == pytest.approx(expected, rel=1e-6)


def test_leakage_grows_with_speed():
    leakage = {"at_rest_m3_h": 50, "at_speed_m3_h": 400, "speed_kmh": 100, "exponent": 2}
    table = rows({"vehicle.leakage": leakage, "route.parked.speed_kmh": 50})
    assert table["leakage_m3_h"].to_numpy() == pytest.approx(150)


def test_drawn_blinds_leave_their_share_of_the_sun():
    def sun_w(factor):
        blinds = {"blind_factor": factor, "blinds_half_drawn_w_m2": 0}
        windows = ("left_windows", "right_windows")
        keys = {f"vehicle.windows.{w}.{key}": v for w in windows for key, v in blinds.items()}
        return rows(keys | COMBINED)["window_solar_w"].sum()

    assert sun_w(1.0) > 0 and sun_w(0.4) == pytest.approx(0.4 * sun_w(1.0))


def test_a_settled_start_equals_having_stood_for_ten_days():
    earlier = {"route.parked.start": "2026-07-10T00:00+08:00", "route.parked.hours": 11 * 24}
    expected = rows({"hvac.mode": "off"} | earlier)["cabin_temp_c"].to_numpy()[-24:]
    assert rows({"hvac.mode": "off"})["cabin_temp_c"].to_numpy() == pytest.approx(
        expected, abs=0.05
    )


def test_the_size_of_a_chunk_changes_nothing(monkeypatch):
    whole = rows({}, "beijing-guangzhou").drop(columns="time")
    monkeypatch.setattr(timeline, "SAMPLES_PER_CHUNK", 120)
    cut = rows({}, "beijing-guangzhou").drop(columns="time")
    assert cut.to_numpy() == pytest.approx(whole.to_numpy(), rel=1e-9, abs=1e-6)


@given(
    st.sampled_from(METHODS[::2]),
    st.sampled_from(["on", "ventilation", "off"]),
    st.sampled_from([60, 900, 3600]),
    st.floats(0, 200),
    st.floats(0, 30),
    st.floats(-40, 8),
)
def test_heat_and_water_are_conserved(method, mode, step_s, passengers, fresh_air, offset_k):
    settings = {
        "simulation": {"conduction": method, "step_s": step_s},
        "hvac.mode": mode,
        "hvac.fresh_air_m3_h_person": fresh_air,
        "occupancy.passengers": passengers,
        "weather.temp_offset_k": offset_k,
    }
    summary = railload.run(railload.load("beijing-guangzhou", settings)).summary
    assert summary["energy_balance_error"] < 1e-9 and summary["water_balance_error"] < 1e-9
    assert summary["max_cabin_rh_pct"] < 100.001


def test_a_flow_that_is_reported_wrongly_shows_in_the_balance(monkeypatch):
    from simcore.cabin.car import Car
    from simcore.cabin.outputs import Step

    advance = Car.advance

    def leaky(*arguments):
        out = advance(*arguments)
        out.cabin[:, Step._fields.index("appliances_w")] *= 1.01
        return out

    monkeypatch.setattr(Car, "advance", leaky)
    assert "energy balance is off" in railload.run(PARKED).summary["warnings"][-1]
