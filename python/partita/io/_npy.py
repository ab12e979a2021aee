"""NumPy's `.npy` arrays, alone or in a zip file. Their headers are believed only once checked."""

import contextlib
import io
import math
import zipfile
from collections.abc import Iterator
from typing import IO

import numpy as np
from numpy.lib import format as npy

from partita._arrays import Array
from partita._errors import FormatError
from partita._memory import require
from partita.io._compression import check_growth

# Deflate shrinks nothing by more than this.
_BEST_DEFLATE = 1032
# Widening an entry to 64 bits and checking it take about this many bytes.
_CHECKING = 12


@contextlib.contextmanager
def refusing_damage(expected: str) -> Iterator[None]:
    """NumPy, SciPy and the zip library share no exception type for a bad file."""
    try:
        yield
    except MemoryError:
        raise
    except Exception as error:
        raise FormatError(f"expected {expected}, but: {str(error)[:300]}") from None


def read(data: bytes, what: str) -> Array:
    count = _entries(io.BytesIO(data), len(data))
    require(len(data) + _CHECKING * count, what)
    array: Array = npy.read_array(io.BytesIO(data))
    return array


def check_archive(data: bytes, what: str) -> None:
    """Refuses a zip file of arrays that promises more than it holds, or that cannot fit."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        size = sum(member.file_size for member in members)
        check_growth(size, len(data))
        if size > _BEST_DEFLATE * len(data):
            raise ValueError(f"it promises {size:,} bytes, more than it can hold")
        for member in members:
            # Other methods unpack without a bound.
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise ValueError(f"{member.filename!r} is not compressed as NumPy does it")
            with archive.open(member) as file:
                if file.read(len(npy.MAGIC_PREFIX)) == npy.MAGIC_PREFIX:
                    file.seek(0)
                    _entries(file, member.file_size)
                elif member.filename.endswith(".npy"):
                    raise ValueError(f"{member.filename!r} is no array")
    require(size, what)


def _entries(file: IO[bytes], size: int) -> int:
    """The number of entries, which must fit in the file's `size` bytes."""
    is_first_version = npy.read_magic(file) == (1, 0)
    read_header = npy.read_array_header_1_0 if is_first_version else npy.read_array_header_2_0
    shape, _, dtype = read_header(file)
    # Entries of no size, and rows of no entries, would take memory as soon as they are used.
    count = math.prod(max(abs(length), 1) for length in shape)
    room = size - file.tell() if all(shape) else size
    if count * (max(np.dtype(dtype).itemsize, 1) if all(shape) else 1) > room:
        raise ValueError(f"the header promises an array of shape {shape} in {size:,} bytes")
    return count
