"""The graph."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from os import PathLike
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from partita import _pickling
from partita._arrays import Array, as_indices, numbers, read_only, weight_vector
from partita._core import Graph as CoreGraph
from partita._errors import GraphError
from partita._scalars import integer
from partita._threads import thread_count
from partita.graph import _frames, _sources

if TYPE_CHECKING:
    from scipy.sparse import csr_array

# A Graph, a SciPy sparse matrix, a square array, a NetworkX graph or a pandas table of edges.
GraphLike: TypeAlias = Any

MOST_VERTICES = 2**31 - 1
SYSTEM_MATRIX_HINT = "for a system matrix, use Graph.from_matrix(matrix)"


class Graph:
    """An undirected, immutable graph that owns one validated copy of its input.

    `adjacency` is a SciPy sparse matrix or a square array whose values are the edge weights. A
    stored zero is an edge of weight 0, and the diagonal is ignored. An asymmetric matrix is an
    error, unless `symmetrize` is set: then each edge keeps the larger of its two weights.

    `vertex_weights` has shape (n,), or (n, c) for c constraints. `vertex_sizes` is the data that
    each vertex sends, and weights the volume. `coordinates` has shape (n, d).
    """

    __slots__ = ("__weakref__", "_coordinates", "_core", "_names", "_sizes", "_weights")

    _core: CoreGraph
    _coordinates: Array | None
    _names: tuple[Hashable, ...] | None
    # Copied out of the core on first use.
    _weights: Array | None
    _sizes: Array | None

    def __init__(
        self,
        adjacency: Any,
        *,
        vertex_weights: ArrayLike | None = None,
        vertex_sizes: ArrayLike | None = None,
        coordinates: ArrayLike | None = None,
        symmetrize: bool = False,
    ) -> None:
        if _sources.is_networkx(adjacency):
            raise TypeError("Graph takes a matrix; for a NetworkX graph, use Graph.from_networkx")
        vertices = _sources.vertex_arrays(vertex_weights, vertex_sizes)
        self._hold(_from_adjacency(adjacency, vertices, symmetrize, thread_count()), coordinates)

    def _hold(
        self,
        core: CoreGraph,
        coordinates: ArrayLike | None,
        names: tuple[Hashable, ...] | None = None,
    ) -> None:
        if coordinates is not None:
            coordinates = _sources.copied_coordinates(coordinates, core.num_vertices)
        self._core, self._coordinates, self._names = core, coordinates, names
        self._weights = self._sizes = None

    @classmethod
    def _wrap(
        cls,
        core: CoreGraph,
        coordinates: ArrayLike | None = None,
        names: tuple[Hashable, ...] | None = None,
    ) -> Graph:
        graph = cls.__new__(cls)
        graph._hold(core, coordinates, names)
        return graph

    @classmethod
    def from_csr(
        cls,
        indptr: ArrayLike,
        indices: ArrayLike,
        edge_weights: ArrayLike | None = None,
        *,
        vertex_weights: ArrayLike | None = None,
        vertex_sizes: ArrayLike | None = None,
        coordinates: ArrayLike | None = None,
        symmetrize: bool = False,
    ) -> Graph:
        """The graph in which v has the neighbours `indices[indptr[v]:indptr[v + 1]]`.

        A row may be in any order. A neighbour listed twice keeps its largest weight.
        """
        rows = _sources.csr_rows(indptr, indices, edge_weights)
        vertices = _sources.vertex_arrays(vertex_weights, vertex_sizes)
        core = CoreGraph.from_csr(rows, vertices, False, symmetrize, thread_count())
        return cls._wrap(core, coordinates)

    @classmethod
    def from_edges(
        cls,
        edges: ArrayLike,
        edge_weights: ArrayLike | None = None,
        *,
        num_vertices: int | None = None,
        vertex_weights: ArrayLike | None = None,
        vertex_sizes: ArrayLike | None = None,
        coordinates: ArrayLike | None = None,
    ) -> Graph:
        """The graph of an (m, 2) array of edges, or of a (2, m) array where m is not 2.

        An edge given in both directions, or repeated, is one edge and keeps its largest weight.
        `num_vertices` defaults to one more than the largest vertex.
        """
        pairs = numbers(edges, "edges")
        # A table has an edge in each row, even if it has only two.
        if pairs.ndim == 2 and len(pairs) == 2 != pairs.shape[1] and not hasattr(edges, "columns"):
            pairs = pairs.T
        if pairs.shape[1:] != (2,) and pairs.shape != (0,):
            raise GraphError(f"edges must have shape (m, 2) or (2, m), not {pairs.shape}")
        ends = as_indices(pairs, "edges")
        if num_vertices is None:
            count = int(ends.max(initial=-1)) + 1
        else:
            count = integer(num_vertices, "num_vertices", least=0)
        if count > MOST_VERTICES:
            raise GraphError(f"vertex {count - 1} is past the last possible, {MOST_VERTICES - 1}")
        weights = None if edge_weights is None else weight_vector(edge_weights, "edge_weights")
        vertices = _sources.vertex_arrays(vertex_weights, vertex_sizes)
        core = CoreGraph.from_edges(count, ends, weights, vertices, thread_count())
        return cls._wrap(core, coordinates)

    @classmethod
    def from_edge_index(
        cls,
        edge_index: ArrayLike,
        edge_weights: ArrayLike | None = None,
        *,
        num_vertices: int | None = None,
        vertex_weights: ArrayLike | None = None,
        vertex_sizes: ArrayLike | None = None,
        coordinates: ArrayLike | None = None,
    ) -> Graph:
        """As `from_edges`, for a (2, m) array or tensor with an edge in each column."""
        ends = numbers(edge_index, "edge_index")
        if ends.ndim != 2 or len(ends) != 2:
            raise GraphError(f"edge_index must have shape (2, m), not {ends.shape}")
        return cls.from_edges(
            ends.T,
            edge_weights,
            num_vertices=num_vertices,
            vertex_weights=vertex_weights,
            vertex_sizes=vertex_sizes,
            coordinates=coordinates,
        )

    @classmethod
    def from_matrix(
        cls,
        matrix: Any,
        *,
        weights: str | None = None,
        vertex_weights: ArrayLike | None = None,
        vertex_sizes: ArrayLike | None = None,
        coordinates: ArrayLike | None = None,
    ) -> Graph:
        """The graph of a system matrix: the stored pattern of A and its transpose together.

        With `weights="abs"`, an edge weighs the larger of |A[i, j]| and |A[j, i]|. A rectangular
        matrix gives its bipartite graph, rows first.
        """
        rows = _sources.system_rows(matrix, weights)
        vertices = _sources.vertex_arrays(vertex_weights, vertex_sizes)
        core = CoreGraph.from_csr(rows, vertices, False, True, thread_count())
        return cls._wrap(core, coordinates)

    @classmethod
    def from_networkx(
        cls,
        graph: Any,
        *,
        weight: Hashable | None = "weight",
        vertex_weight: Hashable | None = None,
    ) -> Graph:
        """A NetworkX graph, with its nodes in order and their keys as `names`.

        `weight` and `vertex_weight` name attributes. An edge without its attribute weighs 1.
        Parallel edges add up; of two directions, the heavier is kept.
        """
        if not _sources.is_networkx(graph):
            raise TypeError(f"expected a NetworkX graph, not {type(graph).__name__}")
        edges, edge_weights = _sources.networkx_edges(graph, weight)
        weights = None
        if vertex_weight is not None:
            weights = _sources.networkx_vertex_weights(graph, vertex_weight)
        result = cls.from_edges(
            edges, edge_weights, num_vertices=len(graph), vertex_weights=weights
        )
        result._names = tuple(graph)
        return result

    @classmethod
    def from_pandas(cls, table: Any, *, columns: Sequence[str | int] | None = None) -> Graph:
        """A pandas `DataFrame` with an edge a row, read as `read_graph` reads a table.

        `columns` picks the two ends and any weight, by name or by number from 1. By default they
        are found by their names, and then by their content.
        """
        if not _frames.is_frame(table):
            raise TypeError(f"expected a pandas DataFrame, not {type(table).__name__}")
        edges = _frames.frame_edges(table, columns)
        result = cls.from_edges(edges.ends, edges.weights, num_vertices=edges.num_vertices)
        result._names = edges.names
        return result

    @property
    def num_vertices(self) -> int:
        return self._core.num_vertices

    @property
    def num_edges(self) -> int:
        return self._core.num_edges

    @property
    def vertex_weights(self) -> Array:
        """Shape (n,), or (n, c) for several constraints. Ones if none were given."""
        if self._weights is None:
            self._weights = self._per_vertex(self._core.vertex_weights(), self._core.constraints)
        return self._weights

    @property
    def vertex_sizes(self) -> Array:
        """Shape (n,). Ones if none were given."""
        if self._sizes is None:
            self._sizes = self._per_vertex(self._core.vertex_sizes(), 1)
        return self._sizes

    def _per_vertex(self, values: Array | None, columns: int) -> Array:
        if values is None:
            values = np.ones(self.num_vertices, np.int64)
        return read_only(values if columns == 1 else values.reshape(-1, columns))

    @property
    def coordinates(self) -> Array | None:
        """Shape (n, d), or None."""
        return self._coordinates

    @property
    def names(self) -> tuple[Hashable, ...] | None:
        """Each vertex's key in the source, or None if the source only numbered its vertices."""
        return self._names

    def to_scipy(self) -> csr_array[Any, tuple[int, int]]:
        """A new symmetric matrix of the edge weights, int64 or float64, with sorted rows."""
        from scipy.sparse import csr_array

        indptr: Array = self._core.indptr()
        indices, weights = self._core.indices(), self._core.edge_weights()
        if len(indices) < 2**31:
            indptr = indptr.astype(np.int32)
        if weights is None:
            weights = np.ones(len(indices), np.int64)
        return csr_array((weights, indices, indptr), shape=(self.num_vertices, self.num_vertices))

    def __repr__(self) -> str:
        return f"<Graph: {self.num_vertices:,} vertices, {self.num_edges:,} edges>"

    def __getstate__(self) -> dict[str, Any]:
        return _pickling.stamped(
            indptr=self._core.indptr(),
            indices=self._core.indices(),
            edge_weights=self._core.edge_weights(),
            vertex_weights=None if self._core.vertex_weights() is None else self.vertex_weights,
            vertex_sizes=self._core.vertex_sizes(),
            coordinates=self._coordinates,
            names=self._names,
        )

    def __setstate__(self, state: dict[str, Any]) -> None:
        _pickling.check_format(state)
        rows = _sources.csr_rows(state["indptr"], state["indices"], state["edge_weights"])
        vertices = _sources.vertex_arrays(state["vertex_weights"], state["vertex_sizes"])
        self._hold(restored(rows, vertices), state["coordinates"], state["names"])


