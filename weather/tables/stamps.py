"""The spellings of dates, clock times and offsets. A ValueError says what is wrong."""

import re
import unicodedata
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from simcore.constants import DAY_S, HOUR_S
from weather.time_zones import OFFSET, parse_offset

_EPOCH = date(1970, 1, 1).toordinal()
_FIRST_YEAR, _LAST_YEAR = 1800, 2300
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?:{'|'.join(_MONTHS)})[a-z]*\.?"
_DAY = r"\d{1,2}(?:st|nd|rd|th|\.)?"
_STAMP = re.compile(
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +)?("
    r"\d{4}[-/.]\d{1,2}[-/.]\d{1,2}(?!\d)"
    r"|\d{1,2}[-/.] ?\d{1,2}[-/.] ?(?:\d{4}|\d\d)(?!\d)"
    r"|\d{4} ?年 ?\d{1,2} ?月 ?\d{1,2} ?日"
    rf"|(?:{_DAY}[- /]?{_MONTH}|{_MONTH}[- /]{_DAY}),?[- /]?(?:\d{{4}}|\d\d)(?![\d:])"
    rf"|\d{{4}}[- /]{_MONTH}[- /]\d{{1,2}}(?!\d)"
    r"|(?:19|20)\d\d(?:0\d|1[0-2])[0-3]\d"
    r")(?:[T:_]|,? +(?:at +)?)?(.*)",
    re.IGNORECASE,
)
_CLOCK = re.compile(
    r"(上午|下午)? ?(\d{1,3})(?:[:.h时] ?([0-5]\d)分?(?:[:.]?([0-5]\d(?:[.,]\d+)?)秒?)?|[h时])?"
    rf" ?(?:([ap])\.?m\.?)? ?({OFFSET})",
    re.IGNORECASE,
)
_UNBROKEN_CLOCK = re.compile(r"^(\d\d?)(\d\d)(\d\d)?(?![\d:])")
_UNIX = re.compile(r"(1[0-8]\d{8})(?:(\d{3})|(\.\d+))?")
_SERIAL = re.compile(r"(?:[2-6]\d{4}(?:[.,]\d+)?)?")
_SHARE_OF_A_DAY = re.compile(r"(?:\d(?:[.,]\d+)?)?")
_THREE_DECIMALS = re.compile(r"[.,]\d{3}")
_SERIAL_ZERO = date(1899, 12, 30).toordinal()


class Date(NamedTuple):
    """If `open_order`, the month and the day stand as written, and may be the other way round."""

    year: int
    month: int
    day: int
    open_order: bool = False
    short_year: bool = False
    dotted: bool = False

    def number(self, day_first: bool) -> int:
        """Days since 1970."""
        swap = self.open_order and day_first
        month, day = (self.day, self.month) if swap else (self.month, self.day)
        if not _FIRST_YEAR <= self.year <= _LAST_YEAR:
            raise ValueError(f"the year is not from {_FIRST_YEAR} to {_LAST_YEAR}")
        return date(self.year, month, day).toordinal() - _EPOCH


def split_stamp(text: str) -> tuple[str, str]:
    """The date and the clock time with its offset. Either may be empty."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).replace("−", "-")
    if found := _STAMP.fullmatch(text):
        return found[1], found[2]
    if unix := _UNIX.fullmatch(text):
        days, seconds = divmod(int(unix[1]), int(DAY_S))
        fraction = f".{unix[2]}" if unix[2] else unix[3] or ""
        clock = f"{seconds // 3600}:{seconds // 60 % 60:02d}:{seconds % 60:02d}{fraction}Z"
        return date.fromordinal(_EPOCH + days).isoformat(), clock
    return "", text


def from_serials(texts: Sequence[str], has_clocks: bool) -> list[str] | None:
    """A column of a spreadsheet's day numbers, or shares of a day, as dates and times.

    None for any other column. Times must show by their decimals that they are not 1430 or 0.30.
    """
    dated = all(map(_SERIAL.fullmatch, texts))
    if not any(texts) or not (dated or (has_clocks and all(map(_SHARE_OF_A_DAY.fullmatch, texts)))):
        return None
    timed = any(map(_THREE_DECIMALS.search, texts))
    if has_clocks and not timed:
        return None
    # Five decimals, as a spreadsheet shows them, miss a whole minute by up to 0.43 s.
    decimals = max(len(text.replace(",", ".").partition(".")[2]) for text in texts)
    grain_s = 60 if decimals < 5 else 1

    def spelled(text: str) -> str:
        since_s = grain_s * round(float(text.replace(",", ".")) * DAY_S / grain_s)
        days, since_s = divmod(since_s, int(DAY_S)) if dated else (0, since_s)
        day = f"{date.fromordinal(_SERIAL_ZERO + days)} " * dated
        clock = f"{since_s // 3600:02d}:{since_s // 60 % 60:02d}:{since_s % 60:02d}"
        return day + clock if decimals else day.strip()

    return [text and spelled(text) for text in texts]


def parse_date(text: str) -> Date:
    """Take apart a date that `split_stamp` found."""
    if text.isdigit():
        return Date(int(text[:4]), int(text[4:6]), int(text[6:]))
    parts = re.findall(r"\d+", text)
    named = re.search("|".join(_MONTHS), text.lower())
    month = [_MONTHS.index(named[0]) + 1] if named else []
    if len(parts[0]) == 4:
        year, *rest = map(int, parts)
        return Date(year, *(month + rest)[:2])  # type: ignore[arg-type]
    if len(parts) + len(month) != 3:
        raise ValueError("the date is incomplete")
    *rest, year = map(int, parts)
    short = len(parts[-1]) == 2
    if short:
        year += 2000 if year < 69 else 1900
    first, second = month + rest
    return Date(year, first, second, not named, short, "." in text)


def parse_clock(text: str) -> tuple[float, float | None]:
    """Seconds since midnight, which may pass 24:00, and the offset from UTC if one is written."""
    found = _CLOCK.fullmatch(_UNBROKEN_CLOCK.sub(r"\1:\2\3", text, count=1))
    if not found:
        raise ValueError("it is no time of day")
    chinese_half, hours, minutes, seconds, half, offset = found.groups()[:6]
    hour = int(hours)
    if half or chinese_half:
        if hour > 12:
            raise ValueError("the hour does not go with AM or PM")
        hour = hour % 12 + 12 * (half in {"p", "P"} or chinese_half == "下午")
    since_s = hour * HOUR_S + 60 * int(minutes or 0) + float((seconds or "0").replace(",", "."))
    return since_s, parse_offset(offset)
