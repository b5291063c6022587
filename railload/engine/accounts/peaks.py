"""The highest rows of cooling and heating."""

from collections.abc import Mapping
from typing import Any

from railload.engine.accounts import Account, Chunk, Totals
from railload.engine.accounts.balances import GAINS
from railload.engine.plan import Plan
from railload.engine.start import recovers_at_once
from scenarios.routes.journey import Journey
from simcore.cabin.records import State

PEAK_COLUMNS = {"cooling": "cooling_total_w", "heating": "heating_w"}
# How the warnings begin. A sizing has hours of its own, and drops them.
ABOUT_A_PEAK_ROW = "The highest row of "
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
_GAIN_NAMES = {name: name.removesuffix("_w") for name in GAINS}


class Peaks(Account):
    def __init__(self, plan: Plan, start: State) -> None:
        super().__init__(plan, start)
        self._peaks: dict[str, tuple[float, float, dict[str, float]]] = {}
        simulation = plan.scenario.simulation
        self._row_s = simulation.resolved_step_s * simulation.steps_per_row

    def add(self, chunk: Chunk) -> None:
        rows = chunk.rows
        for name, column in PEAK_COLUMNS.items():
            loads_w = rows[column]
            load_w = float(loads_w[row := loads_w.argmax()])
            if name not in self._peaks or load_w > self._peaks[name][0]:
                values = dict(zip(rows.columns, rows.values[row].tolist(), strict=True))
                self._peaks[name] = load_w, float(rows.time_s[row]), values

    def summary(self, totals: Totals) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for name, (load_w, time_s, row) in self._peaks.items():
            found[f"peak_{name}_kw"] = load_w / 1000
            found[f"at_peak_{name}"] = (
                conditions_at(self.plan.journey, time_s, row, self._row_s) if load_w > 0 else None
            )
        return found

    def warnings(self, summary: dict[str, Any], totals: Totals) -> list[str]:
        found = []
        for name, (load_w, time_s, values) in self._peaks.items():
            if load_w <= 0:
                continue
            end_s = time_s - self.plan.journey.start_utc_s
            start_s = end_s - values["duration_s"]
            if recovers_at_once(self.plan, name, start_s, end_s):
                found.append(
                    f"{ABOUT_A_PEAK_ROW}{name} is no design load: the ideal plant has just come "
                    "on, and restores the set point at once. Real equipment takes its time."
                )
            is_the_run = values["duration_s"] > self.plan.journey.duration_s - 1
            if values["duration_s"] < self._row_s / 2 and not is_the_run:
                found.append(
                    f"{ABOUT_A_PEAK_ROW}{name} is the mean of only {values['duration_s'] / 60:.3g} "
                    f"min, where a whole row has {self._row_s / 60:g}. `railload size` takes "
                    "whole hours."
                )
        return found


def conditions_at(
    journey: Journey, time_s: float, row: Mapping[str, float], whole_row_s: float
) -> dict[str, Any]:
    """When and where a row ends, in what weather, and what makes up its load."""
    return {
        "time": journey.clock(time_s - journey.start_utc_s).isoformat(),
        "duration_s": row["duration_s"],
        "short_row_min": row["duration_s"] / 60 if row["duration_s"] < whole_row_s - 1 else None,
        "place": journey.place(1000 * row["distance_km"]),
        **{name: row[name] for name in _AT_PEAK},
        "gains_kw": {gain: row[name] / 1000 for name, gain in _GAIN_NAMES.items() if name in row},
    }
