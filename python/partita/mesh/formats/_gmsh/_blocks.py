"""Runs of elements, as the sections give them."""

from typing import NamedTuple

from partita._arrays import Array
from partita.mesh.formats._gmsh._types import ElementType


class Entity(NamedTuple):
    model_tag: int
    """Its own tag or, for a piece of a partitioned entity, the tag of the whole."""
    groups: list[int]
    bounds: Array | None


class Block(NamedTuple):
    kind: ElementType
    ids: Array
    nodes: Array
    physical: Array
    geometrical: Array
    entity: Entity | None = None

    def selected(self, is_kept: Array) -> "Block":
        columns = self.ids, self.nodes, self.physical, self.geometrical
        ids, nodes, physical, geometrical = (column[is_kept] for column in columns)
        return Block(self.kind, ids, nodes, physical, geometrical, self.entity)
