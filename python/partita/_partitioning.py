"""Making, improving and measuring partitions."""

import warnings
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from partita import _core
from partita._arrays import Labels, as_labels
from partita._coarse_solver import CoarseSolver
from partita._errors import BalanceWarning
from partita._graph import Graph, GraphLike, as_graph, as_searchable_graph
from partita._limits import checked_imbalances, checked_shares
from partita._options import make_request
from partita._progress import Listener, listening
from partita._result import Partition
from partita._scalars import checked_k
from partita._threads import thread_count
from partita._topology import TopologyLike, as_topology


class SearchInterrupted(KeyboardInterrupt):
    """Ctrl-C ended a call with `search_time`. `best` is the best partition found until then."""

    def __init__(self, best: Partition) -> None:
        super().__init__(best)
        self.best = best


def partition(
    graph: GraphLike,
    k: int,
    *,
    imbalance: float | Sequence[float] = 0.03,
    preset: str = "default",
    seed: int = 0,
    threads: int | None = None,
    coarse_solver: str | CoarseSolver = "auto",
    search_time: float | None = None,
    progress: bool | Listener | None = None,
) -> Partition:
    """Splits a graph into k non-empty parts of nearly equal weight, with a small cut.

    Args:
        graph: A `Graph`, a SciPy sparse matrix of edge weights, or a NetworkX graph.
        k: The number of parts, from 1 to the number of vertices.
        imbalance: A part weighs at most `floor((1 + imbalance) * ceil(total / k))`.
        preset: "fast", "default" or "strong".
        seed: The same input and seed give the same labels, on any number of threads.
        threads: By default PARTITA_THREADS, else OMP_NUM_THREADS, else the usable cores.
        coarse_solver: What splits the coarsest graphs: "auto", "growing", "spectral", or a
            function from a `CoarseProblem` to labels.
        search_time: Seconds to spend on improving the result, which then depends on timing. A first
            partition is completed however long that takes.
        progress: True for a bar, or a function that gets each `ProgressEvent`.

    Raises:
        SearchInterrupted: Ctrl-C ended the timed search. The exception holds the best so far.

    Warns:
        BalanceWarning: The vertex weights could not be fitted within the limit.
    """
    threads = thread_count(threads)
    graph = as_searchable_graph(graph, threads)
    k = checked_k(k, graph.num_vertices)
    imbalances = checked_imbalances(imbalance, graph._core.constraints, stacklevel=2)
    request = make_request(graph, k, imbalances, preset, seed, threads, coarse_solver, search_time)
    with listening(progress) as listener:
        labels, interrupted = _core.partition(graph._core, None, request, listener)
    return _deliver(Partition(graph, labels, k, imbalances, threads), interrupted)


def refine(
    graph: GraphLike,
    labels: ArrayLike,
    k: int | None = None,
    *,
    imbalance: float | Sequence[float] = 0.03,
    preset: str = "default",
    seed: int = 0,
    threads: int | None = None,
    search_time: float | None = None,
    progress: bool | Listener | None = None,
) -> Partition:
    """Improves a partition, and repairs its balance and its empty parts.

    If `labels` is balanced and leaves no part empty, the cut does not rise. `k` defaults to that of
    a `Partition`, or to one more than the largest label. The rest is as for `partition`.
    """
    threads = thread_count(threads)
    graph = as_searchable_graph(graph, threads)
    start, k = _checked_labels(graph, labels, k)
    imbalances = checked_imbalances(imbalance, graph._core.constraints, stacklevel=2)
    request = make_request(graph, k, imbalances, preset, seed, threads, "growing", search_time)
    with listening(progress) as listener:
        refined, interrupted = _core.partition(graph._core, start, request, listener)
    result = Partition(graph, refined, k, imbalances, threads)
    if graph._core.has_fractional_vertex_weights or isinstance(result.cut, float):
        # The search saw rounded weights, so its gain may be a slight loss in the caller's.
        before = Partition(graph, start, k, imbalances, threads)
        is_feasible = before.balanced and np.bincount(start, minlength=k).all()
        if is_feasible and (before.cut < result.cut or not result.balanced):
            result = before
    return _deliver(result, interrupted)


def evaluate(
    graph: GraphLike,
    labels: ArrayLike,
    k: int | None = None,
    *,
    imbalance: float | Sequence[float] = 0.03,
    targets: ArrayLike | None = None,
    topology: TopologyLike | None = None,
    threads: int | None = None,
) -> Partition:
    """Measures labels as they are. `imbalance` decides `balanced`, and an excess does not warn.

    `targets` are the relative sizes of the parts, of shape (k,) or (k, c). Under a `topology`,
    `cost` is the sum of each edge's weight times the cost between its parts. `k` defaults to that
    of the topology, the targets or a `Partition`, or to one more than the largest label.
    """
    threads = thread_count(threads)
    graph = as_graph(graph, threads)
    k = None if k is None else checked_k(k, graph.num_vertices)
    topology = as_topology(topology, k)
    k = k if topology is None else topology.k
    shares = checked_shares(targets, k, graph._core.constraints)
    checked, k = _checked_labels(graph, labels, k if shares is None else len(shares[0]))
    imbalances = checked_imbalances(imbalance, graph._core.constraints, stacklevel=2)
    return Partition(graph, checked, k, imbalances, threads, shares, topology)


def _checked_labels(graph: Graph, labels: ArrayLike, k: int | None) -> tuple[Labels, int]:
    count = graph.num_vertices
    if k is None and isinstance(labels, Partition) and len(labels.labels) == count:
        k = labels.k
    checked = as_labels(labels, "labels", count, 0, count if k is None else checked_k(k, count))
    return checked, checked_k(checked.max(initial=0) + 1 if k is None else k, count)


def _deliver(result: Partition, interrupted: bool = False) -> Partition:
    if not result.balanced:
        warnings.warn(result._excess(), BalanceWarning, stacklevel=3)
    if interrupted:
        raise SearchInterrupted(result)
    return result
