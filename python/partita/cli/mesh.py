"""Mesh files in the commands. A command works on the mesh's dual graph."""

import functools
from typing import Any

import click
import numpy as np

import partita
from partita._arrays import Array, as_labels
from partita._threads import thread_count
from partita.cli import options
from partita.graph._graph import MOST_VERTICES
from partita.mesh import _id_tables, is_mesh_file
from partita.mesh._cells import Cells
from partita.mesh._fields import as_column, element_ids, per_cell, per_vertex, vertex_constraint
from partita.mesh._file import MeshFile
from partita.mesh._formats import holds_mesh
from partita.mesh._graphs import DualOptions, dual_of
from partita.mesh._partitioning import followed

__all__: list[str] = []


class MeshInput:
    """The mesh that a command was given, with the options that make it a graph."""

    def __init__(self, file: str, format: str | None, dual_options: dict[str, Any]) -> None:
        self._file, self._format, self._dual_options = file, format, dual_options
        self._mesh: Any = None
        self._cells = Cells([])

    def read(
        self, threads: int | None, output: str = "", *, lower_cells: bool = True
    ) -> partita.Graph:
        """The dual graph. An `output` that cannot hold this mesh is refused before the work."""
        self._mesh = partita.read_mesh(self._file, self._format)
        if is_mesh_file(output):
            from partita.mesh._writing import check_writable

            check_writable(output, self._mesh)
        dual_options = DualOptions(**self._dual_options, lower_cells=lower_cells)
        graph, self._cells = dual_of(self._mesh, dual_options, thread_count(threads))
        return graph

    def fits(self, labels: Array) -> bool:
        return len(labels) in (self._cells.num_cells, self._cells.num_highest)

    def count_in_words(self) -> str:
        return f"{self._cells.num_highest} cells of the highest dimension"

    def per_vertex(self, values: Array | str, constraint: str | None) -> Array:
        """A cell field, or an array that `fits`, for the vertices of the dual graph."""
        cells = self._cells
        if constraint:
            return vertex_constraint(self._mesh, cells, values, constraint)
        labels = as_column(per_cell(self._mesh, cells, values, "labels"))
        if len(labels) < cells.num_vertices:
            # The lower cells have no labels, so they follow the others.
            checked = as_labels(labels, "labels", len(labels), -1, MOST_VERTICES)
            parts, places = np.unique(checked, return_inverse=True)
            labels = parts[followed(Cells(self._mesh), places.astype(np.int32))[0]]
        return per_vertex(cells, labels, -1)

    def read_labels(self, source: str) -> Array:
        """Any label file, or one that `write_with_ids` wrote."""
        file = MeshFile(source)
        if _id_tables.is_id_table(file):
            ids = element_ids(self._mesh, self._cells.num_cells)
            return _id_tables.read(file, ids, self._cells.is_highest())
        return file.read_by(partita.read_labels)

    def write_with_ids(self, output: str, result: partita.Partition) -> None:
        parts = self.with_parts(result)
        _id_tables.write(output, parts.element_ids, parts.cell_labels)

    def with_parts(self, result: partita.Partition) -> partita.MeshPartition:
        return partita.MeshPartition._of(self._mesh, self._cells, result)

    def for_label_file(self, result: partita.Partition) -> partita.Partition | Array:
        """A label for every cell if some lower cells are vertices, since no reader knows which."""
        has_lower_vertices = self._cells.num_vertices > self._cells.num_highest
        return self.with_parts(result).cell_labels if has_lower_vertices else result


def accepts_meshes(command: options.Command) -> options.Command:
    """Adds the mesh options. The command gets them as `mesh`, which is None for a graph file."""

    @click.option(
        "--mesh-format",
        metavar="NAME",
        help="Read FILE as a mesh: gmsh, abaqus, metis or another name of a format.",
    )
    @click.option(
        "--common-nodes",
        type=int,
        metavar="N",
        help="In a mesh, join the cells that share N nodes.  [default: those that share a facet]",
    )
    @click.option("--cell-weights", metavar="FIELD", help="The cell field of a mesh to balance.")
    @functools.wraps(command)
    def with_mesh(file: str, mesh_format: str | None, **rest: Any) -> None:
        dual_options = {name: rest.pop(name) for name in ("common_nodes", "cell_weights")}
        mesh = None
        if mesh_format is not None or (rest.get("format") is None and holds_mesh(file)):
            mesh = MeshInput(file, mesh_format, dual_options)
        elif any(value is not None for value in dual_options.values()):
            raise click.UsageError(f"--common-nodes and --cell-weights need a mesh, not {file}.")
        elif is_mesh_file(rest.get("output") or ""):
            raise click.UsageError(
                f"{rest['output']} is the name of a mesh, but {file} is not one."
            )
        command(file=file, mesh=mesh, **rest)

    return with_mesh
