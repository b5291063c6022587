import numpy as np
import psychrolib
import pytest
from hypothesis import given
from hypothesis import strategies as st

import railload
from railload.studies.sizing import size
from railload.studies.sizing.hours import exceeded

psychrolib.SetUnitSystem(psychrolib.SI)


@given(
    st.lists(st.tuples(st.integers(0, 50), st.integers(1, 60), st.booleans()), max_size=200),
    st.sampled_from([0, 0.4, 1, 2, 50, 99]),
)
def test_a_percentile_is_exceeded_for_no_more_than_its_share_of_the_minutes(rows, share_pct):
    rows = [*rows, (7, 60, True)]
    loads, minutes = np.array([(load, count) for load, count, serves in rows if serves], float).T
    (found,) = exceeded(loads, minutes / 60, [share_pct])
    each_minute = np.array([load for load, count, serves in rows for _ in range(count * serves)])
    allowed = share_pct * len(each_minute)
    assert 100 * (each_minute > found).sum() <= allowed < 100 * (each_minute >= found).sum()


def test_the_loads_of_a_steady_warming_follow_by_hand(box):
    """From 0 to 50 °C in 50 days: 0.1 kW/K from 20 °C, in hours that lie 1/24 K apart."""
    found = size(box(np.linspace(0, 50, 24 * 50 + 1))).summary
    for name, hours_above in {"max": 0, "0.4": 4, "1": 12, "2": 24}.items():
        from_the_end_k = (hours_above + 0.5) / 24
        assert found["cooling_kw"][name] == pytest.approx(0.1 * (30 - from_the_end_k))
        assert found["heating_kw"][name] == pytest.approx(0.1 * (20 - from_the_end_k))
    assert found["energy_kwh"]["cooling"] == pytest.approx(3.0 * 720 / 2)
    assert found["energy_kwh"]["heating"] == pytest.approx(2.0 * 480 / 2)
    curves = found["duration_curves"]
    expected = np.maximum(3.0 - 0.05 * np.array(curves["service_pct"]), 0)
    assert curves["cooling_kw"] == pytest.approx(expected, abs=0.1 / 24)
    assert [day["date"] for day in found["worst_days"]["heating"][:2]] == [
        "2026-07-01",
        "2026-07-02",
    ]
    worst = found["worst_days"]["cooling"][0]
    assert worst["time"] == "2026-08-20T00:00:00+00:00"
    assert worst["outdoor_temp_c"] == pytest.approx(50 - 1 / 48)


def test_hours_out_of_service_do_not_count():
    """The ideal plant pulls a soaked car down at once, in the layover before it leaves."""
    layover = {"hours": 8, "plant": "off", "preconditioning_h": 1}
    changes = {"route.layover_before": layover, "occupancy.passengers": 0}
    result = size(railload.load("beijing-guangzhou", changes))
    rows = result.to_dataframe()
    in_service_kw = rows["cooling_total_w"][8:].max() / 1000
    assert result.cases[0]["peak_cooling_kw"] > 1.2 * in_service_kw
    assert result.summary["cooling_kw"]["max"] == in_service_kw
    assert result.summary["worst_days"]["cooling"][0]["cooling_kw"] == in_service_kw
    assert result.summary["service_h"] == pytest.approx(21 + 40 / 60)


def test_the_fresh_air_for_co2_holds_its_limit_in_a_run(box):
    needed = size(box(occupancy__passengers=10)).summary["fresh_air"]["co2"]
    assert needed["fresh_air_m3_h_person"] == pytest.approx(18e-3 / (1500e-6 - 420e-6))
    aired = box(occupancy__passengers=10, hvac__fresh_air_m3_h=needed["fresh_air_m3_h"])
    assert railload.run(aired).summary["max_co2_ppm"] == pytest.approx(1500)


def test_the_fresh_air_for_humidity_follows_from_the_water_balance(box):
    """Two days at 10 °C, and one at 40 °C whose air is wetter than the limit."""
    people = {"passengers": 10, "sensible_w": 0, "latent_w": 50}
    temps_c = np.repeat([10.0, 40.0], [49, 24])
    scenario = box(temps_c, occupancy=people, hvac__max_relative_humidity_pct=60)
    needed = size(scenario).summary["fresh_air"]["humidity"]
    inside, outside = (
        psychrolib.GetHumRatioFromRelHum(*s, 101_325) for s in ((20, 0.6), (10, 0.4))
    )
    each_m3_h = 3600 * 50 / (2501e3 + 1860 * 20) / (1.2 * (inside - outside))
    assert needed["fresh_air_m3_h_person"]["50"] == pytest.approx(each_m3_h, rel=1e-4)
    assert needed["fresh_air_m3_h_person"]["75"] is None
    assert needed["outdoors_too_humid_pct"] == pytest.approx(100 / 3, abs=100 / 72 + 1e-9)


def test_heating_that_counts_on_the_passengers_says_so(box):
    people = {"passengers": 10, "sensible_w": 80, "latent_w": 0}
    found = size(box([0.0] * 25, occupancy=people)).summary
    assert found["heating_kw"]["max"] == pytest.approx(2.0 - 0.8)
    assert found["heating_without_passengers_kw"]["max"] == pytest.approx(2.0)
    assert found["energy_kwh"]["heating_without_passengers"] == pytest.approx(24 * 2.0)
    assert any("counts on 0.8 kW from the passengers" in text for text in found["warnings"])


@pytest.mark.parametrize("method", ["recursive", "convolution"])
def test_standing_after_arrival_does_not_dilute_the_last_hour(method):
    """The example's peak is in its last 40 minutes."""
    alone = railload.run("beijing-guangzhou").summary["peak_cooling_kw"]
    changes = {"route.layover_after": {"hours": 1, "plant": "off"}, "simulation.conduction": method}
    found = size(railload.load("beijing-guangzhou", changes)).summary
    assert found["cooling_kw"]["max"] == pytest.approx(alone, rel=1e-6)


def test_a_recirculated_share_brings_less_air_at_a_height(box, hourly):
    thin = hourly(np.full(73, -10.0)).assign(pressure=65_000.0)
    equipment = {"supply_air_m3_h": 1000, "recirculated_share": 0.7}
    result = size(box(weather__files=[thin], equipment=equipment))
    expected_m3_h = 300 * 65_000 / 101_325
    assert result.to_dataframe()["fresh_air_m3_h"].to_numpy() == pytest.approx(
        expected_m3_h, abs=0.1
    )
    assert f"hvac.fresh_air_m3_h = {expected_m3_h:.1f}" in " ".join(result.summary["warnings"])


def test_the_wagon_is_pre_cooled_without_its_cargo(box):
    def capacity_kw(**changes):
        wagon = box(vehicle={"preset": "insulated-wagon"}, constructions=None, **changes)
        return size(wagon).summary["precooling"]["sensible_capacity_kw"]

    assert capacity_kw() == capacity_kw(vehicle__masses__cargo__mass_kg=0)
    assert capacity_kw() < capacity_kw(vehicle__masses__cargo__cargo=False)
