"""The roots and the response factors of one construction."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from railload.arguments import ArgumentError, count, number, optional_number
from railload.assessment.result import Assessment, frame_of
from railload.findings.blocks import Block
from railload.findings.wall import wall_blocks
from scenarios.builders.walls import construction_wall, film_law
from scenarios.loading import Source, errors_at_key, load_design
from scenarios.schema.scenario import Design
from simcore.arrays import Array
from simcore.conduction.factors import MOST_TERMS, response_factors, terms_needed, truncation_errors
from simcore.conduction.modes import ROOT_CUTOFF, Modes, wall_modes
from simcore.conduction.wall import Layer
from simcore.constants import KMH_PER_M_S
from simcore.films import outside_film, tb1951_film

if TYPE_CHECKING:
    import pandas as pd

SERIES = ("x", "y", "z", "truncation_error")
# Written out, B(s) doubles in length with each layer.
_MOST_SYMBOLIC_LAYERS = 7


@dataclass(frozen=True, repr=False, eq=False)
class WallResponse(Assessment):
    """Heat into the cabin is Σ y(j) t_sol_air(n − j) − Σ z(j) t_cabin(n − j), for each m²."""

    u_w_m2k: float
    """From air to air."""
    roots_per_s: Array
    """The roots of B(s), slowest first, down to −40 per step."""
    x: Array
    """The response factors of the outer face, in W/m²K."""
    y: Array
    """Those that pass heat through the wall."""
    z: Array
    """Those of the inner face."""
    truncation_error: Array
    """δ after each term: the share of U that the factors y so far leave out."""

    def to_dataframe(self, table: Literal["factors", "roots"] = "factors") -> "pd.DataFrame":
        """A row for each term of the `factors`, or for each of the `roots`."""
        roots = {"root_per_s": self.roots_per_s, "time_constant_s": -1 / self.roots_per_s}
        return frame_of({"factors": factor_columns(self.summary), "roots": roots}, table)

    def _blocks(self) -> Iterable[Block]:
        return wall_blocks(self.summary, ROOT_CUTOFF)


def wall(
    source: Source,
    construction: str,
    *,
    speed_kmh: float | None = None,
    outside_film_w_m2k: float | None = None,
    step_s: float = 3600,
    terms: int | None = None,
    symbolic: bool = False,
    overrides: Mapping[str, Any] | None = None,
) -> WallResponse:
    """The conduction transfer function of a construction, without frames.

    `source` is a scenario, a preset's name, or a file or dictionary of constructions alone. The
    outside film is given, or follows from the speed, or is that at rest. Left out, `terms` are
    the fewest that keep δ below `simulation.tolerance`. `symbolic` adds the matrix, B(s) and
    B'(s) to the summary, as sympy derives them. `overrides` are as for `load`.
    """
    if speed_kmh is not None and outside_film_w_m2k is not None:
        raise ArgumentError("give `speed_kmh` or `outside_film_w_m2k`, not both.")
    step_s = number("step_s", step_s, 0.1, 1e7)
    terms = None if terms is None else count("terms", terms, MOST_TERMS)
    design = load_design(source, overrides)
    film = optional_number("outside_film_w_m2k", outside_film_w_m2k, 0.1, 1e9) or film_at(
        design, optional_number("speed_kmh", speed_kmh, 0, 700)
    )
    stack = construction_wall(design, construction).stack(film)
    with errors_at_key(design, f"constructions.{construction}"):
        modes = wall_modes(stack, ROOT_CUTOFF / step_s)
        terms = terms or terms_needed(modes, step_s, design.simulation.tolerance)
    summary = {
        "construction": construction,
        "u_w_m2k": modes.u_w_m2k,
        "outside_film_w_m2k": film,
        "step_s": step_s,
        "roots_per_s": (-modes.rates_per_s).tolist(),
        **factor_series(modes, step_s, terms),
        **({"symbolic": _algebra(stack)} if symbolic else {}),
    }
    series = (np.array(summary[name]) for name in SERIES)
    return WallResponse(summary, modes.u_w_m2k, -modes.rates_per_s, *series)


def film_at(design: Design, speed_kmh: float | None) -> float:
    """A fixed film holds at rest, unless a speed was asked for, which must then count."""
    law = film_law(design.vehicle)
    if speed_kmh is not None and law.fixed_w_m2k:
        return float(tb1951_film(speed_kmh / KMH_PER_M_S))
    return float(outside_film(law, (speed_kmh or 0.0) / KMH_PER_M_S))


def factor_series(modes: Modes, step_s: float, terms: int) -> dict[str, list[float]]:
    series = *response_factors(modes, step_s, terms), truncation_errors(modes, step_s, terms)
    return {name: values.tolist() for name, values in zip(SERIES, series, strict=True)}


def factor_columns(found: Mapping[str, Any]) -> dict[str, Any]:
    terms = np.arange(len(found["y"]))
    return {"term": terms, "lag_s": terms * found["step_s"], **{n: found[n] for n in SERIES}}


def _algebra(stack: Sequence[Layer]) -> dict[str, Any]:
    from simcore.conduction.symbolic import derive

    if len(stack) - 2 > _MOST_SYMBOLIC_LAYERS:
        raise ArgumentError(
            f"`symbolic` writes out at most {_MOST_SYMBOLIC_LAYERS} layers. "
            "Merge some, or leave it off."
        )
    derived = derive(stack)
    return {
        "layer_matrices": [str(matrix.tolist()) for matrix in derived.layer_matrices],
        "matrix": [[str(entry) for entry in row] for row in derived.matrix.tolist()],
        "b": str(derived.b),
        "b_slope": str(derived.b_slope),
        "values": {str(symbol): value for symbol, value in derived.values.items()},
    }
