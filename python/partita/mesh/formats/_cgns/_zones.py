"""The points of a zone, and the cells of a structured one."""

import math
from typing import NamedTuple

import numpy as np

from partita._arrays import Array
from partita._errors import GraphError
from partita.mesh._builder import MeshBuilder
from partita.mesh.formats._cgns._sections import add_sections
from partita.mesh.formats._cgns._tree import Node

# The corners of a structured cell, as steps along i, j and k.
_CORNERS = np.array(
    [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]]
)
_STRUCTURED_TYPES = ("line", "quad", "hexahedron")


class Zone(NamedTuple):
    node: Node
    base: str
    first_point: int
    shape: tuple[int, ...]
    """The points along i, j and k, or along the one index of an unstructured zone."""

    def points_at(self, indices: Array) -> Array:
        """The places in the mesh of these rows of indices, which count from 1."""
        if ((indices < 1) | (indices > self.shape)).any():
            raise GraphError(f"a connection names a point outside zone {self.node.name!r}")
        places: Array = self.first_point + (indices - 1) @ np.cumprod([1, *self.shape[:-1]])
        return places


def add_zone(builder: MeshBuilder, base: Node, node: Node, first_point: int) -> Zone:
    kind, sizes = node.text_of("ZoneType", "Structured"), node.integers().tolist()
    if kind not in ("Structured", "Unstructured"):
        raise GraphError(f"zone {node.name!r} is of type {kind!r}, which is not supported")
    rank = len(sizes) // 3
    if len(sizes) not in ((3, 6, 9) if kind == "Structured" else (3,)) or min(sizes[:rank]) < 0:
        raise GraphError(f"the sizes of zone {node.name!r} are not valid")
    zone = Zone(node, base.name, first_point, tuple(sizes[:rank]))
    if not math.prod(zone.shape):
        return zone
    points = coordinates(node, zone.shape)
    builder.add_nodes(points)
    if kind == "Structured":
        _add_structured(builder, zone.shape)
    else:
        before = builder.num_cells
        add_sections(builder, node, points, int(base.integers(2)[0]))
        if (found := builder.num_cells - before) < sizes[1]:
            raise GraphError(f"zone {node.name!r} announces {sizes[1]} cells, but holds {found}")
    builder.end_zone()
    return zone


def coordinates(zone: Node, shape: tuple[int, ...] | None = None) -> Array:
    """With a `shape`, they are checked against it, and lose their rind of ghost points."""
    grid = zone.child("GridCoordinates")
    names = [name for name in ("CoordinateX", "CoordinateY", "CoordinateZ") if grid.find(name)]
    if not names or grid.find("CoordinateR"):
        raise GraphError(f"the coordinates of zone {zone.name!r} are not Cartesian")
    axes = [grid.child(name).array() for name in names]
    if any(axis.dtype.kind not in "iuf" or axis.size != axes[0].size for axis in axes):
        raise GraphError(f"the coordinates of zone {zone.name!r} differ in their length or type")
    if shape is not None:
        rind = grid.find("Rind")
        layers = rind.integers(2 * len(shape)).tolist() if rind else [0] * 2 * len(shape)
        whole = [
            n + low + high for n, low, high in zip(shape, layers[::2], layers[1::2], strict=True)
        ]
        if min(layers) < 0 or axes[0].size != math.prod(whole):
            raise GraphError(f"zone {zone.name!r} has {axes[0].size} points, against its sizes")
        if len(shape) > 1:
            core = tuple(slice(low, low + n) for n, low in zip(shape, layers[::2], strict=True))
            axes = [axis.reshape(whole[::-1])[core[::-1]] for axis in axes]
        elif any(layers):
            raise GraphError(f"zone {zone.name!r} has unstructured rind, which is not supported")
    return np.column_stack([axis.ravel() for axis in axes])


def _add_structured(builder: MeshBuilder, shape: tuple[int, ...]) -> None:
    """i runs fastest. An axis with one point gives the cells no extent."""
    shape = tuple(count for count in shape if count > 1)
    if rank := len(shape):
        firsts = np.arange(math.prod(shape)).reshape(shape[::-1])[(slice(-1),) * rank].ravel()
        steps = _CORNERS[: 2**rank, :rank] @ np.cumprod([1, *shape[:-1]])
        nodes = firsts[:, np.newaxis] + steps
        builder.add_cells(_STRUCTURED_TYPES[rank - 1], nodes, 1 + np.arange(len(firsts)))
