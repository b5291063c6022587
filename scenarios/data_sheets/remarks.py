"""What a data sheet says once, in its title, labels or notes."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from scenarios.data_sheets.columns import INDOORS, OUTDOORS

_LONGEST_ROW = 600
_FIGURE = r"(?<![\d.,])(\d{2}(?:[.,]\d)?)"
_RH = r"(?:\br\.? ?[hf]\b\.?|(?:rel\w*\.? ?)?(?:humidity|(?:luft)?feucht(?:e|igkeit)\b)|φ)"
_HUMIDITY = re.compile(
    rf"{_FIGURE} ?% ?{_RH}|{_RH}[^\d%]{{0,15}}{_FIGURE} ?%|{_RH}\W*%\W*{_FIGURE}$", re.IGNORECASE
)
_DRY = r"(?:dry.bulb|\bdb\b|\btk\b|trockenkugel\w*)"
_DRY_BULB = re.compile(rf"{_FIGURE} ?°c (?:\w+ )?{_DRY}|{_DRY}[^\d/]{{0,15}}{_FIGURE} ?°c")
_AIR_FLOW = re.compile(r"(?<![\d.,])(\d{1,2}[ .,]\d{3}|\d{3,5}) ?m3/h")
_PLACE = re.compile(
    rf"(?P<other>{OUTDOORS}|fresh|exhaust|frisch|fortl)\w*(?: (?:air|coil|inlet|entering))*"
    rf"|{INDOORS}|supply|zuluft"
)
_NEXT_WORDS = re.compile(r"(?: [^\W\d]+){0,2}")
_SEVERAL_UNITS = re.compile(
    r"\b(?:(?:both|(?:for|of) all|two|[2-9] ?[x×]?) (?:\w+ )?units|all units together"
    r"|(?:per|whole) (?:car|coach|vehicle)"
    r"|(?:beide|alle|zwei|[2-9])[nr]? \w*(?:geräte|anlagen)n?|(?:je|pro) (?:wagen|fahrzeug))\b"
)
_ONE_UNIT = re.compile(
    r"\b(?:(?:one|per|each|single) (?:\w+ )?unit|(?:je|pro|ein) \w*(?:gerät|anlage))\b"
)
_NET_OR_GROSS = re.compile(r"\b(?:(net\b|netto)|gross\b|brutto)(?!.?(?:weight|mass|gewicht))")


class Remarks(NamedTuple):
    """A figure is NaN unless the sheet gives just one, for the air that enters the coil."""

    several_units: str  # the words that say so
    is_net: bool
    rh_pct: float
    dry_bulb_c: float
    air_m3_h: float


def remarks_in(rows: Iterable[Sequence[str]]) -> Remarks:
    worded = (_joined(row) for row in rows)
    lines = [line for line in worded if re.search(r"[^\W\d]", line)]
    text = "\n".join(lines)
    several, basis = _SEVERAL_UNITS.search(text), _NET_OR_GROSS.search(text)
    return Remarks(
        several[0] if several and not _ONE_UNIT.search(text) else "",
        bool(basis and basis[1]),
        _only(_HUMIDITY, lines, lambda figure: figure.replace(",", ".")),
        _only(_DRY_BULB, lines, lambda figure: figure.replace(",", ".")),
        _only(_AIR_FLOW, lines, lambda figure: re.sub(r"\D", "", figure)),
    )


def without_humidity(row: list[str]) -> list[str]:
    """So that the statement of one humidity does not pass for a label or a temperature."""
    line = _joined(row)
    is_split = _HUMIDITY.search(line) and not any(map(_HUMIDITY.search, row))
    if is_split and len(set(re.findall(r"\d+", line))) == 1:
        return []
    return [_HUMIDITY.sub("", cell).strip() for cell in row]


def _joined(row: Sequence[str]) -> str:
    line = " | ".join(filter(None, map(str.strip, row)))[:_LONGEST_ROW].replace("º", "°")
    return re.sub(r"[\s_]+", " ", unicodedata.normalize("NFKC", line).casefold())


def _only(pattern: re.Pattern[str], lines: list[str], spelt: Callable[[str], str]) -> float:
    values = {
        float(spelt(found[found.lastindex or 0]))
        for line in lines
        for found in pattern.finditer(line)
        if not _is_of_other_air(found)
    }
    return values.pop() if len(values) == 1 else math.nan


def _is_of_other_air(found: re.Match[str]) -> bool:
    """By the words that follow it at once, or else by the last that came before."""
    following = _NEXT_WORDS.match(found.string, found.end())
    places = list(_PLACE.finditer(found.string, 0, following.end() if following else found.end()))
    return bool(places and places[-1]["other"])
