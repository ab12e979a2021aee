"""`partita gpmetis`"""

from typing import Any

import click

import partita
from partita._errors import warn
from partita.cli import values
from partita.cli.metis import files, flags, report
from partita.cli.metis.program import Program
from partita.compat._settings import Settings

__all__: list[str] = []


def _ratios(text: str) -> tuple[float, ...]:
    return tuple(float(values._number(word)) for word in text.split())


@click.command(cls=Program, short_help="Split a graph, in place of METIS's gpmetis.")
@click.option(
    "-ubvec",
    callback=values.parsed_by(_ratios),
    metavar='"RATIO ..."',
    help='In place of -ufactor, a limit for each weight of a vertex, such as "1.03 1.2".',
)
@flags.of_partitioners
@flags.without_effect("-no2hop")
@flags.without_effect("-niparts", int)
@flags.without_effect("-ondisk")
@flags.without_effect("-dropedges")
def gpmetis(
    file: str,
    k: int,
    tpwgts: str | None,
    ubvec: tuple[float, ...] | None,
    nooutput: bool,
    **given: Any,
) -> None:
    """Split the METIS graph in FILE into K parts, and write each vertex's part to FILE.part.K."""
    output = f"{file}.part.{k}"
    flags.check_outputs([] if nooutput else [output], file, tpwgts)
    watch = report.Stopwatch()
    with watch.timing("I/O"):
        graph = files.read_graph(file)
        constraints = graph._core.constraints
        targets = flags.targets_for(tpwgts, k, constraints, graph.num_vertices, "vertices")
    if ubvec and len(ubvec) > constraints:
        # METIS accepts this, so a working script may contain it.
        warn(f"-ubvec has {len(ubvec)} ratios, but the graph's weights use only {constraints}")
        ubvec = ubvec[:constraints]
    with watch.timing("Partitioning"):
        _, labels = Settings(ubvec=ubvec, **given).part_graph(graph, k, targets)
    if not nooutput:
        with watch.timing("I/O"):
            partita.write_labels(output, labels, "metis")
    with watch.timing("Reporting"):
        result = partita.evaluate(graph, labels, k)
        lines = [
            f" - Edgecut: {result.cut}, communication volume: {result.volume}.",
            *report.quality(graph, result, targets),
        ]
    counts = {"Vertices": graph.num_vertices, "Edges": graph.num_edges, "Parts": k}
    report.show("gpmetis", file, counts, lines, watch)
