"""The multilevel method of Hendrickson and Leland (1995), and their two baselines."""

from __future__ import annotations

import numbers
from collections.abc import Callable
from fractions import Fraction
from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from partita import _core, _memory
from partita._arrays import Labels
from partita._scalars import checked_k, checked_seed, integer
from partita._threads import thread_count
from partita.engine._balance import Balance, as_targets
from partita.engine._options import Criteria
from partita.engine._result import Partition, measured
from partita.engine._topology import MOST_MATRIX_PARTS, TopologyLike, as_topology
from partita.graph._graph import Graph, GraphLike, as_searchable_graph
from partita.graph._sources import copied_coordinates

if TYPE_CHECKING:
    from partita.classic._step import Step

# The paper's residual for eigenvectors.
TOLERANCE = 1e-3
# Random rotations tried on the coarsest graph for 4 or 8 sets. More lower the cut and take longer.
TURNS = 4


def hendrickson_leland(
    graph: GraphLike,
    k: int,
    *,
    ways: int = 2,
    coarse_size: int = 200,
    refine_every: int = 3,
    early_termination: bool = True,
    targets: ArrayLike | None = None,
    topology: TopologyLike | None = None,
    seed: int = 0,
) -> Partition:
    """Divides a graph recursively. Each step coarsens, splits by eigenvectors, and refines.

    With unit weights and no `targets`, the sizes of the parts differ by at most one.

    Args:
        graph: A `Graph`, a SciPy sparse matrix of edge weights, or a NetworkX graph.
        k: The number of parts, from 1 to the number of vertices.
        ways: The sets that one step makes: 2, 4 or 8.
        coarse_size: Matchings are contracted until at most this many vertices remain.
        refine_every: The levels between two refinements. The coarsest and finest are refined.
        early_termination: Whether a pass of refinement may end before it runs out of moves.
        targets: The relative size of each part.
        topology: A `Topology` or a k by k array. The sum of weight times cost is minimised.
        seed: Decides the matchings, and the order among equal gains.

    Warns:
        BalanceWarning: Heavy vertices left a part more than 3% over its share.
    """
    coarse_size = integer(coarse_size, "coarse_size", least=1)
    refine_every = integer(refine_every, "refine_every", least=1)

    def divide(step: Step) -> Labels:
        starts = step.spectral_starts(step.coarsen(coarse_size), TOLERANCE, TURNS)
        return step.finish(
            starts, refine=True, early_termination=early_termination, refine_every=refine_every
        )

    graph = _checked_graph(graph)
    return _run(graph, k, divide, ways=ways, targets=targets, topology=topology, seed=seed)


def spectral(
    graph: GraphLike,
    k: int,
    *,
    ways: int = 2,
    refine: bool = False,
    tolerance: float = TOLERANCE,
    targets: ArrayLike | None = None,
    topology: TopologyLike | None = None,
    seed: int = 0,
) -> Partition:
    """Divides a graph recursively by the lowest eigenvectors of each whole subgraph's Laplacian.

    With `refine`, each step is followed by the paper's refinement. `tolerance` bounds the residual
    of an eigenvector, relative to its eigenvalue. The rest is as for `hendrickson_leland`.

    Warns:
        RuntimeWarning: An eigenvector did not converge.
    """
    if isinstance(tolerance, bool) or not isinstance(tolerance, numbers.Real):
        raise TypeError(f"tolerance must be a number, not {tolerance!r}")
    if not 0 < float(tolerance) < 1:
        raise ValueError(f"tolerance must be above 0 and below 1, not {tolerance}")

    def divide(step: Step) -> Labels:
        return step.finish(step.spectral_starts([], float(tolerance), turns=0), refine=refine)

    graph = _checked_graph(graph)
    return _run(graph, k, divide, ways=ways, targets=targets, topology=topology, seed=seed)


def inertial(
    graph: GraphLike,
    k: int,
    *,
    refine: bool = False,
    coordinates: ArrayLike | None = None,
    targets: ArrayLike | None = None,
    topology: TopologyLike | None = None,
    seed: int = 0,
) -> Partition:
    """Bisects a graph recursively by planes across the principal axis of its coordinates.

    `coordinates` has shape (n, d), and defaults to the graph's own. With `refine`, each step is
    followed by the paper's refinement. The rest is as for `hendrickson_leland`.
    """
    graph = _checked_graph(graph)
    points = graph.coordinates
    if coordinates is not None:
        points = copied_coordinates(coordinates, graph.num_vertices)
    if points is None:
        raise ValueError("the graph has no coordinates; pass coordinates=read_coordinates(path)")

    def divide(step: Step) -> Labels:
        return step.finish(step.inertial_starts(points), refine=refine)

    return _run(graph, k, divide, ways=2, targets=targets, topology=topology, seed=seed)


def _checked_graph(source: GraphLike) -> Graph:
    graph = as_searchable_graph(source, thread_count())
    if graph._core.constraints > 1:
        raise ValueError(
            f"the graph has {graph._core.constraints} weights per vertex, and this method balances"
            " one; keep one of them, or their sum"
        )
    return graph


def _run(
    graph: Graph,
    k: int,
    divide: Callable[[Step], Labels],
    *,
    ways: int,
    targets: ArrayLike | None,
    topology: TopologyLike | None,
    seed: int,
) -> Partition:
    k = checked_k(k, graph.num_vertices)
    if integer(ways, "ways") not in (2, 4, 8):
        raise ValueError(f"ways must be 2, 4 or 8, not {ways}")
    # The result is judged by the default imbalance of `partition`.
    balance = Balance(targets=as_targets(targets, k))
    shares, topology = balance.shares(k), as_topology(topology, k)
    # The matrices of the eigensolver, the gains for each set, and copies of the topology's costs.
    extra = (150 + 40 * ways) * graph.num_vertices + 300 * graph.num_edges + _memory.for_scipy()
    extra += 48 * k * k if topology and k <= MOST_MATRIX_PARTS else 0
    _core.require_memory_for_levels(graph._core, k, extra)
    # Importing this loads SciPy.
    from partita.classic._recursion import recurse

    sizes = shares[0] if shares else [Fraction(1, k)] * k
    labels = recurse(graph, sizes, divide, topology=topology, ways=ways, seed=checked_seed(seed))
    result = measured(graph, labels, k, Criteria(balance, topology=topology), thread_count())
    result._warn_of_violations(balance_only=True)
    return result
