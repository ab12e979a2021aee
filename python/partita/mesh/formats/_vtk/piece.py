"""One VTK data set, of whatever kind, as points and numbered cells."""

import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from partita._arrays import Array
from partita._errors import GraphError
from partita.mesh import _vtk_types as types
from partita.mesh._builder import MeshBuilder, runs_of
from partita.mesh._lattice import lattice_cells, lattice_dimension, lattice_points, lattice_size
from partita.mesh._lists import counted_lists
from partita.mesh._matching import neighbours_by_faces
from partita.mesh._polyhedra import Polyhedra
from partita.mesh._ragged import Ragged

# The kinds of poly data, in the order in which VTK numbers their cells.
POLY_KINDS = (types.POLY_VERTEX, types.POLY_LINE, types.POLYGON, types.STRIP)
_LONGEST_LIST = 100
_LATTICE_KINDS = (types.VERTEX, types.LINE, types.QUAD, types.HEXAHEDRON)


@dataclasses.dataclass
class Piece:
    points: Array
    kinds: Array
    cells: Ragged
    polyhedra: Polyhedra | None = None
    """A row of faces for every cell, which is empty unless it is a polyhedron."""
    point_data: dict[str, Array] = dataclasses.field(default_factory=dict)
    cell_data: dict[str, Array] = dataclasses.field(default_factory=dict)
    point_ids: Array | None = None
    """The numbers of the points in the whole mesh, if the file has them."""
    indices: Array | None = None
    """The i, j and k of each point of a structured grid."""

    def builder(self, field_data: Mapping[str, Array]) -> MeshBuilder:
        builder = MeshBuilder()
        builder.add_nodes(self.points)
        offsets, nodes = self.cells
        ids = np.arange(len(self.kinds))
        widths = np.diff(offsets)
        is_polyhedron = self.kinds == types.POLYHEDRON
        if self.polyhedra is not None:
            self._check_faces(self.polyhedra, is_polyhedron)
            widths[is_polyhedron] = self.polyhedra.nodes().widths[is_polyhedron]
        for run in runs_of(self.kinds, widths):
            kind, width = int(self.kinds[run.start]), int(widths[run.start])
            block: Any
            if kind == types.POLYHEDRON and self.polyhedra is not None:
                name, block = f"polyhedron{width}", _stretch(self.polyhedra, run)
            elif kind == types.EMPTY:
                continue
            else:
                block = nodes[offsets[run.start] : offsets[run.stop]]
                block = block.reshape(run.stop - run.start, width)
                name, block = types.converted(kind, block, run.start)
            builder.add_cells(name, block, ids[run])
        builder.neighbours = neighbours_by_faces(builder.runs)
        is_cell = self.kinds != types.EMPTY
        builder.cell_data = {name: values[is_cell] for name, values in self.cell_data.items()}
        builder.point_data = self.point_data
        builder.extras["field_data"] = dict(field_data)
        return builder

    def _check_faces(self, polyhedra: Polyhedra, is_polyhedron: Array) -> None:
        if (is_bare := is_polyhedron & (polyhedra.cells.widths == 0)).any():
            raise GraphError(f"cell {is_bare.argmax()} is a polyhedron, but has no faces")
        if not polyhedra.faces.widths.all():
            raise GraphError("a face of a polyhedron has no nodes")
        check_nodes(polyhedra.faces.values, len(self.points), "a polyhedron")


def _stretch(polyhedra: Polyhedra, run: slice) -> Any:
    """A block in arrays costs a pass over the points, which a short one does not repay."""
    cells = range(run.start, run.stop)
    return polyhedra[run] if len(cells) > _LONGEST_LIST else [polyhedra[cell] for cell in cells]


def check_nodes(nodes: Array, count: int, owner: str) -> None:
    if (is_wrong := (nodes < 0) | (nodes >= count)).any():
        node = nodes[is_wrong.argmax()]
        raise GraphError(f"{owner} has node {node}, but there are {count} points")


def checked_rows(offsets: Array, nodes: Array) -> Ragged:
    if offsets[0] or (offsets[1:] < offsets[:-1]).any() or offsets[-1] > len(nodes):
        raise GraphError(f"the offsets must rise from 0 to the {len(nodes)} entries that they part")
    return Ragged(offsets, nodes[: offsets[-1]])


def no_rows(count: int) -> Ragged:
    """So many empty rows."""
    return Ragged(np.zeros(count + 1, np.int64), np.zeros(0, np.int64))


def poly_piece(points: Array, cells: Mapping[int, Ragged]) -> Piece:
    """`cells` has rows for some of `POLY_KINDS`."""
    present = [kind for kind in POLY_KINDS if kind in cells]
    rows = Ragged.joined([no_rows(0), *(cells[kind] for kind in present)])
    kinds = np.repeat(np.array(present, int), [cells[kind].size for kind in present] or 0)
    for width, kind in ((3, types.TRIANGLE), (4, types.QUAD)):
        kinds[(kinds == types.POLYGON) & (rows.widths == width)] = kind
    return Piece(points, kinds, rows)


def structured_piece(points: Array, shape: Sequence[int]) -> Piece:
    if len(points) != (size := lattice_size(shape)):
        raise GraphError(f"a grid of the dimensions {shape} has {size} points, not {len(points)}")
    cells = lattice_cells(shape)
    kinds = np.full(len(cells), _LATTICE_KINDS[lattice_dimension(shape)])
    return Piece(points, kinds, Ragged.of_table(cells))


def lattice_indices(shape: Sequence[int]) -> Array:
    """The i, j and k of each point."""
    if not lattice_size(shape):
        return np.zeros((0, 3), np.int64)
    return lattice_points([np.arange(length) for length in shape])


def streamed_polyhedra(streams: Ragged, is_polyhedron: Array) -> Polyhedra:
    """Each polyhedron's stream has its number of faces, and then each face after its size."""
    mismatch = GraphError("the faces of a polyhedron do not match their counts")
    if not streams.widths.all():
        raise mismatch
    counts = streams.values[streams.offsets[:-1]]
    if ((counts < 0) | (counts > streams.widths)).any():
        raise mismatch
    faces = counted_lists(np.delete(streams.values, streams.offsets[:-1]), int(counts.sum()))
    if faces is None:
        raise mismatch
    ends = np.cumsum(counts)
    if (faces.offsets[ends] + ends + np.arange(streams.size) + 1 != streams.offsets[1:]).any():
        raise mismatch
    widths = np.zeros(len(is_polyhedron), np.int64)
    widths[is_polyhedron] = counts
    return Polyhedra(Ragged.of_widths(widths, np.arange(faces.size)), faces)


def image_points(indices: Array, origin: Array, spacing: Array, direction: Array) -> Array:
    # A coordinate that is not finite is refused later, with its node.
    with np.errstate(all="ignore"):
        points: Array = origin + np.einsum("pj,ij->pi", indices * spacing, direction.reshape(3, 3))
    return points
