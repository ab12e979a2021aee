"""The sections of elements in an unstructured zone. All nodes count from 0 once read."""

import itertools
from typing import NamedTuple

import numpy as np

from partita._arrays import Array
from partita._errors import GraphError
from partita.mesh._builder import MeshBuilder, runs_of
from partita.mesh._faces import add_faced_cells, add_polygons, cells_of_sides
from partita.mesh._polyhedra import Polyhedra
from partita.mesh._ragged import Ragged, filling_records
from partita.mesh.formats._cgns._tree import Node

_MIXED, _NGON, _NFACE = 20, 22, 23
# The types by their codes, from 2, as a shape and a number of nodes.
_LISTED = """vertex:1 line:2 line:3 triangle:3 triangle:6 quad:4 quad:8 quad:9 tetra:4 tetra:10
    pyramid:5 pyramid:14 wedge:6 wedge:15 wedge:18 hexahedron:8 hexahedron:20 hexahedron:27 :0
    pyramid:13 :0 :0 line:4 triangle:9 triangle:10 quad:12 quad:16 tetra:16 tetra:20 pyramid:21
    pyramid:29 pyramid:30 wedge:24 wedge:38 wedge:40 hexahedron:32 hexahedron:56 hexahedron:64
    line:5 triangle:12 triangle:15 quad:16 quad:25 tetra:22 tetra:34 tetra:35 pyramid:29 pyramid:50
    pyramid:55 wedge:33 wedge:66 wedge:75 hexahedron:44 hexahedron:98 hexahedron:125"""
_SHAPES = ["", "", *(each.partition(":")[0] for each in _LISTED.split()), ""]
_WIDTHS = np.array([0, 0, *(int(each.partition(":")[2]) for each in _LISTED.split()), 0])
# CGNS has the upright edges before those of the top, and meshio after them.
_WEDGE = [*range(9), 12, 13, 14, 9, 10, 11]
_HEXAHEDRON = [*range(12), 16, 17, 18, 19, 12, 13, 14, 15]
_ORDERS = {
    "wedge15": _WEDGE,
    "wedge18": [*_WEDGE, 15, 16, 17],
    "hexahedron20": _HEXAHEDRON,
    "hexahedron27": [*_HEXAHEDRON, 24, 22, 21, 23, 20, 25, 26],
}


class _Section(NamedTuple):
    node: Node
    code: int
    first: int
    size: int

    @property
    def ids(self) -> Array:
        return self.first + np.arange(self.size)

    def error(self, cause: str) -> GraphError:
        return GraphError(f"section {self.node.name!r} {cause}")

    def connectivity(self) -> Array:
        return self.node.child("ElementConnectivity").integers()


def add_sections(builder: MeshBuilder, zone: Node, points: Array, dimension: int) -> None:
    """In the order of the elements' numbers. The faces of polyhedra are no cells."""
    every = sorted(map(_section, zone.labelled("Elements_t")), key=lambda section: section.first)
    sections = [section for section in every if section.size > 0]
    for earlier, later in itertools.pairwise(sections):
        if later.first < earlier.first + earlier.size:
            raise later.error(f"shares element {later.first} with {earlier.node.name!r}")
    polygons = [section for section in sections if section.code == _NGON]
    has_polyhedra = any(section.code == _NFACE for section in sections)
    by_parents = dimension == 3 and not has_polyhedra and _have_parents(polygons)
    if polygons and (has_polyhedra or by_parents):
        faces = Ragged.joined([_rows(section) for section in polygons])
        faces = Ragged(faces.offsets, faces.values - 1)
        face_ids = np.concatenate([section.ids for section in polygons])
    elif has_polyhedra:
        raise GraphError(f"zone {zone.name!r} has NFACE_n cells, but no NGON_n faces")
    for section in sections:
        if section.code == _NFACE:
            cells = Polyhedra(_cell_faces(section, face_ids), faces)
            add_faced_cells(builder, cells, points, section.ids)
        elif section.code != _NGON:
            _add_elements(builder, section)
        elif not (has_polyhedra or by_parents):
            offsets, nodes = _rows(section)
            add_polygons(builder, Ragged(offsets, nodes - 1), section.ids)
    if by_parents:
        parents = np.concatenate([_parents(section) for section in polygons])
        ids, places = np.unique(np.append(0, np.maximum(parents, 0)), return_inverse=True)
        cells = Polyhedra(cells_of_sides(places[1:].reshape(-1, 2) - 1, len(ids) - 1), faces)
        add_faced_cells(builder, cells, points, ids[1:])


