"""Peaks, totals, balances and warnings, gathered as the rows go by."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from railload.engine.plan import Plan
from railload.engine.start import recovers_at_once
from railload.engine.stopwatch import Stopwatch
from railload.labels import hours_text
from railload.results.records import Rows
from scenarios.builders.fan import pressure_rise_pa
from scenarios.routes.journey import Journey
from simcore.arrays import Array
from simcore.cabin.outputs import EXTREMES_OF, Integrals
from simcore.cabin.records import State
from simcore.constants import HOUR_S, JOULES_PER_KWH

# With `conduction_w`, `interior_mass_w` and `air_storage_w`, these sum to cooling less heating.
_DIRECT_GAINS = (
    "window_conduction_w",
    "window_solar_w",
    "fresh_air_sensible_w",
    "fresh_air_latent_w",
    "leakage_sensible_w",
    "leakage_latent_w",
    "passengers_sensible_w",
    "passengers_latent_w",
    "appliances_w",
    "condensation_sensible_w",
    "condensation_latent_w",
    "humidifier_w",
    "fan_w",
    "heat_recovery_w",
)
GAINS = ("conduction_w", *_DIRECT_GAINS, "interior_mass_w", "air_storage_w")
_PLANT = {"heating_w": 1.0, "cooling_total_w": -1.0}
_AIR_BALANCE = dict.fromkeys(("conduction_w", "interior_mass_w", *_DIRECT_GAINS), 1.0) | _PLANT
_BODY_BALANCE = dict.fromkeys(("outer_conduction_w", *_DIRECT_GAINS), 1.0) | _PLANT
_WATER_BALANCE = {
    "air_water_kg_h": 1.0,
    "passengers_water_kg_h": 1.0,
    "humidifier_kg_h": 1.0,
    "condensate_kg_h": -1.0,
    "condensation_kg_h": -1.0,
}
PEAK_COLUMNS = {"cooling": "cooling_total_w", "heating": "heating_w"}
_AT_PEAK = (
    "distance_km",
    "speed_kmh",
    "outdoor_temp_c",
    "outdoor_rh_pct",
    "ghi_w_m2",
    "cabin_temp_c",
    "cabin_rh_pct",
    "passengers",
)
_ENERGIES = {
    "cooling_kwh": "cooling_total_w",
    "cooling_sensible_kwh": "cooling_sensible_w",
    "cooling_latent_kwh": "cooling_latent_w",
    "heating_kwh": "heating_w",
    "electric_kwh": "electric_w",
}
_LIMITS = {
    "too_warm": "The cabin is too warm",
    "too_cold": "The cabin is too cold",
    "too_humid": "The cabin is above its humidity limit",
    "too_dry": "The cabin is below its lowest humidity",
    "high_co2": "CO₂ is above hvac.max_co2_ppm",
}
_MOST_BALANCE_ERROR = 1e-6
_COLDEST_C, _HOTTEST_C = -80, 90
# Below these, a run has no flow for an error to be a share of.
_LEAST_GROSS_W, _LEAST_GROSS_KG_H = 1.0, 1e-3


class Tally:
    def __init__(self, plan: Plan, columns: tuple[str, ...], start: State) -> None:
        self._plan, self._columns = plan, columns
        self._stored_at_start = self._stored(start)
        self._net, self._gross = np.zeros((2, len(columns)))
        self._dew_s = np.zeros(len(plan.built.panel_names))
        self._fog_s = 0.0
        self._lowest, self._highest = np.full(3, np.inf), np.full(3, -np.inf)
        self._peaks: dict[str, tuple[float, float, list[float]]] = {}
        self._stopwatch = Stopwatch(plan.scenario, start, plan.journey.duration_s)

    def add_steps(self, out: Integrals, edges_s: Array) -> None:
        self._stopwatch.add(edges_s, out.ends)
        self._dew_s += out.dew_s
        self._lowest = np.minimum(self._lowest, out.lowest)
        self._highest = np.maximum(self._highest, out.highest)

    def add_rows(self, rows: Rows) -> None:
        flows = rows.values * rows["duration_s"][:, None]
        self._net += flows.sum(axis=0)
        self._gross += np.abs(flows).sum(axis=0)
        if self._plan.car.equipment:
            fogs = (rows["humidifier_kg_h"] > 0) & (rows["supply_rh_pct"] > 99.9)
            self._fog_s += float(rows["duration_s"] @ fogs)
        for name, column in PEAK_COLUMNS.items():
            row = rows[column].argmax()
            load_w = float(rows[column][row])
            if name not in self._peaks or load_w > self._peaks[name][0]:
                self._peaks[name] = load_w, float(rows.time_s[row]), rows.values[row].tolist()

    def summary(self, end: State, warnings: list[str]) -> dict[str, Any]:
        journey = self._plan.journey
        net = dict(zip(self._columns, self._net.tolist(), strict=True))
        gross = dict(zip(self._columns, self._gross.tolist(), strict=True))
        air_j, body_j, water_kg = (
            b - a for a, b in zip(self._stored_at_start, self._stored(end), strict=True)
        )

        def error(signs: dict[str, float], stored: float, least_gross: float) -> float:
            """Reported flows against the change in the state, which the flows played no part in."""
            used = [name for name in signs if name in net]
            scale = max(sum(gross[name] for name in used), least_gross * journey.duration_s)
            return abs(sum(signs[name] * net[name] for name in used) - stored) / scale

        summary: dict[str, Any] = {
            "start": journey.clock(0).isoformat(),
            "end": journey.clock(journey.duration_s).isoformat(),
            "duration_h": journey.duration_s / HOUR_S,
            "journey_km": journey.distance_m / 1000,
            **{f"peak_{name}_kw": peak[0] / 1000 for name, peak in self._peaks.items()},
            **{
                name: net[column] / JOULES_PER_KWH
                for name, column in _ENERGIES.items()
                if column in net
            },
            "condensate_kg": net["condensate_kg_h"] / HOUR_S,
        }
        for name, lowest, highest in zip(
            EXTREMES_OF, self._lowest.tolist(), self._highest.tolist(), strict=True
        ):
            summary |= {f"min_{name}": lowest, f"max_{name}": highest}
        summary |= {
            f"{name}_h": net[f"{name}_share"] / HOUR_S for name in ("in_service", *_LIMITS, "dew")
        }
        summary["energy_balance_error"] = max(
            error(_AIR_BALANCE, air_j, _LEAST_GROSS_W),
            error(_BODY_BALANCE, air_j + body_j, _LEAST_GROSS_W),
        )
        summary["water_balance_error"] = error(_WATER_BALANCE, water_kg * HOUR_S, _LEAST_GROSS_KG_H)
        summary |= {f"at_peak_{name}": self._at_peak(*peak) for name, peak in self._peaks.items()}
        summary |= self._stopwatch.summary()
        if "fan_w" in net:
            summary["fan_pressure_pa"] = pressure_rise_pa(self._plan.scenario)
        if self._plan.built.terms:
            summary["terms"] = self._plan.built.terms
        summary["warnings"] = warnings + self._warnings(summary, net["condensation_kg_h"] / HOUR_S)
        return summary

    def _stored(self, state: State) -> tuple[float, float, float]:
        car = self._plan.car
        return (
            float(car.air_heat_j(state)),
            car.body.stored_j(state),
            float(car.air_water_kg(state)),
        )

    def _at_peak(self, load_w: float, time_s: float, values: list[float]) -> dict[str, Any] | None:
        if load_w <= 0:
            return None
        row = dict(zip(self._columns, values, strict=True))
        return conditions_at(self._plan.journey, time_s, row)

    def _warnings(self, summary: dict[str, Any], condensed_kg: float) -> list[str]:
        found = [
            f"{text} for {hours_text(summary[f'{name}_h'])}."
            for name, text in _LIMITS.items()
            if summary[f"{name}_h"]
        ]
        if self._dew_s.any():
            wet = zip(self._plan.built.panel_names, self._dew_s / HOUR_S, strict=True)
            listed = ", ".join(f"{name} {hours_text(hours)}" for name, hours in wet if hours)
            found.append(
                f"Inner faces are below the cabin's dew point "
                f"for {hours_text(summary['dew_h'])}: {listed}. "
                "That judges each face's mean: over a frame it is colder (`railload envelope`)."
            )
        if condensed_kg > 1e-3:
            found.append(
                f"The cabin air saturates, and {condensed_kg:.3g} kg of water "
                "condense inside the car."
            )
        if self._fog_s:
            found.append(
                f"For {hours_text(self._fog_s / HOUR_S)} the supply air cannot hold the "
                "humidifier's steam, so a real cabin would be drier. Give it more or warmer air."
            )
        for balance in ("energy", "water"):
            if (error := summary[f"{balance}_balance_error"]) > _MOST_BALANCE_ERROR:
                found.append(
                    f"The {balance} balance is off by {error:.1e} of the gross flow. "
                    "Do not trust this run."
                )
        if summary["min_cabin_temp_c"] < _COLDEST_C or summary["max_cabin_temp_c"] > _HOTTEST_C:
            found.append(
                f"The cabin leaves the range of {_COLDEST_C} to {_HOTTEST_C} °C in which the "
                "model holds. Check the gains and their units, and do not trust this run."
            )
        for name, (load_w, time_s, values) in self._peaks.items():
            end_s = time_s - self._plan.journey.start_utc_s
            start_s = end_s - values[self._columns.index("duration_s")]
            if load_w > 0 and recovers_at_once(self._plan, name, start_s, end_s):
                found.append(
                    f"The highest row of {name} is no design load: the ideal plant has just come "
                    "on, and restores the set point at once. Real equipment takes its time."
                )
        return found + self._stopwatch.warnings()


def conditions_at(journey: Journey, time_s: float, row: Mapping[str, float]) -> dict[str, Any]:
    """When and where a row ends, in what weather, and what makes up its load."""
    return {
        "time": journey.clock(time_s - journey.start_utc_s).isoformat(),
        "place": journey.place(1000 * row["distance_km"]),
        **{name: row[name] for name in _AT_PEAK},
        "gains_kw": {name.removesuffix("_w"): row[name] / 1000 for name in GAINS if name in row},
    }
