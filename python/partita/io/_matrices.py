"""What the matrix formats share: the graph of a list of entries."""

import numpy as np

from partita import _core
from partita._arrays import Array
from partita._errors import FormatError
from partita._graph import MOST_VERTICES, Graph

# A few bytes of header may ask for this many vertices beyond those that the entries can touch.
_MOST_UNTOUCHED = 1 << 26


def check_shape(shape: tuple[int, int], entries: int, line: int | None) -> None:
    if _count(shape) > min(MOST_VERTICES, 2 * entries + _MOST_UNTOUCHED):
        cause = f"a matrix of {shape[0]} by {shape[1]} with {entries} entries is too large"
        raise FormatError(cause, line=line)


def _count(shape: tuple[int, int]) -> int:
    return shape[0] if shape[0] == shape[1] else sum(shape)


def graph_of(
    shape: tuple[int, int], rows: Array, columns: Array, weights: Array | None, threads: int
) -> Graph:
    """An edge per entry. A rectangular matrix gives its bipartite graph, rows first."""
    count = _count(shape)
    ends = np.column_stack([rows, columns + (count - shape[1])]).astype(np.int64, copy=False)
    weights = None if weights is None else np.ascontiguousarray(weights)
    return Graph._wrap(
        _core.Graph.from_edges(count, ends.ravel(), weights, (None, 1, None), threads)
    )


def graph_of_magnitudes(
    shape: tuple[int, int], rows: Array, columns: Array, values: Array
) -> Graph:
    """`values` has one column, or a real and an imaginary one."""
    from scipy.sparse import coo_array

    data = values[:, 0] if values.shape[1] == 1 else values[:, 0] + 1j * values[:, 1]
    return Graph.from_matrix(coo_array((data, (rows, columns)), shape=shape), weights="abs")
