"""Three objects that were measured: a tram in service, a guarded test room and a light house."""

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

import railload
from benchmarks.validation.checks import percent_off

SETPOINTS_C = (20, 18, 16)
MEASURED_SAVING_MWH = 14.4
_SERVICE_H, _OPEN_SHARE, _DOOR_AIR_M3_H = 18, 10.5 / 60, 2134
DOORS = {
    "from their size": {"area_m2": 12.1, "height_m": 2.0},
    "as measured": {"air_m3_h": _DOOR_AIR_M3_H / _OPEN_SHARE},
}
# The guard beyond each element of the test room, and its inside film in W/m²K.
_ELEMENTS = {
    "north wall": ("Tnorth", 10.5), "door": ("Tnorth", 10.5), "east wall": ("Teast", 7),
    "south wall": ("Tsouth", 7), "west wall": ("Twest", 5.3), "floor": ("Tcellar", 5.3),
    "ceiling": ("Tattic", 3.6), "insulated windows - path 1": ("Tsouth", 7),
    "insulated windows - path 2": ("Tsouth", 7), "insulated windows - path 3": ("Tsouth", 12),
}  # fmt: skip
_HOUSE_KEYS = {
    "constructions.shell.layers[0].resistance_m2k_w": (0.5, 20),
    "constructions.shell.layers[1].thickness_mm": (5, 300),
    "constructions.shell.inside_film_w_m2k": (1, 30),
    "vehicle.volume_m3": (50, 5000),
}


class TramYear(NamedTuple):
    days: pd.DataFrame  # the mean outdoor_c, and heating_kw in service
    curve: pd.Series  # the measured kW, by the day's mean outdoor temperature
    door_air_m3_h: float  # the mean in service
    preheating_mwh: float

    @property
    def heating_mwh(self) -> float:
        return float(self.days["heating_kw"].sum()) * _SERVICE_H / 1000

    @property
    def measured_mwh(self) -> float:
        daily_kw = np.interp(self.days["outdoor_c"], self.curve.index, self.curve)
        return float(daily_kw.sum()) * _SERVICE_H / 1000

    @property
    def off_pct(self) -> float:
        return percent_off(self.heating_mwh, self.measured_mwh)


def _tram_timetable() -> pd.DataFrame:
    """An hour at 16 km/h, with a stop of 21 s every two minutes."""
    stop = np.arange(31)
    arrival_s = 6 * 3600 + 120 * stop - 21

    def clock(seconds: np.ndarray) -> list[str]:
        return [f"{s // 3600:02}:{s // 60 % 60:02}:{s % 60:02}" for s in seconds]

    # A quarter circle, so that the sun meets both sides and both ends.
    angle, radius_deg = stop * np.pi / 60, 16 / (np.pi / 2) / 111.3
    return pd.DataFrame(
        {
            "station": [f"stop {number}" for number in stop],
            "km": 16 * stop / 30,
            "arrival": ["", *clock(arrival_s[1:])],
            "departure": [*clock(arrival_s[:-1] + 21), ""],
            "latitude_deg": 47.35 + radius_deg * np.sin(angle),
            "longitude_deg": 8.47 + radius_deg * (1 - np.cos(angle)) / np.cos(np.radians(47.4)),
        }
    )


def tram_year(data: Path, setpoint_c: int, doors: str) -> TramYear:
    """Zurich's Cobra. The sun reaches it 80 % of the time."""
    glass = {"u_w_m2k": 5.8, "g_value": 0.8, "blind_factor": 0.8, "panes": 1}
    glazed_m2 = {"left": 25.3, "right": 25.3, "front": 3.0, "rear": 3.0}
    vehicle = {
        "length_m": 35.93,
        "width_m": 2.4,
        "height_m": 2.7,
        "k_w_m2k": 2.8,
        "appliances_w": 1500,
        "surfaces": {name: {"solar_absorptance": 0.2 * 0.8} for name in ("roof", *glazed_m2)},
        "windows": {
            f"{n}_glass": {"facing": n, "area_m2": a, **glass} for n, a in glazed_m2.items()
        },
        "masses": {"interior": {"mass_kg": 1800, "specific_heat_j_kgk": 1100, "area_m2": 200}},
        "doors": {**DOORS[doors], "open_s": 21},
    }
    route = {
        "file": _tram_timetable(),
        "date": "2025-01-01",
        "timezone": "+01:00",
        "trips_per_day": _SERVICE_H,
        "days": 365,
        "turnaround": {"minutes": 21 / 60},
        "overnight": {"plant": "off", "preconditioning_h": 1},
    }
    result = railload.run(
        {
            "vehicle": vehicle,
            "route": route,
            "weather": {"files": str(data / "weather" / "Zuerich-Kloten_1990_2010_TMY.epw")},
            "occupancy": {"passengers": 27},
            "hvac": {"heating_setpoint_c": setpoint_c, "fresh_air_m3_h": 1345},
        }
    )
    rows = result.to_dataframe()
    serving_s = rows["duration_s"] * (rows["in_service_share"] > 0.5)
    day = (rows["time"] - pd.to_timedelta(rows["duration_s"] / 2, "s")).dt.day_of_year

    def daily(column: str, weights: pd.Series) -> pd.Series:
        return (rows[column] * weights).groupby(day).sum() / weights.groupby(day).sum()

    curves = pd.read_csv(data / "measured" / "cobra_heating_power.csv", index_col=[0, 1])
    return TramYear(
        pd.DataFrame(
            {
                "outdoor_c": daily("outdoor_temp_c", rows["duration_s"]),
                "heating_kw": daily("heating_w", serving_s) / 1000,
            }
        ),
        curves.loc[setpoint_c, "measured_kw"],
        float(np.average(rows["leakage_m3_h"], weights=serving_s)),
        result.summary["by_mode"]["preconditioning"]["heating_kwh"] / 1000,
    )


