"""The values of a <DataArray>: text, base64 or raw, inline or appended, plain or compressed."""

import binascii
import bisect
import re
from typing import Literal

import numpy as np

from partita._arrays import Array
from partita._errors import FormatError, warn
from partita._memory import require
from partita.io._cursor import Cursor
from partita.mesh._lists import as_declared, whole_numbers
from partita.mesh.formats._vtu.compression import UNPACKERS
from partita.mesh.formats._vtu.document import Document, Element

_TYPES = {
    "Bit": "?",
    "Float32": "f4",
    "Float64": "f8",
    **{f"Int{8 * size}": f"i{size}" for size in (1, 2, 4, 8)},
    **{f"UInt{8 * size}": f"u{size}" for size in (1, 2, 4, 8)},
}
_BYTE_ORDERS: dict[str, Literal["<", ">"]] = {"LittleEndian": "<", "BigEndian": ">"}
_HEADER_TYPES = {"UInt32": "u4", "UInt64": "u8", "Int32": "u4", "Int64": "u8"}
# A header and its data may be encoded apart, each with padding of its own.
_BASE64_PART = re.compile(rb"[^=]+=*")
# The most values of an array whose length nothing else in the file tells.
_MOST_UNCOUNTED = 1 << 24
# A compressed block may be this much larger than all that is wanted of its array.
_SPARE_BYTES = 1 << 20


