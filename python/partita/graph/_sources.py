"""Matrices, NetworkX graphs and vertex data, as the arrays from which the core builds a graph."""

import sys
from collections.abc import Hashable
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from partita._arrays import Array, as_weights, index_vector, numbers, read_only, weight_vector
from partita._errors import GraphError
from partita.graph._sparse import csr_copy

VertexArrays: TypeAlias = tuple[Array | None, int, Array | None]


class Rows(NamedTuple):
    indptr: Array
    indices: Array
    weights: Array | None


def is_sparse(value: object) -> bool:
    # A caller who has such an object has already imported its library, so nothing is imported here.
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(value))


def is_networkx(value: object) -> bool:
    networkx = sys.modules.get("networkx")
    return networkx is not None and isinstance(value, networkx.Graph)


def csr_rows(indptr: ArrayLike, indices: ArrayLike, weights: ArrayLike | None) -> Rows:
    return Rows(
        index_vector(indptr, "indptr"),
        index_vector(indices, "indices"),
        None if weights is None else weight_vector(weights, "edge_weights"),
    )


def adjacency_rows(adjacency: Any) -> tuple[Rows, bool]:
    """The rows of a square matrix, and whether its repeated entries add up."""
    sparse = is_sparse(adjacency)
    matrix = adjacency if sparse else numbers(adjacency, "the adjacency matrix")
    shape = matrix.shape
    if len(shape) != 2 or shape[0] != shape[1]:
        raise GraphError(
            f"an adjacency matrix must be square, not of shape {shape}; Graph.from_edges"
            " takes a list of edges, and Graph.from_matrix(matrix) a rectangular matrix"
        )
    if matrix.dtype.kind == "c":
        raise GraphError("edge weights cannot be complex; use Graph.from_matrix(matrix)")
    indptr, indices, data = _compressed(matrix, transposed_is_fine=True)
    # Checking whether all weights are 1 is cheaper than converting them to 64 bits.
    ones = data.itemsize < 8 and len(data) == len(indices) and bool((data == 1).all())
    return csr_rows(indptr, indices, None if ones else data), data.dtype.kind != "b"


def system_rows(matrix: Any, weights: str | None) -> Rows:
    """The rows of a system matrix's graph, still to be symmetrized."""
    if not (weights is None or (isinstance(weights, str) and weights == "abs")):
        raise ValueError(f'weights must be None or "abs", not {weights!r}')
    if not is_sparse(matrix) and not (isinstance(matrix, np.ndarray) and matrix.dtype.kind == "c"):
        matrix = numbers(matrix, "the matrix")
    if len(matrix.shape) != 2:
        raise GraphError(f"a matrix must have two axes, not shape {matrix.shape}")
    if weights and is_sparse(matrix):
        # Repeated entries add up before their sign is dropped.
        matrix = csr_copy(matrix)
        matrix.sum_duplicates()
    height, width = matrix.shape
    indptr, indices, data = _compressed(matrix, transposed_is_fine=height == width)
    if height != width:
        if indices.min(initial=0) < 0:
            raise GraphError(f"the sparse matrix is damaged: it has column {indices.min()}")
        indptr = np.pad(indptr, (0, width), mode="edge")
        indices = indices.astype(np.int64) + height
    if weights is None:
        return csr_rows(indptr, indices, None)
    # Widened first: the most negative integer of a type has no absolute value in it.
    return csr_rows(indptr, indices, np.abs(data if data.dtype.kind == "c" else as_weights(data)))


def _compressed(matrix: Any, transposed_is_fine: bool) -> tuple[Array, Array, Array]:
    if isinstance(matrix, np.ndarray):
        dense = np.asarray(matrix)
        rows, columns = np.nonzero(dense)
        return np.searchsorted(rows, np.arange(len(dense) + 1)), columns, dense[rows, columns]
    if matrix.format != "csr" and not (matrix.format == "csc" and transposed_is_fine):
        matrix = csr_copy(matrix)
    # SciPy allows unused room after the last row.
    stored = matrix.indptr.item(-1)
    return matrix.indptr, matrix.indices[:stored], matrix.data[:stored]


def networkx_edges(graph: Any, weight: Hashable | None) -> tuple[Array, Array | None]:
    """The (m, 2) edges, by each node's position, and their weights. Parallel edges add up."""
    _check_attribute(weight, "weight")
    position = {node: index for index, node in enumerate(graph)}
    ends = np.fromiter((position[end] for edge in graph.edges() for end in edge), np.int64)
    edges = ends.reshape(-1, 2)
    weights = None
    if weight is not None:
        values = [value for _, _, value in graph.edges(data=weight, default=1)]
        weights = weight_vector(values, f"the edge attribute {weight!r}")
    if graph.is_multigraph() and len(edges):
        return parallel_sums(edges, np.ones(len(edges), np.int64) if weights is None else weights)
    return edges, weights


def parallel_sums(edges: Array, weights: Array) -> tuple[Array, Array]:
    """Each distinct row of `edges` once, with the sum of its weights."""
    keys = edges[:, 0] * (edges.max(initial=0) + 1) + edges[:, 1]
    _, firsts, inverse = np.unique(keys, return_index=True, return_inverse=True)
    if len(firsts) == len(edges):
        return edges, weights
    # These are Python's own numbers, so that a sum cannot wrap around.
    sums = np.zeros(len(firsts), object)
    np.add.at(sums, inverse, weights.astype(object))
    return edges[firsts], weight_vector(sums, "the sums of parallel edges")


def networkx_vertex_weights(graph: Any, attribute: Hashable) -> list[Any]:
    _check_attribute(attribute, "vertex_weight")
    values = [value for _, value in graph.nodes(data=attribute)]
    for node, value in zip(graph, values, strict=True):
        if value is None:
            raise GraphError(f"node {node!r} has no attribute {attribute!r}")
    return values


def _check_attribute(attribute: Hashable | None, name: str) -> None:
    # NetworkX would look a function up as a key, and takes a boolean to mean all or no attributes.
    if callable(attribute) or isinstance(attribute, bool):
        raise TypeError(f"{name} must name an attribute, not be {attribute!r}")


def vertex_arrays(weights: ArrayLike | None, sizes: ArrayLike | None) -> VertexArrays:
    """The flat weights, the number of weights per vertex, and the sizes."""
    flat_sizes = None if sizes is None else weight_vector(sizes, "vertex_sizes")
    if weights is None:
        return None, 1, flat_sizes
    array = numbers(weights, "vertex_weights")
    if array.ndim not in (1, 2):
        raise GraphError(f"vertex_weights must have shape (n,) or (n, c), not {array.shape}")
    return as_weights(array), array.shape[1] if array.ndim == 2 else 1, flat_sizes


def copied_coordinates(coordinates: ArrayLike, count: int) -> Array:
    array = numbers(coordinates, "coordinates").astype(np.float64, order="C")
    if array.ndim not in (1, 2) or len(array) != count or 0 in array.shape[1:]:
        raise GraphError(f"coordinates must have shape ({count}, d), not {array.shape}")
    if array.ndim == 1:
        array = array[:, np.newaxis]
    finite = np.isfinite(array).all(axis=1)
    if not finite.all():
        raise GraphError(f"vertex {np.argmin(finite)} has a coordinate that is not finite")
    return read_only(array)
