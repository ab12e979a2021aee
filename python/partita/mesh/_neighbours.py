"""The pairs of cells that a file itself names as neighbours, kept on its mesh.

Shared nodes cannot replace them: polyhedra may share three nodes along an edge, and the cells on
the two sides of a thin wall share a whole face.
"""

import zlib
from typing import Any

import numpy as np

from partita._arrays import Array
from partita.mesh._cells import Cells, joined


def keep_neighbours(mesh: Any, pairs: Array) -> None:
    """`pairs` has shape (m, 2), and counts only the cells of the highest dimension."""
    mesh.partita_neighbours = _checksum(Cells(mesh)), pairs.astype(np.int32)


def kept_neighbours(mesh: Any, cells: Cells) -> Array | None:
    """None if there are none, or if the top cells are no longer those of the file."""
    checksum, pairs = getattr(mesh, "partita_neighbours", (None, None))
    return pairs if pairs is not None and checksum == _checksum(cells) else None


def _checksum(cells: Cells) -> tuple[int, ...]:
    return tuple(zlib.crc32(np.ascontiguousarray(part, "<i4").data) for part in joined(cells.top))
