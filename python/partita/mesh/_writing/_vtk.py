"""Writes VTK's unstructured grids: as XML, or in the legacy format 4.2. Both are binary."""

import base64
import zlib
from collections.abc import Iterator
from typing import NamedTuple
from xml.sax.saxutils import escape

import numpy as np

from partita._arrays import Array
from partita.mesh._polyhedra import Polyhedra, unsigned
from partita.mesh._ragged import Ragged
from partita.mesh._vtk_types import MIRRORED_WEDGE, NUMBERS, POLYHEDRON
from partita.mesh._writing._flat import FlatMesh, interleaved, renamed

_XML_KINDS = {"i": "Int", "u": "UInt", "f": "Float"}
_LEGACY_WHOLE = {1: "char", 2: "short", 4: "int"}
_PACKED_LENGTH = 1 << 20


class _Cells(NamedTuple):
    types: Array
    nodes: Ragged


def xml_file(mesh: FlatMesh) -> Iterator[bytes]:
    types, rows = _cells(mesh, [cells.nodes() for _, cells in mesh.polyhedra])
    cells = {"connectivity": rows.values, "offsets": rows.offsets[1:], "types": types}
    if mesh.polyhedra:
        pieces = [(places, _face_streams(each)) for places, each in mesh.polyhedra]
        faces = interleaved(pieces, mesh.num_cells)
        cells["faces"] = faces.values
        cells["faceoffsets"] = np.where(types == POLYHEDRON, faces.offsets[1:], -1)
    yield (
        '<?xml version="1.0"?>\n<VTKFile type="UnstructuredGrid" version="1.0"'
        ' byte_order="LittleEndian" header_type="UInt64" compressor="vtkZLibDataCompressor">\n'
        f'<UnstructuredGrid>\n<Piece NumberOfPoints="{len(mesh.points)}"'
        f' NumberOfCells="{mesh.num_cells}">\n'
    ).encode()
    sections = {
        "Points": {"Points": mesh.points},
        "Cells": cells,
        "PointData": renamed(mesh.node_fields, _xml_name),
        "CellData": renamed(mesh.cell_fields, _xml_name),
    }
    for tag, arrays in sections.items():
        yield f"<{tag}>\n".encode()
        for name, values in arrays.items():
            yield from _xml_array(name, values)
        yield f"</{tag}>\n".encode()
    yield b"</Piece>\n</UnstructuredGrid>\n</VTKFile>\n"


def legacy_file(mesh: FlatMesh) -> Iterator[bytes]:
    types, rows = _cells(mesh, [_face_streams(cells) for _, cells in mesh.polyhedra])
    counted = _counted(rows).values
    yield b"# vtk DataFile Version 4.2\nwritten by Partita\nBINARY\nDATASET UNSTRUCTURED_GRID\n"
    yield from _legacy_array(f"POINTS {len(mesh.points)} double", mesh.points)
    yield from _legacy_array(f"CELLS {mesh.num_cells} {len(counted)}", counted.astype(np.int32))
    yield from _legacy_array(f"CELL_TYPES {mesh.num_cells}", types.astype(np.int32))
    for title, fields in (
        (f"POINT_DATA {len(mesh.points)}", mesh.node_fields),
        (f"CELL_DATA {mesh.num_cells}", mesh.cell_fields),
    ):
        yield f"{title}\nFIELD FieldData {len(fields)}\n".encode()
        for name, values in renamed(fields, lambda name: name.replace(" ", "_")).items():
            shape = f"{values.size // len(values)} {len(values)}"
            yield from _legacy_array(f"{name} {shape} {_legacy_type(values)}", values)


def _cells(mesh: FlatMesh, polyhedra: list[Ragged]) -> _Cells:
    """`polyhedra` stands for the nodes of each such block."""
    types = np.full(mesh.num_cells, POLYHEDRON, np.uint8)
    pieces = [(places, rows) for (places, _), rows in zip(mesh.polyhedra, polyhedra, strict=True)]
    for table in mesh.tables:
        name, places, nodes = table if table.type in NUMBERS else table.linear()
        types[places] = NUMBERS[name]
        nodes = nodes[:, MIRRORED_WEDGE] if name == "wedge" else nodes
        pieces.append((places, Ragged.of_table(nodes)))
    return _Cells(types, interleaved(pieces, mesh.num_cells))


def _counted(rows: Ragged) -> Ragged:
    """Each row after its length."""
    values = np.insert(rows.values.astype(np.int64), rows.offsets[:-1], rows.widths)
    return Ragged(rows.offsets + np.arange(len(rows.offsets)), values)


def _face_streams(cells: Polyhedra) -> Ragged:
    """For each cell, its number of faces, and then each face's number of nodes and those nodes."""
    faces = cells.faces.taken(unsigned(cells.cells.values))
    places, widths = np.arange(len(faces.values)), faces.widths
    mirrored = np.repeat(faces.offsets[:-1] + faces.offsets[1:] - 1, widths) - places
    is_reversed = np.repeat(cells.cells.values < 0, widths)
    counted = _counted(Ragged(faces.offsets, faces.values[np.where(is_reversed, mirrored, places)]))
    offsets = counted.offsets[cells.cells.offsets]
    values = np.insert(counted.values, offsets[:-1], cells.cells.widths)
    return Ragged(offsets + np.arange(len(offsets)), values)


def _xml_name(name: str) -> str:
    return escape(name, {'"': "&quot;"}).encode("ascii", "xmlcharrefreplace").decode()


def _xml_array(name: str, values: Array) -> Iterator[bytes]:
    kind = f"{_XML_KINDS[values.dtype.kind]}{8 * values.itemsize}"
    width = f' NumberOfComponents="{values.shape[1]}"' if values.ndim == 2 else ""
    yield f'<DataArray type="{kind}" Name="{name}"{width} format="binary">\n'.encode()
    data = values.astype(values.dtype.newbyteorder("<"), copy=False).tobytes()
    starts = range(0, len(data), _PACKED_LENGTH)
    packed = [zlib.compress(data[start : start + _PACKED_LENGTH], 1) for start in starts]
    header = [len(packed), _PACKED_LENGTH, len(data) - starts[-1], *map(len, packed)]
    yield base64.b64encode(np.array(header, "<u8").tobytes())
    yield base64.b64encode(b"".join(packed))
    yield b"\n</DataArray>\n"


def _legacy_type(values: Array) -> str:
    is_unsigned = values.dtype.kind == "u"
    if values.dtype.kind == "f":
        return "float" if values.itemsize == 4 else "double"
    if values.itemsize == 8:
        return "vtktypeuint64" if is_unsigned else "vtktypeint64"
    return "unsigned_" * is_unsigned + _LEGACY_WHOLE[values.itemsize]


def _legacy_array(title: str, values: Array) -> Iterator[bytes]:
    yield f"{title}\n".encode()
    yield values.astype(values.dtype.newbyteorder(">")).tobytes()
    yield b"\n"
