"""ADF, the storage of CGNS before HDF5: tagged records that point to each other."""

import functools
import math
import re
from typing import Any

import numpy as np

from partita._arrays import Array
from partita._errors import GraphError
from partita.mesh.formats._cgns._tree import Node, decoded

_BLOCK, _TAG, _POINTER, _NAME = 4096, 4, 12, 32
# Places in the file's header.
_VERSION, _NUMBER_FORMAT, _ROOT = 25, 100, 134
# Places in a node's record.
_LABEL, _NUM_CHILDREN, _CHILDREN, _TYPE, _RANK, _SHAPE = 36, 68, 84, 96, 128, 130
_NUM_CHUNKS, _CHUNKS = 226, 230
_DTYPES = {"I4": "i4", "I8": "i8", "U4": "u4", "U8": "u8", "R4": "f4", "R8": "f8", "C1": "u1"}


def is_adf(data: bytes) -> bool:
    return data[4:16] == b"ADF Database"


def adf_root(data: bytes) -> Node:
    store = _Store(data)
    return _AdfNode(store, store.pointer(_ROOT))


class _Store:
    def __init__(self, data: bytes) -> None:
        self._data, self._seen = data, set[int]()
        # Version A spells its pointers and sizes in hexadecimal.
        self._is_spelled = self.read(_VERSION, 1) == b"A"
        self._is_big = self.read(_NUMBER_FORMAT, 1) == b"B"
        if self.read(_NUMBER_FORMAT, 1) not in b"BL":
            raise GraphError("its numbers are in a Cray or native format, which is not supported")

    def dtype(self, code: str) -> "np.dtype[Any]":
        return np.dtype((">" if self._is_big else "<") + code)

    def hexadecimal(self, start: int, length: int) -> int:
        if not re.fullmatch(rb"[0-9A-Fa-f]+", digits := self.read(start, length)):
            raise GraphError(f"it is damaged at byte {start}")
        return int(digits, 16)

    def size(self, start: int, length: int) -> int:
        if self._is_spelled:
            return self.hexadecimal(start, length)
        return int.from_bytes(self.read(start, length), "big" if self._is_big else "little")

    def pointer(self, start: int) -> int:
        return self.size(start, 8) * _BLOCK + self.size(start + 8, 4)

    def check_tag(self, start: int, tag: bytes) -> None:
        if self.read(start, _TAG) != tag:
            raise GraphError(f"it is damaged at byte {start}")

    def check_node(self, start: int) -> None:
        self.check_tag(start, b"NoDe")
        if start in self._seen:
            raise GraphError(f"it is damaged: the node at byte {start} has two parents")
        self._seen.add(start)

    def chunk(self, start: int, most: int) -> bytes:
        self.check_tag(start, b"DaTa")
        first = start + _TAG + _POINTER
        return self.read(first, max(min(self.pointer(start + _TAG) - first, most), 0))

    def holds(self, length: int) -> bool:
        return length <= len(self._data)

    def read(self, start: int, length: int) -> bytes:
        if not self.holds(start + length):
            raise GraphError("it points past its own end; it may be cut short")
        return self._data[start : start + length]


class _AdfNode(Node):
    def __init__(self, store: _Store, start: int) -> None:
        store.check_node(start)
        self._store, self._start = store, start
        self.name, self.label, self._type = (
            decoded(store.read(start + place, _NAME)) for place in (_TAG, _LABEL, _TYPE)
        )
        if self._type == "LK":
            raise GraphError(f"{self.name!r} is a link, which is not followed in an ADF file")

    def children(self) -> list[Node]:
        return self._children

    @functools.cached_property
    def _children(self) -> list[Node]:
        store = self._store
        count = store.hexadecimal(self._start + _NUM_CHILDREN, 8)
        if not count:
            return []
        store.check_tag(table := store.pointer(self._start + _CHILDREN), b"SNTb")
        first, step = table + _TAG + _POINTER + _NAME, _NAME + _POINTER
        return [_AdfNode(store, store.pointer(first + step * child)) for child in range(count)]

    def array(self) -> Array:
        store, start = self._store, self._start
        if self._type not in _DTYPES:
            raise GraphError(f"{self.name!r} holds no numbers or text")
        rank = min(store.hexadecimal(start + _RANK, 2), 12)
        shape = [store.size(start + _SHAPE + 8 * axis, 8) for axis in range(rank)]
        dtype = store.dtype(_DTYPES[self._type])
        length = math.prod(shape) * dtype.itemsize
        data = self._stored(length) if store.holds(length) else b""
        if len(data) < length:
            raise GraphError(f"{self.name!r} holds less data than its shape needs")
        return np.frombuffer(data, dtype).reshape(shape[::-1] if length and shape else -1)

    def _stored(self, length: int) -> bytes:
        store = self._store
        count = store.hexadecimal(self._start + _NUM_CHUNKS, 4)
        place = store.pointer(self._start + _CHUNKS)
        if count <= 1:
            return store.chunk(place, length) if count else b""
        store.check_tag(place, b"DCtb")
        chunks = []
        for entry in range(count):
            chunks.append(
                store.chunk(store.pointer(place + _TAG + _POINTER * (1 + 2 * entry)), length)
            )
            length -= len(chunks[-1])
        return b"".join(chunks)
