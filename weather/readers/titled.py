"""What the lines above a table's header say: who wrote it, for where, and on which clock."""

import re
from collections.abc import Mapping
from dataclasses import replace

from simcore.constants import HOUR_S
from simcore.errors import InputError
from weather.frames import POWER_MARK
from weather.readers.dialect import Dialect, headers_in
from weather.readers.hours import checked_offset_s
from weather.readers.record import checked_site
from weather.readers.titles import number_in_title, site_in_words, title_of
from weather.station import Site
from weather.tables import Table

# SAM's other names for what stands above its header.
_FACT_NAMES = {
    "lat": "latitude",
    "lon": "longitude",
    "lng": "longitude",
    "long": "longitude",
    "el": "elevation",
    "elev": "elevation",
    "site elevation": "elevation",
    "tz": "time zone",
    "timezone": "time zone",
    "hour offset": "time zone",
}
_SAM = {
    "ghi": ("global (W/m²)", "gh (W/m²)"),
    "dni": ("beam (W/m²)", "dn (W/m²)"),
    "dhi": ("diffuse (W/m²)", "df (W/m²)"),
}
_OPEN_METEO = {
    "ghi": "shortwave_radiation",
    "dni": "direct_normal_irradiance",
    "dhi": "diffuse_radiation",
    "bhi": "direct_radiation",
}


def tmy3(table: Table) -> Dialect | None:
    rows = [row for row in table.preamble if len(row) >= 7 and row[0].strip().isdigit()]
    if not rows or "GHI source" not in table.header:
        return None
    offset_h, *place = (number_in_title(table, cell) for cell in rows[-1][3:7])
    site = checked_site(table.name, rows[-1][1], *place)
    return Dialect("TMY3", site, checked_offset_s(table.name, offset_h), sun_at=-0.5, typical=True)


def sam(table: Table) -> Dialect | None:
    """The form of NREL's System Advisor Model, in which the NSRDB comes too."""
    facts = _facts(table, "time zone")
    if not facts or "utc_offset_seconds" in facts:
        return None
    offset_s = checked_offset_s(table.name, number_in_title(table, facts["time zone"]))
    site = _site_among(table, facts, facts.get("city", "").strip("-"))
    units = {header: facts.get("pressure units", "mbar") for header in ("pressure", "pres")}
    form = "NSRDB" if "nsrdb" in facts.get("source", "nsrdb").lower() else "SAM"
    dialect = Dialect(form, site, offset_s, units=units, headers=headers_in(table, _SAM))
    if "minute" in map(str.lower, table.header):
        return dialect
    return replace(dialect, air_at=0.5, sun_at=0.5)


def open_meteo(table: Table) -> Dialect | None:
    facts = _facts(table, "utc_offset_seconds")
    if not facts:
        return None
    if "location_id" in table.header:
        raise InputError(f"{table.name}: the file holds several places. Download one to a file.")
    offset_s = checked_offset_s(
        table.name, number_in_title(table, facts["utc_offset_seconds"]) / HOUR_S
    )
    # Means and instants cannot be added up, so the kind that gives global radiation is read.
    instants = headers_in(
        table, {part: (f"{it}_instant (W/m²)",) for part, it in _OPEN_METEO.items()}
    )
    means = {part for part in _OPEN_METEO if part in table}
    has_means = "ghi" in means or ("ghi" not in instants and len(means) >= len(instants))
    return Dialect(
        "Open-Meteo",
        _site_among(table, facts),
        offset_s,
        sun_at=-0.5 if has_means else None,
        headers={} if has_means else dict.fromkeys(_OPEN_METEO, "") | instants,
        has_more_below=True,
    )


def power(table: Table) -> Dialect | None:
    words = title_of(table)
    if POWER_MARK not in words:
        return None
    site, clock = site_in_words(table), re.search(r"\b(LST|UTC)\b", words)
    offset_s = None
    if clock and clock[1] == "UTC":
        offset_s = 0.0
    elif clock and site:  # its local solar time is that of the nearest multiple of 15°
        offset_s = round(site.longitude_deg / 15) * HOUR_S
    stated = re.findall(r"^(\w+) .*\(([^()]+)\)\s*$", words, re.MULTILINE)
    units = {name.lower(): unit for name, unit in stated}
    return Dialect("NASA POWER", site, offset_s, air_at=0.5, sun_at=0.5, units=units)


def pvgis(table: Table) -> Dialect | None:
    words = title_of(table)
    titled = "Latitude (decimal degrees)" in words and "T2m" in table.header
    typical = any(text.startswith("time(") for text in table.header)
    if not titled and not (typical and "IR(h)" in table.header):  # pvlib's DataFrame has no title
        return None
    delay = re.search(r"Irradiance Time Offset \(h\):\s*([+-]?\d+(?:[.,]\d+)?)", words)
    # An hourly series gives the sun on a plane, which serves if the plane is level.
    on_plane = {"ghi": ("G(i) (W/m²)",), "bhi": ("Gb(i) (W/m²)",), "dhi": ("Gd(i) (W/m²)",)}
    return Dialect(
        "PVGIS",
        site_in_words(table),
        0.0,
        sun_delay_s=number_in_title(table, delay[1]) * HOUR_S if delay else 0.0,
        typical=typical,
        headers=headers_in(table, on_plane) if re.search(r"Slope:\s*0 deg", words) else {},
        has_more_below=True,
    )


def _facts(table: Table, telling: str) -> dict[str, str]:
    """A row of names, one of them `telling`, over a row of values."""
    for names, values in zip(table.preamble, table.preamble[1:], strict=False):
        facts = {name.strip().lower(): value for name, value in zip(names, values, strict=False)}
        facts = {_FACT_NAMES.get(name, name): value for name, value in facts.items()} | facts
        if facts.keys() >= {telling, "latitude", "longitude"}:
            return facts
    return {}


def _site_among(table: Table, facts: Mapping[str, str], name: str = "") -> Site:
    place = (facts.get(part) or "nan" for part in ("latitude", "longitude", "elevation"))
    return checked_site(table.name, name, *(number_in_title(table, text) for text in place))
