"""A matrix in a `.mat` file."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from partita._arrays import Array
from partita._errors import FormatError


class Entries(NamedTuple):
    """A sparse matrix. Rows and columns count from 0."""

    shape: tuple[int, int]
    rows: Array
    columns: Array
    values: Array


class Variable(NamedTuple):
    name: str
    """That of a field is as in MATLAB: `Problem.A`."""
    shape: tuple[int, int]
    is_sparse: bool
    load: Callable[[], Array | Entries]


def damaged(cause: str) -> FormatError:
    return FormatError(f"the MATLAB file is damaged: {cause}")


def checked(entries: Entries) -> Entries:
    for indices, count in zip((entries.rows, entries.columns), entries.shape, strict=True):
        if not ((indices >= 0) & (indices < count) & (indices == np.floor(indices))).all():
            raise damaged("an entry lies outside its sparse matrix")
    rows, columns = entries.rows.astype(np.int64), entries.columns.astype(np.int64)
    return entries._replace(rows=rows, columns=columns)


def widened(real: Array, imaginary: Array | None) -> Array:
    """In the machine's byte order. MATLAB stores whole numbers in the smallest type that fits."""
    if imaginary is None:
        return real.astype(np.int64 if real.dtype.kind == "i" else np.float64)
    values = real.astype(np.complex128)
    values.imag = imaginary
    return values
