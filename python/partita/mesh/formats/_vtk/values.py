"""The words and arrays of a legacy VTK file, which is text or big-endian binary."""

import re

import numpy as np

from partita._arrays import Array
from partita.io._cursor import Cursor
from partita.mesh._lists import as_declared

_TYPES = {
    b"bit": "?",
    b"char": "i1",
    b"signed_char": "i1",
    b"unsigned_char": "u1",
    b"short": "i2",
    b"unsigned_short": "u2",
    b"int": "i4",
    b"unsigned_int": "u4",
    b"long": "i8",
    b"unsigned_long": "u8",
    b"vtkidtype": "i4",
    b"float": "f4",
    b"double": "f8",
    b"vtktypefloat32": "f4",
    b"vtktypefloat64": "f8",
    **{b"vtktypeint%d" % (8 * size): f"i{size}" for size in (1, 2, 4, 8)},
    **{b"vtktypeuint%d" % (8 * size): f"u{size}" for size in (1, 2, 4, 8)},
}
_LONGEST_COUNT = 18
_BLANK_LINE = re.compile(rb"\n[ \t\r]*(?:\n|\Z)|\Z")


class Values:
    def __init__(self, cursor: Cursor, is_binary: bool) -> None:
        self.cursor, self.is_binary = cursor, is_binary

    def takes(self, keyword: bytes) -> bool:
        """Passes the next word if it is this one."""
        start = self.cursor.position
        if self.cursor.word().upper() == keyword:
            return True
        self.cursor.position = start
        return False

    def expect(self, keyword: bytes) -> None:
        if not self.takes(keyword):
            raise self.cursor.unexpected(keyword.decode())

    def name(self) -> str:
        """As the file spells it, with %20 for a space, which is how meshio names a field too."""
        return self.cursor.word().decode(errors="replace")

    def count(self, what: str) -> int:
        start, word = self.cursor.position, self.cursor.word()
        if not word.isdigit() or len(word) > _LONGEST_COUNT:
            self.cursor.position = start
            raise self.cursor.unexpected(what)
        return int(word)

    def type(self) -> bytes:
        start, word = self.cursor.position, self.cursor.word().lower()
        if word not in _TYPES and word not in (b"string", b"utf8_string", b"variant"):
            self.cursor.position = start
            raise self.cursor.unexpected("a data type")
        return word

    def numbers(self, count: int, type: bytes, what: str, components: int = 1) -> Array:
        values = self.array(count, type, what, components)
        if values is None:
            raise self.cursor.error(f"{what} must be numbers")
        return values

    def array(self, count: int, type: bytes, what: str, components: int = 1) -> Array | None:
        """The flat values that follow a header, or None if they are text."""
        values = None
        if self.is_binary or type not in _TYPES:
            self.cursor.rest_of_line()
        if type not in _TYPES:
            self._skip_texts(count * components, type, what)
        elif self.is_binary:
            values = self._binary(count * components, np.dtype(_TYPES[type]), what)
        else:
            values = self._text(count * components, np.dtype(_TYPES[type]), what)
        if self.takes(b"METADATA"):
            self.skip_metadata(components)
        return values

    def skip_metadata(self, components: int) -> None:
        cursor = self.cursor
        if self.takes(b"COMPONENT_NAMES"):
            # A component with no name has an empty line, which does not end the block.
            cursor.rest_of_line()
            for _ in range(min(components, len(cursor.data) - cursor.position)):
                cursor.rest_of_line()
            cursor.position -= 1
        end = _BLANK_LINE.search(cursor.data, cursor.position)
        assert end is not None
        cursor.position = end.end()

    def _text(self, count: int, dtype: np.dtype, what: str) -> Array:
        # Not every unsigned value fits the scanner's integers.
        is_real = dtype.kind == "f" or dtype == np.uint64
        return as_declared(self.cursor.numbers(count, what, real=is_real), dtype)

    def _binary(self, count: int, dtype: np.dtype, what: str) -> Array:
        if dtype.kind == "b":
            packed = self.cursor.binary((count + 7) // 8, np.uint8, what)
            return np.unpackbits(packed, count=count).astype(bool)
        return self.cursor.binary(count, dtype.newbyteorder(">"), what).astype(dtype)

    def _skip_texts(self, count: int, type: bytes, what: str) -> None:
        cursor = self.cursor
        for _ in range(count):
            if cursor.position == len(cursor.data):
                raise cursor.unexpected(what)
            if not self.is_binary or type == b"variant":
                cursor.rest_of_line()
                continue
            # The two highest bits tell how many bytes hold the length.
            size = 8 >> (cursor.data[cursor.position] >> 6)
            stored = int.from_bytes(cursor.binary(size, np.uint8, what).tobytes(), "big")
            cursor.binary(stored % (1 << (8 * size - 2)), np.uint8, what)
