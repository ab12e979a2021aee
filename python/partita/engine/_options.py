"""The parameters of a call, checked and put in the engine's terms."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from partita._arrays import Array, Labels, as_labels, numbers
from partita._scalars import checked_k
from partita.engine import _limits
from partita.engine._balance import Balance
from partita.engine._coarse_solver import EngineSolver
from partita.engine._objective import Objective, checked_objective
from partita.engine._result import Partition
from partita.engine._topology import TopologyLike, as_topology
from partita.graph._graph import MOST_VERTICES, Graph

PRESETS = ("fast", "default", "strong")
DEFAULT_IMBALANCE = 0.03


class Request(NamedTuple):
    """What the core reads, by these names."""

    # For each constraint, a value per part.
    shares: list[list[float]]
    limits: list[list[int]]
    preset: str
    seed: int
    threads: int
    search_time: float | None
    growing: bool
    solver: EngineSolver | None
    fixed: Labels | None
    groups: Labels | None
    contiguous: bool
    volume: bool
    fewer_neighbors: bool
    topology: tuple[str, list[int], Array] | None
    # The labels before a repartition.
    homes: Labels | None
    migration_cost: float


def checked_preset(preset: str) -> str:
    if not isinstance(preset, str) or preset not in PRESETS:
        raise ValueError(f'preset must be "fast", "default" or "strong", not {preset!r}')
    return preset


def checked_labels(
    graph: Graph,
    labels: ArrayLike,
    k: int | None,
    topology: TopologyLike | None,
    targets: ArrayLike | None,
    max_weights: ArrayLike | None,
    are_old: bool = False,
) -> tuple[Labels, int]:
    """The labels and k. Old labels may be -1, or name parts that no longer exist."""
    count = graph.num_vertices
    if k is None:
        k = implied_k(topology, targets, max_weights)
    if k is None and isinstance(labels, Partition) and len(labels.labels) == count:
        k = labels.k
    k = None if k is None else checked_k(k, count)
    least, below = (-1, MOST_VERTICES) if are_old else (0, k or count)
    checked = as_labels(labels, "labels", count, least, below)
    if k is None and count and checked.max() < 0:
        raise ValueError("labels are all -1, so k must be given")
    return checked, k or checked_k(checked.max(initial=0) + 1, count)


def implied_k(
    topology: TopologyLike | None, targets: ArrayLike | None, max_weights: ArrayLike | None
) -> int | None:
    if machine := as_topology(topology, None):
        return machine.k
    for name, values in ("targets", targets), ("max_weights", max_weights):
        if values is not None and (shape := np.shape(numbers(values, name, ValueError))):
            if not shape[0]:
                raise ValueError(f"{name} must have an entry per part, but has none")
            return int(shape[0])
    return None


def checked_goal(
    graph: Graph,
    k: int,
    imbalance: float | Sequence[float],
    targets: ArrayLike | None,
    max_weights: ArrayLike | None,
    objective: str,
    topology: TopologyLike | None,
) -> tuple[Balance, Objective]:
    """What a partition is judged by."""
    constraints = graph._core.constraints
    imbalances = _limits.checked_imbalances(imbalance, constraints)
    shares = _limits.checked_shares(targets, k, constraints)
    capacities = None
    if max_weights is not None:
        if any(float(value) != DEFAULT_IMBALANCE for value in imbalances):
            raise ValueError("imbalance and max_weights both set the limits; give one of them")
        capacities = _limits.checked_capacities(max_weights, k, constraints)
    balance = Balance(imbalances, shares, capacities)
    return balance, checked_objective(objective, as_topology(topology, k))
