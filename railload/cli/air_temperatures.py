"""The two air temperatures that `section` and `envelope` take."""

from typing import TYPE_CHECKING, Annotated

import typer

from railload.cli.options import finite
from simcore.errors import InputError

if TYPE_CHECKING:
    from simcore.envelope.steady import Airs

# The winter of EN 13129's zone II (second-hand), and the handbook's cabin.
OUTSIDE_C, INSIDE_C = -20.0, 20.0

OutsideTemp = Annotated[
    float, typer.Option(min=-70, max=60, callback=finite, help="The outdoor air, in winter.")
]
InsideTemp = Annotated[float, typer.Option(min=-50, max=70, callback=finite, help="The cabin air.")]


def winter_airs(outside_c: float, inside_c: float) -> "Airs":
    from simcore.envelope.steady import Airs

    if inside_c - outside_c < 1:
        raise InputError(
            f"--outside-temp-c is {outside_c:g} and --inside-temp-c {inside_c:g}, but cold faces "
            "are sought in a heated car. Make the outside at least 1 K colder."
        )
    return Airs(outside_c, inside_c)
