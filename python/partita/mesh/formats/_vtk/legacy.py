"""The sections of a legacy VTK file, up to version 5.1."""

import re

import numpy as np

from partita._arrays import Array
from partita._errors import warn
from partita.mesh._builder import MeshBuilder
from partita.mesh._file import MeshFile
from partita.mesh._lattice import lattice_points
from partita.mesh._lists import counted_lists, whole_numbers
from partita.mesh._ragged import Ragged
from partita.mesh._vtk_types import POLYHEDRON
from partita.mesh.formats._vtk import piece as pieces
from partita.mesh.formats._vtk.attributes import ATTRIBUTES, read_attribute, read_field
from partita.mesh.formats._vtk.piece import Piece
from partita.mesh.formats._vtk.values import Values

_LONGEST_HEADER = 1 << 16
_IS_BINARY = re.compile(rb"(?i)\s*#.*\n(?:.*\n)?\s*BINARY\s")
_HEADER = re.compile(rb"(?i)\s*#\s*vtk\s+DataFile.*\n(?:.*\n)?\s*(?:ASCII|BINARY)(?=\s)")
_POLY_SECTIONS = (b"VERTICES", b"LINES", b"POLYGONS", b"TRIANGLE_STRIPS")
_AXES = (b"X_COORDINATES", b"Y_COORDINATES", b"Z_COORDINATES")
# The sections that describe each kind of data set.
_SECTIONS = {
    b"UNSTRUCTURED_GRID": (b"POINTS", b"CELLS", b"CELL_TYPES"),
    b"POLYDATA": (b"POINTS", *_POLY_SECTIONS),
    b"STRUCTURED_GRID": (b"DIMENSIONS", b"EXTENT", b"POINTS", b"BLANKING"),
    b"RECTILINEAR_GRID": (b"DIMENSIONS", b"EXTENT", *_AXES),
    b"STRUCTURED_POINTS": (
        *(b"DIMENSIONS", b"EXTENT", b"ORIGIN"),
        *(b"SPACING", b"ASPECT_RATIO", b"DIRECTION"),
    ),
}
_REALS = {b"ORIGIN": 3, b"SPACING": 3, b"ASPECT_RATIO": 3, b"DIRECTION": 9}


def read(file: MeshFile) -> MeshBuilder:
    is_binary = bool(_IS_BINARY.match(file.data, 0, _LONGEST_HEADER))
    cursor = file.cursor(binary=is_binary)
    if not (header := _HEADER.match(cursor.data, 0, _LONGEST_HEADER)):
        raise cursor.error("expected '# vtk DataFile Version', a title, and ASCII or BINARY")
    cursor.position = header.end()
    values = Values(cursor, is_binary)
    if values.takes(b"FIELD"):
        raise cursor.error("this VTK file holds field data alone, and no mesh")
    values.expect(b"DATASET")
    geometry = _Geometry(values)
    field_data: dict[str, Array] = {}
    while True:
        if keyword := next(filter(values.takes, _SECTIONS[geometry.kind]), None):
            geometry.read_section(keyword)
        elif values.takes(b"FIELD"):
            arrays = read_field(values)
            # As in meshio, the block that opens a data set is left out.
            field_data |= arrays if geometry.arrays else {}
        elif values.takes(b"METADATA"):
            values.skip_metadata(0)
        else:
            break
    piece = geometry.piece()
    _read_fields(values, piece)
    return piece.builder(field_data)


