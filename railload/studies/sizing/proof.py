"""A plant's year of service: every departure, until it has used up its unmet hours."""

from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from railload.engine.plan import Plan
from railload.engine.simulation import simulate
from railload.results.records import Rows
from railload.studies.sizing.departures import Calendar, Departure
from railload.studies.sizing.misses import Misses, worst_misses, worst_of
from railload.studies.sizing.year import Carried, each_departure
from scenarios.builders.usage import build_usage
from simcore.arrays import Array
from simcore.constants import HOUR_S

UNMET = ("too_warm", "too_cold", "too_humid")
_RANGES = ("cabin_in_service", "cabin_out_of_service")
_BILLED = ("cost", "emitted_co2_kg")
_SUMMED = {
    **{f"{name}_h": (f"{name}_share", 1.0) for name in (*UNMET, "high_co2")},
    "electric_kwh": ("electric_w", 1e-3),
}


class Proof(NamedTuple):
    findings: dict[str, Any]
    unmet_h: dict[int, Array]  # by case: (row, one of UNMET), and 0 for what does not count
    warnings: list[tuple[str, str]]  # each with the day of its departure


class _Served(NamedTuple):
    hours: Array  # (row, one of _SUMMED)
    reheat_w: float  # in the highest row
    summary: dict[str, Any]  # empty where it was cut short
    misses: Misses


class _UsedUpError(Exception):
    """Ends a long run early."""


def prove(
    fitted: Plan,
    calendar: Calendar,
    order: Sequence[int],
    most_unmet_h: float,
    progress: Callable[[float], object],
) -> Proof:
    """`order` is that of the cases. It is ignored where departures follow one another."""
    counts = np.array([1.0, 1.0, calendar.first.scenario.sizing.humidity_counts])
    cases = range(len(calendar.departures)) if calendar.cycle_days else order

    def serve(departure: Departure, carried: Carried) -> _Served:
        ideal = departure.plan
        plan = replace(
            ideal,
            scenario=fitted.scenario,
            car=replace(fitted.car, cabin=ideal.car.cabin),
            usage=build_usage(fitted.scenario, ideal.journey),
        )
        pieces, taken = list[Array](), list[Rows]()

        def take(rows: Rows) -> None:
            flows = np.column_stack([scale * rows[name] for name, scale in _SUMMED.values()])
            pieces.append(flows * rows["duration_s"][:, None] / HOUR_S)
            taken.append(rows)
            used_h = sum(piece[:, : len(UNMET)].sum(axis=0) @ counts for piece in pieces)
            if not calendar.repeated and used_h > most_unmet_h:
                raise _UsedUpError

        summary = {}
        with suppress(_UsedUpError):
            summary = simulate(plan, take, carried.state("", departure, plan)).summary
        rows = Rows.joined(taken)
        day = departure.day.isoformat() if calendar.repeated else None
        ranges = summary.get("cabin_in_service")
        misses = worst_misses(plan, departure.hours, rows, ranges, day) if ranges else {}
        return _Served(np.vstack(pieces), float(rows["reheat_w"].max()), summary, misses)

    unmet_h, totals, summaries, reheat_w = {}, np.zeros(len(_SUMMED)), [], 0.0
    misses, warnings = list[Misses](), list[tuple[str, str]]()
    with closing(each_departure(calendar, [calendar.departures[n] for n in cases], serve)) as year:
        for case, served in zip(cases, year, strict=True):
            unmet_h[case] = served.hours[:, : len(UNMET)] * counts
            totals += served.hours.sum(axis=0)
            reheat_w = max(reheat_w, served.reheat_w)
            summaries += [served.summary] if served.summary else []
            misses.append(served.misses)
            day = calendar.departures[case].day.isoformat()
            warnings += [(day, text) for text in served.summary.get("warnings", ())]
            if totals[: len(UNMET)] @ counts > most_unmet_h:
                break
            progress(len(unmet_h) / len(cases))
    found = dict(zip(_SUMMED, totals.tolist(), strict=True))
    is_whole = len(summaries) == len(cases)
    years = calendar.years if is_whole else None
    return Proof(
        {
            "departures": len(unmet_h),
            "whole_year": is_whole,
            "unmet_h": float(totals[: len(UNMET)] @ counts),
            **found,
            "yearly_electric_kwh": found["electric_kwh"] / years if years else None,
            **_bill(summaries, years),
            "worst_hours": worst_of(misses),
            "by_consumer": {
                name: {
                    "electric_kwh": sum(s["by_consumer"][name]["electric_kwh"] for s in summaries)
                }
                for name in (summaries[0]["by_consumer"] if summaries else ())
            },
            "peak_reheat_kw": reheat_w / 1000,
            **_widest(summaries, ("min_cabin_temp_c", "max_cabin_temp_c")),
            **cabin_ranges(summaries),
        },
        unmet_h,
        warnings,
    )


def _bill(summaries: Sequence[dict[str, Any]], years: float | None) -> dict[str, Any]:
    """A figure is given only if the scenario's rates cover all that every departure bought."""
    bill: dict[str, Any] = {}
    for name in _BILLED:
        if summaries and all(name in each for each in summaries):
            bill[name] = sum(each[name] for each in summaries)
            bill[f"yearly_{name}"] = bill[name] / years if years else None
    return bill | ({"currency": summaries[0]["currency"]} if "cost" in bill else {})


def cabin_ranges(summaries: Sequence[dict[str, Any]]) -> dict[str, Any]:
    """In service and in the depot, over all departures. None where the car never is."""
    parts = {name: [each[name] for each in summaries if each[name]] for name in _RANGES}
    return {name: _widest(own, own[0]) if own else None for name, own in parts.items()}


def _widest(ranges: Sequence[dict[str, Any]], names: Any) -> dict[str, float | None]:
    return {
        name: (min if name.startswith("min") else max)((r[name] for r in ranges), default=None)
        for name in names
    }
