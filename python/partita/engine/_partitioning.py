"""Making, improving and measuring partitions."""

from collections.abc import Sequence

from numpy.typing import ArrayLike

from partita._arrays import Labels, as_labels
from partita._scalars import amount, checked_k
from partita._threads import thread_count
from partita.engine._balance import DEFAULT_IMBALANCE
from partita.engine._coarse_solver import CoarseSolver
from partita.engine._config import Config
from partita.engine._options import Options
from partita.engine._progress import Listener
from partita.engine._result import Partition, measured
from partita.engine._search import Start, search
from partita.engine._topology import TopologyLike
from partita.graph._graph import MOST_VERTICES, Graph, GraphLike, as_graph, as_searchable_graph


def partition(
    graph: GraphLike,
    k: int | None,
    *,
    imbalance: float | Sequence[float] = DEFAULT_IMBALANCE,
    preset: str | Config = "default",
    seed: int = 0,
    threads: int | None = None,
    coarse_solver: str | CoarseSolver = "auto",
    targets: ArrayLike | None = None,
    max_weights: ArrayLike | None = None,
    underload: float | Sequence[float] | None = None,
    min_weights: ArrayLike | None = None,
    fixed: ArrayLike | None = None,
    groups: ArrayLike | None = None,
    contiguous: bool = False,
    objective: str = "cut",
    topology: TopologyLike | None = None,
    fewer_neighbors: bool = False,
    search_time: float | None = None,
    progress: bool | Listener | None = None,
) -> Partition:
    """Splits a graph into k non-empty parts of nearly equal weight, with a small cut.

    Where not everything can be met, `fixed` and `groups` always hold, contiguity comes next and
    balance last.

    Args:
        graph: A `Graph`, a SciPy sparse matrix of edge weights, or a NetworkX graph.
        k: The number of parts, from 1 to the number of vertices. None means the fewest that fit
            under `max_weights`, which must then be one number.
        imbalance: A part weighs at most `floor((1 + imbalance) * ceil(total * share))`. One value,
            or one for each weight of a vertex.
        preset: "fast", "default" or "strong", or a `Config` from an earlier result.
        seed: The same input and seed give the same labels, on any number of threads.
        threads: By default PARTITA_THREADS, else OMP_NUM_THREADS, else the usable cores.
        coarse_solver: What splits the coarsest graphs: "auto", "growing", "spectral", or a
            function from a `CoarseProblem` to labels.
        targets: The relative sizes of the parts, of shape (k,) or (k, c). Equal by default.
        max_weights: Capacities in place of `imbalance`: a number, or shape (k,) or (k, c).
        underload: A part weighs at least `floor((1 - underload) * floor(total * share))`. One
            value, or one for each weight of a vertex; 1 is no lower bound. By default it equals
            `imbalance`, or 1 with `max_weights`, and missing it neither warns nor ends `balanced`.
        min_weights: Least weights in place of `underload`, shaped like `max_weights`.
        fixed: Each vertex's part, or -1 if it is free.
        groups: Each vertex's group, or -1 for none. A group stays in one part.
        contiguous: Whether each part has at most one piece in each component of the graph.
        objective: "cut", or "volume" for the total communication volume.
        topology: A `Topology` or a k by k array: what a unit of cut or volume costs between parts.
        fewer_neighbors: Whether to give up a little cut so that parts touch fewer other parts.
        search_time: Seconds to spend on improving the result, which then depends on timing. A first
            partition is completed however long that takes.
        progress: True for a bar, or a function that gets each `ProgressEvent`.

    Raises:
        ValueError: A parameter is not valid, or two contradict each other.
        SearchInterrupted: Ctrl-C ended the timed search. The exception holds the best so far.

    Warns:
        BalanceWarning: A part is over its limit, or under a lower bound that was given.
        ConstraintWarning: A part is empty, or is not connected though `contiguous` is set.
    """
    options = Options.among(locals())
    threads = thread_count(threads)
    graph = as_searchable_graph(graph, threads)
    if k is None:
        options.check_sole_capacity()
    else:
        k = checked_k(k, graph.num_vertices)
    return search(graph, k, Start(), options, threads)


