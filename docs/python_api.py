"""The page of Python names, from their signatures and docstrings."""

import ast
import dataclasses
import inspect
from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import pairwise
from types import ModuleType
from typing import Any

import railload
import simcore
from benchmarks.markdown import table

_RAILLOAD = """# Python API

`make docs` writes this page from the code. These names stay in every release, and all others are
private.

Each command that computes something is a thin wrapper over a function. A scenario may be a TOML
file, a bundled example's name, a dictionary of [the same tables](scenario.md), or what `load`
returns. Bad input raises `railload.InputError`. A result shows its tables at a prompt and in a
notebook, its `summary` is what `--json` prints, and `to_dataframe()` gives pandas its rows.

```python
import railload

roof = railload.wall("yz25g", "roof", speed_kmh=120, step_s=900)
print(roof.u_w_m2k, roof.roots_per_s[:3], roof.y)

seats = "occupancy.passengers"
runs = [railload.run(railload.load("beijing-guangzhou", {seats: n})) for n in (60, 118)]
print(railload.compare(runs).to_dataframe()[[seats, "peak_cooling_kw"]])
```
"""
_PLOTS = "## Plots\n\n[Reports and plots](reports.md) shows their use.\n"
_SIMCORE = """## Conduction on plain numbers

`simcore` takes layers in SI units, and no scenario. This is wall IV of Wang and Chen (2003), brick
and concrete about a cavity, under its daily sol-air temperatures (both second-hand):

```python
import simcore

brick, concrete = (0.105, 0.84, 1700, 800), (0.1, 1.63, 2300, 1000)
wall = simcore.layered_wall([0.06, brick, 0.18, concrete, 0.12])
factors = simcore.response_factors(wall, step_s=3600)
sol_air_c = [24.4, 24.4, 23.8, 23.3, 23.3, 23.8, 25.5, 27.2, 29.4, 31.6, 33.8, 36.1]
sol_air_c += [43.3, 49.4, 53.8, 55.0, 52.7, 45.5, 30.5, 29.4, 28.3, 27.2, 26.1, 25.0]
flow_w_m2 = simcore.convolve(factors, sol_air_c, 24, periodic=True)
assert abs(flow_w_m2.max() - 27.378) < 0.01  # the published peak
```
"""
_WIDTH = 96


def python_page() -> str:
    return "\n".join(
        [
            *(_RAILLOAD, "## Functions\n", *_entries(railload)),
            *("## Results\n", *map(_result, result_classes())),
            *(_PLOTS, *_entries(railload.plots), _SIMCORE, *_entries(simcore)),
        ]
    )


def result_classes() -> list[type]:
    """What the public functions return, but for a scenario, whose keys have their own page."""
    kinds = (inspect.signature(each).return_annotation for _, each in _functions(railload))
    return [
        kind
        for kind in dict.fromkeys(kinds)
        if isinstance(kind, type) and kind.__module__.startswith("railload.")
    ]


def members_of(kind: type) -> dict[str, str]:
    """Each public field, property and method, with what its docstring says."""
    members = {}
    if dataclasses.is_dataclass(kind):
        described = _field_texts(kind)
        members = {each.name: described.get(each.name, "") for each in dataclasses.fields(kind)}
    for name, member in inspect.getmembers(kind):
        if isinstance(member, property | cached_property) or inspect.isfunction(member):
            members[name] = inspect.getdoc(member) or ""
    return {name: text for name, text in members.items() if not name.startswith("_")}


def _functions(module: ModuleType) -> Iterator[tuple[str, Callable[..., Any]]]:
    for name in module.__all__:
        if inspect.isfunction(function := getattr(module, name)):
            yield name, function


def _entries(module: ModuleType) -> Iterator[str]:
    for name, function in _functions(module):
        call = _call(f"{module.__name__}.{name}", function)
        kind = inspect.signature(function).return_annotation
        link = (
            f"\n\nReturns [`{kind.__name__}`](#{kind.__name__.lower()})."
            if kind in result_classes()
            else ""
        )
        yield f"### `{name}`\n\n```text\n{call}\n```\n\n{inspect.getdoc(function)}{link}\n"


def _call(name: str, function: Callable[..., Any]) -> str:
    plain = inspect.Signature(
        [
            each.replace(annotation=each.empty)
            for each in inspect.signature(function).parameters.values()
            if each.name != "self"
        ]
    )
    lines = [name]
    for index, piece in enumerate(str(plain).split(" ")):
        if len(lines[-1] + piece) >= _WIDTH:
            lines.append("   ")
        lines[-1] += " " * bool(index) + piece
    return "\n".join(lines)


def _result(kind: type) -> str:
    described = {name: text for name, text in members_of(kind).items() if text}
    others = ", ".join(f"`{name}`" for name in members_of(kind) if name not in described)
    rows = [(others, "See above.")] if others else []
    for name, text in described.items():
        member = getattr(kind, name, None)
        shown = _call(name, member) if inspect.isfunction(member) else name
        rows.append((f"`{shown}`", " ".join(text.split())))
    members = table(("Member", "Meaning"), rows, text_columns=2)
    return f"### `{kind.__name__}`\n\n{inspect.getdoc(kind)}\n\n{members}\n"


def _field_texts(kind: type) -> dict[str, str]:
    """A field's docstring follows it in the source, and Python does not keep it."""
    texts = {}
    for owner in filter(dataclasses.is_dataclass, kind.__mro__):
        definition: Any = ast.parse(inspect.getsource(owner)).body[0]
        for field, after in pairwise(definition.body):
            if isinstance(field, ast.AnnAssign) and isinstance(after, ast.Expr):
                texts[ast.unparse(field.target)] = ast.literal_eval(after.value)
    return texts
