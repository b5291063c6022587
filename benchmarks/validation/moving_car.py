"""The box on a timetable. EnergyPlus cannot move, so it gets the film of each minute's speed."""

from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

import railload
from benchmarks.validation.boxes import box_model
from benchmarks.validation.checks import percent_off, worst_percent
from benchmarks.validation.fine_grid import film_at
from benchmarks.validation.loads import our_rows
from benchmarks.validation.methods import LOG
from benchmarks.validation.peer.runs import Peer

DAYS, SETTLING_DAYS = 9, 2
_DAY_KMH = np.tile(LOG["speed_kmh"].to_numpy()[:-1], 2)
_WIND_SPEED_FIELD = 21
_PEER_WEATHER = {
    "temp_air": "Environment:Site Outdoor Air Drybulb Temperature",
    "dni": "Environment:Site Direct Solar Radiation Rate per Area",
    "ghi": "UP:Surface Outside Face Incident Solar Radiation Rate per Area",
    "ghi_infrared": "Environment:Site Horizontal Infrared Radiation Rate per Area",
}
_WEATHER_STEP_S = 300


class Deviations(NamedTuple):
    """From EnergyPlus, in per cent of its peak or its total."""

    worst_minute: float
    worst_hour: float
    peak_hour: float
    energy: float


def calm_copy(weather: Path, folder: Path) -> Path:
    """Without wind the film depends on the train's speed alone."""
    lines = weather.read_text(encoding="latin-1").splitlines()
    rows = [line.split(",") for line in lines[8:]]
    for row in rows:
        row[_WIND_SPEED_FIELD] = "0"
    copy = folder / f"calm-{weather.name}"
    copy.write_text("\n".join([*lines[:8], *map(",".join, rows), ""]), encoding="latin-1")
    return copy


def peer_weather(peer: Peer, weather: Path) -> pd.DataFrame:
    """The weather as EnergyPlus interpolates it, as a plain table without wind."""
    model = box_model(weather, {"simulation.output_step_s": _WEATHER_STEP_S})
    names = tuple(name.replace("Environment", "*") for name in _PEER_WEATHER.values())
    steps = peer.rows(replace(model, step_s=_WEATHER_STEP_S, variables=names))
    parked = model.scenario.route.parked
    assert parked is not None
    # The year's last days also stand before its first, for the box to settle in.
    numbers = np.arange(-4 * 86_400 // _WEATHER_STEP_S, len(steps))
    return pd.DataFrame(
        {
            "time": parked.start + pd.to_timedelta((numbers + 1) * _WEATHER_STEP_S, unit="s"),
            "wind_speed": 0.0,
            "relative_humidity": 10.0,  # plays no part in a closed box
            **{ours: steps[theirs].to_numpy()[numbers] for ours, theirs in _PEER_WEATHER.items()},
        }
    )


def deviations(
    peer: Peer,
    weather: Path,
    keys: dict[str, Any],
    month: int,
    stopping: bool = True,
) -> Deviations:
    """EnergyPlus always stops. railload without the stops shows how much they matter."""
    model = box_model(weather, keys | {"simulation.output_step_s": 60}, month, DAYS)
    seconds = np.arange(0.5, 86_400) / 60
    films = film_at(np.interp(seconds, np.arange(1440), _DAY_KMH, period=1440))
    schedule = tuple(films.reshape(1440, 60).mean(axis=1).round(4).tolist())
    theirs = _net_load_w(peer.rows(replace(model, film_schedule_w_m2k=schedule)))
    ours = _net_load_w(our_rows(_on_the_move(model.scenario, stopping)))

    our_hours, their_hours = (load.reshape(-1, 60).mean(axis=1) for load in (ours, theirs))
    return Deviations(
        worst_percent(ours, theirs),
        worst_percent(our_hours, their_hours),
        percent_off(np.abs(our_hours).max(), np.abs(their_hours).max()),
        percent_off(np.abs(ours).sum(), np.abs(theirs).sum()),
    )


def _on_the_move(scenario: railload.Scenario, stopping: bool) -> railload.Scenario:
    """The log's speeds overrule its positions, which creep east only to give the heading."""
    parked = scenario.route.parked
    assert parked is not None
    times = pd.date_range(parked.start, periods=DAYS * 1440 + 1, freq="min")
    log = {
        "time": times,
        "latitude_deg": parked.latitude_deg,
        "longitude_deg": parked.longitude_deg + np.linspace(-0.05, 0.05, len(times)),
        "speed_kmh": np.resize(_DAY_KMH, len(times)) if stopping else _DAY_KMH.max(),
    }
    keys = {"route": None, "route.file": pd.DataFrame(log), "vehicle.outside_film": "tb1951"}
    return railload.load(scenario, keys)


def _net_load_w(minutes: pd.DataFrame) -> np.ndarray:
    return (minutes["cooling_total_w"] - minutes["heating_w"]).to_numpy()[SETTLING_DAYS * 1440 :]
