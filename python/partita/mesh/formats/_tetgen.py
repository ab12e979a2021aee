"""The .ele and .node files of TetGen and Triangle. Either one names the pair."""

import os
import re
from typing import NamedTuple

import numpy as np

from partita._arrays import Array
from partita.mesh._builder import MeshBuilder
from partita.mesh._file import MeshFile
from partita.mesh._lists import whole_numbers
from partita.mesh._records import is_whole

# By the number of nodes: the type, and the place of each of its nodes in the file.
_TYPES = {
    3: ("triangle", [0, 1, 2]),
    6: ("triangle6", [0, 1, 2, 5, 3, 4]),
    4: ("tetra", [0, 1, 2, 3]),
    10: ("tetra10", [0, 1, 2, 3, 6, 7, 9, 5, 8, 4]),
}


class _Table(NamedTuple):
    header: list[int]
    """What follows the number of rows."""
    ids: Array
    columns: Array


def read(file: MeshFile) -> MeshBuilder:
    node_file, element_file = _pair(file)
    builder = MeshBuilder()
    nodes = _table(node_file, "nodes", 3)
    axes, attributes, markers = nodes.header
    if axes not in (2, 3):
        raise node_file.error(f"nodes must have 2 or 3 coordinates, not {axes}")
    builder.add_nodes(nodes.columns[:, :axes], nodes.ids)
    names = [f"tetgen:attr{number + 1}" for number in range(attributes)] + _references(markers)
    builder.point_data = dict(zip(names, nodes.columns[:, axes:].T, strict=True))

    elements = _table(element_file, "elements", 2)
    width, attributes = elements.header
    if width not in _TYPES or (axes == 2 and width in (4, 10)):
        raise element_file.error(f"elements of {width} nodes in {axes}-D are not supported")
    type, order = _TYPES[width]
    builder.add_cells(type, whole_numbers(elements.columns[:, order], "nodes"), elements.ids)
    for name, values in zip(_references(attributes), elements.columns[:, width:].T, strict=True):
        builder.cell_data[name] = values.astype(np.int64) if is_whole(values).all() else values
    return builder


def _references(count: int) -> list[str]:
    return [f"tetgen:ref{number + 1 if number else ''}" for number in range(count)]


def _pair(file: MeshFile) -> tuple[MeshFile, MeshFile]:
    found = re.fullmatch(r"(?is)(.*)\.(ele|node)(\.\w+)?", os.path.basename(file.path))
    if found is None:
        raise file.error("this format is a pair of files, whose names end in .ele and .node")
    is_nodes = found[2].lower() == "node"
    suffix = ".ele" if is_nodes else ".node"
    other = file.included(found[1] + (suffix.upper() if found[2].isupper() else suffix))
    return (file, other) if is_nodes else (other, file)


def _table(file: MeshFile, what: str, header_length: int) -> _Table:
    """The header counts the rows and then each kind of column. It may leave out counts of zero."""
    cursor = file.cursor(commas=True, comment=b"#")
    count, *header = cursor.rows(1, f"the header of the {what}").values.tolist()
    if not 0 < len(header) <= header_length or min(count, *header) < 0:
        cause = f"the header of the {what} must have 2 to {header_length + 1} counts"
        raise cursor.error(cause, cursor.position - 1)
    if not count:
        raise file.error(f"it holds no {what}")
    header += [0] * (header_length - len(header))
    rows, width = cursor.rows(count, f"{count} {what}", real=True), 1 + sum(header)
    if (is_short := rows.widths < width).any():
        raise cursor.row_error(rows, int(is_short.argmax()), f"expected {width} numbers")
    if not cursor.at_end():
        raise cursor.error(f"more follows the {count} {what} of the header")
    table = rows.values[rows.offsets[:-1, np.newaxis] + np.arange(width)]
    return _Table(header, whole_numbers(table[:, 0], f"the ids of the {what}"), table[:, 1:])
