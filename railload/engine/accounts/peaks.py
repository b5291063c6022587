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


class Peaks(Account):
    def __init__(self, plan: Plan, start: State) -> None:
        super().__init__(plan, start)
        self._peaks: dict[str, tuple[float, float, dict[str, float]]] = {}

    def add(self, chunk: Chunk) -> None:
        rows = chunk.rows
        for name, column in PEAK_COLUMNS.items():
            row = rows[column].argmax()
            load_w = float(rows[column][row])
            if name not in self._peaks or load_w > self._peaks[name][0]:
                values = dict(zip(rows.columns, rows.values[row].tolist(), strict=True))
                self._peaks[name] = load_w, float(rows.time_s[row]), values

    def summary(self, totals: Totals) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for name, (load_w, time_s, row) in self._peaks.items():
            found[f"peak_{name}_kw"] = load_w / 1000
            found[f"at_peak_{name}"] = (
                conditions_at(self.plan.journey, time_s, row) if load_w > 0 else None
            )
        return found

    def warnings(self, summary: dict[str, Any], totals: Totals) -> list[str]:
        found = []
        for name, (load_w, time_s, values) in self._peaks.items():
            end_s = time_s - self.plan.journey.start_utc_s
            start_s = end_s - values["duration_s"]
            if load_w > 0 and recovers_at_once(self.plan, name, start_s, end_s):
                found.append(
                    f"The highest row of {name} is no design load: the ideal plant has just come "
                    "on, and restores the set point at once. Real equipment takes its time."
                )
        return found


def conditions_at(journey: Journey, time_s: float, row: Mapping[str, float]) -> dict[str, Any]:
    """When and where a row ends, in what weather, and what makes up its load."""
    return {
        "time": journey.clock(time_s - journey.start_utc_s).isoformat(),
        "place": journey.place(1000 * row["distance_km"]),
        **{name: row[name] for name in _AT_PEAK},
        "gains_kw": {name.removesuffix("_w"): row[name] / 1000 for name in GAINS if name in row},
    }
