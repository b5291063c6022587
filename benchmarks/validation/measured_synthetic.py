"""Logs of a known coach from a solver that shares no code with railload, and what a fit finds.

`python -m benchmarks.validation.measured_synthetic` writes the log of the example k-test.
"""

from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.linalg import expm
from scipy.signal import lfilter

import railload
from benchmarks.validation.inputs import ROOT

TRUTH = {
    "vehicle.k_w_m2k": 1.3,
    "vehicle.masses.interior.mass_kg": 3000.0,
    "vehicle.leakage.at_speed_m3_h": 500.0,
}
EXAMPLE_LOG = ROOT / "scenarios" / "examples" / "k-test" / "synthetic-log.csv"
_WALL_M2, _WINDOW_M2, _WINDOW_U, _INSIDE_FILM = 244.0, 24.0, 3.0, 8.0
_AIR_J_M3K = 1.2 * 1010
# From each hour on: the heat in kW, and the speed in km/h.
_PROGRAMME = (
    (0, 10, 0), (14, 0, 0), (20, 8, 0), (28, 11, 40), (34, 13, 80), (40, 16, 120), (48, 0, 120),
    (52, 14, 120), (58, 8, 0), (63, 13, 100), (68, 5, 60),
)  # fmt: skip


class Noise(NamedTuple):
    """Of the cabin's sensor. Heat and outdoor air always have 1 % and 0.1 K of white noise."""

    white_k: float
    drift_k: float = 0.0
    drift_min: float = 1.0


NOISES = {
    "white, 0.1 K": Noise(0.1),
    "the same, and 0.1 K that fades in 1 h": Noise(0.1, 0.1, 60),
    "the same, and 0.2 K that fades in 4 h": Noise(0.1, 0.2, 240),
}


def _network(speed_kmh: float) -> tuple[np.ndarray, np.ndarray]:
    """Finite volumes: dT/dt = A T + B (outdoor, heat). The last two nodes are mass and air."""
    k, mass_kg, leak_m3_h = TRUTH.values()
    wall_u = (k * (_WALL_M2 + _WINDOW_M2) - _WINDOW_U * _WINDOW_M2) / _WALL_M2
    foam = 1 / wall_u - 1 / 16 - 1 / _INSIDE_FILM - 0.002 / 50 - 0.010 / 0.15
    cells = [(0.002 / 50, 0.002 * 7850 * 480)]
    cells += [(foam / 12, 0.060 * 30 * 1380 / 12)] * 12 + [
        (0.010 / 0.15 / 6, 0.010 * 600 * 2510 / 6)
    ] * 6
    resistance, capacity = np.array(cells).T
    film, count = 9 + 3.5 * speed_kmh**0.66, len(cells) + 2
    links = [
        (n, n + 1, 2 * _WALL_M2 / (resistance[n] + resistance[n + 1])) for n in range(count - 3)
    ]
    links += [
        (count - 3, -1, _WALL_M2 / (resistance[-1] / 2 + 1 / _INSIDE_FILM)),
        (-2, -1, 200 * 8),
    ]
    flows, sources = np.zeros((count, count)), np.zeros((count, 2))
    for one, other, w_k in links:
        flows[np.ix_([one, other], [one, other])] += w_k * np.array([[-1, 1], [1, -1]])
    sources[0, 0] = _WALL_M2 / (1 / film + resistance[0] / 2)
    sources[-1] = _WINDOW_M2 / (1 / _WINDOW_U - 1 / 16 + 1 / film), 1.0
    sources[-1, 0] += _AIR_J_M3K * (60 + leak_m3_h * speed_kmh / 120) / 3600
    j_k = np.append(_WALL_M2 * capacity, [mass_kg * 1200, 190 * _AIR_J_M3K])[:, None]
    return (flows - np.diag(sources[:, 0])) / j_k, sources / j_k


@cache
def true_log() -> pd.DataFrame:
    """Three days of means over a minute, from a start that is far from any steady state."""
    hours = (np.arange(72 * 60) + 0.5) / 60
    starts, heat_kw, speeds = np.array(_PROGRAMME, dtype=float).T
    heat_w = 1000 * heat_kw[np.searchsorted(starts, hours) - 1]
    ramp = np.convolve(
        np.pad(speeds[np.searchsorted(starts, hours) - 1], 2, "edge"), [0.2] * 5, "valid"
    )
    speed_kmh, outdoor_c = ramp.round(), -5 + 4 * np.sin(2 * np.pi * (hours - 9) / 24)
    steppers = {}
    for speed in set(speed_kmh):
        rates, drive = _network(speed)
        steppers[speed] = expm(60 * rates), np.linalg.inv(rates), drive
    state, cabin_c = np.append(np.linspace(-7, 0, len(rates) - 2), [6.0, 2.0]), []
    for speed, *inputs in zip(speed_kmh, outdoor_c, heat_w, strict=True):
        decay, inverse, drive = steppers[speed]
        steady = -inverse @ drive @ inputs
        after = steady + decay @ (state - steady)
        cabin_c.append(steady[-1] + inverse[-1] @ (after - state) / 60)
        state = after
    time = pd.date_range("2026-01-12T00:01+03:00", periods=len(hours), freq="min", name="time")
    columns = {"heating_w": heat_w, "cabin_temp_c": cabin_c, "outdoor_temp_c": outdoor_c}
    return pd.DataFrame({**columns, "speed_kmh": speed_kmh}, time)


def noisy_log(seed: int, noise: Noise) -> pd.DataFrame:
    log, fading = true_log().copy(), np.exp(-1 / noise.drift_min)
    white, shocks, meter, outside = np.random.default_rng(seed).normal(size=(4, len(log)))
    shocks[1:] *= np.sqrt(1 - fading**2)
    log["cabin_temp_c"] += noise.white_k * white + noise.drift_k * lfilter(
        [1], [1, -fading], shocks
    )
    log["heating_w"] *= 1 + 0.01 * meter
    log["outdoor_temp_c"] += 0.1 * outside
    return log


def recovery(seeds: Iterable[int], noise: Noise) -> pd.DataFrame:
    """For each seed and key: the error in per cent, and whether the interval holds the truth."""
    scenario, rows = railload.load("k-test", {"log.weather": True}), []
    for seed in seeds:
        fitted = railload.calibrate(
            scenario, noisy_log(seed, noise), TRUTH.keys(), hold_back=0
        ).fitted
        for key, truth in TRUTH.items():
            value, low, high = (fitted[key][part] for part in ("value", "low", "high"))
            rows.append(
                (key, 100 * (value / truth - 1), 50 * (high - low) / truth, low <= truth <= high)
            )
    return pd.DataFrame(rows, columns=["key", "error_pct", "half_width_pct", "holds"])


def example_log() -> str:
    log = noisy_log(0, Noise(0.1, 0.1, 60)).resample("5min", label="right", closed="right").mean()
    log = log.round(2).round({"heating_w": 0}).assign(outdoor_rh_pct=70, ghi_w_m2=0)
    log = log.assign(latitude_deg=56, longitude_deg=38).rename(
        lambda time: time.isoformat("T", "minutes")
    )
    title = "SYNTHETIC: computed by finite volumes with noise added. No car was measured.\n"
    return title + log.to_csv(float_format="%g", lineterminator="\n")


if __name__ == "__main__":
    EXAMPLE_LOG.write_text(example_log(), encoding="utf-8")
