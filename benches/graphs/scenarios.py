"""The weights and machines that turn a plain graph into a simulation's problem."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy.sparse import csgraph

from benches.graphs.csr import AnyInts, Csr

# As in Karypis and Kumar's experiments with several constraints.
REGIONS, CONSTRAINTS, HEAVIEST = 16, 3, 19
HOT_SHARE = 0.1
# All the machines are grids: a 6-cube has two processors along each of six axes.
MACHINES = {"5-cube": (2,) * 5, "6-cube": (2,) * 6, "4x8 mesh": (4, 8), "8x8 mesh": (8, 8)}


def components(graph: Csr) -> tuple[int, AnyInts]:
    return csgraph.connected_components(graph.to_scipy(), directed=False)


def is_connected(graph: Csr) -> bool:
    return components(graph)[0] == 1


def regions(graph: Csr, generator: np.random.Generator) -> AnyInts:
    """Grown breadth first from random vertices. A component without one joins a random region."""
    starts = np.sort(generator.choice(graph.num_vertices, REGIONS, replace=False))
    *_, nearest = csgraph.dijkstra(
        graph.to_scipy(), indices=starts, unweighted=True, min_only=True, return_predecessors=True
    )
    count, component = components(graph)
    adopted = generator.integers(REGIONS, size=count)[component]
    return np.where(nearest < 0, adopted, np.searchsorted(starts, nearest))


def with_regional_weights(graph: Csr, seed: int = 0) -> Csr:
    """Three weights per vertex, the same throughout each region."""
    generator = np.random.default_rng(seed)
    vectors = generator.integers(1, HEAVIEST + 1, (REGIONS, CONSTRAINTS), dtype=np.int32)
    return replace(graph, vertex_weights=vectors[regions(graph, generator)])


def with_hot_spot(graph: Csr, seed: int = 0) -> Csr:
    """Twice the weight in the tenth nearest to a random vertex of the largest component."""
    component = components(graph)[1]
    largest = np.flatnonzero(component == np.bincount(component).argmax())
    centre = np.random.default_rng(seed).choice(largest)
    order = csgraph.breadth_first_order(graph.to_scipy(), centre, return_predecessors=False)
    factors = np.ones(graph.num_vertices, dtype=np.int32)
    factors[order[: round(HOT_SHARE * graph.num_vertices)]] = 2
    weights = factors if graph.vertex_weights is None else factors * graph.vertex_weights
    return replace(graph, vertex_weights=weights)
