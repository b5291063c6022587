"""Python's values as TOML could hold them."""

import os
from collections.abc import Mapping
from typing import Any

from scenarios.toml_files import require_within_limits
from weather.files import InputFile
from weather.frames import frame_as_csv


def plain_value(value: Any, held: dict[str, tuple[InputFile, ...]]) -> Any:
    """A DataFrame becomes the name of a table, which is added to those `held` in memory."""
    if type(value) in (float, str) or (type(value) is int and abs(value) < 2**63):
        return value

    def plain(value: Any) -> Any:
        if (content := frame_as_csv(value)) is not None:
            name = f"DataFrame {len(held) + 1}"
            held[name] = (InputFile(name, content),)
            return name
        if isinstance(value, Mapping):
            return {name: plain(inner) for name, inner in value.items() if inner is not None}
        if isinstance(value, list | tuple):
            return [plain(inner) for inner in value]
        if isinstance(value, os.PathLike):
            return os.fspath(value)
        return value.tolist() if hasattr(value, "tolist") else value

    require_within_limits(value)
    return plain(value)
