"""`railload weather`."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from railload.cli.options import AsJson, finite
from railload.cli.printing import print_json, print_table, print_warnings, working
from simcore.errors import InputError
from weather import MAX_GAP_H

if TYPE_CHECKING:
    from weather.station import Station


def _number(highest: float, text: str) -> Any:
    return typer.Option(min=0, max=highest, callback=finite, help=text)


def weather(
    file: Annotated[
        str,
        typer.Argument(
            metavar="FILE",
            help="EPW, TMY3, TMY2, PVGIS, NSRDB, NASA POWER, Open-Meteo, or a CSV or xlsx table.",
        ),
    ],
    timezone: Annotated[
        str | None,
        typer.Option(
            metavar="ZONE", help="The zone of a plain table's times that carry no offset."
        ),
    ] = None,
    means: Annotated[
        bool, typer.Option("--means", help="A plain table holds means up to each time.")
    ] = False,
    day_first: Annotated[
        bool | None,
        typer.Option("--day-first/--month-first", help="Whether 03/04/2026 is 3 April or 4 March."),
    ] = None,
    typical_year: Annotated[
        bool | None,
        typer.Option(
            "--typical-year/--own-year",
            help="Whether the file serves any year. By default its content decides.",
        ),
    ] = None,
    max_gap_h: Annotated[float, _number(744, "The longest gap that is filled.")] = MAX_GAP_H,
    assumed_relative_humidity_pct: Annotated[
        float | None, _number(100, "Stands in where the file has no humidity.")
    ] = None,
    assumed_sun_pct: Annotated[
        float | None, _number(100, "Stands in where the file has no radiation: 100 is a clear sky.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Show what was understood of a weather file, and what was repaired."""
    from weather.files import InputFile
    from weather.readers import ReadOptions, read_station
    from weather.summary import summarise
    from weather.time_zones import time_zone

    try:
        zone = time_zone(timezone) if timezone else None
    except ValueError as error:
        raise InputError(f"--timezone: {error}") from None
    assumed = assumed_relative_humidity_pct, assumed_sun_pct
    options = ReadOptions(zone, means, day_first, typical_year, max_gap_h, *assumed, are_flags=True)
    with working("Reading"):
        station = read_station(InputFile.at(file), options)
    summary = summarise(station)
    if as_json:
        print_json(summary)
    else:
        lines = [*_understood(station), *_figures(summary)]
        print_table(file, (), lines, text_columns=2)
        if not station.warnings:
            print("Nothing needed repair.")
    print_warnings(station.warnings)


def _understood(station: "Station") -> list[tuple[str, str]]:
    place = "no coordinates, so it counts as measured on the train"
    if site := station.site:
        parts = [
            "" if site.name == station.name else site.name,
            f"{abs(site.latitude_deg):.2f}° {'S' if site.latitude_deg < 0 else 'N'}",
            f"{abs(site.longitude_deg):.2f}° {'W' if site.longitude_deg < 0 else 'E'}",
            f"{site.elevation_m:,.0f} m" if site.elevation_m > -1000 else "height unknown",
        ]
        place = ", ".join(filter(None, parts))
    first, last = map(station.clock, station.spans.ravel()[[0, -1]])
    serves = f"{first} to {last}"
    if station.typical:
        serves = "any year, as a typical year" if station.sound.all() else f"{serves} of any year"
    step = f"{station.step_s / 60:g} min" if station.step_s >= 60 else f"{station.step_s:g} s"
    radiation = "means" if station.rows.sun_span_s else "instants"
    return [
        ("Format", station.form),
        ("Place", place),
        ("Serves", serves + ", with gaps" * (len(station.spans) > 1)),
        ("Clock", f"UTC{station.utc_offset_s / 3600:+g}"),
        ("Rows", f"{station.sound.sum():,}, {step} apart, with radiation as {radiation}"),
        ("Holds", ", ".join(station.quantities)),
    ]


def _figures(summary: dict[str, Any]) -> list[tuple[str, str]]:
    pressure_pa, beam = summary["mean_pressure_pa"], summary["dni_kwh_m2"]
    air = "{mean_temp_c:.1f} °C on average, from {min_temp_c:.1f} to {max_temp_c:.1f}"
    wind = f"{summary['mean_wind_speed_m_s']:.1f} m/s on average"
    sun = f"{summary['ghi_kwh_m2']:,.1f} kWh/m² global"
    return [
        ("Air", air.format(**summary)),
        ("Humidity", f"{summary['mean_rh_pct']:.0f} % on average"),
        ("Pressure", f"{pressure_pa / 1000:.1f} kPa" if pressure_pa else "by the train's height"),
        ("Wind", wind if "wind_speed" in summary["quantities"] else "not given, so calm"),
        ("Sun", sun if beam is None else f"{sun}, {beam:,.1f} direct normal"),
    ]
