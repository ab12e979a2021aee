"""Geomview's OFF: polygons, with or without colours, normals and texture coordinates."""

import re

import numpy as np

from partita._arrays import Array
from partita.io._cursor import Cursor, NumberRows
from partita.mesh._builder import MeshBuilder
from partita.mesh._file import MeshFile
from partita.mesh._lists import (
    POLYGONS,
    counted_lists,
    list_lengths,
    polygon_kinds,
    whole_numbers,
)
from partita.mesh._ragged import Ragged

# The keyword is optional, and some programs put no space between it and the counts.
_KEYWORD = re.compile(rb"(?:(?:ST)?(?:C?N?|NC)(?P<weight>4?)(?P<axes>n?)(?:OFF|off))?")
# A face may end with an index into a colour map, or with three or four channels.
_COLOUR_WIDTHS = (0, 1, 3, 4)


def read(file: MeshFile) -> MeshBuilder:
    if re.match(rb"\s*\w{0,6}OFF[ \t]+BINARY", file.data):
        raise file.error("binary OFF files are not supported; save it as text")
    cursor = file.cursor(comment=b"#")
    cursor.at_end()
    keyword = _KEYWORD.match(cursor.data, cursor.position)
    assert keyword is not None
    cursor.position = keyword.end()
    axes = cursor.count("the number of coordinates") if keyword["axes"] else 3
    if not axes:
        raise cursor.error("the vertices have no coordinates")
    counts = cursor.rows(1, "OFF and the numbers of vertices, faces and edges").values.tolist()
    if len(counts) not in (2, 3) or min(counts) < 0:
        raise cursor.error("expected the numbers of vertices, faces and edges", cursor.position - 1)
    rows = cursor.run(real=True)
    if not cursor.at_end():
        raise cursor.unexpected("a number")
    width = axes + bool(keyword["weight"])
    points, (offsets, nodes) = _unbroken(rows, counts, width) or _lines(cursor, rows, counts, width)
    if keyword["weight"]:
        with np.errstate(all="ignore"):
            points = points[:, :axes] / points[:, axes:]
    builder = MeshBuilder()
    builder.add_nodes(points)
    nodes = whole_numbers(nodes, "the vertices of a face")
    builder.add_mixed_cells(POLYGONS, polygon_kinds(offsets), (offsets, nodes))
    return builder


def _unbroken(rows: NumberRows, counts: list[int], width: int) -> tuple[Array, Ragged] | None:
    """With no colours, the numbers may be spread over lines in any way."""
    end = counts[0] * width
    if rows.size == counts[0] + counts[1] or end > len(rows.values):
        return None
    faces = counted_lists(rows.values[end:], counts[1])
    return None if faces is None else (rows.values[:end].reshape(-1, width), faces)


def _lines(cursor: Cursor, rows: NumberRows, counts: list[int], width: int) -> tuple[Array, Ragged]:
    """A line for each vertex and each face, and perhaps for each edge."""
    vertices, end = counts[0], counts[0] + counts[1]
    if rows.size < end:
        raise cursor.unexpected(f"{vertices} vertices and {counts[1]} faces")
    widths, starts = rows.widths, rows.offsets[:-1]
    if rows.size > end and (rows.size != sum(counts) or (widths[end:] != 2).any()):
        raise cursor.row_error(rows, end, f"more follows the {counts[1]} faces of the header")
    if (is_short := widths[:vertices] < width).any():
        raise cursor.row_error(rows, int(is_short.argmax()), "this vertex lacks a coordinate")
    sizes = list_lengths(rows.values[starts[vertices:end]], len(rows.values))
    if not (is_good := np.isin(widths[vertices:end] - 1 - sizes, _COLOUR_WIDTHS)).all():
        cause = "this face does not have as many vertices as it says"
        raise cursor.row_error(rows, vertices + int(is_good.argmin()), cause)
    points = rows.values[starts[:vertices, np.newaxis] + np.arange(width)]
    return points, Ragged.cut(rows.values, starts[vertices:end] + 1, sizes)
