"""Telling hypergraph files by their counts. They look like METIS files or edge lists."""

import numpy as np

from partita import _core
from partita.io._cursor import Cursor, NumberRows
from partita.io._other_kinds import HMETIS, PATOH, Kind
from partita.io._reading import Source

# With fewer nets, the counts of another kind of file could fit by chance.
_FEWEST_NETS = 4
# A head of this length may be only a part of its file.
_LONG_HEAD = 1 << 19


def kind_of(source: Source) -> Kind | None:
    """For a file that is not valid as a METIS graph."""
    first = _core.first_rows(source.head, None, 1)
    if not first or not all(cell.isdigit() and len(cell) < 19 for cell in first[0][1]):
        return None
    header = list(map(int, first[0][1]))
    is_patoh = 4 <= len(header) <= 6 and header[0] <= 1 and header[2] >= _FEWEST_NETS
    is_hmetis = header[2:] in ([], [0], [1], [10], [11]) and header[0] >= _FEWEST_NETS
    if len(header) < 2 or not (is_patoh or is_hmetis):
        return None
    cursor = Cursor(source.head, "", comment=b"%")
    cursor.line()
    rows, is_whole = cursor.run(), len(source.head) < _LONG_HEAD
    if not (rows.size and cursor.at_end()):
        return None
    if is_patoh:
        return PATOH if _fits_patoh(header, rows, is_whole) else None
    return HMETIS if _fits_hmetis(header, rows, is_whole) else None


def _fits_patoh(header: list[int], rows: NumberRows, is_whole: bool) -> bool:
    base, cells, nets, pins = header[:4]
    has_weights = header[4:5] in ([2], [3])
    if rows.size < nets:
        return not is_whole and min(cells, pins) >= nets // 100 and len(set(rows.widths)) > 1
    values = _pins(rows, nets, has_weights)
    return len(values) == pins > 0 and base <= values.min() and values.max() < base + cells


def _fits_hmetis(header: list[int], rows: NumberRows, is_whole: bool) -> bool:
    nets, vertices, fmt = [*header, 0][:3]
    lines = nets + vertices * (fmt >= 10)
    if rows.size > lines or (is_whole and rows.size < lines):
        return False
    pins = _pins(rows, min(nets, rows.size), fmt % 10 == 1)
    if not len(pins) or pins.min() < 1 or pins.max() > vertices:
        return False
    if (rows.widths == len(header)).all():
        # The header could be an edge, but hardly one of weight 0, or with an end past all others.
        return header[2:] == [0] or (is_whole and nets > vertices + 1 and pins.max() == vertices)
    if pins.max() > nets and len(np.unique(pins[pins > nets])) > 1:
        return True
    # A damaged METIS file has about two neighbours for each edge, and none past its last vertex.
    is_near_metis = abs(len(pins) - 2 * vertices) <= 2 or pins.max() < vertices
    return is_whole and not is_near_metis


def _pins(rows: NumberRows, nets: int, has_weights: bool) -> np.ndarray:
    values = rows.values[: rows.offsets[nets]]
    return np.delete(values, rows.offsets[:nets]) if has_weights else values
