"""`partita evaluate`"""

import click

import partita
from partita.cli import options, report
from partita.cli.criteria import Criteria, accepts_criteria
from partita.cli.labels import LabelReader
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
    help="The number of parts.  [default: as the options imply, or the largest label + 1]",
)
@accepts_criteria
@options.threads
@options.as_json
@accepts_meshes
@reads_graphs
def evaluate(
    *,
    file: str,
    labels_file: str,
    k: int | None,
    criteria: Criteria,
    threads: int | None,
    as_json: bool,
    mesh: MeshInput | None,
    reading: Reading,
) -> None:
    """Measure the partition in LABELS, which may be in any label format, of the graph in FILE."""
    options.check_standard_input(file, labels_file, *criteria.files())
    judged_by = criteria.read(k)
    graph = mesh.read(threads) if mesh else reading.graph(file, threads)
    labels = LabelReader(file, graph, mesh).read(labels_file)
    report.show(partita.evaluate(graph, labels, k, threads=threads, **judged_by), as_json=as_json)
