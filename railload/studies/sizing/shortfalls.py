"""Where the plant of the verdict falls short, though no criterion says so."""

from collections.abc import Iterator, Sequence

from railload.engine.accounts.peaks import ABOUT_A_PEAK_ROW
from railload.findings.sizing.checks import extreme_text, miss_text
from railload.results.records import Case
from railload.studies.sizing.criteria import Check, Criteria, Judged
from railload.studies.sizing.gathering import of_many_departures, opening_words
from scenarios.standards import STANDARDS

_UNASKED = {
    "summer": "hold the cabin at the summer design point",
    "winter": "hold the set point at the winter design point",
    "precooling": "pre-cool in time",
    "preheating": "pre-heat in time",
}
# Estimates of a deep miss, beyond the margin: for a whole hour, and for a moment.
_DEEP_K, _DEEP_DIP_K = 2.0, 9.0
# The verdict tells of the cabin in its own way.
_OF_THE_CABIN = ("The cabin is", "The cabin air", "CO₂ is", "Inner faces", ABOUT_A_PEAK_ROW)


def of_the_plant(
    name: str, plant: Judged, criteria: Criteria, cases: Sequence[Case], is_own: bool
) -> list[str]:
    """Add `other_checks` to its findings, and return the warnings.

    The scenario's equipment `is_own`. `cases` are the departures with the ideal plant.
    """
    unasked = [each for each in _unasked_checks(plant, criteria) if not each.passed]
    of_the_standard = [each for each in criteria.of_the_standard(plant) if not each.passed]
    plant.findings["other_checks"] = [each._asdict() for each in (*unasked, *of_the_standard)]
    warnings = [
        *_of_deep_misses(name, plant, criteria),
        *_of_the_unasked(name, plant, criteria, unasked),
        *_of_the_standard(name, criteria, of_the_standard),
        *_of_the_uncounted(name, plant, criteria, cases),
        *(f"{name}: {text}" for text in _of_its_runs(plant, cases)),
    ]
    known, idle = criteria.calendar.first.warnings, tuple[str, ...]()
    if not is_own or "design-point" in criteria.binding:
        # Cooling or reheat that only the design point calls for is no slip.
        idle = ("equipment.reheat_kw never runs", "equipment.cooling never runs")
    of_its_keys = [text for text in plant.plan.warnings if text not in known]
    if not is_own and "name" not in plant.findings:  # the least plant has no keys to mend
        of_its_keys = [text for text in of_its_keys if "equipment." not in text]
    return warnings + [f"{name}: {text}" for text in of_its_keys if not text.startswith(idle)]


def _of_deep_misses(name: str, plant: Judged, criteria: Criteria) -> Iterator[str]:
    found, margin_k = plant.findings, criteria.steady.controls.temp_tolerance_k
    if "unmet_h" in plant.failed:
        return
    remedy = f"set sizing.max_unmet_pct below {100 * found['unmet_h'] / criteria.service_h:.2g}"
    if "service" not in criteria.binding:
        remedy = 'add "service" to sizing.criteria'
    controls = plant.plan.car.controls
    # Whatever the weather of a moment was, its set point was no further out than these.
    outermost_c = {"too_cold": controls.heating_c[1].min(), "too_warm": controls.cooling_c[1].max()}
    for kind, sign in (("too_cold", -1), ("too_warm", 1)):
        if not (miss := found["worst_hours"].get(kind)):
            continue
        dip_k = sign * (miss["extreme_temp_c"] - outermost_c[kind])
        if miss["beyond_k"] > margin_k + _DEEP_K:
            how = f"misses the set point by far: {miss_text(kind, found)}"
        elif dip_k > margin_k + _DEEP_DIP_K:
            how = f"briefly misses the set point by far: {extreme_text(kind, found)}"
            how += ", perhaps at an open door" * plant.plan.scenario.vehicle.doors.let_air_in
        else:
            continue
        yield f"{name} {how}. A count of hours hides this. For a larger plant, {remedy}."


def _unasked_checks(plant: Judged, criteria: Criteria) -> Iterator[Check]:
    """The design point is always shown, so it is always tried."""
    given = criteria.sizing.model_fields_set
    named = {
        "design-point": True,
        "precooling": "precool_min" in given,
        "preheating": "preheat_min" in given,
    }
    unasked = [each for each in named if named[each] and each not in criteria.binding]
    return criteria.in_the_chamber(plant.plan.car.equipment, unasked)


def _of_the_unasked(
    name: str, plant: Judged, criteria: Criteria, failed: Sequence[Check]
) -> Iterator[str]:
    missed = dict.fromkeys(_UNASKED[each.name.partition("_")[0]] for each in failed)
    unmet_h = plant.findings["unmet_h"]
    if "service" not in criteria.binding and unmet_h > criteria.allowed_h:
        missed[f"hold the cabin in service for {unmet_h:,.0f} h"] = None
    if missed:
        remedy = "add it to sizing.criteria" if criteria.sizing.criteria else "give sizing.standard"
        yield (
            f"{name} does not {', nor '.join(missed)}. That was not among the criteria. "
            f"To make it bind, {remedy}."
        )


def _of_the_standard(name: str, criteria: Criteria, failed: Sequence[Check]) -> Iterator[str]:
    for check in failed:
        is_relative = check.name.endswith("_pct")
        unit, key = ("%", "relative_humidity_pct") if is_relative else ("g/kg", "humidity_g_kg")
        remedy = f"set hvac.max_{key} = {check.limit:g}"
        remedy += " and sizing.humidity_counts = true" * (not criteria.sizing.humidity_counts)
        yield (
            f"{name} leaves a humidity of {check.result:.1f} {unit} at the summer "
            f"design point, where {STANDARDS[criteria.sizing.standard].title} allows "
            f"{check.limit:g}. That was not among the criteria. To make it bind, {remedy}."
        )


def _of_the_uncounted(
    name: str, plant: Judged, criteria: Criteria, cases: Sequence[Case]
) -> Iterator[str]:
    limits = {"high_co2_h": "hvac.max_co2_ppm"}
    if not criteria.sizing.humidity_counts:
        limits["too_humid_h"] = "its humidity limit"
    for hours, limit in limits.items():
        if plant.findings[hours] > criteria.allowed_h + sum(case.summary[hours] for case in cases):
            yield (
                f"{name} leaves the cabin above {limit} for {plant.findings[hours]:,.0f} h, "
                "which the criteria do not count."
            )


def _of_its_runs(plant: Judged, cases: Sequence[Case]) -> list[str]:
    """Such as a data sheet that is too narrow, or a rate that is missing."""
    assert plant.proof is not None
    known = {opening_words(text) for case in cases for text in case.summary["warnings"]}
    own = [
        (day, text)
        for day, text in plant.proof.warnings
        if not text.startswith(_OF_THE_CABIN) and opening_words(text) not in known
    ]
    return of_many_departures(own, len(cases))
