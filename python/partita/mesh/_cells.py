"""Every kind of mesh in one form: checked blocks of cells."""

import copy
import os
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np

from partita._arrays import Array, as_indices, index_vector, numbers
from partita._errors import GraphError
from partita.mesh._blocks import SHAPES, CellBlock, shape_of
from partita.mesh._elements import Elements
from partita.mesh._polyhedra import Polyhedra

# A meshio mesh, an array of cells, a list of such arrays or of cells, or `Elements`.
MeshLike: TypeAlias = Any
# Offsets as int64, and the nodes of each cell in turn.
Rows: TypeAlias = tuple[Array, Array]

# Node numbers that outrun the cells' entries by this factor are mostly gaps.
SPARSE = 8
# Past this many blocks, as in a file whose types alternate, the cells are held in one.
_MOST_BLOCKS = 32


class Cells:
    """`top` holds the cells that are vertices of the dual graph, and `lower` those that follow.

    At first, the vertices are the cells of the highest dimension.
    """

    def __init__(self, mesh: MeshLike) -> None:
        self.points: Array | None = None
        self.weights = mesh.weights if isinstance(mesh, Elements) else None
        if hasattr(mesh, "cells") and hasattr(mesh, "points"):
            given = [block for block in mesh.cells if len(block.data)]
            blocks = [_merged(given)] if len(given) > _MOST_BLOCKS else list(map(_typed, given))
            self.points = _checked_points(mesh.points)
        else:
            blocks = [block for block in _untyped(mesh) if block.size]
        self.dimension = max((block.dimension for block in blocks), default=-1)
        self.num_cells = sum(block.size for block in blocks)
        self.num_nodes = _node_count(blocks, None if self.points is None else len(self.points))
        self._blocks = blocks
        self._choose(self.is_highest())
        self.num_highest = self.num_vertices

    def with_vertices(self, is_vertex: Array) -> "Cells":
        """The same mesh, with these cells as the vertices."""
        other = copy.copy(self)
        other._choose(is_vertex)
        return other

    def _choose(self, is_vertex: Array) -> None:
        self.is_vertex, self.num_vertices = is_vertex, int(np.count_nonzero(is_vertex))
        ends = np.cumsum([block.size for block in self._blocks])
        pairs = list(zip(self._blocks, np.split(is_vertex, ends), strict=False))
        self.top = [block.selected(flags) for block, flags in pairs if flags.any()]
        self.lower = [block.selected(~flags) for block, flags in pairs if not flags.all()]

    def is_highest(self) -> Array:
        """For each cell of the mesh, whether it is of the highest dimension."""
        flags = [block.dimensions == self.dimension for block in self._blocks]
        return np.concatenate([np.zeros(0, bool), *flags])

    def centres(self) -> Array | None:
        """The mean of the corners of each top cell."""
        if self.points is None or not self.points.size or not self.top:
            return None
        offsets, nodes = joined([block.corners() for block in self.top])
        sums = [np.add.reduceat(axis[nodes], offsets[:-1]) for axis in self.points.T]
        centres: Array = np.column_stack(sums) / np.diff(offsets)[:, np.newaxis]
        return centres


def joined(blocks: Sequence[CellBlock]) -> Rows:
    if len(blocks) == 1:
        return blocks[0].offsets, blocks[0].nodes
    starts = np.cumsum([0, *(len(block.nodes) for block in blocks)])
    ends = [block.offsets[1:] + start for block, start in zip(blocks, starts, strict=False)]
    nodes = [np.zeros(0, np.int32), *(block.nodes for block in blocks)]
    return np.concatenate([np.zeros(1, np.int64), *ends]), np.concatenate(nodes)


def compacted(all_rows: Sequence[Rows], num_nodes: int) -> tuple[list[Rows], int]:
    """With 32-bit nodes, and without gaps if those are many. The first rows have every node."""
    if num_nodes > SPARSE * len(all_rows[0][1]):
        used = np.unique(all_rows[0][1])
        all_rows = [(offsets, np.searchsorted(used, nodes)) for offsets, nodes in all_rows]
        num_nodes = len(used)
    return [(offsets, nodes.astype(np.int32, copy=False)) for offsets, nodes in all_rows], num_nodes


def _uniform(cells: Any) -> CellBlock:
    array = numbers(cells, "cells")
    if array.shape != (0,) and (array.ndim != 2 or array.dtype == bool):
        raise GraphError(
            f"cells must be integers of shape (cells, nodes per cell), not {array.dtype} of shape"
            f" {array.shape}"
        )
    offsets = np.arange(len(array) + 1, dtype=np.int64) * array.shape[-1]
    return CellBlock(offsets, as_indices(array, "cells"))


