"""Pick plain decimals out of comma-separated rows, several times faster than numpy's loadtxt."""

import re

import numpy as np
from numpy.typing import NDArray

from simcore.arrays import Array, Indices
from simcore.compiler import compiled

_NEWLINE, _BLANK, _COMMA, _MINUS, _POINT, _ZERO, _NINE = b"\n ,-.09"
# Up to here the digits and their scale are exact, so that one division rounds as `float` does.
_MOST_DIGITS = 15
_ONE_LINE_END = re.compile(r"\S\r?\n\Z")


def scan_fields(text: str, fields: list[int]) -> Array | None:
    """These fields of each line, a row to a field. None unless each is a plain decimal."""
    if not _ONE_LINE_END.search(text[-3:]):  # a copy takes as long as the scan
        text = text.rstrip() + "\n"
    content = np.frombuffer(text.encode(), np.uint8)
    slot_of_field = np.full(max(fields) + 1, -1)
    slot_of_field[fields] = np.arange(len(fields))
    values = np.empty((len(fields), np.count_nonzero(content == _NEWLINE)))
    return values if _scan(content, slot_of_field, values) else None


@compiled
def _scan(content: NDArray[np.uint8], slot_of_field: Indices, values: Array) -> bool:
    at = 0
    for row in range(values.shape[1]):
        for field in range(len(slot_of_field)):
            if field > 0:
                if content[at] != _COMMA:
                    return False
                at += 1
            if slot_of_field[field] < 0:
                while content[at] != _COMMA and content[at] != _NEWLINE:
                    at += 1
                continue
            while content[at] == _BLANK:
                at += 1
            scale, whole, digits, point = 1.0, 0.0, 0, False
            if content[at] == _MINUS:
                scale, at = -1.0, at + 1
            while _ZERO <= content[at] <= _NINE or (content[at] == _POINT and not point):
                if content[at] == _POINT:
                    point = True
                else:
                    whole, digits = 10 * whole + (content[at] - _ZERO), digits + 1
                    scale *= 10 if point else 1
                at += 1
            if not 0 < digits <= _MOST_DIGITS or content[at] != _COMMA:
                return False
            values[slot_of_field[field], row] = whole / scale
        while content[at] != _NEWLINE:
            at += 1
        at += 1
    return True
