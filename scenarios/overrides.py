"""Set keys of a scenario by their dotted names, without changing what they are set on."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from simcore.errors import InputError

KeyPath = tuple[str | int, ...]
DEEPEST = 32  # of nested keys and lists

_PART = re.compile(r'(?:^|\.)(?:"([^"]*)"|([^.\[\]"]+))|\[(\d+)\]')


def parse_setting(text: str) -> tuple[str, Any]:
    """KEY=VALUE, as typed on the command line."""
    name, equals, value = text.partition("=")
    if not equals:
        raise InputError(
            f'"{text}" has no value. Write KEY=VALUE, such as occupancy.passengers=80.'
        )
    return name.strip(), parse_value(value)


def parse_value(text: str) -> Any:
    """A TOML value, or else the text itself."""
    from scenarios.toml_files import parse_toml  # it loads numpy, which `--help` does without

    try:
        return parse_toml(f"value = {text}")["value"]
    except InputError:
        return text.strip()


@lru_cache(maxsize=256)
def key_path(name: str) -> KeyPath:
    parts = list(_PART.finditer(name))
    if not parts or "".join(part[0] for part in parts) != name:
        raise InputError(
            f'"{name}" is no key. Write it as table.key, '
            "or as constructions.roof.layers[1].thickness_mm."
        )
    if len(parts) > DEEPEST:
        raise InputError(f'"{name[:40]}…" has over {DEEPEST} parts, and is no key. Check it.')
    return tuple(int(part[3]) if part[3] else part[2] or part[1] for part in parts)


def with_key(tree: Any, path: KeyPath, value: Any, beneath: Any = None) -> Any:
    """A copy of `tree` with one key set, or removed if the value is None.

    A list is replaced whole when tables are merged, so one that only `beneath` has is copied up.
    """
    if not path:
        return value
    part, rest = path[0], path[1:]
    if tree is None:
        tree = beneath if isinstance(beneath, list) else {}
    if isinstance(tree, list):
        if not str(part).isdigit() or int(part) >= len(tree):
            raise InputError(f"the list has no entry {part}. Count from 0 to {len(tree) - 1}.")
        index = int(part)
        return [*tree[:index], with_key(tree[index], rest, value), *tree[index + 1 :]]
    if not isinstance(tree, Mapping) or isinstance(part, int):
        raise InputError(f'there is no table or list to hold "{part}". Check the key.')
    if value is None and not rest:
        return {name: inner for name, inner in tree.items() if name != part}
    below = beneath.get(part) if isinstance(beneath, Mapping) else None
    return {**tree, part: with_key(tree.get(part), rest, value, below)}


def merged(beneath: Mapping[str, Any], above: Mapping[str, Any]) -> dict[str, Any]:
    result = dict(beneath)
    for name, value in above.items():
        both_tables = isinstance(value, dict) and isinstance(result.get(name), dict)
        result[name] = merged(result[name], value) if both_tables else value
    return result
