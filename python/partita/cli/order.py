"""`partita order`"""

import json
from typing import Any

import click

import partita
from partita.cli import messages, options
from partita.cli.mesh import MeshInput, accepts_meshes
from partita.cli.reading import Reading, reads_graphs
from partita.engine._ordering import factor_size
from partita.io._reading import suffix_of
from partita.mesh import is_mesh_file

__all__: list[str] = []


@click.command(short_help="Order a sparse matrix for factorisation.")
@options.graph_file
@options.output(
    "The file for the permutation: text, or an array if it is a .npy.  [default: FILE.perm]"
)
@click.option(
    "--imbalance",
    type=float,
    metavar="FRACTION",
    help="How much a side of a separator may exceed half of its piece, from 0 to below 1."
    "  [default: 0.4]",
)
@options.preset("Trades time for a sparser factor.")
@click.option("--seed", type=int, default=0, help="The same seed gives the same order.")
@options.threads
@options.as_json
@accepts_meshes
@reads_graphs
def order(
    *,
    file: str,
    output: str | None,
    threads: int | None,
    as_json: bool,
    mesh: MeshInput | None,
    reading: Reading,
    **parameters: Any,
) -> None:
    """Order the square matrix or the graph in FILE by nested dissection.

    The output, perm, has one row number a line, counted from 0. Use it as A[perm][:, perm].
    """
    if "weights" in reading.given:
        raise click.UsageError("An ordering depends on the pattern alone; leave out --weights.")
    if output is None and file == "-":
        raise click.UsageError("With standard input, -o must name the file for the permutation.")
    output = f"{file}.perm" if output is None else output
    if is_mesh_file(output):
        raise click.UsageError(f"{output} is the name of a mesh, which cannot hold a permutation.")
    options.check_output(output, file)

    graph = mesh.read(threads, lower_cells=False) if mesh else reading.square(file, threads)
    perm = partita.nested_dissection(graph, threads=threads, **parameters)
    # The other label formats would present the row numbers as parts, so they are not offered.
    partita.write_labels(output, perm, "npy" if suffix_of(output) == ".npy" else "metis")

    nonzeros, operations = factor_size(graph, perm)
    if as_json:
        sizes = {"num_vertices": graph.num_vertices, "num_edges": graph.num_edges}
        click.echo(json.dumps(sizes | {"nonzeros": nonzeros, "operations": operations}))
    else:
        click.echo(
            f"graph         {graph.num_vertices:,} vertices, {graph.num_edges:,} edges\n"
            f"nonzeros      {nonzeros:,} below the diagonal of the Cholesky factor\n"
            f"operations    {operations:,}\n\n"
            f"Permutation written to {messages.plain(output)}"
        )
