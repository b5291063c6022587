"""A DataFrame as the text of a table, with what pvlib's readers return beside it as its title."""

from collections.abc import Mapping
from typing import Any

# What a title calls each fact, and pvlib's names for it.
_FACTS = {
    "Latitude": ("latitude", "Latitude"),
    "Longitude": ("longitude", "Longitude"),
    "Elevation": ("altitude", "elevation", "Elevation"),
    "Irradiance Time Offset (h)": ("irradiance time offset", "irradiance_time_offset"),
}
EPW_FRAME = "pvlib's DataFrame of an EPW"
POWER_MARK = "-BEGIN HEADER-"


def frame_as_csv(value: Any) -> bytes | None:
    """For a DataFrame, or a pair of one and its metadata. None for anything else."""
    is_pair = isinstance(value, tuple) and len(value) == 2 and isinstance(value[1], Mapping)
    frame, facts = value if is_pair else (value, {})
    if not (hasattr(frame, "to_csv") and hasattr(frame, "columns")):
        return None
    label = frame.index.name or ("time" if frame.index.dtype.kind == "M" else None)
    table: str = frame.to_csv(index=label is not None, index_label=label)
    return (_title(facts) + table).encode(errors="replace")


def _title(facts: Mapping[str, Any]) -> str:
    inputs = facts.get("inputs", {})  # where PVGIS keeps them
    facts = {**facts, **inputs, **inputs.get("location", {})}
    lines = [
        f"{word}: {float(facts[name]):f}"
        for word, names in _FACTS.items()
        for name in names
        if name in facts
    ]
    lines += [EPW_FRAME] * ("WMO_code" in facts) + [f"{POWER_MARK} UTC"] * ("fill_value" in facts)
    return "".join(f"{line}\n" for line in lines)
