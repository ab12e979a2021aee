"""One rank's rows, in the types that the core takes."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from partita import _core, _memory
from partita._arrays import Array, index_vector, numbers, weight_vector
from partita._errors import GraphError
from partita.graph import _sources
from partita.mpi._agreement import agreed, check_same
from partita.mpi._network import Network


class OwnRows(NamedTuple):
    vtxdist: list[int]
    rows: _sources.Rows
    vertex_weights: Array | None
    # Each row's line, if they come from a file.
    lines: Array | None = None

    def checked(self, network: Network) -> _core.Share:
        with agreed(network):
            network.threads = _memory.require(
                self._need(network.rank), "this rank's share", network.threads
            )
        return _core.Share(network, self.vtxdist, self.rows, self.vertex_weights, self.lines)

    def _need(self, rank: int) -> int:
        """The bytes of a whole call. An edge to another rank is held in several messages."""
        (indptr, indices, weights), (first, stop) = self.rows, self.vtxdist[rank : rank + 2]
        crossing = np.count_nonzero(indices < first) + np.count_nonzero(indices >= stop)
        gathered = 2000 * min(self.vtxdist[-1], _core.GATHERED_VERTICES)
        per_arc = 24 if weights is None else 64
        return 120 * len(indptr) + per_arc * len(indices) + 160 * int(crossing) + gathered


def own_rows(
    network: Network,
    vtxdist: ArrayLike,
    indptr: ArrayLike,
    indices: ArrayLike,
    *,
    vertex_weights: ArrayLike | None,
    edge_weights: ArrayLike | None,
) -> OwnRows:
    with agreed(network):
        starts = _checked_starts(index_vector(vtxdist, "vtxdist"), network.size)
        if starts[network.rank] == starts[network.rank + 1] and not numbers(indptr, "indptr").size:
            indptr = [0]
        rows = _sources.csr_rows(indptr, indices, edge_weights)
        weights = None if vertex_weights is None else _one_weight_each(vertex_weights)
    check_same(network, vtxdist=starts)
    return OwnRows(starts, rows, weights)


def _checked_starts(starts: Array, ranks: int) -> list[int]:
    if len(starts) != ranks + 1:
        raise GraphError(
            f"vtxdist has {len(starts)} entries, but needs {ranks + 1} for {ranks} ranks"
        )
    if starts[0]:
        raise GraphError(f"vtxdist starts at {starts[0]}, but vertices are numbered from 0")
    if len(falls := np.flatnonzero(starts[1:] < starts[:-1])):
        rank = falls[0]
        raise GraphError(f"vtxdist falls from {starts[rank]} to {starts[rank + 1]} at rank {rank}")
    result: list[int] = starts.tolist()
    return result


def _one_weight_each(weights: ArrayLike) -> Array:
    array = numbers(weights, "vertex_weights")
    if array.ndim == 2 and array.shape[1] != 1:
        raise GraphError(
            f"vertex_weights has shape {array.shape}, but under MPI a vertex has one weight"
        )
    return weight_vector(array[:, 0] if array.ndim == 2 else array, "vertex_weights")
