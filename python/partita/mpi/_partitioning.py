"""The distributed `partition`, and its result."""

import dataclasses
from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from partita import _core
from partita._arrays import Array, Labels, read_only
from partita._errors import BalanceWarning, warn
from partita._scalars import checked_k, checked_seed
from partita._threads import thread_count
from partita.engine._balance import DEFAULT_IMBALANCE
from partita.engine._options import Options, checked_preset
from partita.graph._graph import MOST_VERTICES
from partita.mpi._agreement import agreed, check_same
from partita.mpi._network import Comm, Network, connected
from partita.mpi._rows import own_rows


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class DistributedPartition:
    """What `partition` returns. All but `labels` is of the whole graph, and the same on all ranks.

    Attributes:
        labels: The part of each of this rank's vertices, as a read-only int32 array.
        cut: The total weight of the edges between parts.
        part_weights: Shape (k,).
        imbalance: The smallest value of the `imbalance` parameter that this partition meets.
        balanced: Whether every part is within its limit, and meets any lower bound that was given.
        underload: As `imbalance`, for that parameter. None in a result that release 0.1.0 stored.
    """

    labels: Labels
    cut: int | float
    part_weights: Array
    imbalance: float
    balanced: bool
    underload: float | None = None

    @property
    def k(self) -> int:
        return len(self.part_weights)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> Array:
        if copy is None:
            return np.asarray(self.labels, dtype)
        return np.array(self.labels, dtype, copy=copy)

    def __repr__(self) -> str:
        return (
            f"<DistributedPartition: k={self.k}, cut={self.cut}, imbalance={self.imbalance:.4f},"
            f" balanced={self.balanced}>"
        )


def partition(
    comm: Comm,
    vtxdist: ArrayLike,
    indptr: ArrayLike,
    indices: ArrayLike,
    k: int | None = None,
    *,
    vertex_weights: ArrayLike | None = None,
    edge_weights: ArrayLike | None = None,
    imbalance: float = DEFAULT_IMBALANCE,
    targets: ArrayLike | None = None,
    underload: float | None = None,
    min_weights: ArrayLike | None = None,
    preset: str = "default",
    seed: int = 0,
    threads: int | None = 1,
) -> DistributedPartition:
    """Splits a graph whose rows are spread over the ranks of `comm`, all of which must call this.

    The same input, seed and number of ranks give the same labels.

    Args:
        comm: An mpi4py intracommunicator.
        vtxdist: Rank r owns the vertices from `vtxdist[r]` up to `vtxdist[r + 1]`, perhaps none.
        indptr: Where each of this rank's rows starts in `indices`, and where the last ends.
        indices: The neighbours, by global id. Each edge is listed at both of its ends.
        k: The number of parts. By default that of `targets` or `min_weights`, or else of the ranks.
        vertex_weights: One for each of this rank's vertices.
        edge_weights: One for each entry of `indices`.
        imbalance: As for `partita.partition`, like `targets`, `underload`, `min_weights`,
            `preset` and `seed`.
        threads: For each rank; 1 by default. None takes as many as `partita.partition` would.

    Raises:
        ValueError: On every rank, if the input is not valid on one.

    Warns:
        BalanceWarning: A part is over its limit, or under a lower bound that was given.
    """
    options = Options.among(locals())
    with connected(comm) as network:
        rows = own_rows(
            network,
            vtxdist,
            indptr,
            indices,
            vertex_weights=vertex_weights,
            edge_weights=edge_weights,
        )
        return AgreedCall(network, rows.vtxdist[-1], k, options).run(rows.checked(network))


class AgreedCall:
    """The parameters of a call, valid and the same on all ranks."""

    def __init__(self, network: Network, count: int, k: int | None, options: Options) -> None:
        self.network = network
        with agreed(network):
            k = checked_k(options.implied_k() or network.size if k is None else k, count)
            if k > MOST_VERTICES:
                raise ValueError(f"k = {k} is past the most parts, {MOST_VERTICES}")
            balance = options.balance(k, constraints=1)
            self.limits = balance.limits(k)
            self.preset, self.seed = checked_preset(options.preset), checked_seed(options.seed)
            network.threads = thread_count(options.threads)
        check_same(
            network,
            k=k,
            imbalance=self.limits.imbalances(),
            targets=self.limits.shares(),
            underload=self.limits.underloads(),
            min_weights=balance.min_weights
            and [str(Fraction(each)) for each in balance.min_weights],
            preset=str(self.preset),
            seed=self.seed,
        )

    def run(self, share: _core.Share) -> DistributedPartition:
        network, limits = self.network, self.limits
        labels, cut, own_weights = share.partition(
            network, limits, self.preset, self.seed, _core.GATHERED_VERTICES
        )
        part_weights = network.sum(own_weights)
        imbalance, underload = limits.deviations(part_weights)
        balanced = limits.admits(part_weights)
        if not balanced:
            weight, vertex = max(network.comm.allgather(share.heaviest_vertex()))
            for message in limits.violations(part_weights, vertex, weight):
                warn(BalanceWarning(message))
        return DistributedPartition(
            read_only(labels), cut, read_only(part_weights), imbalance, balanced, underload
        )
