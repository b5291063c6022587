"""The space-cooling cases of ASHRAE 140 (HVAC BESTEST), against their analytical solution."""

from typing import Any

import pandas as pd

import railload
from benchmarks.validation.checks import Check, percent_off
from benchmarks.validation.inputs import CASES, read_json

TABLE = CASES / "published" / "hvac-bestest-unit.csv"
_HOURS, _SETTLING_H = 672, 48
_AREA_M2, _RESISTANCE_M2K_W, _VOLUME_M3 = 171.6, 100.0, 129.6
_FILM_W_M2K, _FAN_EFFICIENCY = 10.0, 0.5


def bestest() -> list[Check]:
    published = read_json("published/hvac-bestest.json")
    checks = []
    for name, case in published["cases"].items():
        row = railload.run(_scenario(published["unit"], case)).to_dataframe().iloc[-1]
        figures = (
            ("electricity", row["electric_w"] * _HOURS / 1000, case["electric_kwh"], 2),
            ("coil", row["cooling_total_w"] * _HOURS / 1000, case["coil_kwh"], 2),
            ("humidity", row["cabin_humidity_g_kg"], case["humidity_g_kg"], 3),
        )
        checks += [
            Check(name, figure, percent_off(ours, theirs), limit, "%")
            for figure, ours, theirs, limit in figures
            if theirs is not None
        ]
    return checks


def _scenario(unit: dict[str, Any], case: dict[str, Any]) -> railload.Scenario:
    hours = pd.date_range("2026-02-01", periods=_SETTLING_H + 1, freq="h", tz="UTC")
    air = {"temp_air": case["outdoor_c"], "relative_humidity": 16.0, "pressure_pa": 101_325.0}
    surface = {"facing": "down", "area_m2": _AREA_M2, "construction": "wall", "emissivity": 0}
    layers = [{"resistance_m2k_w": (_RESISTANCE_M2K_W - 2 / _FILM_W_M2K) / 10}] * 10
    place = {"latitude_deg": 25.8, "longitude_deg": -80.3}
    return railload.load(
        {
            "constructions": {"wall": {"inside_film_w_m2k": _FILM_W_M2K, "layers": layers}},
            "vehicle": {
                "volume_m3": _VOLUME_M3,
                "outside_film": _FILM_W_M2K,
                "appliances_w": case["sensible_w"],
                "surfaces": {"body": surface},
            },
            "route": {"parked": {**place, "start": hours[0].to_pydatetime(), "hours": _SETTLING_H}},
            "weather": {"files": [pd.DataFrame({"time": hours, **air, "ghi": 0.0})]},
            "occupancy": {"passengers": 100, "sensible_w": 0, "latent_w": case["latent_w"] / 100},
            "hvac": {"cooling_setpoint_c": case["set_point_c"]},
            "simulation": {"start_temp_c": case["set_point_c"]},
            "equipment": {
                "supply_air_m3_h": 3600 * unit["supply_air_m3_s"],
                "cooling": {
                    "table": str(TABLE),
                    "sensible_kw": unit["sensible_kw_at_35_outdoor_26.7_dry_19.4_wet"],
                    "rated_outdoor_c": 35,
                    "rated_dry_bulb_c": 26.7,
                    "rated_wet_bulb_c": 19.4,
                    "stages": unit["stages"],
                    "cycling_loss": unit["cycling_loss"],
                },
                "fan": {
                    "runs": "on-demand",
                    "efficiency": _FAN_EFFICIENCY,
                    "pressure_rise_pa": _FAN_EFFICIENCY
                    * unit["supply_fan_w"]
                    / unit["supply_air_m3_s"],
                },
            },
        }
    )
