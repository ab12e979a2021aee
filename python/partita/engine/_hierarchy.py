"""The coarsening hierarchy, on its own."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from partita import _core, _pickling
from partita._arrays import Array, Labels, read_only
from partita._scalars import checked_seed, integer
from partita._threads import thread_count
from partita.graph._graph import MOST_VERTICES, Graph, GraphLike, as_searchable_graph


class Hierarchy:
    """Ever smaller graphs. `coarsen` returns one; it is not constructed directly."""

    __slots__ = ("_graphs", "_maps")

    def __init__(self, graphs: Iterable[Graph], maps: Iterable[Labels]) -> None:
        self._graphs = tuple(graphs)
        self._maps = tuple(map(read_only, maps))

    @property
    def graphs(self) -> tuple[Graph, ...]:
        """The levels, from the input to the coarsest."""
        return self._graphs

    @property
    def maps(self) -> tuple[Labels, ...]:
        """`maps[i][v]` is the vertex of `graphs[i + 1]` that holds vertex v of `graphs[i]`."""
        return self._maps

    def project(self, labels: ArrayLike) -> Array:
        """Hands the labels, or any values, of the coarsest vertices down to the input's."""
        values, count = np.array(labels), self._graphs[-1].num_vertices
        if values.shape[:1] != (count,):
            raise ValueError(
                f"expected labels for the {count} vertices of the coarsest graph,"
                f" not shape {values.shape}"
            )
        for clusters in reversed(self._maps):
            values = values[clusters]
        return values

    def __repr__(self) -> str:
        sizes = " > ".join(f"{graph.num_vertices:,}" for graph in self._graphs)
        return f"<Hierarchy: {sizes} vertices>"

    def __getstate__(self) -> dict[str, Any]:
        return _pickling.stamped(graphs=self._graphs, maps=self._maps)

    def __setstate__(self, state: dict[str, Any]) -> None:
        _pickling.check_format(state)
        self._graphs, self._maps = state["graphs"], tuple(map(read_only, state["maps"]))


def coarsen(
    graph: GraphLike, *, coarse_size: int = 200, seed: int = 0, threads: int | None = None
) -> Hierarchy:
    """Contracts a graph until it has at most `coarse_size` vertices, or stops shrinking.

    A coarse vertex or edge weighs the sum of those that it stands for, so labels have the same cut
    and part weights on the coarsest graph as their projection has on the input.
    """
    threads = thread_count(threads)
    graph = as_searchable_graph(graph, threads)
    size = min(integer(coarse_size, "coarse_size", least=1), MOST_VERTICES)
    levels = _core.coarsen(graph._core, size, checked_seed(seed), threads)
    graphs = [graph, *(Graph._wrap(coarse) for coarse, _ in levels)]
    return Hierarchy(graphs, (clusters for _, clusters in levels))
