"""`railload envelope`."""

from typing import Annotated

import typer

from railload.cli.assessments import InsideTemp, OutsideTemp, print_assessment
from railload.cli.options import AsJson, Settings, overrides


def envelope(
    scenario: Annotated[
        str,
        typer.Argument(metavar="SCENARIO", help="A TOML file, a bundled example or a preset."),
    ],
    speed_kmh: Annotated[
        str | None,
        typer.Option(
            metavar="A,B,C",
            help="The cold is judged at the highest, waves and snow at the lowest. "
            "Left out, from rest to the car's top speed.",
        ),
    ] = None,
    limit_w_m2k: Annotated[
        float | None, typer.Option(help="Judge K by this, not by standards.")
    ] = None,
    outside_temp_c: OutsideTemp = -20,
    inside_temp_c: InsideTemp = 20,
    outside_rh_pct: Annotated[float, typer.Option(help="The default is an estimate.")] = 85,
    inside_rh_pct: Annotated[float, typer.Option(help="The default is an estimate.")] = 30,
    snow_mm: Annotated[float, typer.Option(help="On the roof. An estimate by default.")] = 20,
    period_h: Annotated[float, typer.Option(help="Of the temperature wave.")] = 24,
    wave_c: Annotated[
        str | None,
        typer.Option(
            metavar="A,B,C",
            help="Also show the response to these outdoor or sol-air temperatures, "
            "at even steps over one period.",
        ),
    ] = None,
    heating_swing: Annotated[
        float,
        typer.Option(
            help="For heat stability: the heating's amplitude over its mean. "
            "The default is recalled, for water heating."
        ),
    ] = 0.1,
    settings: Settings = None,
    as_json: AsJson = False,
) -> None:
    """Assess a car's body: K against speed and limits, the daily wave, dew and snow."""
    from railload.assessment import envelope as core
    from scenarios.schema.sweep import listed_values

    result = core.envelope(
        scenario,
        speed_kmh=None if speed_kmh is None else listed_values("--speed-kmh", speed_kmh),
        limit_w_m2k=limit_w_m2k,
        outside_temp_c=outside_temp_c,
        inside_temp_c=inside_temp_c,
        outside_rh_pct=outside_rh_pct,
        inside_rh_pct=inside_rh_pct,
        snow_mm=snow_mm,
        period_h=period_h,
        wave_c=None if wave_c is None else listed_values("--wave-c", wave_c),
        heating_swing=heating_swing,
        overrides=overrides(settings),
    )
    print_assessment(result, as_json)
