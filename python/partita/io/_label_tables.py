"""Label files that name each vertex: CSV, and Scotch's mappings."""

import itertools
from collections.abc import Hashable, Iterator, Sequence
from typing import TypeAlias

import numpy as np

from partita._arrays import Array, Labels
from partita._errors import FormatError, warn
from partita.io import _names, _sample, _table
from partita.io._label_formats import PART_HEADERS
from partita.io._options import ReadOptions
from partita.io._reading import Source

Names: TypeAlias = Sequence[Hashable] | None


def write_csv(labels: Labels, names: Names) -> Iterator[bytes]:
    yield b"vertex,part\n" if names is None else b"name,part\n"
    yield from _table.write([_names.as_column(names, len(labels)), labels.astype(np.int64)], ",")


def write_map(labels: Labels, names: Names) -> Iterator[bytes]:
    keys = None if names is None else _names.as_scotch_labels(names)
    if keys is None:
        if names is not None:
            warn("a Scotch mapping leaves out the vertices' names; csv holds them")
        keys = np.arange(len(labels), dtype=np.int64)
    yield b"%d\n" % len(labels)
    yield from _table.write([keys, labels.astype(np.int64)], "\t")


def read_csv(source: Source, options: ReadOptions, names: Names) -> Labels:
    sample = _sample.take(source.head, options)
    rows, width = sample.rows, sample.usual_width()
    top = list(enumerate(rows[: _sample.TITLE_ROWS]))
    header, start = None, next((i for i, row in top if _table.is_number(row.cells[-1])), 0)
    for index, row in top:
        is_full = len(row.cells) == width and not any(map(_table.is_number, row.cells))
        if is_full and (_sample.find(row, PART_HEADERS) is not None or index == start - 1):
            header, start = row, index + 1
    if start >= len(rows):
        raise FormatError("the file has no labels", line=1)
    found = (_sample.find(header, [word]) for word in PART_HEADERS)
    part = next((column for column in found if column is not None), None)
    if part is None and width > 2:
        raise FormatError(f"of {width} columns, none is named part", line=rows[0].line)
    part = width - 1 if part is None else part
    key = _sample.find(header, ["name", "vertex"]) or int(part == 0)
    layout = _table.Layout(sample.separator, None, rows[start].line, width, width > 1)
    table = _table.read(source, layout, [key] if width > 1 else [], [part])
    labels = table.whole_numbers("a label", -1, 2**31 - 1).astype(np.int32)
    if width == 1:
        return labels
    if names is None and _sample.find(header, ["name"]) == key:
        return labels
    return _in_order(table, labels, names, options)


def read_map(source: Source, options: ReadOptions, names: Names) -> Labels:
    line, cells = next(iter(_table.first_rows(source.head, None, 1)), (1, []))
    if len(cells) != 1 or not cells[0].isdecimal():
        raise FormatError("expected the number of vertices", line=line)
    table = _table.read(source, _table.Layout(None, ".", line + 1, 2), [0], [1])
    labels = table.whole_numbers("a label", -1, 2**31 - 1).astype(np.int32)
    if str(len(labels)) != (cells[0].lstrip("0") or "0"):
        cause = f"the header promises {cells[0][:24]} vertices, but the file has {len(labels)}"
        raise FormatError(cause, line=line)
    if names is not None and _names.as_scotch_labels(names) is None:
        names = range(len(names))
    return _in_order(table, labels, names, options)


def _in_order(table: _table.Table, labels: Labels, names: Names, options: ReadOptions) -> Labels:
    """The labels in the order of `names`, or of the vertices' numbers, or else of the file."""
    keys = table.keys[:, 0]
    shown = keys
    if table.names is not None:
        shown = np.array(_names.decoded(table.names, options.name), object)[keys]
    order = np.argsort(keys, kind="stable")
    is_repeat = np.zeros(len(keys), bool)
    is_repeat[order[1:]] = np.diff(keys[order]) == 0
    table.refuse(is_repeat, shown, "vertex {} is listed twice")
    if names is not None and len(names) != len(labels):
        raise FormatError(f"there are {len(labels)} labels for {len(names)} vertices")
    # Numbers from 0 and numbers from 1 both stand for vertices that have no other names.
    if names is None or _names.base_of(_names.as_numbers(names)) is not None:
        if table.names is None and _names.base_of(keys[order]) is not None:
            return labels[order]
        if names is None:
            return labels
    places = dict(zip(map(str, names), itertools.count()))
    found = map(places.get, map(str, shown.tolist()), itertools.repeat(-1))
    vertices: Array = np.fromiter(found, np.int64, len(labels))
    table.refuse(vertices < 0, shown, "the graph has no vertex {}")
    return labels[np.argsort(vertices)]
