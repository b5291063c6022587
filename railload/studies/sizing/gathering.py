"""One warning of each kind that departures gave, and not 365."""

import re
from collections.abc import Iterable

_MEASURE = re.compile(r"(\d[\d,]*\.?\d*(?:e[-+]?\d+)?) (kW|h|min|kg|K|%)(?!\w)")
# How bad a warning is, is told by its first figure in the foremost of these units.
_UNITS = {"kW": (4, 1), "h": (3, 60), "min": (3, 1), "kg": (2, 1), "K": (1, 1), "%": (0, 1)}


def of_many_departures(told: Iterable[tuple[str, str]], departures: int) -> list[str]:
    """From the day and the text of each warning, the worst of each kind."""
    kinds: dict[str, list[tuple[str, str]]] = {}
    for day, text in told:
        kinds.setdefault(opening_words(text), []).append((day, text))
    warnings = []
    for found in kinds.values():
        day, text = max(sorted(found), key=lambda each: _gravity(each[1]))
        share = f"On {len(found):,} of {departures:,} departures"
        if len({each for _, each in found}) > 1:
            share += f", {'worst on' if _gravity(text) else 'such as that of'} {day}"
        elif len(found) < departures:
            share += f", {'such as ' * (len(found) > 1)}that of {day}"
        warnings.append(f"{share}: {text}" if departures > 1 else text)
    return warnings


def opening_words(warning: str) -> str:
    """Up to its first figure. What follows may list other parts on other days."""
    return re.split(r" -?\d", warning, maxsplit=1)[0]


def _gravity(text: str) -> tuple[float, ...]:
    measures = [(*_UNITS[unit], figure) for figure, unit in _MEASURE.findall(text)]
    if not measures:
        return ()
    rank, scale, figure = max(measures, key=lambda each: each[0])
    return rank, scale * float(figure.replace(",", ""))
