"""The judge: every figure from the labels alone, in NumPy and SciPy."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from scipy import sparse
from scipy.optimize import linear_sum_assignment
from scipy.sparse import csgraph

from benches.graphs.csr import AnyInts, Csr

IMBALANCE = 0.03


@dataclass(frozen=True)
class Score:
    cut: int
    load: float  # the heaviest part over the rounded-up average, in the worst constraint
    balanced: bool
    lightest: float  # the lightest part over the rounded-down average, in the worst constraint


def recount(graph: Csr, labels: AnyInts, k: int, imbalance: float = IMBALANCE) -> Score:
    if labels.shape != (graph.num_vertices,) or labels.min() < 0 or labels.max() >= k:
        raise ValueError(f"the labels are not {graph.num_vertices} parts from 0 to {k - 1}")
    here, there = _ends(graph, labels)
    load, balanced, lightest = 0.0, True, 1.0
    for weights in [None] if graph.vertex_weights is None else _columns(graph.vertex_weights):
        part_weights = np.bincount(labels, weights, k).astype(np.int64)
        heaviest, average = int(part_weights.max()), -(-int(part_weights.sum()) // k)
        load = max(load, heaviest / max(average, 1))
        if least := int(part_weights.sum()) // k:
            lightest = min(lightest, int(part_weights.min()) / least)
        balanced &= heaviest <= math.floor((1 + Fraction(str(imbalance))) * average)
    return Score(_edge_total(graph, here != there), load, balanced, lightest)


def volume(graph: Csr, labels: AnyInts, k: int) -> int:
    """The number of other parts that a vertex has a neighbour in, summed over the vertices."""
    here, there = _ends(graph, labels)
    return len(np.unique((graph.sources().astype(np.int64) * k + there)[here != there]))


def mean_neighbors(graph: Csr, labels: AnyInts, k: int) -> float:
    here, there = _ends(graph, labels)
    return len(np.unique((here.astype(np.int64) * k + there)[here != there])) / k


def mapping_cost(graph: Csr, labels: AnyInts, shape: Sequence[int]) -> int:
    """Edge weight times the steps between its two parts, on a grid of parts of this shape."""
    here, there = (np.array(np.unravel_index(end, shape)) for end in _ends(graph, labels))
    return _edge_total(graph, np.abs(here - there).sum(axis=0))


def parts_are_connected(graph: Csr, labels: AnyInts) -> bool:
    inside = np.equal(*_ends(graph, labels))
    edges = inside[inside], (graph.sources()[inside], graph.indices[inside])
    pieces, _ = csgraph.connected_components(sparse.csr_array(edges, shape=2 * labels.shape))
    return pieces == len(np.unique(labels))


def moved(graph: Csr, old: AnyInts, new: AnyInts) -> int:
    return int(np.bincount(old != new, graph.vertex_weights, 2)[1])


def relabelled(graph: Csr, old: AnyInts, new: AnyInts, k: int) -> AnyInts:
    """The parts of `new`, numbered so that the least weight leaves its old part."""
    shared = np.bincount(new * k + old, graph.vertex_weights, k * k).reshape(k, k)
    return linear_sum_assignment(shared, maximize=True)[1][new]


def _columns(weights: AnyInts) -> AnyInts:
    return weights.reshape(len(weights), -1).T


def _ends(graph: Csr, labels: AnyInts) -> tuple[AnyInts, AnyInts]:
    return np.repeat(labels, np.diff(graph.indptr)), labels[graph.indices]


def _edge_total(graph: Csr, factors: np.ndarray) -> int:
    terms = factors if graph.edge_weights is None else factors * graph.edge_weights
    return int(terms.sum(dtype=np.int64)) // 2
