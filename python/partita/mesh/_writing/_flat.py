"""A mesh as the writers want it: an array for each field, and a table for each kind of cell."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from partita._arrays import Array, Labels
from partita.mesh._blocks import SHAPES, shape_of
from partita.mesh._polyhedra import Polyhedra
from partita.mesh._ragged import Ragged

FIELD = "part"


class UnwritableError(Exception):
    """The message names what the format cannot hold."""


class Table(NamedTuple):
    """All the cells of one of meshio's types that have as many nodes, and their places."""

    type: str
    places: Array
    nodes: Array

    def linear(self) -> "Table":
        """With only the corners, for a format that lacks the type."""
        shape = SHAPES[shape_of(self.type)]
        name = "line" if shape.name == "curve" else shape.name
        return Table(name, self.places, self.nodes[:, : shape.corners or None])


class FlatMesh(NamedTuple):
    points: Array
    """Shape (nodes, 3)."""
    tables: list[Table]
    polyhedra: list[tuple[Array, Polyhedra]]
    """Blocks, each after the places of its cells."""
    num_cells: int
    cell_fields: dict[str, Array]
    node_fields: dict[str, Array]
    field_data: dict[str, Any]


def flattened(mesh: Any, cell_labels: Labels, node_labels: Labels) -> FlatMesh:
    points = np.asarray(mesh.points, np.float64).reshape(len(mesh.points), -1)
    if points.shape[1] > 3:
        raise UnwritableError(f"points of {points.shape[1]} dimensions")
    sizes = [len(block.data) for block in mesh.cells]
    starts = np.cumsum([0, *sizes])
    cell_fields, node_fields = _cell_fields(mesh, starts), _node_fields(mesh)
    _add(cell_fields, FIELD, cell_labels)
    _add(node_fields, FIELD, node_labels)
    alike, polyhedra = defaultdict(list), []
    for number, block in enumerate(mesh.cells):
        if sizes[number] and block.type.startswith("polyhedron"):
            polyhedra.append((np.arange(*starts[number : number + 2]), Polyhedra.of(block.data)))
        elif sizes[number]:
            alike[block.type, len(block.data[0])].append(number)
    tables = []
    for (type, _), numbers in alike.items():
        counts = np.diff(starts)[numbers]
        places = np.repeat(starts[numbers] - (np.cumsum(counts) - counts), counts)
        nodes = np.concatenate([mesh.cells[number].data for number in numbers]).astype(np.int64)
        tables.append(Table(type, places + np.arange(len(places)), nodes))
    return FlatMesh(
        np.pad(points, [(0, 0), (0, 3 - points.shape[1])]),
        tables,
        polyhedra,
        int(starts[-1]),
        _checked(cell_fields, int(starts[-1])),
        _checked(node_fields, len(points)),
        dict(mesh.field_data),
    )


def interleaved(pieces: Sequence[tuple[Array, Ragged]], count: int) -> Ragged:
    """Each piece's rows at its places. A place that no piece has gets an empty row."""
    if len(pieces) == 1 and len(pieces[0][0]) == count:
        return pieces[0][1]
    rows = Ragged.joined([rows for _, rows in pieces])
    places = np.concatenate([places for places, _ in pieces])
    starts, widths = np.zeros((2, count), np.int64)
    starts[places], widths[places] = rows.offsets[:-1], rows.widths
    return Ragged.cut(rows.values, starts, widths)


def renamed(fields: dict[str, Array], spelled: Callable[[str], str]) -> dict[str, Array]:
    """`spelled` keeps a name from being syntax."""
    result: dict[str, Array] = {}
    for name, values in fields.items():
        _add(result, spelled(printable(name) or "_"), values)
    return result


def printable(name: object) -> str:
    return re.sub(r"[\x00-\x1f\ud800-\udfff]", " ", str(name))


def _cell_fields(mesh: Any, starts: Array) -> dict[str, Array]:
    """The mesh's own, and a field of ones and zeros for each named set."""
    fields = {}
    for name, blocks in mesh.cell_data.items():
        try:
            fields[name] = np.concatenate([block for block in blocks if len(block)])
        except ValueError:
            raise UnwritableError(f"the field {name!r}, whose blocks differ in shape") from None
    for name, blocks in mesh.cell_sets.items():
        # Gmsh's reader keeps the tags of bounding entities here, which are not cells.
        if not str(name).startswith("gmsh:") and len(blocks) < len(starts):
            _add(fields, name, _indicator(starts, blocks))
    return fields


def _node_fields(mesh: Any) -> dict[str, Array]:
    fields = dict(mesh.point_data)
    for name, nodes in mesh.point_sets.items():
        _add(fields, name, _indicator(np.array([0, len(mesh.points)]), [nodes]))
    return fields


def _indicator(starts: Array, blocks: Iterable[Any]) -> Array:
    """Ones for the members of each block, which count from its start."""
    listed = {i: _members(each) for i, each in enumerate(blocks) if each is not None and len(each)}
    numbers = np.repeat(np.array(list(listed), np.int64), list(map(len, listed.values())))
    members = np.concatenate([np.zeros(0, np.int64), *listed.values()])
    is_inside = (members >= 0) & (members < np.diff(starts)[numbers])
    result = np.zeros(starts[-1], np.int32)
    result[(starts[numbers] + members)[is_inside]] = 1
    return result


def _members(members: Any) -> Array:
    try:
        return np.asarray(members, np.int64).ravel()
    except ValueError:
        # A set of sets, which meshio leaves nested.
        return np.concatenate(members).astype(np.int64)


def _checked(fields: dict[str, Any], count: int) -> dict[str, Array]:
    """Each as numbers of a size that the formats have, with one or two axes."""
    result = {}
    for name, values in fields.items():
        array = np.asarray(values)
        if array.dtype.kind not in "biuf" or array.shape[:1] != (count,) or not array.size:
            raise UnwritableError(f"the field {name!r}, of {array.dtype} and shape {array.shape}")
        if array.dtype.kind == "b":
            array = array.astype(np.int32)
        elif array.dtype.kind == "f" and array.itemsize != 4:
            array = array.astype(np.float64, copy=False)
        result[name] = array.reshape(count, -1) if array.ndim > 2 else array
    return result


def _add(fields: dict[str, Any], name: str, values: Any) -> None:
    """Under `name` or, if that is taken, under the first free one of name_2, name_3 and so on."""
    free, number = name, 1
    while free in fields:
        number += 1
        free = f"{name}_{number}"
    fields[free] = values
