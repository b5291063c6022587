import pytest

from benchmarks.validation import measured
from benchmarks.validation.measured_synthetic import EXAMPLE_LOG, Noise, example_log, recovery


@pytest.mark.parametrize("setpoint_c", measured.SETPOINTS_C)
def test_the_trams_year_of_heating_is_near_the_measured_curve(data, setpoint_c):
    year = measured.tram_year(data, setpoint_c, "from their size")
    assert len(year.days) == 365
    assert abs(year.off_pct) < 15


def test_the_etna_room_follows_its_measured_temperature(data):
    errors = measured.etna_room(data).summary["log"]["errors"]["cabin_temp_c"]
    assert errors["rows"] == 382
    assert errors["rms"] < 1.2


def test_a_fit_to_the_armadillo_house_finds_the_published_loss(data):
    found = measured.armadillo_house(data).summary
    assert 46 < found["k_by_speed"][0]["loss_w_k"] < 58
    assert found["errors"]["cabin_temp_c"]["rms"] < 0.3


def test_k_mass_and_leakage_come_back_from_noisy_logs_of_another_solver():
    fits = recovery(range(2), Noise(0.1, 0.1, 60))
    assert fits["error_pct"].abs().max() < 3
    assert fits["half_width_pct"].max() < 5
    assert fits["holds"].sum() >= 5


def test_the_examples_log_is_that_of_the_solver_and_says_so():
    text = EXAMPLE_LOG.read_text(encoding="utf-8")
    assert text.startswith("SYNTHETIC")
    assert text == example_log()
