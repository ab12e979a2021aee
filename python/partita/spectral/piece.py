"""The part of the graph that one step of the recursion works on."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse import csgraph

__all__: list[str] = []

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Piece:
    """A graph as flat arrays: each edge in both directions, sorted by source, of positive weight.

    On a coarsest graph, indexing a SciPy matrix would take longer than all the other work.
    """

    vertex_weights: Floats
    sources: Indices
    neighbors: Indices
    edge_weights: Floats

    @property
    def num_vertices(self) -> int:
        return len(self.vertex_weights)

    def degrees(self) -> Floats:
        """The weight of the edges at each vertex."""
        sums = np.bincount(self.sources, self.edge_weights, self.num_vertices)
        return sums.astype(np.float64, copy=False)

    def adjacency(self) -> sparse.csr_array[np.float64]:
        n = self.num_vertices
        # The graph routines of older SciPy releases take 32-bit indices only.
        index_type: type[np.signedinteger[Any]] = (
            np.int32 if len(self.sources) < 2**31 else np.int64
        )
        indptr = np.searchsorted(self.sources, np.arange(n + 1)).astype(index_type)
        indices = self.neighbors.astype(index_type)
        return sparse.csr_array((self.edge_weights, indices, indptr), shape=(n, n))

    def induced(self, keep: Mask) -> Piece:
        """The subgraph of the marked vertices, numbered in their present order."""
        new_of_old = np.cumsum(keep, dtype=np.intp) - 1
        inside = keep[self.sources] & keep[self.neighbors]
        return Piece(
            self.vertex_weights[keep],
            new_of_old[self.sources[inside]],
            new_of_old[self.neighbors[inside]],
            self.edge_weights[inside],
        )

    def connected(self) -> Piece:
        """The piece with its components chained by the fewest edges, each as light as any other.

        Otherwise its lowest eigenvectors are constant on each component, and order nothing.
        """
        count, components = csgraph.connected_components(self.adjacency(), connection="strong")
        if count == 1:
            return self
        ends = np.unique(components, return_index=True)[1]
        weight = self.edge_weights.min() if len(self.edge_weights) else 1.0
        sources = np.concatenate([self.sources, ends[:-1], ends[1:]])
        neighbors = np.concatenate([self.neighbors, ends[1:], ends[:-1]])
        weights = np.concatenate([self.edge_weights, np.full(2 * (count - 1), weight)])
        order = np.argsort(sources, kind="stable")
        return Piece(self.vertex_weights, sources[order], neighbors[order], weights[order])
