"""Writes Gmsh's binary format 2.2."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from partita._arrays import Array
from partita.mesh._ragged import Ragged
from partita.mesh._writing._flat import (
    FlatMesh,
    Table,
    UnwritableError,
    interleaved,
    printable,
    renamed,
)
from partita.mesh.formats._gmsh._types import NODE_ORDERS, TYPES

_CODES = {kind.name: code for code, kind in TYPES.items()}
_TAGS = ("gmsh:physical", "gmsh:geometrical")
# VTK's cells on a lattice, as the general ones.
_GENERAL = {"pixel": ("quad", [0, 1, 3, 2]), "voxel": ("hexahedron", [0, 1, 3, 2, 4, 5, 7, 6])}
_POLYGONS = {3: "triangle", 4: "quad"}


def binary_file(mesh: FlatMesh) -> Iterator[bytes]:
    yield b"$MeshFormat\n2.2 1 8\n\1\0\0\0\n$EndMeshFormat\n"
    if names := _physical_names(mesh.field_data):
        yield f"$PhysicalNames\n{len(names)}\n{''.join(names)}$EndPhysicalNames\n".encode()
    yield from (b"$Nodes\n%d\n" % len(mesh.points), _numbered(mesh.points), b"\n$EndNodes\n")
    yield from (b"$Elements\n%d\n" % mesh.num_cells, _elements(mesh), b"\n$EndElements\n")
    for section, fields in ("NodeData", mesh.node_fields), ("ElementData", mesh.cell_fields):
        for name, values in renamed(fields, _unquoted).items():
            if name not in (*_TAGS, "gmsh:dim_tags"):
                yield from _field(section, name, values.reshape(len(values), -1))


def _unquoted(name: str) -> str:
    return name.replace('"', "'")


def _physical_names(field_data: dict[str, Any]) -> list[str]:
    """A line for each entry that is a tag and a dimension."""
    pairs = {name: np.asarray(entry) for name, entry in field_data.items()}
    groups = [
        (int(pair[1]), int(pair[0]), _unquoted(printable(name)))
        for name, pair in pairs.items()
        if pair.shape == (2,) and pair.dtype.kind in "iu" and 0 <= pair[1] <= 3
    ]
    return [f'{dimension} {tag} "{name}"\n' for dimension, tag, name in sorted(groups)]


def _elements(mesh: FlatMesh) -> bytes:
    """Each run of one type has a header: the type, its length and the number of tags."""
    count = mesh.num_cells
    tags = [mesh.cell_fields.get(name, np.zeros(count)).reshape(count, -1)[:, 0] for name in _TAGS]
    leading = np.column_stack([np.arange(1, count + 1), *tags]).astype(np.int64)
    codes, pieces = np.zeros(count, np.int64), []
    for name, places, nodes in map(_in_gmsh_terms, mesh.tables):
        codes[places] = _CODES[name]
        pieces.append((places, Ragged.of_table(np.hstack([leading[places], nodes + 1]))))
    rows = interleaved(pieces, count)
    firsts = np.flatnonzero(np.diff(codes, prepend=0))
    headers = np.column_stack([codes[firsts], np.diff(firsts, append=count), [2] * len(firsts)])
    numbers = np.insert(rows.values, np.repeat(rows.offsets[firsts], 3), headers.ravel())
    return numbers.astype("<i4").tobytes()


def _in_gmsh_terms(table: Table) -> Table:
    name, places, nodes = table if table.type in _CODES else table.linear()
    order: Any = np.argsort(NODE_ORDERS[name]) if name in NODE_ORDERS else slice(None)
    name, order = _GENERAL.get(name, (name, order))
    if name == "polygon":
        name = _POLYGONS.get(nodes.shape[1], name)
    if name not in _CODES or TYPES[_CODES[name]].num_nodes != nodes.shape[1]:
        raise UnwritableError(f"cells of type {table.type!r} with {table.nodes.shape[1]} nodes")
    return Table(name, places, nodes[:, order])


def _field(section: str, name: str, values: Array) -> Iterator[bytes]:
    count, width = values.shape
    if width not in (1, 3, 9):
        raise UnwritableError(f"the field {name!r}, which has {width} components, not 1, 3 or 9")
    yield f'${section}\n1\n"{name}"\n1\n0.0\n3\n0\n{width}\n{count}\n'.encode()
    yield _numbered(values)
    yield f"\n$End{section}\n".encode()


def _numbered(rows: Array) -> bytes:
    records = np.empty(len(rows), [("number", "<i4"), ("row", "<f8", rows.shape[1:])])
    records["number"], records["row"] = np.arange(1, len(rows) + 1), rows
    return records.tobytes()
