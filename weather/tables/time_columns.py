"""Make whole dates and times of a table's cells, before they are parsed."""

from collections.abc import Collection, Mapping

from weather.tables.headers import Heading
from weather.tables.stamps import from_serials, split_stamp

# Every reader knows these for "time", after its own names.
TIME_NAMES = (
    *("timestamp", "datetime", "local_time", "local_date_time", "date_and_time"),
    *("datum_uhrzeit", "datum_zeit", "zeitstempel", "ortszeit", "местное_время", "当地时间"),
)
# A caller who asks for "time" also gets it from these.
TIME_PARTS = {
    " date": ("datum", "дата", "日期", "day"),
    " year": ("yr", "jahr", "год", "年"),
    " month": ("mo", "mon", "monat", "месяц", "月"),
    " day": ("dy", "tag", "день", "日"),
    " hour": ("hr", "stunde", "час", "时", "小时"),
    " minute": ("minuten", "分"),
}


def spell_serials(
    cells: dict[str, list[str]], headings: Mapping[str, Heading], clocks: Collection[str]
) -> list[str]:
    """Turn a spreadsheet's day numbers into dates and times, and say how the first was read."""
    warnings = []
    for column in (column for column in (*clocks, "date", " date") if column in cells):
        if spelled := from_serials(cells[column], has_clocks=column in clocks):
            before, after = next(
                pair for pair in zip(cells[column], spelled, strict=True) if pair[0]
            )
            cells[column] = spelled
            warnings.append(
                f'"{headings[column].text}" was read as a spreadsheet\'s day numbers: {before} is '
                f"{after}."
            )
    return warnings[:1]


def join_time(cells: dict[str, list[str]], headings: dict[str, Heading]) -> None:
    """Make the column "time" whole, where the date or its parts stand in columns of their own."""
    clocks, sources = cells.get("time"), ["time"]
    if clocks is not None and split_stamp(clocks[0])[0]:
        return
    if clocks is None and " hour" in cells:
        minutes = cells.get(" minute", ["0"] * len(cells[" hour"]))
        clocks = [
            f"{hour}:{minute:0>2}" if 0 < len(hour) <= 2 else hour
            for hour, minute in zip(map(_whole, cells[" hour"]), map(_whole, minutes), strict=True)
        ]
        sources = [" hour"]
    if all(part in cells for part in (" year", " month", " day")):
        parts = (map(_whole, cells[part]) for part in (" year", " month", " day"))
        dates = list(map("-".join, zip(*parts, strict=True)))
    elif " date" in cells and split_stamp(cells[" date"][0])[0]:
        dates, sources = cells[" date"], [" date", *sources]
    else:
        return
    if clocks is not None:
        day_of = {text: split_stamp(text)[0] or text for text in set(dates)}
        cells["time"] = [
            f"{day_of[date]} {clock or '?'}" for date, clock in zip(dates, clocks, strict=True)
        ]
    elif any(split_stamp(date)[1].strip("0:.") for date in dates):
        cells["time"] = dates
    else:
        return
    used = [headings[source] for source in sources if source in headings] or [headings[" day"]]
    headings["time"] = used[-1]._replace(text=" and ".join(part.text for part in used))


def _whole(text: str) -> str:
    return text.removesuffix(".0")
