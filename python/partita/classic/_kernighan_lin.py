"""Kernighan and Lin (1970). Section numbers are the paper's."""

import math
import numbers
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from partita import _core, _memory
from partita._arrays import Labels, as_labels
from partita._scalars import checked_k, checked_seed, flag, integer
from partita._threads import thread_count
from partita.engine._balance import Balance, Quantity, as_imbalances, as_targets
from partita.engine._options import Criteria
from partita.engine._result import Partition, measured
from partita.graph._graph import Graph, GraphLike, as_graph

STARTS = ("random", "recursive", "break_off")
SELECTIONS = ("exact", "top_three")
MOST_TRIALS = 2**31 - 1


class _Variant(NamedTuple):
    """The caller's choice among the paper's variants, not yet checked."""

    start: str
    selection: str
    recombine: bool
    maximize: bool


class Search(NamedTuple):
    """The options of a search. The core reads the fields by name."""

    start: str
    selection: str
    recombine: bool
    maximize: bool
    trials: int
    seed: int
    threads: int


def kernighan_lin(
    graph: GraphLike,
    k: int = 2,
    *,
    trials: int = 1,
    labels: ArrayLike | None = None,
    targets: ArrayLike | None = None,
    imbalance: float | None = None,
    start: str = "random",
    selection: str = "exact",
    recombine: bool = False,
    maximize: bool = False,
    seed: int = 0,
    threads: int | None = None,
) -> Partition:
    """Splits a graph into k parts by passes of pair exchanges. Edge weights may be negative.

    Without `targets` and `imbalance`, sizes differ by at most one, or stay as `labels` has them.

    Args:
        graph: A `Graph`, a SciPy sparse matrix of edge weights, or a NetworkX graph.
        k: The number of parts. More than two are optimised pair by pair (§3.1).
        trials: The number of independent runs, of which the best is returned.
        labels: The start of every trial. If it is within the limits, the result is no worse.
        targets: The parts' sizes, or any positive numbers in their proportion (§2.6).
        imbalance: How far a part may exceed its share, as for `partition` (§2.6).
        start: "random", "recursive" or "break_off" (§3.2).
        selection: "exact" for the pair of largest gain, or "top_three" (§2.4).
        recombine: Whether to split both sides and try both ways of joining them again (§2.5).
        maximize: Whether to seek the largest cut (§1.1).
        seed: The same input and seed give the same labels, on any number of threads.
        threads: For the trials. The default is that of `partition`.

    Warns:
        BalanceWarning: The vertex weights could not be fitted within the limits.
    """
    variant = _Variant(start, selection, recombine, maximize)
    search = _checked_search(variant, trials, seed, threads)
    graph = _checked_graph(graph, search.threads)
    count = graph.num_vertices
    k = checked_k(k, count)
    balance = Balance(
        as_imbalances(0 if imbalance is None else imbalance, 1), as_targets(targets, k)
    )
    if (shares := balance.shares(k)) and 0 in shares[0]:
        raise ValueError(f"targets must be above 0, but part {shares[0].index(Fraction(0))} has 0")
    keeps_sizes = targets is None and imbalance is None
    first = None
    if labels is not None:
        if start != "random":
            raise ValueError(f"labels and start={start!r} both name a start; give one of them")
        first = as_labels(labels, "labels", count, 0, k)
        if keeps_sizes:
            balance = balance._replace(targets=_weights_as_targets(graph, first, k))
    if keeps_sizes and balance.has_equal_parts and graph._core.vertex_weights() is None:
        size, larger = divmod(count, k)
        limits = [size + 1] * larger + [size] * (k - larger)
    else:
        limits = balance.limits(k).for_search(graph._core)
    found, _, _ = _core.kernighan_lin(graph._core, first, limits, _within_memory(graph, k, search))
    result = measured(graph, found, k, Criteria(balance), search.threads)
    if first is not None and isinstance(result.cut, float):
        # The search saw rounded weights, so its gain may be a slight loss in the caller's.
        before = measured(graph, first, k, Criteria(balance), search.threads)
        is_better = before.cut > result.cut if maximize else before.cut < result.cut
        if is_better and before.balanced and np.bincount(first, minlength=k).all():
            return before
    result._warn_of_violations(balance_only=True)
    return result


