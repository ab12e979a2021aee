"""Matrix Market files."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from partita._arrays import Array
from partita._errors import FormatError
from partita.graph._graph import Graph
from partita.io import _matrices, _table
from partita.io._options import Loaded, ReadOptions
from partita.io._reading import Source

# The second line of a file whose values are edge weights, and no system's coefficients.
_GRAPH_COMMENT = b"% Partita graph: the values are edge weights"
_BANNER = re.compile(rb"(?im)^[ \t]*%+[ \t]*MatrixMarket\b(.*)\n?(.*)")
_VALUE_COLUMNS = {
    "pattern": 0,
    "integer": 1,
    "unsigned-integer": 1,
    "real": 1,
    "double": 1,
    "complex": 2,
}
_SYMMETRIES = ("general", "symmetric", "skew-symmetric", "hermitian")


class _Header(NamedTuple):
    is_dense: bool
    value_columns: int
    symmetry: str
    is_graph: bool
    shape: tuple[int, int]
    entries: int
    line: int
    """The line of the sizes."""


def _header(head: bytes) -> _Header:
    banner = _BANNER.search(head)
    if banner is None:
        raise FormatError("expected a first line that starts with %%MatrixMarket", line=1)
    line = head.count(b"\n", 0, banner.start()) + 1
    words = [*banner[1].decode(errors="replace").lower().split(), "", "", "", ""]
    choices = (["matrix"], ["coordinate", "array"], list(_VALUE_COLUMNS), _SYMMETRIES)
    for word, allowed in zip(words, choices, strict=False):
        if word not in allowed:
            raise FormatError(
                f"expected {' or '.join(allowed)}, but found {word[:24]!r}", line=line
            )
    is_dense, value_columns, symmetry = words[1] == "array", _VALUE_COLUMNS[words[2]], words[3]
    if is_dense and not value_columns:
        raise FormatError("an array cannot be a pattern", line=line)

    rows = _table.first_rows(head, None, 2)
    line, cells = rows[0] if rows else (line, [])
    # Some writers announce a pattern and still give each entry a value.
    if not value_columns and len(rows) > 1 and len(rows[1].cells) in (3, 4):
        value_columns = len(rows[1].cells) - 2
    if len(cells) != 3 - is_dense or not all(re.fullmatch("[0-9]{1,18}", cell) for cell in cells):
        counts = "rows and columns" if is_dense else "rows, columns and entries"
        raise FormatError(f"expected the numbers of {counts}", line=line)
    height, width, *counted = map(int, cells)
    if symmetry != "general" and height != width:
        raise FormatError(f"a {symmetry} matrix cannot be {height} by {width}", line=line)
    triangle = height * (height + (-1 if symmetry == "skew-symmetric" else 1)) // 2
    entries = counted[0] if counted else height * width if symmetry == "general" else triangle
    is_graph = banner[2].split() == _GRAPH_COMMENT.split()
    return _Header(is_dense, value_columns, symmetry, is_graph, (height, width), entries, line)


def read(source: Source, options: ReadOptions) -> Loaded:
    header = _header(source.head)
    shape, indices = header.shape, 0 if header.is_dense else 2
    width = indices + header.value_columns
    needs_values = bool(header.is_dense or header.is_graph or options.weights)
    layout = _table.Layout(None, None, header.line + 1, width)
    numbers = list(range(indices, width)) if needs_values else []
    table = _table.read(source, layout, list(range(indices)), numbers)
    values = table.values
    if len(values) != header.entries:
        cause = f"the header promises {header.entries} entries, but the file has {len(values)}"
        raise FormatError(cause, line=header.line)
    _matrices.check_shape(shape, len(values), header.line)
    if header.is_dense:
        stored = np.flatnonzero(values.any(axis=1))
        (rows, columns), values = _dense_places(header, stored), values[stored]
    else:
        rows, columns = _sparse_places(table, shape)
    if options.weights and numbers:
        graph = _matrices.graph_of_magnitudes(shape, rows, columns, values, options)
        return Loaded(graph, shape=shape)
    weights = values[:, 0] if header.is_graph and numbers else None
    graph = _matrices.graph_of(shape, rows, columns, weights, options)
    return Loaded(graph, weights is None and header.value_columns > 0, shape)


def _dense_places(header: _Header, stored: Array) -> tuple[Array, Array]:
    """An array is listed by columns, and only the lower triangle of one that has a symmetry."""
    if header.symmetry == "general":
        columns, rows = np.divmod(stored, max(header.shape[0], 1))
        return rows, columns
    columns, rows = np.triu_indices(header.shape[0], int(header.symmetry == "skew-symmetric"))
    return rows[stored], columns[stored]


def _sparse_places(table: _table.Table, shape: tuple[int, int]) -> tuple[Array, Array]:
    keys = table.keys
    if table.names is not None:
        words = np.array([name[:24].decode(errors="replace") for name in table.names], object)
        is_bad = ~np.fromiter(map(bytes.isdigit, table.names), bool)
        table.refuse(is_bad[keys], words[keys], "expected a row or a column, but found {!r}")
        # Only zeros in front kept them from being numbers.
        keys = np.minimum(words.astype(np.float64), 2**53).astype(np.int64)[keys]
    cause = f"index {{}} is outside a matrix of {shape[0]} by {shape[1]}, counted from 1"
    rows, columns = keys[:, 0] - 1, keys[:, 1] - 1
    if keys.size and (keys.min() < 1 or rows.max() >= shape[0] or columns.max() >= shape[1]):
        table.refuse((keys < 1) | (keys > shape), keys, cause)
    return rows, columns


def write(graph: Graph) -> Iterator[bytes]:
    count, weights = graph.num_vertices, graph._core.edge_weights()
    rows = np.repeat(np.arange(count, dtype=np.int64), np.diff(graph._core.indptr()))
    columns = graph._core.indices().astype(np.int64)
    lower = columns < rows
    field = "pattern" if weights is None else "real" if weights.dtype.kind == "f" else "integer"
    yield f"%%MatrixMarket matrix coordinate {field} symmetric\n".encode()
    if weights is not None:
        yield _GRAPH_COMMENT + b"\n"
    yield f"{count} {count} {graph.num_edges}\n".encode()
    values = [] if weights is None else [weights[lower]]
    yield from _table.write([rows[lower] + 1, columns[lower] + 1, *values], " ")
