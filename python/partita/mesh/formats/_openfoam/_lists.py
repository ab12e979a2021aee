"""One file of a polyMesh: a header, and a list or two in text or binary."""

import re

import numpy as np

from partita._arrays import Array
from partita.io._cursor import Cursor
from partita.mesh._file import MeshFile
from partita.mesh._ragged import Ragged

_COMMENT = rb"//[^\r\n]*|/\*(?s:.*?)(?:\*/|\Z)"
_GAP = re.compile(rb"\s+|" + _COMMENT)
_HEADER_WORD = re.compile(rb'"[^"]*"|[;{}]|[^\s;{}"/]+|/')
_SIZE = re.compile(rb"\d{1,18}(?!\d)")
_BINARY_FACE = re.compile(rb"\s*(\d{1,9})\s*\(")
_NO_BRACKETS = bytes.maketrans(b"()", b"  ")
_BLANKED = bytes(byte if byte == ord("\n") else ord(" ") for byte in range(256))
# In a list of faces in text, the brackets are read as these numbers.
_OPEN, _CLOSE = -1, -2


class FoamList:
    def __init__(self, file: MeshFile) -> None:
        self._cursor = file.cursor(binary=True)
        if not re.match(rb"[\s/F]", file.data):
            self._cursor = file.cursor()
        header = self._header()
        self._class = header.get(b"class", b"")
        if self._class == b"decomposedBlockData":
            raise file.error("this OpenFOAM mesh is collated; run reconstructParMesh")
        if (format := header.get(b"format", b"ascii")) not in (b"ascii", b"binary"):
            raise file.error(f"the format {format.decode(errors='replace')!r} is not supported")
        self._is_binary, self._arch = format == b"binary", header.get(b"arch", b"")
        stated = re.search(rb"nInternalFaces: *(\d{1,18})", header.get(b"note", b""))
        self.internal_faces = int(stated[1]) if stated else None
        if not self._is_binary:
            self._blank_comments(file)

    def points(self) -> Array:
        size = self._size()
        self._expect(b"(")
        if self._is_binary and size is not None:
            values = self._binary(3 * size, "f", "the points")
        else:
            values, brackets = self._text_points()
            self._check_size(size, brackets, "points")
            if len(values) != 3 * brackets:
                raise self._cursor.error(f"{brackets} points have {len(values)} coordinates")
        self._end()
        with np.errstate(invalid="ignore"):
            return values.astype(np.float64).reshape(-1, 3)

    def labels(self, most: int) -> Array:
        """`most` bounds a uniform list, whose length is only a number in the file."""
        values = self._labels(most)
        self._end()
        return values

    def faces(self) -> Ragged:
        if self._class == b"faceCompactList":
            faces = Ragged(self._labels(1), self._labels(1))
            offsets = faces.offsets
            is_whole = len(offsets) and not offsets[0] and offsets[-1] == len(faces.values)
            if not is_whole or offsets.min() < 0 or (faces.widths < 0).any():
                raise self._cursor.error("the offsets of the faces do not fit their nodes")
        else:
            size = self._size()
            self._expect(b"(")
            faces = self._binary_faces() if self._is_binary else self._text_faces()
            self._check_size(size, faces.size, "faces")
        self._end()
        return faces

    def _header(self) -> dict[bytes, bytes]:
        self._expect(b"FoamFile")
        self._expect(b"{")
        entries: dict[bytes, bytes] = {}
        words: list[bytes] = []
        depth = 1
        while depth:
            word = self._take(_HEADER_WORD)
            if word is None:
                raise self._cursor.unexpected("the end of the header")
            depth += (word == b"{") - (word == b"}")
            if word not in b";{}":
                words.append(word.strip(b'"'))
                continue
            if depth == 1 and len(words) > 1:
                entries[words[0]] = words[1]
            words = []
        return entries

    def _blank_comments(self, file: MeshFile) -> None:
        """Lines keep their numbers."""
        self._skip_gap()
        data, start = self._cursor.data, self._cursor.position
        if data.find(b"/", start) >= 0:
            first = data.index(b"/", start)
            rest = re.sub(_COMMENT, lambda found: found[0].translate(_BLANKED), data[first:])
            self._cursor = Cursor(data[:first] + rest, file.name)
            self._cursor.position = start

    def _labels(self, most: int) -> Array:
        cursor, size = self._cursor, self._size()
        if size == 0 and not self._has(b"(") and not self._has(b"{"):
            return np.zeros(0, np.int64)
        if size is not None and self._has(b"{"):
            self._expect(b"{")
            if size > most:
                raise cursor.error(f"a uniform list of {size} labels does not fit the faces")
            return np.full(size, self._uniform_label())
        self._expect(b"(")
        if self._is_binary and size is not None:
            return self._binary(size, "i", "the labels").astype(np.int64)
        values = self._integers_until(b")")
        self._check_size(size, len(values), "labels")
        return values

    def _uniform_label(self) -> int:
        values = self._integers_until(b"}")
        if len(values) != 1:
            raise self._cursor.error("a uniform list must hold one label")
        return int(values[0])

    def _integers_until(self, bracket: bytes) -> Array:
        cursor = self._cursor
        end = cursor.data.find(bracket, cursor.position)
        values = cursor.run(end=None if end < 0 else end).values
        self._expect(bracket)
        return values

    def _text_points(self) -> tuple[Array, int]:
        """The coordinates, and how many brackets open among them."""
        cursor, end = self._cursor, self._last_bracket()
        brackets = cursor.data.count(b"(", cursor.position, end)
        plain = Cursor(cursor.data[:end].translate(_NO_BRACKETS), cursor.name)
        plain.position, cursor.position = cursor.position, end + 1
        values = plain.run(real=True).values
        if not plain.at_end():
            raise plain.unexpected("a coordinate")
        return values, brackets

    def _text_faces(self) -> Ragged:
        cursor, end = self._cursor, self._last_bracket()
        body = cursor.data[cursor.position : end]
        if b"-" in body:
            raise cursor.error("a face has a negative node", cursor.position + body.index(b"-"))
        above = b"\n" * cursor.data.count(b"\n", 0, cursor.position)
        body = body.replace(b"(", b" %d " % _OPEN).replace(b")", b" %d " % _CLOSE)
        marked = Cursor(above + body, cursor.name)
        values, cursor.position = marked.run().values, end + 1
        if not marked.at_end():
            raise marked.unexpected("a face")
        opens, closes = np.flatnonzero(values == _OPEN), np.flatnonzero(values == _CLOSE)
        widths = closes - opens - 1
        # A face's size may stand before its bracket.
        before = opens - np.append(0, closes + 1)[:-1]
        is_wrong = (widths < 0) | (before < 0) | (before > 1)
        is_wrong |= (before == 1) & (values[opens - 1] != widths)
        if is_wrong.any():
            raise cursor.error(f"face {is_wrong.argmax()} does not have the size that it states")
        return Ragged.cut(values, opens + 1, widths)

    def _last_bracket(self) -> int:
        """Where the list of lists that has begun ends."""
        data, start = self._cursor.data, self._cursor.position
        unclosed = data.count(b"(", start) + 1 - data.count(b")", start)
        if unclosed:
            cause = "is not closed; it may be cut short" if unclosed > 0 else "closes too often"
            raise self._cursor.error(f"the list {cause}", len(data))
        return data.rindex(b")")

    def _binary_faces(self) -> Ragged:
        """Old versions write each size in text, so here the faces are found one by one."""
        faces = [np.zeros(0, np.int64)]
        while found := _BINARY_FACE.match(self._cursor.data, self._cursor.position):
            self._cursor.position = found.end()
            faces.append(self._binary(int(found[1]), "i", "a face"))
        self._expect(b")")
        return Ragged(np.cumsum(list(map(len, faces))), np.concatenate(faces))

    def _binary(self, count: int, kind: str, what: str) -> Array:
        """The items and their closing bracket, whose place tells their size if no header does."""
        cursor = self._cursor
        stated = re.search((b"label" if kind == "i" else b"scalar") + rb"=(\d+)", self._arch)
        if stated and stated[1] not in (b"32", b"64"):
            raise cursor.error(f"{stated[0].decode()} is not supported", 0)
        sizes = [int(stated[1]) // 8] if stated else [4, 8] if kind == "i" else [8, 4]
        closed = (each for each in sizes if self._is_closed_at(cursor.position + count * each))
        order = ">" if b"MSB" in self._arch else "<"
        values = cursor.binary(count, f"{order}{kind}{next(closed, sizes[0])}", what)
        self._expect(b")")
        return values

    def _is_closed_at(self, position: int) -> bool:
        return self._cursor.data[position : position + 2].rstrip() in (b")", b"))")

    def _size(self) -> int | None:
        word = self._take(_SIZE)
        return None if word is None else int(word)

    def _check_size(self, stated: int | None, found: int, what: str) -> None:
        if stated is not None and stated != found:
            raise self._cursor.error(f"the list announces {stated} {what}, but holds {found}")

    def _end(self) -> None:
        if self._has(b";"):
            self._expect(b";")
        self._skip_gap()
        if not self._cursor.at_end():
            raise self._cursor.unexpected("the end of the file")

    def _skip_gap(self) -> None:
        while found := _GAP.match(self._cursor.data, self._cursor.position):
            self._cursor.position = found.end()

    def _take(self, pattern: re.Pattern[bytes]) -> bytes | None:
        self._skip_gap()
        if found := pattern.match(self._cursor.data, self._cursor.position):
            self._cursor.position = found.end()
        return found[0] if found else None

    def _has(self, text: bytes) -> bool:
        self._skip_gap()
        return self._cursor.data.startswith(text, self._cursor.position)

    def _expect(self, text: bytes) -> None:
        if not self._has(text):
            raise self._cursor.unexpected(repr(text.decode()))
        self._cursor.position += len(text)
