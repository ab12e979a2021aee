"""`partita convert`"""

import sys

import click

import partita
from partita.cli import options
from partita.cli.mesh import MeshInput, accepts_meshes
from partita.cli.reading import Reading, reads_graphs
from partita.io._formats import WRITABLE
from partita.io._graphs import format_to_write, graph_blocks

__all__: list[str] = []


@click.command(short_help="Write a graph in another format.")
@options.graph_file
@click.argument("output", metavar="OUT", type=options.PATH)
@click.option(
    "--output-format",
    type=click.Choice(WRITABLE),
    metavar="NAME",
    help=f"OUT's format: {', '.join(WRITABLE)}.  [default: told from the suffix, or metis]",
)
@click.option("--drop-weights", is_flag=True, help="Leave out weights that OUT cannot hold.")
@options.threads
@accepts_meshes
@reads_graphs
def convert(
    *,
    file: str,
    output: str,
    output_format: str | None,
    drop_weights: bool,
    threads: int | None,
    mesh: MeshInput | None,
    reading: Reading,
) -> None:
    """Write the graph in FILE to OUT. Either may be -, for standard input or output."""
    if output != "-":
        options.check_output(output, file)
    name = format_to_write(output, output_format)
    graph = mesh.read(threads, lower_cells=False) if mesh else reading.graph(file, threads)
    if output == "-":
        sys.stdout.buffer.writelines(graph_blocks(graph, name, drop_weights))
        sys.stdout.buffer.flush()
    else:
        partita.write_graph(output, graph, name, drop_weights=drop_weights)
