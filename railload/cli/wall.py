"""`railload wall`."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Any

import typer

from railload.cli.options import AsJson, DesignArgument, Settings, finite, overrides
from railload.cli.printing import print_json, print_table
from simcore.errors import InputError

if TYPE_CHECKING:
    from simcore.conduction.wall import Layer

_FEWEST_TERMS_SHOWN = 24
_MOST_ROOTS_SHOWN = 12
# Written out, B(s) doubles in length with each layer.
_MOST_SYMBOLIC_LAYERS = 7


def wall(
    file: DesignArgument,
    construction: Annotated[
        str, typer.Argument(metavar="CONSTRUCTION", help="Its name in that file.")
    ],
    speed_kmh: Annotated[
        float | None,
        typer.Option(
            min=0, max=700, callback=finite, help="Sets the outside film. Left out, at rest."
        ),
    ] = None,
    outside_film_w_m2k: Annotated[
        float | None, typer.Option(min=0.1, max=1e9, callback=finite, help="Instead of a speed.")
    ] = None,
    step_s: Annotated[
        float, typer.Option(min=0.1, max=1e7, callback=finite, help="The time step.")
    ] = 3600,
    terms: Annotated[
        int | None, typer.Option(min=1, max=20_000, help="Left out, enough for the tolerance.")
    ] = None,
    symbolic: Annotated[
        bool, typer.Option("--symbolic", help="Also derive the matrix, B(s) and B'(s).")
    ] = False,
    settings: Settings = None,
    as_json: AsJson = False,
) -> None:
    """Show a wall's U, the roots of B(s), and its response factors."""
    from scenarios.builders.walls import construction_wall, film_law
    from scenarios.loading import errors_at_key, load_design
    from simcore.conduction.factors import response_factors, terms_needed, truncation_errors
    from simcore.conduction.modes import ROOT_CUTOFF, wall_modes
    from simcore.constants import KMH_PER_M_S
    from simcore.films import outside_film, tb1951_film

    if speed_kmh is not None and outside_film_w_m2k is not None:
        raise InputError("give --speed-kmh or --outside-film-w-m2k, not both.")
    design = load_design(file, overrides(settings))
    law = film_law(design.vehicle)
    film = outside_film_w_m2k or outside_film(law, (speed_kmh or 0.0) / KMH_PER_M_S)
    if speed_kmh is not None and law.fixed_w_m2k:  # a speed was asked for, so it must count
        film = tb1951_film(speed_kmh / KMH_PER_M_S)
    stack = construction_wall(design, construction).stack(film)
    with errors_at_key(design, f"constructions.{construction}"):
        modes = wall_modes(stack, ROOT_CUTOFF / step_s)
        terms = terms or max(
            terms_needed(modes, step_s, design.simulation.tolerance), _FEWEST_TERMS_SHOWN
        )
        algebra = _algebra(stack) if symbolic else {}
    factors, errors = (
        response_factors(modes, step_s, terms),
        truncation_errors(modes, step_s, terms),
    )
    roots = (-modes.rates_per_s).tolist()
    if as_json:
        series = {name: values.tolist() for name, values in factors._asdict().items()}
        figures = {
            "u_w_m2k": modes.u_w_m2k,
            "outside_film_w_m2k": film,
            "step_s": step_s,
            "roots_per_s": roots,
        }
        print_json(
            {
                "construction": construction,
                **figures,
                **series,
                "truncation_error": errors.tolist(),
                **algebra,
            }
        )
        return

    listed = ", ".join(f"{root:.6g}" for root in roots[:_MOST_ROOTS_SHOWN]) or "none"
    lines = [
        ("U", f"{modes.u_w_m2k:.5f} W/m²K, at an outside film of {film:.2f} W/m²K"),
        (f"Roots of B(s) down to -{ROOT_CUTOFF:g}/step", str(len(roots))),
        ("The slowest, 1/s", listed),
    ]
    print_table(construction, (), lines, text_columns=2)
    rows = [
        (j, *(f"{value:z.6e}" for value in row))
        for j, row in enumerate(zip(*factors, errors, strict=True))
    ]
    print_table(
        f"Response factors in W/m²K, at a step of {step_s:g} s",
        ("j", "X", "Y", "Z", "δ after j"),
        rows,
        0,
    )
    if algebra:
        derived = algebra["symbolic"]
        for number, matrix in enumerate(derived["layer_matrices"]):
            print(f"M{number} = {matrix}")
        print(f"\nB(s) = {derived['b']}\n\nB'(s) = {derived['b_slope']}\n\nIn m²K/W and J/m²K:")
        print(", ".join(f"{symbol} = {value:.6g}" for symbol, value in derived["values"].items()))


def _algebra(stack: Sequence["Layer"]) -> dict[str, Any]:
    from simcore.conduction.symbolic import derive

    if len(stack) - 2 > _MOST_SYMBOLIC_LAYERS:
        raise InputError(
            f"--symbolic writes out at most {_MOST_SYMBOLIC_LAYERS} layers. "
            "Merge some, or leave it off."
        )
    derived = derive(stack)
    return {
        "symbolic": {
            "layer_matrices": [str(matrix.tolist()) for matrix in derived.layer_matrices],
            "matrix": [[str(entry) for entry in row] for row in derived.matrix.tolist()],
            "b": str(derived.b),
            "b_slope": str(derived.b_slope),
            "values": {str(symbol): value for symbol, value in derived.values.items()},
        }
    }
