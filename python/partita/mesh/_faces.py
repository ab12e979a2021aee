"""Makes cells of faces, for the formats that list each face with the cells on its two sides."""

import numpy as np

from partita._arrays import Array
from partita._errors import GraphError
from partita.mesh._builder import MeshBuilder, runs_of
from partita.mesh._polyhedra import Polyhedra, unsigned
from partita.mesh._ragged import Ragged
from partita.mesh._solids import SOLIDS, solid_corners

# A block costs as much as dozens of cells. So where polyhedra and plain solids alternate more
# often than this, all stay polyhedra, in one block.
_MOST_BLOCKS = 10_000
_SOLID_NAMES = {solid.corners: solid.name for solid in SOLIDS}


def cells_of_sides(sides: Array, num_cells: int) -> Ragged:
    """The faces of each cell, as `Polyhedra` holds them.

    Face f points out of the cell `sides[f, 0]` and into `sides[f, 1]`. -1 is no cell.
    """
    from scipy.sparse import coo_matrix

    places = np.flatnonzero(sides.ravel() >= 0)
    # This conversion is a counting sort.
    entries = np.ones(len(places), bool), (sides.ravel()[places], places)
    by_cell = coo_matrix(entries, (num_cells, sides.size)).tocsr()
    faces = by_cell.indices >> 1
    return Ragged(by_cell.indptr.astype(np.int64), np.where(by_cell.indices & 1, ~faces, faces))


def add_faced_cells(builder: MeshBuilder, cells: Polyhedra, points: Array, ids: Array) -> None:
    """Adds solids, or polygons if the faces are edges. Nodes are places in `points`, from 0."""
    if not len(cells):
        return
    nodes, widths = cells.faces.values, cells.faces.widths
    if len(nodes) and not 0 <= nodes.min() <= nodes.max() < len(points):
        raise GraphError(f"a face has a node that is not among the {len(points)} points")
    is_flat = widths.max(initial=0) == 2
    if widths.min(initial=3) < (2 if is_flat else 3):
        raise GraphError(f"a face has only {widths.min()} nodes")
    counts = cells.cells.widths
    if counts.min() < (3 if is_flat else 4):
        raise GraphError(f"cell {ids[counts.argmin()]} has only {counts.min()} faces")
    if is_flat:
        add_polygons(builder, _rings(cells, points, ids), ids)
    elif points.shape[1] != 3:
        raise GraphError(f"a face has {widths.max()} nodes, but the points lie in a plane")
    else:
        _add_solids(builder, cells, points, ids)


def add_polygons(builder: MeshBuilder, polygons: Ragged, ids: Array) -> None:
    names = ("vertex", "vertex", "line", "triangle", "quad", "polygon")
    builder.add_mixed_cells(names, np.minimum(polygons.widths, 5), polygons, ids=ids)


def _add_solids(builder: MeshBuilder, cells: Polyhedra, points: Array, ids: Array) -> None:
    counts, corners = solid_corners(cells, points)
    if not counts.all() and np.count_nonzero(np.diff(counts)) >= _MOST_BLOCKS:
        counts[:] = 0
    for run in runs_of(counts):
        if count := int(counts[run.start]):
            builder.add_cells(_SOLID_NAMES[count], corners[run, :count], ids[run])
        else:
            builder.add_cells("polyhedron", cells[run], ids[run])


def _rings(cells: Polyhedra, points: Array, ids: Array) -> Ragged:
    """The nodes of each cell, anticlockwise, however its edges are turned."""
    offsets, counts = cells.cells.offsets, cells.cells.widths
    # Entries 2e and 2e + 1 are the ends of an edge. Each node of a cell is the end of two.
    ends = cells.faces.values.reshape(-1, 2)[unsigned(cells.cells.values)].ravel()
    owners = np.repeat(np.arange(len(cells)), 2 * counts)
    first, second = np.argsort(owners * len(points) + ends, kind="stable").reshape(-1, 2).T
    twins = np.empty(len(ends), np.int64)
    twins[first], twins[second] = second, first
    is_open = np.zeros(len(cells), bool)
    is_open[owners[first[ends[first] != ends[second]]]] = True
    ring = np.empty(offsets[-1], np.int64)
    walking, at = np.arange(len(cells)), 2 * offsets[:-1]
    for step in range(counts.max()):
        ring[offsets[walking] + step] = ends[at]
        at = twins[at ^ 1]
        goes_on = counts[walking] > step + 1
        walking, at = walking[goes_on], at[goes_on]
        is_open[walking[at == 2 * offsets[walking]]] = True
    if is_open.any():
        raise GraphError(f"the edges of cell {ids[is_open.argmax()]} do not form one ring")
    return Ragged(offsets, _anticlockwise(Ragged(offsets, ring), points))


def _anticlockwise(rings: Ragged, points: Array) -> Array:
    (offsets, nodes), widths = rings, rings.widths
    places = np.arange(len(nodes))
    nexts = places + 1
    nexts[offsets[1:] - 1] = offsets[:-1]
    with np.errstate(all="ignore"):
        x, y = points[nodes, 0], points[nodes, min(1, points.shape[1] - 1)]
        areas = np.add.reduceat((x - x[nexts]) * (y + y[nexts]), offsets[:-1])
    mirrored = np.repeat(offsets[:-1] + offsets[1:] - 1, widths) - places
    return nodes[np.where(np.repeat(areas < 0, widths), mirrored, places)]
