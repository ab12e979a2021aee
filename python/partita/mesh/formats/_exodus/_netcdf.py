"""The arrays of a netCDF file. SciPy reads the classic forms, and netCDF4 the others."""

import contextlib
import io
from collections.abc import Iterator
from typing import Any

import numpy as np

from partita import _memory
from partita._arrays import Array
from partita._errors import FormatError, GraphError
from partita._extras import require
from partita.mesh._file import MeshFile

# No compressed array unpacks to more than this many times its stored size.
_MOST_INFLATION = 1100
# What the two libraries raise on a file that they cannot follow.
_FAULTS = (ArithmeticError, AttributeError, LookupError, RuntimeError, TypeError, ValueError)


class Database:
    def __init__(self, dataset: Any, file: MeshFile) -> None:
        self._dataset, self._file = dataset, file

    @property
    def names(self) -> list[str]:
        return list(self._dataset.variables)

    def __contains__(self, name: str) -> bool:
        return name in self._dataset.variables

    def dimension(self, name: str) -> int:
        """0 if there is none of this name."""
        found = self._dataset.dimensions.get(name) or 0
        return len(found) if hasattr(found, "__len__") else int(found)

    def attribute(self, variable: str | None, name: str) -> str:
        owner = self._dataset if variable is None else self._dataset.variables[variable]
        with _translated(self._file):
            text = getattr(owner, name, "")
        return _decoded(text if isinstance(text, bytes) else str(text).encode()).strip()

    def shape(self, name: str) -> tuple[int, ...]:
        if name not in self:
            raise GraphError(f"it lacks the variable {name}")
        with _translated(self._file):
            return tuple(self._dataset.variables[name].shape)

    def array(self, name: str, kinds: str = "iuf", *, first_step: bool = False) -> Array:
        """A copy in the machine's byte order, of one of these kinds of dtype."""
        count = int(np.prod(self.shape(name)[first_step:], dtype=object))
        if count > _MOST_INFLATION * len(self._file.data):
            raise GraphError(f"the variable {name} is larger than the file could hold")
        _memory.require(24 * count, f"reading {self._file.name}")
        with _translated(self._file):
            values = np.atleast_1d(self._dataset.variables[name][0 if first_step else ...])
        if values.dtype.kind not in kinds:
            raise GraphError(f"the variable {name} cannot be of type {values.dtype}")
        return values.astype(values.dtype.newbyteorder("="), order="C")

    def texts(self, name: str) -> list[str]:
        if name not in self or not all(self.shape(name)):
            return []
        letters = self.array(name, "S")
        return [_decoded(row.tobytes()) for row in letters.reshape(-1, letters.shape[-1])]


@contextlib.contextmanager
def opened(file: MeshFile) -> Iterator[Database]:
    if file.data[:4] in (b"CDF\x01", b"CDF\x02"):
        with _translated(file):
            dataset = _classic(file)
        yield Database(dataset, file)
    elif file.data[:4] in (b"CDF\x05", b"\x89HDF"):
        netcdf = require("netCDF4", "mesh", "An Exodus file in netCDF-4 or CDF-5")
        with _translated(file):
            # From a path, it would read zeros past the end of a file that is cut short.
            dataset = netcdf.Dataset("mesh", memory=file.data)
            dataset.set_auto_maskandscale(False)
            dataset.set_auto_chartostring(False)
        with dataset:
            yield Database(dataset, file)
    else:
        raise file.error("an Exodus file is stored as netCDF, but this is not")


def _classic(file: MeshFile) -> Any:
    from scipy.io import netcdf_file

    class Unclosed(netcdf_file):
        """It holds only memory, and a damaged header can leave it unable to close."""

        def __del__(self) -> None:
            pass

    return Unclosed(_Whole(file.data), mmap=False)


class _Whole(io.BytesIO):
    def read(self, size: int | None = -1, /) -> bytes:
        data = super().read(size)
        if size is not None and len(data) < size:
            raise FormatError("it ends before the data that it announces; it may be cut short")
        return data


@contextlib.contextmanager
def _translated(file: MeshFile) -> Iterator[None]:
    try:
        with np.errstate(all="ignore"):
            yield
    except FormatError:
        raise
    except (*_FAULTS, OSError, SyntaxError) as error:
        raise file.error(f"netCDF cannot read it, so it is damaged or cut short: {error}") from None


def _decoded(text: bytes) -> str:
    return text.partition(b"\0")[0].decode(errors="replace")
