"""What a file of an older format lacks."""

from typing import Any

from scenarios.builders.walls import construction_wall
from scenarios.loading import load_design
from simcore.conduction.modes import ROOT_CUTOFF
from simcore.conduction.roots import decay_rates


def with_roots(findings: dict[str, Any], scenario: dict[str, Any]) -> dict[str, Any]:
    """Format 1 kept no roots with a truncation study. Its layers and films give them again."""
    design = load_design(
        {table: scenario.get(table, {}) for table in ("materials", "constructions")}
    )
    roots = []
    for row in findings["terms_needed"]:
        stack = construction_wall(design, row["construction"]).stack(row["outside_film_w_m2k"])
        rates = decay_rates(stack, ROOT_CUTOFF / findings["step_s"])
        label = {name: row[name] for name in ("construction", "speed_kmh")}
        roots.append({**label, "roots_per_s": (-rates).tolist()})
    return {**findings, "roots": roots}
