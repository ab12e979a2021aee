"""Vertex separators, and orderings that keep a sparse factorisation sparse."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from partita import _core, _memory
from partita._arrays import Labels, as_labels
from partita._errors import GraphError
from partita._scalars import amount, checked_seed
from partita._threads import thread_count
from partita.engine._balance import DEFAULT_IMBALANCE, Quantity, as_imbalances
from partita.engine._options import checked_preset
from partita.graph import _sources
from partita.graph._graph import Graph, GraphLike, as_graph


class OrderingOptions(NamedTuple):
    """The core reads the fields by name."""

    preset: str
    seed: int
    threads: int
    imbalance: Quantity | None = None


def vertex_separator(
    graph: GraphLike,
    *,
    imbalance: float = DEFAULT_IMBALANCE,
    preset: str = "default",
    seed: int = 0,
    threads: int | None = None,
) -> Labels:
    """Labels 0 and 1 for two sides that share no edge, and 2 for a light separator between them.

    Neither side weighs more than a part of `partition(graph, 2, imbalance=imbalance)` may. Only the
    pattern of the edges counts, so `graph` may be any square matrix.
    """
    options = _checked_options(preset, seed, threads)
    graph = _pattern(graph)
    [exact] = as_imbalances(imbalance, 1)
    return _core.vertex_separator(graph._core, options._replace(imbalance=exact))


def nested_dissection(
    graph: GraphLike,
    *,
    imbalance: float | None = None,
    preset: str = "default",
    seed: int = 0,
    threads: int | None = None,
) -> Labels:
    """A permutation `perm` for which `A[perm][:, perm]` has a sparse Cholesky or LU factor.

    `graph` may be any square matrix A, and stands for the stored pattern of A and its transpose.
    Vertex weights, as the unknowns of each vertex, steer the separators. `imbalance`, below 1, is
    the share by which a side of a separator may exceed half of its piece; None stands for 0.4,
    and lets minimum degree order a graph on which it gives less fill.
    """
    options = _checked_options(preset, seed, threads)
    if imbalance is not None:
        options = options._replace(imbalance=amount(imbalance, "imbalance"))
    return _core.nested_dissection(_pattern(graph)._core, options)


def factor_size(graph: Graph, perm: ArrayLike) -> tuple[int, int]:
    """The Cholesky factor's entries below the diagonal, and the sum of each column's squared."""
    count = graph.num_vertices
    _memory.require(48 * count, "counting the factor's entries")
    counts = _core.column_counts(graph._core, as_labels(perm, "perm", count, 0, count))
    return int(counts.sum(dtype=np.int64)), int(np.square(counts, dtype=np.float64).sum())


def _checked_options(preset: str, seed: int, threads: int | None) -> OrderingOptions:
    return OrderingOptions(checked_preset(preset), checked_seed(seed), thread_count(threads))


def _pattern(source: GraphLike) -> Graph:
    if _sources.is_networkx(source):
        return Graph.from_networkx(source.to_undirected(as_view=True), weight=None)
    if isinstance(source, list | tuple) or hasattr(source, "shape"):
        graph = Graph.from_matrix(source)
        shape = np.shape(source)
        if shape[0] != shape[1]:
            raise GraphError(f"the matrix must be square, not of shape {shape}")
        return graph
    return as_graph(source, 1)
