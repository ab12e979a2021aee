"""The shapes of cells, and a block of cells as offsets and nodes."""

import functools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from partita._arrays import Array
from partita._errors import GraphError
from partita.mesh._ragged import Ragged


class Shape(NamedTuple):
    name: str
    """How the names of its types start."""
    dimension: int
    corners: int
    """At any order, a cell lists its corners first. 0 means that every node is one."""


SHAPES = (
    Shape("vertex", 0, 1),
    Shape("line", 1, 2),
    Shape("curve", 1, 2),
    Shape("triangle", 2, 3),
    Shape("quad", 2, 4),
    Shape("pixel", 2, 4),
    Shape("polygon", 2, 0),
    Shape("tetra", 3, 4),
    Shape("pyramid", 3, 5),
    Shape("wedge", 3, 6),
    Shape("hexahedron", 3, 8),
    Shape("voxel", 3, 8),
    Shape("penta_prism", 3, 10),
    Shape("hexa_prism", 3, 12),
    Shape("polyhedron", 3, 0),
    Shape("polyvertex", 0, 0),
    Shape("polyline", 1, 0),
)
_DIMENSIONS = np.array([shape.dimension for shape in SHAPES], np.int8)
_CORNERS = np.array([shape.corners for shape in SHAPES])


@functools.lru_cache(maxsize=256)
def shape_of(type: str) -> int:
    """The place among `SHAPES` of one of meshio's types."""
    name = type.lower().removeprefix("vtk_lagrange_").removeprefix("vtk_bezier_")
    for place, shape in enumerate(SHAPES):
        if name.startswith(shape.name):
            return place
    raise GraphError(f"cells of type {type!r} are not supported")


class CellBlock(NamedTuple):
    offsets: Array
    nodes: Array
    shapes: Array | None = None
    """Places among `SHAPES`: one for each cell, or one for all. None if they are unknown."""

    @property
    def size(self) -> int:
        return len(self.offsets) - 1

    @property
    def dimension(self) -> int:
        """The highest of its cells, or -1 if their shapes are unknown."""
        return -1 if self.shapes is None else int(_DIMENSIONS[self.shapes].max())

    @property
    def dimensions(self) -> Array:
        return np.broadcast_to(-1 if self.shapes is None else _DIMENSIONS[self.shapes], self.size)

    def corners(self, below: int = 4) -> "CellBlock":
        """With only the corners of each cell whose dimension is under `below`."""
        if self.shapes is None:
            return self
        counts = np.where(_DIMENSIONS[self.shapes] < below, _CORNERS[self.shapes], 0)
        if not counts.any() or (counts.all() and counts.mean() * self.size == len(self.nodes)):
            return self
        widths = np.where(counts > 0, counts, np.diff(self.offsets))
        return CellBlock(*Ragged.cut(self.nodes, self.offsets[:-1], widths), self.shapes)

    def selected(self, is_kept: Array) -> "CellBlock":
        if is_kept.all():
            return self
        widths, shapes = np.diff(self.offsets), self.shapes
        offsets = np.append(0, np.cumsum(widths[is_kept], dtype=np.int64))
        own = shapes if shapes is None or len(shapes) == 1 else shapes[is_kept]
        return CellBlock(offsets, self.nodes[np.repeat(is_kept, widths)], own)

    def tables(self) -> Iterator[tuple[Shape, Array, Array]]:
        """For the cells of each known shape and width: that shape, their places and their nodes."""
        if self.shapes is None:
            return
        rows = Ragged(self.offsets, self.nodes)
        keys = rows.widths * len(SHAPES) + self.shapes
        for key in np.unique(keys).tolist():
            width, shape = divmod(key, len(SHAPES))
            places = np.flatnonzero(keys == key)
            yield SHAPES[shape], places, rows.table(places, width)
