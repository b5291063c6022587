"""From a file, a bundled name or a dictionary to a checked scenario."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError

from scenarios import bundled
from scenarios.box_body import box_tables
from scenarios.overrides import key_path, merged, with_key
from scenarios.plain_values import plain_value
from scenarios.schema.messages import explain
from scenarios.schema.scenario import Design, Origin, Scenario, origin_of, with_tables
from scenarios.toml_files import read_toml_with_warnings
from simcore.errors import InputError, suggestion
from weather.files import FileSet, InputFile

Source = str | os.PathLike[str] | Mapping[str, Any] | Design
Loaded = TypeVar("Loaded", bound=Design)

_OF_THE_BODY = ("vehicle", "constructions", "materials")


def load(source: Source, overrides: Mapping[str, Any] | None = None) -> Scenario:
    """Read and check a scenario.

    `source` is a TOML file, a bundled example's name, a dictionary of the same tables, or a
    scenario to vary. `overrides` sets keys by their dotted names, and None removes one. A
    DataFrame can stand wherever the name of a table's file can.
    """
    return _load(Scenario, source, overrides or {})


def load_design(source: Source, overrides: Mapping[str, Any] | None = None) -> Design:
    """Like `load`, for work that needs no journey. It also takes a preset's name."""
    if isinstance(source, str) and source in bundled.presets() and not Path(source).is_file():
        preset = Origin(
            source,
            written={"title": bundled.preset(source)["title"], "vehicle": {"preset": source}},
        )
        return _checked(Design, preset, overrides or {})
    return _load(Design, source, overrides or {})


@contextmanager
def errors_at_key(design: Design, key: str) -> Iterator[None]:
    """Put the scenario's name and a key before any complaint about the input."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{origin_of(design).name}: {key}: {error}") from None


def _load(model: type[Loaded], source: Source, overrides: Mapping[str, Any]) -> Loaded:
    if isinstance(source, Design):
        if isinstance(source, model) and not overrides:
            return source
        return _checked(model, origin_of(source), overrides, source)
    if isinstance(source, Mapping):
        return _checked(
            model, Origin(), {**{f'"{name}"': table for name, table in source.items()}, **overrides}
        )
    name, path = os.fspath(source), _scenario_file(model, os.fspath(source))
    written, warnings = read_toml_with_warnings(InputFile(name, path))
    origin = Origin(name, FileSet(path.parent.absolute()), written, warnings=warnings)
    return _checked(model, origin, overrides)


def _scenario_file(model: type[Design], name: str) -> Path:
    for path in (Path(name), Path(name, bundled.SCENARIO_FILE)):
        if os.path.isfile(path):
            return path
    if name in bundled.examples():
        return bundled.examples()[name]
    known = [*bundled.examples(), *(bundled.presets() if model is Design else ())]
    hint = suggestion(name, [*known, *map(str, Path(name).parent.glob("*.toml"))])
    remedy = hint if hint.startswith("Did") else "Check the path, or see `railload list`."
    raise InputError(f"{name}: there is no such file or bundled example. {remedy}")


def _checked(
    model: type[Loaded], origin: Origin, overrides: Mapping[str, Any], before: Design | None = None
) -> Loaded:
    held = dict(origin.files.held)
    try:
        written, touched = origin.written, set()
        # The preset is set first, because other keys may reach into its lists.
        for name in sorted(overrides, key=lambda name: name != "vehicle.preset"):
            path, value = key_path(name), plain_value(overrides[name], held)
            touched.add(path[0])
            try:
                written = with_key(written, path, value, _preset_tables(written))
            except InputError as error:
                raise InputError(f"{name}: {error}") from None
        tables = merged(_tables_beneath(written), written)
        if origin.merged and touched.isdisjoint(_OF_THE_BODY):
            tables["materials"] = origin.merged["materials"]
        else:
            tables = _with_library(tables)
    except InputError as error:
        raise InputError(f"{origin.name}: {error}") from None
    try:
        design = _validated(model, tables, before)
    except ValidationError as error:
        raise explain(error, model, origin.name) from None
    files = (
        origin.files if len(held) == len(origin.files.held) else FileSet(origin.files.folder, held)
    )
    design._origin = Origin(origin.name, files, written, tables, origin.warnings)
    return design


def _validated(model: type[Loaded], tables: dict[str, Any], before: Design | None) -> Loaded:
    """Tables that did not change are not checked again, and keep their fingerprints."""
    earlier = origin_of(before).merged if before else {}
    changed = {name: table for name, table in tables.items() if earlier.get(name) != table}
    if type(before) is model and earlier and earlier.keys() <= tables.keys():
        with suppress(ValueError):  # checking the whole then tells every fault by its key
            return with_tables(before, changed)
    same = {name: getattr(before, name) for name in earlier.keys() & tables.keys() - changed.keys()}
    return model.model_validate({**tables, **same})


def _tables_beneath(written: Mapping[str, Any]) -> dict[str, Any]:
    vehicle = written.get("vehicle")
    if not isinstance(vehicle, dict) or not vehicle.keys() & {"width_m", "height_m"}:
        return _preset_tables(written)
    if "preset" in vehicle:
        raise InputError(
            "vehicle: a preset has its own surfaces. Remove it, or width_m and height_m."
        )
    return box_tables(vehicle)


def _preset_tables(written: Mapping[str, Any]) -> dict[str, Any]:
    vehicle = written.get("vehicle")
    if not isinstance(vehicle, dict) or "preset" not in vehicle:
        return {}
    preset = bundled.preset(vehicle["preset"])
    tables = {name: table for name, table in preset.items() if name not in {"title", "ranges"}}
    # A section of the user's own takes the place of the preset's frames.
    own = vehicle.get("surfaces")
    for name, surface in own.items() if isinstance(own, dict) else ():
        if isinstance(surface, dict) and "section" in surface:
            tables = with_key(tables, ("vehicle", "surfaces", name, "frames_u_w_m2k"), None)
    return dict(tables)


def _with_library(tables: dict[str, Any]) -> dict[str, Any]:
    """Add the library's materials that are used, so that the scenario stands alone."""
    own, library = tables.get("materials", {}), bundled.material_library()
    if not isinstance(own, dict):
        return tables
    used = list(own)
    for place, name in _material_uses(tables.get("constructions")):
        if name not in own and name not in library:
            raise InputError(f'{place}: no material "{name}". {suggestion(name, [*own, *library])}')
        used.append(name)
    beneath = {name: library[name] for name in used if name in library}
    for name in beneath.keys() & own.keys():
        beneath[name] = {**beneath[name], "source": ""}
    return {**tables, "materials": merged(beneath, own)}


def _material_uses(constructions: Any) -> Iterator[tuple[str, str]]:
    """Each key that names a material. What is misshapen is left for the schema to report."""
    for name, construction in constructions.items() if isinstance(constructions, dict) else ():
        layers = construction.get("layers") if isinstance(construction, dict) else None
        for index, layer in enumerate(layers if isinstance(layers, list) else ()):
            if isinstance(layer, dict) and isinstance(layer.get("material"), str):
                yield f"constructions.{name}.layers[{index}].material", layer["material"]
