"""`partita ndmetis`"""

from typing import Any

import click
import numpy as np

import partita
from partita.cli import options
from partita.cli.metis import files, flags, report
from partita.cli.metis.program import Program
from partita.compat._settings import Settings
from partita.engine._ordering import factor_size

__all__: list[str] = []


@click.command(cls=Program, short_help="Order a graph, in place of METIS's ndmetis.")
@options.graph_file
@flags.number(
    "-ufactor", 200, "By how many thousandths a side of a separator may exceed half of its piece."
)
@flags.number("-nseps", 1, "From 2 on, use the preset 'strong'.")
@flags.of_every_program
@flags.without_effect("-iptype", ["edge", "node"])
@flags.without_effect("-rtype", ["1sided", "2sided"])
@flags.without_effect("-pfactor", int)
@flags.without_effect("-no2hop")
@flags.without_effect("-nocompress")
@flags.without_effect("-ccorder")
@flags.without_effect("-ondisk")
def ndmetis(file: str, nooutput: bool, **given: Any) -> None:
    """Order the METIS graph in FILE, and write each vertex's new place to FILE.iperm."""
    settings = Settings(**given)
    output = f"{file}.iperm"
    flags.check_outputs([] if nooutput else [output], file)
    watch = report.Stopwatch()
    with watch.timing("I/O"):
        graph = files.read_graph(file)
    with watch.timing("Ordering"):
        perm = settings.order(graph)
    if not nooutput:
        with watch.timing("I/O"):
            iperm = np.empty_like(perm)
            iperm[perm] = np.arange(len(perm))
            partita.write_labels(output, iperm, "metis")
    with watch.timing("Reporting"):
        nonzeros, squares = factor_size(graph, perm)
    # METIS counts c (c - 1) operations for a column with c entries below the diagonal.
    line = f"  Nonzeros: {nonzeros:6.3e} \tOperation Count: {squares - nonzeros:6.3e}"
    counts = {"Vertices": graph.num_vertices, "Edges": graph.num_edges}
    report.show("ndmetis", file, counts, [line], watch)
