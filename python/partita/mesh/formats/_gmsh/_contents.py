"""What the sections of a Gmsh file hold, and how it becomes a mesh."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from partita._arrays import Array
from partita._memory import require
from partita.mesh._builder import MeshBuilder, NodeIndex
from partita.mesh.formats._gmsh._blocks import Block, Entity
from partita.mesh.formats._gmsh._repeats import originals
from partita.mesh.formats._gmsh._types import NODE_ORDERS


class Field(NamedTuple):
    name: str
    ids: Array
    entries: Array


class Contents:
    """The names of the fields and sets that it makes are those of meshio's reader."""

    def __init__(self) -> None:
        self.blocks: list[Block] = []
        self.entities: dict[tuple[int, int], Entity] = {}
        """By dimension and tag."""
        self.names: dict[str, tuple[int, int]] = {}
        """The tag and the dimension of each physical group."""
        self.node_entities: list[Array] = []
        self.node_fields: list[Field] = []
        self.element_fields: list[Field] = []
        self.periodic: list[Any] | None = None
        self.has_physical = self.has_geometrical = self.has_sets = False
        self._builder = MeshBuilder()
        self._node_ids = [np.zeros(0, np.int64)]

    def add_nodes(self, ids: Array, points: Array) -> None:
        self._builder.add_nodes(points, ids)
        self._node_ids.append(ids)

    def assembled(self) -> MeshBuilder:
        builder, node_ids = self._builder, np.concatenate(self._node_ids)
        if self.blocks:
            self._add_cells()
        builder.point_data = _spread(self.node_fields, node_ids, np.arange(len(node_ids)))
        if self.node_entities and sum(map(len, self.node_entities)) == len(node_ids):
            builder.point_data["gmsh:dim_tags"] = np.concatenate(self.node_entities)
        builder.extras["field_data"] = {name: np.array(pair) for name, pair in self.names.items()}
        builder.extras["gmsh_periodic"] = self.periodic
        return builder

    def _add_cells(self) -> None:
        builder, blocks = self._builder, self.blocks
        ids = np.concatenate([block.ids for block in blocks]).astype(np.int64, copy=False)
        physical = np.concatenate([block.physical for block in blocks])
        firsts = originals(blocks, ids, physical)
        is_kept = firsts == np.arange(len(ids))
        # The cell that each listed element is.
        cells = (np.cumsum(is_kept) - 1)[firsts]
        if not is_kept.all():
            flags = np.split(is_kept, _ends(blocks)[:-1])
            blocks = [b.selected(kept) for b, kept in zip(blocks, flags, strict=True) if kept.any()]
        for block in blocks:
            order = NODE_ORDERS.get(block.kind.name)
            nodes = block.nodes if order is None else block.nodes[:, order]
            builder.add_cells(block.kind.name, nodes, block.ids)
        builder.cell_data = _spread(self.element_fields, ids, cells)
        if self.has_physical:
            builder.cell_data["gmsh:physical"] = physical[is_kept]
        if self.has_geometrical:
            builder.cell_data["gmsh:geometrical"] = np.concatenate([b.geometrical for b in blocks])
        if self.has_sets:
            builder.extras["cell_sets"] = self._sets_of_entities(blocks)
        elif not is_kept.all():
            builder.extras["cell_sets"] = self._sets_of_tags(blocks, physical, cells)

    def _sets_of_entities(self, blocks: Sequence[Block]) -> dict[str, list[Any]]:
        none = np.zeros(0, np.int64)
        sets: dict[str, list[Any]] = {name: [none] * len(blocks) for name in self.names}
        names = {group: name for name, group in self.names.items()}
        for place, block in enumerate(blocks):
            # A negative tag only reverses the orientation.
            for tag in block.entity.groups if block.entity else ():
                if (name := names.get((abs(tag), block.kind.dimension))) is not None:
                    sets[name][place] = np.arange(len(block.ids))
        if self.entities:
            sets["gmsh:bounding_entities"] = [b.entity and b.entity.bounds for b in blocks]
        return sets

    def _sets_of_tags(
        self, blocks: Sequence[Block], physical: Array, cells: Array
    ) -> dict[str, list[Array]]:
        """The named groups, since a cell's one tag no longer tells all that hold it."""
        ends = _ends(blocks)
        starts = np.append(0, ends[:-1])
        dimensions = np.repeat([block.kind.dimension for block in blocks], ends - starts)[cells]
        sets = {}
        for name, (tag, dimension) in self.names.items():
            is_member = (physical == tag) & ((dimensions == dimension) | (dimension < 0))
            members = np.unique(cells[is_member])
            pieces = np.split(members, np.searchsorted(members, ends[:-1]))
            sets[name] = [piece - start for piece, start in zip(pieces, starts, strict=True)]
        return sets


def _ends(blocks: Sequence[Block]) -> Array:
    return np.cumsum([len(block.ids) for block in blocks])


def _spread(fields: Sequence[Field], ids: Array, places: Array) -> dict[str, Array]:
    """Each field with its entry for `ids[i]` at `places[i]`, and zeros where it has none.

    Of the sections with one name, such as time steps or partitions, the later win.
    """
    result: dict[str, Array] = {}
    if not fields or not len(ids):
        return result
    index, count = NodeIndex(ids, 0), int(places.max()) + 1
    for name, tags, entries in fields:
        if name not in result or result[name].shape[1:] != entries.shape[1:]:
            require(count * entries[0].nbytes, f"the field {name!r}")
            result[name] = np.zeros((count, *entries.shape[1:]))
        found = np.arange(len(ids)) if np.array_equal(tags, ids) else index.find(tags)
        result[name][places[found[found >= 0]]] = entries[found >= 0]
    return result
