"""One station from several files: one for each year, or for each group of quantities."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import PurePath

import numpy as np

from simcore.arrays import Array
from simcore.constants import DAY_S
from simcore.errors import InputError
from weather.readers.record import Record
from weather.readers.timing import usual_step_s

_SUN = frozenset({"ghi", "dni", "dhi", "bhi"})


class NotOneStationError(InputError):
    """The files hold the same quantities for the same times, or keep different steps.

    The message is the remedy.
    """


def joined(records: Sequence[Record]) -> Record:
    """The files with temperature give the times, and any others are taken at those."""
    records = sorted(records, key=lambda record: record.time_s.min())
    timed = [record for record in records if "temp_air" in record.columns] or records
    name = f"{timed[0].name} (with {len(records) - 1} more)"
    steps_s = [usual_step_s(record.name, record.time_s) for record in records]
    sunny = [record for record in records if _SUN & record.columns.keys()] or timed
    if any(record.typical for record in records):
        raise NotOneStationError(
            "Keep one, or set weather.typical_year = false if they are measured."
        )
    if (
        max(steps_s) > 1.1 * min(steps_s)
        or len({(r.sun_offset_s, r.sun_span_s) for r in sunny}) > 1
    ):
        raise NotOneStationError("Give them the same step and kind of radiation, to be joined.")
    for quantity in {quantity for record in records for quantity in record.columns}:
        holders = [record for record in records if quantity in record.columns]
        for before, after in pairwise(holders):
            overlap_s = before.time_s.max() - after.time_s.min()
            if overlap_s > min(DAY_S, np.ptp(after.time_s) / 2):
                raise NotOneStationError("Keep one.")

    # Downloads often repeat a row at their joint.
    ends_s = np.maximum.accumulate([-np.inf, *(record.time_s.max() for record in timed[:-1])])
    kept = [record.time_s > end_s for record, end_s in zip(timed, ends_s, strict=True)]

    def strung(parts: Sequence[Array]) -> Array:
        return np.concatenate([part[rows] for part, rows in zip(parts, kept, strict=True)])

    time_s = strung([record.time_s for record in timed])
    served = {name: column for record in records for name, column in record.served.items()}
    columns = {
        quantity: strung([r.columns.get(quantity, np.nan * r.time_s) for r in timed])
        for quantity in served
    }
    for record in records:
        if not any(record is other for other in timed):
            for quantity, values in record.columns.items():
                taken = _at(time_s, record.time_s, values, steps_s[0])
                columns[quantity] = np.where(np.isnan(columns[quantity]), taken, columns[quantity])
    warnings = [f"{PurePath(r.name).name}: {text}" for r in records for text in r.warnings]
    lines = strung([np.asarray(record.lines, dtype=float) for record in timed]).astype(int).tolist()
    return replace(
        timed[0], name=name, time_s=time_s, lines=lines, columns=columns, served=served,
        warnings=warnings, sun_offset_s=sunny[0].sun_offset_s, sun_span_s=sunny[0].sun_span_s,
    )  # fmt: skip


def _at(time_s: Array, own_s: Array, values: Array, step_s: float) -> Array:
    """Linear between rows, and NaN where a row is missing."""
    order = np.argsort(own_s)
    own_s, values = own_s[order], values[order]
    before = np.clip(np.searchsorted(own_s, time_s, side="right") - 1, 0, len(own_s) - 2)
    on_a_row = np.isin(time_s, own_s)
    bridged = on_a_row | (own_s[before + 1] - own_s[before] < 1.5 * step_s)
    return np.where(bridged, np.interp(time_s, own_s, values, left=np.nan, right=np.nan), np.nan)
