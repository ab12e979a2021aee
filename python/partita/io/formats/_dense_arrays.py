"""The graph of a dense array, which is a list of edges or a matrix."""

import numpy as np

from partita._arrays import Array, as_indices, as_weights
from partita._errors import FormatError
from partita.graph._graph import Graph
from partita.io import _matrices, _names, _networks
from partita.io._options import Loaded, ReadOptions
from partita.io.formats._edge_list import ranked

_MEANINGS = {
    "edges": "an edge in each row",
    "edge-index": "one in each column",
    "matrix": "a matrix",
}


def graph_of(array: Array, options: ReadOptions) -> Loaded:
    if array.dtype.kind not in "biufc" or array.ndim != 2:
        raise FormatError(
            f"expected numbers on two axes, but the array is {array.dtype} of shape {array.shape}"
        )
    layout = options.layout or _only_layout(array)
    if layout == "matrix":
        _matrices.check_shape(array.shape, array.size, None)
        values = options.weights or "pattern"
        _matrices.require_conversion(array.shape, int(np.count_nonzero(array)), values, options)
        graph = Graph.from_matrix(array, weights=options.weights)
        has_values = bool(((array != 0) & (array != 1)).any())
        return Loaded(graph, has_values and not options.weights, array.shape)
    rows = array if layout == "edges" else array.T
    if rows.shape[1] not in (2, 3) or rows.dtype.kind in "bc":
        raise FormatError(f"{array.dtype} of shape {array.shape} does not fit layout {layout!r}")
    ends = as_indices(rows[:, :2], "the ends of the edges").astype(np.int64).reshape(-1, 2)
    numbers, edges = ranked(ends, f"reading {options.name}")
    weights = _networks.as_weights(as_weights(rows[:, 2]), options) if rows.shape[1] > 2 else None
    names = _names.from_numbers(numbers, f"reading {options.name}")
    return Loaded(_matrices.graph_of_edges(len(numbers), edges, weights, options, names))


def _only_layout(array: Array) -> str:
    height, width = array.shape
    fits = {
        "edges": width in (2, 3) and _are_ids(array[:, :2]),
        "edge-index": height == 2 and _are_ids(array),
        "matrix": height == width,
    }
    layouts = [layout for layout, is_fit in fits.items() if is_fit]
    if len(layouts) == 1:
        return layouts[0]
    if layouts:
        readings = " or ".join(f'{_MEANINGS[each]} (layout="{each}")' for each in layouts)
        raise FormatError(f"an array of shape {array.shape} may hold {readings}; give --layout")
    raise FormatError(
        f"an array of shape {array.shape} is not square, nor (m, 2), (m, 3) or (2, m) with whole"
        ' vertices from 0 up; layout="matrix" (--layout) reads it as a rectangular matrix'
    )


def _are_ids(values: Array) -> bool:
    if values.dtype.kind not in "iuf":
        return False
    return bool((np.isfinite(values) & (values >= 0) & (values == np.floor(values))).all())
