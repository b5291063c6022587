"""Arguments and options that several commands share."""

import math
from typing import Annotated, Any

import typer

ScenarioArgument = Annotated[
    str, typer.Argument(metavar="SCENARIO", help="A TOML file, or a bundled example's name.")
]
DesignArgument = Annotated[
    str,
    typer.Argument(
        metavar="FILE", help="A scenario, a file of constructions alone, or a preset's name."
    ),
]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Override a scenario key. Repeat it for more."),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object instead of tables.")]
Force = Annotated[bool, typer.Option("--force", help="Replace an existing file.")]


def overrides(settings: list[str] | None) -> dict[str, Any]:
    from scenarios.overrides import parse_setting

    return dict(map(parse_setting, settings or ()))


def finite(value: float | None) -> float | None:
    """A callback for number options, whose ranges let NaN through."""
    if value is not None and not math.isfinite(value):
        raise typer.BadParameter("give a finite number.")
    return value
