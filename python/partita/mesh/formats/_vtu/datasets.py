"""One <Piece> of each kind of data set."""

import math

import numpy as np

from partita._arrays import Array
from partita._errors import FormatError, GraphError
from partita.mesh._lattice import lattice_points, lattice_size
from partita.mesh._lists import whole_numbers
from partita.mesh._polyhedra import Polyhedra
from partita.mesh._ragged import Ragged
from partita.mesh._vtk_types import POLYHEDRON
from partita.mesh.formats._vtk import piece as pieces
from partita.mesh.formats._vtk.piece import Piece
from partita.mesh.formats._vtu.arrays import Arrays
from partita.mesh.formats._vtu.document import Element

KINDS = ("UnstructuredGrid", "PolyData", "StructuredGrid", "RectilinearGrid", "ImageData")
_POLY_TAGS = ("Verts", "Lines", "Polys", "Strips")
_NO_EXTENT = np.array([0, -1] * 3, np.int32)


def read_piece(arrays: Arrays, data_set: Element, element: Element) -> Piece:
    document = arrays.document
    try:
        if data_set.tag in ("UnstructuredGrid", "PolyData"):
            points = _points(arrays, element, document.count(element, "NumberOfPoints"))
            read_cells = _poly_data if data_set.tag == "PolyData" else _unstructured
            piece = read_cells(arrays, element, points)
        else:
            piece = _structured(arrays, data_set, element)
        point_data = element.child("PointData")
        piece.point_data = arrays.fields(point_data, len(piece.points))
        piece.cell_data = arrays.fields(element.child("CellData"), len(piece.kinds))
        ids = piece.point_data.get(point_data.attributes.get("GlobalIds", "GlobalNodeId"))
        if ids is not None and ids.size == len(piece.points):
            piece.point_ids = whole_numbers(ids.ravel(), "global ids")
    except FormatError:
        raise
    except GraphError as error:
        raise document.error(str(error), element) from None
    return piece


def _points(arrays: Arrays, element: Element, count: int) -> Array:
    if not count:
        return np.zeros((0, 3), np.float32)
    stored = element.child("Points").children
    if not stored:
        raise GraphError("this piece lacks its <Points>")
    width = arrays.components(stored[0])
    if width > 3:
        raise GraphError(f"points cannot have {width} coordinates")
    return arrays.counted(stored[0], count * width).reshape(count, width)


def _rows(arrays: Arrays, parent: Element, names: tuple[str, str], count: int) -> Ragged:
    """`names` are those of the array with the end of each row, and of the array that it parts."""
    return _parted(arrays, parent, names[1], arrays.integers(parent, names[0], count))


def _parted(arrays: Arrays, parent: Element, name: str, ends: Array) -> Ragged:
    entries = arrays.integers(parent, name, int(ends.max(initial=0)), exact=False)
    return pieces.checked_rows(np.append(0, ends), entries)


def _cells(arrays: Arrays, parent: Element, count: int) -> Ragged:
    if not count and any(_holds_text(each) for each in parent.children):
        raise GraphError(f"<{parent.tag}> holds cells, but the piece counts none")
    return _rows(arrays, parent, ("offsets", "connectivity"), count)


def _holds_text(array: Element) -> bool:
    is_text = array.attributes.get("format", "ascii") == "ascii"
    is_nodes = array.attributes.get("Name") == "connectivity"
    return is_text and is_nodes and bool("".join(array.texts).strip())


def _poly_data(arrays: Arrays, element: Element, points: Array) -> Piece:
    cells = {}
    for tag, kind in zip(_POLY_TAGS, pieces.POLY_KINDS, strict=True):
        count = arrays.document.count(element, f"NumberOf{tag}", "0")
        cells[kind] = _cells(arrays, element.child(tag), count)
    return pieces.poly_piece(points, cells)


def _unstructured(arrays: Arrays, element: Element, points: Array) -> Piece:
    count, cells = arrays.document.count(element, "NumberOfCells"), element.child("Cells")
    piece = Piece(points, arrays.integers(cells, "types", count), _cells(arrays, cells, count))
    if (is_polyhedron := piece.kinds == POLYHEDRON).any():
        is_listed = any(each.attributes.get("Name") == "face_offsets" for each in cells.children)
        read_faces = _listed_faces if is_listed else _streamed_faces
        piece.polyhedra = read_faces(arrays, cells, is_polyhedron)
    return piece


def _listed_faces(arrays: Arrays, cells: Element, is_polyhedron: Array) -> Polyhedra:
    """From version 2.3, cells name their faces in one list of all faces."""
    named = _rows(arrays, cells, ("polyhedron_offsets", "polyhedron_to_faces"), len(is_polyhedron))
    if (least := named.values.min(initial=0)) < 0:
        raise GraphError(f"a polyhedron has the face {least}")
    used = int(named.values.max(initial=-1)) + 1
    ends = arrays.integers(cells, "face_offsets", used, exact=False)
    return Polyhedra(named, _parted(arrays, cells, "face_connectivity", ends))


def _streamed_faces(arrays: Arrays, cells: Element, is_polyhedron: Array) -> Polyhedra:
    """Before that, each polyhedron has a stretch of `faces`, and other cells have the offset -1."""
    ends = arrays.integers(cells, "faceoffsets", len(is_polyhedron))[is_polyhedron]
    return pieces.streamed_polyhedra(_parted(arrays, cells, "faces", ends), is_polyhedron)


def _structured(arrays: Arrays, data_set: Element, element: Element) -> Piece:
    document = arrays.document
    if "Extent" not in element.attributes:
        raise GraphError("this piece lacks its Extent")
    extent = document.numbers(element, "Extent", _NO_EXTENT).astype(np.int64)
    shape = np.maximum(extent[1::2] - extent[::2] + 1, 0).tolist()
    if not lattice_size(shape):
        return pieces.structured_piece(np.zeros((0, 3), np.float32), shape)
    indices = pieces.lattice_indices(shape) + extent[::2]
    if data_set.tag == "StructuredGrid":
        points = _points(arrays, element, math.prod(shape))
    elif data_set.tag == "RectilinearGrid":
        axes = element.child("Coordinates").children
        if len(axes) != 3:
            raise GraphError("this piece needs three arrays of <Coordinates>")
        points = lattice_points(list(map(arrays.counted, axes, shape)))
    else:
        origin = document.numbers(data_set, "Origin", np.zeros(3))
        spacing = document.numbers(data_set, "Spacing", np.ones(3))
        direction = document.numbers(data_set, "Direction", np.eye(3))
        points = pieces.image_points(indices, origin, spacing, direction)
    piece = pieces.structured_piece(points, shape)
    piece.indices = indices
    return piece
