import numpy as np
import pytest

import railload
from simcore.comfort import (
    W_M2_PER_MET,
    dissatisfied_pct,
    draught_w_m2k,
    sensation_per_w_m2,
    thermal_load_w_m2,
)
from simcore.psychrometrics import saturation_pressure


def oracle(*arguments):
    from pythermalcomfort.models import pmv_ppd_iso

    return pmv_ppd_iso(*arguments, limit_inputs=False, round_output=False)


def test_pmv_and_ppd_are_those_of_pythermalcomfort():
    lowest, highest = [0, -12, 0, 5, 0.8, 0], [40, 15, 1.5, 95, 2.5, 2]
    air_c, warmer_k, speed, rh, met, clo = (
        np.random.default_rng(1).uniform(lowest, highest, (2000, 6)).T
    )
    expected = oracle(air_c, air_c + warmer_k, speed, rh, met, clo)
    found = [
        sensation_per_w_m2(heat)
        * thermal_load_w_m2(t, t + dt, share * saturation_pressure(t), c, heat, draught_w_m2k(v))
        for t, dt, v, share, heat, c in zip(
            air_c, warmer_k, speed, rh / 100, W_M2_PER_MET * met, clo, strict=True
        )
    ]
    np.testing.assert_allclose(found, expected.pmv, atol=0.02)
    np.testing.assert_allclose(list(map(dissatisfied_pct, expected.pmv)), expected.ppd, atol=1e-6)


def test_a_runs_comfort_follows_from_its_columns():
    keys = {"occupancy.clothing_clo": 0.5, "occupancy.metabolic_met": 1.1}
    keys |= {"hvac.air_speed_m_s": 0.4, "simulation.output_step_s": 60}
    result = railload.run(railload.load("beijing-guangzhou", keys))
    rows, comfort = result.to_dataframe(), result.summary["comfort"]
    state = (rows[name].to_numpy() for name in ("cabin_temp_c", "mean_radiant_temp_c"))
    expected = oracle(*state, 0.4, rows["cabin_rh_pct"].to_numpy(), 1.1, 0.5)
    np.testing.assert_allclose(rows["pmv"], expected.pmv, atol=0.02)
    hours = np.histogram(rows["pmv"].abs(), [0, 0.2, 0.5, 0.7, 99])[0] / 60
    names = ("class_a_h", "class_b_h", "class_c_h", "beyond_class_c_h")
    assert [comfort[name] for name in names] == pytest.approx(hours) and (hours > 0).sum() > 1
    assert comfort["mean_ppd_pct"] == pytest.approx(rows["ppd_pct"].mean())


def test_cold_faces_are_held_against_the_limits_of_en_13129():
    keys = {"vehicle.k_w_m2k": 1.6, "simulation.output_step_s": 60}
    result = railload.run(railload.load("harbin-winter", keys))
    rows, found = result.to_dataframe().query("in_service_share == 1"), result.summary["comfort"]
    for name, faces, limits in (
        ("walls", "roof|left|right|front|rear", (7, 9)),
        ("panes", ".*_windows", (15, 18)),
    ):
        inner_c = rows.filter(regex=f"^({faces})_inner_temp_c")
        worst_k = inner_c.rsub(rows["cabin_temp_c"], axis=0).max(axis=1)
        hours = [(worst_k > limit).sum() / 60 for limit in limits]
        assert list(found["en13129"][name].values()) == pytest.approx([worst_k.max(), *hours])
        assert hours[0] > 0


def test_the_printed_summary_says_which_limits_of_en_13129_are_missed(cli):
    """At K = 1.6 and −24 °C, 70 W/m² put the walls far more than 9 K below the air."""
    lines = cli("run", "harbin-winter", "--set", "vehicle.k_w_m2k=1.6").out.splitlines()
    air, walls = ([line for line in lines if label in line] for label in ("Air, from", "Walls and"))
    assert [line.count("✓ never") for line in air] == [2]
    assert [line.count("✗") for line in walls] == [2]
