"""Cases as bytes, in frames with checksums, so that a file cut off anywhere can still be used.

A case is any number of frames of rows, and then one that describes it.
"""

import json
import struct
import zlib
from collections.abc import Iterator
from functools import lru_cache
from typing import IO, NamedTuple

import numpy as np

from railload.results.records import SURFACE_QUANTITIES, Case, Rows

_CHECKSUM = struct.Struct("<I")
_HEAD = struct.Struct("<III")  # the case, and the sizes of the frame's text and of its numbers
_MOST_FRAME_BYTES = 2**28


class Extent(NamedTuple):
    case: int
    start: int
    size: int


def write_rows(stream: IO[bytes], case: int, rows: Rows) -> None:
    numbers = np.concatenate([rows.time_s, rows.values.ravel(), rows.surface_values.ravel()])
    _write(
        stream,
        case,
        _names_text(rows.columns, rows.surfaces),
        numbers.astype("<f8", copy=False).data.cast("B"),
    )


def write_case(stream: IO[bytes], case: int, described: Case) -> None:
    _write(stream, case, described.to_json(), b"")


def whole_cases(stream: IO[bytes]) -> Iterator[Extent]:
    """Where the cases lie, up to the first frame that is cut off or damaged."""
    start = end = 0
    while len(front := stream.read(_CHECKSUM.size + _HEAD.size)) == _CHECKSUM.size + _HEAD.size:
        head = front[_CHECKSUM.size :]
        case, text_size, numbers_size = _HEAD.unpack(head)
        body = stream.read(min(text_size + numbers_size, _MOST_FRAME_BYTES))
        if zlib.crc32(body, zlib.crc32(head)) != _CHECKSUM.unpack_from(front)[0]:
            return
        end += len(front) + len(body)
        if not numbers_size:
            yield Extent(case, start, end - start)
            start = end


def read_case(stream: IO[bytes]) -> Iterator[Rows | Case]:
    """The pieces of the case that starts here, which `whole_cases` has found sound."""
    while True:
        front = stream.read(_CHECKSUM.size + _HEAD.size)
        _, text_size, numbers_size = _HEAD.unpack_from(front, _CHECKSUM.size)
        text = stream.read(text_size)
        if not numbers_size:
            yield Case.from_json(text)
            return
        columns, surfaces = _names(text)
        numbers = np.frombuffer(stream.read(numbers_size), "<f8")
        count = len(numbers) // (1 + len(columns) + len(surfaces) * len(SURFACE_QUANTITIES))
        split = count * (1 + len(columns))
        yield Rows(
            numbers[:count],
            columns,
            numbers[count:split].reshape(count, -1),
            surfaces,
            numbers[split:].reshape(count, len(surfaces), len(SURFACE_QUANTITIES)),
        )


def _write(stream: IO[bytes], case: int, text: bytes, numbers: bytes | memoryview) -> None:
    front = _HEAD.pack(case, len(text), len(numbers)) + text
    stream.write(_CHECKSUM.pack(zlib.crc32(numbers, zlib.crc32(front))) + front)
    stream.write(numbers)


@lru_cache(16)
def _names_text(columns: tuple[str, ...], surfaces: tuple[str, ...]) -> bytes:
    return json.dumps([columns, surfaces]).encode()


@lru_cache(16)
def _names(text: bytes) -> tuple[tuple[str, ...], tuple[str, ...]]:
    columns, surfaces = json.loads(text)
    return tuple(columns), tuple(surfaces)
