"""Lines that hold two vertices, numbered from 1, and perhaps a weight."""

import numpy as np

from partita._arrays import Array
from partita.io._cursor import Cursor, NumberRows


def all_rows(cursor: Cursor, what: str) -> NumberRows:
    """The rest of the text, as integers if it can be."""
    start = cursor.position
    for is_real in (False, True):
        cursor.position = start
        rows = cursor.run(real=is_real)
        if cursor.at_end():
            return rows
    raise cursor.unexpected(what)


def vertices(cursor: Cursor, rows: NumberRows, places: Array, count: int) -> Array:
    """The vertices at these `places` among the values, numbered from 0."""
    values = rows.values[places]
    if (is_bad := ~((values >= 1) & (values <= count) & (values == np.floor(values)))).any():
        place = places[is_bad].min()
        row = int(np.searchsorted(rows.offsets, place, "right")) - 1
        raise cursor.row_error(rows, row, f"vertex {rows.values[place]} is not among 1 to {count}")
    numbers: Array = values.astype(np.int64) - 1
    return numbers


def read(cursor: Cursor, count: int) -> tuple[Array, Array | None]:
    """The (m, 2) edges, and their weights if any has one. The others weigh 1."""
    rows = all_rows(cursor, "the two vertices of an edge, and perhaps a weight")
    starts, widths = rows.offsets[:-1], rows.widths
    if (is_bad := (widths < 2) | (widths > 3)).any():
        cause = "expected the two vertices of an edge, and perhaps a weight"
        raise cursor.row_error(rows, int(is_bad.argmax()), cause)
    edges = vertices(cursor, rows, starts[:, np.newaxis] + np.arange(2), count)
    if not (has_weight := widths == 3).any():
        return edges, None
    weights = np.ones(rows.size, rows.values.dtype)
    weights[has_weight] = rows.values[starts[has_weight] + 2]
    if not (is_finite := np.isfinite(weights)).all():
        raise cursor.row_error(rows, int(is_finite.argmin()), "the weight is no finite number")
    return edges, weights
