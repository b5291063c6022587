"""Time zones as keys, options, cells and headers spell them. A ValueError says what is wrong."""

import re
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError, available_timezones

from simcore.errors import suggestion

OFFSET = r"(?:Z|UTC|GMT)?(?: ?([+-])(\d{1,2})(?::?([0-5]\d))?)?"
_REGIONS = "Africa|America|Antarctica|Arctic|Asia|Atlantic|Australia|Europe|Indian|Pacific|Etc"
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_PLACE = re.compile(rf"(?:{_REGIONS}|Brazil|Canada|Chile|Mexico)(?:/[A-Z][\w+-]+){{1,2}}")


def time_zone(name: str) -> tzinfo:
    """The zone of a name such as Asia/Shanghai, or of an offset such as +08:00."""
    try:
        offset_s = parse_offset(name)
        return ZoneInfo(name) if offset_s is None else timezone(timedelta(seconds=offset_s))
    except (ZoneInfoNotFoundError, ValueError, OSError):  # a whole country's name is a folder
        hint = suggestion(name, sorted(available_timezones()))
        remedy = (
            hint if hint.startswith("Did") else 'Give a name such as "Asia/Shanghai", or "+08:00".'
        )
        raise ValueError(f'no time zone "{name}". {remedy}') from None


def local_time(time_s: float, zone: tzinfo) -> datetime:
    """As `datetime.fromtimestamp`, which on Windows refuses times before 1970."""
    return (_EPOCH + timedelta(seconds=time_s)).astimezone(zone)


def zone_named(text: str) -> tzinfo | None:
    """For a note in a header, which is a zone only if it plainly looks like one."""
    return time_zone(text) if _PLACE.fullmatch(text) or parse_offset(text) is not None else None


def parse_offset(text: str) -> float | None:
    """Seconds east of Greenwich for such as UTC or +08:00. None for anything else."""
    found = re.fullmatch(OFFSET, text.strip(), re.IGNORECASE)
    if not found or not found[0]:
        return None
    offset_s = 3600.0 * int(found[2] or 0) + 60 * int(found[3] or 0)
    if offset_s >= 15 * 3600:
        raise ValueError("no time zone has that offset")
    return -offset_s if found[1] == "-" else offset_s
