"""Label files that name each vertex: CSV, and Scotch's mappings."""

import itertools
from collections.abc import Hashable, Iterator, Sequence
from typing import TypeAlias

import numpy as np

from partita._arrays import Array, Labels
from partita._errors import FormatError, warn
from partita.graph._columns import chosen_columns, is_number
from partita.graph._headings import keyword
from partita.io import _names, _sample, _table
from partita.io._options import ReadOptions
from partita.io._reading import Source
from partita.io.labels._label_columns import label_columns
from partita.io.labels._label_formats import GROUP_HEADERS, PART_HEADERS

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
    sample = _sample.take(source.head, options).with_corner(_names_parts)
    header, start = _header_and_start(sample, options)
    if start >= len(sample.rows):
        raise FormatError("the file has no labels", line=1)
    width = max(sample.width_from(start, None), len(header.cells) if header else 0)
    line, columns = sample.rows[start].line, sample.columns(start, header, width)
    if options.columns is None:
        *keys, part = label_columns(columns, names, line)
    elif len(options.columns) in (1, 2):
        *keys, part = chosen_columns(options.columns, header.cells if header else None, width, line)
    else:
        raise ValueError("columns must be the vertex and the part, or the part alone")
    layout = _table.Layout(sample.separator, None, line, width, width > 1)
    table = _table.read(source, layout, keys, [part])
    labels = table.whole_numbers("a label", -1, 2**31 - 1).astype(np.int32)
    if not keys or (names is None and keyword(columns[keys[0]].name or "") == "name"):
        return labels
    return _in_order(table, labels, names, options)


def _names_parts(row: _table.Row) -> bool:
    return _sample.find(row, PART_HEADERS + GROUP_HEADERS) is not None


def _header_and_start(
    sample: _sample.Sample, options: ReadOptions
) -> tuple[_table.Row | None, int]:
    rows, width = sample.rows, sample.usual_width()
    if (index := _sample.named_header(rows, options.columns)) is not None:
        return rows[index], index + 1
    top = list(enumerate(rows[: _sample.TITLE_ROWS]))
    full = [(index, row) for index, row in top if len(row.cells) >= width]
    numbered = (index for index, row in full if any(map(is_number, row.cells)))
    start = next((i for i, row in top if is_number(row.cells[-1])), None) if width < 3 else None
    start = next(numbered, 0) if start is None else start
    header = None
    for index, row in full:
        is_text = not any(map(is_number, row.cells))
        is_above = index == start - 1 and len(row.cells) == width
        # pandas numbers the columns that have no name.
        is_counted = row.cells == ["", *map(str, range(max(width - 1, 1)))]
        if is_counted or (is_text and index <= start and (_names_parts(row) or is_above)):
            header, start = row, index + 1
    comment = sample.comment
    if header is None and comment and len(comment.cells) == width and _names_parts(comment):
        return comment, start
    return header, start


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
