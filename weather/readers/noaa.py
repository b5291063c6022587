"""NOAA's hourly reports as CSV: Global Hourly (ISD) and Local Climatological Data (LCD)."""

import re
from dataclasses import replace

from weather.readers.dialect import Dialect, headers_in
from weather.tables import Table

_ISD = {
    "temp_air": ("TMP (0.1 °C)",),
    "temp_dew": ("DEW (0.1 °C)",),
    "wind_speed": ("WND (0.1 m/s)",),
    "wind_direction": ("WND (°)",),
}
_LCD = {
    "temp_air": ("HourlyDryBulbTemperature",),
    "temp_dew": ("HourlyDewPointTemperature",),
    "relative_humidity": ("HourlyRelativeHumidity (%)",),
    "pressure": ("HourlyStationPressure",),
    "wind_speed": ("HourlyWindSpeed",),
    "wind_direction": ("HourlyWindDirection (°)",),
}
# Version 1 has American units, and version 2 metric ones.
_LCD_UNITS = {
    "temp_air": ("°F", "°C"),
    "temp_dew": ("°F", "°C"),
    "pressure": ("inHg", "hPa"),
    "wind_speed": ("mph", "m/s"),
}
_ERRONEOUS = frozenset("37")
# What is suspect has a letter after it, and a variable wind is VRB.
_PLAIN = re.compile(r"[+-]?\d+(?:\.\d*)?")


def isd(table: Table) -> Dialect | None:
    if not {"WND", "TMP"} <= set(table.header):
        return None
    return Dialect("NOAA ISD", None, 0.0, headers=headers_in(table, _ISD), cleaned=_unpacked)


def lcd(table: Table) -> Dialect | None:
    if "HourlyDryBulbTemperature" not in table.header:
        return None
    return Dialect("NOAA LCD", headers=headers_in(table, _LCD), standard_time=True, cleaned=_plain)


def _unpacked(table: Table) -> Table:
    """A cell holds values, each followed by a code for its quality."""

    def value(text: str, place: int) -> str:
        number, quality, *_ = [*text.split(",")[place:], "", ""]
        return "" if quality in _ERRONEOUS or number.lstrip("+") in {"999", "9999"} else number

    cells = {
        name: [value(text, 3 * (name == "wind_speed")) for text in table.cells[name]]
        for name in _ISD
        if name in table
    }
    return _one_report_each(replace(table, cells={**table.cells, **cells}))


def _plain(table: Table) -> Table:
    cells = {
        name: [text if _PLAIN.fullmatch(text) else "" for text in table.cells[name]]
        for name in _LCD
        if name in table
    }
    pressures = [float(text) for text in cells.get("pressure", ()) if text]
    decimals = any("." in text for text in cells.get("temp_air", ()))
    metric = max(pressures) > 100 if pressures else decimals
    headings = {
        name: heading._replace(note=_LCD_UNITS[name][metric])
        for name, heading in table.headings.items()
        if name in _LCD_UNITS and not heading.note
    }
    return _one_report_each(
        replace(table, cells={**table.cells, **cells}, headings={**table.headings, **headings})
    )


def _one_report_each(table: Table) -> Table:
    """Several kinds of report share a time, and summaries of a day have no temperature."""
    first: dict[str, int] = {}
    for row, (time, air) in enumerate(
        zip(table.texts("time"), table.texts("temp_air"), strict=True)
    ):
        if air:
            first.setdefault(time, row)
    rows = list(first.values()) or [0]
    cells = {name: [texts[row] for row in rows] for name, texts in table.cells.items()}
    return replace(table, cells=cells, lines=[table.lines[row] for row in rows])
