"""The header of a PLY file, which declares its elements and their properties."""

import re
from typing import NamedTuple

import numpy as np

from partita.io._cursor import Cursor
from partita.mesh._file import MeshFile

_TYPES = {
    **{"char": "i1", "uchar": "u1", "short": "i2", "ushort": "u2", "int": "i4", "uint": "u4"},
    **{"float": "f4", "double": "f8", "float32": "f4", "float64": "f8"},
    **{f"int{8 * size}": f"i{size}" for size in (1, 2, 4, 8)},
    **{f"uint{8 * size}": f"u{size}" for size in (1, 2, 4, 8)},
}
_KEYWORDS = ("format", "element", "property")
_BYTE_ORDERS = {"ascii": None, "binary_little_endian": "<", "binary_big_endian": ">"}


class Property(NamedTuple):
    name: str
    dtype: np.dtype
    length: np.dtype | None = None
    """For a list, the type of its length."""


class Element(NamedTuple):
    name: str
    size: int
    properties: list[Property]


class Header(NamedTuple):
    elements: list[Element]
    byte_order: str | None
    """None for text."""
    cursor: Cursor
    """At the start of the body."""


def read_header(file: MeshFile) -> Header:
    cursor = file.cursor(binary=bool(re.search(rb"\nformat[ \t]+binary", file.data[: 1 << 16])))
    if cursor.line().lower() != b"ply":
        raise cursor.error("expected 'ply' on the first line", 0)
    elements: list[Element] = []
    byte_order = None
    while not cursor.at_end():
        start, line = cursor.position, cursor.line().decode(errors="replace")
        match line.split():
            case ["end_header"]:
                return Header(elements, byte_order, cursor)
            case ["comment" | "obj_info", *_]:
                pass
            case ["format", name, _] if name in _BYTE_ORDERS:
                byte_order = _BYTE_ORDERS[name]
            case ["element", name, count] if re.fullmatch(r"[0-9]{1,18}", count):
                if name == "vertex" and any(each.name == name for each in elements):
                    raise cursor.error("the vertices are declared a second time", start)
                elements.append(Element(name, int(count), []))
            case ["property", type, name] if elements and type in _TYPES:
                elements[-1].properties.append(Property(name, np.dtype(_TYPES[type])))
            case ["property", "list", length, type, name] if (
                elements and length in _TYPES and type in _TYPES
            ):
                types = np.dtype(_TYPES[type]), np.dtype(_TYPES[length])
                elements[-1].properties.append(Property(name, *types))
            case [word, *_, last] if not (elements or word in _KEYWORDS or last.isdigit()):
                # Blender 2.4 leaves the keyword off its comment.
                pass
            case _:
                raise cursor.error(f"{line[:60]!r} is no line of a PLY header", start)
    raise cursor.unexpected("end_header")
