"""I-deas universal files: numbered datasets, each between two lines of -1."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from partita._arrays import Array
from partita._errors import warn
from partita.io._cursor import Cursor, NumberRows
from partita.mesh._builder import MeshBuilder, NodeIndex, runs_of
from partita.mesh._file import MeshFile
from partita.mesh._ragged import record_starts
from partita.mesh._records import cell_sets, column, is_whole


class _ElementLayout(NamedTuple):
    """An element's first record starts with its label and ends with its number of nodes."""

    width: int
    descriptor: int
    property: int
    material: int
    beam_width: int
    """That of the record which a beam has before its nodes."""


# In a field of six columns. A -1 among the data stands in ten.
_DELIMITER = re.compile(rb"\n[ \t]{0,6}-1[ \t]*(?=\n|\Z)")
_NODES = (b"15", b"781", b"2411")
_ELEMENTS = {
    b"71": _ElementLayout(7, descriptor=2, property=3, material=4, beam_width=0),
    b"780": _ElementLayout(8, descriptor=1, property=3, material=5, beam_width=5),
    b"2412": _ElementLayout(6, descriptor=1, property=2, material=3, beam_width=3),
}
# The numbers that each member of a group has: its kind, its label, and perhaps two more.
_GROUPS = dict.fromkeys([b"752", b"2417", b"2429", b"2430", b"2432"], 2)
_GROUPS |= dict.fromkeys([b"2435", b"2452", b"2467", b"2477"], 4)
_NODE_MEMBER, _ELEMENT_MEMBER = 7, 8
_LAST_BEAM = 32
_CONSTRAINTS = (122, 181)

# For each number of nodes, meshio's type and where the file lists its nodes. The file goes round
# each layer of an element, through corners and mid-side nodes alike. Cubic elements and thick
# shells are read by their corners.
_Types = dict[int, tuple[str, Sequence[int]]]
_LINES: _Types = {1: ("vertex", [0]), 2: ("line", [0, 1]), 3: ("line3", [0, 2, 1])}
_FACES: _Types = {
    3: ("triangle", range(3)),
    4: ("quad", range(4)),
    6: ("triangle6", [0, 2, 4, 1, 3, 5]),
    8: ("quad8", [0, 2, 4, 6, 1, 3, 5, 7]),
    12: ("quad", range(0, 12, 3)),
}
_CUBIC_TRIANGLE: _Types = {9: ("triangle", [0, 3, 6])}
_WEDGES: _Types = {
    6: ("wedge", range(6)),
    12: ("wedge", range(0, 12, 2)),
    15: ("wedge15", [0, 2, 4, 9, 11, 13, 1, 3, 5, 10, 12, 14, 6, 7, 8]),
    24: ("wedge", [0, 3, 6, 15, 18, 21]),
}
_BRICKS: _Types = {
    8: ("hexahedron", range(8)),
    16: ("hexahedron", range(0, 16, 2)),
    20: ("hexahedron20", [0, 2, 4, 6, 12, 14, 16, 18, 1, 3, 5, 7, 13, 15, 17, 19, 8, 9, 10, 11]),
    32: ("hexahedron", [0, 3, 6, 9, 20, 23, 26, 29]),
}
_TETRAHEDRA: _Types = {4: ("tetra", range(4)), 10: ("tetra10", [0, 2, 4, 9, 1, 3, 5, 6, 7, 8])}
_DESCRIPTORS: dict[int, _Types] = {
    **dict.fromkeys([11, *range(21, 26), 31, 32, 121, *range(136, 140), 141, 142], _LINES),
    **dict.fromkeys([151, 152, 161, 171, 172], _LINES),
    **dict.fromkeys(range(41, 97), _FACES),
    **dict.fromkeys([43, 53, 63, 73, 93], _CUBIC_TRIANGLE),
    **dict.fromkeys([101, 102, 112, 113, 114], _WEDGES),
    **dict.fromkeys([104, 105, 115, 116, 117], _BRICKS),
    **dict.fromkeys([111, 118], _TETRAHEDRA),
    103: {18: ("wedge", range(0, 18, 3))},
    106: {24: ("hexahedron", range(0, 24, 3))},
    312: {5: ("pyramid", range(5))},
}
# Gmsh gives a curved element that has no descriptor the straight one's, and lists corners first.
_STRAIGHT = {91: 3, 94: 4, 111: 4, 112: 6, 115: 8}


def read(file: MeshFile) -> MeshBuilder:
    cursor, builder = Cursor(file.text, file.name), MeshBuilder()
    groups: list[tuple[str, Array]] = []
    numbers = set()
    builder.add_nodes(np.zeros((0, 3)))
    for number, end in _datasets(cursor):
        numbers.add(number)
        if number in _NODES:
            _add_nodes(builder, cursor, end)
        elif number in _ELEMENTS:
            _add_elements(builder, cursor, _all_rows(cursor, end, "an element"), _ELEMENTS[number])
        elif number in _GROUPS:
            groups += _groups(cursor, end, _GROUPS[number])
    if {b"15", b"18"} <= numbers:
        warn(f"{file.name}: the coordinate systems of dataset 18 are not applied to the points")
    _add_sets(builder, groups)
    return builder


