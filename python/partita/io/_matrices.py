"""The graph of a list of entries, which matrices and edge lists share."""

from collections.abc import Hashable

import numpy as np

from partita import _core
from partita._arrays import Array
from partita._errors import FormatError
from partita._memory import require
from partita.graph._graph import MOST_VERTICES, Graph
from partita.io._options import ReadOptions

# A few bytes of header may ask for this many vertices beyond those that the entries can touch.
_MOST_UNTOUCHED = 1 << 26
# The bytes that building a graph takes, at the peak.
_PER_VERTEX, _PER_EDGE, _PER_WEIGHTED_EDGE = 6, 17, 60
# The same for a vertex and an entry of a matrix that SciPy converts.
_PER_ROW, _PER_ENTRY = 24, {"pattern": 32, "weights": 48, "abs": 128}


def check_shape(shape: tuple[int, int], entries: int, line: int | None) -> None:
    if _count(shape) > min(MOST_VERTICES, 2 * entries + _MOST_UNTOUCHED):
        cause = f"a matrix of {shape[0]} by {shape[1]} with {entries} entries is too large"
        raise FormatError(cause, line=line)


def _count(shape: tuple[int, int]) -> int:
    return shape[0] if shape[0] == shape[1] else sum(shape)


def graph_of(
    shape: tuple[int, int], rows: Array, columns: Array, weights: Array | None, options: ReadOptions
) -> Graph:
    """An edge per entry. A rectangular matrix gives its bipartite graph, rows first."""
    count = _count(shape)
    require(24 * len(rows), f"reading {options.name}")
    ends = np.column_stack([rows, columns + (count - shape[1])]).astype(np.int64, copy=False)
    return graph_of_edges(count, ends, weights, options)


def graph_of_edges(
    count: int,
    ends: Array,
    weights: Array | None,
    options: ReadOptions,
    names: tuple[Hashable, ...] | None = None,
) -> Graph:
    """`ends` is int64, of shape (m, 2)."""
    weights = None if weights is None else np.ascontiguousarray(weights)
    need = _PER_VERTEX * count + len(ends) * (_PER_EDGE if weights is None else _PER_WEIGHTED_EDGE)
    threads = require(need, f"reading {options.name}", options.threads)
    core = _core.Graph.from_edges(count, ends.ravel(), weights, (None, 1, None), threads)
    return Graph._wrap(core, names=names)


def require_conversion(
    shape: tuple[int, int], entries: int, values: str, options: ReadOptions
) -> None:
    """Asks for the memory in which a SciPy matrix becomes a graph, by its use of `values`."""
    require(_PER_ROW * _count(shape) + _PER_ENTRY[values] * entries, f"reading {options.name}")


def graph_of_magnitudes(
    shape: tuple[int, int], rows: Array, columns: Array, values: Array, options: ReadOptions
) -> Graph:
    """`values` has one column, or a real and an imaginary one."""
    from scipy.sparse import coo_array

    require_conversion(shape, len(rows), "abs", options)
    data = values[:, 0] if values.shape[1] == 1 else values[:, 0] + 1j * values[:, 1]
    return Graph.from_matrix(coo_array((data, (rows, columns)), shape=shape), weights="abs")
