"""What each variant saves against the base, and what it does to comfort."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from railload.findings.names import value_text
from scenarios.schema.sweep import VARIANT

_SAME_LENGTH = 0.01


class _Figures(NamedTuple):
    bought_kwh: float
    cost: float | None
    emitted_co2_kg: float | None
    mean_ppd_pct: float | None
    unmet_h: float
    max_co2_ppm: float
    duration_h: float
    has_equipment: bool
    currency: str


def ranked_savings(
    cases: Iterable[Mapping[str, Any]], baseline: int, keys: Sequence[str]
) -> tuple[list[dict[str, Any]], list[str]]:
    """And warnings. A case is set against the base with the same values of the other `keys`.

    Cases are told apart by their variant or, where there are none, by their file.
    """
    kind = VARIANT if VARIANT in keys else "file"
    others = [key for key in keys if key != kind]
    found = {
        index: (
            case.get(kind, case.get("file")),
            ", ".join(f"{key} = {value_text(case[key])}" for key in others if key in case),
            _figures(case),
        )
        for index, case in enumerate(cases)
        if "error" not in case
    }
    base_name = found[baseline][0]
    bases = {
        point: figures for name, point, figures in reversed(found.values()) if name == base_name
    }
    savings, unlike = [], 0
    for index, (name, point, own) in found.items():
        if name != base_name and (base := bases.get(point)):
            same_span = abs(own.duration_h / base.duration_h - 1) < _SAME_LENGTH
            if same_span and own.has_equipment == base.has_equipment:
                label = f"{name} ({point})" if point else name
                savings.append({"case": index, "name": label, **_saving(base, own)})
            else:
                unlike += 1
    measure = "saved_kwh" if any(each["saved_cost"] is None for each in savings) else "saved_cost"
    savings.sort(key=lambda each: (-each[measure], -each["saved_kwh"]))
    warning = (
        f"The savings leave out {unlike:,} of the cases, which last another time than the base, "
        "or set an ideal plant against real equipment."
    )
    return savings, [warning] * (bool(unlike) and kind == VARIANT)


def _figures(case: Mapping[str, Any]) -> _Figures:
    """A result from before `bought_kwh` is taken to buy electricity alone, if it has any."""
    loads_kwh = case["heating_kwh"] + case["cooling_kwh"]
    return _Figures(
        case.get("bought_kwh", case.get("electric_kwh", loads_kwh)),
        case.get("cost"),
        case.get("emitted_co2_kg"),
        (case.get("comfort") or {}).get("mean_ppd_pct"),
        case["too_warm_h"] + case["too_cold_h"],
        (case.get("cabin_in_service") or case)["max_co2_ppm"],
        case["duration_h"],
        "electric_kwh" in case,
        case.get("currency", ""),
    )


def _saving(base: _Figures, own: _Figures) -> dict[str, Any]:
    def less(first: float | None, second: float | None) -> float | None:
        return None if first is None or second is None else first - second

    saved_kwh = base.bought_kwh - own.bought_kwh
    return {
        "saved_kwh": saved_kwh,
        "saved_pct": 100 * saved_kwh / base.bought_kwh if base.bought_kwh else None,
        "saved_cost": less(base.cost, own.cost) if base.currency == own.currency else None,
        "currency": own.currency,
        "saved_co2_kg": less(base.emitted_co2_kg, own.emitted_co2_kg),
        "difference_mean_ppd_pct": less(own.mean_ppd_pct, base.mean_ppd_pct),
        "difference_unmet_h": own.unmet_h - base.unmet_h,
        "difference_max_co2_ppm": own.max_co2_ppm - base.max_co2_ppm,
    }
