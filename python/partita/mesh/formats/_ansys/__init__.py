"""Fluent's mesh and case files, in which a cell is given by the faces that name it."""

import itertools

import numpy as np

from partita._arrays import Array
from partita._errors import GraphError
from partita.mesh._builder import MeshBuilder, NodeIndex
from partita.mesh._faces import add_faced_cells, add_polygons, cells_of_sides
from partita.mesh._file import MeshFile
from partita.mesh._polyhedra import Polyhedra
from partita.mesh._ragged import Ragged
from partita.mesh.formats._ansys._grid import CELLS, FACES, NODES, Grid
from partita.mesh.formats._ansys._sections import is_binary


def read(file: MeshFile) -> MeshBuilder:
    if file.data.startswith(b"\x89HDF"):
        raise file.error(
            "this is Fluent's HDF5 format (CFF), which Partita does not read; in Fluent, run"
            " /file/cff-files no and write the file again"
        )
    grid = Grid(file.cursor(binary=is_binary(file.data)))
    _check_total(grid, NODES, [ids for ids, _ in grid.node_zones])
    _check_total(grid, FACES, [zone.ids for zone in grid.face_zones])
    points, node_ids = _nodes(grid)
    builder = MeshBuilder()
    if grid.listed_cells:
        _check_total(grid, CELLS, grid.cell_zones)
        if sum(len(nodes) for _, nodes in grid.listed_cells) != sum(map(len, grid.cell_zones)):
            raise GraphError("some of its cell zones list their nodes, and others do not")
        builder.add_nodes(points, node_ids)
        for name, nodes in grid.listed_cells:
            builder.add_cells(name, nodes, builder.num_cells + 1 + np.arange(len(nodes)))
    elif grid.face_zones:
        builder.add_nodes(points)
        _add_by_faces(builder, grid, points, NodeIndex(node_ids, 0))
    elif grid.cell_zones or grid.totals.get(CELLS):
        raise GraphError("it has cells, but none of their faces; it may be cut short")
    return builder


def _check_total(grid: Grid, index: int, zones: list[range]) -> None:
    what = {NODES: "nodes", FACES: "faces", CELLS: "cells"}[index]
    if (found := sum(map(len, zones))) < (total := grid.totals.get(index, 0)):
        raise GraphError(f"it announces {total} {what}, but holds {found}; it may be cut short")
    zones = sorted(zones, key=lambda ids: ids.start)
    for earlier, later in itertools.pairwise(zones):
        if later.start < earlier.stop:
            raise GraphError(f"two zones of {what} both hold number {later.start}")


def _nodes(grid: Grid) -> tuple[Array, Array]:
    zones = sorted(grid.node_zones, key=lambda zone: zone[0].start)
    if not zones:
        raise GraphError("it holds no nodes")
    if len({points.shape[1] for _, points in zones}) > 1:
        raise GraphError("its zones of nodes differ in their dimension")
    return np.concatenate([points for _, points in zones]), _spread([ids for ids, _ in zones])


def _add_by_faces(builder: MeshBuilder, grid: Grid, points: Array, index: NodeIndex) -> None:
    face_ids = _spread([zone.ids for zone in grid.face_zones])
    offsets, named = Ragged.joined([zone.nodes for zone in grid.face_zones])
    faces = Ragged(offsets, index.find(named))
    if faces.values.min() < 0:
        raise GraphError(f"a face has node {named[faces.values.argmin()]}, which the file lacks")
    sides = np.concatenate([zone.sides for zone in grid.face_zones])
    stated = max([grid.totals.get(CELLS, 0), *(ids[-1] for ids in grid.cell_zones)])
    if not stated and not sides.any():
        # A surface mesh, from which the cells are yet to be made.
        return add_polygons(builder, faces, face_ids)
    count = stated or int(sides.max())
    if count > len(sides):
        raise GraphError(f"it has {count} cells, but only {len(sides)} faces")
    if not 0 <= sides.min() <= sides.max() <= count:
        wrong = sides.min() if sides.min() < 0 else sides.max()
        raise GraphError(f"a face has cell {wrong}, but there are {count} cells")
    ids = np.arange(1, count + 1)
    ids = ids[~_is_within(ids, grid.idle_cells)]
    places = np.full(count + 1, -1)
    places[ids] = np.arange(len(ids))
    sides = places[sides[:, ::-1]]
    # Where a face was refined, its children take its place, also in the coarser cell.
    sides[_is_within(face_ids, grid.parent_faces)] = -1
    builder.neighbours = sides[(sides >= 0).all(axis=1)]
    sides[_is_within(face_ids, grid.intersections)] = -1
    add_faced_cells(builder, Polyhedra(cells_of_sides(sides, len(ids)), faces), points, ids)


def _spread(zones: list[range]) -> Array:
    return np.concatenate([np.arange(ids.start, ids.stop) for ids in zones])


def _is_within(ids: Array, zones: list[range]) -> Array:
    starts, stops = sorted(zone.start for zone in zones), sorted(zone.stop for zone in zones)
    return np.searchsorted(starts, ids, "right") > np.searchsorted(stops, ids, "right")
