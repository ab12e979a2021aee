"""Mesh files in the commands. A command works on the mesh's dual graph."""

import functools
from typing import Any

import click

import partita
from partita._arrays import Array
from partita.cli import options
from partita.mesh import is_mesh_file
from partita.mesh._cells import Cells
from partita.mesh._fields import as_column, top_constraint, top_values

__all__: list[str] = []


class MeshInput:
    """The mesh that a command was given, with the options that make it a graph."""

    def __init__(self, file: str, format: str | None, dual_options: dict[str, Any]) -> None:
        self._file, self._format, self._dual_options = file, format, dual_options
        self._mesh: Any = None

    def read(self, threads: int | None, output: str = "") -> partita.Graph:
        """The dual graph. An `output` that cannot hold this mesh is refused before the work."""
        self._mesh = partita.read_mesh(self._file, self._format)
        if is_mesh_file(output):
            from partita.mesh._writing import check_writable

            check_writable(output, self._mesh)
        return partita.dual_graph(self._mesh, threads=threads, **self._dual_options)

    def count_cells(self) -> int:
        return Cells(self._mesh).num_cells

    def per_vertex(self, values: Array | str, constraint: str | None) -> Array:
        """A cell field, or an array over all cells, for the vertices of the dual graph."""
        cells = Cells(self._mesh)
        if constraint:
            return top_constraint(self._mesh, cells, values, constraint)
        return as_column(top_values(self._mesh, cells, values, "labels"))

    def with_parts(self, result: partita.Partition) -> partita.MeshPartition:
        return partita.MeshPartition(self._mesh, result)


def accepts_meshes(command: options.Command) -> options.Command:
    """Adds the mesh options. The command gets them as `mesh`, which is None for a graph file."""

    @click.option(
        "--mesh-format",
        metavar="NAME",
        help="Read FILE as a mesh: metis, metis4, or meshio's name for the format.",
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
        if mesh_format is not None or (rest.get("format") is None and is_mesh_file(file)):
            mesh = MeshInput(file, mesh_format, dual_options)
        elif any(value is not None for value in dual_options.values()):
            raise click.UsageError(f"--common-nodes and --cell-weights need a mesh, not {file}.")
        elif is_mesh_file(rest.get("output") or ""):
            raise click.UsageError(
                f"{rest['output']} is the name of a mesh, but {file} is not one."
            )
        command(file=file, mesh=mesh, **rest)

    return with_mesh
