"""A CGNS file is a tree of labelled nodes, stored in HDF5 or in the older ADF."""

import abc
import contextlib
import functools
import io
from collections.abc import Iterator
from typing import Any

import numpy as np

from partita import _memory
from partita._arrays import Array
from partita._errors import FormatError, GraphError
from partita._extras import require
from partita.io._reading import is_stream
from partita.mesh._file import MeshFile

# No compressed array unpacks to more than this many times its stored size.
_MOST_INFLATION = 1100


class Node(abc.ABC):
    name: str
    label: str

    @abc.abstractmethod
    def children(self) -> list["Node"]: ...

    @abc.abstractmethod
    def array(self) -> Array:
        """The node's data with its axes reversed, so that Fortran's first is the last."""

    def labelled(self, label: str) -> list["Node"]:
        return [child for child in self.children() if child.label == label]

    def find(self, name: str) -> "Node | None":
        return next((child for child in self.children() if child.name == name), None)

    def child(self, name: str) -> "Node":
        if (found := self.find(name)) is None:
            raise GraphError(f"{self.name!r} has no {name}")
        return found

    def integers(self, count: int | None = None) -> Array:
        values = self.array().ravel()
        if values.dtype.kind not in "iu" or count not in (None, len(values)):
            raise GraphError(f"{self.name!r} must hold {count or 'only'} integers")
        return values.astype(np.int64, copy=False)

    def text(self) -> str:
        return decoded(self.array().tobytes())

    def text_of(self, name: str, default: str) -> str:
        found = self.find(name)
        return default if found is None else found.text()


def decoded(text: bytes | str) -> str:
    plain = text.decode(errors="replace") if isinstance(text, bytes) else str(text)
    return plain.partition("\0")[0].strip()


@contextlib.contextmanager
def hdf5_root(file: MeshFile) -> Iterator[Node]:
    h5py = require("h5py", "mesh", "A CGNS file")
    with contextlib.ExitStack() as stack:
        # Links to other files are found from the path.
        source = io.BytesIO(file.data) if is_stream(file.path) else file.on_disk()
        path = stack.enter_context(source)
        try:
            yield _Hdf5Node(stack.enter_context(h5py.File(path, "r")), "the file")
        except (FormatError, GraphError):
            raise
        except (OSError, KeyError, RuntimeError, TypeError, ValueError, OverflowError) as error:
            raise file.error(f"HDF5 cannot read it: {error}") from None


class _Hdf5Node(Node):
    def __init__(self, group: Any, name: str) -> None:
        if decoded(group.attrs.get("type", b"")) == "LK":
            if (target := group.get(" link")) is None:
                other = decoded(group[" file/ data"][()].tobytes()) if " file" in group else ""
                raise GraphError(f"{name!r} is a link to {other or 'a node'}, which is not there")
            group = target
        self._group, self.name = group, name
        self.label = decoded(group.attrs.get("label", b""))

    def children(self) -> list[Node]:
        return self._children

    @functools.cached_property
    def _children(self) -> list[Node]:
        # The names of what is no node start with a blank.
        names = [name for name in self._group if decoded(name[:1])]
        return [_Hdf5Node(self._group[name], decoded(name)) for name in names]

    def array(self) -> Array:
        if " data" not in self._group:
            raise GraphError(f"{self.name!r} holds no data")
        data = self._group[" data"]
        if data.external or data.dtype.kind not in "iufS":
            raise GraphError(f"the data of {self.name!r} is not an array within the file")
        if data.nbytes > _MOST_INFLATION * data.id.get_storage_size():
            raise GraphError(f"the data of {self.name!r} was never written")
        _memory.require(3 * data.nbytes, f"reading {self.name}")
        return np.atleast_1d(data[()])
