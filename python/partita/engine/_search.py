"""The one path from a public call through the engine to its result."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Literal

from numpy.typing import ArrayLike

from partita import _core
from partita._arrays import Labels
from partita._errors import warn
from partita._scalars import amount, checked_k, checked_search_time, checked_seed, flag
from partita._threads import thread_count
from partita.engine import _needs
from partita.engine._coarse_solver import CoarseSolver, choose_solvers
from partita.engine._objective import CUT, migrated_weight
from partita.engine._options import Request, checked_goal, checked_labels, checked_preset
from partita.engine._placement import FREE, Placement, checked_placement
from partita.engine._progress import Listener, listening
from partita.engine._result import Partition
from partita.engine._shortfalls import shortfalls
from partita.engine._topology import TopologyLike
from partita.graph._graph import Graph, GraphLike, as_searchable_graph


class SearchInterrupted(KeyboardInterrupt):
    """Ctrl-C ended a call with `search_time`. `best` is the best partition found until then."""

    def __init__(self, best: Partition) -> None:
        super().__init__(best)
        self.best = best


def search(
    task: Literal["partition", "refine", "repartition"],
    graph: GraphLike,
    k: int | None,
    imbalance: float | Sequence[float],
    preset: str,
    seed: int,
    threads: int | None,
    targets: ArrayLike | None,
    max_weights: ArrayLike | None,
    fixed: ArrayLike | None,
    groups: ArrayLike | None,
    contiguous: bool,
    objective: str,
    topology: TopologyLike | None,
    fewer_neighbors: bool,
    search_time: float | None,
    progress: bool | Listener | None,
    coarse_solver: str | CoarseSolver = "growing",
    labels: ArrayLike = (),
    migration_cost: float = 0.0,
) -> Partition:
    """Takes the arguments of the public function `task`, which must be the direct caller."""
    threads = thread_count(threads)
    graph = as_searchable_graph(graph, threads)
    start = homes = None
    if task == "partition":
        k = checked_k(k, graph.num_vertices)
    elif task == "refine":
        start, k = checked_labels(graph, labels, k, topology, targets, max_weights)
    else:
        homes, k = checked_labels(graph, labels, k, topology, targets, max_weights, are_old=True)
        migration_cost = amount(migration_cost, "migration_cost")
    balance, goal = checked_goal(graph, k, imbalance, targets, max_weights, objective, topology)
    binding_shares = balance.shares if balance.capacities is None else None
    placement = checked_placement(graph, k, fixed, groups, contiguous, binding_shares)
    sizes, limits = balance.search_terms(graph, k)
    request = Request(
        sizes,
        limits,
        checked_preset(preset),
        checked_seed(seed),
        threads,
        checked_search_time(search_time),
        *choose_solvers(coarse_solver, preset),
        placement.fixed,
        placement.groups,
        placement.contiguous,
        goal.name == "volume",
        flag(fewer_neighbors, "fewer_neighbors"),
        None if goal.topology is None else goal.topology._for_engine(),
        homes,
        migration_cost,
    )
    request = _within_memory(graph, request, start is not None or not _has_slack(graph, limits))
    with listening(progress) as listener:
        found, interrupted = _core.partition(graph._core, start, request, listener)

    migrated = None if homes is None else migrated_weight(graph, homes, found)
    result = Partition(graph, found, k, balance, threads, goal, migrated)
    unmet = []
    if placement is not FREE or not balance.has_equal_parts:
        unmet = shortfalls(result, placement, sizes)
    elif not _is_plainly_balanced(result, limits):
        unmet = shortfalls(result)
    given = start if homes is None else homes
    if given is not None and (unmet or not _is_exact(result, request, placement)):
        before = _if_feasible(given, result, placement, sizes)
        if before is not None and (unmet or _is_cheaper(before, result, migration_cost)):
            result, unmet = before, []
    for warning in unmet:
        warn(warning)
    if interrupted:
        raise SearchInterrupted(result)
    return result


def _has_slack(graph: Graph, limits: list[list[int]]) -> bool:
    return sum(limits[0]) > 1.01 * graph._core.search_weights[0]


def _within_memory(graph: Graph, request: Request, is_hard: bool) -> Request:
    """The request, on as many of its threads as fit."""
    k, count, topology = len(request.limits[0]), graph.num_vertices, request.topology
    is_timed = request.search_time is not None
    has_starts = (
        is_timed
        or request.preset == "strong"
        or len(request.limits) > 1
        or request.homes is not None
        or topology is not None
    )
    has_copy = request.fixed is not None or request.groups is not None or request.volume
    is_hard |= request.contiguous or request.fewer_neighbors
    cycles = _needs.HEAVY if is_hard or has_starts or has_copy else _needs.PLAIN
    # The population of a timed search, and two copies of a topology's matrix.
    extra = is_timed * min(200 * count, 2**30) + (12 * len(topology[2]) if topology else 0)
    extra += 0 if request.solver is None else _needs.for_scipy()
    threads = _needs.clear_search(graph, k, request.threads, cycles, extra, has_starts)
    return request if threads == request.threads else request._replace(threads=threads)


def _is_plainly_balanced(result: Partition, limits: list[list[int]]) -> bool:
    """Spares a small call the rationals: for whole weights, the search's limit is exact."""
    weights = result.part_weights
    return len(limits) == 1 and weights.dtype.kind == "i" and max(weights.tolist()) <= limits[0][0]


def _is_exact(result: Partition, request: Request, placement: Placement) -> bool:
    """Whether the engine minimised the very cost that is reported, with no rounding."""
    return (
        result._objective is CUT
        and placement is FREE
        and request.homes is None
        and not request.fewer_neighbors
        and result._balance.has_equal_parts
        and result.part_weights.ndim == 1
        and not result._graph._core.has_fractional_vertex_weights
        and isinstance(result.cut, int)
    )


def _if_feasible(
    labels: Labels, like: Partition, placement: Placement, sizes: list[list[float]]
) -> Partition | None:
    """The labels measured as `like` is, if they meet every constraint."""
    if labels.min() < 0 or labels.max() >= like.k or not placement.holds(labels):
        return None
    graph, migrated = like._graph, None if like.migrated is None else type(like.migrated)(0)
    result = Partition(
        graph, labels, like.k, like._balance, like._threads, like._objective, migrated
    )
    return result if result.balanced and not shortfalls(result, placement, sizes) else None


def _is_cheaper(before: Partition, after: Partition, migration_cost: float) -> bool:
    price = Fraction(migration_cost) * Fraction(after.migrated or 0)
    return before.cost < after.cost or before.cost - after.cost < price
