"""The dual and nodal graphs of a mesh."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from partita import _core
from partita._arrays import Array
from partita._errors import GraphError
from partita._scalars import flag, integer
from partita._threads import thread_count
from partita.graph._graph import Graph
from partita.mesh import _layers
from partita.mesh._blocks import CellBlock
from partita.mesh._cells import SPARSE, Cells, MeshLike, Rows, compacted, joined
from partita.mesh._fields import per_cell, vertex_weights
from partita.mesh._neighbours import kept_neighbours

# An array over the nodes may be this long, however few of them are in use.
_MOST_SPARSE_NODES = 1 << 27


class DualOptions(NamedTuple):
    """As for `dual_graph`."""

    common_nodes: int | None
    cell_weights: ArrayLike | str | None
    lower_cells: bool


def dual_graph(
    mesh: MeshLike,
    *,
    common_nodes: int | None = None,
    cell_weights: ArrayLike | str | None = None,
    lower_cells: bool = False,
    threads: int | None = None,
) -> Graph:
    """A vertex per cell of the highest dimension, and an edge between cells that share a facet.

    Args:
        mesh: A meshio mesh, an array of cells, or a list of such arrays.
        common_nodes: Joins the cells that share at least this many nodes instead.
        cell_weights: A weight or a row of weights per cell, or the name of a cell field. By
            default, those of a METIS element file, or ones.
        lower_cells: Also gives a vertex and neighbours to each shell, beam or point that bounds no
            other cell, or that has a weight. This is the graph that `partition_mesh` splits.
    """
    options = DualOptions(common_nodes, cell_weights, flag(lower_cells, "lower_cells"))
    return dual_of(mesh, options, thread_count(threads))[0]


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
    if cells.num_nodes > max(_MOST_SPARSE_NODES, SPARSE * entries):
        raise GraphError(
            f"node {cells.num_nodes - 1} is too large to index an array by; number the nodes"
            " again, with numpy.unique(cells, return_inverse=True)"
        )
    offsets, nodes = joined(blocks)
    return offsets, nodes.astype(np.int32, copy=False)


def dual_of(mesh: MeshLike, options: DualOptions, threads: int) -> tuple[Graph, Cells]:
    """The dual graph, and the cells with its vertices on top."""
    cells = Cells(mesh)
    given = cells.weights if options.cell_weights is None else options.cell_weights
    weights = None if given is None else per_cell(mesh, cells, given, "cell_weights")
    tries = _nodes_to_share(cells, options.common_nodes)
    if options.lower_cells:
        cells = _layers.with_working_cells(cells, weights)
    if options.common_nodes is None and (pairs := kept_neighbours(mesh, cells)) is not None:
        return _of_pairs(pairs, cells, weights), cells
    dual = _DualBuilder(cells, options.common_nodes is None, weights, threads)
    if cells.num_vertices > cells.num_highest:
        core = dual.of_dimensions(tries[0])
    elif options.lower_cells and cells.dimension < 0:
        core = dual.of_unknown_dimensions(tries)
    else:
        core = dual.of_one_dimension(tries)
    return Graph._wrap(core, cells.centres()), cells


def _of_pairs(pairs: Array, cells: Cells, weights: Array | None) -> Graph:
    flat, count = vertex_weights(cells, weights)
    return Graph.from_edges(
        pairs[pairs[:, 0] != pairs[:, 1]],
        num_vertices=cells.num_vertices,
        vertex_weights=flat if flat is None or count == 1 else flat.reshape(-1, count),
        coordinates=cells.centres(),
    )


def _nodes_to_share(cells: Cells, common_nodes: int | None) -> list[int]:
    """How many nodes may join two cells of the highest dimension, in the order to try."""
    if common_nodes is None and cells.dimension >= 0:
        # A facet has at least as many corners as the mesh has dimensions, and no lesser face has.
        return [max(cells.dimension, 1)]
    widest = max((int(np.diff(block.offsets).max()) for block in cells.top), default=0)
    if common_nodes is None:
        return _layers.facet_sizes(widest)
    if (common := integer(common_nodes, "common_nodes", least=1)) > max(widest, 1):
        raise ValueError(f"common_nodes is {common_nodes}, but no cell has over {widest} nodes")
    return [common]


class _DualBuilder:
    """The dual graph of the top cells, by each of the rules for neighbours."""

    def __init__(self, cells: Cells, by_corners: bool, weights: Array | None, threads: int) -> None:
        self._cells, self._threads = cells, threads
        self._weights = vertex_weights(cells, weights)
        compared = [
            block.corners() if by_corners else block.corners(below=cells.dimension)
            for block in cells.top
        ]
        rows = [joined(compared)]
        if cells.num_vertices > cells.num_highest:
            # A beam may end on a node of a solid that is no corner.
            rows.insert(0, joined(cells.top))
        rows, self._num_nodes = compacted(rows, cells.num_nodes)
        self._rows, self._compared = rows[0], CellBlock(*rows[-1])
        self._latest: tuple[int, _core.Graph] | None = None

    def of_one_dimension(self, tries: list[int]) -> _core.Graph:
        for common in tries:
            core = self._sharing(self._compared, common)
            # Tetrahedra that share three nodes have over a neighbour each; quadrilaterals do not.
            if 2 * core.num_edges > core.num_vertices:
                break
        return core

    def of_dimensions(self, common: int) -> _core.Graph:
        dimensions = _layers.dimensions(self._cells.top)
        is_highest = dimensions == self._cells.dimension
        return self._layered(np.where(is_highest, common, np.clip(dimensions, 1, common)))

    def of_unknown_dimensions(self, tries: list[int]) -> _core.Graph:
        kinds = _layers.kinds_of(self._cells.top)
        if kinds is not None:
            layers, is_loose = _layers.guessed_layers(self._compared, kinds, tries, self._sharing)
            if is_loose.any():
                loose = self._compared.selected(is_loose)[:2], layers[is_loose]
                if not _core.bounding_cells((self._rows, layers), loose, self._num_nodes).all():
                    return self._layered(layers)
            # A try that joins no kind of cell does not join the whole.
            tries = [common for common in tries if common <= layers.max()] or tries
        return self.of_one_dimension(tries)

    def _sharing(self, block: CellBlock, common: int) -> _core.Graph:
        if block is not self._compared:
            return _core.dual_graph(block[:2], self._num_nodes, common, (None, 1), self._threads)
        if self._latest is None or self._latest[0] != common:
            rows, weights = block[:2], self._weights
            core = _core.dual_graph(rows, self._num_nodes, common, weights, self._threads)
            self._latest = common, core
        return self._latest[1]

    def _layered(self, layers: Array) -> _core.Graph:
        mesh, compared = (self._rows, layers.astype(np.uint32)), self._compared[:2]
        return _core.layered_dual_graph(
            mesh, compared, self._num_nodes, self._weights, self._threads
        )
