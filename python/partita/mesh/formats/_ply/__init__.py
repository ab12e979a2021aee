"""Stanford's PLY, text and binary: faces, edges and triangle strips, with any properties."""

import numpy as np

from partita._arrays import Array
from partita._errors import GraphError
from partita.mesh._builder import MeshBuilder
from partita.mesh._cells import Rows
from partita.mesh._file import MeshFile
from partita.mesh._lists import POLYGONS, polygon_kinds, whole_numbers
from partita.mesh.formats._ply.body import Body, Table
from partita.mesh.formats._ply.header import read_header

_NODE_LISTS = ("vertex_indices", "vertex_index")
_ENDS = ("vertex1", "vertex2")


def read(file: MeshFile) -> MeshBuilder:
    header = read_header(file)
    body, builder = Body(header), MeshBuilder()
    for element in header.elements:
        if not element.size or not element.properties:
            continue
        table = body.read(element)
        if element.name == "vertex":
            _add_vertices(builder, table)
        elif element.name == "face":
            offsets, nodes = _node_lists(table)
            kinds = polygon_kinds(offsets)
            builder.add_mixed_cells(POLYGONS, kinds, (offsets, nodes), fields=table.columns)
        elif element.name == "tristrips":
            builder.add_cells("triangle", _strip_triangles(*_node_lists(table)))
        elif element.name == "edge" and all(end in table.columns for end in _ENDS):
            ends = np.column_stack([table.columns.pop(end) for end in _ENDS])
            builder.add_cells("line", whole_numbers(ends, "vertices"), fields=table.columns)
        elif any(name in table.lists for name in _NODE_LISTS):
            raise GraphError(f"the element {element.name!r} is not supported")
    body.check_end()
    return builder


def _add_vertices(builder: MeshBuilder, table: Table) -> None:
    axes = [table.columns.pop(axis) for axis in "xyz" if axis in table.columns]
    if not axes:
        raise GraphError("the vertices have no x, y or z")
    builder.add_nodes(np.column_stack(axes))
    builder.point_data = table.columns


def _node_lists(table: Table) -> Rows:
    name = next((name for name in _NODE_LISTS if name in table.lists), None)
    if name is None:
        raise GraphError("the faces have no list called vertex_indices")
    offsets, nodes = table.lists[name]
    return offsets, whole_numbers(nodes, "the vertices of a face")


def _strip_triangles(offsets: Array, nodes: Array) -> Array:
    """One list may hold all the strips of a model, with -1 between them."""
    nodes = np.insert(nodes, offsets[:-1], -1)
    places = np.arange(len(nodes))
    strip_starts = np.maximum.accumulate(np.where(nodes == -1, places, 0))
    triangles = np.column_stack([nodes[:-2], nodes[1:-1], nodes[2:]])
    is_turned = (places - strip_starts)[:-2] % 2 == 0
    triangles[is_turned] = triangles[is_turned][:, [1, 0, 2]]
    is_face = (triangles != -1) & (triangles != np.roll(triangles, 1, axis=1))
    faces: Array = triangles[is_face.all(axis=1)]
    return faces
