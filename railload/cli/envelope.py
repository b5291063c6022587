"""`railload envelope`."""

from typing import Annotated

import typer

from railload.cli.air_temperatures import INSIDE_C, OUTSIDE_C, InsideTemp, OutsideTemp, winter_airs
from railload.cli.envelope_tables import print_envelope
from railload.cli.options import AsJson, Settings, finite, overrides
from railload.cli.printing import print_json, print_warnings
from simcore.errors import InputError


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
        float | None,
        typer.Option(min=0.01, max=10, callback=finite, help="Judge K by this, not by standards."),
    ] = None,
    outside_temp_c: OutsideTemp = OUTSIDE_C,
    inside_temp_c: InsideTemp = INSIDE_C,
    outside_rh_pct: Annotated[
        float, typer.Option(min=1, max=100, callback=finite, help="The default is an estimate.")
    ] = 85,
    inside_rh_pct: Annotated[
        float, typer.Option(min=1, max=100, callback=finite, help="The default is an estimate.")
    ] = 30,
    snow_mm: Annotated[
        float,
        typer.Option(min=0, max=2000, callback=finite, help="On the roof. An estimate by default."),
    ] = 20,
    period_h: Annotated[
        float, typer.Option(min=0.1, max=8784, callback=finite, help="Of the temperature wave.")
    ] = 24,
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
            min=0,
            max=10,
            callback=finite,
            help="For heat stability: the heating's amplitude over its mean. "
            "The default is recalled, for water heating.",
        ),
    ] = 0.1,
    settings: Settings = None,
    as_json: AsJson = False,
) -> None:
    """Assess a car's body: K against speed and limits, the daily wave, dew and snow."""
    from railload.envelope.assessment import Conditions, assess_envelope
    from scenarios.loading import load_design

    asked = Conditions(
        speeds_kmh=_numbers("--speed-kmh", speed_kmh, 0, 700, most=100),
        airs=winter_airs(outside_temp_c, inside_temp_c),
        outside_rh_pct=outside_rh_pct,
        inside_rh_pct=inside_rh_pct,
        snow_mm=snow_mm,
        period_h=period_h,
        heating_swing=heating_swing,
        wave_c=_numbers("--wave-c", wave_c, -90, 150, most=1440),
        limit_w_m2k=limit_w_m2k,
    )
    found = assess_envelope(load_design(scenario, overrides(settings)), asked)
    if as_json:
        print_json(found)
    else:
        print_envelope(found["title"] or scenario, found)
    print_warnings(found["warnings"])


def _numbers(flag: str, text: str | None, lowest: float, highest: float, most: int) -> list[float]:
    from scenarios.schema.base import is_number
    from scenarios.schema.sweep import varied_values

    values = [] if text is None else varied_values({flag: text})[flag]
    if len(values) > most:
        raise InputError(f"{flag}: there are {len(values):,} values. Give at most {most:,}.")
    for value in values:
        if not (is_number(value) and lowest <= value <= highest):
            raise InputError(
                f"{flag}: {value!r:.40} does not fit. "
                f"Give numbers from {lowest} to {highest}, with commas between them."
            )
    return list(map(float, values))
