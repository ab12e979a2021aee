"""The sections of a Fluent file: `(index (header) (body))`, or any Scheme that is skipped."""

import re
from collections.abc import Container, Iterator

import numpy as np

from partita._arrays import Array
from partita._errors import FormatError
from partita.io._cursor import Cursor
from partita.mesh.formats._ansys._hexadecimal import hexadecimals

_START = re.compile(rb"\(\s*(\d{1,9})(?!\d)")
_HEADER = re.compile(rb"\s*\(([^()]*)\)\s*(\(?)")
_HEADER_NUMBER = re.compile(rb"[0-9a-fA-F]{1,15}")
# A bracket within a string, or written as a character, does not count.
_SCHEME_MARK = re.compile(rb'[()"]|#\\.')
_STRING_MARK = re.compile(rb'"|\\.', re.DOTALL)
# A comment may end in a path with a backslash, or hold quotes of its own.
_COMMENT_LINE = re.compile(rb'[ \t]*"[^\n()]*"[ \t]*\)')
_BINARY_END = re.compile(rb"End of Binary Section[\s\d]*\)")
# A binary section has the index of its text form, plus 2000 or in double precision 3000.
_SINGLE, _DOUBLE = 2, 3


class Section:
    """A section of the grid. Its body is decoded only on request."""

    def __init__(self, cursor: Cursor, index: int) -> None:
        self._cursor, self._start = cursor, cursor.position
        self._precision, self.index = divmod(index, 1000)
        if self._precision not in (0, _SINGLE, _DOUBLE):
            raise self.error(f"section {index} is in a binary form that is not supported")
        found = _HEADER.match(cursor.data, cursor.position)
        if found is None:
            raise cursor.unexpected(f"the header of section {index}")
        words = found[1].split()
        if len(words) < 2 or not all(map(_HEADER_NUMBER.fullmatch, words)):
            raise self.error(f"the header of section {index} must hold hexadecimal numbers")
        self.header = [int(word, 16) for word in words]
        self._body = self._end = cursor.position = found.end()
        if found[2]:
            self._pass_body()
        else:
            self._close()

    def error(self, cause: str) -> FormatError:
        return self._cursor.error(cause, self._start)

    @property
    def has_body(self) -> bool:
        return self._end > self._body and not self._cursor.data[self._body : self._end].isspace()

    def integers(self, wide_count: int | None = None) -> Array:
        """Binary ones take 4 bytes at either precision, or 8 if just `wide_count` of those fit."""
        if not self._precision:
            return hexadecimals(self._at_body(), self._end)
        is_wide = self._precision == _DOUBLE and (self._end - self._body) // 8 == wide_count
        return self._binary("<i8" if is_wide else "<i4").astype(np.int64)

    def reals(self) -> Array:
        if self._precision:
            with np.errstate(invalid="ignore"):
                return self._binary("<f4" if self._precision == _SINGLE else "<f8").astype(float)
        cursor = self._at_body()
        values = cursor.run(real=True, end=self._end).values
        if not cursor.at_end() and cursor.position < self._end:
            raise cursor.unexpected("a coordinate")
        return values

    def _binary(self, dtype: str) -> Array:
        count, rest = divmod(self._end - self._body, np.dtype(dtype).itemsize)
        if self._cursor.data[self._end - rest : self._end].strip():
            raise self.error("the binary section ends within a number")
        return self._at_body().binary(count, dtype, "a section")

    def _at_body(self) -> Cursor:
        self._cursor.position = self._body
        return self._cursor

    def _pass_body(self) -> None:
        cursor = self._cursor
        if self._precision:
            self._end = cursor.data.rfind(b")", self._body, _pass_binary(cursor))
            if self._end < 0:
                raise self.error("the body of the binary section is not closed")
            # meshio starts the body with a line end, and ends it with one.
            if cursor.data[self._body] == ord("\n") and (self._end - self._body) % 4 == 2:
                self._body += 1
            return
        self._end = cursor.data.find(b")", self._body)
        if self._end < 0:
            raise self.error("the file ends within this section; it may be cut short")
        cursor.position = self._end + 1
        self._close()

    def _close(self) -> None:
        cursor = self._cursor
        # OpenFOAM's converter adds an empty list.
        if not cursor.at_end() and cursor.data.startswith(b"()", cursor.position):
            cursor.position += 2
        if cursor.at_end() or cursor.data[cursor.position] != ord(")"):
            if not (marker := _BINARY_END.match(cursor.data, cursor.position)):
                raise cursor.unexpected("the bracket that ends the section")
            cursor.position = marker.end() - 1
        cursor.position += 1


def is_binary(data: bytes) -> bool:
    return re.search(rb"\(\s?[2-4]0\d\d\s*\([\s\da-fA-F]*\)\s*\(", data) is not None


def sections(cursor: Cursor, wanted: Container[int]) -> Iterator[Section]:
    """Those whose text form has one of the `wanted` indices."""
    while not cursor.at_end():
        found = _START.match(cursor.data, cursor.position)
        if found is None and cursor.data[cursor.position] != ord("("):
            raise cursor.unexpected("the bracket that starts a section")
        index = int(found[1]) if found else -1
        cursor.position = found.end() if found else cursor.position + 1
        if index % 1000 in wanted:
            section, end = Section(cursor, index), cursor.position
            yield section
            cursor.position = end
        elif index >= 1000 * _SINGLE and _has_body(cursor):
            _pass_binary(cursor)
        elif index in (0, 1) and (found := _COMMENT_LINE.match(cursor.data, cursor.position)):
            cursor.position = found.end()
        else:
            _pass_scheme(cursor)


def _has_body(cursor: Cursor) -> bool:
    found = _HEADER.match(cursor.data, cursor.position)
    return found is not None and bool(found[2])


def _pass_binary(cursor: Cursor) -> int:
    """Returns the place of the words that end the section."""
    found = _BINARY_END.search(cursor.data, cursor.position)
    if found is None:
        raise cursor.error("this binary section has no end; the file may be cut short")
    cursor.position = found.end()
    return found.start()


def _pass_scheme(cursor: Cursor) -> None:
    position, depth, is_in_string = cursor.position, 1, False
    while depth:
        found = (_STRING_MARK if is_in_string else _SCHEME_MARK).search(cursor.data, position)
        if found is None:
            raise cursor.error("this section is never closed; the file may be cut short")
        position = found.end()
        is_in_string ^= found[0] == b'"'
        depth += (found[0] == b"(") - (found[0] == b")")
    cursor.position = position
