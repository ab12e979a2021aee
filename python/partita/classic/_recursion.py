"""Any number of parts by repeated division (Hendrickson and Leland 1995, section 2)."""

import itertools
import math
from collections import deque
from collections.abc import Callable, Sequence
from fractions import Fraction

import numpy as np
from scipy import sparse

from partita import _core
from partita._arrays import Array, Labels
from partita.classic import _part_groups
from partita.classic._step import Sets, Step
from partita.engine._topology import Topology
from partita.graph._graph import Graph
from partita.spectral.piece import Floats, Piece


def recurse(
    graph: Graph,
    shares: Sequence[Fraction],
    divide: Callable[[Step], Labels],
    *,
    topology: Topology | None,
    ways: int,
    seed: int,
) -> Labels:
    """Divides blocks breadth first, so that each step sees how its neighbours were divided."""
    whole, n = _core.Block.of(graph._core), graph.num_vertices
    targets = _part_targets(whole.weight, shares)
    parts = np.flatnonzero([share > 0 for share in shares])
    propagation = None if topology is None else _TerminalPropagation(whole, topology)
    rng = np.random.default_rng(seed)
    # A vertex is labelled with the first of the parts that it may still end in.
    labels = np.full(n, parts[0], np.int32)
    groups_by_label = {int(parts[0]): parts}
    waiting = deque([(whole, np.arange(n), parts)] if len(parts) > 1 else [])
    while waiting:
        block, vertices, parts = waiting.popleft()
        if propagation is None and len(vertices) == len(parts):
            # Every edge is cut in any case, so the heaviest vertex goes to the largest target.
            by_weight = np.argsort(Piece(*block.arcs()).vertex_weights, kind="stable")
            labels[vertices[by_weight]] = parts[np.argsort(targets[parts], kind="stable")]
            continue
        groups = _part_groups.divide(
            parts, ways, None if propagation is None else propagation.costs
        )
        if propagation is None:
            costs, terminals = 1 - np.eye(len(groups)), np.empty(0)
        else:
            costs = _part_groups.metric(propagation.costs, groups)
            terminals = propagation.propagate(vertices, groups, labels, groups_by_label)
        wanted = _apportion(block.weight, [int(targets[group].sum()) for group in groups])
        sets = Sets(wanted, list(map(len, groups)), costs.ravel(), terminals.ravel())
        chosen = divide(Step(block, vertices, sets, propagation is not None, rng))
        children = block.split(chosen, len(groups))
        for index, (child, group) in enumerate(zip(children, groups, strict=True)):
            members = vertices[chosen == index]
            labels[members], groups_by_label[int(group[0])] = group[0], group
            if len(group) > 1:
                waiting.append((child, members, group))
    return labels


def _apportion(total: int, sizes: Sequence[int | Fraction]) -> list[int]:
    """Whole numbers that sum to `total`, each less than 1 from its proportion."""
    ends = list(itertools.accumulate(sizes if any(sizes) else [1] * len(sizes), initial=0))
    marks = [total * end // ends[-1] for end in ends]
    return [stop - start for start, stop in itertools.pairwise(marks)]


def _part_targets(total: int, shares: Sequence[Fraction]) -> Array:
    """The target weight of each part: at least 1 if its share is above 0 and the total allows."""
    targets = np.array(_apportion(total, shares), np.int64)
    starved = np.flatnonzero((targets == 0) & [share > 0 for share in shares])
    if len(starved) and total >= np.count_nonzero(targets) + len(starved):
        surplus = targets - np.array([math.floor(total * share) for share in shares])
        for part in starved:
            giver = np.where(targets > 1, surplus, -total).argmax()
            targets[[giver, part]] += (-1, 1)
            surplus[giver] -= 1
    return targets


class _TerminalPropagation:
    """Terminal propagation: the edges out of a block draw its vertices towards some sets."""

    def __init__(self, whole: _core.Block, topology: Topology) -> None:
        self.adjacency = Piece(*whole.arcs()).adjacency()
        costs = topology.to_numpy().astype(np.float64)
        # Scaling by a power of two keeps whole costs exact.
        self.costs = np.ldexp(costs, -math.frexp(costs.max())[1])

    def propagate(
        self, vertices: Array, groups: list[Array], labels: Labels, by_label: dict[int, Array]
    ) -> Floats:
        """For each vertex and set, the mean cost of the vertex's edges to other blocks."""
        edges = self.adjacency[vertices].tocoo()
        leaving = labels[edges.col] != labels[vertices[0]]
        others, columns = np.unique(labels[edges.col[leaving]], return_inverse=True)
        means = _part_groups.mean_costs(self.costs, groups, [by_label[other] for other in others])
        entries = (edges.data[leaving], (edges.row[leaving], columns))
        connections = sparse.csr_array(entries, shape=(len(vertices), len(others)))
        return np.asarray(connections @ (means - means.min(axis=0)).T)
