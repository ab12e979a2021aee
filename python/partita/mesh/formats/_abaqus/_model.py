"""What a part, an instance or the whole deck has defined so far."""

import itertools
from collections.abc import Callable, Iterable

import numpy as np

from partita._arrays import Array
from partita._errors import GraphError
from partita.mesh._frames import Frame
from partita.mesh.formats._abaqus._element_types import ElementType

Member = Array | range


class Numbered:
    """Nodes or elements in blocks, and the sets of them, whose names have no case."""

    def __init__(self, noun: str) -> None:
        self.noun = noun
        self.ids: list[Array] = []
        self.rows: list[Array] = []
        # Members are kept by identity, so that sets which name each other cannot multiply.
        self.sets: dict[str, dict[int, Member]] = {}
        self.spellings: dict[str, str] = {}
        """The sets that the mesh will have, with their names as first written."""
        self._places: dict[int, tuple[int, int]] = {}
        self._num_indexed = 0

    def add(self, ids: Array, rows: Array) -> None:
        self.ids.append(ids)
        self.rows.append(rows)

    def extend_set(self, name: str | None, members: Iterable[Member], *, show: bool = True) -> None:
        if name:
            added = {id(member): member for member in members}
            self.sets.setdefault(name.upper(), {}).update(added)
            if show:
                self.spellings.setdefault(name.upper(), name)

    def members(self, name: str) -> list[Member]:
        if name.upper() not in self.sets:
            raise GraphError(f"there is no {self.noun} set {name!r} before this line")
        return list(self.sets[name.upper()].values())

    def listed_set(self, name: str) -> Array:
        """The ids of a set that are defined by now."""
        known = self.all_ids()
        ids = listed(self.members(name), known)
        defined: Array = ids[np.isin(ids, known)]
        return defined

    def all_ids(self) -> Array:
        return np.concatenate([np.zeros(0, np.int64), *self.ids])

    def place(self, id: int) -> tuple[int, int]:
        """The block and the row. Only decks that generate something pay for this index."""
        for block in range(self._num_indexed, len(self.ids)):
            places = zip(itertools.repeat(block), itertools.count())
            self._places.update(zip(self.ids[block].tolist(), places, strict=False))
        self._num_indexed = len(self.ids)
        if id not in self._places:
            raise GraphError(f"there is no {self.noun} {id} before this line")
        return self._places[id]

    def include(self, other: "Numbered", offset: int, prefix: str) -> None:
        """Takes over the sets of `other`, whose ids are raised by `offset` here."""
        for key, members in other.sets.items():
            name = prefix + other.spellings.get(key, key)
            moved = [raised(member, offset) for member in members.values()]
            self.extend_set(name, moved, show=key in other.spellings)


class Model:
    def __init__(self) -> None:
        self.nodes, self.elements = Numbered("node"), Numbered("element")
        self.types: list[ElementType] = []
        """One for each block of elements."""
        self.unsorted: set[str] = set()
        """The sets of nodes that keep their order when nodes are generated from them."""
        self.num_axes = 1
        self.frame: Frame | None = None
        """The system in which coordinates are given at present."""

    def add_elements(self, type: ElementType, ids: Array, nodes: Array) -> None:
        self.types.append(type)
        self.elements.add(ids, nodes)

    def point(self, id: int) -> Array:
        block, row = self.nodes.place(id)
        point: Array = self.nodes.rows[block][row]
        return point

    def points(self, ids: Array) -> Array:
        return np.array(list(map(self.point, ids.tolist()))).reshape(-1, 3)

    def include(
        self,
        other: "Model",
        offset: int = 0,
        prefix: str = "",
        move: Callable[[Array], Array] = np.asarray,
    ) -> None:
        """Adds a copy of `other`, with its ids raised by `offset` and its points moved."""
        self.num_axes = max(self.num_axes, other.num_axes)
        for ids, points in zip(other.nodes.ids, other.nodes.rows, strict=True):
            self.nodes.add(ids + offset, move(points))
        blocks = zip(other.types, other.elements.ids, other.elements.rows, strict=True)
        for type, ids, nodes in blocks:
            self.add_elements(type, ids + offset, shifted(type, nodes, offset))
        self.nodes.include(other.nodes, offset, prefix)
        self.elements.include(other.elements, offset, prefix)


def shifted(type: ElementType, nodes: Array, shift: int | Array) -> Array:
    """A node that is absent stays so."""
    moved: Array = nodes + shift
    return np.where(nodes == 0, 0, moved) if type.fallback else moved


def raised(member: Member, offset: int) -> Member:
    if isinstance(member, range):
        return range(member.start + offset, member.stop + offset, member.step)
    return member + offset


def listed(members: Iterable[Member], known: Array) -> Array:
    """A range that is longer than the list of `known` ids gives only those."""
    lists = [np.zeros(0, np.int64)]
    for member in members:
        if not isinstance(member, range):
            lists.append(member)
        elif len(member) <= len(known):
            lists.append(np.arange(member.start, member.stop, min(member.step, member.stop + 1)))
        else:
            inside = known[(known >= member.start) & (known < member.stop)]
            lists.append(np.unique(inside[(inside - member.start) % member.step == 0]))
    return np.concatenate(lists)