def refine(
    graph: GraphLike,
    labels: ArrayLike,
    k: int | None = None,
    *,
    imbalance: float | Sequence[float] = DEFAULT_IMBALANCE,
    preset: str | Config = "default",
    seed: int = 0,
    threads: int | None = None,
    targets: ArrayLike | None = None,
    max_weights: ArrayLike | None = None,
    underload: float | Sequence[float] | None = None,
    min_weights: ArrayLike | None = None,
    fixed: ArrayLike | None = None,
    groups: ArrayLike | None = None,
    contiguous: bool = False,
    objective: str = "cut",
    topology: TopologyLike | None = None,
    fewer_neighbors: bool = False,
    search_time: float | None = None,
    progress: bool | Listener | None = None,
) -> Partition:
    """Improves a partition, and repairs the constraints that it breaks.

    If `labels` meets the constraints and leaves no part empty, `cost` does not rise. A part that
    starts too light is filled only if `underload` or `min_weights` is given. `k` defaults as for
    `evaluate`. The rest is as for `partition`.
    """
    options = Options.among(locals())
    threads = thread_count(threads)
    graph = as_searchable_graph(graph, threads)
    checked, k = _checked_labels(graph, labels, k, options)
    return search(graph, k, Start(checked), options, threads)


def repartition(
    graph: GraphLike,
    labels: ArrayLike,
    k: int | None = None,
    *,
    migration_cost: float = 1.0,
    imbalance: float | Sequence[float] = DEFAULT_IMBALANCE,
    preset: str | Config = "default",
    seed: int = 0,
    threads: int | None = None,
    targets: ArrayLike | None = None,
    max_weights: ArrayLike | None = None,
    underload: float | Sequence[float] | None = None,
    min_weights: ArrayLike | None = None,
    fixed: ArrayLike | None = None,
    groups: ArrayLike | None = None,
    contiguous: bool = False,
    objective: str = "cut",
    topology: TopologyLike | None = None,
    fewer_neighbors: bool = False,
    search_time: float | None = None,
    progress: bool | Listener | None = None,
) -> Partition:
    """Partitions a graph that has changed, and minimises `cost + migration_cost * migrated`.

    `labels` has each vertex's old part, or -1 for a new vertex, which is free to go anywhere.
    `migration_cost` is the price, in edge weight, of moving one unit of vertex weight from its old
    part. `k` defaults as for `evaluate`, and may differ from the old number of parts. The rest is
    as for `partition`.
    """
    options = Options.among(locals())
    threads = thread_count(threads)
    graph = as_searchable_graph(graph, threads)
    previous, k = _checked_labels(graph, labels, k, options, are_previous=True)
    start = Start(previous, amount(migration_cost, "migration_cost"))
    return search(graph, k, start, options, threads)


def evaluate(
    graph: GraphLike,
    labels: ArrayLike,
    k: int | None = None,
    *,
    imbalance: float | Sequence[float] = DEFAULT_IMBALANCE,
    targets: ArrayLike | None = None,
    max_weights: ArrayLike | None = None,
    underload: float | Sequence[float] | None = None,
    min_weights: ArrayLike | None = None,
    objective: str = "cut",
    topology: TopologyLike | None = None,
    threads: int | None = None,
) -> Partition:
    """Measures labels as they are. The limits decide `balanced`, and an excess does not warn.

    `k` defaults to that of the topology, the targets, the capacities, the least weights or a
    `Partition`, or to one more than the largest label. The rest is as for `partition`.
    """
    options = Options.among(locals())
    threads = thread_count(threads)
    graph = as_graph(graph, threads)
    checked, k = _checked_labels(graph, labels, k, options)
    return measured(graph, checked, k, options.criteria(graph, k), threads)


def _checked_labels(
    graph: Graph, labels: ArrayLike, k: int | None, options: Options, *, are_previous: bool = False
) -> tuple[Labels, int]:
    """The labels and k. Previous labels may be -1, or name parts that no longer exist."""
    count = graph.num_vertices
    if k is None:
        k = options.implied_k()
    if k is None and isinstance(labels, Partition) and len(labels.labels) == count:
        k = labels.k
    k = None if k is None else checked_k(k, count)
    least, below = (-1, MOST_VERTICES) if are_previous else (0, k or count)
    checked = as_labels(labels, "labels", count, least, below)
    if k is not None:
        return checked, k
    largest = int(checked.max()) if count else 0
    if largest < 0:
        raise ValueError("labels are all -1, so k must be given")
    return checked, checked_k(largest + 1, count)
