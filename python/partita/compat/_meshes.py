"""A mesh partitioned as METIS defines it: through its dual graph, or through its nodal graph."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from partita import _core
from partita._arrays import Array, Labels
from partita.compat._settings import Settings
from partita.engine._balance import Balance, as_targets
from partita.graph._graph import Graph
from partita.mesh._cells import Cells
from partita.mesh._elements import Elements
from partita.mesh._graphs import dual_graph, indexed_by_node, nodal_graph

# The cells on a border take turns to change parts, and the loads are counted between turns. More
# turns overshoot less and take longer.
_TURNS = 32
_PASSES = 4


class MeshLabels(NamedTuple):
    """`cost` is the cut or the volume of the graph that was split. An unused node has label -1."""

    cost: int | float
    cells: Labels
    nodes: Labels


def split_dual(
    settings: Settings, mesh: Elements, k: int, targets: ArrayLike | None, ncommon: int
) -> MeshLabels:
    """Balances the cells. Each node joins the part that has most of its cells."""
    cells = Cells(mesh)
    graph = metis_dual_graph(mesh, ncommon)
    labels = settings.labels(graph, k, targets)
    rows, nothing = indexed_by_node(cells, cells.top), indexed_by_node(cells, [])
    _, node_labels = _core.follow_cells(rows, labels, nothing, cells.num_nodes)
    return MeshLabels(settings.cost(graph, labels), labels, node_labels)


def split_nodal(
    settings: Settings, mesh: Elements, k: int, targets: ArrayLike | None
) -> MeshLabels:
    """Balances the nodes that are in use. Each cell joins the part of one of its nodes."""
    cells = Cells(mesh)
    offsets, nodes = indexed_by_node(cells, cells.top)
    is_used = _is_used(cells, nodes)
    nodes = (np.cumsum(is_used, dtype=np.int32) - 1)[nodes]
    graph = nodal_graph(Elements(offsets, nodes))
    labels = settings.labels(graph, k, targets)
    node_labels = np.full(cells.num_nodes, -1, np.int32)
    node_labels[is_used] = labels
    shares = Balance(targets=as_targets(targets, k)).shares(k)
    sizes = np.full(k, 1 / k) if shares is None else np.array(shares[0], np.float64)
    cell_labels = _follow_nodes(offsets, labels[nodes], sizes)
    return MeshLabels(settings.cost(graph, labels), cell_labels, node_labels)


def unsplit(mesh: Elements) -> MeshLabels:
    """The whole mesh in one part, which takes no graph."""
    cells = Cells(mesh)
    _, nodes = indexed_by_node(cells, cells.top)
    node_labels = _is_used(cells, nodes).astype(np.int32) - 1
    return MeshLabels(0, np.zeros(cells.num_cells, np.int32), node_labels)


def metis_dual_graph(mesh: Elements, ncommon: int) -> Graph:
    """Joins the cells that share `ncommon` nodes, or all but one of the nodes of either."""
    needs = np.clip(np.diff(mesh.offsets) - 1, 1, max(ncommon, 1))
    levels = np.unique(needs).tolist()
    if len(levels) <= 1:
        return dual_graph(mesh, common_nodes=max(levels, default=1))
    edges = []
    for level in levels:
        graph = dual_graph(mesh, common_nodes=level)
        degrees: Array = np.diff(graph._core.indptr().astype(np.int64))
        tails = np.repeat(np.arange(len(needs)), degrees)
        edges.append(np.column_stack([tails, graph._core.indices()])[needs[tails] == level])
    return Graph.from_edges(
        np.concatenate(edges), num_vertices=len(needs), vertex_weights=mesh.weights
    )


def _is_used(cells: Cells, nodes: Array) -> Array:
    is_used = np.zeros(cells.num_nodes, bool)
    is_used[nodes] = True
    return is_used


def _follow_nodes(offsets: Array, corners: Labels, shares: Array) -> Labels:
    """Each cell's part, given the part of each of its nodes in `corners`.

    A cell starts in the part with most of its nodes. One on a border then leaves a part that has
    more than its share of cells, for the emptiest part among its nodes'.
    """
    labels: Labels = corners[offsets[:-1]]
    cell_of = np.repeat(np.arange(len(labels)), np.diff(offsets))
    is_border = np.zeros(len(labels), bool)
    is_border[cell_of[corners != labels[cell_of]]] = True
    on_border = is_border[cell_of]
    pairs = cell_of[on_border] * len(shares) + corners[on_border]
    pairs, votes = np.unique(pairs, return_counts=True)
    cells, parts = np.divmod(pairs, len(shares))
    chosen = _least_of_each(cells, -votes)
    labels[cells[chosen]] = parts[chosen]

    dues = shares * len(labels)
    loads = np.bincount(labels, minlength=len(shares))
    turn_of = (np.cumsum(is_border) % _TURNS)[cells]
    turns = [(cells[turn_of == turn], parts[turn_of == turn]) for turn in np.unique(turn_of)]
    for cells, parts in turns * _PASSES:
        fills = (loads[parts] + 1) / dues[parts]
        chosen = _least_of_each(cells, fills)
        movers, old, new = cells[chosen], labels[cells[chosen]], parts[chosen]
        helps = (loads[old] > dues[old]) & (fills[chosen] < loads[old] / dues[old])
        np.subtract.at(loads, old[helps], 1)
        np.add.at(loads, new[helps], 1)
        labels[movers[helps]] = new[helps]
    return labels


def _least_of_each(groups: Array, keys: Array) -> Array:
    """The place of the least key in each group. `groups` is sorted."""
    order: Array = np.lexsort((keys, groups))
    return order[np.flatnonzero(np.diff(groups, prepend=-1))]
