"""PyMetis's ways to give a graph or a mesh, as Partita's."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, TypeAlias

import numpy as np

from partita._arrays import Array, index_vector, numbers, vector
from partita._core import Graph as CoreGraph
from partita._errors import GraphError, warn
from partita._threads import thread_count
from partita.graph import _sources
from partita.graph._graph import Graph
from partita.mesh._elements import Elements

IntSequence: TypeAlias = Sequence[int] | Array
PythonicGraph: TypeAlias = Sequence[IntSequence] | Mapping[int, IntSequence]


@dataclass(frozen=True)
class CSRAdjacency:
    """A graph in which v has the neighbours `adjacent[adj_starts[v]:adj_starts[v + 1]]`."""

    adj_starts: IntSequence
    adjacent: IntSequence


class _ListedRows(CSRAdjacency):
    """Rows that came as each vertex's list of neighbours, and not as the arrays of a matrix."""


def zero_copy_dtype() -> np.dtype[np.int64]:
    """The type of array that is read without conversion. Partita still keeps a checked copy."""
    return np.dtype(np.int64)


def warn_of_conversions(**arrays: Any) -> None:
    """The direct caller must be the public function."""
    for name, values in arrays.items():
        if values is not None and not _is_zero_copy(values):
            message = f"{name} is not a contiguous array of zero_copy_dtype()"
            warn(message, BytesWarning)


def _is_zero_copy(values: Any) -> bool:
    try:
        view = memoryview(values)
    except (TypeError, ValueError):
        return False
    return view.c_contiguous and np.asarray(view).dtype == zero_copy_dtype()


def given_rows(adjacency: Any, xadj: Any, adjncy: Any, first: int) -> CSRAdjacency:
    """The graph in whichever form it came. The direct caller must be the public function."""
    if adjacency is None:
        if xadj is None or adjncy is None:
            raise TypeError("the graph is missing: pass adjacency, or both xadj and adjncy")
        message = "PyMetis deprecates xadj and adjncy; pass CSRAdjacency(xadj, adjncy)"
        warn(message, DeprecationWarning)
        return CSRAdjacency(listed(xadj), listed(adjncy))
    if xadj is not None or adjncy is not None:
        raise TypeError("adjacency and xadj with adjncy both give the graph; pass one of them")
    # It is recognised by its fields, so that PyMetis's own class is read too.
    if hasattr(adjacency, "adj_starts"):
        return CSRAdjacency(listed(adjacency.adj_starts), listed(adjacency.adjacent))
    offsets, neighbours = _flattened(_neighbour_lists(adjacency, first), "adjacency")
    return _ListedRows(offsets + first, neighbours)


def listed(values: Any) -> Any:
    """NumPy takes an iterator or a dictionary's view for a single object."""
    is_readable = isinstance(values, Sequence) or hasattr(values, "__array__")
    return list(values) if isinstance(values, Iterable) and not is_readable else values


def _neighbour_lists(adjacency: Any, first: int) -> Any:
    if _sources.is_sparse(adjacency):
        raise TypeError("for a CSR matrix, pass CSRAdjacency(matrix.indptr, matrix.indices)")
    if isinstance(adjacency, list | tuple | np.ndarray):
        return adjacency
    if not hasattr(adjacency, "__getitem__") or not hasattr(adjacency, "__len__"):
        raise TypeError(
            "adjacency must be a CSRAdjacency, or a list or dictionary of each vertex's neighbours,"
            f" not {type(adjacency).__name__}"
        )
    if not isinstance(adjacency, Mapping) and not _sources.is_networkx(adjacency):
        return [adjacency[place] for place in range(len(adjacency))]
    vertices = range(first, first + len(adjacency))
    # The key is checked first, because a lookup would add it to a defaultdict.
    if missing := [vertex for vertex in vertices if vertex not in adjacency]:
        raise GraphError(
            f"adjacency must have the keys {first} to {vertices[-1]}, but {missing[0]} is missing"
        )
    return [adjacency[vertex] for vertex in vertices]


def _flattened(rows: Any, name: str) -> tuple[Array, Any]:
    """Where each row starts, with the end of the last, and the entries of all."""
    if isinstance(rows, np.ndarray) and rows.ndim == 2:
        return np.arange(len(rows) + 1, dtype=np.int64) * rows.shape[1], np.asarray(rows).ravel()
    try:
        rows = [row.tolist() if isinstance(row, np.ndarray) else row for row in rows]
        rows = [row if type(row) is list else list(row) for row in rows]
    except TypeError as reason:
        raise TypeError(f"{name} must hold a sequence of integers in each row: {reason}") from None
    return np.cumsum([0, *map(len, rows)], dtype=np.int64), list(chain.from_iterable(rows))


def as_graph(
    rows: CSRAdjacency, first: int, vweights: Any, eweights: Any = None, vsize: Any = None
) -> Graph:
    """As METIS reads it: a repeated neighbour is a parallel edge, and a self-loop is never cut."""
    offsets = _from_zero(rows.adj_starts, "xadj", first)
    neighbours = index_vector(rows.adjacent, "adjncy")
    weights = _weights(eweights, "eweights")
    # Arrays that were allocated before the edges were counted have room left over.
    used = int(offsets[-1]) if len(offsets) else 0
    if weights is not None:
        weights = vector(weights, "eweights")
        if len(weights) not in (used, len(neighbours)):
            raise GraphError(
                "eweights must have a weight for each neighbour of each vertex, so two for an edge,"
                f" but there are {len(weights)} for {used}"
            )
        weights = weights[:used]
    csr = _sources.csr_rows(offsets, _from_zero(neighbours[:used], "adjncy", first), weights)
    count = len(offsets) - 1
    vertices = _sources.vertex_arrays(_vertex_weights(vweights, count), _sizes(vsize, count))
    # PyMetis takes the pattern of an unsymmetric matrix, so arrays may have one-way edges.
    may_be_one_way = not isinstance(rows, _ListedRows)
    try:
        return Graph._wrap(CoreGraph.from_metis_rows(csr, vertices, may_be_one_way, thread_count()))
    except GraphError as error:
        raise GraphError(f"{error} (counting from 0)" if first else str(error)) from None


def _from_zero(values: Any, name: str, first: int) -> Array:
    array = index_vector(values, name)
    if first and len(array) and array.min() < first:
        raise GraphError(f"numbering=1 counts from 1, but {name} holds {array.min()}")
    return array - first if first else array


def _weights(values: Any, name: str) -> Array | None:
    """An empty sequence stands for unit weights, as None does."""
    array = None if values is None else numbers(listed(values), name)
    return array if array is not None and array.size else None


def _vertex_weights(vweights: Any, count: int) -> Array | None:
    weights = _weights(vweights, "vweights")
    if weights is None or count < 0:
        return None
    if not count or weights.size % count or (weights.ndim != 1 and weights.shape[:-1] != (count,)):
        raise GraphError(
            "vweights must have a weight, or equally many, for each vertex, but has shape"
            f" {weights.shape} for {count} vertices"
        )
    return weights.reshape(count, -1)


def _sizes(vsize: Any, count: int) -> Array | None:
    sizes = _weights(vsize, "vsize")
    if sizes is not None and sizes.shape != (count,):
        raise GraphError(
            f"vsize must have a size for each vertex, but has shape {sizes.shape} for {count}"
            " vertices"
        )
    return sizes


def as_mesh(connectivity: Any, first: int) -> Elements:
    offsets, nodes = _flattened(connectivity, "connectivity")
    return Elements(offsets, _from_zero(nodes, "connectivity", first))
