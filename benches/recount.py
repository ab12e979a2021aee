"""The judge: cut and balance from the labels alone, in NumPy."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from benches.csr import AnyInts, Csr

IMBALANCE = 0.03


@dataclass(frozen=True)
class Score:
    cut: int
    load: float  # the heaviest part over the rounded-up average
    balanced: bool


def recount(graph: Csr, labels: AnyInts, k: int) -> Score:
    if labels.shape != (graph.num_vertices,) or labels.min() < 0 or labels.max() >= k:
        raise ValueError(f"the labels are not {graph.num_vertices} parts from 0 to {k - 1}")
    crossing = np.repeat(labels, np.diff(graph.indptr)) != labels[graph.indices]
    twice_cut = (
        np.count_nonzero(crossing)
        if graph.edge_weights is None
        else graph.edge_weights[crossing].sum(dtype=np.int64)
    )
    part_weights = np.bincount(labels, graph.vertex_weights, k).astype(np.int64)
    heaviest, average = int(part_weights.max()), -(-int(part_weights.sum()) // k)
    limit = math.floor((1 + Fraction(str(IMBALANCE))) * average)
    return Score(int(twice_cut) // 2, heaviest / max(average, 1), heaviest <= limit)
