"""A mesh's cells and nodes, split into parts."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from partita import _core, _drawing, _pickling
from partita._arrays import Array, Labels, read_only
from partita._errors import GraphError
from partita._scalars import integer
from partita._threads import thread_count
from partita.engine._partitioning import partition
from partita.engine._result import Partition
from partita.io._reading import Path
from partita.mesh._cells import Cells, MeshLike
from partita.mesh._fields import element_ids, vertex_constraint
from partita.mesh._graphs import DualOptions, dual_of, indexed_by_node
from partita.mesh._layers import with_working_cells

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class MeshPartition:
    """A label for each cell and node. `partition_mesh` returns one; it is not constructed directly.

    It refers to the mesh, and does not copy it.
    """

    __slots__ = ("_followers", "_is_vertex", "_mesh", "_partition")

    def __init__(self, mesh: MeshLike, partition: Partition) -> None:
        cells = Cells(mesh)
        if len(partition.labels) > cells.num_vertices:
            is_whole = len(partition.labels) == cells.num_cells
            every = np.ones(cells.num_cells, bool)
            cells = cells.with_vertices(every) if is_whole else with_working_cells(cells, None)
        self._set(mesh, cells, partition)

    @classmethod
    def _of(cls, mesh: MeshLike, cells: Cells, partition: Partition) -> MeshPartition:
        result = cls.__new__(cls)
        result._set(mesh, cells, partition)
        return result

    def _set(self, mesh: MeshLike, cells: Cells, partition: Partition) -> None:
        self._mesh, self._partition = mesh, partition
        self._is_vertex = read_only(cells.is_vertex)
        self._followers: tuple[Labels, Labels] | None = None
        # Found now, in case the caller changes the mesh; but huge node numbers fail only if used.
        try:
            self._followers = followed(cells, partition.labels)
        except GraphError:
            if cells.lower:
                raise

    @property
    def partition(self) -> Partition:
        """The partition of the dual graph, whose vertices are the cells of `is_vertex`."""
        return self._partition

    @property
    def is_vertex(self) -> Array:
        """For each cell, whether it is a vertex of `partition`. The others follow one that is."""
        return self._is_vertex

    @property
    def cell_labels(self) -> Labels:
        """Every cell's part, block after block. A boundary face follows the cell that it bounds."""
        return self._partition.labels if self._followers is None else self._followers[0]

    @property
    def element_ids(self) -> Array:
        """Beside `cell_labels`, each cell's id in its file, or else its place from 0."""
        return read_only(element_ids(self._mesh, len(self._is_vertex)))

    @property
    def node_labels(self) -> Labels:
        """By node number: the part with most of the node's cells, or -1 if no cell uses it."""
        return (self._followers or followed(self._cells(), self._partition.labels))[1]

    def write(self, path: Path) -> None:
        """Writes the mesh and its fields with the field "part", as .vtu, .vtk or .msh."""
        from partita.mesh._writing import write

        write(path, self._mesh, self.cell_labels, self.node_labels)

    def plot(self, path: Path | None = None, *, figure: Figure | None = None) -> Figure:
        """Draws the parts on the mesh, or on its surface. See `Partition.plot`."""
        return _drawing.load()(self._partition, path, figure, cells=self._cells())

    def _cells(self) -> Cells:
        return Cells(self._mesh).with_vertices(self._is_vertex)

    def summary(self) -> str:
        """A few lines for a person to read. Their layout may change."""
        return f"{'mesh':<14}{len(self.cell_labels):,} cells\n{self._partition.summary()}"

    def __repr__(self) -> str:
        return f"<MeshPartition: {len(self.cell_labels):,} cells, {self._partition!r}>"

    def _repr_html_(self) -> str:
        from partita._notebook import table

        return table(self.summary())

    def __getstate__(self) -> dict[str, Any]:
        return _pickling.stamped(
            mesh=self._mesh, partition=self._partition, is_vertex=self._is_vertex
        )

    def __setstate__(self, state: dict[str, Any]) -> None:
        _pickling.check_format(state)
        cells = Cells(state["mesh"])
        if "is_vertex" in state:
            cells = cells.with_vertices(state["is_vertex"])
        self._set(state["mesh"], cells, state["partition"])


def followed(cells: Cells, labels: Labels) -> tuple[Labels, Labels]:
    """The labels of all cells and of the nodes, from those of the vertices."""
    top, lower = indexed_by_node(cells, cells.top), indexed_by_node(cells, cells.lower)
    lower_labels, node_labels = _core.follow_cells(top, labels, lower, cells.num_nodes)
    cell_labels: Array = np.empty(cells.num_cells, np.int32)
    cell_labels[cells.is_vertex], cell_labels[~cells.is_vertex] = labels, lower_labels
    return read_only(cell_labels), read_only(node_labels)


def partition_mesh(
    mesh: MeshLike,
    k: int | None,
    *,
    cell_weights: ArrayLike | str | None = None,
    common_nodes: int | None = None,
    fixed: ArrayLike | str | None = None,
    groups: ArrayLike | str | None = None,
    threads: int | None = None,
    **options: Any,
) -> MeshPartition:
    """Splits a mesh into k parts that share few facets.

    With `k=None` it uses the fewest parts that fit under one number as `max_weights`.

    `cell_weights` and `common_nodes` are as for `dual_graph`. The other keywords go to `partition`,
    on the graph of `dual_graph(..., lower_cells=True)`. Like `cell_weights`, `fixed` and `groups`
    may also name a cell field or cover all cells, with -1 for those that follow another.
    """
    threads, k = thread_count(threads), None if k is None else integer(k, "k")
    graph, cells = dual_of(mesh, DualOptions(common_nodes, cell_weights, lower_cells=True), threads)
    for name, values in ("fixed", fixed), ("groups", groups):
        if values is not None:
            options[name] = vertex_constraint(mesh, cells, values, name)
    return MeshPartition._of(mesh, cells, partition(graph, k, threads=threads, **options))
