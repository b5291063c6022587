"""The cases in tests/cases whose answers come from other methods and from a paper."""

from pathlib import Path

import numpy as np
import pandas as pd

import railload
from benchmarks.validation.checks import Check, percent_off, worst_percent
from benchmarks.validation.commands import command_json
from benchmarks.validation.inputs import CASES, construction_keys, read_json


def walls() -> list[Check]:
    worst = dict.fromkeys("xyz", 0.0)
    references = read_json("walls/expected.json")
    for reference in references:
        ours = command_json(
            *("wall", CASES / "walls" / "walls.toml", reference["construction"]),
            *("--speed-kmh", reference["speed_kmh"], "--step-s", reference["step_s"]),
            *("--terms", len(reference["x"])),
        )
        for series in worst:
            scale = max(reference["u_w_m2k"], abs(reference[series][0]))
            found = [ours["u_w_m2k"], *ours[series]]
            error = np.abs(np.subtract(found, [reference["u_w_m2k"], *reference[series]])) / scale
            worst[series] = float(np.max([worst[series], *error]))
    return [
        Check("walls", f"U and {series.upper()}, worst of {len(references)} sets", error, 1e-8)
        for series, error in worst.items()
    ]


def stops() -> list[Check]:
    reference = pd.read_csv(CASES / "stops" / "expected.csv")["conduction_w"].to_numpy()
    ours = railload.run(CASES / "stops").to_dataframe()["conduction_w"].to_numpy()
    error = worst_percent(ours, reference)
    return [Check("stops", "`conduction_w`, worst minute, of the peak", error, 0.5, "%")]


def moist_air() -> list[Check]:
    last = railload.run(CASES / "moist-air").to_dataframe().iloc[-1]
    return [
        Check("moist-air", f"`{column}`", percent_off(last[column], reference), 1, "%")
        for column, reference in read_json("moist-air/expected.json").items()
    ]


def box(weather: Path) -> list[Check]:
    summary = railload.run(railload.load(CASES / "box", {"weather.files": [str(weather)]})).summary
    return [
        Check("box", f"`{name}`", percent_off(summary[name], reference), 2, "%")
        for name, reference in read_json("box/expected.json").items()
    ]


def wang_chen() -> list[Check]:
    """The heavy wall's flux on the hour, on the fourth day, with sol-air as the outdoor air."""
    case = read_json("published/wang-chen-2003-wall-iv.json")
    outside, *layers, inside = case["layers"]
    hours = pd.date_range("2026-07-01", periods=4 * 24 + 1, freq="h", tz="UTC")
    air_c = np.resize(case["sol_air_C"], len(hours))
    scenario = railload.load(
        CASES / "moist-air",
        {
            **construction_keys("side", layers, inside_film_w_m2k=1 / inside["R"]),
            "vehicle.outside_film": 1 / outside["R"],
            "vehicle.surfaces.body.area_m2": 1,
            "route.parked.start": hours[0].to_pydatetime(),
            "route.parked.hours": len(hours) - 1,
            "weather.files": [
                pd.DataFrame(
                    {"time": hours, "temp_air": air_c, "relative_humidity": 10.0, "ghi": 0.0}
                )
            ],
            "occupancy": None,
            "hvac": {"heating_setpoint_c": case["room_C"], "cooling_setpoint_c": case["room_C"]},
            "simulation": {"output_step_s": 60, "start_temp_c": case["room_C"]},
        },
    )
    minutes = railload.run(scenario).to_dataframe()["conduction_w"].to_numpy()
    on_the_hour = (minutes[59:-1:60] + minutes[60::60])[-24:] / 2
    error = np.abs(on_the_hour - case["expected"]["inward_flux_W_m2"]).max()
    return [Check("Wang and Chen", "inward flux, worst hour", error, 0.01, "W/m²")]
