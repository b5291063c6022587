"""How many response factors each wall needs, and what fewer would cost."""

import json
import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from railload.arguments import count, number, numbers, optional_number
from railload.assessment.wall import factor_series, film_at
from railload.results.publishing import publishing, require_result_name
from railload.results.result import Contents, Result
from scenarios.builders.walls import construction_wall, film_law
from scenarios.loading import Source, errors_at_key, load, load_design
from scenarios.schema.scenario import Design, origin_of
from simcore.conduction.factors import (
    MOST_TERMS,
    response_factors,
    terms_needed,
    truncation_errors,
)
from simcore.conduction.modes import ROOT_CUTOFF, Modes, wall_modes
from simcore.conduction.wall import Wall
from simcore.constants import HOUR_S
from simcore.errors import InputError

if TYPE_CHECKING:
    from railload.running import Progress
    from railload.studies.term_costs import TermCosts

SPEEDS_KMH = (0.0, 50.0, 120.0)
TERM_COUNTS = (2, 3, 5, 10, 15, 20, 30)
# Those that Qu, Li and Liu (2004) cite, and one beyond which nothing changes.
ROOT_CUTOFFS, _REFERENCE_CUTOFF = (25, 40, 50, 100), 200
STEPS_S = (3600.0, 1800.0, 900.0, 300.0, 60.0)
_SMALLEST_ERROR = 1e-15
_FEWEST_TERMS_LISTED, _MOST_TERMS_LISTED = 24, 5000
_MOST_LISTED_VALUES = 100


def truncation(
    design: Source,
    output: str | os.PathLike[str] | None = None,
    *,
    speed_kmh: Iterable[float] | None = None,
    tolerance: float | None = None,
    step_s: float | None = None,
    terms: Iterable[int] | None = None,
    force: bool = False,
    progress: "Progress | None" = None,
) -> Result:
    """Study the walls of a scenario, a preset or a file of constructions. See `Result.summary`.

    A whole scenario is also run with each count in `terms`, and those runs are the result's
    cases. `output` names an HDF5 file, which is replaced only with `force`.
    """
    tolerance = optional_number("tolerance", tolerance, 1e-15, 0.5)
    loaded = load_design(design, {} if tolerance is None else {"simulation.tolerance": tolerance})
    if not loaded.constructions:
        raise InputError(f"{origin_of(loaded).name}: there is no construction. Add one.")
    if output is not None:
        require_result_name(Path(output), force)
    simulation = loaded.simulation
    if step_s is None:
        step_s = simulation.resolved_step_s if simulation.conduction == "convolution" else HOUR_S
    step_s = number("step_s", step_s, 1, HOUR_S)
    speeds = None if speed_kmh is None else _listed("speed_kmh", speed_kmh, 0, 700)
    listed = _listed("terms", TERM_COUNTS if terms is None else terms, 1, MOST_TERMS)
    counts = sorted(count("terms", each, MOST_TERMS) for each in listed)

    findings = _wall_findings(loaded, speeds, step_s)
    costs = None
    if loaded.vehicle and loaded.route and loaded.weather:
        from railload.studies.term_costs import TermCosts

        try:
            costs = TermCosts(load(loaded), step_s, counts, progress)
        except InputError as error:
            if terms is not None:
                raise
            findings["warnings"].append(f"The journey is left out, since it cannot run: {error}")
    elif terms is not None:
        findings["warnings"].append("--terms has no effect without a vehicle, route and weather.")
    if output is not None:
        return _to_file(loaded, findings, costs, Path(output), force)
    resolved = json.loads(loaded.model_dump_json(exclude_none=True))
    if costs is None:
        return Result(Contents("truncation", resolved, [], [].__getitem__, findings))
    cases = costs.run()
    return Result(Contents("truncation", resolved, cases, costs.rows, findings | costs.findings()))


def _to_file(
    design: Design, findings: dict[str, Any], costs: "TermCosts | None", output: Path, force: bool
) -> Result:
    from railload.results.reader import open_results
    from railload.results.writer import writing_results

    count, varied = (len(costs.variants), costs.columns()) if costs else (0, {})
    with (
        publishing(output, force) as draft,
        writing_results(draft.path, "truncation", design, count, varied) as writer,
    ):
        if costs:
            cases = costs.run(lambda case, row, rows: writer.write_rows(case, row, [rows]))
            writer.write_cases(0, cases)
        writer.write_findings(findings | (costs.findings() if costs else {}))
    return open_results(output)


