"""An adjacency matrix as a table: bare, or with names above it or beside it."""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from partita._arrays import Array
from partita._errors import FormatError
from partita.graph import _headings
from partita.graph._columns import Column, is_number
from partita.io import _matrices, _names, _sample, _table
from partita.io._options import Loaded, ReadOptions
from partita.io._reading import Source

# No list of edges has more columns of numbers than this, and no more rows than columns.
_WIDEST_LIST = 8
# Up to this size, a square of numbers is as likely a list of edges.
_SMALL = 3
_RARE = 16


class Square(NamedTuple):
    first_line: int
    size: int
    header: list[str] | None
    has_row_names: bool
    remarks: int = 0
    """How many other columns follow the matrix."""


def read(source: Source, options: ReadOptions) -> Loaded:
    sample = _sample.take(source.head, options)
    square = square_in(sample, options, is_sure=True)
    if square is None:
        raise FormatError("expected as many rows of numbers as columns", line=1)
    return read_square(source, sample, square, options)


def square_in(sample: _sample.Sample, options: ReadOptions, is_sure: bool = False) -> Square | None:
    """Where the matrix is, if the table is one. With `is_sure`, any square of numbers will do."""
    rows = sample.rows
    if options.header is not False and (named := _named_on_both_sides(rows)):
        return named
    width = sample.usual_width()
    for start, row in enumerate(rows[: _sample.TITLE_ROWS]):
        data, above = rows[start:], rows[start - 1].cells if start else []
        if len(data) > width or len(row.cells) != width:
            continue
        for skip in (0, 1):
            size = width - skip
            header = above[-size:] if len(above) in (size, width) else None
            is_whole = len(data) == size or (size > _WIDEST_LIST and not _is_header(row.cells))
            if not is_whole or size < 2 or len(data) > size or _headings.usual_ends(above):
                continue
            if options.header not in (None, header is not None):
                continue
            block = [each.cells[skip:] for each in data]
            if any(len(cells) != size for cells in block) or not _is_numbers(block):
                continue
            beside = Column(0, None, [each.cells[0] for each in data])
            # Names that are all missing are reported when the rows are read.
            are_names = beside.is_unique or not any(beside.cells)
            if skip and not (are_names and (header or not beside.has_number)):
                continue
            if is_sure or _is_adjacency(block):
                return Square(row.line, size, header, bool(skip))
    return None


def _is_header(cells: list[str]) -> bool:
    """pandas numbers the columns that have no name."""
    return cells == list(map(str, range(len(cells))))


def _named_on_both_sides(rows: list[_table.Row]) -> Square | None:
    for start, above in enumerate(rows[: min(_sample.TITLE_ROWS, len(rows) - 2)], 1):
        data = rows[start:]
        beside = {row.cells[0] for row in data}
        # R leaves out the corner.
        for header in above.cells[1:], above.cells:
            has_remarks = len(data) > _SMALL and beside == set(header[: len(data)])
            remarks = (
                len(header) - len(data) if has_remarks and len(data) < _sample.SAMPLE_ROWS else 0
            )
            remarks *= not any(
                is_number(cell) for row in data for cell in row.cells[len(data) + 1 :]
            )
            header = header[: len(header) - remarks]
            is_whole = len(header) == len(data) or len(header) > _WIDEST_LIST
            if not (is_whole and len(beside) == len(data) and beside <= set(header)):
                continue
            block = [row.cells[1 : len(header) + 1] for row in data]
            if not _is_numbers(block):
                continue
            is_numbered = all(map(is_number, header))
            # The first row of a bare, symmetric matrix is also its first column.
            has_corner = len(header) < len(above.cells)
            is_bare = is_number(above.cells[0]) if has_corner else len(data[0].cells) <= len(header)
            if is_numbered and (is_bare or header[0] != data[0].cells[0]):
                continue
            if (
                not is_numbered
                or (len(header) > _SMALL and has_corner)
                or (all(len(cells) == len(header) for cells in block) and _is_adjacency(block))
            ):
                return Square(data[0].line, len(header), header, True, remarks)
    return None


def _is_numbers(block: list[list[str]]) -> bool:
    """A word or two among many numbers are broken entries, to be reported."""
    cells = [cell for cells in block for cell in cells if cell]
    return sum(not is_number(cell) for cell in cells) <= min(len(cells) // _RARE, 2)


def _is_adjacency(block: list[list[str]]) -> bool:
    """`block` is the first rows of a square."""
    size, count = len(block[0]), len(block)
    if count > size:
        return False
    square = np.array([list(map(_value, cells[:count])) for cells in block])
    is_symmetric, is_hollow = np.array_equal(square, square.T), not square.diagonal().any()
    if size <= _SMALL:
        return (
            size == _SMALL and is_hollow and (is_symmetric or bool(np.isin(square, (0, 1)).all()))
        )
    return is_symmetric or is_hollow or count > _WIDEST_LIST


def _value(cell: str) -> float:
    try:
        return float(cell.replace(",", "."))
    except ValueError:
        return 0 if not is_number(cell) else 1


def read_square(
    source: Source, sample: _sample.Sample, square: Square, options: ReadOptions
) -> Loaded:
    """An entry that is not 0 is an edge of that weight. Of two directions, the heavier is kept."""
    skip, size = int(square.has_row_names), square.size
    width = skip + size + square.remarks
    layout = _table.Layout(sample.separator, options.decimal, square.first_line, width)
    layout = layout._replace(has_gaps=square.has_row_names)
    table = _table.read(source, layout, [0] * skip, list(range(skip, size + skip)))
    if len(table.values) != size:
        cause = (
            f"the table has {size} columns of numbers, as a matrix, but {len(table.values)} rows"
        )
        remedy = "for a list of edges, give columns= (--columns)"
        raise FormatError(f"{cause}; {remedy}", line=square.first_line)
    names, vertices = _vertices(table, square, options)
    rows, columns = np.nonzero(table.values)
    weights = table.values[rows, columns]
    weights = np.abs(weights) if options.weights else weights
    ends = np.column_stack([rows, vertices[columns]]).astype(np.int64)
    return Loaded(_matrices.graph_of_edges(size, ends, weights, options, names))


def _vertices(
    table: _table.Table, square: Square, options: ReadOptions
) -> tuple[tuple[Hashable, ...] | None, Array]:
    """The names in the order of the rows, and the row that belongs to each column."""
    header, vertices = square.header or [], np.arange(square.size)
    if square.has_row_names:
        keys = table.keys[:, 0]
        texts = (
            keys
            if table.names is None
            else np.array(_names.decoded(table.names, options.name))[keys]
        )
        names = list(map(str, texts.tolist()))
    elif header and not _headings.are_placeholders(header):
        names = header
    else:
        return None, vertices
    places = {name: row for row, name in enumerate(names)}
    if len(places) < len(names):
        raise FormatError("two vertices of the matrix have one name", line=square.first_line)
    if set(header) == set(names):
        vertices = np.array([places[name] for name in header])
    elif header and not _is_renamed(header, names):
        cause = "the rows and the columns of the matrix have different names"
        raise FormatError(cause, line=square.first_line)
    if all(name.isdecimal() and len(name) < 19 and name == str(int(name)) for name in names):
        return _names.from_numbers(np.array(list(map(int, names))), options.name), vertices
    return tuple(names), vertices


def _is_renamed(header: list[str], names: list[str]) -> bool:
    """Whether one side only counts, or R has put dots in place of blanks."""
    is_counted = _headings.are_placeholders(header) or _headings.are_placeholders(names)
    return is_counted or list(map(_headings.keyword, header)) == list(map(_headings.keyword, names))
