"""Turn pydantic's findings into messages that name the key and the remedy."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, get_args, get_origin

from pydantic import BaseModel, ValidationError
from pydantic.fields import FieldInfo
from pydantic_core import ErrorDetails

from simcore.errors import InputError, suggestion

_MOST_SHOWN = 8
_NUMBER = re.compile(r" *[+-]?\d+(\.\d+)?([eE][+-]?\d+)? *")
_KINDS = {
    "float": "a number",
    "finite": "a finite number",
    "int": "a whole number",
    "bool": "true or false",
    "string": "text in quotes",
    "date": "a date such as 2026-07-20",
    "dict": "a table",
    "model": "a table",
    "datetime": "a time such as 2026-07-20T14:30:00+08:00",
    "tuple": "a list in square brackets",
}


def explain(error: ValidationError, model: type[BaseModel], name: str) -> InputError:
    findings = error.errors(include_url=False)
    # A mistyped key also leaves the right one missing, and a bad item its list too short.
    mistyped = {finding["loc"][:-1] for finding in findings if finding["type"] == "extra_forbidden"}
    holders = {
        finding["loc"][:depth] for finding in findings for depth in range(len(finding["loc"]))
    }
    lines = [
        ": ".join(filter(None, (name, dotted(finding["loc"]), _complaint(finding, model))))
        for finding in findings
        if not (finding["type"] == "missing" and finding["loc"][:-1] in mistyped)
        and not (finding["type"] == "too_short" and finding["loc"] in holders)
    ]
    if len(lines) > _MOST_SHOWN:
        lines[_MOST_SHOWN:] = [f"… and {len(lines) - _MOST_SHOWN} more."]
    return InputError("\n".join(lines))


def dotted(path: Sequence[str | int]) -> str:
    return "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in path).lstrip(
        "."
    )


def table_in(annotation: Any) -> type[BaseModel] | None:
    """The table that a key holds: itself, optionally, in a list or by name."""
    if (
        get_origin(annotation) is None
        and isinstance(annotation, type)
        and issubclass(annotation, BaseModel)
    ):
        return annotation
    return next(filter(None, map(table_in, get_args(annotation))), None)


def limits_of(field: FieldInfo) -> tuple[float, float] | None:
    found = {
        name: getattr(rule, name)
        for rule in field.metadata
        for name in ("ge", "le")
        if hasattr(rule, name)
    }
    return (found["ge"], found["le"]) if len(found) == 2 else None


def _complaint(finding: ErrorDetails, root: type[BaseModel]) -> str:
    kind, value, context = finding["type"], finding["input"], finding.get("ctx", {})
    table, field = _declaration(root, finding["loc"])
    shown = f'"{value}"' if isinstance(value, str) else str(value)[:60]
    if kind == "extra_forbidden":
        return _unknown_key(str(finding["loc"][-1]), table, root)
    if kind == "missing":
        return f"this is missing. Add it. {field.description if field else ''}".strip()
    wants_number = kind.startswith(("float", "int")) or "a number" in str(context.get("error"))
    if wants_number and isinstance(value, str) and _NUMBER.fullmatch(value):
        return f"{shown} is text, since it stands in quotation marks. Remove them."
    if kind == "value_error":
        return str(context["error"])
    if kind == "literal_error":
        return f"{shown} is not known. Choose {context['expected'].replace(chr(39), chr(34))}."
    if kind == "too_long":
        return f"there are {len(value)} entries. Give at most {context['max_length']}."
    if kind == "too_short":
        return "this is empty. Add an entry."
    limits = limits_of(field) if field else None
    within = f" from {limits[0]:g} to {limits[1]:g}" if limits else ""
    if kind in {"greater_than_equal", "less_than_equal"}:
        return f"{shown} is out of range. Give a value{within}, in the unit that the key ends in."
    wanted = _KINDS.get(kind.split("_")[0])
    return f"{shown} does not fit. Give {wanted}{within}." if wanted else f"{finding['msg']}."


def _unknown_key(name: str, table: type[BaseModel], root: type[BaseModel]) -> str:
    homes = [path for path, other in _tables(root, "") if path and name in other.model_fields]
    if homes and len(homes) <= 3:
        places = " or ".join(f"[{home}]" for home in sorted(homes, key=len))
        return f"unknown key here. Move it under {places}."
    return f"unknown key. {suggestion(name, table.model_fields)}"


def _tables(table: type[BaseModel], path: str) -> Iterator[tuple[str, type[BaseModel]]]:
    yield path, table
    for name, field in table.model_fields.items():
        if inner := table_in(field.annotation):
            by_name = ".NAME" if get_origin(field.annotation) is dict else ""
            yield from _tables(inner, f"{path}.{name}{by_name}".lstrip("."))


def _declaration(
    root: type[BaseModel], path: Sequence[str | int]
) -> tuple[type[BaseModel], FieldInfo | None]:
    """The table that holds the last key of a path, and that key's field if it has one."""
    table, parts = root, list(path)
    while parts:
        field = table.model_fields.get(str(parts.pop(0)))
        inner = table_in(field.annotation) if field else None
        if field and parts and get_origin(field.annotation) in {dict, tuple}:
            parts.pop(0)
        if not parts or inner is None:
            return table, field
        table = inner
    return table, None
