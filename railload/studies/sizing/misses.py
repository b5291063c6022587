"""The hours of service in which a plant lets the cabin stray furthest."""

from collections.abc import Iterator, Mapping, Sequence
from operator import itemgetter
from typing import Any

import numpy as np

from railload.engine.plan import Plan
from railload.results.records import Rows
from railload.studies.sizing.hours import Hours

Misses = Mapping[str, dict[str, Any]]

_STATES = ("cabin_temp_c", "cabin_rh_pct", "outdoor_temp_c")
_ROUNDING = 1e-9


def worst_misses(
    plan: Plan, hours: Hours, rows: Rows, in_service: Mapping[str, float], day: str | None
) -> Misses:
    """Of one departure. Means over an hour, since a door's dip says little of the capacity.

    `in_service` holds the cabin's range, and `day` is None for one long run.
    """
    misses = dict(_misses(plan, hours, rows))
    for name, end in (("too_cold", "min"), ("too_warm", "max")):
        if name in misses:
            misses[name] |= {"extreme_temp_c": in_service[f"{end}_cabin_temp_c"], "extreme_on": day}
    return misses


def worst_of(each_departure: Sequence[Misses]) -> Misses:
    worst = {}
    for name in dict.fromkeys(name for each in each_departure for name in each):
        misses = [each[name] for each in each_departure if name in each]
        if name == "too_humid":
            worst[name] = max(misses, key=itemgetter("cabin_rh_pct"))
            continue
        extreme = (min if name == "too_cold" else max)(misses, key=itemgetter("extreme_temp_c"))
        worst[name] = max(misses, key=itemgetter("beyond_k")) | {
            key: extreme[key] for key in ("extreme_temp_c", "extreme_on")
        }
    return worst


def _misses(plan: Plan, hours: Hours, rows: Rows) -> Iterator[tuple[str, dict[str, Any]]]:
    controls, serving_s = plan.car.controls, rows["duration_s"] * rows["in_service_share"]
    served_s = np.append(0.0, np.cumsum(serving_s))

    def hourly(values: Any) -> Any:
        so_far = np.append(0.0, np.cumsum(values * serving_s))
        before, after = np.interp(hours.served_s, served_s, so_far)
        return (after - before) / hours.length_s

    for name, curve, sign in (
        ("too_warm", controls.cooling_c, 1),
        ("too_cold", controls.heating_c, -1),
        ("too_humid", None, 0),
    ):
        share = rows[f"{name}_share"]
        if not share.any() or not (unmet := hourly(share) > _ROUNDING).any():
            continue
        states = {column: hourly(rows[column]) for column in _STATES}
        if curve is not None:
            set_points_c = hourly(np.interp(rows["outdoor_temp_c"], *curve))
            states["beyond_k"] = sign * (states["cabin_temp_c"] - set_points_c)
        hour = np.where(unmet, states.get("beyond_k", states["cabin_rh_pct"]), -np.inf).argmax()
        ends = plan.journey.clock(hours.clock_s[1, hour])
        at_worst = {column: float(values[hour]) for column, values in states.items()}
        yield name, {"time": ends.isoformat(timespec="seconds"), **at_worst}
