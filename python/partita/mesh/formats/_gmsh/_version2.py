"""The nodes and elements of versions 1 and 2, in which each element names its type and tags."""

from typing import NamedTuple

import numpy as np

from partita._arrays import Array
from partita.io._cursor import Cursor
from partita.mesh._builder import runs_of
from partita.mesh._ragged import Ragged
from partita.mesh.formats._gmsh._blocks import Block
from partita.mesh.formats._gmsh._contents import Contents
from partita.mesh.formats._gmsh._types import TYPES, unread_type
from partita.mesh.formats._gmsh._values import Values

# By type. The first and the last entry stand for every number outside the table.
_NUM_NODES = np.array([TYPES[c].num_nodes if c in TYPES else 0 for c in range(max(TYPES) + 2)])


class _Records(NamedTuple):
    """Element e has its tags from `numbers[tag_starts[e]]`, and its nodes from `node_starts[e]`."""

    numbers: Array
    ids: Array
    types: Array
    num_tags: Array
    tag_starts: Array
    node_starts: Array

    def tags(self, place: int) -> Array:
        found = self.numbers.take(self.tag_starts + place, mode="clip")
        return np.where(self.num_tags > place, found, 0).astype(np.int32)


def read_nodes(values: Values, contents: Contents) -> None:
    ids, points = values.tagged_reals(values.count_line("the number of nodes"), 3, "the nodes")
    contents.add_nodes(ids, points)


def read_node_lines(values: Values, contents: Contents) -> None:
    """Text in which parameters may follow each point. Version 1 does not announce them."""
    cursor = values.cursor
    rows = cursor.rows(cursor.count("the number of nodes"), "the nodes", real=True)
    if (is_short := rows.widths < 4).any():
        raise cursor.row_error(rows, int(is_short.argmax()), "a node needs a tag and a point")
    table = rows.values[rows.offsets[:-1, np.newaxis] + np.arange(4)]
    contents.add_nodes(values.as_tags(table[:, 0], "the nodes"), table[:, 1:])


def read_parametric_nodes(values: Values, contents: Contents) -> None:
    """After its point, a node has its entity's dimension and tag, and up to two parameters."""
    if not values.is_binary:
        read_node_lines(values, contents)
        return
    cursor, left = values.cursor, values.count_line("the number of nodes")
    while left:
        start, real = cursor.position, np.dtype(values.real_type).itemsize
        values.tagged_reals(1, 3, "the nodes")
        dimension = int(values.ints(1, "the nodes")[0])
        length = 12 + real * (3 + (dimension if dimension in (1, 2) else 0))
        cursor.position -= 4
        count = _alike(cursor, 4, length, left)
        cursor.position = start
        fields = [("id", values.int_type), ("point", values.real_type, 3)]
        layout = np.dtype([*fields, ("rest", np.uint8, length - 4 - 3 * real)])
        records = cursor.binary(count, layout, "the nodes")
        contents.add_nodes(records["id"], records["point"].astype(np.float64))
        left -= count


def read_elements(values: Values, contents: Contents) -> None:
    if not (count := values.count_line("the number of elements")):
        return
    records = _binary_records(values, count) if values.is_binary else _text_records(values, count)
    physical, geometrical = records.tags(0), records.tags(1)
    contents.has_physical |= bool(records.num_tags.max() > 0)
    contents.has_geometrical |= bool(records.num_tags.max() > 1)
    offsets, every = Ragged.cut(records.numbers, records.node_starts, _NUM_NODES[records.types])
    for run in runs_of(records.types):
        kind = TYPES[records.types[run.start]]
        nodes = every[offsets[run.start] : offsets[run.stop]].reshape(-1, kind.num_nodes)
        contents.blocks.append(
            Block(kind, records.ids[run], nodes, physical[run], geometrical[run])
        )


def _text_records(values: Values, count: int) -> _Records:
    cursor = values.cursor
    rows = cursor.rows(count, "the elements")
    starts, ends = rows.offsets[:-1], rows.offsets[1:]
    ids, types, num_tags = (rows.values.take(starts + place, mode="clip") for place in range(3))
    tag_starts = starts + 3
    if values.version == 1:
        # There are always two tags, and the number of nodes follows them.
        num_tags, tag_starts = np.full(count, 2), starts + 2
    node_starts = starts + 3 + num_tags
    num_nodes = _NUM_NODES.take(types, mode="clip")
    is_wrong = (num_nodes == 0) | (num_tags < 0) | (ends - node_starts != num_nodes)
    if is_wrong.any():
        row = int(is_wrong.argmax())
        cause = f"element {ids[row]} must have its tags and then {num_nodes[row]} nodes"
        raise cursor.row_error(rows, row, cause if num_nodes[row] else unread_type(types[row]))
    return _Records(rows.values, ids, types, num_tags, tag_starts, node_starts)


def _binary_records(values: Values, count: int) -> _Records:
    """Each group of elements has a header. Gmsh itself puts every element in a group of its own."""
    cursor, first = values.cursor, values.cursor.position
    starts, kinds = [], []
    while count:
        start = cursor.position
        code, size, num_tags = values.ints(3, "the elements").tolist()
        if code not in TYPES:
            raise cursor.error(unread_type(code))
        if not 0 <= size <= count or num_tags < 0:
            raise cursor.error(f"a group cannot have {size} elements with {num_tags} tags each")
        width = 1 + num_tags + TYPES[code].num_nodes
        length = 3 + size * width
        cursor.position = start
        groups = _alike(cursor, 12, 4 * length, count // size if size else 1)
        cursor.binary(groups * length, values.int_type, "the elements")
        group_starts = (start - first) // 4 + 3 + length * np.arange(groups)
        starts.append((group_starts[:, np.newaxis] + width * np.arange(size)).ravel())
        kinds.append((code, num_tags))
        count -= groups * size
    numbers = np.frombuffer(cursor.data, values.int_type, (cursor.position - first) // 4, first)
    types, tag_counts = np.repeat(kinds, list(map(len, starts)), axis=0).T
    places = np.concatenate(starts)
    return _Records(
        numbers, numbers[places], types, tag_counts, places + 1, places + 1 + tag_counts
    )


def _alike(cursor: Cursor, key_length: int, stride: int, most: int) -> int:
    """How many records in a row, `stride` bytes apart, have the bytes at the cursor."""
    data, start = cursor.data, cursor.position
    key = data[start : start + key_length]
    most = min(most, (len(data) - start - key_length) // stride + 1)
    count = 1
    # Looking twice as far each time keeps both short and long runs linear.
    while count < most and data.startswith(key, start + count * stride):
        shape = min(count + 16, most - count), key_length
        keys: Array = np.ndarray(shape, np.uint8, data, start + count * stride, (stride, 1))
        is_same = (keys == np.frombuffer(key, np.uint8)).all(axis=1)
        count += len(keys) if is_same.all() else int(is_same.argmin())
    return count