def restored(rows: _sources.Rows, vertices: _sources.VertexArrays) -> CoreGraph:
    """Rebuilds a graph from the arrays of an earlier one, or of a piece of one."""
    return CoreGraph.restored(rows, vertices, thread_count())


def _from_adjacency(
    adjacency: Any, vertices: _sources.VertexArrays, symmetrize: bool, threads: int
) -> CoreGraph:
    rows, add_repeats = _sources.adjacency_rows(adjacency)
    try:
        return CoreGraph.from_csr(rows, vertices, add_repeats, symmetrize, threads)
    except GraphError as error:
        if "symmetrize" in str(error):
            raise GraphError(f"{error}; {SYSTEM_MATRIX_HINT}") from None
        raise


def as_graph(source: GraphLike, threads: int) -> Graph:
    if isinstance(source, Graph):
        return source
    if _sources.is_networkx(source):
        return Graph.from_networkx(source)
    if _frames.is_edge_table(source):
        return Graph.from_pandas(source)
    if _sources.is_sparse(source) or isinstance(source, list | tuple) or hasattr(source, "shape"):
        return Graph._wrap(_from_adjacency(source, (None, 1, None), False, threads))
    hint = "; read_graph(path) reads a file" if isinstance(source, str | PathLike) else ""
    if hasattr(source, "cells") or hasattr(source, "offsets"):
        hint = "; partition_mesh splits a mesh, and dual_graph gives its graph"
    raise TypeError(
        f"expected a Graph, a SciPy matrix or a NetworkX graph, not {type(source).__name__}{hint}"
    )


def as_searchable_graph(source: GraphLike, threads: int) -> Graph:
    """As `as_graph`, and no edge weighs less than 0."""
    graph = as_graph(source, threads)
    if edge := graph._core.negative_edge:
        is_matrix = graph is not source and not _sources.is_networkx(source)
        hint = f"; {SYSTEM_MATRIX_HINT}" if is_matrix else ""
        raise GraphError(f"edge {edge} has a negative weight{hint}")
    return graph
