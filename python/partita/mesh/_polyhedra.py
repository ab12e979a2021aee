"""A block of polyhedra in a few arrays."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from partita._arrays import Array
from partita.mesh._ragged import Ragged


class Polyhedra(Sequence[Any]):
    """It reads as meshio's list of cells, each a list of faces, without an object for each face.

    `faces` holds the nodes of each face and `cells` the faces of each cell. There, ~f stands for
    face f in reverse.
    """

    def __init__(self, cells: Ragged, faces: Ragged) -> None:
        self.cells, self.faces = cells, faces
        self._nodes: Ragged | None = None

    @classmethod
    def of(cls, cells: Any) -> "Polyhedra":
        """From meshio's lists of faces, unless `cells` has this form already."""
        if isinstance(cells, Polyhedra):
            return cells
        faces = [face for cell in cells for face in cell]
        nodes = np.concatenate(faces).astype(np.int64)
        return cls(
            Ragged.of_widths(np.array(list(map(len, cells))), np.arange(len(faces))),
            Ragged.of_widths(np.array(list(map(len, faces))), nodes),
        )

    def __len__(self) -> int:
        return self.cells.size

    @property
    def shape(self) -> tuple[int, int]:
        """The cells and the most faces of any, which meshio asks for when it prints a mesh."""
        return len(self), int(self.cells.widths.max(initial=0))

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return self.taken(np.arange(*index.indices(len(self))))
        if np.ndim(index):
            return self.taken(np.arange(len(self))[index])
        cell, offsets = range(len(self))[index], self.cells.offsets
        return [self._face(face) for face in self.cells.values[offsets[cell] : offsets[cell + 1]]]

    def taken(self, cells: Array) -> "Polyhedra":
        """These cells, with no faces but their own."""
        offsets, signed = self.cells.taken(cells)
        faces = unsigned(signed)
        if 8 * len(faces) < self.faces.size:
            used, places = np.unique(faces, return_inverse=True)
        else:
            is_used = np.bincount(faces, minlength=self.faces.size) > 0
            used, places = np.flatnonzero(is_used), (np.cumsum(is_used) - 1)[faces]
        own = self.faces if len(used) == self.faces.size else self.faces.taken(used)
        return Polyhedra(Ragged(offsets, np.where(signed < 0, ~places, places)), own)

    def with_nodes(self, nodes: Array) -> "Polyhedra":
        """The same cells, with `nodes` in place of `faces.values`."""
        return Polyhedra(self.cells, Ragged(self.faces.offsets, nodes))

    def nodes(self) -> Ragged:
        """The nodes of each cell, once each and in ascending order."""
        if self._nodes is None:
            faces = _pattern(
                Ragged(self.cells.offsets, unsigned(self.cells.values)), self.faces.size
            )
            product = faces @ _pattern(self.faces, int(self.faces.values.max(initial=0)) + 1)
            product.sort_indices()
            self._nodes = Ragged(product.indptr.astype(np.int64), product.indices)
        return self._nodes

    def _face(self, face: int) -> Array:
        offsets, nodes = self.faces
        if face < 0:
            return nodes[offsets[~face] : offsets[~face + 1]][::-1]
        return nodes[offsets[face] : offsets[face + 1]]


def unsigned(faces: Array) -> Array:
    result: Array = np.maximum(faces, ~faces)
    return result


def _pattern(rows: Ragged, columns: int) -> Any:
    from scipy.sparse import csr_matrix

    ones = np.ones(len(rows.values), bool)
    return csr_matrix((ones, rows.values, rows.offsets), (rows.size, columns))