class Arrays:
    def __init__(self, document: Document) -> None:
        self.document = document
        root = document.root
        self._order = _BYTE_ORDERS[self._choice(root, "byte_order", [*_BYTE_ORDERS])]
        header = _HEADER_TYPES[self._choice(root, "header_type", [*_HEADER_TYPES])]
        self._header = np.dtype(self._order + header)
        self._is_base64 = root.child("AppendedData").attributes.get("encoding") == "base64"
        appended = (each for each in root.descendants() if "offset" in each.attributes)
        self._offsets = sorted(document.count(each, "offset", "0") for each in appended)

    def integers(self, parent: Element, name: str, count: int, *, exact: bool = True) -> Array:
        """The first `count` values of the child with this name. If `exact`, it has no more."""
        if not count:
            return np.zeros(0, np.int64)
        named = (child for child in parent.children if child.attributes.get("Name") == name)
        if (element := next(named, None)) is None:
            raise self.document.error(f"<{parent.tag}> lacks the array {name!r}", parent)
        return whole_numbers(self.counted(element, count, exact=exact), name)

    def counted(self, element: Element, count: int, *, exact: bool = True) -> Array:
        values = self._values(element, count)
        if len(values) < count or (exact and len(values) > count):
            found = "more" if len(values) > count else len(values)
            raise self._error(element, f"should have {count} values, but has {found}")
        return values[:count]

    def components(self, element: Element) -> int:
        return max(self.document.count(element, "NumberOfComponents", "1"), 1)

    def fields(self, parent: Element, count: int | None) -> dict[str, Array]:
        """The arrays of numbers within `parent`, which should have `count` rows."""
        fields = {}
        for element in parent.children:
            name = element.attributes.get("Name", "")
            if element.attributes.get("type") not in _TYPES or count == 0:
                continue
            width = self.components(element)
            values = self._values(element, _MOST_UNCOUNTED if count is None else count * width)
            rows = min(len(values), _MOST_UNCOUNTED) // width if count is None else count
            if len(values) != rows * width:
                warn(f"{self.document.file.name}: {name!r} is left out, as its length is wrong")
            elif element.attributes.get("NumberOfComponents"):
                fields[name] = values.reshape(rows, width)
            else:
                fields[name] = values
        return fields

    def _values(self, element: Element, wanted: int) -> Array:
        """All the values, or some more than are `wanted`."""
        dtype = np.dtype(_TYPES[self._choice(element, "type", [*_TYPES], needed=True)])
        format = self._choice(element, "format", ["ascii", "binary", "appended"])
        if format == "ascii":
            return self._text(element, dtype)
        stored = self._appended(element) if format == "appended" else self._inline(element)
        if self.document.root.attributes.get("compressor"):
            data = self._unpacked(element, stored, wanted * dtype.itemsize)
        else:
            (size,) = self._sizes(element, stored, 1)
            data = self._part(element, stored, self._header.itemsize, size)
        require(2 * len(data), f"reading {self.document.file.name}")
        if dtype.kind == "b":
            bits = np.unpackbits(np.frombuffer(data, np.uint8)).astype(bool)
            return bits[:wanted] if len(bits) < wanted + 8 else bits
        count = len(data) // dtype.itemsize
        return np.frombuffer(data, dtype.newbyteorder(self._order), count).astype(dtype)

    def _text(self, element: Element, dtype: np.dtype) -> Array:
        cursor = Cursor("".join(element.texts).encode(), self.document.file.name)
        for is_real in (True,) if dtype.kind == "f" else (False, True):
            cursor.position = 0
            values = cursor.run(real=is_real).values
            if cursor.at_end():
                return as_declared(values, dtype)
        fault = cursor.unexpected("a number")
        raise FormatError(fault.cause, fault.path, element.line + (fault.line or 1) - 1)

    def _inline(self, element: Element) -> memoryview:
        return self._decoded(element, "".join(element.texts).encode())

    def _appended(self, element: Element) -> memoryview:
        start = self.document.count(element, "offset")
        if not self._is_base64:
            return self.document.appended[start:]
        later = bisect.bisect_right(self._offsets, start)
        end = self._offsets[later] if later < len(self._offsets) else None
        return self._decoded(element, bytes(self.document.appended[start:end]).partition(b"<")[0])

    def _decoded(self, element: Element, text: bytes) -> memoryview:
        try:
            return memoryview(b"".join(map(binascii.a2b_base64, _BASE64_PART.findall(text))))
        except binascii.Error:
            raise self._error(element, "is not whole base64; it may be cut short") from None

    def _unpacked(self, element: Element, stored: memoryview, wanted: int) -> memoryview:
        unpack = UNPACKERS[self._choice(self.document.root, "compressor", [*UNPACKERS])]
        (count,) = self._sizes(element, stored, 1)
        if not count:
            return memoryview(b"")
        _, usual, last, *lengths = self._sizes(element, stored, 3 + count)
        what = f"reading {self.document.file.name}"
        require(3 * min(usual * (count - 1) + (last or usual), wanted + _SPARE_BYTES), what)
        data, start = bytearray(), (3 + count) * self._header.itemsize
        for number, length in enumerate(lengths, 1):
            size = last if number == count and last else usual
            if size > wanted + _SPARE_BYTES:
                raise self._error(element, "has far more values than it should")
            block = unpack(self._part(element, stored, start, length), size)
            if len(block) != size:
                raise self._error(element, "is damaged, and cannot be unpacked")
            data += block
            start += length
            if len(data) > wanted:
                break
        return memoryview(data)

    def _sizes(self, element: Element, stored: memoryview, count: int) -> list[int]:
        header = self._part(element, stored, 0, count * self._header.itemsize)
        sizes: list[int] = np.frombuffer(header, self._header).tolist()
        return sizes

    def _part(self, element: Element, stored: memoryview, start: int, size: int) -> memoryview:
        if start + size > len(stored):
            raise self._error(element, "ends sooner than its header says; it may be cut short")
        return stored[start : start + size]

    def _choice(self, element: Element, name: str, known: list[str], needed: bool = False) -> str:
        """An attribute. Unless it is `needed`, the first that is `known` is its default."""
        value = element.attributes.get(name, "" if needed else known[0])
        if value not in known:
            raise self.document.error(f"the {name} {value[:40]!r} is not supported", element)
        return value

    def _error(self, element: Element, cause: str) -> FormatError:
        name = element.attributes.get("Name")
        return self.document.error(f"the array {f'{name!r} ' if name else ''}{cause}", element)
