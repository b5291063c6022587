"""What was understood of a weather file, in words."""

from collections.abc import Iterator
from typing import Any

from railload.findings.blocks import Block, Finding, Table
from weather.station import Station


def weather_blocks(station: Station, summary: dict[str, Any]) -> Iterator[Block]:
    yield Table(station.name, (), [*_understood(station), *_figures(summary)], text_columns=2)
    served = [
        (name, column.header, column.unit + " (assumed)" * column.unit_assumed)
        for name, column in station.quantities.items()
    ]
    yield Table("Columns", ("Quantity", "Read from", "Unit"), served, text_columns=3)
    if not station.warnings:
        yield Finding("Nothing needed repair.")


def _understood(station: Station) -> list[tuple[str, str]]:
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
