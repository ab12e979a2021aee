"""Moves vertices and their data to the ranks of their parts."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from partita._arrays import Array, Labels, as_labels, read_only
from partita._scalars import integer
from partita.engine._subdomains import Subdomain
from partita.graph._graph import MOST_VERTICES, Graph, restored
from partita.graph._sources import Rows, vertex_arrays
from partita.mpi._agreement import agreed, check_same
from partita.mpi._network import Comm, Network, connected
from partita.mpi._partitioning import DistributedPartition
from partita.mpi._rows import own_rows


class RankSubdomain(Subdomain):
    """What `redistribute` returns: a `Subdomain` whose `part` and neighbours are ranks.

    Its global ids are those of the input, as int64. Its `graph` has no edge between two ghosts.

    Attributes:
        labels: The part of each local vertex, owned or ghost.
        data: Each array of `data`, with a row for each local vertex.
        vtxdist: The new layout, in which the owned vertices are numbered rank by rank.
    """

    __slots__ = ("data", "labels", "vtxdist")
    _stored = (*Subdomain.__slots__, *__slots__)

    labels: Labels
    data: dict[str, Array]
    vtxdist: Array


def redistribute(  # noqa: PLR0917 (a released signature)
    comm: Comm,
    vtxdist: ArrayLike,
    indptr: ArrayLike,
    indices: ArrayLike,
    labels: ArrayLike,
    k: int | None = None,
    *,
    vertex_weights: ArrayLike | None = None,
    edge_weights: ArrayLike | None = None,
    data: Mapping[str, ArrayLike] | None = None,
) -> RankSubdomain:
    """Gives each rank the vertices of its part, their ghosts, and the lists for halo exchanges.

    The graph is given as for `partition`, and all ranks must call this. Part p goes to rank p. With
    more parts than ranks, it goes to rank `p * comm.size // k`.

    Args:
        labels: The part of each of this rank's vertices, or the result of `partition`.
        k: The number of parts. By default that of the result, or one more than the largest label.
        data: Arrays by name, each with a row for each of this rank's vertices.
    """
    with connected(comm) as network:
        rows = own_rows(
            network,
            vtxdist,
            indptr,
            indices,
            vertex_weights=vertex_weights,
            edge_weights=edge_weights,
        )
        count = rows.vtxdist[network.rank + 1] - rows.vtxdist[network.rank]
        with agreed(network):
            k = labels.k if k is None and isinstance(labels, DistributedPartition) else k
            k = None if k is None else min(integer(k, "k", least=1), MOST_VERTICES)
            parts = as_labels(labels, "labels", count, 0, k or MOST_VERTICES)
            arrays = _checked_data({} if data is None else data, count)
        check_same(network, k=k, **{"the names in data": sorted(arrays)})
        k = k or 1 + int(np.max(network.gather([parts.max(initial=0)])))
        ranks = parts.astype(np.int64) * network.size // max(k, network.size)
        moved = rows.checked(network).moved(network, ranks.astype(np.int32))
        local_rows, ids, peers, departures, arrivals = moved

        mover = _Mover(network, departures, peers)
        weights = None
        if network.sum([int(rows.vertex_weights is not None)])[0]:
            own = np.ones(count, np.int64) if rows.vertex_weights is None else rows.vertex_weights
            weights = mover.move(own, "vertex_weights")
        with agreed(network):
            graph = Graph._wrap(restored(Rows(*local_rows), vertex_arrays(weights, None)))
        owners = np.repeat([peer[0] for peer in peers], np.array([peer[2] for peer in peers], int))
        subdomain = RankSubdomain(network.rank, ids, owners.astype(np.int32), graph)
        start = sum(arrivals)
        subdomain.vtxdist = read_only(np.cumsum([0, *np.concatenate(network.gather([start]))]))
        for rank, sends, ghosts in peers:
            subdomain.send[rank] = read_only(sends)
            subdomain.receive[rank] = read_only(np.arange(start, start + ghosts, dtype=np.int32))
            start += ghosts
        subdomain.labels = read_only(mover.move(parts, "labels"))
        moved_data = {name: mover.move(arrays[name], f"data[{name!r}]") for name in sorted(arrays)}
        subdomain.data = {name: moved_data[name] for name in arrays}
        return subdomain


def _checked_data(data: Mapping[str, ArrayLike], count: int) -> dict[str, Array]:
    if not isinstance(data, Mapping) or not all(isinstance(name, str) for name in data):
        raise TypeError("data must be a dict of arrays by name, such as {'points': points}")
    if masked := [name for name, values in data.items() if np.ma.is_masked(values)]:
        raise ValueError(f"data[{masked[0]!r}] has masked entries; fill them first")
    arrays = {name: np.asarray(values) for name, values in data.items()}
    for name, array in arrays.items():
        if array.dtype.hasobject:
            raise TypeError(
                f"data[{name!r}] holds Python objects, which cannot be sent as a buffer"
            )
        if array.shape[:1] != (count,):
            raise ValueError(f"data[{name!r}] has shape {array.shape} for {count} vertices")
    return arrays


class _Mover:
    """Takes an array from the old vertices to the new ones and their ghosts."""

    def __init__(
        self, network: Network, departures: list[Labels], peers: list[tuple[int, Labels, int]]
    ) -> None:
        self.network = network
        self.departures = [(rank, each) for rank, each in enumerate(departures) if len(each)]
        self.sends = [(rank, sends) for rank, sends, _ in peers]

    def move(self, array: Array, name: str) -> Array:
        dtype, shape = self._common_form(array, name)
        width = dtype.itemsize * math.prod(shape)
        rows = np.ascontiguousarray(array, dtype) if len(array) else np.empty((0, *shape), dtype)
        # One byte at least, so that the number of rows can be told from what arrives.
        raw = np.zeros((len(rows), 1), np.uint8)
        if width:
            raw = rows.reshape(-1).view(np.uint8).reshape(len(rows), width)
        owned = self._send(raw, self.departures, mutual=False)
        local = np.concatenate([owned, self._send(owned, self.sends, mutual=True)])
        return np.ndarray((len(local), *shape), dtype, local)

    def _common_form(self, array: Array, name: str) -> tuple[np.dtype[Any], tuple[int, ...]]:
        """The type and the shape of a row. A rank without vertices has no say."""
        own = array.dtype, array.shape[1:]
        forms = self.network.comm.allgather(own if len(array) else None)
        dtypes, shapes = zip(*([form for form in forms if form] or [own]), strict=True)
        if len(set(shapes)) > 1:
            raise ValueError(f"{name} has rows of different shapes: {sorted(set(shapes))}")
        kinds = {"number" if dtype.kind in "biufc" else dtype.kind for dtype in dtypes}
        if len(kinds) > 1:
            raise TypeError(f"{name} has different types: {sorted(set(map(str, dtypes)))}")
        return dtypes[0] if len(set(dtypes)) == 1 else np.result_type(*set(dtypes)), shapes[0]

    def _send(self, raw: Array, lists: list[tuple[int, Labels]], mutual: bool) -> Array:
        parcels = [(rank, raw[vertices].reshape(-1)) for rank, vertices in lists]
        arrived = [values for _, values in self.network.exchange(parcels, mutual, np.uint8)]
        return np.concatenate([np.empty(0, np.uint8), *arrived]).reshape(-1, raw.shape[1])
