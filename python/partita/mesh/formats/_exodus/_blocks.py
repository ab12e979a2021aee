"""The element blocks of an Exodus file."""

import re

import numpy as np

from partita._arrays import Array
from partita._errors import GraphError
from partita.mesh._builder import MeshBuilder
from partita.mesh._faces import add_faced_cells, add_polygons
from partita.mesh._polyhedra import Polyhedra
from partita.mesh._ragged import Ragged
from partita.mesh.formats._exodus._netcdf import Database

# A type is told by its first three letters. These are its shape and that shape's corners.
_SHAPES = {
    **dict.fromkeys(["SPH", "CIR", "PAR", "POI", "NOD"], ("vertex", 1)),
    **dict.fromkeys(["BAR", "BEA", "TRU", "ROD", "EDG", "LIN", "SPR", "STR"], ("line", 2)),
    "TRI": ("triangle", 3),
    "QUA": ("quad", 4),
    "SHE": ("quad", 4),
    "TET": ("tetra", 4),
    "PYR": ("pyramid", 5),
    "WED": ("wedge", 6),
    "HEX": ("hexahedron", 8),
}
# Exodus has the upright edges before those of the top, and meshio after them.
_WEDGE = [*range(9), 12, 13, 14, 9, 10, 11]
_HEXAHEDRON = [*range(12), 16, 17, 18, 19, 12, 13, 14, 15]
_ORDERS = {
    "wedge15": _WEDGE,
    "wedge18": [*_WEDGE, 15, 16, 17],
    "hexahedron20": _HEXAHEDRON,
    "hexahedron27": [*_HEXAHEDRON, 23, 24, 25, 26, 21, 22, 20],
}


def numbered(database: Database, prefix: str) -> list[int]:
    """The numbers that follow `prefix` in the names of variables."""
    found = (re.fullmatch(prefix + r"([1-9][0-9]{0,8})", name) for name in database.names)
    return sorted(int(each[1]) for each in found if each)


class Blocks:
    def __init__(self, database: Database, points: Array) -> None:
        self._database, self._points = database, points
        self._faces: Ragged | None = None

    def add_all(self, builder: MeshBuilder) -> dict[int, int]:
        """Returns the size of each block, by its number. An empty block has no variable."""
        sizes = {}
        for block in numbered(self._database, "(?:connect|facconn)"):
            if block not in sizes:
                before = builder.num_cells
                self._add(builder, block)
                sizes[block] = builder.num_cells - before
        return sizes

    def _add(self, builder: MeshBuilder, block: int) -> None:
        database = self._database
        name = f"connect{block}" if f"connect{block}" in database else f"facconn{block}"
        kind = database.attribute(name, "elem_type").upper()
        rows = self._rows(name, f"ebepecnt{block}")
        ids = builder.num_cells + 1 + np.arange(rows.size)
        if not rows.size:
            return
        if kind == "NFACED":
            if not 0 <= rows.values.min() <= rows.values.max() < self._all_faces().size:
                raise GraphError(f"block {block} has a face that the file lacks")
            add_faced_cells(builder, Polyhedra(rows, self._all_faces()), self._points, ids)
        elif kind == "NSIDED":
            add_polygons(builder, rows, ids)
        elif name.startswith("connect") and len(database.shape(name)) == 2:
            nodes = rows.values.reshape(rows.size, -1)
            type = self._type(kind, nodes.shape[1], block)
            # meshio writes its own order of nodes.
            if type in _ORDERS and "meshio" not in database.attribute(None, "title"):
                nodes = nodes[:, _ORDERS[type]]
            builder.add_cells(type, nodes, ids)
        else:
            raise GraphError(f"block {block} of type {kind!r} has no table of nodes")

    def _type(self, kind: str, width: int, block: int) -> str:
        shape, corners = _SHAPES.get(kind[:3], ("", 0))
        if kind.startswith("SHE"):
            # A shell in a plane is a line.
            if width == 2 or (width == 3 and self._database.dimension("num_dim") == 2):
                shape, corners = _SHAPES["BAR"]
            elif width in (3, 6, 7):
                shape, corners = _SHAPES["TRI"]
        if not shape or width < corners:
            cause = f"elements of type {kind!r} with {width} nodes are not supported"
            raise GraphError(f"block {block}: {cause}")
        return shape if width == corners else f"{shape}{width}"

    def _all_faces(self) -> Ragged:
        """Faces are numbered through all their blocks."""
        if self._faces is None:
            blocks = numbered(self._database, "fbconn")
            if not blocks:
                raise GraphError("it has NFACED elements, but no faces")
            self._faces = Ragged.joined([self._rows(f"fbconn{b}", f"fbepecnt{b}") for b in blocks])
        return self._faces

    def _rows(self, name: str, counts: str) -> Ragged:
        """Numbered from 0. They are a table, or a list whose lengths are in `counts`."""
        values = self._database.array(name, "iu").astype(np.int64) - 1
        if values.ndim == 2:
            return Ragged.of_table(values)
        widths = self._database.array(counts, "iu").ravel().astype(np.int64)
        if ((widths < 1) | (widths > values.size)).any() or widths.sum() != values.size:
            raise GraphError(f"the counts in {counts} do not fit {name}")
        return Ragged.of_widths(widths, values.ravel())
