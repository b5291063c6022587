"""A scenario as TOML: its user's keys, without what presets and defaults supply."""

import json
import os
import re
import textwrap
from collections.abc import Iterable, Iterator, Mapping
from datetime import date, time
from pathlib import Path
from typing import Any

from scenarios.schema.scenario import Design, origin_of
from simcore.errors import InputError
from weather.files import FileSet

_FILE_KEYS = frozenset({"file", "files", "line", "section", "catalogue", "table"})


def scenario_text(design: Design, folder: Path, notes: Iterable[str]) -> str:
    """For a file in `folder`, from which its paths then count."""
    origin = origin_of(design)
    words = (" ".join(re.split(r"[\x00-\x20\x7f]+", note)) for note in notes)
    comments = [f"# {line}" for note in words for line in textwrap.wrap(note, 98)]
    tables = _moved(origin.written, "", origin.files, folder.absolute())
    return "\n".join([*comments, *_lines(tables, ()), ""])


def _moved(value: Any, key: str, files: FileSet, folder: Path) -> Any:
    if isinstance(value, Mapping):
        return {name: _moved(inner, name, files, folder) for name, inner in value.items()}
    if isinstance(value, list):
        return [_moved(inner, key, files, folder) for inner in value]
    if not isinstance(value, str) or key.rpartition(".")[2] not in _FILE_KEYS:
        return value
    if value in files.held:
        raise InputError(f"{key} is held in memory, so no file can name it. Save it as a table.")
    path = files.folder.absolute() / value.replace("\\", "/")
    if os.path.isabs(value) or not (os.path.exists(path) or re.search(r"[*?[]", value)):
        return value
    path, folder = path.resolve(), folder.resolve()
    is_near = any(path.is_relative_to(each) for each in (folder, *folder.parents[:-1][:2]))
    return Path(os.path.relpath(path, folder) if is_near else path).as_posix()


def _lines(table: Mapping[str, Any], path: tuple[str, ...]) -> Iterator[str]:
    own = {name: value for name, value in table.items() if not isinstance(value, Mapping)}
    if path and (own or not table):
        yield f"\n[{'.'.join(map(_key, path))}]"
    for name, value in own.items():
        if isinstance(value, list) and value and isinstance(value[0], Mapping):
            yield "".join([f"{_key(name)} = [\n", *(f"  {_value(each)},\n" for each in value), "]"])
        else:
            yield f"{_key(name)} = {_value(value)}"
    for name in (name for name in table if name not in own):
        yield from _lines(table[name], (*path, name))


def _key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else _value(name)


def _value(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{_key(k)} = {_value(v)}" for k, v in value.items()) + " }"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, date | time):
        return value.isoformat()
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
