"""What a search minimises, measured in the caller's own numbers."""

from typing import NamedTuple

import numpy as np

from partita._arrays import Array, Labels
from partita.engine._topology import Topology
from partita.graph._graph import Graph

OBJECTIVES = ("cut", "volume")


class Objective(NamedTuple):
    name: str = "cut"
    topology: Topology | None = None


CUT: Objective = Objective()


def checked_objective(name: str, topology: Topology | None) -> Objective:
    if not isinstance(name, str) or name not in OBJECTIVES:
        raise ValueError(f'objective must be "cut" or "volume", not {name!r}')
    return CUT if name == "cut" and topology is None else Objective(name, topology)


def mapped_cut(quotient: Graph, topology: Topology) -> int | float:
    """The sum, over the pairs of parts, of the weight between them times their cost."""
    first, second = _arcs(quotient)
    once, weights = first < second, quotient._core.edge_weights()
    costs = topology._between(first[once], second[once])
    return _weighted_sum(costs, None if weights is None else weights[once])


def mapped_volume(graph: Graph, labels: Labels, topology: Topology) -> int | float:
    """The sum, over the vertices, of size times the costs to the other parts next to each."""
    senders, neighbors = _arcs(graph)
    parts = labels[neighbors]
    crossing = labels[senders] != parts
    messages = np.unique(senders[crossing] * topology.k + parts[crossing])
    senders, parts = np.divmod(messages, topology.k)
    return _weighted_sum(topology._between(labels[senders], parts), graph.vertex_sizes[senders])


def migrated_weight(graph: Graph, homes: Labels, labels: Labels) -> int | float:
    """The weight, summed over the constraints, of the vertices that left their old part."""
    moved = graph.vertex_weights[(homes >= 0) & (homes != labels)]
    total: int | float = sum(np.atleast_1d(moved.sum(axis=0)).tolist())
    return total


def _arcs(graph: Graph) -> tuple[Array, Labels]:
    degrees = np.diff(graph._core.indptr())
    return np.repeat(np.arange(graph.num_vertices, dtype=np.int64), degrees), graph._core.indices()


def _weighted_sum(costs: Array, weights: Array | None) -> int | float:
    if weights is None:
        weights = np.ones(len(costs), np.int64)
    with np.errstate(over="ignore"):
        rough = float((costs.astype(np.float64) * weights).sum())
    if "f" in (costs.dtype.kind, weights.dtype.kind):
        return rough
    # Python's integers take over where the products could pass 64 bits.
    exact = np.int64 if rough < 2.0**62 and weights.min(initial=0) >= 0 else object
    return int((costs.astype(exact) * weights.astype(exact)).sum())
