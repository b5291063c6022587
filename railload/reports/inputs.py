"""All inputs of a result, each with where it comes from, and estimates marked."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any, NamedTuple, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from railload.findings.blocks import Marked, Table
from railload.findings.names import value_text
from railload.reports.page import Section
from railload.reports.unused import unused_keys
from scenarios import bundled
from scenarios.box_body import box_tables
from scenarios.overrides import KeyPath, key_path
from scenarios.schema.base import ESTIMATE
from scenarios.schema.messages import table_in
from scenarios.schema.scenario import Scenario
from simcore.errors import InputError

_LAST = ("constructions", "materials")
_OF_THE_CAR = ("vehicle", *_LAST)
_MOST_FILES = 60
_MOST_SIDE_BY_SIDE = 9


class _Input(NamedTuple):
    path: KeyPath
    value: str
    origin: str
    source: str

    @property
    def cell(self) -> str | Marked:
        if ESTIMATE not in self.source.lower():
            return self.value
        return Marked(self.value, self.source.startswith(ESTIMATE))


_Parts = dict[KeyPath, list[_Input]]


def inputs_section(
    scenario: Mapping[str, Any],
    files: Mapping[str, str],
    varied: Mapping[str, str],
    sized: bool = False,
    plant: tuple[str, Mapping[str, Any]] | None = None,
    own_keys: Collection[str] = (),
) -> Section:
    """`varied` holds what to show for each key that a study set.

    `plant` is the origin and the resolved table of the equipment that a sizing found.
    `own_keys` are known to be the author's, though they may equal their defaults.
    """
    unused = {"sweep"} if sized else {"sweep", "sizing"}
    if "route" not in scenario:
        unused |= {"occupancy", "hvac"}
    scenario = {name: table for name, table in scenario.items() if name not in unused}
    given = scenario
    scenario = scenario | ({"equipment": plant[1]} if plant else {})
    idle = set() if varied else unused_keys(scenario, sized)  # a study may put any key to use
    blocks: list[str | Table] = [
        "The scenario as it was resolved, without defaults that played no part. Keys end in their "
        "unit. Estimates that railload supplied are marked as such, and † marks a value from a "
        "preset or a material that is partly estimated: its source, under the table, says which "
        "part. Confirm both before relying on the result. Values from the scenario are its "
        "author's; one that equals the default or the preset's may be listed as that.",
        Table("Set by the study", ("Key", "Value"), list(varied.items()), 2),
    ]
    replaced = [path for path in map(_path_of, varied) if path]
    inputs = [
        each._replace(value="see above", origin="study", source="")
        if any(each.path[: len(path)] == path for path in replaced)
        else each
        for each in _inputs(scenario)
        if each.path not in idle or not each.origin.startswith(("default", "library"))
    ]
    inputs = [
        each._replace(origin="scenario", source="") if _key(each.path) in own_keys else each
        for each in inputs
    ]
    if plant:
        inputs = [
            each._replace(origin=plant[0])
            if each.origin == "scenario" and _found(given, each.path) != _found(scenario, each.path)
            else each
            for each in inputs
        ]
    if ("vehicle", "preset") in replaced:
        blocks.append("The study sets the preset, so the car's own figures are not listed.")
        inputs = [
            each for each in inputs if each.path[0] not in _OF_THE_CAR or each.origin == "scenario"
        ]
        scenario = {name: table for name, table in scenario.items() if name not in _OF_THE_CAR}
    for name in sorted(dict.fromkeys(each.path[0] for each in inputs), key=_LAST.__contains__):
        own = [each for each in inputs if each.path[0] == name]
        blocks += _tables(str(name), own, scenario)
    listed = [(name, digest) for name, digest in list(files.items())[:_MOST_FILES]]
    more = f"The result file lists all {len(files)}." if len(files) > _MOST_FILES else ""
    blocks.append(Table("Files", ("Name", "SHA-256"), listed, 2, more, "wide"))
    return Section("Inputs", blocks)


def _path_of(key: str) -> KeyPath:
    try:
        return tuple(int(part) if str(part).isdigit() else part for part in key_path(key))
    except InputError:
        return ()


def _inputs(scenario: Mapping[str, Any]) -> Iterator[_Input]:
    vehicle = scenario.get("vehicle", {})
    preset = bundled.preset(vehicle["preset"]) if vehicle.get("preset") in bundled.presets() else {}
    library = {"materials": bundled.material_library()}
    box = box_tables(vehicle) if "width_m" in vehicle else {}
    for path, value, field in _leaves(scenario, Scenario, ()):
        if len(path) == 1 or path[-1] == "source":
            continue
        extra = field.json_schema_extra if field else None
        source = str(extra.get("source", "")) if isinstance(extra, dict) else ""
        if _found(preset, path) == value:
            origin, source = "preset", _found(preset, ("vehicle", "source")) or ""
            # A preset's note covers its figures, and not its names or directions.
            source = source if isinstance(value, int | float) else ""
        elif _found(box, path) == value:
            is_estimate = path[-1] in {"volume_m3", "thickness_mm"}
            origin, source = "the car's size", ESTIMATE * is_estimate
        elif _found(library, path) == value:
            # A key's own source is for all materials, whatever theirs is.
            origin, source = "library", source or _found(library, (*path[:2], "source"))
        elif field and value_text(field.default) == value_text(value):
            origin = f"default ({source})" if source not in {"", ESTIMATE} else "default"
        else:
            origin, source = "scenario", ""
        yield _Input(path, value_text(value), origin, source)


def _leaves(
    tree: Mapping[str, Any], model: type[BaseModel] | None, path: KeyPath
) -> Iterator[tuple[KeyPath, Any, FieldInfo | None]]:
    """Each value with its declaration, or with none if this version has no such key."""
    for name, value in tree.items():
        field = model.model_fields.get(name) if model else None
        inner = table_in(field.annotation) if field else None
        if field and inner and get_origin(field.annotation) in {dict, tuple}:
            for label, part in value.items() if isinstance(value, dict) else enumerate(value):
                yield from _leaves(part, inner, (*path, name, label))
        elif isinstance(value, dict):
            yield from _leaves(value, inner, (*path, name))
        elif value not in ([], ""):
            yield (*path, name), value, field


def _found(tree: Any, path: KeyPath) -> Any:
    for part in path:
        try:
            tree = tree[part]
        except (KeyError, IndexError, TypeError):
            return None
    return tree


def _tables(name: str, inputs: list[_Input], scenario: Mapping[str, Any]) -> list[Table]:
    """Like parts, such as surfaces or layers, get a row each. Other keys get a line each."""
    groups: dict[str, _Parts] = {}
    for each in inputs:
        groups.setdefault(_group(each.path), {}).setdefault(each.path[:-1], []).append(each)
    grids = {title: parts for title, parts in groups.items() if title and _is_grid(parts)}
    rows = [
        (_key(each.path[1:]), each.cell, each.origin)
        for each in inputs
        if _group(each.path) not in grids
    ]
    source = _found(scenario, (name, "source"))
    note = f"Source: {source}" if source and isinstance(source, str) else ""
    return [
        Table(name, ("Key", "Value", "From"), rows, 3, note, "keys"),
        *(_grid(title, parts, scenario) for title, parts in grids.items()),
    ]


def _group(path: KeyPath) -> str:
    """The layers of all constructions share one table."""
    return f"{path[0]}: {path[-3]}" if isinstance(path[-2], int) else _key(path[:-2])


def _is_grid(parts: _Parts) -> bool:
    keys = [{each.path[-1] for each in part} for part in parts.values()]
    every = set.union(*keys)
    listed = isinstance(next(iter(parts))[-1], int)
    alike = listed or (len(parts) > 1 and 2 * sum(map(len, keys)) > len(every) * len(keys))
    return alike and len(every) <= _MOST_SIDE_BY_SIDE


def _grid(title: str, parts: _Parts, scenario: Mapping[str, Any]) -> Table:
    keys = list(dict.fromkeys(each.path[-1] for part in parts.values() for each in part))
    rows, sources = [], []
    for path, part in parts.items():
        label = _key(
            (*path[1:-2], path[-1]) if isinstance(path[-1], int) and len(path) > 3 else path[-1:]
        )
        cells = {each.path[-1]: each.cell for each in part}
        origins = dict.fromkeys(each.origin.partition(" (")[0] for each in part)
        rows.append((label, *(cells.get(key, "") for key in keys), ", ".join(origins)))
        if source := _found(scenario, (*path, "source")):
            sources.append(f"{label}: {source.rstrip('.')}.")
        sources += [
            f"{each.path[-1]}: {each.origin}." for each in part if each.origin.endswith(")")
        ]
    header = ("", *map(str, keys), "From")
    return Table(title, header, rows, len(header), " ".join(dict.fromkeys(sources)), "grid")


def _key(path: KeyPath) -> str:
    return "".join(
        f"[{part}]" if isinstance(part, int) else f".{part}" for part in path
    ).removeprefix(".")
