"""Which cells are work for a solver, and how many nodes make two of them neighbours.

A cell's layer is the number of nodes that it shares with a neighbour of its own kind: 3 for a
linear solid, 2 for a shell and 1 for a beam.
"""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from partita import _core
from partita._arrays import Array
from partita.mesh._blocks import CellBlock
from partita.mesh._cells import Cells, compacted, joined

# The dual graph of a block in which neighbours share this many nodes.
DualOf = Callable[[CellBlock, int], _core.Graph]


def dimensions(blocks: Sequence[CellBlock]) -> Array:
    return np.concatenate([block.dimensions for block in blocks]).astype(np.uint32)


def with_working_cells(cells: Cells, weights: Array | None) -> Cells:
    """Also makes a vertex of each lower cell that bounds no other, or that has a weight."""
    if not cells.lower:
        return cells
    blocks, corners = cells.top + cells.lower, [block.corners() for block in cells.lower]
    (every, lower), num_nodes = compacted([joined(blocks), joined(corners)], cells.num_nodes)
    is_vertex = cells.is_highest()
    is_vertex[~is_vertex] = ~_core.bounding_cells(
        (every, dimensions(blocks)), (lower, dimensions(corners)), num_nodes
    )
    if weights is not None and len(weights) == cells.num_cells:
        is_vertex |= (weights.reshape(len(weights), -1) > 0).any(axis=1)
    return cells.with_vertices(is_vertex)


def facet_sizes(widest: int) -> list[int]:
    """For cells of unknown type, how many nodes may tell a facet from an edge, most first."""
    if widest <= 3:
        return [max(widest - 1, 1)]
    # From ten nodes on, cells are solids with three nodes on an edge, or four in a cubic
    # tetrahedron.
    return list(range(3 if widest < 10 else 5 if widest == 20 else 4, 1, -1))


def kinds_of(blocks: Sequence[CellBlock]) -> Array | None:
    """For cells of unknown type, a number for each one's block or width. None if all are alike."""
    if len(blocks) > 1:
        return np.repeat(np.arange(len(blocks)), [block.size for block in blocks])
    widths = np.diff(joined(blocks)[0])
    return widths if len(widths) and widths.min() < widths.max() else None


def guessed_layers(
    every: CellBlock, kinds: Array, tries: list[int], dual_of: DualOf
) -> tuple[Array, Array]:
    """The layers of cells of unknown type, and whether each lacks neighbours in the first layer.

    The cells that find no neighbour in one layer go on to a lower one.
    """
    layers = np.ones(every.size, np.uint32)
    common, is_left = _first_that_joins(every, kinds, tries, dual_of)
    layers[~is_left] = common
    is_loose = is_left.copy()
    while common > 1 and is_left.any():
        rest = every.selected(is_left)
        fewer = [size for size in facet_sizes(int(np.diff(rest.offsets).max())) if size < common]
        if not fewer or fewer == [1]:
            break
        common, is_alone = _first_that_joins(rest, kinds[is_left], fewer, dual_of)
        layers[np.flatnonzero(is_left)[~is_alone]] = common
        is_left[is_left] = is_alone
    return layers, is_loose


def _first_that_joins(
    block: CellBlock, kinds: Array, tries: Iterable[int], dual_of: DualOf
) -> tuple[int, Array]:
    """The first try that joins the cells of some kind, or the last; and the cells left alone."""
    for common in tries:
        degrees = np.diff(dual_of(block, common).indptr())
        # Tetrahedra that share three nodes have over a neighbour each; quadrilaterals do not.
        if (np.bincount(kinds, degrees) > np.bincount(kinds)).any():
            break
    return common, degrees == 0
