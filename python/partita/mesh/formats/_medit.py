"""Medit's files, as text (.mesh) or binary (.meshb): a keyword, a count and that many records."""

import re

import numpy as np

from partita._arrays import Array
from partita.io._cursor import Cursor
from partita.mesh._builder import MeshBuilder
from partita.mesh._file import MeshFile

_REFERENCE = "medit:ref"
_BYTE_ORDERS = {b"\1\0\0\0": "<", b"\0\0\0\1": ">"}
_DIMENSION, _VERTICES, _END = 3, 4, 54
# By keyword: its number in a binary file, the type of cell, and the nodes of one.
_CELLS = {
    "Edges": (5, "line", 2),
    "Triangles": (6, "triangle", 3),
    "Quadrilaterals": (7, "quad", 4),
    "Tetrahedra": (8, "tetra", 4),
    "Prisms": (9, "wedge", 6),
    "Hexahedra": (10, "hexahedron", 8),
    "Pyramids": (49, "pyramid", 5),
    "EdgesP2": (25, "line3", 3),
    "TrianglesP2": (24, "triangle6", 6),
    "QuadrilateralsQ2": (27, "quad9", 9),
    "TetrahedraP2": (30, "tetra10", 10),
    "HexahedraQ2": (33, "hexahedron27", 27),
    "PrismsP2": (86, "wedge18", 18),
    "PyramidsP2": (87, "pyramid14", 14),
    "EdgesP3": (92, "line4", 4),
    "TrianglesP3": (90, "triangle10", 10),
    "QuadrilateralsQ3": (88, "quad16", 16),
    "TetrahedraP3": (96, "tetra20", 20),
    "HexahedraQ3": (98, "hexahedron64", 64),
    "PrismsP3": (102, "wedge40", 40),
    "PyramidsP3": (100, "pyramid30", 30),
    "EdgesP4": (93, "line5", 5),
    "TrianglesP4": (91, "triangle15", 15),
    "QuadrilateralsQ4": (89, "quad25", 25),
    "TetrahedraP4": (97, "tetra35", 35),
    "HexahedraQ4": (99, "hexahedron125", 125),
    "PrismsP4": (103, "wedge75", 75),
    "PyramidsP4": (101, "pyramid55", 55),
}
_BY_WORD = {word.lower(): (type, width) for word, (_, type, width) in _CELLS.items()}
_BY_WORD |= {"hexaedra": _BY_WORD["hexahedra"], "pentahedra": _BY_WORD["prisms"]}
_BY_NUMBER = {number: (type, width) for number, type, width in _CELLS.values()}
# Keywords that hold cells which are not read.
_UNREAD_WORD = re.compile(
    r"(boundary|inner)?poly(gon|hedr).*|(edges|triangles|quadrilaterals"
    r"|tetrahedra|prisms|pyramids|hexahedra)[pq]\d+"
)
_UNREAD_NUMBERS = {46: "Polyhedra", 47: "Polygons"}


def read(file: MeshFile) -> MeshBuilder:
    builder = MeshBuilder()
    if order := _BYTE_ORDERS.get(file.data[:4]):
        _read_binary(file.cursor(binary=True), order, builder)
    else:
        _read_text(file.cursor(comment=b"#"), builder)
    return builder


def _read_text(cursor: Cursor, builder: MeshBuilder) -> None:
    dimension, version = 0, 2
    while not cursor.at_end():
        if not cursor.data[cursor.position : cursor.position + 1].isalpha():
            raise cursor.unexpected("a keyword of a Medit file")
        title = cursor.word()[:60].decode(errors="replace")
        word = title.lower()
        if word == "end":
            return
        if word == "meshversionformatted":
            version = cursor.integer("the version")
        elif word == "dimension":
            dimension = cursor.integer("the dimension")
        elif word == "vertices":
            _check_dimension(cursor, dimension)
            count = cursor.count("the number of vertices")
            numbers = cursor.numbers(count * (dimension + 1), "the vertices", real=True)
            table = numbers.reshape(count, dimension + 1)
            with np.errstate(all="ignore"):
                points = table[:, :-1].astype(np.float32 if version < 2 else np.float64)
                _add_nodes(builder, points, table[:, -1])
        elif word in _BY_WORD:
            type, width = _BY_WORD[word]
            count = cursor.count(f"the number of {title}")
            _add_cells(builder, type, cursor.numbers(count * (width + 1), f"the {title}"), width)
        elif _UNREAD_WORD.fullmatch(word):
            raise cursor.error(f"cells of the kind {title} are not read")
        elif word in ("identifier", "geometry", "meshsupportofvertices"):
            # A line of text follows.
            cursor.line()
        elif not cursor.run(real=True).size and cursor.at_end():
            raise cursor.error(f"the file ends at {title!r}; it may be cut short")


def _read_binary(cursor: Cursor, order: str, builder: MeshBuilder) -> None:
    def next_number(dtype: str) -> int:
        return int(cursor.binary(1, order + dtype, "a keyword")[0])

    cursor.position, dimension = 4, 0
    if not 1 <= (version := next_number("i4")) <= 4:
        raise cursor.error(f"there is no version {version} of binary Medit files")
    whole, real = "i8" if version == 4 else "i4", "f4" if version == 1 else "f8"
    while cursor.position < len(cursor.data):
        if (keyword := next_number("i4")) == _END:
            return
        following = next_number("i8" if version > 2 else "i4")
        if keyword == _DIMENSION:
            dimension = next_number("i4")
        elif keyword == _VERTICES:
            _check_dimension(cursor, dimension)
            layout = np.dtype([("point", order + real, dimension), ("ref", order + whole)])
            records = cursor.binary(next_number(whole), layout, "the vertices")
            _add_nodes(builder, records["point"].astype(real), records["ref"])
        elif keyword in _BY_NUMBER:
            type, width = _BY_NUMBER[keyword]
            numbers = cursor.binary(next_number(whole) * (width + 1), order + whole, "the cells")
            _add_cells(builder, type, numbers.astype(whole), width)
        elif keyword in _UNREAD_NUMBERS:
            raise cursor.error(f"cells of the kind {_UNREAD_NUMBERS[keyword]} are not read")
        elif cursor.position <= following <= len(cursor.data):
            cursor.position = following
        elif following:
            raise cursor.error(f"keyword {keyword} leads out of the file; it may be cut short")
        else:
            return


def _check_dimension(cursor: Cursor, dimension: int) -> None:
    if dimension not in (1, 2, 3):
        raise cursor.error("the vertices need a Dimension of 1, 2 or 3 above them")


def _add_nodes(builder: MeshBuilder, points: Array, references: Array) -> None:
    builder.add_nodes(points, first=1)
    earlier = builder.point_data.get(_REFERENCE, np.zeros(0, np.int64))
    builder.point_data[_REFERENCE] = np.append(earlier, references.astype(np.int64))


def _add_cells(builder: MeshBuilder, type: str, numbers: Array, width: int) -> None:
    table = numbers.reshape(-1, width + 1)
    ids = builder.num_cells + 1 + np.arange(len(table))
    builder.add_cells(type, table[:, :-1], ids, {_REFERENCE: table[:, -1]})
