"""The nodes, faces and cells that the sections of a Fluent file hold."""

from typing import NamedTuple

import numpy as np

from partita._arrays import Array
from partita.io._cursor import Cursor
from partita.mesh._ragged import Ragged, filling_records
from partita.mesh.formats._ansys._sections import Section, sections

NODES, CELLS, FACES = 10, 12, 13
_CELL_TREE, _FACE_TREE, _INTERFACE_FACES = 58, 59, 61
_DEAD_CELLS, _PARENT_CELLS, _PARENT_FACES = 0, 32, 31
# The zone of the faces in which two sides of an interface meet has this added to its type.
_INTERSECTION = 1000
_MIXED, _POLYGONAL = 0, 5
_SHAPES = {
    1: ("triangle", 3),
    2: ("tetra", 4),
    3: ("quad", 4),
    4: ("hexahedron", 8),
    5: ("pyramid", 5),
    6: ("wedge", 6),
}


class FaceZone(NamedTuple):
    ids: range
    nodes: Ragged
    sides: Array
    """The cells c0 and c1 of each face, with 0 for none. A face points towards c0."""


class Grid:
    def __init__(self, cursor: Cursor) -> None:
        self.totals: dict[int, int] = {}
        """How many nodes, cells and faces the file announces."""
        self.node_zones: list[tuple[range, Array]] = []
        self.face_zones: list[FaceZone] = []
        self.cell_zones: list[range] = []
        self.listed_cells: list[tuple[str, Array]] = []
        """Cells with their nodes, as meshio writes them."""
        self.idle_cells: list[range] = []
        self.parent_faces: list[range] = []
        self.intersections: list[range] = []
        """Faces that join two cells, but overlap the faces that give those their shape."""
        zones = {NODES: self._add_nodes, CELLS: self._add_cells, FACES: self._add_faces}
        marked = {
            _CELL_TREE: self.idle_cells,
            _FACE_TREE: self.parent_faces,
            _INTERFACE_FACES: self.intersections,
        }
        for section in sections(cursor, {*zones, *marked}):
            if section.index in marked:
                if ids := range(section.header[0], section.header[1] + 1):
                    marked[section.index].append(ids)
                continue
            if len(section.header) < 3:
                raise section.error("the header needs a zone, a first index and a last index")
            zone, first, last = section.header[:3]
            if zone == 0 and not section.has_body:
                self.totals[section.index] = last - first + 1 if last else 0
            elif last >= first and (last or section.has_body):
                zones[section.index](section, range(first, last + 1))

    def _add_nodes(self, section: Section, ids: range) -> None:
        if not section.has_body:
            return
        values = section.reals()
        axes = section.header[4] if len(section.header) > 4 else len(values) // len(ids)
        if axes not in (2, 3) or len(values) != axes * len(ids):
            raise section.error(f"the zone has {len(ids)} nodes, but {len(values)} coordinates")
        self.node_zones.append((ids, values.reshape(-1, axes)))

    def _add_cells(self, section: Section, ids: range) -> None:
        kind = section.header[3] if len(section.header) > 3 else None
        shape = section.header[4] if len(section.header) > 4 else _MIXED
        self.cell_zones.append(ids)
        if kind in (_DEAD_CELLS, _PARENT_CELLS):
            self.idle_cells.append(ids)
        elif shape in _SHAPES and section.has_body:
            name, width = _SHAPES[shape]
            values = section.integers(wide_count=width * len(ids))
            if len(values) == width * len(ids):
                self.listed_cells.append((name, values.reshape(-1, width)))
            elif len(values) != len(ids):
                raise section.error(f"the zone has {len(ids)} cells, but {len(values)} numbers")

    def _add_faces(self, section: Section, ids: range) -> None:
        if not section.has_body:
            return
        if len(section.header) < 5:
            raise section.error("the header of a face zone needs five numbers")
        kind, shape = section.header[3:5]
        if shape in (_MIXED, _POLYGONAL):
            # Each face is its number of nodes, the nodes and two cells.
            values = section.integers()
            starts = filling_records(np.where(values > 0, values + 3, 0))
            if starts is None or len(starts) != len(ids):
                raise section.error(f"the zone's numbers do not make its {len(ids)} faces")
            nodes = Ragged.cut(values, starts + 1, values[starts])
            sides = values[(starts + values[starts])[:, np.newaxis] + [1, 2]]
        elif shape in (2, 3, 4):
            values = section.integers(wide_count=(shape + 2) * len(ids))
            if len(values) != (shape + 2) * len(ids):
                raise section.error(f"the zone's numbers do not make its {len(ids)} faces")
            table = values.reshape(len(ids), -1)
            nodes, sides = Ragged.of_table(table[:, :shape]), table[:, shape:]
        else:
            raise section.error(f"faces of type {shape} are not supported")
        self.face_zones.append(FaceZone(ids, nodes, sides))
        if kind == _PARENT_FACES:
            self.parent_faces.append(ids)
        elif kind >= _INTERSECTION:
            self.intersections.append(ids)
