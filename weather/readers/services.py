"""Tables that are known by their headers alone: ERA5, DWD, MeteoSwiss, Meteostat and pvlib's."""

import calendar
from dataclasses import replace

from simcore.constants import HOUR_S
from weather.frames import EPW_FRAME
from weather.readers.dialect import Dialect, headers_in
from weather.readers.titles import title_of
from weather.tables import Table

# Headers that show a table to be weather, though it has none of the usual ones.
TELLING = ("valid_time", "mess_datum", "tre200h0", "tre200s0", "wnd", "HourlyDryBulbTemperature")

_DWD = {
    "temp_air": ("TT_TU (°C)", "TT_10 (°C)", "TT_STD (°C)", "TT (°C)"),
    "temp_dew": ("TD_10 (°C)", "TD_STD (°C)", "TD (°C)"),
    "relative_humidity": ("RF_TU (%)", "RF_10 (%)", "RF_STD (%)"),
    "pressure": ("P0 (hPa)", "PP_10 (hPa)", "P_STD (hPa)"),
    "ghi": ("FG_LBERG (J/cm²)", "GS_10 (J/cm²)"),
    "dhi": ("FD_LBERG (J/cm²)", "DS_10 (J/cm²)"),
    "wind_speed": ("F (m/s)", "FF (m/s)", "FF_10 (m/s)"),
    "wind_direction": ("D (°)", "DD (°)", "DD_10 (°)"),
}
_METEOSWISS = {
    "temp_air": ("tre200h0 (°C)", "tre200s0 (°C)"),
    "temp_dew": ("tde200h0 (°C)", "tde200s0 (°C)"),
    "relative_humidity": ("ure200h0 (%)", "ure200s0 (%)"),
    "pressure": ("prestah0 (hPa)", "prestas0 (hPa)"),
    "ghi": ("gre000h0 (W/m²)", "gre000z0 (W/m²)"),
    "dhi": ("ods000h0 (W/m²)", "ods000z0 (W/m²)"),
    "ghi_infrared": ("oli000h0 (W/m²)", "oli000z0 (W/m²)"),
    "wind_speed": ("fkl010h0 (m/s)", "fkl010z0 (m/s)", "fu3010h0 (km/h)", "fu3010z0 (km/h)"),
    "wind_direction": ("dkl010h0 (°)", "dkl010z0 (°)"),
}


def era5(table: Table) -> Dialect | None:
    if not ({"d2m", "ssrd"} & set(table.header) or "valid_time" in table.header):
        return None
    # Scripts often turn the kelvins into °C, and keep the names.
    first = table.cells.get("temp_air", [""])[0]
    unit = "K" if first[:3].isdigit() or not first else "°C"
    choices = {
        "temp_air": (f"t2m ({unit})",),
        "temp_dew": (f"d2m ({unit})",),
        "ghi": ("ssrd (J/h/m²)",),
        "bhi": ("fdir (J/h/m²)",),
        "ghi_infrared": ("strd (J/h/m²)",),
    }
    headers = headers_in(table, choices)
    return Dialect("ERA5", None, 0.0, sun_delay_s=-HOUR_S / 2, headers=headers, hourly_sums=True)


def dwd(table: Table) -> Dialect | None:
    if "MESS_DATUM" not in table.header:
        return None
    return Dialect("DWD", None, 0.0, headers=headers_in(table, _DWD))


def meteoswiss(table: Table) -> Dialect | None:
    headers = headers_in(table, _METEOSWISS)
    if "temp_air" not in headers:
        return None
    air_at = -0.5 if "h0" in headers["temp_air"] else 0.0
    return Dialect("MeteoSwiss", None, 0.0, air_at, sun_at=-0.5, headers=headers)


def meteostat(table: Table) -> Dialect | None:
    if not {"temp", "wspd"} <= set(table.header) or not {"rhum", "dwpt"} & set(table.header):
        return None
    # Its pressure is reduced to sea level, and so says less than the standard atmosphere.
    headers = {"wind_speed": "wspd (km/h)", "temp_air": "temp (°C)"}
    return Dialect("Meteostat", headers={**headers, "pressure": ""})


def pvlib_epw(table: Table) -> Dialect | None:
    if "data_source_unct" not in table.header and EPW_FRAME not in title_of(table):
        return None
    return Dialect(EPW_FRAME, sun_at=-0.5, typical=True, stamps_start_hours=True)


def pvlib_tmy2(table: Table) -> Dialect | None:
    if "DryBulbSource" not in table.header:
        return None
    units = {"drybulb": "0.1 °C", "dewpoint": "0.1 °C", "wspd": "0.1 m/s", "pressure": "mbar"}
    form = "pvlib's DataFrame of a TMY2"
    return Dialect(form, sun_at=-0.5, typical=True, units=units, stamps_start_hours=True)


def pvlib_tmy3(table: Table) -> Dialect | None:
    if "GHI source" not in table.header:
        return None
    form, units = "pvlib's DataFrame of a TMY3", {"pressure": "mbar"}
    return Dialect(form, sun_at=-0.5, typical=True, units=units, cleaned=_with_february_whole)


def pvlib_nsrdb(table: Table) -> Dialect | None:
    if table.header[:6] != ["time", "Year", "Month", "Day", "Hour", "Minute"]:
        return None
    in_mbar = len(table.cells.get("pressure", [""])[0].partition(".")[0]) < 5
    return Dialect("pvlib's DataFrame of the NSRDB", units={"pressure": "mbar"} if in_mbar else {})


def _with_february_whole(table: Table) -> Table:
    """In a leap year pvlib moves 24:00 on 28 February a day on."""
    times = [
        text.replace("-03-01 00:00", "-02-29 00:00")
        if text[:4].isdigit() and calendar.isleap(int(text[:4]))
        else text
        for text in table.texts("time")
    ]
    return replace(table, cells={**table.cells, "time": times})
