"""`partita evaluate`"""

import click

import partita
from partita.cli import options, report
from partita.cli.mesh import MeshInput, accepts_meshes
from partita.cli.reading import Reading, reads_graphs

__all__: list[str] = []


@click.command(short_help="Measure a partition from any source.")
@options.graph_file
@click.argument("labels_file", metavar="LABELS", type=options.PATH)
@click.option(
    "-k",
    "--parts",
    "k",
    type=int,
    metavar="K",
    help="The number of parts.  [default: the largest label + 1]",
)
@options.imbalance
@options.threads
@options.as_json
@accepts_meshes
@reads_graphs
def evaluate(
    file: str,
    labels_file: str,
    k: int | None,
    imbalance: float,
    threads: int | None,
    as_json: bool,
    mesh: MeshInput | None,
    reading: Reading,
) -> None:
    """Measure the partition in LABELS, which may be in any label format, of the graph in FILE."""
    if file == labels_file == "-":
        raise click.UsageError("Only one of FILE and LABELS can be standard input.")
    graph = mesh.read(threads) if mesh else reading.graph(file, threads)
    labels = partita.read_labels(labels_file, names=graph.names)
    if len(labels) != graph.num_vertices:
        raise click.ClickException(
            f"{labels_file} has {len(labels)} labels, but {file} has {graph.num_vertices} vertices"
        )
    result = partita.evaluate(graph, labels, k, imbalance=imbalance, threads=threads)
    report.show(result, as_json=as_json)
