"""HDF5 datasets by h5py's low-level calls. For a file's hundred small ones, its usual calls
take as long as simulating half a year.
"""

from collections.abc import Iterable, Mapping

import h5py
import numpy as np
from h5py import h5a, h5s, h5t

from simcore.arrays import Array

TEXT = h5py.string_dtype()
_SCALAR = h5s.create(h5s.SCALAR)
_STORED_TEXT = h5t.py_create(TEXT, logical=True)


def add_attributes(dataset: h5py.Dataset, attributes: Mapping[str, str | float]) -> None:
    for name, value in attributes.items():
        dtype, stored = (TEXT, _STORED_TEXT) if isinstance(value, str) else ("f8", h5t.IEEE_F64LE)
        h5a.create(dataset.id, name.encode(), stored, _SCALAR).write(np.array(value, dtype))


def write_blocks(datasets: Iterable[h5py.Dataset], start: tuple[int, ...], blocks: Array) -> None:
    """Each block into its dataset, from the index `start` on."""
    shape = blocks.shape[1:]
    in_memory = h5s.create_simple(shape)
    for dataset, block in zip(datasets, blocks, strict=True):
        in_file = dataset.id.get_space()
        in_file.select_hyperslab(start, shape)
        dataset.id.write(in_memory, in_file, block, h5t.NATIVE_DOUBLE)
