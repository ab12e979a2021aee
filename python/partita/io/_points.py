"""Coordinate files: a point a row, bare as Chaco has them, as a table, or as Scotch has them."""

import re

import numpy as np

from partita._arrays import Array
from partita._errors import FormatError
from partita.graph import _headings
from partita.graph._columns import LEAST_ROWS, Column, chosen_columns, is_number, option_for
from partita.io import _names, _sample, _table
from partita.io._options import ReadOptions
from partita.io._reading import Source
from partita.io._table import Layout, Row

_AXES = (
    ["x", "lon", "long", "lng", "longitude", "east", "easting"],
    ["y", "lat", "latitude", "north", "northing"],
    ["z"],
)
# Words that may stand beside the name of an axis, as in `pos_x`.
_BESIDE_AXIS = re.compile("coordinates?|coords?|position|pos|utm|centroid|center|centre|point|node")
_KEYS = ("name", "label", "node", "nodeid", "vertex", "point", "station")


def read(source: Source, options: ReadOptions) -> Array:
    sample = _sample.take(source.head, options)
    rows = sample.rows
    if options.columns is None and options.header is None and _is_scotch(rows):
        return _read_scotch(source, sample, options)
    if options.header is not False:
        sample = sample.with_corner(_named_axes)
    header, start = _header_and_start(sample, options)
    if start >= len(rows):
        raise FormatError("the file has no coordinates", line=rows[-1].line if rows else 1)
    width = sample.width_from(start, header)
    layout = Layout(sample.separator, options.decimal, rows[start].line, width)
    if options.columns:
        names, line = (header.cells, header.line) if header else (None, None)
        chosen = chosen_columns(options.columns, names, width, line)
        return _table.read(source, layout, [], chosen).values.astype(np.float64)
    columns = sample.columns(start, header, width)
    numeric = [column for column in columns if column.has_number and not column.is_date]
    named = _named_axes(header) if header and len(header.cells) == width else []
    axes = [columns[index] for index in named] or _possible_axes(numeric)
    if not axes:
        raise FormatError("the file has no coordinates", line=rows[start].line)
    keys = [column for column in numeric if column not in axes and _numbers_vertices(column)][:1]
    values = _table.read(source, layout, [], [each.index for each in keys + axes]).values
    if not (keys or named) and _starts_with_ids(values, axes, rows[start].line):
        keys = axes[:1]
    points = values[:, len(keys) :].astype(np.float64)
    return _in_order(points, values[:, 0]) if keys else points


def _in_order(points: Array, ids: Array) -> Array:
    """By their ids, if those number the points from 0 or 1, and otherwise as they are."""
    order = np.argsort(ids)
    return points if _names.base_of(ids[order]) is None else points[order]


def _numeric(row: Row) -> list[int]:
    return [column for column, cell in enumerate(row.cells) if is_number(cell)]


def _header_and_start(sample: _sample.Sample, options: ReadOptions) -> tuple[Row | None, int]:
    rows, width = sample.rows, sample.usual_width()
    if (index := _sample.named_header(rows, options.columns)) is not None:
        return rows[index], index + 1
    top = list(enumerate(rows[: _sample.TITLE_ROWS]))
    for index, row in top:
        if _named_axes(row) and len(row.cells) == width and options.header is not False:
            return row, index + 1
    # A full row with any number is a point, so that a broken one is reported, not passed over.
    starts = (
        index
        for index, row in top
        if (numeric := _numeric(row)) and len(row.cells) in (width, len(numeric))
    )
    start = next(starts, len(rows))
    above = rows[start - 1] if start else sample.comment
    if options.header is False or start == len(rows):
        return None, start
    if start and above and len(above.cells) >= width:
        # A long title is no header.
        is_title = len(above.cells) > width and _sample.find(above, _AXES[0]) is None
        return None if is_title else above, start
    # pandas numbers the columns that have no name.
    if options.header or rows[start].cells[:3] == ["", "0", "1"]:
        return rows[start], start + 1
    is_header = above and len(above.cells) == width and _sample.find(above, _AXES[0]) is not None
    return above if is_header else None, start