def expand(
    graph: GraphLike,
    capacity: float,
    *,
    trials: int = 10,
    start: str = "random",
    selection: str = "exact",
    recombine: bool = False,
    maximize: bool = False,
    seed: int = 0,
    threads: int | None = None,
) -> Partition:
    """Seeks the cheapest partition into any number of parts that weigh at most `capacity` (§3.3).

    It begins with the fewest parts that hold the graph, and adds one until a part stays empty.
    Each number of parts gets `trials` runs. The other options are those of `kernighan_lin`.
    """
    variant = _Variant(start, selection, recombine, maximize)
    search = _checked_search(variant, trials, seed, threads)
    graph = _checked_graph(graph, search.threads)
    if not graph.num_vertices:
        raise ValueError("the graph has no vertices")
    weights = graph.vertex_weights
    total, heaviest = weights.sum().item(), weights.max().item()
    room = _checked_capacity(capacity)
    if heaviest > room:
        raise ValueError(
            f"vertex {weights.argmax()} weighs {heaviest}, more than the capacity of {capacity}"
        )
    if graph._core.has_fractional_vertex_weights:
        room = min(room, Fraction(total))
        # The limit of a part whose share of the total is exactly the capacity.
        one_and_the_rest = Balance([0], [str(room), str(Fraction(total) - room)])
        limit, _ = one_and_the_rest.limits(2).for_search(graph._core)
    else:
        limit = min(math.floor(room), total)
    found = _core.expand(graph._core, limit, _within_memory(graph, graph.num_vertices, search))
    k = int(found.max()) + 1
    # The imbalance whose limit is the capacity.
    if graph._core.has_fractional_vertex_weights:
        ratio = room * k / Fraction(total)
    else:
        ratio = Fraction(limit, max(1, -(-total // k)))
    balance = Balance([str(max(ratio - 1, Fraction(0)))])
    return measured(graph, found, k, Criteria(balance), search.threads)


def _checked_search(variant: _Variant, trials: Any, seed: Any, threads: Any) -> Search:
    start, selection, recombine, maximize = variant
    for name, value, choices in ("start", start, STARTS), ("selection", selection, SELECTIONS):
        if not isinstance(value, str) or value not in choices:
            raise ValueError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
    recombine, maximize = flag(recombine, "recombine"), flag(maximize, "maximize")
    count = integer(trials, "trials", least=1)
    if count > MOST_TRIALS:
        raise ValueError(f"trials must be below 2**31, not {count}")
    return Search(
        start=start,
        selection=selection,
        recombine=recombine,
        maximize=maximize,
        trials=count,
        seed=checked_seed(seed),
        threads=thread_count(threads),
    )


def _within_memory(graph: Graph, k: int, search: Search) -> Search:
    """Lowers the number of threads until their trials, one each, fit in memory."""
    trial = 140 * graph.num_vertices + 50 * graph.num_edges + 150 * k
    threads = min(search.threads, search.trials)
    return search._replace(threads=_memory.require(trial, "this search", threads, trial))


def _checked_graph(source: GraphLike, threads: int) -> Graph:
    graph = as_graph(source, threads)
    if graph._core.constraints > 1:
        raise ValueError(
            f"the graph has {graph._core.constraints} weights per vertex, and Kernighan and Lin's"
            " method balances one; keep one of them, or their sum"
        )
    return graph


def _checked_capacity(capacity: Any) -> Fraction:
    if isinstance(capacity, bool) or not isinstance(capacity, numbers.Real):
        raise TypeError(f"capacity must be a number, not {capacity!r}")
    value = int(capacity) if isinstance(capacity, numbers.Integral) else float(capacity)
    if not 0 < value < math.inf:
        raise ValueError(f"capacity must be finite and above 0, not {capacity}")
    return Fraction(value)


def _weights_as_targets(graph: Graph, labels: Labels, k: int) -> list[Quantity] | None:
    """The exact weights that `labels` gives to the parts, unless the graph weighs nothing."""
    sizes = np.bincount(labels, minlength=k)
    if not sizes.all():
        raise ValueError(
            f"labels leave part {sizes.argmin()} of k = {k} empty, and exchanges keep the sizes;"
            " give imbalance or targets to have it filled"
        )
    weights = measured(graph, labels, k, Criteria(Balance()), threads=1).part_weights
    return [str(Fraction(weight)) for weight in weights.tolist()] if weights.any() else None
