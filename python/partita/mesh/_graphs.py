"""The dual and nodal graphs of a mesh."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from partita import _core
from partita._arrays import as_weights
from partita._errors import GraphError
from partita._scalars import integer
from partita._threads import thread_count
from partita.graph._graph import Graph
from partita.mesh._cells import CellBlock, Cells, MeshLike, Rows, joined
from partita.mesh._fields import top_values

# Node numbers that outrun the cells' entries by this factor are mostly gaps.
_SPARSE = 8
# An array over the nodes may be this long, however few of them are in use.
_MOST_SPARSE_NODES = 1 << 27


def dual_graph(
    mesh: MeshLike,
    *,
    common_nodes: int | None = None,
    cell_weights: ArrayLike | str | None = None,
    threads: int | None = None,
) -> Graph:
    """A vertex per cell of the highest dimension, and an edge between cells that share a facet.

    Args:
        mesh: A meshio mesh, an array of cells, or a list of such arrays.
        common_nodes: Joins the cells that share at least this many nodes instead.
        cell_weights: A weight or a row of weights per cell, or the name of a cell field. By
            default, those of a METIS element file, or ones.
    """
    return dual_of(mesh, Cells(mesh), common_nodes, cell_weights, thread_count(threads))


def nodal_graph(mesh: MeshLike, *, threads: int | None = None) -> Graph:
    """A vertex per node, and an edge between any two nodes of a cell: a stiffness matrix's pattern.

    Vertex i is node i, so a node that no cell uses is an isolated vertex.
    """
    cells = Cells(mesh)
    rows = indexed_by_node(cells, cells.top + cells.lower)
    return Graph._wrap(
        _core.nodal_graph(rows, cells.num_nodes, thread_count(threads)), cells.points
    )


def indexed_by_node(cells: Cells, blocks: Sequence[CellBlock]) -> Rows:
    """The rows of `blocks`, for a result with an entry per node number."""
    entries = sum(len(block.nodes) for block in cells.top + cells.lower)
    if cells.num_nodes > max(_MOST_SPARSE_NODES, _SPARSE * entries):
        raise GraphError(
            f"node {cells.num_nodes - 1} is too large to index an array by; number the nodes"
            " again, with numpy.unique(cells, return_inverse=True)"
        )
    offsets, nodes = joined(blocks)
    return offsets, nodes.astype(np.int32, copy=False)


def dual_of(
    mesh: MeshLike,
    cells: Cells,
    common_nodes: int | None,
    cell_weights: ArrayLike | str | None,
    threads: int,
) -> Graph:
    by_corners = common_nodes is None
    offsets, nodes = joined([block.corners() for block in cells.top] if by_corners else cells.top)
    num_nodes, widest = cells.num_nodes, int(np.diff(offsets).max(initial=0))
    if num_nodes > _SPARSE * len(nodes):
        used, nodes = np.unique(nodes, return_inverse=True)
        num_nodes = len(used)
    rows = offsets, nodes.astype(np.int32, copy=False)
    weights = _top_weights(mesh, cells, cell_weights)

    if common_nodes is not None:
        tries = [integer(common_nodes, "common_nodes", least=1)]
        if tries[0] > max(widest, 1):
            raise ValueError(f"common_nodes is {common_nodes}, but no cell has over {widest} nodes")
    else:
        # A facet has at least as many corners as the mesh has dimensions, and no lesser face has.
        tries = [max(cells.dimension, 1)] if cells.dimension >= 0 else _facet_sizes(widest)
    for common in tries:
        core = _core.dual_graph(rows, num_nodes, common, weights, threads)
        # Tetrahedra that share three nodes have a neighbour or more each; quadrilaterals do not.
        if 2 * core.num_edges > core.num_vertices:
            break
    return Graph._wrap(core, cells.centres())


def _facet_sizes(widest: int) -> list[int]:
    """For cells of unknown type, how many nodes may tell a facet from an edge, most first."""
    if widest <= 3:
        return [max(widest - 1, 1)]
    # From ten nodes on, cells are solids with three nodes on an edge, or four in a cubic
    # tetrahedron.
    return list(range(3 if widest < 10 else 5 if widest == 20 else 4, 1, -1))


def _top_weights(
    mesh: MeshLike, cells: Cells, weights: ArrayLike | str | None
) -> tuple[np.ndarray | None, int]:
    """Flat, with the number of weights per cell."""
    weights = cells.weights if weights is None else weights
    if weights is None:
        return None, 1
    array = top_values(mesh, cells, weights, "cell_weights")
    return as_weights(array), array.shape[1] if array.ndim == 2 else 1