class _Geometry:
    def __init__(self, values: Values) -> None:
        self._values, self._cursor = values, values.cursor
        self.kind = self._cursor.word().upper()
        if not self.kind:
            raise self._cursor.unexpected("the kind of data set")
        if self.kind not in _SECTIONS:
            kind = self.kind[:40].decode(errors="replace")
            raise self._cursor.error(f"VTK data sets of the kind {kind!r} are not supported")
        self.arrays: dict[bytes, Array] = {}
        self._rows: dict[bytes, Ragged] = {}

    def read_section(self, keyword: bytes) -> None:
        values, what = self._values, f"the {keyword.decode()}"
        if keyword in self.arrays or keyword in self._rows:
            raise self._cursor.error(f"{keyword.decode()} comes a second time")
        if keyword in (b"CELLS", *_POLY_SECTIONS):
            self._rows[keyword] = self._read_cells(what)
        elif keyword in _REALS:
            self.arrays[keyword] = self._cursor.numbers(_REALS[keyword], what, real=True)
        elif keyword == b"DIMENSIONS":
            self.arrays[keyword] = self._cursor.numbers(3, what)
        elif keyword == b"EXTENT":
            extent = self.arrays[keyword] = self._cursor.numbers(6, what)
            self.arrays[b"DIMENSIONS"] = extent[1::2] - extent[::2] + 1
        else:
            count = values.count(f"the number of {what}")
            type = b"int" if keyword == b"CELL_TYPES" else values.type()
            self.arrays[keyword] = values.numbers(
                count, type, what, 3 if keyword == b"POINTS" else 1
            )

    def _read_cells(self, what: str) -> Ragged:
        values = self._values
        count, size = values.count(f"the number of {what}"), values.count(f"the size of {what}")
        start = self._cursor.position
        if values.takes(b"OFFSETS"):
            offsets = whole_numbers(values.numbers(count, values.type(), what), "offsets")
            values.expect(b"CONNECTIVITY")
            nodes = whole_numbers(values.numbers(size, values.type(), what), "nodes")
            offsets = offsets if count else np.zeros(1, np.int64)
            if offsets[-1] == size:
                return pieces.checked_rows(offsets, nodes)
        elif rows := counted_lists(values.numbers(size, b"int", what).astype(np.int64), count):
            return rows
        raise self._cursor.error(f"{what} do not match their number and size", start)

    def _needed(self, keyword: bytes) -> Array:
        if keyword not in self.arrays:
            raise self._cursor.unexpected(keyword.decode())
        return self.arrays[keyword]

    def piece(self) -> Piece:
        if self.kind == b"UNSTRUCTURED_GRID":
            return self._unstructured()
        if self.kind == b"POLYDATA":
            kinds = dict(zip(_POLY_SECTIONS, pieces.POLY_KINDS, strict=True))
            cells = {kinds[keyword]: rows for keyword, rows in self._rows.items()}
            return pieces.poly_piece(self._needed(b"POINTS").reshape(-1, 3), cells)
        shape = self._needed(b"DIMENSIONS").tolist()
        if self.kind == b"STRUCTURED_GRID":
            points = self._needed(b"POINTS").reshape(-1, 3)
        elif self.kind == b"RECTILINEAR_GRID":
            axes = [self._needed(axis) for axis in _AXES]
            if list(map(len, axes)) != shape:
                raise self._cursor.error(f"the coordinates do not match the dimensions {shape}")
            points = lattice_points(axes)
        else:
            get = self.arrays.get
            indices = pieces.lattice_indices(shape) + get(b"EXTENT", np.zeros(6))[::2]
            spacing = get(b"SPACING", get(b"ASPECT_RATIO", np.ones(3)))
            direction = get(b"DIRECTION", np.eye(3))
            points = pieces.image_points(indices, get(b"ORIGIN", np.zeros(3)), spacing, direction)
        return pieces.structured_piece(points, shape)

    def _unstructured(self) -> Piece:
        points = self._needed(b"POINTS").reshape(-1, 3)
        if b"CELLS" not in self._rows:
            raise self._cursor.unexpected("CELLS")
        kinds, cells = self._needed(b"CELL_TYPES"), self._rows[b"CELLS"]
        if len(kinds) != cells.size:
            raise self._cursor.error(f"there are {cells.size} cells, but {len(kinds)} types")
        piece = Piece(points, kinds, cells)
        if (is_polyhedron := kinds == POLYHEDRON).any():
            streams = cells.taken(np.flatnonzero(is_polyhedron))
            piece.polyhedra = pieces.streamed_polyhedra(streams, is_polyhedron)
        return piece


def _read_fields(values: Values, piece: Piece) -> None:
    cursor = values.cursor
    owners = {
        b"POINT_DATA": (piece.point_data, len(piece.points)),
        b"CELL_DATA": (piece.cell_data, len(piece.kinds)),
    }
    fields, count = None, 0
    while not cursor.at_end():
        start, keyword = cursor.position, cursor.word().upper()
        if keyword in owners:
            fields, count = owners[keyword]
            if (given := values.count("the number of values")) != count:
                raise cursor.error(f"{keyword.decode()} is for {given} items, not all {count}")
        elif fields is not None and keyword in ATTRIBUTES:
            fields |= read_attribute(values, keyword, count)
        elif fields is not None and keyword == b"FIELD":
            for name, array in read_field(values).items():
                if len(array) == count:
                    fields[name] = array
                else:
                    warn(f"{cursor.name}: {name!r} is left out, as it has not {count} values")
        elif keyword == b"METADATA":
            values.skip_metadata(0)
        else:
            cursor.position = start
            raise cursor.unexpected("a section of a VTK file")
