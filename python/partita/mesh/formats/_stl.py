"""STL, text and binary. Each facet lists its own corners, so those in one place become one node."""

import re

import numpy as np

from partita._arrays import Array
from partita.io._cursor import Cursor
from partita.mesh._builder import MeshBuilder
from partita.mesh._coincident import first_in_same_place, merged
from partita.mesh._file import MeshFile

_HEADER_LENGTH = 84
_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])
# Keywords become numbers that no coordinate has, so that the scanner reads the whole file at once.
_NORMAL, _VERTEX, _END = 1e301, 2e301, 3e301
_KEYWORDS = {
    rb"endfacet": b" %r " % _END,
    rb"facet\s+normal": b" %r " % _NORMAL,
    rb"vertex": b" %r " % _VERTEX,
    rb"outer[ \t]+loop": b" ",
    rb"endloop": b" ",
}
# The numbers of one facet, with 0 for any that is no keyword.
_LAYOUT = np.array([_NORMAL, 0, 0, 0, *[_VERTEX, 0, 0, 0] * 3, _END])
# A name ends with its line, unless the file has no lines.
_SOLID = re.compile(rb"(?:end[ \t]?)?solid(?:(?!facet[ \t]+normal).)*")


def read(file: MeshFile) -> MeshBuilder:
    builder = MeshBuilder()
    if _is_binary(file):
        corners = _binary_corners(file)
    else:
        facets = _text_facets(file)
        corners = facets[:, 4:-1].reshape(-1, 4)[:, 1:]
        builder.cell_data["facet_normals"] = facets[:, 1:4].copy()
    points, nodes = merged(first_in_same_place(corners))
    builder.add_nodes(corners[points])
    builder.add_cells("triangle", nodes.reshape(-1, 3))
    return builder


def _announced(data: bytes) -> int:
    return int.from_bytes(data[_HEADER_LENGTH - 4 : _HEADER_LENGTH], "little")


def _is_binary(file: MeshFile) -> bool:
    """The header of a binary file may begin with "solid" too, but no text has a zero byte."""
    if len(file.data) == _HEADER_LENGTH + _FACET.itemsize * _announced(file.data):
        return True
    is_text = re.match(rb"(?is)\s*solid.{0,1000}?facet\s+normal", file.text[:2000])
    return not is_text and b"\0" in file.data[: 4 * _HEADER_LENGTH]


def _binary_corners(file: MeshFile) -> Array:
    cursor = file.cursor(binary=True)
    cursor.binary(_HEADER_LENGTH, np.uint8, "the header")
    count = _announced(file.data)
    facets = cursor.binary(count, _FACET, f"the {count} facets")
    rest = file.data[cursor.position :].rstrip(b"\0")
    if len(rest) >= _FACET.itemsize:
        raise file.error(f"the header counts {count} facets, but {len(rest)} bytes follow them")
    corners: Array = facets["corners"].reshape(-1, 3)
    return corners


def _text_facets(file: MeshFile) -> Array:
    """A row in the `_LAYOUT` for each facet."""
    text = file.text.lower()
    cursor = Cursor(text, file.name)
    if not text.lstrip().startswith(b"solid"):
        raise cursor.unexpected("'solid'")
    if max(text.rfind(b"endsolid"), text.rfind(b"end solid")) <= text.rfind(b"endfacet"):
        raise cursor.error("the file ends before endsolid; it may be cut short", len(text))
    text = _SOLID.sub(b"", text)
    for keyword, number in _KEYWORDS.items():
        text = re.sub(keyword, number, text)
    # This is how Windows programs print the normal of a facet that has no area.
    cursor = Cursor(re.sub(rb"1\.#[a-z]+\d*(?:e\+0+)?", b"nan", text), file.name)
    values = cursor.run(real=True).values
    if not cursor.at_end():
        raise cursor.unexpected("a number or a keyword of STL")
    keywords = np.where(np.isin(values, (_NORMAL, _VERTEX, _END)), values, 0)
    if (is_wrong := keywords != np.resize(_LAYOUT, len(values))).any():
        cursor.position = 0
        cursor.numbers(int(is_wrong.argmax()) + 1, "facets", real=True)
        cause = "a facet must have a normal and three vertices, each of three numbers"
        raise cursor.error(cause, cursor.position - 1)
    if len(values) % len(_LAYOUT):
        raise cursor.unexpected("the rest of a facet")
    return values.reshape(-1, len(_LAYOUT))
