"""Write a tuple of numbers to a row of a contiguous array, in compiled code that has no loop.

numba walks a tuple through a jump table, which for the forty outputs of a step takes as long as
the step's physics.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils

from simcore.arrays import Array
from simcore.lanes import builtin

_NUMBERS = (types.Array, types.Integer, types.BaseTuple)


def assign(array: Array, row: int, values: tuple[float, ...]) -> None:
    array[row] = values


def add_scaled(sums: Array, row: int, values: tuple[float, ...], scale: float) -> None:
    sums[row] += [scale * value for value in values]


def widen(ranges: Array, row: int, values: tuple[float, ...]) -> None:
    """`ranges` is (row, lowest | highest, value). NaN changes nothing."""
    ranges[row] = np.fmin(ranges[row, 0], values), np.fmax(ranges[row, 1], values)


def _vectors(
    context: Any, builder: Any, signature: Any, arguments: Any, parts: int = 1
) -> Iterator[Any]:
    """The tuple as one vector, and then a pointer to each part of the row."""
    numbers = cgutils.unpack_tuple(builder, arguments[2])
    vector = ir.VectorType(ir.DoubleType(), len(numbers))(ir.Undefined)
    for k, (number, kind) in enumerate(zip(numbers, signature.args[2], strict=True)):
        value = context.cast(builder, number, kind, types.float64)
        vector = builder.insert_element(vector, value, ir.IntType(32)(k))
    yield vector
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    row = context.cast(builder, arguments[1], signature.args[1], types.intp)
    first = builder.gep(data, [builder.mul(row, row.type(parts * len(numbers)))])
    for part in range(parts):
        start = cgutils.gep(builder, first, part * len(numbers))
        yield builder.bitcast(start, vector.type.as_pointer())


@builtin(assign, lambda array, row, values: types.none, _NUMBERS)
def _assign(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    values, slot = _vectors(context, builder, signature, arguments)
    builder.store(values, slot, align=8)
    return context.get_dummy_value()


@builtin(add_scaled, lambda sums, row, values, scale: types.none, (*_NUMBERS, types.float64))
def _add_scaled(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    values, slot = _vectors(context, builder, signature, arguments)
    scales = values.type(ir.Undefined)
    for k in range(values.type.count):
        scales = builder.insert_element(scales, arguments[3], ir.IntType(32)(k))
    scaled = builder.fmul(scales, values, flags=("contract",))
    after = builder.fadd(builder.load(slot, align=8), scaled, flags=("contract",))
    builder.store(after, slot, align=8)
    return context.get_dummy_value()


@builtin(widen, lambda ranges, row, values: types.none, _NUMBERS)
def _widen(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    values, *slots = _vectors(context, builder, signature, arguments, parts=2)
    for slot, beyond in zip(slots, "<>", strict=True):
        before = builder.load(slot, align=8)
        wider = builder.select(builder.fcmp_ordered(beyond, values, before), values, before)
        builder.store(wider, slot, align=8)
    return context.get_dummy_value()
