"""METIS's options as calls of Partita, for the PyMetis interface and the METIS commands alike."""

import threading
import warnings
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from partita._arrays import Labels
from partita._errors import ConstraintWarning, warn
from partita._scalars import integer
from partita.engine._balance import Balance, as_targets
from partita.engine._ordering import nested_dissection
from partita.engine._partitioning import evaluate, partition
from partita.engine._result import Partition
from partita.graph._graph import Graph

# METIS's defaults for ufactor, in thousandths.
_KWAY_UFACTOR = 30
_RB_UFACTOR = 1
_RB_SEVERAL_WEIGHTS_UFACTOR = 10
# An ordering needs an imbalance below 1, or one side of a separator could be empty.
_MOST_ORDERING_UFACTOR = 999
# METIS's seeds have 32 bits, so with this step no two seeds share a try.
_SEED_STEP = 2**32
# The filters of `warnings` belong to the process, and two threads must not swap them at once.
_FILTERS = threading.Lock()


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The options that have a counterpart, by METIS's names. The others only tune its heuristics.

    Of `ptype` only its default for `ufactor` remains. `ubvec`, a ratio such as 1.03 for each weight
    of a vertex, overrides `ufactor`. A `seed` of -1 is METIS's way to leave it unset.
    """

    ptype: str = "kway"
    objtype: str = "cut"
    ufactor: int | None = None
    ubvec: tuple[float, ...] | None = None
    contig: bool = False
    minconn: bool = False
    ncuts: int = 1
    nseps: int = 1
    seed: int = -1

    def __post_init__(self) -> None:
        if self.ptype not in ("rb", "kway"):
            raise ValueError(f"ptype must be rb or kway, not {self.ptype!r}")
        if self.objtype not in ("cut", "vol"):
            raise ValueError(f"objtype must be cut or vol, not {self.objtype!r}")
        if self.ufactor is not None:
            integer(self.ufactor, "ufactor", least=0)
        for ratio in self.ubvec or ():
            if not 1 <= ratio < np.inf:
                raise ValueError(f"ubvec must hold ratios of at least 1, such as 1.03, not {ratio}")
        integer(self.ncuts, "ncuts", least=1)
        integer(self.nseps, "nseps", least=1)

    def imbalances(self, constraints: int) -> tuple[Fraction, ...]:
        """Partita's `imbalance` for each weight of a vertex."""
        if self.ubvec is not None:
            if len(self.ubvec) != constraints:
                raise ValueError(
                    "ubvec must have a ratio for each weight of a vertex, but there are"
                    f" {len(self.ubvec)} for {constraints}"
                )
            return tuple(Fraction(str(ratio)) - 1 for ratio in self.ubvec)
        rb_ufactor = _RB_UFACTOR if constraints == 1 else _RB_SEVERAL_WEIGHTS_UFACTOR
        default = _KWAY_UFACTOR if self.ptype == "kway" else rb_ufactor
        return (Fraction(default if self.ufactor is None else self.ufactor, 1000),) * constraints

    def partition(self, graph: Graph, k: int, targets: ArrayLike | None = None) -> Partition:
        """The best of `ncuts` partitions. k is at most the number of vertices; see `labels`."""
        options = {
            **self._balance(graph, k, targets),
            "targets": targets,
            "contiguous": self.contig,
            "objective": "volume" if self.objtype == "vol" else "cut",
            "fewer_neighbors": self.minconn,
        }
        if self.ncuts == 1:
            return partition(graph, k, seed=self._seed(0), **options)

        def attempt(number: int) -> tuple[Partition, list[warnings.WarningMessage]]:
            with _FILTERS, warnings.catch_warnings(record=True) as unmet:
                warnings.simplefilter("always", ConstraintWarning)
                return partition(graph, k, seed=self._seed(number), **options), unmet

        # Only the warnings of the chosen partition reach the caller.
        tries = map(attempt, range(self.ncuts))
        best, unmet = min(tries, key=lambda tried: (len(tried[1]), tried[0].cost))
        for warning in unmet:
            warn(warning.message)
        return best

    def labels(self, graph: Graph, k: int, targets: ArrayLike | None = None) -> Labels:
        """As `partition`, for any k from 1. METIS lets k exceed the number of vertices.

        Then each vertex gets a part to itself, the heavier ones those with the larger targets.
        """
        count, constraints = graph.num_vertices, graph._core.constraints
        if integer(k, "k", least=1) <= count:
            return self.partition(graph, k, targets).labels
        shares = Balance(targets=as_targets(targets, k, constraints)).shares(k, constraints)
        if shares is None or not count:
            return np.arange(count, dtype=np.int32)
        sizes = np.array(shares, np.float64).sum(axis=0)
        parts = np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes)].astype(np.int32)
        if len(parts) < count:
            # A part with target 0 stays empty, which leaves fewer parts than vertices.
            wanted = np.asarray(targets)[parts]
            chosen: Labels = parts[self.partition(graph, len(parts), wanted).labels]
            return chosen
        weights = graph.vertex_weights.reshape(count, -1).sum(axis=1)
        labels = np.empty(count, np.int32)
        labels[np.argsort(-weights, kind="stable")] = parts[:count]
        return labels

    def cost(self, graph: Graph, labels: Labels) -> int | float:
        """The cut or the volume, whichever is the objective, of what `labels` returned."""
        if not len(labels):
            return 0
        if labels.max() >= len(labels):
            labels = np.unique(labels, return_inverse=True)[1].astype(np.int32)
        result = evaluate(graph, labels)
        return result.volume if self.objtype == "vol" else result.cut

    def order(self, graph: Graph) -> Labels:
        """METIS's `perm`, for `A[perm][:, perm]`. Its `iperm` is the inverse."""
        ufactor = self.ufactor
        return nested_dissection(
            graph,
            imbalance=None if ufactor is None else min(ufactor, _MOST_ORDERING_UFACTOR) / 1000,
            preset="strong" if self.nseps > 1 else "default",
            seed=self._seed(0),
        )

    def _seed(self, attempt: int) -> int:
        return ((0 if self.seed == -1 else self.seed) + attempt * _SEED_STEP) % 2**64

    def _balance(self, graph: Graph, k: int, targets: ArrayLike | None) -> dict[str, Any]:
        """The keyword of `partita.partition` that sets the limits."""
        constraints = graph._core.constraints
        imbalances = self.imbalances(constraints)
        if max(imbalances) < 1:
            return {"imbalance": imbalances}
        # `partition` warns of an imbalance of 1 or more as a likely mistake of units. Here it is
        # intended, so it is passed as capacities.
        balance = Balance([str(value) for value in imbalances], as_targets(targets, k, constraints))
        totals = graph.vertex_weights.reshape(-1, constraints).sum(axis=0)
        limits = np.reshape(balance.limits(k, constraints).for_totals(totals.tolist()), (k, -1))
        return {"max_weights": np.minimum(limits, [2.0 * total for total in totals.tolist()])}
