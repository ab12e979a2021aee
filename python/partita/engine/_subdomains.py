"""What each process of a simulation holds, and what it exchanges."""

from typing import Any, ClassVar

import numpy as np

from partita import _core, _pickling
from partita._arrays import Array, Labels, read_only
from partita._scalars import integer
from partita.graph._graph import Graph


class Subdomain:
    """A part with its ghosts. `Partition.subdomains` returns them; they pickle.

    Attributes:
        part: The label of the owned vertices.
        local_to_global: The vertex behind each local index: the owned ones, then the ghosts.
        ghost_owners: The part of each ghost.
        graph: The graph on the owned and ghost vertices, in local indices.
        send: For each neighbouring part, the local indices of the vertices that are its ghosts.
        receive: For each neighbouring part, the local indices of the ghosts that it owns. They are
            consecutive, and in the order of that part's `send`.
    """

    __slots__ = ("ghost_owners", "graph", "local_to_global", "part", "receive", "send")
    _stored: ClassVar[tuple[str, ...]] = __slots__

    def __init__(
        self, part: int, local_to_global: Array, ghost_owners: Labels, graph: Graph
    ) -> None:
        self.part, self.graph = part, graph
        self.local_to_global: Array = read_only(local_to_global)
        self.ghost_owners: Labels = read_only(ghost_owners)
        self.send: dict[int, Labels] = {}
        self.receive: dict[int, Labels] = {}

    @property
    def owned(self) -> Array:
        """The part's own vertices, in rising order."""
        return self.local_to_global[: len(self.local_to_global) - len(self.ghost_owners)]

    @property
    def ghosts(self) -> Array:
        """The other vertices within the overlap, by owner and then in rising order."""
        return self.local_to_global[len(self.owned) :]

    def __repr__(self) -> str:
        return (
            f"<Subdomain {self.part}: {len(self.owned):,} owned, {len(self.ghosts):,} ghosts,"
            f" {len(self.receive):,} neighbours>"
        )

    def __getstate__(self) -> dict[str, Any]:
        return _pickling.stamped(**{name: getattr(self, name) for name in self._stored})

    def __setstate__(self, state: dict[str, Any]) -> None:
        _pickling.check_format(state)
        for name in self._stored:
            setattr(self, name, state[name])
        lists = [*self.send.values(), *self.receive.values()]
        for array in (self.local_to_global, self.ghost_owners, *lists):
            read_only(array)


def subdomains(graph: Graph, partition: _core.Partition, overlap: int) -> list[Subdomain]:
    layers = min(integer(overlap, "overlap", least=0), graph.num_vertices)
    built, labels = partition.subdomains(layers), partition.labels()
    result = []
    for part, (members, sources, core) in enumerate(built):
        local = Graph._wrap(core, None if graph.coordinates is None else graph.coordinates[members])
        if graph.names is not None:
            local._names = tuple(map(graph.names.__getitem__, members.tolist()))
        owners = labels[members[len(members) - len(sources) :]]
        result.append(Subdomain(part, members, owners, local))
    for subdomain, (members, sources, _) in zip(result, built, strict=True):
        slots = read_only(np.arange(len(subdomain.owned), len(members), dtype=np.int32))
        edges = np.flatnonzero(np.diff(subdomain.ghost_owners, prepend=-1, append=-1)).tolist()
        for run in map(slice, edges, edges[1:]):
            owner = int(subdomain.ghost_owners[run.start])
            subdomain.receive[owner] = slots[run]
            result[owner].send[subdomain.part] = read_only(sources[run])
    return result
