"""Four numbers at a time, in compiled code.

A car has about ten faces, too few for the compiler to vectorise a loop over them by itself. So
faces are kept in blocks of four, and a value of type `Lanes` holds one quantity for a whole block.
It takes + - * / with another, or with a plain number. Called from Python, it is a numpy array.
"""

import operator
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

from simcore.arrays import Array

WIDTH = 4
Lanes = Array
Record = TypeVar("Record", bound=tuple[Any, ...])


def padded(count: int) -> int:
    return -(-count // WIDTH) * WIDTH


def aligned(array: Array) -> Array:
    """A copy in which no block straddles two lines of the processor's cache."""
    room = np.empty(array.size + WIDTH)
    first = -(room.ctypes.data // room.itemsize) % WIDTH
    copy = room[first : first + array.size].reshape(array.shape)
    copy[...] = array
    return copy


def in_blocks(fields: Sequence[Array]) -> Array:
    """From arrays of one padded length to (block, field, lane), as `load` reads them."""
    return aligned(np.array(fields, dtype=float).reshape(len(fields), -1, WIDTH).swapaxes(0, 1))


def out_of_blocks(blocks: Array) -> Array:
    """From (..., block, field, lane) to (..., face, field)."""
    return blocks.swapaxes(-1, -2).reshape(*blocks.shape[:-3], -1, blocks.shape[-2])


def lanes(array: Array, index: int) -> Lanes:
    """Counted in blocks from the start of a contiguous array, as in `load` and `store`."""
    return array.reshape(-1, WIDTH)[index].copy()


def load(kind: type[Record], array: Array, index: int) -> Record:
    """A named tuple of `Lanes`. Fields that are not used cost nothing."""
    return kind(*array.reshape(-1, len(kind._fields), WIDTH)[index].copy())  # type: ignore[attr-defined]


def store(array: Array, index: int, record: tuple[Lanes, ...]) -> None:
    array.reshape(-1, len(record), WIDTH)[index] = record


def spread(value: float) -> Lanes:
    return np.full(WIDTH, value)


def larger(first: Lanes, second: Lanes) -> Lanes:
    return np.maximum(first, second)


def total(values: Lanes) -> float:
    return float(values.sum())


def largest(values: Lanes) -> float:
    return float(values.max())


class _LanesType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Lanes")


_LANES = _LanesType()
_VECTOR = ir.VectorType(ir.DoubleType(), WIDTH)
_FLAGS = ("reassoc", "contract", "nsz")


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _VECTOR)


def builtin(function: Any, result: Callable[..., Any], *patterns: tuple[Any, ...]) -> Any:
    """Declare a function's compiled form. Unlike an overload, it adds nothing to compile time."""
    type_callable(function)(lambda _: result)

    def register(generate: Callable[..., Any]) -> None:
        for pattern in patterns:
            lower_builtin(function, *pattern)(generate)

    return register


def _shuffled(builder: Any, vector: Any, order: Sequence[int]) -> Any:
    mask = ir.Constant(ir.VectorType(ir.IntType(32), WIDTH), list(order))
    return builder.shuffle_vector(vector, vector, mask)


def _vector(context: Any, builder: Any, value: Any, kind: Any) -> Any:
    if kind == _LANES:
        return value
    number = context.cast(builder, value, kind, types.float64)
    first = builder.insert_element(_VECTOR(ir.Undefined), number, ir.IntType(32)(0))
    return _shuffled(builder, first, [0] * WIDTH)


def _slots(context: Any, builder: Any, kinds: Any, values: Any, fields: int) -> list[Any]:
    data = builder.bitcast(
        context.make_array(kinds[0])(context, builder, values[0]).data, _VECTOR.as_pointer()
    )
    index = context.cast(builder, values[1], kinds[1], types.intp)
    first = builder.gep(data, [builder.mul(index, index.type(fields))])
    return [cgutils.gep(builder, first, field) for field in range(fields)]


def _maximum(builder: Any, first: Any, second: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", first, second), first, second)


def _arithmetic(name: str) -> Callable[[Any, Any, Any], Any]:
    return lambda builder, first, second: getattr(builder, name)(first, second, flags=_FLAGS)


def _declare_pairwise(function: Any, combine: Callable[[Any, Any, Any], Any]) -> None:
    pairs = (_LanesType, _LanesType), (_LanesType, types.Number), (types.Number, _LanesType)

    @builtin(function, lambda a, b: _LANES if _LANES in (a, b) else None, *pairs)
    def _(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        both = zip(values, signature.args, strict=True)
        return combine(builder, *(_vector(context, builder, *each) for each in both))


def _declare_reduction(function: Any, combine: Callable[[Any, Any, Any], Any]) -> None:
    @builtin(function, lambda values: types.float64, (_LanesType,))
    def _(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vector = values[0]
        for order in ((2, 3, 0, 1), (1, 0, 3, 2)):
            vector = combine(builder, vector, _shuffled(builder, vector, order))
        return builder.extract_element(vector, ir.IntType(32)(0))


for _name, _instruction in {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}.items():
    for _form in (_name, f"i{_name}"):
        _declare_pairwise(getattr(operator, _form), _arithmetic(_instruction))
_declare_pairwise(larger, _maximum)
_declare_reduction(total, _arithmetic("fadd"))
_declare_reduction(largest, _maximum)


@builtin(spread, lambda value: _LANES, (types.Number,))
def _spread(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return _vector(context, builder, values[0], signature.args[0])


@builtin(lanes, lambda array, index: _LANES if array.layout == "C" else None, (types.Any,) * 2)
def _lanes(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.load(_slots(context, builder, signature.args, values, 1)[0], align=8)


def _record_type(kind: Any, array: Any, index: Any) -> Any:
    named = kind.instance_class
    return types.NamedUniTuple(_LANES, len(named._fields), named) if array.layout == "C" else None


@builtin(load, _record_type, (types.Any,) * 3)
def _load(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    record = signature.return_type
    slots = _slots(context, builder, signature.args[1:], values[1:], len(record))
    return context.make_tuple(builder, record, [builder.load(slot, align=8) for slot in slots])


@builtin(
    store,
    lambda array, index, record: types.none if array.layout == "C" else None,
    (types.Any,) * 3,
)
def _store(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    fields = cgutils.unpack_tuple(builder, values[2])
    slots = _slots(context, builder, signature.args, values, len(fields))
    for field, slot in zip(fields, slots, strict=True):
        builder.store(field, slot, align=8)
    return context.get_dummy_value()
