"""Say once what several stations have to say alike."""

import re
from collections.abc import Sequence
from pathlib import PurePath

from weather.station import Source

# Starts a warning about something that may be wrong, as opposed to a routine repair.
DOUBT = "CHECK THIS, it moves the load: "
# A figure that stands as a word, unlike those in a date or a time.
_FIGURE = re.compile(r"(?<= )(\d+(?:\.\d+)?)(?=[,.;]?(?: |$))(?! [A-Z][a-z]{2} )")


def merged_warnings(sources: Sequence[Source]) -> list[str]:
    """Warnings that differ only in their figures become one, with the range of each figure.

    Routine ones about the same files share a line. Doubts come first, on a line each.
    """
    alike: dict[tuple[str, ...], dict[str, list[str]]] = {}
    for source in sources:
        for warning in source.warnings:
            parts = _FIGURE.split(warning.removeprefix(f"{source.name}: ").rstrip("."))
            alike.setdefault(tuple(parts[::2]), {})[source.name] = parts[1::2]
    doubts = []
    by_files: dict[tuple[str, ...], list[str]] = {}
    for words, figures in alike.items():
        ranges = [*map(_range, zip(*figures.values(), strict=True)), ""]
        text = "".join(word + figure for word, figure in zip(words, ranges, strict=True))
        if DOUBT in text:
            doubts.append(f"{listed(list(figures))}: {text}.")
        else:
            by_files.setdefault(tuple(figures), []).append(text)
    return doubts + [f"{listed(names)}: {'; '.join(texts)}." for names, texts in by_files.items()]


def _range(figures: Sequence[str]) -> str:
    least, most = min(figures, key=float), max(figures, key=float)
    return least if least == most else f"{least} to {most}"


def listed(names: Sequence[str]) -> str:
    short = [PurePath(name).name for name in names]
    return ", ".join(short if len(set(short)) == len(names) > 1 else names)
