"""Version 4: each matrix follows five integers and its name."""

import functools
import struct
from collections.abc import Iterator

import numpy as np

from partita._arrays import Array
from partita._memory import require
from partita.io.formats._matlab._variable import Entries, Variable, checked, damaged, widened

_HEADER_LENGTH = 20
_TYPES = ("f8", "f4", "i4", "i2", "u2", "u1")
_FULL, _TEXT, _SPARSE = range(3)


def variables(data: bytes, what: str) -> Iterator[Variable]:
    require(16 * len(data), what)
    position = 0
    while position < len(data):
        header = data[position : position + _HEADER_LENGTH].ljust(_HEADER_LENGTH, b"\xff")
        # The thousands of the first integer are 0 in a little-endian file, and else 1.
        order = "<" if int.from_bytes(header[:4], "little") < 1000 else ">"
        code, height, width, is_complex, name_length = struct.unpack(f"{order}5I", header)
        precision, kind = divmod(code % 1000, 10)
        if code >= 2000 or precision >= len(_TYPES) or kind > _SPARSE or is_complex > 1:
            raise damaged(f"no matrix of version 4 starts at byte {position}")
        dtype, start = np.dtype(order + _TYPES[precision]), position + _HEADER_LENGTH + name_length
        name = data[position + _HEADER_LENGTH : start].rstrip(b"\0").decode("latin-1")
        count = height * width * (1 + is_complex)
        position = start + count * dtype.itemsize
        if position > len(data):
            raise damaged("it ends within a matrix, and may be cut short")
        if kind == _TEXT or not count:
            continue
        real, *imaginary = np.frombuffer(data, dtype, count, start).reshape(-1, width, height)
        if kind == _FULL:
            load = functools.partial(widened, real.T, imaginary[0].T if imaginary else None)
            yield Variable(name, (height, width), False, load)
        else:
            shape = _sparse_shape(real)
            yield Variable(name, shape, True, functools.partial(_entries, real, shape))


def _sparse_shape(columns: Array) -> tuple[int, int]:
    """A sparse matrix is a table of rows, columns and values, whose last row is the shape."""
    if len(columns) not in (3, 4) or not all(
        0 <= size < 2**53 for size in columns[:2, -1].tolist()
    ):
        raise damaged("a sparse matrix has no shape")
    return int(columns[0, -1]), int(columns[1, -1])


def _entries(table: Array, shape: tuple[int, int]) -> Entries:
    # Arithmetic on a damaged number may signal.
    with np.errstate(invalid="ignore"):
        rows, columns, real, *imaginary = table[:, :-1].astype(np.float64)
        values = widened(real, imaginary[0] if imaginary else None)
        return checked(Entries(shape, rows - 1, columns - 1, values))
