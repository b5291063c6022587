"""Figures for the sections on the box in EnergyPlus, parked and moving."""

from concurrent.futures import Executor
from itertools import product
from typing import Any

from benchmarks.energyplus import weather_file
from benchmarks.markdown import table
from benchmarks.validation import moving_car
from benchmarks.validation.boxes import (
    PASSENGERS,
    RADIATION,
    VENTILATION,
    WINDOWS,
    box_model,
    with_convection,
)
from benchmarks.validation.checks import Check
from benchmarks.validation.inputs import CHICAGO
from benchmarks.validation.loads import Loads, loads_of, our_rows
from benchmarks.validation.peer.runs import Peer

_CLIMATES = {
    "Chicago": CHICAGO,
    "Tampa": "USA_FL_Tampa.Intl.AP.722110_TMY3.epw",
    "Golden": "USA_CO_Golden-NREL.724666_TMY3.epw",
}
# The outside film at rest and at about 120 km/h, and the convection within it.
_CONVECTION_W_M2K = {9: 4.1, 90: 85.1}
# Each box, its films, and how far any figure may be off, in per cent.
_BOXES: dict[str, tuple[dict[str, Any], tuple[int, ...], float]] = {
    "fixed films": ({}, (9,), 2),
    "sky": (RADIATION, (9,), 4),
    "windows": (WINDOWS, (9, 90), 5),
    "windows, air, people": (WINDOWS | VENTILATION | PASSENGERS, (9, 90), 2),
}
_LOADS = ("heating, kWh", "cooling, kWh", "peak heating, kW", "peak cooling, kW")


def parked_figures(peer: Peer, pool: Executor) -> dict[str, Any]:
    def compare(case: tuple[str, str, int]) -> tuple[Loads, Loads]:
        box, climate, film = case
        keys = _BOXES[box][0]
        keys = with_convection(keys, _CONVECTION_W_M2K[film]) if keys else keys
        model = box_model(weather_file(_CLIMATES[climate]), keys)
        return loads_of(our_rows(model.scenario)), loads_of(peer.rows(model))

    cases = [(box, *rest) for box in _BOXES for rest in product(_CLIMATES, _BOXES[box][1])]
    found = dict(zip(cases, pool.map(compare, cases), strict=True))
    rows = ((*case, *_cells(*loads)) for case, loads in found.items())
    worst = {
        box: max(
            abs(percent)
            for case, (ours, theirs) in found.items()
            if case[0] == box
            for percent in ours.percent_off(theirs)
        )
        for box in _BOXES
    }
    return {
        "table": table(("box", "climate", "film", *_LOADS), rows, text_columns=2),
        "worst": worst,
        "checks": [Check(box, "worst figure", worst[box], _BOXES[box][2], "%") for box in _BOXES],
    }


def moving_figures(peer: Peer) -> dict[str, Any]:
    weather = moving_car.calm_copy(weather_file(CHICAGO), peer.folder)
    alike = {"weather.files": [moving_car.peer_weather(peer, weather_file(CHICAGO))]}
    worst_hours, rows = [], []
    for box, (month, number) in product(("fixed films", "windows"), (("January", 1), ("July", 7))):
        keys = _BOXES[box][0] | {"hvac.heating_setpoint_c": 24}
        stopping, running = (
            moving_car.deviations(peer, weather, keys, number, stops) for stops in (True, False)
        )
        same_sun = moving_car.deviations(peer, weather, keys | alike, number)
        worst_hours.append(stopping.worst_hour)
        worst = (f"{stopping.worst_minute:.1f}", f"{stopping.worst_hour:.1f}")
        totals = (f"{stopping.peak_hour:+z.1f}", f"{stopping.energy:+z.1f}")
        others = (f"{same_sun.worst_hour:.1f}", f"{running.worst_hour:.1f}")
        rows.append((box, month, *worst, *totals, *others))
    figures = ("worst minute", "worst hour", "peak hour", "energy", "same sun", "no stops")
    return {
        "table": table(("box", "month", *(f"{each}, %" for each in figures)), rows, text_columns=2),
        "days": moving_car.DAYS - moving_car.SETTLING_DAYS,
        "worst_hour": max(worst_hours),
    }


def _cells(ours: Loads, theirs: Loads) -> list[str]:
    return [
        f"{value:,.{digits}f} ({percent:+z.1f} %)"
        for value, percent, digits in zip(
            theirs, ours.percent_off(theirs), (0, 0, 2, 2), strict=True
        )
    ]
