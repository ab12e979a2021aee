"""The options of a call, and their conversion to the types that the core takes."""

import dataclasses
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from partita._arrays import Array, Labels, as_indices, as_labels, numbers, vector
from partita._scalars import checked_search_time, checked_seed, flag
from partita.engine import _balance
from partita.engine._balance import DEFAULT_IMBALANCE, Balance
from partita.engine._coarse_solver import CoarseSolver, solver_kind
from partita.engine._config import Config
from partita.engine._progress import Listener
from partita.engine._topology import CoreTopology, Topology, TopologyLike, as_topology
from partita.graph._graph import MOST_VERTICES, Graph

PRESETS = ("fast", "default", "strong")
OBJECTIVES = ("cut", "volume")


class Criteria(NamedTuple):
    """What a partition is judged by."""

    balance: Balance
    objective: str = "cut"
    topology: Topology | None = None

    def for_core(self, threads: int, **search: Any) -> "CoreOptions":
        topology = None if self.topology is None else self.topology._for_core()
        return CoreOptions(self.balance, self.objective, topology, threads, **search)


class CoreOptions(NamedTuple):
    """The core reads the fields by name."""

    balance: Balance
    objective: str
    topology: CoreTopology | None
    threads: int
    preset: str = "default"
    # As JSON. It takes the place of the preset.
    config: str | None = None
    coarse_solver: str = "growing"
    seed: int = 0
    search_time: float | None = None
    fixed: Labels | None = None
    groups: Labels | None = None
    # The ids that `groups` stands for, if they do not fit in it.
    group_ids: Array | None = None
    contiguous: bool = False
    fewer_neighbors: bool = False


@dataclasses.dataclass(frozen=True, kw_only=True, eq=False)
class Options:
    """The keywords of a call, as the caller gave them. `partition` says what they mean."""

    imbalance: float | Sequence[float] = DEFAULT_IMBALANCE
    targets: ArrayLike | None = None
    max_weights: ArrayLike | None = None
    underload: float | Sequence[float] | None = None
    min_weights: ArrayLike | None = None
    objective: str = "cut"
    topology: TopologyLike | None = None
    threads: int | None = None
    preset: str | Config = "default"
    seed: int = 0
    coarse_solver: str | CoarseSolver = "growing"
    fixed: ArrayLike | None = None
    groups: ArrayLike | None = None
    contiguous: bool = False
    fewer_neighbors: bool = False
    search_time: float | None = None
    progress: bool | Listener | None = None

    @classmethod
    def among(cls, arguments: dict[str, Any]) -> "Options":
        """The options among the `locals()` of a public function."""
        # A frozen `__init__` sets each field by a call of its own, which a small call would notice.
        options, names = object.__new__(cls), cls.__dataclass_fields__
        vars(options).update({name: value for name, value in arguments.items() if name in names})
        return options

    def implied_k(self) -> int | None:
        """That of the topology, else of the targets, the capacities or the least weights."""
        if topology := as_topology(self.topology, None):
            return topology.k
        for name in "targets", "max_weights", "min_weights":
            values = getattr(self, name)
            if values is not None and (shape := np.shape(numbers(values, name, ValueError))):
                if not shape[0]:
                    raise ValueError(f"{name} must have an entry per part, but has none")
                return int(shape[0])
        return None

    def check_sole_capacity(self) -> None:
        """Refuses what a call without k cannot take: no capacity, or anything given by part."""
        for name in "targets", "topology":
            if getattr(self, name) is not None:
                raise ValueError(f"k=None does not go with {name}, which sets the number of parts")
        if self.max_weights is None:
            raise ValueError("k=None needs max_weights: one number, the capacity of every part")
        for name in "max_weights", "min_weights":
            values = getattr(self, name)
            if values is not None and (shape := np.shape(values)):
                raise ValueError(f"with k=None, {name} must be one number, not of shape {shape}")

    def balance(self, k: int, constraints: int) -> Balance:
        imbalances = _balance.as_imbalances(self.imbalance, constraints)
        targets = _balance.as_targets(self.targets, k, constraints)
        capacities = _balance.as_capacities(self.max_weights, k, constraints)
        is_replaced = capacities is not None and _balance.is_default(imbalances)
        return Balance(
            imbalances=None if is_replaced else imbalances,
            targets=targets,
            max_weights=capacities,
            underloads=_balance.as_underloads(self.underload, constraints),
            min_weights=_balance.as_part_weights(self.min_weights, "min_weights", k, constraints),
        )

    def criteria(self, graph: Graph, k: int) -> Criteria:
        balance, topology = self.balance(k, graph._core.constraints), as_topology(self.topology, k)
        if not isinstance(self.objective, str) or self.objective not in OBJECTIVES:
            raise ValueError(f'objective must be "cut" or "volume", not {self.objective!r}')
        return Criteria(balance, self.objective, topology)

    def for_search(self, graph: Graph, k: int, criteria: Criteria, threads: int) -> CoreOptions:
        count, preset = graph.num_vertices, self.preset
        fixed = None if self.fixed is None else _fixed_parts(self.fixed, count, k)
        groups, group_ids = (None, None) if self.groups is None else _groups(self.groups, count)
        return criteria.for_core(
            threads,
            preset="default" if isinstance(preset, Config) else checked_preset(preset),
            config=preset._json() if isinstance(preset, Config) else None,
            coarse_solver=solver_kind(self.coarse_solver),
            seed=checked_seed(self.seed),
            search_time=checked_search_time(self.search_time),
            fixed=fixed,
            groups=groups,
            group_ids=group_ids,
            contiguous=flag(self.contiguous, "contiguous"),
            fewer_neighbors=flag(self.fewer_neighbors, "fewer_neighbors"),
        )


def checked_preset(preset: object) -> str:
    """The name of a preset, for a call that takes no config."""
    if isinstance(preset, Config):
        raise TypeError(
            'preset must be "fast", "default" or "strong" here; only partita.partition, refine,'
            " repartition and partition_mesh take a Config"
        )
    if not isinstance(preset, str) or preset not in PRESETS:
        raise ValueError(f'preset must be "fast", "default" or "strong", not {preset!r}')
    return preset


def _ids(values: ArrayLike, name: str) -> Array:
    array = vector(values, name, ValueError)
    if array.dtype.kind == "b":
        raise ValueError(f"{name} must hold an integer per vertex, or -1 for none, not booleans")
    return as_indices(array, name, ValueError)


def _fixed_parts(fixed: ArrayLike, count: int, k: int) -> Labels:
    return as_labels(_ids(fixed, "fixed"), "fixed", count, -1, k)


def _groups(given: ArrayLike, count: int) -> tuple[Labels, Array | None]:
    """The groups in 32 bits and, if they had to be renumbered for that, their ids."""
    groups = _ids(given, "groups").copy()
    if len(groups) != count:
        raise ValueError(f"groups must be one per vertex, but there are {len(groups)} for {count}")
    if groups.min() < -1:
        vertex = int(np.argmax(groups < -1))
        raise ValueError(f"groups must be at least -1, but vertex {vertex} has {groups[vertex]}")
    ids = None
    if groups.max() > MOST_VERTICES:
        members = groups >= 0
        ids, groups[members] = np.unique(groups[members], return_inverse=True)
    return groups.astype(np.int32, copy=False), ids