def _ragged(cells: Sequence[Any]) -> CellBlock:
    offsets = np.cumsum([0, *map(len, cells)], dtype=np.int64)
    return CellBlock(offsets, index_vector(np.concatenate(cells), "cells"))


def _typed(block: Any) -> CellBlock:
    shape = shape_of(block.type)
    if isinstance(block.data, Polyhedra):
        return CellBlock(*block.data.nodes(), np.array([shape]))
    if SHAPES[shape].name == "polyhedron":
        # meshio keeps these as lists of faces.
        result = _ragged([np.unique(np.concatenate(faces)) for faces in block.data])
    else:
        result = _uniform(block.data)
        if result.offsets[1] < (SHAPES[shape].corners or 1):
            raise GraphError(f"cells of type {block.type!r} cannot have {result.offsets[1]} nodes")
    return result._replace(shapes=np.array([shape]))


def _merged(blocks: Sequence[Any]) -> CellBlock:
    """meshio's blocks as one. Of those that are alike, only the first is checked."""
    shapes: dict[Any, int] = {}
    # Each stretch of cells has a shape, a width and a length.
    stretches: list[tuple[int, int, int]] = []
    nodes = []
    for block in blocks:
        data = block.data
        if isinstance(data, np.ndarray) and data.ndim == 2 and data.dtype.kind == "i":
            if (key := (block.type, data.shape[1])) not in shapes:
                _typed(block)
                shapes[key] = shape_of(block.type)
            stretches.append((shapes[key], data.shape[1], len(data)))
            nodes.append(data.ravel())
        else:
            own, shape = _typed(block), shape_of(block.type)
            stretches += [(shape, width, 1) for width in np.diff(own.offsets).tolist()]
            nodes.append(own.nodes)
    kinds, widths, lengths = np.array(stretches).T
    offsets = np.append(0, np.cumsum(np.repeat(widths, lengths), dtype=np.int64))
    return CellBlock(offsets, as_indices(np.concatenate(nodes), "cells"), np.repeat(kinds, lengths))


def _untyped(mesh: MeshLike) -> list[CellBlock]:
    if isinstance(mesh, Elements):
        offsets = index_vector(mesh.offsets, "offsets").astype(np.int64)
        nodes = index_vector(mesh.nodes, "nodes")
        if not len(offsets) or offsets[0] or offsets[-1] != len(nodes):
            raise GraphError(f"offsets must run from 0 to the length of nodes, {len(nodes)}")
        return [CellBlock(offsets, nodes)]
    if isinstance(mesh, list | tuple) and mesh:
        first = numbers(mesh[0], "cells")
        if first.ndim == 2:
            return [_uniform(block) for block in mesh]
        try:
            is_ragged = len(set(map(len, mesh))) > 1
        except TypeError:
            is_ragged = False
        return [_ragged(mesh) if is_ragged else _uniform(mesh)]
    if isinstance(mesh, list | tuple) or hasattr(mesh, "__array__"):
        return [_uniform(mesh)]
    hint = "; read_mesh(path) reads a file" if isinstance(mesh, str | os.PathLike) else ""
    raise TypeError(
        "expected a meshio mesh, an array of cells or a list of such arrays,"
        f" not {type(mesh).__name__}{hint}"
    )


def _checked_points(points: Any) -> Array:
    array = numbers(points, "points").astype(np.float64, copy=False)
    array = array[:, np.newaxis] if array.ndim == 1 else array
    if array.ndim != 2:
        raise GraphError(f"points must have shape (nodes, d), not {array.shape}")
    if not np.isfinite(array).all():
        node = np.argmin(np.isfinite(array).all(axis=1))
        raise GraphError(f"node {node} has a coordinate that is not finite")
    return array


def _node_count(blocks: Sequence[CellBlock], num_points: int | None) -> int:
    """The points, or one more than the largest node. It checks every cell on the way."""
    first, count = 0, num_points or 0
    for offsets, nodes, _ in blocks:
        if (is_empty := offsets[1:] <= offsets[:-1]).any():
            raise GraphError(f"cell {first + np.argmax(is_empty)} has no nodes")
        least, most = int(nodes.min()), int(nodes.max())
        if least < 0 or (num_points is not None and most >= num_points):
            place = nodes.argmin() if least < 0 else nodes.argmax()
            cell = first + np.searchsorted(offsets, place, "right") - 1
            rule = "nodes cannot be negative" if least < 0 else f"there are {num_points} points"
            raise GraphError(f"cell {cell} has node {nodes[place]}, but {rule}")
        first, count = first + len(offsets) - 1, max(count, most + 1)
    return count