def _named_axes(header: Row) -> list[int]:
    bare = [_BESIDE_AXIS.sub("", _headings.keyword(cell)) for cell in header.cells]
    for row in header, header._replace(cells=bare):
        x, y, z = (_sample.find(row, words) for words in _AXES)
        if x is not None and y is not None:
            return [x, y] if z is None else [x, y, z]
    return []


def _is_key(name: str) -> bool:
    return _headings.is_index(name) or _headings.is_id(name) or _headings.keyword(name) in _KEYS


def _numbers_vertices(column: Column) -> bool:
    name = _headings.keyword(column.name or "")
    is_whole = all(map(str.isdecimal, column.cells))
    return is_whole and name in ("id", "node", "nodeid", "vertex", "vertexid")


def _possible_axes(numeric: list[Column]) -> list[Column]:
    def is_axis(column: Column) -> bool:
        name = column.name
        return name is None or not (_is_key(name) or _headings.is_time(name))

    if len(numeric) > 2 and numeric[0].is_unix_time:
        numeric = numeric[1:]
    return list(filter(is_axis, numeric)) or numeric[-1:]


def _starts_with_ids(values: Array, axes: list[Column], line: int) -> bool:
    """Whether the first column tells the points apart, and is no axis."""
    first, rest = values[:, 0], values[:, 1:]
    if len(axes) < 3 or len(first) < LEAST_ROWS - 1 or (first % 1).any():
        return False
    ids = np.unique(first)
    # Points along a line or in a row of a grid differ in their first coordinate too.
    if len(ids) < len(first) or np.count_nonzero(np.ptp(rest, axis=0)) < 2:
        return False
    is_run, is_sorted = ids[-1] - ids[0] == len(ids) - 1, np.array_equal(ids, first)
    stands_out = all(map(str.isdecimal, axes[0].cells)) and not all(
        cell.lstrip("-").isdecimal() for axis in axes[1:] for cell in axis.cells
    )
    is_count = is_run and is_sorted and ids[0] in (0, 1)
    if (is_run and stands_out) or (len(axes) == 4 and (is_count or stands_out)):
        return True
    if len(first) < LEAST_ROWS or not (is_count or stands_out):
        return False
    readings = (
        f"({', '.join(axis.cells[0][:24] for axis in each)}), with {option_for(each)}"
        for each in (axes[1:], axes)
    )
    cause = "the first column may be an id or an axis; choose one: the first point is "
    raise FormatError(cause + ", or ".join(readings), line=line)


def _is_scotch(rows: list[Row]) -> bool:
    """The dimension and the count come first, on a line each or together; then labelled points."""
    start = _scotch_start(rows)
    counts = [cell for row in rows[:start] for cell in row.cells]
    return (
        len(rows) > start
        and len(counts) == 2
        and counts[0] in ("1", "2", "3")
        and counts[1].isdecimal()
        and len(counts[1]) < 19
        and len(rows[start].cells) == int(counts[0]) + 1 > len(rows[0].cells)
    )


def _scotch_start(rows: list[Row]) -> int:
    return 1 if rows and len(rows[0].cells) == 2 else 2


def _read_scotch(source: Source, sample: _sample.Sample, options: ReadOptions) -> Array:
    rows, start = sample.rows, _scotch_start(sample.rows)
    width, promised = len(rows[start].cells), int(rows[start - 1].cells[-1])
    layout = Layout(sample.separator, options.decimal, rows[start].line, width)
    table = _table.read(source, layout, [], list(range(width)))
    if len(table.values) != promised:
        cause = f"the header promises {promised} points, but the file has {len(table.values)}"
        raise FormatError(cause, line=rows[start - 1].line)
    labels = table.whole_numbers("a vertex label", 0, 2**53)
    return _in_order(table.values[:, 1:].astype(np.float64), labels)