def _datasets(cursor: Cursor) -> Iterator[tuple[bytes, int]]:
    """The number and the end of each, with the cursor at its first record."""
    while not cursor.at_end():
        start = cursor.position
        if cursor.word() != b"-1":
            cursor.position = start
            raise cursor.unexpected("the -1 that starts a dataset")
        number = cursor.word()
        if not (closing := _DELIMITER.search(cursor.data, cursor.position)):
            raise cursor.error("the file ends within this dataset; it may be cut short", start)
        if not number[:1].isdigit():
            raise cursor.error("the number of a dataset must follow this line", start)
        cursor.rest_of_line()
        yield number, closing.start()
        cursor.position = closing.end()


def _all_rows(cursor: Cursor, end: int, what: str, *, real: bool = False) -> NumberRows:
    rows = cursor.run(real=real, end=end)
    if cursor.position < end:
        raise cursor.unexpected(f"the numbers of {what}")
    return rows


def _add_nodes(builder: MeshBuilder, cursor: Cursor, end: int) -> None:
    rows = _all_rows(cursor, end, "a node", real=True)
    # A node stands on one line, or on two.
    is_valid = np.isin(rows.offsets[1:] % 7, (0, 4)) & (rows.widths <= 7)
    is_valid &= (rows.offsets[:-1] % 7 > 0) | is_whole(column(rows, 0))
    is_valid[-1:] &= len(rows.values) % 7 == 0
    if not is_valid.all() or not is_whole(rows.values[::7]).all():
        cause = "a node needs four integers and three coordinates"
        raise cursor.row_error(rows, int(is_valid.argmin()), cause)
    table = rows.values.reshape(-1, 7)
    builder.add_nodes(table[:, 4:], table[:, 0].astype(np.int64))


def _add_elements(
    builder: MeshBuilder, cursor: Cursor, rows: NumberRows, layout: _ElementLayout
) -> None:
    # Every row is first taken as if an element started on it.
    descriptors = column(rows, layout.descriptor)
    counts = np.clip(column(rows, layout.width - 1), 0, len(rows.values))
    is_beam = (descriptors <= _LAST_BEAM) & (np.roll(rows.widths, -1) == layout.beam_width)
    firsts = rows.offsets[:-1] + layout.width + is_beam * layout.beam_width
    following = np.searchsorted(rows.offsets, firsts + counts)
    starts = record_starts(following)
    ends = rows.offsets.take(following[starts], mode="clip")
    is_valid = (rows.widths[starts] == layout.width) & (ends == (firsts + counts)[starts])
    if not is_valid.all():
        cause = "this element's records do not hold the numbers that they should"
        raise cursor.row_error(rows, starts[is_valid.argmin()], cause)
    starts = starts[~np.isin(descriptors[starts], _CONSTRAINTS)]
    for run in runs_of(descriptors[starts], counts[starts]):
        chosen = starts[run]
        descriptor, count = int(descriptors[chosen[0]]), int(counts[chosen[0]])
        count = min(count, _STRAIGHT.get(descriptor, count))
        if count not in _DESCRIPTORS.get(descriptor, {}):
            cause = f"elements of type {descriptor} with {count} nodes are not supported"
            raise cursor.row_error(rows, chosen[0], cause)
        type, order = _DESCRIPTORS[descriptor][count]
        heads = rows.offsets[chosen]
        fields = {
            "unv:property": rows.values[heads + layout.property],
            "unv:material": rows.values[heads + layout.material],
        }
        nodes = rows.values[firsts[chosen, np.newaxis] + np.array(order)]
        builder.add_cells(type, nodes, rows.values[heads], fields)


def _groups(cursor: Cursor, end: int, width: int) -> Iterator[tuple[str, Array]]:
    while not cursor.at_end() and cursor.position < end:
        count = int(cursor.rows(1, "the first record of a group").values[-1])
        name = cursor.rest_of_line().decode(errors="replace")
        members = cursor.numbers(count * width, "the members of a group")
        if cursor.position > end + 1:
            raise cursor.error(f"the group {name!r} has fewer members than it announces", end)
        yield name, members.reshape(-1, width)


def _add_sets(builder: MeshBuilder, groups: list[tuple[str, Array]]) -> None:
    nodes = builder.end_zone()
    cells = NodeIndex(np.concatenate([np.zeros(0, np.int64), *(r.ids for r in builder.runs)]), 0)
    point_sets: dict[str, Array] = {}
    sets: dict[str, Array] = {}
    for name, members in groups:
        for kind, index, into in (
            (_NODE_MEMBER, nodes, point_sets),
            (_ELEMENT_MEMBER, cells, sets),
        ):
            places = index.find(members[members[:, 0] == kind, 1])
            if len(places := places[places >= 0]):
                into[name] = np.append(into.get(name, places[:0]), places)
    builder.extras |= {"point_sets": point_sets, "cell_sets": cell_sets(sets, builder.runs)}