def _section(node: Node) -> _Section:
    first, last = node.child("ElementRange").integers(2).tolist()
    return _Section(node, int(node.integers(2)[0]), first, last - first + 1)


def _have_parents(sections: list[_Section]) -> bool:
    return bool(sections) and all(each.node.find("ParentElements") for each in sections)


def _parents(section: _Section) -> Array:
    return section.node.child("ParentElements").integers(2 * section.size).reshape(2, -1).T


def _add_elements(builder: MeshBuilder, section: _Section) -> None:
    values = section.connectivity()
    if section.code != _MIXED:
        width = _width(section, section.code)
        if len(values) != width * section.size:
            raise section.error(f"has {section.size} elements, but {len(values)} nodes")
        return _add(builder, section.code, values.reshape(-1, width), section.ids)
    # Each element is its code and its nodes, so ElementStartOffset tells nothing new.
    widths = _WIDTHS.take(values, mode="clip")
    starts = filling_records(np.where(widths > 0, widths + 1, 0))
    if starts is None or len(starts) != section.size:
        raise section.error(f"does not hold {section.size} elements of the standard types")
    codes, ids = values[starts], section.ids
    for run in runs_of(codes):
        code, start = int(codes[run.start]), starts[run.start]
        records = values[start : start + (run.stop - run.start) * (_WIDTHS[code] + 1)]
        _add(builder, code, records.reshape(-1, _WIDTHS[code] + 1)[:, 1:], ids[run])


def _width(section: _Section, code: int) -> int:
    if not 0 <= code < len(_WIDTHS) or not _WIDTHS[code]:
        raise section.error(f"has elements of type {code}, which is not supported")
    return int(_WIDTHS[code])


def _add(builder: MeshBuilder, code: int, nodes: Array, ids: Array) -> None:
    shape = _SHAPES[code]
    is_linear = code == _SHAPES.index(shape)
    name = shape if is_linear else f"{shape}{_WIDTHS[code]}"
    builder.add_cells(name, nodes[:, _ORDERS.get(name, slice(None))] - 1, ids)


def _rows(section: _Section) -> Ragged:
    """Of NGON_n or NFACE_n. Before version 4, each row starts with its length."""
    values = section.connectivity()
    if (node := section.node.find("ElementStartOffset")) is not None:
        rows = Ragged(node.integers(section.size + 1), values)
        spans = rows.offsets[0] == rows.offsets.min() == 0 and rows.offsets[-1] == len(values)
        if spans and rows.widths.min() > 0:
            return rows
    else:
        starts = filling_records(np.where(values > 0, values + 1, 0))
        if starts is not None and len(starts) == section.size:
            return Ragged.cut(values, starts + 1, values[starts])
    raise section.error(f"does not hold the {section.size} elements of its range")


def _cell_faces(section: _Section, face_ids: Array) -> Ragged:
    """A face that points into its cell has a minus sign."""
    offsets, signed = _rows(section)
    named = np.abs(signed)
    is_gapless = face_ids[-1] - face_ids[0] == len(face_ids) - 1
    places = named - face_ids[0] if is_gapless else np.searchsorted(face_ids, named)
    if (is_wrong := face_ids.take(places, mode="clip") != named).any():
        raise section.error(f"has face {named[is_wrong.argmax()]}, which is no NGON_n element")
    return Ragged(offsets, np.where(signed < 0, ~places, places))
