"""Well-known text: a TIN, which lists each triangle as a closed ring of four points."""

import re

import numpy as np

from partita.io._cursor import Cursor
from partita.mesh._builder import MeshBuilder
from partita.mesh._file import MeshFile

_START = re.compile(rb"(?i)\s*TIN\s*(?:ZM?|M)?\s*\(")
_AS_BLANKS = bytes.maketrans(b"(),", b"   ")


def read(file: MeshFile) -> MeshBuilder:
    text = file.text
    if not (start := _START.match(text)):
        raise file.error("of well-known text, only a TIN is read")
    if text.count(b"(") != text.count(b")"):
        raise file.error("the brackets do not match; the file may be cut short")
    cursor = Cursor(text.translate(_AS_BLANKS), file.name)
    cursor.position = start.end()
    numbers = cursor.run(real=True).values
    if not cursor.at_end():
        raise cursor.unexpected("a coordinate")
    count = text.count(b"(") // 2
    if text.count(b",") + 1 != 4 * count or len(numbers) not in (8 * count, 12 * count, 16 * count):
        raise file.error("each triangle needs four points, all with as many coordinates")
    rings = numbers.reshape(count, 4, -1)
    if (is_open := (rings[:, 0] != rings[:, 3]).any(axis=1)).any():
        raise file.error(f"triangle {is_open.argmax() + 1} does not end at its first point")
    corners = rings[:, :3].reshape(3 * count, -1)
    _, firsts, places = np.unique(corners, axis=0, return_index=True, return_inverse=True)
    builder = MeshBuilder()
    # The points are numbered in the order of their first use.
    builder.add_nodes(corners[np.sort(firsts)], np.sort(firsts))
    builder.add_cells("triangle", firsts[places.ravel()].reshape(count, 3))
    return builder
