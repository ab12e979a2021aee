"""Joins the pieces of one mesh, each of which repeats the points on its seams."""

from collections.abc import Sequence

import numpy as np

from partita._arrays import Array
from partita._errors import warn
from partita.mesh._coincident import first_in_same_place, merged
from partita.mesh._polyhedra import Polyhedra
from partita.mesh._ragged import Ragged
from partita.mesh.formats._vtk.piece import Piece, check_nodes, no_rows

# The bit of vtkGhostType for a cell that another piece owns.
_DUPLICATE = 1
# Copies of a point differ by less than this share of the largest coordinate, however rounded.
_SAME_PLACE = 1e-4


def joined(pieces: Sequence[Piece]) -> Piece:
    """One piece stays as it is, with its ghost cells, since no other holds them."""
    pieces = [piece for piece in pieces if len(piece.points) or len(piece.kinds)] or pieces[:1]
    if len(pieces) == 1:
        return pieces[0]
    whole = _side_by_side(pieces)
    is_ghost = np.concatenate([_is_ghost(piece) for piece in pieces])
    cells = np.flatnonzero(~is_ghost)
    offsets, nodes = whole.cells
    if whole.indices is not None:
        # A structured grid is put together in its own order, whatever the order of its pieces.
        _, points, numbers = np.unique(
            whole.indices[:, ::-1], axis=0, return_index=True, return_inverse=True
        )
        numbers = numbers.ravel()
        # A piece with no thickness has no cells of the grid.
        cells = cells[whole.kinds[cells] == whole.kinds.max()]
        cells = cells[np.unique(numbers[nodes[offsets[cells]]], return_index=True)[1]]
    elif (first := _first_with_same_id(whole)) is not None:
        points, numbers = merged(first)
    else:
        owners = np.repeat(np.arange(len(pieces)), [len(piece.points) for piece in pieces])
        points, numbers = merged(_first_across_seams(whole.points, owners))
    polyhedra = whole.polyhedra
    if polyhedra is not None:
        polyhedra = polyhedra.with_nodes(numbers[polyhedra.faces.values]).taken(cells)
    return Piece(
        whole.points[points],
        whole.kinds[cells],
        Ragged(offsets, numbers[nodes]).taken(cells),
        polyhedra,
        point_data={name: values[points] for name, values in whole.point_data.items()},
        cell_data={name: values[cells] for name, values in whole.cell_data.items()},
    )


def _first_with_same_id(whole: Piece) -> Array | None:
    if (ids := whole.point_ids) is None:
        return None
    _, first, inverse = np.unique(ids, return_index=True, return_inverse=True)
    # A negative id says that the point has none.
    first = np.where(ids < 0, np.arange(len(ids)), first[inverse])
    points = whole.points.astype(np.float64)
    with np.errstate(all="ignore"):
        is_far = np.abs(points[first] - points) > _SAME_PLACE * np.abs(points).max(initial=0)
    if is_far.any():
        warn("points that lie apart have the same global id, so pieces are joined by coordinates")
        return None
    return first


def _first_across_seams(points: Array, owners: Array) -> Array:
    """Where one piece has two points in a place, as on a crack, none of the points there join."""
    first = first_in_same_place(points)
    order = np.argsort(first, kind="stable")
    is_repeat = (np.diff(first[order]) == 0) & (np.diff(owners[order]) == 0)
    is_split = np.zeros(len(points), bool)
    is_split[first[order[1:][is_repeat]]] = True
    return np.where(is_split[first], np.arange(len(points)), first)


def _is_ghost(piece: Piece) -> Array:
    for name, bits in (("vtkGhostType", _DUPLICATE), ("vtkGhostLevels", 0xFF)):
        marks = piece.cell_data.get(name)
        if marks is not None and marks.dtype.kind in "iu" and marks.size == len(piece.kinds):
            is_ghost: Array = marks.ravel().astype(np.int64) & bits != 0
            return is_ghost
    return np.zeros(len(piece.kinds), bool)


def _side_by_side(pieces: Sequence[Piece]) -> Piece:
    point_counts = [len(piece.points) for piece in pieces]
    cell_counts = [len(piece.kinds) for piece in pieces]
    axes = max(piece.points.shape[1] for piece in pieces)
    points = [np.pad(each.points, [(0, 0), (0, axes - each.points.shape[1])]) for each in pieces]
    return Piece(
        np.concatenate(points),
        np.concatenate([piece.kinds for piece in pieces]),
        _stacked([piece.cells for piece in pieces], point_counts),
        _joined_polyhedra(pieces),
        point_data=_joined_fields([piece.point_data for piece in pieces], point_counts),
        cell_data=_joined_fields([piece.cell_data for piece in pieces], cell_counts),
        point_ids=_of_all([piece.point_ids for piece in pieces]),
        indices=_of_all([piece.indices for piece in pieces]),
    )


def _stacked(parts: Sequence[Ragged], counts: Sequence[int]) -> Ragged:
    """The rows of all pieces, each of which numbers so many things from zero."""
    shifted, first = [], 0
    for number, (rows, count) in enumerate(zip(parts, counts, strict=True)):
        check_nodes(rows.values, count, f"a cell of piece {number}")
        shifted.append(Ragged(rows.offsets, rows.values + first))
        first += count
    return Ragged.joined(shifted)


def _joined_polyhedra(pieces: Sequence[Piece]) -> Polyhedra | None:
    if all(piece.polyhedra is None for piece in pieces):
        return None
    parts = [each.polyhedra or Polyhedra(no_rows(len(each.kinds)), no_rows(0)) for each in pieces]
    return Polyhedra(
        _stacked([part.cells for part in parts], [part.faces.size for part in parts]),
        _stacked([part.faces for part in parts], [len(piece.points) for piece in pieces]),
    )


def _of_all(arrays: Sequence[Array | None]) -> Array | None:
    present = [array for array in arrays if array is not None]
    return np.concatenate(present) if len(present) == len(arrays) else None


def _joined_fields(fields: Sequence[dict[str, Array]], counts: Sequence[int]) -> dict[str, Array]:
    """The fields that every piece has, in the same shape."""
    filled = [own for own, count in zip(fields, counts, strict=True) if count]
    return {
        name: np.concatenate([own[name] for own in filled])
        for name, sample in (filled[0] if filled else {}).items()
        if all(name in own and own[name].shape[1:] == sample.shape[1:] for own in filled)
    }