def etna_room(data: Path) -> railload.Result:
    """Cell A in the test ET110A, from its published layers, driven by its heater and fan."""
    layers = pd.read_csv(data / "measured" / "etna_cell_a_layers.csv")
    tables: dict[str, Any] = {"materials": {}, "constructions": {}}
    surfaces, columns = {}, dict[str, Any]()
    for number, (element, own) in enumerate(layers.groupby("element", sort=False)):
        guard, film = next(each for name, each in _ELEMENTS.items() if element.startswith(name))
        name, stack = f"part{number}", []
        for layer in own.sort_values("layer_from_inside", ascending=False).itertuples():
            stack.append(
                {"material": f"layer{layer.Index}", "thickness_mm": 1000 * layer.thickness_m}
            )
            tables["materials"][f"layer{layer.Index}"] = {
                "conductivity_w_mk": layer.k_w_mk,
                "density_kg_m3": layer.density_kg_m3,
                "specific_heat_j_kgk": layer.cp_j_kgk,
            }
        tables["constructions"][name] = {"layers": stack, "inside_film_w_m2k": film}
        surfaces[name] = {
            "facing": "down",
            "area_m2": own["area_m2"].iloc[0] * (2 if "windows" in element else 1),
            "construction": name,
            "beyond_temp_c": 10,
            "outside_convection_w_m2k": 18,
            "emissivity": 0,
        }
        columns[f"{name}_beyond_temp_c"] = guard
    columns |= {
        "time": "Date (XLS format)",
        "cabin_temp_c": "Tcell",
        "heating_w": ["Qhtr (W)", "Qfan (W)"],
    }
    place = {"latitude_deg": 48.4, "longitude_deg": 2.8}
    log = {"file": str(data / "measured" / "etna_ET110A.csv"), "timezone": "+01:00"}
    return railload.run(
        {
            **tables,
            "vehicle": {"volume_m3": 3.5 * 4.655 * 2.565, "surfaces": surfaces},
            "route": {"parked": {**place, "start": "2000-01-26T11:00:00+01:00", "hours": 382}},
            # No surface meets this weather.
            "weather": {
                "design_days": {
                    "guard": {**place, "max_temp_c": 10, "dew_point_c": 0, "noon_ghi_w_m2": 0}
                }
            },
            "log": {**log, "columns": columns, "encoding": "cp1252"},
            "simulation": {"start_temp_c": 10.1},
        }
    )


def armadillo_house(data: Path) -> railload.Result:
    """Two masses, as in the published fits: a shell that is insulated outside, and the air."""
    log = pd.read_csv(data / "measured" / "armadillo_data_H2.csv").iloc[:-1]
    shell = [{"resistance_m2k_w": 3}, {"material": "lining", "thickness_mm": 50}]
    lining = {"conductivity_w_mk": 50, "density_kg_m3": 1000, "specific_heat_j_kgk": 1000}
    scenario = {
        "materials": {"lining": lining},
        "constructions": {"shell": {"layers": shell, "inside_film_w_m2k": 8}},
        "vehicle": {
            "volume_m3": 500,
            "surfaces": {"shell": {"facing": "down", "area_m2": 150, "construction": "shell"}},
        },
        "log": {
            "columns": {
                "elapsed_s": "Time (s)",
                "heating_w": "P_hea (W)",
                "cabin_temp_c": "T_int (°C)",
                "outdoor_temp_c": "T_ext (°C)",
            },
            "means": False,
            "weather": True,
        },
    }
    return railload.calibrate(scenario, log, _HOUSE_KEYS)