def _listed(name: str, given: Iterable[float], lowest: float, highest: float) -> list[float]:
    return list(dict.fromkeys(numbers(name, given, lowest, highest, _MOST_LISTED_VALUES)))


def _wall_findings(design: Design, speeds: list[float] | None, step_s: float) -> dict[str, Any]:
    tolerance = design.simulation.tolerance
    tables: dict[str, Any] = {
        name: [] for name in ("terms_needed", "series", "roots", "root_cutoffs", "steps")
    }
    for name in design.constructions:
        for speed_kmh, film in _films(design, speeds):
            wall = _WallAtSpeed(construction_wall(design, name), film, step_s, tolerance)
            label = {"construction": name, "speed_kmh": speed_kmh}
            with errors_at_key(design, f"constructions.{name}"):
                modes = wall.modes(ROOT_CUTOFF, step_s)
                needed = terms_needed(modes, step_s, tolerance)
                series = wall.series(modes, needed)
                figures = {
                    "terms": needed,
                    "truncation_error": series["truncation_error"][needed - 1],
                    "u_w_m2k": modes.u_w_m2k,
                    "outside_film_w_m2k": film,
                }
                tables["terms_needed"].append(label | figures)
                tables["series"].append(label | series)
                tables["roots"].append(label | {"roots_per_s": (-modes.rates_per_s).tolist()})
                tables["root_cutoffs"] += [label | row for row in wall.cutoff_effects(needed)]
                tables["steps"] += [label | row for row in wall.step_effects()]
    return {"tolerance": tolerance, "step_s": step_s, **tables, "warnings": []}


def _films(design: Design, speeds: list[float] | None) -> list[tuple[float, float]]:
    if speeds is None and film_law(design.vehicle).fixed_w_m2k:
        return [(0.0, film_at(design, None))]
    return [(kmh, film_at(design, kmh)) for kmh in speeds or SPEEDS_KMH]


@dataclass(frozen=True)
class _WallAtSpeed:
    wall: Wall
    film_w_m2k: float
    step_s: float
    tolerance: float

    def modes(self, cutoff: float, step_s: float) -> Modes:
        return wall_modes(self.wall.stack(self.film_w_m2k), cutoff / step_s)

    def series(self, modes: Modes, needed: int) -> dict[str, list[float]]:
        """The factors, and δ after each, until δ is below the precision of a float."""
        errors = truncation_errors(modes, self.step_s, max(_MOST_TERMS_LISTED, needed))
        above = int(np.count_nonzero(errors >= _SMALLEST_ERROR))
        terms = min(max(above + 1, _FEWEST_TERMS_LISTED, needed), len(errors))
        return factor_series(modes, self.step_s, terms)

    def cutoff_effects(self, needed: int) -> Iterator[dict[str, Any]]:
        """The worst error in a factor y over U, with the dropped roots' sum and without."""
        terms = max(needed, 3)
        exact = response_factors(self.modes(_REFERENCE_CUTOFF, self.step_s), self.step_s, terms).y

        def error(modes: Modes) -> float:
            worst = np.abs(response_factors(modes, self.step_s, terms).y - exact).max()
            return float(worst) / modes.u_w_m2k

        for cutoff in ROOT_CUTOFFS:
            modes = self.modes(cutoff, self.step_s)
            yield {
                "cutoff": cutoff,
                "roots": len(modes.rates_per_s),
                "terms": terms_needed(modes, self.step_s, self.tolerance),
                "factor_error": error(modes),
                "uncorrected_factor_error": error(
                    replace(modes, fast_capacity_j_m2k=np.zeros((2, 2)))
                ),
            }

    def step_effects(self) -> Iterator[dict[str, Any]]:
        """`terms` is None at a step so short that the wall is past railload's limits."""
        for step_s in sorted({*STEPS_S, self.step_s}, reverse=True):
            try:
                terms = terms_needed(self.modes(ROOT_CUTOFF, step_s), step_s, self.tolerance)
            except InputError:
                terms = None
            yield {"step_s": step_s, "terms": terms}
