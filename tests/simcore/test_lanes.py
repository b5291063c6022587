from typing import NamedTuple

import numpy as np
from numba import njit

from simcore.lanes import in_blocks, lanes, larger, largest, load, out_of_blocks, store, total
from simcore.unrolled import add_scaled, assign, widen


class Pair(NamedTuple):
    first: np.ndarray
    second: np.ndarray


def work(blocks, flat, rows, ranges):
    for b in range(2):
        pair = load(Pair, blocks, b)
        mixed = larger(2 * pair.first - lanes(flat, b), 1.0 / pair.second + 0.5)
        store(blocks, b, Pair(pair.second, mixed))
        assign(rows, b, (total(mixed), largest(mixed)))
        add_scaled(rows, 2, (total(mixed), 1.0), 3.0)
        widen(ranges, 1, (largest(mixed), -total(mixed)))


def test_compiled_lanes_equal_numpy():
    fields = np.random.default_rng(0).uniform(1, 2, (3, 8))
    assert (out_of_blocks(in_blocks(fields)) == fields.T).all()
    plain, compiled = (
        [in_blocks(fields[:2]), fields[2], np.ones((3, 2)), np.zeros((2, 2, 2))] for _ in range(2)
    )
    work(*plain)
    njit(work)(*compiled)
    for expected, found in zip(plain, compiled, strict=True):
        np.testing.assert_allclose(found, expected, rtol=1e-14)
