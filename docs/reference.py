"""Write the pages of keys, commands and Python names from the code. `make docs` runs this."""

import inspect
import json
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, Literal, get_args, get_origin, get_type_hints

from pydantic import BaseModel
from pydantic.fields import FieldInfo
from typer.models import OptionInfo

from benchmarks.markdown import table
from docs.python_api import python_page
from railload.cli.app import app
from scenarios.schema.messages import limits_of, table_in
from scenarios.schema.scenario import Scenario
from scenarios.schema.section import SectionFile

_SCENARIO = """# Scenario keys

`make docs` writes this page from the schema.

A scenario is a TOML file. Paths are relative to it, keys end in their unit, and an unknown key is
an error. Nothing is there unless the scenario or its preset says so: no hidden leakage, passengers
or mass. Air volumes are at 1.2 kg of dry air per m³, whatever the altitude.

`--set` and `--vary` reach any key by its dotted name, such as `occupancy.passengers` or
`constructions.roof.layers[1].thickness_mm` (lists count from 0). `railload list` shows the
presets and the built-in materials.

In brackets is where a default comes from. *Second-hand* means seen only in somebody's
transcription, and *recalled* not checked against a source.
"""
_SECTION = "# Keys of a section file\n\nSee [framed sections](envelope.md#framed-sections).\n"
_COMMANDS = """# Commands

`make docs` writes this page from the code.

- A command prints tables, or with `--json` one JSON object and nothing else. Warnings and progress
  go to standard error.
- Bad input exits with 2 and a message.
- No command replaces a file without `--force`.
- A SCENARIO is a TOML file or a bundled example's name. `--set KEY=VALUE` overrides any of its
  [keys](scenario.md); a value that is not TOML is a string.
"""
_SHARED = {"as_json", "force", "settings"}


def pages() -> dict[str, str]:
    commands = (
        _command(each.name or each.callback.__name__, each.callback)
        for each in app.registered_commands
        if each.callback
    )
    return {
        "scenario.md": "\n".join(
            [_SCENARIO, *_tables(Scenario, ""), _SECTION, *_tables(SectionFile, "")]
        ),
        "commands.md": "\n".join([_COMMANDS, *commands]),
        "python.md": python_page(),
    }


def _tables(model: type[BaseModel], path: str, about: str = "") -> Iterator[str]:
    fields = model.model_fields.items()
    rows = [_key(name, field) for name, field in fields if not table_in(field.annotation)]
    if path:
        yield f"{'###' if '.' in path.removesuffix('.NAME') else '##'} `{path}`\n\n{about}\n"
    if rows:
        yield table(("Key", "Default", "Range", "Meaning"), rows, text_columns=4) + "\n"
    for name, field in fields:
        if inner := table_in(field.annotation):
            ending = {dict: ".NAME", tuple: "[]"}.get(get_origin(field.annotation), "")  # type: ignore[arg-type]
            yield from _tables(inner, f"{path}.{name}{ending}".lstrip("."), field.description or "")


def _key(name: str, field: FieldInfo) -> tuple[str, ...]:
    default = "required" if field.is_required() else ""
    if not field.is_required() and field.default not in (None, "", (), {}):
        default = f"`{json.dumps(field.default).removesuffix('.0')}`"
    kinds = (field.annotation, *get_args(field.annotation))
    allowed = ", ".join(
        f"`{word}`" for kind in kinds if get_origin(kind) is Literal for word in get_args(kind)
    )
    if limits := limits_of(field):
        allowed = f"{limits[0]:g} to {limits[1]:g}"
    extra: Any = field.json_schema_extra or {}
    source = f" [{extra['source']}]" if extra.get("source") else ""
    return f"`{name}`", default, allowed, f"{field.description}{source}"


def _command(name: str, function: Callable[..., Any]) -> str:
    hints, usage, rows = get_type_hints(function, include_extras=True), [], []
    for key, parameter in inspect.signature(function).parameters.items():
        info = get_args(hints[key])[1]
        if isinstance(info, OptionInfo):
            flags = [
                flag for flag in (info.default, *(info.param_decls or ())) if isinstance(flag, str)
            ]
            label = ", ".join(flags) or f"--{key.replace('_', '-')}"
            label = f"{label} {info.metavar or ''}".strip()
        else:
            label = info.metavar or key.upper()
            usage.append(label)
        if key not in _SHARED:
            plain = type(parameter.default) in (int, float, str) and parameter.default != ""
            default = f" Default: {parameter.default}." if plain else ""
            rows.append((f"`{label}`", f"{info.help or ''}{default}"))
    options = table(("Argument", "Meaning"), rows, text_columns=2) + "\n" if rows else ""
    return f"## `{' '.join(['railload', name, *usage])}`\n\n{inspect.getdoc(function)}\n\n{options}"


if __name__ == "__main__":
    for file, text in pages().items():
        Path(__file__).with_name(file).write_text(text, encoding="utf-8")
