"""Coordinate files: a point a row, bare as Chaco has them, as a table, or as Scotch has them."""

from collections.abc import Sequence

import numpy as np

from partita._arrays import Array
from partita._errors import FormatError
from partita.io import _names, _sample, _table
from partita.io._options import ReadOptions
from partita.io._reading import Source
from partita.io._table import Layout, Row, is_number

_AXES = (["x", "lon", "long", "lng", "longitude"], ["y", "lat", "latitude"], ["z"])
_KEYS = ("", "id", "name", "label", "index", "node", "nodeid", "vertex", "point")


def read(source: Source, options: ReadOptions) -> Array:
    sample = _sample.take(source.head, options)
    rows = sample.rows
    if options.columns is None and options.header is None and _is_scotch(rows):
        return _read_scotch(source, sample, options)
    header, start = _header_and_start(sample, options)
    if start >= len(rows):
        raise FormatError("the file has no coordinates", line=rows[-1].line if rows else 1)
    width = sample.width_from(start, header)
    if options.columns:
        columns = _sample.chosen_columns(options.columns, header, width)
    else:
        columns = _axes(header, rows[start:], width)
    if not columns:
        raise FormatError("the file has no coordinates", line=rows[start].line)
    layout = Layout(sample.separator, options.decimal, rows[start].line, width)
    return _table.read(source, layout, [], columns).values.astype(np.float64)


def _numeric(row: Row) -> list[int]:
    return [column for column, cell in enumerate(row.cells) if is_number(cell)]


def _header_and_start(sample: _sample.Sample, options: ReadOptions) -> tuple[Row | None, int]:
    rows, width = sample.rows, sample.usual_width()
    if (index := _sample.named_header(rows, options.columns)) is not None:
        return rows[index], index + 1
    top = list(enumerate(rows[: _sample.TITLE_ROWS]))
    for index, row in top:
        names_axes = all(_sample.find(row, words) is not None for words in _AXES[:2])
        if names_axes and len(row.cells) == width and options.header is not False:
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


def _axes(header: Row | None, data: Sequence[Row], width: int) -> list[int]:
    if header and len(header.cells) == width:
        x, y, z = (_sample.find(header, words) for words in _AXES)
        if x is not None and y is not None:
            return [x, y] if z is None else [x, y, z]
    numeric = {column for row in data for column in _numeric(row) if column < width}
    if header and _sample.keyword(header.cells[0]) in _KEYS and len(numeric) > 1:
        numeric.discard(0)
    return sorted(numeric)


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
    order = np.argsort(labels)
    points = table.values[:, 1:].astype(np.float64)
    return points if _names.base_of(labels[order]) is None else points[order]
