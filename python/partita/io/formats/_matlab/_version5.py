"""Versions 5 to 7: nested elements, each after a tag with its type and length."""

import functools
import struct
import zlib
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from partita._arrays import Array
from partita._errors import FormatError
from partita._memory import require
from partita.io._compression import check_growth
from partita.io.formats._matlab._variable import Entries, Variable, checked, damaged, widened

_HEADER_LENGTH = 128
_ORDERS = {b"\0\1IM": "<", b"\1\0MI": ">"}
# The types of elements.
_NUMBERS = {
    1: "i1",
    2: "u1",
    3: "i2",
    4: "u2",
    5: "i4",
    6: "u4",
    7: "f4",
    9: "f8",
    12: "i8",
    13: "u8",
}
_MATRIX, _COMPRESSED = 14, 15
# The classes of matrices, and their flags.
_STRUCT, _SPARSE, _DENSE = 2, 5, range(6, 16)
_COMPLEX, _LOGICAL = 0x800, 0x200
_DEEPEST = 16
_PIECE_LENGTH = 1 << 14
_CUT_SHORT = "it ends within a variable, and may be cut short"


class _Element(NamedTuple):
    kind: int
    data: memoryview
    order: str

    def parts(self) -> Iterator["_Element"]:
        position = 0
        while position < len(self.data):
            if position + 8 > len(self.data):
                raise damaged(_CUT_SHORT)
            kind, length = struct.unpack_from(f"{self.order}II", self.data, position)
            start, room = position + 8, length if kind == _COMPRESSED else length + -length % 8
            # Up to four bytes share the tag with their type and length.
            if kind >> 16:
                kind, length, start, room = kind & 0xFFFF, min(kind >> 16, 4), position + 4, 4
            if start + length > len(self.data):
                raise damaged(_CUT_SHORT)
            yield _Element(kind, self.data[start : start + length], self.order)
            position = start + room

    def numbers(self, kinds: str = "iuf") -> Array:
        dtype = np.dtype(self.order + _NUMBERS.get(self.kind, "V1"))
        if dtype.kind not in kinds or len(self.data) % dtype.itemsize:
            raise damaged(f"an element of type {self.kind} stands in place of numbers")
        return np.frombuffer(self.data, dtype)


def variables(data: bytes, what: str) -> Iterator[Variable]:
    """The matrices of numbers, also those that are fields of a struct."""
    order = _ORDERS.get(data[_HEADER_LENGTH - 4 : _HEADER_LENGTH])
    if order is None:
        raise FormatError("expected the header of a MATLAB file of version 5 to 7")
    size = 0
    for element in _Element(0, memoryview(data)[_HEADER_LENGTH:], order).parts():
        if element.kind == _COMPRESSED:
            plain = bytearray()
            for piece in _inflated(element.data):
                size += len(piece)
                check_growth(size, len(data))
                require(len(piece) + len(plain) // 4, what)
                plain += piece
            element = _next(_Element(0, memoryview(plain), order).parts())
        yield from _within(element, (), what)


def _inflated(data: memoryview) -> Iterator[bytes]:
    inflater = zlib.decompressobj()
    try:
        for start in range(0, len(data), _PIECE_LENGTH):
            yield inflater.decompress(data[start : start + _PIECE_LENGTH])
            if inflater.eof:
                return
    except zlib.error as error:
        raise damaged(str(error)) from None


def _next(parts: Iterator[_Element]) -> _Element:
    if (part := next(parts, None)) is None:
        raise damaged("a part of a variable is missing")
    return part


def _within(matrix: _Element, path: tuple[str, ...], what: str) -> Iterator[Variable]:
    if matrix.kind != _MATRIX:
        raise damaged(f"an element of type {matrix.kind} stands in place of a variable")
    if not len(matrix.data):
        return
    parts = matrix.parts()
    flags = int(_next(parts).numbers("iu")[:1].sum())
    kind = flags & 0xFF
    if kind not in (_STRUCT, _SPARSE, *_DENSE):
        return
    shape, name = tuple(_next(parts).numbers("iu").tolist()), _text(_next(parts).data)
    path = path or (name,)
    # The variable without a name is MATLAB's own data on objects.
    if len(shape) != 2 or not path[0]:
        return
    if min(shape) < 0:
        raise damaged(f"a matrix has the shape {shape}")
    if kind != _STRUCT:
        read = _sparse if kind == _SPARSE else _dense
        load = functools.partial(read, parts, shape, flags, what)
        yield Variable(".".join(path), shape, kind == _SPARSE, load)
    elif shape == (1, 1) and len(path) < _DEEPEST:
        width, names = max(int(_next(parts).numbers("iu")[:1].sum()), 1), _next(parts).data
        for start in range(0, len(names), width):
            yield from _within(_next(parts), (*path, _text(names[start : start + width])), what)


def _text(data: memoryview) -> str:
    return bytes(data[:256]).partition(b"\0")[0].decode("latin-1")


def _values(parts: Iterator[_Element], count: int, flags: int, what: str) -> Array:
    first = _next(parts)
    # MATLAB stores a logical sparse matrix in bytes, whatever type the tag names.
    if flags & _LOGICAL and len(first.data) < 8 * count and first.kind == 9:
        first = first._replace(kind=2)
    found = [first.numbers(), *([_next(parts).numbers()] if flags & _COMPLEX else [])]
    if min(map(len, found)) < count:
        raise damaged(f"a matrix has fewer than its {count} values")
    require(48 * count, what)
    values = widened(found[0][:count], found[1][:count] if flags & _COMPLEX else None)
    return values != 0 if flags & _LOGICAL else values


def _dense(parts: Iterator[_Element], shape: tuple[int, int], flags: int, what: str) -> Array:
    if not all(shape):
        raise FormatError("the matrix is empty")
    return _values(parts, shape[0] * shape[1], flags, what).reshape(shape, order="F")


def _sparse(parts: Iterator[_Element], shape: tuple[int, int], flags: int, what: str) -> Entries:
    rows, starts = _next(parts).numbers("iu"), _next(parts).numbers("iu").astype(np.int64)
    is_rising = len(starts) == shape[1] + 1 and (starts[1:] >= starts[:-1]).all()
    if not (is_rising and starts[0] == 0 and starts[-1] <= len(rows)):
        raise damaged("the columns of a sparse matrix do not match its entries")
    values = _values(parts, int(starts[-1]), flags, what)
    columns = np.repeat(np.arange(shape[1]), np.diff(starts))
    return checked(Entries(shape, rows[: len(values)], columns, values))
